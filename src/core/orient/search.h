/* Finds the poses worth ranking. They serve every goal, so other weights need no new search. */
#pragma once

#include "orient/map.h"

/* Returns a GArray of KerfPose, never empty, for kerf_poses_rank(). The best cells of @map, which is filled
 * or NULL, are among them. A map of spins limits the search to its side. */
GArray *kerf_poses_search (KerfSurvey *survey, const KerfPoseMap *map, const KerfJob *job, GError **error);

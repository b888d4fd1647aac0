#pragma once

#include "base/job.h"
#include "mesh/mesh.h"

/* The convex hull as a closed mesh whose vertices are some of @points, or NULL when they span no volume.
 * It is also NULL when Qhull fails, and then @job fails: see kerf_job_fail(). */
KerfMesh *kerf_convex_hull (const KerfVec3 *points, size_t n_points, const KerfJob *job);

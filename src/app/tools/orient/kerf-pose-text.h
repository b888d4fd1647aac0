/* A pose's figures as people read them, in the units that they prefer. */
#pragma once

#include "orient/map.h"
#include "orient/score.h"

char *kerf_pose_text_value (KerfMeasure measure, double value);

/* The same for @pose, which says in words when it falls over. The unit is chosen for @largest too. */
char *kerf_pose_text_measure (const KerfPose *pose, KerfMeasure measure, const KerfScoring *scoring,
                              double largest);

/* As the axes of such a @map count them. */
char *kerf_pose_text_angles (const KerfPose *pose, const KerfPoseMapOptions *map);

/* The angles, and a line for each measure that counts on the machine. */
char *kerf_pose_text_figures (const KerfPose *pose, const KerfScoring *scoring,
                              const KerfPoseMapOptions *map);

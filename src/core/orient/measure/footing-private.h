/* How a part stands with one direction up: the measures that its surface gives exactly. */
#pragma once

#include "orient/measure/part.h"
#include "orient/measure/pose.h"

/* Fills in the height, overhang, base and tipping angle, and the staircase error as if no face were level.
 * @heights is scratch, one for each vertex. */
KerfPose kerf_footing_measure (const KerfPart *part, KerfVec3 up, double layer_thickness, float *heights);

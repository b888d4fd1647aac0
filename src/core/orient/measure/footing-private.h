/* How a part stands with one direction up: the measures that its surface gives exactly. */
#pragma once

#include "orient/measure/part.h"

/* As in KerfPose. */
typedef struct
{
  double height, overhang, base, tipping;
  double shadow; /* mm²: the surface as seen from above, plus as seen from below */
} KerfFooting;

/* @heights is scratch, with room for each vertex. */
KerfFooting kerf_footing_measure (const KerfPart *part, KerfVec3 up, float *heights);

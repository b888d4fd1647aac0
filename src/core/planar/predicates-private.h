/* Geometric tests whose sign is exact, short of overflow and underflow. Their size is only an estimate. */
#pragma once

#include "base/vec.h"

/* Positive when @a, @b and @c run counter-clockwise, zero when they lie on a line. */
double kerf_orient2d (KerfVec2 a, KerfVec2 b, KerfVec2 c);

/* Positive when @d lies inside the circle through counter-clockwise @a, @b and @c, zero when on it. */
double kerf_incircle (KerfVec2 a, KerfVec2 b, KerfVec2 c, KerfVec2 d);

/* Convex hulls in the plane. */
#pragma once

#include "base/vec.h"

/* Replaces @points with the corners of their convex hull, counter-clockwise, and returns how many there
 * are: one or two when they enclose no area. */
size_t kerf_convex_wrap (KerfVec2 *points, size_t n_points);

/* How far @point lies inside such a hull; negative outside. */
double kerf_convex_depth (const KerfVec2 *corners, size_t n_corners, KerfVec2 point);

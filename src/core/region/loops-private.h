/* Turns what a walk over the mesh finds at one height into tidy rings. */
#pragma once

#include "region/region.h"

/* Adds the loop @points as a ring, less the points that lie within @tolerance of a straight run. */
void kerf_loops_add_closed (KerfRegion *rings, const KerfVec2 *points, size_t n_points, double tolerance);

/* Joins open chains, which are stored like rings, into loops, bridging the shortest gaps first, and adds
 * those. Returns the longest bridge. */
double kerf_loops_add_open (KerfRegion *rings, const KerfRegion *chains, double tolerance);

/* Drops the rings that are on average no wider than @tolerance. */
void kerf_loops_drop_slivers (KerfRegion *region, double tolerance);

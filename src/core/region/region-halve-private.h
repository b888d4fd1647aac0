#pragma once

#include "region/region.h"

/* Cuts @rings across the longer side of their box, with new points on @grid, and adds the two sides to
 * @halves. Each keeps the winding numbers on its side, and closes along the cut. */
void kerf_rings_halve (const KerfRegion *rings, double grid, KerfRegion halves[2]);

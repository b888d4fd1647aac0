#pragma once

#include "planar/region.h"

/* Rings that wind positively round what @rings do, and round all that lies within @growth to their right.
 * Corners reach up to √2 times as far. @rings may cross and touch in any way; the new ones all but never
 * touch without crossing, neither each other nor those made with another @seed. */
KerfRegion *kerf_rings_widen (const KerfRegion *rings, double growth, guint64 seed);

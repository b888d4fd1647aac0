#pragma once

#include "region/region-tree.h"

/* Which winding numbers are material. */
typedef enum
{
  KERF_FILL_NOT_ZERO,
  KERF_FILL_POSITIVE,
} KerfFill;

/* Resolves @rings, whose only contacts are the @crossings that @tree listed, with new points on @grid.
 * Returns NULL where that takes more than dropping stretches. Rounding may leave the result unresolved. */
KerfRegion *kerf_region_trim (const KerfRegion *rings, const KerfRegionTree *tree,
                              const KerfIndices *crossings, KerfFill fill, double grid);

/* The nearest multiple of @grid, a power of two; @point itself when that is 0. */
static inline KerfVec2
kerf_vec2_snap (KerfVec2 point, double grid)
{
  /* Adding zero turns -0 into 0. */
  return grid > 0 ? kerf_vec2 (rint (point.x / grid) * grid + 0.0, rint (point.y / grid) * grid + 0.0)
                  : point;
}

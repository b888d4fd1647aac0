/* The offset of a part that is too much for one grid. Space is divided into slabs along one axis, which are
 * offset in turn and stitched together. */
#pragma once

#include "base/job.h"
#include "query/oriented-tree.h"

/* Over all slabs of one part. It bounds the time, and the size of the result. */
#define KERF_SLABS_MAX_CELLS 4e8

/* As kerf_solid_offset(), with a grid of about @slab_cells for each slab. Returns NULL if a slab would pass
 * the memory limit or a seam cannot be proved, and when cancelled. */
KerfMesh *kerf_slabs_grid (const KerfOrientedTree *tree, double distance, double tolerance, double slab_cells,
                           const KerfJob *job);

/* The same, but it keeps the mitred offset in the slabs where that is proved. It also returns NULL if those
 * are few. */
KerfMesh *kerf_slabs_mitre (const KerfOrientedTree *tree, double distance, double tolerance,
                            double slab_cells, const KerfJob *job);

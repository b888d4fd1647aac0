/* The offset of any solid, found on a grid. The cost follows the length of its edges, divided by the
 * distance. */
#pragma once

#include "base/error.h"
#include "query/oriented-tree.h"

/* The share of the tolerance by which a dense part is thinned out first. */
#define KERF_THINNING_SHARE 0.08

/* How many cells the grid of closed @mesh is expected to have. It means nothing once @job is cancelled. */
double kerf_gridded_estimate_cells (const KerfMesh *mesh, double distance, double tolerance,
                                    const KerfJob *job);

/* Fails with KERF_ERROR_LIMIT if a grid of @n_cells would pass the memory limit. */
gboolean kerf_gridded_check_cells (double n_cells, GError **error);

/* As kerf_solid_offset(), but it meets the memory limit only when it gets there. */
KerfMesh *kerf_gridded_offset (const KerfOrientedTree *tree, double distance, double tolerance,
                               const KerfJob *job, GError **error);

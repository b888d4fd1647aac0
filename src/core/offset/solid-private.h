/* The true offset of a solid: the surface of all points at one distance from it, on one side. */
#pragma once

#include "base/error.h"
#include "base/job.h"
#include "mesh/mesh.h"

/* Bytes. An offset that would need more is refused. */
#define KERF_SOLID_MAX_MEMORY (4e9)

/* Offsets closed @mesh by @distance, outward when positive. The result is closed and manifold,
 * does not pass through itself, and is within @tolerance of that distance everywhere. It has no triangles
 * when an inward offset leaves nothing. Fails with KERF_ERROR_LIMIT if it would pass the
 * memory limit and cannot be done in slabs, or be finer than files can store. */
KerfMesh *kerf_solid_offset (const KerfMesh *mesh, double distance, double tolerance, const KerfJob *job,
                             GError **error);

/* The largest inward offset that leaves something, rounded down to three digits. */
double kerf_solid_offset_deepest (const KerfMesh *mesh, double tolerance, const KerfJob *job);

/* The fraction of the tolerance by which a dense part is simplified first. */
#define KERF_PRESIMPLIFY_FRACTION 0.08

/* How many cells the grid of closed @mesh is expected to have. It means nothing once @job is cancelled. */
double kerf_gridded_estimate_cells (const KerfMesh *mesh, double distance, double tolerance,
                                    const KerfJob *job);

/* Fails with KERF_ERROR_LIMIT if a grid of @n_cells would pass the memory limit. */
gboolean kerf_gridded_check_cells (double n_cells, GError **error);

/* As kerf_solid_offset(), on one grid, so it meets the memory limit only when it gets there. The cost follows
 * the length of the part's edges, divided by the distance. */
KerfMesh *kerf_gridded_offset (const KerfMesh *mesh, double distance, double tolerance, const KerfJob *job,
                               GError **error);

/* A batch this large keeps all cores busy. */
#define KERF_BATCH_CELLS 5e5

typedef struct
{
  KerfMesh *mesh;
  double n_cells; /* that its grid is expected to have */
} KerfShellBatch;

/* Returns KerfShellBatch items that together hold closed @mesh, largest grid first, so that a part over the
 * memory limit fails early. One has more than @enough_cells only if no plane square to an axis passes clear
 * between its offsets. Once @job is cancelled, the counts mean nothing. */
GArray *kerf_batches_plan (const KerfMesh *mesh, double distance, double tolerance, double enough_cells,
                           const KerfJob *job);

/* As kerf_solid_offset(), in slabs whose grids have about @slab_cells each. With @mitres, it keeps the mitred
 * offset in the slabs where that is proved, and returns NULL if those are few. It also returns NULL if a slab
 * would pass the memory limit or a seam cannot be proved, and when cancelled. */
KerfMesh *kerf_slabs_offset (const KerfMesh *mesh, double distance, double tolerance, double slab_cells,
                             gboolean mitres, const KerfJob *job);

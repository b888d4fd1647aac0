/* The grid takes far more memory than the part or its offset, so shells whose offsets cannot meet are taken a
 * few at a time. */
#pragma once

#include "base/job.h"
#include "mesh/mesh.h"

/* A batch this large keeps all cores busy. */
#define KERF_BATCH_CELLS 5e5

typedef struct
{
  KerfMesh *mesh;
  double n_cells; /* that its grid is expected to have */
} KerfShellBatch;

/* Returns KerfShellBatch items that together hold closed @mesh, the dearest first, so that a refusal comes
 * early. One has more than @enough_cells only if no plane square to an axis passes clear between its offsets.
 * Once @job is cancelled, the counts mean nothing. */
GArray *kerf_batches_plan (const KerfMesh *mesh, double distance, double tolerance, double enough_cells,
                           const KerfJob *job);

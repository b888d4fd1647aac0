#pragma once

#include "base/job.h"
#include "base/memory.h"
#include "base/vec.h"

/* All 0 for a closed manifold. */
typedef struct
{
  guint32 n_open;      /* half-edges without a twin */
  guint32 n_shared;    /* edges with more than two triangles */
  guint32 n_collapsed; /* half-edges that end where they start */
  guint32 n_unused;    /* vertices */
} KerfEdgeCensus;

/* Pairs half-edges that join the same two vertices in opposite directions, and returns the twin array.
 * Where more than two triangles meet, each is paired with its neighbour across material, so solids that
 * touch along an edge stay separate shells. Surplus half-edges get KERF_NONE.
 * @out_census may be NULL. Once @job is cancelled, neither result means anything. */
guint32 *kerf_twins_find (const KerfVec3 *vertices, guint32 n_vertices, const guint32 *corners,
                          guint32 n_triangles, const KerfJob *job, KerfEdgeCensus *out_census);

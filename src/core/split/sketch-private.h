/* A coarse stand-in for a connected piece, on which hundreds of planes can be tried. Neighbouring vertices
 * merge only along edges, so the sketch never bridges a gap and falls apart where the piece would. */
#pragma once

#include "base/job.h"
#include "mesh/mesh.h"

typedef struct
{
  KerfVec3 *points; /* vertices of the piece */
  guint32 n_points;
  KerfIndices edges;   /* pairs, each once; they outlast the triangles of a thin rod */
  KerfIndices corners; /* triples */
  KerfVec3 *normals;   /* of the triangles */
  double *areas;
} KerfSketch;

/* Keeps about @n_wanted points, or all if there are no more. Returns NULL only when @job is cancelled. */
KerfSketch *kerf_sketch_new (const KerfMesh *mesh, guint32 n_wanted, const KerfJob *job);
void kerf_sketch_free (KerfSketch *sketch);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfSketch, kerf_sketch_free)

/* Replaces some triangles of a mesh. The rest are copied with their twins, so only the new ones cost a
 * search. */
#pragma once

#include "base/job.h"
#include "mesh/mesh.h"

typedef struct
{
  const KerfMesh *mesh;
  guint8 *dropped;                /* for each triangle of @mesh; all start as FALSE */
  KERF_ARRAY (KerfVec3) vertices; /* new ones, numbered on from those of @mesh */
  KerfIndices corners;            /* of the new triangles */
} KerfSplice;

/* Borrows @mesh. */
void kerf_splice_init (KerfSplice *splice, const KerfMesh *mesh);
void kerf_splice_clear (KerfSplice *splice);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (KerfSplice, kerf_splice_clear)

/* The kept triangles in their order, then the new ones, with only the vertices that they use and no
 * tags. NULL once @job is cancelled. */
KerfMesh *kerf_splice_build (const KerfSplice *splice, const KerfJob *job);

static inline KerfVec3
kerf_splice_position (const KerfSplice *splice, guint32 vertex)
{
  const KerfMesh *mesh = splice->mesh;

  return vertex < mesh->n_vertices ? mesh->vertices[vertex]
                                   : splice->vertices.items[vertex - mesh->n_vertices];
}

static inline guint32
kerf_splice_add_vertex (KerfSplice *splice, KerfVec3 position)
{
  kerf_array_push (&splice->vertices, position);
  return splice->mesh->n_vertices + splice->vertices.count - 1;
}

/* Leaves out a triangle that repeats a vertex. */
static inline void
kerf_splice_add_triangle (KerfSplice *splice, guint32 a, guint32 b, guint32 c)
{
  kerf_corners_add_unless_collapsed (&splice->corners, a, b, c);
}

/* Collects vertices and triangles one by one. Start it as { 0 }. */
#pragma once

#include "base/job.h"
#include "mesh/mesh.h"

typedef struct
{
  KERF_ARRAY (KerfVec3) vertices;
  KerfIndices corners;
  KerfIndices tags; /* of the first so many triangles; the rest have none */
} KerfBuilder;

void kerf_builder_clear (KerfBuilder *builder);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (KerfBuilder, kerf_builder_clear)

/* Gives @tag to triangle @first and to all that have been added after it. */
void kerf_builder_set_tags (KerfBuilder *builder, guint32 first, guint32 tag);

/* The others keep their order. */
void kerf_builder_drop_unused_vertices (KerfBuilder *builder);

/* Makes the mesh, less any vertex that no triangle uses, and leaves @builder empty. */
KerfMesh *kerf_builder_build (KerfBuilder *builder);

/* The same for a mesh that may be large. Once @job is cancelled it returns NULL, and @builder keeps all. */
KerfMesh *kerf_builder_try_build (KerfBuilder *builder, const KerfJob *job);

/* The same when every vertex is used and the @twins, which it takes, are known. */
KerfMesh *kerf_builder_take_mesh (KerfBuilder *builder, guint32 *twins);

static inline guint32
kerf_builder_add_vertex (KerfBuilder *builder, KerfVec3 position)
{
  kerf_array_push (&builder->vertices, position);
  return builder->vertices.count - 1;
}

/* Leaves out a triangle that repeats a vertex. */
static inline void
kerf_builder_add_triangle (KerfBuilder *builder, guint32 a, guint32 b, guint32 c)
{
  kerf_corners_add_unless_collapsed (&builder->corners, a, b, c);
}

static inline void
kerf_builder_add_quad (KerfBuilder *builder, guint32 a, guint32 b, guint32 c, guint32 d)
{
  kerf_builder_add_triangle (builder, a, b, c);
  kerf_builder_add_triangle (builder, a, c, d);
}

/* Into an empty builder. */
static inline void
kerf_builder_copy_vertices (KerfBuilder *builder, const KerfMesh *mesh)
{
  kerf_array_reserve (&builder->vertices, mesh->n_vertices);
  for (guint32 v = 0; v < mesh->n_vertices; v++)
    kerf_builder_add_vertex (builder, mesh->vertices[v]);
}

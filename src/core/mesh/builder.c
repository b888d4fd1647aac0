#include "mesh/builder.h"

#include "base/error.h"
#include "mesh/twins.h"

void
kerf_builder_clear (KerfBuilder *builder)
{
  g_free (builder->vertices.items);
  g_free (builder->corners.items);
  g_free (builder->tags.items);
  *builder = (KerfBuilder){ 0 };
}

void
kerf_builder_drop_unused_vertices (KerfBuilder *builder)
{
  g_autofree guint32 *renumbered = kerf_new_indices (builder->vertices.count);
  guint32 n_used = 0;

  for (size_t i = 0; i < builder->corners.count; i++)
    renumbered[builder->corners.items[i]] = 0;
  for (size_t v = 0; v < builder->vertices.count; v++)
    if (renumbered[v] != KERF_NONE)
      {
        renumbered[v] = n_used;
        builder->vertices.items[n_used++] = builder->vertices.items[v];
      }
  for (size_t i = 0; n_used < builder->vertices.count && i < builder->corners.count; i++)
    builder->corners.items[i] = renumbered[builder->corners.items[i]];
  builder->vertices.count = n_used;
}

void
kerf_builder_set_tags (KerfBuilder *builder, guint32 first, guint32 tag)
{
  size_t n_triangles = builder->corners.count / 3;

  kerf_array_reserve (&builder->tags, n_triangles);
  for (size_t t = MIN (first, builder->tags.count); t < n_triangles; t++)
    builder->tags.items[t] = t < first ? 0 : tag;
  builder->tags.count = n_triangles;
}

KerfMesh *
kerf_builder_take_mesh (KerfBuilder *builder, guint32 *twins)
{
  size_t n_vertices = builder->vertices.count, n_triangles = builder->corners.count / 3;

  g_assert (builder->corners.count % 3 == 0 && builder->tags.count <= n_triangles);
  if (builder->tags.items != NULL)
    kerf_builder_set_tags (builder, builder->tags.count, 0);

  KerfMesh *mesh =
      kerf_mesh_new_take (kerf_renew (KerfVec3, builder->vertices.items, n_vertices), n_vertices,
                          kerf_renew (guint32, builder->corners.items, 3 * n_triangles), n_triangles, twins);

  mesh->tags = builder->tags.items;
  *builder = (KerfBuilder){ 0 };
  kerf_validate (kerf_mesh_is_valid (mesh));
  return mesh;
}

KerfMesh *
kerf_builder_try_build (KerfBuilder *builder, const KerfJob *job)
{
  kerf_builder_drop_unused_vertices (builder);

  g_autofree guint32 *twins = kerf_twins_find (builder->vertices.items, builder->vertices.count,
                                               builder->corners.items, builder->corners.count / 3, job, NULL);

  return kerf_job_is_cancelled (job) ? NULL : kerf_builder_take_mesh (builder, g_steal_pointer (&twins));
}

KerfMesh *
kerf_builder_build (KerfBuilder *builder)
{
  return kerf_builder_try_build (builder, NULL);
}

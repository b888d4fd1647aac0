#include "mesh/builder.h"

#include "mesh/twins.h"

void
kerf_builder_clear (KerfBuilder *builder)
{
  g_free (builder->vertices.items);
  g_free (builder->corners.items);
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

KerfMesh *
kerf_builder_try_finish (KerfBuilder *builder, const KerfJob *job)
{
  kerf_builder_drop_unused_vertices (builder);

  size_t n_vertices = builder->vertices.count, n_corners = builder->corners.count;
  KerfEdgeCensus survey;
  g_autofree guint32 *twins = kerf_twins_survey (builder->vertices.items, n_vertices, builder->corners.items,
                                                 n_corners / 3, job, &survey);

  if (kerf_job_is_cancelled (job))
    return NULL;

  KerfVec3 *vertices = kerf_renew (KerfVec3, builder->vertices.items, n_vertices);
  guint32 *corners = kerf_renew (guint32, builder->corners.items, n_corners);

  *builder = (KerfBuilder){ 0 };
  return kerf_mesh_new_take (vertices, n_vertices, corners, n_corners / 3, g_steal_pointer (&twins));
}

KerfMesh *
kerf_builder_finish (KerfBuilder *builder)
{
  return kerf_builder_try_finish (builder, NULL);
}

#include "mesh/builder.h"

void
kerf_builder_clear (KerfBuilder *builder)
{
  g_free (builder->vertices.items);
  g_free (builder->corners.items);
  *builder = (KerfBuilder){ 0 };
}

KerfMesh *
kerf_builder_finish (KerfBuilder *builder)
{
  g_autofree guint32 *renumbered = kerf_new_indices (builder->vertices.count);
  KerfVec3 *vertices = builder->vertices.items;
  guint32 *corners = builder->corners.items;
  size_t n_corners = builder->corners.count;
  guint32 n_used = 0;

  for (size_t i = 0; i < n_corners; i++)
    renumbered[corners[i]] = 0;
  for (size_t v = 0; v < builder->vertices.count; v++)
    if (renumbered[v] != KERF_NONE)
      {
        renumbered[v] = n_used;
        vertices[n_used++] = vertices[v];
      }
  for (size_t i = 0; i < n_corners; i++)
    corners[i] = renumbered[corners[i]];

  *builder = (KerfBuilder){ 0 };
  return kerf_mesh_new_take (kerf_renew (KerfVec3, vertices, n_used), n_used,
                             kerf_renew (guint32, corners, n_corners), n_corners / 3, NULL);
}

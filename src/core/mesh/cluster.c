#include "mesh/cluster-private.h"

#include "base/sets.h"

/* For each of a cell's coordinates. */
#define CELL_BITS 21

guint32
kerf_clusters_merge (KerfClusters *clusters, const KerfMesh *mesh, double cell, const KerfJob *job)
{
  g_autofree guint64 *cells = kerf_new (guint64, mesh->n_vertices);
  guint32 *roots = clusters->roots, *edges = clusters->edges.items, count = 0;
  size_t n_kept = 0;

  g_assert (kerf_box_diagonal (mesh->box) / cell < 1 << CELL_BITS);
  for (guint32 v = 0; v < mesh->n_vertices; v++)
    if (roots[v] == v)
      {
        KerfVec3 at = kerf_vec3_scale (kerf_vec3_sub (mesh->vertices[v], mesh->box.min), 1 / cell);

        cells[v] = ((guint64) at.x << CELL_BITS | (guint64) at.y) << CELL_BITS | (guint64) at.z;
      }
  for (size_t i = 0; i < clusters->edges.count && !kerf_job_is_cancelled_at (job, i); i += 2)
    if (cells[edges[i]] == cells[edges[i + 1]])
      kerf_sets_join (roots, edges[i], edges[i + 1]);

  for (guint32 v = 0; v < mesh->n_vertices; v++)
    {
      roots[v] = roots[roots[v]];
      count += roots[v] == v;
    }
  for (size_t i = 0; i < clusters->edges.count; i += 2)
    {
      edges[n_kept] = roots[edges[i]];
      edges[n_kept + 1] = roots[edges[i + 1]];
      n_kept += edges[n_kept] != edges[n_kept + 1] ? 2 : 0;
    }
  clusters->edges.count = n_kept;
  return count;
}

KerfClusters
kerf_clusters_new (const KerfMesh *mesh)
{
  KerfClusters clusters = { .roots = kerf_sets_new (mesh->n_vertices) };

  kerf_array_reserve (&clusters.edges, 3 * mesh->n_triangles);
  for (guint32 edge = 0; edge < 3 * mesh->n_triangles; edge++)
    if (mesh->corners[edge] < mesh->corners[kerf_edge_next (edge)])
      {
        kerf_array_push (&clusters.edges, mesh->corners[edge]);
        kerf_array_push (&clusters.edges, mesh->corners[kerf_edge_next (edge)]);
      }
  return clusters;
}

void
kerf_clusters_clear (KerfClusters *clusters)
{
  g_free (clusters->roots);
  g_free (clusters->edges.items);
}

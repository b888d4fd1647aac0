#include "base/compare.h"
#include "base/sets.h"
#include "mesh/cluster-private.h"
#include "query/shells.h"
#include "split/trial-private.h"

#define FINEST_GRID 96   /* cells along the diagonal */
#define COARSEST_GRID 16 /* coarser ones would lose the shape, however many points remain */
#define SHELL_GRID \
  6 /* along the diagonal of the largest shell, so that the links of a long chain stay rings */

/* Each group is stood for by its outermost vertex, which keeps corners and creases. */
static KerfVec3 *
choose_points (const KerfMesh *mesh, const guint32 *groups, guint32 n_groups)
{
  g_autofree KerfVec3 *outward = kerf_new0 (KerfVec3, n_groups);
  g_autofree double *outermost = kerf_new (double, n_groups);
  KerfVec3 *points = kerf_new0 (KerfVec3, n_groups);

  for (guint32 t = 0; t < mesh->n_triangles; t++)
    {
      KerfVec3 normal = kerf_mesh_normal (mesh, t);

      for (int i = 0; i < 3; i++)
        outward[groups[mesh->corners[3 * t + i]]] =
            kerf_vec3_add (outward[groups[mesh->corners[3 * t + i]]], normal);
    }
  for (guint32 group = 0; group < n_groups; group++)
    outermost[group] = -INFINITY;
  for (guint32 v = 0; v < mesh->n_vertices; v++)
    {
      double height = kerf_vec3_dot (mesh->vertices[v], outward[groups[v]]);

      if (height > outermost[groups[v]])
        {
          outermost[groups[v]] = height;
          points[groups[v]] = mesh->vertices[v];
        }
    }
  return points;
}

static int
compare_keys (const void *a, const void *b)
{
  return KERF_COMPARE (*(const guint64 *) a, *(const guint64 *) b);
}

static void
add_edges (KerfSketch *sketch, const KerfIndices *edges, const guint32 *groups)
{
  size_t count = edges->count / 2;
  g_autofree guint64 *keys = kerf_new (guint64, count);

  for (size_t i = 0; i < count; i++)
    {
      guint32 from = groups[edges->items[2 * i]], to = groups[edges->items[2 * i + 1]];

      keys[i] = (guint64) MIN (from, to) << 32 | MAX (from, to);
    }
  qsort (keys, count, sizeof *keys, compare_keys);
  for (size_t i = 0; i < count; i++)
    if (i == 0 || keys[i] != keys[i - 1])
      {
        kerf_array_push (&sketch->edges, keys[i] >> 32);
        kerf_array_push (&sketch->edges, (guint32) keys[i]);
      }
}

static void
add_triangles (KerfSketch *sketch, const KerfMesh *mesh, const guint32 *groups)
{
  for (const guint32 *corner = mesh->corners; corner < mesh->corners + 3 * mesh->n_triangles; corner += 3)
    kerf_corners_add_unless_collapsed (&sketch->corners, groups[corner[0]], groups[corner[1]],
                                       groups[corner[2]]);

  sketch->normals = kerf_new (KerfVec3, sketch->corners.count / 3);
  sketch->areas = kerf_new (double, sketch->corners.count / 3);
  for (size_t t = 0; t < sketch->corners.count / 3; t++)
    {
      const guint32 *corner = sketch->corners.items + 3 * t;
      KerfVec3 area = kerf_triangle_area_vector (sketch->points[corner[0]], sketch->points[corner[1]],
                                                 sketch->points[corner[2]]);

      sketch->normals[t] = kerf_vec3_normalize (area);
      sketch->areas[t] = kerf_vec3_length (area);
    }
}

static double
measure_largest_shell (const KerfMesh *mesh, const KerfJob *job)
{
  guint32 n_shells;
  g_autofree guint32 *labels = kerf_mesh_label_shells (mesh, job, &n_shells);

  if (n_shells <= 1)
    return kerf_box_diagonal (mesh->box);

  g_autofree KerfShell *shells = kerf_mesh_measure_shells (mesh, labels, n_shells, job);
  double largest = 0;

  for (guint32 s = 0; s < n_shells; s++)
    largest = MAX (largest, kerf_box_diagonal (shells[s].box));
  return largest;
}

KerfSketch *
kerf_sketch_new (const KerfMesh *mesh, guint32 n_wanted, const KerfJob *job)
{
  g_auto (KerfClusters) clusters = kerf_clusters_new (mesh);
  guint32 *groups = clusters.roots;
  guint32 count = mesh->n_vertices;
  double grid = FINEST_GRID, cell = 0, largest_cell = measure_largest_shell (mesh, job) / SHELL_GRID;
  KerfSketch *sketch;

  while (count > 1.2 * n_wanted && grid >= COARSEST_GRID && cell < largest_cell
         && !kerf_job_is_cancelled (job))
    {
      cell = MIN (kerf_box_diagonal (mesh->box) / grid, largest_cell);
      count = kerf_clusters_merge (&clusters, mesh, cell, job);
      grid /= CLAMP (sqrt ((double) count / n_wanted), 1.2, 2);
    }
  if (kerf_job_is_cancelled (job))
    return NULL;

  sketch = g_new0 (KerfSketch, 1);
  sketch->n_points = kerf_sets_number (groups, mesh->n_vertices);
  sketch->points = choose_points (mesh, groups, sketch->n_points);
  add_edges (sketch, &clusters.edges, groups);
  add_triangles (sketch, mesh, groups);

  sketch->shells = kerf_sets_new (sketch->n_points);
  for (size_t i = 0; i < sketch->edges.count; i += 2)
    kerf_sets_join (sketch->shells, sketch->edges.items[i], sketch->edges.items[i + 1]);
  sketch->n_shells = kerf_sets_number (sketch->shells, sketch->n_points);
  return sketch;
}

void
kerf_sketch_free (KerfSketch *sketch)
{
  g_free (sketch->points);
  g_free (sketch->shells);
  g_free (sketch->edges.items);
  g_free (sketch->corners.items);
  g_free (sketch->normals);
  g_free (sketch->areas);
  g_free (sketch);
}

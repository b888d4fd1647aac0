/* Normals are sorted into cells on the sides of a cube. In each cell, the triangles that are parallel to
 * the largest one make the flat. */
#include "mesh/flats-private.h"

#include "base/compare.h"

#include <stdlib.h>

/* Odd, so that an axis points at the middle of a cell. */
#define CELLS_PER_SIDE 127
#define N_CELLS (6 * CELLS_PER_SIDE * CELLS_PER_SIDE)

/* Radians. Float32 corners tilt the triangles of a fine mesh by a tenth of this. */
#define PARALLEL_ANGLE 1e-3

/* Radians. A flat that is this near an axis was drawn perpendicular to it. */
#define AXIS_SNAP_ANGLE 1e-6

typedef struct
{
  KerfVec3 largest; /* its area vector */
  KerfVec3 sum;
  guint32 cell;
} Cluster;

static int
compare_clusters (const void *a, const void *b)
{
  const Cluster *p = a, *q = b;
  double difference = kerf_vec3_length_squared (q->sum) - kerf_vec3_length_squared (p->sum);

  return difference != 0 ? KERF_COMPARE (difference, 0) : KERF_COMPARE (p->cell, q->cell);
}

static KerfFlat
make_flat (KerfVec3 sum)
{
  double area = kerf_vec3_length (sum);

  for (int axis = 0; axis < 3; axis++)
    if (fabs (sum.at[axis]) < AXIS_SNAP_ANGLE * area)
      sum.at[axis] = 0;
  return (KerfFlat){ kerf_vec3_normalize (sum), area };
}

guint
kerf_mesh_find_flats (const KerfMesh *mesh, const KerfJob *job, KerfFlat *out_flats, guint max_flats)
{
  g_autofree guint32 *cluster_of_cell = kerf_new_indices (N_CELLS);
  g_autofree guint32 *cluster_of_triangle = kerf_new_indices (mesh->n_triangles);
  g_autofree Cluster *clusters = kerf_new (Cluster, MIN (mesh->n_triangles, N_CELLS));
  guint32 n_clusters = 0;

  for (guint32 t = 0; t < mesh->n_triangles && !kerf_job_is_cancelled_at (job, t); t++)
    {
      KerfVec3 area = kerf_mesh_area_vector (mesh, t);

      if (!isnormal (kerf_vec3_length_squared (area)))
        continue;

      guint32 cell = kerf_direction_find_cell (area, CELLS_PER_SIDE);

      if (cluster_of_cell[cell] == KERF_NONE)
        {
          cluster_of_cell[cell] = n_clusters;
          clusters[n_clusters++] = (Cluster){ .largest = area, .cell = cell };
        }
      cluster_of_triangle[t] = cluster_of_cell[cell];
      if (kerf_vec3_length_squared (area)
          > kerf_vec3_length_squared (clusters[cluster_of_triangle[t]].largest))
        clusters[cluster_of_triangle[t]].largest = area;
    }

  for (guint32 t = 0; t < mesh->n_triangles && !kerf_job_is_cancelled_at (job, t); t++)
    if (cluster_of_triangle[t] != KERF_NONE)
      {
        Cluster *cluster = &clusters[cluster_of_triangle[t]];
        KerfVec3 area = kerf_mesh_area_vector (mesh, t);

        if (kerf_vec3_length_squared (kerf_vec3_cross (area, cluster->largest))
            <= PARALLEL_ANGLE * PARALLEL_ANGLE * kerf_vec3_length_squared (area)
                   * kerf_vec3_length_squared (cluster->largest))
          cluster->sum = kerf_vec3_add (cluster->sum, area);
      }

  qsort (clusters, n_clusters, sizeof *clusters, compare_clusters);
  for (guint i = 0; i < MIN (max_flats, n_clusters); i++)
    out_flats[i] = make_flat (clusters[i].sum);
  return MIN (max_flats, n_clusters);
}

/* Normals are sorted into cells on the sides of a cube. In each cell the largest triangle leads, and those
 * parallel to it make the flat. */
#include "mesh/flats.h"

#include "base/compare.h"

#include <stdlib.h>

/* Odd, so that an axis points at the middle of a cell. */
#define CELLS_A_SIDE 127
#define N_CELLS (6 * CELLS_A_SIDE * CELLS_A_SIDE)

/* Radians. Float32 corners tilt the triangles of a fine mesh by a tenth of this. */
#define PARALLEL 1e-3

/* Radians. A flat that is this near an axis was drawn square to it. */
#define SQUARE 1e-6

typedef struct
{
  KerfVec3 leader; /* its area vector */
  KerfVec3 sum;
  guint32 cell;
} Cluster;

static double
square_length (KerfVec3 vector)
{
  return kerf_vec3_dot (vector, vector);
}

static int
compare_clusters (const void *a, const void *b)
{
  const Cluster *p = a, *q = b;
  double difference = square_length (q->sum) - square_length (p->sum);

  return difference != 0 ? KERF_COMPARE (difference, 0) : KERF_COMPARE (p->cell, q->cell);
}

static KerfFlat
make_flat (KerfVec3 sum)
{
  double area = kerf_vec3_length (sum);

  for (int axis = 0; axis < 3; axis++)
    if (fabs (sum.at[axis]) < SQUARE * area)
      sum.at[axis] = 0;
  return (KerfFlat){ kerf_vec3_normalize (sum), area };
}

guint
kerf_mesh_find_flats (const KerfMesh *mesh, const KerfJob *job, KerfFlat *out_flats, guint most)
{
  g_autofree guint32 *cluster_of_cell = kerf_new_indices (N_CELLS);
  g_autofree guint32 *cluster_of_triangle = kerf_new_indices (mesh->n_triangles);
  g_autofree Cluster *clusters = kerf_new (Cluster, MIN (mesh->n_triangles, N_CELLS));
  guint32 n_clusters = 0;

  for (guint32 t = 0; t < mesh->n_triangles && !kerf_job_is_cancelled_at (job, t); t++)
    {
      KerfVec3 area = kerf_mesh_area_vector (mesh, t);

      if (!isnormal (square_length (area)))
        continue;

      guint32 cell = kerf_direction_find_cell (area, CELLS_A_SIDE);

      if (cluster_of_cell[cell] == KERF_NONE)
        {
          cluster_of_cell[cell] = n_clusters;
          clusters[n_clusters++] = (Cluster){ .leader = area, .cell = cell };
        }
      cluster_of_triangle[t] = cluster_of_cell[cell];
      if (square_length (area) > square_length (clusters[cluster_of_triangle[t]].leader))
        clusters[cluster_of_triangle[t]].leader = area;
    }

  for (guint32 t = 0; t < mesh->n_triangles && !kerf_job_is_cancelled_at (job, t); t++)
    if (cluster_of_triangle[t] != KERF_NONE)
      {
        Cluster *cluster = &clusters[cluster_of_triangle[t]];
        KerfVec3 area = kerf_mesh_area_vector (mesh, t);

        if (square_length (kerf_vec3_cross (area, cluster->leader))
            <= PARALLEL * PARALLEL * square_length (area) * square_length (cluster->leader))
          cluster->sum = kerf_vec3_add (cluster->sum, area);
      }

  qsort (clusters, n_clusters, sizeof *clusters, compare_clusters);
  for (guint i = 0; i < MIN (most, n_clusters); i++)
    out_flats[i] = make_flat (clusters[i].sum);
  return MIN (most, n_clusters);
}

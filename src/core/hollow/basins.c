/* A merge tree of the height, pruned by persistence (Edelsbrunner, Letscher and Zomorodian, "Topological
 * Persistence and Simplification"). The cavity is flooded from below. A pool starts at each vertex, and where
 * two meet, the one with the higher floor spills into the other; most do so at once. Pools are numbered by
 * the height of their floors. What hangs from the ceiling starts a pool too, but that one's volume is
 * negative. */
#include "hollow/drains-private.h"

#include "base/buckets-private.h"
#include "base/compare.h"
#include "base/sets.h"
#include "query/shells.h"

#include <stdlib.h>

typedef struct
{
  double floor, brim; /* the lowest pool has no brim */
  double volume;      /* up to the brim, if it is deep */
  guint32 vertex;
  guint32 outfall; /* the pool that it spills into */
  guint32 holder;  /* the first deep pool that it is a part of below that one's brim, or KERF_NONE */
} Pool;

typedef struct
{
  const KerfMesh *mesh;
  double least_depth;
  const KerfJob *job;
  Pool *pools;
  guint32 *numbers; /* of each vertex's pool */
} Flood;

static int
compare_floors (const void *a, const void *b)
{
  const Pool *first = a, *second = b;

  return first->floor != second->floor ? KERF_COMPARE (first->floor, second->floor)
                                       : KERF_COMPARE (first->vertex, second->vertex);
}

static void
find_brims (const Flood *flood)
{
  const KerfMesh *mesh = flood->mesh;
  g_auto (KerfBuckets) edges =
      kerf_buckets_sort (mesh->corners, 3 * (size_t) mesh->n_triangles, mesh->n_vertices);
  g_autofree guint32 *sets = kerf_sets_new (mesh->n_vertices);

  for (guint32 i = 0; i < mesh->n_vertices && !kerf_job_is_cancelled_at (flood->job, i); i++)
    for (guint32 vertex = flood->pools[i].vertex, k = edges.starts[vertex]; k < edges.starts[vertex + 1]; k++)
      {
        guint32 neighbour = flood->numbers[mesh->corners[kerf_edge_next (edges.items[k])]];
        guint32 own = kerf_sets_find (sets, i), other = kerf_sets_find (sets, neighbour);

        if (neighbour > i || own == other)
          continue;
        flood->pools[MAX (own, other)].brim = flood->pools[i].floor;
        flood->pools[MAX (own, other)].outfall = MIN (own, other);
        kerf_sets_join (sets, own, other);
      }
}

static inline gboolean
is_deep (const Flood *flood, const Pool *pool)
{
  return pool->outfall != KERF_NONE && pool->brim - pool->floor > flood->least_depth;
}

static guint32
lowest_pool_of (const Flood *flood, guint32 triangle)
{
  const guint32 *corners = &flood->mesh->corners[3 * triangle];

  return MIN (flood->numbers[corners[0]], MIN (flood->numbers[corners[1]], flood->numbers[corners[2]]));
}

/* The mean over @triangle of its depth below @level, which is 0 wherever it is above. */
static double
mean_depth (const KerfMesh *mesh, guint32 triangle, double level)
{
  double depths[3];

  for (guint32 k = 0; k < 3; k++)
    depths[k] = level - kerf_mesh_corner (mesh, triangle, k).z;
  qsort (depths, 3, sizeof *depths, kerf_compare_doubles);

  double least = depths[0], middle = depths[1], most = depths[2];

  if (middle <= 0)
    return most > 0 ? most * most * most / (3 * (most - middle) * (most - least)) : 0;
  return (least + middle + most) / 3
         - (least < 0 ? least * least * least / (3 * (middle - least) * (most - least)) : 0);
}

static void
measure_pools (const Flood *flood)
{
  const KerfMesh *mesh = flood->mesh;
  Pool *pools = flood->pools;

  for (Pool *pool = pools; pool < pools + mesh->n_vertices; pool++)
    if (pool->outfall != KERF_NONE)
      {
        const Pool *outfall = &pools[pool->outfall];

        pool->holder =
            is_deep (flood, outfall) && outfall->brim > pool->brim ? pool->outfall : outfall->holder;
      }
  for (guint32 t = 0; t < mesh->n_triangles && !kerf_job_is_cancelled_at (flood->job, t); t++)
    for (guint32 i = lowest_pool_of (flood, t); i != KERF_NONE; i = pools[i].holder)
      if (is_deep (flood, &pools[i]))
        pools[i].volume += kerf_mesh_area_vector (mesh, t).z * mean_depth (mesh, t, pools[i].brim);
}

GPtrArray *
kerf_basins_find (const KerfMesh *cavity, double least_depth, double least_volume, const KerfJob *job)
{
  g_autofree Pool *pools = kerf_new (Pool, cavity->n_vertices);
  g_autofree guint32 *numbers = kerf_new (guint32, cavity->n_vertices);
  g_autofree guint32 *basins = kerf_new (guint32, cavity->n_vertices);
  g_autofree guint32 *labels = kerf_new (guint32, cavity->n_triangles);
  Flood flood = {
    .mesh = cavity, .least_depth = least_depth, .job = job, .pools = pools, .numbers = numbers
  };
  guint32 n_basins = 0;

  for (guint32 v = 0; v < cavity->n_vertices; v++)
    pools[v] = (Pool){
      .floor = cavity->vertices[v].z, .brim = INFINITY, .vertex = v, .outfall = KERF_NONE, .holder = KERF_NONE
    };
  qsort (pools, cavity->n_vertices, sizeof (Pool), compare_floors);
  for (guint32 i = 0; i < cavity->n_vertices; i++)
    numbers[pools[i].vertex] = i;
  find_brims (&flood);
  measure_pools (&flood);
  if (kerf_job_is_cancelled (job))
    return kerf_mesh_array_new ();
  for (guint32 i = 0; i < cavity->n_vertices; i++)
    basins[i] = pools[i].outfall == KERF_NONE || pools[i].volume > least_volume ? n_basins++
                                                                                : basins[pools[i].outfall];
  for (guint32 t = 0; t < cavity->n_triangles; t++)
    labels[t] = basins[lowest_pool_of (&flood, t)];
  return kerf_mesh_partition (cavity, labels, n_basins);
}

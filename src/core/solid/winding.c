/* A ray runs from each query's centroid along +X, and counts the triangles that it leaves through, less those
 * that it enters. The centroid counts as moved by (ε, ε², ε³), so the ray meets no edge and starts on no
 * plane. There are far fewer rays than triangles, so the rays get the tree and the triangles pass by it once.
 */
#include "solid/winding-private.h"

#include "base/box-tree.h"
#include "base/compare.h"
#include "base/parallel.h"

typedef struct
{
  const KerfMesh *mesh;
  KerfWindingQuery *queries;
  KerfBoxTree centroids;
} Casting;

/* The side of a plane to which the move takes a point that lies in it. */
static int
break_tie (KerfVec3 normal)
{
  double first = normal.x != 0 ? normal.x : normal.y != 0 ? normal.y : normal.z;

  return KERF_COMPARE (first, 0);
}

static int
find_side (const KerfWindingQuery *query, KerfVec3 normal, KerfVec3 origin)
{
  int side = kerf_exact_side_of_centroid (query->corners, normal, origin);

  return side != 0 ? side : break_tie (normal);
}

static int
count_passage (const KerfWindingQuery *query, const KerfVec3 *corners)
{
  KerfVec3 normal =
      kerf_vec3_cross (kerf_vec3_sub (corners[1], corners[0]), kerf_vec3_sub (corners[2], corners[0]));
  int facing = KERF_COMPARE (normal.x, 0);

  for (int k = 0; k < 3 && facing != 0; k++)
    if (find_side (query,
                   kerf_vec3_cross (kerf_vec3_axis (0), kerf_vec3_sub (corners[(k + 1) % 3], corners[k])),
                   corners[k])
        != facing)
      return 0;
  return facing != 0 && find_side (query, normal, corners[0]) != facing ? facing : 0;
}

static void
cast_range (size_t begin, size_t end, void *data)
{
  Casting *casting = data;
  g_auto (KerfIndices) rays = { 0 };

  for (guint32 t = begin; t < end; t++)
    {
      KerfBox behind = kerf_mesh_triangle_box (casting->mesh, t);
      KerfVec3 corners[3];

      behind.min.x = -INFINITY;
      kerf_box_tree_list (&casting->centroids, behind, &rays);
      for (size_t i = 0; i < rays.count; i++)
        {
          kerf_mesh_get_corners (casting->mesh, t, corners);
          casting->queries[rays.items[i]].winding +=
              count_passage (&casting->queries[rays.items[i]], corners);
        }
    }
}

void
kerf_windings_find (const KerfMesh *mesh, KerfWindingQuery *queries, size_t count, const KerfJob *job)
{
  Casting casting = { .mesh = mesh, .queries = queries };

  for (size_t i = 0; i < count; i++)
    {
      const KerfExactPoint *corners = queries[i].corners;
      KerfVec3 centroid =
          kerf_vec3_scale (kerf_vec3_add (kerf_vec3_add (corners[0].approximation, corners[1].approximation),
                                          corners[2].approximation),
                           1.0 / 3);

      kerf_box_tree_add (&casting.centroids, kerf_box_grow ((KerfBox){ centroid, centroid }, 1), i);
      queries[i].winding = break_tie (queries[i].normal) > 0 ? 0 : -queries[i].jump;
    }
  kerf_box_tree_build (&casting.centroids);
  kerf_parallel_for (mesh->n_triangles, 4096, job, cast_range, &casting);
  kerf_box_tree_clear (&casting.centroids);
}

/* In holes, teeth and threads most of the offset is buried in itself or lies under the part. Those faces add
 * nothing to the shadow, and would cross each other in it millions of times. */
#include "toolpath/shadows-private.h"

#include "query/geometry-private.h"

/* A triangle of the offset, and those of the part that last hid one and were nearest to one. */
typedef struct
{
  const KerfShadowCull *cull;
  const KerfVec3 *corners;
  guint32 occluder, nearest;
  KerfVec3 middle;
} Query;

/* Returns FALSE if the cutter, with its ball anywhere on the triangle, would hit @occluder. The positions
 * where it does make a convex set, so the three corners decide. */
static gboolean
clears (guint32 occluder, void *data)
{
  Query *query = data;
  const KerfMesh *part = query->cull->part;

  for (int i = 0; i < 3; i++)
    {
      KerfVec3 corner = query->corners[i];
      KerfVec3 a = kerf_mesh_corner (part, occluder, 0), b = kerf_mesh_corner (part, occluder, 1),
               c = kerf_mesh_corner (part, occluder, 2);

      /* What is wholly above the ball meets the shank, at any height alike. */
      if (corner.z <= MIN (a.z, MIN (b.z, c.z)))
        a.z = b.z = c.z = corner.z;
      if (!(kerf_vec3_distance (corner, kerf_triangle_nearest (a, b, c, corner)) < query->cull->radius))
        return TRUE;
    }
  query->occluder = occluder;
  return FALSE;
}

static gboolean
is_distant (guint32 triangle, void *data)
{
  const Query *query = data;
  KerfVec3 nearest = kerf_mesh_triangle_nearest (query->cull->part, triangle, query->middle);

  return kerf_vec3_distance (nearest, query->middle) >= query->cull->radius;
}

/* Tries what hid the last triangle, then what is straight above, then what is nearest. */
static gboolean
is_exposed (Query *query)
{
  const KerfOrientedTree *tree = query->cull->tree;
  const KerfVec3 *corners = query->corners;
  KerfVec3 middle = kerf_points_mean (corners, 3);
  KerfVec3 shank[] = { middle, kerf_vec3 (middle.x, middle.y, query->cull->part->box.max.z) };

  query->middle = middle;
  if (!clears (query->occluder, query)
      || (middle.z < shank[1].z && !kerf_oriented_tree_query (tree, shank, 2, 0, NULL, clears, query)))
    return FALSE;
  /* From an exposed face thousands of slivers may be about equally near, and none of them near enough. */
  if (kerf_oriented_tree_query (tree, &middle, 1, query->cull->radius, NULL, is_distant, query))
    return TRUE;
  query->nearest = kerf_oriented_tree_nearest (tree, middle, query->nearest).triangle;
  return clears (query->nearest, query);
}

void
kerf_shadows_cull (const KerfVec3 *corners, size_t n_triangles, guint8 *keeps, const void *data)
{
  const KerfShadowCull *cull = data;
  Query query = { .cull = cull, .corners = corners };

  for (size_t t = 0; t < n_triangles; t++, query.corners += 3)
    {
      KerfVec3 area = kerf_triangle_area_vector (query.corners[0], query.corners[1], query.corners[2]);

      keeps[t] = area.z > cull->least_slope * kerf_vec3_length (area) && is_exposed (&query);
    }
}

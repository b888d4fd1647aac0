/* In holes, teeth and threads most of the offset is buried in itself or lies under the part. Those faces add
 * nothing to the shadow, and would cross each other in it millions of times. */
#include "toolpath/cull-private.h"

#include "query/geometry-private.h"

/* A triangle of the offset, and those of the part that last hid one and were nearest to one. */
typedef struct
{
  const KerfShadowSieve *sieve;
  const KerfMesh *part;
  const KerfVec3 *corners;
  guint32 cover, nearest;
  KerfVec3 middle;
} Trial;

/* Returns FALSE if the cutter, with its ball anywhere on the triangle, would hit @cover. The places where it
 * does make a convex set, so the three corners settle it. */
static gboolean
escapes (guint32 cover, void *data)
{
  Trial *trial = data;
  const KerfMesh *part = trial->part;

  for (int i = 0; i < 3; i++)
    {
      KerfVec3 corner = trial->corners[i];
      KerfVec3 a = kerf_mesh_corner (part, cover, 0), b = kerf_mesh_corner (part, cover, 1),
               c = kerf_mesh_corner (part, cover, 2);

      /* What is wholly above the ball meets the shank, at any height alike. */
      if (corner.z <= MIN (a.z, MIN (b.z, c.z)))
        a.z = b.z = c.z = corner.z;
      if (!(kerf_vec3_distance (corner, kerf_triangle_nearest (a, b, c, corner)) < trial->sieve->radius))
        return TRUE;
    }
  trial->cover = cover;
  return FALSE;
}

static gboolean
is_out_of_reach (guint32 triangle, void *data)
{
  const Trial *trial = data;
  KerfVec3 nearest = kerf_mesh_triangle_nearest (trial->part, triangle, trial->middle);

  return kerf_vec3_distance (nearest, trial->middle) >= trial->sieve->radius;
}

/* Tries what hid the last triangle, then what is straight above, then what is nearest. */
static gboolean
is_exposed (Trial *trial)
{
  const KerfOrientedTree *tree = trial->sieve->part;
  const KerfVec3 *corners = trial->corners;
  KerfVec3 middle = kerf_points_mean (corners, 3);
  KerfVec3 shank[] = { middle, kerf_vec3 (middle.x, middle.y, trial->part->box.max.z) };

  trial->middle = middle;
  if (!escapes (trial->cover, trial)
      || (middle.z < shank[1].z && !kerf_oriented_tree_query (tree, shank, 2, 0, NULL, escapes, trial)))
    return FALSE;
  /* From an exposed face thousands of slivers may be about equally near, and none of them near enough. */
  if (kerf_oriented_tree_query (tree, &middle, 1, trial->sieve->radius, NULL, is_out_of_reach, trial))
    return TRUE;
  trial->nearest = kerf_oriented_tree_nearest (tree, middle, trial->nearest).triangle;
  return escapes (trial->nearest, trial);
}

void
kerf_sift_shadow_casters (const KerfVec3 *corners, size_t n_triangles, guint8 *keeps, const void *data)
{
  const KerfShadowSieve *sieve = data;
  Trial trial = { sieve, kerf_bvh_get_mesh (kerf_oriented_tree_get_bvh (sieve->part)), corners };

  for (size_t t = 0; t < n_triangles; t++, trial.corners += 3)
    {
      KerfVec3 area = kerf_triangle_area_vector (trial.corners[0], trial.corners[1], trial.corners[2]);

      keeps[t] = area.z > sieve->least_slope * kerf_vec3_length (area) && is_exposed (&trial);
    }
}

/* In holes, teeth and threads most of the offset is buried in itself or lies under the part. Those faces add
 * nothing to the shadow, and would cross each other in it millions of times. */
#include "offset/toolpath-sift.h"

#include "base/parallel.h"

typedef struct
{
  const KerfMesh *offset, *part;
  const KerfOrientedTree *tree;
  double radius, least_slope;
  guint8 *casts_shadow;
} Sifting;

/* A triangle of the offset, and those of the part that last hid one and were nearest to one. */
typedef struct
{
  const Sifting *sifting;
  guint32 triangle, cover, nearest;
  KerfVec3 middle;
} Trial;

/* Returns FALSE if the cutter, with its ball anywhere on the triangle, would hit @cover. The places where it
 * does make a convex set, so the three corners settle it. */
static gboolean
escapes (guint32 cover, void *data)
{
  Trial *trial = data;
  const KerfMesh *part = trial->sifting->part;

  for (int i = 0; i < 3; i++)
    {
      KerfVec3 corner = kerf_mesh_corner (trial->sifting->offset, trial->triangle, i);
      KerfVec3 a = kerf_mesh_corner (part, cover, 0), b = kerf_mesh_corner (part, cover, 1),
               c = kerf_mesh_corner (part, cover, 2);

      /* What is wholly above the ball meets the shank, at any height alike. */
      if (corner.z <= MIN (a.z, MIN (b.z, c.z)))
        a.z = b.z = c.z = corner.z;
      if (!(kerf_vec3_distance (corner, kerf_triangle_nearest (a, b, c, corner)) < trial->sifting->radius))
        return TRUE;
    }
  trial->cover = cover;
  return FALSE;
}

static gboolean
is_out_of_reach (guint32 triangle, void *data)
{
  const Trial *trial = data;
  const KerfMesh *part = trial->sifting->part;
  KerfVec3 nearest =
      kerf_triangle_nearest (kerf_mesh_corner (part, triangle, 0), kerf_mesh_corner (part, triangle, 1),
                             kerf_mesh_corner (part, triangle, 2), trial->middle);

  return kerf_vec3_distance (nearest, trial->middle) >= trial->sifting->radius;
}

/* Tries what hid the last triangle, then what is straight above, then what is nearest. */
static gboolean
is_exposed (Trial *trial)
{
  const Sifting *sifting = trial->sifting;
  KerfVec3 side = kerf_vec3_lerp (kerf_mesh_corner (sifting->offset, trial->triangle, 0),
                                  kerf_mesh_corner (sifting->offset, trial->triangle, 1), 0.5);

  trial->middle = kerf_vec3_lerp (side, kerf_mesh_corner (sifting->offset, trial->triangle, 2), 1.0 / 3);

  KerfVec3 shank[] = { trial->middle,
                       kerf_vec3 (trial->middle.x, trial->middle.y, sifting->offset->box.max.z) };

  if (!escapes (trial->cover, trial)
      || !kerf_oriented_tree_query (sifting->tree, shank, 2, 0, NULL, escapes, trial))
    return FALSE;
  /* From an exposed face thousands of slivers may be about equally near, and none of them near enough. */
  if (kerf_oriented_tree_query (sifting->tree, &trial->middle, 1, sifting->radius, NULL, is_out_of_reach,
                                trial))
    return TRUE;
  trial->nearest = kerf_oriented_tree_nearest (sifting->tree, trial->middle, trial->nearest).triangle;
  return escapes (trial->nearest, trial);
}

static void
sift_range (size_t begin, size_t end, void *data)
{
  const Sifting *sifting = data;

  for (Trial trial = { sifting, begin }; trial.triangle < end; trial.triangle++)
    sifting->casts_shadow[trial.triangle] =
        kerf_mesh_normal (sifting->offset, trial.triangle).z > sifting->least_slope && is_exposed (&trial);
}

guint8 *
kerf_sift_faces (const KerfMesh *offset, const KerfOrientedTree *part, double radius, double least_slope,
                 const KerfJob *job)
{
  Sifting sifting = { offset,      kerf_bvh_get_mesh (kerf_oriented_tree_get_bvh (part)),
                      part,        radius,
                      least_slope, kerf_new (guint8, offset->n_triangles) };

  kerf_parallel_for (offset->n_triangles, 512, job, sift_range, &sifting);
  return sifting.casts_shadow;
}

/* Finds the triangles of a mesh that meet where a clean surface's do not, as float32 stores them. */
#pragma once

#include "base/job.h"
#include "mesh/builder.h"
#include "solid/intersect-private.h"

/* For loops over a KERF_ARRAY. Its items may be NULL, to which C allows not even zero to be added. */
#define kerf_array_end(array) ((array)->count > 0 ? (array)->items + (array)->count : (array)->items)

/* The last search found the triangle in no pair, and it has not changed since. */
#define KERF_TAG_SETTLED KERF_TAG_SCRATCH

static inline gboolean
kerf_mesh_is_settled (const KerfMesh *mesh, guint32 triangle)
{
  return (kerf_mesh_get_tag (mesh, triangle) & KERF_TAG_SETTLED) != 0;
}

/* A triangle with no area is paired with itself alone, as a touch. */
typedef struct
{
  guint32 first, second; /* in rising order */
  KerfIntersection intersection;
  gboolean is_flush; /* such a pair is listed even if it does not intersect */
} KerfPair;

typedef KERF_ARRAY (KerfPair) KerfPairs;

static inline void
kerf_pairs_clear (KerfPairs *pairs)
{
  g_free (pairs->items);
  *pairs = (KerfPairs){ 0 };
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (KerfPairs, kerf_pairs_clear)

/* Replaces @pairs, in rising order. Twins that meet only in their edge are left out, and so are pairs of
 * settled triangles. @gap is that of kerf_triangles_are_flush(). Fails past KERF_MAX_CROSSINGS. */
gboolean kerf_pairs_find (const KerfMesh *mesh, double gap, KerfPairs *pairs, const KerfJob *job,
                          GError **error);

/* The same, but it may stop at any time after finding a crossing. */
gboolean kerf_pairs_find_until_crossing (const KerfMesh *mesh, double gap, KerfPairs *pairs,
                                         const KerfJob *job, GError **error);

/* The vertex of corner @k, from 0 to 5. */
static inline guint32
kerf_pair_get_corner (const KerfPair *pair, const KerfMesh *mesh, guint32 k)
{
  return mesh->corners[3 * (k < 3 ? pair->first : pair->second) + k % 3];
}

/* Where the triangles of @pair, which are not coplanar, begin and end to meet; in plain doubles. */
void kerf_pair_estimate_ends (const KerfPair *pair, const KerfMesh *mesh, KerfVec3 ends[2]);

/* Sets the error for more than KERF_MAX_CROSSINGS, and returns FALSE. */
gboolean kerf_fail_for_crossings (GError **error);

static inline void
kerf_mesh_get_float_corners (const KerfMesh *mesh, guint32 triangle, KerfVec3 corners[3])
{
  for (guint32 k = 0; k < 3; k++)
    {
      KerfVec3 corner = kerf_mesh_corner (mesh, triangle, k);

      corners[k] = kerf_vec3 ((float) corner.x, (float) corner.y, (float) corner.z);
    }
}

/* Adds a triangle in place of triangle @source of @mesh, whose vertices @builder starts with. It keeps the
 * tag, but stays settled only if it has the same vertices. */
static inline void
kerf_builder_add_from (KerfBuilder *builder, const KerfMesh *mesh, guint32 source, guint32 a, guint32 b,
                       guint32 c)
{
  const guint32 *before = &mesh->corners[3 * source];
  guint32 changed = a == before[0] && b == before[1] && c == before[2] ? 0 : KERF_TAG_SETTLED;

  kerf_builder_add_triangle (builder, a, b, c);
  if (builder->tags.count < builder->corners.count / 3)
    kerf_array_push (&builder->tags, kerf_mesh_get_tag (mesh, source) & ~changed);
}

/* The distance from a part, and proofs about it over whole convex pieces of space.
 *
 * The field is positive on the side that the offset moves to. Space is "free" where the field exceeds the
 * radius and "blocked" elsewhere; the offset is the border between the two. */
#pragma once

#include "query/geometry-private.h"
#include "query/oriented-tree-private.h"

/* Slopes that meet at more than 25° make a crease, which must not be bevelled. */
#define KERF_CREASE_COSINE 0.9

typedef struct
{
  const KerfMesh *mesh;
  const KerfOrientedTree *tree;
  gboolean inward;
  double radius;    /* the size of the offset; positive */
  double tolerance; /* what the construction may use, after an allowance for float32 */
  double rounding;  /* lengths below this are noise in the part's coordinates */
} KerfField;

/* The error bounds assume a tolerance that is small beside the radius. */
static inline double
kerf_field_usable_tolerance (double distance, double tolerance)
{
  return MIN (tolerance, fabs (distance) / 4);
}

/* The field of closed @mesh, which it borrows. Once @job is cancelled it may have no tree. */
KerfField kerf_field_make (const KerfMesh *mesh, double distance, double tolerance, const KerfJob *job);

/* The radius of the largest ball found inside closed @mesh. Such a ball surely fits; one that is more than a
 * few thousandths larger hardly ever does. The search ends early once the radius exceeds @enough. */
double kerf_inscribed_radius (const KerfMesh *mesh, double enough, const KerfJob *job);

/* A point of the part that is near @point, and the nearest one if it is farther than @enough. It is found by
 * walking over the surface from the triangle @hint where that is short, which is much quicker than a search.
 */
KerfHit kerf_field_near (const KerfField *field, KerfVec3 point, double enough, guint32 hint);

/* Whether @point is on the side that the offset moves to. */
gboolean kerf_field_is_positive (const KerfField *field, KerfVec3 point);

/* Whether the convex hull of @points is at least @distance from the part. @away is a unit vector that points
 * roughly away from the part there; a poor one only costs time. In doubt the answer is FALSE. */
gboolean kerf_field_is_clear (const KerfField *field, const KerfVec3 *points, guint n_points, KerfVec3 away,
                              double distance);

/* Whether all of the part within @distance of the hull of @points lies in @plane, whose normal points to the
 * positive side. */
gboolean kerf_field_is_flat (const KerfField *field, const KerfVec3 *points, guint n_points, KerfPlane plane,
                             double distance);

/* Whether the hull of @points is within @distance of one triangle of the part. */
gboolean kerf_field_triangle_covers (const KerfField *field, guint32 triangle, const KerfVec3 *points,
                                     guint n_points, double distance);

/* Whether every point of a triangle is within @distance of the part. It updates @hint. In doubt the answer is
 * FALSE. */
gboolean kerf_field_covers_triangle (const KerfField *field, const KerfVec3 *corners, double distance,
                                     guint32 *hint);

/* The normal of one of the part's triangles, on its positive side. */
static inline KerfVec3
kerf_field_normal (const KerfField *field, guint32 triangle)
{
  return kerf_vec3_scale (kerf_mesh_normal (field->mesh, triangle), field->inward ? -1 : 1);
}

/* Whether triangles meet. A triangle is three corners; a segment may stand in for one by repeating its end.
 */
#pragma once

#include "base/vec.h"

/* Triangles that share an edge, and whose normals have a lower cosine, are folded flat onto each other. */
#define KERF_FOLD_COSINE (-0.99999)

typedef enum
{
  KERF_INTERSECTION_NONE,    /* or only in a vertex that they share */
  KERF_INTERSECTION_EDGE,    /* only in an edge that they share */
  KERF_INTERSECTION_TOUCH,   /* in more, but not inside both */
  KERF_INTERSECTION_CROSS,   /* in a segment inside both */
  KERF_INTERSECTION_OVERLAP, /* in an area */
} KerfIntersectionKind;

/* Where the edge from @corner to the next one of triangle 0 or 1 meets the plane of the other triangle. */
typedef struct
{
  guint8 triangle, corner;
} KerfPiercing;

typedef struct
{
  KerfIntersectionKind kind;
  gboolean is_coplanar;
  KerfPiercing ends[2]; /* of a touch or a crossing that is not coplanar; they may be one point */
} KerfIntersection;

/* Exact. Both triangles must have an area. Corners are shared where @a_vertices and @b_vertices name the same
 * vertex. */
KerfIntersection kerf_triangles_intersect (const KerfVec3 *a, const KerfVec3 *b, const guint32 *a_vertices,
                                           const guint32 *b_vertices);

/* Exact: whether the corners lie on one line. */
gboolean kerf_triangle_is_degenerate (const KerfVec3 *triangle);

/* Whether the triangles lie within @gap of each other throughout an overlap that is wider than @gap. */
gboolean kerf_triangles_are_flush (const KerfVec3 *a, const KerfVec3 *b, double gap);

/* Whether the triangles cross, as kerf_triangles_intersect() has it. Equal corners count as shared. */
gboolean kerf_triangles_cross (const KerfVec3 *a, const KerfVec3 *b);

/* Whether a slab more than @gap wide separates @other from @triangle, which has @normal of any length. Only
 * the usual separating axes are tried, so in doubt the answer is FALSE. */
gboolean kerf_triangles_are_apart (const KerfVec3 *other, const KerfVec3 *triangle, KerfVec3 normal,
                                   double gap);

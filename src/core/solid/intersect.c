#include "solid/intersect-private.h"

#include "planar/predicates-private.h"

#include <string.h>

static inline gboolean
separates (KerfVec3 axis, const KerfVec3 *a, const KerfVec3 *b, double gap)
{
  double first[3], second[3];

  for (int k = 0; k < 3; k++)
    {
      first[k] = kerf_vec3_dot (axis, a[k]);
      second[k] = kerf_vec3_dot (axis, b[k]);
    }

  double below = MIN (second[0], MIN (second[1], second[2])) - MAX (first[0], MAX (first[1], first[2]));
  double above = MIN (first[0], MIN (first[1], first[2])) - MAX (second[0], MAX (second[1], second[2]));
  double width = MAX (below, above);

  return width > 0 && width * width > gap * gap * kerf_vec3_dot (axis, axis);
}

/* The axes that part neighbours on a smooth surface come first. */
gboolean
kerf_triangles_are_apart (const KerfVec3 *other, const KerfVec3 *triangle, KerfVec3 normal, double gap)
{
  KerfVec3 sides[3], other_sides[3];

  for (int k = 0; k < 3; k++)
    {
      sides[k] = kerf_vec3_sub (triangle[(k + 1) % 3], triangle[k]);
      if (separates (kerf_vec3_cross (normal, sides[k]), other, triangle, gap))
        return TRUE;
    }
  if (separates (normal, other, triangle, gap))
    return TRUE;
  for (int k = 0; k < 3; k++)
    {
      other_sides[k] = kerf_vec3_sub (other[(k + 1) % 3], other[k]);
      if (separates (kerf_vec3_cross (normal, other_sides[k]), other, triangle, gap))
        return TRUE;
      for (int i = 0; i < 3; i++)
        if (separates (kerf_vec3_cross (other_sides[k], sides[i]), other, triangle, gap))
          return TRUE;
    }
  return separates (kerf_vec3_cross (other_sides[0], other_sides[1]), other, triangle, gap);
}

static int
turn (KerfVec3 a, KerfVec3 b, KerfVec3 c, int axis)
{
  double area = kerf_orient2d (kerf_vec3_drop_axis (a, axis), kerf_vec3_drop_axis (b, axis),
                               kerf_vec3_drop_axis (c, axis));

  return KERF_COMPARE (area, 0);
}

gboolean
kerf_triangle_is_degenerate (const KerfVec3 *triangle)
{
  for (int axis = 0; axis < 3; axis++)
    if (turn (triangle[0], triangle[1], triangle[2], axis) != 0)
      return FALSE;
  return TRUE;
}

/* A bit for each of @vertices that is among @others. */
static inline guint
find_shared (const guint32 *vertices, const guint32 *others)
{
  guint bits = 0;

  for (int k = 0; k < 3; k++)
    bits |= (vertices[k] == others[0] || vertices[k] == others[1] || vertices[k] == others[2]) << k;
  return bits;
}

static inline int
count_bits (guint bits)
{
  return (bits & 1) + (bits >> 1 & 1) + (bits >> 2);
}

/* For each edge of @triangle and corner of @other: 1 inside the edge, 0 on its line and -1 outside. */
static void
compare_with_edges (const KerfVec3 *triangle, const KerfVec3 *other, int axis, int sides[3][3])
{
  int facing = turn (triangle[0], triangle[1], triangle[2], axis);

  for (int edge = 0; edge < 3; edge++)
    for (int k = 0; k < 3; k++)
      sides[edge][k] = facing * turn (triangle[edge], triangle[(edge + 1) % 3], other[k], axis);
}

/* The insides are apart exactly when the line of some edge separates them. The triangles then touch only if
 * one holds a corner of the other. */
static KerfIntersectionKind
intersect_coplanar (const KerfVec3 *const triangles[2], const guint shared[2])
{
  const KerfVec3 *a = triangles[0];
  int axis = kerf_vec3_longest_axis (kerf_triangle_area_vector (a[0], a[1], a[2]));
  gboolean separated = FALSE, holds_corner = FALSE;

  while (turn (a[0], a[1], a[2], axis) == 0)
    axis = (axis + 1) % 3;
  for (int t = 0; t < 2; t++)
    {
      int sides[3][3];

      compare_with_edges (triangles[t], triangles[!t], axis, sides);
      for (int k = 0; k < 3; k++)
        {
          separated |= sides[k][0] <= 0 && sides[k][1] <= 0 && sides[k][2] <= 0;
          holds_corner |= !(shared[!t] >> k & 1) && sides[0][k] >= 0 && sides[1][k] >= 0 && sides[2][k] >= 0;
        }
    }
  return !separated                    ? KERF_INTERSECTION_OVERLAP
         : holds_corner                ? KERF_INTERSECTION_TOUCH
         : count_bits (shared[0]) == 2 ? KERF_INTERSECTION_EDGE
                                       : KERF_INTERSECTION_NONE;
}

/* The edge that passes through the other plane, or reaches it, from side @from. */
static guint8
find_passing_edge (const int sides[3], int from)
{
  guint8 k = 0;

  while (!(from * sides[k] >= 0 && from * sides[(k + 1) % 3] <= 0 && sides[k] != sides[(k + 1) % 3]))
    k++;
  return k;
}

static int
compare_edges (const KerfVec3 *a, int i, const KerfVec3 *b, int k)
{
  return kerf_orient3d (a[i], a[(i + 1) % 3], b[k], b[(k + 1) % 3]);
}

/* After Guigue and Devillers, "Fast and Robust Triangle-Triangle Overlap Test Using Orientation Predicates".
 * Each triangle meets the planes' common line in an interval: a from its falling edge to its rising one, and
 * b the other way round. One orientation of two edges orders their points on that line. Of coplanar triangles
 * it tells only that they are. */
static KerfIntersection
intersect_across (const KerfVec3 *a, const KerfVec3 *b, const guint32 *a_vertices, const guint32 *b_vertices)
{
  const KerfVec3 *const triangles[2] = { a, b };
  const guint shared[2] = { find_shared (a_vertices, b_vertices), find_shared (b_vertices, a_vertices) };
  int sides[2][3], n_shared = count_bits (shared[0]), above[2] = { 0 }, below[2] = { 0 };

  for (int t = 0; t < 2; t++)
    {
      const KerfVec3 *other = triangles[!t];

      for (int k = 0; k < 3; k++)
        {
          sides[t][k] =
              shared[t] >> k & 1 ? 0 : kerf_orient3d (other[0], other[1], other[2], triangles[t][k]);
          above[t] += sides[t][k] > 0;
          below[t] += sides[t][k] < 0;
        }
      if (above[t] + below[t] == 0)
        return (KerfIntersection){ .is_coplanar = TRUE };
      if (MAX (above[t], below[t]) == 3 - n_shared)
        return (KerfIntersection){ .kind = n_shared == 2 ? KERF_INTERSECTION_EDGE : KERF_INTERSECTION_NONE };
    }

  guint8 a_falls = find_passing_edge (sides[0], 1), a_rises = find_passing_edge (sides[0], -1);
  guint8 b_falls = find_passing_edge (sides[1], 1), b_rises = find_passing_edge (sides[1], -1);
  int a_ends_later = compare_edges (a, a_rises, b, b_rises),
      b_ends_later = -compare_edges (a, a_falls, b, b_falls);
  gboolean is_point = a_ends_later == 0 || b_ends_later == 0;

  if (a_ends_later < 0 || b_ends_later < 0 || (is_point && n_shared > 0))
    return (KerfIntersection){ .kind = KERF_INTERSECTION_NONE };
  return (KerfIntersection){
    .kind = !is_point && above[0] && below[0] && above[1] && below[1] ? KERF_INTERSECTION_CROSS
                                                                      : KERF_INTERSECTION_TOUCH,
    .ends = { compare_edges (a, a_falls, b, b_rises) > 0 ? (KerfPiercing){ 1, b_rises }
                                                         : (KerfPiercing){ 0, a_falls },
              compare_edges (a, a_rises, b, b_falls) > 0 ? (KerfPiercing){ 0, a_rises }
                                                         : (KerfPiercing){ 1, b_falls } },
  };
}

KerfIntersection
kerf_triangles_intersect (const KerfVec3 *a, const KerfVec3 *b, const guint32 *a_vertices,
                          const guint32 *b_vertices)
{
  KerfIntersection intersection = intersect_across (a, b, a_vertices, b_vertices);

  if (intersection.is_coplanar)
    intersection.kind =
        intersect_coplanar ((const KerfVec3 *[]){ a, b }, (guint[]){ find_shared (a_vertices, b_vertices),
                                                                     find_shared (b_vertices, a_vertices) });
  return intersection;
}

gboolean
kerf_triangles_cross (const KerfVec3 *a, const KerfVec3 *b)
{
  guint32 b_vertices[3] = { 3, 4, 5 };

  for (guint32 i = 0; i < 3; i++)
    for (int k = 0; k < 3; k++)
      if (kerf_vec3_equal (a[i], b[k]))
        b_vertices[k] = i;
  return intersect_across (a, b, (guint32[]){ 0, 1, 2 }, b_vertices).kind == KERF_INTERSECTION_CROSS;
}

/* What is left of a convex polygon in front of @plane. A triangle cut three times has at most six corners. */
static int
clip (KerfVec3 polygon[8], int count, KerfPlane plane)
{
  KerfVec3 kept[8];
  int n_kept = 0;

  for (int i = 0; i < count && n_kept < 7; i++)
    {
      KerfVec3 from = polygon[i], to = polygon[(i + 1) % count];
      double start = kerf_plane_distance (plane, from), end = kerf_plane_distance (plane, to);

      if (start > 0)
        kept[n_kept++] = from;
      if ((start > 0) != (end > 0))
        kept[n_kept++] = kerf_vec3_lerp (from, to, start / (start - end));
    }
  memcpy (polygon, kept, n_kept * sizeof *kept);
  return n_kept;
}

/* Whether @other has no more than @gap on the inner side of some edge of @triangle, which runs about @normal.
 */
static gboolean
lies_beside (const KerfVec3 *other, const KerfVec3 *triangle, KerfVec3 normal, double gap)
{
  for (int k = 0; k < 3; k++)
    {
      KerfPlane wall = { triangle[k], kerf_vec3_cross (normal, kerf_vec3_sub (triangle[k == 2 ? 0 : k + 1],
                                                                              triangle[k])) };
      double a = kerf_plane_distance (wall, other[0]), b = kerf_plane_distance (wall, other[1]),
             c = kerf_plane_distance (wall, other[2]);
      double depth = MAX (a, MAX (b, c));

      if (depth <= 0 || depth * depth <= gap * gap * kerf_vec3_dot (wall.normal, wall.normal))
        return TRUE;
    }
  return FALSE;
}

gboolean
kerf_triangles_are_flush (const KerfVec3 *a, const KerfVec3 *b, double gap)
{
  KerfVec3 a_area = kerf_triangle_area_vector (a[0], a[1], a[2]),
           b_area = kerf_triangle_area_vector (b[0], b[1], b[2]);
  gboolean a_is_larger = kerf_vec3_dot (a_area, a_area) >= kerf_vec3_dot (b_area, b_area);
  const KerfVec3 *large = a_is_larger ? a : b, *small = a_is_larger ? b : a;
  KerfPlane plane = { .point = large[0], .normal = kerf_vec3_normalize (a_is_larger ? a_area : b_area) };
  KerfVec3 overlap[8] = { small[0], small[1], small[2] };
  double area = 0, perimeter = 0;
  int count = 3;

  if (lies_beside (small, large, plane.normal, gap)
      || lies_beside (large, small,
                      kerf_vec3_scale (plane.normal, kerf_vec3_dot (a_area, b_area) > 0 ? 1 : -1), gap))
    return FALSE;
  for (int k = 0; k < 3; k++)
    count = clip (overlap, count,
                  (KerfPlane){ large[k], kerf_vec3_cross (plane.normal,
                                                          kerf_vec3_sub (large[(k + 1) % 3], large[k])) });
  for (int i = 0; i < count; i++)
    {
      if (fabs (kerf_plane_distance (plane, overlap[i])) > gap)
        return FALSE;
      area += kerf_vec3_dot (kerf_triangle_area_vector (overlap[0], overlap[i], overlap[(i + 1) % count]),
                             plane.normal);
      perimeter += kerf_vec3_distance (overlap[i], overlap[(i + 1) % count]);
    }
  return 2 * fabs (area) > gap * perimeter;
}

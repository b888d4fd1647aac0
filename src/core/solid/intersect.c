#include "solid/intersect-private.h"

static inline double
volume_of (KerfVec3 a, KerfVec3 b, KerfVec3 c, KerfVec3 d)
{
  return kerf_vec3_dot (kerf_vec3_cross (kerf_vec3_sub (b, a), kerf_vec3_sub (c, a)), kerf_vec3_sub (d, a));
}

/* The heights of the corners of @edges over @face. Returns whether they lie on both sides of it. */
static inline gboolean
straddles (const KerfVec3 *edges, const KerfVec3 *face, double *heights)
{
  KerfVec3 normal = kerf_triangle_area_vector (face[0], face[1], face[2]);

  for (int i = 0; i < 3; i++)
    {
      gboolean is_shared = kerf_vec3_equal (edges[i], face[1]) || kerf_vec3_equal (edges[i], face[2]);

      heights[i] = is_shared ? 0 : kerf_vec3_dot (normal, kerf_vec3_sub (edges[i], face[0]));
    }
  return MIN (heights[0], MIN (heights[1], heights[2])) < 0
         && MAX (heights[0], MAX (heights[1], heights[2])) > 0;
}

/* @from and @to have these heights over @triangle. Testing the point where the segment meets the plane, and
 * not the signs of volumes around the segment, stays right when the segment lies almost in that plane. */
static inline gboolean
crosses (KerfVec3 from, KerfVec3 to, double from_height, double to_height, const KerfVec3 *triangle)
{
  if (from_height * to_height >= 0)
    return FALSE;

  KerfVec3 a = triangle[0], b = triangle[1], c = triangle[2];
  KerfVec3 point = kerf_vec3_lerp (from, to, from_height / (from_height - to_height));
  KerfVec3 above = kerf_vec3_add (point, kerf_vec3_normalize (kerf_triangle_area_vector (a, b, c)));

  return volume_of (point, a, b, above) >= 0 && volume_of (point, b, c, above) >= 0
         && volume_of (point, c, a, above) >= 0;
}

gboolean
kerf_segment_crosses_triangle (KerfVec3 from, KerfVec3 to, const KerfVec3 *triangle)
{
  KerfPlane plane = { triangle[0], kerf_triangle_area_vector (triangle[0], triangle[1], triangle[2]) };

  return crosses (from, to, kerf_plane_distance (plane, from), kerf_plane_distance (plane, to), triangle);
}

gboolean
kerf_triangles_cross (const KerfVec3 *a, const KerfVec3 *b)
{
  double heights_a[3], heights_b[3];

  if (!straddles (a, b, heights_a) || !straddles (b, a, heights_b))
    return FALSE;
  for (int i = 0, next = 1; i < 3; i++, next = (i + 1) % 3)
    if (crosses (a[i], a[next], heights_a[i], heights_a[next], b)
        || crosses (b[i], b[next], heights_b[i], heights_b[next], a))
      return TRUE;
  return FALSE;
}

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

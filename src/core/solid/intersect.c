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

static gboolean
pierces (const KerfVec3 *edges, const double *heights, const KerfVec3 *face)
{
  for (int i = 0; i < 3; i++)
    {
      int next = (i + 1) % 3;

      if (heights[i] * heights[next] >= 0)
        continue;

      KerfVec3 point = kerf_vec3_lerp (edges[i], edges[next], heights[i] / (heights[i] - heights[next]));
      KerfVec3 above =
          kerf_vec3_add (point, kerf_vec3_normalize (kerf_triangle_area_vector (face[0], face[1], face[2])));

      if (volume_of (point, face[0], face[1], above) >= 0 && volume_of (point, face[1], face[2], above) >= 0
          && volume_of (point, face[2], face[0], above) >= 0)
        return TRUE;
    }
  return FALSE;
}

gboolean
kerf_triangles_cross (const KerfVec3 *a, const KerfVec3 *b)
{
  double heights_a[3], heights_b[3];

  return straddles (a, b, heights_a) && straddles (b, a, heights_b)
         && (pierces (a, heights_a, b) || pierces (b, heights_b, a));
}

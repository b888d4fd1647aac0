#include "planar/convex-private.h"

#include "base/memory.h"
#include "planar/predicates-private.h"

#include <stdlib.h>
#include <string.h>

/* Akl and Toussaint: what lies inside the farthest points in eight directions need not be sorted. */
static size_t
drop_inner_points (KerfVec2 *points, size_t n_points)
{
  static const KerfVec2 directions[8] = { { 1, 0 },  { 1, 1 },   { 0, 1 },  { -1, 1 },
                                          { -1, 0 }, { -1, -1 }, { 0, -1 }, { 1, -1 } };
  KerfVec2 farthest[8];
  size_t n_kept = 0;

  for (int k = 0; k < 8; k++)
    {
      farthest[k] = points[0];
      for (size_t i = 1; i < n_points; i++)
        if (kerf_vec2_dot (points[i], directions[k]) > kerf_vec2_dot (farthest[k], directions[k]))
          farthest[k] = points[i];
    }
  for (size_t i = 0; i < n_points; i++)
    {
      int n_sides = 0, n_passed = 0;

      for (int k = 0; k < 8; k++)
        {
          n_sides += !kerf_vec2_equal (farthest[k], farthest[(k + 1) % 8]);
          n_passed += kerf_orient2d_fast (farthest[k], farthest[(k + 1) % 8], points[i]) > 0;
        }
      if (n_sides == 0 || n_passed < n_sides)
        points[n_kept++] = points[i];
    }
  return n_kept;
}

/* Andrew's monotone chain: the lower half from left to right, then the upper half back. */
size_t
kerf_convex_wrap (KerfVec2 *points, size_t n_points)
{
  if (n_points < 2)
    return n_points;
  n_points = drop_inner_points (points, n_points);

  g_autofree KerfVec2 *chain = kerf_new (KerfVec2, 2 * n_points);
  size_t length = 0;

  qsort (points, n_points, sizeof *points, kerf_compare_points);
  for (int half = 0; half < 2; half++)
    {
      size_t start = length;

      for (size_t i = 0; i < n_points; i++)
        {
          KerfVec2 point = points[half ? n_points - 1 - i : i];

          while (length >= start + 2 && kerf_orient2d_fast (chain[length - 2], chain[length - 1], point) <= 0)
            length--;
          chain[length++] = point;
        }
      length--;
    }

  /* Rounding can put a point of a straight row into both halves. */
  length = MIN (length, n_points);
  memcpy (points, chain, length * sizeof *points);
  return length;
}

static double
distance_to_side (KerfVec2 from, KerfVec2 to, KerfVec2 point)
{
  KerfVec2 side = kerf_vec2_sub (to, from);
  double square = kerf_vec2_dot (side, side);
  double along = square > 0 ? kerf_vec2_dot (kerf_vec2_sub (point, from), side) / square : 0;

  return kerf_vec2_distance (point, kerf_vec2_lerp (from, to, CLAMP (along, 0, 1)));
}

double
kerf_convex_depth (const KerfVec2 *corners, size_t n_corners, KerfVec2 point)
{
  double nearest = INFINITY;
  gboolean inside = n_corners > 2;

  for (size_t to = 0, from = n_corners - 1; to < n_corners; from = to++)
    {
      nearest = fmin (nearest, distance_to_side (corners[from], corners[to], point));
      inside = inside && kerf_orient2d_fast (corners[from], corners[to], point) >= 0;
    }
  return inside ? nearest : -nearest;
}

/* Which side of a line or a circle a point lies on.
 *
 * The rule for ties: where a point must be on one side, it counts as moved by (ε, ε²), a little along +X and
 * far less along +Y (Edelsbrunner and Mücke, "Simulation of Simplicity"). So a point on an edge or a vertex
 * lies in exactly one of the polygons that share it. */
#pragma once

#include "base/compare.h"
#include "base/vec.h"

#include <float.h>

/* Bounds the rounding error of an orientation, relative to the size of its two products (Shewchuk). */
#define KERF_ORIENT_ERROR (2 * DBL_EPSILON)

/* Positive when @a, @b and @c run counter-clockwise, zero when they lie on a line. The sign is exact, short
 * of overflow and underflow; the size is an estimate. */
double kerf_orient2d (KerfVec2 a, KerfVec2 b, KerfVec2 c);

/* Positive when @d lies inside the circle through counter-clockwise @a, @b and @c, zero when on it. Exact. */
double kerf_incircle (KerfVec2 a, KerfVec2 b, KerfVec2 c, KerfVec2 d);

/* The exact sign of (b − a) × (c − a) · (d − a): 1 when @d is in front of counter-clockwise @a, @b and @c. */
int kerf_orient3d (KerfVec3 a, KerfVec3 b, KerfVec3 c, KerfVec3 d);

/* kerf_orient2d() in plain doubles, for when either sign will do within rounding of the line. */
static inline double
kerf_orient2d_fast (KerfVec2 a, KerfVec2 b, KerfVec2 c)
{
  return kerf_vec2_cross (kerf_vec2_sub (b, a), kerf_vec2_sub (c, a));
}

/* The sign of kerf_orient2d(), or 0 when plain doubles cannot be sure of it. */
static inline int
kerf_orient2d_filtered (KerfVec2 a, KerfVec2 b, KerfVec2 c)
{
  double left = (b.x - a.x) * (c.y - a.y), right = (b.y - a.y) * (c.x - a.x);
  double error = KERF_ORIENT_ERROR * (fabs (left) + fabs (right));

  return (left - right > error) - (right - left > error);
}

/* 1 when the origin is left of the line from @a to @b, and -1 when right. Exact, with the rule for ties, so
 * it is 0 only when @a equals @b. */
static inline int
kerf_side_of_origin (KerfVec2 a, KerfVec2 b)
{
  double first = a.x * b.y, second = a.y * b.x;
  double side = first - second;

  if (side == 0)
    side = fma (a.x, b.y, -first) - fma (a.y, b.x, -second);
  if (side == 0)
    side = a.y != b.y ? a.y - b.y : b.x - a.x;
  return KERF_COMPARE (side, 0);
}

/* What the segment from @a to @b adds to the winding number at @point: 1 or -1 when it crosses the ray
 * towards +X. In plain doubles, with the rule for ties. */
static inline int
kerf_segment_winding (KerfVec2 a, KerfVec2 b, KerfVec2 point)
{
  int rise = (b.y > point.y) - (a.y > point.y);

  return rise && rise * kerf_orient2d_fast (a, b, point) > 0 ? rise : 0;
}

/* For qsort(): by X, then by Y. The KerfVec2 may be the first member of a larger struct. */
static inline int
kerf_compare_points (const void *a, const void *b)
{
  const KerfVec2 *p = a, *q = b;

  return p->x != q->x ? KERF_COMPARE (p->x, q->x) : KERF_COMPARE (p->y, q->y);
}

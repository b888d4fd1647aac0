/* Points, directions, boxes and planes in doubles. Lengths are millimetres, angles radians. */
#pragma once

#include "base/tolerance.h"

#include <glib.h>
#include <math.h>

typedef struct
{
  double x, y;
} KerfVec2;

typedef union
{
  struct
  {
    double x, y, z;
  };
  double at[3];
} KerfVec3;

/* Empty when min exceeds max. */
typedef struct
{
  KerfVec3 min, max;
} KerfBox;

/* "Above" is where the unit normal points. */
typedef struct
{
  KerfVec3 point, normal;
} KerfPlane;

static inline double
kerf_radians (double degrees)
{
  return degrees * (G_PI / 180);
}

static inline double
kerf_degrees (double radians)
{
  return radians * (180 / G_PI);
}

static inline KerfVec2
kerf_vec2 (double x, double y)
{
  return (KerfVec2){ x, y };
}

static inline KerfVec2
kerf_vec2_add (KerfVec2 a, KerfVec2 b)
{
  return kerf_vec2 (a.x + b.x, a.y + b.y);
}

static inline KerfVec2
kerf_vec2_sub (KerfVec2 a, KerfVec2 b)
{
  return kerf_vec2 (a.x - b.x, a.y - b.y);
}

static inline KerfVec2
kerf_vec2_scale (KerfVec2 a, double factor)
{
  return kerf_vec2 (a.x * factor, a.y * factor);
}

static inline double
kerf_vec2_dot (KerfVec2 a, KerfVec2 b)
{
  return a.x * b.x + a.y * b.y;
}

static inline double
kerf_vec2_cross (KerfVec2 a, KerfVec2 b)
{
  return a.x * b.y - a.y * b.x;
}

static inline double
kerf_vec2_length (KerfVec2 a)
{
  return sqrt (kerf_vec2_dot (a, a));
}

static inline double
kerf_vec2_distance (KerfVec2 a, KerfVec2 b)
{
  return kerf_vec2_length (kerf_vec2_sub (a, b));
}

static inline KerfVec2
kerf_vec2_lerp (KerfVec2 a, KerfVec2 b, double t)
{
  return kerf_vec2_add (a, kerf_vec2_scale (kerf_vec2_sub (b, a), t));
}

static inline gboolean
kerf_vec2_equal (KerfVec2 a, KerfVec2 b)
{
  return a.x == b.x && a.y == b.y;
}

static inline KerfVec3
kerf_vec3 (double x, double y, double z)
{
  return (KerfVec3){ { x, y, z } };
}

/* The unit vector of X, Y or Z for @axis 0, 1 or 2. */
static inline KerfVec3
kerf_vec3_axis (int axis)
{
  return kerf_vec3 (axis == 0, axis == 1, axis == 2);
}

static inline KerfVec3
kerf_vec3_add (KerfVec3 a, KerfVec3 b)
{
  return kerf_vec3 (a.x + b.x, a.y + b.y, a.z + b.z);
}

static inline KerfVec3
kerf_vec3_sub (KerfVec3 a, KerfVec3 b)
{
  return kerf_vec3 (a.x - b.x, a.y - b.y, a.z - b.z);
}

static inline KerfVec3
kerf_vec3_scale (KerfVec3 a, double factor)
{
  return kerf_vec3 (a.x * factor, a.y * factor, a.z * factor);
}

/* @point moved by @amount times @direction. */
static inline KerfVec3
kerf_vec3_step (KerfVec3 point, KerfVec3 direction, double amount)
{
  return kerf_vec3_add (point, kerf_vec3_scale (direction, amount));
}

static inline KerfVec3
kerf_vec3_lerp (KerfVec3 a, KerfVec3 b, double t)
{
  return kerf_vec3_step (a, kerf_vec3_sub (b, a), t);
}

static inline double
kerf_vec3_dot (KerfVec3 a, KerfVec3 b)
{
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline KerfVec3
kerf_vec3_cross (KerfVec3 a, KerfVec3 b)
{
  return kerf_vec3 (a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}

static inline double
kerf_vec3_length_squared (KerfVec3 a)
{
  return kerf_vec3_dot (a, a);
}

static inline double
kerf_vec3_length (KerfVec3 a)
{
  return sqrt (kerf_vec3_length_squared (a));
}

static inline double
kerf_vec3_distance (KerfVec3 a, KerfVec3 b)
{
  return kerf_vec3_length (kerf_vec3_sub (a, b));
}

/* The zero vector stays zero. */
static inline KerfVec3
kerf_vec3_normalize (KerfVec3 a)
{
  double length = kerf_vec3_length (a);

  return length > 0 ? kerf_vec3 (a.x / length, a.y / length, a.z / length) : a;
}

/* To the nearest integers, with no negative zero. */
static inline KerfVec3
kerf_vec3_round (KerfVec3 a)
{
  return kerf_vec3 (rint (a.x) + 0.0, rint (a.y) + 0.0, rint (a.z) + 0.0);
}

static inline KerfVec3
kerf_vec3_min (KerfVec3 a, KerfVec3 b)
{
  return kerf_vec3 (MIN (a.x, b.x), MIN (a.y, b.y), MIN (a.z, b.z));
}

static inline KerfVec3
kerf_vec3_max (KerfVec3 a, KerfVec3 b)
{
  return kerf_vec3 (MAX (a.x, b.x), MAX (a.y, b.y), MAX (a.z, b.z));
}

static inline gboolean
kerf_vec3_equal (KerfVec3 a, KerfVec3 b)
{
  return a.x == b.x && a.y == b.y && a.z == b.z;
}

static inline gboolean
kerf_vec3_is_finite (KerfVec3 a)
{
  return isfinite (a.x) && isfinite (a.y) && isfinite (a.z);
}

/* The axis along which @a is longest; the first one in a tie. */
static inline int
kerf_vec3_longest_axis (KerfVec3 a)
{
  int axis = fabs (a.y) > fabs (a.x);

  return fabs (a.z) > fabs (a.at[axis]) ? 2 : axis;
}

/* @a as seen from the positive end of @axis, so that counter-clockwise about the axis stays so. */
static inline KerfVec2
kerf_vec3_drop_axis (KerfVec3 a, int axis)
{
  return kerf_vec2 (a.at[(axis + 1) % 3], a.at[(axis + 2) % 3]);
}

/* A unit vector perpendicular to unit @a: the nearest one to the first axis along which @a is shortest. */
static inline KerfVec3
kerf_vec3_perpendicular (KerfVec3 a)
{
  int axis = fabs (a.y) < fabs (a.x);

  if (fabs (a.z) < fabs (a.at[axis]))
    axis = 2;
  return kerf_vec3_normalize (kerf_vec3_step (kerf_vec3_axis (axis), a, -a.at[axis]));
}

/* Points out of the side from which the corners run counter-clockwise; its length is the area. */
static inline KerfVec3
kerf_triangle_area_vector (KerfVec3 a, KerfVec3 b, KerfVec3 c)
{
  return kerf_vec3_scale (kerf_vec3_cross (kerf_vec3_sub (b, a), kerf_vec3_sub (c, a)), 0.5);
}

static inline KerfBox
kerf_box_empty (void)
{
  return (KerfBox){ kerf_vec3 (INFINITY, INFINITY, INFINITY), kerf_vec3 (-INFINITY, -INFINITY, -INFINITY) };
}

static inline gboolean
kerf_box_is_empty (KerfBox box)
{
  return box.min.x > box.max.x;
}

static inline KerfBox
kerf_box_include (KerfBox box, KerfVec3 point)
{
  return (KerfBox){ kerf_vec3_min (box.min, point), kerf_vec3_max (box.max, point) };
}

static inline KerfBox
kerf_box_union (KerfBox a, KerfBox b)
{
  return (KerfBox){ kerf_vec3_min (a.min, b.min), kerf_vec3_max (a.max, b.max) };
}

/* Empty if they do not overlap. */
static inline KerfBox
kerf_box_intersection (KerfBox a, KerfBox b)
{
  return (KerfBox){ kerf_vec3_max (a.min, b.min), kerf_vec3_min (a.max, b.max) };
}

static inline KerfBox
kerf_box_grow (KerfBox box, double margin)
{
  KerfVec3 step = kerf_vec3 (margin, margin, margin);

  return (KerfBox){ kerf_vec3_sub (box.min, step), kerf_vec3_add (box.max, step) };
}

static inline KerfVec3
kerf_box_size (KerfBox box)
{
  return kerf_vec3_sub (box.max, box.min);
}

static inline KerfVec3
kerf_box_centre (KerfBox box)
{
  return kerf_vec3_lerp (box.min, box.max, 0.5);
}

static inline double
kerf_box_diagonal (KerfBox box)
{
  return kerf_vec3_length (kerf_box_size (box));
}

/* Boxes that only touch do overlap. */
static inline gboolean
kerf_box_overlaps (KerfBox a, KerfBox b)
{
  return a.min.x <= b.max.x && b.min.x <= a.max.x && a.min.y <= b.max.y && b.min.y <= a.max.y
         && a.min.z <= b.max.z && b.min.z <= a.max.z;
}

static inline gboolean
kerf_box_contains (KerfBox outer, KerfBox inner)
{
  return kerf_vec3_equal (kerf_vec3_min (outer.min, inner.min), outer.min)
         && kerf_vec3_equal (kerf_vec3_max (outer.max, inner.max), outer.max);
}

/* The distance below which two points in @box cannot be told apart. */
static inline double
kerf_box_epsilon (KerfBox box)
{
  KerfVec3 farthest = kerf_vec3_max (box.max, kerf_vec3_scale (box.min, -1));

  return KERF_FLOAT32_TOLERANCE
         * MAX (kerf_box_diagonal (box), farthest.at[kerf_vec3_longest_axis (farthest)]);
}

/* Signed: positive above. */
static inline double
kerf_plane_distance (KerfPlane plane, KerfVec3 point)
{
  return kerf_vec3_dot (kerf_vec3_sub (point, plane.point), plane.normal);
}

/* Upright rectangles in the plane. */
#pragma once

#include "base/vec.h"

/* Empty when min exceeds max. */
typedef struct
{
  KerfVec2 min, max;
} KerfRect;

static inline gboolean
kerf_rect_is_empty (KerfRect rect)
{
  return rect.min.x > rect.max.x;
}

static inline KerfRect
kerf_rect_empty (void)
{
  return (KerfRect){ { INFINITY, INFINITY }, { -INFINITY, -INFINITY } };
}

static inline KerfRect
kerf_rect_union (KerfRect a, KerfRect b)
{
  return (KerfRect){ { MIN (a.min.x, b.min.x), MIN (a.min.y, b.min.y) },
                     { MAX (a.max.x, b.max.x), MAX (a.max.y, b.max.y) } };
}

/* Rectangles that only touch do overlap. */
static inline gboolean
kerf_rect_overlaps (KerfRect a, KerfRect b)
{
  return a.min.x <= b.max.x && b.min.x <= a.max.x && a.min.y <= b.max.y && b.min.y <= a.max.y;
}

static inline KerfRect
kerf_rect_include (KerfRect rect, KerfVec2 point)
{
  return kerf_rect_union (rect, (KerfRect){ point, point });
}

static inline KerfVec2
kerf_rect_size (KerfRect rect)
{
  return kerf_vec2_sub (rect.max, rect.min);
}

static inline KerfVec2
kerf_rect_centre (KerfRect rect)
{
  return kerf_vec2_lerp (rect.min, rect.max, 0.5);
}

static inline double
kerf_rect_diagonal (KerfRect rect)
{
  return kerf_vec2_distance (rect.min, rect.max);
}

/* The flat box at z = 0. */
static inline KerfBox
kerf_rect_to_box (KerfRect rect)
{
  return (KerfBox){ kerf_vec3 (rect.min.x, rect.min.y, 0), kerf_vec3 (rect.max.x, rect.max.y, 0) };
}

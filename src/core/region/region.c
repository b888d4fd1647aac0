/* Building and measuring regions. */
#include "region/region.h"

#include "planar/predicates-private.h"

#include <string.h>

KerfRegion *
kerf_region_new (void)
{
  return g_new0 (KerfRegion, 1);
}

KerfRegion *
kerf_region_copy (const KerfRegion *region)
{
  KerfRegion *copy = kerf_region_new ();

  kerf_region_append (copy, region);
  return copy;
}

void
kerf_region_clear (KerfRegion *region)
{
  g_free (region->points.items);
  g_free (region->ends.items);
  *region = (KerfRegion){ 0 };
}

void
kerf_region_free (KerfRegion *region)
{
  if (region)
    kerf_region_clear (region);
  g_free (region);
}

void
kerf_region_close_ring (KerfRegion *region)
{
  KerfVec2 *points = region->points.items;
  size_t start = region->ends.count ? region->ends.items[region->ends.count - 1] : 0;
  size_t end = start;

  for (size_t i = start; i < region->points.count; i++)
    if (end == start || !kerf_vec2_equal (points[i], points[end - 1]))
      points[end++] = points[i];
  if (end > start + 1 && kerf_vec2_equal (points[start], points[end - 1]))
    end--;

  region->points.count = end >= start + 3 ? end : start;
  if (end >= start + 3)
    kerf_array_push (&region->ends, end);
}

static void
add_points (KerfRegion *region, const KerfVec2 *points, size_t n_points)
{
  if (n_points == 0)
    return;
  kerf_array_reserve (&region->points, region->points.count + n_points);
  memcpy (region->points.items + region->points.count, points, n_points * sizeof *points);
  region->points.count += n_points;
}

void
kerf_region_add_ring (KerfRegion *region, const KerfVec2 *points, size_t n_points)
{
  add_points (region, points, n_points);
  kerf_region_close_ring (region);
}

void
kerf_region_copy_ring (KerfRegion *region, const KerfRegion *other, guint32 ring)
{
  guint32 n_points;
  const KerfVec2 *points = kerf_region_get_ring (other, ring, &n_points);

  add_points (region, points, n_points);
  kerf_array_push (&region->ends, region->points.count);
}

void
kerf_region_append (KerfRegion *region, const KerfRegion *other)
{
  for (size_t i = 0; i < other->ends.count; i++)
    kerf_array_push (&region->ends, region->points.count + other->ends.items[i]);
  add_points (region, other->points.items, other->points.count);
}

void
kerf_ring_reverse (KerfVec2 *points, size_t n_points)
{
  for (size_t i = 0; i < n_points / 2; i++)
    {
      KerfVec2 held = points[i];

      points[i] = points[n_points - 1 - i];
      points[n_points - 1 - i] = held;
    }
}

void
kerf_region_reverse_ring (KerfRegion *region, guint32 ring)
{
  guint32 start = ring ? region->ends.items[ring - 1] : 0;

  kerf_ring_reverse (region->points.items + start, region->ends.items[ring] - start);
}

double
kerf_ring_area (const KerfVec2 *points, size_t n_points)
{
  double twice = 0;

  for (size_t i = 2; i < n_points; i++)
    twice += kerf_orient2d_fast (points[0], points[i - 1], points[i]);
  return twice / 2;
}

double
kerf_ring_perimeter (const KerfVec2 *points, size_t n_points)
{
  double length = 0;

  for (size_t i = 0, before = n_points - 1; i < n_points; before = i++)
    length += kerf_vec2_distance (points[before], points[i]);
  return length;
}

KerfRect
kerf_ring_bounds (const KerfVec2 *points, size_t n_points)
{
  KerfRect bounds = kerf_rect_empty ();

  for (size_t i = 0; i < n_points; i++)
    bounds = kerf_rect_include (bounds, points[i]);
  return bounds;
}

double
kerf_region_area (const KerfRegion *region)
{
  double area = 0;

  for (guint32 ring = 0, n_points; ring < region->ends.count; ring++)
    {
      const KerfVec2 *points = kerf_region_get_ring (region, ring, &n_points);

      area += kerf_ring_area (points, n_points);
    }
  return area;
}

KerfRect
kerf_region_bounds (const KerfRegion *region)
{
  return kerf_ring_bounds (region->points.items, region->points.count);
}

gboolean
kerf_region_is_valid (const KerfRegion *region)
{
  const KerfVec2 *points = region->points.items;
  size_t start = 0;

  for (size_t ring = 0; ring < region->ends.count; start = region->ends.items[ring++])
    {
      size_t end = region->ends.items[ring];

      if (end < start + 3 || end > region->points.count)
        return FALSE;
      for (size_t i = start, before = end - 1; i < end; before = i++)
        if (!isfinite (points[i].x) || !isfinite (points[i].y) || kerf_vec2_equal (points[i], points[before]))
          return FALSE;
    }
  return start == region->points.count;
}

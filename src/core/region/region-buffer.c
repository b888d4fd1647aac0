/* GEOS grows and shrinks regions, but cannot be stopped while it does, so it gets them in small pieces.
 * Separate areas grow each on their own, and an area's holes shrink as areas of their own would. */
#include "base/compare.h"
#include "base/error.h"
#include "region/region-geos-private.h"

#include <stdlib.h>

#define MAX_QUADRANT_SEGMENTS 256

#define MAX_POINTS_AT_ONCE 1000

typedef struct
{
  int quadrant_segments;
  const KerfJob *job;
} Style;

static KerfRegion *buffer (const KerfRegion *region, double distance, const Style *style);

static KerfRegion *
buffer_at_once (const KerfRegion *region, const guint32 *outlines, double distance, const Style *style)
{
  g_autoptr (GEOSGeometry) polygons = kerf_geos_new_polygons (region, outlines);
  g_autoptr (GEOSGeometry) grown =
      polygons ? GEOSBuffer_r (kerf_geos (), polygons, distance, style->quadrant_segments) : NULL;
  KerfRegion *result = kerf_region_new ();

  if (!kerf_geos_add_polygons (result, grown, FALSE))
    kerf_geos_fail (style->job);
  kerf_validate (kerf_region_is_valid (result));
  return result;
}

static KerfRegion *
buffer_holes_apart (const KerfRegion *region, const guint32 *outlines, double distance, const Style *style)
{
  g_auto (KerfRegion) outline = { 0 }, holes = { 0 };

  for (guint32 ring = 0; ring < kerf_region_count_rings (region); ring++)
    if (outlines[ring] == ring)
      kerf_region_copy_ring (&outline, region, ring);
    else if (outlines[ring] != KERF_NONE)
      {
        kerf_region_copy_ring (&holes, region, ring);
        kerf_region_reverse_ring (&holes, kerf_region_count_rings (&holes) - 1);
      }

  g_autoptr (KerfRegion) outer = buffer (&outline, distance, style);
  g_autoptr (KerfRegion) inner = buffer (&holes, -distance, style);

  return kerf_region_difference (outer, inner, style->job);
}

/* The outlines are divided by where they start along the region's longer side. */
static KerfRegion *
buffer_in_halves (const KerfRegion *region, const guint32 *outlines, double distance, const Style *style)
{
  guint32 n_rings = kerf_region_count_rings (region), n_starts = 0, n_points;
  KerfVec2 size = kerf_rect_size (kerf_region_bounds (region));
  g_autofree KerfSortKey *starts = kerf_new (KerfSortKey, n_rings);
  g_autofree guint8 *is_high = kerf_new0 (guint8, n_rings);
  g_auto (KerfRegion) low = { 0 }, high = { 0 };

  for (guint32 ring = 0; ring < n_rings; ring++)
    if (outlines[ring] == ring)
      {
        KerfVec2 point = *kerf_region_get_ring (region, ring, &n_points);

        starts[n_starts++] = (KerfSortKey){ size.x > size.y ? point.x : point.y, ring };
      }
  qsort (starts, n_starts, sizeof *starts, kerf_compare_keys);
  for (guint32 i = n_starts / 2; i < n_starts; i++)
    is_high[starts[i].index] = TRUE;
  for (guint32 ring = 0; ring < n_rings; ring++)
    if (outlines[ring] != KERF_NONE)
      kerf_region_copy_ring (is_high[outlines[ring]] ? &high : &low, region, ring);

  g_autoptr (KerfRegion) first = buffer (&low, distance, style);
  g_autoptr (KerfRegion) second = buffer (&high, distance, style);

  if (distance > 0)
    return kerf_region_union (first, second, style->job);
  kerf_region_append (first, second);
  return g_steal_pointer (&first);
}

static KerfRegion *
buffer (const KerfRegion *region, double distance, const Style *style)
{
  if (distance == 0 || kerf_region_is_empty (region) || kerf_job_is_cancelled (style->job))
    return kerf_region_copy (region);

  g_autofree guint32 *outlines = kerf_region_find_outlines (region);
  guint32 n_outlines = 0;

  if (region->points.count <= MAX_POINTS_AT_ONCE || kerf_region_count_rings (region) == 1)
    return buffer_at_once (region, outlines, distance, style);
  for (guint32 ring = 0; ring < kerf_region_count_rings (region); ring++)
    n_outlines += outlines[ring] == ring;
  return n_outlines > 1 ? buffer_in_halves (region, outlines, distance, style)
                        : buffer_holes_apart (region, outlines, distance, style);
}

KerfRegion *
kerf_region_buffer (const KerfRegion *region, double distance, double tolerance, const KerfJob *job)
{
  /* GEOS rounds the number of chords in an arc to the nearest, so one may span half as much again. */
  double chord_angle = 2 * acos (1 - MIN (tolerance / fabs (distance), 1)) / 1.5;

  return buffer (region, distance, &(Style){ MIN (ceil (G_PI_2 / chord_angle), MAX_QUADRANT_SEGMENTS), job });
}

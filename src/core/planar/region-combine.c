/* Booleans, buffers and the like, which GEOS does once each hole is given to its outline. */
#include "planar/region-geos.h"
#include "planar/region-trim.h"
#include "planar/section-loops.h"

/* The ratio of a mitre's length to the buffer's distance. */
#define MITRE_LIMIT 2.0
#define MAX_QUADRANT_SEGMENTS 256

/* GEOS unites smaller regions at once. */
#define FEWEST_POINTS_TO_TRIM 1000

typedef GEOSGeometry *(*Overlay) (GEOSContextHandle_t, const GEOSGeometry *, const GEOSGeometry *);

/* Rings touch only at points, so the middle of an edge is rarely on another; three edges vote. */
static guint32
find_owner (const KerfRegionTree *tree, const KerfRegion *region, const double *areas, guint32 hole,
            KerfIndices *around)
{
  guint32 n_points, votes[3];
  const KerfVec2 *points = kerf_region_get_ring (region, hole, &n_points);

  for (guint32 i = 0; i < 3; i++)
    {
      guint32 edge = (guint64) i * n_points / 3;

      votes[i] = KERF_NONE;
      around->count = 0;
      kerf_region_tree_list_around (
          tree, kerf_vec2_lerp (points[edge], points[(edge + 1) % n_points], 0.4142), around);
      for (size_t k = 0; k < around->count; k++)
        if (areas[around->items[k]] >= -areas[hole]
            && (votes[i] == KERF_NONE || areas[around->items[k]] < areas[votes[i]]))
          votes[i] = around->items[k];
      if (i == 1 && votes[0] == votes[1])
        return votes[0];
    }
  return votes[2];
}

guint32 *
kerf_region_find_outlines (const KerfRegion *region)
{
  guint32 n_rings = kerf_region_count_rings (region);
  guint32 *outlines = kerf_new (guint32, n_rings);
  g_autofree double *areas = kerf_new (double, n_rings);
  g_autoptr (KerfRegionTree) tree = NULL;
  g_auto (KerfIndices) around = { 0 };

  for (guint32 ring = 0; ring < n_rings; ring++)
    {
      guint32 n_points;
      const KerfVec2 *points = kerf_region_get_ring (region, ring, &n_points);

      areas[ring] = kerf_ring_area (points, n_points);
    }
  for (guint32 ring = 0; ring < n_rings; ring++)
    {
      outlines[ring] = areas[ring] > 0 ? ring : KERF_NONE;
      if (areas[ring] >= 0)
        continue;
      if (!tree)
        tree = kerf_region_tree_new (region);
      outlines[ring] = find_owner (tree, region, areas, ring, &around);
    }
  return outlines;
}

GPtrArray *
kerf_region_separate (const KerfRegion *region)
{
  guint32 n_rings = kerf_region_count_rings (region);
  g_autofree guint32 *outlines = kerf_region_find_outlines (region);
  g_autofree KerfRegion **part_of = g_new0 (KerfRegion *, n_rings);
  GPtrArray *parts = kerf_region_array_new ();

  for (int holes = 0; holes < 2; holes++)
    for (guint32 ring = 0; ring < n_rings; ring++)
      if (outlines[ring] != KERF_NONE && (outlines[ring] != ring) == holes)
        {
          guint32 n_points;
          const KerfVec2 *points = kerf_region_get_ring (region, ring, &n_points);

          if (!holes)
            g_ptr_array_add (parts, part_of[ring] = kerf_region_new ());
          kerf_region_add_ring (part_of[outlines[ring]], points, n_points);
        }
  return parts;
}

static GEOSGeometry *
to_geos (const KerfRegion *region)
{
  GEOSContextHandle_t geos = kerf_geos ();
  g_autoptr (GPtrArray) parts = kerf_region_separate (region);
  g_autoptr (GPtrArray) polygons = g_ptr_array_new ();

  for (guint i = 0; i < parts->len; i++)
    {
      const KerfRegion *part = parts->pdata[i];
      guint32 n_rings = kerf_region_count_rings (part);
      g_autofree GEOSGeometry **rings = kerf_new (GEOSGeometry *, n_rings);

      for (guint32 ring = 0; ring < n_rings; ring++)
        rings[ring] = GEOSGeom_createLinearRing_r (geos, kerf_geos_new_sequence (part, ring));
      g_ptr_array_add (polygons, GEOSGeom_createPolygon_r (geos, rings[0], rings + 1, n_rings - 1));
    }
  return kerf_geos_collect (GEOS_MULTIPOLYGON, polygons);
}

static KerfRegion *
take_from_geos (GEOSGeometry *geometry)
{
  KerfRegion *region = kerf_region_new ();

  kerf_geos_add_polygons (region, geometry, FALSE);
  kerf_geos_free (geometry);
  return region;
}

static KerfRegion *
overlay (Overlay operation, const KerfRegion *a, const KerfRegion *b)
{
  GEOSContextHandle_t geos = kerf_geos ();
  g_autoptr (GEOSGeometry) first = to_geos (a);
  g_autoptr (GEOSGeometry) second = to_geos (b);
  GEOSGeometry *result = operation (geos, first, second);

  /* GEOS refuses a ring that touches itself, which a resolved region may have. */
  if (!result)
    {
      g_autoptr (GEOSGeometry) valid_first = GEOSBuffer_r (geos, first, 0, 1);
      g_autoptr (GEOSGeometry) valid_second = GEOSBuffer_r (geos, second, 0, 1);

      if (valid_first && valid_second)
        result = operation (geos, valid_first, valid_second);
    }
  return take_from_geos (result);
}

static gboolean
may_meet (const KerfRegion *a, const KerfRegion *b)
{
  return kerf_rect_overlaps (kerf_region_bounds (a), kerf_region_bounds (b));
}

/* Returns NULL unless @rings meet only where they clearly cross. */
static KerfRegion *
try_trimming (const KerfRegion *rings)
{
  g_autoptr (KerfRegionTree) tree = kerf_region_tree_new (rings);
  g_auto (KerfIndices) crossings = { 0 };

  return kerf_region_tree_list_crossings (tree, &crossings) ? kerf_region_trim (rings, tree, &crossings, 0)
                                                            : NULL;
}

KerfRegion *
kerf_region_union (const KerfRegion *a, const KerfRegion *b)
{
  g_autoptr (KerfRegion) both = kerf_region_copy (a);
  KerfRegion *trimmed;

  kerf_region_append (both, b);
  if (!may_meet (a, b))
    return g_steal_pointer (&both);
  trimmed = both->points.count >= FEWEST_POINTS_TO_TRIM ? try_trimming (both) : NULL;
  return trimmed ? trimmed : overlay (GEOSUnion_r, a, b);
}

KerfRegion *
kerf_region_intersection (const KerfRegion *a, const KerfRegion *b)
{
  return may_meet (a, b) ? overlay (GEOSIntersection_r, a, b) : kerf_region_new ();
}

KerfRegion *
kerf_region_difference (const KerfRegion *a, const KerfRegion *b)
{
  return may_meet (a, b) ? overlay (GEOSDifference_r, a, b) : kerf_region_copy (a);
}

static gboolean
has_ring_inside (const KerfRegion *region, const KerfRegionTree *other)
{
  for (guint32 ring = 0, n_points; ring < kerf_region_count_rings (region); ring++)
    if (kerf_region_tree_wind_others (other, *kerf_region_get_ring (region, ring, &n_points), KERF_NONE))
      return TRUE;
  return FALSE;
}

gboolean
kerf_region_intersects (const KerfRegion *a, const KerfRegion *b)
{
  g_autoptr (KerfRegionTree) first = NULL;
  g_autoptr (KerfRegionTree) second = NULL;
  g_autofree guint8 *touched = NULL;

  if (!may_meet (a, b))
    return FALSE;
  first = kerf_region_tree_new (a);
  second = kerf_region_tree_new (b);
  if (has_ring_inside (a, second) || has_ring_inside (b, first))
    return TRUE;
  touched = kerf_new0 (guint8, kerf_region_count_rings (a));
  kerf_region_tree_mark_contacts (first, second, touched);
  return memchr (touched, TRUE, kerf_region_count_rings (a)) != NULL;
}

static KerfRegion *
buffer (const KerfRegion *region, double distance, int quadrant_segments, int join)
{
  g_autoptr (GEOSGeometry) geometry = NULL;

  if (distance == 0 || kerf_region_is_empty (region))
    return kerf_region_copy (region);
  geometry = to_geos (region);
  return take_from_geos (GEOSBufferWithStyle_r (kerf_geos (), geometry, distance, quadrant_segments,
                                                GEOSBUF_CAP_ROUND, join, MITRE_LIMIT));
}

KerfRegion *
kerf_region_buffer (const KerfRegion *region, double distance, double tolerance)
{
  /* GEOS rounds the number of chords in an arc to the nearest, so one may span half as much again. */
  double chord_angle = 2 * acos (1 - MIN (tolerance / fabs (distance), 1)) / 1.5;

  return buffer (region, distance, MIN (ceil (G_PI_2 / chord_angle), MAX_QUADRANT_SEGMENTS),
                 GEOSBUF_JOIN_ROUND);
}

KerfRegion *
kerf_region_buffer_mitred (const KerfRegion *region, double distance)
{
  return buffer (region, distance, 8, GEOSBUF_JOIN_MITRE);
}

/* Ring by ring, and resolved afterwards: GEOS's way of keeping the topology is quadratic in a ring's points.
 */
KerfRegion *
kerf_region_simplify (const KerfRegion *region, double tolerance)
{
  g_auto (KerfRegion) simple = { 0 };

  for (guint32 ring = 0, n_points; ring < kerf_region_count_rings (region); ring++)
    {
      const KerfVec2 *points = kerf_region_get_ring (region, ring, &n_points);

      /* A point may lie both beside a straight run and beyond its end. */
      kerf_loops_add_closed (&simple, points, n_points, tolerance / G_SQRT2);
    }
  return kerf_region_resolve (&simple);
}

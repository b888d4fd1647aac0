#include "region/region-geos-private.h"

#include "base/buckets-private.h"
#include "base/error.h"

#include <pthread.h>

/* A context's constructor is not safe beside another's: it counts references to a shared factory. */
static pthread_mutex_t context_lock = PTHREAD_MUTEX_INITIALIZER;

static void
free_context (void *context)
{
  pthread_mutex_lock (&context_lock);
  GEOS_finish_r (context);
  pthread_mutex_unlock (&context_lock);
}

GEOSContextHandle_t
kerf_geos (void)
{
  static GPrivate key = G_PRIVATE_INIT (free_context);
  GEOSContextHandle_t context = g_private_get (&key);

  if (!context)
    {
      pthread_mutex_lock (&context_lock);
      context = GEOS_init_r ();
      pthread_mutex_unlock (&context_lock);
      g_assert (context != NULL);
      g_private_set (&key, context);
    }
  return context;
}

void
kerf_geos_free (GEOSGeometry *geometry)
{
  GEOSGeom_destroy_r (kerf_geos (), geometry);
}

void
kerf_geos_fail (const KerfJob *job)
{
  kerf_job_fail (
      job,
      _ ("The GEOS library failed to work out the part’s contours. Move or turn the part a little, or free some memory, and try again."));
}

static GEOSCoordSequence *
new_sequence (const KerfRegion *region, guint32 ring)
{
  guint32 n_points;
  const KerfVec2 *points = kerf_region_get_ring (region, ring, &n_points);
  g_autofree KerfVec2 *closed = kerf_new (KerfVec2, n_points + 1);

  memcpy (closed, points, n_points * sizeof *points);
  closed[n_points] = points[0];
  return GEOSCoordSeq_copyFromBuffer_r (kerf_geos (), &closed->x, n_points + 1, FALSE, FALSE);
}

/* If one of @members is NULL, frees the others. */
static gboolean
check_members (GPtrArray *members)
{
  if (!g_ptr_array_find (members, NULL, NULL))
    return TRUE;
  for (guint i = 0; i < members->len; i++)
    g_clear_pointer (&members->pdata[i], kerf_geos_free);
  return FALSE;
}

GEOSGeometry *
kerf_geos_collect (int type, GPtrArray *members)
{
  GEOSGeometry *collection = NULL;

  if (check_members (members))
    collection =
        GEOSGeom_createCollection_r (kerf_geos (), type, (GEOSGeometry **) members->pdata, members->len);
  g_ptr_array_set_size (members, 0);
  return collection;
}

GEOSGeometry *
kerf_geos_new_lines (const KerfRegion *rings)
{
  g_autoptr (GPtrArray) lines = g_ptr_array_new ();

  for (guint32 ring = 0; ring < kerf_region_count_rings (rings); ring++)
    {
      GEOSCoordSequence *sequence = new_sequence (rings, ring);

      g_ptr_array_add (lines, sequence ? GEOSGeom_createLineString_r (kerf_geos (), sequence) : NULL);
    }
  return kerf_geos_collect (GEOS_MULTILINESTRING, lines);
}

static GEOSGeometry *
new_ring (const KerfRegion *region, guint32 ring)
{
  GEOSCoordSequence *sequence = new_sequence (region, ring);

  return sequence ? GEOSGeom_createLinearRing_r (kerf_geos (), sequence) : NULL;
}

/* Takes @rings, of which the first is the outline. */
static GEOSGeometry *
new_polygon (GPtrArray *rings)
{
  GEOSGeometry *polygon = NULL;

  if (check_members (rings))
    polygon = GEOSGeom_createPolygon_r (kerf_geos (), rings->pdata[0], (GEOSGeometry **) rings->pdata + 1,
                                        rings->len - 1);
  g_ptr_array_set_size (rings, 0);
  return polygon;
}

GEOSGeometry *
kerf_geos_new_polygons (const KerfRegion *region, const guint32 *outlines)
{
  guint32 n_rings = kerf_region_count_rings (region);
  g_auto (KerfBuckets) members = kerf_buckets_sort (outlines, n_rings, n_rings);
  g_autoptr (GPtrArray) rings = g_ptr_array_new (), polygons = g_ptr_array_new ();

  for (guint32 ring = 0; ring < n_rings; ring++)
    {
      if (outlines[ring] != ring)
        continue;
      g_ptr_array_add (rings, new_ring (region, ring));
      for (guint32 i = members.starts[ring]; i < members.starts[ring + 1]; i++)
        if (members.items[i] != ring)
          g_ptr_array_add (rings, new_ring (region, members.items[i]));
      g_ptr_array_add (polygons, new_polygon (rings));
    }
  return kerf_geos_collect (GEOS_MULTIPOLYGON, polygons);
}

static gboolean
add_ring (KerfRegion *region, const GEOSGeometry *ring, gboolean counter_clockwise)
{
  GEOSContextHandle_t geos = kerf_geos ();
  const GEOSCoordSequence *sequence = ring ? GEOSGeom_getCoordSeq_r (geos, ring) : NULL;
  guint32 n_rings = kerf_region_count_rings (region);
  unsigned n_points = 0;
  char runs_counter_clockwise = FALSE;

  if (!sequence || !GEOSCoordSeq_getSize_r (geos, sequence, &n_points))
    return FALSE;
  if (n_points < 4)
    return TRUE;
  kerf_array_reserve (&region->points, region->points.count + n_points);
  if (!GEOSCoordSeq_isCCW_r (geos, sequence, &runs_counter_clockwise)
      || !GEOSCoordSeq_copyToBuffer_r (geos, sequence, &region->points.items[region->points.count].x, FALSE,
                                       FALSE))
    return FALSE;
  region->points.count += n_points;
  kerf_region_close_ring (region);
  if (kerf_region_count_rings (region) > n_rings && runs_counter_clockwise != counter_clockwise)
    kerf_region_reverse_ring (region, n_rings);
  return TRUE;
}

gboolean
kerf_geos_add_polygons (KerfRegion *region, const GEOSGeometry *geometry, gboolean inverted)
{
  GEOSContextHandle_t geos = kerf_geos ();
  int type = geometry ? GEOSGeomTypeId_r (geos, geometry) : -1, count = 0;

  if (type == GEOS_POLYGON)
    {
      if (!add_ring (region, GEOSGetExteriorRing_r (geos, geometry), !inverted))
        return FALSE;
      count = GEOSGetNumInteriorRings_r (geos, geometry);
      for (int i = 0; i < count; i++)
        if (!add_ring (region, GEOSGetInteriorRingN_r (geos, geometry, i), inverted))
          return FALSE;
    }
  else if (type == GEOS_MULTIPOLYGON || type == GEOS_GEOMETRYCOLLECTION)
    {
      count = GEOSGetNumGeometries_r (geos, geometry);
      for (int i = 0; i < count; i++)
        if (!kerf_geos_add_polygons (region, GEOSGetGeometryN_r (geos, geometry, i), inverted))
          return FALSE;
    }
  return type >= 0 && count >= 0;
}

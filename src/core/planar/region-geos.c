#include "planar/region-geos.h"

#include "base/buckets.h"

#include <pthread.h>

/* A context's constructor is not safe beside another's: it counts references to a shared factory. */
static pthread_mutex_t context_lock = PTHREAD_MUTEX_INITIALIZER;

static void
finish_context (void *context)
{
  pthread_mutex_lock (&context_lock);
  GEOS_finish_r (context);
  pthread_mutex_unlock (&context_lock);
}

GEOSContextHandle_t
kerf_geos (void)
{
  static GPrivate key = G_PRIVATE_INIT (finish_context);
  GEOSContextHandle_t context = g_private_get (&key);

  if (!context)
    {
      pthread_mutex_lock (&context_lock);
      context = GEOS_init_r ();
      pthread_mutex_unlock (&context_lock);
      g_private_set (&key, context);
    }
  return context;
}

void
kerf_geos_free (GEOSGeometry *geometry)
{
  GEOSGeom_destroy_r (kerf_geos (), geometry);
}

GEOSCoordSequence *
kerf_geos_new_sequence (const KerfRegion *region, guint32 ring)
{
  guint32 n_points;
  const KerfVec2 *points = kerf_region_get_ring (region, ring, &n_points);
  g_autofree KerfVec2 *closed = kerf_new (KerfVec2, n_points + 1);

  memcpy (closed, points, n_points * sizeof *points);
  closed[n_points] = points[0];
  return GEOSCoordSeq_copyFromBuffer_r (kerf_geos (), &closed->x, n_points + 1, FALSE, FALSE);
}

GEOSGeometry *
kerf_geos_collect (int type, GPtrArray *members)
{
  GEOSGeometry *collection =
      GEOSGeom_createCollection_r (kerf_geos (), type, (GEOSGeometry **) members->pdata, members->len);

  g_ptr_array_set_size (members, 0);
  return collection;
}

static GEOSGeometry *
new_ring (const KerfRegion *region, guint32 ring)
{
  return GEOSGeom_createLinearRing_r (kerf_geos (), kerf_geos_new_sequence (region, ring));
}

GEOSGeometry *
kerf_geos_new_polygons (const KerfRegion *region, const guint32 *outlines)
{
  guint32 n_rings = kerf_region_count_rings (region);
  g_auto (KerfBuckets) members = kerf_buckets_sort (outlines, n_rings, n_rings);
  g_autofree GEOSGeometry **holes = kerf_new (GEOSGeometry *, n_rings);
  g_autoptr (GPtrArray) polygons = g_ptr_array_new ();

  for (guint32 ring = 0; ring < n_rings; ring++)
    {
      guint32 n_holes = 0;

      if (outlines[ring] != ring)
        continue;
      for (guint32 i = members.starts[ring]; i < members.starts[ring + 1]; i++)
        if (members.items[i] != ring)
          holes[n_holes++] = new_ring (region, members.items[i]);
      g_ptr_array_add (polygons,
                       GEOSGeom_createPolygon_r (kerf_geos (), new_ring (region, ring), holes, n_holes));
    }
  return kerf_geos_collect (GEOS_MULTIPOLYGON, polygons);
}

static void
add_ring (KerfRegion *region, const GEOSGeometry *ring, gboolean counter_clockwise)
{
  GEOSContextHandle_t geos = kerf_geos ();
  const GEOSCoordSequence *sequence = GEOSGeom_getCoordSeq_r (geos, ring);
  guint32 n_rings = kerf_region_count_rings (region);
  unsigned n_points = 0;
  char runs_counter_clockwise = FALSE;

  GEOSCoordSeq_getSize_r (geos, sequence, &n_points);
  if (n_points < 4)
    return;
  GEOSCoordSeq_isCCW_r (geos, sequence, &runs_counter_clockwise);
  kerf_array_reserve (&region->points, region->points.count + n_points);
  GEOSCoordSeq_copyToBuffer_r (geos, sequence, &region->points.items[region->points.count].x, FALSE, FALSE);
  region->points.count += n_points;
  kerf_region_close_ring (region);
  if (kerf_region_count_rings (region) > n_rings && runs_counter_clockwise != counter_clockwise)
    kerf_region_reverse_ring (region, n_rings);
}

void
kerf_geos_add_polygons (KerfRegion *region, const GEOSGeometry *geometry, gboolean inverted)
{
  GEOSContextHandle_t geos = kerf_geos ();
  int type = geometry ? GEOSGeomTypeId_r (geos, geometry) : -1;

  if (type == GEOS_POLYGON)
    {
      add_ring (region, GEOSGetExteriorRing_r (geos, geometry), !inverted);
      for (int i = 0, count = GEOSGetNumInteriorRings_r (geos, geometry); i < count; i++)
        add_ring (region, GEOSGetInteriorRingN_r (geos, geometry, i), inverted);
    }
  else if (type == GEOS_MULTIPOLYGON || type == GEOS_GEOMETRYCOLLECTION)
    for (int i = 0, count = GEOSGetNumGeometries_r (geos, geometry); i < count; i++)
      kerf_geos_add_polygons (region, GEOSGetGeometryN_r (geos, geometry, i), inverted);
}

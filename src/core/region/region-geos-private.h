/* Conversion between regions and GEOS, for this folder alone. A geometry is NULL when GEOS threw an
 * exception, and so is any made from it. */
#pragma once

#define GEOS_USE_ONLY_R_API

#include "region/region.h"

#include <geos_c.h>

/* This thread's context. */
GEOSContextHandle_t kerf_geos (void);

void kerf_geos_free (GEOSGeometry *geometry);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (GEOSGeometry, kerf_geos_free)

/* Fails @job with the sentence for an exception. */
void kerf_geos_fail (const KerfJob *job);

/* A closed line for each ring. */
GEOSGeometry *kerf_geos_new_lines (const KerfRegion *rings);

/* @outlines are those of kerf_region_find_outlines(). */
GEOSGeometry *kerf_geos_new_polygons (const KerfRegion *region, const guint32 *outlines);

/* Takes the geometries in @members and empties it. */
GEOSGeometry *kerf_geos_collect (int type, GPtrArray *members);

/* Adds the polygons in @geometry with material on their left, or on their right with
 * @inverted. Returns FALSE if it is NULL or cannot be read. */
G_GNUC_WARN_UNUSED_RESULT gboolean kerf_geos_add_polygons (KerfRegion *region, const GEOSGeometry *geometry,
                                                           gboolean inverted);

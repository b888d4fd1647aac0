/* The passage between regions and GEOS, for this folder alone. */
#pragma once

#define GEOS_USE_ONLY_R_API

#include "planar/region.h"

#include <geos_c.h>

/* This thread's context. */
GEOSContextHandle_t kerf_geos (void);

void kerf_geos_free (GEOSGeometry *geometry);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (GEOSGeometry, kerf_geos_free)

/* A ring of @region as a closed sequence. */
GEOSCoordSequence *kerf_geos_new_sequence (const KerfRegion *region, guint32 ring);

/* @outlines are those of kerf_region_find_outlines(). */
GEOSGeometry *kerf_geos_new_polygons (const KerfRegion *region, const guint32 *outlines);

/* Takes the geometries in @members and empties it. */
GEOSGeometry *kerf_geos_collect (int type, GPtrArray *members);

/* Adds the polygons in @geometry, which may be NULL, with material on their left, or on their right with
 * @inverted. */
void kerf_geos_add_polygons (KerfRegion *region, const GEOSGeometry *geometry, gboolean inverted);

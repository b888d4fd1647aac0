/* Closes what is left of a mesh once facets are dropped, with triangles that lie on the cutter. */
#pragma once

#include "cutter/facets-private.h"

/* Adds to the splice the cap over the edges between the facets on @side and the others, and stores its
 * area. Returns FALSE when @job is cancelled. */
gboolean kerf_cap_facets (KerfFacets *facets, int side, const KerfJob *job, double *out_area);

/* The closed part of closed @mesh on @side of open @cutter; NULL when there is none or @job is cancelled.
 * Stores the area of the cutter that has material on both of its sides. */
KerfMesh *kerf_cutter_trim (const KerfCutter *cutter, const KerfMesh *mesh, int side, const KerfJob *job,
                            double *out_glue_area);

/* The area of @piece, on @side of @cutter, that lies against it. */
double kerf_cutter_measure_cap (const KerfCutter *cutter, const KerfMesh *piece, int side);

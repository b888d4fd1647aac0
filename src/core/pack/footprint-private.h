/* A piece's shadow on the bed as rows of square cells, and beds that keep track of the cells taken.
 * A footprint holds every cell that the shadow touches, so footprints that are apart are truly apart. */
#pragma once

#include "mesh/mesh.h"

/* Directed edges whose winding number is not zero exactly in the shadow. */
typedef KERF_ARRAY (KerfVec2) KerfSilhouette;

typedef struct
{
  guint16 row, begin, end;
} KerfRun;

typedef struct
{
  KERF_ARRAY (KerfRun) runs;
  KerfVec2 corner, size; /* of the turned shadow's rectangle; cell (0, 0) starts at the corner */
  guint n_cells;
} KerfFootprint;

typedef struct KerfBed KerfBed;

/* Seen from above after @pose. The caller frees the items. */
KerfSilhouette kerf_silhouette_find (const KerfMesh *mesh, const KerfTransform *pose);

/* The footprint of @silhouette turned by @angle about the origin, or FALSE if it is bigger than @bed_size.
 * The caller frees the runs. */
gboolean kerf_footprint_init (KerfFootprint *footprint, const KerfSilhouette *silhouette, double angle,
                              KerfVec2 bed_size);

KerfBed *kerf_bed_new (KerfVec2 size, double spacing);
void kerf_bed_free (KerfBed *bed);

/* The free position for the footprint's corner with the least Y, then the least X; none beyond @most_y. */
gboolean kerf_bed_find_position (const KerfBed *bed, const KerfFootprint *footprint, double most_y,
                                 KerfVec2 *out_position);

/* Takes the cells under @footprint at a @position found for it, and all within the spacing of them. */
void kerf_bed_occupy (KerfBed *bed, const KerfFootprint *footprint, KerfVec2 position);

/* Joins offsets that are each right in one slab of space. Neighbours are cut off a hair apart, and their rims
 * are sewn together with a band, which is proved like any other piece of an offset. */
#pragma once

#include "mesh/builder.h"
#include "offset/field/field-private.h"

/* The offsets may use this fraction of the tolerance, and the bands need the rest. */
#define KERF_STITCH_FRACTION 0.85

/* Start it with the first three members. */
typedef struct
{
  const KerfField *field;
  int axis;
  double overlap; /* how far each offset is still right beyond the ends of its slab */

  KerfBuilder whole;
  KerfIndices front;   /* the corners of the last offset, which is not yet cut off at its far end */
  gboolean is_crowded; /* a seam was too much work to prove, and so would its neighbours be */
} KerfStitching;

void kerf_stitching_clear (KerfStitching *stitching);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (KerfStitching, kerf_stitching_clear)

/* Slabs come in rising order, the first from -INFINITY and the last to INFINITY, and are more than twice the
 * overlap thick. Returns FALSE if no seam could be proved, or when cancelled. */
gboolean kerf_stitching_add (KerfStitching *stitching, const KerfMesh *offset, double from, double to,
                             const KerfJob *job);

/* Returns NULL unless the whole is a closed manifold or empty, and when cancelled. */
KerfMesh *kerf_stitching_finish (KerfStitching *stitching, const KerfJob *job);

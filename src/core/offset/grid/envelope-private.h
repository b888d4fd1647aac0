/* The planes that bound the free space in a rough cell: the lower envelope of the distances from triangles.
 *
 * Each triangle of the part is a site, as in a Voronoi diagram, whose distance is interpolated on its own;
 * the free space is where all of them exceed the radius. That keeps creases, knife edges and thin sheets. A
 * site's value at a grid vertex depends on nothing else, so neighbouring cells agree.
 *
 * Sites whose nearest points almost coincide are given the same value. Without that, every edge inside a flat
 * face would leave a dent, and a dense mesh would give a plane for each triangle. */
#pragma once

#include "offset/grid/grid-private.h"
#include "offset/grid/polytope-private.h"

/* Remembers the sites around the vertices that it has met. For one thread. */
typedef struct KerfEnvelope KerfEnvelope;

KerfEnvelope *kerf_envelope_new (const KerfGrid *grid);
void kerf_envelope_free (KerfEnvelope *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfEnvelope, kerf_envelope_free)

/* Returns NULL when the field itself, interpolated, gives the same surface in the cell with these @corners.
 * Otherwise the free space, which is valid until the next call. */
const KerfPolytope *kerf_envelope_clip_cell (KerfEnvelope *self, const guint32 *corners);

/* How far @distance exceeds the radius, as an odd integer: the offset never passes exactly through a vertex.
 */
static inline gint64
kerf_envelope_quantise (const KerfGrid *grid, double distance)
{
  return 2 * (gint64) floor ((distance - grid->field->radius) / grid->spacing * (1 << 26)) + 1;
}

/* Faces that were drawn in one plane lie only nearly in it once float32 has stored them. Exact arithmetic
 * would keep the film between them, so they are made one face first. */
#pragma once

#include "solid/pairs-private.h"

/* Whether kerf_flush_merge() has anything to do. */
gboolean kerf_flush_exists (const KerfMesh *mesh, const KerfPairs *pairs, double gap);

/* Closed @mesh, on the grid, with each set of flush triangles replaced by their sum: where two lie back to
 * back none is left, and where they face the same way they are identical. No point moves more than twice
 * @gap. Returns NULL when cancelled. */
KerfMesh *kerf_flush_merge (const KerfMesh *mesh, const KerfPairs *pairs, double gap, const KerfJob *job);

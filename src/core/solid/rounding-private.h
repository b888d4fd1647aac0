/* What makes an exact result stay clean on the grid. Meshes are closed and on the grid, and @pairs are their
 * own. Each function returns NULL when cancelled. */
#pragma once

#include "solid/pairs-private.h"

/* Snaps whatever lies within @radius to the corners of the triangles that intersect. */
KerfMesh *kerf_rounding_snap (const KerfMesh *mesh, const KerfPairs *pairs, double radius,
                              const KerfJob *job);

/* For a clean mesh. Where more than two triangles share an edge, gives each wedge of material an edge of its
 * own, whose middle is drawn back a few steps. A wedge that is too thin for that keeps the edge. */
KerfMesh *kerf_rounding_part_edges (const KerfMesh *mesh, const KerfPairs *pairs, double gap,
                                    const KerfJob *job, GError **error);

/* Less the shells, of material or of air, whose mean thickness is under @gap, and less small new splinters.
 */
KerfMesh *kerf_rounding_drop_films (const KerfMesh *mesh, double gap, const KerfJob *job);

/* What makes an exact result stay clean on the grid. Meshes are closed and on the grid, and @pairs are their
 * own. Each function returns NULL when cancelled. */
#pragma once

#include "solid/pairs-private.h"

/* Moves the corners of the triangles that intersect to multiples of @step, and with them every vertex that
 * rounds to the same place (Valque and Lazard, "Resolving Self-Intersections in 3D Triangle Soups while
 * Preserving Floating-Point Coordinates"). */
KerfMesh *kerf_rounding_coarsen (const KerfMesh *mesh, const KerfPairs *pairs, double step,
                                 const KerfJob *job);

/* Where more than two triangles share an edge, gives each wedge of material an edge of its own, whose middle
 * is drawn back by @distance. */
KerfMesh *kerf_rounding_part_edges (const KerfMesh *mesh, const KerfPairs *pairs, double distance,
                                    const KerfJob *job);

/* Less the shells, of material or of air, whose mean thickness is under @gap. */
KerfMesh *kerf_rounding_drop_films (const KerfMesh *mesh, double gap, const KerfJob *job);

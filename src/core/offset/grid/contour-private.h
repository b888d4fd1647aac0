/* The border of the free space in a grid. Each cell holds a convex piece of that space, so the surface cannot
 * pass through itself. */
#pragma once

#include "offset/grid/grid-private.h"

/* The triangles face the free space. @out_errors receives for each a bound on its distance from the true
 * offset. An exact tie in the grid, which is very rare, leaves the mesh open. Returns NULL when cancelled. */
KerfMesh *kerf_contour (const KerfGrid *grid, const KerfJob *job, float **out_errors);

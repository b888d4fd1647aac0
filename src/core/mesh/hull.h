#pragma once

#include "mesh/mesh.h"

/* The convex hull as a closed mesh whose vertices are some of @points, or NULL when they span no volume. */
KerfMesh *kerf_convex_hull (const KerfVec3 *points, size_t n_points);

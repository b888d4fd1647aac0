#pragma once

#include "mesh/mesh.h"

/* How many pairs of triangles pass through each other once @mesh is rounded to float32, in exact arithmetic.
 * Touching does not count. The mesh must lie within 1,000 mm of the origin. */
size_t kerf_test_count_crossings (const KerfMesh *mesh);

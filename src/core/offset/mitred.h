/* The offset of a part whose details are all larger than the distance. Its faces move, its convex edges and
 * corners are rounded, and its concave ones are mitred. The cost follows the triangles and not their size. */
#pragma once

#include "offset/field.h"

/* Keeps the work within the memory limit. */
#define KERF_MITRED_MAX_VERTICES 8000000

/* A closed, manifold offset for @field. It is only a proposal: it passes through itself or comes
 * too near the part wherever a detail should vanish. Returns NULL when that is plain already, or when
 * cancelled. */
KerfMesh *kerf_mitred_propose (const KerfField *field, const KerfJob *job);

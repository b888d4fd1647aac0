/* The offset of a part whose details are all larger than the distance. Its faces move, its convex edges and
 * corners are rounded, and its concave ones are mitred. The cost follows the triangles and not their size. */
#pragma once

#include "offset/field/proof-private.h"

/* A closed offset for @field. It is only a proposal: it passes through itself or comes too near the part
 * wherever a detail should vanish. Where that is plain already it is marked in @faults; without those, the
 * result is manifold or NULL. It is also NULL for a part with a knife edge or a very crowded vertex, and when
 * cancelled. */
KerfMesh *kerf_mitred_propose (const KerfField *field, KerfFaults *faults, const KerfJob *job);

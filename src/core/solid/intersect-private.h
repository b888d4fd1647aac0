/* Whether triangles meet. A triangle is three corners; a segment may stand in for one by repeating its end.
 */
#pragma once

#include "base/vec.h"

/* Triangles that share an edge, and whose normals have a lower cosine, are folded flat onto each other. */
#define KERF_FOLD_COSINE (-0.99999)

/* Whether the segment passes from one side of @triangle to the other. The triangle's border counts as inside
 * it, and an end in its plane counts as on neither side. */
gboolean kerf_segment_crosses_triangle (KerfVec3 from, KerfVec3 to, const KerfVec3 *triangle);

/* Whether an edge of either triangle crosses the other, by the same rule. Shared corners do not count. */
gboolean kerf_triangles_cross (const KerfVec3 *a, const KerfVec3 *b);

/* Whether a slab more than @gap wide separates @other from @triangle, which has @normal of any length. Only
 * the usual separating axes are tried, so in doubt the answer is FALSE. */
gboolean kerf_triangles_are_apart (const KerfVec3 *other, const KerfVec3 *triangle, KerfVec3 normal,
                                   double gap);

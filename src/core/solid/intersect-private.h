/* Whether two triangles of one surface run into each other. */
#pragma once

#include "base/vec.h"

/* Triangles that share an edge and face each other this exactly are folded flat. */
#define KERF_FOLD_COSINE (-0.99999)

/* Whether an edge of either triangle passes through the other. Corners that they share do not count. */
gboolean kerf_triangles_cross (const KerfVec3 *a, const KerfVec3 *b);

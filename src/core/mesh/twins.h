#pragma once

#include "base/memory.h"
#include "base/vec.h"

/* Pairs half-edges that join the same two vertices in opposite directions, and returns the twin array.
 * Where more than two triangles meet, each is paired with its neighbour across material, so solids that
 * touch along an edge stay separate shells. Surplus half-edges get KERF_NONE. */
guint32 *kerf_twins_find (const KerfVec3 *vertices, guint32 n_vertices, const guint32 *corners,
                          guint32 n_triangles);

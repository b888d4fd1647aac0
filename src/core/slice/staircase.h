#pragma once

#include "slice/stack.h"

/* The solid that the layers build, for showing: walls, and the treads that the next layer leaves bare. It
 * encloses the right volume, but treads meet walls in mid-edge, so it is not closed by indices. Contours are
 * simplified as far as it takes to stay near @wanted_triangles. */
KerfMesh *kerf_staircase_new (const KerfStack *stack, guint32 wanted_triangles, const KerfJob *job,
                              GError **error);

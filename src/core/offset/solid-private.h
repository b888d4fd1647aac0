/* The true offset of a solid: the surface of all points at one distance from it, on one side. */
#pragma once

#include "base/error.h"
#include "query/oriented-tree.h"

/* Bytes. An offset that would need more is refused. */
#define KERF_SOLID_MAX_MEMORY (4e9)

/* Offsets the closed mesh of @tree by @distance, outward when positive. The result is closed and manifold,
 * does not pass through itself, and is within @tolerance of that distance everywhere. It has no triangles
 * when an inward offset leaves nothing. Fails with KERF_ERROR_LIMIT if it would pass the
 * memory limit and cannot be done in slabs, or be finer than files can store. */
KerfMesh *kerf_solid_offset (const KerfOrientedTree *tree, double distance, double tolerance,
                             const KerfJob *job, GError **error);

/* The largest inward offset that leaves something, rounded down to three digits. */
double kerf_solid_offset_deepest (const KerfOrientedTree *tree, double tolerance, const KerfJob *job);

#pragma once

#include "offset/field/field-private.h"

/* A lighter copy of closed @contour, which faces the free space of @field, still within the field's
 * tolerance. @errors bounds each triangle's deviation, and is used up. Triangles that @is_dropped marks are
 * left out; they must be whole shells. Returns NULL when cancelled. */
KerfMesh *kerf_offset_simplify (const KerfField *field, const KerfMesh *contour, float *errors,
                                const guint8 *is_dropped, const KerfJob *job);

/* A lighter copy of closed @part that is within @tolerance of it, to be offset by @radius instead. Faces
 * wider than that stay in their planes. Returns NULL when cancelled. */
KerfMesh *kerf_part_simplify (const KerfMesh *part, double radius, double tolerance, const KerfJob *job);

#pragma once

#include "offset/field.h"

/* Whether closed, manifold @offset, which faces out of its own material, bounds a solid, keeps clear of
 * itself even when rounded to float32, and lies on the positive side of @field within the tolerance
 * everywhere. It does not look for missing shells. In doubt, and when cancelled, the answer is FALSE. */
gboolean kerf_offset_prove (const KerfField *field, const KerfMesh *offset, const KerfJob *job);

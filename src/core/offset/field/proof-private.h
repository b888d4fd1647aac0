/* Proofs about an offset, which faces out of its own material. In doubt, and when cancelled, they fail. */
#pragma once

#include "mesh/builder.h"
#include "offset/field/field-private.h"

#define KERF_FAULT_BINS 2048

/* Where a proposed offset is wrong, as seen along each axis. Start it with the box alone. */
typedef struct
{
  KerfBox box; /* is divided evenly into the bins; what lies outside counts in the nearest */
  atomic_bool bins[3][KERF_FAULT_BINS];
} KerfFaults;

/* Any number of threads may mark at once. */
void kerf_faults_mark (KerfFaults *faults, KerfBox box);

/* Whether closed, manifold @offset is within the tolerance everywhere, keeps clear of itself even when
 * rounded to float32, and has its sides right. It does not look for missing shells. With @faults, it marks
 * where the first two fail and goes on, leaves out the sides, and returns whether the marks are complete. */
gboolean kerf_offset_prove (const KerfField *field, const KerfMesh *offset, KerfFaults *faults,
                            const KerfJob *job);

/* Whether each shell of @offset, which meets neither itself nor the part, lies on the positive side of @field
 * and has empty space in front of it. */
gboolean kerf_offset_prove_sides (const KerfField *field, const KerfMesh *offset, const KerfJob *job);

/* Whether one triangle is within the tolerance everywhere. It updates @hint, a triangle of the part. */
gboolean kerf_offset_prove_triangle (const KerfField *field, const KerfVec3 *corners, guint32 *hint);

/* Takes the arrays of @builder if they make a closed manifold that uses every vertex, and else returns NULL.
 */
KerfMesh *kerf_offset_finish_manifold (KerfBuilder *builder, const KerfJob *job);

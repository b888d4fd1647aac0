/* Finds which of many solids may overlap, where their boxes cannot tell: rings in rings, or slanting rods. */
#pragma once

#include "base/job.h"
#include "base/memory.h"
#include "mesh/mesh.h"

typedef struct KerfSolidIndex KerfSolidIndex;

/* Returns NULL only when @job is cancelled. */
KerfSolidIndex *kerf_solid_index_new (const KerfMesh *const *solids, guint32 n_solids, const KerfJob *job);
void kerf_solid_index_free (KerfSolidIndex *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfSolidIndex, kerf_solid_index_free)

/* Sets @found to the other solids that come within @max_distance of the surface of @solid or hold one of its
 * shells, and perhaps a few more. */
void kerf_solid_index_list_near (KerfSolidIndex *self, guint32 solid, double max_distance, const KerfJob *job,
                                 KerfIndices *found);

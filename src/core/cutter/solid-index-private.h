/* Finds which of many solids may overlap, where their boxes cannot tell: rings in rings, or slanting rods. */
#pragma once

#include "base/job.h"
#include "base/memory.h"
#include "mesh/mesh.h"

typedef struct KerfCrowd KerfCrowd;

/* Returns NULL only when @job is cancelled. */
KerfCrowd *kerf_crowd_new (const KerfMesh *const *solids, guint32 n_solids, const KerfJob *job);
void kerf_crowd_free (KerfCrowd *crowd);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfCrowd, kerf_crowd_free)

/* Sets @found to the other solids that come within @reach of the surface of @solid or hold one of its shells,
 * and perhaps a few more. */
void kerf_crowd_list_near (KerfCrowd *crowd, guint32 solid, double reach, const KerfJob *job,
                           KerfIndices *found);

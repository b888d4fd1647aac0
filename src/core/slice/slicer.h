/* From a mesh and a plan to layers. */
#pragma once

#include "slice/stack.h"

#define KERF_MAX_COMPENSATION 100.0

gboolean kerf_compensation_check (double compensation, GError **error);

/* A stack, still to be finished, of resolved regions, each grown by @compensation, whose points are exact in
 * float32. X and Y are the mesh's; heights start at 0. Refuses more points than KERF_MAX_STACK_POINTS, or
 * than half of the memory holds. */
KerfStack *kerf_slice_mesh (const KerfMesh *mesh, const KerfPlan *plan, double compensation,
                            const KerfJob *job, GError **error);

/* Marks the layers that pass through the patches of @mesh, one of those sliced, as bridged. @base is the
 * mesh's z at the height 0. */
void kerf_stack_mark_patches (KerfStack *stack, const KerfMesh *mesh, double base);

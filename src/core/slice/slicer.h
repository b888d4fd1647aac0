/* From a mesh and a plan to layers. */
#pragma once

#include "slice/stack.h"

/* A stack, still to be finished, of resolved regions, each grown by @compensation, whose points are exact in
 * float32. X and Y are the mesh's; heights start at 0. Refuses more points than KERF_MAX_STACK_POINTS, or
 * than half of the memory holds. */
KerfStack *kerf_slice_mesh (const KerfMesh *mesh, const KerfPlan *plan, double compensation,
                            const KerfJob *job, GError **error);

/* Marks the layers that pass through the patches of @mesh, one of those sliced, as bridged. @base is the
 * mesh's z at the height 0. */
void kerf_stack_mark_patches (KerfStack *stack, const KerfMesh *mesh, double base);

/* For a stack that was sliced from @merged, the merger of @meshes: gives each outline the number, from 1, of
 * the mesh that it lies on, and each hole that of its outline. Check @job afterwards. */
void kerf_stack_number_parts (KerfStack *stack, const KerfMesh *merged, const KerfMesh *const *meshes,
                              guint n_meshes, const KerfJob *job);

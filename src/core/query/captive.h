/* Finds the solids that cannot be taken apart: linked rings, a wheel on its axle, the balls of a bearing. */
#pragma once

#include "base/job.h"
#include "mesh/mesh.h"

/* Joins, in the disjoint @sets of base/sets.h, the closed @solids that hold each other. Those that are in one
 * set already move as one, and a NULL among them is left out.
 *
 * A solid is free only if a straight way out has been proved for it, so whatever must be turned or screwed
 * out counts as captive, as does whatever is still undecided after an amount of work that depends only on the
 * meshes. With @may_overlap, two solids that pass through each other do not hold each other.
 * The sets mean nothing once @job is cancelled. */
void kerf_solids_join_captive (const KerfMesh *const *solids, guint32 n_solids, gboolean may_overlap,
                               guint32 *sets, const KerfJob *job);

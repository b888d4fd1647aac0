/* Whether two closed meshes meet. Both answers come from probes on each triangle, and mean nothing
 * once @job is cancelled. */
#pragma once

#include "base/job.h"
#include "mesh/mesh.h"

/* In tolerances. Solids that go less deeply into each other only touch. */
#define KERF_MIN_OVERLAP 4

/* Whether the surface of @guest goes more than @depth into @host. */
gboolean kerf_solid_intrudes (const KerfMesh *guest, const KerfMesh *host, double depth, const KerfJob *job);

/* Whether they overlap, or a corner or the middle of a triangle of one lies within @gap of the other. */
gboolean kerf_solids_touch (const KerfMesh *a, const KerfMesh *b, double gap, const KerfJob *job);

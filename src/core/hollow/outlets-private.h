#pragma once

#include "base/job.h"
#include "mesh/mesh.h"

/* Fills @outlets with up to @most points on the floor of @cavity, or of one basin of it, which faces inward,
 * from which it would run empty. Points within @slack of the lowest height count as lowest. The best comes
 * first: it has room for a hole of @diameter and is near the middle of the floor. Returns how many there are,
 * at least one. Once @job is cancelled there may be none. */
guint kerf_outlets_find (const KerfMesh *cavity, double diameter, double slack, KerfVec3 *outlets, guint most,
                         const KerfJob *job);

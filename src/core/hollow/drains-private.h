/* Where a cavity needs drains. */
#pragma once

#include "base/job.h"
#include "mesh/mesh.h"

/* Divides @cavity, one closed shell that faces inward, into an open mesh around each low point where liquid
 * would stay, the lowest first. Any but that one must be deeper than @least_depth and hold more than
 * @least_volume before it spills over. Once @job is cancelled there may be none. */
GPtrArray *kerf_basins_find (const KerfMesh *cavity, double least_depth, double least_volume,
                             const KerfJob *job);

/* Fills @outlets with up to @most points on the floor of @cavity, or of one basin of it, which faces inward,
 * from which it would run empty. Points within @slack of the lowest height count as lowest. The best comes
 * first: it has clearance for a hole of @diameter and is near the middle of the floor. Returns how many there
 * are, at least one. Once @job is cancelled there may be none. */
guint kerf_outlets_find (const KerfMesh *cavity, double diameter, double slack, KerfVec3 *outlets, guint most,
                         const KerfJob *job);

#pragma once

#include "base/job.h"
#include "mesh/mesh.h"

/* Divides @cavity, one closed shell that faces inward, into an open mesh around each place where liquid would
 * stay, the lowest first. Any but that one must be deeper than @least_depth and hold more than @least_volume
 * before it spills over. Once @job is cancelled there may be none. */
GPtrArray *kerf_basins_find (const KerfMesh *cavity, double least_depth, double least_volume,
                             const KerfJob *job);

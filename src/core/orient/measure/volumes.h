/* The measures that are volumes, found along rays instead of by Boolean operations. */
#pragma once

#include "orient/measure/part.h"
#include "query/rays.h"

/* What one cast tells about an axis of the part, in mm³. */
typedef struct
{
  double interference; /* with the nozzles on the axis */
  double support[2];   /* with the axis pointing up, and down */
} KerfAxisVolumes;

/* @rays is scratch. A @nozzle_offset of 0 gives no interference. */
KerfAxisVolumes kerf_axis_volumes (KerfRays *rays, const KerfPart *part, KerfVec3 axis, double nozzle_offset);

/* Where the idle nozzle passes over the other's material after @rotation, as thin bars in the part's
 * coordinates: a mesh to look at, with no triangles if there is none. Nozzle 1 is to the right of nozzle 0.
 */
KerfMesh *kerf_interference_region (const KerfPart *part, const KerfTransform *rotation,
                                    double nozzle_offset);

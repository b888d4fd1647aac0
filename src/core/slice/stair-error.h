/* The volume that layers gain and lose against the smooth part.
 *
 * It is the integral, over the surface, of |n_z| times the vertical distance to the nearest layer
 * boundary. Flat faces count. Heights are measured from the part's lowest point. */
#pragma once

#include "base/job.h"
#include "mesh/mesh.h"

/* The error in mm³ of layers of one @thickness stacked along the unit vector @up. One pass over the mesh,
 * on the caller's thread. */
double kerf_stair_error_uniform (const KerfMesh *mesh, KerfVec3 up, double thickness);

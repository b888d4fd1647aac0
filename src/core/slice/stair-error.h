/* The volume that layers gain and lose against the smooth part.
 *
 * It is the integral, over the surface, of |n_z| times the vertical distance to the nearest layer
 * boundary. Flat faces count. Heights are measured from the part's lowest point. */
#pragma once

#include "slice/plan.h"

/* The error of @plan in mm³, exactly. What its last layer leaves unbuilt counts. Check @job afterwards. */
double kerf_stair_error (const KerfMesh *mesh, const KerfPlan *plan, const KerfJob *job);

/* The error in mm³ of layers of one @thickness stacked along the unit vector @up. One pass over the mesh,
 * on the caller's thread. */
double kerf_stair_error_uniform (const KerfMesh *mesh, KerfVec3 up, double thickness);

/* An error is a small difference of sums as large as @moment, so one within their rounding is none. */
#define KERF_MOMENT_ROUNDING 1e-11

static inline double
kerf_stair_error_denoise (double error, double moment)
{
  return error > KERF_MOMENT_ROUNDING * moment ? error : 0;
}

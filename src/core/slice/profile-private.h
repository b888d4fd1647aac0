/* Running sums over a part's surface by height, from which any layer's figures follow in constant time. */
#pragma once

#include "base/job.h"
#include "mesh/mesh.h"

/* Integrals over the surface at or below one height. */
typedef struct
{
  double moment;    /* of |n_z| times the depth below that height */
  double projected; /* of |n_z|: the area seen from above and from below */
  double section;   /* of -n_z: the area of the section just above */
  double side;      /* of sqrt (1 - n_z²), which grows at the rate of the section's perimeter */
  double surface;   /* of 1 */
} KerfProfileRow;

/* One row for each of the @heights, which ascend from 0 at the lowest point to at least the top. Exact, in
 * time proportional to the triangles plus the heights. Returns NULL only when @job is cancelled. */
KerfProfileRow *kerf_profile_new (const KerfMesh *mesh, const double *heights, guint32 n_heights,
                                  const KerfJob *job);

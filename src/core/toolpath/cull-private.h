#pragma once

#include "query/oriented-tree.h"

typedef struct
{
  const KerfOrientedTree *part;
  double radius; /* of the cutter */
  double least_slope;
} KerfShadowSieve;

/* A KerfSieveFunc for a KerfShadowSieve. It keeps the faces of an offset that may add to the shadow: the
 * upward share of their normal exceeds the least slope, and the cutter is not known to hit the part all over
 * them. */
void kerf_sift_shadow_casters (const KerfVec3 *corners, size_t n_triangles, guint8 *keeps, const void *data);

/* The directions along which a solid is likely to slide. */
#pragma once

#include "mesh/mesh.h"

#define KERF_MAX_WAYS 8

typedef struct
{
  KerfVec3 items[KERF_MAX_WAYS]; /* unit; each stands for its opposite too */
  guint count;
} KerfWays;

/* The directions that its creases mostly run along, as on a pin or a dovetail, and that its faces mostly
 * look in, as on a cup or a lid. */
KerfWays kerf_mesh_guess_ways (const KerfMesh *mesh);

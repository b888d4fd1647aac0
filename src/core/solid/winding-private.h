/* Exact winding numbers of a closed mesh on the grid. */
#pragma once

#include "base/job.h"
#include "mesh/mesh.h"
#include "solid/exact-private.h"

/* A triangle that lies in the mesh's surface, and that no triangle of another plane meets inside. */
typedef struct
{
  KerfExactPoint corners[3];
  KerfVec3 normal; /* only the signs of its coordinates count */
  int jump;        /* by which the winding number behind it exceeds that in front */

  atomic_int winding; /* the answer: the number just in front of it */
} KerfWindingQuery;

void kerf_windings_find (const KerfMesh *mesh, KerfWindingQuery *queries, size_t count, const KerfJob *job);

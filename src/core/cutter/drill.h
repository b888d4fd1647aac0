/* Round holes through one wall of a closed mesh. */
#pragma once

#include "base/error.h"
#include "base/job.h"
#include "mesh/mesh.h"

typedef struct
{
  KerfVec3 point;     /* on or near the surface */
  KerfVec3 direction; /* a unit vector into the material */
  double diameter;
} KerfDrill;

/* Pierces the wall that the drill's axis enters nearest to its point, and leaves whole whatever lies
 * before and behind that wall. The result is closed and finished.
 * Fails with KERF_ERROR_IMPOSSIBLE when the axis misses the part, or when the hole would run along a side
 * wall and on through the next wall; a smaller hole or another place may then do. */
KerfMesh *kerf_mesh_drill (const KerfMesh *mesh, KerfDrill drill, const KerfJob *job, GError **error);

#pragma once

#include "mesh/mesh.h"

/* Whether @moving would run into @fixed by travelling on in unit @direction. It compares depths on a grid
 * across the overlap of their shadows, so it can miss an obstacle under a fiftieth of that. */
gboolean kerf_mesh_runs_into (const KerfMesh *moving, KerfVec3 direction, const KerfMesh *fixed);

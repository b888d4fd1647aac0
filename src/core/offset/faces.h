#pragma once

#include "base/job.h"
#include "mesh/mesh.h"

/* For each triangle of closed @mesh, whether it is part of a flat face whose mean width exceeds @width.
 * Returns NULL when there is no such face, or when cancelled. */
guint8 *kerf_faces_mark (const KerfMesh *mesh, double width, const KerfJob *job);

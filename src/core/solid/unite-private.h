#pragma once

#include "base/job.h"
#include "mesh/mesh.h"

/* The closed, finished surface of all that the shells of closed @mesh hold, without the faces that one buries
 * in another. Shells that touch are joined. It is just a new reference to @mesh if nothing is buried, and
 * also if the shells cannot be united, as when one passes through itself where it meets another. Returns NULL
 * when cancelled. */
KerfMesh *kerf_mesh_unite (const KerfMesh *mesh, const KerfJob *job);

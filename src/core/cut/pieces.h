#pragma once

#include "base/job.h"
#include "mesh/mesh.h"

/* The pieces that closed @mesh, a part of @whole, falls into, finished, in a kerf_mesh_array_new(). A cavity
 * stays with the piece around it, shells that reach into each other stay together, and a flake no thicker
 * than
 * @tolerance is dropped. The result is incomplete when @job is cancelled. */
GPtrArray *kerf_mesh_separate_pieces (const KerfMesh *mesh, const KerfMesh *whole, double tolerance,
                                      const KerfJob *job);

#pragma once

#include "base/job.h"
#include "mesh/mesh.h"

/* The pieces that closed @mesh, a part of @whole, falls into, finished, in a kerf_mesh_array_new(). A cavity
 * stays with the piece around it, and shells that overlap stay together. A flake no thicker
 * than @tolerance is no piece, and goes to @flakes unless that is NULL.
 * The result is incomplete when @job is cancelled. */
GPtrArray *kerf_mesh_separate_pieces (const KerfMesh *mesh, const KerfMesh *whole, double tolerance,
                                      const KerfJob *job, GPtrArray *flakes);

/* Structures derived from a mesh are kept on it. They are opaque here, so mesh/ does not depend on query/. */
#pragma once

#include "base/job.h"
#include "mesh/mesh.h"

typedef enum
{
  KERF_MESH_CACHE_BVH,
  KERF_MESH_CACHE_ORIENTED_TREE,
  KERF_MESH_N_CACHES,
} KerfMeshCache;

/* Returns NULL when @job is cancelled. The result must not hold a reference to @mesh. */
typedef void *(*KerfMeshBuildFunc) (const KerfMesh *mesh, const KerfJob *job);

/* The value of @cache, from @build on first use. A second thread waits for the first, and builds it itself if
 * the first is cancelled. Returns NULL when @job is cancelled before there is a value. */
const void *kerf_mesh_get_cached (const KerfMesh *mesh, KerfMeshCache cache, KerfMeshBuildFunc build,
                                  GDestroyNotify destroy, const KerfJob *job);

/* The solid kernel remembers which meshes it has proved clean. */
void kerf_mesh_note_clean (const KerfMesh *mesh);
gboolean kerf_mesh_is_noted_clean (const KerfMesh *mesh);

/* How many meshes exist, which tells tests and benchmarks whether something holds on to old ones. */
size_t kerf_mesh_count_alive (void);

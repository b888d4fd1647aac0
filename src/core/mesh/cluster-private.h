/* Vertex clustering on a grid, after Rossignac and Borrel, "Multi-Resolution 3D Approximations for Rendering
 * Complex Scenes". Vertices merge only along edges, so a cluster never bridges a gap. */
#pragma once

#include "base/job.h"
#include "mesh/mesh.h"

typedef struct
{
  guint32 *roots;    /* for each vertex, the least one of its cluster */
  KerfIndices edges; /* pairs of different roots, some of them repeated */
} KerfClusters;

/* Each vertex on its own. */
KerfClusters kerf_clusters_new (const KerfMesh *mesh);

/* Joins the clusters at both ends of each edge whose roots lie in one cube of side @cell, and returns how
 * many remain. Check @job afterwards. */
guint32 kerf_clusters_merge (KerfClusters *clusters, const KerfMesh *mesh, double cell, const KerfJob *job);
void kerf_clusters_clear (KerfClusters *clusters);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (KerfClusters, kerf_clusters_clear)

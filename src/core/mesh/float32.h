/* STL stores float32 and no connectivity, so a reader welds corners by their rounded positions. Twins
 * keep every edge balanced through that; what can go wrong is a triangle whose corners fall together. */
#pragma once

#include "base/job.h"
#include "mesh/mesh.h"

/* Whether @mesh is closed, and has no collapsed triangle once rounded to float32. */
gboolean kerf_mesh_survives_float32 (const KerfMesh *mesh);

/* @mesh less the edges that rounding to float32 shrinks to a point; usually just a new reference.
 * It leaves no edge open that was not, but a mesh smaller than the rounding comes back empty. Once @job is
 * cancelled it may come back as it was. */
KerfMesh *kerf_mesh_round_to_float32 (const KerfMesh *mesh, const KerfJob *job);

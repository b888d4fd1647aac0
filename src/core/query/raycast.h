/* Rays against a mesh that has no hierarchy yet. */
#pragma once

#include "query/bvh.h"

/* Answers as kerf_bvh_raycast() does, by trying every triangle. */
gboolean kerf_mesh_raycast (const KerfMesh *mesh, KerfVec3 origin, KerfVec3 direction, double reach,
                            KerfHit *out_hit);

#pragma once

#include "base/job.h"
#include "mesh/mesh.h"

/* Whether a sample shows that @mesh, whose grid would have this @step, is far past
 * KERF_MAX_CROSSINGS. The search would take long to tell, where large triangles run through the whole part.
 */
gboolean kerf_crossings_far_exceed_limit (const KerfMesh *mesh, double step, const KerfJob *job);

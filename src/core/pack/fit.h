/* Whether a shape goes into a machine, and how to turn it. @max_size is the size of a box that stands on
 * the origin: a build volume, less any margin. */
#pragma once

#include "base/job.h"
#include "mesh/mesh.h"

typedef enum
{
  KERF_FIT_NONE,
  KERF_FIT_TURNED,
  KERF_FIT_AS_IT_LIES, /* moving it is enough */
} KerfFit;

/* Unless it returns KERF_FIT_NONE, @out_pose, which may be NULL, is a rigid motion that stands @mesh on
 * z = 0 in the middle of @max_size. It turns the mesh only if it must, and then puts the largest flat face
 * that it can on the bed. A fit is always real; the search for one is numerical, and may miss a pose with
 * less than about 1% to spare. A cancelled @job or a failure gives KERF_FIT_NONE and sets @error. */
KerfFit kerf_mesh_fit (const KerfMesh *mesh, KerfVec3 max_size, const KerfJob *job, KerfTransform *out_pose,
                       GError **error);

/* Up to @most poses as kerf_mesh_fit() gives, each with another side down, the steadiest first. With
 * @keep_up the only one is a turn about Z. Returns how many there are. This and the next need a @job
 * that catches: see kerf_job_catch(). */
guint kerf_mesh_list_poses (const KerfMesh *mesh, KerfVec3 max_size, gboolean keep_up, const KerfJob *job,
                            KerfTransform *out_poses, guint most);

/* FALSE also when @mesh, which is not empty, fits only perched on an edge or a corner. */
gboolean kerf_mesh_fits_on_a_side (const KerfMesh *mesh, KerfVec3 max_size, const KerfJob *job);

/* What is left of @build_volume with @margin kept free at each side and at the top. */
KerfVec3 kerf_usable_size (KerfVec3 build_volume, double margin);

/* Where a plane passes through a mesh. */
#pragma once

#include "mesh/mesh.h"
#include "planar/region.h"

/* The resolved region in which @mesh, moved by the rigid @frame, meets z = 0; kerf_transform_into_plane()
 * makes a frame for any plane. A vertex on the plane counts as below it, so a face in the plane gives the
 * section just above. Overlapping shells unite, and gaps in an open mesh are bridged. Visits every triangle.
 */
KerfRegion *kerf_mesh_section (const KerfMesh *mesh, KerfTransform frame);

/* The sections at @n_heights ascending values of z in @frame, in an array that owns them, for the cost of
 * one pass over the mesh plus the output. Returns NULL only when @job is cancelled. */
GPtrArray *kerf_mesh_sections (const KerfMesh *mesh, KerfTransform frame, const double *heights,
                               size_t n_heights, const KerfJob *job);

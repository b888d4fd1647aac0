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

typedef struct
{
  KerfRegion *region;
  double longest_bridge; /* across a gap in the mesh; 0 without one */
  gboolean is_united;    /* loops crossed, touched or lay inside material */
} KerfSection;

/* Takes the section's region. Called on any thread; returning FALSE ends the sweep soon. */
typedef gboolean (*KerfSectionFunc) (size_t index, KerfSection section, void *data);

/* Hands @func the section at each of the ascending @heights, in no set order. With a @grid, a power of two,
 * every point lies on a multiple of it, and detail below two steps is dropped. Check @job afterwards. */
void kerf_mesh_sweep_sections (const KerfMesh *mesh, const double *heights, size_t n_heights, double grid,
                               const KerfJob *job, KerfSectionFunc func, void *data);

/* The finest grid whose every point within @reach of the origin is exact in float32. */
double kerf_section_float_grid (double reach);

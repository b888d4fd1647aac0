/* Where a plane passes through a mesh. */
#pragma once

#include "mesh/mesh.h"
#include "region/region.h"

typedef struct
{
  KerfRegion *region;
  double longest_bridge; /* across a gap in the mesh; 0 without one */
  gboolean is_united;    /* loops crossed, touched or lay inside material */
} KerfSection;

/* Told how often a triangle crosses a height, before any section is made. Returning FALSE ends the sweep. */
typedef gboolean (*KerfCrossingsFunc) (guint64 n_crossings, void *data);

/* Takes the section's region. Called on any thread; returning FALSE ends the sweep soon. */
typedef gboolean (*KerfSectionFunc) (size_t index, KerfSection section, void *data);

/* Hands @func the resolved section at each of the ascending @heights, in no set order. A vertex at a height
 * counts as below it, so a face there gives the section just above. Overlapping shells unite, and gaps in an
 * open mesh are bridged. Every point lies on a multiple of @grid, a power of two, and detail below two steps
 * is dropped. @admit may be NULL. Check @job, which must catch, afterwards. */
void kerf_mesh_sweep_sections (const KerfMesh *mesh, const double *heights, size_t n_heights, double grid,
                               const KerfJob *job, KerfCrossingsFunc admit, KerfSectionFunc func, void *data);

/* The finest grid whose every point within @extent of the origin is exact in float32. */
double kerf_section_float_grid (double extent);

/* Snap rounding in space: chosen vertices attract the vertices and edges that lie near them. A sliver then
 * vanishes, because its long edge runs through its tip, and no vertex moves except onto another.
 *
 * Every use of an edge is replaced by the same path, so a closed mesh stays closed whatever the geometry
 * does. */
#pragma once

#include "base/map.h"
#include "solid/pairs-private.h"

typedef struct
{
  const KerfMesh *mesh;
  KerfBuilder result; /* its vertices start with the mesh's; any that are added attract too */

  guint32 *merged;   /* for each vertex of the result, the one that it becomes */
  KerfMap path_of;   /* from a bent edge's vertices, in rising order, to its start in @paths */
  KerfIndices paths; /* the vertices between those, ended by KERF_NONE */
} KerfSnapping;

KerfSnapping kerf_snapping_start (const KerfMesh *mesh);
void kerf_snapping_clear (KerfSnapping *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (KerfSnapping, kerf_snapping_clear)

/* Decides what goes where. @attractors are vertices of the mesh, and may repeat. Once @job is cancelled the
 * rest still works, but snaps less. */
void kerf_snapping_attract (KerfSnapping *self, const KerfIndices *attractors, double radius,
                            const KerfJob *job);

/* Appends the vertices of the edge between two of the mesh's vertices, all but the last. */
void kerf_snapping_follow_edge (const KerfSnapping *self, guint32 from, guint32 to, KerfIndices *path);

/* Adds the mesh's triangles to the result, divided to follow their edges. With @labels, only those whose
 * label is KERF_NONE. */
void kerf_snapping_add_triangles (KerfSnapping *self, const guint32 *labels, const KerfJob *job);

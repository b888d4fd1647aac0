/* Divides triangles along the lines where they cross, so that the pieces on all sides share their edges
 * there. The mesh must be in general position: no vertex on a triangle, and no edge through another edge. */
#pragma once

#include "base/job.h"
#include "mesh/builder.h"

/* An edge, named by the lower of its half-edges, that passes through a triangle. */
typedef struct
{
  guint32 edge, triangle;
} KerfPiercing;

/* The line in which two triangles cross. */
typedef struct
{
  guint32 triangles[2];
  KerfPiercing ends[2];
} KerfTriangleCrossing;

/* The first vertices are those of the mesh. Start it as { 0 }. */
typedef struct
{
  KerfBuilder pieces;
  KerfIndices parents;             /* for each piece, its triangle */
  KERF_ARRAY (KerfVec3) originals; /* for each vertex, its place in the mesh as it was before it was nudged */
} KerfImprint;

void kerf_imprint_clear (KerfImprint *imprint);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (KerfImprint, kerf_imprint_clear)

/* Returns at how many places an edge of either triangle pierces the other: 0 or 2 in general position. */
guint kerf_crossing_find (const KerfMesh *mesh, guint32 first, guint32 second,
                          KerfTriangleCrossing *out_crossing);

/* @nudged is @original with its vertices moved a little. Returns FALSE when cancelled. */
gboolean kerf_imprint_fill (KerfImprint *imprint, const KerfMesh *nudged, const KerfMesh *original,
                            const KerfTriangleCrossing *crossings, size_t n_crossings, const KerfJob *job);

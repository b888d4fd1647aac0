/* Fills outlines with constrained Delaunay triangles, adding no point and dropping none. */
#pragma once

#include "base/job.h"
#include "base/memory.h"
#include "base/vec.h"

typedef struct
{
  guint32 from, to;
} KerfSegment;

typedef KERF_ARRAY (KerfSegment) KerfSegments;

typedef struct
{
  const KerfVec2 *points; /* finite; those that no edge or crease uses are ignored */
  guint32 n_points;

  /* In any order, with material on their left. As many must leave each point as reach it. Loops may be
   * holes or islands, and may touch or cross. */
  const KerfSegment *edges;
  size_t n_edges;

  /* Runs of points, each ended by KERF_NONE, that no triangle may straddle. They may leave the material;
   * a stretch that crosses an edge is ignored. */
  const guint32 *creases;
  size_t n_creases; /* indices, the KERF_NONEs included */

  /* Loops that meet are filled together, by their winding number, instead of each on its own. */
  gboolean sums_loops;
} KerfOutline;

/* Appends three indices for each counter-clockwise triangle to @corners. Whatever the outline, the
 * triangles' unmatched edges are exactly its edges, so they close the hole that it bounds. Where loops
 * cross, that takes triangles that overlap, face backward or have no area.
 * Returns FALSE only when @job is cancelled. */
gboolean kerf_triangulate (const KerfOutline *outline, const KerfJob *job, KerfIndices *corners);

/* The same for closed loops in space, projected onto @plane. @edges index @loops, which holds @count indices
 * into @vertices; those are what is appended, less any triangle that repeats one. */
void kerf_triangulate_projected (const KerfVec3 *vertices, const guint32 *loops, const KerfSegment *edges,
                                 guint32 count, KerfPlane plane, const KerfJob *job, KerfIndices *corners);

/* The same for one loop of indices into @vertices, which need be neither flat nor convex. The triangles
 * run the way that the loop does. */
void kerf_triangulate_polygon (const KerfVec3 *vertices, const guint32 *loop, guint32 count,
                               KerfIndices *corners);

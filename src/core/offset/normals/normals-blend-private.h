/* The surfaces that fill the gaps between moved faces: strips along edges, and patches at corners. */
#pragma once

#include "base/memory.h"
#include "base/vec.h"
#include "offset/normals/normals.h"

/* A piece of a great circle around one vertex of the part, halved @depth times. Its points are numbered from
 * 0 at @from to 2^depth at @to, and point k between them is vertex inner + (k - 1) · stride. */
typedef struct
{
  guint32 from, to, inner;
  gint8 stride;
  guint8 depth;
} KerfArc;

/* Start it as { 0 } but for the angle. */
typedef struct
{
  double allowed;                       /* as in KerfNormalsAngles */
  KERF_ARRAY (KerfVertexNormal) points; /* each vertex of the offset */
  KerfIndices corners;
} KerfBlender;

guint32 kerf_blender_add_point (KerfBlender *blender, KerfVec3 origin, KerfVec3 direction);

/* Halves the arc between two points of one origin until no piece spans more than @widest radians. Between
 * opposite points it passes through @detour, which is square to both. */
KerfArc kerf_blender_add_arc (KerfBlender *blender, guint32 from, guint32 to, double widest, KerfVec3 detour);

/* Fills an edge, whose half-edge runs along unit @along from the origin of @start to that of @end. Both arcs
 * lead from the face on its right to the face on its left. */
void kerf_blender_fill_edge (KerfBlender *blender, KerfArc start, KerfArc end, KerfVec3 along);

/* Fills a corner, given the arcs that run counter-clockwise round it, three or more. */
void kerf_blender_fill_corner (KerfBlender *blender, const KerfArc *arcs, size_t n_arcs);

/* The widest arc at a corner that keeps the middle of a triangle within the tolerance. */
double kerf_blender_get_corner_arc (const KerfBlender *blender);

KerfArc kerf_arc_reverse (KerfArc arc);

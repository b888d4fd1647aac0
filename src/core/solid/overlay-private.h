/* Divides triangles of one plane along each other's edges, and along the lines where others meet them. */
#pragma once

#include "base/job.h"
#include "mesh/mesh.h"
#include "solid/exact-private.h"

typedef KERF_ARRAY (KerfExactPoint) KerfExactPoints;

/* A triangle that nothing passes through. */
typedef struct
{
  guint32 corners[3];
  guint32 source; /* a triangle of the mesh that covers it */
  int jump;       /* by which the winding number behind it exceeds that in front; never negative */
} KerfSubtriangle;

typedef KERF_ARRAY (KerfSubtriangle) KerfSubtriangles;

typedef struct
{
  /* On entry the two ends of each line, which may be equal. Afterwards the distinct corners. */
  KerfExactPoints points;
  KerfSubtriangles subtriangles;
} KerfOverlay;

/* @members are coplanar triangles of @mesh, which is on the grid. The overlay is incomplete once @job is
 * cancelled. */
void kerf_overlay_fill (KerfOverlay *overlay, const KerfMesh *mesh, const guint32 *members, size_t n_members,
                        const KerfJob *job);

/* About how often lines in a plane cross, far sooner than filling tells. It stops just past
 * KERF_MAX_CROSSINGS. */
size_t kerf_overlay_estimate_crossings (const KerfVec3 *ends, size_t n_ends, KerfVec3 normal,
                                        const KerfJob *job);

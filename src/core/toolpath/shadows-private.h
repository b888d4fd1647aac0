/* What each level adds to the shadow of a surface, when it is lit from above down to that level. */
#pragma once

#include "base/buckets.h"
#include "mesh/mesh.h"
#include "region/region.h"

/* Level i is at the height first - i · step. Borrows the mesh. */
typedef struct
{
  const KerfMesh *mesh;
  double first, step;
  guint n_levels;

  /* For each triangle, the first and last level to which it adds; the first is KERF_NONE if it never does. */
  guint32 *first_levels, *last_levels;

  KerfVec2 *middles; /* of each triangle */

  KerfBuckets arrivals; /* the triangles by their first levels */
} KerfShadows;

/* All of @mesh must face up. Clear @shadows, and use them no more, if @job is cancelled. */
void kerf_shadows_init (KerfShadows *shadows, const KerfMesh *mesh, double first, double step, guint n_levels,
                        const KerfJob *job);
void kerf_shadows_clear (KerfShadows *shadows);

/* Brings @triangles, which held those of the levels that ended before @from, to those that add to any level
 * from @from below @to. */
void kerf_shadows_advance (const KerfShadows *shadows, guint from, guint to, KerfIndices *triangles);

/* How a shadow is made ready for joining others, in this order. */
typedef struct
{
  double growth;    /* by which it grows */
  double tolerance; /* by which its outline moves in losing points; well below the growth */
} KerfShading;

/* The shadow of the faces of @level, which are among @triangles. Once @job is cancelled it is incomplete. */
KerfRegion *kerf_shadows_shade (const KerfShadows *shadows, guint level, const KerfIndices *triangles,
                                const KerfShading *shading, const KerfJob *job);

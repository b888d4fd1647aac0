/* What each level adds to the shadow of a surface, when it is lit from above down to that level. */
#pragma once

#include "base/buckets-private.h"
#include "query/oriented-tree-private.h"
#include "region/region.h"

typedef struct
{
  const KerfMesh *part;
  const KerfOrientedTree *tree;
  double radius; /* of the cutter */
  double least_slope;
} KerfShadowCull;

/* A KerfFilterFunc for a KerfShadowCull. It keeps the faces of an offset that may add to the shadow: the Z of
 * their unit normal exceeds the least slope, and the cutter is not known to hit the part all over them. */
void kerf_shadows_cull (const KerfVec3 *corners, size_t n_triangles, guint8 *keeps, const void *data);

/* Level i is at the height first - i · step. Start it with the members up to the tolerance. */
typedef struct
{
  const KerfMesh *mesh; /* borrowed; all of it faces up */
  double first, step;
  guint n_levels;
  double growth;    /* by which a shadow grows, so that it overlaps its neighbours */
  double tolerance; /* by which its outline then moves in losing points; well below the growth */

  /* For each triangle, the first and last level to which it adds; the first is KERF_NONE if it never does. */
  guint32 *first_levels, *last_levels;

  KerfVec2 *middles; /* of each triangle */

  KerfBuckets arrivals; /* the triangles by their first levels */
  KerfIndices active;   /* those that add to the current levels */
} KerfShadows;

/* Clear @shadows, and use them no more, if @job is cancelled. */
void kerf_shadows_init (KerfShadows *shadows, const KerfJob *job);
void kerf_shadows_clear (KerfShadows *shadows);

/* Makes the levels from @from below @to the current ones. They must follow the last ones. */
void kerf_shadows_advance (KerfShadows *shadows, guint from, guint to);

/* The shadow of the faces of a current @level. Once @job is cancelled it is incomplete. */
KerfRegion *kerf_shadows_shade (const KerfShadows *shadows, guint level, const KerfJob *job);

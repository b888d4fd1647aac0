/* Guesses at how many pieces a shape will take. */
#pragma once

#include "mesh/mesh.h"
#include "pack/extent-private.h"

/* What pieces must fit, and what their joints take of it. */
typedef struct
{
  KerfVec3 max_size;
  double protrusion;     /* how far a joint may stand out beyond its plane */
  double max_protrusion; /* and how far across a wide section, or where there is space to spare */
  double grid_weight;    /* 0 to 1: how far a guess trusts a plain grid rather than the size alone */
  gboolean upright;      /* pieces must lie square on a cut or on a side of the part */
  gboolean not_on_cut;   /* with that, in the last of the frames only, which is the part's own */
} KerfSplitConstraints;

/* Exactly 1 if @extent fits, and otherwise 2 or more, rising smoothly with its size. @frames are rotations
 * along which a grid of cuts might divide it; there is at least one, and the first is likeliest to fit. */
double kerf_estimate_pieces (KerfExtent *extent, const KerfSplitConstraints *target,
                             const KerfTransform *frames, guint n_frames, KerfEffort effort,
                             const KerfJob *job);

/* A count that no split of @mesh is likely to beat. It stops counting at about @enough, so that its time
 * does not grow as @max_size shrinks. */
double kerf_estimate_fewest_pieces (const KerfMesh *mesh, KerfVec3 max_size, guint enough,
                                    const KerfJob *job);

/* The rotation that lays the largest flat faces of @mesh square to the axes; none if it has no such face. */
KerfTransform kerf_find_natural_frame (const KerfMesh *mesh, const KerfJob *job);

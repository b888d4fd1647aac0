/* Where a pocket fits into a joint face, with a wall left all round it at every depth. */
#pragma once

#include "cut/cutting-private.h"

/* A cylinder that stands on a joint face and goes into its piece: a pocket and its wall. */
typedef struct
{
  double radius;
  double depths[2]; /* into the pieces below and above */
} KerfKeepOut;

/* A candidate position for a pocket. */
typedef struct
{
  guint mate;
  KerfVec2 point; /* in its faces' coordinates */
  KerfVec3 position;
  double free_ratio; /* as kerf_pocket_measure() gives it */
} KerfSpot;

typedef KERF_ARRAY (KerfSpot) KerfSpots;

/* Whether both pieces of @mate have material just behind @point. */
gboolean kerf_pocket_is_backed (const KerfCutting *cutting, const KerfMate *mate, KerfVec2 point);

/* The radius that is free of any surface in both pieces, over that of @keep_out: from 1 to 2, or else 0. */
double kerf_pocket_measure (const KerfCutting *cutting, const KerfMate *mate, KerfVec2 point,
                            KerfKeepOut keep_out);

/* Appends spots all over mate number @mate where @keep_out fits, in narrow walls too. */
void kerf_pocket_find_spots (const KerfCutting *cutting, guint mate, KerfKeepOut keep_out, KerfSpots *spots);

/* Whether @bore leaves less than the greater wall to a planned one in the same piece. */
gboolean kerf_bore_is_too_near (const KerfCutting *cutting, const KerfBore *bore);

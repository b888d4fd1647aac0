/* The few planes worth a real cut of one piece. */
#pragma once

#include "split/trial-private.h"

typedef struct
{
  KerfTrial trial;
  double reach;     /* the most that the joint may stand out: more than the target's where the parts allow */
  gboolean slanted; /* not square to an axis of the part */
  double penalty;   /* in pieces, for a weak, flawed or needlessly slanted seam */
} KerfCandidate;

/* Returns a GArray of KerfCandidate for connected @mesh, the most promising first and no two alike.
 * It is empty when @job is cancelled. */
GArray *kerf_find_candidates (const KerfMesh *mesh, const KerfSplitConstraints *target,
                              const KerfTransform *natural, const KerfJob *job);

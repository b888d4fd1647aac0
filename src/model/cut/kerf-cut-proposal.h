/* What a new plane starts as. */
#pragma once

#include "cut/kerf-step-cut.h"

/* As kerf_step_cut_propose(), but not on top of one of @cuts, a GArray of KerfCut. It then halves the longest
 * piece of their @result, which may be NULL, or turns to another axis. */
KerfCut kerf_cut_propose_next (const GPtrArray *bodies, const GArray *cuts, const KerfCutResult *result);

/* Takes from @model what suits any plane: the joint's kind, clearance and dowels, but no size or place. */
void kerf_cut_adopt_joint (KerfCut *cut, const KerfCut *model);

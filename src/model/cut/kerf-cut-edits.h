/* What the window does to cuts: it proposes new planes, and places dowels by hand. A @report is the cut's
 * last result, which may be older than its dowels. */
#pragma once

#include "cut/kerf-step-cut.h"

/* As kerf_step_cut_propose(), but not on top of one of @cuts, a GArray of KerfCut. It then halves the longest
 * piece of their @result, which may be NULL, or turns to another axis. */
KerfCut kerf_cut_propose_next (const GPtrArray *bodies, const GArray *cuts, const KerfCutResult *result);

/* Takes from @model what holds for any plane: the joint's kind, clearance and dowels, but no size or
 * position. */
void kerf_cut_adopt_joint (KerfCut *cut, const KerfCut *model);

/* Where each of @dowels is, and how many there are. One that @report does not know yet counts as sound.
 * @report may be NULL. */
guint kerf_dowels_list (const KerfDowels *dowels, const KerfCutReport *report,
                        KerfDowel out_dowels[KERF_MAX_DOWELS]);

/* Whether @pick, a point of a piece with its unit normal, is on a tread of the joint, where dowels go. */
gboolean kerf_pick_is_on_tread (KerfPlane pick, const KerfCutReport *report);

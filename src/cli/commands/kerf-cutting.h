/* What the commands `cut` and `split` share. */
#pragma once

#include "call/kerf-call.h"
#include "cut/kerf-step-cut.h"

/* --dowels. The other options come from kerf_joint_params, kerf_dowel_params and kerf_step_cut_params. */
extern const KerfOption kerf_joint_options[];

/* Returns a cut with the joint and dowels asked for, @usual unless --joint is given, and no plane yet.
 * Sets the flags of @step. */
KerfCut kerf_call_read_joint (KerfCall *call, KerfJointKind usual, KerfStepCut *step);

/* Reports `pieces`, `joints` and `pins` with their summary, and prints the warnings. @files names the file
 * of each of @bodies, which hold the pieces of @report. A piece that is in a build gets its placement. */
void kerf_report_cut (KerfCall *call, const KerfStepCutReport *report, const GPtrArray *bodies,
                      const char *const *files);

/* The cut step that is being put together in the Split tool, and which of its planes is selected. The
 * panel's groups and the handles all edit it, and the tool previews whatever it holds.
 *
 * Signal: changed (KerfPlanChange what) */
#pragma once

#include "cut/kerf-step-cut.h"

typedef enum
{
  KERF_PLAN_STEP = 1 << 0,
  KERF_PLAN_SELECTION = 1 << 1,
  KERF_PLAN_HOLD = 1 << 2,
} KerfPlanChange;

#define KERF_TYPE_CUT_PLAN (kerf_cut_plan_get_type ())
G_DECLARE_FINAL_TYPE (KerfCutPlan, kerf_cut_plan, KERF, CUT_PLAN, GObject)

KerfCutPlan *kerf_cut_plan_new (void);

/* Never NULL, and never changed: each edit makes a new step. Its targets are the bodies to cut. */
const KerfStepCut *kerf_cut_plan_get_step (KerfCutPlan *self);

/* Takes @step, such as a changed kerf_step_copy(). */
void kerf_cut_plan_take_step (KerfCutPlan *self, KerfStepCut *step);

/* @param is of kerf_step_cut_params. */
void kerf_cut_plan_set_param (KerfCutPlan *self, const KerfParam *param, double value);

/* Any edit but this one can be undone. All the edits of one hold count as one. */
void kerf_cut_plan_set_targets (KerfCutPlan *self, const GPtrArray *bodies);

gboolean kerf_cut_plan_can_undo (KerfCutPlan *self);
gboolean kerf_cut_plan_can_redo (KerfCutPlan *self);
void kerf_cut_plan_undo (KerfCutPlan *self);
void kerf_cut_plan_redo (KerfCutPlan *self);
void kerf_cut_plan_forget_history (KerfCutPlan *self);

guint kerf_cut_plan_count (KerfCutPlan *self);
const KerfCut *kerf_cut_plan_get_cut (KerfCutPlan *self, guint index);

/* The new cut becomes the selected one. */
void kerf_cut_plan_add (KerfCutPlan *self, const KerfCut *cut);
void kerf_cut_plan_remove (KerfCutPlan *self, guint index);

/* -1 for none. */
int kerf_cut_plan_get_selected (KerfCutPlan *self);
void kerf_cut_plan_select (KerfCutPlan *self, int index);

/* NULL for none. */
const KerfCut *kerf_cut_plan_get_selected_cut (KerfCutPlan *self);
void kerf_cut_plan_set_selected_cut (KerfCutPlan *self, const KerfCut *cut);

/* While the plan is held, as during a drag, its changes are shown but not computed. */
gboolean kerf_cut_plan_is_held (KerfCutPlan *self);
void kerf_cut_plan_set_held (KerfCutPlan *self, gboolean held);

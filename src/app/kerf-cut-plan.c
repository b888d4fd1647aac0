#include "kerf-cut-plan.h"

struct _KerfCutPlan
{
  GObject parent_instance;

  KerfStepCut *step;
  int selected;
  gboolean held;
};

G_DEFINE_FINAL_TYPE (KerfCutPlan, kerf_cut_plan, G_TYPE_OBJECT)

static guint changed_signal;

static void
replace_step (KerfCutPlan *self, KerfStepCut *step, int selected)
{
  KerfPlanChange what = KERF_PLAN_STEP;

  selected = MIN (selected, (int) step->cuts->len - 1);
  if (selected != self->selected || step->cuts->len != self->step->cuts->len)
    what |= KERF_PLAN_SELECTION;
  kerf_step_unref (self->step);
  self->step = step;
  self->selected = selected;
  g_signal_emit (self, changed_signal, 0, what);
}

const KerfStepCut *
kerf_cut_plan_get_step (KerfCutPlan *self)
{
  return self->step;
}

void
kerf_cut_plan_take_step (KerfCutPlan *self, KerfStepCut *step)
{
  replace_step (self, step, self->selected);
}

guint
kerf_cut_plan_count (KerfCutPlan *self)
{
  return self->step->cuts->len;
}

const KerfCut *
kerf_cut_plan_get_cut (KerfCutPlan *self, guint index)
{
  g_assert (index < self->step->cuts->len);

  return &g_array_index (self->step->cuts, KerfCut, index);
}

void
kerf_cut_plan_set_cut (KerfCutPlan *self, guint index, const KerfCut *cut)
{
  KerfStepCut *step;

  g_return_if_fail (index < self->step->cuts->len);

  step = kerf_step_copy (&self->step->step);
  g_array_index (step->cuts, KerfCut, index) = *cut;
  replace_step (self, step, self->selected);
}

void
kerf_cut_plan_add (KerfCutPlan *self, const KerfCut *cut)
{
  KerfStepCut *step = kerf_step_copy (&self->step->step);

  g_array_append_vals (step->cuts, cut, 1);
  replace_step (self, step, (int) step->cuts->len - 1);
}

void
kerf_cut_plan_remove (KerfCutPlan *self, guint index)
{
  KerfStepCut *step;

  g_return_if_fail (index < self->step->cuts->len);

  step = kerf_step_copy (&self->step->step);
  kerf_cuts_remove (step->cuts, index);
  replace_step (self, step, self->selected - (self->selected > (int) index));
}

int
kerf_cut_plan_get_selected (KerfCutPlan *self)
{
  return self->selected;
}

void
kerf_cut_plan_select (KerfCutPlan *self, int index)
{
  g_return_if_fail (index >= -1 && index < (int) self->step->cuts->len);

  if (index == self->selected)
    return;
  self->selected = index;
  g_signal_emit (self, changed_signal, 0, KERF_PLAN_SELECTION);
}

const KerfCut *
kerf_cut_plan_get_selected_cut (KerfCutPlan *self)
{
  return self->selected >= 0 ? kerf_cut_plan_get_cut (self, self->selected) : NULL;
}

gboolean
kerf_cut_plan_is_held (KerfCutPlan *self)
{
  return self->held;
}

void
kerf_cut_plan_set_held (KerfCutPlan *self, gboolean held)
{
  if (held == self->held)
    return;
  self->held = held;
  g_signal_emit (self, changed_signal, 0, KERF_PLAN_HOLD);
}

static void
kerf_cut_plan_finalize (GObject *object)
{
  kerf_step_unref (KERF_CUT_PLAN (object)->step);

  G_OBJECT_CLASS (kerf_cut_plan_parent_class)->finalize (object);
}

static void
kerf_cut_plan_class_init (KerfCutPlanClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = kerf_cut_plan_finalize;

  changed_signal = g_signal_new ("changed", KERF_TYPE_CUT_PLAN, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 1, G_TYPE_UINT);
}

static void
kerf_cut_plan_init (KerfCutPlan *self)
{
  self->step = kerf_step_new (&kerf_step_cut_kind);
  self->selected = -1;
}

KerfCutPlan *
kerf_cut_plan_new (void)
{
  return g_object_new (KERF_TYPE_CUT_PLAN, NULL);
}

#include "tools/cut/kerf-cut-plan.h"

struct _KerfCutPlan
{
  GObject parent_instance;

  KerfStepCut *step;
  int selected;
  KerfStepCut *before_hold; /* NULL unless held */
  GPtrArray *past, *future; /* of KerfStepCut, the nearest last */
};

G_DEFINE_FINAL_TYPE (KerfCutPlan, kerf_cut_plan, G_TYPE_OBJECT)

static guint changed_signal;

static void
show_step (KerfCutPlan *self, KerfStepCut *step, int selected)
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

static void
remember (KerfCutPlan *self, const KerfStepCut *step)
{
  g_ptr_array_add (self->past, kerf_step_ref (&step->step));
  g_ptr_array_set_size (self->future, 0);
}

static void
replace_step (KerfCutPlan *self, KerfStepCut *step, int selected)
{
  if (!kerf_cut_plan_is_held (self))
    remember (self, self->step);
  show_step (self, step, selected);
}

/* The first cut of @step that @other lacks or has otherwise, or -1. */
static int
find_changed_cut (const KerfStepCut *step, const KerfStepCut *other)
{
  for (guint i = 0; i < step->cuts->len; i++)
    {
      g_autoptr (JsonObject) ours =
          kerf_record_write (kerf_cut_serialize, &g_array_index (step->cuts, KerfCut, i), NULL);
      g_autoptr (JsonObject) theirs =
          i < other->cuts->len
              ? kerf_record_write (kerf_cut_serialize, &g_array_index (other->cuts, KerfCut, i), NULL)
              : NULL;

      if (theirs == NULL || !json_object_equal (ours, theirs))
        return (int) i;
    }
  return -1;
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

void
kerf_cut_plan_set_param (KerfCutPlan *self, const KerfParam *param, double value)
{
  KerfStepCut *step = kerf_step_copy (&self->step->step);

  kerf_param_set (param, step, value);
  replace_step (self, step, self->selected);
}

void
kerf_cut_plan_set_targets (KerfCutPlan *self, const GPtrArray *bodies)
{
  KerfStepCut *step = kerf_step_copy (&self->step->step);

  kerf_step_set_targets (&step->step, bodies);
  show_step (self, step, self->selected);
}

/* The targets follow the selection, which is no part of the history. */
static void
step_through_history (KerfCutPlan *self, GPtrArray *from, GPtrArray *to)
{
  KerfStepCut *step = kerf_step_copy (from->pdata[from->len - 1]);
  int changed = find_changed_cut (step, self->step);

  g_array_unref (step->step.targets);
  step->step.targets = g_array_copy (self->step->step.targets);
  g_ptr_array_remove_index (from, from->len - 1);
  g_ptr_array_add (to, kerf_step_ref (&self->step->step));
  show_step (self, step, changed >= 0 ? changed : self->selected);
}

gboolean
kerf_cut_plan_can_undo (KerfCutPlan *self)
{
  return self->past->len > 0;
}

gboolean
kerf_cut_plan_can_redo (KerfCutPlan *self)
{
  return self->future->len > 0;
}

void
kerf_cut_plan_undo (KerfCutPlan *self)
{
  if (kerf_cut_plan_can_undo (self) && !kerf_cut_plan_is_held (self))
    step_through_history (self, self->past, self->future);
}

void
kerf_cut_plan_redo (KerfCutPlan *self)
{
  if (kerf_cut_plan_can_redo (self) && !kerf_cut_plan_is_held (self))
    step_through_history (self, self->future, self->past);
}

void
kerf_cut_plan_forget_history (KerfCutPlan *self)
{
  g_ptr_array_set_size (self->past, 0);
  g_ptr_array_set_size (self->future, 0);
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

void
kerf_cut_plan_set_selected_cut (KerfCutPlan *self, const KerfCut *cut)
{
  KerfStepCut *step;

  g_return_if_fail (self->selected >= 0);

  step = kerf_step_copy (&self->step->step);
  g_array_index (step->cuts, KerfCut, self->selected) = *cut;
  replace_step (self, step, self->selected);
}

gboolean
kerf_cut_plan_is_held (KerfCutPlan *self)
{
  return self->before_hold != NULL;
}

void
kerf_cut_plan_set_held (KerfCutPlan *self, gboolean held)
{
  if (held == kerf_cut_plan_is_held (self))
    return;
  if (!held && find_changed_cut (self->step, self->before_hold) >= 0)
    remember (self, self->before_hold);
  g_clear_pointer (&self->before_hold, kerf_step_unref);
  if (held)
    self->before_hold = kerf_step_ref (&self->step->step);
  g_signal_emit (self, changed_signal, 0, KERF_PLAN_HOLD);
}

static void
kerf_cut_plan_finalize (GObject *object)
{
  KerfCutPlan *self = KERF_CUT_PLAN (object);

  kerf_step_unref (self->step);
  g_clear_pointer (&self->before_hold, kerf_step_unref);
  g_ptr_array_unref (self->past);
  g_ptr_array_unref (self->future);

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
  self->past = g_ptr_array_new_with_free_func (kerf_step_unref);
  self->future = g_ptr_array_new_with_free_func (kerf_step_unref);
}

KerfCutPlan *
kerf_cut_plan_new (void)
{
  return g_object_new (KERF_TYPE_CUT_PLAN, NULL);
}

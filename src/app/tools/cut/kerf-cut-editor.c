#include "tools/cut/kerf-cut-editor.h"

#include "cut/kerf-cut-edits.h"
#include "document/kerf-body-group.h"
#include "pack/fit.h"
#include "workflows/kerf-splitting.h"

GPtrArray *
kerf_cut_editor_dup_targets (KerfCutEditor *self)
{
  return kerf_session_dup_step_targets (self->session, &kerf_cut_plan_get_step (self->plan)->step);
}

const KerfStepCutReport *
kerf_cut_editor_get_report (KerfCutEditor *self)
{
  const KerfStepCutReport *report = self->preview != NULL ? self->preview->report : NULL;

  return report != NULL && report->result->n_cuts == kerf_cut_plan_count (self->plan) ? report : NULL;
}

KerfBox
kerf_cut_editor_get_bounds (KerfCutEditor *self, guint index)
{
  const KerfStepCutReport *report = kerf_cut_editor_get_report (self);
  KerfBox box = kerf_box_empty ();

  for (guint i = 0; report != NULL && i < report->result->n_pieces; i++)
    if (report->result->pieces[i].sides[index] != 0)
      box = kerf_box_union (box, report->result->pieces[i].mesh->box);
  return kerf_box_is_empty (box) ? self->target_box : box;
}

KerfPlaneSheet
kerf_cut_editor_get_sheet (KerfCutEditor *self, guint index)
{
  const KerfStepCutReport *report = kerf_cut_editor_get_report (self);
  const KerfJoint *joint = report != NULL ? &report->result->cuts[index].joint : NULL;

  return kerf_plane_sheet_make (kerf_cut_plan_get_cut (self->plan, index)->plane,
                                joint != NULL && !kerf_joint_is_flat (joint) ? joint->along
                                                                             : kerf_vec3 (0, 0, 0),
                                kerf_cut_editor_get_bounds (self, index));
}

const KerfCutReport *
kerf_cut_editor_get_selected_report (KerfCutEditor *self)
{
  const KerfStepCutReport *report = kerf_cut_editor_get_report (self);
  int selected = kerf_cut_plan_get_selected (self->plan);

  return report != NULL && selected >= 0 ? &report->result->cuts[selected] : NULL;
}

guint
kerf_cut_editor_list_dowels (KerfCutEditor *self, KerfDowel dowels[KERF_MAX_DOWELS])
{
  return kerf_dowels_list (&kerf_cut_plan_get_selected_cut (self->plan)->dowels,
                           kerf_cut_editor_get_selected_report (self), dowels);
}

/* Empty for all the bodies, as a step's targets are. */
static GPtrArray *
dup_wanted_targets (KerfCutEditor *self)
{
  guint n_bodies = kerf_session_get_bodies (self->session)->len;
  g_autoptr (GPtrArray) chosen =
      self->cuts_all ? kerf_session_dup_visible (self->session) : kerf_session_dup_targets (self->session);
  GPtrArray *bodies = kerf_bodies_complete_groups (kerf_session_get_bodies (self->session), chosen);

  if (bodies->len == n_bodies)
    g_ptr_array_set_size (bodies, 0);
  return bodies;
}

gboolean
kerf_cut_editor_retarget (KerfCutEditor *self, gboolean always)
{
  const GArray *current = kerf_cut_plan_get_step (self->plan)->step.targets;
  g_autoptr (GPtrArray) bodies = NULL;
  g_autoptr (GArray) ids = NULL;

  if (!always && !self->cuts_all && kerf_session_count_selected (self->session) == 0
      && kerf_cut_plan_count (self->plan) > 0)
    return FALSE;

  bodies = dup_wanted_targets (self);
  ids = kerf_bodies_dup_ids (bodies);
  if (kerf_ids_equal (ids, current))
    return FALSE;
  kerf_cut_plan_set_targets (self->plan, bodies);
  return TRUE;
}

void
kerf_cut_editor_remove_planes (KerfCutEditor *self)
{
  g_autoptr (GPtrArray) bodies = dup_wanted_targets (self);
  KerfStepCut *step = kerf_step_new (&kerf_step_cut_kind);

  kerf_step_set_targets (&step->step, bodies);
  kerf_cut_plan_take_step (self->plan, step);
}

gboolean
kerf_cut_editor_is_sketching (KerfCutEditor *self)
{
  const KerfStepCut *plan = kerf_cut_plan_get_step (self->plan), *previewed;

  if (kerf_cut_editor_get_report (self) == NULL)
    return plan->cuts->len > 0;

  previewed = (const KerfStepCut *) self->preview->step;
  for (guint i = 0; i < plan->cuts->len; i++)
    {
      KerfPlane now = g_array_index (plan->cuts, KerfCut, i).plane,
                then = g_array_index (previewed->cuts, KerfCut, i).plane;

      if (!kerf_vec3_equal (now.point, then.point) || !kerf_vec3_equal (now.normal, then.normal))
        return TRUE;
    }
  return self->mode == KERF_CUT_MODE_LAY_ON_FACE;
}

double
kerf_cut_editor_get_explosion (KerfCutEditor *self)
{
  return self->mode == KERF_CUT_MODE_PLANES && !kerf_cut_editor_is_sketching (self) ? self->explode : 0;
}

GPtrArray *
kerf_cut_editor_get_shown_bodies (KerfCutEditor *self)
{
  return self->preview != NULL ? self->preview->bodies : kerf_session_get_bodies (self->session);
}

const KerfStage *
kerf_cut_editor_get_shown_cut (KerfCutEditor *self)
{
  return self->preview != NULL ? self->preview
                               : kerf_document_find_cut (kerf_session_get_base (self->session));
}

gboolean
kerf_cut_editor_is_too_big (KerfCutEditor *self, guint piece)
{
  return self->fits != NULL && piece < self->fits->len
         && g_array_index (self->fits, KerfFit, piece) == KERF_FIT_NONE;
}

void
kerf_cut_editor_set_mode (KerfCutEditor *self, KerfCutMode mode)
{
  if (mode == self->mode)
    return;
  self->mode = mode;
  kerf_cut_editor_end_gesture (self);
  self->mode_changed (self->owner);
}

void
kerf_cut_editor_set_hover (KerfCutEditor *self, KerfCutHover hover)
{
  KerfCutHover old = self->hover;

  self->hover = hover;
  if (hover.handle != old.handle || hover.plane != old.plane || hover.dowel != old.dowel
      || hover.near != old.near || hover.on_face || old.on_face)
    self->hover_changed (self->owner);
}

void
kerf_cut_editor_end_gesture (KerfCutEditor *self)
{
  kerf_cut_editor_set_hover (self, KERF_NO_HOVER);
  kerf_cut_plan_set_held (self->plan, FALSE);
}

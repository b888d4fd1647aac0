/* Keeps the plan, the panel, the preview and the session's draft in step with each other. */
#include "tools/split/kerf-split-tool-private.h"

#include "cut/kerf-cut-edits.h"

#include <glib/gi18n-lib.h>

G_DEFINE_FINAL_TYPE (KerfSplitTool, kerf_split_tool, KERF_TYPE_TOOL)

/* In the order of the panel's list. */
enum
{
  SCOPE_SELECTED,
  SCOPE_ALL,
};

KerfCutPlan *
kerf_split_tool_get_plan (KerfSplitTool *self)
{
  return self->plan;
}

GPtrArray *
kerf_split_tool_dup_targets (KerfSplitTool *self)
{
  return kerf_session_dup_step_targets (get_session (self), &kerf_cut_plan_get_step (self->plan)->step);
}

const KerfStepCutReport *
kerf_split_tool_get_report (KerfSplitTool *self)
{
  const KerfStage *stage = kerf_tool_get_preview (KERF_TOOL (self));
  const KerfStepCutReport *report = stage != NULL ? stage->report : NULL;

  return report != NULL && report->result->n_cuts == kerf_cut_plan_count (self->plan) ? report : NULL;
}

KerfBox
kerf_split_tool_get_reach (KerfSplitTool *self, guint index)
{
  const KerfStepCutReport *report = kerf_split_tool_get_report (self);
  KerfBox box = kerf_box_empty ();

  for (guint i = 0; report != NULL && i < report->result->n_pieces; i++)
    if (report->result->pieces[i].sides[index] != 0)
      box = kerf_box_union (box, report->result->pieces[i].mesh->box);
  return kerf_box_is_empty (box) ? self->target_box : box;
}

KerfPlaneSheet
kerf_split_tool_get_sheet (KerfSplitTool *self, guint index)
{
  const KerfStepCutReport *report = kerf_split_tool_get_report (self);
  const KerfJoint *joint = report != NULL ? &report->result->cuts[index].joint : NULL;

  return kerf_plane_sheet_make (kerf_cut_plan_get_cut (self->plan, index)->plane,
                                joint != NULL && joint->kind != KERF_JOINT_FLAT ? joint->along
                                                                                : kerf_vec3 (0, 0, 0),
                                kerf_split_tool_get_reach (self, index));
}

const KerfCutReport *
kerf_split_tool_get_selected_report (KerfSplitTool *self)
{
  const KerfStepCutReport *report = kerf_split_tool_get_report (self);
  int selected = kerf_cut_plan_get_selected (self->plan);

  return report != NULL && selected >= 0 ? &report->result->cuts[selected] : NULL;
}

guint
kerf_split_tool_list_dowels (KerfSplitTool *self, KerfDowel dowels[KERF_MAX_DOWELS])
{
  return kerf_dowels_list (&kerf_cut_plan_get_selected_cut (self->plan)->dowels,
                           kerf_split_tool_get_selected_report (self), dowels);
}

static void
update_plane_choice (KerfSplitTool *self)
{
  guint n_cuts = kerf_cut_plan_count (self->plan);
  guint n_titles = g_list_model_get_n_items (G_LIST_MODEL (self->plane_titles));

  if (n_titles > n_cuts)
    gtk_string_list_splice (self->plane_titles, n_cuts, n_titles - n_cuts, NULL);
  for (guint i = 0; i < n_cuts; i++)
    {
      const KerfCut *cut = kerf_cut_plan_get_cut (self->plan, i);
      /* Translators: %u is the plane's number and %s its kind of joint, such as “Stair”. */
      g_autofree char *title = g_strdup_printf (cut->locked ? _ ("Plane %u: %s, locked") : _ ("Plane %u: %s"),
                                                i + 1, kerf_joint_kind_get_title (cut->joint.kind));

      if (g_strcmp0 (title, gtk_string_list_get_string (self->plane_titles, i)) != 0)
        gtk_string_list_splice (self->plane_titles, i, i < n_titles, (const char *[]){ title, NULL });
    }
  gtk_drop_down_set_selected (self->plane_choice, kerf_cut_plan_get_selected (self->plan));
}

static gboolean
can_explode (KerfSplitTool *self)
{
  const GPtrArray *bodies = kerf_session_get_bodies (get_session (self));

  for (guint i = 0; i < bodies->len; i++)
    if (kerf_vec3_length (((const KerfBody *) bodies->pdata[i])->explode) > 0)
      return TRUE;
  return kerf_cut_plan_count (self->plan) > 0;
}

static void
update_bar (KerfSplitTool *self)
{
  gboolean explodes = can_explode (self), in_mode = self->mode != KERF_SPLIT_PLANES;

  gtk_widget_set_visible (GTK_WIDGET (self->mode_hint), in_mode);
  gtk_widget_set_visible (self->explode_box, !in_mode);
  gtk_widget_set_sensitive (self->explode_box, explodes && !self->shows_build);
  gtk_widget_set_visible (GTK_WIDGET (self->bar),
                          explodes || gtk_widget_get_visible (kerf_fit_group_get_bar (self->fit_group)));
}

static void
update_panel (KerfSplitTool *self)
{
  int selected = kerf_cut_plan_get_selected (self->plan);

  self->is_updating = TRUE;
  update_plane_choice (self);
  gtk_widget_set_visible (self->empty_hint, selected < 0);
  gtk_widget_set_visible (self->plane_box, selected >= 0);
  gtk_widget_set_visible (self->scope_group, kerf_session_get_bodies (get_session (self))->len > 1);
  gtk_widget_set_visible (GTK_WIDGET (self->piece_group), selected >= 0);
  update_bar (self);
  if (selected >= 0)
    {
      kerf_position_page_update (self->position_page, kerf_split_tool_get_sheet (self, selected).pivot);
      kerf_joint_page_update (self->joint_page, kerf_split_tool_get_selected_report (self));
      kerf_dowel_page_update (self->dowel_page, kerf_split_tool_get_selected_report (self));
    }
  kerf_split_tool_update_actions (self);
  self->is_updating = FALSE;
}

void
kerf_split_tool_set_mode (KerfSplitTool *self, KerfSplitMode mode)
{
  if (mode == self->mode)
    return;

  self->mode = mode;
  gtk_label_set_label (self->mode_hint,
                       mode == KERF_SPLIT_FACE
                           ? _ ("Click a face to lay the plane on it.")
                           : _ ("Click to add a dowel, drag to move, right-click to remove."));
  update_bar (self);
  if (mode != KERF_SPLIT_PLANES)
    gtk_widget_grab_focus (GTK_WIDGET (get_viewport (self)));
  if (mode == KERF_SPLIT_DOWELS)
    kerf_viewport_face (get_viewport (self),
                        kerf_vec3_normalize (kerf_cut_plan_get_selected_cut (self->plan)->plane.normal));
  kerf_split_tool_forget_pointer (self);
  kerf_split_tool_update_actions (self);
  kerf_tool_queue_scene (KERF_TOOL (self));
}

/* Previews the plan, and makes it the draft unless it is an earlier step. */
static void
publish (KerfSplitTool *self)
{
  const KerfStepCut *plan = kerf_cut_plan_get_step (self->plan);
  const KerfStep *step = plan->cuts->len > 0 ? &plan->step : NULL;

  if (kerf_tool_is_active (KERF_TOOL (self)))
    kerf_tool_preview_step (KERF_TOOL (self), step);
  if (kerf_session_get_editing (get_session (self)) < 0 && !self->is_resetting)
    kerf_session_set_draft (get_session (self), step);
}

static void
measure_targets (KerfSplitTool *self)
{
  g_autoptr (GPtrArray) targets = kerf_split_tool_dup_targets (self);

  self->target_box = kerf_bodies_get_box (targets);
}

static void
plan_changed_cb (KerfSplitTool *self, KerfPlanChange what)
{
  const KerfCut *cut = kerf_cut_plan_get_selected_cut (self->plan);

  measure_targets (self);
  if (cut == NULL && kerf_cut_plan_count (self->plan) > 0)
    kerf_cut_plan_select (self->plan, 0);
  if (what & KERF_PLAN_SELECTION || cut == NULL
      || (self->mode == KERF_SPLIT_DOWELS && !kerf_joint_get_shape (&cut->joint)->takes_dowels))
    {
      kerf_split_tool_set_mode (self, KERF_SPLIT_PLANES);
      kerf_split_tool_forget_pointer (self);
    }

  if (what & (KERF_PLAN_STEP | KERF_PLAN_HOLD) && !kerf_cut_plan_is_held (self->plan))
    publish (self);
  update_panel (self);
  kerf_tool_queue_scene (KERF_TOOL (self));
}

static gboolean
cuts_all (KerfSplitTool *self)
{
  return adw_combo_row_get_selected (self->scope_row) == SCOPE_ALL;
}

/* Empty for all the bodies, as a step's targets are. */
static GPtrArray *
dup_wanted_targets (KerfSplitTool *self)
{
  KerfSession *session = get_session (self);
  guint n_bodies = kerf_session_get_bodies (session)->len;
  GPtrArray *bodies =
      cuts_all (self) ? kerf_session_dup_visible (session) : kerf_session_dup_targets (session);

  if (bodies->len == n_bodies)
    g_ptr_array_set_size (bodies, 0);
  return bodies;
}

/* Returns whether that changed the plan. A click that merely clears the selection leaves it alone. */
static gboolean
retarget (KerfSplitTool *self, gboolean always)
{
  const GArray *current = kerf_cut_plan_get_step (self->plan)->step.targets;
  g_autoptr (GPtrArray) bodies = NULL;
  g_autoptr (GArray) ids = NULL;

  if (!always && !cuts_all (self) && kerf_session_count_selected (get_session (self)) == 0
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
kerf_split_tool_remove_planes (KerfSplitTool *self)
{
  g_autoptr (GPtrArray) bodies = dup_wanted_targets (self);
  KerfStepCut *step = kerf_step_new (&kerf_step_cut_kind);

  kerf_step_set_targets (&step->step, bodies);
  kerf_cut_plan_take_step (self->plan, step);
}

static gboolean
kerf_split_tool_takes_step (KerfTool *tool, const KerfStep *step)
{
  return step->kind == &kerf_step_cut_kind;
}

static void
kerf_split_tool_load_step (KerfTool *tool, const KerfStep *step)
{
  KerfSplitTool *self = KERF_SPLIT_TOOL (tool);
  KerfStepCut *copy = kerf_step_copy (step);

  self->is_resetting = TRUE;
  adw_combo_row_set_selected (self->scope_row, step->targets->len > 0 ? SCOPE_SELECTED : SCOPE_ALL);
  if (step->targets->len > 0)
    kerf_session_select (get_session (self), &g_array_index (copy->step.targets, KerfBodyId, 0),
                         copy->step.targets->len);
  kerf_cut_plan_take_step (self->plan, copy);
  kerf_cut_plan_forget_history (self->plan);
  kerf_split_tool_update_actions (self);
  self->is_resetting = FALSE;
}

static void
kerf_split_tool_refresh (KerfTool *tool, KerfChange what)
{
  KerfSplitTool *self = KERF_SPLIT_TOOL (tool);
  KerfSession *session = get_session (self);
  const KerfStep *draft = kerf_session_get_draft (session);
  gboolean has_bodies = kerf_session_get_bodies (session)->len > 0;

  if (self->is_resetting)
    return;

  /* The draft belongs to the document as a whole: it is set aside while an earlier step is edited. */
  if (what & (KERF_CHANGE_PROJECT | KERF_CHANGE_EDITING))
    {
      self->is_resetting = TRUE;
      kerf_split_tool_remove_planes (self);
      self->is_resetting = FALSE;
      if (draft != NULL && kerf_split_tool_takes_step (tool, draft) && kerf_session_get_editing (session) < 0
          && has_bodies)
        kerf_split_tool_load_step (tool, draft);
    }
  else if (what & KERF_CHANGE_APPLIED || !has_bodies)
    kerf_split_tool_remove_planes (self);
  else if (!retarget (self, (what & KERF_CHANGE_BODIES) != 0)
           && what & (KERF_CHANGE_BODIES | KERF_CHANGE_SHOWN))
    publish (self);

  if (what & (KERF_CHANGE_MACHINE | KERF_CHANGE_UNITS | KERF_CHANGE_BODIES | KERF_CHANGE_SHOWN))
    kerf_piece_group_show (self->piece_group, kerf_tool_get_preview (tool));
  kerf_fit_group_refresh (self->fit_group, what);

  /* Undo goes back in order, and a change of the document is now the latest thing. */
  if (what & (KERF_CHANGE_BODIES | KERF_CHANGE_PROJECT | KERF_CHANGE_EDITING | KERF_CHANGE_APPLIED))
    kerf_cut_plan_forget_history (self->plan);
  measure_targets (self);
  update_panel (self);
}

static void
kerf_split_tool_deactivate (KerfTool *tool)
{
  KerfSplitTool *self = KERF_SPLIT_TOOL (tool);

  kerf_split_tool_set_mode (self, KERF_SPLIT_PLANES);
  kerf_split_tool_forget_pointer (self);
  kerf_piece_group_show (self->piece_group, NULL);
  kerf_fit_group_deactivate (self->fit_group);
}

static void
kerf_split_tool_previewed (KerfTool *tool, const KerfStage *stage)
{
  KerfSplitTool *self = KERF_SPLIT_TOOL (tool);
  const KerfStepCutReport *report = stage != NULL ? stage->report : NULL;

  if (report != NULL && report->warnings->len > 0)
    {
      g_autoptr (GString) text = g_string_new (report->warnings->pdata[0]);

      for (guint i = 1; i < report->warnings->len; i++)
        g_string_append_printf (text, "\n%s", (const char *) report->warnings->pdata[i]);
      kerf_tool_set_problem (tool, KERF_SEVERITY_WARNING, text->str);
    }
  kerf_piece_group_show (self->piece_group, stage);
  kerf_fit_group_previewed (self->fit_group, stage);
  update_panel (self);
}

static void
kerf_split_tool_fill_scene (KerfTool *tool, KerfScene *scene)
{
  KerfSplitTool *self = KERF_SPLIT_TOOL (tool);

  self->shows_build = kerf_fit_group_fill_scene (self->fit_group, scene);
  update_bar (self);
  if (self->shows_build)
    return;
  kerf_split_tool_draw_parts (self, scene);
  kerf_split_tool_draw_planes (self, scene);
}

static void
plane_chosen_cb (KerfSplitTool *self)
{
  guint chosen = gtk_drop_down_get_selected (self->plane_choice);

  if (!self->is_updating && chosen < kerf_cut_plan_count (self->plan))
    kerf_cut_plan_select (self->plan, chosen);
}

static void
scope_chosen_cb (KerfSplitTool *self)
{
  if (!self->is_resetting && kerf_tool_is_active (KERF_TOOL (self)))
    retarget (self, TRUE);
}

static void
page_chosen_cb (KerfSplitTool *self)
{
  kerf_split_tool_set_mode (self, KERF_SPLIT_PLANES);
}

/* Handles keep their size on screen. */
static void
camera_changed_cb (KerfSplitTool *self)
{
  if (kerf_cut_plan_get_selected (self->plan) >= 0)
    kerf_tool_queue_scene (KERF_TOOL (self));
}

static void
kerf_split_tool_constructed (GObject *object)
{
  KerfSplitTool *self = KERF_SPLIT_TOOL (object);
  KerfTool *tool = KERF_TOOL (object);

  G_OBJECT_CLASS (kerf_split_tool_parent_class)->constructed (object);

  kerf_position_page_set_plan (self->position_page, self->plan);
  kerf_joint_page_set_plan (self->joint_page, self->plan);
  kerf_dowel_page_set_plan (self->dowel_page, self->plan);
  kerf_piece_group_set_tool (self->piece_group, tool);
  self->fit_group = KERF_FIT_GROUP (kerf_fit_group_new (tool, self->plan));
  gtk_box_prepend (self->groups, GTK_WIDGET (self->fit_group));
  gtk_box_append (self->bar, kerf_fit_group_get_bar (self->fit_group));
  kerf_split_tool_add_actions (self);
  kerf_split_tool_add_pin_actions (self);
  g_signal_connect_object (self->plan, "changed", G_CALLBACK (plan_changed_cb), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (kerf_tool_get_viewport (tool), "camera-changed", G_CALLBACK (camera_changed_cb),
                           self, G_CONNECT_SWAPPED);
  update_panel (self);
}

static void
kerf_split_tool_finalize (GObject *object)
{
  g_object_unref (KERF_SPLIT_TOOL (object)->plan);

  G_OBJECT_CLASS (kerf_split_tool_parent_class)->finalize (object);
}

static void
kerf_split_tool_class_init (KerfSplitToolClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  KerfToolClass *tool_class = KERF_TOOL_CLASS (klass);

  object_class->constructed = kerf_split_tool_constructed;
  object_class->finalize = kerf_split_tool_finalize;
  tool_class->name = "split";
  tool_class->title = N_ ("Split");
  tool_class->preview_title = N_ ("Cutting…");
  tool_class->refresh = kerf_split_tool_refresh;
  tool_class->deactivate = kerf_split_tool_deactivate;
  tool_class->previewed = kerf_split_tool_previewed;
  tool_class->takes_step = kerf_split_tool_takes_step;
  tool_class->load_step = kerf_split_tool_load_step;
  tool_class->fill_scene = kerf_split_tool_fill_scene;
  tool_class->pointer = kerf_split_tool_pointer;
  tool_class->key = kerf_split_tool_key;

  g_type_ensure (KERF_TYPE_DOWEL_PAGE);
  g_type_ensure (KERF_TYPE_JOINT_PAGE);
  g_type_ensure (KERF_TYPE_PIECE_GROUP);
  g_type_ensure (KERF_TYPE_POSITION_PAGE);
  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-split-tool.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfSplitTool, bar);
  gtk_widget_class_bind_template_child (widget_class, KerfSplitTool, dowel_page);
  gtk_widget_class_bind_template_child (widget_class, KerfSplitTool, empty_hint);
  gtk_widget_class_bind_template_child (widget_class, KerfSplitTool, explode);
  gtk_widget_class_bind_template_child (widget_class, KerfSplitTool, explode_box);
  gtk_widget_class_bind_template_child (widget_class, KerfSplitTool, groups);
  gtk_widget_class_bind_template_child (widget_class, KerfSplitTool, joint_page);
  gtk_widget_class_bind_template_child (widget_class, KerfSplitTool, mode_hint);
  gtk_widget_class_bind_template_child (widget_class, KerfSplitTool, piece_group);
  gtk_widget_class_bind_template_child (widget_class, KerfSplitTool, plane_box);
  gtk_widget_class_bind_template_child (widget_class, KerfSplitTool, plane_choice);
  gtk_widget_class_bind_template_child (widget_class, KerfSplitTool, plane_titles);
  gtk_widget_class_bind_template_child (widget_class, KerfSplitTool, position_page);
  gtk_widget_class_bind_template_child (widget_class, KerfSplitTool, scope_group);
  gtk_widget_class_bind_template_child (widget_class, KerfSplitTool, scope_row);
  gtk_widget_class_bind_template_callback (widget_class, kerf_tool_queue_scene);
  gtk_widget_class_bind_template_callback (widget_class, page_chosen_cb);
  gtk_widget_class_bind_template_callback (widget_class, plane_chosen_cb);
  gtk_widget_class_bind_template_callback (widget_class, scope_chosen_cb);
}

static void
kerf_split_tool_init (KerfSplitTool *self)
{
  self->plan = kerf_cut_plan_new ();
  self->target = (KerfSplitTarget){ .plane = -1, .dowel = -1 };
  gtk_widget_init_template (GTK_WIDGET (self));
}

/* Keeps the plan, the panel, the preview and the session's draft in step with each other. */
#include "tools/split/kerf-split-tool.h"

#include "tools/cut/kerf-cut-view.h"
#include "tools/cut/kerf-piece-group.h"
#include "tools/cut/kerf-plane-pages.h"
#include "tools/split/kerf-fit-group.h"
#include "tools/split/kerf-split-exports.h"

struct _KerfSplitTool
{
  KerfTool parent_instance;

  GtkBox *groups, *bar;
  GtkWidget *empty_hint, *plane_box, *scope_group, *explode_box;
  AdwComboRow *scope_row;
  GtkDropDown *plane_choice;
  GtkStringList *plane_titles;
  GtkLabel *mode_hint;
  KerfFitGroup *fit_group;
  KerfPlanePages *pages;
  KerfPieceGroup *piece_group;

  KerfCutEditor editor;
  gboolean is_resetting; /* the plan is following the session, and not the other way */
  gboolean shows_build;  /* instead of the assembled part */
};

G_DEFINE_FINAL_TYPE (KerfSplitTool, kerf_split_tool, KERF_TYPE_TOOL)

/* In the order of the panel's list. */
enum
{
  SCOPE_SELECTED,
  SCOPE_ALL,
};

KerfCutEditor *
kerf_split_tool_get_editor (KerfSplitTool *self)
{
  return &self->editor;
}

static void
plane_chosen_cb (KerfSplitTool *self)
{
  guint chosen = gtk_drop_down_get_selected (self->plane_choice);

  if (chosen < kerf_cut_plan_count (self->editor.plan))
    kerf_cut_plan_select (self->editor.plan, chosen);
}

static void
update_plane_choice (KerfSplitTool *self)
{
  guint n_cuts = kerf_cut_plan_count (self->editor.plan);
  guint n_titles = g_list_model_get_n_items (G_LIST_MODEL (self->plane_titles));

  /* Replacing a title moves the drop-down's selection. */
  g_signal_handlers_block_by_func (self->plane_choice, plane_chosen_cb, self);
  if (n_titles > n_cuts)
    gtk_string_list_splice (self->plane_titles, n_cuts, n_titles - n_cuts, NULL);
  for (guint i = 0; i < n_cuts; i++)
    {
      const KerfCut *cut = kerf_cut_plan_get_cut (self->editor.plan, i);
      /* Translators: %u is the plane's number and %s its kind of joint, such as “Stair”. */
      g_autofree char *title = g_strdup_printf (cut->locked ? _ ("Plane %u: %s, locked") : _ ("Plane %u: %s"),
                                                i + 1, kerf_joint_kind_get_title (cut->joint.kind));

      if (g_strcmp0 (title, gtk_string_list_get_string (self->plane_titles, i)) != 0)
        gtk_string_list_splice (self->plane_titles, i, i < n_titles, (const char *[]){ title, NULL });
    }
  gtk_drop_down_set_selected (self->plane_choice, kerf_cut_plan_get_selected (self->editor.plan));
  g_signal_handlers_unblock_by_func (self->plane_choice, plane_chosen_cb, self);
}

static gboolean
can_explode (KerfSplitTool *self)
{
  const GPtrArray *bodies = kerf_session_get_bodies (self->editor.session);

  for (guint i = 0; i < bodies->len; i++)
    if (kerf_vec3_length (((const KerfBody *) bodies->pdata[i])->explode) > 0)
      return TRUE;
  return kerf_cut_plan_count (self->editor.plan) > 0;
}

static void
update_bar (KerfSplitTool *self)
{
  gboolean explodes = can_explode (self), in_mode = self->editor.mode != KERF_CUT_MODE_PLANES;

  gtk_widget_set_visible (GTK_WIDGET (self->mode_hint), in_mode);
  gtk_widget_set_visible (self->explode_box, !in_mode);
  gtk_widget_set_sensitive (self->explode_box, explodes && !self->shows_build);
  gtk_widget_set_visible (GTK_WIDGET (self->bar),
                          explodes || gtk_widget_get_visible (kerf_fit_group_get_bar (self->fit_group)));
}

static gboolean
has_sockets (const KerfStepCutReport *report)
{
  for (guint i = 0; report != NULL && i < report->result->n_contacts; i++)
    if (report->result->contacts[i].n_dowels > 0)
      return TRUE;
  return FALSE;
}

static void
update_panel (KerfSplitTool *self)
{
  int selected = kerf_cut_plan_get_selected (self->editor.plan);
  gboolean sockets = has_sockets (kerf_cut_editor_get_report (&self->editor));

  update_plane_choice (self);
  gtk_widget_set_visible (self->empty_hint, selected < 0);
  gtk_widget_set_visible (self->plane_box, selected >= 0);
  gtk_widget_set_visible (self->scope_group, kerf_session_get_bodies (self->editor.session)->len > 1);
  gtk_widget_set_visible (GTK_WIDGET (self->piece_group), selected >= 0);
  update_bar (self);
  if (selected >= 0)
    kerf_plane_pages_show (self->pages, &self->editor);
  kerf_piece_group_show_flags (self->piece_group, sockets);
  kerf_tool_enable_action (KERF_TOOL (self), "export-pins", sockets);
  kerf_tool_enable_action (KERF_TOOL (self), "export-pins-to", sockets);
  kerf_cut_editor_update_actions (&self->editor, kerf_tool_get_actions (KERF_TOOL (self)));
}

static void
mode_changed_cb (gpointer owner)
{
  KerfSplitTool *self = owner;
  KerfViewport *viewport = kerf_tool_get_viewport (owner);

  gtk_label_set_label (self->mode_hint,
                       self->editor.mode == KERF_CUT_MODE_LAY_ON_FACE
                           ? _ ("Click a face to lay the plane on it.")
                           : _ ("Click to add a dowel, drag to move, right-click to remove."));
  if (self->editor.mode != KERF_CUT_MODE_PLANES)
    gtk_widget_grab_focus (GTK_WIDGET (viewport));
  if (self->editor.mode == KERF_CUT_MODE_DOWELS)
    kerf_viewport_face (
        viewport, kerf_vec3_normalize (kerf_cut_plan_get_selected_cut (self->editor.plan)->plane.normal));
  update_bar (self);
  kerf_cut_editor_update_actions (&self->editor, kerf_tool_get_actions (owner));
  kerf_tool_queue_scene (owner);
}

static void
hover_changed_cb (gpointer tool)
{
  const KerfCutHover *hover = &KERF_SPLIT_TOOL (tool)->editor.hover;
  const char *cursor = hover->handle != KERF_HANDLE_NONE || hover->dowel >= 0 ? "move"
                       : hover->on_face                                       ? "crosshair"
                       : hover->plane >= 0                                    ? "pointer"
                                                                              : NULL;

  gtk_widget_set_cursor_from_name (GTK_WIDGET (kerf_tool_get_viewport (tool)), cursor);
  kerf_tool_queue_scene (tool);
}

static void
follow_preview (KerfSplitTool *self)
{
  const KerfStage *preview = kerf_tool_get_preview (KERF_TOOL (self));

  if (preview == self->editor.preview)
    return;
  kerf_discard_pointer (&self->editor.preview, kerf_stage_unref);
  self->editor.preview = preview != NULL ? kerf_stage_ref (preview) : NULL;
}

/* Previews the plan, and makes it the draft unless it is an earlier step. */
static void
publish (KerfSplitTool *self)
{
  const KerfStepCut *plan = kerf_cut_plan_get_step (self->editor.plan);
  const KerfStep *step = plan->cuts->len > 0 ? &plan->step : NULL;

  if (kerf_tool_is_active (KERF_TOOL (self)))
    kerf_tool_preview_step (KERF_TOOL (self), step);
  if (kerf_session_get_editing (self->editor.session) < 0 && !self->is_resetting)
    kerf_session_set_draft (self->editor.session, step);
}

static void
measure_targets (KerfSplitTool *self)
{
  g_autoptr (GPtrArray) targets = kerf_cut_editor_dup_targets (&self->editor);

  self->editor.target_box = kerf_bodies_get_box (targets);
}

static void
plan_changed_cb (KerfSplitTool *self, KerfPlanChange what)
{
  const KerfCut *cut = kerf_cut_plan_get_selected_cut (self->editor.plan);

  measure_targets (self);
  if (cut == NULL && kerf_cut_plan_count (self->editor.plan) > 0)
    kerf_cut_plan_select (self->editor.plan, 0);
  if (what & KERF_PLAN_SELECTION || cut == NULL
      || (self->editor.mode == KERF_CUT_MODE_DOWELS && !kerf_joint_get_shape (&cut->joint)->takes_dowels))
    {
      kerf_cut_editor_set_mode (&self->editor, KERF_CUT_MODE_PLANES);
      kerf_cut_editor_end_gesture (&self->editor);
    }

  if (what & (KERF_PLAN_STEP | KERF_PLAN_HOLD) && !kerf_cut_plan_is_held (self->editor.plan))
    publish (self);
  update_panel (self);
  kerf_tool_queue_scene (KERF_TOOL (self));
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
    kerf_session_select (self->editor.session, &g_array_index (copy->step.targets, KerfBodyId, 0),
                         copy->step.targets->len);
  kerf_cut_plan_take_step (self->editor.plan, copy);
  kerf_cut_plan_forget_history (self->editor.plan);
  update_panel (self);
  self->is_resetting = FALSE;
}

static void
kerf_split_tool_refresh (KerfTool *tool, KerfChange what)
{
  KerfSplitTool *self = KERF_SPLIT_TOOL (tool);
  KerfSession *session = self->editor.session;
  const KerfStep *draft = kerf_session_get_draft (session);
  gboolean has_bodies = kerf_session_get_bodies (session)->len > 0;

  follow_preview (self);
  if (self->is_resetting)
    return;

  /* The draft belongs to the document as a whole: it is set aside while an earlier step is edited. */
  if (what & (KERF_CHANGE_PROJECT | KERF_CHANGE_EDITING))
    {
      self->is_resetting = TRUE;
      kerf_cut_editor_remove_planes (&self->editor);
      self->is_resetting = FALSE;
      if (draft != NULL && kerf_split_tool_takes_step (tool, draft) && kerf_session_get_editing (session) < 0
          && has_bodies)
        kerf_split_tool_load_step (tool, draft);
    }
  else if (what & KERF_CHANGE_APPLIED || !has_bodies)
    kerf_cut_editor_remove_planes (&self->editor);
  else if (!kerf_cut_editor_retarget (&self->editor, (what & KERF_CHANGE_BODIES) != 0)
           && what & (KERF_CHANGE_BODIES | KERF_CHANGE_SHOWN))
    publish (self);

  if (what & (KERF_CHANGE_MACHINE | KERF_CHANGE_UNITS | KERF_CHANGE_BODIES | KERF_CHANGE_SHOWN))
    kerf_piece_group_find_fits (self->piece_group);
  kerf_fit_group_refresh (self->fit_group, what);

  /* Undo goes back in order, and a change of the document is now the latest thing. */
  if (what & (KERF_CHANGE_BODIES | KERF_CHANGE_PROJECT | KERF_CHANGE_EDITING | KERF_CHANGE_APPLIED))
    kerf_cut_plan_forget_history (self->editor.plan);
  measure_targets (self);
  update_panel (self);
}

static void
kerf_split_tool_deactivate (KerfTool *tool)
{
  KerfSplitTool *self = KERF_SPLIT_TOOL (tool);

  follow_preview (self);
  kerf_cut_editor_set_mode (&self->editor, KERF_CUT_MODE_PLANES);
  kerf_cut_editor_end_gesture (&self->editor);
  kerf_piece_group_find_fits (self->piece_group);
  kerf_fit_group_deactivate (self->fit_group);
}

static void
kerf_split_tool_previewed (KerfTool *tool, const KerfStage *stage)
{
  KerfSplitTool *self = KERF_SPLIT_TOOL (tool);
  const KerfStepCutReport *report = stage != NULL ? stage->report : NULL;

  follow_preview (self);
  if (report != NULL && report->warnings->len > 0)
    {
      g_autoptr (GString) text = g_string_new (report->warnings->pdata[0]);

      for (guint i = 1; i < report->warnings->len; i++)
        g_string_append_printf (text, "\n%s", (const char *) report->warnings->pdata[i]);
      kerf_tool_set_problem (tool, KERF_SEVERITY_WARNING, text->str);
    }
  kerf_piece_group_find_fits (self->piece_group);
  kerf_fit_group_refresh (self->fit_group, 0);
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
  kerf_cut_editor_draw_pieces (&self->editor, tool, scene);
  kerf_cut_editor_draw_planes (&self->editor, kerf_viewport_get_camera (kerf_tool_get_viewport (tool)),
                               scene);
}

static gboolean
kerf_split_tool_pointer (KerfTool *tool, const KerfPointer *pointer)
{
  KerfSplitTool *self = KERF_SPLIT_TOOL (tool);

  return !self->shows_build
         && kerf_cut_editor_pointer (&self->editor, kerf_tool_get_viewport (tool), pointer);
}

static gboolean
kerf_split_tool_key (KerfTool *tool, guint key, GdkModifierType modifiers)
{
  KerfSplitTool *self = KERF_SPLIT_TOOL (tool);

  return !self->shows_build && kerf_cut_editor_key (&self->editor, key, modifiers);
}

static void
scope_chosen_cb (KerfSplitTool *self)
{
  self->editor.cuts_all = adw_combo_row_get_selected (self->scope_row) == SCOPE_ALL;
  if (!self->is_resetting && kerf_tool_is_active (KERF_TOOL (self)))
    kerf_cut_editor_retarget (&self->editor, TRUE);
}

static void
explode_changed_cb (KerfSplitTool *self, GtkAdjustment *slider)
{
  self->editor.explode = gtk_adjustment_get_value (slider);
  kerf_tool_queue_scene (KERF_TOOL (self));
}

/* Handles keep their size on screen. */
static void
camera_changed_cb (KerfSplitTool *self)
{
  if (kerf_cut_plan_get_selected (self->editor.plan) >= 0)
    kerf_tool_queue_scene (KERF_TOOL (self));
}

static void
kerf_split_tool_constructed (GObject *object)
{
  KerfSplitTool *self = KERF_SPLIT_TOOL (object);
  KerfTool *tool = KERF_TOOL (object);

  G_OBJECT_CLASS (kerf_split_tool_parent_class)->constructed (object);

  self->editor = (KerfCutEditor){ .session = kerf_tool_get_session (tool),
                                  .plan = kerf_cut_plan_new (),
                                  .hover = KERF_NO_HOVER,
                                  .owner = self,
                                  .mode_changed = mode_changed_cb,
                                  .hover_changed = hover_changed_cb };
  kerf_cut_editor_add_actions (&self->editor, kerf_tool_get_actions (tool));
  kerf_split_add_exports (tool, &self->editor);
  kerf_piece_group_attach (self->piece_group, tool, &self->editor);
  self->fit_group = KERF_FIT_GROUP (kerf_fit_group_new (tool, &self->editor));
  gtk_box_prepend (self->groups, GTK_WIDGET (self->fit_group));
  gtk_box_append (self->bar, kerf_fit_group_get_bar (self->fit_group));
  g_signal_connect_object (self->editor.plan, "changed", G_CALLBACK (plan_changed_cb), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (kerf_tool_get_viewport (tool), "camera-changed", G_CALLBACK (camera_changed_cb),
                           self, G_CONNECT_SWAPPED);
  update_panel (self);
}

static void
kerf_split_tool_finalize (GObject *object)
{
  KerfCutEditor *editor = &KERF_SPLIT_TOOL (object)->editor;

  g_object_unref (editor->plan);
  g_clear_pointer (&editor->preview, kerf_stage_unref);
  g_clear_pointer (&editor->fits, g_array_unref);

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

  g_type_ensure (KERF_TYPE_PIECE_GROUP);
  g_type_ensure (KERF_TYPE_PLANE_PAGES);
  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-split-tool.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfSplitTool, bar);
  gtk_widget_class_bind_template_child (widget_class, KerfSplitTool, empty_hint);
  gtk_widget_class_bind_template_child (widget_class, KerfSplitTool, explode_box);
  gtk_widget_class_bind_template_child (widget_class, KerfSplitTool, groups);
  gtk_widget_class_bind_template_child (widget_class, KerfSplitTool, mode_hint);
  gtk_widget_class_bind_template_child (widget_class, KerfSplitTool, piece_group);
  gtk_widget_class_bind_template_child (widget_class, KerfSplitTool, plane_box);
  gtk_widget_class_bind_template_child (widget_class, KerfSplitTool, plane_choice);
  gtk_widget_class_bind_template_child (widget_class, KerfSplitTool, plane_titles);
  gtk_widget_class_bind_template_child (widget_class, KerfSplitTool, pages);
  gtk_widget_class_bind_template_child (widget_class, KerfSplitTool, scope_group);
  gtk_widget_class_bind_template_child (widget_class, KerfSplitTool, scope_row);
  gtk_widget_class_bind_template_callback (widget_class, explode_changed_cb);
  gtk_widget_class_bind_template_callback (widget_class, plane_chosen_cb);
  gtk_widget_class_bind_template_callback (widget_class, scope_chosen_cb);
}

static void
kerf_split_tool_init (KerfSplitTool *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

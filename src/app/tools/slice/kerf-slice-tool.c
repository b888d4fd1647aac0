#include "tools/slice/kerf-slice-tool-private.h"

#include "base/kerf-file-chooser.h"
#include "document/kerf-body-group.h"
#include "widgets/kerf-build-list.h"
#include "workflows/kerf-splitting.h"

G_DEFINE_FINAL_TYPE (KerfSliceTool, kerf_slice_tool, KERF_TYPE_TOOL)

static void
solid_done (gpointer owner, KerfOutcome *outcome)
{
  KerfSliceTool *self = owner;

  self->solid_wanted = NULL;
  self->solid = g_steal_pointer (&outcome->result);
  if (self->solid == NULL)
    gtk_switch_set_active (self->staircase_switch, FALSE);
  if (g_error_matches (outcome->error, KERF_ERROR, KERF_ERROR_LIBRARY))
    kerf_tool_set_error (owner, outcome->error);
  kerf_tool_queue_scene (owner);
}

static const KerfWork solid_work = {
  .title = N_ ("Building the staircase…"),
  .run = kerf_layer_solid_new,
  .done = solid_done,
  .free_input = (GDestroyNotify) kerf_stack_unref,
  .free_result = (GDestroyNotify) kerf_layer_solid_free,
};

static void
stop_solid (KerfSliceTool *self)
{
  kerf_worker_stop (kerf_tool_get_worker (KERF_TOOL (self)), &solid_work, self);
  self->solid_wanted = NULL;
}

/* Starts on the staircase if it is to be shown and is not there, and drops one that is out of date. */
static void
update_solid (KerfSliceTool *self)
{
  const KerfStack *stack =
      self->source.file != NULL || gtk_switch_get_active (self->staircase_switch) ? self->source.stack : NULL;

  if (stack == (self->solid != NULL ? self->solid->stack : self->solid_wanted))
    return;
  kerf_discard_pointer (&self->solid, kerf_layer_solid_free);
  stop_solid (self);
  kerf_tool_queue_scene (KERF_TOOL (self));
  self->solid_wanted = stack;
  if (stack != NULL)
    kerf_worker_start (kerf_tool_get_worker (KERF_TOOL (self)), &solid_work, self, kerf_stack_ref (stack));
}

static void
show_layer (gpointer owner)
{
  KerfSliceTool *self = owner;

  kerf_layer_bar_show (self->bar, &self->source);
  kerf_layer_view_show (self->view, &self->source);
  kerf_tool_queue_scene (owner);
}

/* Brings every widget up to date with the slicing or the file. */
static void
show_source (KerfSliceTool *self)
{
  guint n_scopes = g_list_model_get_n_items (adw_combo_row_get_model (self->scope_row));

  kerf_layer_source_update (&self->source, NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->bar), self->source.stack != NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->view),
                          self->source.stack != NULL || self->source.bodies->len > 0);
  gtk_widget_set_visible (GTK_WIDGET (self->form), self->source.file == NULL);
  gtk_widget_set_visible (self->staircase_row, self->source.file == NULL);
  gtk_widget_set_visible (self->scope_group, self->source.file == NULL && n_scopes > 1);
  kerf_tool_enable_action (KERF_TOOL (self), "export",
                           self->source.file != NULL || (self->source.bodies->len > 0 && !self->has_failed));
  kerf_slice_tool_show_file (self);
  kerf_problem_list_show (self->problems, &self->source);
  update_solid (self);
}

static void
request_free (gpointer request)
{
  kerf_slice_request_clear (request);
  g_free (request);
}

static gpointer
run_slicing (gpointer input, const KerfJob *job, GError **error)
{
  KerfSliceRequest *request = input;
  g_autoptr (GPtrArray) bodies = kerf_slice_request_dup_bodies (request);

  return kerf_slicing_new (bodies, &request->settings, request->earlier, job, error);
}

static void
show_remarks (KerfSliceTool *self)
{
  g_autofree char *run_cost = kerf_slicing_describe_run_cost (self->source.slicing);

  if (self->source.slicing->stack->n_contours == 0)
    kerf_tool_set_problem (
        KERF_TOOL (self), KERF_SEVERITY_WARNING,
        _ ("Every layer is empty. The part has no thickness, or the compensation takes all of it."));
  else
    kerf_tool_set_problem (KERF_TOOL (self), KERF_SEVERITY_HINT, run_cost);
}

static void
slicing_done (gpointer owner, KerfOutcome *outcome)
{
  KerfSliceTool *self = owner;

  self->has_failed =
      outcome->error != NULL && !g_error_matches (outcome->error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  kerf_tool_set_error (owner, outcome->error);
  if (outcome->error != NULL && !self->has_failed)
    kerf_tool_set_problem (owner, KERF_SEVERITY_HINT,
                           _ ("Slicing was cancelled. Change a setting to start again."));
  kerf_plan_form_show_result (self->form, outcome->result);
  if (outcome->result != NULL)
    {
      kerf_discard_pointer (&self->source.slicing, kerf_slicing_unref);
      self->source.slicing = g_steal_pointer (&outcome->result);
      if (self->needs_framing)
        kerf_viewport_fit_box (kerf_tool_get_viewport (owner), self->source.slicing->mesh->box);
      self->needs_framing = FALSE;
      show_remarks (self);
    }
  show_source (self);
}

static const KerfWork slicing_work = {
  .title = N_ ("Slicing…"),
  .run = run_slicing,
  .done = slicing_done,
  .free_input = request_free,
  .free_result = (GDestroyNotify) kerf_slicing_unref,
};

static void
stop_slicing (KerfSliceTool *self)
{
  kerf_worker_stop (kerf_tool_get_worker (KERF_TOOL (self)), &slicing_work, self);
}

/* Slices what is chosen now, unless a file is on show. */
static void
start_slicing (KerfSliceTool *self)
{
  KerfSliceRequest request;

  stop_slicing (self);
  if (self->source.file != NULL || !kerf_tool_is_active (KERF_TOOL (self)))
    return;
  if (self->source.bodies->len == 0)
    {
      kerf_tool_set_problem (KERF_TOOL (self), KERF_SEVERITY_HINT,
                             self->source.build > 0 ? _ ("This build has no parts left.")
                                                    : _ ("Open or show a part to slice it."));
      return;
    }
  request = kerf_layer_source_make_request (&self->source, kerf_plan_form_get_settings (self->form));
  /* What is shown is what the chosen format will hold. */
  if (kerf_slice_tool_get_format (self) == KERF_FORMAT_SLC)
    request.settings.limit.max_runs = KERF_SLC_MAX_RUNS;
  kerf_worker_start (kerf_tool_get_worker (KERF_TOOL (self)), &slicing_work, self,
                     g_memdup2 (&request, sizeof request));
}

/* A packed part has its pose only in its build, so that is what is sliced. 0 if no target is packed. */
static guint
find_build_of_targets (KerfSliceTool *self)
{
  g_autoptr (GPtrArray) targets = kerf_session_dup_targets (kerf_tool_get_session (KERF_TOOL (self)));
  guint first = 0;

  for (guint i = 0; i < targets->len; i++)
    {
      guint build = ((const KerfBody *) targets->pdata[i])->build;

      if (build > 0 && build == self->source.build)
        return build;
      if (build > 0 && (first == 0 || build < first))
        first = build;
    }
  return first;
}

static void
list_scopes (KerfSliceTool *self, guint n_builds)
{
  self->wants_model &= n_builds > 0;
  g_signal_handler_block (self->scope_row, self->scope_handler);
  kerf_build_list_fill (GTK_STRING_LIST (adw_combo_row_get_model (self->scope_row)), n_builds);
  adw_combo_row_set_selected (self->scope_row, self->wants_model ? 0 : find_build_of_targets (self));
  g_signal_handler_unblock (self->scope_row, self->scope_handler);
}

static GPtrArray *
dup_scope (KerfSliceTool *self, guint build)
{
  KerfSession *session = kerf_tool_get_session (KERF_TOOL (self));
  const GPtrArray *all = kerf_session_get_bodies (session);
  g_autoptr (GPtrArray) targets = kerf_session_dup_targets (session);
  GPtrArray *bodies;

  if (build == 0)
    return kerf_bodies_complete_groups (all, targets);
  bodies = kerf_bodies_new ();
  for (guint i = 0; i < all->len; i++)
    if (((const KerfBody *) all->pdata[i])->build == build)
      g_ptr_array_add (bodies, kerf_body_ref (all->pdata[i]));
  return bodies;
}

/* Returns whether other bodies are to be sliced now. */
static gboolean
take_scope (KerfSliceTool *self)
{
  guint build = adw_combo_row_get_selected (self->scope_row);
  g_autoptr (GPtrArray) bodies = dup_scope (self, build);

  if (build == self->source.build && kerf_bodies_are_same (bodies, self->source.bodies))
    return FALSE;

  self->needs_framing |= build != self->source.build;
  self->source.build = build;
  self->has_failed = FALSE;
  kerf_discard_pointer (&self->source.bodies, g_ptr_array_unref);
  kerf_discard_pointer (&self->source.slicing, kerf_slicing_unref);
  self->source.bodies = g_steal_pointer (&bodies);
  kerf_plan_form_forget_part (self->form);
  return TRUE;
}

static void
scope_chosen_cb (KerfSliceTool *self)
{
  self->wants_model = adw_combo_row_get_selected (self->scope_row) == 0;
  if (!take_scope (self))
    return;
  start_slicing (self);
  show_source (self);
}

static void
kerf_slice_tool_refresh (KerfTool *tool, KerfChange what)
{
  KerfSliceTool *self = KERF_SLICE_TOOL (tool);
  KerfSession *session = kerf_tool_get_session (tool);

  if (what & (KERF_CHANGE_BODIES | KERF_CHANGE_PROJECT))
    {
      self->needs_framing |= self->source.file != NULL;
      kerf_layer_source_drop_file (&self->source);
    }
  if (what & (KERF_CHANGE_BODIES | KERF_CHANGE_SELECTION))
    list_scopes (self, kerf_bodies_count_builds (kerf_session_get_bodies (session)));
  if (what & KERF_CHANGE_MACHINE)
    kerf_plan_form_use_machine (self->form, kerf_session_get_machine (session));
  if (what & KERF_CHANGE_UNITS)
    kerf_plan_form_show_settings (self->form);
  if ((what & KERF_CHANGE_SHOWN) && self->source.file != NULL)
    kerf_viewport_fit_box (kerf_tool_get_viewport (tool), kerf_stack_get_box (self->source.file->stack));
  self->needs_framing |= (what & KERF_CHANGE_SHOWN) && self->source.build > 0;
  if (take_scope (self) || (what & (KERF_CHANGE_BODIES | KERF_CHANGE_MACHINE | KERF_CHANGE_SHOWN)))
    start_slicing (self);
  show_source (self);
}

static void
kerf_slice_tool_deactivate (KerfTool *tool)
{
  KerfSliceTool *self = KERF_SLICE_TOOL (tool);
  const GPtrArray *bodies = kerf_session_get_bodies (kerf_tool_get_session (tool));

  stop_slicing (self);
  stop_solid (self);
  kerf_layer_source_go_to (&self->source, self->source.layer, FALSE);
  /* The other tools show the model, which lies elsewhere. */
  if ((self->source.file != NULL || self->source.build > 0) && bodies->len > 0)
    kerf_viewport_fit_box (kerf_tool_get_viewport (tool), kerf_bodies_get_box (bodies));
}

static gboolean
kerf_slice_tool_key (KerfTool *tool, guint keyval, GdkModifierType modifiers)
{
  KerfSliceTool *self = KERF_SLICE_TOOL (tool);
  GtkWidget *focus = gtk_root_get_focus (gtk_widget_get_root (GTK_WIDGET (tool)));
  gint64 layer = self->source.layer;
  const struct
  {
    guint keyval;
    gint64 layer;
  } moves[] = {
    { GDK_KEY_Up, layer + 1 },
    { GDK_KEY_Right, layer + 1 },
    { GDK_KEY_Down, layer - 1 },
    { GDK_KEY_Left, layer - 1 },
    { GDK_KEY_Page_Up, layer + KERF_PAGE_LAYERS },
    { GDK_KEY_Page_Down, layer - KERF_PAGE_LAYERS },
    { GDK_KEY_Home, 0 },
    { GDK_KEY_End, G_MAXUINT32 },
  };

  if (self->source.stack == NULL || (modifiers & (GDK_SHIFT_MASK | GDK_CONTROL_MASK | GDK_ALT_MASK)))
    return FALSE;
  if (keyval == GDK_KEY_space && !GTK_IS_BUTTON (focus))
    {
      kerf_layer_bar_toggle_playing (self->bar);
      return TRUE;
    }
  for (size_t i = 0; i < G_N_ELEMENTS (moves); i++)
    if (keyval == moves[i].keyval)
      {
        kerf_layer_source_go_to (&self->source, moves[i].layer, FALSE);
        return TRUE;
      }
  return FALSE;
}

static void
plan_previewed_cb (KerfSliceTool *self, const KerfPlan *plan)
{
  stop_slicing (self);
  kerf_layer_source_update (&self->source, plan);
}

static void
refused_cb (KerfTool *tool, const char *remedy)
{
  kerf_tool_set_problem (tool, KERF_SEVERITY_ERROR, remedy);
}

static void
step_problem_cb (GSimpleAction *action, GVariant *direction, gpointer self)
{
  kerf_layer_source_step_problem (&KERF_SLICE_TOOL (self)->source, g_variant_get_int32 (direction));
}

static void
export_cb (GSimpleAction *action, GVariant *unused, gpointer self)
{
  kerf_slice_tool_choose_export (self);
}

static void
file_changed_cb (gpointer self)
{
  start_slicing (self);
  show_source (self);
}

static void
close_file_cb (GSimpleAction *action, GVariant *unused, gpointer data)
{
  KerfSliceTool *self = data;

  self->needs_framing = TRUE;
  kerf_layer_source_take_file (&self->source, NULL, NULL);
  kerf_tool_announce_no_file (KERF_TOOL (self));
}

static void
kerf_slice_tool_fill_scene (KerfTool *tool, KerfScene *scene)
{
  kerf_slice_fill_scene (tool, &KERF_SLICE_TOOL (tool)->source, KERF_SLICE_TOOL (tool)->solid, scene);
}

static void
kerf_slice_tool_constructed (GObject *object)
{
  static const GActionEntry entries[] = {
    { "export", export_cb },
    { "close-file", close_file_cb },
    { "step-problem", step_problem_cb, "i" },
  };
  KerfTool *tool = KERF_TOOL (object);

  G_OBJECT_CLASS (kerf_slice_tool_parent_class)->constructed (object);
  g_action_map_add_action_entries (kerf_tool_get_actions (tool), entries, G_N_ELEMENTS (entries), tool);
  kerf_tool_set_main_action (tool, N_ ("Export _Layers…"), "slice.export");
  kerf_plan_form_use_machine (KERF_SLICE_TOOL (tool)->form,
                              kerf_session_get_machine (kerf_tool_get_session (tool)));
}

static void
kerf_slice_tool_finalize (GObject *object)
{
  kerf_layer_source_clear (&KERF_SLICE_TOOL (object)->source);
  kerf_discard_pointer (&KERF_SLICE_TOOL (object)->solid, kerf_layer_solid_free);
  G_OBJECT_CLASS (kerf_slice_tool_parent_class)->finalize (object);
}

static void
kerf_slice_tool_class_init (KerfSliceToolClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  KerfToolClass *tool_class = KERF_TOOL_CLASS (klass);

  G_OBJECT_CLASS (klass)->constructed = kerf_slice_tool_constructed;
  G_OBJECT_CLASS (klass)->finalize = kerf_slice_tool_finalize;
  tool_class->name = "slice";
  tool_class->title = N_ ("Slice");
  tool_class->refresh = kerf_slice_tool_refresh;
  tool_class->deactivate = kerf_slice_tool_deactivate;
  tool_class->fill_scene = kerf_slice_tool_fill_scene;
  tool_class->key = kerf_slice_tool_key;
  tool_class->opens = KERF_USE_READ_LAYERS;
  tool_class->exports = KERF_USE_WRITE_LAYERS;
  tool_class->open_file = kerf_slice_tool_open_file;
  tool_class->export_to = kerf_slice_tool_export_to;

  g_type_ensure (KERF_TYPE_FIGURE_ROW);
  g_type_ensure (KERF_TYPE_LAYER_BAR);
  g_type_ensure (KERF_TYPE_LAYER_VIEW);
  g_type_ensure (KERF_TYPE_PLAN_FORM);
  g_type_ensure (KERF_TYPE_PROBLEM_LIST);
  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-slice-tool.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfSliceTool, form);
  gtk_widget_class_bind_template_child (widget_class, KerfSliceTool, bar);
  gtk_widget_class_bind_template_child (widget_class, KerfSliceTool, view);
  gtk_widget_class_bind_template_child (widget_class, KerfSliceTool, problems);
  gtk_widget_class_bind_template_child (widget_class, KerfSliceTool, scope_group);
  gtk_widget_class_bind_template_child (widget_class, KerfSliceTool, file_group);
  gtk_widget_class_bind_template_child (widget_class, KerfSliceTool, staircase_row);
  gtk_widget_class_bind_template_child (widget_class, KerfSliceTool, scope_row);
  gtk_widget_class_bind_template_child (widget_class, KerfSliceTool, format_row);
  gtk_widget_class_bind_template_child (widget_class, KerfSliceTool, file_row);
  gtk_widget_class_bind_template_child (widget_class, KerfSliceTool, file_format_figure);
  gtk_widget_class_bind_template_child (widget_class, KerfSliceTool, file_layers_figure);
  gtk_widget_class_bind_template_child (widget_class, KerfSliceTool, file_contours_figure);
  gtk_widget_class_bind_template_child (widget_class, KerfSliceTool, file_hatches_figure);
  gtk_widget_class_bind_template_child (widget_class, KerfSliceTool, file_size_figure);
  gtk_widget_class_bind_template_child (widget_class, KerfSliceTool, staircase_switch);
  gtk_widget_class_bind_template_callback (widget_class, plan_previewed_cb);
  gtk_widget_class_bind_template_callback (widget_class, refused_cb);
  gtk_widget_class_bind_template_callback (widget_class, start_slicing);
  gtk_widget_class_bind_template_callback (widget_class, update_solid);
}

static void
kerf_slice_tool_init (KerfSliceTool *self)
{
  self->source = (KerfLayerSource){
    .bodies = kerf_bodies_new (), .moved = show_layer, .file_changed = file_changed_cb, .owner = self
  };
  gtk_widget_init_template (GTK_WIDGET (self));
  kerf_offer_formats (self->format_row, KERF_USE_SLICE);
  g_signal_connect_swapped (self->format_row, "notify::selected", G_CALLBACK (start_slicing), self);
  self->scope_handler =
      g_signal_connect_swapped (self->scope_row, "notify::selected", G_CALLBACK (scope_chosen_cb), self);
}

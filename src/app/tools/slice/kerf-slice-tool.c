#include "tools/slice/kerf-slice-tool-private.h"

#include "document/kerf-body-group.h"
#include "widgets/kerf-build-list.h"
#include "workflows/kerf-splitting.h"

#define PAGE_LAYERS 10

G_DEFINE_FINAL_TYPE (KerfSliceTool, kerf_slice_tool, KERF_TYPE_TOOL)

const KerfStack *
kerf_slice_tool_get_stack (KerfSliceTool *self)
{
  if (self->file != NULL)
    return self->file->stack;
  return self->slicing != NULL ? self->slicing->stack : NULL;
}

static void
show_layer (KerfSliceTool *self)
{
  const KerfBody *first =
      self->slicing != NULL && self->file == NULL ? self->slicing->bodies->pdata[0] : NULL;

  kerf_layer_view_show (self->view, kerf_slice_tool_get_stack (self), kerf_layer_bar_get_layer (self->bar),
                        first != NULL ? first->colour : kerf_palette_colour (0));
  kerf_tool_queue_scene (KERF_TOOL (self));
}

void
kerf_slice_tool_show (KerfSliceTool *self)
{
  const KerfStack *stack = kerf_slice_tool_get_stack (self);
  guint n_scopes = g_list_model_get_n_items (adw_combo_row_get_model (self->scope_row));

  gtk_widget_set_visible (GTK_WIDGET (self->bar), stack != NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->view), stack != NULL || self->bodies->len > 0);
  gtk_widget_set_visible (GTK_WIDGET (self->form), self->file == NULL);
  gtk_widget_set_visible (self->staircase_row, self->file == NULL);
  gtk_widget_set_visible (self->scope_group, self->file == NULL && n_scopes > 1);
  kerf_tool_enable_action (KERF_TOOL (self), "export",
                           self->file != NULL || (self->bodies->len > 0 && !self->has_failed));
  kerf_slice_tool_show_file (self);
  kerf_layer_bar_set_stack (self->bar, stack);
  kerf_problem_list_show (self->problems, stack);
  kerf_slice_tool_show_thicknesses (self, NULL);
  kerf_slice_tool_update_solid (self);
  show_layer (self);
}

KerfSliceRequest
kerf_slice_tool_make_request (KerfSliceTool *self)
{
  KerfSlicing *earlier = self->slicing;
  gboolean is_placed = earlier != NULL && self->build > 0;

  return (KerfSliceRequest){
    .bodies = g_ptr_array_ref (is_placed ? earlier->bodies : self->bodies),
    .build = is_placed ? 0 : self->build,
    .settings = kerf_plan_form_get_settings (self->form),
    .earlier = earlier != NULL ? kerf_slicing_ref (earlier) : NULL,
  };
}

GPtrArray *
kerf_slice_request_dup_bodies (const KerfSliceRequest *request)
{
  return request->build ? kerf_bodies_place_build (request->bodies, request->build)
                        : g_ptr_array_ref (request->bodies);
}

void
kerf_slice_request_clear (KerfSliceRequest *request)
{
  g_clear_pointer (&request->bodies, g_ptr_array_unref);
  g_clear_pointer (&request->earlier, kerf_slicing_unref);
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
  g_autofree char *run_cost = kerf_slicing_describe_run_cost (self->slicing);

  if (self->slicing->stack->n_contours == 0)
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
      kerf_discard_pointer (&self->slicing, kerf_slicing_unref);
      self->slicing = g_steal_pointer (&outcome->result);
      if (self->needs_framing)
        kerf_viewport_fit_box (kerf_tool_get_viewport (owner), self->slicing->mesh->box);
      self->needs_framing = FALSE;
      show_remarks (self);
    }
  kerf_slice_tool_show (self);
}

static const KerfWork slicing_work = {
  N_ ("Slicing…"), 0, run_slicing, slicing_done, request_free, (GDestroyNotify) kerf_slicing_unref,
};

static void
stop_slicing (KerfSliceTool *self)
{
  kerf_worker_stop (kerf_tool_get_worker (KERF_TOOL (self)), &slicing_work, self);
}

void
kerf_slice_tool_start (KerfSliceTool *self)
{
  KerfSliceRequest request;

  stop_slicing (self);
  if (self->file != NULL || !kerf_tool_is_active (KERF_TOOL (self)))
    return;
  if (self->bodies->len == 0)
    {
      kerf_tool_set_problem (KERF_TOOL (self), KERF_SEVERITY_HINT,
                             self->build > 0 ? _ ("This build has no parts left.")
                                             : _ ("Open or show a part to slice it."));
      return;
    }
  request = kerf_slice_tool_make_request (self);
  /* What is shown is what the chosen format will hold. */
  if (kerf_slice_tool_get_format (self) == KERF_LAYER_FORMAT_SLC)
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

      if (build > 0 && build == self->build)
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
  self->is_updating = TRUE;
  kerf_build_list_fill (GTK_STRING_LIST (adw_combo_row_get_model (self->scope_row)), n_builds);
  adw_combo_row_set_selected (self->scope_row, self->wants_model ? 0 : find_build_of_targets (self));
  self->is_updating = FALSE;
}

static GPtrArray *
dup_scope (KerfSliceTool *self, guint build)
{
  KerfSession *session = kerf_tool_get_session (KERF_TOOL (self));
  const GPtrArray *all = kerf_session_get_bodies (session);
  GPtrArray *bodies;

  if (build == 0)
    return kerf_session_dup_targets (session);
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

  if (build == self->build && kerf_bodies_are_same (bodies, self->bodies))
    return FALSE;

  self->needs_framing |= build != self->build;
  self->build = build;
  self->has_failed = FALSE;
  kerf_discard_pointer (&self->bodies, g_ptr_array_unref);
  kerf_discard_pointer (&self->slicing, kerf_slicing_unref);
  self->bodies = g_steal_pointer (&bodies);
  kerf_plan_form_forget_part (self->form);
  return TRUE;
}

static void
scope_chosen_cb (KerfSliceTool *self)
{
  if (self->is_updating)
    return;
  self->wants_model = adw_combo_row_get_selected (self->scope_row) == 0;
  if (!take_scope (self))
    return;
  kerf_slice_tool_start (self);
  kerf_slice_tool_show (self);
}

static void
kerf_slice_tool_refresh (KerfTool *tool, KerfChange what)
{
  KerfSliceTool *self = KERF_SLICE_TOOL (tool);
  KerfSession *session = kerf_tool_get_session (tool);

  if (what & (KERF_CHANGE_BODIES | KERF_CHANGE_PROJECT))
    {
      self->needs_framing |= self->file != NULL;
      kerf_slice_tool_forget_file (self);
    }
  if (what & (KERF_CHANGE_BODIES | KERF_CHANGE_SELECTION))
    list_scopes (self, kerf_bodies_count_builds (kerf_session_get_bodies (session)));
  if (what & KERF_CHANGE_MACHINE)
    kerf_plan_form_use_machine (self->form, kerf_session_get_machine (session));
  if (what & KERF_CHANGE_UNITS)
    kerf_plan_form_show_settings (self->form);
  if ((what & KERF_CHANGE_SHOWN) && self->file != NULL)
    kerf_viewport_fit_box (kerf_tool_get_viewport (tool), kerf_stack_get_box (self->file->stack));
  self->needs_framing |= (what & KERF_CHANGE_SHOWN) && self->build > 0;
  if (take_scope (self) || (what & (KERF_CHANGE_BODIES | KERF_CHANGE_MACHINE | KERF_CHANGE_SHOWN)))
    kerf_slice_tool_start (self);
  kerf_slice_tool_show (self);
}

static void
kerf_slice_tool_deactivate (KerfTool *tool)
{
  KerfSliceTool *self = KERF_SLICE_TOOL (tool);
  const GPtrArray *bodies = kerf_session_get_bodies (kerf_tool_get_session (tool));

  stop_slicing (self);
  kerf_slice_tool_stop_solid (self);
  kerf_layer_bar_set_playing (self->bar, FALSE);
  /* The other tools show the model, which lies elsewhere. */
  if ((self->file != NULL || self->build > 0) && bodies->len > 0)
    kerf_viewport_fit_box (kerf_tool_get_viewport (tool), kerf_bodies_get_box (bodies));
}

static gboolean
kerf_slice_tool_key (KerfTool *tool, guint keyval, GdkModifierType modifiers)
{
  KerfSliceTool *self = KERF_SLICE_TOOL (tool);
  GtkWidget *focus = gtk_root_get_focus (gtk_widget_get_root (GTK_WIDGET (tool)));
  gint64 layer = kerf_layer_bar_get_layer (self->bar);
  const struct
  {
    guint keyval;
    gint64 layer;
  } moves[] = {
    { GDK_KEY_Up, layer + 1 },
    { GDK_KEY_Right, layer + 1 },
    { GDK_KEY_Down, layer - 1 },
    { GDK_KEY_Left, layer - 1 },
    { GDK_KEY_Page_Up, layer + PAGE_LAYERS },
    { GDK_KEY_Page_Down, layer - PAGE_LAYERS },
    { GDK_KEY_Home, 0 },
    { GDK_KEY_End, G_MAXUINT32 },
  };

  if (kerf_slice_tool_get_stack (self) == NULL
      || (modifiers & (GDK_SHIFT_MASK | GDK_CONTROL_MASK | GDK_ALT_MASK)))
    return FALSE;
  if (keyval == GDK_KEY_space && !GTK_IS_BUTTON (focus))
    {
      kerf_layer_bar_set_playing (self->bar, !kerf_layer_bar_is_playing (self->bar));
      return TRUE;
    }
  for (size_t i = 0; i < G_N_ELEMENTS (moves); i++)
    if (keyval == moves[i].keyval)
      {
        kerf_layer_bar_go_to (self->bar, moves[i].layer);
        return TRUE;
      }
  return FALSE;
}

static void
plan_previewed_cb (KerfSliceTool *self, const KerfPlan *plan)
{
  stop_slicing (self);
  kerf_slice_tool_show_thicknesses (self, plan);
}

static void
refused_cb (KerfTool *tool, const char *remedy)
{
  kerf_tool_set_problem (tool, KERF_SEVERITY_ERROR, remedy);
}

static void
problem_chosen_cb (KerfSliceTool *self, guint layer)
{
  kerf_layer_bar_go_to (self->bar, layer);
}

static void
step_problem_cb (GSimpleAction *action, GVariant *direction, gpointer data)
{
  KerfSliceTool *self = data;

  kerf_problem_list_step (self->problems, kerf_layer_bar_get_layer (self->bar),
                          g_variant_get_int32 (direction));
}

static void
export_cb (GSimpleAction *action, GVariant *unused, gpointer self)
{
  kerf_slice_tool_choose_export (self);
}

static void
close_file_cb (GSimpleAction *action, GVariant *unused, gpointer data)
{
  KerfSliceTool *self = data;

  kerf_slice_tool_forget_file (self);
  self->needs_framing = TRUE;
  kerf_slice_tool_start (self);
  kerf_slice_tool_show (self);
  kerf_tool_announce_no_file (KERF_TOOL (self));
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
  KerfSliceTool *self = KERF_SLICE_TOOL (object);

  kerf_discard_pointer (&self->bodies, g_ptr_array_unref);
  kerf_discard_pointer (&self->slicing, kerf_slicing_unref);
  kerf_discard_pointer (&self->solid, kerf_layer_solid_free);
  kerf_slice_tool_forget_file (self);
  g_clear_pointer (&self->bands, g_bytes_unref);
  G_OBJECT_CLASS (kerf_slice_tool_parent_class)->finalize (object);
}

static void
kerf_slice_tool_class_init (KerfSliceToolClass *klass)
{
  static const char *const readable[] = { "slc", "cli", NULL };
  static const char *const writable[] = { "slc", "cli", "svg", NULL };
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
  tool_class->open_extensions = readable;
  tool_class->export_extensions = writable;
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
  gtk_widget_class_bind_template_callback (widget_class, show_layer);
  gtk_widget_class_bind_template_callback (widget_class, scope_chosen_cb);
  gtk_widget_class_bind_template_callback (widget_class, plan_previewed_cb);
  gtk_widget_class_bind_template_callback (widget_class, problem_chosen_cb);
  gtk_widget_class_bind_template_callback (widget_class, refused_cb);
  gtk_widget_class_bind_template_callback (widget_class, kerf_slice_tool_start);
  gtk_widget_class_bind_template_callback (widget_class, kerf_slice_tool_update_solid);
}

static void
kerf_slice_tool_init (KerfSliceTool *self)
{
  self->bodies = kerf_bodies_new ();
  self->is_updating = TRUE;
  gtk_widget_init_template (GTK_WIDGET (self));
  self->is_updating = FALSE;
}

#include "base/kerf-settings.h"
#include "tools/place/kerf-place-tool.h"
#include "widgets/kerf-number-row.h"
#include "window/kerf-window-private.h"

static GSimpleAction *
get_action (KerfWindow *self, const char *name)
{
  return G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self), name));
}

/* Takes a list of names that are separated by spaces. */
static void
enable (KerfWindow *self, const char *names, gboolean enabled)
{
  g_auto (GStrv) list = g_strsplit (names, " ", 0);

  for (guint i = 0; list[i] != NULL; i++)
    g_simple_action_set_enabled (get_action (self, list[i]), enabled);
}

/* The nozzle that all the selected bodies share, or -1. */
static int
find_shared_nozzle (KerfWindow *self)
{
  GPtrArray *bodies = kerf_session_get_bodies (self->session);
  int shared = -1;

  for (guint i = 0; i < bodies->len; i++)
    {
      const KerfBody *body = bodies->pdata[i];

      if (!kerf_session_is_selected (self->session, body->id))
        continue;
      if (shared >= 0 && shared != (int) body->nozzle)
        return -1;
      shared = (int) body->nozzle;
    }
  return shared;
}

/* A tool may keep a history of what is not applied yet, which is newer than any step. */
static gboolean
tool_can (KerfWindow *self, const char *name)
{
  GAction *action = g_action_map_lookup_action (kerf_tool_get_actions (self->tool), name);

  return action != NULL && g_action_get_enabled (action) && !kerf_session_is_changing (self->session);
}

void
kerf_window_update_actions (KerfWindow *self)
{
  KerfSession *session = self->session;
  gboolean has_steps = kerf_document_get_n_stages (kerf_session_get_document (session)) > 0;
  gboolean has_bodies = kerf_session_get_bodies (session)->len > 0;
  gboolean is_editing = kerf_session_get_editing (session) >= 0;
  guint n_selected = kerf_session_count_selected (session);

  if (self->tool == NULL)
    return;
  enable (self, "cancel", kerf_worker_get_busy (kerf_session_get_worker (session)));
  enable (self, "apply", kerf_tool_can_apply (self->tool));
  enable (self, "undo", tool_can (self, "undo") || kerf_session_can_undo (session));
  enable (self, "redo", tool_can (self, "redo") || kerf_session_can_redo (session));
  enable (self, "save save-as", has_steps);
  enable (self, "close-project show-sidebar save-image export-to fit-view standard-view",
          has_steps || self->shows_tool_file);
  enable (self, "edit-step remove-step", !kerf_session_is_changing (session));
  enable (self, "stop-editing", is_editing);
  enable (self, "select-all show-all", has_bodies);
  enable (self, "add-plane split-to-fit", has_bodies && !kerf_session_is_provisional (session));
  enable (self, "add-shape", !is_editing);
  enable (self, "export", has_bodies && !is_editing && !kerf_session_is_provisional (session));
  enable (self, "place centre unite subtract intersect separate", has_bodies && !is_editing);
  enable (self, "toggle-visible zoom-to-selection", n_selected > 0);
  enable (self, "duplicate delete recolour nozzle", n_selected > 0 && !is_editing);
  enable (self, "rename", n_selected == 1 && !is_editing);

  g_simple_action_set_state (get_action (self, "tool"),
                             g_variant_new_string (KERF_TOOL_GET_CLASS (self->tool)->name));
  g_simple_action_set_state (
      get_action (self, "place"),
      g_variant_new_string (
          self->tool == self->place_tool ? kerf_place_tool_get_mode (KERF_PLACE_TOOL (self->tool)) : ""));
  g_simple_action_set_state (get_action (self, "nozzle"), g_variant_new_int32 (find_shared_nozzle (self)));
}

static void
tool_cb (KerfWindow *self, GVariant *name)
{
  KerfTool *tool = kerf_window_find_tool (self, g_variant_get_string (name, NULL));

  if (tool != NULL)
    kerf_window_show_tool (self, tool);
}

/* Asking for the mode that is shown, or for none, closes the panel. */
static void
place_cb (KerfWindow *self, GVariant *parameter, GSimpleAction *action)
{
  g_autoptr (GVariant) shown = g_action_get_state (G_ACTION (action));
  const char *mode = g_variant_get_string (parameter, NULL);

  if (*mode == '\0' || g_variant_equal (shown, parameter))
    {
      kerf_window_show_tool (self, self->main_tool);
      return;
    }
  kerf_workbench_end_probe (self->workbench);
  g_object_set (self->place_tool, "mode", mode, NULL);
  kerf_window_show_tool (self, self->place_tool);
  kerf_place_tool_focus_first_setting (KERF_PLACE_TOOL (self->place_tool));
}

static void
close_panel_cb (KerfWindow *self)
{
  kerf_window_show_tool (self, self->main_tool);
}

static void
forward_to_split_cb (KerfWindow *self, GVariant *unused, GSimpleAction *action)
{
  KerfTool *split = kerf_window_find_tool (self, "split");

  kerf_window_show_tool (self, split);
  g_action_group_activate_action (G_ACTION_GROUP (kerf_tool_get_actions (split)),
                                  g_action_get_name (G_ACTION (action)), NULL);
}

static void
apply_cb (KerfWindow *self)
{
  GtkWidget *focus = gtk_root_get_focus (GTK_ROOT (self));
  GtkWidget *typing = focus != NULL ? gtk_widget_get_ancestor (focus, KERF_TYPE_NUMBER_ROW) : NULL;

  if (typing != NULL)
    kerf_number_row_commit (KERF_NUMBER_ROW (typing));
  kerf_tool_apply (self->tool);
}

static void
undo_or_redo_cb (KerfWindow *self, GVariant *unused, GAction *action)
{
  const char *name = g_action_get_name (action);

  if (tool_can (self, name))
    g_action_group_activate_action (G_ACTION_GROUP (kerf_tool_get_actions (self->tool)), name, NULL);
  else
    (g_str_equal (name, "undo") ? kerf_session_undo : kerf_session_redo) (self->session);
}

static void
cancel_cb (KerfWindow *self)
{
  self->continuation = NULL;
  kerf_worker_cancel_all (kerf_session_get_worker (self->session));
}

static void
stop_editing_cb (KerfWindow *self)
{
  kerf_session_set_editing (self->session, -1);
}

/* Escape undoes the innermost thing that is going on. */
static void
back_out_cb (KerfWindow *self)
{
  if (kerf_workbench_end_probe (self->workbench))
    return;
  if (kerf_worker_get_busy (kerf_session_get_worker (self->session)))
    cancel_cb (self);
  else if (gtk_widget_get_visible (GTK_WIDGET (self->message)))
    kerf_window_clear_message (self);
  else if (kerf_session_get_editing (self->session) >= 0)
    kerf_session_set_editing (self->session, -1);
  else if (self->tool != self->main_tool)
    kerf_window_show_tool (self, self->main_tool);
  else
    kerf_session_select (self->session, NULL, 0);
}

static void
fit_view_cb (KerfWindow *self)
{
  kerf_viewport_fit (kerf_workbench_get_viewport (self->workbench));
}

static void
zoom_to_selection_cb (KerfWindow *self)
{
  g_autoptr (GPtrArray) bodies = kerf_session_dup_selected (self->session);

  kerf_viewport_fit_box (kerf_workbench_get_viewport (self->workbench), kerf_bodies_get_box (bodies));
}

static void
standard_view_cb (KerfWindow *self, GVariant *view)
{
  kerf_viewport_set_view (kerf_workbench_get_viewport (self->workbench),
                          CLAMP (g_variant_get_int32 (view), KERF_VIEW_ISOMETRIC, KERF_VIEW_BOTTOM));
}

static void
toggle_sidebar_cb (KerfWindow *self)
{
  g_settings_set_boolean (kerf_settings_get (), "show-sidebar",
                          !gtk_widget_get_visible (GTK_WIDGET (self->sidebar_box)));
}

static void
reload_machines_cb (KerfWindow *self)
{
  kerf_machine_store_reload (self->machine_store);
}

void
kerf_window_add_actions (KerfWindow *self, const KerfWindowAction *actions)
{
  for (const KerfWindowAction *row = actions; row->name != NULL; row++)
    {
      GActionEntry entry = { .name = row->name, .parameter_type = row->parameter_type, .state = row->state };

      g_action_map_add_action_entries (G_ACTION_MAP (self), &entry, 1, NULL);
      g_signal_connect_swapped (get_action (self, row->name), "activate", row->activate, self);
    }
}

void
kerf_window_init_actions (KerfWindow *self)
{
  static const KerfWindowAction actions[] = {
    { "tool", G_CALLBACK (tool_cb), "s", "''" },
    { "place", G_CALLBACK (place_cb), "s", "''" },
    { "close-panel", G_CALLBACK (close_panel_cb) },
    { "add-plane", G_CALLBACK (forward_to_split_cb) },
    { "split-to-fit", G_CALLBACK (forward_to_split_cb) },
    { "apply", G_CALLBACK (apply_cb) },
    /* For the key, which may come before the number that was just typed has enabled Apply. */
    { "apply-typed", G_CALLBACK (apply_cb) },
    { "undo", G_CALLBACK (undo_or_redo_cb) },
    { "redo", G_CALLBACK (undo_or_redo_cb) },
    { "cancel", G_CALLBACK (cancel_cb) },
    { "stop-editing", G_CALLBACK (stop_editing_cb) },
    { "back-out", G_CALLBACK (back_out_cb) },
    { "fit-view", G_CALLBACK (fit_view_cb) },
    { "zoom-to-selection", G_CALLBACK (zoom_to_selection_cb) },
    { "standard-view", G_CALLBACK (standard_view_cb), "i" },
    { "show-sidebar", G_CALLBACK (toggle_sidebar_cb) },
    { "reload-machines", G_CALLBACK (reload_machines_cb) },
    { NULL },
  };
  /* The workbench's, then the viewport's. */
  static const char *const properties[] = { "probe", "orthographic", "wireframe", "show-edges", "show-bed" };
  KerfViewport *viewport = kerf_workbench_get_viewport (self->workbench);

  kerf_window_add_actions (self, actions);
  for (guint i = 0; i < G_N_ELEMENTS (properties); i++)
    {
      g_autoptr (GPropertyAction) action = g_property_action_new (
          properties[i], i == 0 ? (gpointer) self->workbench : viewport, properties[i]);

      g_action_map_add_action (G_ACTION_MAP (self), G_ACTION (action));
    }
  kerf_connect (self->place_tool, "notify::mode", kerf_window_update_actions, self);
}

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
  enable (self, "add-plane split-to-fit select-all show-all", has_bodies);
  enable (self, "export place centre", has_bodies && !is_editing);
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
tool_cb (GSimpleAction *action, GVariant *name, gpointer data)
{
  KerfWindow *self = data;
  KerfTool *tool = kerf_window_find_tool (self, g_variant_get_string (name, NULL));

  if (tool != NULL)
    kerf_window_show_tool (self, tool);
}

/* Asking for the mode that is shown, or for none, closes the panel. */
static void
place_cb (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  KerfWindow *self = data;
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
forward_to_split_cb (GSimpleAction *action, GVariant *unused, gpointer data)
{
  KerfWindow *self = data;
  KerfTool *split = kerf_window_find_tool (self, "split");

  kerf_window_show_tool (self, split);
  g_action_group_activate_action (G_ACTION_GROUP (kerf_tool_get_actions (split)),
                                  g_action_get_name (G_ACTION (action)), NULL);
}

static void
apply_cb (GSimpleAction *action, GVariant *unused, gpointer data)
{
  KerfWindow *self = data;
  GtkWidget *focus = gtk_root_get_focus (GTK_ROOT (self));
  GtkWidget *typing = focus != NULL ? gtk_widget_get_ancestor (focus, KERF_TYPE_NUMBER_ROW) : NULL;

  if (typing != NULL)
    kerf_number_row_commit (KERF_NUMBER_ROW (typing));
  kerf_tool_apply (self->tool);
}

static void
undo_cb (GSimpleAction *action, GVariant *unused, gpointer data)
{
  KerfWindow *self = data;

  if (tool_can (self, "undo"))
    g_action_group_activate_action (G_ACTION_GROUP (kerf_tool_get_actions (self->tool)), "undo", NULL);
  else
    kerf_session_undo (self->session);
}

static void
redo_cb (GSimpleAction *action, GVariant *unused, gpointer data)
{
  KerfWindow *self = data;

  if (tool_can (self, "redo"))
    g_action_group_activate_action (G_ACTION_GROUP (kerf_tool_get_actions (self->tool)), "redo", NULL);
  else
    kerf_session_redo (self->session);
}

static void
cancel_cb (GSimpleAction *action, GVariant *unused, gpointer data)
{
  KerfWindow *self = data;

  self->sequel = NULL;
  kerf_worker_cancel_all (kerf_session_get_worker (self->session));
}

static void
stop_editing_cb (GSimpleAction *action, GVariant *unused, gpointer data)
{
  kerf_session_set_editing (KERF_WINDOW (data)->session, -1);
}

/* Escape undoes the innermost thing that is going on. */
static void
back_out_cb (GSimpleAction *action, GVariant *unused, gpointer data)
{
  KerfWindow *self = data;

  if (kerf_workbench_end_probe (self->workbench))
    return;
  if (kerf_worker_get_busy (kerf_session_get_worker (self->session)))
    cancel_cb (NULL, NULL, self);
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
fit_view_cb (GSimpleAction *action, GVariant *unused, gpointer data)
{
  kerf_viewport_fit (kerf_workbench_get_viewport (KERF_WINDOW (data)->workbench));
}

static void
zoom_to_selection_cb (GSimpleAction *action, GVariant *unused, gpointer data)
{
  KerfWindow *self = data;
  g_autoptr (GPtrArray) bodies = kerf_session_dup_selected (self->session);

  kerf_viewport_fit_box (kerf_workbench_get_viewport (self->workbench), kerf_bodies_get_box (bodies));
}

static void
standard_view_cb (GSimpleAction *action, GVariant *view, gpointer data)
{
  kerf_viewport_set_view (kerf_workbench_get_viewport (KERF_WINDOW (data)->workbench),
                          CLAMP (g_variant_get_int32 (view), KERF_VIEW_ISOMETRIC, KERF_VIEW_BOTTOM));
}

static void
toggle_sidebar_cb (GSimpleAction *action, GVariant *unused, gpointer data)
{
  g_settings_set_boolean (kerf_settings_get (), "show-sidebar",
                          !gtk_widget_get_visible (GTK_WIDGET (KERF_WINDOW (data)->sidebar_box)));
}

static void
add_property_action (KerfWindow *self, gpointer object, const char *name)
{
  g_autoptr (GPropertyAction) action = g_property_action_new (name, object, name);

  g_action_map_add_action (G_ACTION_MAP (self), G_ACTION (action));
}

void
kerf_window_init_actions (KerfWindow *self)
{
  static const GActionEntry entries[] = {
    { "tool", tool_cb, "s", "''" },
    { "place", place_cb, "s", "''" },
    { "add-plane", forward_to_split_cb },
    { "split-to-fit", forward_to_split_cb },
    { "apply", apply_cb },
    /* For the key, which may come before the number that was just typed has enabled Apply. */
    { "apply-typed", apply_cb },
    { "undo", undo_cb },
    { "redo", redo_cb },
    { "cancel", cancel_cb },
    { "stop-editing", stop_editing_cb },
    { "back-out", back_out_cb },
    { "fit-view", fit_view_cb },
    { "zoom-to-selection", zoom_to_selection_cb },
    { "standard-view", standard_view_cb, "i" },
    { "show-sidebar", toggle_sidebar_cb },
  };
  KerfViewport *viewport = kerf_workbench_get_viewport (self->workbench);

  g_action_map_add_action_entries (G_ACTION_MAP (self), entries, G_N_ELEMENTS (entries), self);
  add_property_action (self, self->workbench, "probe");

  add_property_action (self, viewport, "orthographic");
  add_property_action (self, viewport, "wireframe");
  add_property_action (self, viewport, "show-edges");
  add_property_action (self, viewport, "show-bed");
  g_signal_connect_object (self->place_tool, "notify::mode", G_CALLBACK (kerf_window_update_actions), self,
                           G_CONNECT_SWAPPED);
}

void
kerf_window_drop_actions (KerfWindow *self)
{
  g_auto (GStrv) names = g_action_group_list_actions (G_ACTION_GROUP (self));

  for (guint i = 0; names[i] != NULL; i++)
    g_action_map_remove_action (G_ACTION_MAP (self), names[i]);
}

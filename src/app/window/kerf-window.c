#include "base/kerf-settings.h"
#include "sidebar/kerf-sidebar.h"
#include "tool/kerf-step-tool.h"
#include "window/kerf-tools.h"
#include "window/kerf-window-private.h"

/* Work that ends sooner never shows in the status bar, so quick previews do not flicker. */
#define PROGRESS_MILLISECONDS 200

G_DEFINE_FINAL_TYPE (KerfWindow, kerf_window, ADW_TYPE_APPLICATION_WINDOW)

KerfSession *
kerf_window_get_session (KerfWindow *self)
{
  return self->session;
}

static gboolean
has_work (KerfWindow *self)
{
  return self->shows_tool_file || kerf_document_get_n_stages (kerf_session_get_document (self->session)) > 0;
}

gboolean
kerf_window_is_blank (KerfWindow *self)
{
  return !has_work (self) && !self->is_closing && !kerf_project_file_is_opening (self->file);
}

/* Chooses between the empty state and the work. */
static void
update_page (KerfWindow *self)
{
  gboolean is_adding_shape = self->tool == kerf_window_find_tool (self, "shape");
  const char *page = has_work (self) || is_adding_shape          ? "work"
                     : kerf_project_file_is_opening (self->file) ? "opening"
                                                                 : "welcome";
  gboolean is_new = g_strcmp0 (page, gtk_stack_get_visible_child_name (self->pages)) != 0;

  /* GTK 4.8 would hold on to a page that is hidden with the focus in it until the next frame. */
  if (is_new && gtk_widget_get_focus_child (GTK_WIDGET (self->pages)) != NULL)
    gtk_window_set_focus (GTK_WINDOW (self), NULL);
  gtk_stack_set_visible_child_name (self->pages, page);
  /* It would keep the frame clock running, even unseen. */
  gtk_spinner_set_spinning (self->spinner, g_str_equal (page, "opening"));
  gtk_widget_set_sensitive (GTK_WIDGET (self->switcher), has_work (self));
  gtk_widget_set_visible (self->status_bar,
                          !g_str_equal (page, "welcome")
                              || kerf_worker_get_busy (kerf_session_get_worker (self->session)));
  if (is_new && g_str_equal (page, "work"))
    gtk_widget_grab_focus (GTK_WIDGET (kerf_workbench_get_viewport (self->workbench)));
}

static void
update_page_and_actions (KerfWindow *self)
{
  update_page (self);
  kerf_window_update_actions (self);
}

static gboolean
show_progress_cb (gpointer data)
{
  KerfWindow *self = data;
  KerfWorker *worker = kerf_session_get_worker (self->session);
  const char *title = kerf_worker_get_title (worker);

  gtk_label_set_text (self->activity, title != NULL ? title : _ ("Working…"));
  gtk_progress_bar_set_fraction (self->progress, kerf_worker_get_progress (worker));
  gtk_widget_show (self->work_box);
  return G_SOURCE_CONTINUE;
}

static void
busy_changed_cb (KerfWindow *self, GParamSpec *pspec, KerfWorker *worker)
{
  g_clear_handle_id (&self->progress_source, g_source_remove);
  if (kerf_worker_get_busy (worker))
    self->progress_source = g_timeout_add (PROGRESS_MILLISECONDS, show_progress_cb, self);
  else
    gtk_widget_hide (self->work_box);
  update_page_and_actions (self);
}

/* Unlike other messages, this one stays for as long as its cause does. */
static void
machines_changed_cb (KerfWindow *self)
{
  const GError *error = kerf_machine_store_get_error (self->machine_store);

  kerf_banner_set_heading (self->machines_problem, _ ("Could Not Read Your Machines"));
  kerf_banner_show (self->machines_problem, KERF_SEVERITY_ERROR, error != NULL ? error->message : NULL);
}

KerfTool *
kerf_window_find_tool (KerfWindow *self, const char *name)
{
  return KERF_TOOL (gtk_stack_get_child_by_name (self->panels, name));
}

KerfTool *
kerf_window_find_tool_for_step (KerfWindow *self, const KerfStep *step)
{
  for (guint i = 0; i < self->tools->len; i++)
    {
      KerfToolClass *tool_class = KERF_TOOL_GET_CLASS (self->tools->pdata[i]);

      if (tool_class->takes_step != NULL && tool_class->takes_step (self->tools->pdata[i], step))
        return self->tools->pdata[i];
    }
  return NULL;
}

void
kerf_window_show_tool (KerfWindow *self, KerfTool *tool)
{
  if (tool == self->tool)
    return;
  /* The focus would otherwise be lost with the panel that holds it. */
  if (gtk_widget_get_focus_child (GTK_WIDGET (self->panels)) != NULL)
    gtk_widget_grab_focus (GTK_WIDGET (kerf_workbench_get_viewport (self->workbench)));
  if (self->tool != NULL)
    kerf_tool_set_active (self->tool, FALSE);
  if (!kerf_tool_is_passing (tool))
    self->main_tool = tool;
  self->tool = tool;
  kerf_session_set_editing (self->session, -1);
  gtk_stack_set_visible_child (self->panels, GTK_WIDGET (tool));
  kerf_workbench_set_tool (self->workbench, tool);
  kerf_tool_set_active (tool, TRUE);
  update_page_and_actions (self);
}

void
kerf_window_open_in_tool (KerfWindow *self, KerfTool *tool, const char *path)
{
  self->shows_tool_file = TRUE;
  kerf_window_show_tool (self, tool);
  KERF_TOOL_GET_CLASS (tool)->open_file (tool, path);
  update_page_and_actions (self);
}

static void
no_file_cb (KerfWindow *self)
{
  self->shows_tool_file = FALSE;
  update_page_and_actions (self);
}

static void
add_to_switcher (KerfWindow *self, KerfToolClass *tool_class)
{
  g_autofree char *icon = g_strdup_printf ("kerf-%s-symbolic", tool_class->name);
  GtkWidget *content = g_object_new (ADW_TYPE_BUTTON_CONTENT, "icon-name", icon, "label",
                                     _ (tool_class->title), "halign", GTK_ALIGN_CENTER, NULL);
  GtkWidget *button = g_object_new (GTK_TYPE_TOGGLE_BUTTON, "child", content, "has-frame", FALSE,
                                    "focus-on-click", FALSE, NULL);

  gtk_actionable_set_action_target (GTK_ACTIONABLE (button), "s", tool_class->name);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (button), "win.tool");
  gtk_box_append (self->switcher, button);
}

static void
add_tool (KerfWindow *self, GType type)
{
  KerfTool *tool = kerf_tool_new (type, self->session, kerf_workbench_get_viewport (self->workbench));
  KerfToolClass *tool_class = KERF_TOOL_GET_CLASS (tool);

  g_ptr_array_add (self->tools, tool);
  gtk_stack_add_named (self->panels, GTK_WIDGET (tool), tool_class->name);
  gtk_widget_insert_action_group (GTK_WIDGET (self), tool_class->name,
                                  G_ACTION_GROUP (kerf_tool_get_actions (tool)));
  kerf_connect (kerf_tool_get_actions (tool), "action-enabled-changed", kerf_window_update_actions, self);
  kerf_connect (tool, "state-changed", kerf_window_update_actions, self);
  kerf_connect (tool, "no-file", no_file_cb, self);
  if (!kerf_tool_is_passing (tool))
    add_to_switcher (self, tool_class);
}

void
kerf_window_clear_message (KerfWindow *self)
{
  kerf_banner_set_heading (self->message, NULL);
  kerf_banner_show (self->message, KERF_SEVERITY_HINT, NULL);
}

static void
failed_cb (KerfWindow *self, const char *title, const char *cause)
{
  self->continuation = NULL;
  kerf_banner_set_heading (self->message, title);
  kerf_banner_show (self->message, KERF_SEVERITY_ERROR, cause);
  /* A window that was closed comes back, or a file that could not be written would pass for written. */
  if (self->is_closing)
    {
      self->is_closing = FALSE;
      kerf_tool_set_active (self->tool, TRUE);
      gtk_window_present (GTK_WINDOW (self));
    }
}

static void
take_up_draft (KerfWindow *self, const KerfStep *draft)
{
  KerfTool *tool = kerf_window_find_tool_for_step (self, draft);

  if (tool == NULL)
    return;
  kerf_window_show_tool (self, tool);
  KERF_TOOL_GET_CLASS (tool)->load_step (tool, draft);
}

/* Runs before the tools hear of a new project, since they may clear its draft. */
static void
session_changing_cb (KerfWindow *self, KerfChange what)
{
  const KerfStep *draft = kerf_session_get_draft (self->session);

  if (!(what & KERF_CHANGE_PROJECT))
    return;
  self->shows_tool_file = FALSE;
  self->saved_draft = draft != NULL ? kerf_step_ref (draft) : NULL;
}

static void
session_changed_cb (KerfWindow *self, KerfChange what)
{
  g_autoptr (KerfStep) draft = what & KERF_CHANGE_PROJECT ? g_steal_pointer (&self->saved_draft) : NULL;

  if (what & KERF_CHANGE_PROJECT)
    kerf_window_clear_message (self);
  /* An opened file is to be seen as it is, without a new shape in it or its parts combined. */
  if ((what & KERF_CHANGE_PROJECT) && KERF_IS_STEP_TOOL (self->tool))
    kerf_window_show_tool (self, self->main_tool);
  if (draft != NULL)
    take_up_draft (self, draft);
  if (what & KERF_CHANGE_BODIES)
    update_page (self);
  kerf_window_update_actions (self);
}

static void
kerf_window_dispose (GObject *object)
{
  KerfWindow *self = KERF_WINDOW (object);
  KerfTool *tool = g_steal_pointer (&self->tool);

  if (tool != NULL)
    {
      g_auto (GStrv) actions = g_action_group_list_actions (G_ACTION_GROUP (self));

      g_signal_handlers_disconnect_by_data (self->session, self);
      g_signal_handlers_disconnect_by_data (kerf_session_get_worker (self->session), self);
      kerf_tool_set_active (tool, FALSE);
      kerf_workbench_set_tool (self->workbench, NULL);
      /* The toolkit keeps the actions beyond the window, and some of them hold its widgets. */
      for (guint i = 0; actions[i] != NULL; i++)
        g_action_map_remove_action (G_ACTION_MAP (self), actions[i]);
    }
  g_clear_handle_id (&self->progress_source, g_source_remove);
  g_clear_object (&self->autosave);
  g_clear_weak_pointer (&self->unsaved_question);
  g_clear_weak_pointer (&self->overwrite_question);
  G_OBJECT_CLASS (kerf_window_parent_class)->dispose (object);
}

static void
kerf_window_finalize (GObject *object)
{
  KerfWindow *self = KERF_WINDOW (object);

  g_strfreev (self->paths_to_open);
  g_ptr_array_unref (self->tools);
  g_object_unref (self->machine_store);
  g_object_unref (self->file);
  g_object_unref (self->session);
  G_OBJECT_CLASS (kerf_window_parent_class)->finalize (object);
}

static void
kerf_window_class_init (KerfWindowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = kerf_window_dispose;
  G_OBJECT_CLASS (klass)->finalize = kerf_window_finalize;
  GTK_WINDOW_CLASS (klass)->close_request = kerf_window_request_close;

  g_type_ensure (KERF_TYPE_BANNER);
  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-window.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfWindow, pages);
  gtk_widget_class_bind_template_child (widget_class, KerfWindow, panels);
  gtk_widget_class_bind_template_child (widget_class, KerfWindow, spinner);
  gtk_widget_class_bind_template_child (widget_class, KerfWindow, switcher);
  gtk_widget_class_bind_template_child (widget_class, KerfWindow, sidebar_box);
  gtk_widget_class_bind_template_child (widget_class, KerfWindow, workbench_bin);
  gtk_widget_class_bind_template_child (widget_class, KerfWindow, message);
  gtk_widget_class_bind_template_child (widget_class, KerfWindow, recovery);
  gtk_widget_class_bind_template_child (widget_class, KerfWindow, machines_problem);
  gtk_widget_class_bind_template_child (widget_class, KerfWindow, status_bar);
  gtk_widget_class_bind_template_child (widget_class, KerfWindow, status);
  gtk_widget_class_bind_template_child (widget_class, KerfWindow, work_box);
  gtk_widget_class_bind_template_child (widget_class, KerfWindow, activity);
  gtk_widget_class_bind_template_child (widget_class, KerfWindow, progress);
  gtk_widget_class_bind_template_child (widget_class, KerfWindow, welcome_bin);
  gtk_widget_class_bind_template_child (widget_class, KerfWindow, recent_menu);
  gtk_widget_class_bind_template_callback (widget_class, kerf_window_clear_message);

  /* Unlike the application's accelerators, these yield to the widget that has the focus. */
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "win.back-out", NULL);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_a, GDK_CONTROL_MASK, "win.select-all", NULL);
}

static void
kerf_window_init (KerfWindow *self)
{
  GSettings *settings = kerf_settings_get ();

  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_window_set_default_size (GTK_WINDOW (self), g_settings_get_int (settings, "window-width"),
                               g_settings_get_int (settings, "window-height"));
  if (g_settings_get_boolean (settings, "window-maximized"))
    gtk_window_maximize (GTK_WINDOW (self));
  g_settings_bind (settings, "show-sidebar", self->sidebar_box, "visible",
                   G_SETTINGS_BIND_GET | G_SETTINGS_BIND_NO_SENSITIVITY);

  self->session = kerf_session_new ();
  g_signal_connect_swapped (self->session, "changed", G_CALLBACK (session_changing_cb), self);
  self->file = kerf_project_file_new (self->session);
  self->autosave = kerf_autosave_new (self->file);
  self->workbench = kerf_workbench_new (self->session);
  adw_bin_set_child (self->workbench_bin, GTK_WIDGET (self->workbench));
  self->units_prompt = KERF_UNITS_PROMPT (kerf_units_prompt_new (self->file));
  kerf_workbench_add_prompt (self->workbench, GTK_WIDGET (self->units_prompt));
  gtk_box_prepend (self->sidebar_box, kerf_sidebar_new (self->session));

  self->tools = g_ptr_array_new ();
  for (guint i = 0; kerf_tools_get (i).type != G_TYPE_INVALID; i++)
    add_tool (self, kerf_tools_get (i).type);
  self->place_tool = kerf_window_find_tool (self, "place");

  self->machine_store = kerf_machine_store_dup ();
  kerf_connect (self->machine_store, "changed", machines_changed_cb, self);
  machines_changed_cb (self);

  kerf_window_init_actions (self);
  kerf_window_init_parts (self);
  kerf_window_init_opening (self);
  kerf_window_init_saving (self);
  kerf_window_init_export (self);
  g_signal_connect_swapped (self->session, "changed", G_CALLBACK (session_changed_cb), self);
  g_signal_connect_swapped (self->session, "failed", G_CALLBACK (failed_cb), self);
  g_signal_connect_swapped (kerf_session_get_worker (self->session), "notify::busy",
                            G_CALLBACK (busy_changed_cb), self);
  kerf_window_show_tool (self, self->tools->pdata[0]);
  update_page_and_actions (self);
}

KerfWindow *
kerf_window_new (GtkApplication *application)
{
  return g_object_new (KERF_TYPE_WINDOW, "application", application, NULL);
}

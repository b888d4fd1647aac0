#include "kerf-confirm.h"
#include "kerf-file-chooser.h"
#include "kerf-path.h"
#include "kerf-recent.h"
#include "kerf-settings.h"
#include "kerf-window-private.h"

#define MESH_EXTENSIONS "stl 3mf obj"
#define PROJECT_EXTENSION "kerf"

/* Bytes. The notes on further files would fill the window; each file's step still shows its own. */
#define LONGEST_MESSAGE 600

char *
kerf_window_dup_name (KerfWindow *self)
{
  char *name = kerf_project_file_dup_name (self->file);

  return name != NULL ? name : g_strdup (_ ("Untitled"));
}

static void
file_changed_cb (KerfWindow *self)
{
  g_autofree char *name = kerf_project_file_dup_name (self->file);
  gboolean is_modified = kerf_project_file_is_modified (self->file);
  const char *path = kerf_project_file_get_path (self->file);
  g_autofree char *file_name =
      path != NULL ? g_filename_display_basename (path) : g_strdup (name != NULL ? name : "");
  g_autofree char *title =
      name != NULL ? g_strdup_printf ("%s%s – Kerf", is_modified ? "• " : "", name) : g_strdup ("Kerf");
  /* Translators: %s is the project's name. */
  g_autofree char *status =
      is_modified ? g_strdup_printf (_ ("%s · unsaved changes"), file_name) : g_strdup (file_name);

  gtk_window_set_title (GTK_WINDOW (self), title);
  kerf_status_bar_set_text (self->status_bar, status);
}

/* The message about a step that no longer works goes with its cause. */
static void
watch_obstacle_cb (KerfWindow *self)
{
  gboolean had_obstacle = self->has_obstacle;

  self->has_obstacle = kerf_document_get_obstacle (kerf_session_get_document (self->session)) != NULL;
  if (had_obstacle && !self->has_obstacle)
    kerf_window_clear_message (self);
}

static void
save_chosen_cb (gpointer data, const char *path)
{
  kerf_project_file_save (KERF_WINDOW (data)->file, path);
}

static void
choose_and_save (KerfWindow *self, KerfPathFunc func)
{
  const KerfFileKind kinds[] = { { _ ("Kerf Projects"), PROJECT_EXTENSION }, { NULL } };
  g_autofree char *name = kerf_window_dup_name (self);
  g_autofree char *file_name = g_strconcat (name, "." PROJECT_EXTENSION, NULL);

  kerf_choose_to_save (GTK_WIDGET (self), _ ("Save the Project"), file_name, kinds, func);
}

static void
save_with (KerfWindow *self, KerfPathFunc func)
{
  if (kerf_project_file_get_path (self->file) != NULL)
    func (self, kerf_project_file_get_path (self->file));
  else
    choose_and_save (self, func);
}

static void
save_cb (GSimpleAction *action, GVariant *unused, gpointer data)
{
  save_with (data, save_chosen_cb);
}

static void
save_as_cb (GSimpleAction *action, GVariant *unused, gpointer data)
{
  choose_and_save (data, save_chosen_cb);
}

/* The sequel is armed only once saving has begun, so that declining the file dialog calls it off. */
static void
save_before_sequel_cb (gpointer data, const char *path)
{
  KerfWindow *self = data;

  self->sequel = self->asked_sequel;
  kerf_project_file_save (self->file, path);
}

static void
saved_cb (KerfWindow *self)
{
  KerfWindowSequel sequel = self->sequel;

  self->sequel = NULL;
  if (sequel != NULL && !kerf_project_file_has_new_work (self->file, NULL))
    sequel (self);
}

static void
unsaved_response_cb (KerfWindow *self, const char *response)
{
  if (g_str_equal (response, "discard"))
    self->asked_sequel (self);
  else if (g_str_equal (response, "save"))
    save_with (self, save_before_sequel_cb);
}

static void
leave_work (KerfWindow *self, KerfWindowSequel sequel)
{
  g_autofree char *name = kerf_window_dup_name (self);
  AdwMessageDialog *dialog;

  if (!kerf_project_file_has_new_work (self->file, NULL))
    {
      sequel (self);
      return;
    }
  self->asked_sequel = sequel;
  if (self->unsaved_question != NULL && gtk_widget_get_visible (self->unsaved_question))
    return;
  dialog = ADW_MESSAGE_DIALOG (adw_message_dialog_new (GTK_WINDOW (self), _ ("Save Changes?"), NULL));
  /* Translators: %s is the project's name. */
  adw_message_dialog_format_body (dialog, _ ("“%s” has changes that will be lost unless you save them."),
                                  name);
  adw_message_dialog_add_responses (dialog, "cancel", _ ("_Cancel"), "discard", _ ("_Discard"), "save",
                                    _ ("_Save"), NULL);
  adw_message_dialog_set_response_appearance (dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
  adw_message_dialog_set_response_appearance (dialog, "save", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response (dialog, "save");
  g_signal_connect_object (dialog, "response", G_CALLBACK (unsaved_response_cb), self, G_CONNECT_SWAPPED);
  g_set_weak_pointer (&self->unsaved_question, GTK_WIDGET (dialog));
  gtk_window_present (GTK_WINDOW (dialog));
}

KerfTool *
kerf_window_find_tool_for_path (KerfWindow *self, const char *path, gboolean to_export)
{
  for (guint i = 0; i < self->tools->len; i++)
    {
      KerfToolClass *tool_class = KERF_TOOL_GET_CLASS (self->tools->pdata[i]);
      const char *const *extensions = to_export ? tool_class->export_extensions : tool_class->open_extensions;

      for (; extensions != NULL && *extensions != NULL; extensions++)
        if (kerf_path_has_extension (path, *extensions))
          return self->tools->pdata[i];
    }
  return NULL;
}

/* Hands files such as layers to their tools, which leave the document alone. Returns the other paths. */
static GStrv
open_tool_files (KerfWindow *self, const char *const *paths)
{
  g_autoptr (GStrvBuilder) rest = g_strv_builder_new ();

  kerf_window_clear_message (self);
  for (; *paths != NULL; paths++)
    {
      KerfTool *tool = kerf_window_find_tool_for_path (self, *paths, FALSE);

      if (tool != NULL)
        kerf_window_open_in_tool (self, tool, *paths);
      else
        g_strv_builder_add (rest, *paths);
    }
  return g_strv_builder_end (rest);
}

static void
open_waiting_paths (KerfWindow *self)
{
  kerf_project_file_open (self->file, (const char *const *) self->paths_to_open);
}

void
kerf_window_open (KerfWindow *self, const char *const *paths)
{
  GStrv rest = open_tool_files (self, paths);

  g_strfreev (self->paths_to_open);
  self->paths_to_open = rest;
  if (rest[0] != NULL)
    leave_work (self, open_waiting_paths);
}

static void
add_paths (gpointer data, const char *const *paths)
{
  KerfWindow *self = data;
  g_auto (GStrv) rest = NULL;
  gboolean replaces = kerf_window_is_blank (self);

  for (guint i = 0; paths[i] != NULL; i++)
    replaces |= kerf_path_is_project (paths[i]);
  if (replaces)
    kerf_window_open (self, paths);
  else if ((rest = open_tool_files (self, paths))[0] != NULL)
    kerf_project_file_add (self->file, (const char *const *) rest);
}

static void
open_cb (GSimpleAction *action, GVariant *unused, gpointer data)
{
  KerfWindow *self = data;
  g_autoptr (GString) all = g_string_new (MESH_EXTENSIONS " " PROJECT_EXTENSION);

  for (guint i = 0; i < self->tools->len; i++)
    for (const char *const *own = KERF_TOOL_GET_CLASS (self->tools->pdata[i])->open_extensions;
         own != NULL && *own != NULL; own++)
      g_string_append_printf (all, " %s", *own);

  const KerfFileKind kinds[] = {
    { _ ("Parts, Projects and Layers"), all->str },
    { _ ("Kerf Projects"), PROJECT_EXTENSION },
    { NULL },
  };

  kerf_choose_to_open (GTK_WIDGET (self), _ ("Open"), kinds, (KerfPathsFunc) kerf_window_open);
}

static void
add_cb (GSimpleAction *action, GVariant *unused, gpointer data)
{
  const KerfFileKind kinds[] = { { _ ("Parts (STL, 3MF, OBJ)"), MESH_EXTENSIONS }, { NULL } };

  kerf_choose_to_open (data, _ ("Add Parts"), kinds, add_paths);
}

static void
open_recent_cb (GSimpleAction *action, GVariant *path, gpointer data)
{
  kerf_window_open (data, (const char *[]){ g_variant_get_bytestring (path), NULL });
}

static gboolean
drop_cb (KerfWindow *self, const GValue *value)
{
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  g_auto (GStrv) paths = NULL;

  for (GSList *link = g_value_get_boxed (value); link != NULL; link = link->next)
    {
      g_autofree char *path = kerf_file_dup_path (link->data);

      g_strv_builder_add (builder, path);
    }
  paths = g_strv_builder_end (builder);
  add_paths (self, (const char *const *) paths);
  return TRUE;
}

static void
open_example (KerfWindow *self)
{
  kerf_project_file_open_example (self->file);
}

static void
open_example_cb (GSimpleAction *action, GVariant *unused, gpointer data)
{
  leave_work (data, open_example);
}

static void
overtaken_cb (KerfWindow *self, GStrv paths)
{
  g_strfreev (self->paths_to_open);
  self->paths_to_open = g_strdupv (paths);
  leave_work (self, paths != NULL ? open_waiting_paths : open_example);
}

static void
close_project (KerfWindow *self)
{
  kerf_project_file_close (self->file);
}

static void
close_project_cb (GSimpleAction *action, GVariant *unused, gpointer data)
{
  leave_work (data, close_project);
}

void
kerf_window_show_import_notes (KerfWindow *self, const KerfStepImport *import)
{
  g_autofree char *shown = NULL;
  g_autoptr (GString) notes = g_string_new (NULL);
  gboolean is_taken = gtk_widget_get_visible (GTK_WIDGET (self->message));
  KerfSeverity severity;

  g_object_get (self->message, "text", &shown, "severity", &severity, NULL);
  if (import->notes->len == 0 || strlen (shown) > LONGEST_MESSAGE)
    return;
  /* Translators: %s is a file's name. Sentences about that file follow. */
  g_string_printf (notes, _ ("About “%s”:"), import->file_name);
  for (guint i = 0; i < import->notes->len; i++)
    g_string_append_printf (notes, " %s", g_array_index (import->notes, char *, i));
  if (is_taken)
    g_string_prepend (g_string_prepend_c (notes, '\n'), shown);
  kerf_banner_show (self->message, is_taken ? severity : KERF_SEVERITY_WARNING, notes->str);
}

static void
imported_cb (KerfWindow *self, const KerfStepImport *import)
{
  if (kerf_step_import_needs_unit (import))
    kerf_units_prompt_ask (self->units_prompt, import);
  kerf_window_show_import_notes (self, import);
}

static void
recent_changed_cb (KerfWindow *self)
{
  g_auto (GStrv) paths = kerf_recent_list ();

  g_menu_remove_all (self->recent_menu);
  for (guint i = 0; paths[i] != NULL; i++)
    {
      g_autofree char *name = g_filename_display_basename (paths[i]);
      g_autoptr (GString) label = g_string_new (name);
      g_autoptr (GMenuItem) item = NULL;

      g_string_replace (label, "_", "__", 0);
      item = g_menu_item_new (label->str, NULL);
      g_menu_item_set_action_and_target_value (item, "win.open-recent", g_variant_new_bytestring (paths[i]));
      g_menu_append_item (self->recent_menu, item);
    }
}

static void
offer_changed_cb (KerfWindow *self)
{
  const KerfRecovery *offer = kerf_autosave_get_offer (self->autosave);
  g_autoptr (GDateTime) time =
      offer != NULL ? g_date_time_new_from_unix_local (kerf_recovery_get_time (offer)) : NULL;
  /* Translators: a date and a time, as for strftime. */
  g_autofree char *when = time != NULL ? g_date_time_format (time, _ ("%-d %B, %H:%M")) : NULL;
  /* Translators: the project's name, then a date and a time. */
  g_autofree char *text =
      offer != NULL
          ? g_strdup_printf (_ ("Kerf stopped while “%s” had unsaved changes. They were kept on %s."),
                             kerf_recovery_get_name (offer), when != NULL ? when : "?")
          : NULL;

  kerf_banner_show (self->recovery, KERF_SEVERITY_HINT, text);
}

static void
restore_offer (KerfWindow *self)
{
  if (kerf_autosave_get_offer (self->autosave) != NULL)
    kerf_autosave_restore_offer (self->autosave);
}

static void
restore_cb (GSimpleAction *action, GVariant *unused, gpointer data)
{
  leave_work (data, restore_offer);
}

static void
discard_offer (KerfWindow *self)
{
  if (kerf_autosave_get_offer (self->autosave) != NULL)
    kerf_autosave_discard_offer (self->autosave);
}

static void
discard_recovered_cb (GSimpleAction *action, GVariant *unused, gpointer data)
{
  kerf_confirm (data, _ ("Discard the Recovered Work?"), _ ("It cannot be restored afterwards."),
                _ ("_Discard"), G_CALLBACK (discard_offer));
}

static void
destroy_if_idle (KerfWindow *self)
{
  if (self->is_closing && kerf_worker_is_idle (kerf_session_get_worker (self->session)))
    gtk_window_destroy (GTK_WINDOW (self));
}

/* The window lives on unseen until files that are being written are complete. */
static void
close_window (KerfWindow *self)
{
  GSettings *settings = kerf_settings_get ();
  int width, height;

  gtk_window_get_default_size (GTK_WINDOW (self), &width, &height);
  g_settings_set_int (settings, "window-width", CLAMP (width, 320, G_MAXINT16));
  g_settings_set_int (settings, "window-height", CLAMP (height, 240, G_MAXINT16));
  g_settings_set_boolean (settings, "window-maximized", gtk_window_is_maximized (GTK_WINDOW (self)));

  gtk_widget_hide (GTK_WIDGET (self));
  kerf_project_file_close (self->file);
  kerf_tool_set_active (self->tool, FALSE);
  self->is_closing = TRUE;
  destroy_if_idle (self);
}

gboolean
kerf_window_request_close (GtkWindow *window)
{
  g_autoptr (KerfWindow) self = g_object_ref (KERF_WINDOW (window));

  leave_work (self, close_window);
  return TRUE;
}

void
kerf_window_init_files (KerfWindow *self)
{
  static const GActionEntry entries[] = {
    { "open", open_cb },
    { "open-recent", open_recent_cb, "ay" },
    { "open-example", open_example_cb },
    { "add", add_cb },
    { "save", save_cb },
    { "save-as", save_as_cb },
    { "close-project", close_project_cb },
    { "restore", restore_cb },
    { "discard-recovered", discard_recovered_cb },
  };
  GtkDropTarget *drop = gtk_drop_target_new (GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);

  g_action_map_add_action_entries (G_ACTION_MAP (self), entries, G_N_ELEMENTS (entries), self);
  g_signal_connect_swapped (drop, "drop", G_CALLBACK (drop_cb), self);
  gtk_widget_add_controller (GTK_WIDGET (self->pages), GTK_EVENT_CONTROLLER (drop));

  g_signal_connect_object (self->file, "changed", G_CALLBACK (file_changed_cb), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->file, "changed", G_CALLBACK (watch_obstacle_cb), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->file, "overtaken", G_CALLBACK (overtaken_cb), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->file, "saved", G_CALLBACK (saved_cb), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->file, "imported", G_CALLBACK (imported_cb), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->autosave, "offer-changed", G_CALLBACK (offer_changed_cb), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_swapped (kerf_session_get_worker (self->session), "idle", G_CALLBACK (destroy_if_idle),
                            self);
  g_signal_connect_object (kerf_settings_get (), "changed::recent-files", G_CALLBACK (recent_changed_cb),
                           self, G_CONNECT_SWAPPED);
  recent_changed_cb (self);
  file_changed_cb (self);
}

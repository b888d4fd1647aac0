#include "base/kerf-file-chooser.h"
#include "base/kerf-recent.h"
#include "base/kerf-settings.h"
#include "window/kerf-window-private.h"

#define MOST_WELCOME_ROWS 4

/* The message about a step that no longer works goes with its cause. */
static void
watch_obstacle_cb (KerfWindow *self)
{
  gboolean had_obstacle = self->has_obstacle;

  self->has_obstacle = kerf_document_get_failure (kerf_session_get_document (self->session)) != NULL;
  if (had_obstacle && !self->has_obstacle)
    kerf_window_clear_message (self);
}

KerfTool *
kerf_window_find_tool_for_path (KerfWindow *self, const char *path, gboolean to_export)
{
  for (guint i = 0; i < self->tools->len; i++)
    {
      KerfToolClass *tool_class = KERF_TOOL_GET_CLASS (self->tools->pdata[i]);

      if (kerf_format_for_path (path, to_export ? tool_class->exports : tool_class->opens, FALSE))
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

/* NULL @paths stand for the example. */
static void
ask_and_open (KerfWindow *self, GStrv paths)
{
  g_strfreev (self->paths_to_open);
  self->paths_to_open = g_strdupv (paths);
  kerf_window_leave_work (self, open_waiting_paths);
}

static void
open_example_cb (KerfWindow *self)
{
  ask_and_open (self, NULL);
}

void
kerf_window_open (KerfWindow *self, const char *const *paths)
{
  g_auto (GStrv) rest = open_tool_files (self, paths);

  if (rest[0] != NULL)
    ask_and_open (self, rest);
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
open_cb (KerfWindow *self)
{
  kerf_choose_to_open (GTK_WIDGET (self), _ ("Open"), _ ("Parts, Projects and Layers"), KERF_USE_OPEN,
                       (KerfPathsFunc) kerf_window_open);
}

static void
add_cb (KerfWindow *self)
{
  g_autofree char *names = kerf_formats_list_names (KERF_USE_READ_MESH);
  /* Translators: %s is a list such as "STL, OBJ or 3MF". */
  g_autofree char *filter = g_strdup_printf (_ ("Parts (%s)"), names);

  kerf_choose_to_open (GTK_WIDGET (self), _ ("Add Parts"), filter, KERF_USE_READ_MESH, add_paths);
}

static void
open_recent_cb (KerfWindow *self, GVariant *path)
{
  kerf_window_open (self, (const char *[]){ g_variant_get_bytestring (path), NULL });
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

/* @remark may be NULL. */
static void
show_notes (KerfWindow *self, const KerfStepImport *import, const char *remark)
{
  g_autofree char *shown = NULL;
  g_auto (GStrv) sentences = kerf_step_import_dup_notes (import);
  g_autoptr (GString) notes = g_string_new (NULL);
  gboolean is_taken = gtk_widget_get_visible (GTK_WIDGET (self->message));
  KerfSeverity severity;

  g_object_get (self->message, "text", &shown, "severity", &severity, NULL);
  if (sentences[0] == NULL && remark == NULL)
    return;
  /* Translators: %s is a file's name. Sentences about that file follow. */
  g_string_printf (notes, _ ("About “%s”:"), import->file_name);
  if (remark != NULL)
    g_string_append_printf (notes, " %s", remark);
  for (char **sentence = sentences; *sentence != NULL; sentence++)
    g_string_append_printf (notes, " %s", *sentence);
  if (is_taken)
    g_string_prepend (g_string_prepend_c (notes, '\n'), shown);
  kerf_banner_show (self->message, is_taken ? severity : KERF_SEVERITY_WARNING, notes->str);
}

void
kerf_window_show_import_notes (KerfWindow *self, const KerfStepImport *import)
{
  show_notes (self, import, NULL);
}

static void
imported_cb (KerfWindow *self, const KerfStepImport *import)
{
  gboolean was_stopped = import->as_is && import->failures->len == 0;

  if (kerf_step_import_needs_unit (import))
    kerf_units_prompt_ask (self->units_prompt, import);
  show_notes (
      self, import,
      was_stopped ? _ (
          "The search for crossings was stopped, so it is left as it is. To have it mended, click its step under Steps.")
                  : NULL);
}

static void
revised_cb (KerfWindow *self, const KerfStepImport *import)
{
  kerf_window_clear_message (self);
  kerf_window_show_import_notes (self, import);
}

/* The tools export from their panels. */
static void
lock_panels_cb (KerfWindow *self)
{
  gtk_widget_set_sensitive (GTK_WIDGET (self->panels), !kerf_session_is_provisional (self->session));
}

static void
add_recent_row (KerfWindow *self, const char *path)
{
  g_autofree char *name = g_filename_display_basename (path);
  g_autofree char *folder = g_path_get_dirname (path);
  g_autofree char *location = g_filename_display_name (folder);
  GtkWidget *row = g_object_new (ADW_TYPE_ACTION_ROW, "use-markup", FALSE, "title-lines", 1, "subtitle-lines",
                                 1, "activatable", TRUE, NULL);

  /* Only now, so that they are never read as markup. */
  g_object_set (row, "title", name, "subtitle", location, NULL);
  gtk_actionable_set_action_target_value (GTK_ACTIONABLE (row), g_variant_new_bytestring (path));
  gtk_actionable_set_action_name (GTK_ACTIONABLE (row), "win.open-recent");
  gtk_list_box_append (self->recent_list, row);
}

static void
recent_changed_cb (KerfWindow *self)
{
  g_auto (GStrv) paths = kerf_recent_list ();
  GtkListBoxRow *row;

  while ((row = gtk_list_box_get_row_at_index (self->recent_list, 0)) != NULL)
    gtk_list_box_remove (self->recent_list, GTK_WIDGET (row));
  gtk_widget_set_visible (gtk_widget_get_parent (GTK_WIDGET (self->recent_list)), paths[0] != NULL);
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
      if (i < MOST_WELCOME_ROWS)
        add_recent_row (self, paths[i]);
    }
}

void
kerf_window_init_opening (KerfWindow *self)
{
  static const KerfWindowAction actions[] = {
    { "open", G_CALLBACK (open_cb) },
    { "open-recent", G_CALLBACK (open_recent_cb), "ay" },
    { "open-example", G_CALLBACK (open_example_cb) },
    { "add", G_CALLBACK (add_cb) },
    { NULL },
  };
  GtkDropTarget *drop = gtk_drop_target_new (GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);
  g_autoptr (GtkBuilder) builder = gtk_builder_new_from_resource ("/io/github/kerf3d/Kerf/kerf-welcome.ui");

  adw_bin_set_child (self->welcome_bin, GTK_WIDGET (gtk_builder_get_object (builder, "welcome")));
  self->recent_list = GTK_LIST_BOX (gtk_builder_get_object (builder, "recent"));
  kerf_window_add_actions (self, actions);
  g_signal_connect_swapped (drop, "drop", G_CALLBACK (drop_cb), self);
  gtk_widget_add_controller (GTK_WIDGET (self->pages), GTK_EVENT_CONTROLLER (drop));

  kerf_connect (self->file, "changed", watch_obstacle_cb, self);
  kerf_connect (self->file, "overtaken", ask_and_open, self);
  kerf_connect (self->file, "imported", imported_cb, self);
  kerf_connect (self->file, "revised", revised_cb, self);
  kerf_session_watch (self->session, KERF_CHANGE_PENDING, G_CALLBACK (lock_panels_cb), self);
  kerf_connect (kerf_settings_get (), "changed::recent-files", recent_changed_cb, self);
  recent_changed_cb (self);
}

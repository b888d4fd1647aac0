#include "kerf-application.h"

#include "base/kerf-file-chooser.h"
#include "base/kerf-settings.h"
#include "window/kerf-tools.h"
#include "window/kerf-window.h"

/* ui/help-overlay.ui lists these for people. */
static const struct
{
  const char *action, *keys[3];
} ACCELERATORS[] = {
  { "app.new-window", { "<Control>n" } },
  { "app.preferences", { "<Control>comma" } },
  { "app.quit", { "<Control>q" } },
  { "window.close", { "<Control>w" } },
  { "win.open", { "<Control>o" } },
  { "win.add", { "<Control>i" } },
  { "win.save", { "<Control>s" } },
  { "win.save-as", { "<Control><Shift>s" } },
  { "win.export", { "<Control>e" } },
  { "win.save-image", { "<Control><Shift>e" } },
  { "win.undo", { "<Control>z" } },
  { "win.redo", { "<Control><Shift>z", "<Control>y" } },
  { "win.apply-typed", { "<Control>Return", "<Control>KP_Enter" } },
  { "win.add-plane", { "<Control>p" } },
  { "win.split-to-fit", { "<Control><Shift>p" } },
  { "win.rename", { "F2" } },
  { "win.duplicate", { "<Control>d" } },
  { "win.add-shape", { "<Control>b" } },
  { "win.unite", { "<Control>u" } },
  { "win.subtract", { "<Control><Shift>d" } },
  { "win.intersect", { "<Control><Shift>x" } },
  { "win.separate", { "<Control><Shift>b" } },
  { "win.toggle-visible", { "<Control>h" } },
  { "win.show-all", { "<Control><Shift>h" } },
  { "win.place::move", { "<Control>g" } },
  { "win.place::rotate", { "<Control>r" } },
  { "win.place::scale", { "<Control>t" } },
  { "win.probe::lay-face", { "<Control>l" } },
  { "win.probe::measure", { "<Control>m" } },
  { "win.fit-view", { "<Control>0" } },
  { "win.show-sidebar", { "F9" } },
};

static void
new_window_cb (GSimpleAction *action, GVariant *unused, gpointer data)
{
  gtk_window_present (GTK_WINDOW (kerf_window_new (data)));
}

GtkWindow *
kerf_preferences_new (GtkWindow *parent)
{
  static const char *const keys[] = { "length-unit", "colour-scheme", "navigation", "invert-zoom" };
  g_autoptr (GtkBuilder) builder =
      gtk_builder_new_from_resource ("/io/github/kerf3d/Kerf/kerf-preferences.ui");
  g_autoptr (GSimpleActionGroup) actions = g_simple_action_group_new ();
  GtkWindow *dialog = GTK_WINDOW (gtk_builder_get_object (builder, "preferences"));

  for (guint i = 0; i < G_N_ELEMENTS (keys); i++)
    {
      g_autoptr (GAction) action = g_settings_create_action (kerf_settings_get (), keys[i]);

      g_action_map_add_action (G_ACTION_MAP (actions), action);
    }
  gtk_widget_insert_action_group (GTK_WIDGET (dialog), "settings", G_ACTION_GROUP (actions));
  gtk_window_set_transient_for (dialog, parent);
  return dialog;
}

static void
preferences_cb (GSimpleAction *action, GVariant *unused, gpointer data)
{
  gtk_window_present (kerf_preferences_new (gtk_application_get_active_window (data)));
}

static void
about_cb (GSimpleAction *action, GVariant *unused, gpointer data)
{
  adw_show_about_window (
      gtk_application_get_active_window (data), "application-name", "Kerf", "application-icon", KERF_APP_ID,
      "version", KERF_VERSION, "comments",
      _ ("Split, orient, offset and slice parts for 3D printers and stereolithography machines."),
      "license-type", GTK_LICENSE_MIT_X11, NULL);
}

/* Each window asks about its own unsaved work. */
static void
quit_cb (GSimpleAction *action, GVariant *unused, gpointer data)
{
  g_autoptr (GList) windows = g_list_copy (gtk_application_get_windows (data));

  for (GList *link = windows; link != NULL; link = link->next)
    gtk_window_close (link->data);
}

static void
colour_scheme_changed_cb (AdwApplication *self)
{
  g_autofree char *name = g_settings_get_string (kerf_settings_get (), "colour-scheme");
  AdwColorScheme scheme = g_str_equal (name, "dark")    ? ADW_COLOR_SCHEME_FORCE_DARK
                          : g_str_equal (name, "light") ? ADW_COLOR_SCHEME_FORCE_LIGHT
                                                        : ADW_COLOR_SCHEME_DEFAULT;

  adw_style_manager_set_color_scheme (adw_application_get_style_manager (self), scheme);
}

static void
startup_cb (GApplication *application)
{
  static const GActionEntry entries[] = {
    { "new-window", new_window_cb },
    { "preferences", preferences_cb },
    { "about", about_cb },
    { "quit", quit_cb },
  };

  gtk_window_set_default_icon_name (KERF_APP_ID);
  /* So that the toolkit's file and colour dialogs match ours on every desktop. */
  g_object_set (gtk_settings_get_default (), "gtk-dialogs-use-header", TRUE, NULL);
  g_action_map_add_action_entries (G_ACTION_MAP (application), entries, G_N_ELEMENTS (entries), application);
  for (guint i = 0; i < G_N_ELEMENTS (ACCELERATORS); i++)
    gtk_application_set_accels_for_action (GTK_APPLICATION (application), ACCELERATORS[i].action,
                                           ACCELERATORS[i].keys);
  for (guint i = 0; kerf_tools_get (i).shortcut != NULL; i++)
    {
      g_autoptr (GTypeClass) tool_class = g_type_class_ref (kerf_tools_get (i).type);
      g_autofree char *action = g_strconcat ("win.tool::", KERF_TOOL_CLASS (tool_class)->name, NULL);

      gtk_application_set_accels_for_action (GTK_APPLICATION (application), action,
                                             (const char *[]){ kerf_tools_get (i).shortcut, NULL });
    }
  kerf_connect (kerf_settings_get (), "changed::colour-scheme", colour_scheme_changed_cb, application);
  colour_scheme_changed_cb (ADW_APPLICATION (application));
}

static KerfWindow *
find_blank_window (GApplication *application)
{
  for (GList *link = gtk_application_get_windows (GTK_APPLICATION (application)); link != NULL;
       link = link->next)
    if (KERF_IS_WINDOW (link->data) && kerf_window_is_blank (link->data))
      return link->data;
  return kerf_window_new (GTK_APPLICATION (application));
}

static void
activate_cb (GApplication *application)
{
  gtk_window_present (GTK_WINDOW (find_blank_window (application)));
}

static void
open_cb (GApplication *application, GFile **files, int n_files, const char *hint)
{
  KerfWindow *window = find_blank_window (application);
  g_auto (GStrv) paths = g_new0 (char *, n_files + 1);

  for (int i = 0; i < n_files; i++)
    paths[i] = kerf_file_dup_path (files[i]);
  kerf_window_open (window, (const char *const *) paths);
  gtk_window_present (GTK_WINDOW (window));
}

static int
local_options_cb (GApplication *application, GVariantDict *options)
{
  if (!g_variant_dict_contains (options, "version"))
    return -1;
  g_print ("kerf %s\n", KERF_VERSION);
  return 0;
}

AdwApplication *
kerf_application_new (void)
{
  AdwApplication *self = adw_application_new (KERF_APP_ID, G_APPLICATION_HANDLES_OPEN);

  g_application_set_option_context_parameter_string (G_APPLICATION (self), _ ("[FILE…]"));
  g_application_add_main_option (G_APPLICATION (self), "version", 0, 0, G_OPTION_ARG_NONE,
                                 _ ("Print the version"), NULL);
  g_signal_connect (self, "handle-local-options", G_CALLBACK (local_options_cb), NULL);
  g_signal_connect (self, "startup", G_CALLBACK (startup_cb), NULL);
  g_signal_connect (self, "activate", G_CALLBACK (activate_cb), NULL);
  g_signal_connect (self, "open", G_CALLBACK (open_cb), NULL);
  g_signal_connect (self, "shutdown", G_CALLBACK (kerf_worker_finish_discarding), NULL);
  return self;
}

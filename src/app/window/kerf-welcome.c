#include "window/kerf-welcome.h"

#include "base/kerf-recent.h"
#include "base/kerf-settings.h"

#define MOST_ROWS 4

struct _KerfWelcome
{
  AdwBin parent_instance;
  GtkListBox *recent;
  GtkWidget *recent_box;
};

G_DEFINE_FINAL_TYPE (KerfWelcome, kerf_welcome, ADW_TYPE_BIN)

static void
add_row (KerfWelcome *self, const char *path)
{
  g_autofree char *name = g_filename_display_basename (path);
  g_autofree char *folder = g_path_get_dirname (path);
  g_autofree char *place = g_filename_display_name (folder);
  GtkWidget *row = g_object_new (ADW_TYPE_ACTION_ROW, "use-markup", FALSE, "title-lines", 1, "subtitle-lines",
                                 1, "activatable", TRUE, NULL);

  /* Only now, so that they are never read as markup. */
  g_object_set (row, "title", name, "subtitle", place, NULL);
  gtk_actionable_set_action_target_value (GTK_ACTIONABLE (row), g_variant_new_bytestring (path));
  gtk_actionable_set_action_name (GTK_ACTIONABLE (row), "win.open-recent");
  gtk_list_box_append (self->recent, row);
}

static void
recent_changed_cb (KerfWelcome *self)
{
  g_auto (GStrv) paths = kerf_recent_list ();
  GtkListBoxRow *row;

  while ((row = gtk_list_box_get_row_at_index (self->recent, 0)) != NULL)
    gtk_list_box_remove (self->recent, GTK_WIDGET (row));
  for (guint i = 0; i < MOST_ROWS && paths[i] != NULL; i++)
    add_row (self, paths[i]);
  gtk_widget_set_visible (self->recent_box, paths[0] != NULL);
}

static void
kerf_welcome_class_init (KerfWelcomeClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-welcome.ui");
  gtk_widget_class_bind_template_child (widget_class, KerfWelcome, recent);
  gtk_widget_class_bind_template_child (widget_class, KerfWelcome, recent_box);
}

static void
kerf_welcome_init (KerfWelcome *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  g_signal_connect_object (kerf_settings_get (), "changed::recent-files", G_CALLBACK (recent_changed_cb),
                           self, G_CONNECT_SWAPPED);
  recent_changed_cb (self);
}

#include "window/kerf-preferences.h"

#include "base/kerf-settings.h"

struct _KerfPreferences
{
  AdwPreferencesWindow parent_instance;
};

G_DEFINE_FINAL_TYPE (KerfPreferences, kerf_preferences, ADW_TYPE_PREFERENCES_WINDOW)

static void
kerf_preferences_class_init (KerfPreferencesClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class, "/io/github/kerf3d/Kerf/kerf-preferences.ui");
}

static void
kerf_preferences_init (KerfPreferences *self)
{
  static const char *const keys[] = { "length-unit", "colour-scheme", "navigation", "invert-zoom" };
  g_autoptr (GSimpleActionGroup) actions = g_simple_action_group_new ();

  for (guint i = 0; i < G_N_ELEMENTS (keys); i++)
    {
      g_autoptr (GAction) action = g_settings_create_action (kerf_settings_get (), keys[i]);

      g_action_map_add_action (G_ACTION_MAP (actions), action);
    }
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_widget_insert_action_group (GTK_WIDGET (self), "settings", G_ACTION_GROUP (actions));
}

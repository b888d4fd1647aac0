#include "base/kerf-settings.h"

#include "base/kerf-locale.h"

/* A program in the build folder finds its schema beside it, so that it runs without being installed. */
static GSettingsSchema *
find_uninstalled_schema (void)
{
  g_autofree char *data = kerf_uninstalled_find_folder ("data");
  g_autoptr (GSettingsSchemaSource) source =
      data != NULL ? g_settings_schema_source_new_from_directory (data, NULL, FALSE, NULL) : NULL;

  return source != NULL ? g_settings_schema_source_lookup (source, KERF_APP_ID, FALSE) : NULL;
}

GSettings *
kerf_settings_get (void)
{
  static GSettings *settings;

  if (settings == NULL)
    {
      g_autoptr (GSettingsSchema) schema = find_uninstalled_schema ();

      settings = schema != NULL ? g_settings_new_full (schema, NULL, NULL) : g_settings_new (KERF_APP_ID);
    }
  return settings;
}

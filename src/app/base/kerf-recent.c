#include "base/kerf-recent.h"

#include "base/kerf-settings.h"

#define MOST_RECENT_FILES 10

GStrv
kerf_recent_list (void)
{
  g_autoptr (GVariant) paths = g_settings_get_value (kerf_settings_get (), "recent-files");

  return g_variant_dup_bytestring_array (paths, NULL);
}

static void
store (const char *path, gboolean keep)
{
  g_autofree char *absolute = g_canonicalize_filename (path, NULL);
  g_auto (GStrv) earlier = kerf_recent_list ();
  const char *paths[MOST_RECENT_FILES];
  guint n_paths = 0;

  if (keep)
    paths[n_paths++] = absolute;
  for (guint i = 0; earlier[i] != NULL && n_paths < MOST_RECENT_FILES; i++)
    if (!g_str_equal (earlier[i], absolute))
      paths[n_paths++] = earlier[i];
  g_settings_set_value (kerf_settings_get (), "recent-files",
                        g_variant_new_bytestring_array (paths, n_paths));
}

void
kerf_recent_add (const char *path)
{
  g_autofree char *absolute = g_canonicalize_filename (path, NULL);
  g_autofree char *folder = g_path_get_dirname (absolute);

  g_settings_set_value (kerf_settings_get (), "last-folder", g_variant_new_bytestring (folder));
  store (path, TRUE);
}

void
kerf_recent_note_opening (const char *path, const GError *error)
{
  if (error == NULL)
    kerf_recent_add (path);
  else if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND)
           || g_error_matches (error, G_FILE_ERROR, G_FILE_ERROR_NOENT))
    store (path, FALSE);
}

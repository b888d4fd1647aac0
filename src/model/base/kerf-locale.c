#include "base/kerf-locale.h"

#include "base/error.h"

#include <locale.h>

char *
kerf_uninstalled_find_folder (const char *name)
{
  g_autofree char *program = g_file_read_link ("/proc/self/exe", NULL);
  g_autofree char *own = program != NULL ? g_path_get_dirname (program) : NULL;
  g_autofree char *folder = own != NULL ? g_build_filename (own, "..", name, NULL) : NULL;

  return folder != NULL && g_file_test (folder, G_FILE_TEST_IS_DIR) ? g_steal_pointer (&folder) : NULL;
}

void
kerf_locale_init (void)
{
  g_autofree char *built = kerf_uninstalled_find_folder ("po");

  setlocale (LC_ALL, "");
  /* Plain C stands for ASCII, in which "mm³" and most file names cannot be shown. */
  if (g_str_equal (setlocale (LC_CTYPE, NULL), "C"))
    setlocale (LC_CTYPE, "C.UTF-8");

  bindtextdomain (GETTEXT_PACKAGE, built != NULL ? built : KERF_LOCALE_DIR);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
  /* ngettext and GtkBuilder look in the default domain. */
  textdomain (GETTEXT_PACKAGE);
}

#include "base/error.h"
#include "kerf-application.h"

#include <locale.h>

int
main (int argc, char **argv)
{
  g_autoptr (KerfApplication) application = NULL;

  setlocale (LC_ALL, "");
  bindtextdomain (GETTEXT_PACKAGE, KERF_LOCALE_DIR);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
  textdomain (GETTEXT_PACKAGE);
  g_set_application_name ("Kerf");

  application = kerf_application_new ();
  return g_application_run (G_APPLICATION (application), argc, argv);
}

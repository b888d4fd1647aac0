#include "base/kerf-locale.h"
#include "kerf-application.h"

int
main (int argc, char **argv)
{
  g_autoptr (AdwApplication) application = NULL;

  kerf_locale_init ();
  g_set_application_name ("Kerf");

  application = kerf_application_new ();
  return g_application_run (G_APPLICATION (application), argc, argv);
}

#pragma once

#include <adwaita.h>

#define KERF_TYPE_APPLICATION (kerf_application_get_type ())
G_DECLARE_FINAL_TYPE (KerfApplication, kerf_application, KERF, APPLICATION, AdwApplication)

KerfApplication *kerf_application_new (void);

/* The dialog of preferences, whose controls name the keys of the settings as actions. */
GtkWindow *kerf_preferences_new (GtkWindow *parent);

#pragma once

#include <adwaita.h>

AdwApplication *kerf_application_new (void);

/* The dialog of preferences, whose controls name the keys of the settings as actions. */
GtkWindow *kerf_preferences_new (GtkWindow *parent);

#pragma once

#include <adwaita.h>

#define KERF_TYPE_PREFERENCES (kerf_preferences_get_type ())
G_DECLARE_FINAL_TYPE (KerfPreferences, kerf_preferences, KERF, PREFERENCES, AdwPreferencesWindow)

#pragma once

#include <gio/gio.h>

/* The application's preferences, borrowed. For the main thread. */
GSettings *kerf_settings_get (void);

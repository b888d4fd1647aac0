#pragma once

#include "session/kerf-session.h"

#include <adwaita.h>

#define KERF_TYPE_WINDOW (kerf_window_get_type ())
G_DECLARE_FINAL_TYPE (KerfWindow, kerf_window, KERF, WINDOW, AdwApplicationWindow)

KerfWindow *kerf_window_new (GtkApplication *application);
KerfSession *kerf_window_get_session (KerfWindow *self);

/* Whether it holds no work and is opening none. */
gboolean kerf_window_is_blank (KerfWindow *self);

/* Opens a project, mesh files or a layer file in place of the present work, asking first if that is
 * unsaved. */
void kerf_window_open (KerfWindow *self, const char *const *paths);

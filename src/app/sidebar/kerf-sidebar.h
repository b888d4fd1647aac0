/* The parts with their figures, the steps, and the machine. */
#pragma once

#include "session/kerf-session.h"

#include <adwaita.h>

#define KERF_TYPE_SIDEBAR (kerf_sidebar_get_type ())
G_DECLARE_FINAL_TYPE (KerfSidebar, kerf_sidebar, KERF, SIDEBAR, GtkBox)

GtkWidget *kerf_sidebar_new (KerfSession *session);

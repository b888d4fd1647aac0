/* Chooses the session's machine, and leads to adding, editing and removing the user's own. */
#pragma once

#include "session/kerf-session.h"

#include <adwaita.h>

#define KERF_TYPE_MACHINE_PICKER (kerf_machine_picker_get_type ())
G_DECLARE_FINAL_TYPE (KerfMachinePicker, kerf_machine_picker, KERF, MACHINE_PICKER, GtkBox)

/* Gives @session the machine that was chosen last, unless a project brings its own first. */
GtkWidget *kerf_machine_picker_new (KerfSession *session);

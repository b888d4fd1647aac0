/* The document's steps. Activating one edits it, through win.edit-step. */
#pragma once

#include "session/kerf-session.h"

#include <adwaita.h>

#define KERF_TYPE_STEP_LIST (kerf_step_list_get_type ())
G_DECLARE_FINAL_TYPE (KerfStepList, kerf_step_list, KERF, STEP_LIST, AdwBin)

GtkWidget *kerf_step_list_new (KerfSession *session);

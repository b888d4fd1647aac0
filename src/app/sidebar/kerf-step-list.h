/* The document's steps. Activating one edits it, through win.edit-step. */
#pragma once

#include "session/kerf-session.h"

#include <adwaita.h>

/* Keeps a row in @list for each step. */
void kerf_step_list_bind (GtkListBox *list, KerfSession *session);

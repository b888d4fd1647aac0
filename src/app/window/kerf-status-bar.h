/* Shows the work that is running, with its progress and Cancel, and otherwise a line about the project. */
#pragma once

#include "base/kerf-worker.h"

#include <adwaita.h>

#define KERF_TYPE_STATUS_BAR (kerf_status_bar_get_type ())
G_DECLARE_FINAL_TYPE (KerfStatusBar, kerf_status_bar, KERF, STATUS_BAR, GtkBox)

void kerf_status_bar_watch (KerfStatusBar *self, KerfWorker *worker);
void kerf_status_bar_set_text (KerfStatusBar *self, const char *text);

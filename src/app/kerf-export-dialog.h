/* Asks what to export and how, then where. */
#pragma once

#include "kerf-session.h"

#include <adwaita.h>

#define KERF_TYPE_EXPORT_DIALOG (kerf_export_dialog_get_type ())
G_DECLARE_FINAL_TYPE (KerfExportDialog, kerf_export_dialog, KERF, EXPORT_DIALOG, AdwWindow)

/* @name is the project's, from which file names are suggested. */
GtkWindow *kerf_export_dialog_new (GtkWindow *parent, KerfSession *session, const char *name);

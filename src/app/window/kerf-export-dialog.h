/* Asks what to export and how, then where. */
#pragma once

#include "session/kerf-session.h"

#include <adwaita.h>

#define KERF_TYPE_EXPORT_DIALOG (kerf_export_dialog_get_type ())
G_DECLARE_FINAL_TYPE (KerfExportDialog, kerf_export_dialog, KERF, EXPORT_DIALOG, AdwWindow)

/* @name is the project's, from which file names are suggested. With @has_preview, it warns
 * that what the view shows has not been applied. */
GtkWindow *kerf_export_dialog_new (GtkWindow *parent, KerfSession *session, const char *name,
                                   gboolean has_preview);

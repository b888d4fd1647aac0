/* A session's bodies and selection, as a GtkSelectionModel. Its items are blank: a row finds its body by
 * position, so a change of the document reuses the rows instead of building them again. */
#pragma once

#include "session/kerf-session.h"

#include <gtk/gtk.h>

#define KERF_TYPE_BODY_MODEL (kerf_body_model_get_type ())
G_DECLARE_FINAL_TYPE (KerfBodyModel, kerf_body_model, KERF, BODY_MODEL, GObject)

KerfBodyModel *kerf_body_model_new (KerfSession *session);

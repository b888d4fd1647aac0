/* One line of the list of parts: colour, name, a sign for what needs attention, and the eye. */
#pragma once

#include "session/kerf-fit-checker.h"

#include <gtk/gtk.h>

#define KERF_TYPE_BODY_ROW (kerf_body_row_get_type ())
G_DECLARE_FINAL_TYPE (KerfBodyRow, kerf_body_row, KERF, BODY_ROW, GtkBox)

/* Shows the body at the position of @item, whose child it is to be. */
GtkWidget *kerf_body_row_new (KerfSession *session, KerfFitChecker *fits, GtkListItem *item);

/* NULL while the row is unused. */
const KerfBody *kerf_body_row_get_body (KerfBodyRow *self);

/* A row in which to type a number, shown with its unit. The title is also its accessible name.
 *
 * Properties, only to be set: "quantity", "minimum", "maximum", "step", "digits".
 * Signal: "edited", only when a person changes the value, which a pause in typing does too. */
#pragma once

#include "base/kerf-quantity.h"

#include <adwaita.h>

#define KERF_TYPE_NUMBER_ROW (kerf_number_row_get_type ())
G_DECLARE_FINAL_TYPE (KerfNumberRow, kerf_number_row, KERF, NUMBER_ROW, AdwActionRow)

double kerf_number_row_get_value (KerfNumberRow *self);
void kerf_number_row_set_value (KerfNumberRow *self, double value);
void kerf_number_row_set_range (KerfNumberRow *self, double minimum, double maximum);

void kerf_number_row_mark_automatic (KerfNumberRow *self, gboolean automatic);

/* Shows @wanted or, where that is zero, the @fitted value and that it is automatic. */
void kerf_number_row_show_fitted (KerfNumberRow *self, double wanted, double fitted);

/* Takes up what has been typed but not yet confirmed with Enter. */
void kerf_number_row_commit (KerfNumberRow *self);

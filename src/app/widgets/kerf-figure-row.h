/* A slim row that shows a result beside its title. Neither is markup. */
#pragma once

#include "base/kerf-quantity.h"

#include <adwaita.h>

#define KERF_TYPE_FIGURE_ROW (kerf_figure_row_get_type ())
G_DECLARE_FINAL_TYPE (KerfFigureRow, kerf_figure_row, KERF, FIGURE_ROW, AdwPreferencesRow)

/* Follows the preferred unit from then on. NAN shows a dash. */
void kerf_figure_row_set_value (KerfFigureRow *self, KerfQuantity quantity, double value);

/* NULL shows a dash. */
void kerf_figure_row_set_text (KerfFigureRow *self, const char *text);
void kerf_figure_row_take_text (KerfFigureRow *self, char *text);
const char *kerf_figure_row_get_text (KerfFigureRow *self);

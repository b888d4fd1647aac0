/* Numbers as people read and type them: in their language, and in millimetres or inches as they prefer.
 * Values are always millimetres, degrees, seconds and percentages. For the main thread. */
#pragma once

#include "base/kerf-units.h"
#include "base/param.h"

#include <glib-object.h>

#define KERF_TYPE_QUANTITY (kerf_quantity_get_type ())
GType kerf_quantity_get_type (void);

/* Millimetres or inches. */
KerfUnit kerf_quantity_get_length_unit (void);

/* @value with its unit, to about four significant digits. */
char *kerf_quantity_format (KerfQuantity quantity, double value);

/* The same in the unit that suits @largest, so that the figures of a column can be compared. */
char *kerf_quantity_format_among (KerfQuantity quantity, double value, double largest);

/* "120 × 80 × 35.5 mm". */
char *kerf_quantity_format_size (KerfVec3 size);

/* @value with its unit, in the unit that kerf_quantity_parse() assumes, to at most @decimals.
 * Inches get two more. */
char *kerf_quantity_format_exact (KerfQuantity quantity, double value, int decimals);

/* Reads a number with a decimal point or comma, and a hyphen or a minus sign. A length may name mm, cm, m or
 * in. */
gboolean kerf_quantity_parse (KerfQuantity quantity, const char *text, double *out_value);

/* Reads a positive time such as "4 h 30 min" that was typed over the time @shown. A bare number is in the
 * first unit of that one, or in hours if it is NAN. */
gboolean kerf_quantity_parse_duration (const char *text, double shown, double *out_seconds);

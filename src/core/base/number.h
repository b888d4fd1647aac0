/* Numbers as text: for files, whatever the locale, and for people. */
#pragma once

#include <glib.h>

/* Reads a decimal number, with an optional sign and exponent, from @text up to @end. With @comma, a
 * comma is a decimal mark too. Returns the byte after it, or NULL when no finite number starts there. */
const char *kerf_number_scan (const char *text, const char *end, gboolean comma, double *out_value);

/* Reads all of @text, less white space around it, as one number with a decimal point or comma. */
gboolean kerf_number_parse (const char *text, double *out_value);

/* Appends @value rounded to @decimals (0 to 12), with no exponent, trailing zero or "-0". */
void kerf_number_append (GString *text, double value, int decimals);

typedef struct
{
  char text[320]; /* holds any double */
} KerfSignificant;

/* For messages, in place of %g: @value to so many significant @digits, or whole, with the locale's decimal
 * mark and never an exponent. Pass `kerf_format_significant (…).text` straight to a function; it lasts only
 * that long. */
KerfSignificant kerf_format_significant (double value, int digits);

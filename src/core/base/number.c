#include "base/number.h"

#include <langinfo.h>
#include <math.h>
#include <string.h>

/* Every power of ten that a double holds exactly. */
static const double POWERS[] = { 1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22 };

/* Any integer of this many digits is a double. */
#define EXACT_DIGITS 15

static inline gboolean
is_digit (const char *at, const char *end)
{
  return at < end && *at >= '0' && *at <= '9';
}

static const char *
scan_digits (const char *at, const char *end, guint64 *value)
{
  for (; is_digit (at, end); at++)
    *value = *value * 10 + (guint64) (*at - '0');
  return at;
}

static const char *
scan_exponent (const char *start, const char *end, long *out_exponent)
{
  const char *at = start + 1;
  long size = 0;

  if (end - start < 2 || (*start != 'e' && *start != 'E'))
    return start;

  gboolean negative = *at == '-';

  at += negative || *at == '+';
  if (!is_digit (at, end))
    return start;
  for (; is_digit (at, end); at++)
    size = MIN (size * 10 + (*at - '0'), 100000);
  *out_exponent += negative ? -size : size;
  return at;
}

static double
convert_slowly (const char *text, const char *end)
{
  g_autofree char *copy = g_strndup (text, end - text);

  return g_ascii_strtod (g_strdelimit (copy, ",", '.'), NULL);
}

const char *
kerf_number_scan (const char *text, const char *end, gboolean comma, double *out_value)
{
  gboolean negative = text < end && *text == '-';
  const char *first = text + (negative || (text < end && *text == '+'));
  guint64 digits = 0;
  const char *at = scan_digits (first, end, &digits);
  long n_digits = at - first, exponent = 0;

  if (at < end && (*at == '.' || (comma && *at == ',')))
    {
      const char *fraction = at + 1;

      at = scan_digits (fraction, end, &digits);
      exponent = fraction - at;
      n_digits -= exponent;
    }
  if (n_digits == 0)
    return NULL;
  at = scan_exponent (at, end, &exponent);

  /* With both operands exact, one multiplication or division rounds correctly. */
  if (n_digits <= EXACT_DIGITS && labs (exponent) < (long) G_N_ELEMENTS (POWERS))
    {
      double size = exponent < 0 ? (double) digits / POWERS[-exponent] : (double) digits * POWERS[exponent];

      *out_value = negative ? -size : size;
      return at;
    }
  *out_value = convert_slowly (text, at);
  return isfinite (*out_value) ? at : NULL;
}

gboolean
kerf_number_parse (const char *text, double *out_value)
{
  const char *end = text + strlen (text);

  while (g_ascii_isspace (*text))
    text++;
  while (end > text && g_ascii_isspace (end[-1]))
    end--;
  return kerf_number_scan (text, end, TRUE, out_value) == end;
}

void
kerf_number_append (GString *text, double value, int decimals)
{
  double scaled = fabs (value) * POWERS[decimals];
  char buffer[320];
  char *end = buffer + sizeof buffer, *at = end;

  if (!(scaled < 1e18))
    {
      g_string_append (text, g_ascii_formatd (buffer, sizeof buffer, "%.0f", value));
      return;
    }

  guint64 digits = (guint64) llround (scaled);
  gboolean negative = value < 0 && digits > 0;

  for (; decimals > 0 && digits % 10 == 0; decimals--)
    digits /= 10;
  for (int column = 0; column <= decimals || digits > 0; column++, digits /= 10)
    {
      if (column == decimals && column > 0)
        *--at = '.';
      *--at = (char) ('0' + digits % 10);
    }
  if (negative)
    *--at = '-';
  g_string_append_len (text, at, end - at);
}

KerfSignificant
kerf_format_significant (double value, int digits)
{
  g_autoptr (GString) text = g_string_new (NULL);
  double decimals = digits - 1 - floor (log10 (fabs (value)));
  KerfSignificant result;

  kerf_number_append (text, value, decimals > 0 ? (int) MIN (decimals, 12) : 0);
  g_string_replace (text, ".", nl_langinfo (RADIXCHAR), 1);
  g_strlcpy (result.text, text->str, sizeof result.text);
  return result;
}

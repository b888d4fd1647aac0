#include "base/duration.h"

#include "base/number.h"

#include <math.h>

/* Seconds of rounding in a sum of layer times, which must not round it up to the next second. */
#define SUM_ROUNDING 1e-6

char *
kerf_duration_describe (double seconds)
{
  double whole = MAX (ceil (seconds - SUM_ROUNDING), 0) + 0.0;
  double hours = floor (whole / 3600), minutes = floor (fmod (whole, 3600) / 60), rest = fmod (whole, 60);
  GString *text = g_string_new (NULL);

  if (hours > 0)
    g_string_append_printf (text, " %.0f h", hours);
  if (minutes > 0 || (hours > 0 && rest > 0))
    g_string_append_printf (text, " %.0f min", minutes);
  if (rest > 0 || text->len == 0)
    g_string_append_printf (text, " %.0f s", rest);
  return g_strchug (g_string_free (text, FALSE));
}

gboolean
kerf_duration_parse (const char *text, double *out_seconds)
{
  static const struct
  {
    const char *symbol;
    double seconds;
  } units[] = { { "d", 86400 }, { "h", 3600 }, { "min", 60 }, { "ms", 0.001 }, { "m", 60 }, { "s", 1 } };
  const char *end = text + strlen (text);
  double total = 0, previous = INFINITY;

  if (kerf_number_parse (text, out_seconds))
    return TRUE;
  do
    {
      size_t unit = 0;
      double number;

      text = kerf_number_scan (text + strspn (text, " "), end, TRUE, &number);
      if (!text || number < 0)
        return FALSE;
      text += strspn (text, " ");
      while (unit < G_N_ELEMENTS (units)
             && g_ascii_strncasecmp (text, units[unit].symbol, strlen (units[unit].symbol)) != 0)
        unit++;
      if (unit == G_N_ELEMENTS (units) || units[unit].seconds >= previous)
        return FALSE;
      previous = units[unit].seconds;
      total += number * previous;
      text += strlen (units[unit].symbol);
      text += strspn (text, " ");
    }
  while (text < end);
  *out_seconds = total;
  return TRUE;
}

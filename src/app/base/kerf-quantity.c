#include "base/kerf-quantity.h"

#include "base/duration.h"
#include "base/kerf-settings.h"
#include "base/number.h"

#include <glib/gi18n-lib.h>

/* From these sizes on, in mm² and mm³, figures are given in centimetres. */
#define LARGE_AREA 1e5
#define LARGE_VOLUME 1e4

G_DEFINE_ENUM_TYPE (KerfQuantity, kerf_quantity, G_DEFINE_ENUM_VALUE (KERF_QUANTITY_NUMBER, "number"),
                    G_DEFINE_ENUM_VALUE (KERF_QUANTITY_COUNT, "count"),
                    G_DEFINE_ENUM_VALUE (KERF_QUANTITY_LENGTH, "length"),
                    G_DEFINE_ENUM_VALUE (KERF_QUANTITY_AREA, "area"),
                    G_DEFINE_ENUM_VALUE (KERF_QUANTITY_VOLUME, "volume"),
                    G_DEFINE_ENUM_VALUE (KERF_QUANTITY_ANGLE, "angle"),
                    G_DEFINE_ENUM_VALUE (KERF_QUANTITY_PERCENT, "percent"),
                    G_DEFINE_ENUM_VALUE (KERF_QUANTITY_SECONDS, "seconds"),
                    G_DEFINE_ENUM_VALUE (KERF_QUANTITY_DURATION, "duration"))

typedef struct
{
  const char *symbol; /* with the space, if any, that goes before it */
  double size;
} Unit;

/* A number and its unit stay on one line. */
#define SPACE "\u00a0"
#define MINUS "−"

KerfUnit
kerf_quantity_get_length_unit (void)
{
  g_autofree char *symbol = g_settings_get_string (kerf_settings_get (), "length-unit");

  return g_str_equal (symbol, kerf_unit_get_symbol (KERF_UNIT_INCH)) ? KERF_UNIT_INCH : KERF_UNIT_MM;
}

/* For a length, an area or a volume, by its @power from 1 to 3. */
static Unit
get_spatial_unit (int power)
{
  static const char *const metric[] = { SPACE "mm", SPACE "mm²", SPACE "mm³" };
  static const char *const imperial[] = { SPACE "in", SPACE "in²", SPACE "in³" };
  KerfUnit unit = kerf_quantity_get_length_unit ();

  return (Unit){ unit == KERF_UNIT_INCH ? imperial[power - 1] : metric[power - 1],
                 pow (kerf_unit_get_millimetres (unit), power) };
}

static Unit
get_unit (KerfQuantity quantity)
{
  switch (quantity)
    {
    case KERF_QUANTITY_LENGTH:
      return get_spatial_unit (1);
    case KERF_QUANTITY_AREA:
      return get_spatial_unit (2);
    case KERF_QUANTITY_VOLUME:
      return get_spatial_unit (3);
    case KERF_QUANTITY_ANGLE:
      return (Unit){ "°", 1 };
    case KERF_QUANTITY_PERCENT:
      return (Unit){ "%", 1 };
    case KERF_QUANTITY_SECONDS:
    case KERF_QUANTITY_DURATION:
      return (Unit){ SPACE "s", 1 };
    default:
      return (Unit){ "", 1 };
    }
}

static void
append_number (GString *text, double value, int decimals, gboolean grouped)
{
  g_autoptr (GString) plain = g_string_new (NULL);
  const char *point;

  /* Counts the decimals that are left once trailing zeros are gone. */
  kerf_number_append (plain, value, CLAMP (decimals, 0, 12));
  point = strchr (plain->str, '.');
  decimals = point != NULL ? (int) strlen (point + 1) : 0;
  value = g_ascii_strtod (plain->str, NULL);
  g_string_append_printf (text, grouped ? "%s%'.*f" : "%s%.*f", value < 0 ? MINUS : "", decimals,
                          fabs (value));
}

static int
count_decimals (double value)
{
  return value == 0 ? 0 : CLAMP (3 - (int) floor (log10 (fabs (value))), 0, 6);
}

/* To the second, or from an hour on to the minute. */
static char *
format_duration (double seconds)
{
  return kerf_duration_describe (seconds < 3600 ? round (seconds) : 60 * round (seconds / 60));
}

char *
kerf_quantity_format_among (KerfQuantity quantity, double value, double largest)
{
  double size = fmax (fabs (value), largest);
  Unit unit = get_unit (quantity);
  GString *text;
  int decimals;

  if (!isfinite (value))
    return g_strdup ("—");
  if (quantity == KERF_QUANTITY_DURATION)
    return format_duration (value);
  if (quantity == KERF_QUANTITY_AREA && unit.size == 1 && size >= LARGE_AREA)
    unit = (Unit){ SPACE "cm²", 100 };
  if (quantity == KERF_QUANTITY_VOLUME && unit.size == 1 && size >= LARGE_VOLUME)
    unit = (Unit){ SPACE "cm³", 1000 };

  decimals = count_decimals (value / unit.size);
  if (quantity == KERF_QUANTITY_COUNT)
    decimals = 0;
  else if (quantity == KERF_QUANTITY_ANGLE || quantity == KERF_QUANTITY_PERCENT)
    decimals = MIN (decimals, 1);
  text = g_string_new (NULL);
  append_number (text, value / unit.size, decimals, TRUE);
  return g_string_free (g_string_append (text, unit.symbol), FALSE);
}

char *
kerf_quantity_format (KerfQuantity quantity, double value)
{
  return kerf_quantity_format_among (quantity, value, 0);
}

char *
kerf_quantity_format_size (KerfVec3 size)
{
  Unit unit = get_unit (KERF_QUANTITY_LENGTH);
  GString *text = g_string_new (NULL);
  int decimals = count_decimals (size.at[kerf_vec3_longest_axis (size)] / unit.size);

  for (int axis = 0; axis < 3; axis++)
    {
      double side = size.at[axis] / unit.size;

      if (axis > 0)
        g_string_append (text, " × ");
      /* A thin side keeps two digits, however long the others are. */
      append_number (text, side, MAX (decimals, count_decimals (side) - 2), FALSE);
    }
  return g_string_free (g_string_append (text, unit.symbol), FALSE);
}

char *
kerf_quantity_format_exact (KerfQuantity quantity, double value, int decimals)
{
  Unit unit = get_unit (quantity);
  GString *text = g_string_new (NULL);

  append_number (text, value / unit.size, decimals + (unit.size != 1 ? 2 : 0), FALSE);
  return g_string_free (g_string_append (text, unit.symbol), FALSE);
}

static const char *
skip_space (const char *text)
{
  while (g_unichar_isspace (g_utf8_get_char (text)))
    text = g_utf8_next_char (text);
  return text;
}

gboolean
kerf_quantity_parse (KerfQuantity quantity, const char *text, double *out_value)
{
  Unit unit = get_unit (quantity);
  g_autoptr (GString) plain = g_string_new (text);
  g_autofree char *symbol = NULL;
  double number;

  g_string_replace (plain, MINUS, "-", 1);
  text = skip_space (plain->str);
  text = kerf_number_scan (text, text + strlen (text), TRUE, &number);
  if (text == NULL)
    return FALSE;
  symbol = g_strchomp (g_strdup (skip_space (text)));
  if (*symbol == '\0' || g_str_equal (symbol, skip_space (unit.symbol)))
    {
      *out_value = number * unit.size;
      return TRUE;
    }
  for (KerfUnit named = 0; quantity == KERF_QUANTITY_LENGTH && named < KERF_N_UNITS; named++)
    if (g_ascii_strcasecmp (symbol, kerf_unit_get_symbol (named)) == 0
        || (named == KERF_UNIT_INCH && g_str_equal (symbol, "\"")))
      {
        *out_value = number * kerf_unit_get_millimetres (named);
        return TRUE;
      }
  return FALSE;
}

gboolean
kerf_quantity_parse_duration (const char *text, double shown, double *out_seconds)
{
  if (kerf_quantity_parse (KERF_QUANTITY_NUMBER, text, out_seconds))
    *out_seconds *= shown < 60 ? 1 : shown < 3600 ? 60 : 3600;
  else if (!kerf_duration_parse (text, out_seconds))
    return FALSE;
  return *out_seconds > 0 && isfinite (*out_seconds);
}

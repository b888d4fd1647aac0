#include "kerf-quantity.h"

#include "base/error.h"
#include "base/number.h"
#include "kerf-settings.h"

#define INCH 25.4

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

gboolean
kerf_quantity_uses_inches (void)
{
  g_autofree char *unit = g_settings_get_string (kerf_settings_get (), "length-unit");

  return g_str_equal (unit, "in");
}

static Unit
get_unit (KerfQuantity quantity)
{
  switch (quantity)
    {
    case KERF_QUANTITY_LENGTH:
      return kerf_quantity_uses_inches () ? (Unit){ SPACE "in", INCH } : (Unit){ SPACE "mm", 1 };
    case KERF_QUANTITY_AREA:
      return kerf_quantity_uses_inches () ? (Unit){ SPACE "in²", INCH * INCH } : (Unit){ SPACE "mm²", 1 };
    case KERF_QUANTITY_VOLUME:
      return kerf_quantity_uses_inches () ? (Unit){ SPACE "in³", INCH * INCH * INCH }
                                          : (Unit){ SPACE "mm³", 1 };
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
  g_string_append_printf (text, grouped ? "%'.*f" : "%.*f", decimals, g_ascii_strtod (plain->str, NULL));
}

static int
count_decimals (double value)
{
  return value == 0 ? 0 : CLAMP (3 - (int) floor (log10 (fabs (value))), 0, 6);
}

static char *
format_duration (double seconds)
{
  guint64 whole = (guint64) llround (MAX (seconds, 0)), minutes = (whole + 30) / 60;

  if (whole < 60)
    /* Translators: a time. Keep the symbols h, min and s: this text is also edited and read back. */
    return g_strdup_printf (_ ("%u s"), (guint) whole);
  if (whole < 3600)
    /* Translators: a time. Keep the symbols. */
    return g_strdup_printf (_ ("%u min %u s"), (guint) (whole / 60), (guint) (whole % 60));
  /* Translators: a time. Keep the symbols. */
  return g_strdup_printf (_ ("%u h %u min"), (guint) (minutes / 60), (guint) (minutes % 60));
}

char *
kerf_quantity_format (KerfQuantity quantity, double value)
{
  Unit unit = get_unit (quantity);
  GString *text;
  int decimals;

  if (!isfinite (value))
    return g_strdup ("—");
  if (quantity == KERF_QUANTITY_DURATION)
    return format_duration (value);
  if (quantity == KERF_QUANTITY_VOLUME && unit.size == 1 && fabs (value) >= 10000)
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
  static const Unit lengths[] = { { "mm", 1 }, { "cm", 10 }, { "m", 1000 }, { "in", INCH }, { "\"", INCH } };
  Unit unit = get_unit (quantity);
  g_autofree char *symbol = NULL;
  double number;

  text = skip_space (text);
  text = kerf_number_scan (text, text + strlen (text), TRUE, &number);
  if (text == NULL)
    return FALSE;
  symbol = g_strchomp (g_strdup (skip_space (text)));
  if (*symbol == '\0' || g_str_equal (symbol, skip_space (unit.symbol)))
    {
      *out_value = number * unit.size;
      return TRUE;
    }
  for (size_t i = 0; quantity == KERF_QUANTITY_LENGTH && i < G_N_ELEMENTS (lengths); i++)
    if (g_ascii_strcasecmp (symbol, lengths[i].symbol) == 0)
      {
        *out_value = number * lengths[i].size;
        return TRUE;
      }
  return FALSE;
}

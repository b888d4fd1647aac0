#include "base/kerf-units.h"

#include "base/error.h"

/* Millimetres along the longest side. Most parts drawn in metres or inches fall below the first. */
#define LEAST_PLAUSIBLE 5.0
#define MOST_PLAUSIBLE 5000.0
#define TYPICAL 80.0

static const struct
{
  const char *symbol;
  const char *title;
  double millimetres;
} UNITS[KERF_N_UNITS] = {
  { "mm", N_ ("Millimetres"), 1 },
  { "cm", N_ ("Centimetres"), 10 },
  { "m", N_ ("Metres"), 1000 },
  { "in", N_ ("Inches"), 25.4 },
};

double
kerf_unit_get_millimetres (KerfUnit unit)
{
  return UNITS[unit].millimetres;
}

const char *
kerf_unit_get_symbol (KerfUnit unit)
{
  return UNITS[unit].symbol;
}

const char *
kerf_unit_get_title (KerfUnit unit)
{
  return _ (UNITS[unit].title);
}

static double
longest_side (KerfVec3 size)
{
  return size.at[kerf_vec3_longest_axis (size)];
}

gboolean
kerf_size_is_plausible (KerfVec3 size)
{
  return longest_side (size) >= LEAST_PLAUSIBLE && longest_side (size) <= MOST_PLAUSIBLE;
}

/* Centimetres are never the guess: they overlap with inches, which far more programs export. */
KerfUnit
kerf_unit_guess (KerfVec3 size)
{
  double side = longest_side (size);
  double as_inches = side * UNITS[KERF_UNIT_INCH].millimetres,
         as_metres = side * UNITS[KERF_UNIT_M].millimetres;

  if (side >= LEAST_PLAUSIBLE)
    return KERF_UNIT_MM;
  return TYPICAL / as_inches < as_metres / TYPICAL ? KERF_UNIT_INCH : KERF_UNIT_M;
}

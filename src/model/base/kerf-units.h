/* The units in which a file may have been drawn. */
#pragma once

#include "base/vec.h"

typedef enum
{
  KERF_UNIT_MM,
  KERF_UNIT_CM,
  KERF_UNIT_M,
  KERF_UNIT_INCH,
  KERF_N_UNITS
} KerfUnit;

double kerf_unit_get_millimetres (KerfUnit unit);

/* "mm", "cm", "m" or "in", as --units takes them. */
const char *kerf_unit_get_symbol (KerfUnit unit);

/* Translated, such as "Inches". */
const char *kerf_unit_get_title (KerfUnit unit);

/* Whether somebody would build a part of @size millimetres. */
gboolean kerf_size_is_plausible (KerfVec3 size);

/* The unit to offer first for a part that measures @size in its file. */
KerfUnit kerf_unit_guess (KerfVec3 size);

/* The view's own colours. */
#pragma once

#include "base/colour.h"

/* These stand for a colour that differs between the light and the dark style. */
#define KERF_COLOUR_INK 0x01000000u
#define KERF_COLOUR_ACCENT 0x02000000u
#define KERF_COLOUR_WARNING 0x03000000u
#define KERF_COLOUR_ERROR 0x04000000u
#define KERF_COLOUR_PAPER 0x05000000u
#define KERF_N_STYLE_COLOURS 5

/* How much white is mixed into a selected item. */
#define KERF_SELECTION_PALLOR 0.1

static inline gboolean
kerf_colour_follows_style (KerfColour colour)
{
  return colour > 0xffffff;
}

/* Always a plain 0xRRGGBB. */
KerfColour kerf_colour_resolve (KerfColour colour, gboolean dark);

/* Of X, Y or Z for @axis 0, 1 or 2. */
static inline KerfColour
kerf_axis_colour (int axis)
{
  return axis == 0 ? 0xdd3f45 : axis == 1 ? 0x2e9e4f : 0x3579e0;
}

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
#define KERF_SELECTION_TINT 0.1

static inline gboolean
kerf_colour_follows_style (KerfColour colour)
{
  return colour > 0xffffff;
}

/* Always a plain 0xRRGGBB. */
static inline KerfColour
kerf_colour_resolve (KerfColour colour, gboolean dark)
{
  static const KerfColour styles[KERF_N_STYLE_COLOURS][2] = {
    { 0x1f2329, 0xeef0f3 }, { 0x1c71d8, 0x78aeed }, { 0xd97a00, 0xf8c440 },
    { 0xd01b24, 0xff6b5e }, { 0xffffff, 0x1d2025 },
  };
  guint style = colour >> 24;

  return style >= 1 && style <= KERF_N_STYLE_COLOURS ? styles[style - 1][dark != FALSE] : colour & 0xffffff;
}

/* Of X, Y or Z for @axis 0, 1 or 2. */
static inline KerfColour
kerf_axis_colour (int axis)
{
  return axis == 0 ? 0xdd3f45 : axis == 1 ? 0x2e9e4f : 0x3579e0;
}

#include "scene/kerf-colour.h"

KerfColour
kerf_colour_resolve (KerfColour colour, gboolean dark)
{
  static const KerfColour styles[KERF_N_STYLE_COLOURS][2] = {
    { 0x1f2329, 0xeef0f3 }, { 0x1c71d8, 0x78aeed }, { 0xd97a00, 0xf8c440 },
    { 0xd01b24, 0xff6b5e }, { 0xffffff, 0x1d2025 },
  };
  guint style = colour >> 24;

  return style >= 1 && style <= KERF_N_STYLE_COLOURS ? styles[style - 1][dark != FALSE] : colour & 0xffffff;
}

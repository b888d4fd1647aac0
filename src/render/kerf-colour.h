/* Colours as 0xRRGGBB, and the scales that the 3D view shares with legends and plots. */
#pragma once

#include <glib.h>

typedef guint32 KerfColour;

/* These stand for a colour that differs between the light and the dark style. */
#define KERF_COLOUR_INK 0x01000000u
#define KERF_COLOUR_ACCENT 0x02000000u
#define KERF_COLOUR_WARNING 0x03000000u
#define KERF_COLOUR_ERROR 0x04000000u
#define KERF_COLOUR_PAPER 0x05000000u
#define KERF_N_STYLE_COLOURS 5

/* Equal steps look equally large on both, also to colour-blind people. */
typedef enum
{
  KERF_SCALE_RISING,    /* violet through green to yellow, ever lighter */
  KERF_SCALE_DIVERGING, /* blue through pale grey to red */
} KerfScale;

/* @fraction is clamped to 0…1. */
KerfColour kerf_scale_colour (KerfScale scale, double fraction);

/* Always a plain 0xRRGGBB. */
KerfColour kerf_colour_resolve (KerfColour colour, gboolean dark);

/* Both must be plain colours. */
KerfColour kerf_colour_mix (KerfColour from, KerfColour to, double fraction);

/* Red, green or blue for @channel 0, 1 or 2, from 0 to 1. */
static inline float
kerf_colour_channel (KerfColour colour, int channel)
{
  return (float) ((colour >> (16 - 8 * channel)) & 0xff) / 255;
}

/* Of X, Y or Z for @axis 0, 1 or 2. */
static inline KerfColour
kerf_axis_colour (int axis)
{
  return axis == 0 ? 0xdd3f45 : axis == 1 ? 0x2e9e4f : 0x3579e0;
}

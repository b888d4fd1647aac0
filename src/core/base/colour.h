/* Colours as 0xRRGGBB, and the scales that the 3D view shares with legends and plots. */
#pragma once

#include <glib.h>

typedef guint32 KerfColour;

/* Equal steps look equally large on both, also to colour-blind people. */
typedef enum
{
  KERF_SCALE_RISING,    /* violet through green to yellow, ever lighter */
  KERF_SCALE_DIVERGING, /* blue through pale grey to red */
} KerfScale;

/* @fraction is clamped to 0…1. */
KerfColour kerf_scale_colour (KerfScale scale, double fraction);

KerfColour kerf_colour_mix (KerfColour from, KerfColour to, double fraction);

/* Red, green or blue for @channel 0, 1 or 2, from 0 to 1. */
static inline float
kerf_colour_channel (KerfColour colour, int channel)
{
  return (float) ((colour >> (16 - 8 * channel)) & 0xff) / 255;
}

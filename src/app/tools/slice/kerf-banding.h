/* Colours layers by their thickness. */
#pragma once

#include "base/colour.h"

#include <math.h>

typedef struct
{
  double thinnest, thickest;
} KerfBanding;

static inline gboolean
kerf_banding_varies (KerfBanding banding)
{
  return banding.thickest > 1.01 * banding.thinnest;
}

/* The scale's darkest end would hide the shading. */
static inline KerfColour
kerf_banding_get_colour (KerfBanding banding, double thickness)
{
  double place = kerf_banding_varies (banding)
                     ? log (thickness / banding.thinnest) / log (banding.thickest / banding.thinnest)
                     : 0.2;

  return kerf_scale_colour (KERF_SCALE_RISING, 0.25 + 0.69 * place);
}

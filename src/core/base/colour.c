/* The scales are paths through Oklab (Ottosson, "A perceptual color space for image processing") along
 * which lightness changes at a constant rate. */
#include "base/colour.h"

#include "base/vec.h"

static guint32
encode_channel (double linear)
{
  double clamped = CLAMP (linear, 0, 1);

  return lround (255 * (clamped < 0.0031308 ? 12.92 * clamped : 1.055 * pow (clamped, 1 / 2.4) - 0.055));
}

static KerfColour
colour_from_oklch (double lightness, double chroma, double hue_degrees)
{
  double a = chroma * cos (kerf_radians (hue_degrees));
  double b = chroma * sin (kerf_radians (hue_degrees));
  double l = pow (lightness + 0.3963377774 * a + 0.2158037573 * b, 3);
  double m = pow (lightness - 0.1055613458 * a - 0.0638541728 * b, 3);
  double s = pow (lightness - 0.0894841775 * a - 1.2914855480 * b, 3);

  return encode_channel (4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s) << 16
         | encode_channel (-1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s) << 8
         | encode_channel (-0.0041960863 * l - 0.7034186147 * m + 1.7076147010 * s);
}

KerfColour
kerf_scale_colour (KerfScale scale, double fraction)
{
  double t = fraction > 0 ? MIN (fraction, 1) : 0;
  double from_middle = fabs (2 * t - 1);

  if (scale == KERF_SCALE_DIVERGING)
    return colour_from_oklch (0.92 - 0.42 * from_middle, 0.16 * from_middle, t < 0.5 ? 258 : 28);

  /* Screens have little chroma to give around teal. */
  return colour_from_oklch (0.38 + 0.53 * t, 0.095 + 0.28 * (t - 0.45) * (t - 0.45), 305 - 203 * t);
}

KerfColour
kerf_colour_mix (KerfColour from, KerfColour to, double fraction)
{
  KerfColour mixed = 0;

  for (int channel = 0; channel < 3; channel++)
    mixed = mixed << 8
            | lround (255
                      * ((1 - fraction) * kerf_colour_channel (from, channel)
                         + fraction * kerf_colour_channel (to, channel)));
  return mixed;
}

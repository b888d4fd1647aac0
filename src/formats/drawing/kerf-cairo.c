#include "drawing/kerf-cairo-private.h"

#include "io/kerf-output.h"

void
kerf_cairo_set_colour (cairo_t *cr, KerfColour colour)
{
  cairo_set_source_rgb (cr, kerf_colour_channel (colour, 0), kerf_colour_channel (colour, 1),
                        kerf_colour_channel (colour, 2));
}

cairo_status_t
kerf_cairo_write_cb (void *output, const unsigned char *bytes, unsigned int size)
{
  kerf_output_write (output, bytes, size);
  return CAIRO_STATUS_SUCCESS;
}

/* Joins Cairo to Kerf's colours and files. */
#pragma once

#include "base/colour.h"
#include "io/kerf-output.h"

#include <cairo.h>

static inline void
kerf_cairo_set_colour (cairo_t *cr, KerfColour colour)
{
  cairo_set_source_rgb (cr, kerf_colour_channel (colour, 0), kerf_colour_channel (colour, 1),
                        kerf_colour_channel (colour, 2));
}

/* A cairo_write_func_t for a KerfOutput, which keeps any failure for its commit. */
static inline cairo_status_t
kerf_cairo_write_cb (void *output, const unsigned char *bytes, unsigned int size)
{
  kerf_output_write (output, bytes, size);
  return CAIRO_STATUS_SUCCESS;
}

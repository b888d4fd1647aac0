/* Joins Cairo to Kerf's colours and files. */
#pragma once

#include "base/colour.h"

#include <cairo.h>

void kerf_cairo_set_colour (cairo_t *cr, KerfColour colour);

/* A cairo_write_func_t for a KerfOutput, which keeps any failure for its commit. */
cairo_status_t kerf_cairo_write_cb (void *output, const unsigned char *bytes, unsigned int size);

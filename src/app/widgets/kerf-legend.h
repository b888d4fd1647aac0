/* A strip of a colour scale, with a text under each end and under the middle. */
#pragma once

#include "base/colour.h"

#include <gtk/gtk.h>

#define KERF_TYPE_LEGEND (kerf_legend_get_type ())
G_DECLARE_FINAL_TYPE (KerfLegend, kerf_legend, KERF, LEGEND, GtkBox)

void kerf_legend_set (KerfLegend *self, KerfScale scale, const char *low, const char *middle,
                      const char *high);

/* Shows a map of poses, also while it fills, and lets a person point at its cells.
 *
 * Signals:
 *   hovered (const KerfPose *pose)   NULL when the pointer leaves the cells
 *   picked (const KerfPose *pose)    by a click or a drag, or by kerf_heatmap_step() */
#pragma once

#include "drawing/kerf-map-plot.h"

#include <gtk/gtk.h>

#define KERF_TYPE_HEATMAP (kerf_heatmap_get_type ())
G_DECLARE_FINAL_TYPE (KerfHeatmap, kerf_heatmap, KERF, HEATMAP, GtkWidget)

/* Keeps what it needs of @plot; NULL shows nothing. While @is_filling it draws again and again. */
void kerf_heatmap_set_plot (KerfHeatmap *self, const KerfMapPlot *plot, gboolean is_filling);

/* Marks where @pose lies; it may be NULL. */
void kerf_heatmap_set_chosen (KerfHeatmap *self, const KerfPose *pose);

/* Picks the cell so many columns and rows from the chosen pose, round the edges of the map. */
void kerf_heatmap_step (KerfHeatmap *self, int columns, int rows);

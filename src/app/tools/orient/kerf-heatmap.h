/* Shows a map of poses, also while it fills, and lets a person point at its cells.
 *
 * Signals:
 *   hovered (const KerfPose *pose)   NULL when the pointer leaves the cells
 *   picked (const KerfPose *pose)    by a click or a drag, or by kerf_heatmap_step() */
#pragma once

#include "tools/orient/kerf-pose-search.h"

#include <gtk/gtk.h>

#define KERF_TYPE_HEATMAP (kerf_heatmap_get_type ())
G_DECLARE_FINAL_TYPE (KerfHeatmap, kerf_heatmap, KERF, HEATMAP, GtkWidget)

/* Call it again whenever the map or the ranking of @search changes, and queue a draw when only the chosen
 * pose does. NULL shows nothing. */
void kerf_heatmap_show (KerfHeatmap *self, const KerfPoseSearch *search);

/* Picks the cell so many columns and rows from the chosen pose, round the edges of the map. */
void kerf_heatmap_step (KerfHeatmap *self, int columns, int rows);

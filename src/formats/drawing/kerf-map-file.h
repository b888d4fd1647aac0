/* Writes a map of poses as a table or a picture. */
#pragma once

#include "base/error.h"
#include "drawing/kerf-map-plot.h"

/* Fails unless @path ends in .csv or .png. */
gboolean kerf_map_file_check_extension (const char *path, GError **error);

/* A CSV file has a row with every measure for each cell; a PNG file shows the plot's measure. The map must be
 * filled. Replaces any file at @path whole or not at all. */
gboolean kerf_map_file_write (const char *path, const KerfMapPlot *plot, const KerfJob *job, GError **error);

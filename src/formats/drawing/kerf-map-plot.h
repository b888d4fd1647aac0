/* Draws a map of poses as a heatmap with its axes and legend, for the window and for PNG files. The brighter
 * a cell, the better; cells whose pose does not fit the machine are hatched. */
#pragma once

#include "orient/map.h"
#include "orient/score.h"

#include <pango/pangocairo.h>

/* Such as kerf_measure_format(). */
typedef char *(*KerfMeasureFormatFunc) (KerfMeasure measure, double value);

typedef struct
{
  const KerfPoseMap *map; /* may still be filling */
  KerfMeasure measure;
  KerfScoring scoring;
  const KerfPose *ranked; /* marked with their numbers */
  guint n_ranked;
} KerfMapPlot;

/* Where and how to draw. */
typedef struct
{
  double width, height;
  PangoLayout *layout; /* has the font; its text is overwritten */
  KerfMeasureFormatFunc format;
} KerfMapCanvas;

/* Text and ticks take the source that @cr has. */
void kerf_map_plot_draw (const KerfMapPlot *plot, const KerfMapCanvas *canvas, cairo_t *cr);

/* The rectangle that the cells fill. */
cairo_rectangle_t kerf_map_plot_get_field (const KerfPoseMap *map, const KerfMapCanvas *canvas);

/* The point of @field for a position as kerf_pose_map_locate() gives it. */
KerfVec2 kerf_map_plot_get_point (const KerfPoseMap *map, cairo_rectangle_t field, KerfVec2 position);

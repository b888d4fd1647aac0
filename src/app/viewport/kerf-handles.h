/* What the tools' handles share: how an arrow is drawn, found under the pointer and dragged. */
#pragma once

#include "scene/kerf-camera.h"
#include "scene/kerf-scene.h"

/* In pixels. */
#define KERF_ARROW_LENGTH 84.0
#define KERF_GRAB_PIXELS 11.0

/* Draws @strokes on top, with a pale rim that keeps them clear on a part of any colour. */
void kerf_handle_draw_lines (KerfScene *scene, const KerfStrokes *strokes, double width);
void kerf_handle_draw_dot (KerfScene *scene, KerfVec3 point, KerfColour colour, double width);

/* An arrow from @pivot along unit @direction and, with @is_double, against it too. */
void kerf_handle_draw_arrow (KerfScene *scene, const KerfCamera *camera, KerfVec3 pivot, KerfVec3 direction,
                             gboolean is_double, KerfColour colour, gboolean lit);

/* In pixels, from @pixel to the segment. */
double kerf_handle_measure_distance (const KerfCamera *camera, KerfVec3 from, KerfVec3 to, KerfVec2 pixel);

/* Whether unit @direction points so nearly at the eye that a pixel would move a thing too far along it. */
gboolean kerf_handle_is_end_on (const KerfCamera *camera, KerfVec2 pixel, KerfVec3 direction);

/* How far a drag between two pixels moves @point along unit @direction. */
double kerf_handle_measure_slide (const KerfCamera *camera, KerfVec3 point, KerfVec3 direction, KerfVec2 from,
                                  KerfVec2 to);

/* @middle if @position is near it, or else a round length. @middle may be NAN. */
double kerf_handle_snap (double position, double middle, double pixel_size);

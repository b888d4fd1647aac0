/* Flat drawing in the window's style. */
#pragma once

#include "base/vec.h"
#include "scene/kerf-colour.h"

#include <adwaita.h>

/* Of a plain 0xRRGGBB. */
GdkRGBA kerf_colour_to_rgba (KerfColour colour, float opacity);

/* A rounded rectangle with a thin grey rim, which shows on any background. */
void kerf_snapshot_plate (GtkSnapshot *snapshot, const graphene_rect_t *bounds, float radius,
                          const GdkRGBA *fill);

void kerf_canvas_set_colour (cairo_t *cr, KerfColour colour, double opacity);

/* Draws small text in the current colour. @anchor says which point of its box goes at @point: (0, 0) is the
 * top left and (1, 1) the bottom right. Returns its width. */
double kerf_canvas_draw_text (cairo_t *cr, GtkWidget *widget, const char *text, KerfVec2 point,
                              KerfVec2 anchor);

/* Draws one layer from above. */
#pragma once

#include "base/kerf-canvas.h"
#include "slice/stack.h"

typedef struct
{
  KerfVec2 centre; /* the model's point in the middle of the view */
  double scale;    /* pixels for each mm */
  KerfVec2 size;   /* pixels */
} KerfCamera2D;

typedef struct
{
  const KerfLayer *layer;
  const KerfLayer *ghost; /* or NULL */
  KerfColour colour;
  gboolean show_directions, show_vertices;
} KerfLayerPicture;

void kerf_layer_draw (cairo_t *cr, const KerfCamera2D *camera, const KerfLayerPicture *picture);

#define KERF_KEY_HEIGHT 24

/* A bar of a round length at the bottom left, and the key to the lines at the bottom right. */
void kerf_layer_draw_key (cairo_t *cr, GtkWidget *widget, const KerfCamera2D *camera,
                          const KerfLayerPicture *picture);

static inline KerfVec2
kerf_camera_2d_to_pixel (const KerfCamera2D *camera, KerfVec2 point)
{
  return kerf_vec2 (camera->size.x / 2 + (point.x - camera->centre.x) * camera->scale,
                    camera->size.y / 2 - (point.y - camera->centre.y) * camera->scale);
}

static inline KerfVec2
kerf_camera_2d_to_model (const KerfCamera2D *camera, KerfVec2 pixel)
{
  return kerf_vec2 (camera->centre.x + (pixel.x - camera->size.x / 2) / camera->scale,
                    camera->centre.y - (pixel.y - camera->size.y / 2) / camera->scale);
}

/* Draws one layer from above. */
#pragma once

#include "base/kerf-canvas.h"
#include "slice/stack.h"

typedef struct
{
  KerfVec2 centre; /* the model's point in the middle of the view */
  double scale;    /* pixels for each mm */
  KerfVec2 size;   /* pixels */
} KerfLens;

typedef struct
{
  const KerfLayer *layer;
  const KerfLayer *ghost; /* or NULL */
  KerfColour colour;
  gboolean show_directions, show_vertices;
} KerfLayerPicture;

void kerf_layer_draw (cairo_t *cr, const KerfLens *lens, const KerfLayerPicture *picture);

#define KERF_KEY_HEIGHT 24

/* A bar of a round length at the bottom left, and the key to the lines at the bottom right. */
void kerf_layer_draw_key (cairo_t *cr, GtkWidget *widget, const KerfLens *lens,
                          const KerfLayerPicture *picture);

static inline KerfVec2
kerf_lens_to_pixel (const KerfLens *lens, KerfVec2 point)
{
  return kerf_vec2 (lens->size.x / 2 + (point.x - lens->centre.x) * lens->scale,
                    lens->size.y / 2 - (point.y - lens->centre.y) * lens->scale);
}

static inline KerfVec2
kerf_lens_to_model (const KerfLens *lens, KerfVec2 pixel)
{
  return kerf_vec2 (lens->centre.x + (pixel.x - lens->size.x / 2) / lens->scale,
                    lens->centre.y - (pixel.y - lens->size.y / 2) / lens->scale);
}

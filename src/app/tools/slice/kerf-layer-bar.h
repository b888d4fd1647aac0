/* The slider through the layers, under a strip of their thickness, area and problems by height.
 * Signal: "moved", when a person or the playing changes the layer. */
#pragma once

#include "slice/stack.h"
#include "tools/slice/kerf-banding.h"

#include <gtk/gtk.h>

typedef struct
{
  double top, thickness;
} KerfThicknessRun;

#define KERF_TYPE_LAYER_BAR (kerf_layer_bar_get_type ())
G_DECLARE_FINAL_TYPE (KerfLayerBar, kerf_layer_bar, KERF, LAYER_BAR, GtkBox)

/* Stays at the same height if @stack, which may be NULL, spans about the same; otherwise goes to its middle.
 */
void kerf_layer_bar_set_stack (KerfLayerBar *self, const KerfStack *stack);

/* The thicknesses to show, which may be those of a plan that is not sliced yet. @runs holds KerfThicknessRun.
 */
void kerf_layer_bar_set_runs (KerfLayerBar *self, GArray *runs, KerfBanding banding);

guint32 kerf_layer_bar_get_layer (KerfLayerBar *self);

/* Clamps @layer. */
void kerf_layer_bar_go_to (KerfLayerBar *self, gint64 layer);

void kerf_layer_bar_set_playing (KerfLayerBar *self, gboolean playing);
gboolean kerf_layer_bar_is_playing (KerfLayerBar *self);

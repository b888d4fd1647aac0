/* One layer from above, with its figures. Drag pans; the wheel, a pinch, + and - zoom; F and a double click
 * fit. */
#pragma once

#include "base/kerf-canvas.h"
#include "tools/slice/kerf-layer-source.h"

#define KERF_TYPE_LAYER_VIEW (kerf_layer_view_get_type ())
G_DECLARE_FINAL_TYPE (KerfLayerView, kerf_layer_view, KERF, LAYER_VIEW, GtkBox)

/* Borrows @source. The view is fitted again if a new stack lies elsewhere. */
void kerf_layer_view_show (KerfLayerView *self, const KerfLayerSource *source);

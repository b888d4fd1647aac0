/* The slider through the layers, under a strip of their thickness, area and problems by height. */
#pragma once

#include "tools/slice/kerf-layer-source.h"

#include <gtk/gtk.h>

/* How many layers Page Up and Page Down move. */
#define KERF_PAGE_LAYERS 10

#define KERF_TYPE_LAYER_BAR (kerf_layer_bar_get_type ())
G_DECLARE_FINAL_TYPE (KerfLayerBar, kerf_layer_bar, KERF, LAYER_BAR, GtkBox)

/* Borrows @source, and moves through it. Call it again whenever that has moved. */
void kerf_layer_bar_show (KerfLayerBar *self, KerfLayerSource *source);

void kerf_layer_bar_toggle_playing (KerfLayerBar *self);

/* Divides its area equally between its visible children: side by side when it is wide, else stacked. */
#pragma once

#include <gtk/gtk.h>

#define KERF_TYPE_VIEW_PAIR (kerf_view_pair_get_type ())
G_DECLARE_FINAL_TYPE (KerfViewPair, kerf_view_pair, KERF, VIEW_PAIR, GtkWidget)

/* The viewport's input and its labels. Neither knows the viewport. */
#pragma once

#include "viewport/kerf-navigator.h"

#include <gtk/gtk.h>

/* A press gives the focus to the parent of @area. @navigator must outlive @area. */
void kerf_add_pointer_controllers (GtkWidget *area, KerfNavigator *navigator);

/* The labels of the navigator's scene, in the font of @widget. */
void kerf_snapshot_labels (GtkSnapshot *snapshot, GtkWidget *widget, const KerfNavigator *navigator,
                           gboolean dark);

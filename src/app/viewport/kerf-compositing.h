#pragma once

#include <gtk/gtk.h>

/* Where OpenGL runs on the processor, has GTK draw the windows of @display with Cairo, which leaves OpenGL
 * to the 3D view and makes a frame three times quicker. Affects windows that are not realized yet. */
void kerf_compositing_choose (GdkDisplay *display);

/* Where Cairo draws the window, a copy of the frame that @area is rendering, to show in its place; otherwise
 * NULL. GTK would show it as a texture, and for those it takes every pixel through floats: a quarter of a
 * draft's time. */
GskRenderNode *kerf_compositing_copy_frame (GtkGLArea *area);

/* Device pixels to each logical one of realized @widget. Fractional from GTK 4.12 on. */
double kerf_compositing_get_scale (GtkWidget *widget);

/* Moves @snapshot by under a pixel, so that @widget's corner is a device pixel's and a texture stays sharp.
 */
void kerf_compositing_snap_to_pixels (GtkWidget *widget, double scale, GtkSnapshot *snapshot);

#pragma once

#include <gtk/gtk.h>

/* Where OpenGL runs on the processor, has GTK draw the windows of @display with Cairo, which leaves OpenGL
 * to the 3D view and makes a frame three times quicker. Affects windows that are not realized yet. */
void kerf_compositing_choose (GdkDisplay *display);

/* Where Cairo draws the window, a copy of the frame that @area is rendering, to show in its place; otherwise
 * NULL. GTK would show it as a texture, and for those it takes every pixel through floats: a quarter of a
 * draft's time. */
GskRenderNode *kerf_compositing_copy_frame (GtkGLArea *area);

#pragma once

#include <gtk/gtk.h>

/* Where OpenGL runs on the processor, has GTK draw the windows of @display with Cairo, which leaves OpenGL
 * to the 3D view and makes a frame three times quicker. Affects windows that are not realized yet. */
void kerf_compositing_choose (GdkDisplay *display);

#pragma once

#include <gtk/gtk.h>

/* Makes "Build 1" to "Build @n_builds" follow the first item of @list, so that a build's number is its
 * position. */
void kerf_build_list_fill (GtkStringList *list, guint n_builds);

/* The position, the joint and the dowels of the selected plane, as three pages. */
#pragma once

#include "tools/cut/kerf-cut-editor.h"

#include <adwaita.h>

#define KERF_TYPE_PLANE_PAGES (kerf_plane_pages_get_type ())
G_DECLARE_FINAL_TYPE (KerfPlanePages, kerf_plane_pages, KERF, PLANE_PAGES, GtkBox)

/* @editor must have a selected plane, and outlive the pages. */
void kerf_plane_pages_show (KerfPlanePages *self, KerfCutEditor *editor);

/* The page of a tool's panel that plans a tool path for the session's targets, shows it and exports it. */
#pragma once

#include "kerf-tool.h"

#define KERF_TYPE_TOOLPATH_PAGE (kerf_toolpath_page_get_type ())
G_DECLARE_FINAL_TYPE (KerfToolpathPage, kerf_toolpath_page, KERF, TOOLPATH_PAGE, GtkBox)

/* Adds the action "export-gcode" to @tool, which is to contain the page. */
GtkWidget *kerf_toolpath_page_new (KerfTool *tool);

/* The slider for the levels, to go under the 3D view. */
GtkWidget *kerf_toolpath_page_get_bar (KerfToolpathPage *self);

/* These stand in for the tool's functions of the same names while the page shows. Choosing the page is
 * KERF_CHANGE_SHOWN, and leaving it deactivates it. */
void kerf_toolpath_page_refresh (KerfToolpathPage *self, KerfChange what);
void kerf_toolpath_page_deactivate (KerfToolpathPage *self);
void kerf_toolpath_page_fill_scene (KerfToolpathPage *self, KerfScene *scene);

/* Plans the path first if need be, so the page does not have to show. */
void kerf_toolpath_page_export_to (KerfToolpathPage *self, const char *path);

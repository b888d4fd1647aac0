/* The Offset tool's page that plans a tool path for the session's targets, shows it and exports it. */
#pragma once

#include "tools/offset/kerf-offset-page.h"

#define KERF_TYPE_TOOLPATH_PAGE (kerf_toolpath_page_get_type ())
G_DECLARE_FINAL_TYPE (KerfToolpathPage, kerf_toolpath_page, KERF, TOOLPATH_PAGE, KerfOffsetPage)

/* Plans the path first if need be, so the page does not have to show. */
void kerf_toolpath_page_export_to (KerfToolpathPage *self, const char *path, gboolean overwrite);

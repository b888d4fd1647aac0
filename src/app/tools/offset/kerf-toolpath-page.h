/* The Offset tool's page that plans a tool path for the session's targets, shows it and exports it. */
#pragma once

#include "tool/kerf-tool.h"

#define KERF_TYPE_TOOLPATH_PAGE (kerf_toolpath_page_get_type ())
G_DECLARE_FINAL_TYPE (KerfToolpathPage, kerf_toolpath_page, KERF, TOOLPATH_PAGE, KerfTool)

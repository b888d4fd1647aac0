/* The Offset tool's page for hollowing parts. A click on a part adds a drain, and a click on a drain removes
 * it. */
#pragma once

#include "tool/kerf-step-tool.h"

#define KERF_TYPE_HOLLOW_PAGE (kerf_hollow_page_get_type ())
G_DECLARE_FINAL_TYPE (KerfHollowPage, kerf_hollow_page, KERF, HOLLOW_PAGE, KerfStepTool)

/* The Offset tool's page for growing or shrinking parts by a distance. */
#pragma once

#include "tool/kerf-step-tool.h"

#define KERF_TYPE_DISTANCE_PAGE (kerf_distance_page_get_type ())
G_DECLARE_FINAL_TYPE (KerfDistancePage, kerf_distance_page, KERF, DISTANCE_PAGE, KerfStepTool)

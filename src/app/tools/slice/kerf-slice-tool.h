/* Plans and shows the layers of the selected parts or of a build, shows layer files, and exports both. */
#pragma once

#include "tool/kerf-tool.h"

#define KERF_TYPE_SLICE_TOOL (kerf_slice_tool_get_type ())
G_DECLARE_FINAL_TYPE (KerfSliceTool, kerf_slice_tool, KERF, SLICE_TOOL, KerfTool)

/* The Offset tool: a page each for offsetting, hollowing and tool paths. The action "offset.mode" chooses one
 * by its name. */
#pragma once

#include "tool/kerf-tool.h"

#define KERF_TYPE_OFFSET_TOOL (kerf_offset_tool_get_type ())
G_DECLARE_FINAL_TYPE (KerfOffsetTool, kerf_offset_tool, KERF, OFFSET_TOOL, KerfTool)

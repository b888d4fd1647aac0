/* The tool that chooses how parts lie in the machine. */
#pragma once

#include "tool/kerf-tool.h"

#define KERF_TYPE_ORIENT_TOOL (kerf_orient_tool_get_type ())
G_DECLARE_FINAL_TYPE (KerfOrientTool, kerf_orient_tool, KERF, ORIENT_TOOL, KerfTool)

/* Unites, subtracts or intersects the targets. One part is kept, and the others are drawn as tools. */
#pragma once

#include "solid/solid.h"
#include "tool/kerf-step-tool.h"

#define KERF_TYPE_COMBINE_TOOL (kerf_combine_tool_get_type ())
G_DECLARE_FINAL_TYPE (KerfCombineTool, kerf_combine_tool, KERF, COMBINE_TOOL, KerfStepTool)

/* For the active tool; starts a preview. */
void kerf_combine_tool_set_operation (KerfCombineTool *self, KerfOperation operation);

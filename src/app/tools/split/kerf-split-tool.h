/* The Split tool: cutting planes with their joints and dowels. */
#pragma once

#include "tool/kerf-tool.h"
#include "tools/cut/kerf-cut-plan.h"

#define KERF_TYPE_SPLIT_TOOL (kerf_split_tool_get_type ())
G_DECLARE_FINAL_TYPE (KerfSplitTool, kerf_split_tool, KERF, SPLIT_TOOL, KerfTool)

KerfCutPlan *kerf_split_tool_get_plan (KerfSplitTool *self);

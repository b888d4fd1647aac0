/* The Split tool: cutting planes with their joints and dowels. */
#pragma once

#include "tool/kerf-tool.h"
#include "tools/cut/kerf-cut-editor.h"

#define KERF_TYPE_SPLIT_TOOL (kerf_split_tool_get_type ())
G_DECLARE_FINAL_TYPE (KerfSplitTool, kerf_split_tool, KERF, SPLIT_TOOL, KerfTool)

KerfCutEditor *kerf_split_tool_get_editor (KerfSplitTool *self);

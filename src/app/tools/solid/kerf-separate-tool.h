/* Shows the parts that the targets' shells would become, each in a colour of its own. */
#pragma once

#include "tool/kerf-step-tool.h"

#define KERF_TYPE_SEPARATE_TOOL (kerf_separate_tool_get_type ())
G_DECLARE_FINAL_TYPE (KerfSeparateTool, kerf_separate_tool, KERF, SEPARATE_TOOL, KerfStepTool)

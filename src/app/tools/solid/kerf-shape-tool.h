/* Adds a shape, placed by numbers or by a click on a face. Afterwards it offers to subtract the shape from
 * that part, or to unite the two. */
#pragma once

#include "tool/kerf-step-tool.h"

#define KERF_TYPE_SHAPE_TOOL (kerf_shape_tool_get_type ())
G_DECLARE_FINAL_TYPE (KerfShapeTool, kerf_shape_tool, KERF, SHAPE_TOOL, KerfStepTool)

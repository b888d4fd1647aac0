/* Moves, rotates, scales and mirrors the targets. The toolbar opens it, not the tool switcher. */
#pragma once

#include "tool/kerf-tool.h"

#define KERF_TYPE_PLACE_TOOL (kerf_place_tool_get_type ())
G_DECLARE_FINAL_TYPE (KerfPlaceTool, kerf_place_tool, KERF, PLACE_TOOL, KerfTool)

/* Property "mode": "move", "rotate", "scale" or "mirror". */
const char *kerf_place_tool_get_mode (KerfPlaceTool *self);

/* The first number, if the mode has one, so that it can be typed at once. */
void kerf_place_tool_focus_first_setting (KerfPlaceTool *self);

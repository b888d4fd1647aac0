#pragma once

#include "tool/kerf-tool.h"

/* The class gives the name, the title and the icon. */
typedef struct
{
  GType type;
  const char *shortcut; /* NULL for a passing panel, which has no button in the switcher and can be closed */
} KerfToolEntry;

/* Tool number @index, in the switcher's order. The type is G_TYPE_INVALID after the last. */
KerfToolEntry kerf_tools_get (guint index);

gboolean kerf_tool_is_passing (KerfTool *tool);

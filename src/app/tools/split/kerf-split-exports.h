/* Writes the builds, the guide and the pins of what the Split tool shows, applied or not. */
#pragma once

#include "tool/kerf-tool.h"
#include "tools/cut/kerf-cut-editor.h"

/* The actions export-builds, save-guide, export-pins and export-pins-to. @editor lasts as long as @tool. */
void kerf_split_add_exports (KerfTool *tool, KerfCutEditor *editor);

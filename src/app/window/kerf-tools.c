#include "window/kerf-tools.h"

#include "history/kerf-step-kinds.h"
#include "tool/kerf-step-tool.h"
#include "tools/offset/kerf-offset-tool.h"
#include "tools/orient/kerf-orient-tool.h"
#include "tools/place/kerf-place-tool.h"
#include "tools/slice/kerf-slice-tool.h"
#include "tools/solid/kerf-combine-tool.h"
#include "tools/solid/kerf-separate-tool.h"
#include "tools/solid/kerf-shape-tool.h"
#include "tools/split/kerf-split-tool.h"

KerfToolEntry
kerf_tools_get (guint index)
{
  /* Passing panels come last. */
  const KerfToolEntry tools[] = {
    { .type = KERF_TYPE_SPLIT_TOOL, .shortcut = "<Alt>1" },
    { .type = KERF_TYPE_ORIENT_TOOL, .shortcut = "<Alt>2" },
    { .type = KERF_TYPE_OFFSET_TOOL, .shortcut = "<Alt>3" },
    { .type = KERF_TYPE_SLICE_TOOL, .shortcut = "<Alt>4" },
    { .type = KERF_TYPE_PLACE_TOOL },
    { .type = KERF_TYPE_COMBINE_TOOL },
    { .type = KERF_TYPE_SHAPE_TOOL },
    { .type = KERF_TYPE_SEPARATE_TOOL },
  };
  guint next = G_N_ELEMENTS (tools);

  if (index < next)
    return tools[index];
  for (const KerfStepKind *const *kind = kerf_step_kinds; *kind != NULL; kind++)
    if ((*kind)->title != NULL && next++ == index)
      return (KerfToolEntry){ .type = kerf_step_tool_get_type_for (*kind) };
  return (KerfToolEntry){ .type = G_TYPE_INVALID };
}

gboolean
kerf_tool_is_passing (KerfTool *tool)
{
  guint index = 0;

  while (kerf_tools_get (index).type != G_OBJECT_TYPE (tool) && kerf_tools_get (index).shortcut != NULL)
    index++;
  return kerf_tools_get (index).shortcut == NULL;
}

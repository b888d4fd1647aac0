#include "tools/solid/kerf-separate-tool.h"

#include "solid/kerf-step-separate.h"

struct _KerfSeparateTool
{
  KerfStepTool parent_instance;
};

G_DEFINE_FINAL_TYPE (KerfSeparateTool, kerf_separate_tool, KERF_TYPE_STEP_TOOL)

static void
kerf_separate_tool_class_init (KerfSeparateToolClass *klass)
{
  KERF_TOOL_CLASS (klass)->name = kerf_step_separate_kind.name;
  KERF_TOOL_CLASS (klass)->title = N_ ("Separate");
  KERF_TOOL_CLASS (klass)->preview_title = N_ ("Separating…");
  KERF_STEP_TOOL_CLASS (klass)->kind = &kerf_step_separate_kind;
}

static void
kerf_separate_tool_init (KerfSeparateTool *self)
{
  kerf_step_tool_set_heading (KERF_STEP_TOOL (self), _ ("Separate"));
  kerf_step_tool_set_note (
      KERF_STEP_TOOL (self),
      _ ("Each shell becomes a part that moves by itself. A cavity stays with the solid around it."));
}

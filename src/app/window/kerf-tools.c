#include "window/kerf-tools.h"

#include "tools/offset/kerf-offset-tool.h"
#include "tools/orient/kerf-orient-tool.h"
#include "tools/slice/kerf-slice-tool.h"
#include "tools/split/kerf-split-tool.h"

GType
kerf_tools_get_type (guint index)
{
  const GType types[] = {
    KERF_TYPE_SPLIT_TOOL, KERF_TYPE_ORIENT_TOOL, KERF_TYPE_OFFSET_TOOL, KERF_TYPE_SLICE_TOOL, G_TYPE_INVALID,
  };

  return index < G_N_ELEMENTS (types) ? types[index] : G_TYPE_INVALID;
}

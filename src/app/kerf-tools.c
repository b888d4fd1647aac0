#include "kerf-tools.h"

#include "kerf-offset-tool.h"
#include "kerf-orient-tool.h"
#include "kerf-slice-tool.h"
#include "kerf-split-tool.h"

GType
kerf_tools_get_type (guint index)
{
  const GType types[] = {
    KERF_TYPE_SPLIT_TOOL, KERF_TYPE_ORIENT_TOOL, KERF_TYPE_OFFSET_TOOL, KERF_TYPE_SLICE_TOOL, G_TYPE_INVALID,
  };

  return index < G_N_ELEMENTS (types) ? types[index] : G_TYPE_INVALID;
}

#include "kerf-step-kinds.h"

#include "kerf-step-cut.h"
#include "kerf-step-edit.h"
#include "kerf-step-hollow.h"
#include "kerf-step-import.h"
#include "kerf-step-offset.h"
#include "kerf-step-orient.h"
#include "kerf-step-pack.h"
#include "kerf-step-transform.h"

// clang-format off
static const KerfStepKind *const KINDS[] = {
  &kerf_step_cut_kind,
  &kerf_step_edit_kind,
  &kerf_step_hollow_kind,
  &kerf_step_import_kind,
  &kerf_step_offset_kind,
  &kerf_step_orient_kind,
  &kerf_step_pack_kind,
  &kerf_step_transform_kind,
};
// clang-format on

const KerfStepKind *
kerf_step_kind_find (const char *name)
{
  for (size_t i = 0; i < G_N_ELEMENTS (KINDS); i++)
    if (g_str_equal (KINDS[i]->name, name))
      return KINDS[i];
  return NULL;
}

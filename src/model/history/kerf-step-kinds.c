#include "history/kerf-step-kinds.h"

#include "arrange/kerf-step-edit.h"
#include "arrange/kerf-step-orient.h"
#include "arrange/kerf-step-pack.h"
#include "arrange/kerf-step-transform.h"
#include "cut/kerf-step-cut.h"
#include "import/kerf-step-import.h"
#include "offset/kerf-step-hollow.h"
#include "offset/kerf-step-offset.h"
#include "solid/kerf-step-combine.h"
#include "solid/kerf-step-separate.h"
#include "solid/kerf-step-shape.h"

// clang-format off
const KerfStepKind *const kerf_step_kinds[] = {
  &kerf_step_cut_kind,
  &kerf_step_edit_kind,
  &kerf_step_import_kind,
  &kerf_step_offset_kind,
  &kerf_step_hollow_kind,
  &kerf_step_combine_kind,
  &kerf_step_shape_kind,
  &kerf_step_separate_kind,
  &kerf_step_orient_kind,
  &kerf_step_pack_kind,
  &kerf_step_transform_kind,
  NULL,
};
// clang-format on

/* Makes a body of each solid in the targets, free of any group; a cavity stays with the solid around it. The
 * step has no settings, and the stage's report is a KerfSeparateReport. */
#pragma once

#include "document/kerf-stage.h"

typedef struct
{
  double n_parts;
  gboolean frees_captives;
} KerfSeparateReport;

extern const KerfStepKind kerf_step_separate_kind;

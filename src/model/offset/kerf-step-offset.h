/* Offsets each target on its own. The stage's report is a KerfOffsetReport. */
#pragma once

#include "document/kerf-stage.h"
#include "offset/offset.h"

typedef struct
{
  KerfStep step;
  KerfOffsetOptions options;
} KerfStepOffset;

typedef struct
{
  GPtrArray *offsets; /* of KerfOffset, one for each target */

  /* Over all targets. */
  double n_triangles, n_gaps; /* the solid method has NAN gaps */
  double volume, tolerance;
  KerfDeviation deviation_range;
  double deviation;
} KerfOffsetReport;

extern const KerfStepKind kerf_step_offset_kind;

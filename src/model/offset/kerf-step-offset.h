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
  GArray *ids;        /* of KerfBodyId: the targets */
  GPtrArray *offsets; /* of KerfOffset, one for each */

  /* Over all targets. */
  guint64 n_triangles, n_gaps;
  double volume_before, volume;
  double tolerance;
  KerfDeviation deviation;
} KerfOffsetReport;

extern const KerfStepKind kerf_step_offset_kind;

/* Aimed at @bodies, with settings that suit them. */
KerfStepOffset *kerf_step_offset_new (const GPtrArray *bodies);

/* Whether the result passes the tolerance, as only the methods that follow normals can. */
static inline gboolean
kerf_offset_report_strays (const KerfOffsetReport *report)
{
  return kerf_deviation_size (report->deviation) > 1.01 * report->tolerance;
}

/* Hollows each target on its own. The stage's report is a KerfHollowReport. */
#pragma once

#include "document/kerf-stage.h"
#include "hollow/hollow.h"

typedef struct
{
  KerfStep step;
  KerfHollowOptions options;
  GArray *drains; /* of KerfDrain; each goes into the target that is nearest to it */

  /* Of KerfCavities from an earlier run. They only save time, and are neither copied nor saved. */
  GPtrArray *known;
} KerfStepHollow;

typedef struct
{
  GPtrArray *hollows; /* of KerfHollow, one for each target */

  /* Over all targets. */
  guint n_cavities, n_undrained, n_slivers;
  GArray *drills; /* of KerfDrill, one for each drain */
  double volume, saved, saved_percent;
  double tolerance, deviation;
} KerfHollowReport;

extern const KerfStepKind kerf_step_hollow_kind;

/* Lets @self reuse the cavities of @earlier if only the drains differ. */
void kerf_step_hollow_reuse (KerfStepHollow *self, const KerfHollowReport *earlier);

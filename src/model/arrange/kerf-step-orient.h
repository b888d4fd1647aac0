/* Turns parts into poses that were chosen beforehand, so that opening a project searches for nothing. */
#pragma once

#include "document/kerf-stage.h"
#include "pack/pack.h"

typedef struct
{
  KerfBodyId body;
  guint part;             /* bodies with the same number turn as one, and follow each other in the list */
  KerfTransform rotation; /* from the model */
} KerfTurn;

/* Without @pack each part itself is turned, and stood on z = 0 where it was. With @pack the bodies stay as
 * they are, and get new builds and placements. */
typedef struct
{
  KerfStep step;
  GArray *turns; /* of KerfTurn */
  gboolean pack;
  KerfPackOptions packing;
} KerfStepOrient;

extern const KerfStepKind kerf_step_orient_kind;

/* Adds @bodies, as one part, to the turns and the targets. */
void kerf_step_orient_add_part (KerfStepOrient *self, const GPtrArray *bodies, const KerfTransform *rotation);

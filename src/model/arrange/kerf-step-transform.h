/* Moves, turns, scales or mirrors the targets together, with the bodies that move with them. */
#pragma once

#include "document/kerf-stage.h"

typedef enum
{
  KERF_TRANSFORM_MOVE,     /* by @vector */
  KERF_TRANSFORM_ROTATE,   /* by @vector degrees about X, then Y, then Z */
  KERF_TRANSFORM_SCALE,    /* by the factors in @vector */
  KERF_TRANSFORM_RESIZE,   /* to the size in @vector; an axis given as 0 follows the first one given */
  KERF_TRANSFORM_FIT,      /* evenly, to the largest size inside the build volume @vector, and onto its bed */
  KERF_TRANSFORM_MIRROR,   /* in the plane whose normal is @vector */
  KERF_TRANSFORM_LAY_FLAT, /* the face whose normal is @vector onto z = 0 */
  KERF_TRANSFORM_CENTRE,   /* onto the middle of the bed of the build volume @vector */
} KerfTransformAction;

/* Turning and mirroring keep the middle of the box around them all, and scaling the middle of its bottom. */
typedef struct
{
  KerfStep step;
  KerfTransformAction action;
  KerfVec3 vector;
  gboolean without_groups; /* the targets alone, as in projects that were saved without groups */
} KerfStepTransform;

extern const KerfStepKind kerf_step_transform_kind;

/* Those of @bodies that the step moves. Fails when there are none. */
GPtrArray *kerf_step_transform_dup_moved (const KerfStepTransform *self, const GPtrArray *bodies,
                                          GError **error);

KerfStep *kerf_step_transform_new (KerfTransformAction action, KerfVec3 vector);

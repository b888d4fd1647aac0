/* Adds a box, cylinder, sphere or cone as a new body. It has no targets. */
#pragma once

#include "document/kerf-stage.h"
#include "mesh/shapes.h"

/* The point of the shape's axis that lies at its position. */
typedef enum
{
  KERF_ANCHOR_MIDDLE,
  KERF_ANCHOR_TOP,
  KERF_ANCHOR_BASE,
} KerfAnchor;

typedef struct
{
  KerfShape shape;
  KerfAnchor anchor;
  KerfVec3 position;
  double tilt, turn; /* degrees: the axis leans from Z towards X, and is then turned about Z */
} KerfShapeOptions;

typedef struct
{
  KerfStep step;
  KerfShapeOptions options;
} KerfStepShape;

extern const KerfStepKind kerf_step_shape_kind;

/* Sets the tilt and the turn so that the axis runs along unit @direction. */
void kerf_shape_options_aim (KerfShapeOptions *options, KerfVec3 direction);

/* Unites, subtracts or intersects bodies. The first operand is kept, with its id, name and material, and the
 * others are the tools. The stage's report is a KerfCombineReport. */
#pragma once

#include "document/kerf-stage.h"
#include "solid/solid.h"

typedef struct
{
  KerfOperation operation;
  double clearance;
  gboolean keep_tools;
} KerfCombineOptions;

typedef struct
{
  KerfBodyId body;
  guint operand; /* from 0; an operand may be several bodies */
} KerfOperandBody;

typedef struct
{
  KerfStep step;
  KerfCombineOptions options;
  GArray *bodies; /* of KerfOperandBody, by rising operand; the same bodies as the targets */

  /* Subtract and Intersect leave each kept body a body of its own, such as the pieces of a cut. */
  gboolean keeps_apart;
} KerfStepCombine;

typedef struct
{
  double volume;       /* of the result */
  double removed;      /* by a subtraction, or else NAN */
  GArray *shells;      /* of guint32: how many each body of the result has */
  GPtrArray *warnings; /* sentences */
} KerfCombineReport;

extern const KerfStepKind kerf_step_combine_kind;

/* Adds @bodies to the targets, as the next operand. */
void kerf_step_combine_add_operand (KerfStep *step, const GPtrArray *bodies);

/* Translated: "Unite", "Subtract" or "Intersect". */
const char *kerf_operation_get_title (KerfOperation operation);

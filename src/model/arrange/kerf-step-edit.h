/* Changes the list of bodies, or what is known about one, but no shape. */
#pragma once

#include "document/kerf-stage.h"

typedef enum
{
  KERF_EDIT_RENAME,    /* to @name */
  KERF_EDIT_RECOLOUR,  /* to @number, as 0xRRGGBB */
  KERF_EDIT_NOZZLE,    /* to nozzle @number: 0 for the left, 1 for the right */
  KERF_EDIT_DUPLICATE, /* the copies stand beside the targets */
  KERF_EDIT_DELETE,
} KerfEditAction;

typedef struct
{
  KerfStep step;
  KerfEditAction action;
  char *name;
  guint number;
} KerfStepEdit;

extern const KerfStepKind kerf_step_edit_kind;

/* Pass NULL or 0 for what @action does not use. */
KerfStep *kerf_step_edit_new (KerfEditAction action, const char *name, guint number);

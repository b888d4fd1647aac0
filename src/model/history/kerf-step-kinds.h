#pragma once

#include "document/kerf-step.h"

/* In the order of --help and of the parts menu; ends on NULL. */
extern const KerfStepKind *const kerf_step_kinds[];

/* The kind that a project file calls @name, or NULL. */
static inline const KerfStepKind *
kerf_step_kind_find (const char *name)
{
  const KerfStepKind *const *kind = kerf_step_kinds;

  while (*kind != NULL && !g_str_equal ((*kind)->name, name))
    kind++;
  return *kind;
}

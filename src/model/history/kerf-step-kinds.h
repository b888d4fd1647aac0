#pragma once

#include "document/kerf-step.h"

/* The kind that a project file calls @name, or NULL. */
const KerfStepKind *kerf_step_kind_find (const char *name);

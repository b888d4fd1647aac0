/* Computes saved steps again, one after another. */
#pragma once

#include "history/kerf-saved-step.h"

/* Appends a stage to @stages for each of @steps until one fails, which sets @error. That one and the rest are
 * appended to @waiting, with the ids that hold now. The step at @changed, if there is one, is replaced or
 * with NULL dropped. Returns the index in @steps of the first that has to wait. */
guint kerf_replay (const GArray *steps, guint changed, const KerfStep *replacement, GPtrArray *stages,
                   GArray *waiting, const KerfJob *job, GError **error);

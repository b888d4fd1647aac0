/* Computes saved steps again, one after another. A body's number may change on the way, as when a plane is
 * reversed or another one is added, so the replay follows each body and hands later steps the new ids. */
#pragma once

#include "history/kerf-saved-step.h"

typedef struct KerfReplay KerfReplay;

KerfReplay *kerf_replay_new (void);
void kerf_replay_free (KerfReplay *replay);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfReplay, kerf_replay_free)

/* Applies the step of @saved, or @replacement unless that is NULL, after @before, which may be NULL.
 * Fails if the step works on a body that cannot be found again. */
KerfStage *kerf_replay_apply (KerfReplay *replay, const KerfSavedStep *saved, const KerfStep *replacement,
                              const KerfStage *before, const KerfJob *job, GError **error);

/* Later steps do without the bodies that @saved added, but not without the pieces that it cut. */
void kerf_replay_skip (KerfReplay *replay, const KerfSavedStep *saved);

/* Gives a step that is left for later the ids that hold now. */
void kerf_replay_update (KerfReplay *replay, KerfSavedStep *saved);

/* A step with what it came to last time: what a project file keeps, and what an edit computes again. */
#pragma once

#include "document/kerf-layout.h"
#include "history/kerf-origin.h"

typedef struct
{
  KerfStep *step;
  guint serial;
  GArray *origins; /* of KerfOrigin */

  /* These hold only as long as the steps before it stay the same. */
  KerfStep *fitted; /* with no automatic setting left; may be NULL */
  GArray *layout;   /* of KerfPackedBody */
} KerfSavedStep;

/* An empty GArray of KerfSavedStep. */
GArray *kerf_saved_steps_new (void);

/* A KerfSerializeFunc for one KerfSavedStep. */
void kerf_saved_step_serialize (KerfRecord *record, void *value);

/* Appends one that has never been computed. */
KerfSavedStep *kerf_saved_steps_add (GArray *steps, const KerfStep *step, guint serial);

/* Without @with_fitted, these append one that is to be fitted and packed anew. @before may be NULL. */
void kerf_saved_steps_add_stage (GArray *steps, const KerfStage *stage, const KerfStage *before,
                                 gboolean with_fitted);
KerfSavedStep *kerf_saved_steps_add_copy (GArray *steps, const KerfSavedStep *saved, gboolean with_fitted);

/* Applies @step, which is that of @saved but for its ids. If it now comes to other values than those that
 * were fitted, those are used instead. */
KerfStage *kerf_saved_step_apply (const KerfSavedStep *saved, const KerfStep *step, const KerfStage *before,
                                  const KerfJob *job, GError **error);

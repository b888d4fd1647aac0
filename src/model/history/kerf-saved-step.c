#include "history/kerf-saved-step.h"

#include "history/kerf-step-kinds.h"

static void
saved_step_init (KerfSavedStep *saved)
{
  saved->origins = kerf_origins_new ();
  saved->layout = g_array_new (FALSE, FALSE, sizeof (KerfPackedBody));
}

static void
saved_step_clear (gpointer data)
{
  KerfSavedStep *saved = data;

  g_clear_pointer (&saved->step, kerf_step_unref);
  g_clear_pointer (&saved->fitted, kerf_step_unref);
  g_array_unref (saved->origins);
  g_array_unref (saved->layout);
}

GArray *
kerf_saved_steps_new (void)
{
  GArray *steps = g_array_new (FALSE, FALSE, sizeof (KerfSavedStep));

  g_array_set_clear_func (steps, saved_step_clear);
  return steps;
}

void
kerf_saved_step_serialize (KerfRecord *record, void *value)
{
  KerfSavedStep *saved = value;
  gboolean reading = kerf_record_is_reading (record);
  g_autofree char *name = reading ? NULL : g_strdup (saved->step->kind->name);

  kerf_record_text (record, "kind", &name);
  kerf_record_uint (record, "serial", &saved->serial);
  if (reading)
    {
      const KerfStepKind *kind = name != NULL ? kerf_step_kind_find (name) : NULL;

      saved_step_init (saved);
      if (kind == NULL)
        {
          kerf_record_reject (record, "kind");
          return;
        }
      saved->step = kerf_step_new (kind);
      if (kind->freeze_auto_values != NULL && kerf_record_has (record, "fitted"))
        saved->fitted = kerf_step_new (kind);
    }

  kerf_record_object (record, "settings", kerf_step_serialize, saved->step);
  if (saved->fitted != NULL)
    kerf_record_object (record, "fitted", kerf_step_serialize_settings, saved->fitted);
  if (reading || saved->origins->len > 0)
    kerf_record_array (record, "made", kerf_origin_serialize, saved->origins, NULL);
  if (reading || saved->layout->len > 0)
    kerf_record_array (record, "layout", kerf_packed_body_serialize, saved->layout, NULL);
}

KerfSavedStep *
kerf_saved_steps_add (GArray *steps, const KerfStep *step, guint serial)
{
  KerfSavedStep saved = { .step = kerf_step_ref (step), .serial = serial };

  saved_step_init (&saved);
  g_array_append_val (steps, saved);
  return &g_array_index (steps, KerfSavedStep, steps->len - 1);
}

KerfSavedStep *
kerf_saved_steps_add_copy (GArray *steps, const KerfSavedStep *saved, gboolean with_fitted)
{
  KerfSavedStep *copy = kerf_saved_steps_add (steps, saved->step, saved->serial);

  for (guint i = 0; i < saved->origins->len; i++)
    {
      KerfOrigin origin = g_array_index (saved->origins, KerfOrigin, i);

      origin.name = g_strdup (origin.name);
      origin.sides = g_strdup (origin.sides);
      g_array_append_val (copy->origins, origin);
    }
  if (with_fitted)
    {
      copy->fitted = saved->fitted != NULL ? kerf_step_ref (saved->fitted) : NULL;
      g_array_append_vals (copy->layout, saved->layout->data, saved->layout->len);
    }
  return copy;
}

/* It has no targets of its own. */
static KerfStep *
dup_fitted (const KerfStage *stage)
{
  KerfStep *fitted;

  if (stage->fitted != NULL)
    return kerf_step_ref (stage->fitted);
  if (stage->step->kind->freeze_auto_values == NULL)
    return NULL;
  fitted = kerf_step_copy (stage->step);
  g_array_set_size (fitted->targets, 0);
  fitted->kind->freeze_auto_values (fitted, stage);
  return fitted;
}

void
kerf_saved_steps_add_stage (GArray *steps, const KerfStage *stage, const KerfStage *before,
                            gboolean with_fitted)
{
  KerfSavedStep *saved = kerf_saved_steps_add (steps, stage->step, stage->serial);

  kerf_stage_list_origins (stage, before, saved->origins);
  if (!with_fitted)
    return;
  saved->fitted = dup_fitted (stage);
  kerf_stage_list_layout (stage, saved->layout);
}

static KerfStage *
apply_fitted (const KerfSavedStep *saved, const KerfStep *step, const KerfStage *before, const KerfJob *job,
              GError **error)
{
  g_autoptr (KerfStep) aimed = kerf_step_copy (saved->fitted);
  KerfStage *stage;

  g_array_append_vals (aimed->targets, step->targets->data, step->targets->len);
  stage = kerf_stage_new (before, aimed, saved->serial, job, error);
  if (stage == NULL)
    return NULL;
  kerf_step_unref (stage->step);
  stage->step = kerf_step_ref (step);
  stage->fitted = kerf_step_ref (saved->fitted);
  return stage;
}

/* Fitting comes first because only it repeats the very bytes: given as settings, the same values take
 * another way through the arithmetic. */
KerfStage *
kerf_saved_step_apply (const KerfSavedStep *saved, const KerfStep *step, const KerfStage *before,
                       const KerfJob *job, GError **error)
{
  if (saved->fitted == NULL)
    return kerf_stage_new (before, step, saved->serial, job, error);

  g_autoptr (KerfStage) stage = kerf_stage_new (before, step, saved->serial, job, NULL);
  g_autoptr (KerfStep) fitted = stage != NULL ? dup_fitted (stage) : NULL;

  if (kerf_step_equal (fitted, saved->fitted))
    return g_steal_pointer (&stage);
  g_clear_pointer (&stage, kerf_stage_unref);
  return kerf_job_check (job, error) ? apply_fitted (saved, step, before, job, error) : NULL;
}

#include "history/kerf-document.h"

#include "history/kerf-replay-private.h"

struct KerfDocument
{
  GPtrArray *stages;
  GPtrArray *no_bodies;
  GArray *waiting; /* of KerfSavedStep */
  GError *obstacle;
};

KerfDocument *
kerf_document_new (void)
{
  KerfDocument *document = g_atomic_rc_box_new0 (KerfDocument);

  document->stages = g_ptr_array_new_with_free_func ((GDestroyNotify) kerf_stage_unref);
  document->no_bodies = kerf_bodies_new ();
  document->waiting = kerf_saved_steps_new ();
  return document;
}

KerfDocument *
kerf_document_ref (const KerfDocument *document)
{
  return g_atomic_rc_box_acquire ((KerfDocument *) document);
}

static void
document_clear (gpointer data)
{
  KerfDocument *document = data;

  g_ptr_array_unref (document->stages);
  g_ptr_array_unref (document->no_bodies);
  g_array_unref (document->waiting);
  g_clear_error (&document->obstacle);
}

void
kerf_document_unref (KerfDocument *document)
{
  g_atomic_rc_box_release_full (document, document_clear);
}

static const KerfSavedStep *
get_waiting (const KerfDocument *document, guint index)
{
  g_assert (index - document->stages->len < document->waiting->len);
  return &g_array_index (document->waiting, KerfSavedStep, index - document->stages->len);
}

guint
kerf_document_get_n_steps (const KerfDocument *document)
{
  return document->stages->len + document->waiting->len;
}

const KerfStep *
kerf_document_get_step (const KerfDocument *document, guint index)
{
  return index < document->stages->len ? kerf_document_get_stage (document, index)->step
                                       : get_waiting (document, index)->step;
}

guint
kerf_document_get_serial (const KerfDocument *document, guint index)
{
  return index < document->stages->len ? kerf_document_get_stage (document, index)->serial
                                       : get_waiting (document, index)->serial;
}

guint
kerf_document_count_editable (const KerfDocument *document)
{
  return document->stages->len + (document->obstacle != NULL);
}

const GError *
kerf_document_get_obstacle (const KerfDocument *document)
{
  return document->obstacle;
}

guint
kerf_document_get_n_stages (const KerfDocument *document)
{
  return document->stages->len;
}

const KerfStage *
kerf_document_get_stage (const KerfDocument *document, guint index)
{
  g_assert (index < document->stages->len);
  return document->stages->pdata[index];
}

const KerfStage *
kerf_document_get_last_stage (const KerfDocument *document)
{
  return document->stages->len > 0 ? document->stages->pdata[document->stages->len - 1] : NULL;
}

GPtrArray *
kerf_document_get_bodies (const KerfDocument *document)
{
  const KerfStage *last = kerf_document_get_last_stage (document);

  return last != NULL ? last->bodies : document->no_bodies;
}

KerfDocument *
kerf_document_truncate (const KerfDocument *document, guint n_stages)
{
  KerfDocument *start = kerf_document_new ();

  for (guint i = 0; i < n_stages; i++)
    g_ptr_array_add (start->stages, kerf_stage_ref (kerf_document_get_stage (document, i)));
  return start;
}

/* For a step that worked before, where the cause alone would not tell which one is meant. */
static gboolean
blame_step (const KerfStep *step, guint index, const GError *cause, GError **error)
{
  g_autofree char *title = step->kind->describe (step);

  /* Translators: the step's number and title; a sentence with the cause follows. */
  g_propagate_prefixed_error (error, g_error_copy (cause), _ ("Step %u (%s) no longer works. "), index + 1,
                              title);
  return FALSE;
}

gboolean
kerf_document_check_complete (const KerfDocument *document, GError **error)
{
  guint index = document->stages->len;

  return document->obstacle == NULL
         || blame_step (kerf_document_get_step (document, index), index, document->obstacle, error);
}

/* The steps from @first on. */
static GArray *
dup_steps (const KerfDocument *document, guint first, gboolean with_fitted)
{
  GArray *steps = kerf_saved_steps_new ();

  for (guint i = first; i < document->stages->len; i++)
    {
      KerfSavedStep *saved = kerf_saved_steps_add_stage (steps, document->stages->pdata[i],
                                                         i > 0 ? document->stages->pdata[i - 1] : NULL);

      if (with_fitted)
        kerf_saved_step_keep_fitted (saved, document->stages->pdata[i]);
    }
  for (guint i = 0; i < document->waiting->len; i++)
    kerf_saved_steps_add_copy (steps, &g_array_index (document->waiting, KerfSavedStep, i), with_fitted);
  return steps;
}

GArray *
kerf_document_dup_saved_steps (const KerfDocument *document)
{
  return dup_steps (document, 0, TRUE);
}

KerfDocument *
kerf_document_append (const KerfDocument *document, const KerfStep *step, const KerfJob *job, GError **error)
{
  guint highest_serial = 0;
  KerfDocument *longer;
  KerfStage *stage;

  for (guint i = 0; i < kerf_document_get_n_steps (document); i++)
    highest_serial = MAX (highest_serial, kerf_document_get_serial (document, i));
  stage = kerf_stage_new (kerf_document_get_last_stage (document), step, highest_serial + 1, job, error);
  if (stage == NULL)
    return NULL;

  longer = kerf_document_truncate (document, document->stages->len);
  g_ptr_array_add (longer->stages, stage);
  if (document->obstacle != NULL)
    {
      g_array_unref (longer->waiting);
      longer->waiting = dup_steps (document, document->stages->len, FALSE);
      longer->obstacle = g_error_copy (document->obstacle);
    }
  return longer;
}

/* For a document that nobody else has seen yet. The step at @changed, if there is one, is replaced or with
 * NULL dropped. Returns the place in @steps of the first that had to wait. */
static guint
replay_steps (KerfDocument *document, const GArray *steps, guint changed, const KerfStep *replacement,
              const KerfJob *job)
{
  g_autoptr (KerfReplay) replay = kerf_replay_new ();
  guint n_passed = 0;

  for (guint i = 0; i < steps->len; i++)
    {
      const KerfSavedStep *saved = &g_array_index (steps, KerfSavedStep, i);
      KerfJob part = kerf_job_stage (job, (double) i / steps->len, (i + 1.0) / steps->len);
      KerfStage *stage = NULL;

      if (i == changed && replacement == NULL)
        kerf_replay_skip (replay, saved);
      else if (document->obstacle == NULL
               && (stage = kerf_replay_apply (replay, saved, i == changed ? replacement : NULL,
                                              kerf_document_get_last_stage (document), &part,
                                              &document->obstacle))
                      != NULL)
        g_ptr_array_add (document->stages, stage);
      else
        kerf_replay_update (replay, kerf_saved_steps_add_copy (document->waiting, saved, TRUE));
      n_passed += document->obstacle == NULL;
    }
  return n_passed;
}

KerfDocument *
kerf_document_new_saved (const GArray *steps, const KerfJob *job, GError **error)
{
  g_autoptr (KerfDocument) document = kerf_document_new ();
  guint n_passed = replay_steps (document, steps, steps->len, NULL, job);

  if (!kerf_job_check (job, error) || (n_passed == 0 && !kerf_document_check_complete (document, error)))
    return NULL;
  return g_steal_pointer (&document);
}

KerfDocument *
kerf_document_replace (const KerfDocument *document, guint index, const KerfStep *step, const KerfJob *job,
                       GError **error)
{
  guint first = MIN (index, document->stages->len);
  g_autoptr (KerfDocument) edited = kerf_document_truncate (document, first);
  g_autoptr (GArray) steps = dup_steps (document, first, FALSE);
  guint stopped = first + replay_steps (edited, steps, index - first, step, job);

  if (!kerf_job_check (job, error))
    return NULL;
  if (edited->obstacle == NULL)
    return g_steal_pointer (&edited);

  /* Only a step that was waiting may go on waiting, and only behind one that works. */
  if (step != NULL && stopped == index)
    g_propagate_error (error, g_error_copy (edited->obstacle));
  else if (stopped < document->stages->len || edited->stages->len == 0 || (step != NULL && stopped < index))
    blame_step (kerf_document_get_step (document, stopped), stopped, edited->obstacle, error);
  else
    return g_steal_pointer (&edited);
  return NULL;
}

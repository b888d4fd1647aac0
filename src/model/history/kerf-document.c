#include "history/kerf-document.h"

#include "document/kerf-grouping.h"
#include "history/kerf-replay-private.h"

struct KerfDocument
{
  GPtrArray *stages;
  GPtrArray *no_bodies;
  GArray *waiting; /* of KerfSavedStep */
  GError *failure;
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
  g_clear_error (&document->failure);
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
  return document->stages->len + (document->failure != NULL);
}

const GError *
kerf_document_get_failure (const KerfDocument *document)
{
  return document->failure;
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

/* A mesh that comes unchanged from @before has been checked there. */
static gboolean
has_valid_bodies (const KerfStage *stage, const GPtrArray *before)
{
  g_autoptr (GHashTable) by_id = kerf_bodies_index (stage->bodies), earlier = kerf_bodies_index (before);

  for (guint i = 0; i < stage->bodies->len; i++)
    {
      const KerfBody *body = stage->bodies->pdata[i], *same = g_hash_table_lookup (earlier, &body->id);

      if ((same == NULL && kerf_body_id_get_serial (body->id) != stage->serial)
          || !g_utf8_validate (body->name, -1, NULL) || !kerf_transform_is_rigid (&body->placement)
          || ((same == NULL || same->mesh != body->mesh) && !kerf_mesh_is_valid (body->mesh)))
        return FALSE;
    }
  return g_hash_table_size (by_id) == stage->bodies->len && kerf_bodies_have_valid_groups (stage->bodies);
}

gboolean
kerf_document_is_valid (const KerfDocument *document, guint first_stage)
{
  g_autoptr (GHashTable) serials = g_hash_table_new (NULL, NULL);

  for (guint i = 0; i < kerf_document_get_n_steps (document); i++)
    if (!g_hash_table_add (serials, GUINT_TO_POINTER (kerf_document_get_serial (document, i))))
      return FALSE;
  for (guint i = first_stage; i < document->stages->len; i++)
    if (!has_valid_bodies (document->stages->pdata[i],
                           i > 0 ? kerf_document_get_stage (document, i - 1)->bodies : document->no_bodies))
      return FALSE;
  return !g_hash_table_contains (serials, NULL)
         && (document->failure != NULL) == (document->waiting->len > 0);
}

KerfDocument *
kerf_document_truncate (const KerfDocument *document, guint n_stages)
{
  KerfDocument *start = kerf_document_new ();

  for (guint i = 0; i < n_stages; i++)
    g_ptr_array_add (start->stages, kerf_stage_ref (kerf_document_get_stage (document, i)));
  kerf_validate (kerf_document_is_valid (start, n_stages));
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

  return document->failure == NULL
         || blame_step (kerf_document_get_step (document, index), index, document->failure, error);
}

/* The steps from @first on. */
static GArray *
dup_steps (const KerfDocument *document, guint first, gboolean with_fitted)
{
  GArray *steps = kerf_saved_steps_new ();

  for (guint i = first; i < document->stages->len; i++)
    kerf_saved_steps_add_stage (steps, document->stages->pdata[i],
                                i > 0 ? document->stages->pdata[i - 1] : NULL, with_fitted);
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
  if (document->failure != NULL)
    {
      g_array_unref (longer->waiting);
      longer->waiting = dup_steps (document, document->stages->len, FALSE);
      longer->failure = g_error_copy (document->failure);
    }
  kerf_validate (kerf_document_is_valid (longer, document->stages->len));
  return longer;
}

KerfDocument *
kerf_document_new_saved (const GArray *steps, const KerfJob *job, GError **error)
{
  g_autoptr (KerfDocument) document = kerf_document_new ();
  guint n_passed =
      kerf_replay (steps, steps->len, NULL, document->stages, document->waiting, job, &document->failure);

  if (!kerf_job_check (job, error) || (n_passed == 0 && !kerf_document_check_complete (document, error)))
    return NULL;
  kerf_validate (kerf_document_is_valid (document, 0));
  return g_steal_pointer (&document);
}

KerfDocument *
kerf_document_replace (const KerfDocument *document, guint index, const KerfStep *step, const KerfJob *job,
                       GError **error)
{
  guint first = MIN (index, document->stages->len);
  g_autoptr (KerfDocument) edited = kerf_document_truncate (document, first);
  g_autoptr (GArray) steps = dup_steps (document, first, FALSE);
  guint stopped =
      first
      + kerf_replay (steps, index - first, step, edited->stages, edited->waiting, job, &edited->failure);

  if (!kerf_job_check (job, error))
    return NULL;
  kerf_validate (kerf_document_is_valid (edited, first));
  if (edited->failure == NULL)
    return g_steal_pointer (&edited);

  /* Only a step that was waiting may go on waiting, and only behind one that works. */
  if (step != NULL && stopped == index)
    g_propagate_error (error, g_error_copy (edited->failure));
  else if (stopped < document->stages->len || edited->stages->len == 0 || (step != NULL && stopped < index))
    blame_step (kerf_document_get_step (document, stopped), stopped, edited->failure, error);
  else
    return g_steal_pointer (&edited);
  return NULL;
}

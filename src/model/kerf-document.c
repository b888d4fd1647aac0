#include "kerf-document.h"

struct KerfDocument
{
  GPtrArray *stages;
  GPtrArray *no_bodies;
};

KerfDocument *
kerf_document_new (void)
{
  KerfDocument *document = g_atomic_rc_box_new0 (KerfDocument);

  document->stages = g_ptr_array_new_with_free_func ((GDestroyNotify) kerf_stage_unref);
  document->no_bodies = kerf_bodies_new ();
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
}

void
kerf_document_unref (KerfDocument *document)
{
  g_atomic_rc_box_release_full (document, document_clear);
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

/* Only for a document that nobody else has seen yet. */
static gboolean
extend (KerfDocument *document, const KerfStep *step, guint serial, const KerfJob *job, GError **error)
{
  KerfStage *stage = kerf_stage_new (kerf_document_get_last_stage (document), step, serial, job, error);

  if (stage != NULL)
    g_ptr_array_add (document->stages, stage);
  return stage != NULL;
}

/* For a step that worked before, where the cause alone would not tell which one is meant. */
static void
blame_step (const KerfStep *step, guint index, GError **error)
{
  g_autofree char *title = step->kind->describe (step);

  /* Translators: the step's number and title; a sentence with the cause follows. */
  g_prefix_error (error, _ ("Step %u (%s) no longer works. "), index + 1, title);
}

KerfDocument *
kerf_document_append_saved (const KerfDocument *document, const KerfStep *step, guint serial,
                            const KerfJob *job, GError **error)
{
  g_autoptr (KerfDocument) longer = kerf_document_truncate (document, document->stages->len);

  if (extend (longer, step, serial, job, error))
    return g_steal_pointer (&longer);
  blame_step (step, document->stages->len, error);
  return NULL;
}

KerfDocument *
kerf_document_append (const KerfDocument *document, const KerfStep *step, const KerfJob *job, GError **error)
{
  g_autoptr (KerfDocument) longer = kerf_document_truncate (document, document->stages->len);
  const KerfStage *last = kerf_document_get_last_stage (document);

  return extend (longer, step, last != NULL ? last->serial + 1 : 1, job, error) ? g_steal_pointer (&longer)
                                                                                : NULL;
}

KerfDocument *
kerf_document_replace (const KerfDocument *document, guint index, const KerfStep *step, const KerfJob *job,
                       GError **error)
{
  g_autoptr (KerfDocument) edited = kerf_document_truncate (document, index);
  double n_redone = document->stages->len - index;

  for (guint i = index; i < document->stages->len; i++)
    {
      const KerfStage *old = document->stages->pdata[i];
      const KerfStep *redone = i == index ? step : old->step;
      KerfJob part = kerf_job_stage (job, (i - index) / n_redone, (i + 1 - index) / n_redone);

      if (redone == NULL || extend (edited, redone, old->serial, &part, error))
        continue;
      if (i > index)
        blame_step (redone, i, error);
      return NULL;
    }
  return g_steal_pointer (&edited);
}

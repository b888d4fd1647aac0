#include "session/kerf-import-edit.h"

struct KerfImportEdit
{
  KerfStep *before;
  _Atomic (KerfStep *) after; /* set by the worker */
  gboolean as_is;
  KerfEditEffect effect;
};

static void
edit_clear (gpointer data)
{
  KerfImportEdit *edit = data;

  kerf_step_unref (edit->before);
  if (edit->after != NULL)
    kerf_step_unref (edit->after);
}

void
kerf_import_edit_unref (gpointer edit)
{
  g_atomic_rc_box_release_full (edit, edit_clear);
}

KerfEditEffect
kerf_import_edit_get_effect (const KerfImportEdit *edit)
{
  return edit->effect;
}

gboolean
kerf_import_edit_has_made (const KerfImportEdit *edit, const KerfStepImport *import)
{
  return edit->after == &import->step;
}

static int
find_index (const KerfDocument *document, const KerfStep *step)
{
  for (guint i = 0; i < kerf_document_get_n_steps (document); i++)
    if (kerf_document_get_step (document, i) == step)
      return (int) i;
  return -1;
}

const KerfStepImport *
kerf_import_edit_find_step (const KerfImportEdit *edit, const KerfDocument *document)
{
  int index = MAX (find_index (document, edit->after), find_index (document, edit->before));

  return index >= 0 ? (const KerfStepImport *) kerf_document_get_step (document, index) : NULL;
}

static KerfDocument *
run (const KerfDocument *document, gpointer data, const KerfJob *job, GError **error)
{
  KerfImportEdit *edit = data;
  int index = find_index (document, edit->before);

  if (index < 0)
    return kerf_document_ref (document);

  double share = index + 1 < (int) kerf_document_get_n_steps (document) ? 0.5 : 0.95;
  KerfJob mending = kerf_job_stage (job, 0, share), computing = kerf_job_stage (job, share, 1);
  KerfStepImport *changed = kerf_step_copy (edit->before);

  edit->after = &changed->step;
  /* A file that has just opened stays open past the limit of crossings; its notes tell of that. */
  if (!kerf_step_import_set_as_is (changed, edit->as_is, &mending,
                                   edit->effect == KERF_EDIT_PUSHES ? error : NULL)
      && (edit->effect == KERF_EDIT_PUSHES || !kerf_job_check (job, error)))
    return NULL;
  return kerf_document_replace (document, index, &changed->step, &computing, error);
}

KerfImportEdit *
kerf_import_edit_start (KerfSession *session, const KerfStepImport *import, gboolean as_is,
                        KerfEditEffect effect)
{
  static const KerfEdit kinds[] = {
    [KERF_EDIT_PUSHES] = { N_ ("Computing the steps again…"), N_ ("Could Not Change the Step"), run,
                           kerf_import_edit_unref, KERF_EDIT_PUSHES },
    [KERF_EDIT_AMENDS] = { N_ ("Searching for crossings…"), N_ ("Could Not Mend the Part"), run,
                           kerf_import_edit_unref, KERF_EDIT_AMENDS },
    [KERF_EDIT_RESTARTS] = { N_ ("Searching for crossings…"), N_ ("Could Not Mend the Part"), run,
                             kerf_import_edit_unref, KERF_EDIT_RESTARTS },
  };
  KerfImportEdit *edit = g_atomic_rc_box_new0 (KerfImportEdit);

  edit->before = kerf_step_ref (&import->step);
  edit->as_is = as_is;
  edit->effect = effect;
  kerf_session_start_edit (session, &kinds[effect], g_atomic_rc_box_acquire (edit));
  return edit;
}

#include "call/kerf-input.h"

#include "base/kerf-units.h"
#include "call/kerf-report.h"
#include "import/kerf-step-import.h"
#include "layers/kerf-layer-file.h"
#include "project/kerf-project.h"

/* Beyond this many, repaired bodies are only counted. */
#define MOST_BODIES_TOLD 10

static void
warn_of_repairs (KerfCall *call, const KerfStepImport *import)
{
  guint n_repaired = 0;

  for (guint i = 0; i < import->objects->len; i++)
    {
      const KerfObject *object = &g_array_index (import->objects, KerfObject, i);

      if (kerf_repair_report_is_empty (object->repairs) || ++n_repaired > MOST_BODIES_TOLD)
        continue;

      g_auto (GStrv) sentences = kerf_repair_report_describe (object->repairs);

      for (char **sentence = sentences; *sentence != NULL; sentence++)
        kerf_call_warn (call, "%s: %s", import->objects->len > 1 ? object->name : import->file_name,
                        *sentence);
    }

  guint untold = MAX (n_repaired, MOST_BODIES_TOLD) - MOST_BODIES_TOLD;

  if (untold > 0)
    kerf_call_warn (call,
                    ngettext ("%u more part has flaws. “kerf-cli info --json” lists them.",
                              "%u more parts have flaws. “kerf-cli info --json” lists them.", untold),
                    untold);
}

static void
warn_of_size (KerfCall *call, const KerfStepImport *import)
{
  KerfVec3 size = kerf_step_import_get_size (import, 1);

  /* Translators: a file name, then the part's size. */
  kerf_call_warn (
      call, _ ("%s: A size of %s mm is unusual. If the file is in another unit, use --units or --scale."),
      import->file_name, kerf_call_size (call, size, 4));
  for (KerfUnit unit = KERF_UNIT_CM; unit < KERF_N_UNITS; unit++)
    {
      size = kerf_step_import_get_size (import, kerf_unit_get_millimetres (unit));
      if (kerf_size_is_plausible (size))
        /* Translators: a unit's symbol such as "in", then the part's size. */
        kerf_call_warn (call, _ ("With --units=%s it measures %s mm."), kerf_unit_get_symbol (unit),
                        kerf_call_size (call, size, 4));
    }
}

static gboolean
check_kind (const char *path, GError **error)
{
  if (kerf_path_is_project (path))
    return kerf_fail (error, KERF_ERROR_SETTING,
                      _ ("This command reads no projects. “kerf-cli run” writes a project’s pieces."));
  if (kerf_path_is_layer_file (path))
    return kerf_fail (
        error, KERF_ERROR_SETTING,
        _ ("This command reads no layer files. “kerf-cli convert” writes layers in another format."));
  return TRUE;
}

static gboolean
mend (KerfCall *call, KerfStepImport *import, const KerfJob *job, GError **error)
{
  KerfStepImport settings = { 0 };
  g_autoptr (GError) cause = NULL;
  gboolean has_parts = FALSE;

  kerf_call_read_params (call, kerf_step_import_kind.params, &settings);
  for (guint i = 0; i < import->objects->len; i++)
    has_parts |= g_array_index (import->objects, KerfObject, i).parts != NULL;
  if (kerf_step_import_set_as_is (import, settings.as_is || (call->puts_off_search && !has_parts), job,
                                  &cause))
    return TRUE;
  return kerf_job_check (job, error)
         /* Translators: a file name, then sentences with the cause. */
         && kerf_fail (error, cause->code, _ ("%s: %s Add --as-is to take the file without mending."),
                       import->file_name, cause->message);
}

static KerfDocument *
add_file (KerfCall *call, const KerfDocument *document, const char *path, const KerfJob *job, GError **error)
{
  KerfJob reading = kerf_job_stage (job, 0, 0.5), mending = kerf_job_stage (job, 0.5, 1),
          ending = kerf_job_stage (job, 1, 1);
  KerfStepImport *import = check_kind (path, error) ? kerf_step_import_read (path, &reading, error) : NULL;
  g_autoptr (KerfStep) step = (KerfStep *) import;

  if (import == NULL || !mend (call, import, &mending, error))
    return NULL;

  g_auto (GStrv) notes = kerf_step_import_dup_notes (import);

  import->scale =
      kerf_call_has (call, "units") ? kerf_step_import_get_scale_for (import, call->scale) : call->scale;
  for (char **note = notes; *note != NULL; note++)
    kerf_call_warn (call, "%s: %s", import->file_name, *note);
  warn_of_repairs (call, import);
  if (!call->has_scale && kerf_step_import_needs_unit (import))
    warn_of_size (call, import);
  return kerf_document_append (document, step, &ending, error);
}

KerfDocument *
kerf_call_load (KerfCall *call, const KerfJob *job, GError **error)
{
  KerfDocument *document = kerf_document_new ();

  for (guint i = 0; document != NULL && i < call->n_files; i++)
    {
      g_autoptr (KerfDocument) before = document;
      KerfJob file_job = kerf_job_stage (job, (double) i / call->n_files, (i + 1.0) / call->n_files);

      document = add_file (call, before, call->files[i], &file_job, error);
    }
  return document;
}

KerfDocument *
kerf_call_load_file (KerfCall *call, const char *path, const KerfJob *job, GError **error)
{
  g_autoptr (KerfDocument) empty = kerf_document_new ();

  return add_file (call, empty, path, job, error);
}

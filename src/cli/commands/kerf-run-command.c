#include "call/kerf-report.h"
#include "call/kerf-writing.h"
#include "commands/kerf-commands.h"
#include "cut/kerf-step-cut.h"
#include "pack/fit.h"
#include "project/kerf-project.h"
#include "workflows/kerf-orienting.h"

static const KerfOption OPTIONS[] = {
  { "placed", NULL, N_ ("Write each piece where its build has it") },
  { 0 },
};

/* The same cuts and poses, with every build laid out in @build_volume. */
static KerfDocument *
lay_out_again (const KerfDocument *saved, KerfVec3 build_volume, const KerfJob *job, GError **error)
{
  KerfDocument *document = kerf_document_ref (saved);
  guint count = kerf_document_get_n_stages (saved);

  for (guint i = 0; i < count && document != NULL; i++)
    {
      KerfJob stage_job = kerf_job_stage (job, (double) i / count, (i + 1.0) / count);
      const KerfPackOptions *packing = kerf_step_get_packing (kerf_document_get_stage (document, i)->step);

      if (packing == NULL || kerf_vec3_distance (packing->build_volume, build_volume) == 0)
        continue;

      g_autoptr (KerfDocument) before = document;
      g_autoptr (KerfStep) step = kerf_step_copy (kerf_document_get_stage (before, i)->step);

      kerf_step_get_packing (step)->build_volume = build_volume;
      document = kerf_document_replace (before, i, step, &stage_job, error);
    }
  return document;
}

/* A flag for each body, judged with its group. One that has a build fits there. NULL only after a failure. */
static gboolean *
find_oversized (const GPtrArray *bodies, KerfVec3 build_volume, const KerfJob *job, GError **error)
{
  g_autofree gboolean *oversized = kerf_new (gboolean, bodies->len),
                      *by_group = kerf_new0 (gboolean, bodies->len);
  g_autofree guint32 *numbers = kerf_bodies_number_groups (bodies, NULL);
  g_autoptr (GPtrArray) groups = kerf_bodies_list_groups (bodies);

  for (guint g = 0; g < groups->len; g++)
    {
      if (kerf_part_is_packed (groups->pdata[g]))
        continue;

      g_autoptr (KerfMesh) whole = kerf_bodies_merge_meshes (groups->pdata[g]);
      KerfJob stage_job = kerf_job_stage (job, (double) g / groups->len, (g + 1.0) / groups->len);
      GError *failure = NULL;

      by_group[g] = kerf_mesh_fit (whole, build_volume, &stage_job, NULL, &failure) == KERF_FIT_NONE;
      if (failure != NULL)
        {
          g_propagate_error (error, failure);
          return NULL;
        }
    }
  for (guint i = 0; i < bodies->len; i++)
    oversized[i] = by_group[numbers[i]];
  return g_steal_pointer (&oversized);
}

static void
report_oversized (KerfCall *call, const GPtrArray *bodies, const gboolean *oversized, char **files)
{
  const KerfMachine *machine = kerf_call_get_machine (call);

  kerf_report_begin_array (call, "oversized");
  for (guint i = 0; i < bodies->len; i++)
    if (oversized[i])
      {
        kerf_report_text (call, NULL, files[i]);
        /* Translators: a part's name, a machine's name, and its build volume. */
        kerf_call_warn (call, _ ("“%s” does not fit “%s”, which builds %s mm."),
                        ((const KerfBody *) bodies->pdata[i])->name, kerf_machine_get_title (machine),
                        kerf_call_size (call, machine->build_volume, 6));
      }
  kerf_report_end_array (call);
}

static void
warn_of_unplaced (KerfCall *call, const GPtrArray *bodies)
{
  for (guint i = 0; i < bodies->len; i++)
    {
      const KerfBody *body = bodies->pdata[i];

      if (body->build == 0)
        kerf_call_warn (call, _ ("“%s” is in no build, so it was written where the model has it."),
                        body->name);
    }
}

static void
warn_of_cuts (KerfCall *call, const KerfDocument *document)
{
  for (guint i = 0; i < kerf_document_get_n_stages (document); i++)
    {
      const KerfStage *stage = kerf_document_get_stage (document, i);
      const KerfStepCutReport *report = stage->step->kind == &kerf_step_cut_kind ? stage->report : NULL;

      for (guint k = 0; report != NULL && k < report->warnings->len; k++)
        /* Translators: the number of a step in a project, and a warning about it. */
        kerf_call_warn (call, _ ("Step %u: %s"), i + 1, (const char *) report->warnings->pdata[k]);
    }
}

static gboolean
run_project (KerfCall *call, GError **error)
{
  const char *folder = kerf_call_text (call, "output");
  gboolean has_machine = kerf_call_has (call, "machine");
  KerfVec3 build_volume = kerf_call_get_machine (call)->build_volume;
  KerfJob computing = kerf_job_stage (&call->job, 0, has_machine ? 0.45 : 0.9);
  KerfJob packing = kerf_job_stage (&call->job, 0.45, 0.85), fitting = kerf_job_stage (&call->job, 0.85, 0.9);
  KerfJob writing = kerf_job_stage (&call->job, 0.9, 1);
  KerfExportOptions options = kerf_call_export_options (call);

  options.placed = kerf_call_has (call, "placed");
  kerf_call_require (call, "output");
  if (call->has_scale)
    kerf_call_reject (call, _ ("A project keeps its own scale, so --units and --scale do not apply."));
  if (!kerf_call_check (call, error) || !kerf_call_check_folder (call, folder, error))
    return FALSE;

  g_autoptr (KerfProject) project = kerf_project_load (call->files[0], &computing, error);

  if (project == NULL)
    return FALSE;

  g_autoptr (KerfDocument) document = has_machine
                                          ? lay_out_again (project->document, build_volume, &packing, error)
                                          : kerf_document_ref (project->document);

  if (document == NULL)
    return FALSE;

  const GPtrArray *bodies = kerf_document_get_bodies (document);
  g_autofree gboolean *oversized =
      has_machine ? find_oversized (bodies, build_volume, &fitting, error) : NULL;

  if (has_machine && oversized == NULL)
    return FALSE;

  g_auto (GStrv) files = kerf_export_folder (bodies, folder, &options, &writing, error);

  if (files == NULL)
    return FALSE;
  kerf_report_begin_array (call, "files");
  for (char **file = files; *file != NULL; file++)
    {
      kerf_report_text (call, NULL, *file);
      kerf_call_say (call, "%s", *file);
    }
  kerf_report_end_array (call);
  warn_of_cuts (call, document);
  if (has_machine)
    report_oversized (call, bodies, oversized, files);
  if (options.placed)
    warn_of_unplaced (call, bodies);
  return TRUE;
}

const KerfCommand kerf_run_command = {
  .name = "run",
  .usage = "PROJECT.kerf -o DIR",
  .summary = N_ ("Replay a project and write its pieces"),
  .min_files = 1,
  .max_files = 1,
  .options = { OPTIONS, kerf_output_options },
  .run = run_project,
};

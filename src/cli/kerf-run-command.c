#include "kerf-commands.h"
#include "kerf-project.h"
#include "kerf-report.h"
#include "kerf-writing.h"

static const KerfOption OPTIONS[] = {
  { "placed", NULL, N_ ("Write each piece where its build has it") },
  { 0 },
};

static gboolean
run_project (KerfCall *call, GError **error)
{
  const char *folder = kerf_call_text (call, "output");
  KerfJob computing = kerf_job_stage (&call->job, 0, 0.9), writing = kerf_job_stage (&call->job, 0.9, 1);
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

  g_auto (GStrv) files =
      kerf_export_folder (kerf_document_get_bodies (project->document), folder, &options, &writing, error);

  if (files == NULL)
    return FALSE;
  kerf_report_begin_array (call, "files");
  for (char **file = files; *file != NULL; file++)
    {
      kerf_report_text (call, NULL, *file);
      kerf_call_say (call, "%s", *file);
    }
  kerf_report_end_array (call);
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

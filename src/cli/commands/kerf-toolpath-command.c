#include "call/kerf-input.h"
#include "call/kerf-report.h"
#include "call/kerf-writing.h"
#include "commands/kerf-commands.h"
#include "layers/kerf-gcode.h"

// clang-format off
static const KerfOption OPTIONS[] = {
  { "output", "OUT.nc", N_("Where to write the G-code") },
  KERF_OVERWRITE_OPTION,
  { 0 },
};
// clang-format on

/* With the diameter given, no default depends on the part. */
static gboolean
read_options (KerfCall *call, KerfToolpathOptions *options, GError **error)
{
  *options = kerf_toolpath_options_default ((KerfBox){ 0 });

  KerfToolpathOptions given = *options;
  KerfParamSet chosen = kerf_call_read_params (call, kerf_toolpath_params, &given);

  kerf_call_require (call, "output");
  options->tool_diameter = given.tool_diameter;
  kerf_toolpath_options_update_defaults (options);
  kerf_params_copy (kerf_toolpath_params, chosen, &given, options);
  return kerf_call_check (call, error) && kerf_toolpath_options_check (options, error);
}

static void
report (KerfCall *call, const KerfToolpath *path)
{
  kerf_report_int (call, "levels", path->n_levels);
  kerf_report_int (call, "outlines", (gint64) path->n_outlines);
  kerf_report_number (call, "length", path->length);
  kerf_report_number (call, "plunge_length", path->plunge_length);
  kerf_report_number (call, "rapid_length", path->rapid_length);
  kerf_report_number (call, "time", path->time);
  kerf_report_settings (call, kerf_toolpath_params, &path->options);
  kerf_call_say (call, _ ("Levels: %u"), path->n_levels);
  kerf_call_say (call, _ ("Outlines: %zu, %.0f mm in all"), path->n_outlines, path->length);
  kerf_call_say (call, _ ("Time: about %.1f min"), path->time / 60);
}

static gboolean
make_toolpath (KerfCall *call, GError **error)
{
  KerfJob loading = kerf_job_stage (&call->job, 0, 0.05), planning = kerf_job_stage (&call->job, 0.05, 0.95);
  KerfJob writing = kerf_job_stage (&call->job, 0.95, 1);
  const char *output = kerf_call_text (call, "output");
  KerfToolpathOptions options;

  if (!read_options (call, &options, error) || !kerf_gcode_check_extension (output, error)
      || !kerf_call_check_file (call, output, error))
    return FALSE;

  g_autoptr (KerfDocument) document = kerf_call_load (call, &loading, error);

  if (document == NULL)
    return FALSE;

  const GPtrArray *bodies = kerf_document_get_bodies (document);
  g_autoptr (KerfMesh) mesh = kerf_bodies_merge_meshes (bodies);
  g_autoptr (KerfToolpath) path = kerf_toolpath_new (mesh, &options, &planning, error);

  if (path == NULL
      || !kerf_gcode_write (output, path, ((const KerfBody *) bodies->pdata[0])->name, &writing, error))
    return FALSE;
  report (call, path);
  return TRUE;
}

const KerfCommand kerf_toolpath_command = {
  .name = "toolpath",
  .usage = "FILE --tool-diameter D [--step-down S] -o OUT.nc",
  .summary = N_ ("Write waterline G-code for a ball-end cutter"),
  .min_files = 1,
  .max_files = 1,
  .params = { kerf_toolpath_params },
  .options = { OPTIONS },
  .run = make_toolpath,
};

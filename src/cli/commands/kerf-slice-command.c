#include "base/duration.h"
#include "base/number.h"
#include "call/kerf-input.h"
#include "call/kerf-report.h"
#include "call/kerf-writing.h"
#include "commands/kerf-commands.h"
#include "commands/kerf-layer-calls.h"
#include "workflows/kerf-slicing.h"

static const KerfOption OPTIONS[] = {
  { "thicknesses", "A,B,C",
    N_ ("Make adaptive layers of these thicknesses (default: those of the machine)") },
  { 0 },
};

static KerfSliceSettings
read_settings (KerfCall *call)
{
  KerfSliceSettings settings = kerf_slice_settings_for_machine (kerf_call_get_machine (call));
  KerfPlanOptions *options = &settings.options;
  const char *thicknesses = kerf_call_text (call, "thicknesses");
  guint n_limits = 0, n_layers;

  /* The limit's value is a double, but this one must be whole. */
  kerf_call_count (call, "max-layers", &n_layers);
  kerf_call_read_params (call, kerf_limit_params, &settings.limit);
  kerf_call_read_params (call, kerf_slice_params, &settings);
  kerf_call_read_params (call, kerf_plan_params, options);
  for (KerfLimitKind kind = 0; kerf_limit_params[kind].key != NULL; kind++)
    if (kerf_call_has (call, kerf_param_get_option (&kerf_limit_params[kind])))
      {
        settings.limit.kind = kind;
        n_limits++;
      }

  settings.is_adaptive = thicknesses || n_limits > 0 || kerf_call_has (call, "method");
  if (settings.is_adaptive && kerf_call_has (call, "layer"))
    kerf_call_reject (call,
                      _ ("--layer makes uniform layers, so it takes no --thicknesses, --method or limit."));
  if (settings.is_adaptive && n_limits != 1)
    kerf_call_reject (
        call, _ ("Adaptive layers need exactly one of --max-layers, --time, --max-error and --cusp."));

  if (thicknesses)
    options->n_thicknesses =
        kerf_split_numbers (thicknesses, ",", options->thicknesses, KERF_MAX_THICKNESSES);
  if (options->n_thicknesses == 0)
    kerf_call_reject (call, _ ("--thicknesses takes up to %d numbers, such as 0.1,0.2,0.3."),
                      KERF_MAX_THICKNESSES);
  kerf_call_need (call, "merge-angle", "--method taguchi", options->method == KERF_METHOD_TAGUCHI);
  return settings;
}

static void
report_slicing (KerfCall *call, const KerfSlicing *slicing, const char *path)
{
  const KerfPlan *plan = slicing->plan;
  g_autofree char *name = g_filename_display_name (path);
  g_autofree char *duration = kerf_duration_describe (plan->build_time);
  g_autofree char *run_cost = kerf_slicing_describe_run_cost (slicing);

  kerf_call_say (call, "%s", name);
  kerf_call_say (call, _ ("  Layers:       %u"), plan->n_layers);
  kerf_call_say (call, _ ("  Volume error: %s mm³"), kerf_format_significant (plan->volume_error, 4).text);
  kerf_report_number (call, "volume_error", plan->volume_error);
  kerf_report_int (call, "runs", kerf_plan_count_runs (plan));
  if (kerf_timing_is_known (&slicing->settings.options.timing))
    {
      kerf_call_say (call, _ ("  Build time:   %s"), duration);
      kerf_report_number (call, "build_time", plan->build_time);
    }
  if (run_cost)
    {
      kerf_call_warn (call, "%s", run_cost);
      kerf_report_begin_object (call, "run_cost");
      kerf_report_int (call, "unlimited_runs", slicing->run_cost.unlimited_runs);
      kerf_report_int (call, "added_layers", slicing->run_cost.added_layers);
      kerf_report_number (call, "added_error", slicing->run_cost.added_error);
      kerf_report_end_object (call);
    }
  if (kerf_mesh_format_for_path (path) == KERF_FORMAT_3MF)
    {
      g_auto (GStrv) advice = kerf_slicing_advise_on_3mf (slicing);

      kerf_report_layer_notes (call, advice, g_strv_length (advice));
    }
  if (slicing->stack->n_contours == 0)
    kerf_call_warn (call, _ ("Every layer is empty."));
  kerf_report_stack (call, slicing->stack);
}

static gboolean
has_united_layer (const KerfStack *stack)
{
  for (size_t i = 0; i < stack->marked.count; i++)
    if (stack->marked.items[i].mark == KERF_MARK_UNITED)
      return TRUE;
  return FALSE;
}

/* Slicing shows by itself whether shells cross or overlap. So for a layer file, the search for crossings runs
 * only if it does; buried faces would count in the plan. Otherwise @out_trial has the layers already. */
static KerfDocument *
load (KerfCall *call, const KerfSliceSettings *settings, const char *path, KerfSlicing **out_trial,
      GError **error)
{
  KerfJob loading = kerf_job_stage (&call->job, 0, 0.3), trying = kerf_job_stage (&call->job, 0.3, 0.7),
          mending = kerf_job_stage (&call->job, 0.7, 0.8);

  call->puts_off_search =
      kerf_layer_format_for_path (path, FALSE) != KERF_FORMAT_NONE && !kerf_call_has (call, "as-is");

  g_autoptr (KerfDocument) document = kerf_call_load (call, &loading, error);

  if (document == NULL || !call->puts_off_search)
    return g_steal_pointer (&document);
  *out_trial = kerf_slicing_new (kerf_document_get_bodies (document), settings, NULL, &trying, NULL);
  if (*out_trial != NULL && !has_united_layer ((*out_trial)->stack))
    return g_steal_pointer (&document);
  g_clear_pointer (out_trial, kerf_slicing_unref);
  call->puts_off_search = FALSE;
  return kerf_call_load (call, &mending, error);
}

static gboolean
slice (KerfCall *call, GError **error)
{
  KerfJob working = kerf_job_stage (&call->job, 0.8, 1);
  KerfSliceSettings settings = read_settings (call);
  KerfExportOptions options = kerf_call_export_options (call);
  const char *path = kerf_call_text (call, "output");
  g_autoptr (KerfDocument) document = NULL;
  g_autoptr (KerfSlicing) trial = NULL, slicing = NULL;

  kerf_call_require (call, "output");
  if (!kerf_call_check (call, error) || !kerf_slicing_check_path (path, options.overwrite, error))
    return FALSE;
  document = load (call, &settings, path, &trial, error);
  if (!document)
    return FALSE;

  /* Loading has warned of an open surface. */
  options.allow_open = TRUE;
  slicing = kerf_slicing_export (kerf_document_get_bodies (document), &settings, trial, path, &options,
                                 &working, error);
  if (slicing)
    report_slicing (call, slicing, path);
  return slicing != NULL;
}

const KerfCommand kerf_slice_command = {
  .name = "slice",
  .usage = "FILE -o OUT",
  .summary = N_ ("Write uniform or adaptive layers as .slc, .cli, .svg or .3mf"),
  .min_files = 1,
  .max_files = 1,
  .params = { kerf_slice_params, kerf_limit_params, kerf_plan_params },
  .options = { OPTIONS, kerf_output_options },
  .run = slice,
};

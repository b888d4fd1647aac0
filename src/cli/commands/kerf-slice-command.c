#include "base/number.h"
#include "call/kerf-input.h"
#include "call/kerf-report.h"
#include "call/kerf-writing.h"
#include "commands/kerf-commands.h"
#include "commands/kerf-layer-calls.h"
#include "workflows/kerf-slicing-3mf.h"

static const KerfOption OPTIONS[] = {
  { "layer", "H", N_ ("Make uniform layers of this thickness (default: the machine’s usual one)") },
  { "thicknesses", "A,B,C",
    N_ ("Make adaptive layers of these thicknesses (default: those of the machine)") },
  { "max-layers", "N", N_ ("Find the least volume error within this number of layers") },
  { "time", "4h30m", N_ ("Find the least volume error within this build time") },
  { "max-error", "MM3", N_ ("Find the fewest layers within this volume error") },
  { "cusp", "C", N_ ("The greatest cusp height, for the methods dolenc and sabourin") },
  { "method", "NAME", N_ ("The method: optimal (the default), taguchi, dolenc or sabourin") },
  { "merge-angle", "DEGREES", N_ ("The angle within which the method taguchi joins bands (default: 1)") },
  { "max-runs", "N", N_ ("Allow at most this number of runs of equal thickness; an SLC file holds 255") },
  { "layer-time", "45s", N_ ("The time for each layer (default: that of the machine)") },
  { "area-time", "SECONDS", N_ ("The further time for each mm² of a layer") },
  { "length-time", "SECONDS", N_ ("The further time for each mm of contour") },
  { "compensation", "D", N_ ("Grow each layer by this distance; a negative distance shrinks it") },
  { 0 },
};

static void
read_duration (KerfCall *call, const char *name, double *seconds)
{
  const char *text = kerf_call_text (call, name);

  if (text && !kerf_duration_parse (text, seconds))
    kerf_call_reject (call, _ ("--%s takes a time such as 45s, 90m or 4h30m, not “%s”."), name, text);
}

/* Returns how many limits were given. */
static guint
read_limit (KerfCall *call, KerfLimit *limit)
{
  static const char *const names[] = {
    [KERF_LIMIT_TIME] = "time",
    [KERF_LIMIT_LAYERS] = "max-layers",
    [KERF_LIMIT_ERROR] = "max-error",
    [KERF_LIMIT_CUSP] = "cusp",
  };
  guint n_given = 0, n_layers = 0;

  for (KerfLimitKind kind = 0; kind < G_N_ELEMENTS (names); kind++)
    if (kerf_call_has (call, names[kind]))
      {
        limit->kind = kind;
        n_given++;
      }
  read_duration (call, "time", &limit->value);
  kerf_call_number (call, "max-error", &limit->value);
  kerf_call_number (call, "cusp", &limit->value);
  if (kerf_call_count (call, "max-layers", &n_layers))
    limit->value = n_layers;
  kerf_call_count (call, "max-runs", &limit->max_runs);
  return n_given;
}

static KerfSliceSettings
read_settings (KerfCall *call)
{
  KerfSliceSettings settings = kerf_slice_settings_for_machine (kerf_call_get_machine (call));
  KerfPlanOptions *options = &settings.options;
  const char *thicknesses = kerf_call_text (call, "thicknesses");
  guint n_limits = read_limit (call, &settings.limit);
  double degrees;

  settings.is_adaptive = thicknesses || n_limits > 0 || kerf_call_has (call, "method");
  if (kerf_call_number (call, "layer", &settings.thickness) && settings.is_adaptive)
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
  kerf_call_choice (call, "method", kerf_method_names, &options->method);
  kerf_call_need (call, "merge-angle", "--method taguchi", options->method == KERF_METHOD_TAGUCHI);
  if (kerf_call_number (call, "merge-angle", &degrees))
    options->merge_angle = kerf_radians (degrees);
  read_duration (call, "layer-time", &options->timing.per_layer);
  read_duration (call, "area-time", &options->timing.per_area);
  read_duration (call, "length-time", &options->timing.per_length);
  kerf_call_number (call, "compensation", &options->compensation);
  return settings;
}

static void
report_advice (KerfCall *call, const KerfSlicing *slicing)
{
  g_auto (GStrv) advice = kerf_slicing_advise_on_3mf (slicing);

  kerf_report_begin_array (call, "notes");
  for (char **sentence = advice; *sentence != NULL; sentence++)
    {
      kerf_call_warn (call, "%s", *sentence);
      kerf_report_text (call, NULL, *sentence);
    }
  kerf_report_end_array (call);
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
  if (kerf_mesh_format_for_path (path) == KERF_MESH_FORMAT_3MF)
    report_advice (call, slicing);
  if (slicing->stack->n_contours == 0)
    kerf_call_warn (call, _ ("Every layer is empty."));
  kerf_report_stack (call, slicing->stack);
}

static gboolean
slice (KerfCall *call, GError **error)
{
  KerfJob loading = kerf_job_stage (&call->job, 0, 0.3), working = kerf_job_stage (&call->job, 0.3, 1);
  KerfSliceSettings settings = read_settings (call);
  KerfExportOptions options = kerf_call_export_options (call);
  const char *path = kerf_call_text (call, "output");
  g_autoptr (KerfDocument) document = NULL;
  g_autoptr (KerfSlicing) slicing = NULL;

  kerf_call_require (call, "output");
  if (!kerf_call_check (call, error) || !kerf_slicing_check_path (path, options.overwrite, error))
    return FALSE;
  document = kerf_call_load (call, &loading, error);
  if (!document)
    return FALSE;

  /* Loading has warned of an open surface. */
  options.allow_open = TRUE;
  slicing = kerf_slicing_export (kerf_document_get_bodies (document), &settings, NULL, path, &options,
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
  .options = { OPTIONS, kerf_output_options },
  .run = slice,
};

#include "workflows/kerf-slicing.h"

#include "base/number.h"
#include "slice/slicer.h"
#include "slice/stair-error.h"

/* How often a plan is chosen again because its real time or error is not as estimated. */
#define MAX_ATTEMPTS 12
#define WASTE_WORTH_AN_ATTEMPT 0.005

/* In mm³. A limit must be above 0 even for a part that layers build exactly. */
#define MIN_DEFAULT_ERROR 1e-3

G_STATIC_ASSERT (KERF_MACHINE_MAX_THICKNESSES <= KERF_MAX_THICKNESSES);

const KerfParam kerf_slice_params[] = {
  KERF_LENGTH (KerfSliceSettings, thickness, N_ ("Thickness"),
               N_ ("Make uniform layers of this thickness (default: the machine’s usual one)"),
               .option = "layer", .min = KERF_MIN_THICKNESS, .max = KERF_MAX_THICKNESS, .step = 0.05,
               .digits = 4),
  KERF_PARAM_AS ("max_runs", KerfSliceSettings, limit.max_runs, UINT, COUNT, N_ ("Runs"),
                 N_ ("Allow at most this number of runs of equal thickness; an SLC file holds 255"),
                 .flags = KERF_PARAM_NO_ROW),
  { 0 },
};

KerfSliceSettings
kerf_slice_settings_for_machine (const KerfMachine *machine)
{
  KerfSliceSettings settings = {
    .thickness = kerf_machine_get_usual_thickness (machine),
    .options = kerf_plan_options_default (),
    .limit = { .kind = machine->layer_time > 0 ? KERF_LIMIT_TIME : KERF_LIMIT_LAYERS, .value = NAN },
  };

  memcpy (settings.options.thicknesses, machine->thicknesses, machine->n_thicknesses * sizeof (double));
  settings.options.n_thicknesses = machine->n_thicknesses;
  settings.options.timing.per_layer = machine->layer_time;
  return settings;
}

GPtrArray *
kerf_bodies_place_build (const GPtrArray *bodies, guint build)
{
  GPtrArray *placed = kerf_bodies_new ();

  for (guint i = 0; i < bodies->len; i++)
    {
      const KerfBody *body = bodies->pdata[i];

      if (body->build == build)
        g_ptr_array_add (placed, kerf_body_transform (body, body->placement));
    }
  return placed;
}

static gboolean
have_same_meshes (const GPtrArray *a, const GPtrArray *b)
{
  for (guint i = 0; i < MIN (a->len, b->len); i++)
    if (((const KerfBody *) a->pdata[i])->mesh != ((const KerfBody *) b->pdata[i])->mesh)
      return FALSE;
  return a->len == b->len;
}

/* What uniform layers of the middle thickness give. */
static double
find_usual_limit (const KerfSlicing *slicing)
{
  guint n_points;
  const KerfPlanPoint *usual = kerf_planner_get_uniform_curve (slicing->planner, &n_points);

  usual += n_points / 2;
  switch (slicing->settings.limit.kind)
    {
    case KERF_LIMIT_TIME:
      return usual->build_time;
    case KERF_LIMIT_LAYERS:
      return usual->n_layers;
    case KERF_LIMIT_ERROR:
      return MAX (usual->volume_error, MIN_DEFAULT_ERROR);
    case KERF_LIMIT_CUSP:
    default:
      return kerf_box_size (slicing->mesh->box).z / usual->n_layers / 2;
    }
}

static gboolean
is_same_plan (const KerfPlan *a, const KerfPlan *b)
{
  return a->n_layers == b->n_layers
         && memcmp (a->boundaries, b->boundaries, (a->n_layers + 1) * sizeof (double)) == 0;
}

static void
finish_stack (KerfSlicing *slicing, KerfStack *stack, const KerfJob *job)
{
  KerfJob numbering = kerf_job_stage (job, 0, 0.5), finishing = kerf_job_stage (job, 0.5, 1);
  g_autofree const KerfMesh **meshes = kerf_bodies_list_meshes (slicing->bodies);

  for (guint i = 0; i < slicing->bodies->len; i++)
    {
      kerf_stack_mark_patches (stack, meshes[i], slicing->mesh->box.min.z);
      kerf_stack_add_label (stack, (gint32) i + 1, ((const KerfBody *) slicing->bodies->pdata[i])->name);
    }
  kerf_stack_number_parts (stack, slicing->mesh, meshes, slicing->bodies->len, &numbering);
  kerf_stack_finish (stack, &finishing);
}

/* Slices the plan, and replaces its estimates by exact figures. */
static gboolean
slice_plan (KerfSlicing *slicing, const KerfSlicing *earlier, const KerfJob *job, GError **error)
{
  KerfJob cutting = kerf_job_stage (job, 0, 0.75), measuring = kerf_job_stage (job, 0.75, 0.9),
          finishing = kerf_job_stage (job, 0.9, 1);
  const KerfPlanOptions *options = &slicing->settings.options;

  g_clear_pointer (&slicing->stack, kerf_stack_unref);
  if (earlier && earlier->settings.options.compensation == options->compensation
      && is_same_plan (earlier->plan, slicing->plan))
    {
      slicing->stack = kerf_stack_ref (earlier->stack);
      slicing->plan->volume_error = earlier->plan->volume_error;
    }
  else
    {
      slicing->stack = kerf_slice_mesh (slicing->mesh, slicing->plan, options->compensation, &cutting, error);
      if (!slicing->stack)
        return FALSE;
      if (!slicing->planner || !kerf_planner_is_exact (slicing->planner))
        slicing->plan->volume_error = kerf_stair_error (slicing->mesh, slicing->plan, &measuring);
      finish_stack (slicing, slicing->stack, &finishing);
    }
  slicing->plan->build_time = kerf_stack_get_build_time (slicing->stack, &options->timing);
  return kerf_job_check (job, error);
}

/* The figure that the limit is on, where an estimate of it can be wrong. */
static double
get_limited_figure (const KerfPlan *plan, KerfLimitKind kind)
{
  if (kind == KERF_LIMIT_TIME)
    return plan->build_time;
  return kind == KERF_LIMIT_ERROR ? plan->volume_error : 0;
}

/* Overlaps and compensation make the real layers differ from the planner's estimate. Each attempt tells by
 * how much, and the next allows for it. */
static gboolean
slice_within_limit (KerfSlicing *slicing, const KerfSlicing *earlier, const KerfJob *job, GError **error)
{
  KerfLimit limit = slicing->settings.limit;
  gboolean may_try_quickest =
      limit.kind == KERF_LIMIT_TIME && kerf_timing_has_scan (&slicing->settings.options.timing);

  for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++)
    {
      g_autoptr (GError) refusal = NULL;
      double estimate, found;

      g_clear_pointer (&slicing->plan, kerf_plan_free);
      slicing->plan = kerf_planner_choose (slicing->planner, limit, job, &slicing->run_cost, &refusal);
      /* Only its real layers tell whether the quickest plan is too slow. */
      if (may_try_quickest && g_error_matches (refusal, KERF_ERROR, KERF_ERROR_IMPOSSIBLE))
        {
          slicing->plan = kerf_planner_dup_curve_plan (slicing->planner, 0);
          may_try_quickest = FALSE;
        }
      if (!slicing->plan)
        {
          g_propagate_error (error, g_steal_pointer (&refusal));
          return FALSE;
        }

      estimate = get_limited_figure (slicing->plan, limit.kind);
      if (!slice_plan (slicing, earlier, job, error))
        return FALSE;
      found = get_limited_figure (slicing->plan, limit.kind);
      if (kerf_limit_admits (limit, found) && !refusal
          && (attempt > 0 || found >= estimate * (1 - WASTE_WORTH_AN_ATTEMPT)))
        return TRUE;
      if (estimate > 0)
        limit.margin =
            (found + (refusal ? 0 : MAX (found - limit.value, 0) * attempt * attempt / 10)) / estimate - 1;
    }
  return kerf_fail (error, KERF_ERROR_IMPOSSIBLE,
                    _ ("No plan was found whose real layers stay within the limit. Raise it a little."));
}

static gboolean
slice_adaptively (KerfSlicing *slicing, const KerfSlicing *earlier, const KerfJob *job, GError **error)
{
  KerfJob planning = kerf_job_stage (job, 0, 0.3), slicing_job = kerf_job_stage (job, 0.3, 1);

  if (earlier && earlier->planner
      && kerf_plan_options_equal (&earlier->settings.options, &slicing->settings.options))
    slicing->planner = kerf_planner_ref (earlier->planner);
  else
    slicing->planner = kerf_planner_new (slicing->mesh, &slicing->settings.options, &planning, error);
  if (!slicing->planner)
    return FALSE;
  if (isnan (slicing->settings.limit.value))
    slicing->settings.limit.value = find_usual_limit (slicing);
  return slice_within_limit (slicing, earlier, &slicing_job, error);
}

KerfSlicing *
kerf_slicing_new (const GPtrArray *bodies, const KerfSliceSettings *settings, const KerfSlicing *earlier,
                  const KerfJob *job, GError **error)
{
  g_autoptr (KerfSlicing) slicing = g_atomic_rc_box_new0 (KerfSlicing);
  gboolean is_sliced;

  if (bodies->len == 0)
    {
      g_set_error (error, KERF_ERROR, KERF_ERROR_IMPOSSIBLE, _ ("There is no part to slice."));
      return NULL;
    }
  if (!kerf_params_check (kerf_slice_params, settings, error)
      || !kerf_params_check (kerf_plan_params, &settings->options, error))
    return NULL;
  if (earlier && !have_same_meshes (bodies, earlier->bodies))
    earlier = NULL;

  slicing->settings = *settings;
  slicing->bodies = kerf_bodies_new ();
  for (guint i = 0; i < bodies->len; i++)
    g_ptr_array_add (slicing->bodies, kerf_body_ref (bodies->pdata[i]));
  slicing->mesh = earlier ? kerf_mesh_ref (earlier->mesh) : kerf_bodies_merge_meshes (bodies);

  if (settings->is_adaptive)
    is_sliced = slice_adaptively (slicing, earlier, job, error);
  else
    {
      slicing->plan = kerf_plan_new_uniform (slicing->mesh, settings->thickness, error);
      is_sliced = slicing->plan && slice_plan (slicing, earlier, job, error);
    }
  return is_sliced ? g_steal_pointer (&slicing) : NULL;
}

KerfSlicing *
kerf_slicing_ref (const KerfSlicing *slicing)
{
  return g_atomic_rc_box_acquire ((KerfSlicing *) slicing);
}

static void
slicing_clear (void *data)
{
  KerfSlicing *slicing = data;

  g_clear_pointer (&slicing->bodies, g_ptr_array_unref);
  g_clear_pointer (&slicing->mesh, kerf_mesh_unref);
  g_clear_pointer (&slicing->planner, kerf_planner_unref);
  g_clear_pointer (&slicing->plan, kerf_plan_free);
  g_clear_pointer (&slicing->stack, kerf_stack_unref);
}

void
kerf_slicing_unref (KerfSlicing *slicing)
{
  g_atomic_rc_box_release_full (slicing, slicing_clear);
}

gboolean
kerf_slicing_check_path (const char *path, gboolean overwrite, GError **error)
{
  if (!kerf_format_for_path (path, KERF_USE_SLICE, FALSE))
    {
      g_autofree char *name = g_filename_display_basename (path);
      g_autofree char *known = kerf_formats_list_extensions (KERF_USE_SLICE);

      return kerf_fail (error, KERF_ERROR_SETTING, _ ("The name “%s” must end in %s."), name, known);
    }
  return kerf_export_check_path (path, overwrite, error);
}

KerfSlicing *
kerf_slicing_export (const GPtrArray *bodies, const KerfSliceSettings *settings, const KerfSlicing *earlier,
                     const char *path, const KerfExportOptions *options, const KerfJob *job, GError **error)
{
  KerfJob cutting = kerf_job_stage (job, 0, 0.8), writing = kerf_job_stage (job, 0.8, 1);
  KerfFormat format = kerf_layer_format_for_path (path, options->ascii);
  KerfSliceSettings fitted = *settings;
  g_autoptr (KerfSlicing) slicing = NULL;

  if (!kerf_slicing_check_path (path, options->overwrite, error))
    return NULL;
  if (format == KERF_FORMAT_SLC && (fitted.limit.max_runs == 0 || fitted.limit.max_runs > KERF_SLC_MAX_RUNS))
    fitted.limit.max_runs = KERF_SLC_MAX_RUNS;
  slicing = kerf_slicing_new (bodies, &fitted, earlier, &cutting, error);
  if (!slicing)
    return NULL;
  if (format ? !kerf_layer_file_write (slicing->stack, path, format, &writing, error)
             : !kerf_slicing_write_3mf (slicing, path, options, &writing, error))
    return NULL;
  return g_steal_pointer (&slicing);
}

char *
kerf_slicing_describe_run_cost (const KerfSlicing *slicing)
{
  KerfRunCost cost = slicing->run_cost;
  KerfLimit limit = slicing->settings.limit;

  if (cost.unlimited_runs == 0)
    return NULL;
  if (limit.kind == KERF_LIMIT_ERROR || limit.kind == KERF_LIMIT_CUSP)
    /* Translators: a run is a stretch of layers of one thickness. */
    return g_strdup_printf (
        ngettext ("Keeping to %u runs of equal thickness instead of %u took %d more layer.",
                  "Keeping to %u runs of equal thickness instead of %u took %d more layers.",
                  MAX (cost.added_layers, 0)),
        limit.max_runs, cost.unlimited_runs, MAX (cost.added_layers, 0));
  /* Translators: a run is a stretch of layers of one thickness. */
  return g_strdup_printf (
      _ ("Keeping to %u runs of equal thickness instead of %u added %s mm³ to the volume error."),
      limit.max_runs, cost.unlimited_runs, kerf_format_significant (MAX (cost.added_error, 0), 3).text);
}

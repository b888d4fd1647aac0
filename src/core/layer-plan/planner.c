/* Measures the part, and gathers the plans of one method into a curve. */
#include "base/compare.h"
#include "layer-plan/planner-private.h"

#include <stdlib.h>

#define MAX_ROWS 262144
#define MIN_COARSE_ROWS 4096
#define COARSE_ROWS_PER_THINNEST 64

/* How many plans sample a method's family, and the most layers that they may try in all. */
#define MAX_SAMPLES 200
#define MIN_SAMPLES 24
#define SAMPLING_EFFORT 8e6

#define MIN_MERGE_DEGREES 0.01
#define MAX_MERGE_DEGREES 90.0

const char *const kerf_method_names[] = { "optimal", "taguchi", "dolenc", "sabourin", NULL };

KerfPlanOptions
kerf_plan_options_default (void)
{
  return (KerfPlanOptions){ .method = KERF_METHOD_OPTIMAL, .merge_angle = kerf_radians (1) };
}

gboolean
kerf_plan_options_equal (const KerfPlanOptions *a, const KerfPlanOptions *b)
{
  for (guint i = 0; i < a->n_thicknesses; i++)
    if (a->thicknesses[i] != b->thicknesses[i])
      return FALSE;
  return a->n_thicknesses == b->n_thicknesses && a->method == b->method
         && a->timing.per_layer == b->timing.per_layer && a->timing.per_area == b->timing.per_area
         && a->timing.per_length == b->timing.per_length && a->compensation == b->compensation
         && a->merge_angle == b->merge_angle;
}

static gint64
common_divisor (gint64 a, gint64 b)
{
  return b == 0 ? a : common_divisor (b, a % b);
}

/* Sorts the thicknesses, drops those that repeat or cannot be used on @mesh, and finds their common step. */
static gboolean
take_thicknesses (KerfPlanner *planner, const KerfMesh *mesh, GError **error)
{
  KerfPlanOptions *options = &planner->options;
  gint64 unit = 0;

  if (options->n_thicknesses < 1 || options->n_thicknesses > KERF_MAX_THICKNESSES)
    return kerf_fail (error, KERF_ERROR_SETTING, _ ("Give from 1 to %d layer thicknesses."),
                      KERF_MAX_THICKNESSES);
  qsort (options->thicknesses, options->n_thicknesses, sizeof (double), kerf_compare_doubles);
  for (guint i = 0; i < options->n_thicknesses; i++)
    {
      g_autoptr (GError) refusal = NULL;
      gint64 ticks;

      if (!kerf_plan_check_thickness (mesh, options->thicknesses[i], &refusal))
        {
          if (i > 0 && refusal->code == KERF_ERROR_IMPOSSIBLE)
            continue;
          g_propagate_error (error, g_steal_pointer (&refusal));
          return FALSE;
        }
      ticks = llround (options->thicknesses[i] * KERF_TICKS_PER_MM);
      if (planner->n_steps == 0 || ticks != planner->steps[planner->n_steps - 1])
        planner->steps[planner->n_steps++] = ticks;
      unit = common_divisor (ticks, unit);
    }

  options->n_thicknesses = planner->n_steps;
  for (guint i = 0; i < planner->n_steps; i++)
    {
      options->thicknesses[i] = planner->steps[i] / KERF_TICKS_PER_MM;
      planner->steps[i] /= MAX (unit, 1);
    }
  planner->ticks_per_unit = unit;
  planner->height = kerf_box_size (mesh->box).z * KERF_TICKS_PER_MM / unit;
  planner->lift = kerf_plan_get_lift (mesh) * KERF_TICKS_PER_MM / unit;
  return TRUE;
}

static void
measure_profile (KerfPlanner *planner, const KerfMesh *mesh, const KerfJob *job)
{
  double reach = planner->height + 2 * planner->steps[planner->n_steps - 1];
  double coarse_rows = COARSE_ROWS_PER_THINNEST * reach / planner->steps[0];
  g_autofree double *heights = NULL;

  planner->rows_per_unit = 2 * reach <= MAX_ROWS ? 2 : CLAMP (coarse_rows, MIN_COARSE_ROWS, MAX_ROWS) / reach;
  planner->n_rows = ceil (reach * planner->rows_per_unit) + 2;
  heights = kerf_new (double, planner->n_rows);
  for (guint32 i = 0; i < planner->n_rows; i++)
    heights[i] = kerf_planner_to_mm (planner, i / planner->rows_per_unit);
  planner->rows = kerf_profile_new (mesh, heights, planner->n_rows, job);
}

static void
add_uniform_recipe (KerfPlanner *planner, guint pick)
{
  KerfRecipe *recipe = kerf_recipe_new ();

  while (!kerf_recipe_is_complete (recipe, planner))
    kerf_recipe_add (recipe, planner, pick);
  kerf_recipe_judge (recipe, planner);
  kerf_array_push (&planner->uniform_curve, recipe->figures);

  /* Every method's plans run from the thickest layers to the thinnest, but need not pass the others. */
  if (planner->options.method == KERF_METHOD_OPTIMAL || pick == 0 || pick + 1 == planner->n_steps)
    g_ptr_array_add (planner->recipes, recipe);
  else
    kerf_recipe_free (recipe);
}

KerfRecipe *
kerf_planner_make (const KerfPlanner *planner, KerfDial dial, const KerfJob *job)
{
  if (kerf_job_is_cancelled (job))
    return NULL;
  if (planner->options.method == KERF_METHOD_OPTIMAL)
    return kerf_plan_priced (planner, dial, job);
  return planner->options.method == KERF_METHOD_TAGUCHI ? kerf_plan_taguchi (planner, dial)
                                                        : kerf_plan_by_cusp (planner, dial);
}

/* Halves the dial's range where the plans on either side differ most, so that the curve fills in evenly. */
static void
sample_family (KerfPlanner *planner, const KerfJob *job)
{
  struct
  {
    double fineness;
    guint32 n_layers;
  } samples[MAX_SAMPLES];
  double tried = planner->options.method == KERF_METHOD_OPTIMAL ? MIN (planner->height, 65536)
                                                                : planner->height / planner->steps[0];
  guint most = CLAMP (SAMPLING_EFFORT / (tried * planner->n_steps), MIN_SAMPLES, MAX_SAMPLES);

  for (guint count = 0; count < most; count++)
    {
      KerfDial dial = { count, 0, kerf_timing_has_scan (&planner->options.timing) };
      guint place = count;
      double widest = 0;
      KerfRecipe *recipe;

      for (guint i = 1; i < count; i++)
        {
          double gap = fabs ((double) samples[i].n_layers - samples[i - 1].n_layers) - 1;
          double worth = gap * pow (samples[i].fineness - samples[i - 1].fineness, 0.25);

          if (worth > widest)
            {
              widest = worth;
              place = i;
              dial.fineness = (samples[i - 1].fineness + samples[i].fineness) / 2;
            }
        }
      recipe = count < 2 || widest > 0 ? kerf_planner_make (planner, dial, job) : NULL;
      if (!recipe)
        return;
      g_ptr_array_add (planner->recipes, recipe);
      memmove (samples + place + 1, samples + place, (count - place) * sizeof *samples);
      samples[place].fineness = dial.fineness;
      samples[place].n_layers = recipe->figures.n_layers;
      kerf_job_report (job, (double) count / most);
    }
}

static int
compare_recipes (const void *first, const void *second)
{
  const KerfRecipe *a = *(KerfRecipe *const *) first, *b = *(KerfRecipe *const *) second;

  if (a->figures.build_time != b->figures.build_time)
    return KERF_COMPARE (a->figures.build_time, b->figures.build_time);
  if (a->figures.n_layers != b->figures.n_layers)
    return KERF_COMPARE (a->figures.n_layers, b->figures.n_layers);
  return KERF_COMPARE (a->figures.volume_error, b->figures.volume_error);
}

static void
draw_curve (KerfPlanner *planner)
{
  double least = INFINITY;

  g_ptr_array_sort (planner->recipes, compare_recipes);
  for (guint i = 0; i < planner->recipes->len; i++)
    {
      const KerfRecipe *recipe = planner->recipes->pdata[i];

      if (recipe->figures.volume_error >= least - kerf_planner_get_noise (planner))
        continue;
      least = recipe->figures.volume_error;
      kerf_array_push (&planner->curve, recipe->figures);
      kerf_array_push (&planner->curve_recipes, i);
    }
}

static gboolean
check_options (const KerfPlanOptions *options, GError **error)
{
  double degrees = kerf_degrees (options->merge_angle);

  if (!(degrees > MIN_MERGE_DEGREES * 0.999 && degrees < MAX_MERGE_DEGREES * 1.001))
    return kerf_fail (error, KERF_ERROR_SETTING, _ ("The merging angle must be from %g to %g degrees."),
                      MIN_MERGE_DEGREES, MAX_MERGE_DEGREES);
  return kerf_timing_check (&options->timing, error);
}

KerfPlanner *
kerf_planner_new (const KerfMesh *mesh, const KerfPlanOptions *options, const KerfJob *job, GError **error)
{
  g_autoptr (KerfPlanner) planner = g_atomic_rc_box_new0 (KerfPlanner);
  KerfJob measuring = kerf_job_stage (job, 0, 0.5), tabling = kerf_job_stage (job, 0.5, 0.8),
          sampling = kerf_job_stage (job, 0.8, 1);

  planner->options = *options;
  planner->recipes = g_ptr_array_new_with_free_func ((GDestroyNotify) kerf_recipe_free);
  if (!check_options (options, error) || !take_thicknesses (planner, mesh, error))
    return NULL;
  measure_profile (planner, mesh, &measuring);
  if (!kerf_job_check (job, error))
    return NULL;
  planner->tie_price = 1e-3 * kerf_planner_get_noise (planner);

  for (guint pick = planner->n_steps; pick-- > 0;)
    add_uniform_recipe (planner, pick);

  if (options->method == KERF_METHOD_OPTIMAL)
    planner->has_every_count = kerf_plan_every_count (planner, &tabling);
  else if (options->method == KERF_METHOD_TAGUCHI)
    kerf_plan_rank_zones (planner);
  else
    kerf_plan_measure_flatness (planner, mesh, job);
  if (!planner->has_every_count || kerf_timing_has_scan (&options->timing))
    sample_family (planner, &sampling);
  draw_curve (planner);
  return kerf_job_check (job, error) ? g_steal_pointer (&planner) : NULL;
}

KerfPlanner *
kerf_planner_ref (const KerfPlanner *planner)
{
  return g_atomic_rc_box_acquire ((KerfPlanner *) planner);
}

static void
clear_planner (void *data)
{
  KerfPlanner *planner = data;

  g_free (planner->rows);
  g_free (planner->zones.items);
  g_free (planner->flatness);
  g_ptr_array_unref (planner->recipes);
  g_free (planner->curve.items);
  g_free (planner->uniform_curve.items);
  g_free (planner->curve_recipes.items);
}

void
kerf_planner_unref (KerfPlanner *planner)
{
  g_atomic_rc_box_release_full (planner, clear_planner);
}

const double *
kerf_planner_get_thicknesses (const KerfPlanner *planner, guint *out_count)
{
  *out_count = planner->n_steps;
  return planner->options.thicknesses;
}

gboolean
kerf_planner_is_exact (const KerfPlanner *planner)
{
  return planner->rows_per_unit == 2;
}

const KerfPlanPoint *
kerf_planner_get_curve (const KerfPlanner *planner, guint *out_n_points)
{
  *out_n_points = planner->curve.count;
  return planner->curve.items;
}

const KerfPlanPoint *
kerf_planner_get_uniform_curve (const KerfPlanner *planner, guint *out_n_points)
{
  *out_n_points = planner->uniform_curve.count;
  return planner->uniform_curve.items;
}

KerfPlan *
kerf_planner_dup_curve_plan (const KerfPlanner *planner, guint point)
{
  return kerf_recipe_to_plan (planner->recipes->pdata[planner->curve_recipes.items[point]], planner);
}

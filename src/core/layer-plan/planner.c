/* Measures the part's profile once, gathers the plans of one method, and keeps those that no quicker plan
 * beats (the Pareto front) as the curve. */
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

/* Relative to the errors' noise, so that this price of a change of thickness only settles ties. */
#define TIE_PRICE 1e-3

#define MAX_SECONDS 86400

const KerfChoice kerf_methods[] = {
  [KERF_METHOD_OPTIMAL] = { "optimal", N_ ("Optimal") },
  [KERF_METHOD_TAGUCHI] = { "taguchi", N_ ("Taguchi") },
  [KERF_METHOD_DOLENC] = { "dolenc", N_ ("Dolenc") },
  [KERF_METHOD_SABOURIN] = { "sabourin", N_ ("Sabourin") },
  { 0 },
};

const KerfParam kerf_plan_params[] = {
  KERF_CHOICE (KerfPlanOptions, method, kerf_methods, N_ ("Method"),
               N_ ("The method: optimal (the default), taguchi, dolenc or sabourin")),
  KERF_NUMBER (KerfPlanOptions, merge_angle, ANGLE, N_ ("Merge within"),
               N_ ("The angle within which the method taguchi joins bands (default: 1)"), .min = 0.01,
               .max = 90, .step = 0.5),
  KERF_LENGTH (KerfPlanOptions, compensation, N_ ("Compensation"),
               N_ ("Grows each layer by this much. To allow for a line’s width, give minus half of it."),
               .min = -KERF_MAX_COMPENSATION, .max = KERF_MAX_COMPENSATION, .step = 0.01, .digits = 4),
  KERF_PARAM_AS ("layer_time", KerfPlanOptions, timing.per_layer, DOUBLE, SECONDS, N_ ("Per layer"),
                 N_ ("The time for each layer (default: that of the machine)"), .max = MAX_SECONDS),
  KERF_PARAM_AS ("area_time", KerfPlanOptions, timing.per_area, DOUBLE, SECONDS, N_ ("Per mm² of area"),
                 N_ ("The further time for each mm² of a layer"), .max = MAX_SECONDS, .step = 0.001,
                 .digits = 5),
  KERF_PARAM_AS ("length_time", KerfPlanOptions, timing.per_length, DOUBLE, SECONDS, N_ ("Per mm of contour"),
                 N_ ("The further time for each mm of contour"), .max = MAX_SECONDS, .step = 0.001,
                 .digits = 5),
  { 0 },
};

KerfPlanOptions
kerf_plan_options_default (void)
{
  return (KerfPlanOptions){ .method = KERF_METHOD_OPTIMAL, .merge_angle = 1 };
}

gboolean
kerf_plan_options_equal (const KerfPlanOptions *a, const KerfPlanOptions *b)
{
  for (guint i = 0; i < a->n_thicknesses; i++)
    if (a->thicknesses[i] != b->thicknesses[i])
      return FALSE;
  return a->n_thicknesses == b->n_thicknesses && kerf_params_equal (kerf_plan_params, a, b);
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
  planner->bias = kerf_plan_get_cut_bias (mesh) * KERF_TICKS_PER_MM / unit;
  return TRUE;
}

static void
measure_profile (KerfPlanner *planner, const KerfMesh *mesh, const KerfJob *job)
{
  double extent = planner->height + 2 * planner->steps[planner->n_steps - 1];
  double coarse_rows = COARSE_ROWS_PER_THINNEST * extent / planner->steps[0];
  g_autofree double *heights = NULL;

  planner->rows_per_unit =
      2 * extent <= MAX_ROWS ? 2 : CLAMP (coarse_rows, MIN_COARSE_ROWS, MAX_ROWS) / extent;
  planner->n_rows = ceil (extent * planner->rows_per_unit) + 2;
  heights = kerf_new (double, planner->n_rows);
  for (guint32 i = 0; i < planner->n_rows; i++)
    heights[i] = kerf_planner_to_mm (planner, i / planner->rows_per_unit);
  planner->rows = kerf_profile_new (mesh, heights, planner->n_rows, job);
}

static void
add_uniform_sequence (KerfPlanner *planner, guint pick)
{
  KerfSequence *sequence = kerf_sequence_complete (g_new0 (KerfSequence, 1), planner, pick);

  kerf_array_push (&planner->uniform_curve, sequence->figures);

  /* Every method's plans run from the thickest layers to the thinnest, but need not pass the others. */
  if (planner->options.method == KERF_METHOD_OPTIMAL || pick == 0 || pick + 1 == planner->n_steps)
    g_ptr_array_add (planner->sequences, sequence);
  else
    kerf_sequence_free (sequence);
}

KerfSequence *
kerf_planner_make (const KerfPlanner *planner, KerfTuning tuning, const KerfJob *job)
{
  if (kerf_job_is_cancelled (job))
    return NULL;
  if (planner->options.method == KERF_METHOD_OPTIMAL)
    return kerf_plan_priced (planner, tuning, job);
  return planner->options.method == KERF_METHOD_TAGUCHI ? kerf_plan_taguchi (planner, tuning)
                                                        : kerf_plan_by_cusp (planner, tuning);
}

/* Bisects the fineness where the plans on either side differ most, so that the curve fills in evenly. */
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
      KerfTuning tuning = { .fineness = count, .by_time = kerf_timing_has_scan (&planner->options.timing) };
      guint index = count;
      double highest = 0;
      KerfSequence *sequence;

      for (guint i = 1; i < count; i++)
        {
          double gap = fabs ((double) samples[i].n_layers - samples[i - 1].n_layers) - 1;
          double priority = gap * pow (samples[i].fineness - samples[i - 1].fineness, 0.25);

          if (priority > highest)
            {
              highest = priority;
              index = i;
              tuning.fineness = (samples[i - 1].fineness + samples[i].fineness) / 2;
            }
        }
      sequence = count < 2 || highest > 0 ? kerf_planner_make (planner, tuning, job) : NULL;
      if (!sequence)
        return;
      g_ptr_array_add (planner->sequences, sequence);
      memmove (samples + index + 1, samples + index, (count - index) * sizeof *samples);
      samples[index].fineness = tuning.fineness;
      samples[index].n_layers = sequence->figures.n_layers;
      kerf_job_report (job, (double) count / most);
    }
}

static int
compare_sequences (const void *first, const void *second)
{
  const KerfSequence *a = *(KerfSequence *const *) first, *b = *(KerfSequence *const *) second;

  if (a->figures.build_time != b->figures.build_time)
    return KERF_COMPARE (a->figures.build_time, b->figures.build_time);
  if (a->figures.n_layers != b->figures.n_layers)
    return KERF_COMPARE (a->figures.n_layers, b->figures.n_layers);
  return KERF_COMPARE (a->figures.volume_error, b->figures.volume_error);
}

static void
find_pareto_front (KerfPlanner *planner)
{
  double least = INFINITY;

  g_ptr_array_sort (planner->sequences, compare_sequences);
  for (guint i = 0; i < planner->sequences->len; i++)
    {
      const KerfSequence *sequence = planner->sequences->pdata[i];

      if (sequence->figures.volume_error >= least - kerf_planner_get_noise (planner))
        continue;
      least = sequence->figures.volume_error;
      kerf_array_push (&planner->curve, sequence->figures);
      kerf_array_push (&planner->curve_sequences, i);
    }
}

KerfPlanner *
kerf_planner_new (const KerfMesh *mesh, const KerfPlanOptions *options, const KerfJob *job, GError **error)
{
  g_autoptr (KerfPlanner) planner = g_atomic_rc_box_new0 (KerfPlanner);
  KerfJob measuring = kerf_job_stage (job, 0, 0.5), tabling = kerf_job_stage (job, 0.5, 0.8),
          sampling = kerf_job_stage (job, 0.8, 1);

  planner->options = *options;
  planner->sequences = g_ptr_array_new_with_free_func ((GDestroyNotify) kerf_sequence_free);
  if (!kerf_params_check (kerf_plan_params, options, error) || !take_thicknesses (planner, mesh, error))
    return NULL;
  measure_profile (planner, mesh, &measuring);
  if (!kerf_job_check (job, error))
    return NULL;
  planner->tie_price = TIE_PRICE * kerf_planner_get_noise (planner);

  for (guint pick = planner->n_steps; pick-- > 0;)
    add_uniform_sequence (planner, pick);

  if (options->method == KERF_METHOD_OPTIMAL)
    planner->has_every_count = kerf_plan_every_count (planner, &tabling);
  else if (options->method == KERF_METHOD_TAGUCHI)
    kerf_plan_rank_zones (planner);
  else
    kerf_plan_measure_flatness (planner, mesh, job);
  if (!planner->has_every_count || kerf_timing_has_scan (&options->timing))
    sample_family (planner, &sampling);
  find_pareto_front (planner);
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
  g_ptr_array_unref (planner->sequences);
  g_free (planner->curve.items);
  g_free (planner->uniform_curve.items);
  g_free (planner->curve_sequences.items);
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
  return kerf_sequence_to_plan (planner->sequences->pdata[planner->curve_sequences.items[point]], planner);
}

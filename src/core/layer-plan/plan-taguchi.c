/* Kim and Kim, "Slicing Using Orthogonal Arrays for Rapid Prototyping". The part is divided into zones of one
 * mean normal. An orthogonal array, with zones as factors and thicknesses as levels, ranks them by their
 * effect on the error, and the thinnest layers go to the first. Equation numbers are the paper's;
 * docs/slice.md says what it leaves open. */
#include "base/compare.h"
#include "layer-plan/orthogonal-array-private.h"
#include "layer-plan/planner-private.h"

#include <stdlib.h>

/* The columns of L243, and few enough runs for any file. */
#define MAX_ZONES 121

/* Equation 10 has no bound for a band that is all flat. */
#define FLATTEST_NORMAL 0.999

/* In mm². A band with less surface is a gap in the part, and holds only the profile's rounding. */
#define MIN_SURFACE 1e-9

/* In layers. A count may be rounded by a whole layer, which rounding in the sums must not forbid. */
#define MAX_ROUNDING (1 + 1e-6)
#define ROUNDING_PASSES 4

typedef struct
{
  KerfZone zone;
  double projected, surface; /* their ratio is the mean normal */
  double sum_of_squares;
} Factor;

typedef KERF_ARRAY (Factor) Factors;

/* A range of heights that gets one thickness. */
typedef struct
{
  double bottom, length;
  guint pick;
  gint64 n_layers;
  double carry; /* the layers of this thickness that rounding has withheld up to here */
} Run;

static double
get_mean_normal (const Factor *factor)
{
  return factor->surface > MIN_SURFACE ? CLAMP (factor->projected / factor->surface, 0, FLATTEST_NORMAL) : 0;
}

/* Equations 5 and 6: bands as thick as the thinnest layer, joined while their mean normals agree. */
static void
merge_bands (const KerfPlanner *planner, double tolerance, Factors *factors)
{
  gint64 step = planner->steps[0];

  factors->count = 0;
  for (gint64 z = 0; z < planner->height - planner->bias; z += step)
    {
      gboolean is_last = z + step >= planner->height - planner->bias;
      gint64 end = z + (is_last ? 2 * step : step);
      Factor band = {
        .zone = { z, is_last ? planner->height : z + step },
        .projected = kerf_planner_get (planner, projected, end) - kerf_planner_get (planner, projected, z),
        .surface = kerf_planner_get (planner, surface, end) - kerf_planner_get (planner, surface, z),
      };
      Factor *last = factors->count ? &factors->items[factors->count - 1] : NULL;

      if (last && fabs (get_mean_normal (&band) - get_mean_normal (last)) < tolerance)
        {
          last->zone.top = band.zone.top;
          last->projected += band.projected;
          last->surface += band.surface;
        }
      else
        kerf_array_push (factors, band);
    }
}

/* Equations 10, 13 and 14, summed over the layers that would fill the zone. */
static double
approximate_error (const KerfPlanner *planner, const Factor *factor, guint pick)
{
  KerfZone zone = factor->zone;
  double length = zone.top - zone.bottom, rim = MIN (length, planner->steps[0] / 2.0);
  double normal = get_mean_normal (factor), thickness = planner->options.thicknesses[pick];
  double triangle = thickness * thickness * normal / (2 * sqrt (1 - normal * normal));
  double lower = kerf_planner_get_perimeter (planner, zone.bottom, zone.bottom + rim);
  double upper = kerf_planner_get_perimeter (planner, zone.top - rim, zone.top);
  /* A triangle's centroid is a third of the way up its layer. */
  double centroid = 0.5 - MIN (planner->steps[pick] / length, 1) / 6;

  return length / planner->steps[pick] * triangle * (lower + (upper - lower) * centroid);
}

/* Runs the array's experiments, and gives each factor the sum of squares of its S/N ratios. */
static void
analyse (const KerfPlanner *planner, Factors *factors)
{
  guint n_steps = planner->n_steps, n_factors = factors->count;
  g_autofree KerfOrthogonalArray *array = kerf_orthogonal_array_new (n_factors, n_steps);
  g_autofree double *errors = kerf_new (double, n_factors *n_steps);
  g_autofree double *ratios = kerf_new (double, array->n_rows);
  double mean = 0;

  g_assert (n_steps > 0 && n_factors > 0);
  for (guint i = 0; i < n_factors * n_steps; i++)
    errors[i] = approximate_error (planner, &factors->items[i / n_steps], i % n_steps);

  /* An array's spare levels repeat the first ones: Taguchi's dummy levels. */
  for (guint i = 0; i < array->n_rows * n_factors; i++)
    array->cells[i] %= n_steps;
  for (guint row = 0; row < array->n_rows; row++)
    {
      double volume = 0;

      for (guint i = 0; i < n_factors; i++)
        volume += errors[i * n_steps + array->cells[row * n_factors + i]];
      ratios[row] = -10 * log10 (MAX (volume * volume, DBL_MIN)); /* equation 15 */
      mean += ratios[row] / array->n_rows;
    }

  for (guint i = 0; i < n_factors; i++)
    {
      double sums[KERF_MAX_THICKNESSES] = { 0 }, counts[KERF_MAX_THICKNESSES] = { 0 };

      for (guint row = 0; row < array->n_rows; row++)
        {
          sums[array->cells[row * n_factors + i]] += ratios[row] - mean;
          counts[array->cells[row * n_factors + i]]++;
        }
      for (guint level = 0; level < n_steps; level++)
        factors->items[i].sum_of_squares += sums[level] * sums[level] / counts[level];
    }
}

static int
compare_factors (const void *first, const void *second)
{
  const Factor *a = first, *b = second;

  if (a->sum_of_squares != b->sum_of_squares)
    return KERF_COMPARE (b->sum_of_squares, a->sum_of_squares);
  return KERF_COMPARE (a->zone.bottom, b->zone.bottom);
}

void
kerf_plan_rank_zones (KerfPlanner *planner)
{
  Factors factors = { 0 };
  double tolerance = sin (kerf_radians (planner->options.merge_angle));

  do
    {
      merge_bands (planner, tolerance, &factors);
      tolerance *= 1.25;
    }
  while (factors.count > MAX_ZONES);

  g_assert (factors.items != NULL);
  analyse (planner, &factors);
  qsort (factors.items, factors.count, sizeof *factors.items, compare_factors);
  for (size_t i = 0; i < factors.count; i++)
    kerf_array_push (&planner->zones, factors.items[i].zone);
  g_free (factors.items);
}

/* Fractions in proportion to the powers of e^@growth. Returns the mean thickness. */
static double
divide_geometrically (const KerfPlanner *planner, double growth, double *fractions)
{
  double total = 0, mean = 0;

  for (guint i = 0; i < planner->n_steps; i++)
    total += fractions[i] = exp (growth * i);
  for (guint i = 0; i < planner->n_steps; i++)
    mean += (fractions[i] /= total) * planner->steps[i];
  return mean;
}

/* Less is better: falling short of the top or passing it, then breaking the order, then any gap at all. */
static double
score_counts (const KerfPlanner *planner, const gint64 *counts)
{
  double excess = -planner->height, disorder = 0, miss;

  for (guint i = 0; i < planner->n_steps; i++)
    {
      excess += counts[i] * planner->steps[i];
      disorder += i > 0 && counts[i] > counts[i - 1];
    }
  excess /= planner->steps[0];
  miss = MAX (fabs (excess) - 0.499, 0);
  return (miss > 0 ? 100 + miss * (excess < 0 ? 1e6 : 1) : disorder + fabs (excess));
}

/* Equation 4: @n_layers in all that add up to the height, with more thin ones than thick where that can be.
 */
static void
count_layers (const KerfPlanner *planner, gint64 n_layers, gint64 *counts)
{
  double fractions[KERF_MAX_THICKNESSES], low = -30, high = 30, fraction_so_far = 0;
  gint64 count_so_far = 0;

  for (int i = 0; i < 60; i++)
    if (divide_geometrically (planner, (low + high) / 2, fractions) * n_layers < planner->height)
      low = (low + high) / 2;
    else
      high = (low + high) / 2;
  for (guint i = 0; i < planner->n_steps; i++)
    {
      fraction_so_far += fractions[i];
      counts[i] = llround (fraction_so_far * n_layers) - count_so_far;
      count_so_far += counts[i];
    }

  /* Moves one layer at a time to another thickness, for as long as that helps. */
  for (double score = INFINITY; score_counts (planner, counts) < score;)
    {
      guint best_from = 0, best_to = 0;
      double best = score = score_counts (planner, counts);

      for (guint from = 0; from < planner->n_steps; from++)
        for (guint to = 0; to < planner->n_steps && counts[from] > 0; to++)
          {
            counts[from]--, counts[to]++;
            if (score_counts (planner, counts) < best)
              best = score_counts (planner, counts), best_from = from, best_to = to;
            counts[from]++, counts[to]--;
          }
      counts[best_from]--, counts[best_to]++;
    }
}

static int
compare_runs (const void *first, const void *second)
{
  const Run *a = first, *b = second;

  return a->bottom != b->bottom ? KERF_COMPARE (a->bottom, b->bottom) : KERF_COMPARE (a->pick, b->pick);
}

/* Assigns the thinnest layers to the zones that matter most. Returns how many runs there are, by height. */
static guint
assign_layers (const KerfPlanner *planner, const gint64 *counts, Run *runs)
{
  double total = 0, supply = counts[0] * planner->steps[0];
  guint n_runs = 0, pick = 0;

  for (guint i = 0; i < planner->n_steps; i++)
    total += counts[i] * planner->steps[i];
  for (size_t i = 0; i < planner->zones.count; i++)
    {
      KerfZone zone = planner->zones.items[i];
      double need = (zone.top - zone.bottom) * total / planner->height;

      while (need > supply && pick + 1 < planner->n_steps)
        {
          runs[n_runs++] = (Run){ .bottom = zone.bottom, .length = supply, .pick = pick++ };
          need -= supply;
          supply = counts[pick] * planner->steps[pick];
        }
      runs[n_runs++] = (Run){ .bottom = zone.bottom, .length = need, .pick = pick };
      supply -= need;
    }
  qsort (runs, n_runs, sizeof *runs, compare_runs);
  return n_runs;
}

/* What rounding takes from one run goes to the next of that thickness, so the counts hold. */
static void
round_runs (const KerfPlanner *planner, Run *runs, guint n_runs)
{
  double carry[KERF_MAX_THICKNESSES] = { 0 };

  for (Run *run = runs; run < runs + n_runs; run++)
    {
      double due = carry[run->pick] + run->length / planner->steps[run->pick];

      run->n_layers = MAX (llround (due), 0);
      run->carry = carry[run->pick] = due - run->n_layers;
    }
}

static double
measure_runs (const KerfPlanner *planner, gint64 bottom, const Run *first, const Run *last)
{
  double error = 0;

  for (const Run *run = first; run <= last; run++)
    for (gint64 i = 0, step = planner->steps[run->pick]; i < run->n_layers; i++, bottom += step)
      if (kerf_planner_layer_exists (planner, bottom, step))
        error += kerf_planner_layer_error (planner, bottom, step);
  return error;
}

static void
move_layers (Run *from, Run *to, int count)
{
  from->n_layers -= count;
  from->carry += count;
  to->n_layers += count;
}

/* Rounding shifts all that lies above, so the thin layers meant for a flat face may miss it. Each run is
 * rounded the other way where that lessens the error. Returns whether any was. */
static gboolean
improve_rounding (const KerfPlanner *planner, Run *runs, guint n_runs)
{
  gboolean improved = FALSE;
  gint64 bottom = 0;

  for (Run *run = runs, *end = runs + n_runs; run < end; run++)
    {
      Run *next = run + 1;

      while (next < end && next->pick != run->pick)
        next++;
      for (int count = -1; count <= 1 && next < end; count += 2)
        if (fabs (run->carry + count) < MAX_ROUNDING && run->n_layers >= count && next->n_layers >= -count)
          {
            double before = measure_runs (planner, bottom, run, next);

            move_layers (run, next, count);
            if (measure_runs (planner, bottom, run, next) < before - kerf_planner_get_noise (planner))
              improved = TRUE;
            else
              move_layers (run, next, -count);
          }
      bottom += run->n_layers * planner->steps[run->pick];
    }
  return improved;
}

KerfSequence *
kerf_plan_taguchi (const KerfPlanner *planner, KerfTuning tuning)
{
  const KerfPlanPoint *uniform = planner->uniform_curve.items;
  double fewest = uniform[0].n_layers, most = uniform[planner->uniform_curve.count - 1].n_layers;
  KerfSequence *sequence = g_new0 (KerfSequence, 1);
  Run runs[MAX_ZONES + KERF_MAX_THICKNESSES];
  gint64 counts[KERF_MAX_THICKNESSES] = { 0 };
  guint n_runs;

  count_layers (planner, llround (fewest + tuning.fineness * (most - fewest)), counts);
  n_runs = assign_layers (planner, counts, runs);
  round_runs (planner, runs, n_runs);
  for (int pass = 0; pass < ROUNDING_PASSES; pass++)
    if (!improve_rounding (planner, runs, n_runs))
      break;

  for (guint i = 0; i < n_runs; i++)
    for (gint64 layer = 0; layer < runs[i].n_layers; layer++)
      kerf_sequence_add (sequence, planner, runs[i].pick);
  return kerf_sequence_complete (sequence, planner, planner->n_steps - 1);
}

/* Finds the best plan within a limit: among those that the planner knows, and by bisecting the method's
 * fineness. If that plan has too many runs, an outer bisection raises the smoothing. Every plan that is tried
 * is offered, so the result is the best one seen even where a method is not monotonic. */
#include "base/duration.h"
#include "layer-plan/planner-private.h"

#define FINENESS_HALVINGS 26
#define SMOOTHING_HALVINGS 14

/* Relative. A limit that is taken from a plan's own figure must admit that plan, in whatever order it is
 * summed. */
#define SUM_ROUNDING 1e-12

const KerfParam kerf_limit_params[] = {
  KERF_PARAM_AS ("time", KerfLimit, value, DOUBLE, DURATION, N_ ("Build time"),
                 N_ ("Find the least volume error within this build time"), .flags = KERF_PARAM_NOT_ZERO,
                 .max = INFINITY),
  KERF_PARAM_AS ("max_layers", KerfLimit, value, DOUBLE, COUNT, N_ ("Layers"),
                 N_ ("Find the least volume error within this number of layers"), .min = 1, .max = INFINITY,
                 .step = 10),
  KERF_PARAM_AS ("max_error", KerfLimit, value, DOUBLE, VOLUME, N_ ("Volume error"),
                 N_ ("Find the fewest layers within this volume error"), .flags = KERF_PARAM_NOT_ZERO,
                 .max = INFINITY, .step = 10, .digits = 2),
  KERF_PARAM_AS ("cusp", KerfLimit, value, DOUBLE, LENGTH, N_ ("Cusp height"),
                 N_ ("The greatest cusp height, for the methods dolenc and sabourin"),
                 .flags = KERF_PARAM_NOT_ZERO, .max = INFINITY, .step = 0.01, .digits = 4),
  { 0 },
};

typedef struct
{
  const KerfPlanner *planner;
  KerfLimit limit;
  const KerfJob *job;
  GPtrArray *made;          /* owns the sequences that the search adds */
  const KerfSequence *best; /* within the limit, that on runs included */
  double nearest;           /* the least limit that a sequence with few enough runs would meet */
} Search;

static double
measure (const Search *search, const KerfSequence *sequence)
{
  if (search->limit.kind == KERF_LIMIT_TIME)
    return sequence->figures.build_time * (1 + search->limit.margin);
  if (search->limit.kind == KERF_LIMIT_ERROR)
    return sequence->figures.volume_error * (1 + search->limit.margin);
  return search->limit.kind == KERF_LIMIT_LAYERS ? sequence->figures.n_layers : 0;
}

gboolean
kerf_limit_admits (KerfLimit limit, double figure)
{
  return figure <= limit.value * (1 + SUM_ROUNDING);
}

static gboolean
is_within (const Search *search, const KerfSequence *sequence)
{
  return kerf_limit_admits (search->limit, measure (search, sequence));
}

static gboolean
is_better (const Search *search, const KerfSequence *sequence, const KerfSequence *rival)
{
  const KerfPlanPoint *a = &sequence->figures, *b = &rival->figures;

  if (search->limit.kind == KERF_LIMIT_ERROR && a->n_layers != b->n_layers)
    return a->n_layers < b->n_layers;
  /* By its equation 3, the paper spends the whole budget. */
  if (search->planner->options.method == KERF_METHOD_TAGUCHI && a->n_layers != b->n_layers)
    return a->n_layers > b->n_layers;
  if (fabs (a->volume_error - b->volume_error) > kerf_planner_get_noise (search->planner))
    return a->volume_error < b->volume_error;
  if (a->build_time != b->build_time)
    return a->build_time < b->build_time;
  return a->n_layers != b->n_layers ? a->n_layers < b->n_layers : sequence->n_runs < rival->n_runs;
}

static void
offer (Search *search, const KerfSequence *sequence)
{
  if (search->limit.max_runs && sequence->n_runs > search->limit.max_runs)
    return;
  search->nearest = MIN (search->nearest, measure (search, sequence));
  if (is_within (search, sequence) && (!search->best || is_better (search, sequence, search->best)))
    search->best = sequence;
}

/* Whether layers differ in what they cost against the limit. */
static gboolean
is_by_time (const Search *search)
{
  return search->limit.kind == KERF_LIMIT_TIME && kerf_timing_has_scan (&search->planner->options.timing);
}

static const KerfSequence *
try_tuning (Search *search, double fineness, double smoothing)
{
  KerfSequence *sequence = kerf_planner_make (
      search->planner,
      (KerfTuning){ .fineness = fineness, .smoothing = smoothing, .by_time = is_by_time (search) },
      search->job);

  if (sequence)
    {
      g_ptr_array_add (search->made, sequence);
      offer (search, sequence);
    }
  return sequence;
}

/* The first @n_below layers of @below, then those of @above from the boundary nearest to there. */
static KerfSequence *
splice (const KerfPlanner *planner, const KerfSequence *below, size_t n_below, const KerfSequence *above)
{
  KerfSequence *sequence = g_new0 (KerfSequence, 1);
  gint64 z = 0, seam;

  for (size_t i = 0; i < n_below; i++)
    kerf_sequence_add (sequence, planner, below->picks.items[i]);
  seam = sequence->top;
  for (size_t i = 0; i < above->picks.count; z += planner->steps[above->picks.items[i++]])
    if (2 * z + planner->steps[above->picks.items[i]] > 2 * seam)
      kerf_sequence_add (sequence, planner, above->picks.items[i]);
  return kerf_sequence_complete (sequence, planner, above->picks.items[above->picks.count - 1]);
}

/* No price may give a plan between two that are best at nearly the same one. Joining the lower part of one to
 * the upper part of the other spends what is left of the limit. Halving finds the seam that just does. */
static void
try_splices (Search *search, const KerfSequence *within, const KerfSequence *beyond)
{
  for (int order = 0; order < 2; order++)
    {
      const KerfSequence *below = order ? within : beyond, *above = order ? beyond : within;
      size_t low = 0, high = below->picks.count;

      while (high - low > 1)
        {
          KerfSequence *sequence = splice (search->planner, below, (low + high) / 2, above);

          g_ptr_array_add (search->made, sequence);
          offer (search, sequence);
          if (is_within (search, sequence) == (below == beyond))
            low = (low + high) / 2;
          else
            high = (low + high) / 2;
        }
    }
}

/* Returns the plan at the limit for one @smoothing, whatever its runs, or NULL if none is within it. */
static const KerfSequence *
approach_limit (Search *search, double smoothing)
{
  double inside = search->limit.kind == KERF_LIMIT_ERROR, outside = 1 - inside;
  const KerfSequence *within, *beyond;

  if (search->limit.kind == KERF_LIMIT_CUSP)
    return try_tuning (search, kerf_plan_cusp_fineness (search->planner, search->limit.value), smoothing);

  beyond = try_tuning (search, outside, smoothing);
  if (!beyond || is_within (search, beyond))
    return beyond;
  within = try_tuning (search, inside, smoothing);
  if (!within || !is_within (search, within))
    return NULL;

  for (int i = 0; i < FINENESS_HALVINGS && measure (search, within) < search->limit.value; i++)
    {
      double middle = (inside + outside) / 2;
      const KerfSequence *sequence = try_tuning (search, middle, smoothing);

      if (!sequence)
        break;
      if (is_within (search, sequence))
        inside = middle, within = sequence;
      else
        outside = middle, beyond = sequence;
      if (search->planner->options.method == KERF_METHOD_TAGUCHI
          && fabs (outside - inside) * beyond->figures.n_layers < 0.25)
        break;
    }
  if (search->planner->options.method == KERF_METHOD_OPTIMAL)
    try_splices (search, within, beyond);
  return within;
}

static void
offer_known (Search *search)
{
  for (guint i = 0; search->limit.kind != KERF_LIMIT_CUSP && i < search->planner->sequences->len; i++)
    offer (search, search->planner->sequences->pdata[i]);
}

/* Raises the price of a change of thickness until the plan at the limit has just few enough. */
static void
choose_few_runs (Search *search)
{
  double rough = 0, smooth = 1;

  offer_known (search);
  for (int i = 0; i < SMOOTHING_HALVINGS; i++)
    {
      const KerfSequence *sequence = approach_limit (search, (rough + smooth) / 2);

      if (sequence && sequence->n_runs == search->limit.max_runs)
        return;
      if (sequence && sequence->n_runs > search->limit.max_runs)
        rough = (rough + smooth) / 2;
      else
        smooth = (rough + smooth) / 2;
    }
  if (!search->best)
    approach_limit (search, 1);
}

static gboolean
check_limit (const KerfPlanner *planner, KerfLimit limit, GError **error)
{
  if (!kerf_params_check ((KerfParam[2]){ kerf_limit_params[limit.kind] }, &limit, error))
    return FALSE;
  if (limit.kind == KERF_LIMIT_CUSP && !kerf_method_uses_cusp (planner->options.method))
    return kerf_fail (
        error, KERF_ERROR_SETTING,
        _ ("Only the methods of Dolenc and Sabourin work to a cusp height. Limit the time, the layers or the error instead."));
  if (limit.kind == KERF_LIMIT_TIME && !kerf_timing_is_known (&planner->options.timing))
    return kerf_fail (error, KERF_ERROR_SETTING,
                      _ ("A limit on the build time needs the time that a layer takes."));
  return TRUE;
}

/* Always returns FALSE. */
static gboolean
refuse (const Search *search, GError **error)
{
  const KerfPlanner *planner = search->planner;
  KerfLimitKind kind = search->limit.kind;
  g_autofree char *time =
      kerf_duration_describe (kind == KERF_LIMIT_TIME ? search->nearest : planner->curve.items[0].build_time);
  guint count = kind == KERF_LIMIT_LAYERS ? search->nearest : 0;

  if (kind == KERF_LIMIT_TIME)
    /* Translators: %s is a duration such as "4 h 30 min". */
    return kerf_fail (
        error, KERF_ERROR_IMPOSSIBLE,
        _ ("The build takes at least %s, even in the thickest layers. Allow that much time, or a thicker layer."),
        time);
  if (kind == KERF_LIMIT_ERROR)
    /* Four digits, rounded up so that the figure shown is enough. */
    return kerf_fail (
        error, KERF_ERROR_IMPOSSIBLE,
        _ ("The least volume error that can be reached is %.*f mm³. Allow that much, or a thinner layer."),
        (int) CLAMP (3 - floor (log10 (search->nearest)), 0, 12), search->nearest * 1.0006);
  if (kind == KERF_LIMIT_CUSP)
    return kerf_fail (
        error, KERF_ERROR_IMPOSSIBLE,
        _ ("No plan for this cusp height has few enough runs of equal thickness. Allow more runs."));
  if (!kerf_timing_is_known (&planner->options.timing))
    return kerf_fail (error, KERF_ERROR_IMPOSSIBLE,
                      ngettext ("The part needs at least %u layer. Allow that, or a thicker layer.",
                                "The part needs at least %u layers. Allow that many, or a thicker layer.",
                                count),
                      count);
  /* Translators: %s is a duration such as "4 h 30 min". */
  return kerf_fail (
      error, KERF_ERROR_IMPOSSIBLE,
      ngettext ("The part needs at least %u layer, which takes %s. Allow that, or a thicker layer.",
                "The part needs at least %u layers, which take %s. Allow that many, or a thicker layer.",
                count),
      count, time);
}

KerfPlan *
kerf_planner_choose (const KerfPlanner *planner, KerfLimit limit, const KerfJob *job,
                     KerfRunCost *out_run_cost, GError **error)
{
  g_autoptr (GPtrArray) made = g_ptr_array_new_with_free_func ((GDestroyNotify) kerf_sequence_free);
  const Search start = { .planner = planner, .limit = limit, .job = job, .made = made, .nearest = INFINITY };
  Search search = start;
  const KerfSequence *unlimited;

  if (!check_limit (planner, limit, error))
    return NULL;
  search.limit.max_runs = 0;
  offer_known (&search);
  if (!planner->has_every_count || is_by_time (&search))
    approach_limit (&search, 0);
  unlimited = search.best;
  if (unlimited && limit.max_runs && unlimited->n_runs > limit.max_runs)
    {
      search = start;
      choose_few_runs (&search);
    }
  if (!kerf_job_check (job, error))
    return NULL;
  if (!search.best || !unlimited)
    {
      refuse (&search, error);
      return NULL;
    }

  if (out_run_cost)
    *out_run_cost = (KerfRunCost){
      .unlimited_runs = unlimited != search.best ? unlimited->n_runs : 0,
      .added_layers = (int) search.best->figures.n_layers - (int) unlimited->figures.n_layers,
      .added_error = search.best->figures.volume_error - unlimited->figures.volume_error,
    };
  return kerf_sequence_to_plan (search.best, planner);
}

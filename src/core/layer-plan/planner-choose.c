/* Finds the best plan within a limit: among those that the planner knows, and by turning the method's dial.
 */
#include "layer-plan/planner-private.h"

#define FINENESS_HALVINGS 26
#define SMOOTHING_HALVINGS 14

typedef struct
{
  const KerfPlanner *planner;
  KerfLimit limit;
  const KerfJob *job;
  GPtrArray *made;        /* owns the recipes that the search adds */
  const KerfRecipe *best; /* within the limit, that on runs included */
  double nearest;         /* the least limit that a recipe with few enough runs would meet */
} Choice;

static double
measure (const Choice *choice, const KerfRecipe *recipe)
{
  if (choice->limit.kind == KERF_LIMIT_TIME)
    return recipe->figures.build_time * (1 + choice->limit.margin);
  if (choice->limit.kind == KERF_LIMIT_ERROR)
    return recipe->figures.volume_error * (1 + choice->limit.margin);
  return choice->limit.kind == KERF_LIMIT_LAYERS ? recipe->figures.n_layers : 0;
}

static gboolean
is_within (const Choice *choice, const KerfRecipe *recipe)
{
  return measure (choice, recipe) <= choice->limit.value * (1 + 1e-12);
}

static gboolean
is_better (const Choice *choice, const KerfRecipe *recipe, const KerfRecipe *rival)
{
  const KerfPlanPoint *a = &recipe->figures, *b = &rival->figures;

  if (choice->limit.kind == KERF_LIMIT_ERROR && a->n_layers != b->n_layers)
    return a->n_layers < b->n_layers;
  /* By its equation 3, the paper spends the whole budget. */
  if (choice->planner->options.method == KERF_METHOD_TAGUCHI && a->n_layers != b->n_layers)
    return a->n_layers > b->n_layers;
  if (fabs (a->volume_error - b->volume_error) > kerf_planner_get_noise (choice->planner))
    return a->volume_error < b->volume_error;
  if (a->build_time != b->build_time)
    return a->build_time < b->build_time;
  return a->n_layers != b->n_layers ? a->n_layers < b->n_layers : recipe->n_runs < rival->n_runs;
}

static void
offer (Choice *choice, const KerfRecipe *recipe)
{
  if (choice->limit.max_runs && recipe->n_runs > choice->limit.max_runs)
    return;
  choice->nearest = MIN (choice->nearest, measure (choice, recipe));
  if (is_within (choice, recipe) && (!choice->best || is_better (choice, recipe, choice->best)))
    choice->best = recipe;
}

static const KerfRecipe *
try_dial (Choice *choice, double fineness, double smoothing)
{
  gboolean by_time =
      choice->limit.kind == KERF_LIMIT_TIME && kerf_timing_has_scan (&choice->planner->options.timing);
  KerfRecipe *recipe =
      kerf_planner_make (choice->planner, (KerfDial){ fineness, smoothing, by_time }, choice->job);

  if (recipe)
    {
      g_ptr_array_add (choice->made, recipe);
      offer (choice, recipe);
    }
  return recipe;
}

/* The first @n_below layers of @below, then those of @above from the boundary nearest to there. */
static KerfRecipe *
splice (const KerfPlanner *planner, const KerfRecipe *below, size_t n_below, const KerfRecipe *above)
{
  KerfRecipe *recipe = kerf_recipe_new ();
  gint64 z = 0, joint;

  for (size_t i = 0; i < n_below; i++)
    kerf_recipe_add (recipe, planner, below->picks.items[i]);
  joint = recipe->top;
  for (size_t i = 0; i < above->picks.count; z += planner->steps[above->picks.items[i++]])
    if (2 * z + planner->steps[above->picks.items[i]] > 2 * joint)
      kerf_recipe_add (recipe, planner, above->picks.items[i]);
  while (!kerf_recipe_is_complete (recipe, planner))
    kerf_recipe_add (recipe, planner, above->picks.items[above->picks.count - 1]);
  return kerf_recipe_judge (recipe, planner);
}

/* No price may give a plan between two that are best at nearly the same one. Joining the lower part of one to
 * the upper part of the other spends what is left of the limit. Halving finds the joint that just does. */
static void
try_splices (Choice *choice, const KerfRecipe *within, const KerfRecipe *beyond)
{
  for (int order = 0; order < 2; order++)
    {
      const KerfRecipe *below = order ? within : beyond, *above = order ? beyond : within;
      size_t low = 0, high = below->picks.count;

      while (high - low > 1)
        {
          KerfRecipe *recipe = splice (choice->planner, below, (low + high) / 2, above);

          g_ptr_array_add (choice->made, recipe);
          offer (choice, recipe);
          if (is_within (choice, recipe) == (below == beyond))
            low = (low + high) / 2;
          else
            high = (low + high) / 2;
        }
    }
}

/* Returns the plan at the limit for one @smoothing, whatever its runs, or NULL if none is within it. */
static const KerfRecipe *
approach_limit (Choice *choice, double smoothing)
{
  double inside = choice->limit.kind == KERF_LIMIT_ERROR, outside = 1 - inside;
  const KerfRecipe *within, *beyond;

  if (choice->limit.kind == KERF_LIMIT_CUSP)
    return try_dial (choice, kerf_plan_cusp_fineness (choice->planner, choice->limit.value), smoothing);

  beyond = try_dial (choice, outside, smoothing);
  if (!beyond || is_within (choice, beyond))
    return beyond;
  within = try_dial (choice, inside, smoothing);
  if (!within || !is_within (choice, within))
    return NULL;

  for (int i = 0; i < FINENESS_HALVINGS && measure (choice, within) < choice->limit.value; i++)
    {
      double middle = (inside + outside) / 2;
      const KerfRecipe *recipe = try_dial (choice, middle, smoothing);

      if (!recipe)
        break;
      if (is_within (choice, recipe))
        inside = middle, within = recipe;
      else
        outside = middle, beyond = recipe;
      if (choice->planner->options.method == KERF_METHOD_TAGUCHI
          && fabs (outside - inside) * beyond->figures.n_layers < 0.25)
        break;
    }
  if (choice->planner->options.method == KERF_METHOD_OPTIMAL)
    try_splices (choice, within, beyond);
  return within;
}

static void
offer_known (Choice *choice)
{
  for (guint i = 0; choice->limit.kind != KERF_LIMIT_CUSP && i < choice->planner->recipes->len; i++)
    offer (choice, choice->planner->recipes->pdata[i]);
}

static void
choose_freely (Choice *choice)
{
  const KerfPlanner *planner = choice->planner;

  offer_known (choice);
  if (!planner->has_every_count
      || (choice->limit.kind == KERF_LIMIT_TIME && kerf_timing_has_scan (&planner->options.timing)))
    approach_limit (choice, 0);
}

/* Raises the price of a change of thickness until the plan at the limit has just few enough. */
static void
choose_few_runs (Choice *choice)
{
  double rough = 0, smooth = 1;

  offer_known (choice);
  for (int i = 0; i < SMOOTHING_HALVINGS; i++)
    {
      const KerfRecipe *recipe = approach_limit (choice, (rough + smooth) / 2);

      if (recipe && recipe->n_runs == choice->limit.max_runs)
        return;
      if (recipe && recipe->n_runs > choice->limit.max_runs)
        rough = (rough + smooth) / 2;
      else
        smooth = (rough + smooth) / 2;
    }
  if (!choice->best)
    approach_limit (choice, 1);
}

static gboolean
check_limit (const KerfPlanner *planner, KerfLimit limit, GError **error)
{
  KerfMethod method = planner->options.method;

  if (!(limit.value > 0 && isfinite (limit.value)))
    return kerf_fail (error, KERF_ERROR_SETTING,
                      _ ("The limit on the time, the layers, the error or the cusp height must be above 0."));
  if (limit.kind == KERF_LIMIT_CUSP && method != KERF_METHOD_DOLENC && method != KERF_METHOD_SABOURIN)
    return kerf_fail (
        error, KERF_ERROR_SETTING,
        _ ("Only the methods of Dolenc and Sabourin work to a cusp height. Limit the time, the layers or the error instead."));
  if (limit.kind == KERF_LIMIT_TIME && !kerf_timing_is_known (&planner->options.timing))
    return kerf_fail (error, KERF_ERROR_SETTING,
                      _ ("A limit on the build time needs the time that a layer takes."));
  return TRUE;
}

static void
refuse (const Choice *choice, GError **error)
{
  if (choice->limit.kind == KERF_LIMIT_TIME)
    {
      g_autofree char *least = kerf_duration_describe (choice->nearest);

      /* Translators: %s is a duration such as "4 h 30 min". */
      g_set_error (
          error, KERF_ERROR, KERF_ERROR_IMPOSSIBLE,
          _ ("The build takes at least %s, even in the thickest layers. Allow that much time, or a thicker layer."),
          least);
    }
  else if (choice->limit.kind == KERF_LIMIT_LAYERS)
    {
      guint count = choice->nearest;
      g_autofree char *least = kerf_duration_describe (choice->planner->curve.items[0].build_time);

      if (kerf_timing_is_known (&choice->planner->options.timing))
        /* Translators: %s is a duration such as "4 h 30 min". */
        g_set_error (
            error, KERF_ERROR, KERF_ERROR_IMPOSSIBLE,
            ngettext (
                "The part needs at least %u layer, which takes %s. Allow that, or a thicker layer.",
                "The part needs at least %u layers, which take %s. Allow that many, or a thicker layer.",
                count),
            count, least);
      else
        g_set_error (error, KERF_ERROR, KERF_ERROR_IMPOSSIBLE,
                     ngettext ("The part needs at least %u layer. Allow that, or a thicker layer.",
                               "The part needs at least %u layers. Allow that many, or a thicker layer.",
                               count),
                     count);
    }
  else if (choice->limit.kind == KERF_LIMIT_ERROR)
    {
      /* Four digits, rounded up so that the figure shown is enough. */
      int decimals = (int) CLAMP (3 - floor (log10 (choice->nearest)), 0, 12);

      g_set_error (
          error, KERF_ERROR, KERF_ERROR_IMPOSSIBLE,
          _ ("The least volume error that can be reached is %.*f mm³. Allow that much, or a thinner layer."),
          decimals, choice->nearest * 1.0006);
    }
  else
    g_set_error (error, KERF_ERROR, KERF_ERROR_IMPOSSIBLE,
                 _ ("No plan for this cusp height has few enough runs of equal thickness. Allow more runs."));
}

KerfPlan *
kerf_planner_choose (const KerfPlanner *planner, KerfLimit limit, const KerfJob *job,
                     KerfRunCost *out_run_cost, GError **error)
{
  g_autoptr (GPtrArray) made = g_ptr_array_new_with_free_func ((GDestroyNotify) kerf_recipe_free);
  Choice choice = { planner, limit, job, made, NULL, INFINITY };
  const KerfRecipe *unlimited;

  if (!check_limit (planner, limit, error))
    return NULL;
  choice.limit.max_runs = 0;
  choose_freely (&choice);
  unlimited = choice.best;
  if (unlimited && limit.max_runs && unlimited->n_runs > limit.max_runs)
    {
      choice = (Choice){ planner, limit, job, made, NULL, INFINITY };
      choose_few_runs (&choice);
    }
  if (!kerf_job_check (job, error))
    return NULL;
  if (!choice.best || !unlimited)
    {
      refuse (&choice, error);
      return NULL;
    }

  if (out_run_cost)
    *out_run_cost = (KerfRunCost){
      .unlimited_runs = unlimited != choice.best ? unlimited->n_runs : 0,
      .added_layers = (int) choice.best->figures.n_layers - (int) unlimited->figures.n_layers,
      .added_error = choice.best->figures.volume_error - unlimited->figures.volume_error,
    };
  return kerf_recipe_to_plan (choice.best, planner);
}

/* Plans while they are being made, and their figures from the profile. */
#include "layer-plan/planner-private.h"
#include "slice/stair-error.h"

double
kerf_planner_unbuilt_error (const KerfPlanner *planner, double top)
{
  const KerfProfileRow *last = &planner->rows[planner->n_rows - 1];
  double headroom = kerf_planner_to_mm (planner, (planner->n_rows - 1) / planner->rows_per_unit - top);

  return kerf_planner_get (planner, moment, top) - last->moment + headroom * last->shadow;
}

double
kerf_planner_get_perimeter (const KerfPlanner *planner, double bottom, double top)
{
  return (kerf_planner_get (planner, side, top) - kerf_planner_get (planner, side, bottom))
         / kerf_planner_to_mm (planner, top - bottom);
}

double
kerf_planner_layer_time (const KerfPlanner *planner, double bottom, double thickness)
{
  const KerfTiming *timing = &planner->options.timing;
  double middle = bottom + thickness / 2, reach, perimeter, area;

  if (!kerf_timing_has_scan (timing))
    return timing->per_layer;
  reach = MIN (1 / planner->rows_per_unit, MIN (thickness / 2, planner->height - middle));
  perimeter = kerf_planner_get_perimeter (planner, middle - reach, middle + reach);
  area = kerf_planner_get (planner, section, middle) + perimeter * planner->options.compensation;
  return kerf_timing_apply (timing, MAX (area, 0), MAX (perimeter, 0));
}

KerfRecipe *
kerf_recipe_new (void)
{
  return g_new0 (KerfRecipe, 1);
}

void
kerf_recipe_free (KerfRecipe *recipe)
{
  if (recipe)
    g_free (recipe->picks.items);
  g_free (recipe);
}

gboolean
kerf_recipe_is_complete (const KerfRecipe *recipe, const KerfPlanner *planner)
{
  return recipe->picks.count > 0
         && !kerf_planner_layer_exists (planner, recipe->top,
                                        planner->steps[recipe->picks.items[recipe->picks.count - 1]]);
}

gboolean
kerf_recipe_add (KerfRecipe *recipe, const KerfPlanner *planner, guint pick)
{
  if (!kerf_planner_layer_exists (planner, recipe->top, planner->steps[pick])
      && kerf_recipe_is_complete (recipe, planner))
    return FALSE;
  while (pick > 0 && !kerf_planner_layer_exists (planner, recipe->top, planner->steps[pick]))
    pick--;
  kerf_array_push (&recipe->picks, pick);
  recipe->top += planner->steps[pick];
  return TRUE;
}

KerfRecipe *
kerf_recipe_judge (KerfRecipe *recipe, const KerfPlanner *planner)
{
  const guint8 *picks = recipe->picks.items;
  gboolean has_scan = kerf_timing_has_scan (&planner->options.timing);
  double error = 0, time = has_scan ? 0 : recipe->picks.count * planner->options.timing.per_layer;
  gint64 top = 0;
  guint32 n_runs = 0;

  for (size_t i = 0; i < recipe->picks.count; i++)
    {
      gint64 step = planner->steps[picks[i]];

      error += kerf_planner_layer_error (planner, top, step);
      if (has_scan)
        time += kerf_planner_layer_time (planner, top, step);
      n_runs += i == 0 || picks[i] != picks[i - 1];
      top += step;
    }
  error = kerf_stair_error_denoise (error + kerf_planner_unbuilt_error (planner, top),
                                    planner->rows[planner->n_rows - 1].moment);
  recipe->top = top;
  recipe->n_runs = n_runs;
  recipe->figures = (KerfPlanPoint){ recipe->picks.count, time, error };
  return recipe;
}

KerfPlan *
kerf_recipe_to_plan (const KerfRecipe *recipe, const KerfPlanner *planner)
{
  KerfPlan *plan = kerf_plan_new (recipe->picks.count);
  gint64 top = 0;

  for (guint32 i = 0; i < plan->n_layers; i++)
    {
      top += planner->steps[recipe->picks.items[i]];
      plan->boundaries[i + 1] = kerf_planner_to_mm (planner, top);
    }
  plan->volume_error = recipe->figures.volume_error;
  plan->build_time = recipe->figures.build_time;
  return plan;
}

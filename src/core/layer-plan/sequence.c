/* Plans while they are being made, and their figures from the profile. */
#include "layer-plan/planner-private.h"
#include "slice/stair-error.h"

double
kerf_planner_unbuilt_error (const KerfPlanner *planner, double top)
{
  const KerfProfileRow *last = &planner->rows[planner->n_rows - 1];
  double headroom = kerf_planner_to_mm (planner, (planner->n_rows - 1) / planner->rows_per_unit - top);

  return kerf_planner_get (planner, moment, top) - last->moment + headroom * last->projected;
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
  double middle = bottom + thickness / 2, half_span, perimeter, area;

  if (!kerf_timing_has_scan (timing))
    return timing->per_layer;
  half_span = MIN (1 / planner->rows_per_unit, MIN (thickness / 2, planner->height - middle));
  perimeter = kerf_planner_get_perimeter (planner, middle - half_span, middle + half_span);
  area = kerf_planner_get (planner, section, middle) + perimeter * planner->options.compensation;
  return timing->per_layer + timing->per_area * MAX (area, 0) + timing->per_length * MAX (perimeter, 0);
}

void
kerf_sequence_free (KerfSequence *sequence)
{
  g_free (sequence->picks.items);
  g_free (sequence);
}

gboolean
kerf_sequence_is_complete (const KerfSequence *sequence, const KerfPlanner *planner)
{
  return sequence->picks.count > 0
         && !kerf_planner_layer_exists (planner, sequence->top,
                                        planner->steps[sequence->picks.items[sequence->picks.count - 1]]);
}

void
kerf_sequence_add (KerfSequence *sequence, const KerfPlanner *planner, guint pick)
{
  if (!kerf_planner_layer_exists (planner, sequence->top, planner->steps[pick])
      && kerf_sequence_is_complete (sequence, planner))
    return;
  while (pick > 0 && !kerf_planner_layer_exists (planner, sequence->top, planner->steps[pick]))
    pick--;
  kerf_array_push (&sequence->picks, pick);
  sequence->top += planner->steps[pick];
}

KerfSequence *
kerf_sequence_complete (KerfSequence *sequence, const KerfPlanner *planner, guint pick)
{
  while (!kerf_sequence_is_complete (sequence, planner))
    kerf_sequence_add (sequence, planner, pick);
  return kerf_sequence_evaluate (sequence, planner);
}

KerfSequence *
kerf_sequence_evaluate (KerfSequence *sequence, const KerfPlanner *planner)
{
  const guint8 *picks = sequence->picks.items;
  gboolean has_scan = kerf_timing_has_scan (&planner->options.timing);
  double error = 0, time = has_scan ? 0 : sequence->picks.count * planner->options.timing.per_layer;
  gint64 top = 0;
  guint32 n_runs = 0;

  for (size_t i = 0; i < sequence->picks.count; i++)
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
  sequence->top = top;
  sequence->n_runs = n_runs;
  sequence->figures =
      (KerfPlanPoint){ .n_layers = sequence->picks.count, .build_time = time, .volume_error = error };
  return sequence;
}

KerfPlan *
kerf_sequence_to_plan (const KerfSequence *sequence, const KerfPlanner *planner)
{
  KerfPlan *plan = kerf_plan_new (sequence->picks.count);
  gint64 top = 0;

  for (guint32 i = 0; i < plan->n_layers; i++)
    {
      top += planner->steps[sequence->picks.items[i]];
      plan->boundaries[i + 1] = kerf_planner_to_mm (planner, top);
    }
  plan->volume_error = sequence->figures.volume_error;
  plan->build_time = sequence->figures.build_time;
  kerf_validate (kerf_plan_is_valid (plan));
  return plan;
}

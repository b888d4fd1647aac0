/* Lagrangian relaxation: a shortest path over the heights finds the plan with the least error plus a price
 * for each layer, or each second, and for each change of thickness. No plan that is as quick and has as few
 * runs has less error, so adjusting the prices meets limits that would make a table too large: scan times,
 * runs, and thicknesses with a tiny common step. */
#include "layer-plan/planner-private.h"

/* Heights closer than the part's height over this compete as one, each keeping its exact value. */
#define WANTED_BINS 32768

/* Prices span these powers of e below the one that no error outweighs. */
#define LAYER_PRICE_RANGE 28
#define RUN_PRICE_RANGE 24

/* Prices rise by these fractions from bottom to top. Otherwise, on an even slope, all layers would change
 * together at one price, and no plan between could be had. */
#define LAYER_PRICE_TILT 0.002
#define RUN_PRICE_TILT 0.02

/* The best way into a bin of heights with a given last layer. */
typedef struct
{
  double cost;
  double rank; /* the cost, carried on to the bin's top for a fair comparison */
  gint64 top;
  guint8 previous_pick;
} State;

typedef struct
{
  const KerfPlanner *planner;
  gboolean by_time;
  double layer_price, run_price;
  gint64 bin_width;
  State *states;
  State best; /* of the complete plans */
  guint8 best_pick;
} Search;

static State *
get_states (const Search *search, gint64 z)
{
  return search->states + z / search->bin_width * search->planner->n_steps;
}

static void
extend (Search *search, const State *from, guint from_pick, guint pick, double run_price)
{
  const KerfPlanner *planner = search->planner;
  gint64 step = planner->steps[pick], top = from->top + step;
  double effort, added, cost, rank;

  if (!kerf_planner_layer_exists (planner, from->top, step))
    return;
  effort = search->by_time ? kerf_planner_layer_time (planner, from->top, step) : 1;
  added = kerf_planner_layer_error (planner, from->top, step)
          + search->layer_price * effort * (1 + LAYER_PRICE_TILT * from->top / planner->height);
  cost = from->cost + added + run_price;
  rank = cost + added * (double) (search->bin_width - 1 - top % search->bin_width) / step;
  if (top < planner->height && rank < get_states (search, top)[pick].rank)
    get_states (search, top)[pick] =
        (State){ .cost = cost, .rank = rank, .top = top, .previous_pick = from_pick };

  if (kerf_planner_layer_ends (planner, from->top, step))
    {
      cost += kerf_planner_unbuilt_error (planner, top);
      if (cost < search->best.cost)
        {
          search->best = (State){ .cost = cost, .top = top, .previous_pick = from_pick };
          search->best_pick = pick;
        }
    }
}

static void
extend_bin (Search *search, const State *states)
{
  guint n_steps = search->planner->n_steps, cheapest = 0;
  double run_price;

  for (guint pick = 1; pick < n_steps; pick++)
    if (states[pick].rank < states[cheapest].rank)
      cheapest = pick;
  if (isinf (states[cheapest].rank))
    return;

  run_price = search->run_price * (1 + RUN_PRICE_TILT * states[cheapest].top / search->planner->height);
  for (guint pick = 0; pick < n_steps; pick++)
    if (states[pick].rank <= states[cheapest].rank + run_price)
      extend (search, &states[pick], pick, pick, 0);
    else
      extend (search, &states[cheapest], cheapest, pick, run_price);
}

static KerfSequence *
trace (const Search *search)
{
  KerfSequence *sequence = g_new0 (KerfSequence, 1);
  const State *state = &search->best;

  for (guint pick = search->best_pick; state->top > 0;)
    {
      gint64 bottom = state->top - search->planner->steps[pick];

      kerf_array_push (&sequence->picks, pick);
      pick = state->previous_pick;
      state = &get_states (search, bottom)[pick];
    }
  for (size_t i = 0, count = sequence->picks.count; i < count / 2; i++)
    {
      guint8 held = sequence->picks.items[i];

      sequence->picks.items[i] = sequence->picks.items[count - 1 - i];
      sequence->picks.items[count - 1 - i] = held;
    }
  return kerf_sequence_evaluate (sequence, search->planner);
}

KerfSequence *
kerf_plan_priced (const KerfPlanner *planner, KerfTuning tuning, const KerfJob *job)
{
  double thickest = planner->options.thicknesses[planner->n_steps - 1];
  double top_price = 4 * thickest * MAX (kerf_planner_get_projected_area (planner), 1);
  double effort = tuning.by_time
                      ? planner->uniform_curve.items[0].build_time / planner->uniform_curve.items[0].n_layers
                      : 1;
  Search search = {
    .planner = planner,
    .by_time = tuning.by_time && effort > 0,
    .layer_price = top_price * exp (-LAYER_PRICE_RANGE * tuning.fineness) / (effort > 0 ? effort : 1),
    .run_price = planner->tie_price
                 + (tuning.smoothing > 0 ? top_price * exp (-RUN_PRICE_RANGE * (1 - tuning.smoothing)) : 0),
    .bin_width = MAX (MIN ((gint64) planner->height / WANTED_BINS, planner->steps[0] / 2), 1),
    .best.cost = INFINITY,
  };
  gint64 n_bins = (gint64) planner->height / search.bin_width + 1;
  g_autofree State *states = kerf_new (State, n_bins * planner->n_steps);

  search.states = states;
  for (gint64 i = 0; i < n_bins * planner->n_steps; i++)
    states[i] = i < planner->n_steps ? (State){ 0 } : (State){ .cost = INFINITY, .rank = INFINITY };
  for (gint64 bin = 0; bin < n_bins; bin++)
    {
      if (kerf_job_is_cancelled_at (job, bin))
        return NULL;
      extend_bin (&search, states + bin * planner->n_steps);
    }
  return trace (&search);
}

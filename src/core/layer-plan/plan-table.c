/* The least error for every number of layers at once, by dynamic programming over the height reached and the
 * layers used (Alexa, Hildebrand and Lefebvre, "Optimal Discrete Slicing"):
 *
 *   error (z, n) = min over each thickness t of  error (z - t, n - 1) + layer_error (z - t, t)
 *
 * Each state keeps its last thickness for tracing back. Errors are kept only as far down as the thickest
 * layer. */
#include "base/parallel.h"
#include "layer-plan/planner-private.h"

/* One byte for each state, and eight for each whose error is still needed. */
#define MAX_TABLE_BYTES 40e6
#define NO_PICK 0xff

/* The best last layer for one number of layers. */
typedef struct
{
  double error;
  gint64 bottom;
  guint8 pick;
  KerfSequence *sequence;
} Ending;

typedef struct
{
  const KerfPlanner *planner;
  gint64 n_nodes;  /* the heights at which a layer may start */
  gint64 *origins; /* for each, where in @picks its state with no layers would be */
  guint8 *picks;   /* the last layer of the best way to each state */
  double *errors;  /* of the latest nodes, in a ring of rows */
  gint64 ring_rows, ring_width;
  Ending *endings;
} Table;

static gint64
count_fewest (const KerfPlanner *planner, gint64 node)
{
  gint64 thickest = planner->steps[planner->n_steps - 1];

  return (node + thickest - 1) / thickest;
}

/* How many numbers of layers may reach @node. */
static gint64
count_states (const KerfPlanner *planner, gint64 node)
{
  return MAX (node / planner->steps[0] - count_fewest (planner, node) + 1, 0);
}

static double *
get_errors (const Table *table, gint64 node)
{
  return table->errors + node % table->ring_rows * table->ring_width;
}

static guint8 *
get_picks (const Table *table, gint64 node)
{
  return table->picks + (table->origins[node] + count_fewest (table->planner, node));
}

static void
fill_node (Table *table, gint64 node)
{
  const KerfPlanner *planner = table->planner;
  double *errors = get_errors (table, node), tie_price = planner->tie_price;
  guint8 *picks = get_picks (table, node);

  for (gint64 i = count_states (planner, node); i-- > 0;)
    {
      errors[i] = node == 0 ? 0 : INFINITY;
      picks[i] = NO_PICK;
    }
  for (guint pick = 0; pick < planner->n_steps && planner->steps[pick] <= node; pick++)
    {
      gint64 bottom = node - planner->steps[pick];
      gint64 shift = count_fewest (planner, bottom) + 1 - count_fewest (planner, node);
      const double *errors_below = get_errors (table, bottom);
      const guint8 *picks_below = get_picks (table, bottom);
      double added = kerf_planner_layer_error (planner, bottom, planner->steps[pick]);
      const double prices[] = { added, added + tie_price };

      for (gint64 i = 0, count = count_states (planner, bottom); i < count; i++)
        {
          double error = errors_below[i] + prices[picks_below[i] != pick];

          if (error < errors[i + shift])
            {
              errors[i + shift] = error;
              picks[i + shift] = pick;
            }
        }
    }
}

static void
try_endings (Table *table, gint64 node)
{
  const KerfPlanner *planner = table->planner;

  for (guint pick = 0; pick < planner->n_steps; pick++)
    {
      gint64 step = planner->steps[pick];
      double added;

      if (!kerf_planner_layer_exists (planner, node, step) || !kerf_planner_layer_ends (planner, node, step))
        continue;
      added =
          kerf_planner_layer_error (planner, node, step) + kerf_planner_unbuilt_error (planner, node + step);
      for (gint64 i = 0; i < count_states (planner, node); i++)
        {
          Ending *ending = &table->endings[count_fewest (planner, node) + i + 1];
          double error =
              get_errors (table, node)[i] + added + (get_picks (table, node)[i] != pick) * planner->tie_price;

          if (error < ending->error)
            *ending = (Ending){ .error = error, .bottom = node, .pick = pick };
        }
    }
}

static void
trace_endings (size_t begin, size_t end, void *data)
{
  Table *table = data;

  for (size_t n_layers = begin; n_layers < end; n_layers++)
    {
      Ending *ending = &table->endings[n_layers];
      gint64 node = ending->bottom;
      guint8 *picks;

      if (isinf (ending->error))
        continue;
      ending->sequence = g_new0 (KerfSequence, 1);
      kerf_array_reserve (&ending->sequence->picks, n_layers);
      ending->sequence->picks.count = n_layers;
      picks = ending->sequence->picks.items;
      g_assert (picks != NULL);
      picks[n_layers - 1] = ending->pick;
      for (gint64 below = n_layers - 1; below > 0; below--)
        {
          picks[below - 1] = table->picks[table->origins[node] + below];
          node -= table->planner->steps[picks[below - 1]];
        }
      kerf_sequence_evaluate (ending->sequence, table->planner);
    }
}

gboolean
kerf_plan_every_count (KerfPlanner *planner, const KerfJob *job)
{
  Table table = { .planner = planner, .n_nodes = ceil (planner->height) };
  KerfJob filling = kerf_job_stage (job, 0, 0.5), tracing = kerf_job_stage (job, 0.5, 1);
  gint64 n_states = 0, n_endings = table.n_nodes / planner->steps[0] + 2;
  g_autofree gint64 *origins = NULL;

  if (!kerf_planner_is_exact (planner))
    return FALSE;
  table.origins = origins = kerf_new (gint64, table.n_nodes);
  table.ring_rows = MIN (planner->steps[planner->n_steps - 1] + 1, table.n_nodes);
  for (gint64 node = 0; node < table.n_nodes; node++)
    {
      origins[node] = n_states - count_fewest (planner, node);
      n_states += count_states (planner, node);
      table.ring_width = MAX (table.ring_width, count_states (planner, node));
    }
  if (n_states + sizeof (double) * table.ring_rows * table.ring_width > MAX_TABLE_BYTES)
    return FALSE;

  table.picks = kerf_new (guint8, n_states);
  table.errors = kerf_new (double, table.ring_rows *table.ring_width);
  table.endings = kerf_new (Ending, n_endings);
  for (gint64 i = 0; i < n_endings; i++)
    table.endings[i] = (Ending){ .error = INFINITY };
  for (gint64 node = 0; node < table.n_nodes && !kerf_job_is_cancelled (job); node++)
    {
      fill_node (&table, node);
      try_endings (&table, node);
      kerf_job_report (&filling, (double) node / table.n_nodes);
    }
  kerf_parallel_for (n_endings, 32, &tracing, trace_endings, &table);

  for (gint64 i = 0; i < n_endings; i++)
    if (table.endings[i].sequence)
      g_ptr_array_add (planner->sequences, table.endings[i].sequence);
  g_free (table.picks);
  g_free (table.errors);
  g_free (table.endings);
  return TRUE;
}

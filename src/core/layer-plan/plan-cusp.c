/* The two baselines of Kim and Kim, which bound the cusp height: a layer's thickness times the greatest
 * |n_z| of the facets that it passes through. Both are held to the allowed thicknesses by rounding down. */
#include "layer-plan/planner-private.h"

#define CELLS_PER_THINNEST 8

/* The cusp height spans this power of e below the thickest layer, and smoothing this one below the height. */
#define CUSP_RANGE 12
#define BLOCK_RANGE 7

/* Relative. A thickness that meets the cusp height exactly must not lose to the float in the normal. */
#define NORMAL_ROUNDING 1e-6

/* Raises cells from @first to just under @end in a segment tree whose leaves start at @n_cells. */
static void
raise_cells (float *tree, guint32 n_cells, guint32 first, guint32 end, float value)
{
  for (first += n_cells, end += n_cells; first < end; first = (first + 1) / 2, end /= 2)
    {
      if (first % 2)
        tree[first] = MAX (tree[first], value);
      if (end % 2)
        tree[end - 1] = MAX (tree[end - 1], value);
    }
}

void
kerf_plan_measure_flatness (KerfPlanner *planner, const KerfMesh *mesh, const KerfJob *job)
{
  guint32 n_cells = ceil (planner->height * CELLS_PER_THINNEST / planner->steps[0]);
  double cells_per_mm = CELLS_PER_THINNEST / planner->options.thicknesses[0];
  g_autofree float *tree = kerf_new0 (float, 2 * n_cells);

  for (guint32 triangle = 0; triangle < mesh->n_triangles; triangle++)
    {
      double low = INFINITY, high = 0;

      if (kerf_job_is_cancelled_at (job, triangle))
        break;
      for (int corner = 0; corner < 3; corner++)
        {
          double cell = (kerf_mesh_corner (mesh, triangle, corner).z - mesh->box.min.z) * cells_per_mm;

          low = MIN (low, cell);
          high = MAX (high, cell);
        }
      /* A facet counts in the cells whose middles it crosses, so a flat one counts in none. */
      raise_cells (tree, n_cells, lround (low), MIN (lround (high), n_cells),
                   fabs (kerf_mesh_normal (mesh, triangle).z));
    }
  for (guint32 i = 2; i < 2 * n_cells; i++)
    tree[i] = MAX (tree[i], tree[i / 2]);
  planner->flatness = kerf_copy (float, tree + n_cells, n_cells);
  planner->n_cells = n_cells;
}

double
kerf_plan_cusp_fineness (const KerfPlanner *planner, double cusp)
{
  return log (planner->options.thicknesses[planner->n_steps - 1] / cusp) / CUSP_RANGE;
}

/* Gives each block of cells its greatest value, which makes layers thinner but never thicker. */
static float *
smooth_flatness (const KerfPlanner *planner, double smoothing)
{
  float *flatness = kerf_copy (float, planner->flatness, planner->n_cells);
  guint32 block = smoothing > 0 ? ceil (planner->n_cells * exp (-BLOCK_RANGE * (1 - smoothing))) : 1;

  for (guint32 first = 0; block > 1 && first < planner->n_cells; first += block)
    {
      guint32 end = MIN (first + block, planner->n_cells);
      float greatest = 0;

      for (guint32 i = first; i < end; i++)
        greatest = MAX (greatest, flatness[i]);
      for (guint32 i = first; i < end; i++)
        flatness[i] = greatest;
    }
  return flatness;
}

/* Just above @z, or just under it with a @side of -1. */
static double
get_flatness (const KerfPlanner *planner, const float *flatness, gint64 z, int side)
{
  gint64 cell = (z * CELLS_PER_THINNEST - (side < 0)) / planner->steps[0];

  return flatness[MIN (cell, planner->n_cells - 1)];
}

/* The thickest layer no thicker than @wanted, or else the thinnest. */
static guint
round_down (const KerfPlanner *planner, double wanted)
{
  guint pick = planner->n_steps - 1;

  while (pick > 0 && planner->options.thicknesses[pick] > wanted * (1 + NORMAL_ROUNDING))
    pick--;
  return pick;
}

KerfSequence *
kerf_plan_by_cusp (const KerfPlanner *planner, KerfTuning tuning)
{
  KerfSequence *sequence = g_new0 (KerfSequence, 1);
  g_autofree float *flatness = smooth_flatness (planner, tuning.smoothing);
  gint64 slab = planner->steps[planner->n_steps - 1];
  double thickest = planner->options.thicknesses[planner->n_steps - 1];
  double cusp = thickest * exp (-CUSP_RANGE * tuning.fineness);

  while (!kerf_sequence_is_complete (sequence, planner))
    {
      double normal = get_flatness (planner, flatness, sequence->top, 1);
      guint pick;

      if (planner->options.method == KERF_METHOD_DOLENC)
        {
          kerf_sequence_add (sequence, planner, round_down (planner, normal > 0 ? cusp / normal : thickest));
          continue;
        }
      normal = MAX (normal, get_flatness (planner, flatness, sequence->top + slab, -1));
      pick = round_down (planner, thickest / MAX (ceil (thickest * normal / cusp - NORMAL_ROUNDING), 1));
      for (gint64 i = slab / planner->steps[pick]; i > 0; i--)
        kerf_sequence_add (sequence, planner, pick);
    }
  return kerf_sequence_evaluate (sequence, planner);
}

/* A triangle's area is spread over height as a tent: it rises linearly to the middle corner, then falls.
 * Each slope goes directly into the two cells where it ends, and into the whole cells between by switching
 * a linear density on and off. Only slopes longer than a cell are switched, so a nearly flat triangle,
 * whose density is huge, leaves no rounding behind in the running sums. */
#include "slice/profile-private.h"

#include "base/parallel.h"
#include "slice/levels-private.h"

#define MAX_RANGES 8
#define MIN_GRAIN 32768
#define MAX_CELLS_IN_ALL_RANGES 131072

enum
{
  PROJECTED,
  SECTION,
  SIDE,
  SURFACE,
  N_WEIGHTS
};

/* Between one height and the next. */
typedef struct
{
  double mass[N_WEIGHTS];
  double moment;                  /* of the projected area, about the cell's top */
  double density_step[N_WEIGHTS]; /* at the cell's bottom */
  double slope_step[N_WEIGHTS];
} Cell;

typedef struct
{
  const KerfMesh *mesh;
  const KerfJob *job;
  KerfLevels levels;
  size_t grain;
  Cell *cells; /* a set for each range of triangles */
} Task;

typedef struct
{
  double z;
  guint32 cell;
} Corner;

static inline void
deposit (Cell *cell, const double *weights, double depth)
{
  for (int i = 0; i < N_WEIGHTS; i++)
    cell->mass[i] += weights[i];
  cell->moment += depth * weights[PROJECTED];
}

/* The part of a slope from the cell's top less @from to its top less @to, with these densities there. */
static inline void
deposit_ramp (Cell *cell, const double *weights, double from, double to, double first, double last)
{
  double length = from - to;

  for (int i = 0; i < N_WEIGHTS; i++)
    cell->mass[i] += length * (first + last) / 2 * weights[i];
  cell->moment +=
      length * (first * (2 * from + to) + last * (from + 2 * to)) * (1 / 6.0) * weights[PROJECTED];
}

static inline void
switch_slope (Cell *cell, const double *weights, double density, double slope)
{
  for (int i = 0; i < N_WEIGHTS; i++)
    {
      cell->density_step[i] += density * weights[i];
      cell->slope_step[i] += slope * weights[i];
    }
}

static inline void
add_slope (Cell *cells, const double *heights, const double *weights, Corner from, Corner to, double first,
           double last)
{
  double low = heights[from.cell + 1], high = heights[to.cell], slope, at_low, at_high;

  if (from.cell == to.cell)
    {
      deposit_ramp (&cells[from.cell], weights, low - from.z, low - to.z, first, last);
      return;
    }
  slope = (last - first) / (to.z - from.z);
  at_low = first + slope * (low - from.z);
  at_high = last - slope * (to.z - high);
  deposit_ramp (&cells[from.cell], weights, low - from.z, 0, first, at_low);
  deposit_ramp (&cells[to.cell], weights, heights[to.cell + 1] - high, heights[to.cell + 1] - to.z, at_high,
                last);
  if (to.cell > from.cell + 1)
    {
      switch_slope (&cells[from.cell + 1], weights, at_low, slope);
      switch_slope (&cells[to.cell], weights, -at_high, -slope);
    }
}

static inline Corner
locate (const Task *task, double z)
{
  double height = z - task->mesh->box.min.z;
  guint32 n_below = kerf_levels_count_below (&task->levels, height);

  return (Corner){ height, CLAMP (n_below, 1, task->levels.count - 1) - 1 };
}

static void
add_triangles (size_t begin, size_t end, void *data)
{
  const Task *task = data;
  const double *heights = task->levels.heights;
  Cell *cells = task->cells + begin / task->grain * task->levels.count;

  for (size_t triangle = begin; triangle < end; triangle++)
    {
      KerfVec3 a = kerf_mesh_corner (task->mesh, triangle, 0), b = kerf_mesh_corner (task->mesh, triangle, 1),
               c = kerf_mesh_corner (task->mesh, triangle, 2);
      KerfVec3 area = kerf_triangle_area_vector (a, b, c);
      double weights[N_WEIGHTS] = { fabs (area.z), -area.z, kerf_vec2_length (kerf_vec2 (area.x, area.y)),
                                    kerf_vec3_length (area) };
      double lower = MIN (a.z, b.z), upper = MAX (a.z, b.z);
      Corner low = locate (task, MIN (lower, c.z)), high = locate (task, MAX (upper, c.z));

      if (kerf_job_is_cancelled_at (task->job, triangle))
        return;
      if (low.cell == high.cell)
        deposit (&cells[low.cell], weights,
                 heights[low.cell + 1] - ((a.z + b.z + c.z) / 3 - task->mesh->box.min.z));
      else
        {
          Corner middle = locate (task, MAX (lower, MIN (upper, c.z)));
          double peak = 2 / (high.z - low.z);

          add_slope (cells, heights, weights, low, middle, 0, peak);
          add_slope (cells, heights, weights, middle, high, peak, 0);
        }
    }
}

static void
add_rows (KerfProfileRow *rows, const Cell *cells, const double *heights, guint32 n_heights)
{
  double density[N_WEIGHTS] = { 0 }, slope[N_WEIGHTS] = { 0 }, sum[N_WEIGHTS] = { 0 }, moment = 0;

  for (guint32 j = 0; j + 1 < n_heights; j++)
    {
      double depth = heights[j + 1] - heights[j];

      for (int i = 0; i < N_WEIGHTS; i++)
        {
          density[i] += cells[j].density_step[i];
          slope[i] += cells[j].slope_step[i];
        }
      moment += cells[j].moment
                + depth * (sum[PROJECTED] + depth * (density[PROJECTED] / 2 + depth * slope[PROJECTED] / 6));
      for (int i = 0; i < N_WEIGHTS; i++)
        {
          sum[i] += cells[j].mass[i] + depth * (density[i] + depth * slope[i] / 2);
          density[i] += depth * slope[i];
        }
      rows[j + 1].moment += moment;
      rows[j + 1].projected += sum[PROJECTED];
      rows[j + 1].section += sum[SECTION];
      rows[j + 1].side += sum[SIDE];
      rows[j + 1].surface += sum[SURFACE];
    }
}

KerfProfileRow *
kerf_profile_new (const KerfMesh *mesh, const double *heights, guint32 n_heights, const KerfJob *job)
{
  size_t most_ranges = CLAMP (MAX_CELLS_IN_ALL_RANGES / n_heights, 1, MAX_RANGES);
  Task task = { .mesh = mesh,
                .job = job,
                .levels = kerf_levels_make (heights, n_heights),
                .grain = MAX (MIN_GRAIN, mesh->n_triangles / most_ranges + 1) };
  size_t n_ranges = kerf_parallel_count_ranges (mesh->n_triangles, task.grain);
  g_autofree KerfProfileRow *rows = kerf_new0 (KerfProfileRow, n_heights);

  task.cells = kerf_new0 (Cell, n_ranges * n_heights);
  kerf_parallel_for (mesh->n_triangles, task.grain, job, add_triangles, &task);
  for (size_t range = 0; range < n_ranges; range++)
    add_rows (rows, task.cells + range * n_heights, heights, n_heights);
  g_free (task.cells);
  kerf_levels_clear (&task.levels);
  return kerf_job_is_cancelled (job) ? NULL : g_steal_pointer (&rows);
}

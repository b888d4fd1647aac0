/* A point on a face or an edge of the grid is computed from the same integers, in the same order, by every
 * cell that has it. Its coordinates are therefore an exact name, by which the cells are joined. */
#include "offset/grid/contour-private.h"

#include "base/hash.h"
#include "base/parallel.h"
#include "mesh/twins.h"
#include "offset/grid/envelope-private.h"

#define CELL_GRAIN 4096

typedef struct
{
  KERF_ARRAY (KerfVec3) points;
  guint32 *slots;
  size_t n_slots;
} PointSet;

typedef struct
{
  PointSet set;
  KerfIndices corners;
  KERF_ARRAY (float) errors;
} Patch;

typedef struct
{
  guint32 corners[4]; /* in rising order */
  KerfVec3 points[4];
  gboolean is_mirrored;
  float error;
} Cell;

typedef struct
{
  const KerfGrid *grid;
  const KerfJob *job;
  Patch *patches;
} Contouring;

static inline guint32 *
find_slot (const PointSet *set, KerfVec3 point)
{
  size_t mask = set->n_slots - 1, i = kerf_hash_point (point) & mask;

  while (set->slots[i] != KERF_NONE && !kerf_vec3_equal (set->points.items[set->slots[i]], point))
    i = (i + 1) & mask;
  return &set->slots[i];
}

static void
reserve_points (PointSet *set, size_t count)
{
  g_free (set->slots);
  set->n_slots = (size_t) 1 << g_bit_storage (2 * count);
  set->slots = kerf_new_indices (set->n_slots);
  for (guint32 i = 0; i < set->points.count; i++)
    *find_slot (set, set->points.items[i]) = i;
}

static inline guint32
add_point (PointSet *set, KerfVec3 point)
{
  if (2 * set->points.count >= set->n_slots)
    reserve_points (set, set->points.count + CELL_GRAIN / 2);

  guint32 *slot = find_slot (set, point);

  if (*slot == KERF_NONE)
    {
      *slot = set->points.count;
      kerf_array_push (&set->points, point);
    }
  return *slot;
}

static inline KerfVec3
point_at (const Cell *cell, const double *weights)
{
  double sum = weights[0] + weights[1] + weights[2] + weights[3];
  KerfVec3 point = kerf_vec3 (0, 0, 0);

  for (int k = 0; k < 4; k++)
    if (weights[k] != 0)
      point = kerf_vec3_step (point, cell->points[k], weights[k] / sum);
  return point;
}

static inline void
add_triangle (Patch *patch, const Cell *cell, guint32 a, guint32 b, guint32 c)
{
  kerf_corners_add_triangle (&patch->corners, a, cell->is_mirrored ? c : b, cell->is_mirrored ? b : c);
  kerf_array_push (&patch->errors, cell->error);
}

static void
add_polytope (Patch *patch, const Cell *cell, const KerfPolytope *polytope)
{
  for (size_t f = 0; f < polytope->facets.count; f++)
    {
      KerfPolytopeFacet facet = polytope->facets.items[f];
      guint32 first = 0, previous = 0;

      for (guint32 i = 0; i < facet.count && facet.plane >= KERF_POLYTOPE_FIRST_CUT; i++)
        {
          const KerfWide *exact = polytope->vertices.items[polytope->loops.items[facet.first + i]].weights;
          double weights[4] = { (double) exact[0], (double) exact[1], (double) exact[2], (double) exact[3] };
          guint32 vertex = add_point (&patch->set, point_at (cell, weights));

          if (i == 0)
            first = vertex;
          if (i >= 2)
            add_triangle (patch, cell, first, previous, vertex);
          previous = vertex;
        }
    }
}

/* The one facet that a linear function with @values at the corners cuts. */
static void
add_plane (Patch *patch, Cell cell, const gint64 *values)
{
  /* For each set of free corners among the first three, with the last one blocked: the edges around the
   * facet. */
  static const guint8 rims[8][4][2] = {
    [1] = { { 0, 1 }, { 0, 3 }, { 0, 2 } },           [2] = { { 1, 0 }, { 1, 2 }, { 1, 3 } },
    [3] = { { 0, 2 }, { 1, 2 }, { 1, 3 }, { 0, 3 } }, [4] = { { 2, 0 }, { 2, 3 }, { 2, 1 } },
    [5] = { { 0, 1 }, { 0, 3 }, { 2, 3 }, { 2, 1 } }, [6] = { { 1, 0 }, { 2, 0 }, { 2, 3 }, { 1, 3 } },
    [7] = { { 0, 3 }, { 2, 3 }, { 1, 3 } },
  };
  guint free_corners = (values[0] > 0) | (values[1] > 0) << 1 | (values[2] > 0) << 2;
  guint32 rim[4];

  if (values[3] > 0)
    {
      free_corners ^= 7;
      cell.is_mirrored = !cell.is_mirrored;
    }
  if (free_corners == 0)
    return;

  guint count = __builtin_popcount (free_corners) == 2 ? 4 : 3;

  for (guint i = 0; i < count; i++)
    {
      const guint8 *edge = rims[free_corners][i];
      double weights[4] = { 0 };

      weights[edge[0]] = fabs ((double) values[edge[1]]);
      weights[edge[1]] = fabs ((double) values[edge[0]]);
      rim[i] = add_point (&patch->set, point_at (&cell, weights));
    }
  add_triangle (patch, &cell, rim[0], rim[1], rim[2]);
  if (count == 4)
    add_triangle (patch, &cell, rim[0], rim[2], rim[3]);
}

static Cell
order_cell (const KerfGrid *grid, const KerfGridCell *grid_cell)
{
  const guint32 *corners = grid_cell->corners;
  double share = grid_cell->level == grid->finest_level ? KERF_GRID_FINEST_SHARE : KERF_GRID_COARSE_SHARE;
  Cell cell = { .error = (float) (share * grid->field->tolerance) };

  for (int k = 0; k < 4; k++)
    {
      int rank = (corners[0] < corners[k]) + (corners[1] < corners[k]) + (corners[2] < corners[k])
                 + (corners[3] < corners[k]);

      cell.corners[rank] = corners[k];
      cell.points[rank] = grid->vertices.items[corners[k]].position;
    }
  cell.is_mirrored =
      kerf_vec3_dot (kerf_triangle_area_vector (cell.points[0], cell.points[1], cell.points[2]),
                     kerf_vec3_sub (cell.points[3], cell.points[0]))
      < 0;
  return cell;
}

static void
contour_cells (size_t begin, size_t end, void *data)
{
  const Contouring *contouring = data;
  const KerfGrid *grid = contouring->grid;
  Patch *patch = &contouring->patches[begin / CELL_GRAIN];
  g_autoptr (KerfSites) sites = kerf_sites_new (grid);

  for (size_t i = begin; i < end && (i % 16 != 0 || !kerf_job_is_cancelled (contouring->job)); i++)
    {
      guint n_free = 0, n_rough = 0;

      for (int k = 0; k < 4; k++)
        {
          guint32 vertex = grid->cells.items[i].corners[k];

          n_free += grid->vertices.items[vertex].field >= grid->field->radius;
          n_rough += grid->marks.items[vertex].is_rough;
        }
      if (n_free == 4 || n_free + n_rough == 0)
        continue;

      Cell cell = order_cell (grid, &grid->cells.items[i]);
      const KerfPolytope *polytope = n_rough > 0 ? kerf_sites_carve (sites, cell.corners) : NULL;
      gint64 values[4];

      for (int k = 0; k < 4; k++)
        values[k] = kerf_sites_quantise (grid, grid->vertices.items[cell.corners[k]].field);
      if (polytope)
        add_polytope (patch, &cell, polytope);
      else
        add_plane (patch, cell, values);
    }
  g_clear_pointer (&patch->set.slots, g_free);
}

/* Adds @patch to @whole. */
static void
join_patch (Patch *whole, const Patch *patch)
{
  g_autofree guint32 *vertices = kerf_new (guint32, patch->set.points.count);

  for (size_t i = 0; i < patch->set.points.count; i++)
    vertices[i] = add_point (&whole->set, patch->set.points.items[i]);
  for (size_t t = 0; t < patch->errors.count; t++)
    {
      const guint32 *corners = &patch->corners.items[3 * t];
      guint32 a = vertices[corners[0]], b = vertices[corners[1]], c = vertices[corners[2]];

      if (a != b && b != c && c != a)
        add_triangle (whole, &(Cell){ .error = patch->errors.items[t] }, a, b, c);
    }
}

KerfMesh *
kerf_contour (const KerfGrid *grid, const KerfJob *job, float **out_errors)
{
  size_t n_patches = kerf_parallel_count_ranges (grid->cells.count, CELL_GRAIN), n_points = 1,
         n_triangles = 1;
  g_autofree Patch *patches = kerf_new0 (Patch, n_patches);
  KerfJob cutting = kerf_job_stage (job, 0, 0.9);
  Patch whole = { 0 };

  kerf_parallel_for (grid->cells.count, CELL_GRAIN, &cutting, contour_cells,
                     &(Contouring){ grid, job, patches });
  for (size_t p = 0; p < n_patches; p++)
    {
      n_points += patches[p].set.points.count;
      n_triangles += patches[p].errors.count;
    }
  reserve_points (&whole.set, n_points);
  kerf_array_reserve (&whole.set.points, n_points);
  kerf_array_reserve (&whole.corners, 3 * n_triangles);
  kerf_array_reserve (&whole.errors, n_triangles);
  for (size_t p = 0; p < n_patches; p++)
    {
      if (!kerf_job_is_cancelled (job))
        join_patch (&whole, &patches[p]);
      g_free (patches[p].set.points.items);
      g_free (patches[p].corners.items);
      g_free (patches[p].errors.items);
    }
  g_free (whole.set.slots);

  g_autofree KerfVec3 *points = whole.set.points.items;
  g_autofree guint32 *corners = whole.corners.items;
  g_autofree float *errors = whole.errors.items;
  KerfEdgeCensus survey;
  g_autofree guint32 *twins =
      kerf_twins_survey (points, whole.set.points.count, corners, whole.errors.count, job, &survey);

  if (kerf_job_is_cancelled (job))
    return NULL;
  *out_errors = g_steal_pointer (&errors);
  return kerf_mesh_new_take (g_steal_pointer (&points), whole.set.points.count, g_steal_pointer (&corners),
                             whole.errors.count, g_steal_pointer (&twins));
}

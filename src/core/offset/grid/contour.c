/* Marching tetrahedra (Doi and Koide, "An Efficient Method of Triangulating Equi-Valued Surfaces by Using
 * Tetrahedral Cells"), except that a rough cell is clipped by several planes (envelope.c) to keep its
 * creases. Either way a cell holds a convex piece of the free space, so the surface cannot pass through
 * itself.
 *
 * A point on a face or an edge of the grid is computed from the same integers, in the same order, by every
 * cell that has it. So welding equal points joins the cells, with no tolerance. */
#include "base/parallel.h"
#include "mesh/weld.h"
#include "offset/grid/envelope-private.h"

#define CELL_GRAIN 4096

/* The surface in one range of cells. */
typedef struct
{
  KerfBuilder faces;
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

/* Adds the point with these barycentric @weights, which need not add up to 1. */
static inline void
add_point (Patch *patch, const Cell *cell, const double *weights)
{
  double sum = weights[0] + weights[1] + weights[2] + weights[3];
  KerfVec3 point = kerf_vec3 (0, 0, 0);

  for (int k = 0; k < 4; k++)
    if (weights[k] != 0)
      point = kerf_vec3_step (point, cell->points[k], weights[k] / sum);
  kerf_builder_add_vertex (&patch->faces, point);
}

/* Triangulates the convex polygon of the last @count points. */
static inline void
add_polygon (Patch *patch, const Cell *cell, guint32 count)
{
  guint32 end = patch->faces.vertices.count, first = end - count;

  for (guint32 i = first + 2; i < end; i++)
    {
      kerf_corners_add_triangle (&patch->faces.corners, first, i - !cell->is_mirrored, i - cell->is_mirrored);
      kerf_array_push (&patch->errors, cell->error);
    }
}

static void
add_polytope (Patch *patch, const Cell *cell, const KerfPolytope *polytope)
{
  for (size_t f = 0; f < polytope->facets.count; f++)
    {
      KerfPolytopeFacet facet = polytope->facets.items[f];

      if (facet.plane < KERF_POLYTOPE_FIRST_CUT)
        continue;
      for (guint32 i = 0; i < facet.count; i++)
        {
          const KerfWide *exact = polytope->vertices.items[polytope->loops.items[facet.first + i]].weights;

          add_point (
              patch, cell,
              (double[]){ (double) exact[0], (double) exact[1], (double) exact[2], (double) exact[3] });
        }
      add_polygon (patch, cell, facet.count);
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
      add_point (patch, &cell, weights);
    }
  add_polygon (patch, &cell, count);
}

static Cell
order_cell (const KerfGrid *grid, const KerfGridCell *grid_cell)
{
  const guint32 *corners = grid_cell->corners;
  Cell cell = { .error = (float) kerf_grid_cell_error (grid, grid_cell->level) };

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
  g_autoptr (KerfEnvelope) envelope = kerf_envelope_new (grid);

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
      const KerfPolytope *polytope = n_rough > 0 ? kerf_envelope_clip_cell (envelope, cell.corners) : NULL;
      gint64 values[4];

      for (int k = 0; k < 4; k++)
        values[k] = kerf_envelope_quantise (grid, grid->vertices.items[cell.corners[k]].field);
      if (polytope)
        add_polytope (patch, &cell, polytope);
      else
        add_plane (patch, cell, values);
    }

  /* Six cells or so have each point, and all patches are held at once. */
  kerf_weld_identical (&patch->faces, NULL);
  patch->faces.vertices.capacity = patch->faces.vertices.count;
  patch->faces.vertices.items =
      kerf_renew (KerfVec3, patch->faces.vertices.items, patch->faces.vertices.count);
}

/* Leaves out the triangles that welding has collapsed. */
static void
append_patch (Patch *whole, KerfWelder *welder, const Patch *patch)
{
  g_autofree guint32 *welded = kerf_new (guint32, patch->faces.vertices.count);

  kerf_welder_add (welder, &whole->faces, patch->faces.vertices.items, patch->faces.vertices.count, welded);
  for (size_t t = 0; t < patch->errors.count; t++)
    {
      const guint32 *at = &patch->faces.corners.items[3 * t];

      kerf_builder_add_triangle (&whole->faces, welded[at[0]], welded[at[1]], welded[at[2]]);
      if (3 * whole->errors.count < whole->faces.corners.count)
        kerf_array_push (&whole->errors, patch->errors.items[t]);
    }
}

KerfMesh *
kerf_grid_contour (const KerfGrid *grid, const KerfJob *job, float **out_errors)
{
  size_t n_patches = kerf_parallel_count_ranges (grid->cells.count, CELL_GRAIN), n_points = 1,
         n_triangles = 1;
  g_autofree Patch *patches = kerf_new0 (Patch, n_patches);
  KerfJob cutting = kerf_job_stage (job, 0, 0.9);
  KerfWelder welder = { 0 };
  Patch whole = { 0 };

  kerf_parallel_for (grid->cells.count, CELL_GRAIN, &cutting, contour_cells,
                     &(Contouring){ .grid = grid, .job = job, .patches = patches });
  for (size_t p = 0; p < n_patches; p++)
    {
      n_points += patches[p].faces.vertices.count;
      n_triangles += patches[p].errors.count;
    }
  kerf_welder_reserve (&welder, &whole.faces, n_points);
  kerf_array_reserve (&whole.faces.vertices, n_points);
  kerf_array_reserve (&whole.faces.corners, 3 * n_triangles);
  kerf_array_reserve (&whole.errors, n_triangles);
  for (size_t p = 0; p < n_patches; p++)
    {
      if (!kerf_job_is_cancelled (job))
        append_patch (&whole, &welder, &patches[p]);
      kerf_builder_clear (&patches[p].faces);
      g_free (patches[p].errors.items);
    }
  kerf_welder_clear (&welder);

  KerfMesh *contour = kerf_job_is_cancelled (job) ? NULL : kerf_builder_try_build (&whole.faces, job);

  kerf_builder_clear (&whole.faces);
  *out_errors = whole.errors.items;
  return contour;
}

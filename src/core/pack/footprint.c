#include "pack/footprint-private.h"

#include "base/rect.h"
#include "pack/extent-private.h"

#define CELLS_ALONG_BED 320

struct KerfBed
{
  KerfVec2 size;
  double pitch, spacing;
  int columns, rows;
  guint n_free;
  guint8 *taken;

  /* For each cell, the column after the run of taken cells that it is in or that comes last before it. */
  guint16 *clear_from;
};

static double
cell_pitch (KerfVec2 bed_size)
{
  return MAX (bed_size.x, bed_size.y) / CELLS_ALONG_BED;
}

/* The shadow is the union of the triangles that face up, so their boundary winds around it. An open mesh
 * also needs those that face down, reversed. */
KerfSilhouette
kerf_silhouette_find (const KerfMesh *mesh, const KerfTransform *pose)
{
  g_autofree gint8 *facing = kerf_new (gint8, mesh->n_triangles);
  gint8 downward = kerf_mesh_is_closed (mesh) ? 0 : -1;
  KerfSilhouette edges = { 0 };

  for (guint32 t = 0; t < mesh->n_triangles; t++)
    facing[t] = kerf_vec3_dot (kerf_mesh_area_vector (mesh, t), pose->rows[2]) > 0 ? 1 : downward;

  for (guint32 edge = 0; edge < 3 * mesh->n_triangles; edge++)
    {
      gint8 side = facing[edge / 3];

      if (side == 0 || (mesh->twins[edge] != KERF_NONE && facing[mesh->twins[edge] / 3] == side))
        continue;
      for (int end = 0; end < 2; end++)
        {
          guint32 vertex = mesh->corners[(end == 0) == (side > 0) ? edge : kerf_edge_next (edge)];
          KerfVec3 point = kerf_transform_point (pose, mesh->vertices[vertex]);

          kerf_array_push (&edges, kerf_vec2 (point.x, point.y));
        }
    }
  return edges;
}

/* Each row holds differences, so that a running sum gives a cell's winding number and the number of edges
 * that touch it. */
typedef struct
{
  int winding, touches;
} Change;

static void
draw_edge (Change *changes, int columns, KerfVec2 from, KerfVec2 to)
{
  KerfVec2 low = from.y < to.y ? from : to, high = from.y < to.y ? to : from;
  double slope = high.y > low.y ? (high.x - low.x) / (high.y - low.y) : 0;

  for (int row = (int) low.y; row <= (int) high.y; row++)
    {
      Change *line = changes + row * (columns + 1);
      double enters = row > low.y ? low.x + slope * (row - low.y) : low.x;
      double leaves = row + 1 < high.y ? low.x + slope * (row + 1 - low.y) : high.x;
      int first = CLAMP ((int) MIN (enters, leaves), 0, columns - 1);
      int last = CLAMP ((int) MAX (enters, leaves), 0, columns - 1);

      line[first].touches++;
      line[last + 1].touches--;
      if (low.y <= row + 0.5 && row + 0.5 < high.y)
        line[first].winding += from.y < to.y ? 1 : -1;
    }
}

static void
gather_runs (KerfFootprint *footprint, const Change *changes, int columns, int rows)
{
  for (int row = 0; row < rows; row++)
    {
      const Change *line = changes + row * (columns + 1);
      int winding = 0, touches = 0, begin = -1;

      for (int column = 0; column <= columns; column++)
        {
          gboolean covered;

          winding += line[column].winding;
          touches += line[column].touches;
          covered = column < columns && (winding | touches);
          if (covered && begin < 0)
            begin = column;
          else if (!covered && begin >= 0)
            {
              kerf_array_push (&footprint->runs, (KerfRun){ .row = row, .begin = begin, .end = column });
              footprint->n_cells += column - begin;
              begin = -1;
            }
        }
    }
}

gboolean
kerf_footprint_init (KerfFootprint *footprint, const KerfSilhouette *silhouette, double angle,
                     KerfVec2 bed_size)
{
  g_autofree KerfVec2 *points = kerf_new (KerfVec2, silhouette->count);
  g_autofree Change *changes = NULL;
  double cosine = cos (angle), sine = sin (angle), scale = 1 / cell_pitch (bed_size);
  KerfRect bounds = kerf_rect_empty ();
  int columns, rows;

  *footprint = (KerfFootprint){ 0 };
  for (size_t i = 0; i < silhouette->count; i++)
    {
      KerfVec2 p = silhouette->items[i];

      points[i] = kerf_vec2 (cosine * p.x - sine * p.y, sine * p.x + cosine * p.y);
      bounds = kerf_rect_include (bounds, points[i]);
    }
  footprint->corner = bounds.min;
  footprint->size = kerf_rect_size (bounds);
  if (silhouette->count == 0 || footprint->size.x > bed_size.x * (1 + 2 * KERF_FIT_TOLERANCE)
      || footprint->size.y > bed_size.y * (1 + 2 * KERF_FIT_TOLERANCE))
    return FALSE;

  columns = (int) (footprint->size.x * scale) + 1;
  rows = (int) (footprint->size.y * scale) + 1;
  changes = g_new0 (Change, (columns + 1) * rows);
  for (size_t i = 0; i < silhouette->count; i += 2)
    draw_edge (changes, columns, kerf_vec2_scale (kerf_vec2_sub (points[i], bounds.min), scale),
               kerf_vec2_scale (kerf_vec2_sub (points[i + 1], bounds.min), scale));
  gather_runs (footprint, changes, columns, rows);
  return TRUE;
}

KerfBed *
kerf_bed_new (KerfVec2 size, double spacing)
{
  KerfBed *bed = g_new (KerfBed, 1);
  double pitch = cell_pitch (size);

  /* The spare cells take the rounding of a footprint that touches the very edge. */
  *bed = (KerfBed){ .size = size,
                    .pitch = pitch,
                    .spacing = spacing,
                    .columns = (int) (size.x / pitch) + 3,
                    .rows = (int) (size.y / pitch) + 3 };
  bed->n_free = bed->columns * bed->rows;
  bed->taken = g_new0 (guint8, bed->n_free);
  bed->clear_from = g_new0 (guint16, bed->n_free);
  return bed;
}

void
kerf_bed_free (KerfBed *bed)
{
  g_free (bed->taken);
  g_free (bed->clear_from);
  g_free (bed);
}

gboolean
kerf_bed_find_position (const KerfBed *bed, const KerfFootprint *footprint, double most_y,
                        KerfVec2 *out_position)
{
  int last_column = (int) (MAX (0, bed->size.x - footprint->size.x) / bed->pitch);
  int last_row = (int) floor (MIN (most_y, MAX (0, bed->size.y - footprint->size.y)) / bed->pitch);
  size_t n_runs = footprint->runs.count, next = 0;

  if (footprint->n_cells > bed->n_free)
    return FALSE;

  /* A run that meets taken cells jumps past them, and is the first to be tried at the next position. */
  for (int row = 0; row <= last_row; row++)
    for (int column = 0; column <= last_column;)
      {
        size_t n_clear = 0;

        for (; n_clear < n_runs; n_clear++, next = next + 1 < n_runs ? next + 1 : 0)
          {
            KerfRun run = footprint->runs.items[next];
            int clear_from = bed->clear_from[(row + run.row) * bed->columns + column + run.end - 1];

            if (clear_from > column + run.begin)
              {
                column = clear_from - run.begin;
                break;
              }
          }
        if (n_clear == n_runs)
          {
            *out_position = kerf_vec2 (column * bed->pitch, row * bed->pitch);
            return TRUE;
          }
      }
  return FALSE;
}

static void
index_row (KerfBed *bed, int row)
{
  const guint8 *taken = bed->taken + row * bed->columns;
  guint16 *clear_from = bed->clear_from + row * bed->columns;

  for (int column = 0, run_end = 0; column < bed->columns; column++)
    {
      if (taken[column] && column >= run_end)
        for (run_end = column; run_end < bed->columns && taken[run_end];)
          run_end++;
      bed->n_free -= taken[column] && clear_from[column] <= column;
      clear_from[column] = run_end;
    }
}

void
kerf_bed_occupy (KerfBed *bed, const KerfFootprint *footprint, KerfVec2 position)
{
  int column = (int) lround (position.x / bed->pitch), row = (int) lround (position.y / bed->pitch);
  double gap = MIN (bed->spacing / bed->pitch, 2 * CELLS_ALONG_BED);
  int radius = (int) ceil (gap), top = row + footprint->runs.items[footprint->runs.count - 1].row + radius;

  g_assert (footprint->n_cells > 0 && column >= 0 && row >= 0);
  for (int rise = -radius; rise <= radius; rise++)
    {
      /* Cells n apart have n - 1 whole cells between them. */
      double between = MAX (abs (rise) - 1, 0);
      int widening = (int) ceil (sqrt (gap * gap - between * between));

      for (size_t i = 0; i < footprint->runs.count; i++)
        {
          KerfRun run = footprint->runs.items[i];
          int y = row + run.row + rise, begin = MAX (column + run.begin - widening, 0);
          int end = MIN (column + run.end + widening, bed->columns);

          if (y >= 0 && y < bed->rows)
            memset (bed->taken + y * bed->columns + begin, 1, end - begin);
        }
    }
  for (int y = MAX (row - radius, 0); y <= MIN (top, bed->rows - 1); y++)
    index_row (bed, y);
}

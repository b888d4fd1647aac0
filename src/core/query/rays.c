/* Scanline rasterisation. The rays lie at whole x and y, and each triangle is drawn row by row, so the cost
 * is one look at each triangle plus the rows that it spans.
 *
 * A triangle covers the rows with low < y <= high and, in each, the columns with left < x <= right. Two
 * triangles compute the crossing of a row with their common edge from the same numbers in the same order, so
 * no ray slips between them or meets both. */
#include "query/rays.h"

#include "base/compare.h"

#include <float.h>

/* The slope that fractions approximate worst. */
#define GOLDEN_SLOPE 0.6180339887498949

#define TRIANGLES_AT_ONCE 512

/* For each crossing, before sorting by insertion gives up. */
#define MAX_MOVES 16

/* Fewer crossings of one ray are sorted by insertion alone. */
#define MIN_BINNED 12

void
kerf_rays_clear (KerfRays *rays)
{
  g_free (rays->crossings.items);
  g_free (rays->starts.items);
  g_free (rays->unsorted.items);
  g_free (rays->bins.items);
  g_free (rays->vertices.items);
  g_free (rays->spans.items);
  *rays = (KerfRays){ 0 };
}

/* Leaves each vertex in the frame of the rays, and returns the box around them. */
static KerfBox
project_vertices (KerfRays *rays, const KerfMesh *mesh, const KerfTransform *frame)
{
  KerfBox box = kerf_box_empty ();

  kerf_array_reserve (&rays->vertices, mesh->n_vertices);
  rays->vertices.count = mesh->n_vertices;
  for (guint32 v = 0; v < mesh->n_vertices; v++)
    {
      KerfVec3 point = kerf_transform_point (frame, mesh->vertices[v]);

      box = kerf_box_include (box, point);
      rays->vertices.items[v] = (KerfRayVertex){ .x = point.x, .y = point.y, .depth = point.z };
    }
  return box;
}

/* Maps @box onto a square of the grid, which a @slope turns, and moves the vertices there. */
static void
lay_grid (KerfRays *rays, const KerfTransform *frame, KerfBox box, double min_width, guint density,
          double slope)
{
  double cosine = 1 / hypot (1, slope), sine = slope * cosine;
  double x_scale = density / fmax (box.max.x - box.min.x, min_width);
  double y_scale = density / fmax (box.max.y - box.min.y, min_width);
  KerfTransform onto_grid = { .rows = { kerf_vec3 (cosine * x_scale, sine * y_scale, 0),
                                        kerf_vec3 (-sine * x_scale, cosine * y_scale, 0),
                                        kerf_vec3_axis (2) } };
  KerfVec3 corner = kerf_transform_direction (&onto_grid, box.min);

  /* Half a cell of margin puts the rays of a straight grid in the middle of equal strips of the box. */
  onto_grid.shift = kerf_vec3 (0.5 - corner.x, 0.5 + sine * density - corner.y, 0);

  for (size_t v = 0; v < rays->vertices.count; v++)
    {
      KerfRayVertex *vertex = &rays->vertices.items[v];
      double x = vertex->x, y = vertex->y;

      vertex->x = onto_grid.rows[0].x * x + onto_grid.rows[0].y * y + onto_grid.shift.x;
      vertex->y = onto_grid.rows[1].x * x + onto_grid.rows[1].y * y + onto_grid.shift.y;
      vertex->cell = (guint32) (gint32) vertex->y << 16 | (guint32) (gint32) vertex->x;
    }

  KerfTransform from_grid = kerf_transform_inverse (kerf_transform_then (*frame, onto_grid));

  rays->n_columns = rays->n_rows = (guint32) ((cosine + sine) * density) + 2;
  rays->origin = from_grid.shift;
  rays->column_step = kerf_transform_direction (&from_grid, kerf_vec3_axis (0));
  rays->row_step = kerf_transform_direction (&from_grid, kerf_vec3_axis (1));
  rays->ray_area = 1 / (x_scale * y_scale);
}

/* An edge from its lower end. The slope of one that crosses no row is never used. */
typedef struct
{
  const KerfRayVertex *low, *high;
  double slope;
} Edge;

/* A triangle, ready to be drawn. */
typedef struct
{
  Edge edges[3]; /* the long one, the lower and the upper */
  guint32 triangle;
  gint16 winding; /* if the long edge is on the left */
  gint16 middle_row;
} Setup;

static inline Edge
make_edge (const KerfRayVertex *low, const KerfRayVertex *high)
{
  return (Edge){ .low = low,
                 .high = high,
                 .slope = ((double) high->x - low->x) / ((double) high->y - low->y + DBL_MIN) };
}

static inline void
set_up_triangle (Setup *setup, const KerfRayVertex *vertices, const guint32 *corners, guint32 triangle)
{
  const KerfRayVertex *a = &vertices[corners[0]], *b = &vertices[corners[1]], *c = &vertices[corners[2]];
  int a_over_b = a->y > b->y, a_over_c = a->y > c->y, b_over_c = b->y > c->y;
  const KerfRayVertex *by_height[3];

  by_height[a_over_b + a_over_c] = a;
  by_height[1 - a_over_b + b_over_c] = b;
  by_height[2 - a_over_c - b_over_c] = c;
  setup->edges[0] = make_edge (by_height[0], by_height[2]);
  setup->edges[1] = make_edge (by_height[0], by_height[1]);
  setup->edges[2] = make_edge (by_height[1], by_height[2]);
  setup->triangle = triangle;
  setup->middle_row = by_height[1]->cell >> 16;

  /* A ray enters through a triangle whose rising edge is on the left. The long edge rises when the corners
   * are an odd permutation of their order by height. */
  setup->winding = 2 * (a_over_b ^ a_over_c ^ b_over_c) - 1;
}

static inline const Edge *
get_short_edge (const Setup *setup, int row)
{
  return &setup->edges[1 + (row > setup->middle_row)];
}

static inline double
find_x (const Edge *edge, int row)
{
  return edge->low->x + ((double) row - edge->low->y) * edge->slope;
}

static inline float
find_depth (const Edge *edge, int row)
{
  return edge->low->depth
         + (row - edge->low->y) / (edge->high->y - edge->low->y) * (edge->high->depth - edge->low->depth);
}

/* Keeps only the spans that a ray passes through. */
static inline void
add_spans (KerfRays *rays, const Setup *setup, guint32 index)
{
  const Edge along = setup->edges[0];
  int first_row = (int) (along.low->cell >> 16) + 1, last_row = (int) (along.high->cell >> 16);
  size_t count = rays->spans.count;

  kerf_array_reserve (&rays->spans, count + last_row - first_row + 1);
  g_assert (first_row > last_row || rays->spans.items != NULL);
  for (int row = first_row; row <= last_row; row++)
    {
      KerfRaySpan span = { .x = { find_x (&along, row), find_x (get_short_edge (setup, row), row) },
                           .triangle = index,
                           .row = row };

      rays->spans.items[count] = span;
      count += (int) span.x[0] != (int) span.x[1];
    }
  rays->spans.count = count;
}

/* The depth along a span is @depth + (column − x[0]) · @slope. */
typedef struct
{
  int first_column, last_column, winding;
  float depth;
  double slope;
} Run;

static inline Run
make_run (const Setup *setup, const KerfRaySpan *span)
{
  float depth = find_depth (&setup->edges[0], span->row);

  return (Run){
    .first_column = (int) MIN (span->x[0], span->x[1]) + 1,
    .last_column = (int) MAX (span->x[0], span->x[1]),
    .winding = setup->winding * (2 * (span->x[0] < span->x[1]) - 1),
    .depth = depth,
    .slope = (find_depth (get_short_edge (setup, span->row), span->row) - depth) / (span->x[1] - span->x[0]),
  };
}

/* Finds the spans of a batch of triangles, from @begin on. Most triangles of a fine mesh lie between two rows
 * or two columns, and most spans between two rays. Filtering those out in loops with no branch is much
 * quicker than skipping them one by one. */
static void
find_spans (KerfRays *rays, const KerfMesh *mesh, guint32 begin, Setup setups[TRIANGLES_AT_ONCE])
{
  const KerfRayVertex *vertices = rays->vertices.items;
  guint32 kept[TRIANGLES_AT_ONCE], n_kept = 0, end = MIN (begin + TRIANGLES_AT_ONCE, mesh->n_triangles);

  g_assert (vertices != NULL);
  for (guint32 t = begin; t < end; t++)
    {
      const guint32 *corners = mesh->corners + 3 * t;
      guint32 cell = vertices[corners[0]].cell;
      guint32 spread = (cell ^ vertices[corners[1]].cell) | (cell ^ vertices[corners[2]].cell);

      kept[n_kept] = t;
      n_kept += (spread >> 16 != 0) & ((spread & 0xffff) != 0);
    }

  for (guint32 i = 0; i < n_kept; i++)
    set_up_triangle (&setups[i], vertices, mesh->corners + 3 * kept[i], kept[i]);
  rays->spans.count = 0;
  for (guint32 i = 0; i < n_kept; i++)
    add_spans (rays, &setups[i], i);
}

static inline void
add_crossings (KerfRays *rays, const Setup *setup, const KerfRaySpan *span)
{
  guint32 first_ray = span->row * rays->n_columns;
  Run run = make_run (setup, span);

  kerf_array_reserve (&rays->unsorted, rays->unsorted.count + run.last_column - run.first_column + 1);
  for (int column = run.first_column; column <= run.last_column; column++)
    {
      rays->unsorted.items[rays->unsorted.count++] =
          (KerfCrossing){ .depth = run.depth + (column - span->x[0]) * run.slope,
                          .triangle = setup->triangle,
                          .winding = run.winding,
                          .ray = first_ray + column };
      rays->starts.items[first_ray + column + 2]++;
    }
}

void
kerf_rays_cast (KerfRays *rays, const KerfMesh *mesh, const KerfTransform *frame, double min_width,
                guint density, gboolean staggered)
{
  KerfBox box = project_vertices (rays, mesh, frame);
  Setup setups[TRIANGLES_AT_ONCE];

  g_assert (min_width > 0 && density < G_MAXINT16 / 2);
  lay_grid (rays, frame, box, min_width, density, staggered ? GOLDEN_SLOPE : 0);
  rays->nearest = box.min.z;
  rays->farthest = box.max.z;

  rays->unsorted.count = 0;
  kerf_array_reserve (&rays->starts, kerf_rays_count (rays) + 2);
  memset (rays->starts.items, 0, (kerf_rays_count (rays) + 2) * sizeof (guint32));
  for (guint32 first = 0; first < mesh->n_triangles; first += TRIANGLES_AT_ONCE)
    {
      find_spans (rays, mesh, first, setups);
      for (size_t i = 0; i < rays->spans.count; i++)
        add_crossings (rays, &setups[rays->spans.items[i].triangle], &rays->spans.items[i]);
    }
}

void
kerf_rays_group (KerfRays *rays)
{
  guint32 *starts = rays->starts.items;

  for (guint32 ray = 0; ray < kerf_rays_count (rays); ray++)
    starts[ray + 2] += starts[ray + 1];
  g_assert (starts[kerf_rays_count (rays) + 1] == rays->unsorted.count);
  kerf_array_reserve (&rays->crossings, rays->unsorted.count + 1);
  rays->crossings.count = rays->unsorted.count;
  for (size_t i = 0; i < rays->unsorted.count; i++)
    rays->crossings.items[starts[rays->unsorted.items[i].ray + 1]++] = rays->unsorted.items[i];
}

void
kerf_depth_buffer_draw (KerfDepthBuffer *buffer, const KerfMesh *mesh, const KerfTransform *frame,
                        guint32 first_label, const KerfJob *job)
{
  int entering = kerf_transform_determinant (*frame) > 0 ? 1 : -1;
  g_auto (KerfRays) rays = { 0 };
  Setup setups[TRIANGLES_AT_ONCE];

  g_assert (first_label > 0 && MAX (buffer->n_columns, buffer->n_rows) <= G_MAXINT16);
  project_vertices (&rays, mesh, frame);
  for (KerfRayVertex *vertex = rays.vertices.items; vertex < rays.vertices.items + mesh->n_vertices; vertex++)
    vertex->cell = (guint32) CLAMP (vertex->y, 0, buffer->n_rows - 1) << 16
                   | (guint32) CLAMP (vertex->x, 0, buffer->n_columns - 1);

  for (guint32 first = 0; first < mesh->n_triangles && !kerf_job_is_cancelled (job);
       first += TRIANGLES_AT_ONCE)
    {
      find_spans (&rays, mesh, first, setups);
      for (const KerfRaySpan *span = rays.spans.items; span < rays.spans.items + rays.spans.count; span++)
        {
          KerfDepthSample *row = buffer->samples + span->row * buffer->n_columns;
          Run run = make_run (&setups[span->triangle], span);
          int last = run.winding == entering ? MIN (run.last_column, buffer->n_columns - 1) : 0;

          for (int column = MAX (run.first_column, 1); column <= last; column++)
            {
              float depth = run.depth + (column - span->x[0]) * run.slope;

              if (row[column].label == 0 || depth < row[column].depth)
                row[column] = (KerfDepthSample){ .depth = depth,
                                                 .label = first_label + setups[span->triangle].triangle };
            }
        }
    }
}

static int
compare_crossings (const void *a, const void *b)
{
  const KerfCrossing *p = a, *q = b;

  return p->depth != q->depth ? KERF_COMPARE (p->depth, q->depth) : KERF_COMPARE (p->triangle, q->triangle);
}

/* Bucket-sorts @crossings into as many even bins of depth, which leaves them nearly sorted. */
static KerfCrossing *
bin_crossings (KerfRays *rays, const KerfCrossing *crossings, size_t count)
{
  float low = INFINITY, high = -INFINITY;

  for (size_t i = 0; i < count; i++)
    {
      low = MIN (low, crossings[i].depth);
      high = MAX (high, crossings[i].depth);
    }
  kerf_array_reserve (&rays->bins, count + 2);

  double scale = high > low ? (count - 0.5) / ((double) high - low) : 0;
  guint32 *starts = memset (rays->bins.items, 0, (count + 2) * sizeof *starts);

  for (size_t i = 0; i < count; i++)
    starts[(guint32) (((double) crossings[i].depth - low) * scale) + 2]++;
  for (size_t bin = 0; bin < count; bin++)
    starts[bin + 2] += starts[bin + 1];
  for (size_t i = 0; i < count; i++)
    rays->unsorted.items[starts[(guint32) (((double) crossings[i].depth - low) * scale) + 1]++] =
        crossings[i];
  return rays->unsorted.items;
}

static void
sort_crossings (KerfCrossing *crossings, size_t count)
{
  size_t n_moves = 0;

  for (size_t i = 1; i < count && n_moves <= MAX_MOVES * count; i++)
    {
      KerfCrossing moved = crossings[i];
      size_t index = i;

      for (; index > 0 && crossings[index - 1].depth > moved.depth; index--, n_moves++)
        crossings[index] = crossings[index - 1];
      crossings[index] = moved;
    }
  if (n_moves > MAX_MOVES * count)
    qsort (crossings, count, sizeof *crossings, compare_crossings);
}

const KerfCrossing *
kerf_rays_follow (KerfRays *rays, guint32 ray, size_t *out_count)
{
  KerfCrossing *crossings = rays->crossings.items + rays->starts.items[ray];
  size_t count = *out_count = rays->starts.items[ray + 1] - rays->starts.items[ray];

  if (count >= MIN_BINNED)
    crossings = bin_crossings (rays, crossings, count);
  sort_crossings (crossings, count);
  return crossings;
}

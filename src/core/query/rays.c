/* The triangles are drawn onto the grid of rays row by row, so the cost is one look at each triangle plus
 * the rows that it spans. Two triangles compute the crossing of a row with their common edge from the same
 * numbers in the same order, so no ray slips between them or meets both. */
#include "query/rays.h"

#include "base/compare.h"
#include "orient/measure/pose.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

/* The slope that fractions approximate worst. */
#define GOLDEN_SLOPE 0.6180339887498949

#define TRIANGLES_AT_ONCE 512

/* For each crossing, before sorting by insertion gives up. */
#define MOST_MOVES 16

/* Fewer crossings of one ray are sorted by insertion alone. */
#define FEWEST_TO_DEAL 12

void
kerf_rays_clear (KerfRays *rays)
{
  g_free (rays->crossings.items);
  g_free (rays->starts.items);
  g_free (rays->spare.items);
  g_free (rays->bins.items);
  g_free (rays->vertices.items);
  g_free (rays->spans.items);
  *rays = (KerfRays){ 0 };
}

/* Leaves each vertex in the frame of the rays, and returns the box around them. */
static KerfBox
project_vertices (KerfRays *rays, const KerfPart *part, const KerfTransform *frame)
{
  const KerfMesh *mesh = part->target.mesh;
  KerfBox box = kerf_box_empty ();

  kerf_array_reserve (&rays->vertices, mesh->n_vertices);
  for (guint32 v = 0; v < mesh->n_vertices; v++)
    {
      KerfVec3 point = kerf_transform_point (frame, mesh->vertices[v]);

      box = kerf_box_include (box, point);
      rays->vertices.items[v] = (KerfRayVertex){ point.x, point.y, point.z };
    }
  return box;
}

/* Maps @box onto a square of the grid, which a @slope turns, and moves the vertices there. */
static void
lay_grid (KerfRays *rays, const KerfPart *part, const KerfTransform *frame, KerfBox box, guint density,
          double slope)
{
  double thinnest = 1e-4 * part->size, cosine = 1 / hypot (1, slope), sine = slope * cosine;
  double x_scale = density / fmax (box.max.x - box.min.x, thinnest);
  double y_scale = density / fmax (box.max.y - box.min.y, thinnest);
  KerfTransform onto_grid = { .rows = { kerf_vec3 (cosine * x_scale, sine * y_scale, 0),
                                        kerf_vec3 (-sine * x_scale, cosine * y_scale, 0),
                                        kerf_vec3_axis (2) } };
  KerfVec3 corner = kerf_transform_direction (&onto_grid, box.min);

  /* Half a cell of margin puts the rays of a straight grid in the middle of equal strips of the box. */
  onto_grid.shift = kerf_vec3 (0.5 - corner.x, 0.5 + sine * density - corner.y, 0);

  for (guint32 v = 0; v < part->target.mesh->n_vertices; v++)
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
} Side;

typedef struct
{
  Side sides[3]; /* the long one, the lower and the upper */
  guint32 triangle;
  gint16 turn; /* if the long side is on the left */
  gint16 middle_row;
} Outline;

static inline Side
make_side (const KerfRayVertex *low, const KerfRayVertex *high)
{
  return (Side){ low, high, ((double) high->x - low->x) / ((double) high->y - low->y + DBL_MIN) };
}

static inline void
make_outline (Outline *outline, const KerfRayVertex *vertices, const guint32 *corners, guint32 triangle)
{
  const KerfRayVertex *a = &vertices[corners[0]], *b = &vertices[corners[1]], *c = &vertices[corners[2]];
  int a_over_b = a->y > b->y, a_over_c = a->y > c->y, b_over_c = b->y > c->y;
  const KerfRayVertex *by_height[3];

  by_height[a_over_b + a_over_c] = a;
  by_height[1 - a_over_b + b_over_c] = b;
  by_height[2 - a_over_c - b_over_c] = c;
  outline->sides[0] = make_side (by_height[0], by_height[2]);
  outline->sides[1] = make_side (by_height[0], by_height[1]);
  outline->sides[2] = make_side (by_height[1], by_height[2]);
  outline->triangle = triangle;
  outline->middle_row = by_height[1]->cell >> 16;

  /* A ray enters through a triangle whose rising edge is on the left. The long edge rises when the corners
   * are an odd permutation of their order by height. */
  outline->turn = 2 * (a_over_b ^ a_over_c ^ b_over_c) - 1;
}

static inline const Side *
get_short_side (const Outline *outline, int row)
{
  return &outline->sides[1 + (row > outline->middle_row)];
}

static inline double
find_x (const Side *side, int row)
{
  return side->low->x + ((double) row - side->low->y) * side->slope;
}

static inline float
find_depth (const Side *side, int row)
{
  return side->low->depth
         + (row - side->low->y) / (side->high->y - side->low->y) * (side->high->depth - side->low->depth);
}

/* Only those that a ray passes through. */
static inline void
add_spans (KerfRays *rays, const Outline *outline, guint32 index)
{
  const Side along = outline->sides[0];
  int first_row = (int) (along.low->cell >> 16) + 1, last_row = (int) (along.high->cell >> 16);
  size_t count = rays->spans.count;

  kerf_array_reserve (&rays->spans, count + last_row - first_row + 1);
  for (int row = first_row; row <= last_row; row++)
    {
      KerfRaySpan span = { { find_x (&along, row), find_x (get_short_side (outline, row), row) },
                           index,
                           row };

      rays->spans.items[count] = span;
      count += (int) span.x[0] != (int) span.x[1];
    }
  rays->spans.count = count;
}

static inline void
draw_span (KerfRays *rays, const Outline *outline, const KerfRaySpan *span)
{
  guint32 first_ray = span->row * rays->n_columns;
  int first_column = (int) MIN (span->x[0], span->x[1]) + 1, last_column = (int) MAX (span->x[0], span->x[1]);
  float depth = find_depth (&outline->sides[0], span->row);
  double slope =
      (find_depth (get_short_side (outline, span->row), span->row) - depth) / (span->x[1] - span->x[0]);
  gint16 turn = outline->turn * (2 * (span->x[0] < span->x[1]) - 1);

  kerf_array_reserve (&rays->spare, rays->spare.count + last_column - first_column + 1);
  for (int column = first_column; column <= last_column; column++)
    {
      rays->spare.items[rays->spare.count++] =
          (KerfCrossing){ depth + (column - span->x[0]) * slope, outline->triangle, turn, FALSE,
                          first_ray + column };
      rays->starts.items[first_ray + column + 2]++;
    }
}

/* Most triangles of a fine mesh lie between two rows or two columns, and most spans between two rays.
 * Sifting those out in loops with no branch is much quicker than skipping them one by one. */
static void
draw_triangles (KerfRays *rays, const KerfMesh *mesh, guint32 begin, guint32 end)
{
  const KerfRayVertex *vertices = rays->vertices.items;
  guint32 kept[TRIANGLES_AT_ONCE], n_kept = 0;
  Outline outlines[TRIANGLES_AT_ONCE];

  for (guint32 t = begin; t < end; t++)
    {
      const guint32 *corners = mesh->corners + 3 * t;
      guint32 cell = vertices[corners[0]].cell;
      guint32 spread = (cell ^ vertices[corners[1]].cell) | (cell ^ vertices[corners[2]].cell);

      kept[n_kept] = t;
      n_kept += (spread >> 16 != 0) & ((spread & 0xffff) != 0);
    }

  for (guint32 i = 0; i < n_kept; i++)
    make_outline (&outlines[i], vertices, mesh->corners + 3 * kept[i], kept[i]);
  rays->spans.count = 0;
  for (guint32 i = 0; i < n_kept; i++)
    add_spans (rays, &outlines[i], i);
  for (size_t i = 0; i < rays->spans.count; i++)
    draw_span (rays, &outlines[rays->spans.items[i].outline], &rays->spans.items[i]);
}

/* Puts each crossing with its ray's others, and gives it the part's own triangle and what follows from that
 * one's normal. In the order of the triangles, this reads memory straight through. */
static void
gather_crossings (KerfRays *rays, const KerfPart *part, KerfVec3 direction)
{
  const float along[3] = { direction.x, direction.y, direction.z };
  guint32 *starts = rays->starts.items;

  for (guint32 ray = 0; ray < kerf_rays_count (rays); ray++)
    starts[ray + 2] += starts[ray + 1];
  kerf_array_reserve (&rays->crossings, rays->spare.count + 1);
  rays->crossings.count = rays->spare.count;
  for (size_t i = 0; i < rays->spare.count; i++)
    {
      KerfCrossing crossing = rays->spare.items[i];

      if (part->target.sources != NULL)
        crossing.triangle = part->target.sources[crossing.triangle];
      crossing.is_square =
          fabsf (kerf_facet_lean (&part->facets[crossing.triangle], along)) > (float) KERF_OVERHANG_COSINE;
      rays->crossings.items[starts[crossing.ray + 1]++] = crossing;
    }
}

void
kerf_rays_cast (KerfRays *rays, const KerfPart *part, KerfVec3 direction, KerfVec3 across, guint density,
                gboolean staggered)
{
  KerfTransform frame = kerf_transform_into_plane ((KerfPlane){ part->centroid, direction }, across);
  KerfBox box = project_vertices (rays, part, &frame);

  lay_grid (rays, part, &frame, box, density, staggered ? GOLDEN_SLOPE : 0);
  rays->nearest = box.min.z;
  rays->farthest = box.max.z;

  rays->spare.count = 0;
  kerf_array_reserve (&rays->starts, kerf_rays_count (rays) + 2);
  memset (rays->starts.items, 0, (kerf_rays_count (rays) + 2) * sizeof (guint32));
  for (guint32 first = 0; first < part->target.mesh->n_triangles; first += TRIANGLES_AT_ONCE)
    draw_triangles (rays, part->target.mesh, first,
                    MIN (first + TRIANGLES_AT_ONCE, part->target.mesh->n_triangles));
  gather_crossings (rays, part, direction);
}

static int
compare_crossings (const void *a, const void *b)
{
  const KerfCrossing *p = a, *q = b;

  return p->depth != q->depth ? KERF_COMPARE (p->depth, q->depth) : KERF_COMPARE (p->triangle, q->triangle);
}

/* Deals @crossings into as many even bins of depth, which leaves them nearly sorted. */
static KerfCrossing *
deal_crossings (KerfRays *rays, const KerfCrossing *crossings, size_t count)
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
    rays->spare.items[starts[(guint32) (((double) crossings[i].depth - low) * scale) + 1]++] = crossings[i];
  return rays->spare.items;
}

static void
sort_crossings (KerfCrossing *crossings, size_t count)
{
  size_t n_moves = 0;

  for (size_t i = 1; i < count && n_moves <= MOST_MOVES * count; i++)
    {
      KerfCrossing moved = crossings[i];
      size_t place = i;

      for (; place > 0 && crossings[place - 1].depth > moved.depth; place--, n_moves++)
        crossings[place] = crossings[place - 1];
      crossings[place] = moved;
    }
  if (n_moves > MOST_MOVES * count)
    qsort (crossings, count, sizeof *crossings, compare_crossings);
}

const KerfCrossing *
kerf_rays_follow (KerfRays *rays, guint32 ray, size_t *out_count)
{
  KerfCrossing *crossings = rays->crossings.items + rays->starts.items[ray];
  size_t count = *out_count = rays->starts.items[ray + 1] - rays->starts.items[ray];

  if (count >= FEWEST_TO_DEAL)
    crossings = deal_crossings (rays, crossings, count);
  sort_crossings (crossings, count);
  return crossings;
}

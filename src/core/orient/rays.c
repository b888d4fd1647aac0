/* The triangles are drawn onto the grid of rays row by row, so the cost is one look at each triangle plus
 * the rows that it spans. Two triangles compute the crossing of a row with their common edge from the same
 * numbers in the same order, so no ray slips between them or meets both. */
#include "orient/rays.h"

#include "orient/pose.h"

#include <stdlib.h>
#include <string.h>

/* The slope that fractions approximate worst. */
#define GOLDEN_SLOPE 0.6180339887498949

#define TRIANGLES_AT_ONCE 512

/* For each crossing, before sorting by insertion gives up. */
#define MOST_MOVES 16

void
kerf_rays_clear (KerfRays *rays)
{
  g_free (rays->crossings.items);
  g_free (rays->sorted.items);
  g_free (rays->last_crossings.items);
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

static inline void
cross_row (const KerfRayVertex *low, const KerfRayVertex *high, int row, KerfRaySpan *span, int end)
{
  double share = ((double) row - low->y) / ((double) high->y - low->y);

  span->x[end] = low->x + share * ((double) high->x - low->x);
  span->depth[end] = low->depth + (float) share * (high->depth - low->depth);
}

static inline void
add_spans (KerfRays *rays, const guint32 *corners, guint32 triangle)
{
  const KerfRayVertex *a = &rays->vertices.items[corners[0]], *b = &rays->vertices.items[corners[1]];
  const KerfRayVertex *c = &rays->vertices.items[corners[2]];
  int a_over_b = a->y > b->y, a_over_c = a->y > c->y, b_over_c = b->y > c->y;
  const KerfRayVertex *by_height[3];

  by_height[a_over_b + a_over_c] = a;
  by_height[1 - a_over_b + b_over_c] = b;
  by_height[2 - a_over_c - b_over_c] = c;

  /* A ray enters through a triangle whose rising edge is on the left. The long edge rises when the corners
   * are an odd permutation of their order by height. */
  gint16 turn = 2 * (a_over_b ^ a_over_c ^ b_over_c) - 1;
  int first_row = (int) (by_height[0]->cell >> 16) + 1, last_row = (int) (by_height[2]->cell >> 16);
  int middle_row = (int) (by_height[1]->cell >> 16);

  kerf_array_reserve (&rays->spans, rays->spans.count + last_row - first_row + 1);
  for (int row = first_row; row <= last_row; row++)
    {
      KerfRaySpan *span = &rays->spans.items[rays->spans.count];
      int upper = row > middle_row;

      cross_row (by_height[0], by_height[2], row, span, 0);
      cross_row (by_height[upper], by_height[upper + 1], row, span, 1);
      span->triangle = triangle;
      span->row = row;
      span->turn = turn;
      rays->spans.count++;
    }
}

static inline void
draw_span (KerfRays *rays, const KerfRaySpan *span)
{
  guint32 *last = rays->last_crossings.items + (size_t) span->row * rays->n_columns;
  int first_column = (int) MIN (span->x[0], span->x[1]) + 1, last_column = (int) MAX (span->x[0], span->x[1]);
  double slope = (span->depth[1] - span->depth[0]) / (span->x[1] - span->x[0]);
  gint16 turn = span->turn * (2 * (span->x[0] < span->x[1]) - 1);

  kerf_array_reserve (&rays->crossings, rays->crossings.count + last_column - first_column + 1);
  for (int column = first_column; column <= last_column; column++)
    {
      rays->crossings.items[rays->crossings.count] =
          (KerfCrossing){ span->depth[0] + (column - span->x[0]) * slope, span->triangle, turn, FALSE,
                          last[column] };
      last[column] = rays->crossings.count++;
    }
}

/* Most triangles of a fine mesh lie between two rows or two columns, and most spans between two rays.
 * Sifting those out in loops with no branch is much quicker than skipping them one by one. */
static void
draw_triangles (KerfRays *rays, const KerfMesh *mesh, guint32 begin, guint32 end)
{
  const KerfRayVertex *vertices = rays->vertices.items;
  guint32 kept[TRIANGLES_AT_ONCE], n_kept = 0;

  for (guint32 t = begin; t < end; t++)
    {
      const guint32 *corners = mesh->corners + 3 * t;
      guint32 cell = vertices[corners[0]].cell;
      guint32 spread = (cell ^ vertices[corners[1]].cell) | (cell ^ vertices[corners[2]].cell);

      kept[n_kept] = t;
      n_kept += (spread >> 16 != 0) & ((spread & 0xffff) != 0);
    }

  rays->spans.count = 0;
  for (guint32 i = 0; i < n_kept; i++)
    add_spans (rays, mesh->corners + 3 * kept[i], kept[i]);

  KerfRaySpan *spans = rays->spans.items;
  size_t n_spans = 0;

  for (size_t i = 0, count = rays->spans.count; i < count; i++)
    {
      KerfRaySpan span = spans[i];

      spans[n_spans] = span;
      n_spans += (int) span.x[0] != (int) span.x[1];
    }
  for (size_t i = 0; i < n_spans; i++)
    draw_span (rays, &spans[i]);
}

/* Gives each crossing the part's own triangle, and what follows from its normal. In the order of the
 * triangles, and not of the rays, this reads memory straight through. */
static void
name_crossings (KerfRays *rays, const KerfPart *part, KerfVec3 direction)
{
  const float along[3] = { direction.x, direction.y, direction.z };

  for (size_t i = 0; i < rays->crossings.count; i++)
    {
      KerfCrossing *crossing = &rays->crossings.items[i];

      if (part->target.sources != NULL)
        crossing->triangle = part->target.sources[crossing->triangle];
      crossing->is_square =
          fabsf (kerf_facet_lean (&part->facets[crossing->triangle], along)) > (float) KERF_OVERHANG_COSINE;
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

  rays->crossings.count = 0;
  rays->last_crossings.count = (size_t) rays->n_columns * rays->n_rows;
  kerf_array_reserve (&rays->last_crossings, rays->last_crossings.count);
  memset (rays->last_crossings.items, 0xff, rays->last_crossings.count * sizeof (guint32));
  for (guint32 first = 0; first < part->target.mesh->n_triangles; first += TRIANGLES_AT_ONCE)
    draw_triangles (rays, part->target.mesh, first,
                    MIN (first + TRIANGLES_AT_ONCE, part->target.mesh->n_triangles));
  name_crossings (rays, part, direction);
}

static int
compare_crossings (const void *a, const void *b)
{
  const KerfCrossing *p = a, *q = b;

  return p->depth != q->depth ? (p->depth > q->depth) - (p->depth < q->depth)
                              : (p->triangle > q->triangle) - (p->triangle < q->triangle);
}

/* Meshes are mostly built in order, so a ray's crossings come nearly sorted, one way or the other. */
static void
sort_crossings (KerfCrossing *crossings, size_t count)
{
  size_t n_moves = 0;

  if (count > 2 && crossings[0].depth > crossings[count - 1].depth)
    for (size_t i = 0; i < count / 2; i++)
      {
        KerfCrossing held = crossings[i];

        crossings[i] = crossings[count - 1 - i];
        crossings[count - 1 - i] = held;
      }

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
  rays->sorted.count = 0;
  for (guint32 i = rays->last_crossings.items[ray]; i != KERF_NONE; i = rays->crossings.items[i].next)
    kerf_array_push (&rays->sorted, rays->crossings.items[i]);
  sort_crossings (rays->sorted.items, rays->sorted.count);
  *out_count = rays->sorted.count;
  return rays->sorted.items;
}

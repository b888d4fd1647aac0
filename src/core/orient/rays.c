/* The triangles are drawn onto the grid of rays row by row, so the cost is one look at each triangle plus
 * the rows that it spans. Two triangles compute the crossing of a row with their common edge from the same
 * numbers in the same order, so no ray slips between them or meets both. */
#include "orient/rays.h"

#include <stdlib.h>
#include <string.h>

/* The slope that fractions approximate worst. */
#define GOLDEN_SLOPE 0.6180339887498949

#define TRIANGLES_AT_ONCE 1024

void
kerf_rays_clear (KerfRays *rays)
{
  g_free (rays->crossings.items);
  g_free (rays->sorted.items);
  g_free (rays->last_crossings.items);
  g_free (rays->vertices.items);
  *rays = (KerfRays){ 0 };
}

/* Leaves each vertex in the frame of the rays, and returns the box around them. */
static KerfBox
project_vertices (KerfRays *rays, const KerfPart *part, const KerfTransform *frame)
{
  const KerfMesh *mesh = part->mesh;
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

  for (guint32 v = 0; v < part->mesh->n_vertices; v++)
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

typedef struct
{
  double x, depth;
} RowPoint;

static inline RowPoint
cross_row (const KerfRayVertex *low, const KerfRayVertex *high, int row)
{
  double share = ((double) row - low->y) / ((double) high->y - low->y);

  return (RowPoint){ low->x + share * ((double) high->x - low->x),
                     low->depth + share * (high->depth - low->depth) };
}

static inline void
draw_span (KerfRays *rays, int row, RowPoint left, RowPoint right, guint32 triangle, gint32 turn)
{
  guint32 *last = rays->last_crossings.items + (size_t) row * rays->n_columns;

  for (int column = (int) left.x + 1; column <= (int) right.x; column++)
    {
      double depth = left.depth + (column - left.x) / (right.x - left.x) * (right.depth - left.depth);

      kerf_array_push (&rays->crossings, (KerfCrossing){ depth, triangle, turn, last[column] });
      last[column] = rays->crossings.count - 1;
    }
}

static void
draw_triangle (KerfRays *rays, const guint32 *corners, guint32 triangle)
{
  const KerfRayVertex *a = &rays->vertices.items[corners[0]], *b = &rays->vertices.items[corners[1]];
  const KerfRayVertex *c = &rays->vertices.items[corners[2]];
  int ranks[3] = { (a->y > b->y) + (a->y > c->y), (a->y <= b->y) + (b->y > c->y),
                   (a->y <= c->y) + (b->y <= c->y) };
  const KerfRayVertex *by_height[3];

  by_height[ranks[0]] = a;
  by_height[ranks[1]] = b;
  by_height[ranks[2]] = c;

  /* A ray leaves through a triangle whose rising edge is on the right. */
  gint32 long_edge_rises = (ranks[0] + 1) % 3 == ranks[1] ? -1 : 1;
  const KerfRayVertex *low = by_height[0], *middle = by_height[1], *high = by_height[2];

  for (int row = (int) low->y + 1; row <= (int) high->y; row++)
    {
      int upper = row > (int) middle->y;
      RowPoint ends[2] = { cross_row (low, high, row),
                           cross_row (by_height[upper], by_height[upper + 1], row) };
      int long_edge_is_right = ends[0].x > ends[1].x;

      draw_span (rays, row, ends[long_edge_is_right], ends[!long_edge_is_right], triangle,
                 long_edge_is_right ? -long_edge_rises : long_edge_rises);
    }
}

/* Most triangles of a fine mesh lie between two rows or two columns. Sifting them out in a loop with no
 * branch is much quicker than skipping them one by one. */
static void
draw_triangles (KerfRays *rays, const KerfMesh *mesh)
{
  const KerfRayVertex *vertices = rays->vertices.items;

  for (guint32 first = 0; first < mesh->n_triangles; first += TRIANGLES_AT_ONCE)
    {
      guint32 kept[TRIANGLES_AT_ONCE], n_kept = 0;

      for (guint32 t = first; t < MIN (first + TRIANGLES_AT_ONCE, mesh->n_triangles); t++)
        {
          const guint32 *corners = mesh->corners + 3 * t;
          guint32 cell = vertices[corners[0]].cell;
          guint32 spread = (cell ^ vertices[corners[1]].cell) | (cell ^ vertices[corners[2]].cell);

          kept[n_kept] = t;
          n_kept += (spread >> 16 != 0) & ((spread & 0xffff) != 0);
        }
      for (guint32 i = 0; i < n_kept; i++)
        draw_triangle (rays, mesh->corners + 3 * kept[i], kept[i]);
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
  draw_triangles (rays, part->mesh);
}

static int
compare_crossings (const void *a, const void *b)
{
  const KerfCrossing *p = a, *q = b;

  return p->depth != q->depth ? (p->depth > q->depth) - (p->depth < q->depth)
                              : (p->triangle > q->triangle) - (p->triangle < q->triangle);
}

static void
sort_crossings (KerfCrossing *crossings, size_t count)
{
  if (count > 48)
    {
      qsort (crossings, count, sizeof *crossings, compare_crossings);
      return;
    }

  for (size_t i = 1; i < count; i++)
    {
      KerfCrossing moved = crossings[i];
      size_t place = i;

      for (; place > 0 && crossings[place - 1].depth > moved.depth; place--)
        crossings[place] = crossings[place - 1];
      crossings[place] = moved;
    }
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

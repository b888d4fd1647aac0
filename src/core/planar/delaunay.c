/* Incremental constrained Delaunay triangulation, in expected O(n log n).
 *
 * Points are inserted by edge flips (Lawson, "Software for C¹ Surface Interpolation"), in rounds of growing
 * random samples that each follow a Hilbert curve (Amenta et al., "Incremental Constructions con BRIO").
 * Fixing an edge removes the edges that it crosses and leaves a cavity on either side. Each cavity is
 * retriangulated by removing its vertices in random order, then reinserting them in reverse (Chew, "Building
 * Voronoi Diagrams for Convex Polygons in Linear Expected Time").
 *
 * Invariant between calls: every triangle is counter-clockwise, and a fixed edge is never flipped. Side and
 * circle tests are exact, and the random order is a hash of the point's index. */
#include "planar/delaunay-private.h"

#include "base/compare.h"
#include "base/hash.h"
#include "base/rect.h"
#include "planar/predicates-private.h"

#include <stdlib.h>

#define HILBERT_BITS 24
#define LAST_ROUND 15

/* A round and a position on the curve make one sort key, which a double must hold exactly. */
G_STATIC_ASSERT (LAST_ROUND < 1 << (DBL_MANT_DIG - 2 * HILBERT_BITS));

typedef struct
{
  KerfVec2 position;
  guint32 point;
} HullPoint;

static inline double
orient (const KerfDelaunay *self, guint32 a, guint32 b, guint32 c)
{
  if (self->exact != NULL)
    return self->exact->orient (self->exact->data, a, b, c);
  return kerf_orient2d (self->points[a], self->points[b], self->points[c]);
}

static inline double
incircle (const KerfDelaunay *self, guint32 a, guint32 b, guint32 c, guint32 d)
{
  if (self->exact != NULL)
    return self->exact->incircle (self->exact->data, a, b, c, d);
  return kerf_incircle (self->points[a], self->points[b], self->points[c], self->points[d]);
}

static inline guint32
previous (const KerfDelaunay *self, guint32 edge)
{
  return self->nexts[self->nexts[edge]];
}

static inline void
link_triangle (KerfDelaunay *self, guint32 a, guint32 b, guint32 c)
{
  self->nexts[a] = b;
  self->nexts[b] = c;
  self->nexts[c] = a;
}

static guint32
add_edge (KerfDelaunay *self, guint32 from, guint32 to)
{
  guint32 edge = self->n_edges;

  self->origins[edge] = from;
  self->origins[edge + 1] = to;
  self->leaving[from] = edge;
  self->n_edges += 2;
  return edge;
}

static void
flip (KerfDelaunay *self, guint32 edge)
{
  guint32 twin = edge ^ 1;
  guint32 edge_next = self->nexts[edge], edge_last = self->nexts[edge_next];
  guint32 twin_next = self->nexts[twin], twin_last = self->nexts[twin_next];

  self->leaving[self->origins[edge]] = twin_next;
  self->leaving[self->origins[twin]] = edge_next;
  self->origins[edge] = self->origins[twin_last];
  self->origins[twin] = self->origins[edge_last];
  link_triangle (self, edge, edge_last, twin_next);
  link_triangle (self, twin, twin_last, edge_next);
}

/* Flips until every suspect edge is Delaunay. With @from_new_point each has that point on its left, in a
 * triangle that may be flat, and only the edges beyond it can become suspect. */
static void
legalize (KerfDelaunay *self, gboolean from_new_point)
{
  while (self->suspects.count > 0)
    {
      guint32 edge = self->suspects.items[--self->suspects.count], twin = edge ^ 1;
      guint32 ring[4] = { self->nexts[twin], previous (self, twin), self->nexts[edge],
                          previous (self, edge) };

      if (self->fixed[edge / 2]
          || incircle (self, self->origins[twin], self->origins[edge], self->origins[ring[1]],
                       self->origins[ring[3]])
                 <= 0)
        continue;
      flip (self, edge);
      for (int i = 0; i < (from_new_point ? 2 : 4); i++)
        kerf_array_push (&self->suspects, ring[i]);
    }
}

/* A half-edge of the triangle that holds @point. The walk cannot circle in a Delaunay triangulation. */
static guint32
locate (const KerfDelaunay *self, guint32 edge, guint32 point)
{
  for (int passed = 0; passed < 3; passed++, edge = self->nexts[edge])
    if (orient (self, self->origins[edge], self->origins[edge ^ 1], point) < 0)
      {
        edge ^= 1;
        passed = 0;
      }
  return edge;
}

/* Starts looking at @near, and returns where to look for the next point. */
static guint32
insert_point (KerfDelaunay *self, guint32 point, guint32 near)
{
  KerfVec2 position = self->points[point];
  guint32 sides[3] = { locate (self, near, point) }, spokes[3];

  sides[1] = self->nexts[sides[0]];
  sides[2] = self->nexts[sides[1]];
  for (int i = 0; i < 3; i++)
    if (self->exact == NULL && kerf_vec2_equal (self->points[self->origins[sides[i]]], position))
      {
        self->representatives[point] = self->origins[sides[i]];
        return sides[i];
      }

  self->representatives[point] = point;
  for (int i = 0; i < 3; i++)
    spokes[i] = add_edge (self, point, self->origins[sides[i]]);
  for (int i = 0; i < 3; i++)
    {
      link_triangle (self, spokes[i], sides[i], spokes[(i + 1) % 3] ^ 1);
      kerf_array_push (&self->suspects, sides[i]);
    }
  legalize (self, TRUE);
  return self->leaving[point];
}

static guint64
hilbert_distance (guint32 x, guint32 y)
{
  guint64 distance = 0;

  for (int bit = HILBERT_BITS - 1; bit >= 0; bit--)
    {
      guint32 right = x >> bit & 1, upper = y >> bit & 1;

      distance = distance << 2 | ((3 * right) ^ upper);

      /* The lower quarters are transposed, and the right one of them reversed. A branch would mispredict. */
      guint32 change = ((x ^ y) ^ -right) & (upper - 1);

      x ^= change;
      y ^= change;
    }
  return distance;
}

/* Each round holds about four times as many points as the one before. */
static guint64
round_of (guint32 point)
{
  return LAST_ROUND - __builtin_ctzll (kerf_hash_number (point) >> 32 | 1ull << 2 * LAST_ROUND) / 2;
}

static KerfSortKey *
sort_for_insertion (const KerfVec2 *points, guint32 n_points, KerfVec2 low, double extent, const KerfJob *job)
{
  KerfSortKey *order = kerf_new0 (KerfSortKey, n_points);
  double scale = ((1 << HILBERT_BITS) - 1) / extent;

  for (guint32 p = 0; p < n_points && !kerf_job_is_cancelled_at (job, p); p++)
    {
      guint64 distance = hilbert_distance ((points[p].x - low.x) * scale, (points[p].y - low.y) * scale);

      order[p] = (KerfSortKey){ (double) (round_of (p) << 2 * HILBERT_BITS | distance), p };
    }
  if (!kerf_job_is_cancelled (job))
    qsort (order, n_points, sizeof *order, kerf_compare_keys);
  return order;
}

gboolean
kerf_delaunay_init (KerfDelaunay *self, const KerfVec2 *points, guint32 n_points, const KerfPredicates *exact,
                    const KerfJob *job)
{
  size_t max_edges = 6 * (size_t) n_points + 6;
  KerfRect bounds = n_points > 0 ? kerf_rect_empty () : (KerfRect){ 0 };
  guint32 near = 0;

  *self = (KerfDelaunay){
    .exact = exact,
    .points = kerf_new (KerfVec2, n_points + 3),
    .n_points = n_points,
    .representatives = kerf_new (guint32, n_points),
    .leaving = kerf_new (guint32, n_points + 3),
    .origins = kerf_new (guint32, max_edges),
    .nexts = kerf_new (guint32, max_edges),
    .fixed = kerf_new0 (guint8, max_edges / 2),
  };
  for (guint32 p = 0; p < n_points; p++)
    {
      self->points[p] = points[p];
      bounds = kerf_rect_include (bounds, points[p]);
    }

  KerfVec2 low = bounds.min, size = kerf_rect_size (bounds);

  /* The second term keeps the far corners apart where the points all but coincide. */
  double extent = MAX (size.x, size.y) + KERF_DOUBLE_TOLERANCE * (1 + fabs (low.x) + fabs (low.y));
  g_autofree KerfSortKey *order = sort_for_insertion (points, n_points, low, extent, job);

  self->points[n_points] = kerf_vec2 (low.x - 20 * extent, low.y - 10 * extent);
  self->points[n_points + 1] = kerf_vec2 (low.x + 21 * extent, low.y - 11 * extent);
  self->points[n_points + 2] = kerf_vec2 (low.x + extent, low.y + 23 * extent);
  for (guint32 i = 0; i < 3; i++)
    self->fixed[add_edge (self, n_points + i, n_points + (i + 1) % 3) / 2] = TRUE;
  link_triangle (self, 0, 2, 4);
  link_triangle (self, 5, 3, 1);

  for (guint32 i = 0; i < n_points; i++)
    {
      if (kerf_job_is_cancelled_at (job, i))
        return FALSE;
      near = insert_point (self, order[i].index, near);
    }
  return TRUE;
}

void
kerf_delaunay_clear (KerfDelaunay *self)
{
  g_free (self->points);
  g_free (self->representatives);
  g_free (self->leaving);
  g_free (self->origins);
  g_free (self->nexts);
  g_free (self->fixed);
  kerf_indices_clear (&self->crossed);
  kerf_indices_clear (&self->suspects);
  *self = (KerfDelaunay){ 0 };
}

/* The half-edge from @from that lies along the way to @target, or else the last one to its right. */
static guint32
find_departure (const KerfDelaunay *self, guint32 from, guint32 target, gboolean *out_along)
{
  for (guint32 edge = self->leaving[from];; edge = previous (self, edge) ^ 1)
    {
      double side = orient (self, from, target, self->origins[edge ^ 1]);

      *out_along = side == 0;
      if (side <= 0 && orient (self, from, target, self->origins[previous (self, edge)]) > 0)
        return edge;
    }
}

static void
set_ends (KerfDelaunay *self, guint32 edge, guint32 from, guint32 to)
{
  self->origins[edge] = from;
  self->origins[edge ^ 1] = to;
}

/* The half-edges of @boundary run on counter-clockwise from @base, round a cavity. Every corner sees the
 * base, so any convex one can be cut off. This does so for those from @round on, with chords that it takes
 * from `crossed` and leaves fixed. */
static void
clip_ears (KerfDelaunay *self, guint32 base, KerfIndices *boundary, guint64 round)
{
  guint32 *stack = boundary->items;
  size_t height = 0;

  for (size_t i = 0; i < boundary->count; i++)
    {
      guint32 edge = boundary->items[i];

      self->leaving[self->origins[edge]] = edge;
      while (height > 0 && round_of (self->origins[edge]) >= round
             && orient (self, self->origins[stack[height - 1]], self->origins[edge], self->origins[edge ^ 1])
                    > 0)
        {
          guint32 before = stack[--height];
          guint32 chord =
              height == 0 && i + 1 == boundary->count ? base : self->crossed.items[--self->crossed.count];

          set_ends (self, chord, self->origins[edge ^ 1], self->origins[before]);
          link_triangle (self, before, edge, chord);
          self->fixed[chord / 2] = TRUE;
          edge = chord ^ 1;
        }
      stack[height++] = edge;
    }
  boundary->count = height;
}

/* Replaces the crossed edges with a fixed one, which it returns. */
static guint32
replace_crossed_edges (KerfDelaunay *self)
{
  const guint32 *crossed = self->crossed.items;
  size_t count = self->crossed.count;
  g_auto (KerfIndices) right = { 0 }, left = { 0 };

  kerf_array_push (&right, previous (self, crossed[0]));
  for (size_t i = 0; i < count; i++)
    {
      size_t back = count - 1 - i;

      if (i + 1 == count || crossed[i + 1] != self->nexts[crossed[i] ^ 1])
        kerf_array_push (&right, self->nexts[crossed[i] ^ 1]);
      if (i == 0 || crossed[back + 1] != previous (self, crossed[back] ^ 1))
        kerf_array_push (&left, previous (self, crossed[back] ^ 1));
    }
  kerf_array_push (&left, self->nexts[crossed[0]]);

  guint32 fixed_edge = crossed[--self->crossed.count];

  for (int round = LAST_ROUND; round >= 0 && left.count > 1; round--)
    clip_ears (self, fixed_edge, &left, round);
  for (int round = LAST_ROUND; round >= 0 && right.count > 1; round--)
    clip_ears (self, fixed_edge ^ 1, &right, round);
  g_assert (self->crossed.count == 0);

  for (size_t i = 0; i + 1 < count; i++)
    {
      self->fixed[crossed[i] / 2] = FALSE;
      kerf_array_push (&self->suspects, crossed[i]);
      legalize (self, FALSE);
    }
  return fixed_edge;
}

guint32
kerf_delaunay_fix (KerfDelaunay *self, guint32 from, guint32 to, guint32 *out_reached)
{
  gboolean along, blocked = FALSE;
  guint32 edge = find_departure (self, from, to, &along);

  if (!along)
    {
      self->crossed.count = 0;
      for (edge = self->nexts[edge];;)
        {
          guint32 beyond = previous (self, edge ^ 1);
          double side = orient (self, from, to, self->origins[beyond]);

          kerf_array_push (&self->crossed, edge);
          blocked |= self->fixed[edge / 2];
          *out_reached = self->origins[beyond];
          if (side == 0)
            break;
          edge = side > 0 ? self->nexts[edge ^ 1] : beyond;
        }
      if (blocked)
        return KERF_NONE;
      edge = replace_crossed_edges (self);
    }
  self->fixed[edge / 2] = TRUE;
  *out_reached = self->origins[edge ^ 1];
  return edge;
}

void
kerf_delaunay_fix_hull (KerfDelaunay *self)
{
  if (self->has_fixed_hull)
    return;

  g_autofree HullPoint *sorted = kerf_new (HullPoint, self->n_points);
  g_autofree guint32 *chain = kerf_new (guint32, self->n_points);
  size_t count = 0;

  for (guint32 p = 0; p < self->n_points; p++)
    if (self->representatives[p] == p)
      sorted[count++] = (HullPoint){ self->points[p], p };
  qsort (sorted, count, sizeof *sorted, kerf_compare_points);

  for (int turn = -1; turn <= 1; turn += 2)
    {
      size_t length = 0;
      guint32 reached;

      for (size_t i = 0; i < count; i++)
        {
          while (length >= 2
                 && turn
                            * kerf_orient2d (self->points[chain[length - 2]], self->points[chain[length - 1]],
                                             sorted[i].position)
                        < 0)
            length--;
          chain[length++] = sorted[i].point;
        }
      for (size_t i = 1; i < length; i++)
        kerf_delaunay_fix (self, chain[i - 1], chain[i], &reached);
    }
  self->has_fixed_hull = TRUE;
}

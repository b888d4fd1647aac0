#include "region/loops-private.h"

#include "base/compare.h"
#include "base/heap-private.h"

#include <stdlib.h>

/* The last point, up to @end, that a straight edge from @anchor can end at while passing within @tolerance
 * of all those between. Each of them narrows the range of slopes that the edge may have. */
static size_t
find_straight_run_end (const KerfVec2 *points, size_t anchor, size_t end, double tolerance)
{
  double least = -INFINITY, most = INFINITY, length, previous;
  KerfVec2 heading;
  size_t i = anchor;

  do
    {
      heading = kerf_vec2_sub (points[++i], points[anchor]);
      length = kerf_vec2_length (heading);
    }
  while (length <= tolerance && i < end);
  if (i == end)
    return end;

  heading = kerf_vec2_scale (heading, 1 / length);
  for (previous = length; i <= end; i++)
    {
      KerfVec2 offset = kerf_vec2_sub (points[i], points[anchor]);
      double along = kerf_vec2_dot (heading, offset), across = kerf_vec2_cross (heading, offset);
      double inverse = 1 / along;

      if (along < previous - tolerance || across * inverse < least || across * inverse > most)
        break;
      least = MAX (least, (across - tolerance) * inverse);
      most = MIN (most, (across + tolerance) * inverse);
      previous = MAX (previous, along);
    }
  return i - 1;
}

void
kerf_loops_add_closed (KerfRegion *rings, const KerfVec2 *points, size_t n_points, double tolerance)
{
  size_t start = rings->points.count, corner = 0;
  KerfVec2 *rotated;

  if (n_points < 3)
    return;

  /* The first point always stays, so start from one that is surely a corner: the farthest in a skew
   * direction. */
  for (size_t i = 1; i < n_points; i++)
    if (points[i].x + 0.7549 * points[i].y < points[corner].x + 0.7549 * points[corner].y)
      corner = i;
  kerf_array_reserve (&rings->points, start + n_points + 1);
  rotated = rings->points.items + start;
  memcpy (rotated, points + corner, (n_points - corner) * sizeof *points);
  memcpy (rotated + n_points - corner, points, (corner + 1) * sizeof *points);

  for (size_t anchor = 0; anchor < n_points;
       anchor = find_straight_run_end (rotated, anchor, n_points, tolerance))
    rings->points.items[rings->points.count++] = rotated[anchor];
  kerf_region_close_ring (rings);
}

/* A chain's first point. Heads are sorted along a skew line, which rows of a regular part do not share. */
typedef struct
{
  KerfSortKey order; /* its position along that line, and its chain */
  KerfVec2 point;
  gboolean is_taken;
} Head;

typedef struct
{
  double length;
  guint32 chain, head;
} Bridge;

static double
project (KerfVec2 point)
{
  return 0.8 * point.x + 0.6 * point.y;
}

static inline gboolean
is_shorter (const Bridge *a, const Bridge *b)
{
  return a->length != b->length ? a->length < b->length : a->chain < b->chain;
}

typedef KERF_ARRAY (Bridge) Bridges;

KERF_DEFINE_HEAP (bridges, Bridges, Bridge, is_shorter)

/* From the last point of @chain to the nearest head that is still free. */
static Bridge
find_bridge (const KerfRegion *chains, const Head *heads, guint32 chain)
{
  gint64 count = kerf_region_count_rings (chains), low = 0;
  KerfVec2 tail = chains->points.items[chains->ends.items[chain] - 1];
  Bridge best = { INFINITY, chain, 0 };

  for (gint64 high = count; low < high;)
    if (heads[(low + high) / 2].order.key < project (tail))
      low = (low + high) / 2 + 1;
    else
      high = (low + high) / 2;

  for (gint64 up = low, down = low - 1; up < count || down >= 0;)
    {
      gboolean rises =
          down < 0
          || (up < count && heads[up].order.key - project (tail) < project (tail) - heads[down].order.key);
      guint32 head = rises ? up++ : down--;

      if (fabs (heads[head].order.key - project (tail)) >= best.length)
        break;
      if (!heads[head].is_taken && kerf_vec2_distance (heads[head].point, tail) < best.length)
        best = (Bridge){ kerf_vec2_distance (heads[head].point, tail), chain, head };
    }
  return best;
}

/* Fills @next with the chain that follows each one, and returns the longest bridge. */
static double
match_chains (const KerfRegion *chains, guint32 *next)
{
  guint32 count = kerf_region_count_rings (chains), n_points;
  g_autofree Head *heads = kerf_new (Head, count);
  Bridges queue = { 0 };
  double longest = 0;

  for (guint32 chain = 0; chain < count; chain++)
    {
      KerfVec2 point = *kerf_region_get_ring (chains, chain, &n_points);

      heads[chain] = (Head){ .order = { project (point), chain }, .point = point };
    }
  qsort (heads, count, sizeof *heads, kerf_compare_keys);
  for (guint32 chain = 0; chain < count; chain++)
    bridges_push (&queue, find_bridge (chains, heads, chain));

  while (queue.count > 0)
    {
      Bridge bridge = bridges_pop (&queue);

      if (heads[bridge.head].is_taken)
        {
          bridges_push (&queue, find_bridge (chains, heads, bridge.chain));
          continue;
        }
      heads[bridge.head].is_taken = TRUE;
      next[bridge.chain] = heads[bridge.head].order.index;
      longest = MAX (longest, bridge.length);
    }
  g_free (queue.items);
  return longest;
}

double
kerf_loops_add_open (KerfRegion *rings, const KerfRegion *chains, double tolerance)
{
  guint32 count = kerf_region_count_rings (chains);
  g_autofree guint32 *next = kerf_new_indices (count);
  g_autofree KerfVec2 *loop = kerf_new (KerfVec2, chains->points.count);
  double longest = match_chains (chains, next);

  for (guint32 first = 0; first < count; first++)
    {
      size_t length = 0;

      for (guint32 chain = first; next[chain] != KERF_NONE;)
        {
          guint32 n_points, following = next[chain];
          const KerfVec2 *points = kerf_region_get_ring (chains, chain, &n_points);

          memcpy (loop + length, points, n_points * sizeof *points);
          length += n_points;
          next[chain] = KERF_NONE;
          chain = following;
        }
      kerf_loops_add_closed (rings, loop, length, tolerance);
    }
  return longest;
}

void
kerf_loops_drop_slivers (KerfRegion *region, double tolerance)
{
  size_t n_rings = region->ends.count;

  region->points.count = region->ends.count = 0;
  for (size_t ring = 0, start = 0; ring < n_rings; ring++)
    {
      const KerfVec2 *points = region->points.items + start;
      size_t n_points = region->ends.items[ring] - start;

      start += n_points;
      if (2 * fabs (kerf_ring_area (points, n_points)) <= tolerance * kerf_ring_perimeter (points, n_points))
        continue;
      memmove (region->points.items + region->points.count, points, n_points * sizeof *points);
      region->points.count += n_points;
      region->ends.items[region->ends.count++] = region->points.count;
    }
}

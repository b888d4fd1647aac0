/* Overlapping shells cross cleanly in nearly every layer, and GEOS would spend its time on the thousands of
 * points between the few crossings. Here each ring is cut into arcs at its crossings. The winding number to
 * its right changes by one at each, the arcs where it is zero are the boundary, and one of those leads on to
 * the other ring's arc at the same crossing (after Weiler and Atherton, "Hidden Surface Removal Using Polygon
 * Area Sorting"). */
#include "region/region-trim-private.h"

#include "base/compare.h"

#include <stdlib.h>

/* The stretch of a ring from one crossing to the next, by where it starts. */
typedef struct
{
  guint32 segment; /* by its first point */
  double along;
  guint32 slot; /* in the list of crossings; the other ring's differs in the lowest bit */
  int change;   /* of the winding number to the right */
  guint32 next; /* on the same ring */
  gboolean is_kept, is_traced;
} Arc;

typedef struct
{
  const KerfRegion *rings;
  guint32 *following; /* for each point, the next one of its ring */
  Arc *arcs;          /* in the order of the rings' points */
  guint32 n_arcs;
  guint32 *by_slot;
  KerfVec2 *positions; /* of each crossing */
} Trim;

static int
compare_arcs (const void *first, const void *second)
{
  const Arc *a = first, *b = second;

  if (a->segment != b->segment)
    return KERF_COMPARE (a->segment, b->segment);
  return a->along != b->along ? KERF_COMPARE (a->along, b->along) : KERF_COMPARE (a->slot, b->slot);
}

static void
list_arcs (Trim *trim, const KerfIndices *crossings, double grid)
{
  const KerfVec2 *points = trim->rings->points.items;

  for (guint32 slot = 0; slot < trim->n_arcs; slot++)
    {
      guint32 own = crossings->items[slot], other = crossings->items[slot ^ 1];
      KerfVec2 heading = kerf_vec2_sub (points[trim->following[own]], points[own]);
      KerfVec2 across = kerf_vec2_sub (points[trim->following[other]], points[other]);
      double turn = kerf_vec2_cross (heading, across);
      double along = kerf_vec2_cross (kerf_vec2_sub (points[other], points[own]), across) / turn;

      along = along > 0 ? MIN (along, 1) : 0;
      trim->arcs[slot] = (Arc){ .segment = own, .along = along, .slot = slot, .change = turn > 0 ? -1 : 1 };
      trim->positions[slot / 2] =
          kerf_vec2_snap (kerf_vec2_add (points[own], kerf_vec2_scale (heading, along)), grid);
    }
  qsort (trim->arcs, trim->n_arcs, sizeof (Arc), compare_arcs);
  for (guint32 i = 0; i < trim->n_arcs; i++)
    trim->by_slot[trim->arcs[i].slot] = i;
}

/* The winding number to the right of @ring at its leftmost point, where it does not wind around itself. */
static int
wind_at_corner (const Trim *trim, const KerfRegionTree *tree, guint32 ring, guint32 *out_corner)
{
  guint32 n_points, corner = 0;
  const KerfVec2 *points = kerf_region_get_ring (trim->rings, ring, &n_points);
  double turn;

  g_assert (n_points > 0);
  for (guint32 i = 1; i < n_points; i++)
    if (points[i].x < points[corner].x || (points[i].x == points[corner].x && points[i].y < points[corner].y))
      corner = i;
  turn = kerf_vec2_cross (kerf_vec2_sub (points[corner], points[(corner + n_points - 1) % n_points]),
                          kerf_vec2_sub (points[(corner + 1) % n_points], points[corner]));
  *out_corner = points - trim->rings->points.items + corner;
  return kerf_region_tree_wind_others (tree, points[corner], ring) - (turn < 0);
}

/* Adds the rings that cross nothing and stay. Returns FALSE if a stretch would have to be reversed. */
static gboolean
select_arcs (Trim *trim, const KerfRegionTree *tree, KerfFill fill, KerfRegion *region)
{
  for (guint32 ring = 0, first = 0, end = 0; ring < kerf_region_count_rings (trim->rings);
       ring++, first = end)
    {
      guint32 corner, n_before = 0;
      int winding = wind_at_corner (trim, tree, ring, &corner), least = winding;

      for (; end < trim->n_arcs && trim->arcs[end].segment < trim->rings->ends.items[ring]; end++)
        n_before += trim->arcs[end].segment < corner;
      if (end == first && winding == 0)
        kerf_region_copy_ring (region, trim->rings, ring);
      for (guint32 i = 0; i < end - first; i++)
        {
          Arc *arc = &trim->arcs[first + (n_before + i) % (end - first)];

          winding += arc->change;
          least = MIN (least, winding);
          arc->is_kept = winding == 0;
          arc->next = first + (n_before + i + 1) % (end - first);
        }
      if (least < 0 && fill == KERF_FILL_NOT_ZERO)
        return FALSE;
    }
  return TRUE;
}

static gboolean
trace_arcs (Trim *trim, guint32 start, KerfRegion *region)
{
  guint32 at = start;

  do
    {
      Arc *from = &trim->arcs[at], *to = &trim->arcs[from->next];
      guint32 point = from->segment;

      if (!from->is_kept || from->is_traced)
        return FALSE;
      from->is_traced = TRUE;
      kerf_region_add_point (region, trim->positions[from->slot / 2]);
      for (gboolean goes_round = from->next <= at; goes_round || point != to->segment; goes_round = FALSE)
        {
          point = trim->following[point];
          kerf_region_add_point (region, trim->rings->points.items[point]);
        }
      at = trim->by_slot[to->slot ^ 1];
    }
  while (at != start);
  kerf_region_close_ring (region);
  return TRUE;
}

KerfRegion *
kerf_region_trim (const KerfRegion *rings, const KerfRegionTree *tree, const KerfIndices *crossings,
                  KerfFill fill, double grid)
{
  g_autoptr (KerfRegion) region = kerf_region_new ();
  g_autofree guint32 *following = kerf_new (guint32, rings->points.count);
  g_autofree Arc *arcs = kerf_new (Arc, crossings->count);
  g_autofree guint32 *by_slot = kerf_new (guint32, crossings->count);
  g_autofree KerfVec2 *positions = kerf_new (KerfVec2, crossings->count / 2);
  Trim trim = { .rings = rings,
                .following = following,
                .arcs = arcs,
                .n_arcs = crossings->count,
                .by_slot = by_slot,
                .positions = positions };

  for (guint32 ring = 0, start = 0; ring < rings->ends.count; start = rings->ends.items[ring++])
    for (guint32 i = start; i < rings->ends.items[ring]; i++)
      following[i] = i + 1 < rings->ends.items[ring] ? i + 1 : start;
  list_arcs (&trim, crossings, grid);
  if (!select_arcs (&trim, tree, fill, region))
    return NULL;
  for (guint32 i = 0; i < trim.n_arcs; i++)
    if (arcs[i].is_kept && !arcs[i].is_traced && !trace_arcs (&trim, i, region))
      return NULL;
  return g_steal_pointer (&region);
}

/* A seam is two open borders that run side by side, further apart than a crack: CAD programs facet each face
 * on its own. Each end of an open edge finds the nearest edge that runs along it, and is welded to an end of
 * that edge or splits it. Sound shells have no borders, so a gap between them stays. */
#include "base/compare.h"
#include "base/sets.h"
#include "query/geometry-private.h"
#include "repair/point-tree-private.h"
#include "repair/repair-private.h"

#include <stdlib.h>

/* Radians. A border that turns more has a corner there, and is no faceted curve. A hexagon's is one. */
#define MAX_FACET_TURN 1.1

/* Of a bulge: how far a curve that is not flat may leave the plane of two of its facets. */
#define BULGE_SLACK 0.25

/* Cosines. The sides of a seam differ by at most half of that turn. Faces that fold back to within 30° are
 * the two sides of a wall or of a clearance, and sewing would pinch it. */
#define MIN_PARALLEL 0.85
#define MAX_FOLD 0.866

/* Of an edge's length: a wider gap beside it is a hole. */
#define MAX_GAP 0.5

/* Of the shorter of two edges: they run side by side for at least this, and ends further apart stay two. */
#define MIN_OVERLAP 0.25

/* A surface whose area vector is more than this of its area is a loose face, as half a cylinder is. It holds
 * nothing unless it is sewn, so it reaches further: by a share of its diagonal. */
#define LOOSE_FLATNESS 0.6
#define LOOSE_REACH 0.02

/* A rim of so few edges is more often a lost sliver, which filling restores exactly. Only faceting may
 * explain its gap. */
#define MAX_SLIT_EDGES 4

/* The share of a rim's length that must find a partner. Rims that come close only in passing are no seam. */
#define MIN_SEWN 0.5

/* A rim is followed through at most so many ends at one vertex, which keeps a fan of scraps linear. */
#define MAX_RIM_ENDS 16

/* Each round but the last sews only gaps up to so many times the median. An end that has missed its partner
 * may have found a wrong one further off, and that border is gone once its own seam is sewn. */
#define MAX_OVER_MEDIAN 4
#define MAX_ROUNDS 4

typedef struct
{
  KerfShell shell;
  KerfVec3 area_vector;
} Surface;

/* An edge with one triangle. Its ends are numbered 2i and 2i + 1. */
typedef struct
{
  guint32 half, surface, rim;
  KerfVec3 direction, wing; /* unit vectors along it, and across it into the triangle */
  double length;
  KerfVec3 bulges[2]; /* from its middle to the curve that it may stand for, as each end suggests */
} Border;

/* Where one end of a border goes. */
typedef struct
{
  double distance, gap; /* the gap is what faceting does not explain */
  guint32 border;
  KerfJunction junction; /* on the other border; 0 or 1 along it is a weld */
} Stitch;

/* The borders of one surface that join end to end. */
typedef struct
{
  guint32 n_borders;
  double length, sewn_length;
} Rim;

typedef struct
{
  KerfMender *mender;
  Surface *surfaces;
  Rim *rims;
  KERF_ARRAY (Border) borders;
  guint32 *first_end, *next_end; /* chains the ends at each vertex */
  Stitch *stitches;              /* for each end */
} Sewing;

static void
sewing_clear (Sewing *sewing)
{
  g_free (sewing->surfaces);
  g_free (sewing->rims);
  g_free (sewing->borders.items);
  g_free (sewing->first_end);
  g_free (sewing->next_end);
  g_free (sewing->stitches);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Sewing, sewing_clear)

static guint32
end_vertex (const Sewing *sewing, guint32 end)
{
  guint32 half = sewing->borders.items[end / 2].half;

  return end % 2 == 0 ? kerf_mender_from (sewing->mender, half) : kerf_mender_to (sewing->mender, half);
}

/* Along the border, away from @end. */
static KerfVec3
end_direction (const Sewing *sewing, guint32 end)
{
  return kerf_vec3_scale (sewing->borders.items[end / 2].direction, end % 2 == 0 ? 1 : -1);
}

static void
add_border (Sewing *sewing, guint32 half, guint32 surface)
{
  KerfVec3 span = kerf_mender_span (sewing->mender, half), direction = kerf_vec3_normalize (span);
  KerfVec3 side = kerf_mender_span (sewing->mender, kerf_edge_next (half));
  KerfVec3 wing = kerf_vec3_normalize (kerf_vec3_step (side, direction, -kerf_vec3_dot (side, direction)));

  kerf_array_push (&sewing->borders,
                   (Border){ half, surface, KERF_NONE, direction, wing, kerf_vec3_length (span) });
}

static void
list_borders (Sewing *sewing)
{
  KerfMender *mender = sewing->mender;
  guint32 count = kerf_mender_count_triangles (mender);
  g_autofree guint32 *labels = kerf_mender_join_surfaces (mender);
  guint32 n_surfaces = kerf_sets_number (labels, count);

  sewing->surfaces = kerf_new0 (Surface, n_surfaces);
  for (guint32 t = 0; t < count && !kerf_job_is_cancelled_at (mender->job, t); t++)
    {
      Surface *surface = &sewing->surfaces[labels[t]];

      /* One surface has no other to compare with. */
      if (n_surfaces > 1)
        surface->area_vector =
            kerf_vec3_add (surface->area_vector, kerf_mender_add_to_shell (mender, t, &surface->shell));
      for (guint32 half = 3 * t; half < 3 * t + 3; half++)
        if (kerf_mender_edge (mender, half)->uses == 1)
          add_border (sewing, half, labels[t]);
    }

  sewing->first_end = kerf_new_indices (mender->faces->vertices.count);
  sewing->next_end = kerf_new (guint32, 2 * sewing->borders.count);
  sewing->stitches = kerf_new (Stitch, 2 * sewing->borders.count);
  for (guint32 end = 0; end < 2 * sewing->borders.count; end++)
    {
      sewing->next_end[end] = sewing->first_end[end_vertex (sewing, end)];
      sewing->first_end[end_vertex (sewing, end)] = end;
      sewing->stitches[end] = (Stitch){ .distance = INFINITY };
    }
}

static void
find_rims (Sewing *sewing)
{
  Border *borders = sewing->borders.items;
  guint32 count = sewing->borders.count;
  g_autofree guint32 *sets = kerf_sets_new (count);

  for (guint32 end = 0; end < 2 * count && !kerf_job_is_cancelled_at (sewing->mender->job, end); end++)
    {
      guint32 other = sewing->next_end[end];

      for (int i = 0; i < MAX_RIM_ENDS && other != KERF_NONE; i++, other = sewing->next_end[other])
        if (borders[other / 2].surface == borders[end / 2].surface)
          kerf_sets_join (sets, end / 2, other / 2);
    }

  guint32 n_rims = kerf_sets_number (sets, count);

  sewing->rims = kerf_new0 (Rim, n_rims);
  for (guint32 i = 0; i < count; i++)
    {
      borders[i].rim = sets[i];
      sewing->rims[sets[i]].n_borders++;
      sewing->rims[sets[i]].length += borders[i].length;
    }
}

/* An arc bulges from its chord by an eighth of the length times the turn; a sixth allows for uneven facets.
 * An edge far longer than its neighbour is straight. Returns the steps taken. */
static size_t
find_bulge (Sewing *sewing, guint32 end)
{
  Border *border = &sewing->borders.items[end / 2];
  double most = 0;
  size_t steps = 0;

  for (guint32 other = sewing->first_end[end_vertex (sewing, end)]; other != KERF_NONE;
       other = sewing->next_end[other], steps++)
    {
      const Border *neighbour = &sewing->borders.items[other / 2];
      KerfVec3 onward = end_direction (sewing, other);
      KerfVec3 inward =
          kerf_vec3_step (onward, border->direction, -kerf_vec3_dot (onward, border->direction));
      double turn = G_PI - kerf_angle_between (end_direction (sewing, end), onward);
      double height = MIN (border->length, 2 * neighbour->length) * turn / 6;

      if (neighbour->surface == border->surface && turn <= MAX_FACET_TURN && height > most)
        {
          most = height;
          border->bulges[end % 2] = kerf_vec3_scale (kerf_vec3_normalize (inward), -height);
        }
    }
  return steps;
}

/* How far a point lies from the space between @border and its curve. It is @along millimetres from the start,
 * and @aside from the line. */
static double
measure_gap (const Border *border, double along, KerfVec3 aside)
{
  double fraction = CLAMP (along / border->length, 0, 1), gap = kerf_vec3_length (aside);

  for (int k = 0; k < 2; k++)
    {
      KerfVec3 up = kerf_vec3_normalize (border->bulges[k]);
      double height = 4 * fraction * (1 - fraction) * kerf_vec3_length (border->bulges[k]);
      double rise = CLAMP (kerf_vec3_dot (aside, up), 0, height);

      gap = MIN (gap, kerf_vec3_length (kerf_vec3_step (aside, up, -rise)) - BULGE_SLACK * rise);
    }
  return hypot (MAX (gap, 0), along - fraction * border->length);
}

static gboolean
is_loose (const Surface *surface)
{
  return kerf_vec3_length (surface->area_vector) > LOOSE_FLATNESS * surface->shell.area;
}

/* The widest gap between @border and a vertex of @partner. */
static double
find_reach (const Sewing *sewing, const Border *border, const Border *partner)
{
  const Surface *own = &sewing->surfaces[border->surface], *other = &sewing->surfaces[partner->surface];
  double width = sewing->mender->seam_width;

  if (border->rim == partner->rim && sewing->rims[border->rim].n_borders <= MAX_SLIT_EDGES)
    width = sewing->mender->crack_width;
  else if (own != other && (is_loose (own) || is_loose (other)))
    width = MAX (width, LOOSE_REACH
                            * MIN (kerf_box_diagonal (own->shell.box), kerf_box_diagonal (other->shell.box)));
  return width;
}

/* The vertex at @end lies @along millimetres from the start of @border, and @aside from its line. */
static void
try_stitch (Sewing *sewing, const Border *border, guint32 end, double along, KerfVec3 aside)
{
  double across = kerf_vec3_length (aside);
  const Border *own = &sewing->borders.items[end / 2];
  double parallel = kerf_vec3_dot (end_direction (sewing, end), border->direction);
  double far = along + parallel * own->length, least = MIN_OVERLAP * MIN (own->length, border->length);
  double overlap = MIN (MAX (along, far), border->length) - MAX (MIN (along, far), 0);
  double inset = MIN (along, border->length - along), distance = inset < 0 ? hypot (across, inset) : across;

  if (fabs (parallel) < MIN_PARALLEL || overlap < least || inset < -least
      || kerf_vec3_dot (own->wing, border->wing) > MAX_FOLD || distance >= sewing->stitches[end].distance
      || distance > MAX_GAP * border->length)
    return;

  double gap = measure_gap (border, along, aside);

  if (gap > find_reach (sewing, border, own))
    return;

  /* Ends about as close as the gap is wide have no sure order along the seam. */
  gboolean welds = inset <= MIN (2 * across + sewing->mender->crack_width, least);
  double fraction = along / border->length;

  sewing->stitches[end] =
      (Stitch){ distance,
                MAX (gap, sewing->mender->crack_width),
                border - sewing->borders.items,
                { border->half, end_vertex (sewing, end), welds ? fraction > 0.5 : fraction } };
}

/* Returns the steps taken. */
static size_t
search_border (Sewing *sewing, const KerfPointTree *tree, const Border *border, KerfIndices *near)
{
  const KerfMender *mender = sewing->mender;
  const KerfShell *shell = &sewing->surfaces[border->surface].shell;
  KerfVec3 origin = kerf_mender_position (mender, border->half);
  double bulge =
      (1 + BULGE_SLACK) * MAX (kerf_vec3_length (border->bulges[0]), kerf_vec3_length (border->bulges[1]));
  double reach = MIN (MAX (mender->seam_width, LOOSE_REACH * kerf_box_diagonal (shell->box)) + bulge,
                      MAX_GAP * border->length);
  size_t steps = 0;

  kerf_point_tree_list (tree, origin, kerf_mender_position (mender, kerf_edge_next (border->half)), reach,
                        near);
  for (size_t i = 0; i < near->count; i++)
    {
      guint32 vertex = near->items[i];
      KerfVec3 offset = kerf_vec3_sub (tree->vertices[vertex], origin);
      double along = kerf_vec3_dot (offset, border->direction);
      KerfVec3 aside = kerf_vec3_step (offset, border->direction, -along);

      if (kerf_vec3_length (aside) > reach
          || vertex == kerf_mender_from (mender, kerf_edge_previous (border->half)))
        continue;
      for (guint32 end = sewing->first_end[vertex]; end != KERF_NONE; end = sewing->next_end[end], steps++)
        if (sewing->borders.items[end / 2].half / 3 != border->half / 3)
          try_stitch (sewing, border, end, along, aside);
    }
  return steps + near->count;
}

static void
find_stitches (Sewing *sewing)
{
  const KerfMender *mender = sewing->mender;
  g_auto (KerfPointTree) tree = kerf_point_tree_build (mender->faces->vertices.items,
                                                       kerf_mender_list_open_vertices (mender), mender->job);
  g_auto (KerfIndices) near = { 0 };
  size_t budget = kerf_border_search_budget (tree.points.count), steps = 0;

  for (guint32 i = 0; i < sewing->borders.count && steps <= budget && !kerf_job_is_cancelled (mender->job);
       i++)
    {
      steps += find_bulge (sewing, 2 * i) + find_bulge (sewing, 2 * i + 1);
      steps += search_border (sewing, &tree, &sewing->borders.items[i], &near);
    }
}

static gboolean
is_seam (const Sewing *sewing, guint32 border)
{
  const Rim *rim = &sewing->rims[sewing->borders.items[border].rim];

  return rim->sewn_length >= MIN_SEWN * rim->length;
}

/* The ends whose stitches join a seam, narrowest first. */
static KerfSortKey *
list_stitches (Sewing *sewing, size_t *out_count)
{
  KerfSortKey *list = kerf_new (KerfSortKey, 2 * sewing->borders.count);
  size_t count = 0;

  for (guint32 end = 0; end < 2 * sewing->borders.count; end++)
    if (isfinite (sewing->stitches[end].distance))
      sewing->rims[sewing->borders.items[end / 2].rim].sewn_length +=
          sewing->borders.items[end / 2].length / 2;
  for (guint32 end = 0; end < 2 * sewing->borders.count; end++)
    {
      const Stitch *stitch = &sewing->stitches[end];

      if (isfinite (stitch->distance) && (is_seam (sewing, end / 2) || is_seam (sewing, stitch->border))
          && !kerf_mender_has_corner (sewing->mender, stitch->junction.half_edge / 3,
                                      stitch->junction.vertex))
        list[count++] = (KerfSortKey){ stitch->gap, end };
    }
  qsort (list, count, sizeof *list, kerf_compare_keys);
  *out_count = count;
  return list;
}

static void
apply_stitches (const Sewing *sewing, const KerfSortKey *ends, size_t count)
{
  KerfMender *mender = sewing->mender;
  g_autofree guint32 *moves = kerf_sets_new (mender->faces->vertices.count);
  KerfJunctions junctions = { 0 };

  for (size_t i = 0; i < count; i++)
    {
      KerfJunction junction = sewing->stitches[ends[i].index].junction;

      if (junction.along == 0)
        kerf_sets_join (moves, junction.vertex, kerf_mender_from (mender, junction.half_edge));
      else if (junction.along == 1)
        kerf_sets_join (moves, junction.vertex, kerf_mender_to (mender, junction.half_edge));
      else
        kerf_array_push (&junctions, junction);
    }
  for (guint32 v = 0; v < mender->faces->vertices.count; v++)
    moves[v] = kerf_sets_find (moves, v);
  kerf_mender_join_borders (mender, moves, &junctions);
  g_free (junctions.items);
}

/* Returns whether anything changed. */
static gboolean
sew_once (KerfMender *mender, gboolean is_last)
{
  guint before = kerf_mender_find_edges (mender) ? kerf_mender_count_open_edges (mender) : 0;

  if (before == 0)
    return FALSE;

  g_auto (Sewing) sewing = { .mender = mender };
  size_t count;

  list_borders (&sewing);
  find_rims (&sewing);
  find_stitches (&sewing);

  g_autofree KerfSortKey *ends = list_stitches (&sewing, &count);

  if (count == 0 || kerf_job_is_cancelled (mender->job))
    return FALSE;
  for (double widest = MAX_OVER_MEDIAN * ends[count / 2].key; !is_last && ends[count - 1].key > widest;)
    count--;
  apply_stitches (&sewing, ends, count);
  kerf_mender_count_closed_edges (mender, before);
  return TRUE;
}

gboolean
kerf_mender_sew_seams (KerfMender *mender)
{
  int round = 0;

  while (round < MAX_ROUNDS && sew_once (mender, round == MAX_ROUNDS - 1))
    round++;
  return round > 0;
}

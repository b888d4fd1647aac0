/* A crack is two open borders that nearly coincide. Their vertices are welded where they pair up, and an edge
 * is split where a vertex of the other side lies on it (a T-junction). Vertices off the borders never move,
 * so a clearance between sound shells survives however narrow it is. */
#include "base/compare.h"
#include "base/hash.h"
#include "mesh/weld.h"
#include "repair/repair-private.h"

#include <stdlib.h>

#define LEAF_POINTS 8

/* Steps of the search for each open vertex, on average. Only many overlapping borders need more, and
 * those are left to the filling of holes. */
#define SEARCH_BUDGET 400

/* A k-d tree: each range of @points is split at its middle, along the axis kept in @axes there. */
typedef struct
{
  const KerfVec3 *vertices;
  guint32 *points;
  guint8 *axes;
  double max_distance;
  gint64 budget;

  KerfVec3 origin, span;              /* of the edge being searched */
  const guint32 *corners;             /* of its triangle */
  KERF_ARRAY (KerfSortKey) junctions; /* vertices, keyed by their fraction along the edge */
} Search;

typedef struct
{
  size_t first, count;
} Run;

static gboolean
is_open (const KerfMender *mender, guint32 half)
{
  return kerf_mender_edge (mender, half)->uses % 2 == 1;
}

static guint
count_open_edges (const KerfMender *mender)
{
  guint count = 0;

  for (size_t i = 0; i < mender->edges.count; i++)
    count += mender->edges.items[i].uses % 2;
  return count;
}

static KerfIndices
list_open_vertices (const KerfMender *mender)
{
  g_autofree guint8 *open = kerf_new0 (guint8, mender->faces->vertices.count);
  KerfIndices list = { 0 };

  for (guint32 half = 0; half < mender->faces->corners.count; half++)
    if (is_open (mender, half))
      open[kerf_mender_from (mender, half)] = open[kerf_mender_to (mender, half)] = TRUE;
  for (guint32 v = 0; v < mender->faces->vertices.count; v++)
    if (open[v])
      kerf_array_push (&list, v);
  return list;
}

static gboolean
weld_borders (KerfMender *mender, double max_distance)
{
  if (!kerf_mender_find_edges (mender))
    return FALSE;

  KerfBuilder *faces = mender->faces;
  g_auto (KerfIndices) open = list_open_vertices (mender);
  g_autofree guint32 *leaders =
      kerf_weld_find_leaders (faces->vertices.items, open.items, open.count, max_distance, mender->job);
  g_autofree guint32 *moves = NULL;

  for (size_t i = 0; i < open.count; i++)
    if (leaders[i] != i)
      {
        if (moves == NULL)
          moves = kerf_new_indices (faces->vertices.count);
        moves[open.items[i]] = open.items[leaders[i]];
      }
  if (moves == NULL || kerf_job_is_cancelled (mender->job))
    return FALSE;

  for (guint32 half = 0; half < faces->corners.count; half++)
    if ((moves[kerf_mender_from (mender, half)] & moves[kerf_mender_to (mender, half)]) != KERF_NONE
        && is_open (mender, half))
      kerf_mender_mark_edge (mender, KERF_FLAW_CRACK, half);
  for (size_t i = 0; i < faces->corners.count; i++)
    if (moves[faces->corners.items[i]] != KERF_NONE)
      faces->corners.items[i] = moves[faces->corners.items[i]];
  kerf_mender_forget_edges (mender);
  kerf_mender_drop_collapsed (mender);
  return TRUE;
}

/* Hoare's selection. */
static void
select_middle (const KerfVec3 *vertices, guint32 *points, gssize count, int axis)
{
  for (gssize low = 0, high = count - 1, middle = count / 2; low < high;)
    {
      guint64 scatter = kerf_hash_spread (low + 31 * high + 1) >> 32;
      double pivot = vertices[points[low + (gssize) (scatter % (high - low + 1))]].at[axis];
      gssize i = low, j = high;

      while (i <= j)
        {
          while (vertices[points[i]].at[axis] < pivot)
            i++;
          while (vertices[points[j]].at[axis] > pivot)
            j--;
          if (i <= j)
            {
              guint32 swapped = points[i];

              points[i++] = points[j];
              points[j--] = swapped;
            }
        }
      low = j < middle ? i : low;
      high = middle < i ? j : high;
    }
}

static void
build_tree (Search *search, size_t first, size_t count, const KerfJob *job)
{
  KerfBox box = kerf_box_empty ();

  if (count <= LEAF_POINTS || (count > 1024 && kerf_job_is_cancelled (job)))
    return;
  for (size_t i = first; i < first + count; i++)
    box = kerf_box_include (box, search->vertices[search->points[i]]);
  search->axes[first + count / 2] = kerf_vec3_longest_axis (kerf_box_size (box));
  select_middle (search->vertices, search->points + first, (gssize) count, search->axes[first + count / 2]);
  build_tree (search, first, count / 2, job);
  build_tree (search, first + count / 2 + 1, count - count / 2 - 1, job);
}

static void
try_junction (Search *search, guint32 vertex)
{
  KerfVec3 offset = kerf_vec3_sub (search->vertices[vertex], search->origin);
  double along = kerf_vec3_dot (offset, search->span) / kerf_vec3_dot (search->span, search->span);

  search->budget--;
  if (along > 0 && along < 1
      && kerf_vec3_length (kerf_vec3_step (offset, search->span, -along)) <= search->max_distance
      && vertex != search->corners[0] && vertex != search->corners[1] && vertex != search->corners[2])
    {
      kerf_array_push (&search->junctions, (KerfSortKey){ along, vertex });
      search->budget -= SEARCH_BUDGET / 8;
    }
}

/* Looks at the stretch of the edge between the fractions @from and @to. */
static void
find_junctions (Search *search, size_t first, size_t count, double from, double to)
{
  size_t middle = first + count / 2;

  for (size_t i = first; count <= LEAF_POINTS && i < first + count; i++)
    try_junction (search, search->points[i]);
  if (count <= LEAF_POINTS)
    return;
  try_junction (search, search->points[middle]);

  int axis = search->axes[middle];

  for (int side = -1; side <= 1; side += 2)
    {
      double height = side * (search->origin.at[axis] - search->vertices[search->points[middle]].at[axis])
                      + search->max_distance;
      double slope = side * search->span.at[axis];
      double start = slope > 0 ? MAX (from, -height / slope) : from,
             end = slope < 0 ? MIN (to, -height / slope) : to;

      if (start <= end && (slope != 0 || height >= 0))
        find_junctions (search, side < 0 ? first : middle + 1, side < 0 ? count / 2 : count - count / 2 - 1,
                        start, end);
    }
}

/* Fans one side's junctions from the opposite corner, and the two outer wedges again for the other sides. */
static void
add_split_triangle (KerfBuilder *faces, const KerfSortKey *junctions, const guint32 corners[3],
                    const Run runs[3])
{
  int k = runs[0].count > 0 ? 0 : runs[1].count > 0 ? 1 : 2;
  const Run none = { 0 };

  if (runs[k].count == 0)
    kerf_builder_add_triangle (faces, corners[0], corners[1], corners[2]);
  for (size_t i = 0; runs[k].count > 0 && i <= runs[k].count; i++)
    {
      gboolean first = i == 0, last = i == runs[k].count;
      guint32 wedge[3] = { first ? corners[k] : junctions[runs[k].first + i - 1].index,
                           last ? corners[(k + 1) % 3] : junctions[runs[k].first + i].index,
                           corners[(k + 2) % 3] };

      add_split_triangle (
          faces, junctions, wedge,
          (const Run[]){ none, last ? runs[(k + 1) % 3] : none, first ? runs[(k + 2) % 3] : none });
    }
}

static Run
search_edge (KerfMender *mender, Search *search, size_t n_points, guint32 half)
{
  Run run = { search->junctions.count, 0 };

  if (kerf_mender_edge (mender, half)->uses != 1 || search->budget < 0 || kerf_job_is_cancelled (mender->job))
    return run;
  search->origin = kerf_mender_position (mender, half);
  search->span = kerf_vec3_sub (kerf_mender_position (mender, kerf_edge_next (half)), search->origin);
  find_junctions (search, 0, n_points, 0, 1);
  run.count = search->junctions.count - run.first;
  if (run.count > 0)
    {
      qsort (search->junctions.items + run.first, run.count, sizeof (KerfSortKey), kerf_compare_keys);
      kerf_mender_mark_edge (mender, KERF_FLAW_CRACK, half);
    }
  return run;
}

static gboolean
split_at_junctions (KerfMender *mender)
{
  if (!kerf_mender_find_edges (mender))
    return FALSE;

  g_auto (KerfIndices) open = list_open_vertices (mender);
  g_autofree guint8 *axes = kerf_new (guint8, open.count);
  Search search = { .vertices = mender->faces->vertices.items,
                    .points = open.items,
                    .axes = axes,
                    .max_distance = mender->crack_width,
                    .budget = SEARCH_BUDGET * ((gint64) open.count + 1000) };
  guint32 count = kerf_mender_count_triangles (mender);
  KerfIndices *all = &mender->faces->corners;

  build_tree (&search, 0, open.count, mender->job);
  for (guint32 t = 0; t < count && !kerf_job_is_cancelled_at (mender->job, t); t++)
    {
      guint32 corners[3] = { all->items[3 * t], all->items[3 * t + 1], all->items[3 * t + 2] };
      Run runs[3];

      search.corners = corners;
      search.junctions.count = 0;
      for (guint32 k = 0; k < 3; k++)
        runs[k] = search_edge (mender, &search, open.count, 3 * t + k);
      if (search.junctions.count == 0)
        continue;

      /* The last of the new triangles replaces the old one. */
      size_t before = all->count;

      add_split_triangle (mender->faces, search.junctions.items, corners, runs);
      for (int k = 2; k >= 0 && all->count > before; k--)
        all->items[3 * t + k] = all->items[--all->count];
    }

  gboolean split = search.junctions.items != NULL;

  g_free (search.junctions.items);
  if (split)
    kerf_mender_forget_edges (mender);
  return split;
}

void
kerf_mender_close_cracks (KerfMender *mender)
{
  guint before = kerf_mender_find_edges (mender) ? count_open_edges (mender) : 0;

  if (before == 0)
    return;

  /* The narrow cracks go first, which takes details smaller than the widest crack off the borders. */
  gboolean changed = weld_borders (mender, mender->crack_width / 5);

  changed |= weld_borders (mender, mender->crack_width);
  changed |= split_at_junctions (mender);
  if (changed && kerf_mender_find_edges (mender))
    mender->report->counts[KERF_FLAW_CRACK] += before - MIN (count_open_edges (mender), before - 1);
}

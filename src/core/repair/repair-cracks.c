/* A crack is two open borders that nearly coincide. Their vertices are welded where they pair up, and an edge
 * is split where a vertex of the other side lies on it (a T-junction). Vertices off the borders never move,
 * so a clearance between sound shells survives however narrow it is. */
#include "base/sets.h"
#include "mesh/weld.h"
#include "repair/point-tree-private.h"
#include "repair/repair-private.h"

/* What a junction takes from the budget of the search, which so bounds the new triangles too. */
#define JUNCTION_STEPS 50

static gboolean
weld_borders (KerfMender *mender, double max_distance)
{
  if (!kerf_mender_find_edges (mender))
    return FALSE;

  KerfBuilder *faces = mender->faces;
  g_auto (KerfIndices) open = kerf_mender_list_open_vertices (mender);
  g_autofree guint32 *leaders =
      kerf_weld_find_leaders (faces->vertices.items, open.items, open.count, max_distance, mender->job);
  g_autofree guint32 *moves = NULL;

  for (size_t i = 0; i < open.count; i++)
    if (leaders[i] != i)
      {
        if (moves == NULL)
          moves = kerf_sets_new (faces->vertices.count);
        moves[open.items[i]] = open.items[leaders[i]];
      }
  if (moves == NULL || kerf_job_is_cancelled (mender->job))
    return FALSE;
  kerf_mender_join_borders (mender, moves, NULL);
  return TRUE;
}

static void
try_junction (const KerfMender *mender, guint32 half, guint32 vertex, KerfJunctions *junctions)
{
  KerfVec3 span = kerf_mender_span (mender, half);
  KerfVec3 offset =
      kerf_vec3_sub (mender->faces->vertices.items[vertex], kerf_mender_position (mender, half));
  double along = kerf_vec3_dot (offset, span) / kerf_vec3_dot (span, span);

  if (along > 0 && along < 1
      && kerf_vec3_length (kerf_vec3_step (offset, span, -along)) <= mender->crack_width
      && !kerf_mender_has_corner (mender, half / 3, vertex))
    kerf_array_push (junctions, (KerfJunction){ half, vertex, along });
}

static gboolean
split_at_junctions (KerfMender *mender)
{
  if (!kerf_mender_find_edges (mender))
    return FALSE;

  g_auto (KerfPointTree) tree = kerf_point_tree_build (mender->faces->vertices.items,
                                                       kerf_mender_list_open_vertices (mender), mender->job);
  g_auto (KerfIndices) near = { 0 };
  KerfJunctions junctions = { 0 };
  size_t budget = kerf_border_search_budget (tree.points.count), steps = 0;

  for (guint32 half = 0; half < mender->faces->corners.count; half++)
    {
      if (kerf_mender_edge (mender, half)->uses != 1)
        continue;
      if (steps + JUNCTION_STEPS * junctions.count > budget || kerf_job_is_cancelled (mender->job))
        break;
      kerf_point_tree_list (&tree, kerf_mender_position (mender, half),
                            kerf_mender_position (mender, kerf_edge_next (half)), mender->crack_width, &near);
      for (size_t i = 0; i < near.count; i++)
        try_junction (mender, half, near.items[i], &junctions);
      steps += near.count;
    }

  gboolean split = junctions.count > 0;

  if (split)
    kerf_mender_join_borders (mender, NULL, &junctions);
  g_free (junctions.items);
  return split;
}

void
kerf_mender_close_cracks (KerfMender *mender)
{
  guint before = kerf_mender_find_edges (mender) ? kerf_mender_count_open_edges (mender) : 0;

  if (before == 0)
    return;

  /* The narrow cracks go first, which takes details smaller than the widest crack off the borders. */
  gboolean changed = weld_borders (mender, mender->crack_width / 5);

  changed |= weld_borders (mender, mender->crack_width);
  changed |= split_at_junctions (mender);
  if (changed)
    kerf_mender_count_closed_edges (mender, before);
}

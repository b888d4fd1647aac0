/* The edits that join open borders: moving their vertices, and splitting their edges. */
#include "base/compare.h"
#include "repair/repair-private.h"

#include <stdlib.h>

typedef struct
{
  size_t first, count;
} Run;

static gboolean
is_open (const KerfMender *mender, guint32 half)
{
  return kerf_mender_edge (mender, half)->uses % 2 == 1;
}

KerfIndices
kerf_mender_list_open_vertices (const KerfMender *mender)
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

static void
move_vertices (KerfMender *mender, const guint32 *moves)
{
  KerfIndices *corners = &mender->faces->corners;

  for (guint32 half = 0; half < corners->count; half++)
    {
      guint32 from = kerf_mender_from (mender, half), to = kerf_mender_to (mender, half);

      if ((moves[from] != from || moves[to] != to) && is_open (mender, half))
        kerf_mender_mark_edge (mender, KERF_FLAW_CRACK, half);
    }
  for (size_t i = 0; i < corners->count; i++)
    corners->items[i] = moves[corners->items[i]];
}

/* Fans one side's junctions from the opposite corner, and the two outer wedges again for the other sides. */
static void
add_split_triangle (KerfBuilder *faces, const KerfJunction *junctions, const guint32 corners[3],
                    const Run runs[3])
{
  int k = runs[0].count > 0 ? 0 : runs[1].count > 0 ? 1 : 2;
  const Run none = { 0 };

  if (runs[k].count == 0)
    kerf_builder_add_triangle (faces, corners[0], corners[1], corners[2]);
  for (size_t i = 0; runs[k].count > 0 && i <= runs[k].count; i++)
    {
      gboolean first = i == 0, last = i == runs[k].count;
      guint32 wedge[3] = { first ? corners[k] : junctions[runs[k].first + i - 1].vertex,
                           last ? corners[(k + 1) % 3] : junctions[runs[k].first + i].vertex,
                           corners[(k + 2) % 3] };

      add_split_triangle (
          faces, junctions, wedge,
          (const Run[]){ none, last ? runs[(k + 1) % 3] : none, first ? runs[(k + 2) % 3] : none });
    }
}

static int
compare_junctions (const void *first, const void *second)
{
  const KerfJunction *a = first, *b = second;

  if (a->half_edge != b->half_edge)
    return KERF_COMPARE (a->half_edge, b->half_edge);
  return a->along != b->along ? KERF_COMPARE (a->along, b->along) : KERF_COMPARE (a->vertex, b->vertex);
}

/* Sorts them, and leaves out those that repeat or that have become a corner of their triangle. */
static void
tidy_junctions (const KerfMender *mender, const guint32 *moves, KerfJunctions *junctions)
{
  g_autofree guint32 *last_triangle = kerf_new_indices (mender->faces->vertices.count);
  size_t kept = 0;

  qsort (junctions->items, junctions->count, sizeof *junctions->items, compare_junctions);
  for (size_t i = 0; i < junctions->count; i++)
    {
      KerfJunction junction = junctions->items[i];
      guint32 triangle = junction.half_edge / 3;

      for (guint32 k = 0; k < 3; k++)
        last_triangle[kerf_mender_from (mender, 3 * triangle + k)] = triangle;
      if (moves != NULL)
        junction.vertex = moves[junction.vertex];
      if (last_triangle[junction.vertex] != triangle)
        junctions->items[kept++] = junction;
      last_triangle[junction.vertex] = triangle;
    }
  junctions->count = kept;
}

static void
split_edges (KerfMender *mender, const KerfJunctions *junctions)
{
  KerfIndices *all = &mender->faces->corners;

  for (size_t i = 0; i < junctions->count;)
    {
      guint32 t = junctions->items[i].half_edge / 3;
      guint32 corners[3] = { all->items[3 * t], all->items[3 * t + 1], all->items[3 * t + 2] };
      size_t before = all->count;
      Run runs[3];

      for (guint32 k = 0; k < 3; k++)
        {
          runs[k] = (Run){ i, 0 };
          for (; i < junctions->count && junctions->items[i].half_edge == 3 * t + k; i++)
            runs[k].count++;
          if (runs[k].count > 0)
            kerf_mender_mark_edge (mender, KERF_FLAW_CRACK, 3 * t + k);
        }

      /* The last of the new triangles replaces the old one. */
      add_split_triangle (mender->faces, junctions->items, corners, runs);
      for (int k = 2; k >= 0 && all->count > before; k--)
        all->items[3 * t + k] = all->items[--all->count];
    }
}

void
kerf_mender_join_borders (KerfMender *mender, const guint32 *moves, KerfJunctions *junctions)
{
  if (moves != NULL)
    move_vertices (mender, moves);
  if (junctions != NULL && junctions->count > 0)
    {
      tidy_junctions (mender, moves, junctions);
      split_edges (mender, junctions);
    }
  kerf_mender_forget_edges (mender);
  kerf_mender_drop_collapsed (mender);
}

guint
kerf_mender_count_open_edges (const KerfMender *mender)
{
  guint count = 0;

  for (size_t i = 0; i < mender->edges.count; i++)
    count += mender->edges.items[i].uses % 2;
  return count;
}

void
kerf_mender_count_closed_edges (KerfMender *mender, guint n_open_before)
{
  if (kerf_mender_find_edges (mender))
    mender->report->counts[KERF_FLAW_CRACK] +=
        n_open_before - MIN (kerf_mender_count_open_edges (mender), n_open_before - 1);
}

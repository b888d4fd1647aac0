#include "repair/point-tree-private.h"

#include "base/hash.h"

#define LEAF_POINTS 8

typedef struct
{
  const KerfPointTree *tree;
  KerfVec3 origin, span;
  double reach;
  KerfIndices *found;
} Search;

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
build_range (KerfPointTree *tree, size_t first, size_t count, const KerfJob *job)
{
  KerfBox box = kerf_box_empty ();

  if (count <= LEAF_POINTS || (count > 1024 && kerf_job_is_cancelled (job)))
    return;
  for (size_t i = first; i < first + count; i++)
    box = kerf_box_include (box, tree->vertices[tree->points.items[i]]);
  tree->axes[first + count / 2] = kerf_vec3_longest_axis (kerf_box_size (box));
  select_middle (tree->vertices, tree->points.items + first, (gssize) count, tree->axes[first + count / 2]);
  build_range (tree, first, count / 2, job);
  build_range (tree, first + count / 2 + 1, count - count / 2 - 1, job);
}

KerfPointTree
kerf_point_tree_build (const KerfVec3 *vertices, KerfIndices points, const KerfJob *job)
{
  KerfPointTree tree = { vertices, points, kerf_new (guint8, points.count) };

  build_range (&tree, 0, points.count, job);
  return tree;
}

void
kerf_point_tree_clear (KerfPointTree *tree)
{
  kerf_indices_clear (&tree->points);
  g_clear_pointer (&tree->axes, g_free);
}

/* Looks at the stretch of the segment between the fractions @from and @to. */
static void
search_range (const Search *search, size_t first, size_t count, double from, double to)
{
  const KerfPointTree *tree = search->tree;
  size_t middle = first + count / 2;

  for (size_t i = first; count <= LEAF_POINTS && i < first + count; i++)
    kerf_array_push (search->found, tree->points.items[i]);
  if (count <= LEAF_POINTS)
    return;
  kerf_array_push (search->found, tree->points.items[middle]);

  int axis = tree->axes[middle];

  for (int side = -1; side <= 1; side += 2)
    {
      double height = side * (search->origin.at[axis] - tree->vertices[tree->points.items[middle]].at[axis])
                      + search->reach;
      double slope = side * search->span.at[axis];
      double start = slope > 0 ? MAX (from, -height / slope) : from,
             end = slope < 0 ? MIN (to, -height / slope) : to;

      if (start <= end && (slope != 0 || height >= 0))
        search_range (search, side < 0 ? first : middle + 1, side < 0 ? count / 2 : count - count / 2 - 1,
                      start, end);
    }
}

void
kerf_point_tree_list (const KerfPointTree *tree, KerfVec3 from, KerfVec3 to, double reach, KerfIndices *found)
{
  found->count = 0;
  search_range (&(Search){ tree, from, kerf_vec3_sub (to, from), reach, found }, 0, tree->points.count, 0, 1);
}

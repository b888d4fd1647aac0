/* All edges and lines are fixed in one Delaunay triangulation, after their crossings have been added as
 * points. So members that overlap share their subtriangles, and each member adds 1 or -1, by its facing, to
 * those that it covers. Faces that lie back to back cancel in that sum. */
#include "solid/overlay-private.h"

#include "base/box-tree.h"
#include "base/compare.h"
#include "planar/delaunay-private.h"
#include "solid/solid.h"

#include <stdlib.h>

typedef struct
{
  KerfExactPoints *points;
  int axis;
  KerfDelaunay delaunay;

  /* For each half-edge. */
  guint32 *border_of, *visited_by; /* the latest member */
  guint32 *sources;
  int *jumps;
} Plane;

static const KerfExactPoint *
get_point (const Plane *plane, guint32 index, KerfExactPoint *far_corner)
{
  KerfVec3 position = kerf_vec3 (0, 0, 0);

  if (index < plane->points->count)
    return &plane->points->items[index];
  position.at[(plane->axis + 1) % 3] = round (plane->delaunay.points[index].x);
  position.at[(plane->axis + 2) % 3] = round (plane->delaunay.points[index].y);
  *far_corner = kerf_exact_from_grid (position);
  return far_corner;
}

static int
orient (void *data, guint32 a, guint32 b, guint32 c)
{
  const Plane *plane = data;
  KerfExactPoint far[3];

  return kerf_exact_orient (get_point (plane, a, &far[0]), get_point (plane, b, &far[1]),
                            get_point (plane, c, &far[2]), plane->axis);
}

static int
incircle (void *data, guint32 a, guint32 b, guint32 c, guint32 d)
{
  const Plane *plane = data;
  KerfExactPoint far[4];
  const KerfExactPoint *points[4] = { get_point (plane, a, &far[0]), get_point (plane, b, &far[1]),
                                      get_point (plane, c, &far[2]), get_point (plane, d, &far[3]) };

  return kerf_exact_incircle (points, plane->axis);
}

static KerfBox
get_line_box (const KerfExactPoint *ends)
{
  return kerf_box_grow (
      kerf_box_include ((KerfBox){ ends[0].approximation, ends[0].approximation }, ends[1].approximation), 1);
}

/* Appends the points where two of the first @n_lines lines cross. */
static gboolean
add_crossings (Plane *plane, size_t n_lines, atomic_size_t *n_crossings, const KerfJob *job)
{
  KerfExactPoints *points = plane->points;
  g_auto (KerfBoxTree) tree = { 0 };
  g_auto (KerfIndices) near = { 0 };

  for (guint32 line = 0; line < n_lines; line++)
    kerf_box_tree_add (&tree, get_line_box (&points->items[2 * line]), line);
  kerf_box_tree_build (&tree);
  for (guint32 line = 0; line < n_lines; line++)
    {
      if (*n_crossings > KERF_MAX_CROSSINGS || kerf_job_is_cancelled (job))
        return FALSE;
      kerf_box_tree_list (&tree, get_line_box (&points->items[2 * line]), &near);
      for (size_t i = 0; i < near.count; i++)
        {
          guint32 a = 2 * line, c = 2 * near.items[i];

          if (c <= a || orient (plane, a, a + 1, c) * orient (plane, a, a + 1, c + 1) >= 0
              || orient (plane, c, c + 1, a) * orient (plane, c, c + 1, a + 1) >= 0)
            continue;

          KerfExactPoint crossing = kerf_exact_cross (&points->items[a], &points->items[a + 1],
                                                      &points->items[c], &points->items[c + 1], plane->axis);

          kerf_array_push (points, crossing);
          ++*n_crossings;
        }
    }
  return TRUE;
}

/* Sorts @points and drops repeats. Returns the new index of each of the first @n_ends. */
static guint32 *
keep_distinct (KerfExactPoints *points, size_t n_ends)
{
  g_autofree KerfExactPoint *ends = kerf_copy (KerfExactPoint, points->items, n_ends);
  guint32 *indices = kerf_new (guint32, n_ends);
  size_t count = 0;

  qsort (points->items, points->count, sizeof *ends, kerf_exact_compare);
  for (size_t i = 0; i < points->count; i++)
    if (count == 0 || kerf_exact_compare (&points->items[count - 1], &points->items[i]) != 0)
      points->items[count++] = points->items[i];
  points->count = points->capacity = count;
  points->items = kerf_renew (KerfExactPoint, points->items, count);
  for (size_t i = 0; i < n_ends; i++)
    indices[i] = (KerfExactPoint *) bsearch (&ends[i], points->items, count, sizeof *ends, kerf_exact_compare)
                 - points->items;
  return indices;
}

/* Appends the line's half-edges to @path. */
static void
fix_line (KerfDelaunay *delaunay, guint32 from, guint32 to, KerfIndices *path)
{
  while (from != to)
    {
      guint32 edge = kerf_delaunay_fix (delaunay, from, to, &from);

      g_assert (edge != KERF_NONE);
      kerf_array_push (path, edge);
    }
}

/* Floods the member from its edges, whose @ends are six points. @facing is 1 if it runs counter-clockwise. */
static void
cover (Plane *plane, guint32 member, const guint32 *ends, int facing, KerfIndices *stack)
{
  const guint32 *nexts = plane->delaunay.nexts;

  stack->count = 0;
  for (int k = 0; k < 3; k++)
    fix_line (&plane->delaunay, ends[2 * k + (facing < 0)], ends[2 * k + (facing > 0)], stack);
  for (size_t i = 0; i < stack->count; i++)
    plane->border_of[stack->items[i]] = member;
  while (stack->count > 0)
    for (guint32 edge = stack->items[--stack->count]; plane->visited_by[edge] != member; edge = nexts[edge])
      {
        plane->visited_by[edge] = member;
        plane->jumps[edge] += facing;
        if (plane->sources[edge] == KERF_NONE || plane->jumps[edge] == facing)
          plane->sources[edge] = member;
        if (plane->border_of[edge] != member)
          kerf_array_push (stack, edge ^ 1);
      }
}

static void
list_subtriangles (const Plane *plane, KerfSubtriangles *subtriangles)
{
  const guint32 *origins = plane->delaunay.origins, *nexts = plane->delaunay.nexts;

  for (guint32 a = 0; a < plane->delaunay.n_edges; a++)
    {
      guint32 b = nexts[a], c = nexts[b];
      int jump = plane->jumps[a];

      if (a < b && a < c && plane->sources[a] != KERF_NONE)
        kerf_array_push (subtriangles, (KerfSubtriangle){ .corners = { origins[a], origins[jump < 0 ? c : b],
                                                                       origins[jump < 0 ? b : c] },
                                                          .source = plane->sources[a],
                                                          .jump = abs (jump) });
    }
}

static void
triangulate (Plane *plane, const KerfMesh *mesh, const guint32 *members, size_t n_members, size_t n_ends,
             KerfSubtriangles *subtriangles, const KerfJob *job)
{
  const KerfPredicates exact = { .orient = orient, .incircle = incircle, .data = plane };
  g_autofree guint32 *ends = keep_distinct (plane->points, n_ends);
  g_autofree KerfVec2 *points = kerf_new (KerfVec2, plane->points->count);
  g_auto (KerfIndices) path = { 0 };

  for (size_t i = 0; i < plane->points->count; i++)
    points[i] = kerf_vec3_drop_axis (plane->points->items[i].approximation, plane->axis);
  if (!kerf_delaunay_init (&plane->delaunay, points, plane->points->count, &exact, job))
    return;
  for (size_t i = 0; i < n_ends && !kerf_job_is_cancelled (job); i += 2, path.count = 0)
    fix_line (&plane->delaunay, ends[i], ends[i + 1], &path);

  g_autofree guint32 *stamps = kerf_new_indices (3 * (size_t) plane->delaunay.n_edges);
  g_autofree int *jumps = kerf_new0 (int, plane->delaunay.n_edges);

  plane->border_of = stamps;
  plane->visited_by = plane->border_of + plane->delaunay.n_edges;
  plane->sources = plane->visited_by + plane->delaunay.n_edges;
  plane->jumps = jumps;
  for (size_t i = 0; i < n_members && !kerf_job_is_cancelled (job); i++)
    cover (plane, members[i], &ends[n_ends - 6 * (n_members - i)],
           KERF_COMPARE (kerf_mesh_area_vector (mesh, members[i]).at[plane->axis], 0), &path);
  list_subtriangles (plane, subtriangles);
}

void
kerf_overlay_fill (KerfOverlay *overlay, const KerfMesh *mesh, const guint32 *members, size_t n_members,
                   atomic_size_t *n_crossings, const KerfJob *job)
{
  Plane plane = { .points = &overlay->points,
                  .axis = kerf_vec3_longest_axis (kerf_mesh_area_vector (mesh, members[0])) };
  size_t n_lines = overlay->points.count / 2, n_ends = overlay->points.count + 6 * n_members;

  for (size_t i = 0; i < n_members; i++)
    for (guint32 k = 1; k <= 6; k++)
      kerf_array_push (&overlay->points,
                       kerf_exact_from_grid (kerf_mesh_corner (mesh, members[i], k / 2 % 3)));

  /* Nothing crosses the edges of a lone member. */
  if (add_crossings (&plane, n_members > 1 ? n_ends / 2 : n_lines, n_crossings, job))
    triangulate (&plane, mesh, members, n_members, n_ends, &overlay->subtriangles, job);
  kerf_delaunay_clear (&plane.delaunay);
}

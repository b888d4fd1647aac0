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
  KerfExactPoint far_corners[3];
  gboolean has_far_corners;

  /* For each half-edge. */
  guint32 *border_of, *visited_by; /* the latest member */
  guint32 *sources;
  int *jumps;
} Plane;

static void
make_far_corners (Plane *plane)
{
  g_assert (plane->delaunay.points != NULL);
  for (int k = 0; k < 3; k++)
    {
      KerfVec2 corner = plane->delaunay.points[plane->points->count + k];
      KerfVec3 position = kerf_vec3 (0, 0, 0);

      position.at[(plane->axis + 1) % 3] = round (corner.x);
      position.at[(plane->axis + 2) % 3] = round (corner.y);
      plane->far_corners[k] = kerf_exact_from_grid (position);
    }
  plane->has_far_corners = TRUE;
}

static inline const KerfExactPoint *
get_point (Plane *plane, guint32 index)
{
  if (index < plane->points->count)
    return &plane->points->items[index];
  if (!plane->has_far_corners)
    make_far_corners (plane);
  return &plane->far_corners[index - plane->points->count];
}

static int
orient (void *data, guint32 a, guint32 b, guint32 c)
{
  Plane *plane = data;

  return kerf_exact_orient (get_point (plane, a), get_point (plane, b), get_point (plane, c), plane->axis);
}

static int
incircle (void *data, guint32 a, guint32 b, guint32 c, guint32 d)
{
  Plane *plane = data;
  const KerfExactPoint *points[4] = { get_point (plane, a), get_point (plane, b), get_point (plane, c),
                                      get_point (plane, d) };

  return kerf_exact_incircle (points, plane->axis);
}

/* Return FALSE to end the search. */
typedef gboolean (*LinesFunc) (guint32 first, guint32 second, void *data);

static KerfBox
get_line_box (const KerfVec3 *ends)
{
  return kerf_box_grow (kerf_box_include ((KerfBox){ ends[0], ends[0] }, ends[1]), 1);
}

/* Calls @func with the first ends of each two lines whose boxes overlap. */
static void
each_near_lines (const KerfVec3 *ends, size_t n_ends, LinesFunc func, void *data, const KerfJob *job)
{
  g_auto (KerfBoxTree) tree = { 0 };
  g_auto (KerfIndices) near = { 0 };

  for (guint32 line = 0; line < n_ends; line += 2)
    kerf_box_tree_add (&tree, get_line_box (&ends[line]), line);
  kerf_box_tree_build (&tree);
  for (guint32 line = 0; line < n_ends && !kerf_job_is_cancelled (job); line += 2)
    {
      kerf_box_tree_list (&tree, get_line_box (&ends[line]), &near);
      for (size_t i = 0; i < near.count; i++)
        if (near.items[i] > line && !func (line, near.items[i], data))
          return;
    }
}

typedef struct
{
  const KerfVec3 *ends;
  int axis;
  size_t count;
} Census;

/* Whether the ends of @line lie over a grid step to either side of @other. */
static gboolean
straddles (const KerfVec3 *line, const KerfVec3 *other, int axis)
{
  KerfVec2 along = kerf_vec3_drop_axis (kerf_vec3_sub (other[1], other[0]), axis);
  double a = kerf_vec2_cross (along, kerf_vec3_drop_axis (kerf_vec3_sub (line[0], other[0]), axis));
  double b = kerf_vec2_cross (along, kerf_vec3_drop_axis (kerf_vec3_sub (line[1], other[0]), axis));

  return a * b < 0 && MIN (a * a, b * b) > kerf_vec2_dot (along, along);
}

static gboolean
count_crossing (guint32 a, guint32 c, void *data)
{
  Census *census = data;

  census->count += straddles (&census->ends[a], &census->ends[c], census->axis)
                   && straddles (&census->ends[c], &census->ends[a], census->axis);
  return census->count <= KERF_MAX_CROSSINGS;
}

size_t
kerf_overlay_estimate_crossings (const KerfVec3 *ends, size_t n_ends, KerfVec3 normal, const KerfJob *job)
{
  Census census = { .ends = ends, .axis = kerf_vec3_longest_axis (normal) };

  each_near_lines (ends, n_ends, count_crossing, &census, job);
  return census.count;
}

static gboolean
add_crossing (guint32 a, guint32 c, void *data)
{
  Plane *plane = data;
  const KerfExactPoint *ends = plane->points->items;

  if (orient (plane, a, a + 1, c) * orient (plane, a, a + 1, c + 1) < 0
      && orient (plane, c, c + 1, a) * orient (plane, c, c + 1, a + 1) < 0)
    {
      KerfExactPoint crossing =
          kerf_exact_cross (&ends[a], &ends[a + 1], &ends[c], &ends[c + 1], plane->axis);

      kerf_array_push (plane->points, crossing);
    }
  return TRUE;
}

/* Appends the points where two lines cross, among those of the first @n_ends points. */
static void
add_crossings (Plane *plane, size_t n_ends, const KerfJob *job)
{
  g_autofree KerfVec3 *ends = kerf_new (KerfVec3, n_ends);

  for (size_t i = 0; i < n_ends; i++)
    ends[i] = plane->points->items[i].approximation;
  each_near_lines (ends, n_ends, add_crossing, plane, job);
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
                   const KerfJob *job)
{
  Plane plane = { .points = &overlay->points,
                  .axis = kerf_vec3_longest_axis (kerf_mesh_area_vector (mesh, members[0])) };
  size_t n_given = overlay->points.count, n_ends = overlay->points.count + 6 * n_members;

  for (size_t i = 0; i < n_members; i++)
    for (guint32 k = 1; k <= 6; k++)
      kerf_array_push (&overlay->points,
                       kerf_exact_from_grid (kerf_mesh_corner (mesh, members[i], k / 2 % 3)));

  /* Nothing crosses the edges of a lone member. */
  add_crossings (&plane, n_members > 1 ? n_ends : n_given, job);
  triangulate (&plane, mesh, members, n_members, n_ends, &overlay->subtriangles, job);
  kerf_delaunay_clear (&plane.delaunay);
}

/* The outline's edges are fixed in a Delaunay triangulation, and each triangle is emitted as often as the
 * outline winds round it, backward for a negative count. That alone makes the triangles' boundary equal
 * the outline. An edge that cannot be fixed as it is, because it meets a point or crosses another edge,
 * goes round by a third point, and one triangle more makes up the difference.
 *
 * An outline that needs any of this is "tangled". It usually comes from bodies that overlap or touch, so
 * each outer loop is then filled on its own, with its holes. */
#include "planar/triangulate.h"

#include "base/box-tree.h"
#include "base/sets.h"
#include "planar/delaunay-private.h"

#include "base/rect.h"
#include "planar/predicates-private.h"

#include <stdlib.h>

/* How deeply detours may nest before an edge follows existing ones instead, which always ends. */
#define MAX_DETOURS 3

#define UNVISITED G_MININT

/* Of its length squared: a loop with less area is a slit, there and back, whatever sign rounding gave it. */
#define SLIT_AREA 1e-12

typedef struct
{
  KerfDelaunay delaunay;
  KerfIndices originals; /* the outline's index for each of the triangulation's points */
  int *weights;          /* for each half-edge, how often the outline runs along it less how often against */
  KerfIndices *corners;
  gboolean tangled;
} Triangulator;

/* A connected part of the outline. */
typedef struct
{
  KerfSegments edges;
  KerfIndices creases;
  size_t last_run; /* the crease that was last added to, from 1 */
  double left;     /* its least x */
  double area, length;
  guint32 host; /* the loop that it is filled with; itself unless it is a hole or a slit */
} Loop;

/* A point of a hole. */
typedef struct
{
  KerfVec2 point;
  guint32 hole, host;
  int winding; /* of the outer loop being tried */
} Probe;

static void
emit (Triangulator *self, guint32 a, guint32 b, guint32 c)
{
  const guint32 *originals = self->originals.items;

  kerf_corners_add_unless_collapsed (self->corners, originals[a], originals[b], originals[c]);
}

static void route (Triangulator *self, guint32 from, guint32 to, int detours);

static double
extra_length (const KerfVec2 *points, guint32 from, guint32 to, guint32 via)
{
  return kerf_vec2_distance (points[from], points[via]) + kerf_vec2_distance (points[via], points[to])
         - kerf_vec2_distance (points[from], points[to]);
}

static void
route_via (Triangulator *self, guint32 from, guint32 to, guint32 via, int detours)
{
  emit (self, from, to, via);
  route (self, from, via, detours + 1);
  route (self, via, to, detours + 1);
}

/* Of two edges that cross, one goes by an end of the other, whichever way adds least. Where loops only
 * touch and rounding makes them cross, that adds nothing. */
static void
detour_at_crossing (Triangulator *self, guint32 from, guint32 to, int detours)
{
  KerfDelaunay *delaunay = &self->delaunay;
  guint32 blocker = 0, via = from;
  double least = INFINITY;

  for (size_t i = 0; i < delaunay->crossed.count; i++)
    {
      guint32 edge = delaunay->crossed.items[i];
      guint32 ends[4] = { delaunay->origins[edge], delaunay->origins[edge ^ 1], from, to };

      for (int k = 0; k < 4 && delaunay->fixed[edge / 2]; k++)
        {
          double extra = extra_length (delaunay->points, ends[k < 2 ? 2 : 0], ends[k < 2 ? 3 : 1], ends[k]);

          if (extra < least)
            {
              least = extra;
              via = ends[k];
              blocker = self->weights[edge] > 0 ? edge : edge ^ 1;
            }
        }
    }
  if (via != from && via != to)
    {
      route_via (self, from, to, via, detours);
      return;
    }

  guint32 start = delaunay->origins[blocker], end = delaunay->origins[blocker ^ 1];
  int weight = self->weights[blocker];

  self->weights[blocker] = self->weights[blocker ^ 1] = 0;
  delaunay->fixed[blocker / 2] = FALSE;
  for (int i = 0; i < weight; i++)
    route_via (self, start, end, via, detours);
  route (self, from, to, detours + 1);
}

/* By the left side of the triangles in the way. */
static void
detour_along_edges (Triangulator *self, guint32 from, guint32 to)
{
  KerfDelaunay *delaunay = &self->delaunay;
  g_auto (KerfIndices) path = { 0 };

  kerf_delaunay_fix_hull (delaunay);
  kerf_delaunay_fix (delaunay, from, to, &to);
  for (size_t i = 0; i < delaunay->crossed.count; i++)
    kerf_array_push (&path, delaunay->origins[delaunay->crossed.items[i] ^ 1]);
  kerf_array_push (&path, to);
  for (size_t i = 0; i < path.count; i++)
    {
      emit (self, from, to, path.items[i]);
      route (self, from, path.items[i], MAX_DETOURS);
      from = path.items[i];
    }
}

static void
route (Triangulator *self, guint32 from, guint32 to, int detours)
{
  for (guint32 reached; from != to; from = reached)
    {
      guint32 edge = kerf_delaunay_fix (&self->delaunay, from, to, &reached);

      self->tangled |= reached != to || edge == KERF_NONE || self->weights[edge] != 0;
      emit (self, from, to, reached);
      if (edge != KERF_NONE)
        {
          self->weights[edge]++;
          self->weights[edge ^ 1]--;
        }
      else if (detours < MAX_DETOURS)
        detour_at_crossing (self, from, reached, detours);
      else
        detour_along_edges (self, from, reached);
    }
}

static void
add_edge (Triangulator *self, guint32 from, guint32 to)
{
  guint32 start = self->delaunay.representatives[from], end = self->delaunay.representatives[to];

  self->tangled |= start != from;
  emit (self, from, to, end);
  emit (self, from, end, start);
  route (self, start, end, 0);
}

static void
add_crease (KerfDelaunay *delaunay, guint32 from, guint32 to)
{
  for (from = delaunay->representatives[from]; from != delaunay->representatives[to];)
    kerf_delaunay_fix (delaunay, from, delaunay->representatives[to], &from);
}

/* Spreads winding numbers inward from the enclosing triangle, where they are zero. */
static void
emit_wound_triangles (Triangulator *self, const KerfJob *job)
{
  const KerfDelaunay *delaunay = &self->delaunay;
  const guint32 *origins = delaunay->origins;
  g_autofree int *windings = kerf_new (int, delaunay->n_edges);
  g_auto (KerfIndices) entries = { 0 };

  for (guint32 edge = 0; edge < delaunay->n_edges; edge++)
    windings[edge] = edge < 6 && edge % 2 == 1 ? 0 : UNVISITED;
  kerf_array_push (&entries, 0);

  for (size_t step = 0; entries.count > 0 && !kerf_job_is_cancelled_at (job, step); step++)
    {
      guint32 a = entries.items[--entries.count], b = delaunay->nexts[a], c = delaunay->nexts[b];
      int winding = windings[a ^ 1] + self->weights[a];

      if (windings[a] != UNVISITED)
        continue;
      windings[a] = windings[b] = windings[c] = winding;
      kerf_array_push (&entries, b ^ 1);
      kerf_array_push (&entries, c ^ 1);

      self->tangled |= winding < 0 || winding > 1;
      if (MAX (origins[a], MAX (origins[b], origins[c])) < delaunay->n_points)
        for (int i = 0; i < abs (winding); i++)
          emit (self, origins[a], origins[winding > 0 ? b : c], origins[winding > 0 ? c : b]);
    }
}

static void
number_point (Triangulator *self, guint32 *numbers, guint32 point)
{
  if (point == KERF_NONE || numbers[point] != KERF_NONE)
    return;
  numbers[point] = self->originals.count;
  kerf_array_push (&self->originals, point);
}

/* @numbers has a KERF_NONE for each point, before and after. Returns whether the outline is tangled, and
 * with @give_up stops as soon as it is. */
static gboolean
fill (const KerfOutline *outline, guint32 *numbers, gboolean give_up, const KerfJob *job,
      KerfIndices *corners)
{
  Triangulator self = { .corners = corners };

  for (size_t i = 0; i < outline->n_edges; i++)
    {
      number_point (&self, numbers, outline->edges[i].from);
      number_point (&self, numbers, outline->edges[i].to);
    }
  for (size_t i = 0; i < outline->n_creases; i++)
    number_point (&self, numbers, outline->creases[i]);

  g_autofree KerfVec2 *points = kerf_new (KerfVec2, self.originals.count);

  for (size_t i = 0; i < self.originals.count; i++)
    points[i] = outline->points[self.originals.items[i]];

  gboolean going = kerf_delaunay_init (&self.delaunay, points, self.originals.count, NULL, job);

  self.weights = kerf_new0 (int, self.delaunay.n_edges);
  for (size_t i = 0; i < outline->n_edges && going; i++)
    {
      add_edge (&self, numbers[outline->edges[i].from], numbers[outline->edges[i].to]);
      going = !(give_up && self.tangled) && !kerf_job_is_cancelled (job);
    }
  for (size_t i = 1; i < outline->n_creases && going && !kerf_job_is_cancelled (job); i++)
    if (outline->creases[i - 1] != KERF_NONE && outline->creases[i] != KERF_NONE)
      add_crease (&self.delaunay, numbers[outline->creases[i - 1]], numbers[outline->creases[i]]);
  if (going)
    emit_wound_triangles (&self, job);

  for (size_t i = 0; i < self.originals.count; i++)
    numbers[self.originals.items[i]] = KERF_NONE;
  kerf_delaunay_clear (&self.delaunay);
  kerf_indices_clear (&self.originals);
  g_free (self.weights);
  return self.tangled;
}

static void
add_to_loop (Loop *loop, const KerfVec2 *points, KerfSegment edge)
{
  KerfVec2 from = points[edge.from];

  loop->left = loop->edges.count == 0 ? from.x : MIN (loop->left, from.x);
  kerf_array_push (&loop->edges, edge);

  KerfVec2 apex = points[loop->edges.items[0].from];

  loop->length += kerf_vec2_distance (from, points[edge.to]);
  loop->area += kerf_orient2d_fast (apex, from, points[edge.to]) / 2;
}

static gboolean
is_outer (const Loop *loop)
{
  return loop->area > SLIT_AREA * loop->length * loop->length;
}

/* Makes @outer the host of the probes in it, unless they have a smaller one. Each edge looks for the probes
 * to its left, so that a long outline is not walked once for each of many holes. */
static void
update_hosts (const Loop *loops, guint32 outer, const KerfVec2 *points, const KerfBoxTree *tree,
              Probe *probes)
{
  const Loop *loop = &loops[outer];
  g_auto (KerfIndices) near = { 0 }, wound = { 0 };

  for (size_t e = 0; e < loop->edges.count; e++)
    {
      KerfVec2 from = points[loop->edges.items[e].from], to = points[loop->edges.items[e].to];
      KerfRect band = kerf_rect_include ((KerfRect){ from, from }, to);

      band.min.x = loop->left;
      kerf_box_tree_list (tree, kerf_rect_to_box (band), &near);
      for (size_t i = 0; i < near.count; i++)
        {
          probes[near.items[i]].winding += kerf_segment_winding (from, to, probes[near.items[i]].point);
          kerf_array_push (&wound, near.items[i]);
        }
    }
  for (size_t i = 0; i < wound.count; i++)
    {
      Probe *probe = &probes[wound.items[i]];

      if (probe->winding > 0 && loop->area >= -loops[probe->hole].area
          && (probe->host == KERF_NONE || loop->area < loops[probe->host].area))
        probe->host = outer;
      probe->winding = 0;
    }
}

/* Gives each hole the smallest outer loop around it, tested at two points in case it touches that at one. */
static void
find_hosts (Loop *loops, guint32 n_loops, const KerfVec2 *points, const KerfJob *job)
{
  g_autofree Probe *probes = kerf_new (Probe, 2 * (size_t) n_loops);
  g_auto (KerfBoxTree) tree = { 0 };
  guint32 n_probes = 0;

  for (guint32 l = 0; l < n_loops; l++)
    {
      loops[l].host = l;
      for (size_t half = 0; half < 2 && loops[l].edges.count > 0 && !is_outer (&loops[l]); half++)
        {
          KerfSegment edge = loops[l].edges.items[half * loops[l].edges.count / 2];
          KerfVec2 point = kerf_vec2_lerp (points[edge.from], points[edge.to], 0.5);

          kerf_box_tree_add (&tree, kerf_rect_to_box ((KerfRect){ point, point }), n_probes);
          probes[n_probes++] = (Probe){ .point = point, .hole = l, .host = KERF_NONE };
        }
    }
  kerf_box_tree_build (&tree);
  for (guint32 l = 0; l < n_loops && !kerf_job_is_cancelled (job); l++)
    if (is_outer (&loops[l]))
      update_hosts (loops, l, points, &tree, probes);
  for (guint32 p = n_probes; p-- > 0;)
    if (probes[p].host != KERF_NONE)
      loops[probes[p].hole].host = probes[p].host;
}

/* A point that only creases use goes with a loop that they lead to. */
static void
join_loose_creases (const KerfOutline *outline, guint32 *sets)
{
  g_autofree guint8 *has_loop = kerf_new0 (guint8, outline->n_points);

  for (size_t i = 0; i < outline->n_edges; i++)
    has_loop[outline->edges[i].from] = TRUE;
  for (size_t i = 1; i < outline->n_creases; i++)
    if (outline->creases[i - 1] != KERF_NONE && outline->creases[i] != KERF_NONE)
      {
        guint32 a = kerf_sets_find (sets, outline->creases[i - 1]),
                b = kerf_sets_find (sets, outline->creases[i]);

        if (has_loop[a] && has_loop[b])
          continue;
        has_loop[a] = has_loop[b] = has_loop[a] || has_loop[b];
        kerf_sets_join (sets, a, b);
      }
}

static void
assign_creases (const KerfOutline *outline, const guint32 *loop_of, Loop *loops)
{
  for (size_t i = 0, run = 1; i < outline->n_creases; i++)
    if (outline->creases[i] == KERF_NONE)
      run++;
    else
      {
        Loop *loop = &loops[loops[loop_of[outline->creases[i]]].host];

        if (loop->last_run != run)
          kerf_array_push (&loop->creases, KERF_NONE);
        kerf_array_push (&loop->creases, outline->creases[i]);
        loop->last_run = run;
      }
}

static void
fill_each_outer_loop (const KerfOutline *outline, guint32 *numbers, const KerfJob *job, KerfIndices *corners)
{
  g_autofree guint32 *loop_of = kerf_sets_new (outline->n_points);

  for (size_t i = 0; i < outline->n_edges; i++)
    kerf_sets_join (loop_of, outline->edges[i].from, outline->edges[i].to);
  join_loose_creases (outline, loop_of);

  guint32 n_loops = kerf_sets_number (loop_of, outline->n_points);
  g_autofree Loop *loops = kerf_new0 (Loop, n_loops);

  for (size_t i = 0; i < outline->n_edges; i++)
    add_to_loop (&loops[loop_of[outline->edges[i].from]], outline->points, outline->edges[i]);
  find_hosts (loops, n_loops, outline->points, job);
  for (guint32 l = 0; l < n_loops; l++)
    for (size_t i = 0; loops[l].host != l && i < loops[l].edges.count; i++)
      kerf_array_push (&loops[loops[l].host].edges, loops[l].edges.items[i]);
  assign_creases (outline, loop_of, loops);

  for (guint32 l = 0; l < n_loops; l++)
    {
      Loop *loop = &loops[l];
      KerfOutline own = { .points = outline->points,
                          .n_points = outline->n_points,
                          .edges = loop->edges.items,
                          .n_edges = loop->edges.count,
                          .creases = loop->creases.items,
                          .n_creases = loop->creases.count };

      if (loop->host == l && own.n_edges > 0 && !kerf_job_is_cancelled (job))
        fill (&own, numbers, FALSE, job, corners);
      g_free (loop->edges.items);
      g_free (loop->creases.items);
    }
}

gboolean
kerf_triangulate (const KerfOutline *outline, const KerfJob *job, KerfIndices *corners)
{
  g_autofree guint32 *numbers = kerf_new_indices (outline->n_points);
  size_t first = corners->count;

  if (fill (outline, numbers, !outline->sums_loops, job, corners) && !outline->sums_loops
      && !kerf_job_is_cancelled (job))
    {
      corners->count = first;
      fill_each_outer_loop (outline, numbers, job, corners);
    }
  return !kerf_job_is_cancelled (job);
}

void
kerf_triangulate_projected (const KerfVec3 *vertices, const guint32 *loops, const KerfSegment *edges,
                            guint32 count, KerfPlane plane, const KerfJob *job, KerfIndices *corners)
{
  KerfVec3 across = kerf_vec3_perpendicular (plane.normal), ahead = kerf_vec3_cross (plane.normal, across);
  g_autofree KerfVec2 *points = kerf_new (KerfVec2, count);
  KerfOutline outline = { .points = points, .n_points = count, .edges = edges, .n_edges = count };
  g_auto (KerfIndices) found = { 0 };

  for (guint32 i = 0; i < count; i++)
    {
      KerfVec3 offset = kerf_vec3_sub (vertices[loops[i]], plane.point);

      points[i] = kerf_vec2 (kerf_vec3_dot (offset, across), kerf_vec3_dot (offset, ahead));
    }
  if (kerf_triangulate (&outline, job, &found))
    for (size_t i = 0; i < found.count; i += 3)
      kerf_corners_add_unless_collapsed (corners, loops[found.items[i]], loops[found.items[i + 1]],
                                         loops[found.items[i + 2]]);
}

static gboolean
faces_along (const KerfVec3 *vertices, const guint32 *loop, guint32 ear, KerfVec3 normal)
{
  return kerf_vec3_dot (kerf_triangle_area_vector (vertices[loop[(ear + 3) % 4]], vertices[loop[ear]],
                                                   vertices[loop[(ear + 1) % 4]]),
                        normal)
         > 0;
}

void
kerf_triangulate_polygon (const KerfVec3 *vertices, const guint32 *loop, guint32 count, KerfIndices *corners)
{
  KerfVec3 normal = kerf_vec3 (0, 0, 0);

  if (count < 3)
    return;
  for (guint32 i = 2; i < count; i++)
    normal = kerf_vec3_add (
        normal, kerf_triangle_area_vector (vertices[loop[0]], vertices[loop[i - 1]], vertices[loop[i]]));

  /* A quadrilateral keeps the diagonal from its first corner, as modellers expect, unless that folds it. */
  if (count <= 4)
    {
      guint32 apex =
          count == 4 && !(faces_along (vertices, loop, 1, normal) && faces_along (vertices, loop, 3, normal));

      for (guint32 i = 2; i < count; i++)
        kerf_corners_add_triangle (corners, loop[apex], loop[apex + i - 1], loop[(apex + i) % count]);
      return;
    }

  normal = kerf_vec3_length (normal) > 0 ? kerf_vec3_normalize (normal) : kerf_vec3_axis (2);

  g_autofree KerfSegment *edges = kerf_new (KerfSegment, count);

  for (guint32 i = 0; i < count; i++)
    edges[i] = (KerfSegment){ i, (i + 1) % count };
  kerf_triangulate_projected (vertices, loop, edges, count, (KerfPlane){ vertices[loop[0]], normal }, NULL,
                              corners);
}

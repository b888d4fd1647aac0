/* Against each segment's line a vertex is below, above or, within the tolerance, on it. A facet is split
 * when it has vertices both below and above, and the chord between them meets the segment itself. Edges
 * are split once, by index, for both facets that fraction them. Facets stay polygons until the end, since
 * diagonals drawn earlier would be split again by every later segment. */
#include "cutter/facets-private.h"

#include "base/rect.h"

#include <stdlib.h>

#define BELOW 1
#define ABOVE 2
#define BETWEEN 4

static inline gboolean
comes_near (const KerfProfileSegment *segment, KerfRect bounds, double margin)
{
  return MIN (segment->start.x, segment->end.x) <= bounds.max.x + margin
         && MAX (segment->start.x, segment->end.x) >= bounds.min.x - margin
         && MIN (segment->start.y, segment->end.y) <= bounds.max.y + margin
         && MAX (segment->start.y, segment->end.y) >= bounds.min.y - margin;
}

static inline int
state_of (const KerfCutter *cutter, const KerfProfileSegment *segment, KerfVec2 point)
{
  double height = kerf_profile_height (segment, point);

  return (height > cutter->tolerance) - (height < -cutter->tolerance);
}

/* The triangle's side, or 0 if it may touch the cutter. */
static int
classify_triangle (const KerfCutter *cutter, const KerfMesh *mesh, guint32 triangle)
{
  double margin = KERF_CUTTER_MARGIN * cutter->tolerance;
  KerfVec2 a = kerf_cutter_flatten (cutter, kerf_mesh_corner (mesh, triangle, 0));
  KerfVec2 b = kerf_cutter_flatten (cutter, kerf_mesh_corner (mesh, triangle, 1));
  KerfVec2 c = kerf_cutter_flatten (cutter, kerf_mesh_corner (mesh, triangle, 2));
  KerfRect bounds = kerf_rect_include (kerf_rect_include ((KerfRect){ a, a }, b), c);
  guint first, end;

  kerf_cutter_find_segments (cutter, bounds.min.x - margin, bounds.max.x + margin, &first, &end);
  for (const KerfProfileSegment *s = cutter->segments + first; s < cutter->segments + end; s++)
    if (comes_near (s, bounds, margin)
        && abs (state_of (cutter, s, a) + state_of (cutter, s, b) + state_of (cutter, s, c)) < 3)
      return 0;
  return kerf_cutter_get_side (cutter, a);
}

static void
classify_triangles (KerfFacets *self, KerfIndices *touching, const KerfJob *job)
{
  const KerfMesh *mesh = self->splice.mesh;
  const KerfCutter cutter = *self->cutter;
  g_autofree guint8 *levels = kerf_new (guint8, mesh->n_vertices);
  double low = cutter.low - 2 * cutter.tolerance, high = cutter.high + 2 * cutter.tolerance;
  gint8 *sides = self->sides;

  for (guint32 v = 0; v < mesh->n_vertices; v++)
    {
      double y = kerf_cutter_flatten (&cutter, mesh->vertices[v]).y;

      levels[v] = y < low ? BELOW : y > high ? ABOVE : BETWEEN;
    }
  for (guint32 t = 0; t < mesh->n_triangles && !kerf_job_is_cancelled_at (job, t); t++)
    {
      const guint32 *at = mesh->corners + 3 * t;
      int seen = levels[at[0]] | levels[at[1]] | levels[at[2]];

      if (seen == BELOW || seen == ABOVE)
        sides[t] = seen == BELOW || cutter.is_ring ? -1 : 1;
      else
        {
          sides[t] = classify_triangle (&cutter, mesh, t);
          if (sides[t] == 0)
            kerf_array_push (touching, t);
        }
    }
}

static void
add_triangle (KerfFacets *self, guint32 triangle, guint32 *facet_of)
{
  const KerfMesh *mesh = self->splice.mesh;
  guint32 facet = self->facets.count;

  kerf_array_push (&self->facets, (KerfFacet){ 3 * facet, self->sides[triangle] });
  self->sides[triangle] = KERF_IN_FACETS;
  facet_of[triangle] = facet;
  for (guint32 k = 0; k < 3; k++)
    {
      guint32 vertex = mesh->corners[3 * triangle + k];

      kerf_array_push (&self->edges,
                       (KerfFacetEdge){ vertex, 3 * facet + (k + 1) % 3, facet, KERF_NONE,
                                        kerf_cutter_flatten (self->cutter, mesh->vertices[vertex]) });
    }
  for (guint32 k = 0; k < 3; k++)
    {
      guint32 twin = mesh->twins[3 * triangle + k];

      if (self->sides[twin / 3] != KERF_IN_FACETS)
        continue;
      twin = 3 * facet_of[twin / 3] + twin % 3;
      self->edges.items[3 * facet + k].twin = twin;
      self->edges.items[twin].twin = 3 * facet + k;
    }
}

/* The touching triangles come first. Their neighbours follow, because a shared edge may be split. */
static void
add_triangles (KerfFacets *self, const KerfIndices *touching, const KerfJob *job)
{
  const KerfMesh *mesh = self->splice.mesh;
  g_autofree guint32 *facet_of = g_new (guint32, mesh->n_triangles); /* sparse: huge pages would cost more */

  for (size_t i = 0; i < touching->count && !kerf_job_is_cancelled_at (job, i); i++)
    add_triangle (self, touching->items[i], facet_of);
  for (size_t i = 0; i < 3 * touching->count && !kerf_job_is_cancelled_at (job, i); i++)
    {
      guint32 neighbour = mesh->twins[3 * touching->items[i / 3] + i % 3] / 3;

      if (self->sides[neighbour] != KERF_IN_FACETS)
        add_triangle (self, neighbour, facet_of);
    }
}

/* Makes @edge end at @vertex, and returns the edge that takes over from there. */
static guint32
shorten (KerfFacets *self, guint32 edge, guint32 vertex, KerfVec2 point)
{
  KerfFacetEdge rest = self->edges.items[edge];

  rest.vertex = vertex;
  rest.point = point;
  self->edges.items[edge].next = self->edges.count;
  kerf_array_push (&self->edges, rest);
  return self->edges.count - 1;
}

static void
split_edge (KerfFacets *self, guint32 edge, const KerfProfileSegment *segment)
{
  guint32 twin = self->edges.items[edge].twin;

  /* Only a touching triangle is split, and all its neighbours are facets. */
  g_assert (twin != KERF_NONE);

  /* Always from above to below, so that edges that coincide are split at the same bits. */
  gboolean falls = kerf_profile_height (segment, self->edges.items[edge].point) > 0;
  KerfFacetEdge top = self->edges.items[falls ? edge : twin], bottom = self->edges.items[falls ? twin : edge];
  double above = kerf_profile_height (segment, top.point),
         below = kerf_profile_height (segment, bottom.point);
  KerfVec3 position =
      kerf_vec3_lerp (kerf_splice_position (&self->splice, top.vertex),
                      kerf_splice_position (&self->splice, bottom.vertex), above / (above - below));
  guint32 vertex = kerf_splice_add_vertex (&self->splice, position);
  KerfVec2 point = kerf_cutter_flatten (self->cutter, position);
  guint32 edge_rest = shorten (self, edge, vertex, point), twin_rest = shorten (self, twin, vertex, point);

  self->edges.items[edge].twin = twin_rest;
  self->edges.items[twin].twin = edge_rest;
}

static gboolean
is_crossed (const KerfFacets *self, guint32 facet, const KerfProfileSegment *segment)
{
  const KerfFacetEdge *edges = self->edges.items, *first = &edges[self->facets.items[facet].edge],
                      *edge = first;
  double margin = KERF_CUTTER_MARGIN * self->cutter->tolerance, from = INFINITY, to = -INFINITY;
  int seen = 0;

  do
    {
      KerfVec2 point = edge->point, next = edges[edge->next].point;
      int state = state_of (self->cutter, segment, point);

      seen |= state < 0 ? BELOW : state > 0 ? ABOVE : 0;
      if (state == 0 || state == -state_of (self->cutter, segment, next))
        {
          double height = kerf_profile_height (segment, point);
          double travel = kerf_profile_travel (
              segment, state == 0 ? point
                                  : kerf_vec2_lerp (point, next,
                                                    height / (height - kerf_profile_height (segment, next))));

          from = MIN (from, travel);
          to = MAX (to, travel);
        }
      edge = &edges[edge->next];
    }
  while (edge != first);
  return seen == (BELOW | ABOVE) && from <= segment->length + margin && to >= -margin;
}

static int
edge_state (const KerfFacets *self, guint32 edge, const KerfProfileSegment *segment)
{
  return state_of (self->cutter, segment, self->edges.items[edge].point);
}

/* The first edge from @edge on that leads to a vertex in @state. */
static guint32
find_approach (const KerfFacets *self, guint32 edge, const KerfProfileSegment *segment, int state)
{
  while (edge_state (self, self->edges.items[edge].next, segment) != state)
    edge = self->edges.items[edge].next;
  return edge;
}

/* The same, having split that edge if need be so that it starts on the line. */
static guint32
find_chord_end (KerfFacets *self, guint32 edge, const KerfProfileSegment *segment, int state)
{
  edge = find_approach (self, edge, segment, state);
  if (edge_state (self, edge, segment) == 0)
    return edge;
  split_edge (self, edge, segment);
  return self->edges.items[edge].next;
}

/* Returns the new facet, which is the part below. */
static guint32
split_facet (KerfFacets *self, guint32 facet, const KerfProfileSegment *segment)
{
  guint32 top = find_approach (self, self->facets.items[facet].edge, segment, 1);
  guint32 down = find_chord_end (self, self->edges.items[top].next, segment, -1);
  guint32 up = find_chord_end (self, self->edges.items[down].next, segment, 1);
  guint32 lower = self->facets.count, moved = self->edges.count;

  /* The two edges move to new slots, and their old slots, which others lead to, become the chord. */
  kerf_array_reserve (&self->edges, moved + 2);
  self->edges.count += 2;

  KerfFacetEdge *edges = self->edges.items;

  edges[moved] = edges[down];
  edges[moved + 1] = edges[up];
  edges[edges[down].twin].twin = moved;
  edges[edges[up].twin].twin = moved + 1;
  edges[down].next = moved + 1;
  edges[down].twin = up;
  edges[up].next = moved;
  edges[up].twin = down;

  kerf_array_push (&self->facets, (KerfFacet){ up, 0 });
  self->facets.items[facet].edge = down;
  for (guint32 edge = up; edges[edge].facet != lower; edge = edges[edge].next)
    edges[edge].facet = lower;
  return lower;
}

static KerfRect
bound_facet (const KerfFacets *self, guint32 facet)
{
  const KerfFacetEdge *edges = self->edges.items, *first = &edges[self->facets.items[facet].edge];
  KerfRect bounds = { first->point, first->point };

  for (const KerfFacetEdge *edge = &edges[first->next]; edge != first; edge = &edges[edge->next])
    bounds = kerf_rect_include (bounds, edge->point);
  return bounds;
}

/* Starts from the middle segment, so that each part has about half of them left to try. */
static void
divide (KerfFacets *self, guint32 facet)
{
  const KerfCutter *cutter = self->cutter;
  double margin = KERF_CUTTER_MARGIN * cutter->tolerance;
  KerfRect bounds = bound_facet (self, facet);
  guint first, end;

  kerf_cutter_find_segments (cutter, bounds.min.x - margin, bounds.max.x + margin, &first, &end);
  for (guint i = 0, count = end - first; i < count; i++)
    {
      const KerfProfileSegment *segment = &cutter->segments[first + (i + count / 2) % count];

      if (comes_near (segment, bounds, margin) && is_crossed (self, facet, segment))
        {
          divide (self, split_facet (self, facet, segment));
          bounds = bound_facet (self, facet);
        }
    }
}

KerfVec2
kerf_facets_get_middle (const KerfFacets *self, guint32 facet)
{
  const KerfFacetEdge *edges = self->edges.items, *first = &edges[self->facets.items[facet].edge];
  KerfVec2 sum = first->point;
  guint count = 1;

  for (const KerfFacetEdge *edge = &edges[first->next]; edge != first; edge = &edges[edge->next], count++)
    sum = kerf_vec2_add (sum, edge->point);
  return kerf_vec2_scale (sum, 1.0 / count);
}

/* A facet whose middle is on a segment does not straddle that segment's line, so any vertex off the line
 * tells its side. It is on the cutter only if there is none: a sliver that cuts a corner is not. */
static int
classify_facet (const KerfFacets *self, guint32 facet)
{
  const KerfCutter *cutter = self->cutter;
  const KerfFacetEdge *edges = self->edges.items, *first = &edges[self->facets.items[facet].edge],
                      *edge = first;
  KerfVec2 middle = kerf_facets_get_middle (self, facet);
  guint segment;
  int state;

  kerf_cutter_find_nearest (cutter, middle, 2 * cutter->tolerance, &segment);
  if (segment == KERF_NONE)
    return kerf_cutter_get_side (cutter, middle);
  do
    {
      state = state_of (cutter, &cutter->segments[segment], edge->point);
      edge = &edges[edge->next];
    }
  while (state == 0 && edge != first);
  return state;
}

gboolean
kerf_facets_init (KerfFacets *self, const KerfMesh *mesh, const KerfCutter *cutter, const KerfJob *job)
{
  g_auto (KerfIndices) touching = { 0 };

  *self = (KerfFacets){ .cutter = cutter, .sides = kerf_new (gint8, mesh->n_triangles) };
  kerf_splice_init (&self->splice, mesh);
  classify_triangles (self, &touching, job);
  if (kerf_job_is_cancelled (job))
    return FALSE;
  add_triangles (self, &touching, job);

  for (guint32 facet = 0; facet < touching.count; facet++)
    {
      if (facet % 16 == 0 && kerf_job_is_cancelled (job))
        return FALSE;
      divide (self, facet);
    }
  for (guint32 facet = 0; facet < self->facets.count && !kerf_job_is_cancelled_at (job, facet); facet++)
    if (self->facets.items[facet].side == 0)
      self->facets.items[facet].side = classify_facet (self, facet);
  return !kerf_job_is_cancelled (job);
}

void
kerf_facets_clear (KerfFacets *self)
{
  kerf_splice_clear (&self->splice);
  g_free (self->sides);
  g_free (self->facets.items);
  g_free (self->edges.items);
  *self = (KerfFacets){ 0 };
}

static KerfVec3
position_of (const KerfFacets *self, guint32 edge)
{
  return kerf_splice_position (&self->splice, self->edges.items[edge].vertex);
}

KerfVec3
kerf_facets_get_area_vector (const KerfFacets *self, guint32 facet)
{
  const KerfFacetEdge *edges = self->edges.items;
  guint32 first = self->facets.items[facet].edge;
  KerfVec3 area = kerf_vec3 (0, 0, 0);

  for (guint32 edge = edges[first].next; edges[edge].next != first; edge = edges[edge].next)
    area =
        kerf_vec3_add (area, kerf_triangle_area_vector (position_of (self, first), position_of (self, edge),
                                                        position_of (self, edges[edge].next)));
  return area;
}

/* Fills between the vertices of @first and @last. The apex that sees their chord under the widest angle
 * makes a Delaunay triangle, and so never one of three points along a side. */
static void
fill_between (KerfFacets *self, guint32 first, guint32 last)
{
  const KerfFacetEdge *edges = self->edges.items;

  while (edges[first].next != last)
    {
      guint32 apex = edges[first].next;
      double widest = -1;

      for (guint32 edge = apex; edge != last && edges[edges[first].next].next != last;
           edge = edges[edge].next)
        {
          KerfVec3 a = kerf_vec3_sub (position_of (self, first), position_of (self, edge));
          KerfVec3 b = kerf_vec3_sub (position_of (self, last), position_of (self, edge));
          double sine = kerf_vec3_length (kerf_vec3_cross (a, b)), cosine = kerf_vec3_dot (a, b);

          /* Rises with the angle, from 0 to 2, and keeps its precision near 0. */
          double fraction = sine / (sine + fabs (cosine)), angle = cosine >= 0 ? fraction : 2 - fraction;

          if (angle > widest)
            {
              widest = angle;
              apex = edge;
            }
        }
      kerf_splice_add_triangle (&self->splice, edges[first].vertex, edges[apex].vertex, edges[last].vertex);
      fill_between (self, first, apex);
      first = apex;
    }
}

void
kerf_facets_keep (KerfFacets *self, int side, const KerfJob *job)
{
  for (guint32 f = 0; f < self->facets.count && !kerf_job_is_cancelled_at (job, f); f++)
    if (self->facets.items[f].side == side)
      fill_between (self, self->edges.items[self->facets.items[f].edge].next, self->facets.items[f].edge);
}

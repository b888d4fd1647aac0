#include "solid/snap-private.h"

#include "base/box-tree.h"
#include "base/compare.h"
#include "base/sets.h"
#include "mesh/weld.h"
#include "planar/triangulate.h"

#include <stdlib.h>

/* Of the radius. Edges are attracted from less far than vertices, so that none is bent right at its end. */
#define EDGE_RADIUS 0.75

typedef struct
{
  KerfVec3 from, direction;
  KerfBox box;
  double radius;
  KERF_ARRAY (KerfSortKey) stops; /* vertices, by how far along they lie */
} Route;

KerfSnapping
kerf_snapping_start (const KerfMesh *mesh)
{
  KerfSnapping self = { .mesh = mesh };

  kerf_builder_copy_vertices (&self.result, mesh);
  return self;
}

void
kerf_snapping_clear (KerfSnapping *self)
{
  kerf_builder_clear (&self->result);
  g_free (self->merged);
  kerf_map_clear (&self->path_of);
  kerf_indices_clear (&self->paths);
}

static KerfBox
get_point_box (KerfVec3 point)
{
  return (KerfBox){ point, point };
}

/* The attractors, and the vertices near them. */
static KerfIndices
list_moving (const KerfSnapping *self, const KerfIndices *attractors, double radius, const KerfJob *job)
{
  const KerfVec3 *vertices = self->result.vertices.items;
  guint32 count = self->result.vertices.count;
  g_autofree guint8 *attracts = kerf_new0 (guint8, count);
  g_auto (KerfBoxTree) tree = { 0 };
  g_auto (KerfIndices) near = { 0 };
  KerfIndices moving = { 0 };

  for (size_t i = 0; i < attractors->count; i++)
    attracts[attractors->items[i]] = TRUE;
  for (guint32 v = 0; v < count; v++)
    if (attracts[v] || v >= self->mesh->n_vertices)
      kerf_box_tree_add (&tree, get_point_box (vertices[v]), v);
  kerf_box_tree_build (&tree);
  for (guint32 v = 0; v < count && !kerf_job_is_cancelled_at (job, v); v++)
    {
      kerf_box_tree_list (&tree, kerf_box_grow (get_point_box (vertices[v]), radius), &near);
      if (near.count > 0)
        kerf_array_push (&moving, v);
    }
  return moving;
}

static double
measure_along (const Route *route, KerfVec3 point, double *out_distance)
{
  KerfVec3 offset = kerf_vec3_sub (point, route->from);
  double along =
      kerf_vec3_dot (offset, route->direction) / kerf_vec3_dot (route->direction, route->direction);

  *out_distance = kerf_vec3_length (kerf_vec3_step (offset, route->direction, -along));
  return along;
}

/* A long slanting edge has a large box, so each node's ball is held against the line as well. */
static void
find_stops (Route *route, const KerfBoxTree *tree, guint32 index)
{
  const KerfBoxNode *node = &tree->nodes.items[index];
  double distance;

  if (!kerf_box_overlaps (node->box, route->box))
    return;
  measure_along (route, kerf_box_centre (node->box), &distance);
  if (distance > route->radius + kerf_box_diagonal (node->box) / 2)
    return;
  if (node->count == 0)
    {
      find_stops (route, tree, index + 1);
      find_stops (route, tree, node->first);
    }
  for (guint32 i = node->first; i < node->first + node->count; i++)
    {
      double along = measure_along (route, tree->boxes.items[i].box.min, &distance);

      if (along > 0 && along < 1 && distance <= route->radius)
        kerf_array_push (&route->stops, (KerfSortKey){ along, tree->boxes.items[i].item });
    }
}

static void
bend_edges (KerfSnapping *self, const KerfBoxTree *tree, double radius, const KerfJob *job)
{
  const KerfVec3 *vertices = self->result.vertices.items;
  Route route = { .radius = radius };

  for (guint32 edge = 0; edge < 3 * self->mesh->n_triangles && !kerf_job_is_cancelled_at (job, edge); edge++)
    {
      guint32 from = self->merged[self->mesh->corners[edge]],
              to = self->merged[self->mesh->corners[kerf_edge_next (edge)]];

      if (from >= to)
        continue;
      route.from = vertices[from];
      route.direction = kerf_vec3_sub (vertices[to], vertices[from]);
      route.box = kerf_box_grow (kerf_box_include (get_point_box (vertices[from]), vertices[to]), radius);
      route.stops.count = 0;
      find_stops (&route, tree, 0);
      if (route.stops.count == 0)
        continue;
      qsort (route.stops.items, route.stops.count, sizeof (KerfSortKey), kerf_compare_keys);
      *kerf_map_insert (&self->path_of, kerf_map_pair (from, to)) = self->paths.count;
      for (size_t i = 0; i < route.stops.count; i++)
        kerf_array_push (&self->paths, route.stops.items[i].index);
      kerf_array_push (&self->paths, KERF_NONE);
    }
  g_free (route.stops.items);
}

void
kerf_snapping_attract (KerfSnapping *self, const KerfIndices *attractors, double radius, const KerfJob *job)
{
  const KerfVec3 *vertices = self->result.vertices.items;
  g_auto (KerfIndices) moving = list_moving (self, attractors, radius, job);
  g_autofree guint32 *leaders = kerf_weld_find_leaders (vertices, moving.items, moving.count, radius, job);
  g_auto (KerfBoxTree) tree = { 0 };

  self->merged = kerf_sets_new (self->result.vertices.count);
  for (size_t i = 0; i < moving.count && !kerf_job_is_cancelled_at (job, i); i++)
    {
      self->merged[moving.items[i]] = moving.items[leaders[i]];
      if (leaders[i] == i)
        kerf_box_tree_add (&tree, get_point_box (vertices[moving.items[i]]), moving.items[i]);
    }
  kerf_box_tree_build (&tree);
  if (tree.boxes.count > 0)
    bend_edges (self, &tree, EDGE_RADIUS * radius, job);
}

void
kerf_snapping_follow_edge (const KerfSnapping *self, guint32 from, guint32 to, KerfIndices *path)
{
  guint32 a = self->merged[from], b = self->merged[to], count = 0;
  guint32 start = kerf_map_lookup (&self->path_of, kerf_map_pair (MIN (a, b), MAX (a, b)));

  if (a != b)
    kerf_array_push (path, a);
  while (start != KERF_NONE && self->paths.items[start + count] != KERF_NONE)
    count++;
  for (guint32 i = 0; i < count; i++)
    kerf_array_push (path, self->paths.items[start + (a < b ? i : count - 1 - i)]);
}

static void
add_polygon (KerfSnapping *self, guint32 source, const guint32 *ring, size_t count, KerfIndices *corners)
{
  corners->count = 0;
  kerf_triangulate_polygon (self->result.vertices.items, ring, count, corners);
  for (size_t i = 0; i < corners->count; i += 3)
    kerf_builder_add_from (&self->result, self->mesh, source, corners->items[i], corners->items[i + 1],
                           corners->items[i + 2]);
}

/* Where two edges of a thin triangle pass through one vertex, its ring is pinched into separate loops. */
static void
add_ring (KerfSnapping *self, guint32 source, KerfIndices *ring, guint32 *places, KerfIndices *corners)
{
  guint32 count = 0;

  for (size_t i = 0; i < ring->count; i++)
    {
      guint32 vertex = ring->items[i], earlier = places[vertex];

      if (earlier < count && ring->items[earlier] == vertex)
        {
          add_polygon (self, source, ring->items + earlier, count - earlier, corners);
          count = earlier;
        }
      places[vertex] = count;
      ring->items[count++] = vertex;
    }
  add_polygon (self, source, ring->items, count, corners);
}

void
kerf_snapping_add_triangles (KerfSnapping *self, const guint32 *labels, const KerfJob *job)
{
  g_autofree guint32 *places = kerf_new_indices (self->result.vertices.count);
  g_auto (KerfIndices) ring = { 0 }, corners = { 0 };

  for (guint32 t = 0; t < self->mesh->n_triangles && !kerf_job_is_cancelled_at (job, t); t++)
    {
      ring.count = 0;
      for (guint32 edge = 3 * t; edge < 3 * t + 3 && (labels == NULL || labels[t] == KERF_NONE); edge++)
        kerf_snapping_follow_edge (self, self->mesh->corners[edge],
                                   self->mesh->corners[kerf_edge_next (edge)], &ring);
      if (ring.count == 3)
        kerf_builder_add_from (&self->result, self->mesh, t, ring.items[0], ring.items[1], ring.items[2]);
      else if (ring.count > 3)
        add_ring (self, t, &ring, places, &corners);
    }
}

/* A flat set of triangles, counted with their facing, is determined by its outline. So:
 *
 * 1. Flush triangles that stay within the gap of one plane form a cluster.
 * 2. The clusters' outlines are snapped together, at their corners and where they cross.
 * 3. Each cluster is filled anew from its outline, by winding number. */
#include "solid/flush-private.h"

#include "base/box-tree.h"
#include "base/buckets-private.h"
#include "base/compare.h"
#include "base/map.h"
#include "planar/triangulate.h"
#include "solid/snap-private.h"

#include <stdlib.h>

typedef struct
{
  KerfPlane plane;
  guint32 seed; /* its largest triangle */
  KerfSegments outline;
} Cluster;

typedef struct
{
  const KerfMesh *mesh;
  double gap;
  const KerfJob *job;

  guint32 *labels; /* each triangle's cluster, or KERF_NONE */
  KERF_ARRAY (Cluster) clusters;

  KerfSnapping snapping;
} Merging;

static void
merging_clear (Merging *self)
{
  for (size_t i = 0; i < self->clusters.count; i++)
    g_free (self->clusters.items[i].outline.items);
  g_free (self->clusters.items);
  g_free (self->labels);
  kerf_snapping_clear (&self->snapping);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Merging, merging_clear)

static gboolean
lies_in_plane (const KerfMesh *mesh, guint32 triangle, KerfPlane plane, double gap)
{
  for (guint32 k = 0; k < 3; k++)
    if (fabs (kerf_plane_distance (plane, kerf_mesh_corner (mesh, triangle, k))) > gap)
      return FALSE;
  return TRUE;
}

static KerfPlane
get_plane (const KerfMesh *mesh, guint32 triangle)
{
  return (KerfPlane){ .point = kerf_mesh_triangle_centre (mesh, triangle),
                      .normal = kerf_mesh_normal (mesh, triangle) };
}

/* Triangles that part at a slight angle are no film, however near their overlap lies. */
static gboolean
can_merge (const KerfMesh *mesh, const KerfPair *pair, double gap)
{
  return pair->is_flush
         && (lies_in_plane (mesh, pair->first, get_plane (mesh, pair->second), gap)
             || lies_in_plane (mesh, pair->second, get_plane (mesh, pair->first), gap));
}

gboolean
kerf_flush_exists (const KerfMesh *mesh, const KerfPairs *pairs, double gap)
{
  for (size_t i = 0; i < pairs->count; i++)
    if (can_merge (mesh, &pairs->items[i], gap))
      return TRUE;
  return FALSE;
}

/* Spreads from @seed through the pairs. The plane is the mean of the members so far, weighted by area. */
static void
grow_cluster (Merging *self, guint32 seed, const guint32 *ends, const KerfBuckets *ends_of)
{
  Cluster cluster = { .plane = get_plane (self->mesh, seed), .seed = seed };
  KerfVec3 normal = kerf_vec3 (0, 0, 0);
  g_auto (KerfIndices) members = { 0 };
  double total = 0;

  self->labels[seed] = self->clusters.count;
  kerf_array_push (&members, seed);
  for (size_t i = 0; i < members.count; i++)
    {
      guint32 member = members.items[i];
      KerfVec3 area = kerf_mesh_area_vector (self->mesh, member);

      normal = kerf_vec3_step (normal, area, kerf_vec3_dot (area, cluster.plane.normal) > 0 ? 1 : -1);
      total += kerf_vec3_length (area);
      cluster.plane.normal = kerf_vec3_normalize (normal);
      cluster.plane.point =
          kerf_vec3_lerp (cluster.plane.point, kerf_mesh_triangle_centre (self->mesh, member),
                          kerf_vec3_length (area) / total);
      for (guint32 k = ends_of->starts[member]; k < ends_of->starts[member + 1]; k++)
        {
          guint32 other = ends[ends_of->items[k] ^ 1];

          if (self->labels[other] == KERF_NONE && lies_in_plane (self->mesh, other, cluster.plane, self->gap))
            {
              self->labels[other] = self->clusters.count;
              kerf_array_push (&members, other);
            }
        }
    }
  if (members.count > 1)
    kerf_array_push (&self->clusters, cluster);
  else
    self->labels[seed] = KERF_NONE;
}

static void
find_clusters (Merging *self, const KerfPairs *pairs)
{
  const KerfMesh *mesh = self->mesh;
  g_auto (KerfIndices) ends = { 0 };
  KERF_ARRAY (KerfSortKey) seeds = { 0 };

  for (size_t i = 0; i < pairs->count; i++)
    if (pairs->items[i].is_flush)
      {
        kerf_array_push (&ends, pairs->items[i].first);
        kerf_array_push (&ends, pairs->items[i].second);
      }

  g_auto (KerfBuckets) ends_of = kerf_buckets_sort (ends.items, ends.count, mesh->n_triangles);

  for (guint32 t = 0; t < mesh->n_triangles; t++)
    if (kerf_buckets_count (&ends_of, t) > 0)
      kerf_array_push (&seeds, (KerfSortKey){ -kerf_vec3_length (kerf_mesh_area_vector (mesh, t)), t });
  g_assert (seeds.count > 0);
  qsort (seeds.items, seeds.count, sizeof (KerfSortKey), kerf_compare_keys);
  self->labels = kerf_new_indices (mesh->n_triangles);
  for (size_t i = 0; i < seeds.count; i++)
    if (self->labels[seeds.items[i].index] == KERF_NONE)
      grow_cluster (self, seeds.items[i].index, ends.items, &ends_of);
  g_free (seeds.items);
  if (self->clusters.items == NULL)
    return;

  for (guint32 edge = 0; edge < 3 * mesh->n_triangles; edge++)
    if (self->labels[edge / 3] != KERF_NONE && self->labels[mesh->twins[edge] / 3] != self->labels[edge / 3])
      kerf_array_push (&self->clusters.items[self->labels[edge / 3]].outline,
                       (KerfSegment){ mesh->corners[edge], mesh->corners[kerf_edge_next (edge)] });
}

static KerfBox
get_segment_box (const KerfVec3 *vertices, KerfSegment segment, double margin)
{
  return kerf_box_grow (
      kerf_box_include ((KerfBox){ vertices[segment.from], vertices[segment.from] }, vertices[segment.to]),
      margin);
}

/* How far along @edge it crosses the line of @other, or NAN unless both its ends are clear of that line. */
static double
find_crossing (const Merging *self, const Cluster *cluster, KerfSegment edge, KerfSegment other)
{
  const KerfVec3 *vertices = self->mesh->vertices;
  KerfPlane wall = { vertices[other.from],
                     kerf_vec3_normalize (kerf_vec3_cross (
                         kerf_vec3_sub (vertices[other.to], vertices[other.from]), cluster->plane.normal)) };
  double start = kerf_plane_distance (wall, vertices[edge.from]),
         end = kerf_plane_distance (wall, vertices[edge.to]);

  return start * end < 0 && MIN (fabs (start), fabs (end)) > self->gap / 2 ? start / (start - end) : NAN;
}

static void
add_crossings (Merging *self, const Cluster *cluster)
{
  const KerfVec3 *vertices = self->mesh->vertices;
  const KerfSegment *edges = cluster->outline.items;
  g_auto (KerfBoxTree) tree = { 0 };
  g_auto (KerfIndices) near = { 0 };

  for (size_t i = 0; i < cluster->outline.count; i++)
    kerf_box_tree_add (&tree, get_segment_box (vertices, edges[i], self->gap), i);
  kerf_box_tree_build (&tree);
  for (size_t i = 0; i < cluster->outline.count && !kerf_job_is_cancelled (self->job); i++)
    {
      kerf_box_tree_list (&tree, get_segment_box (vertices, edges[i], self->gap), &near);
      for (size_t k = 0; k < near.count; k++)
        {
          KerfSegment a = edges[i], b = edges[near.items[k]];
          double along_a = near.items[k] > i ? find_crossing (self, cluster, a, b) : NAN;
          double along_b = isnan (along_a) ? NAN : find_crossing (self, cluster, b, a);

          if (!isnan (along_b))
            kerf_builder_add_vertex (&self->snapping.result,
                                     kerf_vec3_round (kerf_vec3_lerp (
                                         kerf_vec3_lerp (vertices[a.from], vertices[a.to], along_a),
                                         kerf_vec3_lerp (vertices[b.from], vertices[b.to], along_b), 0.5)));
        }
    }
}

/* The bent outline, less the edges that run both ways. */
static KerfSegments
sum_outline (const Merging *self, const Cluster *cluster)
{
  g_auto (KerfMap) unmatched = { 0 }; /* from an edge to the latest in @edges that runs so */
  g_auto (KerfIndices) path = { 0 }, earlier = { 0 };
  KerfSegments edges = { 0 };
  size_t count = 0;

  for (const KerfSegment *edge = cluster->outline.items; edge != kerf_array_end (&cluster->outline); edge++)
    {
      path.count = 0;
      kerf_snapping_follow_edge (&self->snapping, edge->from, edge->to, &path);
      kerf_array_push (&path, self->snapping.merged[edge->to]);
      for (size_t i = 1; i < path.count; i++)
        {
          guint32 *opposite = kerf_map_insert (&unmatched, kerf_map_pair (path.items[i], path.items[i - 1])),
                  *same;

          if (*opposite != KERF_NONE)
            {
              g_assert (edges.items != NULL && earlier.items != NULL);
              edges.items[*opposite].from = KERF_NONE;
              *opposite = earlier.items[*opposite];
              continue;
            }
          same = kerf_map_insert (&unmatched, kerf_map_pair (path.items[i - 1], path.items[i]));
          kerf_array_push (&earlier, *same);
          *same = edges.count;
          kerf_array_push (&edges, (KerfSegment){ path.items[i - 1], path.items[i] });
        }
    }
  for (size_t i = 0; i < edges.count; i++)
    if (edges.items[i].from != KERF_NONE)
      edges.items[count++] = edges.items[i];
  edges.count = count;
  return edges;
}

static void
fill_cluster (Merging *self, const Cluster *cluster)
{
  KerfSegments edges = sum_outline (self, cluster);
  int axis = kerf_vec3_longest_axis (cluster->plane.normal);
  g_autofree KerfVec2 *points = kerf_new (KerfVec2, edges.count);
  g_auto (KerfIndices) vertices = { 0 }, corners = { 0 };
  g_auto (KerfMap) numbers = { 0 };

  for (size_t i = 0; i < 2 * edges.count; i++)
    {
      guint32 *end = i % 2 ? &edges.items[i / 2].to : &edges.items[i / 2].from,
              *number = kerf_map_insert (&numbers, *end);

      if (*number == KERF_NONE)
        {
          *number = vertices.count;
          points[*number] = kerf_vec3_drop_axis (self->snapping.result.vertices.items[*end], axis);
          kerf_array_push (&vertices, *end);
        }
      *end = *number;
    }
  if (edges.count > 0)
    kerf_triangulate (&(KerfOutline){ .points = points,
                                      .n_points = vertices.count,
                                      .edges = edges.items,
                                      .n_edges = edges.count,
                                      .sums_loops = TRUE },
                      self->job, &corners);
  for (size_t i = 0; i < corners.count; i += 3)
    kerf_builder_add_from (&self->snapping.result, self->mesh, cluster->seed,
                           vertices.items[corners.items[i]], vertices.items[corners.items[i + 1]],
                           vertices.items[corners.items[i + 2]]);
  g_free (edges.items);
}

KerfMesh *
kerf_flush_merge (const KerfMesh *mesh, const KerfPairs *pairs, double gap, const KerfJob *job)
{
  g_auto (Merging) self = { .mesh = mesh, .gap = gap, .job = job, .snapping = kerf_snapping_start (mesh) };
  g_auto (KerfIndices) corners = { 0 };

  find_clusters (&self, pairs);
  for (const Cluster *cluster = self.clusters.items; cluster != kerf_array_end (&self.clusters); cluster++)
    {
      add_crossings (&self, cluster);
      for (size_t i = 0; i < cluster->outline.count; i++)
        kerf_array_push (&corners, cluster->outline.items[i].from);
    }
  kerf_snapping_attract (&self.snapping, &corners, 2 * gap, job);
  kerf_snapping_add_triangles (&self.snapping, self.labels, job);
  for (size_t i = 0; i < self.clusters.count && !kerf_job_is_cancelled (job); i++)
    fill_cluster (&self, &self.clusters.items[i]);
  return kerf_builder_try_build (&self.snapping.result, job);
}

/* A new vertex is named by what meets in it: an edge and a triangle, or three triangles. It is a "stop" on
 * each of the "lines" that run through it, which are the mesh's edges and the crossings. Every triangle reads
 * its outline and its creases from those lines, so neighbours agree. */
#include "solid/imprint-private.h"

#include "base/box-tree.h"
#include "base/buckets-private.h"
#include "base/compare.h"
#include "base/hash.h"
#include "planar/predicates-private.h"
#include "planar/triangulate.h"
#include "solid/intersect-private.h"

#include <stdlib.h>
#include <string.h>

/* In the mesh's rounding: how far a new vertex may slide along its edge, into the plane that it belongs in.
 */
#define MAX_SLIDE 16

typedef struct
{
  guint32 parts[3];
} Name;

typedef struct
{
  guint32 vertex;
  double along;
} Stop;

typedef struct
{
  KerfImprint *imprint;
  const KerfMesh *nudged, *original;
  const KerfTriangleCrossing *crossings;
  GHashTable *vertices;    /* from names */
  KerfSegments segments;   /* the ends of each crossing */
  KerfBuckets by_triangle; /* twice the crossing, and one more for its second triangle */

  /* A line is a half-edge, or a crossing counted on from those. */
  KerfIndices stop_vertices, stop_lines;
  KerfBuckets by_line;

  /* The triangle at hand. */
  KerfVec3 origin, across, ahead;
  KerfBoxTree boxes;
  KERF_ARRAY (Stop) stops;
  KERF_ARRAY (KerfVec2) points;
  KerfSegments outline;
  KerfIndices found, creases, point_vertices;
  guint32 *places; /* of each vertex among the points */
} Imprinting;

static void
imprinting_clear (Imprinting *self)
{
  g_clear_pointer (&self->vertices, g_hash_table_unref);
  g_free (self->segments.items);
  kerf_buckets_clear (&self->by_triangle);
  g_free (self->stop_vertices.items);
  g_free (self->stop_lines.items);
  kerf_buckets_clear (&self->by_line);
  kerf_box_tree_clear (&self->boxes);
  g_free (self->stops.items);
  g_free (self->points.items);
  g_free (self->outline.items);
  g_free (self->found.items);
  g_free (self->creases.items);
  g_free (self->point_vertices.items);
  g_free (self->places);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Imprinting, imprinting_clear)

void
kerf_imprint_clear (KerfImprint *imprint)
{
  kerf_builder_clear (&imprint->pieces);
  g_free (imprint->parents.items);
  g_free (imprint->originals.items);
}

static inline KerfSegment
ends_of (const KerfMesh *mesh, guint32 edge)
{
  return (KerfSegment){ mesh->corners[edge], mesh->corners[kerf_edge_next (edge)] };
}

guint
kerf_crossing_find (const KerfMesh *mesh, guint32 first, guint32 second, KerfTriangleCrossing *out_crossing)
{
  guint count = 0;

  *out_crossing = (KerfTriangleCrossing){ { first, second } };
  for (int side = 0; side < 2; side++)
    for (guint32 k = 0; k < 3; k++)
      {
        guint32 edge = 3 * out_crossing->triangles[side] + k;
        KerfPiercing piercing = { MIN (edge, mesh->twins[edge]), out_crossing->triangles[!side] };
        KerfSegment ends = ends_of (mesh, piercing.edge);
        KerfVec3 corners[3];

        kerf_mesh_get_corners (mesh, piercing.triangle, corners);
        if (kerf_segment_crosses_triangle (mesh->vertices[ends.from], mesh->vertices[ends.to], corners))
          out_crossing->ends[count++ % 2] = piercing;
      }
  return count;
}

static guint
hash_name (gconstpointer name)
{
  const guint32 *parts = ((const Name *) name)->parts;

  return kerf_hash_mix (kerf_hash_mix (0, (guint64) parts[0] << 32 | parts[1]), parts[2]) >> 32;
}

static gboolean
names_equal (gconstpointer a, gconstpointer b)
{
  return memcmp (a, b, sizeof (Name)) == 0;
}

/* The vertex called @name. If there is none yet, it is made at @share of @segment, and at @original_share of
 * that before the nudge. */
static guint32
require_vertex (Imprinting *self, Name name, KerfSegment segment, double share, double original_share)
{
  KerfImprint *imprint = self->imprint;
  const KerfVec3 *nudged = imprint->pieces.vertices.items, *originals = imprint->originals.items;
  gpointer known;

  if (g_hash_table_lookup_extended (self->vertices, &name, NULL, &known))
    return GPOINTER_TO_UINT (known);

  KerfVec3 original = kerf_vec3_lerp (originals[segment.from], originals[segment.to], original_share);
  guint32 vertex = kerf_builder_add_vertex (&imprint->pieces,
                                            kerf_vec3_lerp (nudged[segment.from], nudged[segment.to], share));

  kerf_array_push (&imprint->originals, original);
  g_hash_table_insert (self->vertices, g_memdup2 (&name, sizeof name), GUINT_TO_POINTER (vertex));
  return vertex;
}

static void
add_stop (Imprinting *self, guint32 line, guint32 vertex)
{
  kerf_array_push (&self->stop_lines, line);
  kerf_array_push (&self->stop_vertices, vertex);
}

/* Where @segment meets the plane of @triangle, given the places of its ends in @vertices. */
static double
share_in_plane (const KerfMesh *mesh, guint32 triangle, const KerfVec3 *vertices, KerfSegment segment)
{
  KerfPlane plane = { kerf_mesh_corner (mesh, triangle, 0), kerf_mesh_area_vector (mesh, triangle) };
  double from = kerf_plane_distance (plane, vertices[segment.from]);

  return from / (from - kerf_plane_distance (plane, vertices[segment.to]));
}

/* The same before the nudge, so that flat faces stay flat. Where that is ill defined, any place is in the
 * plane. */
static double
original_share (const Imprinting *self, guint32 triangle, KerfSegment segment, double share)
{
  const KerfVec3 *originals = self->imprint->originals.items;
  double exact = share_in_plane (self->original, triangle, originals, segment);
  double slide = fabs (exact - share) * kerf_vec3_distance (originals[segment.from], originals[segment.to]);

  return slide <= MAX_SLIDE * kerf_box_epsilon (self->original->box) ? CLAMP (exact, 0, 1) : share;
}

static guint32
add_piercing (Imprinting *self, KerfPiercing piercing)
{
  KerfSegment ends = ends_of (self->nudged, piercing.edge);
  double share = share_in_plane (self->nudged, piercing.triangle, self->nudged->vertices, ends);
  guint32 vertex = require_vertex (self, (Name){ { piercing.edge, piercing.triangle, KERF_NONE } }, ends,
                                   share, original_share (self, piercing.triangle, ends, share));

  add_stop (self, piercing.edge, vertex);
  return vertex;
}

static void
take_up (Imprinting *self, guint32 triangle)
{
  KerfVec3 normal = kerf_mesh_normal (self->nudged, triangle);

  self->origin = kerf_mesh_corner (self->nudged, triangle, 0);
  self->across = kerf_vec3_perpendicular (normal);
  self->ahead = kerf_vec3_cross (normal, self->across);
}

static KerfVec2
flatten (const Imprinting *self, guint32 vertex)
{
  KerfVec3 offset = kerf_vec3_sub (self->imprint->pieces.vertices.items[vertex], self->origin);

  return kerf_vec2 (kerf_vec3_dot (offset, self->across), kerf_vec3_dot (offset, self->ahead));
}

/* Two entries of one triangle's bucket: where their crossings meet, three triangles do. */
static void
meet_crossings (Imprinting *self, guint32 first, guint32 second)
{
  KerfSegment a = self->segments.items[first / 2], b = self->segments.items[second / 2];
  KerfVec2 ends[4] = { flatten (self, a.from), flatten (self, a.to), flatten (self, b.from),
                       flatten (self, b.to) };
  double from = kerf_orient2d (ends[2], ends[3], ends[0]), to = kerf_orient2d (ends[2], ends[3], ends[1]);

  if (from * to >= 0
      || kerf_orient2d (ends[0], ends[1], ends[2]) * kerf_orient2d (ends[0], ends[1], ends[3]) >= 0)
    return;

  const guint32 *pair = self->crossings[first / 2].triangles;
  guint32 third = self->crossings[second / 2].triangles[!(second % 2)];
  Name name = { { pair[0], pair[1], third } };
  double share = from / (from - to);

  qsort (name.parts, 3, sizeof (guint32), kerf_compare_indices);

  guint32 vertex = require_vertex (self, name, a, share, original_share (self, third, a, share));

  add_stop (self, 3 * self->nudged->n_triangles + first / 2, vertex);
  add_stop (self, 3 * self->nudged->n_triangles + second / 2, vertex);
}

static KerfBox
box_of_crossing (const Imprinting *self, guint32 crossing)
{
  KerfSegment ends = self->segments.items[crossing];
  KerfVec2 from = flatten (self, ends.from), to = flatten (self, ends.to);

  return kerf_box_include (kerf_box_include (kerf_box_empty (), kerf_vec3 (from.x, from.y, 0)),
                           kerf_vec3 (to.x, to.y, 0));
}

static void
meet_in_triangle (Imprinting *self, guint32 triangle, const KerfJob *job)
{
  const guint32 *entries = self->by_triangle.items + self->by_triangle.starts[triangle];
  guint32 count = kerf_buckets_count (&self->by_triangle, triangle);

  take_up (self, triangle);
  self->boxes.boxes.count = self->boxes.nodes.count = 0;
  for (guint32 i = 0; i < count; i++)
    kerf_box_tree_add (&self->boxes, box_of_crossing (self, entries[i] / 2), entries[i]);
  kerf_box_tree_build (&self->boxes);
  for (guint32 i = 0; i < count && !kerf_job_is_cancelled (job); i++)
    {
      kerf_box_tree_list (&self->boxes, box_of_crossing (self, entries[i] / 2), &self->found);
      for (size_t k = 0; k < self->found.count; k++)
        if (self->found.items[k] > entries[i])
          meet_crossings (self, entries[i], self->found.items[k]);
    }
}

static int
compare_stops (const void *a, const void *b)
{
  const Stop *first = a, *second = b;

  return first->along != second->along ? KERF_COMPARE (first->along, second->along)
                                       : KERF_COMPARE (first->vertex, second->vertex);
}

/* Lists the stops of @line in order, with its @ends first and last. A stop may come several times in a row.
 */
static void
list_stops (Imprinting *self, guint32 line, KerfSegment ends)
{
  const KerfVec3 *vertices = self->imprint->pieces.vertices.items;
  KerfVec3 along = kerf_vec3_sub (vertices[ends.to], vertices[ends.from]);

  self->stops.count = 0;
  kerf_array_push (&self->stops, (Stop){ ends.from, -INFINITY });
  kerf_array_push (&self->stops, (Stop){ ends.to, INFINITY });
  for (guint32 i = self->by_line.starts[line]; i < self->by_line.starts[line + 1]; i++)
    {
      guint32 vertex = self->stop_vertices.items[self->by_line.items[i]];

      kerf_array_push (
          &self->stops,
          (Stop){ vertex, kerf_vec3_dot (kerf_vec3_sub (vertices[vertex], vertices[ends.from]), along) });
    }
  qsort (self->stops.items, self->stops.count, sizeof (Stop), compare_stops);
}

static guint32
place_stop (Imprinting *self, size_t stop)
{
  guint32 vertex = self->stops.items[stop].vertex;

  if (self->places[vertex] == KERF_NONE)
    {
      self->places[vertex] = self->points.count;
      kerf_array_push (&self->points, flatten (self, vertex));
      kerf_array_push (&self->point_vertices, vertex);
    }
  return self->places[vertex];
}

static void
trace_edge (Imprinting *self, guint32 edge)
{
  guint32 line = MIN (edge, self->nudged->twins[edge]);

  list_stops (self, line, ends_of (self->nudged, line));
  for (size_t i = 1; i < self->stops.count; i++)
    {
      guint32 from = place_stop (self, i - 1), to = place_stop (self, i);

      if (from != to)
        kerf_array_push (&self->outline,
                         line == edge ? (KerfSegment){ from, to } : (KerfSegment){ to, from });
    }
}

static void
trace_crossing (Imprinting *self, guint32 crossing)
{
  list_stops (self, 3 * self->nudged->n_triangles + crossing, self->segments.items[crossing]);
  for (size_t i = 0; i < self->stops.count; i++)
    {
      guint32 place = place_stop (self, i);

      kerf_array_push (&self->creases, place);
    }
  kerf_array_push (&self->creases, KERF_NONE);
}

static void
divide_triangle (Imprinting *self, guint32 triangle, const KerfJob *job)
{
  KerfIndices *corners = &self->imprint->pieces.corners;
  size_t first = corners->count;

  take_up (self, triangle);
  self->points.count = self->point_vertices.count = self->outline.count = self->creases.count = 0;
  for (guint32 edge = 3 * triangle; edge < 3 * triangle + 3; edge++)
    trace_edge (self, edge);
  for (guint32 i = self->by_triangle.starts[triangle]; i < self->by_triangle.starts[triangle + 1]; i++)
    trace_crossing (self, self->by_triangle.items[i] / 2);
  kerf_triangulate (&(KerfOutline){ self->points.items, self->points.count, self->outline.items,
                                    self->outline.count, self->creases.items, self->creases.count },
                    job, corners);
  for (size_t i = first; i < corners->count; i++)
    corners->items[i] = self->point_vertices.items[corners->items[i]];
  for (size_t i = 0; i < self->point_vertices.count; i++)
    self->places[self->point_vertices.items[i]] = KERF_NONE;
}

static void
add_vertices (Imprinting *self, size_t n_crossings, const KerfJob *job)
{
  const KerfMesh *mesh = self->nudged;
  g_autofree guint32 *triangles = kerf_new (guint32, 2 * n_crossings);

  for (guint32 v = 0; v < mesh->n_vertices; v++)
    {
      kerf_builder_add_vertex (&self->imprint->pieces, mesh->vertices[v]);
      kerf_array_push (&self->imprint->originals, self->original->vertices[v]);
    }
  for (size_t i = 0; i < 2 * n_crossings; i++)
    triangles[i] = self->crossings[i / 2].triangles[i % 2];
  self->by_triangle = kerf_buckets_sort (triangles, 2 * n_crossings, mesh->n_triangles);
  for (size_t i = 0; i < n_crossings && !kerf_job_is_cancelled_at (job, i); i++)
    {
      guint32 from = add_piercing (self, self->crossings[i].ends[0]);
      guint32 to = add_piercing (self, self->crossings[i].ends[1]);

      kerf_array_push (&self->segments, (KerfSegment){ from, to });
    }
  for (guint32 t = 0; t < mesh->n_triangles && !kerf_job_is_cancelled (job); t++)
    if (kerf_buckets_count (&self->by_triangle, t) > 1)
      meet_in_triangle (self, t, job);
}

gboolean
kerf_imprint_fill (KerfImprint *imprint, const KerfMesh *nudged, const KerfMesh *original,
                   const KerfTriangleCrossing *crossings, size_t n_crossings, const KerfJob *job)
{
  g_auto (Imprinting) self = { imprint, nudged, original, crossings,
                               g_hash_table_new_full (hash_name, names_equal, g_free, NULL) };
  KerfJob quiet = kerf_job_stage (job, 0, 0);

  add_vertices (&self, n_crossings, job);
  self.by_line =
      kerf_buckets_sort (self.stop_lines.items, self.stop_lines.count, 3 * nudged->n_triangles + n_crossings);
  self.places = kerf_new_indices (imprint->pieces.vertices.count);
  for (guint32 t = 0; t < nudged->n_triangles && !kerf_job_is_cancelled (job); t++)
    {
      const guint32 *corners = &nudged->corners[3 * t];

      if (kerf_buckets_count (&self.by_triangle, t) > 0)
        divide_triangle (&self, t, &quiet);
      else
        kerf_builder_add_triangle (&imprint->pieces, corners[0], corners[1], corners[2]);
      while (imprint->parents.count < imprint->pieces.corners.count / 3)
        kerf_array_push (&imprint->parents, t);
    }
  return !kerf_job_is_cancelled (job);
}

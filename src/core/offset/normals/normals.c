/* Each vertex becomes one point for each of its normals, with an arc between each two that are neighbours.
 * The faces then use those points, a strip joins the arcs at the two ends of an edge, and a patch fills the
 * ring of arcs at a corner. Every arc is used once in each direction, so the surface is closed whatever the
 * geometry. The paper leaves concave edges open; here they get a strip too, which lies inside the material.
 */
#include "offset/normals/normals.h"

#include "base/error.h"
#include "base/parallel.h"
#include "mesh/builder.h"
#include "offset/normals/normals-blend-private.h"
#include "offset/normals/normals-fan-private.h"
#include "query/geometry-private.h"

#include <string.h>

/* Radians. With a tolerance as large as the distance, normals must still not merge round a corner. */
#define WIDEST_ALLOWED_ANGLE (G_PI / 6)

/* A triangle that is narrower than this, for its length, has no normal that doubles can tell. */
#define MIN_ASPECT 1e-10

#define CHECK_INTERVAL 256
#define FILTER_BATCH 65536
#define FILTER_GRAIN 512

typedef struct
{
  const KerfMesh *mesh;
  KerfNormalsMethod method;
  double distance;
  KerfNormalsAngles angles;
  const KerfJob *job;

  const KerfFilter *filter; /* NULL for the whole offset */
  size_t first_unfiltered;  /* the first triangle that the filter has yet to see */
  guint8 *keeps;            /* its answers, from there on */

  KerfVec3 *face_normals;
  KerfBlender blender;

  /* For each half-edge, the arc at its start from the face on its right to its own. */
  KerfArc *arcs;

  KerfNormalsFan fan;
  KERF_ARRAY (KerfArc) ring;
  KERF_ARRAY (KerfVertexNormal) normals;
  guint32 n_gaps;
} Offsetter;

static void
clear_offsetter (Offsetter *self)
{
  g_free (self->face_normals);
  g_free (self->blender.points.items);
  g_free (self->blender.corners.items);
  g_free (self->arcs);
  g_free (self->fan.sectors.items);
  g_free (self->fan.mergers.items);
  g_free (self->ring.items);
  g_free (self->normals.items);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Offsetter, clear_offsetter)

/* A triangle with no width has no normal of its own, and takes that of the face beyond its longest edge. */
static KerfVec3
find_face_normal (const KerfMesh *mesh, guint32 triangle)
{
  for (int hop = 0;; hop++)
    {
      guint32 longest = kerf_mesh_longest_edge (mesh, triangle);
      KerfVec3 area = kerf_mesh_area_vector (mesh, triangle), edge = kerf_mesh_edge_vector (mesh, longest);

      if (kerf_vec3_length (area) > MIN_ASPECT * kerf_vec3_dot (edge, edge))
        return kerf_vec3_normalize (area);
      if (hop == 16)
        return kerf_vec3_perpendicular (kerf_vec3_normalize (edge));
      triangle = mesh->twins[longest] / 3;
    }
}

static void
gather_fan (Offsetter *self, guint32 first_edge)
{
  const KerfMesh *mesh = self->mesh;
  guint32 edge = first_edge;

  self->fan.sectors.count = 0;
  do
    {
      KerfSector sector = { .edge = edge,
                            .face_normal = self->face_normals[edge / 3],
                            .border = kerf_vec3_normalize (kerf_mesh_edge_vector (mesh, edge)) };
      KerfVec3 bend = kerf_vec3_cross (sector.face_normal, self->face_normals[mesh->twins[edge] / 3]);

      /* Faces folded right back onto each other part in either direction. */
      sector.opens_gap = kerf_vec3_dot (bend, sector.border) * self->distance >= 0;
      kerf_array_push (&self->fan.sectors, sector);
      edge = mesh->twins[kerf_edge_previous (edge)];
    }
  while (edge != first_edge);
}

/* Gives each sector the point of its run, and an arc that is empty unless the run starts there. */
static void
add_points (Offsetter *self, KerfVec3 origin)
{
  const KerfSector *sectors = self->fan.sectors.items;
  guint32 first = self->blender.points.count, point = first + self->fan.n_runs - 1;

  for (size_t i = 0; i < self->fan.sectors.count; i++)
    {
      guint32 before = point;

      if (sectors[i].starts_run)
        {
          point = kerf_blender_add_point (&self->blender, origin, sectors[i].normal);
          if (self->filter == NULL)
            kerf_array_push (&self->normals, self->blender.points.items[point]);
        }
      self->arcs[sectors[i].edge] = (KerfArc){ .from = before, .to = point };
      self->blender.corners.items[sectors[i].edge] = point;
    }
}

/* The widest piece of an arc that leans so, and still stays within the tolerance. */
static double
get_widest_piece (const Offsetter *self, double lean)
{
  return 2 * acos (cos (self->angles.allowed) / cos (lean));
}

static KerfArc
add_arc (Offsetter *self, const KerfSector *sector, double widest)
{
  KerfArc *arc = &self->arcs[sector->edge];
  KerfVec3 outward = kerf_vec3_cross (sector->border, sector->face_normal);

  *arc = kerf_blender_add_arc (&self->blender, arc->from, arc->to, widest,
                               kerf_vec3_scale (outward, self->distance > 0 ? 1 : -1));
  return *arc;
}

/* The two edges of a crease share one arc, and leave no gap between them. Where both are overlaps the arc is
 * buried, and stays one straight piece. */
static void
blend_crease (Offsetter *self)
{
  const KerfSector *one = self->fan.sectors.items;

  while (!one->starts_run)
    one++;

  const KerfSector *other = &self->fan.sectors.items[one->next];
  double widest =
      one->opens_gap || other->opens_gap ? get_widest_piece (self, fmax (one->lean, other->lean)) : INFINITY;

  self->arcs[other->edge] = kerf_arc_reverse (add_arc (self, one, widest));
}

static void
blend_corner (Offsetter *self)
{
  double widest = kerf_blender_get_corner_arc (&self->blender);
  gboolean is_wanted = self->filter == NULL;

  self->ring.count = 0;
  for (size_t i = 0; i < self->fan.sectors.count; i++)
    {
      const KerfSector *sector = &self->fan.sectors.items[i];

      if (!sector->starts_run)
        continue;
      kerf_array_push (&self->ring,
                       add_arc (self, sector, fmin (widest, get_widest_piece (self, sector->lean))));
      is_wanted |= sector->normal.z > 0;
    }
  if (is_wanted)
    kerf_blender_fill_corner (&self->blender, self->ring.items, self->ring.count);
}

static gboolean
fail_as_too_fine (GError **error)
{
  return kerf_fail (error, KERF_ERROR_LIMIT,
                    _ ("The offset would have more than %'u triangles. Choose a coarser tolerance."),
                    KERF_NORMALS_MAX_TRIANGLES);
}

static void
filter_range (size_t begin, size_t end, void *data)
{
  const Offsetter *self = data;
  const guint32 *points = self->blender.corners.items + 3 * (self->first_unfiltered + begin);
  KerfVec3 corners[3 * FILTER_GRAIN];

  for (size_t i = 0; i < 3 * (end - begin); i++)
    corners[i] = kerf_vertex_normal_reach (&self->blender.points.items[points[i]], self->distance);
  self->filter->func (corners, end - begin, self->keeps + begin, self->filter->data);
}

/* Drops the triangles from @first below @end that the filter does not keep; the later ones move up. */
static void
filter_triangles (Offsetter *self, size_t first, size_t end)
{
  KerfIndices *corners = &self->blender.corners;
  KerfJob quiet = kerf_job_stage (self->job, 0, 0);
  g_autofree guint8 *keeps = self->keeps = kerf_new0 (guint8, end - first);
  size_t n_kept = self->first_unfiltered = first;

  kerf_parallel_for (end - first, FILTER_GRAIN, &quiet, filter_range, self);
  for (size_t t = first; t < corners->count / 3; t++)
    if (t >= end || keeps[t - first])
      memmove (corners->items + 3 * n_kept++, corners->items + 3 * t, 3 * sizeof (guint32));
  corners->count = 3 * n_kept;
  self->first_unfiltered = n_kept;
}

static gboolean
check_progress (Offsetter *self, guint32 edge, double from, double to, GError **error)
{
  if (self->filter && self->blender.corners.count / 3 >= self->first_unfiltered + FILTER_BATCH)
    filter_triangles (self, self->first_unfiltered, self->blender.corners.count / 3);
  if (self->blender.corners.count / 3 > KERF_NORMALS_MAX_TRIANGLES
      || self->blender.points.count > KERF_NORMALS_MAX_TRIANGLES)
    return fail_as_too_fine (error);
  if (edge % CHECK_INTERVAL != 0)
    return TRUE;
  kerf_job_report (self->job, from + (to - from) * edge / (3.0 * self->mesh->n_triangles));
  return kerf_job_check (self->job, error);
}

/* A lower bound: the strips along the edges that open, and one sphere's worth of corners. */
static gboolean
check_size (const Offsetter *self, GError **error)
{
  double widest = get_widest_piece (self, 0), count = self->mesh->n_triangles + 8 * G_PI / (widest * widest);

  for (guint32 edge = 0; edge < 3 * self->mesh->n_triangles && !kerf_job_is_cancelled_at (self->job, edge);
       edge++)
    {
      KerfVec3 own = self->face_normals[edge / 3], other = self->face_normals[self->mesh->twins[edge] / 3];
      double chord = kerf_vec3_distance (own, other);

      if (chord > widest
          && kerf_vec3_dot (kerf_vec3_cross (own, other), kerf_mesh_edge_vector (self->mesh, edge))
                     * self->distance
                 > 0)
        count += chord / widest;
    }
  return self->method == KERF_NORMALS_VERTEX || count <= KERF_NORMALS_MAX_TRIANGLES
         || fail_as_too_fine (error);
}

static gboolean
offset_vertices (Offsetter *self, GError **error)
{
  guint32 n_edges = 3 * self->mesh->n_triangles;

  self->arcs = kerf_new (KerfArc, n_edges);
  self->blender.corners = (KerfIndices){ kerf_new_indices (n_edges), n_edges, n_edges };
  for (guint32 edge = 0; edge < n_edges; edge++)
    {
      if (!check_progress (self, edge, 0.1, 0.7, error))
        return FALSE;
      if (self->blender.corners.items[edge] != KERF_NONE)
        continue;

      gather_fan (self, edge);
      kerf_normals_fan_merge (&self->fan, &self->angles, self->job);
      add_points (self, self->mesh->vertices[self->mesh->corners[edge]]);
      if (self->fan.n_runs == 2)
        blend_crease (self);
      else if (self->fan.n_runs > 2)
        blend_corner (self);
    }
  return TRUE;
}

static gboolean
blend_edges (Offsetter *self, GError **error)
{
  for (guint32 edge = 0; edge < 3 * self->mesh->n_triangles; edge++)
    {
      guint32 twin = self->mesh->twins[edge];
      KerfArc start = self->arcs[edge], end = self->arcs[twin];

      if (!check_progress (self, edge, 0.7, 0.8, error))
        return FALSE;
      if (edge > twin || (start.from == start.to && end.from == end.to))
        continue;
      self->n_gaps++;
      kerf_blender_fill_edge (&self->blender, start, kerf_arc_reverse (end),
                              kerf_vec3_normalize (kerf_mesh_edge_vector (self->mesh, edge)));
    }
  return TRUE;
}

/* Leaves the triangles in the blender. */
static gboolean
build (Offsetter *self, double tolerance, GError **error)
{
  if (!isfinite (self->distance) || self->distance == 0)
    return kerf_fail (error, KERF_ERROR_SETTING, _ ("The distance must be a number other than 0."));
  if (!(tolerance > 0 && isfinite (tolerance)))
    return kerf_fail (error, KERF_ERROR_SETTING, _ ("The tolerance must be above 0."));
  if (!kerf_mesh_is_closed (self->mesh))
    return kerf_fail (error, KERF_ERROR_NOT_SOLID,
                      _ ("Only a closed solid can be offset along its normals."));

  /* The paper's error is distance · (1 - cos angle). */
  double allowed = fmin (acos (fmax (1 - tolerance / fabs (self->distance), 0)), WIDEST_ALLOWED_ANGLE);
  double identical = fmin (kerf_box_epsilon (self->mesh->box) / fabs (self->distance), allowed / 8);
  const double merging[] = {
    [KERF_NORMALS_MULTIPLE] = allowed, [KERF_NORMALS_FACE] = 0, [KERF_NORMALS_VERTEX] = G_PI
  };

  self->angles =
      (KerfNormalsAngles){ .allowed = allowed, .merging = merging[self->method], .identical = identical };
  self->blender.allowed = allowed;
  self->first_unfiltered = self->mesh->n_triangles;
  self->face_normals = kerf_new (KerfVec3, self->mesh->n_triangles);
  for (guint32 t = 0; t < self->mesh->n_triangles; t++)
    {
      if (!check_progress (self, 3 * t, 0, 0.1, error))
        return FALSE;
      self->face_normals[t] = find_face_normal (self->mesh, t);
    }
  if (!check_size (self, error) || !offset_vertices (self, error) || !blend_edges (self, error))
    return FALSE;
  g_clear_pointer (&self->face_normals, g_free);
  g_clear_pointer (&self->arcs, g_free);
  return kerf_job_check (self->job, error);
}

/* Of the blender's triangles, and the points that they use. */
static KerfMesh *
take_mesh (Offsetter *self, GError **error)
{
  KerfBlender *blender = &self->blender;
  g_autofree guint32 *renumbered = kerf_new_indices (blender->points.count);
  g_auto (KerfBuilder) faces = { .corners = blender->corners };

  blender->corners = (KerfIndices){ 0 };
  for (size_t i = 0; i < faces.corners.count && !kerf_job_is_cancelled_at (self->job, i); i++)
    {
      guint32 point = faces.corners.items[i];

      if (renumbered[point] == KERF_NONE)
        renumbered[point] = kerf_builder_add_vertex (
            &faces, kerf_vertex_normal_reach (&blender->points.items[point], self->distance));
      faces.corners.items[i] = renumbered[point];
    }
  g_clear_pointer (&blender->points.items, g_free);

  g_autoptr (KerfMesh) mesh =
      kerf_job_is_cancelled (self->job) ? NULL : kerf_builder_try_build (&faces, self->job);

  return kerf_job_check (self->job, error) ? g_steal_pointer (&mesh) : NULL;
}

KerfNormalsOffset *
kerf_normals_offset (const KerfMesh *mesh, KerfNormalsMethod method, double distance, double tolerance,
                     const KerfJob *job, GError **error)
{
  g_auto (Offsetter) self = { .mesh = mesh, .method = method, .distance = distance, .job = job };
  KerfMesh *moved = build (&self, tolerance, error) ? take_mesh (&self, error) : NULL;

  if (moved == NULL)
    return NULL;

  KerfNormalsOffset *offset = g_new (KerfNormalsOffset, 1);

  *offset = (KerfNormalsOffset){ .mesh = moved,
                                 .first_blend = mesh->n_triangles,
                                 .n_gaps = self.n_gaps,
                                 .normals = g_steal_pointer (&self.normals.items),
                                 .n_normals = self.normals.count };
  return offset;
}

KerfMesh *
kerf_normals_offset_from_above (const KerfMesh *mesh, double distance, double tolerance,
                                const KerfFilter *filter, const KerfJob *job, GError **error)
{
  g_auto (Offsetter) self = {
    .mesh = mesh, .method = KERF_NORMALS_MULTIPLE, .distance = distance, .job = job, .filter = filter
  };

  if (!build (&self, tolerance, error))
    return NULL;
  filter_triangles (&self, self.first_unfiltered, self.blender.corners.count / 3);
  filter_triangles (&self, 0, mesh->n_triangles);
  return take_mesh (&self, error);
}

void
kerf_normals_offset_free (KerfNormalsOffset *offset)
{
  kerf_mesh_unref (offset->mesh);
  g_free (offset->normals);
  g_free (offset);
}

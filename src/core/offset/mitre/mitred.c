/* The offset is built from the part's flat faces, edges and vertices, as in Rossignac and Requicha,
 * "Offsetting Operations in Solid Modelling", but with only local trimming:
 *
 *   face           moves by the radius along its normal;
 *   convex edge    becomes strips of a cylinder;
 *   concave edge   becomes the line in which the two moved faces meet, the mitre;
 *   vertex         trims those against each other (junction-private.h), and a dome fills what stays open.
 *
 * Each vertex is solved on its own. That gives every patch its outline, which is then triangulated afresh,
 * since the part's own triangles would turn over when the rim of their face moves in. Each side of an outline
 * is added once in each direction, so the surface is closed. Whether it is right is for proof.c to say. */
#include "offset/mitre/mitred-private.h"

#include "base/buckets-private.h"
#include "offset/field/faces-private.h"
#include "offset/mitre/junction-private.h"
#include "planar/triangulate.h"

/* Radians. A sharper edge has its mitre too far away, and no clear side to be rounded on. */
#define MAX_BEND 3.1

/* Keeps the work within the memory limit. */
#define MAX_VERTICES 8000000

typedef struct
{
  const KerfMesh *mesh; /* facing the free space */
  const KerfFaces *faces;
  KerfRailRules rules;
  double wide;
  KerfFaults *faults;

  KERF_ARRAY (KerfVec3) normals; /* of each patch: the faces, then the strips */
  KerfSegments sides;            /* of the patches' outlines */
  KerfIndices side_patches;
  KerfBuilder builder;

  /* For each half-edge between two faces, once its start is solved: where its rails are in `rail_tips`, and
   * its first strip. Strips are numbered as the half-edge that was solved first has them. */
  guint32 *first_rails, *first_strips;
  KerfIndices rail_tips;

  /* The current vertex. */
  KerfVec3 centre;
  KerfJunction junction;
  guint32 edges[KERF_JUNCTION_MAX_RAILS], vertices[KERF_JUNCTION_MAX_RAILS], patches[KERF_JUNCTION_MAX_RAILS];
  KerfDome dome;

  /* The current patch. */
  KERF_ARRAY (KerfVec2) points;
  KerfSegments outline;
  KerfIndices point_vertices;
} Mitring;

static void
mitring_free (Mitring *self)
{
  g_free (self->normals.items);
  g_free (self->sides.items);
  g_free (self->side_patches.items);
  kerf_builder_clear (&self->builder);
  g_free (self->first_rails);
  g_free (self->first_strips);
  g_free (self->rail_tips.items);
  g_free (self->dome.points.items);
  g_free (self->dome.corners.items);
  g_free (self->points.items);
  g_free (self->outline.items);
  g_free (self->point_vertices.items);
  g_free (self);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Mitring, mitring_free)

static inline gboolean
is_border (const Mitring *self, guint32 edge)
{
  return self->faces->numbers[edge / 3] != self->faces->numbers[self->mesh->twins[edge] / 3];
}

static gboolean
gather_spokes (Mitring *self, guint32 first_edge)
{
  KerfJunction *junction = &self->junction;
  guint32 edge = first_edge;

  self->centre = self->mesh->vertices[self->mesh->corners[edge]];
  junction->n_spokes = 0;
  do
    {
      if (is_border (self, edge))
        {
          const KerfFlatFace *faces = self->faces->list.items, *left = &faces[self->faces->numbers[edge / 3]],
                             *right = &faces[self->faces->numbers[self->mesh->twins[edge] / 3]];
          KerfVec3 direction = kerf_vec3_normalize (kerf_mesh_edge_vector (self->mesh, edge));
          double bend = copysign (kerf_angle_between (left->normal, right->normal),
                                  kerf_vec3_dot (kerf_vec3_cross (left->normal, right->normal), direction));

          if (junction->n_spokes == KERF_JUNCTION_MAX_RAILS || fabs (bend) > MAX_BEND)
            return FALSE;
          self->edges[junction->n_spokes] = edge;
          junction->spokes[junction->n_spokes++] = (KerfSpoke){
            .direction = direction, .normal = left->normal, .bend = bend, .is_wide = left->width > self->wide
          };
        }
      edge = self->mesh->twins[kerf_edge_previous (edge)];
    }
  while (edge != first_edge);
  return TRUE;
}

static inline void
add_side (Mitring *self, guint32 patch, guint32 from, guint32 to)
{
  if (from == to)
    return;
  kerf_array_push (&self->sides, (KerfSegment){ from, to });
  kerf_array_push (&self->side_patches, patch);
}

/* Names the patches that follow the @rails of one spoke. The second end of an edge to be solved draws its
 * rails. */
static void
connect_spoke (Mitring *self, const KerfRail *rails)
{
  guint32 edge = self->edges[rails->spoke], twin = self->mesh->twins[edge];
  guint32 *patches = &self->patches[rails - self->junction.rails];
  guint n_strips = self->junction.spokes[rails->spoke].n_strips;
  gboolean is_second = self->first_rails[twin] != KERF_NONE;

  self->first_rails[edge] = self->rail_tips.count;
  self->first_strips[edge] = self->normals.count;
  patches[n_strips] = self->faces->numbers[edge / 3];
  for (guint i = 0; i < n_strips; i++)
    {
      patches[i] = is_second ? self->first_strips[twin] + n_strips - 1 - i : self->normals.count;
      if (!is_second)
        kerf_array_push (&self->normals,
                         kerf_vec3_normalize (kerf_vec3_add (rails[i].offset, rails[i + 1].offset)));
    }
  for (guint i = 0; i <= n_strips; i++)
    {
      guint32 here = self->vertices[rails[i].tip];

      if (!is_second)
        {
          kerf_array_push (&self->rail_tips, here);
          continue;
        }

      guint32 there = self->rail_tips.items[self->first_rails[twin] + n_strips - i];

      add_side (self, patches[i], here, there);
      add_side (self, i > 0 ? patches[i - 1] : self->faces->numbers[twin / 3], there, here);
    }
}

static void
add_dome (Mitring *self)
{
  const KerfJunction *junction = &self->junction;
  KerfDome *dome = &self->dome;
  guint32 count = junction->n_gap, first_new = self->builder.vertices.count;

  dome->points.count = 0;
  for (guint32 i = 0; i < count; i++)
    kerf_array_push (&dome->points, junction->tips[junction->gap[i]]);
  kerf_dome_fill (dome, self->rules.radius, self->rules.tolerance);
  for (size_t i = count; i < dome->points.count; i++)
    kerf_builder_add_vertex (&self->builder, kerf_vec3_add (self->centre, dome->points.items[i]));
  for (size_t i = 0; i < dome->corners.count; i++)
    {
      guint32 point = dome->corners.items[i];

      kerf_array_push (&self->builder.corners,
                       point < count ? self->vertices[junction->gap[point]] : first_new + point - count);
    }
}

static gboolean
solve_vertex (Mitring *self, guint32 first_edge)
{
  KerfJunction *junction = &self->junction;

  if (!gather_spokes (self, first_edge) || !kerf_junction_lay_rails (junction, &self->rules))
    return FALSE;
  kerf_junction_sew (junction, &self->rules);
  for (guint i = 0; i < junction->n_rails; i++)
    if (junction->rails[i].tip == i)
      {
        if (!kerf_vec3_is_finite (junction->tips[i]))
          return FALSE;
        self->vertices[i] =
            kerf_builder_add_vertex (&self->builder, kerf_vec3_add (self->centre, junction->tips[i]));
      }
  for (guint i = 0; i < junction->n_rails; i++)
    if (junction->rails[i].step == 0)
      connect_spoke (self, &junction->rails[i]);
  for (const KerfJunctionSeam *seam = junction->seams; seam < junction->seams + junction->n_seams; seam++)
    add_side (self, self->patches[seam->patch], self->vertices[seam->from], self->vertices[seam->to]);
  if (junction->n_gap > 0)
    add_dome (self);
  return TRUE;
}

static gboolean
solve_vertices (Mitring *self, const KerfJob *job)
{
  guint32 n_edges = 3 * self->mesh->n_triangles;

  self->first_rails = kerf_new_indices (n_edges);
  self->first_strips = kerf_new (guint32, n_edges);
  for (guint32 edge = 0; edge < n_edges; edge++)
    {
      if (self->first_rails[edge] != KERF_NONE || !is_border (self, edge))
        continue;
      kerf_job_report (job, (double) edge / n_edges);
      if (kerf_job_is_cancelled (job) || self->builder.vertices.count > MAX_VERTICES
          || !solve_vertex (self, edge))
        return FALSE;
    }
  return TRUE;
}

/* Sets the current outline to @sides, seen along @normal. @point_indices is KERF_NONE for every vertex,
 * before and after. */
static void
project_outline (Mitring *self, const guint32 *sides, size_t count, KerfVec3 normal, guint32 *point_indices)
{
  const KerfVec3 *vertices = self->builder.vertices.items;
  KerfVec3 across = kerf_vec3_perpendicular (normal), ahead = kerf_vec3_cross (normal, across);

  self->points.count = self->outline.count = self->point_vertices.count = 0;
  for (size_t i = 0; i < count; i++)
    {
      guint32 vertex = self->sides.items[sides[i]].from;

      if (point_indices[vertex] != KERF_NONE)
        continue;
      point_indices[vertex] = self->points.count;
      kerf_array_push (&self->point_vertices, vertex);
      kerf_array_push (&self->points, kerf_vec2 (kerf_vec3_dot (vertices[vertex], across),
                                                 kerf_vec3_dot (vertices[vertex], ahead)));
    }
  for (size_t i = 0; i < count; i++)
    kerf_array_push (&self->outline, (KerfSegment){ point_indices[self->sides.items[sides[i]].from],
                                                    point_indices[self->sides.items[sides[i]].to] });
  for (size_t i = 0; i < count; i++)
    point_indices[self->sides.items[sides[i]].from] = KERF_NONE;
}

/* Most patches are triangles or quadrilaterals, which need no triangulation. */
static gboolean
fill_small_outline (Mitring *self)
{
  guint32 count = self->outline.count, next[4] = { 0 }, loop[4] = { 0 };

  if (count > 4 || count < 3 || self->points.count != count)
    return FALSE;
  for (guint32 i = 0; i < count; i++)
    next[self->outline.items[i].from] = self->outline.items[i].to;
  for (guint32 i = 0, point = 0; i < count; i++, point = next[point])
    loop[i] = self->point_vertices.items[point];
  if (loop[0] == loop[2])
    return FALSE;
  kerf_triangulate_polygon (self->builder.vertices.items, loop, count, &self->builder.corners);
  return TRUE;
}

/* An outline that has turned over or crosses itself gets triangles that face backward. */
static gboolean
fill_outline (Mitring *self, KerfVec3 normal, const KerfJob *job)
{
  const KerfVec3 *vertices = self->builder.vertices.items;
  KerfIndices *corners = &self->builder.corners;
  size_t first = corners->count;

  if (!fill_small_outline (self))
    {
      KerfOutline outline = { self->points.items, self->points.count, self->outline.items,
                              self->outline.count };

      if (!kerf_triangulate (&outline, job, corners))
        return FALSE;
      for (size_t i = first; i < corners->count; i++)
        corners->items[i] = self->point_vertices.items[corners->items[i]];
    }
  for (const guint32 *at = corners->items + first; at < corners->items + corners->count; at += 3)
    {
      const KerfVec3 points[3] = { vertices[at[0]], vertices[at[1]], vertices[at[2]] };

      if (kerf_vec3_dot (kerf_triangle_area_vector (points[0], points[1], points[2]), normal) > 0)
        continue;
      if (!self->faults)
        return FALSE;
      kerf_faults_mark (self->faults, kerf_points_box (points, 3));
    }
  return TRUE;
}

static gboolean
fill_patches (Mitring *self, const KerfJob *job)
{
  size_t n_patches = self->normals.count;
  g_auto (KerfBuckets) sides = kerf_buckets_sort (self->side_patches.items, self->sides.count, n_patches);
  g_autofree guint32 *point_indices = kerf_new_indices (self->builder.vertices.count);
  KerfJob quiet = kerf_job_stage (job, 0, 0);

  if (!self->builder.vertices.items)
    return FALSE;
  for (size_t patch = 0; patch < n_patches; patch++)
    {
      KerfVec3 normal = self->normals.items[patch];

      if (kerf_job_is_cancelled (job) || kerf_vec3_length (normal) == 0)
        return FALSE;
      kerf_job_report (job, (double) patch / n_patches);
      project_outline (self, sides.items + sides.starts[patch], kerf_buckets_count (&sides, patch), normal,
                       point_indices);
      if (!fill_outline (self, normal, &quiet))
        return FALSE;
    }
  return TRUE;
}

KerfMesh *
kerf_mitred_propose (const KerfField *field, KerfFaults *faults, const KerfJob *job)
{
  g_autoptr (KerfMesh) mesh = field->inward ? kerf_mesh_reverse (field->mesh) : kerf_mesh_ref (field->mesh);
  g_autoptr (KerfFaces) faces = kerf_faces_new (mesh, job);
  g_autoptr (Mitring) self = g_new0 (Mitring, 1);
  KerfJob solving = kerf_job_stage (job, 0, 0.5), filling = kerf_job_stage (job, 0.5, 0.9),
          pairing = kerf_job_stage (job, 0.9, 1);

  if (!faces)
    return NULL;
  self->mesh = mesh;
  self->faces = faces;
  self->faults = faults;
  self->rules = kerf_rail_rules_make (field->radius, field->tolerance, field->rounding);
  self->wide = kerf_faces_wide (mesh, field->radius);
  for (size_t i = 0; i < faces->list.count; i++)
    kerf_array_push (&self->normals, faces->list.items[i].normal);
  if (!solve_vertices (self, &solving) || !fill_patches (self, &filling))
    return NULL;

  g_autoptr (KerfMesh) offset =
      (faults ? kerf_builder_try_build : kerf_offset_finish_manifold) (&self->builder, &pairing);

  return offset && field->inward ? kerf_mesh_reverse (offset) : g_steal_pointer (&offset);
}

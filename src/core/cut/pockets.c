/* A pocket fits where its keep-out cylinder holds material only. That is so when a point just behind the
 * face is inside the piece and no triangle enters the cylinder. Each triangle is clipped to the cylinder's
 * depth and projected along its axis; the least distance from the axis is the free radius. */
#include "cut/pockets-private.h"

#include "base/compare.h"
#include "base/parallel.h"
#include "query/bvh.h"

#include <stdlib.h>

/* A mate is tried on a grid this many points wide, and at about this many spots along each rim. */
#define GRID_POINTS 25
#define RIM_POINTS 600

/* In tolerances: how far behind a face the piece is probed, clear of the face's own triangles. */
#define BEHIND_FACE (KERF_CUTTER_MARGIN + 1)

/* Rounding must not spoil a spot that is exactly right. */
#define MIN_FREE_RATIO (1 - 1e-9)

/* An edge that the axis sees under less than this angle passes it on neither side. */
#define COLLINEAR_SINE 1e-9

typedef struct
{
  const KerfMesh *mesh;
  const KerfJointFace *face;
  KerfTransform frame; /* the cylinder stands on its origin, along z */
  double from, to;     /* depths */
  double radius, free_radius;
} Probe;

typedef struct
{
  const KerfCutting *cutting;
  KerfKeepOut keep_out;
  KerfSpot *spots;
} Measuring;

static const KerfJointFace *
face_of (const KerfCutting *cutting, const KerfMate *mate, int which)
{
  return &cutting->faces.items[which == 0 ? mate->below : mate->above];
}

/* NULL when cancelled. */
static const KerfBvh *
get_tree (const KerfCutting *cutting, const KerfJointFace *face)
{
  return kerf_mesh_get_bvh (cutting->result->pieces[face->piece].mesh, cutting->job);
}

static double
behind (const KerfCutting *cutting, const KerfJointFace *face)
{
  return BEHIND_FACE * cutting->cutters[face->cut].tolerance;
}

gboolean
kerf_pocket_is_backed (const KerfCutting *cutting, const KerfMate *mate, KerfVec2 point)
{
  if (!kerf_rect_overlaps (mate->bounds, (KerfRect){ point, point }))
    return FALSE;
  for (int which = 0; which < 2; which++)
    {
      const KerfJointFace *face = face_of (cutting, mate, which);
      const KerfBvh *tree = get_tree (cutting, face);
      double depth = kerf_face_get_depth (cutting, face) + 2 * behind (cutting, face);

      if (tree == NULL || kerf_bvh_winding (tree, kerf_face_lift (cutting, face, point, depth)) != 1)
        return FALSE;
    }
  return TRUE;
}

/* Keeps the part of a convex polygon where @sign · (z − @level) is not negative. Returns its count. */
static int
clip (const KerfVec3 *polygon, int count, double level, double sign, KerfVec3 *kept)
{
  int n_kept = 0;

  for (int i = 0; i < count; i++)
    {
      KerfVec3 a = polygon[i], b = polygon[(i + 1) % count];
      double from = sign * (a.z - level), to = sign * (b.z - level);

      if (from >= 0)
        kept[n_kept++] = a;
      if ((from >= 0) != (to >= 0))
        kept[n_kept++] = kerf_vec3_lerp (a, b, from / (from - to));
    }
  return n_kept;
}

/* From the z axis to a convex polygon's shadow. */
static double
distance_from_axis (const KerfVec3 *polygon, int count)
{
  double nearest = INFINITY;
  int lefts = 0, rights = 0;

  for (int i = 0; i < count; i++)
    {
      KerfVec2 a = kerf_vec2 (polygon[i].x, polygon[i].y),
               b = kerf_vec2 (polygon[(i + 1) % count].x, polygon[(i + 1) % count].y);
      KerfVec2 edge = kerf_vec2_sub (b, a);
      double square = kerf_vec2_dot (edge, edge),
             fraction = square > 0 ? -kerf_vec2_dot (a, edge) / square : 0;

      nearest = MIN (nearest, kerf_vec2_length (kerf_vec2_lerp (a, b, CLAMP (fraction, 0, 1))));
      lefts += kerf_vec2_cross (a, b) > COLLINEAR_SINE * kerf_vec2_dot (a, a);
      rights += kerf_vec2_cross (a, b) < -COLLINEAR_SINE * kerf_vec2_dot (a, a);
    }
  return (lefts == 0) != (rights == 0) && lefts + rights >= 3 ? 0 : nearest;
}

/* A pocket replaces triangles of its own face only, so it must keep off any others in the same plane. */
static gboolean
is_coplanar_other (const Probe *probe, guint32 triangle, const KerfVec3 corners[3])
{
  const KerfIndices *own = &probe->face->triangles;

  return fabs (corners[0].z) < probe->from && fabs (corners[1].z) < probe->from
         && fabs (corners[2].z) < probe->from
         && bsearch (&triangle, own->items, own->count, sizeof triangle, kerf_compare_indices) == NULL;
}

static gboolean
narrow_probe (guint32 triangle, void *data)
{
  Probe *probe = data;
  KerfVec3 polygon[8], lower[6];

  for (guint32 k = 0; k < 3; k++)
    polygon[k] = kerf_transform_point (&probe->frame, kerf_mesh_corner (probe->mesh, triangle, k));

  int count = is_coplanar_other (probe, triangle, polygon)
                  ? 3
                  : clip (lower, clip (polygon, 3, probe->from, 1, lower), probe->to, -1, polygon);
  double distance = distance_from_axis (polygon, count);

  probe->free_radius = MIN (probe->free_radius, distance);
  return probe->free_radius >= MIN_FREE_RATIO * probe->radius;
}

static double
measure_side (const KerfCutting *cutting, const KerfJointFace *face, KerfVec2 point, double radius,
              double depth, double max_radius)
{
  const KerfCutter *cutter = &cutting->cutters[face->cut];
  KerfPlane mouth = { kerf_face_lift (cutting, face, point, kerf_face_get_depth (cutting, face)),
                      kerf_vec3_scale (kerf_cutter_get_normal (cutter, face->segment), face->side) };
  double from = behind (cutting, face);
  Probe probe = { .mesh = cutting->result->pieces[face->piece].mesh,
                  .face = face,
                  .frame = kerf_transform_into_plane (mouth, cutter->z),
                  .from = from,
                  .to = MAX (depth, 3 * from),
                  .radius = radius,
                  .free_radius = max_radius };
  KerfBox box = kerf_box_include (
      kerf_box_include (kerf_box_empty (), kerf_vec3_step (mouth.point, mouth.normal, -from)),
      kerf_vec3_step (mouth.point, mouth.normal, probe.to));

  for (int axis = 0; axis < 3; axis++)
    {
      double spread = max_radius * sqrt (MAX (0, 1 - mouth.normal.at[axis] * mouth.normal.at[axis]));

      box.min.at[axis] -= spread;
      box.max.at[axis] += spread;
    }
  return kerf_bvh_query_box (get_tree (cutting, face), box, narrow_probe, &probe) ? probe.free_radius : 0;
}

double
kerf_pocket_measure (const KerfCutting *cutting, const KerfMate *mate, KerfVec2 point, KerfKeepOut keep_out)
{
  double radius = kerf_pocket_is_backed (cutting, mate, point) ? 2 * keep_out.radius : 0;

  for (int which = 0; which < 2 && radius > 0; which++)
    radius = measure_side (cutting, face_of (cutting, mate, which), point, keep_out.radius,
                           keep_out.depths[which], radius);
  return radius / keep_out.radius;
}

static void
add_spot (const KerfCutting *cutting, guint m, KerfVec2 point, double radius, KerfSpots *spots)
{
  const KerfMate *mate = &cutting->mates.items[m];
  KerfVec2 before = kerf_vec2_sub (point, mate->bounds.min), after = kerf_vec2_sub (mate->bounds.max, point);

  if (MIN (MIN (before.x, before.y), MIN (after.x, after.y)) >= MIN_FREE_RATIO * radius)
    kerf_array_push (spots,
                     (KerfSpot){ m, point, kerf_face_lift (cutting, face_of (cutting, mate, 0), point, 0) });
}

/* A grid misses a wall that is only just thick enough, but spots set in from the rim do not. */
static void
add_spots_along_rim (const KerfCutting *cutting, guint m, const KerfJointFace *face, double radius,
                     KerfSpots *spots)
{
  const KerfMesh *mesh = cutting->result->pieces[face->piece].mesh;
  double length = 0, ahead = 0;

  for (const guint32 *edge = face->rim.items; edge < face->rim.items + face->rim.count; edge++)
    length += kerf_vec3_distance (mesh->vertices[mesh->corners[*edge]],
                                  mesh->vertices[mesh->corners[kerf_edge_next (*edge)]]);
  for (const guint32 *edge = face->rim.items; edge < face->rim.items + face->rim.count; edge++)
    {
      KerfVec2 from = kerf_face_flatten (cutting, face, mesh->vertices[mesh->corners[*edge]]);
      KerfVec2 to = kerf_face_flatten (cutting, face, mesh->vertices[mesh->corners[kerf_edge_next (*edge)]]);
      double size = kerf_vec2_distance (from, to);

      while (ahead < size)
        {
          KerfVec2 inward =
              kerf_vec2_scale (kerf_vec2 (from.y - to.y, to.x - from.x), face->side * radius / size);

          for (int i = 0; i < 2; i++)
            add_spot (cutting, m,
                      kerf_vec2_add (kerf_vec2_lerp (from, to, ahead / size),
                                     kerf_vec2_scale (inward, i == 0 ? 1.01 : 1.4)),
                      radius, spots);
          ahead += MAX (radius, length / RIM_POINTS);
        }
      ahead -= size;
    }
}

static void
measure_spots (size_t begin, size_t end, void *data)
{
  const Measuring *measuring = data;

  for (KerfSpot *spot = measuring->spots + begin; spot < measuring->spots + end; spot++)
    spot->free_ratio = kerf_pocket_measure (measuring->cutting, &measuring->cutting->mates.items[spot->mate],
                                            spot->point, measuring->keep_out);
}

void
kerf_pocket_find_spots (const KerfCutting *cutting, guint m, KerfKeepOut keep_out, KerfSpots *spots)
{
  const KerfMate *mate = &cutting->mates.items[m];
  KerfVec2 middle = kerf_rect_centre (mate->bounds), size = kerf_rect_size (mate->bounds);
  size_t first = spots->count, n_kept = first;
  int counts[2];

  /* The trees are built here, so that the threads below do not wait for each other. */
  if (MIN (size.x, size.y) < 2 * MIN_FREE_RATIO * keep_out.radius
      || get_tree (cutting, face_of (cutting, mate, 0)) == NULL
      || get_tree (cutting, face_of (cutting, mate, 1)) == NULL)
    return;
  size = kerf_vec2 (size.x / 2 - keep_out.radius, size.y / 2 - keep_out.radius);
  for (int axis = 0; axis < 2; axis++)
    counts[axis] =
        MIN (ceil (3 * MAX (axis == 0 ? size.x : size.y, 0) / keep_out.radius), (GRID_POINTS - 1) / 2.0);
  for (int x = -counts[0]; x <= counts[0]; x++)
    for (int y = -counts[1]; y <= counts[1]; y++)
      add_spot (cutting, m,
                kerf_vec2_add (middle,
                               kerf_vec2 (size.x * x / MAX (counts[0], 1), size.y * y / MAX (counts[1], 1))),
                keep_out.radius, spots);

  /* The shorter rim, since a face with many mates would be walked round once for each. */
  add_spots_along_rim (
      cutting, m,
      face_of (cutting, mate,
               face_of (cutting, mate, 1)->rim.count < face_of (cutting, mate, 0)->rim.count / 2),
      keep_out.radius, spots);

  kerf_parallel_for (spots->count - first, 128, cutting->job, measure_spots,
                     &(Measuring){ .cutting = cutting, .keep_out = keep_out, .spots = spots->items + first });
  for (size_t i = first; i < spots->count; i++)
    if (spots->items[i].free_ratio > 0)
      spots->items[n_kept++] = spots->items[i];
  spots->count = n_kept;
}

static double
find_nearest_fraction (const KerfVec3 ends[2], KerfVec3 point)
{
  KerfVec3 way = kerf_vec3_sub (ends[1], ends[0]);
  double fraction = kerf_vec3_dot (kerf_vec3_sub (point, ends[0]), way) / kerf_vec3_dot (way, way);

  return CLAMP (fraction, 0, 1);
}

static double
distance_between (const KerfVec3 a[2], const KerfVec3 b[2])
{
  KerfVec3 a_way = kerf_vec3_sub (a[1], a[0]), b_way = kerf_vec3_sub (b[1], b[0]),
           normal = kerf_vec3_cross (a_way, b_way);
  double square = kerf_vec3_dot (normal, normal);
  double fraction =
      square > 0 ? kerf_vec3_dot (kerf_vec3_cross (kerf_vec3_sub (b[0], a[0]), b_way), normal) / square : 0;
  KerfVec3 on_b = kerf_vec3_lerp (
      b[0], b[1], find_nearest_fraction (b, kerf_vec3_lerp (a[0], a[1], CLAMP (fraction, 0, 1))));

  return kerf_vec3_distance (on_b, kerf_vec3_lerp (a[0], a[1], find_nearest_fraction (a, on_b)));
}

gboolean
kerf_bore_is_too_near (const KerfCutting *cutting, const KerfBore *bore)
{
  for (size_t i = 0; i < cutting->bores.count; i++)
    {
      const KerfBore *other = &cutting->bores.items[i];
      gboolean in_same_piece = FALSE;

      for (int k = 0; k < 4; k++)
        in_same_piece |= bore->pieces[k / 2] == other->pieces[k % 2];
      if (in_same_piece
          && distance_between (bore->ends, other->ends)
                 < MIN_FREE_RATIO * (bore->radius + other->radius + MAX (bore->wall, other->wall)))
        return TRUE;
    }
  return FALSE;
}

#include "cut/pockets-private.h"

#include "base/compare.h"
#include "base/parallel.h"

#include <stdlib.h>

/* A mate is tried on a grid this many points wide, and at about this many places along each rim. */
#define GRID_POINTS 25
#define RIM_POINTS 600

/* In tolerances: how far behind a face the piece is probed, clear of the face's own triangles. */
#define BEHIND_FACE (KERF_CUTTER_MARGIN + 1)

/* Rounding must not spoil a place that is exactly right. */
#define LEAST_ROOM (1 - 1e-9)

typedef struct
{
  const KerfMesh *mesh;
  const KerfFace *face;
  KerfTransform frame; /* the cylinder stands on its origin, along z */
  double from, to;     /* depths */
  double radius, free_radius;
} Probe;

typedef struct
{
  KerfRoom *room;
  KerfNeed need;
  KerfSpot *spots;
} Survey;

void
kerf_room_init (KerfRoom *room, KerfCutting *cutting, const KerfJob *job)
{
  *room = (KerfRoom){ cutting, job, kerf_new0 (KerfBvh *, cutting->result->n_pieces) };
}

void
kerf_room_clear (KerfRoom *room)
{
  for (guint p = 0; room->trees != NULL && p < room->cutting->result->n_pieces; p++)
    g_clear_pointer (&room->trees[p], kerf_bvh_free);
  g_free (room->trees);
  g_free (room->bores.items);
  *room = (KerfRoom){ 0 };
}

static const KerfFace *
face_of (const KerfRoom *room, const KerfMate *mate, int which)
{
  return &room->cutting->faces.items[which == 0 ? mate->below : mate->above];
}

/* Returns FALSE when cancelled. */
static gboolean
build_trees (KerfRoom *room, const KerfMate *mate)
{
  for (int which = 0; which < 2; which++)
    {
      guint piece = face_of (room, mate, which)->piece;

      if (room->trees[piece] == NULL)
        room->trees[piece] = kerf_bvh_new (room->cutting->result->pieces[piece].mesh, room->job);
      if (room->trees[piece] == NULL)
        return FALSE;
    }
  return TRUE;
}

static double
behind (const KerfRoom *room, const KerfFace *face)
{
  return BEHIND_FACE * room->cutting->cutters[face->cut].tolerance;
}

gboolean
kerf_room_is_backed (KerfRoom *room, const KerfMate *mate, KerfVec2 point)
{
  if (!kerf_rect_overlaps (mate->bounds, (KerfRect){ point, point }) || !build_trees (room, mate))
    return FALSE;
  for (int which = 0; which < 2; which++)
    {
      const KerfFace *face = face_of (room, mate, which);
      double depth = kerf_face_get_depth (room->cutting, face) + 2 * behind (room, face);

      if (kerf_bvh_winding (room->trees[face->piece], kerf_face_lift (room->cutting, face, point, depth))
          != 1)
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
      double square = kerf_vec2_dot (edge, edge), share = square > 0 ? -kerf_vec2_dot (a, edge) / square : 0;

      nearest = MIN (nearest, kerf_vec2_length (kerf_vec2_lerp (a, b, CLAMP (share, 0, 1))));
      lefts += kerf_vec2_cross (a, b) > 1e-9 * kerf_vec2_dot (a, a);
      rights += kerf_vec2_cross (a, b) < -1e-9 * kerf_vec2_dot (a, a);
    }
  return (lefts == 0) != (rights == 0) && lefts + rights >= 3 ? 0 : nearest;
}

/* A pocket replaces triangles of its own face only, so it must keep off any others in the same plane. */
static gboolean
is_flush_stranger (const Probe *probe, guint32 triangle, const KerfVec3 corners[3])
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

  int count = is_flush_stranger (probe, triangle, polygon)
                  ? 3
                  : clip (lower, clip (polygon, 3, probe->from, 1, lower), probe->to, -1, polygon);
  double distance = distance_from_axis (polygon, count);

  probe->free_radius = MIN (probe->free_radius, distance);
  return probe->free_radius >= LEAST_ROOM * probe->radius;
}

static double
measure_side (const KerfRoom *room, const KerfFace *face, KerfVec2 point, double radius, double depth,
              double most)
{
  const KerfCutting *cutting = room->cutting;
  const KerfCutter *cutter = &cutting->cutters[face->cut];
  KerfPlane mouth = { kerf_face_lift (cutting, face, point, kerf_face_get_depth (cutting, face)),
                      kerf_vec3_scale (kerf_cutter_get_normal (cutter, face->stretch), face->side) };
  double from = behind (room, face);
  Probe probe = { cutting->result->pieces[face->piece].mesh,
                  face,
                  kerf_transform_into_plane (mouth, cutter->z),
                  from,
                  MAX (depth, 3 * from),
                  radius,
                  most };
  KerfBox box = kerf_box_include (
      kerf_box_include (kerf_box_empty (), kerf_vec3_step (mouth.point, mouth.normal, -from)),
      kerf_vec3_step (mouth.point, mouth.normal, probe.to));

  for (int axis = 0; axis < 3; axis++)
    {
      double spread = most * sqrt (MAX (0, 1 - mouth.normal.at[axis] * mouth.normal.at[axis]));

      box.min.at[axis] -= spread;
      box.max.at[axis] += spread;
    }
  return kerf_bvh_query_box (room->trees[face->piece], box, narrow_probe, &probe) ? probe.free_radius : 0;
}

double
kerf_room_measure (KerfRoom *room, const KerfMate *mate, KerfVec2 point, KerfNeed need)
{
  double radius = kerf_room_is_backed (room, mate, point) ? 2 * need.radius : 0;

  for (int which = 0; which < 2 && radius > 0; which++)
    radius = measure_side (room, face_of (room, mate, which), point, need.radius, need.depths[which], radius);
  return radius / need.radius;
}

static void
add_spot (const KerfRoom *room, guint m, KerfVec2 point, double radius, KerfSpots *spots)
{
  const KerfMate *mate = &room->cutting->mates.items[m];
  KerfVec2 before = kerf_vec2_sub (point, mate->bounds.min), after = kerf_vec2_sub (mate->bounds.max, point);

  if (MIN (MIN (before.x, before.y), MIN (after.x, after.y)) >= LEAST_ROOM * radius)
    kerf_array_push (
        spots, (KerfSpot){ m, point, kerf_face_lift (room->cutting, face_of (room, mate, 0), point, 0) });
}

/* A grid misses a wall that is only just thick enough, but places set in from the rim do not. */
static void
add_spots_along_rim (const KerfRoom *room, guint m, const KerfFace *face, double radius, KerfSpots *spots)
{
  const KerfMesh *mesh = room->cutting->result->pieces[face->piece].mesh;
  double length = 0, ahead = 0;

  for (const guint32 *edge = face->rim.items; edge < face->rim.items + face->rim.count; edge++)
    length += kerf_vec3_distance (mesh->vertices[mesh->corners[*edge]],
                                  mesh->vertices[mesh->corners[kerf_edge_next (*edge)]]);
  for (const guint32 *edge = face->rim.items; edge < face->rim.items + face->rim.count; edge++)
    {
      KerfVec2 from = kerf_face_flatten (room->cutting, face, mesh->vertices[mesh->corners[*edge]]);
      KerfVec2 to =
          kerf_face_flatten (room->cutting, face, mesh->vertices[mesh->corners[kerf_edge_next (*edge)]]);
      double size = kerf_vec2_distance (from, to);

      while (ahead < size)
        {
          KerfVec2 inward =
              kerf_vec2_scale (kerf_vec2 (from.y - to.y, to.x - from.x), face->side * radius / size);

          for (int i = 0; i < 2; i++)
            add_spot (room, m,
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
  const Survey *survey = data;

  for (KerfSpot *spot = survey->spots + begin; spot < survey->spots + end; spot++)
    spot->room = kerf_room_measure (survey->room, &survey->room->cutting->mates.items[spot->mate],
                                    spot->point, survey->need);
}

void
kerf_room_find_spots (KerfRoom *room, guint m, KerfNeed need, KerfSpots *spots)
{
  const KerfMate *mate = &room->cutting->mates.items[m];
  KerfVec2 middle = kerf_rect_centre (mate->bounds), size = kerf_rect_size (mate->bounds);
  size_t first = spots->count, n_kept = first;
  int counts[2];

  if (MIN (size.x, size.y) < 2 * LEAST_ROOM * need.radius || !build_trees (room, mate))
    return;
  size = kerf_vec2 (size.x / 2 - need.radius, size.y / 2 - need.radius);
  for (int axis = 0; axis < 2; axis++)
    counts[axis] =
        MIN (ceil (3 * MAX (axis == 0 ? size.x : size.y, 0) / need.radius), (GRID_POINTS - 1) / 2.0);
  for (int x = -counts[0]; x <= counts[0]; x++)
    for (int y = -counts[1]; y <= counts[1]; y++)
      add_spot (room, m,
                kerf_vec2_add (middle,
                               kerf_vec2 (size.x * x / MAX (counts[0], 1), size.y * y / MAX (counts[1], 1))),
                need.radius, spots);

  /* The shorter rim, since a face with many mates would be walked round once for each. */
  add_spots_along_rim (
      room, m,
      face_of (room, mate, face_of (room, mate, 1)->rim.count < face_of (room, mate, 0)->rim.count / 2),
      need.radius, spots);

  kerf_parallel_for (spots->count - first, 128, room->job, measure_spots,
                     &(Survey){ room, need, spots->items + first });
  for (size_t i = first; i < spots->count; i++)
    if (spots->items[i].room > 0)
      spots->items[n_kept++] = spots->items[i];
  spots->count = n_kept;
}

static double
share_nearest (const KerfVec3 ends[2], KerfVec3 point)
{
  KerfVec3 way = kerf_vec3_sub (ends[1], ends[0]);
  double share = kerf_vec3_dot (kerf_vec3_sub (point, ends[0]), way) / kerf_vec3_dot (way, way);

  return CLAMP (share, 0, 1);
}

static double
distance_between (const KerfVec3 a[2], const KerfVec3 b[2])
{
  KerfVec3 a_way = kerf_vec3_sub (a[1], a[0]), b_way = kerf_vec3_sub (b[1], b[0]),
           normal = kerf_vec3_cross (a_way, b_way);
  double square = kerf_vec3_dot (normal, normal);
  double share =
      square > 0 ? kerf_vec3_dot (kerf_vec3_cross (kerf_vec3_sub (b[0], a[0]), b_way), normal) / square : 0;
  KerfVec3 on_b =
      kerf_vec3_lerp (b[0], b[1], share_nearest (b, kerf_vec3_lerp (a[0], a[1], CLAMP (share, 0, 1))));

  return kerf_vec3_distance (on_b, kerf_vec3_lerp (a[0], a[1], share_nearest (a, on_b)));
}

gboolean
kerf_room_is_crowded (const KerfRoom *room, const KerfBore *bore)
{
  for (size_t i = 0; i < room->bores.count; i++)
    {
      const KerfBore *other = &room->bores.items[i];
      gboolean shares_piece = FALSE;

      for (int k = 0; k < 4; k++)
        shares_piece |= bore->pieces[k / 2] == other->pieces[k % 2];
      if (shares_piece
          && distance_between (bore->ends, other->ends)
                 < LEAST_ROOM * (bore->radius + other->radius + MAX (bore->wall, other->wall)))
        return TRUE;
    }
  return FALSE;
}

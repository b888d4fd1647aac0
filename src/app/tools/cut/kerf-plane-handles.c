#include "tools/cut/kerf-plane-handles.h"

#define SHEET_MARGIN 0.05 /* of the box's diagonal */
#define SNAP_ANGLE kerf_radians (5)

/* The least length to divide by. Below it a direction is lost in rounding. */
#define MIN_DIVISOR 1e-6

/* The cosine with the line of sight, past which a pixel would turn a ring too far. */
#define EDGE_ON_COSINE 0.35

static KerfVec3
get_corner (KerfBox box, int corner)
{
  return kerf_vec3 (corner & 1 ? box.max.x : box.min.x, corner & 2 ? box.max.y : box.min.y,
                    corner & 4 ? box.max.z : box.min.z);
}

static KerfVec2
flatten (const KerfPlaneSheet *sheet, KerfVec3 point)
{
  KerfVec3 offset = kerf_vec3_sub (point, sheet->plane.point);

  return kerf_vec2 (kerf_vec3_dot (offset, sheet->u), kerf_vec3_dot (offset, sheet->v));
}

static void
cover (KerfPlaneSheet *sheet, KerfVec3 point, double margin)
{
  KerfVec2 flat = flatten (sheet, point);

  sheet->min = kerf_vec2 (MIN (sheet->min.x, flat.x - margin), MIN (sheet->min.y, flat.y - margin));
  sheet->max = kerf_vec2 (MAX (sheet->max.x, flat.x + margin), MAX (sheet->max.y, flat.y + margin));
}

static gboolean
covers (const KerfPlaneSheet *sheet, KerfVec3 point)
{
  KerfVec2 flat = flatten (sheet, point);

  return flat.x >= sheet->min.x && flat.x <= sheet->max.x && flat.y >= sheet->min.y && flat.y <= sheet->max.y;
}

KerfPlaneSheet
kerf_plane_sheet_make (KerfPlane plane, KerfVec3 along, KerfBox box)
{
  KerfVec3 normal = kerf_vec3_normalize (plane.normal);
  KerfVec3 u = kerf_vec3_step (along, normal, -kerf_vec3_dot (along, normal));
  KerfPlaneSheet sheet = { .plane = { plane.point, normal },
                           .min = { INFINITY, INFINITY },
                           .max = { -INFINITY, -INFINITY } };
  double margin = SHEET_MARGIN * kerf_box_diagonal (box);
  gboolean misses;

  sheet.u = kerf_vec3_length (u) > MIN_DIVISOR ? kerf_vec3_normalize (u) : kerf_normal_get_level (normal);
  sheet.v = kerf_vec3_cross (normal, sheet.u);

  for (int corner = 0; corner < 8; corner++)
    for (int bit = 1; bit < 8; bit *= 2)
      {
        KerfVec3 from = get_corner (box, corner), to = get_corner (box, corner | bit);
        double at_from = kerf_plane_distance (sheet.plane, from),
               at_to = kerf_plane_distance (sheet.plane, to);

        if (at_from * at_to <= 0 && at_from != at_to)
          cover (&sheet, kerf_vec3_lerp (from, to, at_from / (at_from - at_to)), margin);
      }
  misses = sheet.min.x > sheet.max.x;
  for (int corner = 0; misses && corner < 8; corner++)
    cover (&sheet, get_corner (box, corner), margin);

  sheet.pivot = covers (&sheet, plane.point)
                    ? plane.point
                    : kerf_plane_sheet_locate (&sheet, (sheet.min.x + sheet.max.x) / 2,
                                               (sheet.min.y + sheet.max.y) / 2, 0);
  return sheet;
}

KerfVec3
kerf_plane_sheet_locate (const KerfPlaneSheet *sheet, double u, double v, double height)
{
  return kerf_vec3_step (kerf_vec3_step (kerf_vec3_step (sheet->plane.point, sheet->u, u), sheet->v, v),
                         sheet->plane.normal, height);
}

gboolean
kerf_plane_sheet_meet (const KerfPlaneSheet *sheet, KerfRay ray, KerfVec3 *out_point)
{
  return kerf_ray_meet_plane (ray, sheet->plane, out_point) && covers (sheet, *out_point);
}

void
kerf_handle_get_ring (KerfHandle handle, KerfVec3 normal, KerfVec3 *out_axis, KerfVec3 *out_spoke)
{
  KerfVec3 level = kerf_normal_get_level (normal), other = kerf_vec3_cross (normal, level);

  *out_axis = handle == KERF_HANDLE_TILT ? level : other;
  *out_spoke = handle == KERF_HANDLE_TILT ? other : level;

  /* On the side that the first view shows. */
  if (kerf_vec3_dot (*out_spoke, kerf_vec3 (0.57, -0.82, 2)) < 0)
    *out_spoke = kerf_vec3_scale (*out_spoke, -1);
}

static double
distance_to_handle (KerfHandle handle, const KerfPlaneSheet *sheet, const KerfCamera *camera, KerfVec2 pixel)
{
  double size = kerf_camera_get_pixel_size (camera, sheet->pivot);
  KerfVec3 normal = sheet->plane.normal, axis, spoke, knob, chord;
  double rise = KERF_RING_RADIUS * size * sin (KERF_ARC_HALF_ANGLE);

  if (handle == KERF_HANDLE_MOVE)
    return kerf_handle_measure_distance (
        camera, kerf_vec3_step (sheet->pivot, normal, -KERF_ARROW_LENGTH * size),
        kerf_vec3_step (sheet->pivot, normal, KERF_ARROW_LENGTH * size), pixel);

  kerf_handle_get_ring (handle, normal, &axis, &spoke);
  knob = kerf_vec3_step (sheet->pivot, spoke, KERF_RING_RADIUS * size);
  chord = kerf_vec3_step (sheet->pivot, spoke, KERF_RING_RADIUS * size * cos (KERF_ARC_HALF_ANGLE));
  return MIN (kerf_handle_measure_distance (camera, knob, kerf_vec3_step (chord, normal, rise), pixel),
              kerf_handle_measure_distance (camera, knob, kerf_vec3_step (chord, normal, -rise), pixel));
}

KerfHandle
kerf_handle_find (const KerfPlaneSheet *sheet, const KerfCamera *camera, KerfVec2 pixel)
{
  KerfHandle found = KERF_HANDLE_NONE;
  double nearest = KERF_GRAB_PIXELS;

  for (KerfHandle handle = KERF_HANDLE_MOVE; handle <= KERF_HANDLE_TURN; handle++)
    {
      double distance = distance_to_handle (handle, sheet, camera, pixel);

      if (distance < nearest)
        {
          nearest = distance;
          found = handle;
        }
    }
  return found;
}

static KerfCut
follow_move (const KerfHandleDrag *drag, const KerfCamera *camera, KerfVec2 pixel, gboolean snap)
{
  KerfCut cut = drag->cut;
  KerfVec3 rising = kerf_cut_get_rising (&cut);
  double size = kerf_camera_get_pixel_size (camera, drag->grip);
  double position = kerf_cut_get_position (&cut)
                    + kerf_handle_measure_slide (camera, drag->grip, rising, drag->pixel, pixel);
  double middle = kerf_vec3_dot (kerf_box_centre (drag->box), rising);
  double extent = kerf_box_half_extent_along (drag->box, rising);

  if (snap)
    position = kerf_handle_snap (position, middle, size);
  kerf_cut_set_position (&cut, CLAMP (position, middle - extent, middle + extent));
  return cut;
}

static KerfCut
follow_ring (const KerfHandleDrag *drag, const KerfCamera *camera, KerfVec2 pixel, gboolean snap)
{
  KerfCut cut = drag->cut;
  KerfVec3 normal = kerf_vec3_normalize (cut.plane.normal), axis, spoke, from, to;
  KerfRay first = kerf_camera_get_ray (camera, drag->pixel);
  double radius = KERF_RING_RADIUS * kerf_camera_get_pixel_size (camera, drag->grip), angle;
  KerfTransform turn;

  /* A ring seen edge-on is dragged along its tangent. */
  kerf_handle_get_ring (drag->handle, normal, &axis, &spoke);
  if (fabs (kerf_vec3_dot (first.direction, axis)) > EDGE_ON_COSINE
      && kerf_ray_meet_plane (first, (KerfPlane){ drag->grip, axis }, &from)
      && kerf_ray_meet_plane (kerf_camera_get_ray (camera, pixel), (KerfPlane){ drag->grip, axis }, &to))
    angle = kerf_angle_about (axis, kerf_vec3_sub (from, drag->grip), kerf_vec3_sub (to, drag->grip));
  else
    angle = kerf_handle_measure_slide (camera, kerf_vec3_step (drag->grip, spoke, radius),
                                       kerf_vec3_cross (axis, spoke), drag->pixel, pixel)
            / radius;

  /* Counted from the upright, so that snapping can square a plane that starts askew. */
  if (snap)
    {
      double start = kerf_angle_about (axis, kerf_vec3_cross (axis, kerf_normal_get_level (axis)), normal);

      angle = SNAP_ANGLE * round ((start + angle) / SNAP_ANGLE) - start;
    }
  turn = kerf_transform_rotation (axis, angle);
  kerf_cut_set_normal (&cut, kerf_transform_direction (&turn, normal), drag->grip);
  return cut;
}

KerfCut
kerf_handle_drag_follow (const KerfHandleDrag *drag, const KerfCamera *camera, KerfVec2 pixel, gboolean snap)
{
  return (drag->handle == KERF_HANDLE_MOVE ? follow_move : follow_ring) (drag, camera, pixel, snap);
}

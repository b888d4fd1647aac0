#include "cut/kerf-cut-pose.h"

/* A component of a unit vector below this is what sine and cosine leave of a zero. */
#define DIRECTION_EPSILON 1e-9

/* Drops the rounding that would make a square plane oblique. */
static KerfVec3
snap_to_axes (KerfVec3 direction)
{
  direction = kerf_vec3_normalize (direction);
  for (int axis = 0; axis < 3; axis++)
    if (fabs (direction.at[axis]) < DIRECTION_EPSILON)
      direction.at[axis] = 0;
  return kerf_vec3_normalize (direction);
}

double
kerf_box_half_extent_along (KerfBox box, KerfVec3 direction)
{
  double extent = 0;

  for (int axis = 0; axis < 3; axis++)
    extent += fabs (direction.at[axis]) * kerf_box_size (box).at[axis] / 2;
  return extent;
}

KerfVec3
kerf_normal_get_level (KerfVec3 normal)
{
  KerfVec3 level = kerf_vec3_cross (kerf_vec3_axis (2), normal);

  return kerf_vec3_length (level) > DIRECTION_EPSILON ? kerf_vec3_normalize (level) : kerf_vec3_axis (0);
}

double
kerf_angle_about (KerfVec3 axis, KerfVec3 from, KerfVec3 to)
{
  return atan2 (kerf_vec3_dot (kerf_vec3_cross (from, to), axis), kerf_vec3_dot (from, to));
}

KerfVec3
kerf_cut_get_rising (const KerfCut *cut)
{
  int axis = kerf_normal_get_axis (cut->plane.normal);

  return axis >= 0 ? kerf_vec3_axis (axis) : kerf_vec3_normalize (cut->plane.normal);
}

int
kerf_normal_get_axis (KerfVec3 normal)
{
  int axis = kerf_vec3_longest_axis (normal);

  return fabs (snap_to_axes (normal).at[(axis + 1) % 3]) + fabs (snap_to_axes (normal).at[(axis + 2) % 3])
                 == 0
             ? axis
             : -1;
}

void
kerf_normal_get_angles (KerfVec3 normal, double *out_tilt, double *out_turn)
{
  *out_tilt = kerf_degrees (atan2 (hypot (normal.x, normal.y), normal.z));
  *out_turn = kerf_normal_get_axis (normal) == 2 ? NAN : kerf_degrees (atan2 (normal.y, normal.x));
}

KerfVec3
kerf_normal_from_angles (double tilt, double turn)
{
  double lean = sin (kerf_radians (tilt));

  return snap_to_axes (kerf_vec3 (lean * cos (kerf_radians (turn)), lean * sin (kerf_radians (turn)),
                                  cos (kerf_radians (tilt))));
}

double
kerf_normal_get_bearing (KerfVec3 normal, KerfVec3 direction)
{
  return kerf_degrees (kerf_angle_about (normal, kerf_normal_get_level (normal), direction));
}

KerfVec3
kerf_normal_follow_bearing (KerfVec3 normal, double degrees)
{
  KerfTransform turn = kerf_transform_rotation (normal, kerf_radians (degrees));

  return snap_to_axes (kerf_transform_direction (&turn, kerf_normal_get_level (normal)));
}

double
kerf_cut_get_position (const KerfCut *cut)
{
  return kerf_vec3_dot (cut->plane.point, kerf_cut_get_rising (cut));
}

static void
move_cut (KerfCut *cut, KerfTransform motion)
{
  cut->plane.point = kerf_transform_point (&motion, cut->plane.point);
  cut->joint.along = snap_to_axes (kerf_transform_direction (&motion, cut->joint.along));
  for (guint i = 0; cut->dowels.mode == KERF_DOWELS_PLACED && i < cut->dowels.count; i++)
    cut->dowels.places[i] = kerf_transform_point (&motion, cut->dowels.places[i]);
}

void
kerf_cut_set_position (KerfCut *cut, double position)
{
  int axis = kerf_normal_get_axis (cut->plane.normal);

  move_cut (cut, kerf_transform_translation (
                     kerf_vec3_scale (kerf_cut_get_rising (cut), position - kerf_cut_get_position (cut))));
  if (axis >= 0)
    cut->plane.point.at[axis] = position;
}

void
kerf_cut_set_normal (KerfCut *cut, KerfVec3 normal, KerfVec3 pivot)
{
  move_cut (cut, kerf_transform_about (kerf_transform_alignment (kerf_vec3_normalize (cut->plane.normal),
                                                                 snap_to_axes (normal)),
                                       pivot));
  cut->plane.normal = snap_to_axes (normal);
}

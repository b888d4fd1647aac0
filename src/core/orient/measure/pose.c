#include "orient/measure/pose.h"

static KerfTransform
turn_about (int axis, double degrees)
{
  return kerf_transform_rotation (kerf_vec3_axis (axis), kerf_radians (degrees));
}

KerfTransform
kerf_rotation_spin (const KerfTransform *rotation, double degrees)
{
  KerfTransform spun = kerf_transform_then (*rotation, turn_about (2, degrees));

  spun.rows[2] = rotation->rows[2];
  return spun;
}

KerfTransform
kerf_angles_to_rotation (KerfAngles angles)
{
  KerfTransform tilt = kerf_transform_then (turn_about (1, -angles.latitude), turn_about (0, angles.roll));

  return kerf_rotation_spin (&tilt, angles.longitude);
}

/* Rounding keeps 359.9999999 from standing for 0, and adding 0 turns -0 into 0. */
static double
tidy_degrees (double radians)
{
  return round (kerf_degrees (radians) * 1e6) / 1e6 + 0.0;
}

static double
bearing (double y, double x)
{
  double degrees = tidy_degrees (atan2 (y, x));

  return degrees < 0 ? degrees + 360 : degrees;
}

KerfAngles
kerf_angles_from_rotation (const KerfTransform *rotation)
{
  KerfVec3 up = rotation->rows[2];
  double level = hypot (up.x, up.z);

  /* When Y points up or down, latitude and longitude turn about the same axis. */
  KerfVec2 tilt = level > KERF_SAME_DIRECTION ? kerf_vec2 (up.z / level, up.x / level) : kerf_vec2 (1, 0);
  KerfVec3 heading = kerf_transform_direction (rotation, kerf_vec3 (tilt.x, 0, -tilt.y));

  return (KerfAngles){ .latitude = bearing (tilt.y, tilt.x),
                       .roll = tidy_degrees (atan2 (up.y, level)),
                       .longitude = bearing (heading.y, heading.x) };
}

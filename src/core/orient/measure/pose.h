/* A way for a part to lie in the machine, and what it costs to build it so. */
#pragma once

#include "base/transform.h"

/* A face is an overhang when it looks within 45° of straight down. The cosine is that of 44.95°, so that
 * rounding cannot make one of a 45° chamfer. */
#define KERF_OVERHANG_COSINE 0.707723578936

/* Millimetres. What lies this close to the bed is on it. */
#define KERF_CONTACT_HEIGHT 0.1

/* Unit vectors this close differ only by rounding. */
#define KERF_SAME_DIRECTION 1e-9

/* Degrees. The part turns by -latitude about Y, then by roll about X, then by longitude about Z. With no
 * roll these are the poses of Kim and Lee, "A Method for Optimizing Building Position of Model to Minimize
 * Interference between Nozzles in FDM with Dual-nozzles"; the roll brings every other side down too. */
typedef struct
{
  double latitude, roll, longitude;
} KerfAngles;

typedef struct
{
  KerfTransform rotation; /* its rows are the machine's axes in the part's coordinates */

  double interference; /* mm³ in which the idle nozzle passes over the other's material */
  double overhang;     /* mm², off the bed */
  double support;      /* mm³ between the overhang and the part or bed below it */
  double height;       /* mm */
  double time;         /* seconds */
  double base;         /* mm² that face down and lie on the bed */
  double tipping;     /* degrees by which the part can lean before it falls; not above 0 if it falls anyway */
  double stair_error; /* mm³ */
  gboolean fits;
} KerfPose;

KerfTransform kerf_angles_to_rotation (KerfAngles angles);

/* Latitude and longitude are from 0 below 360, and roll from -90 to 90. */
KerfAngles kerf_angles_from_rotation (const KerfTransform *rotation);

/* @rotation followed by a turn about Z. */
KerfTransform kerf_rotation_spin (const KerfTransform *rotation, double degrees);

/* The direction of the part that points up. */
static inline KerfVec3
kerf_pose_up (const KerfPose *pose)
{
  return pose->rotation.rows[2];
}

/* Whether the two turn the part alike. */
static inline gboolean
kerf_poses_are_same (const KerfPose *a, const KerfPose *b)
{
  return kerf_vec3_distance (a->rotation.rows[0], b->rotation.rows[0]) < KERF_SAME_DIRECTION
         && kerf_vec3_distance (a->rotation.rows[2], b->rotation.rows[2]) < KERF_SAME_DIRECTION;
}

/* Whether the centre of mass is over the part's footing. */
static inline gboolean
kerf_pose_stands (const KerfPose *pose)
{
  return pose->tipping > 0;
}

/* Whether unit @a and @b are less than @degrees apart. */
static inline gboolean
kerf_directions_are_within (KerfVec3 a, KerfVec3 b, double degrees)
{
  return kerf_vec3_dot (a, b) > cos (kerf_radians (degrees));
}

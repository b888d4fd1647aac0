/* Affine maps of space. */
#pragma once

#include "base/vec.h"

/* Takes p to (rows[0]·p, rows[1]·p, rows[2]·p) + shift. */
typedef struct
{
  KerfVec3 rows[3];
  KerfVec3 shift;
} KerfTransform;

KerfTransform kerf_transform_identity (void);
KerfTransform kerf_transform_translation (KerfVec3 shift);
KerfTransform kerf_transform_scaling (KerfVec3 factors);

/* Counter-clockwise seen from the tip of unit @axis. Quarter turns about X, Y and Z are exact. */
KerfTransform kerf_transform_rotation (KerfVec3 axis, double radians);

/* The shortest turn that takes unit @from to unit @to. */
KerfTransform kerf_transform_alignment (KerfVec3 from, KerfVec3 to);

/* The rigid motion into a frame where @plane is z = 0, its point the origin, and unit @along, which
 * lies in the plane, is X. */
KerfTransform kerf_transform_into_plane (KerfPlane plane, KerfVec3 along);

/* Does @first, then @second. */
KerfTransform kerf_transform_then (KerfTransform first, KerfTransform second);

/* Does @transform as if @pivot were the origin. */
KerfTransform kerf_transform_about (KerfTransform transform, KerfVec3 pivot);

/* The determinant must not be zero. */
KerfTransform kerf_transform_inverse (KerfTransform transform);

/* Negative for a mirroring. */
double kerf_transform_determinant (KerfTransform transform);

/* The box around the eight corners of @box, moved. */
KerfBox kerf_transform_box (const KerfTransform *transform, KerfBox box);

static inline KerfVec3
kerf_transform_direction (const KerfTransform *transform, KerfVec3 direction)
{
  return kerf_vec3 (kerf_vec3_dot (transform->rows[0], direction),
                    kerf_vec3_dot (transform->rows[1], direction),
                    kerf_vec3_dot (transform->rows[2], direction));
}

static inline KerfVec3
kerf_transform_point (const KerfTransform *transform, KerfVec3 point)
{
  return kerf_vec3_add (kerf_transform_direction (transform, point), transform->shift);
}

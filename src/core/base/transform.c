#include "base/transform.h"

/* The cosine of a quarter turn in doubles is 6e-17, which would leave flat faces not quite flat. */
#define TRIG_RESIDUE 1e-15

/* Below this sine the cross product of two unit vectors is only rounding, and gives no axis. */
#define PARALLEL_SINE 1e-12

KerfTransform
kerf_transform_identity (void)
{
  return kerf_transform_scaling (kerf_vec3 (1, 1, 1));
}

KerfTransform
kerf_transform_translation (KerfVec3 shift)
{
  KerfTransform transform = kerf_transform_identity ();

  transform.shift = shift;
  return transform;
}

KerfTransform
kerf_transform_scaling (KerfVec3 factors)
{
  return (KerfTransform){ .rows = { kerf_vec3 (factors.x, 0, 0), kerf_vec3 (0, factors.y, 0),
                                    kerf_vec3 (0, 0, factors.z) } };
}

/* Rodrigues' formula. */
static KerfTransform
turn (KerfVec3 axis, double cosine, double sine)
{
  KerfTransform transform = { 0 };

  for (int i = 0; i < 3; i++)
    {
      KerfVec3 row = kerf_vec3_scale (kerf_vec3_axis (i), cosine);

      row = kerf_vec3_step (row, kerf_vec3_cross (kerf_vec3_axis (i), axis), sine);
      transform.rows[i] = kerf_vec3_step (row, axis, axis.at[i] * (1 - cosine));
    }
  return transform;
}

static double
without_residue (double value)
{
  return fabs (value) < TRIG_RESIDUE ? 0 : value;
}

KerfTransform
kerf_transform_rotation (KerfVec3 axis, double radians)
{
  return turn (axis, without_residue (cos (radians)), without_residue (sin (radians)));
}

KerfTransform
kerf_transform_alignment (KerfVec3 from, KerfVec3 to)
{
  KerfVec3 axis = kerf_vec3_cross (from, to);
  double sine = kerf_vec3_length (axis);
  double cosine = kerf_vec3_dot (from, to);

  if (sine < PARALLEL_SINE)
    return turn (kerf_vec3_perpendicular (from), cosine > 0 ? 1 : -1, 0);

  /* Near a half turn the cross product is mostly rounding; keep it perpendicular to @from. */
  axis = kerf_vec3_step (axis, from, -kerf_vec3_dot (axis, from));
  return turn (kerf_vec3_normalize (axis), cosine, sine);
}

KerfTransform
kerf_transform_into_plane (KerfPlane plane, KerfVec3 along)
{
  KerfTransform transform = { .rows = { along, kerf_vec3_cross (plane.normal, along), plane.normal } };

  transform.shift = kerf_vec3_scale (kerf_transform_direction (&transform, plane.point), -1);
  return transform;
}

KerfTransform
kerf_transform_then (KerfTransform first, KerfTransform second)
{
  KerfTransform both = { .shift = kerf_transform_point (&second, first.shift) };

  for (int i = 0; i < 3; i++)
    for (int k = 0; k < 3; k++)
      both.rows[i] = kerf_vec3_step (both.rows[i], first.rows[k], second.rows[i].at[k]);
  return both;
}

KerfTransform
kerf_transform_about (KerfTransform transform, KerfVec3 pivot)
{
  transform.shift =
      kerf_vec3_add (transform.shift, kerf_vec3_sub (pivot, kerf_transform_direction (&transform, pivot)));
  return transform;
}

KerfTransform
kerf_transform_inverse (KerfTransform transform)
{
  double determinant = kerf_transform_determinant (transform);
  KerfTransform inverse = { 0 };

  for (int column = 0; column < 3; column++)
    {
      KerfVec3 cofactors =
          kerf_vec3_cross (transform.rows[(column + 1) % 3], transform.rows[(column + 2) % 3]);

      for (int row = 0; row < 3; row++)
        inverse.rows[row].at[column] = cofactors.at[row] / determinant;
    }
  inverse.shift = kerf_vec3_scale (kerf_transform_direction (&inverse, transform.shift), -1);
  return inverse;
}

double
kerf_transform_determinant (KerfTransform transform)
{
  return kerf_vec3_dot (transform.rows[0], kerf_vec3_cross (transform.rows[1], transform.rows[2]));
}

KerfBox
kerf_transform_box (const KerfTransform *transform, KerfBox box)
{
  KerfBox moved = kerf_box_empty ();

  for (int corner = 0; corner < 8 && !kerf_box_is_empty (box); corner++)
    {
      KerfVec3 point = kerf_vec3 (corner & 1 ? box.max.x : box.min.x, corner & 2 ? box.max.y : box.min.y,
                                  corner & 4 ? box.max.z : box.min.z);

      moved = kerf_box_include (moved, kerf_transform_point (transform, point));
    }
  return moved;
}

#include "slice/stair-error.h"

#include "slice/profile-private.h"

/* In layers. Over a shorter span, a first or a second divided difference is lost to rounding. */
#define MIN_FIRST_SPAN 1e-6
#define MIN_SECOND_SPAN 1e-4

/* The distance to the nearer boundary of a layer is a second difference of depths below its bottom, middle
 * and top, so the layer's error is that difference of the profile's moments. */
double
kerf_stair_error (const KerfMesh *mesh, const KerfPlan *plan, const KerfJob *job)
{
  guint32 top = 2 * plan->n_layers;
  g_autofree double *heights = kerf_new (double, top + 2);
  g_autofree KerfProfileRow *rows = NULL;
  double error;

  for (guint32 i = 0; i <= top; i++)
    heights[i] = (plan->boundaries[i / 2] + plan->boundaries[(i + 1) / 2]) / 2;
  heights[top + 1] = MAX (heights[top], kerf_box_size (mesh->box).z) + KERF_MIN_THICKNESS;
  rows = kerf_profile_new (mesh, heights, top + 2, job);
  if (!rows)
    return 0;

  error =
      rows[top].moment - rows[top + 1].moment + (heights[top + 1] - heights[top]) * rows[top + 1].projected;
  for (guint32 i = 0; i < top; i += 2)
    error += rows[i].moment - 2 * rows[i + 1].moment + rows[i + 2].moment;
  return kerf_stair_error_denoise (error, rows[top + 1].moment);
}

/* The mean of the distance to the nearest integer, as a function of height, is needed over a triangle. By
 * Hermite and Genocchi that is twice the second divided difference of its second antiderivative, which is
 * z²/8 plus this periodic part. */
static double
ripple (double z)
{
  double u = fabs (z - rint (z));

  return u * u * (u / 6 - 0.125);
}

/* The derivative of ripple(). */
static double
ripple_slope (double z)
{
  double u = z - rint (z);

  return u * (fabs (u) / 2 - 0.25);
}

static double
ripple_difference (double from, double to)
{
  return to - from > MIN_FIRST_SPAN ? (ripple (to) - ripple (from)) / (to - from)
                                    : ripple_slope ((from + to) / 2);
}

/* The mean distance to the nearest integer over a triangle with corners at heights @a ≤ @b ≤ @c. */
static double
mean_distance (double a, double b, double c)
{
  double mean = (a + b + c) / 3;

  /* The distance is linear between multiples of a half. */
  if (c - a < MIN_SECOND_SPAN || floor (2 * a) == floor (2 * c))
    return fabs (mean - rint (mean));
  return 0.25 + 2 * (ripple_difference (b, c) - ripple_difference (a, b)) / (c - a);
}

double
kerf_stair_error_uniform (const KerfMesh *mesh, KerfVec3 up, double thickness)
{
  double bottom = INFINITY, error = 0;

  for (guint32 i = 0; i < mesh->n_vertices; i++)
    bottom = MIN (bottom, kerf_vec3_dot (mesh->vertices[i], up));
  for (guint32 triangle = 0; triangle < mesh->n_triangles; triangle++)
    {
      double z[3], low, high;

      for (int i = 0; i < 3; i++)
        z[i] = (kerf_vec3_dot (kerf_mesh_corner (mesh, triangle, i), up) - bottom) / thickness;
      low = MIN (z[0], z[1]);
      high = MAX (z[0], z[1]);
      error += fabs (kerf_vec3_dot (kerf_mesh_area_vector (mesh, triangle), up))
               * mean_distance (MIN (low, z[2]), CLAMP (z[2], low, high), MAX (high, z[2]));
    }
  return error * thickness;
}

#include "mesh/shapes.h"

#include "mesh/builder.h"

/* All copies of a point on the axis are its first one. */
static guint32
revolved_vertex (const KerfVec2 *profile, guint n_points, guint point, guint side)
{
  return profile[point].x == 0 ? point : side * n_points + point;
}

KerfMesh *
kerf_shape_revolve (const KerfVec2 *profile, guint n_points, guint sides)
{
  g_auto (KerfBuilder) builder = { 0 };

  for (guint side = 0; side < sides; side++)
    {
      KerfTransform turn = kerf_transform_rotation (kerf_vec3_axis (2), 2 * G_PI * side / sides);
      guint next_side = (side + 1) % sides;

      for (guint point = 0; point < n_points; point++)
        {
          guint next_point = (point + 1) % n_points;

          kerf_builder_add_vertex (
              &builder, kerf_transform_point (&turn, kerf_vec3 (profile[point].x, 0, profile[point].y)));
          kerf_builder_add_quad (&builder, revolved_vertex (profile, n_points, point, side),
                                 revolved_vertex (profile, n_points, point, next_side),
                                 revolved_vertex (profile, n_points, next_point, next_side),
                                 revolved_vertex (profile, n_points, next_point, side));
        }
    }
  return kerf_builder_build (&builder);
}

#include "kerf-test-shapes.h"

#include "mesh/builder.h"

KerfMesh *
kerf_shape_box (KerfVec3 min, KerfVec3 max)
{
  static const guint32 faces[6][4] = { { 0, 2, 3, 1 }, { 4, 5, 7, 6 }, { 0, 1, 5, 4 },
                                       { 2, 6, 7, 3 }, { 0, 4, 6, 2 }, { 1, 3, 7, 5 } };
  g_auto (KerfBuilder) builder = { 0 };

  for (int i = 0; i < 8; i++)
    kerf_builder_add_vertex (&builder,
                             kerf_vec3 (i & 1 ? max.x : min.x, i & 2 ? max.y : min.y, i & 4 ? max.z : min.z));
  for (int i = 0; i < 6; i++)
    kerf_builder_add_quad (&builder, faces[i][0], faces[i][1], faces[i][2], faces[i][3]);
  return kerf_builder_finish (&builder);
}

KerfMesh *
kerf_shape_cylinder (double radius, double height, guint sides)
{
  const KerfVec2 profile[] = { { 0, 0 }, { radius, 0 }, { radius, height }, { 0, height } };

  return kerf_shape_revolve (profile, G_N_ELEMENTS (profile), sides);
}

KerfMesh *
kerf_shape_sphere (double radius, guint sides)
{
  guint n_bands = MAX (sides / 2, 2);
  g_autofree KerfVec2 *profile = kerf_new (KerfVec2, n_bands + 1);

  for (guint i = 0; i <= n_bands; i++)
    profile[i] =
        kerf_vec2 (i == n_bands ? 0 : radius * sin (G_PI * i / n_bands), -radius * cos (G_PI * i / n_bands));
  return kerf_shape_revolve (profile, n_bands + 1, sides);
}

KerfMesh *
kerf_shape_torus (double ring_radius, double tube_radius, guint sides)
{
  guint n_points = MAX (sides / 2, 3);
  g_autofree KerfVec2 *profile = kerf_new (KerfVec2, n_points);

  for (guint i = 0; i < n_points; i++)
    profile[i] = kerf_vec2 (ring_radius + tube_radius * cos (2 * G_PI * i / n_points),
                            tube_radius * sin (2 * G_PI * i / n_points));
  return kerf_shape_revolve (profile, n_points, sides);
}

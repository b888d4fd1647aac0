#include "mesh/shapes.h"

#include "mesh/builder.h"

#define MIN_SIDES 48
#define MAX_SIDES 512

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

static KerfMesh *
build_box (KerfVec3 size)
{
  static const guint32 faces[6][4] = { { 0, 2, 3, 1 }, { 4, 5, 7, 6 }, { 0, 1, 5, 4 },
                                       { 2, 6, 7, 3 }, { 0, 4, 6, 2 }, { 1, 3, 7, 5 } };
  g_auto (KerfBuilder) builder = { 0 };

  for (int corner = 0; corner < 8; corner++)
    kerf_builder_add_vertex (&builder, kerf_vec3 (size.x * (corner & 1 ? 0.5 : -0.5),
                                                  size.y * (corner & 2 ? 0.5 : -0.5),
                                                  size.z * (corner & 4 ? 0.5 : -0.5)));
  for (int face = 0; face < 6; face++)
    kerf_builder_add_quad (&builder, faces[face][0], faces[face][1], faces[face][2], faces[face][3]);
  return kerf_builder_build (&builder);
}

/* A multiple of four, so that facets face along X and Y. */
static guint
count_sides (double radius, double tolerance)
{
  double sides = G_PI / acos (radius / (radius + tolerance));

  return 4 * (guint) ceil (CLAMP (sides, MIN_SIDES, MAX_SIDES) / 4);
}

KerfMesh *
kerf_shape_build (const KerfShape *shape)
{
  if (shape->kind == KERF_SHAPE_BOX)
    return build_box (kerf_vec3 (shape->width, shape->depth, shape->height));

  gboolean is_sphere = shape->kind == KERF_SHAPE_SPHERE;
  double base = shape->diameter / 2, top = shape->kind == KERF_SHAPE_CONE ? shape->top_diameter / 2 : base;
  double half_height = is_sphere ? base : shape->height / 2;

  /* A sphere's corners stand off in two directions. */
  guint sides = count_sides (MAX (base, top), is_sphere ? KERF_SHAPE_TOLERANCE / 2 : KERF_SHAPE_TOLERANCE);
  double half_facet = G_PI / sides, to_corner = 1 / cos (half_facet);
  g_autofree KerfVec2 *profile = kerf_new (KerfVec2, sides / 2 + 2);
  guint count = 0;

  g_assert (MAX (base, top) > 0 && half_height > 0);
  profile[count++] = kerf_vec2 (0, -half_height);
  for (guint ring = 0; is_sphere && ring < sides / 2; ring++)
    {
      double angle = (2 * ring + 1) * half_facet;

      profile[count++] =
          kerf_vec2 (base * to_corner * to_corner * sin (angle), -base * (cos (angle) / cos (half_facet)));
    }
  if (!is_sphere && base > 0)
    profile[count++] = kerf_vec2 (base * to_corner, -half_height);
  if (!is_sphere && top > 0)
    profile[count++] = kerf_vec2 (top * to_corner, half_height);
  profile[count++] = kerf_vec2 (0, half_height);

  g_autoptr (KerfMesh) mesh = kerf_shape_revolve (profile, count, sides);

  return kerf_mesh_transform (mesh, kerf_transform_rotation (kerf_vec3_axis (2), half_facet));
}

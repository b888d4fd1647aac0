/* Prints the table of docs/slice.md: each method's volume error against uniform layers, at the same number of
 * layers, on parts like the two of Kim and Kim. */
#include "kerf-test.h"
#include "slice/planner.h"
#include "slice/stair-error.h"

#include <stdio.h>

#define SIDES 96
#define ARC_POINTS 16

typedef KERF_ARRAY (KerfVec2) Profile;

static void
add_arc (Profile *profile, KerfVec2 centre, double radius, double from_degrees, double to_degrees)
{
  for (int i = 0; i <= ARC_POINTS; i++)
    {
      double angle = kerf_radians (from_degrees + (to_degrees - from_degrees) * i / ARC_POINTS);

      kerf_array_push (profile, kerf_vec2 (centre.x + radius * cos (angle), centre.y + radius * sin (angle)));
    }
}

/* 27 mm high: a flange, a wall, and a rounded shoulder that closes in to a neck. */
static KerfMesh *
new_casing (void)
{
  static const KerfVec2 foot[] = { { 22, 0 }, { 32, 0 }, { 32, 4 }, { 25, 4 } },
                        neck[] = { { 9, 24 }, { 9, 27 }, { 6, 27 }, { 6, 21 } };
  Profile profile = { 0 };
  KerfMesh *mesh;

  for (size_t i = 0; i < G_N_ELEMENTS (foot); i++)
    kerf_array_push (&profile, foot[i]);
  add_arc (&profile, kerf_vec2 (13, 12), 12, 0, 90);
  for (size_t i = 0; i < G_N_ELEMENTS (neck); i++)
    kerf_array_push (&profile, neck[i]);
  add_arc (&profile, kerf_vec2 (13, 12), 9, 90, 0);
  mesh = kerf_shape_revolve (profile.items, profile.count, SIDES);
  g_free (profile.items);
  return mesh;
}

/* 40 mm high: a ring for the bearing, on its side, held by two cheeks over a base plate. */
static KerfMesh *
new_bearing_support (void)
{
  g_autoptr (KerfMesh) ring =
      kerf_shape_revolve ((KerfVec2[]){ { 10, -8 }, { 16, -8 }, { 16, 8 }, { 10, 8 } }, 4, SIDES);
  KerfTransform stand = kerf_transform_then (kerf_transform_rotation (kerf_vec3_axis (0), G_PI_2),
                                             kerf_transform_translation (kerf_vec3 (0, 0, 24)));
  KerfMesh *base = kerf_test_voxels ("#######/.#...#./.#...#./.#...#.", kerf_vec3 (8, 16, 6));
  KerfMesh *centred = kerf_mesh_transform (base, kerf_transform_translation (kerf_vec3 (-28, -8, 0)));

  kerf_mesh_unref (base);
  return kerf_test_join (centred, kerf_mesh_transform (ring, stand));
}

/* @uniform is one of the three @thicknesses. */
static void
compare (const char *title, const KerfMesh *mesh, const double thicknesses[3], double uniform)
{
  g_autoptr (KerfPlan) even = kerf_plan_new_uniform (mesh, uniform, NULL);
  double even_error = kerf_stair_error (mesh, even, NULL);
  KerfPlanOptions options = kerf_plan_options_default ();

  memcpy (options.thicknesses, thicknesses, 3 * sizeof (double));
  options.n_thicknesses = 3;
  printf ("| %s | %g, %g, %g | %u | %.1f |", title, thicknesses[0], thicknesses[1], thicknesses[2],
          even->n_layers, even_error);
  for (options.method = 0; kerf_method_names[options.method]; options.method++)
    {
      g_autoptr (KerfPlanner) planner = kerf_planner_new (mesh, &options, NULL, NULL);
      g_autoptr (KerfPlan) plan =
          kerf_planner_choose (planner, (KerfLimit){ KERF_LIMIT_LAYERS, even->n_layers }, NULL, NULL, NULL);
      double error = kerf_stair_error (mesh, plan, NULL);

      printf (" %.1f (%+.0f%%) |", error, 100 * (error / even_error - 1));
    }
  printf ("\n");
}

int
main (void)
{
  g_autoptr (KerfMesh) casing = new_casing ();
  g_autoptr (KerfMesh) support = new_bearing_support ();
  g_autoptr (KerfMesh) ball = kerf_shape_sphere (20, SIDES);
  const double fine[] = { 0.1, 0.2, 0.3 };

  printf (
      "| Part | Thicknesses | Layers | Uniform | optimal | taguchi | dolenc | sabourin |\n|---|---|---|---|---|---|---|---|\n");
  compare ("Casing", casing, (const double[]){ 1.1, 1.9, 3 }, 1.9);
  compare ("Casing", casing, fine, 0.2);
  compare ("Bearing support", support, (const double[]){ 1.5, 2, 3 }, 2);
  compare ("Bearing support", support, fine, 0.2);
  compare ("Ball", ball, fine, 0.2);
  return 0;
}

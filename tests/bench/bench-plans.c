/* Prints the table of docs/slice.md: each method's volume error against uniform layers, at the same number of
 * layers, on parts like the two of Kim and Kim. */
#include "kerf-test.h"
#include "layer-plan/planner.h"
#include "slice/stair-error.h"
#include "slice/staircase.h"

#include <stdio.h>

#define SIDES 96
#define ARC_POINTS 48

static void
add_arc (KerfRegion *profile, KerfVec2 centre, double radius, double from_degrees, double to_degrees)
{
  for (int i = 0; i <= ARC_POINTS; i++)
    {
      double angle = kerf_radians (from_degrees + (to_degrees - from_degrees) * i / ARC_POINTS);

      kerf_region_add_point (profile,
                             kerf_vec2 (centre.x + radius * cos (angle), centre.y + radius * sin (angle)));
    }
}

/* 27 mm high: a flange, a wall, and a rounded shoulder that closes in to a neck. */
static KerfMesh *
new_casing (void)
{
  static const KerfVec2 foot[] = { { 22, 0 }, { 32, 0 }, { 32, 4 }, { 25, 4 } },
                        neck[] = { { 9, 24 }, { 9, 27 }, { 6, 27 }, { 6, 21 } };
  g_auto (KerfRegion) profile = { 0 };

  for (size_t i = 0; i < G_N_ELEMENTS (foot); i++)
    kerf_region_add_point (&profile, foot[i]);
  add_arc (&profile, kerf_vec2 (13, 12), 12, 0, 90);
  for (size_t i = 0; i < G_N_ELEMENTS (neck); i++)
    kerf_region_add_point (&profile, neck[i]);
  add_arc (&profile, kerf_vec2 (13, 12), 9, 90, 0);
  return kerf_shape_revolve (profile.points.items, profile.points.count, SIDES);
}

/* The solid that stands upright with @face for its front. */
static KerfMesh *
extrude (const KerfRegion *face, double depth)
{
  g_autoptr (KerfStack) stack = kerf_stack_new ();
  KerfLayer *layer = kerf_stack_add_layer (stack, 0, depth);
  g_autoptr (KerfMesh) lying = NULL;

  for (guint32 ring = 0, n_points; ring < kerf_region_count_rings (face); ring++)
    {
      const KerfVec2 *points = kerf_region_get_ring (face, ring, &n_points);

      for (guint32 i = 0; i < n_points; i++)
        kerf_array_push (&layer->points, points[i]);
      kerf_layer_end_path (layer, ring == 0 ? KERF_PATH_OUTLINE : KERF_PATH_HOLE, 1);
    }
  kerf_stack_finish (stack, NULL);
  lying = kerf_staircase_new (stack, G_MAXUINT32, NULL, NULL);
  return kerf_mesh_transform (lying, kerf_transform_rotation (kerf_vec3_axis (0), G_PI_2));
}

/* 40 mm high: a base plate, and a round-topped block with a bore for the bearing. */
static KerfMesh *
new_bearing_support (void)
{
  static const KerfVec2 base[] = { { -16, 6 }, { -28, 6 }, { -28, 0 }, { 28, 0 }, { 28, 6 }, { 16, 6 } };
  g_auto (KerfRegion) face = { 0 };

  for (size_t i = 0; i < G_N_ELEMENTS (base); i++)
    kerf_region_add_point (&face, base[i]);
  add_arc (&face, kerf_vec2 (0, 24), 16, 0, 180);
  kerf_region_close_ring (&face);
  add_arc (&face, kerf_vec2 (0, 24), 10, 356, 0);
  kerf_region_close_ring (&face);
  return extrude (&face, 16);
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
  for (options.method = 0; kerf_methods[options.method].name; options.method++)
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

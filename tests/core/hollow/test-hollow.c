#include "hollow/drains-private.h"
#include "hollow/hollow.h"
#include "kerf-test-crossings.h"
#include "kerf-test.h"
#include "query/bvh.h"

#include <string.h>

static KerfHollow *
hollow_out (const KerfMesh *mesh, KerfHollowOptions options, const KerfDrain *drain, GError **error)
{
  g_autoptr (KerfCavities) cavities = kerf_cavities_new (mesh, &options, NULL, error);

  return cavities != NULL ? kerf_hollow_new (cavities, &options, drain, drain != NULL, NULL, error) : NULL;
}

static KerfHollow *
assert_hollow (const KerfMesh *mesh, KerfHollowOptions options, const KerfDrain *drain, guint n_cavities,
               guint n_undrained)
{
  g_autoptr (GError) error = NULL;
  KerfHollow *hollow = hollow_out (mesh, options, drain, &error);

  g_assert_no_error (error);
  kerf_assert_solid (hollow->mesh);
  g_assert_cmpuint (kerf_test_count_crossings (hollow->mesh), ==, 0);
  g_assert_cmpuint (hollow->n_cavities, ==, n_cavities);
  g_assert_cmpuint (hollow->undrained->len, ==, n_undrained);
  return hollow;
}

static KerfDrill
drill_of (const KerfHollow *hollow, guint index)
{
  g_assert_cmpuint (index, <, hollow->holes->len);
  return g_array_index (hollow->holes, KerfDrainHole, index).drill;
}

static void
test_sealed (void)
{
  g_autoptr (KerfMesh) cube = kerf_test_box (0, 0, 0, 20, 20, 20);
  g_autoptr (KerfHollow) hollow = assert_hollow (cube, (KerfHollowOptions){ 2 }, NULL, 1, 1);

  kerf_assert_near (kerf_test_volume (hollow->mesh), 8000 - 4096, 1e-4);
  kerf_assert_vec3_near (g_array_index (hollow->undrained, KerfVec3, 0), kerf_vec3 (10, 10, 2), 1e-6);
}

static void
test_drain_pierces_one_wall (void)
{
  g_autoptr (KerfMesh) cube = kerf_test_box (0, 0, 0, 20, 20, 20);
  g_autoptr (KerfHollow) hollow =
      assert_hollow (cube, (KerfHollowOptions){ 2 }, &(KerfDrain){ kerf_vec3 (20.3, 7, 9), 4 }, 1, 0);
  g_autoptr (KerfBvh) bvh = kerf_bvh_new (hollow->mesh, NULL);
  KerfHit hit;

  kerf_assert_near (kerf_test_volume (hollow->mesh), 8000 - 4096 - 8 * G_PI, 0.01);
  g_assert_true (kerf_bvh_raycast (bvh, kerf_vec3 (30, 7, 9), kerf_vec3 (-1, 0, 0), 40, &hit));
  kerf_assert_near (hit.point.x, 2, 1e-6);
}

static void
test_lowest_points (void)
{
  g_autoptr (KerfMesh) towers = kerf_test_voxels (
      "###..... ###..... ###...../######## ###..### ###..###/###..### ###..### ###..###/.....### .....### .....###",
      kerf_vec3 (3, 3, 3));
  g_autoptr (KerfHollow) hollow = assert_hollow (towers, (KerfHollowOptions){ 2, 0, TRUE, 2 }, NULL, 2, 0);
  guint left = drill_of (hollow, 0).point.x > drill_of (hollow, 1).point.x;

  g_assert_cmpuint (hollow->holes->len, ==, 2);
  kerf_assert_vec3_near (drill_of (hollow, left).point, kerf_vec3 (4.5, 4.5, 0), 0.3);
  kerf_assert_vec3_near (drill_of (hollow, !left).point, kerf_vec3 (19.5, 4.5, 3), 0.3);
  kerf_assert_vec3_near (drill_of (hollow, 0).direction, kerf_vec3 (0, 0, 1), 1e-9);
}

static void
test_lowest_point_of_any_floor (void)
{
  g_autoptr (KerfMesh) cube = kerf_test_box (-8, -8, -8, 8, 8, 8);
  g_autoptr (GPtrArray) parts = kerf_mesh_array_new ();

  g_ptr_array_add (parts, kerf_shape_sphere (8, 24));
  g_ptr_array_add (parts, kerf_shape_torus (9, 4.5, 24));
  g_ptr_array_add (parts, kerf_mesh_transform (cube, kerf_transform_rotation (kerf_vec3_axis (0), G_PI / 4)));
  g_ptr_array_add (
      parts, kerf_mesh_transform (cube, kerf_transform_alignment (kerf_vec3_normalize (kerf_vec3 (1, 1, 1)),
                                                                  kerf_vec3_axis (2))));
  for (guint i = 0; i < parts->len; i++)
    {
      g_autoptr (KerfHollow) hollow =
          assert_hollow (parts->pdata[i], (KerfHollowOptions){ 2, 0.1, TRUE, 2 }, NULL, 1, 0);
      KerfDrill drill = drill_of (hollow, 0);

      kerf_assert_near (drill.point.z + g_array_index (hollow->holes, KerfDrainHole, 0).length,
                        hollow->cavities->surface->box.min.z, 0.21);
      g_assert_cmpfloat (drill.diameter, ==, 2);
    }
}

static guint
count_basins (const KerfMesh *space, double least_depth, double least_volume)
{
  g_autoptr (KerfMesh) cavity = kerf_mesh_reverse (space);
  g_autoptr (GPtrArray) basins = kerf_basins_find (cavity, least_depth, least_volume, NULL);

  return basins->len;
}

/* The short leg holds 2 mm³, less a wedge when it leans. The tooth that hangs from the ceiling holds nothing.
 */
static void
test_basins (void)
{
  g_autoptr (KerfMesh) arch = kerf_test_voxels ("#....../#.....#/#.....#/#######", kerf_vec3 (1, 1, 1));
  g_autoptr (KerfMesh) toothed =
      kerf_test_voxels ("### ### ###/### #.# ###/### #.# ###", kerf_vec3 (1, 1, 1));
  g_autoptr (KerfMesh) leaning =
      kerf_mesh_transform (arch, kerf_transform_rotation (kerf_vec3_axis (0), 0.5));
  double wedge = tan (0.5) / 2;

  g_assert_cmpuint (count_basins (arch, 1.9, 1.999), ==, 2);
  g_assert_cmpuint (count_basins (arch, 1.9, 2.001), ==, 1);
  g_assert_cmpuint (count_basins (arch, 2.1, 0), ==, 1);
  g_assert_cmpuint (count_basins (leaning, 1, 1.999 - wedge), ==, 2);
  g_assert_cmpuint (count_basins (leaning, 1, 2.001 - wedge), ==, 1);
  g_assert_cmpuint (count_basins (toothed, 0, 0), ==, 1);
}

static void
test_each_leg_is_drained (void)
{
  g_autoptr (KerfMesh) stool = kerf_test_voxels ("#.#../#.#.#/#####", kerf_vec3 (10, 10, 10));
  KerfHollowOptions options = { 2, 0, TRUE, 3 };
  g_autoptr (KerfHollow) hollow = assert_hollow (stool, options, NULL, 1, 0);
  g_autoptr (KerfHollow) helped =
      assert_hollow (stool, options, &(KerfDrain){ kerf_vec3 (45, 5, 10), 2 }, 1, 0);
  guint first = drill_of (hollow, 0).point.x > drill_of (hollow, 1).point.x;

  g_assert_cmpuint (hollow->holes->len, ==, 3);
  kerf_assert_vec3_near (drill_of (hollow, first).point, kerf_vec3 (5, 5, 0), 0.3);
  kerf_assert_vec3_near (drill_of (hollow, !first).point, kerf_vec3 (25, 5, 0), 0.3);
  kerf_assert_vec3_near (drill_of (hollow, 2).point, kerf_vec3 (45, 5, 10), 0.3);
  g_assert_cmpuint (helped->holes->len, ==, 3);
  g_assert_cmpfloat (drill_of (helped, 2).diameter, ==, 2);
}

/* A vent at the top does not empty a cavity, but a given drain in its floor does. */
static void
test_automatic_beside_given (void)
{
  g_autoptr (KerfMesh) cube = kerf_test_box (0, 0, 0, 20, 20, 20);
  KerfHollowOptions options = { 2, 0, TRUE, 3 };
  g_autoptr (KerfHollow) vented =
      assert_hollow (cube, options, &(KerfDrain){ kerf_vec3 (10, 10, 20), 2 }, 1, 0);
  g_autoptr (KerfHollow) drained =
      assert_hollow (cube, options, &(KerfDrain){ kerf_vec3 (9, 9, 0), 2 }, 1, 0);

  g_assert_cmpuint (vented->holes->len, ==, 2);
  g_assert_cmpuint (drained->holes->len, ==, 1);
}

static void
test_slivers_stay_solid (void)
{
  g_autoptr (KerfMesh) parts =
      kerf_test_join (kerf_test_box (0, 0, 0, 10, 10, 10), kerf_test_box (12, 0, 0, 24, 12, 4.2));
  g_autoptr (KerfHollow) hollow = assert_hollow (parts, (KerfHollowOptions){ 2, 0.1 }, NULL, 1, 1);

  g_assert_cmpuint (hollow->cavities->n_slivers, ==, 1);
  kerf_assert_near (kerf_test_volume (hollow->mesh), kerf_test_volume (parts) - 216, 1e-4);
}

static void
test_wall_too_thick (void)
{
  g_autoptr (KerfMesh) plate = kerf_test_box (0, 0, 0, 20, 15, 5);
  g_autoptr (GError) error = NULL;

  g_assert_null (hollow_out (plate, (KerfHollowOptions){ 3 }, NULL, &error));
  g_assert_error (error, KERF_ERROR, KERF_ERROR_IMPOSSIBLE);

  double thickest = g_ascii_strtod (strstr (error->message, "cavity is ") + strlen ("cavity is "), NULL);

  kerf_assert_near (thickest, 2.44, 0.05);
  kerf_hollow_free (assert_hollow (plate, (KerfHollowOptions){ thickest }, NULL, 1, 1));
}

static void
test_bad_drains (void)
{
  static const struct
  {
    KerfDrain drain;
    KerfError code;
    const char *cause;
  } cases[] = {
    { { { { 5, 5, 40 } }, 2 }, KERF_ERROR_IMPOSSIBLE, "not on the surface" },
    { { { { 40, 5, 1 } }, 2 }, KERF_ERROR_IMPOSSIBLE, "no cavity" },
    { { { { 5, 5, 0 } }, 0 }, KERF_ERROR_SETTING, "diameter" },
  };
  g_autoptr (KerfMesh) parts =
      kerf_test_join (kerf_test_box (0, 0, 0, 10, 10, 10), kerf_test_box (30, 0, 0, 50, 10, 1));

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (GError) error = NULL;

      g_assert_null (hollow_out (parts, (KerfHollowOptions){ 2 }, &cases[i].drain, &error));
      g_assert_error (error, KERF_ERROR, (int) cases[i].code);
      g_assert_nonnull (strstr (error->message, cases[i].cause));
    }
}

static void
test_defaults_leave_a_cavity (void)
{
  for (int power = -1; power <= 3; power++)
    {
      double size = pow (10, power);
      g_autoptr (KerfMesh) plate = kerf_test_box (0, 0, 0, 2 * size, size, size / 2);
      KerfHollowOptions options = kerf_hollow_options_default (kerf_mesh_measure (plate));

      g_assert_cmpfloat (options.wall, <, size / 8);
      g_assert_cmpfloat (options.wall, >, size / 500);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/hollow/sealed", test_sealed);
  g_test_add_func ("/hollow/drain-pierces-one-wall", test_drain_pierces_one_wall);
  g_test_add_func ("/hollow/lowest-points", test_lowest_points);
  g_test_add_func ("/hollow/lowest-point-of-any-floor", test_lowest_point_of_any_floor);
  g_test_add_func ("/hollow/basins", test_basins);
  g_test_add_func ("/hollow/each-leg-is-drained", test_each_leg_is_drained);
  g_test_add_func ("/hollow/automatic-beside-given", test_automatic_beside_given);
  g_test_add_func ("/hollow/slivers-stay-solid", test_slivers_stay_solid);
  g_test_add_func ("/hollow/wall-too-thick", test_wall_too_thick);
  g_test_add_func ("/hollow/bad-drains", test_bad_drains);
  g_test_add_func ("/hollow/defaults-leave-a-cavity", test_defaults_leave_a_cavity);
  return g_test_run ();
}

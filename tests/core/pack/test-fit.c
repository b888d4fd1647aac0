#include "kerf-test.h"
#include "pack/fit.h"

static const KerfVec3 room = { { 250, 210, 200 } };

static void
assert_stands_inside (const KerfMesh *mesh, KerfTransform pose)
{
  KerfBox box = kerf_mesh_box_after (mesh, pose);

  kerf_assert_near (kerf_transform_determinant (pose), 1, 1e-9);
  for (int i = 0; i < 3; i++)
    kerf_assert_near (kerf_vec3_length (pose.rows[i]), 1, 1e-9);
  kerf_assert_near (box.min.z, 0, 1e-9);
  g_assert_true (kerf_box_contains (kerf_box_grow ((KerfBox){ .max = room }, 1e-3), box));
}

static KerfFit
fit_box (double x, double y, double z, KerfTransform turn, KerfVec3 *out_size)
{
  g_autoptr (KerfMesh) box = kerf_test_box (-7, 3, 500, x - 7, y + 3, z + 500);
  g_autoptr (KerfMesh) mesh = kerf_mesh_transform (box, turn);
  KerfTransform pose;
  KerfFit fit = kerf_mesh_fit (mesh, room, NULL, &pose, NULL);

  if (fit != KERF_FIT_NONE)
    assert_stands_inside (mesh, pose);
  if (out_size)
    *out_size = kerf_box_size (kerf_mesh_box_after (mesh, pose));
  return fit;
}

static KerfTransform
random_turn (GRand *random)
{
  KerfVec3 axis = kerf_test_random_direction (random);

  return kerf_transform_rotation (axis, g_rand_double_range (random, 0.5, 3));
}

static void
test_boxes (void)
{
  KerfTransform unturned = kerf_transform_identity ();
  KerfVec3 size;

  g_assert_cmpint (fit_box (250, 210, 200, unturned, NULL), ==, KERF_FIT_AS_IT_LIES);
  g_assert_cmpint (fit_box (200, 250, 210, unturned, NULL), ==, KERF_FIT_TURNED);
  g_assert_cmpint (fit_box (250, 210, 200.1, unturned, NULL), ==, KERF_FIT_NONE);
  g_assert_cmpint (fit_box (20, 100, 240, unturned, &size), ==, KERF_FIT_TURNED);
  kerf_assert_vec3_near (size, kerf_vec3 (240, 100, 20), 1e-9);
}

/* The bed's diagonal is 326.5 mm and the room's 382.9 mm. */
static void
test_diagonals (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  KerfVec3 size;

  for (int i = 0; i < 20; i++)
    {
      g_assert_cmpint (fit_box (10, 10, 310, random_turn (random), &size), !=, KERF_FIT_NONE);
      g_assert_cmpint (fit_box (1, 1, 379, random_turn (random), NULL), ==, KERF_FIT_TURNED);
      g_assert_cmpint (fit_box (1, 1, 383, random_turn (random), NULL), ==, KERF_FIT_NONE);
      g_assert_cmpint (fit_box (249.9, 209.9, 199.9, random_turn (random), NULL), ==, KERF_FIT_TURNED);
    }
  g_assert_cmpint (fit_box (10, 10, 310, kerf_transform_identity (), &size), ==, KERF_FIT_TURNED);
  kerf_assert_near (size.z, 10, 1e-9);
}

/* Shapes made to touch all six walls of a room that is 1% smaller, then turned away. */
static void
test_hidden_poses (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (2);
  g_autoptr (KerfMesh) ring = kerf_shape_torus (10, 2, 16), cube = kerf_test_box (0, 0, 0, 1, 2, 7);

  for (int i = 0; i < 60; i++)
    {
      KerfTransform shape = random_turn (random), pose;
      KerfVec3 size = kerf_box_size (kerf_mesh_box_after (i % 2 ? ring : cube, shape));
      g_autoptr (KerfMesh) mesh = NULL;

      shape = kerf_transform_then (
          shape, kerf_transform_scaling (
                     kerf_vec3_scale (kerf_vec3 (room.x / size.x, room.y / size.y, room.z / size.z), 0.99)));
      mesh = kerf_mesh_transform (i % 2 ? ring : cube, kerf_transform_then (shape, random_turn (random)));
      g_assert_cmpint (kerf_mesh_fit (mesh, room, NULL, &pose, NULL), !=, KERF_FIT_NONE);
      assert_stands_inside (mesh, pose);
    }
}

static void
test_poses (void)
{
  g_autoptr (KerfMesh) mesh = kerf_test_box (0, 0, 0, 30, 60, 120), rod = kerf_test_box (0, 0, 0, 5, 5, 350);
  KerfTransform poses[6];
  const double heights[] = { 30, 30, 60, 60, 120, 120 };

  g_assert_cmpuint (kerf_mesh_list_poses (mesh, room, FALSE, NULL, poses, 6), ==, 6);
  for (int i = 0; i < 6; i++)
    {
      assert_stands_inside (mesh, poses[i]);
      kerf_assert_near (kerf_mesh_box_after (mesh, poses[i]).max.z, heights[i], 1e-9);
    }
  g_assert_cmpuint (kerf_mesh_list_poses (mesh, room, TRUE, NULL, poses, 6), ==, 1);
  kerf_assert_vec3_near (poses[0].rows[2], kerf_vec3_axis (2), 1e-12);
  g_assert_cmpuint (kerf_mesh_list_poses (mesh, kerf_vec3 (200, 200, 100), TRUE, NULL, poses, 6), ==, 0);
  g_assert_true (kerf_mesh_fits_on_a_side (mesh, kerf_vec3 (125, 65, 35), NULL));
  g_assert_cmpint (kerf_mesh_fit (rod, room, NULL, NULL, NULL), ==, KERF_FIT_TURNED);
  g_assert_false (kerf_mesh_fits_on_a_side (rod, room, NULL));
  g_assert_cmpint (kerf_mesh_fit (mesh, kerf_vec3 (200, 200, 0), NULL, NULL, NULL), ==, KERF_FIT_NONE);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/fit/boxes", test_boxes);
  g_test_add_func ("/fit/diagonals", test_diagonals);
  g_test_add_func ("/fit/hidden-poses", test_hidden_poses);
  g_test_add_func ("/fit/poses", test_poses);
  return g_test_run ();
}

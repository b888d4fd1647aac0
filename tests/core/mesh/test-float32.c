#include "kerf-test.h"
#include "mesh/float32.h"
#include "mesh/splice-private.h"

static void
test_sound_mesh_is_shared (void)
{
  g_autoptr (KerfMesh) ball = kerf_shape_sphere (5, 16);
  g_autoptr (KerfMesh) finished = kerf_mesh_round_to_float32 (ball, NULL);

  g_assert_true (finished == ball);
  g_assert_true (kerf_mesh_survives_float32 (ball));
}

static void
test_tiny_step_goes (void)
{
  g_autoptr (KerfMesh) bar = kerf_shape_revolve (
      (KerfVec2[]){ { 0, 1 }, { 5, 1 }, { 5, 2 }, { 5, 2 + 1e-9 }, { 5, 3 }, { 0, 3 } }, 6, 7);
  g_autoptr (KerfMesh) finished = kerf_mesh_round_to_float32 (bar, NULL);

  g_assert_false (kerf_mesh_survives_float32 (bar));
  kerf_assert_solid (finished);
  g_assert_cmpuint (finished->n_triangles, ==, bar->n_triangles - 2 * 7);
  kerf_assert_near (kerf_test_volume (finished), kerf_test_volume (bar), 1e-6);
}

/* Ever farther from the origin, rounding takes ever more of the ball, and at last all. */
static void
test_far_mesh_stays_closed (void)
{
  g_autoptr (KerfMesh) ball = kerf_shape_sphere (1, 48);

  for (int power = 20; power <= 28; power++)
    {
      double far = ldexp (1.5, power);
      g_autoptr (KerfMesh) moved =
          kerf_mesh_transform (ball, kerf_transform_translation (kerf_vec3 (far, far, far)));
      g_autoptr (KerfMesh) finished = kerf_mesh_round_to_float32 (moved, NULL);

      g_assert_true (kerf_mesh_is_valid (finished));
      g_assert_cmpuint (finished->n_triangles, <, ball->n_triangles);
      g_assert_true (power < 25 ? kerf_mesh_survives_float32 (finished) || power == 24
                                : finished->n_triangles == 0);
    }
}

static void
test_splice_pairs_new_triangles (void)
{
  g_autoptr (KerfMesh) box = kerf_test_box (0, 0, 0, 6, 6, 6);
  g_auto (KerfSplice) splice = { 0 };

  kerf_splice_init (&splice, box);
  splice.dropped[3] = TRUE;

  g_autoptr (KerfMesh) open = kerf_splice_build (&splice, NULL);
  guint32 peak = kerf_splice_add_vertex (
      &splice, kerf_vec3_add (kerf_mesh_corner (box, 3, 0), kerf_mesh_normal (box, 3)));

  for (guint32 edge = 9; edge < 12; edge++)
    kerf_splice_add_triangle (&splice, box->corners[edge], box->corners[kerf_edge_next (edge)], peak);

  g_autoptr (KerfMesh) peaked = kerf_splice_build (&splice, NULL);

  g_assert_cmpuint (open->n_open_edges, ==, 3);
  g_assert_false (kerf_mesh_survives_float32 (open));
  kerf_assert_solid (peaked);
  kerf_assert_near (kerf_test_volume (peaked), 216 + 6, 1e-9);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/float32/sound-mesh-is-shared", test_sound_mesh_is_shared);
  g_test_add_func ("/float32/tiny-step-goes", test_tiny_step_goes);
  g_test_add_func ("/float32/far-mesh-stays-closed", test_far_mesh_stays_closed);
  g_test_add_func ("/float32/splice-pairs-new-triangles", test_splice_pairs_new_triangles);
  return g_test_run ();
}

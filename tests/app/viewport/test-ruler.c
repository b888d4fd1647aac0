#include "kerf-test.h"
#include "viewport/kerf-ruler.h"

/* A pixel covers 0.1 mm. */
static void
click (KerfRuler *ruler, const KerfBody *body, guint32 triangle, KerfVec3 point)
{
  KerfCamera camera = { .span = 50, .orthographic = TRUE, .width = 500, .height = 500 };

  kerf_ruler_add_point (ruler, body, &(KerfPick){ .triangle = triangle, .point = point }, &camera);
}

static void
test_snaps_only_near_a_corner (void)
{
  g_autoptr (KerfMesh) mesh = kerf_test_box (0, 0, 0, 30, 40, 10);
  g_autoptr (KerfBody) body = kerf_body_new ("box", mesh);
  KerfVec3 corner = kerf_mesh_corner (mesh, 0, 0);
  KerfVec3 along = kerf_vec3_normalize (kerf_vec3_sub (kerf_mesh_corner (mesh, 0, 1), corner));
  g_autoptr (KerfScene) scene = kerf_scene_new ();
  KerfRuler ruler = { 0 };

  click (&ruler, body, 0, kerf_vec3_step (corner, along, 0.7));
  click (&ruler, body, 0, kerf_vec3_step (corner, along, 0.9));
  kerf_assert_vec3_near (ruler.points[0], corner, 0);
  kerf_ruler_draw (&ruler, scene);
  g_assert_cmpstr (((KerfLabel *) scene->labels->pdata[0])->text, ==, "0.9\u00a0mm");

  click (&ruler, body, KERF_NONE, kerf_vec3 (1, 2, 3));
  g_assert_cmpuint (ruler.n_points, ==, 1);
  kerf_assert_vec3_near (ruler.points[0], kerf_vec3 (1, 2, 3), 0);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/ruler/snaps-only-near-a-corner", test_snaps_only_near_a_corner);
  return g_test_run ();
}

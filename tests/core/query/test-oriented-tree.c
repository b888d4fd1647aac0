#include "kerf-test.h"
#include "query/oriented-tree-private.h"

static KerfMesh *
tilted_scene (void)
{
  g_autoptr (KerfMesh) shapes =
      kerf_test_join (kerf_shape_torus (10, 3, 32), kerf_shape_cylinder (1, 80, 200));
  KerfTransform turn = kerf_transform_rotation (kerf_vec3_normalize (kerf_vec3 (1, 2, 3)), 0.7);

  return kerf_mesh_transform (
      shapes, kerf_transform_then (turn, kerf_transform_translation (kerf_vec3 (5000, 0, 0))));
}

static KerfVec3
random_point (GRand *random, const KerfMesh *mesh)
{
  KerfVec3 near = kerf_mesh_triangle_centre (mesh, g_rand_int_range (random, 0, mesh->n_triangles));

  return kerf_vec3_step (near, kerf_test_random_direction (random),
                         pow (10, g_rand_double_range (random, -4, 2)));
}

static double
distance_to (const KerfMesh *mesh, guint32 t, KerfVec3 point)
{
  return kerf_vec3_distance (point, kerf_triangle_nearest (kerf_mesh_corner (mesh, t, 0),
                                                           kerf_mesh_corner (mesh, t, 1),
                                                           kerf_mesh_corner (mesh, t, 2), point));
}

static void
test_nearest (void)
{
  g_autoptr (KerfMesh) mesh = tilted_scene ();
  g_autoptr (KerfOrientedTree) tree = kerf_oriented_tree_new (mesh, NULL);
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (int i = 0; i < 300; i++)
    {
      KerfVec3 point = random_point (random, mesh);
      KerfHit hit = kerf_oriented_tree_nearest (tree, point, i);
      double least = INFINITY;

      for (guint32 t = 0; t < mesh->n_triangles; t++)
        least = fmin (least, distance_to (mesh, t, point));
      g_assert_cmpfloat (hit.distance, ==, least);
      g_assert_cmpfloat (distance_to (mesh, hit.triangle, point), ==, least);
    }
}

static gboolean
mark_triangle (guint32 triangle, void *marks)
{
  ((guint8 *) marks)[triangle]++;
  return TRUE;
}

static void
test_query (void)
{
  g_autoptr (KerfMesh) mesh = tilted_scene ();
  g_autoptr (KerfOrientedTree) tree = kerf_oriented_tree_new (mesh, NULL);
  g_autoptr (GRand) random = g_rand_new_with_seed (2);
  size_t n_near = 0, n_visited = 0;

  for (int i = 0; i < 100; i++)
    {
      KerfVec3 ends[2] = { random_point (random, mesh) };
      g_autofree guint8 *marks = kerf_new0 (guint8, mesh->n_triangles);

      ends[1] = kerf_vec3_step (ends[0], kerf_test_random_direction (random), 3);
      kerf_oriented_tree_query (tree, ends, 2, 2, NULL, mark_triangle, marks);
      for (guint32 t = 0; t < mesh->n_triangles; t++)
        {
          gboolean is_near = distance_to (mesh, t, kerf_vec3_lerp (ends[0], ends[1], t % 3 / 2.0)) <= 2;

          g_assert_cmpuint (marks[t], >=, is_near);
          g_assert_cmpuint (marks[t], <=, 1);
          n_near += is_near;
          n_visited += marks[t];
        }
    }
  g_assert_cmpuint (n_near, >, 0);
  g_assert_cmpuint (n_visited, <, 3 * n_near);
}

/* Also straight under vertices and along upright walls, where ties decide. */
static void
test_winding (void)
{
  g_autoptr (KerfMesh) tilted = tilted_scene ();
  g_autoptr (KerfMesh) upright =
      kerf_test_join (kerf_test_box (-4, -4, -4, 4, 4, 4), kerf_shape_torus (5, 3, 32));
  g_autoptr (GRand) random = g_rand_new_with_seed (3);
  guint n_inside = 0;

  for (int scene = 0; scene < 2; scene++)
    {
      const KerfMesh *mesh = scene == 0 ? tilted : upright;
      g_autoptr (KerfOrientedTree) tree = kerf_oriented_tree_new (mesh, NULL);

      for (guint32 i = 0; i < 10000; i++)
        {
          KerfVec3 under = kerf_vec3_step (mesh->vertices[i % mesh->n_vertices], kerf_vec3_axis (2), -0.37);
          KerfVec3 point = i < mesh->n_vertices ? under : random_point (random, mesh);
          int winding = kerf_oriented_tree_winding (tree, point);

          g_assert_cmpint (winding, ==, kerf_bvh_winding (kerf_oriented_tree_get_bvh (tree), point));
          n_inside += winding != 0;
        }
    }
  g_assert_cmpuint (n_inside, >, 5000);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/oriented-tree/nearest", test_nearest);
  g_test_add_func ("/oriented-tree/query", test_query);
  g_test_add_func ("/oriented-tree/winding", test_winding);
  return g_test_run ();
}

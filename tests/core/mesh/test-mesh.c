#include "kerf-test.h"
#include "mesh/builder.h"
#include "mesh/hull-private.h"
#include "query/bvh.h"
#include "query/shells.h"

static KerfMesh *
cavity (double low, double high)
{
  g_autoptr (KerfMesh) box = kerf_test_box (low, low, low, high, high, high);

  return kerf_mesh_reverse (box);
}

static void
test_measures (void)
{
  g_autoptr (KerfMesh) box = kerf_test_box (1000, 0, 0, 1002, 3, 4);
  g_autoptr (KerfMesh) mirrored = kerf_mesh_transform (box, kerf_transform_scaling (kerf_vec3 (-1, 2, 1)));
  g_autoptr (KerfMesh) prism = kerf_shape_cylinder (2, 5, 4);
  KerfMeasures measures = kerf_mesh_measure (box);

  kerf_assert_near (measures.volume, 24, 1e-12);
  kerf_assert_near (measures.area, 52, 1e-12);
  kerf_assert_vec3_near (measures.centroid, kerf_vec3 (1001, 1.5, 2), 1e-12);
  kerf_assert_solid (mirrored);
  kerf_assert_near (kerf_test_volume (mirrored), 48, 1e-12);
  kerf_assert_solid (prism);
  kerf_assert_near (kerf_test_volume (prism), 40, 1e-12);
}

static void
test_solids_touching_along_an_edge_stay_apart (void)
{
  g_autoptr (KerfMesh) checker = kerf_test_voxels ("#. .#/.# #.", kerf_vec3 (1, 2, 3));
  g_autoptr (GPtrArray) solids = kerf_mesh_separate_solids (checker, NULL);

  g_assert_cmpuint (solids->len, ==, 4);
  for (guint i = 0; i < solids->len; i++)
    {
      kerf_assert_solid (solids->pdata[i]);
      kerf_assert_near (kerf_test_volume (solids->pdata[i]), 6, 1e-12);
    }
}

static void
test_open_edges_are_counted (void)
{
  g_auto (KerfBuilder) builder = { 0 };

  for (int i = 0; i < 5; i++)
    kerf_builder_add_vertex (&builder, kerf_vec3 (i, i * i, 0));
  kerf_builder_add_quad (&builder, 1, 2, 3, 4);

  g_autoptr (KerfMesh) sheet = kerf_builder_finish (&builder);

  g_assert_true (kerf_mesh_is_valid (sheet));
  g_assert_cmpuint (sheet->n_vertices, ==, 4);
  g_assert_cmpuint (sheet->n_open_edges, ==, 4);
}

static void
test_cavities_stay_with_their_solid (void)
{
  KerfMesh *outer = kerf_test_join (kerf_test_box (0, 0, 0, 10, 10, 10), cavity (1, 9));
  KerfMesh *island = kerf_test_join (kerf_test_box (2, 2, 2, 8, 8, 8), cavity (3, 7));
  g_autoptr (KerfMesh) nested = kerf_test_join (outer, island);
  g_autoptr (GPtrArray) solids = kerf_mesh_separate_solids (nested, NULL);

  g_assert_cmpuint (solids->len, ==, 2);
  kerf_assert_near (kerf_test_volume (solids->pdata[0]), 1000 - 512, 1e-9);
  kerf_assert_near (kerf_test_volume (solids->pdata[1]), 216 - 64, 1e-9);
}

static void
test_shells_span_blocks_of_triangles (void)
{
  g_autoptr (KerfMesh) rings = kerf_test_join (kerf_shape_torus (20, 5, 300), kerf_shape_torus (40, 5, 300));
  guint32 n_shells;
  g_autofree guint32 *labels = kerf_mesh_label_shells (rings, NULL, &n_shells);

  g_assert_cmpuint (n_shells, ==, 2);
  for (guint32 t = 0; t < rings->n_triangles; t++)
    g_assert_cmpuint (labels[t], ==, t >= rings->n_triangles / 2);
}

static void
test_nearest_and_rays_on_a_torus (void)
{
  g_autoptr (KerfMesh) torus = kerf_shape_torus (20, 5, 200);
  g_autoptr (KerfBvh) bvh = kerf_bvh_new (torus, NULL);
  g_autoptr (GRand) random = g_rand_new_with_seed (3);
  const double faceting = 0.01;

  for (int i = 0; i < 500; i++)
    {
      KerfVec3 point =
          kerf_vec3_scale (kerf_test_random_direction (random), g_rand_double_range (random, 1, 30));
      double depth = 5 - hypot (hypot (point.x, point.y) - 20, point.z);
      KerfHit nearest, hit;

      g_assert_true (kerf_bvh_nearest (bvh, point, INFINITY, &nearest));
      kerf_assert_near (nearest.distance, fabs (depth), faceting);
      g_assert_false (kerf_bvh_nearest (bvh, point, 0.999 * nearest.distance, &hit));
      if (fabs (depth) > faceting)
        g_assert_cmpint (kerf_bvh_winding (bvh, point), ==, depth > 0);

      g_assert_true (kerf_bvh_raycast (bvh, point, kerf_vec3_normalize (kerf_vec3_sub (nearest.point, point)),
                                       INFINITY, &hit));
      kerf_assert_near (hit.distance, nearest.distance, 1e-6);
    }
}

static void
test_winding_through_edges_and_vertices (void)
{
  g_autoptr (KerfMesh) block = kerf_test_voxels ("### ### ###/### ### ###", kerf_vec3 (1, 1, 1));
  g_autoptr (KerfBvh) bvh = kerf_bvh_new (block, NULL);

  for (int x = 0; x <= 6; x++)
    for (int y = 0; y <= 6; y++)
      {
        g_assert_cmpint (kerf_bvh_winding (bvh, kerf_vec3 (x / 2.0, y / 2.0, -1)), ==, 0);
        g_assert_cmpint (kerf_bvh_winding (bvh, kerf_vec3 (x / 2.0, y / 2.0, 1)), ==, x < 6 && y < 6);
      }
}

static void
test_hull (void)
{
  g_autoptr (KerfMesh) corner = kerf_test_voxels ("## #.", kerf_vec3 (1, 1, 2));
  g_autoptr (KerfMesh) hull = kerf_convex_hull (corner->vertices, corner->n_vertices, NULL);
  const KerfVec3 flat[] = {
    { { 0, 0, 0 } }, { { 1, 0, 1 } }, { { 0, 1, 0 } }, { { 1, 1, 1 } }, { { 2, 5, 2 } }
  };

  g_assert_true (kerf_mesh_is_closed (hull));
  kerf_assert_near (kerf_test_volume (hull), 7, 1e-12);
  g_assert_null (kerf_convex_hull (flat, G_N_ELEMENTS (flat), NULL));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/mesh/measures", test_measures);
  g_test_add_func ("/mesh/open-edges-are-counted", test_open_edges_are_counted);
  g_test_add_func ("/shells/touching-along-an-edge", test_solids_touching_along_an_edge_stay_apart);
  g_test_add_func ("/shells/cavities", test_cavities_stay_with_their_solid);
  g_test_add_func ("/shells/large", test_shells_span_blocks_of_triangles);
  g_test_add_func ("/bvh/torus", test_nearest_and_rays_on_a_torus);
  g_test_add_func ("/bvh/winding-ties", test_winding_through_edges_and_vertices);
  g_test_add_func ("/hull/exact", test_hull);
  return g_test_run ();
}

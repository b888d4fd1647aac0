#include "base/parallel.h"
#include "kerf-test.h"
#include "mesh/builder.h"
#include "mesh/float32.h"
#include "mesh/hull-private.h"
#include "mesh/mesh-private.h"
#include "query/bvh.h"
#include "query/oriented-tree-private.h"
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

  g_autoptr (KerfMesh) sheet = kerf_builder_build (&builder);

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

/* Tags each triangle of @mesh, which it takes, with the axis that it faces along, counted from @first_tag. */
static KerfMesh *
tag_by_axis (KerfMesh *mesh, guint32 first_tag)
{
  g_auto (KerfBuilder) builder = { 0 };

  for (guint32 v = 0; v < mesh->n_vertices; v++)
    kerf_builder_add_vertex (&builder, mesh->vertices[v]);
  for (guint32 t = 0; t < mesh->n_triangles; t++)
    {
      kerf_builder_add_triangle (&builder, mesh->corners[3 * t], mesh->corners[3 * t + 1],
                                 mesh->corners[3 * t + 2]);
      if (first_tag + kerf_vec3_longest_axis (kerf_mesh_normal (mesh, t)) != 0)
        kerf_builder_set_tags (&builder, t, first_tag + kerf_vec3_longest_axis (kerf_mesh_normal (mesh, t)));
    }
  kerf_mesh_unref (mesh);
  return kerf_builder_build (&builder);
}

static void
assert_tagged_by_axis (const KerfMesh *mesh, guint32 first_tag)
{
  g_assert_nonnull (mesh->tags);
  for (guint32 t = 0; t < mesh->n_triangles; t++)
    g_assert_cmpuint (mesh->tags[t], ==, first_tag + kerf_vec3_longest_axis (kerf_mesh_normal (mesh, t)));
}

static void
test_tags_follow_their_triangles (void)
{
  g_autoptr (KerfMesh) plain = kerf_test_box (0, 0, 0, 1, 1, 1);
  g_autoptr (KerfMesh) box = tag_by_axis (kerf_test_box (2, 0, 0, 3, 1, 1), 0);
  g_autoptr (KerfMesh) stepped = tag_by_axis (
      kerf_shape_revolve ((KerfVec2[]){ { 0, 2 }, { 5, 2 }, { 5, 3 }, { 5, 3 + 1e-9 }, { 5, 4 }, { 0, 4 } },
                          6, 7),
      10);
  g_autoptr (KerfMesh) mirrored = kerf_mesh_transform (box, kerf_transform_scaling (kerf_vec3 (-1, 1, 1)));
  g_autoptr (KerfMesh) reversed = kerf_mesh_reverse (box);
  g_autoptr (KerfMesh) rounded = kerf_mesh_round_to_float32 (stepped, NULL);
  g_autoptr (KerfMesh) merged = kerf_mesh_merge ((const KerfMesh *[]){ plain, box, rounded }, 3);
  g_autoptr (GPtrArray) solids = kerf_mesh_separate_solids (merged, NULL);

  g_assert_null (plain->tags);
  assert_tagged_by_axis (box, 0);
  assert_tagged_by_axis (mirrored, 0);
  assert_tagged_by_axis (reversed, 0);
  g_assert_cmpuint (rounded->n_triangles, <, stepped->n_triangles);
  assert_tagged_by_axis (rounded, 10);
  g_assert_cmpuint (solids->len, ==, 3);
  for (guint32 t = 0; t < 12; t++)
    g_assert_cmpuint (kerf_mesh_get_tag (solids->pdata[0], t), ==, 0);
  assert_tagged_by_axis (solids->pdata[1], 0);
  assert_tagged_by_axis (solids->pdata[2], 10);
}

static void
test_validator_rejects_broken_meshes (void)
{
  g_autoptr (KerfMesh) box = kerf_test_box (0, 0, 0, 1, 1, 1);

  for (int fault = 0; fault <= 6; fault++)
    {
      g_autofree KerfVec3 *vertices = kerf_copy (KerfVec3, box->vertices, 8);
      g_autofree guint32 *corners = kerf_copy (guint32, box->corners, 36);
      g_autofree guint32 *twins = kerf_copy (guint32, box->twins, 36);
      KerfMesh mesh = {
        .n_vertices = 8, .n_triangles = 12, .vertices = vertices, .corners = corners, .twins = twins
      };

      if (fault == 1)
        vertices[3].y = NAN;
      else if (fault == 2)
        mesh.n_vertices = 7;
      else if (fault == 3)
        corners[0] = (corners[0] + 1) % 8;
      else if (fault == 4)
        twins[0] = 36;
      else if (fault == 5)
        twins[0] = twins[1];
      else if (fault == 6)
        mesh.n_open_edges = 1;
      g_assert_cmpint (kerf_mesh_is_valid (&mesh), ==, fault == 0);
    }
}

typedef struct
{
  const KerfMesh *mesh;
  const KerfOrientedTree *trees[8];
} TreeRequests;

static void
request_tree (size_t begin, size_t end, void *data)
{
  TreeRequests *requests = data;

  requests->trees[begin] = kerf_mesh_get_oriented_tree (requests->mesh, NULL);
}

static void
test_trees_are_built_once (void)
{
  size_t n_alive = kerf_mesh_count_alive ();
  KerfMesh *ball = kerf_shape_sphere (5, 64);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  KerfJob cancelled = kerf_job_make (cancellable, NULL);
  TreeRequests requests = { .mesh = ball };

  g_cancellable_cancel (cancellable);
  g_assert_null (kerf_mesh_get_bvh (ball, &cancelled));
  kerf_parallel_set_threads (8);
  kerf_parallel_for (8, 1, NULL, request_tree, &requests);
  kerf_parallel_set_threads (0);
  for (int i = 0; i < 8; i++)
    g_assert_true (requests.trees[i] == requests.trees[0]);
  g_assert_cmpint (kerf_oriented_tree_winding (requests.trees[0], kerf_vec3 (1, 1, 1)), ==, 1);
  g_assert_cmpint (kerf_bvh_winding (kerf_mesh_get_bvh (ball, NULL), kerf_vec3 (1, 1, 1)), ==, 1);
  kerf_mesh_unref (ball);
  g_assert_cmpuint (kerf_mesh_count_alive (), ==, n_alive);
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
  g_test_add_func ("/mesh/tags", test_tags_follow_their_triangles);
  g_test_add_func ("/mesh/validator", test_validator_rejects_broken_meshes);
  g_test_add_func ("/mesh/trees-are-built-once", test_trees_are_built_once);
  return g_test_run ();
}

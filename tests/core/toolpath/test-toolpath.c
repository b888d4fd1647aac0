#include "base/parallel.h"
#include "kerf-test.h"
#include "query/bvh.h"
#include "region/region.h"
#include "toolpath/toolpath.h"

static KerfToolpathOptions
make_options (double diameter, double step_down, double tolerance)
{
  KerfToolpathOptions options = kerf_toolpath_options_default ((KerfBox){ 0 });

  options.tool_diameter = diameter;
  options.step_down = step_down;
  options.tolerance = tolerance;
  return options;
}

static KerfToolpath *
plan (const KerfMesh *mesh, KerfToolpathOptions options)
{
  g_autoptr (GError) error = NULL;
  KerfToolpath *path = kerf_toolpath_new (mesh, &options, NULL, &error);

  g_assert_no_error (error);
  return path;
}

/* Between the part and the cutter with its tip at @tip: the ball, drawn up past the part's top. Each step up
 * is short enough not to miss a touch by more than a thousandth. */
static double
measure_gap (const KerfBvh *part, KerfVec3 tip, double radius)
{
  double least = INFINITY;
  KerfHit hit;

  tip.z += radius;
  do
    {
      kerf_bvh_nearest (part, tip, INFINITY, &hit);
      least = fmin (least, hit.distance);
      tip.z += fmax (hit.distance - least, 0.05);
    }
  while (tip.z < kerf_bvh_get_mesh (part)->box.max.z + 0.05);
  return least - radius;
}

static void
assert_follows (const KerfMesh *mesh, const KerfToolpath *path, guint stride)
{
  g_autoptr (KerfBvh) part = kerf_bvh_new (mesh, NULL);

  g_assert_cmpuint (path->n_outlines, >=, path->n_levels);
  for (const KerfToolpathOutline *outline = path->outlines; outline < path->outlines + path->n_outlines;
       outline++)
    for (size_t i = 0; i < outline->n_points; i += stride)
      {
        KerfVec2 point =
            kerf_vec2_lerp (outline->points[i], outline->points[(i + 1) % outline->n_points], i % 2 * 0.5);
        double gap =
            measure_gap (part, kerf_vec3 (point.x, point.y, outline->z), path->options.tool_diameter / 2);

        g_assert_cmpfloat (gap, >=, 0);
        g_assert_cmpfloat (gap, <=, path->options.tolerance + 1e-3);
      }
}

static void
test_box (void)
{
  g_autoptr (KerfMesh) box = kerf_test_box (0, 0, 5, 30, 20, 15);
  g_autoptr (KerfToolpath) path = plan (box, make_options (4, 2.6, 0.01));

  g_assert_cmpuint (path->n_levels, ==, 4);
  g_assert_cmpuint (path->n_outlines, ==, 4);
  for (guint level = 0; level < 4; level++)
    {
      const KerfToolpathOutline *outline = &path->outlines[level];

      g_assert_cmpfloat (outline->z, ==, 12.5 - 2.5 * level);
      kerf_assert_near (kerf_ring_area (outline->points, outline->n_points), -(600 + 200 + 4 * G_PI), 1.2);
    }
  kerf_assert_near (path->length, 4 * (100 + 4 * G_PI), 0.3);
  kerf_assert_near (path->plunge_length, 3.5 + 6 + 8.5 + 11, 1e-9);
  kerf_assert_near (path->rapid_length, 4 * 4 + 7.5 + 10 + 12.5 + 15, 0.1);
  kerf_assert_near (path->time, 60 * (450.27 / 600 + 29.0 / 200 + 61.0 / 3000), 0.1);
  assert_follows (box, path, 1);
}

static void
test_shank_clears_overhang (void)
{
  const KerfVec2 profile[] = { { 0, 0 }, { 3, 0 }, { 3, 10 }, { 15, 10 }, { 15, 14 }, { 0, 14 } };
  g_autoptr (KerfMesh) mushroom = kerf_shape_revolve (profile, G_N_ELEMENTS (profile), 96);
  g_autoptr (KerfToolpath) path = plan (mushroom, make_options (4, 2, 0.02));
  const KerfToolpathOutline *lowest = &path->outlines[path->n_outlines - 1];

  g_assert_cmpuint (path->n_outlines, ==, 7);
  for (size_t i = 0; i < lowest->n_points; i++)
    kerf_assert_near (kerf_vec2_length (lowest->points[i]), 17.005, 0.015);
}

/* The pocket is outlined down to its floor, and the slot that is narrower than the cutter never. */
static void
test_pockets (void)
{
  g_autoptr (KerfMesh) tray = kerf_test_voxels ("######## ######## ######## ######## ########/"
                                                "######## #...##.# #...##.# #...##.# ########",
                                                kerf_vec3 (3, 3, 6));
  g_autoptr (KerfToolpath) path = plan (tray, make_options (4, 2.5, 0.02));
  guint n_pockets = 0;

  for (size_t i = 0; i < path->n_outlines; i++)
    if (kerf_ring_area (path->outlines[i].points, path->outlines[i].n_points) > 0)
      {
        kerf_assert_near (kerf_ring_area (path->outlines[i].points, path->outlines[i].n_points), 24.8, 0.2);
        g_assert_cmpfloat (path->outlines[i].z, >, 6);
        n_pockets++;
      }
  g_assert_cmpuint (n_pockets, ==, 2);
  assert_follows (tray, path, 1);
}

static void
test_tilted_shapes (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (11);

  for (int round = 0; round < 6; round++)
    {
      g_autoptr (KerfMesh) shape =
          round % 2 == 0
              ? kerf_shape_torus (12, 4, 24)
              : kerf_test_voxels ("#### #..# ####/#..# .... #.../#### ...# ....", kerf_vec3 (5, 6, 4));
      g_autoptr (KerfMesh) tilted =
          kerf_mesh_transform (shape, kerf_transform_rotation (kerf_test_random_direction (random),
                                                               g_rand_double_range (random, 0, 2)));
      g_autoptr (KerfToolpath) path =
          plan (tilted, make_options (g_rand_double_range (random, 2, 8), 3, 0.05));

      assert_follows (tilted, path, 5);
    }
}

/* Each level adds a band far narrower than the tolerance, and none of them may get lost. */
static void
test_slight_draft_in_many_levels (void)
{
  KerfVec2 profile[103] = { { 0, 0 } };

  for (int i = 0; i <= 100; i++)
    profile[1 + i] = kerf_vec2 (10 - 0.002 * i, 0.5 * i);
  profile[102] = kerf_vec2 (0, 50);

  g_autoptr (KerfMesh) post = kerf_shape_revolve (profile, G_N_ELEMENTS (profile), 24);
  g_autoptr (KerfToolpath) path = plan (post, make_options (2, 0.5, 0.05));

  g_assert_cmpuint (path->n_outlines, ==, 100);
  assert_follows (post, path, 19);
}

/* Every face of the rim's blend reaches the bore's middle, where all of them cross. */
static void
test_bore_of_the_cutters_size (void)
{
  for (int is_wider = 0; is_wider < 2; is_wider++)
    {
      double bore = is_wider ? 2.1 : 1.99;
      const KerfVec2 profile[] = { { bore, 0 }, { 6, 0 }, { 6, 4 }, { bore, 4 } };
      g_autoptr (KerfMesh) upright = kerf_shape_revolve (profile, G_N_ELEMENTS (profile), 160);
      g_autoptr (KerfMesh) ring =
          kerf_mesh_transform (upright, kerf_transform_rotation (kerf_vec3_axis (0), 0.004));
      g_autoptr (KerfToolpath) path = plan (ring, make_options (4, 1.4, 0.02));
      guint n_lowest = 0;

      for (size_t i = 0; i < path->n_outlines; i++)
        n_lowest += path->outlines[i].level + 1 == path->n_levels;
      g_assert_cmpuint (n_lowest, ==, 1 + is_wider);
      assert_follows (ring, path, 3);
    }
}

static KerfMesh *
make_twisted_post (double radians_a_mm)
{
  KerfVec2 profile[63] = { { 0, 0 } };

  for (int i = 0; i <= 60; i++)
    profile[1 + i] = kerf_vec2 (5, 0.25 * i);
  profile[62] = kerf_vec2 (0, 15);

  g_autoptr (KerfMesh) post = kerf_shape_revolve (profile, G_N_ELEMENTS (profile), 5);
  KerfVec3 *vertices = kerf_new (KerfVec3, post->n_vertices);

  for (guint32 v = 0; v < post->n_vertices; v++)
    {
      KerfTransform twist = kerf_transform_rotation (kerf_vec3_axis (2), radians_a_mm * post->vertices[v].z);

      vertices[v] = kerf_transform_point (&twist, post->vertices[v]);
    }

  return kerf_mesh_new_take (vertices, post->n_vertices,
                             kerf_copy (guint32, post->corners, 3 * post->n_triangles), post->n_triangles,
                             NULL);
}

/* Each level's corners stand out a little further round the same circle. With very many levels, the sum of
 * their shadows is thinned again and again, and must not drift. */
static void
test_twisted_post (void)
{
  for (int is_fine = 0; is_fine < 2; is_fine++)
    {
      g_autoptr (KerfMesh) twisted = make_twisted_post (is_fine ? 0.1 : 0.06);
      g_autoptr (KerfToolpath) path = plan (twisted, make_options (2, is_fine ? 0.025 : 0.25, 0.05));

      g_assert_cmpuint (path->n_outlines, ==, is_fine ? 600 : 60);
      assert_follows (twisted, path, is_fine ? 97 : 7);
    }
}

static void
test_any_thread_count (void)
{
  g_autoptr (KerfMesh) torus = kerf_shape_torus (12, 4, 32);

  kerf_parallel_set_threads (1);
  g_autoptr (KerfToolpath) alone = plan (torus, make_options (3, 0.4, 0.05));
  kerf_parallel_set_threads (5);
  g_autoptr (KerfToolpath) shared = plan (torus, make_options (3, 0.4, 0.05));
  kerf_parallel_set_threads (0);

  g_assert_cmpuint (alone->n_outlines, ==, 40);
  g_assert_cmpmem (alone->points, alone->n_points * sizeof (KerfVec2), shared->points,
                   shared->n_points * sizeof (KerfVec2));
}

static void
assert_refused (const KerfMesh *mesh, KerfToolpathOptions options, const KerfJob *job, GQuark domain,
                int code)
{
  g_autoptr (GError) error = NULL;

  g_assert_null (kerf_toolpath_new (mesh, &options, job, &error));
  g_assert_error (error, domain, code);
}

static void
test_refusals (void)
{
  g_autoptr (KerfMesh) box = kerf_test_box (0, 0, 0, 10, 10, 200);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  KerfJob job = kerf_job_make (cancellable, NULL);

  assert_refused (box, make_options (0, 1, 0.01), NULL, KERF_ERROR, KERF_ERROR_SETTING);
  assert_refused (box, make_options (4, NAN, 0.01), NULL, KERF_ERROR, KERF_ERROR_SETTING);
  assert_refused (box, make_options (4, 1, 3), NULL, KERF_ERROR, KERF_ERROR_SETTING);
  assert_refused (box, make_options (4, 0.001, 0.01), NULL, KERF_ERROR, KERF_ERROR_LIMIT);
  g_cancellable_cancel (cancellable);
  assert_refused (box, make_options (4, 1, 0.01), &job, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

static void
test_too_many_moves_are_foreseen (void)
{
  g_autoptr (KerfMesh) drum = kerf_shape_cylinder (500, 99, 1000);
  _Atomic double progress = 0;
  KerfJob job = kerf_job_make (NULL, &progress);

  assert_refused (drum, make_options (4, 0.001, 0.002), &job, KERF_ERROR, KERF_ERROR_LIMIT);
  /* The levels start at 0.5. */
  g_assert_cmpfloat (progress, <, 0.51);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/toolpath/box", test_box);
  g_test_add_func ("/toolpath/shank-clears-overhang", test_shank_clears_overhang);
  g_test_add_func ("/toolpath/pockets", test_pockets);
  g_test_add_func ("/toolpath/tilted-shapes", test_tilted_shapes);
  g_test_add_func ("/toolpath/slight-draft-in-many-levels", test_slight_draft_in_many_levels);
  g_test_add_func ("/toolpath/bore-of-the-cutters-size", test_bore_of_the_cutters_size);
  g_test_add_func ("/toolpath/twisted-post", test_twisted_post);
  g_test_add_func ("/toolpath/any-thread-count", test_any_thread_count);
  g_test_add_func ("/toolpath/refusals", test_refusals);
  g_test_add_func ("/toolpath/too-many-moves-are-foreseen", test_too_many_moves_are_foreseen);
  return g_test_run ();
}

#include "base/parallel.h"
#include "kerf-test-offset.h"
#include "mesh/hull-private.h"
#include "mesh/twins.h"
#include "offset/solid-private.h"
#include "offset/stitch-private.h"

typedef enum
{
  GRIDDED,
  MITRED,
} Route;

/* In slabs that are as thin as they may be. */
static KerfMesh *
offset_thinly (Route route, const KerfMesh *part, double distance, double tolerance, const KerfJob *job)
{
  return kerf_slabs_offset (part, distance, tolerance, 0, route == MITRED, job);
}

static void
assert_like_one_grid (Route route, const KerfMesh *part, double distance, double tolerance)
{
  g_autoptr (KerfMesh) whole = kerf_gridded_offset (part, distance, tolerance, NULL, NULL);
  g_autoptr (KerfMesh) offset = offset_thinly (route, part, distance, tolerance, NULL);
  KerfEdgeCensus survey;

  kerf_assert_offset (offset, part, distance, tolerance);
  g_free (kerf_twins_find (offset->vertices, offset->n_vertices, offset->corners, offset->n_triangles, NULL,
                           &survey));
  g_assert_cmpuint (survey.n_shared, ==, 0);
  g_assert_cmpuint (kerf_test_count_shells (offset), ==, kerf_test_count_shells (whole));
  g_assert_cmpint (kerf_test_count_handles (offset), ==, kerf_test_count_handles (whole));
  kerf_assert_near (kerf_test_volume (offset), kerf_test_volume (whole),
                    kerf_mesh_measure (whole).area * tolerance / 4);
}

/* A bar with five holes. The middle one is 0.6 mm wide, and so is the wall after it. */
static KerfMesh *
make_bar (void)
{
  g_autoptr (KerfMesh) bar = kerf_test_voxels ("########### #.#.#.#.#.# ###########", kerf_vec3 (4, 2, 2));
  KerfVec3 *vertices = kerf_copy (KerfVec3, bar->vertices, bar->n_vertices);

  for (guint32 v = 0; v < bar->n_vertices; v++)
    vertices[v].x = vertices[v].x == 20 ? 23.4 : vertices[v].x == 28 ? 24.6 : vertices[v].x;
  return kerf_mesh_new_take (vertices, bar->n_vertices,
                             kerf_copy (guint32, bar->corners, 3 * (size_t) bar->n_triangles),
                             bar->n_triangles, NULL);
}

static void
test_detail_vanishes (void)
{
  g_autoptr (KerfMesh) bar = make_bar ();
  g_autoptr (KerfMesh) tilted =
      kerf_mesh_transform (bar, kerf_transform_rotation (kerf_vec3 (0, 0.6, 0.8), 0.3));

  for (int sign = -1; sign <= 1; sign += 2)
    {
      assert_like_one_grid (MITRED, bar, sign * 0.4, 0.1);
      assert_like_one_grid (MITRED, tilted, sign * 0.4, 0.1);
    }
}

static void
test_random_hulls (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (5);

  for (int round = 0; round < 4; round++)
    {
      KerfVec3 points[12];

      for (size_t i = 0; i < G_N_ELEMENTS (points); i++)
        {
          points[i] = kerf_vec3_scale (kerf_test_random_direction (random), 3);
          points[i].at[round % 3] *= 6;
        }

      g_autoptr (KerfMesh) hull = kerf_convex_hull (points, G_N_ELEMENTS (points), NULL);

      assert_like_one_grid (GRIDDED, hull, round % 2 ? 0.6 : -0.6, 0.1);
    }
}

/* Seams pass through a void and through shells that overlap, and some slabs hold nothing. */
static void
test_several_shells (void)
{
  g_autoptr (KerfMesh) pocket = kerf_test_box (1, 1, 1, 11, 3, 3);
  g_autoptr (KerfMesh) part = kerf_test_join (
      kerf_test_join (kerf_test_box (0, 0, 0, 12, 4, 4), kerf_mesh_reverse (pocket)),
      kerf_test_join (kerf_test_box (36, 0, 0, 46, 2, 2), kerf_test_box (38, 1, 1, 48, 3, 3)));

  assert_like_one_grid (GRIDDED, part, 0.6, 0.1);
}

static void
test_nothing_left (void)
{
  g_autoptr (KerfMesh) strip = kerf_test_box (0, 0, 0, 30, 3, 0.5);
  g_autoptr (KerfMesh) offset = offset_thinly (GRIDDED, strip, -0.6, 0.1, NULL);

  g_assert_cmpuint (offset->n_triangles, ==, 0);
}

static gboolean
can_stitch (const KerfMesh *part, const KerfMesh *below, const KerfMesh *above)
{
  KerfField field = kerf_field_make (part, -1, 0.1, NULL);
  g_auto (KerfStitching) stitching = { &field, 0, 1 };

  return kerf_stitching_add (&stitching, below, -INFINITY, 10, NULL)
         && kerf_stitching_add (&stitching, above, 10, INFINITY, NULL);
}

static void
test_wrong_seams_are_refused (void)
{
  g_autoptr (KerfMesh) cube = kerf_test_box (0, 0, 0, 20, 20, 20);
  g_autoptr (KerfMesh) right = kerf_test_box (1, 1, 1, 19, 19, 19),
                       near = kerf_test_box (1, 1, 1.03, 19, 19, 19),
                       far = kerf_test_box (1, 1, 1.3, 19, 19, 19),
                       short_one = kerf_test_box (12, 1, 1, 19, 19, 19);
  g_autoptr (KerfMesh) inside_out = kerf_mesh_reverse (right);

  g_assert_true (can_stitch (cube, right, near));
  g_assert_false (can_stitch (cube, right, far));
  g_assert_false (can_stitch (cube, right, short_one));
  g_assert_false (can_stitch (cube, right, inside_out));
}

static KerfMesh *
make_disc (double radius, double half_height, guint sides)
{
  return kerf_shape_revolve (
      (KerfVec2[]){
          { 0, -half_height }, { radius, -half_height }, { radius, half_height }, { 0, half_height } },
      4, sides);
}

/* The boxes of a fan's triangles all overlap. */
static void
test_crowded_seam_is_given_up (void)
{
  g_autoptr (KerfMesh) part = make_disc (21, 2, 200), plain = make_disc (20, 1, 200),
                       crowded = make_disc (20, 1, 20000);

  g_assert_true (can_stitch (part, plain, plain));
  g_assert_false (can_stitch (part, crowded, crowded));
}

static double
estimate_stored_tube (guint sides)
{
  g_autoptr (KerfMesh) tube =
      kerf_shape_revolve ((KerfVec2[]){ { 40, -150 }, { 60, -150 }, { 60, 150 }, { 40, 150 } }, 4, sides);
  KerfVec3 *vertices = kerf_new (KerfVec3, tube->n_vertices);

  for (guint32 v = 0; v < tube->n_vertices; v++)
    for (int axis = 0; axis < 3; axis++)
      vertices[v].at[axis] = (float) tube->vertices[v].at[axis];

  g_autoptr (KerfMesh) stored = kerf_mesh_new_take (
      vertices, tube->n_vertices, kerf_copy (guint32, tube->corners, 3 * (size_t) tube->n_triangles),
      tube->n_triangles, NULL);

  return kerf_gridded_estimate_cells (stored, 0.4, 0.1, NULL);
}

static void
test_rounding_needs_no_cells (void)
{
  g_assert_cmpfloat (estimate_stored_tube (80000), <, 1.2 * estimate_stored_tube (500));
}

/* The gap between a ribbed bar and a small block fills. One grid would pass the memory limit. */
static void
test_long_bar (void)
{
  g_autoptr (KerfMesh) part = kerf_test_join (
      kerf_test_voxels ("# # # # # # # # # # # # #/# . # . # . # . # . # . #", kerf_vec3 (800, 1, 1)),
      kerf_test_box (400, -1, 0.2, 401, -0.1, 0.8));
  g_autoptr (KerfMesh) offset = kerf_solid_offset (part, 0.08, 0.005, NULL, NULL);

  g_assert_false (kerf_gridded_check_cells (kerf_gridded_estimate_cells (part, 0.08, 0.005, NULL), NULL));
  kerf_assert_offset (offset, part, 0.08, 0.005);
}

static void
test_any_thread_count (void)
{
  g_autoptr (KerfMesh) bar = make_bar ();
  guint64 hashes[2];

  for (int i = 0; i < 2; i++)
    {
      kerf_parallel_set_threads (1 + 4 * i);

      g_autoptr (KerfMesh) offset = offset_thinly (MITRED, bar, 0.4, 0.1, NULL);

      hashes[i] = kerf_test_hash_mesh (offset);
    }
  kerf_parallel_set_threads (0);
  g_assert_cmpuint (hashes[0], ==, hashes[1]);
}

/* Work that outruns the cancel must still be whole. */
static void
test_cancel (void)
{
  g_autoptr (KerfMesh) bar = make_bar ();

  for (int step = 0; step < 6; step++)
    {
      KerfTestCanceller canceller;
      KerfJob job = kerf_test_canceller_start (&canceller, 0.15 * step);
      g_autoptr (KerfMesh) offset = offset_thinly (MITRED, bar, 0.4, 0.1, &job);

      kerf_test_canceller_finish (&canceller);
      if (offset != NULL && step > 0)
        kerf_assert_offset (offset, bar, 0.4, 0.1);
      else
        g_assert_null (offset);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/slabs/detail-vanishes", test_detail_vanishes);
  g_test_add_func ("/slabs/random-hulls", test_random_hulls);
  g_test_add_func ("/slabs/several-shells", test_several_shells);
  g_test_add_func ("/slabs/nothing-left", test_nothing_left);
  g_test_add_func ("/slabs/wrong-seams-are-refused", test_wrong_seams_are_refused);
  g_test_add_func ("/slabs/crowded-seam-is-given-up", test_crowded_seam_is_given_up);
  g_test_add_func ("/slabs/rounding-needs-no-cells", test_rounding_needs_no_cells);
  g_test_add_func ("/slabs/long-bar", test_long_bar);
  g_test_add_func ("/slabs/any-thread-count", test_any_thread_count);
  g_test_add_func ("/slabs/cancel", test_cancel);
  return g_test_run ();
}

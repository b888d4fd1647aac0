#include "base/parallel.h"
#include "cutter/drill.h"
#include "kerf-test-offset.h"
#include "mesh/hull-private.h"
#include "offset/field/proof-private.h"
#include "offset/mitre/mitred-private.h"
#include "offset/offset.h"

static gboolean
is_proved (const KerfMesh *offset, const KerfMesh *part, double distance, double tolerance)
{
  KerfField field = kerf_field_make (part, distance, tolerance, NULL);

  return kerf_offset_prove (&field, offset, NULL, NULL);
}

/* NULL unless it is proved; what is proved must be right. */
static KerfMesh *
try_mitring (const KerfMesh *part, double distance, double tolerance)
{
  KerfField field = kerf_field_make (part, distance, tolerance, NULL);
  g_autoptr (KerfMesh) offset = kerf_mitred_propose (&field, NULL, NULL);

  if (!offset || !kerf_offset_prove (&field, offset, NULL, NULL))
    return NULL;
  kerf_assert_offset (offset, part, distance, tolerance);
  return g_steal_pointer (&offset);
}

static void
assert_mitred_both_ways (const KerfMesh *part, double radius, double tolerance)
{
  for (int sign = -1; sign <= 1; sign += 2)
    {
      g_autoptr (KerfMesh) offset = try_mitring (part, sign * radius, tolerance);

      g_assert_nonnull (offset);
      g_assert_cmpint (kerf_test_count_handles (offset), ==, kerf_test_count_handles (part));
    }
}

static KerfMesh *
tilt (const KerfMesh *mesh)
{
  return kerf_mesh_transform (mesh, kerf_transform_rotation (kerf_vec3 (0.6, 0, 0.8), 1));
}

static void
test_faces_are_exact (void)
{
  g_autoptr (KerfMesh) cube = kerf_test_box (0, 0, 0, 20, 20, 20);
  g_autoptr (KerfMesh) inner = try_mitring (cube, -1, 0.1), outer = try_mitring (cube, 2, 0.05);
  double flat_area = 0;

  g_assert_cmpuint (inner->n_triangles, ==, 12);
  kerf_assert_near (kerf_test_volume (inner), 18 * 18 * 18, 1e-9);
  for (guint32 t = 0; t < outer->n_triangles; t++)
    if (kerf_mesh_triangle_box (outer, t).min.z > 22 - 1e-9)
      flat_area += kerf_mesh_area_vector (outer, t).z;
  kerf_assert_near (flat_area, 400, 1e-9);
}

/* Holes, pockets, bosses and steps have every mix of three convex and concave edges. */
static void
test_square_corners (void)
{
  g_autoptr (KerfMesh) block = kerf_test_voxels (
      "####### #.##### ####### ####### #######/####### #.###.# ####### ####### #######/....... ....... ...#... ....... ##.....",
      kerf_vec3 (2, 2, 3));
  g_autoptr (KerfMesh) tilted = tilt (block);

  assert_mitred_both_ways (block, 0.4, 0.1);
  assert_mitred_both_ways (tilted, 0.4, 0.01);
}

static void
test_round_and_slanting_holes (void)
{
  static const KerfVec2 countersunk[] = {
    { 2, 0 }, { 9, 0 }, { 9, 2 }, { 6, 2 }, { 6, 5 }, { 4, 5 }, { 2, 3 }
  };
  g_autoptr (KerfMesh) plate = kerf_test_box (0, 0, 0, 20, 20, 4);
  g_autoptr (KerfMesh) drilled =
      kerf_mesh_drill (plate, (KerfDrill){ kerf_vec3 (9, 10, 4), kerf_vec3 (0.28, 0, -0.96), 6 }, NULL, NULL);

  assert_mitred_both_ways (drilled, 0.3, 0.02);
  for (guint sides = 6; sides <= 96; sides *= 4)
    {
      g_autoptr (KerfMesh) bush = kerf_shape_revolve (countersunk, G_N_ELEMENTS (countersunk), sides);

      assert_mitred_both_ways (bush, 0.4, 0.1);
      assert_mitred_both_ways (bush, 0.4, 0.02);
    }
}

static void
test_details_that_vanish (void)
{
  g_autoptr (KerfMesh) fork = kerf_test_voxels ("###/#.#/#.#", kerf_vec3 (3, 8, 4));
  g_autoptr (KerfMesh) tilted = tilt (fork);

  assert_mitred_both_ways (tilted, 1.49, 0.1);
  for (int sign = -1; sign <= 1; sign += 2)
    {
      g_assert_null (try_mitring (tilted, sign * 1.5, 0.1));
      g_assert_null (try_mitring (tilted, sign * 1.52, 0.1));
    }
}

/* Each of these but the first has one fault, and is within the tolerance unless that is the fault. */
static void
test_proof_finds_faults (void)
{
  g_autoptr (KerfMesh) cube = kerf_test_box (0, 0, 0, 20, 20, 20);
  g_autoptr (KerfMesh) right = kerf_test_box (1, 1, 1, 19, 19, 19),
                       near = kerf_test_box (1, 1, 0.8, 19, 19, 19),
                       far = kerf_test_box (1, 1, 1.2, 19, 19, 19);
  g_autoptr (KerfMesh) inside_out = kerf_mesh_reverse (right);
  g_autoptr (KerfMesh) nested =
      kerf_test_join (kerf_mesh_ref (right), kerf_test_box (1.05, 1.05, 1.05, 18.95, 18.95, 18.95));
  g_autoptr (KerfMesh) pair = kerf_test_join (kerf_mesh_ref (cube), kerf_test_box (21.95, 3, 3, 40, 15, 15));
  g_autoptr (KerfMesh) grown = try_mitring (cube, 1, 0.1);

  g_assert_true (is_proved (right, cube, -1, 0.1));
  g_assert_false (is_proved (near, cube, -1, 0.1));
  g_assert_false (is_proved (far, cube, -1, 0.1));
  g_assert_false (is_proved (inside_out, cube, -1, 0.1));
  g_assert_false (is_proved (nested, cube, -1, 0.1));
  g_assert_false (is_proved (grown, cube, -1, 0.1));
  g_assert_null (try_mitring (pair, 1, 0.1));
}

/* Whatever is proved must be right, and most of these are simple enough to be. */
static void
test_random_hulls (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (11);
  int n_proved = 0;

  for (int round = 0; round < 24; round++)
    {
      KerfVec3 points[9];

      for (size_t i = 0; i < G_N_ELEMENTS (points); i++)
        points[i] = kerf_vec3_scale (kerf_test_random_direction (random), 10);

      g_autoptr (KerfMesh) hull = kerf_convex_hull (points, G_N_ELEMENTS (points), NULL);
      g_autoptr (KerfMesh) offset = try_mitring (hull, round % 2 ? 0.3 : -0.3, round % 3 ? 0.02 : 0.07);

      n_proved += offset != NULL;
    }
  g_assert_cmpint (n_proved, >=, 18);
}

/* On the grid this would pass the memory limit. */
static void
test_long_edges (void)
{
  g_autoptr (KerfMesh) grille =
      kerf_test_voxels ("####### #.#.#.# ####### #.#.#.# #######", kerf_vec3 (300, 300, 300));
  guint64 hashes[2];

  for (int i = 0; i < 2; i++)
    {
      kerf_parallel_set_threads (1 + 4 * i);

      g_autoptr (KerfOffset) offset =
          kerf_offset_new (grille, &(KerfOffsetOptions){ 0.08, 0.02 }, NULL, NULL);

      kerf_assert_offset (offset->mesh, grille, 0.08, 0.02);
      hashes[i] = kerf_test_hash_mesh (offset->mesh);
    }
  kerf_parallel_set_threads (0);
  g_assert_cmpuint (hashes[0], ==, hashes[1]);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/mitred/faces-are-exact", test_faces_are_exact);
  g_test_add_func ("/mitred/square-corners", test_square_corners);
  g_test_add_func ("/mitred/details-that-vanish", test_details_that_vanish);
  g_test_add_func ("/mitred/proof-finds-faults", test_proof_finds_faults);
  g_test_add_func ("/mitred/long-edges", test_long_edges);
  g_test_add_func ("/mitred/random-hulls", test_random_hulls);
  g_test_add_func ("/mitred/round-and-slanting-holes", test_round_and_slanting_holes);
  return g_test_run ();
}

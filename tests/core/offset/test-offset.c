#include "base/parallel.h"
#include "kerf-test-offset.h"
#include "mesh/builder.h"
#include "mesh/hull-private.h"
#include "offset/offset.h"
#include "offset/solid-private.h"

#include <string.h>

static KerfOffset *
offset_by (const KerfMesh *mesh, double distance, double tolerance)
{
  g_autoptr (GError) error = NULL;
  KerfOffset *offset = kerf_offset_new (mesh, &(KerfOffsetOptions){ distance, tolerance }, NULL, &error);

  g_assert_no_error (error);
  return offset;
}

/* On the grid, which must cope with every shape, and by whichever route the product takes. Returns the first.
 */
static KerfMesh *
assert_true_offset (const KerfMesh *part, double distance, double tolerance)
{
  KerfMesh *gridded = kerf_gridded_offset (part, distance, tolerance, NULL, NULL);
  g_autoptr (KerfOffset) offset = offset_by (part, distance, tolerance);

  kerf_assert_offset (gridded, part, distance, tolerance);
  if (kerf_test_hash_mesh (offset->mesh) != kerf_test_hash_mesh (gridded))
    kerf_assert_offset (offset->mesh, part, distance, tolerance);
  g_assert_cmpfloat (kerf_deviation_size (offset->deviation), <=, tolerance);
  return gridded;
}

/* A prism of @teeth teeth, which @turns twist into a thread. */
static KerfMesh *
make_gear (double radius, double depth, guint teeth, double height, double turns, guint floors)
{
  g_auto (KerfBuilder) builder = { 0 };
  guint sides = MAX (4 * teeth, 24);

  for (guint floor = 0; floor <= floors; floor++)
    for (guint i = 0; i < sides; i++)
      {
        double angle = 2 * G_PI * i / sides, phase = teeth * (angle - 2 * G_PI * turns * floor / floors);
        double reach = radius + depth * CLAMP (1.5 * sin (phase + G_PI / 4), -1, 1);

        kerf_builder_add_vertex (
            &builder, kerf_vec3 (reach * cos (angle), reach * sin (angle), height * floor / floors));
      }

  guint32 bottom = kerf_builder_add_vertex (&builder, kerf_vec3 (0, 0, 0)),
          top = kerf_builder_add_vertex (&builder, kerf_vec3 (0, 0, height));

  for (guint i = 0; i < sides; i++)
    {
      guint next = (i + 1) % sides;

      kerf_builder_add_triangle (&builder, bottom, next, i);
      kerf_builder_add_triangle (&builder, top, floors * sides + i, floors * sides + next);
      for (guint row = 0; row < floors * sides; row += sides)
        kerf_builder_add_quad (&builder, row + i, row + next, row + sides + next, row + sides + i);
    }
  return kerf_builder_build (&builder);
}

static void
test_crossings_are_seen (void)
{
  g_autoptr (KerfMesh) apart =
      kerf_test_join (kerf_test_box (0, 0, 0, 2, 2, 2), kerf_test_box (3, 0, 0, 5, 2, 2));
  g_autoptr (KerfMesh) overlapping =
      kerf_test_join (kerf_test_box (0, 0, 0, 2, 2, 2), kerf_test_box (1, 0.3, 0.6, 5, 4, 3));

  g_assert_cmpuint (kerf_test_count_crossings (apart), ==, 0);
  g_assert_cmpuint (kerf_test_count_crossings (overlapping), >, 0);
}

static void
test_cube_inward (void)
{
  g_autoptr (KerfMesh) cube = kerf_test_box (0, 0, 0, 20, 20, 20);
  g_autoptr (KerfMesh) inner = assert_true_offset (cube, -1, 0.1);

  g_assert_cmpuint (inner->n_triangles, ==, 12);
  for (guint32 v = 0; v < inner->n_vertices; v++)
    for (int axis = 0; axis < 3; axis++)
      g_assert_cmpfloat (fabsf ((float) inner->vertices[v].at[axis] - 10), ==, 9);
}

static void
test_cube_outward (void)
{
  g_autoptr (KerfMesh) cube = kerf_test_box (0, 0, 0, 20, 20, 20);
  g_autoptr (KerfMesh) outer = assert_true_offset (cube, 2, 0.05);
  double blend_area = 12 * 20 * G_PI + 16 * G_PI, flat_area = 0;

  kerf_assert_near (kerf_test_volume (outer), 8000 + 6 * 400 * 2 + 12 * 20 * G_PI + 32 * G_PI / 3,
                    blend_area * 0.05);
  for (guint32 t = 0; t < outer->n_triangles; t++)
    if (kerf_mesh_triangle_box (outer, t).min.z > 22 - 1e-6)
      flat_area += kerf_mesh_area_vector (outer, t).z;
  g_assert_cmpfloat (flat_area, >, 18 * 18);
  g_assert_cmpuint (outer->n_triangles, <, 1500);
}

static void
test_slot_fills (void)
{
  g_autoptr (KerfMesh) fork = kerf_test_voxels ("###/#.#/#.#", kerf_vec3 (3, 8, 4));
  g_autoptr (KerfMesh) grown = assert_true_offset (fork, 2, 0.1);
  g_autoptr (KerfBvh) bvh = kerf_bvh_new (grown, NULL);
  KerfHit hit;

  /* The blends over its two lips meet in a crease. */
  g_assert_true (kerf_bvh_raycast (bvh, kerf_vec3 (4.5, 4, 20), kerf_vec3 (0, 0, -1), 20, &hit));
  kerf_assert_near (hit.point.z, 12 + sqrt (4 - 1.5 * 1.5), 0.16);
  g_assert_cmpuint (kerf_test_count_shells (grown), ==, 1);
}

/* The bridge is exactly twice the distance thick, and tilted so that rounding makes it a little more and
 * less. */
static void
test_bridge_vanishes (void)
{
  g_autoptr (KerfMesh) upright =
      kerf_test_voxels ("####### ####### #######/##...## ##...## ##...##", kerf_vec3 (3, 3, 3));
  g_autoptr (KerfMesh) tilted =
      kerf_mesh_transform (upright, kerf_transform_rotation (kerf_vec3 (0.6, 0, 0.8), 1));
  g_autoptr (KerfMesh) shrunk = assert_true_offset (tilted, -1.5, 0.1);

  g_assert_cmpuint (kerf_test_count_shells (shrunk), ==, 2);
  g_assert_cmpint (kerf_test_count_handles (shrunk), ==, 0);
}

static void
test_ring_closes (void)
{
  g_autoptr (KerfMesh) ring = kerf_shape_torus (4, 2, 32);
  g_autoptr (KerfMesh) open = assert_true_offset (ring, 1.5, 0.1);
  g_autoptr (KerfMesh) closed = assert_true_offset (ring, 2.5, 0.1);

  g_assert_cmpint (kerf_test_count_handles (open), ==, 1);
  g_assert_cmpint (kerf_test_count_handles (closed), ==, 0);
}

static void
test_knife_edge (void)
{
  const KerfVec3 corners[] = { { { 0, 0, -2 } }, { { 0, 0, 2 } }, { { 30, 0, 0 } },
                               { { 0, 9, -2 } }, { { 0, 9, 2 } }, { { 30, 9, 0 } } };
  g_autoptr (KerfMesh) wedge = kerf_convex_hull (corners, G_N_ELEMENTS (corners), NULL);
  g_autoptr (KerfMesh) shrunk = assert_true_offset (wedge, -1, 0.05);

  g_assert_cmpuint (shrunk->n_triangles, ==, 8);
  kerf_assert_near (shrunk->box.max.x, 30 - hypot (30, 2) / 2, 1e-5);
}

static void
test_gear_and_thread (void)
{
  g_autoptr (KerfMesh) gear = make_gear (6, 0.8, 14, 3, 0, 1);
  g_autoptr (KerfMesh) thread = make_gear (3, 0.5, 1, 6, 3, 36);

  for (int sign = -1; sign <= 1; sign += 2)
    {
      kerf_mesh_unref (assert_true_offset (gear, sign * 0.8, 0.06));
      kerf_mesh_unref (assert_true_offset (thread, sign * 0.8, 0.06));
    }
}

static void
test_overlapping_shells (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (3);

  for (int round = 0; round < 3; round++)
    {
      g_autoptr (KerfMesh) heap = kerf_shape_sphere (3, 8);

      for (int i = 0; i < 5; i++)
        {
          g_autoptr (KerfMesh) plank = kerf_test_box (-1, -2, 0, 5, 1, g_rand_double_range (random, 0.01, 3));

          heap = kerf_test_join (heap, kerf_mesh_transform (plank, kerf_transform_rotation (
                                                                       kerf_test_random_direction (random),
                                                                       g_rand_double_range (random, 0, 6))));
        }

      g_autoptr (KerfMesh) grown = assert_true_offset (heap, 1 + round, 0.1);

      g_assert_cmpuint (kerf_test_count_shells (grown), ==, 1);
    }
}

/* Such parts are thinned out first, which must not blunt a needle or a sector, nor trip over a pinched
 * vertex.
 */
static void
test_dense_part (void)
{
  static const KerfVec2 profile[] = { { 0, 0 }, { 3, 3 }, { 6, 3.01 }, { 3, 3.02 }, { 0.05, 4 }, { 0, 9 } };
  g_autoptr (KerfMesh) top = kerf_shape_revolve (profile, G_N_ELEMENTS (profile), 1200);
  g_autoptr (KerfMesh) pair = kerf_test_join (
      kerf_mesh_transform (top, kerf_transform_scaling (kerf_vec3 (1, 1, -1))), kerf_mesh_ref (top));
  g_auto (KerfBuilder) builder = { 0 };

  for (guint32 v = 0; v < pair->n_vertices; v++)
    kerf_builder_add_vertex (&builder, pair->vertices[v]);
  for (guint32 edge = 0; edge < 3 * pair->n_triangles; edge++)
    kerf_array_push (&builder.corners,
                     kerf_vec3_length (pair->vertices[pair->corners[edge]]) == 0 ? 0 : pair->corners[edge]);

  g_autoptr (KerfMesh) pinched = kerf_builder_build (&builder);
  g_autoptr (KerfMesh) grown = assert_true_offset (pinched, 1, 0.1);

  g_assert_cmpuint (pinched->n_vertices, ==, pair->n_vertices - 1);
  kerf_assert_vec3_near (grown->box.max, kerf_vec3 (7, 7, 10), 0.1 * sqrt (3));
}

static void
test_small_void_is_kept (void)
{
  g_autoptr (KerfMesh) pocket = kerf_test_box (11, 12, 13, 13.5, 14.5, 15.5);
  g_autoptr (KerfMesh) block =
      kerf_test_join (kerf_test_box (0, 0, 0, 30, 30, 30), kerf_mesh_reverse (pocket));
  g_autoptr (KerfMesh) grown = assert_true_offset (block, 1, 0.1);

  g_assert_cmpuint (kerf_test_count_shells (grown), ==, 2);
}

/* A void stays with the shell around it, and so do shells whose offsets would meet. */
static void
test_batches (void)
{
  g_autoptr (KerfMesh) hole = kerf_test_box (1, 1, 1, 3, 3, 3);
  g_autoptr (KerfMesh) part =
      kerf_test_join (kerf_test_join (kerf_test_box (0, 0, 0, 4, 4, 4), kerf_mesh_reverse (hole)),
                      kerf_test_join (kerf_test_box (5, 0, 0, 9, 4, 4), kerf_test_box (0, 0, 7, 9, 4, 8)));
  static const struct
  {
    double distance, enough_cells;
    guint count;
  } cases[] = { { -1, 0, 3 }, { 0.4, 0, 3 }, { 0.5, 0, 2 }, { 1.5, 0, 1 }, { 0.4, INFINITY, 1 } };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (GArray) batches =
          kerf_batches_plan (part, cases[i].distance, 0.05, cases[i].enough_cells, NULL);
      double volume = 0;

      g_assert_cmpuint (batches->len, ==, cases[i].count);
      for (guint k = 0; k < batches->len; k++)
        {
          const KerfMesh *mesh = g_array_index (batches, KerfShellBatch, k).mesh;

          kerf_assert_solid (mesh);
          volume += fabs (kerf_mesh_measure (mesh).volume);
        }
      kerf_assert_near (volume, 64 - 8 + 64 + 36, 1e-9);
    }
}

/* The thin plate is expected to cost enough for a batch of its own, and leaves nothing. */
static void
test_offset_in_batches (void)
{
  g_autoptr (KerfMesh) part = kerf_test_join (
      kerf_test_join (kerf_test_box (0, 0, 0, 4, 4, 4), kerf_test_box (5, 0, 0, 11, 4, 4)),
      kerf_test_join (kerf_test_box (-5, 0, 0, -4.9, 0.1, 0.1), kerf_test_box (0, 0, -3, 130, 130, -2.8)));
  g_autoptr (GArray) batches = kerf_batches_plan (part, -1, 0.02, KERF_BATCH_CELLS, NULL);
  g_autoptr (KerfOffset) offset = offset_by (part, -1, 0.02);
  const KerfMesh *inside = offset->mesh;

  kerf_assert_offset (inside, part, -1, 0.02);
  g_assert_cmpuint (batches->len, >, 1);
  g_assert_cmpuint (kerf_test_count_shells (inside), ==, 2);
  kerf_assert_near (kerf_mesh_measure (inside).volume, 8 + 16, 1e-4);
}

static void
test_nothing_left (void)
{
  g_autoptr (KerfMesh) rod = kerf_test_box (0, 0, 0, 3, 3, 12);

  for (KerfOffsetMethod method = KERF_OFFSET_SOLID; method <= KERF_OFFSET_VERTEX; method++)
    {
      g_autoptr (GError) error = NULL;

      g_assert_null (kerf_offset_new (rod, &(KerfOffsetOptions){ -2, 0, method }, NULL, &error));
      g_assert_error (error, KERF_ERROR, KERF_ERROR_IMPOSSIBLE);

      double largest = g_ascii_strtod (strstr (error->message, "works is ") + strlen ("works is "), NULL);
      g_autoptr (KerfOffset) offset = offset_by (rod, -largest, 0);

      kerf_assert_near (largest, 1.44, 0.05);
      kerf_assert_solid (offset->mesh);
    }
}

static void
test_refusals (void)
{
  static const struct
  {
    KerfOffsetOptions options;
    KerfError code;
  } cases[] = {
    { { 0 }, KERF_ERROR_SETTING },
    { { NAN }, KERF_ERROR_SETTING },
    { { 1e9 }, KERF_ERROR_SETTING },
    { { 1, -1 }, KERF_ERROR_SETTING },
    { { 50, 1e-4 }, KERF_ERROR_LIMIT },
    { { 1e-5 }, KERF_ERROR_LIMIT },
    { { 1, 1e-300 }, KERF_ERROR_LIMIT },
    { { -9e4 }, KERF_ERROR_IMPOSSIBLE },
    { { -9e4, 1e-9 }, KERF_ERROR_IMPOSSIBLE },
  };
  g_autoptr (KerfMesh) cube = kerf_test_box (0, 0, 0, 100, 100, 100);

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (GError) error = NULL;

      g_assert_null (kerf_offset_new (cube, &cases[i].options, NULL, &error));
      g_assert_error (error, KERF_ERROR, (int) cases[i].code);
    }
}

static void
test_deviation (void)
{
  g_autoptr (KerfMesh) cube = kerf_test_box (0, 0, 0, 20, 20, 20);
  g_autoptr (KerfMesh) mitred = kerf_test_box (-2, -2, -2, 22, 22, 22);
  KerfDeviation deviation = kerf_deviation_measure (cube, mitred, 2.5, NULL);
  g_autoptr (KerfDeviationMap) map = kerf_deviation_map_new (cube, mitred, 2, NULL);
  const float *values = g_bytes_get_data (map->values, NULL);

  kerf_assert_near (deviation.least, -0.5, 1e-9);
  kerf_assert_near (deviation.most, 2 * sqrt (3) - 2.5, 1e-9);
  kerf_assert_near (kerf_test_volume (map->mesh), 24 * 24 * 24, 1e-9);
  g_assert_cmpuint (map->mesh->n_vertices, ==, 8 + 18);
  for (guint32 v = 0; v < map->mesh->n_vertices; v++)
    {
      KerfVec3 point = map->mesh->vertices[v];

      kerf_assert_near (values[v], 2 * sqrt ((point.x != 10) + (point.y != 10) + (point.z != 10)) - 2, 1e-6);
    }
}

static void
test_any_thread_count (void)
{
  g_autoptr (KerfMesh) gear = make_gear (6, 0.8, 14, 3, 0, 1);
  guint64 hashes[2];

  for (int i = 0; i < 2; i++)
    {
      kerf_parallel_set_threads (1 + 4 * i);

      g_autoptr (KerfOffset) offset = offset_by (gear, 0.8, 0.06);

      hashes[i] = kerf_test_hash_mesh (offset->mesh);
    }
  kerf_parallel_set_threads (0);
  g_assert_cmpuint (hashes[0], ==, hashes[1]);
}

/* Each stage is stopped in turn. Work that outruns the cancel must still be whole. */
static void
test_cancel (void)
{
  g_autoptr (KerfMesh) gear = make_gear (6, 0.8, 14, 3, 0, 1);

  for (int step = 0; step < 6; step++)
    {
      KerfTestCanceller canceller;
      KerfJob job = kerf_test_canceller_start (&canceller, 0.15 * step);
      g_autoptr (GError) error = NULL;
      g_autoptr (KerfOffset) offset = kerf_offset_new (gear, &(KerfOffsetOptions){ 0.8, 0.06 }, &job, &error);

      kerf_test_canceller_finish (&canceller);
      if (offset != NULL && step > 0)
        kerf_assert_solid (offset->mesh);
      else
        g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/offset/crossings-are-seen", test_crossings_are_seen);
  g_test_add_func ("/offset/cube-inward", test_cube_inward);
  g_test_add_func ("/offset/cube-outward", test_cube_outward);
  g_test_add_func ("/offset/slot-fills", test_slot_fills);
  g_test_add_func ("/offset/bridge-vanishes", test_bridge_vanishes);
  g_test_add_func ("/offset/ring-closes", test_ring_closes);
  g_test_add_func ("/offset/knife-edge", test_knife_edge);
  g_test_add_func ("/offset/gear-and-thread", test_gear_and_thread);
  g_test_add_func ("/offset/overlapping-shells", test_overlapping_shells);
  g_test_add_func ("/offset/dense-part", test_dense_part);
  g_test_add_func ("/offset/small-void-is-kept", test_small_void_is_kept);
  g_test_add_func ("/offset/batches", test_batches);
  g_test_add_func ("/offset/in-batches", test_offset_in_batches);
  g_test_add_func ("/offset/nothing-left", test_nothing_left);
  g_test_add_func ("/offset/refusals", test_refusals);
  g_test_add_func ("/offset/deviation", test_deviation);
  g_test_add_func ("/offset/any-thread-count", test_any_thread_count);
  g_test_add_func ("/offset/cancel", test_cancel);
  return g_test_run ();
}

#include "base/parallel.h"
#include "hollow/hollow.h"
#include "kerf-test-crossings.h"
#include "kerf-test-offset.h"
#include "mesh/twins.h"
#include "offset/offset.h"
#include "solid/solid.h"

#define SIDE 4

/* By the tests' own checker, on the floats that a file would hold. */
static void
assert_clean (const KerfMesh *solid)
{
  kerf_assert_solid (solid);
  g_assert_cmpuint (kerf_test_count_crossings (solid), ==, 0);
}

static KerfMesh *
assert_union (KerfMesh *taken, double volume, double area, guint32 n_shells)
{
  g_autoptr (KerfMesh) part = taken;
  KerfMesh *united = kerf_solid_mend (part, NULL, NULL, NULL, NULL);

  assert_clean (united);
  kerf_assert_near (kerf_mesh_measure (united).volume, volume, 1e-5 * volume);
  kerf_assert_near (kerf_mesh_measure (united).area, area, 1e-5 * area);
  if (n_shells > 0)
    g_assert_cmpuint (kerf_test_count_shells (united), ==, n_shells);
  return united;
}

static KerfMesh *
with_cube (KerfMesh *other)
{
  return kerf_test_join (kerf_test_box (0, 0, 0, 10, 10, 10), other);
}

static void
test_pairs (void)
{
  g_autoptr (GPtrArray) unions = kerf_mesh_array_new ();

  g_ptr_array_add (unions, assert_union (with_cube (kerf_test_box (5, 5, 5, 15, 15, 15)), 1875, 1050, 1));
  g_ptr_array_add (unions, assert_union (with_cube (kerf_test_box (5, 0, 0, 15, 10, 10)), 1500, 800, 1));
  g_ptr_array_add (unions, assert_union (with_cube (kerf_test_box (10, 0, 0, 20, 10, 10)), 2000, 1000, 1));
  g_ptr_array_add (unions, assert_union (with_cube (kerf_test_box (10, 2, 2, 12, 4, 4)), 1008, 616, 1));
  g_ptr_array_add (unions, assert_union (with_cube (kerf_test_box (0, 0, 0, 10, 10, 10)), 1000, 600, 1));
  g_ptr_array_add (unions, assert_union (with_cube (kerf_test_box (2, 2, 2, 4, 4, 4)), 1000, 600, 1));
}

static void
test_clearances_and_cavities_stay (void)
{
  g_autoptr (KerfMesh) inner = kerf_test_box (2, 2, 2, 8, 8, 8);
  g_autoptr (KerfMesh) part = kerf_test_join (
      with_cube (kerf_mesh_reverse (inner)),
      kerf_test_join (kerf_test_box (10.001, 0, 0, 20, 10, 10), kerf_test_box (3, 3, 3, 4, 4, 4)));
  g_autoptr (KerfMesh) same = kerf_solid_mend (part, NULL, NULL, NULL, NULL);

  g_assert_true (same == part);
  kerf_mesh_unref (
      assert_union (kerf_test_join (with_cube (kerf_mesh_reverse (inner)), kerf_test_box (4, 4, 1, 6, 6, 9)),
                    1000 - 216 + 24, 600 + 216 - 8 + 48, 2));
}

/* With an empty cell all round. */
typedef gboolean Cells[SIDE + 2][SIDE + 2][SIDE + 2];

static KerfMesh *
make_random_box (GRand *random, Cells cells)
{
  int min[3], max[3];

  for (int axis = 0; axis < 3; axis++)
    {
      min[axis] = g_rand_int_range (random, 1, SIDE);
      max[axis] = g_rand_int_range (random, min[axis] + 1, SIDE + 2);
    }
  for (int x = min[0]; x < max[0]; x++)
    for (int y = min[1]; y < max[1]; y++)
      for (int z = min[2]; z < max[2]; z++)
        cells[x][y][z] = TRUE;
  return kerf_test_box (min[0], min[1], min[2], max[0], max[1], max[2]);
}

static KerfMeasures
measure_cells (Cells cells)
{
  KerfMeasures measures = { 0 };

  for (int x = 1; x <= SIDE + 1; x++)
    for (int y = 1; y <= SIDE + 1; y++)
      for (int z = 1; z <= SIDE + 1; z++)
        {
          gboolean here = cells[x][y][z];

          measures.volume += here;
          measures.area +=
              (here != cells[x - 1][y][z]) + (here != cells[x][y - 1][z]) + (here != cells[x][y][z - 1]);
        }
  return measures;
}

/* A needle or a speck left inside has no area, but would still count as a wall. */
static void
assert_nothing_buried (const KerfMesh *united, Cells cells, KerfTransform turn)
{
  g_autoptr (KerfBvh) bvh = kerf_bvh_new (united, NULL);
  KerfHit hit;

  for (int x = 1; x <= 2 * SIDE; x++)
    for (int y = 1; y <= 2 * SIDE; y++)
      for (int z = 1; z <= 2 * SIDE; z++)
        {
          KerfVec3 point =
              kerf_transform_point (&turn, kerf_vec3 ((x + 1) / 2.0, (y + 1) / 2.0, (z + 1) / 2.0));
          gboolean is_deep = TRUE;

          for (int k = 0; k < 8; k++)
            is_deep &= cells[(x + (k & 1)) / 2][(y + (k >> 1 & 1)) / 2][(z + (k >> 2)) / 2];
          g_assert_false (is_deep && kerf_bvh_nearest (bvh, point, 0.49, &hit));
        }
}

static KerfMesh *
round_to_float (const KerfMesh *mesh)
{
  KerfVec3 *vertices = kerf_copy (KerfVec3, mesh->vertices, mesh->n_vertices);

  for (guint32 v = 0; v < mesh->n_vertices; v++)
    for (int axis = 0; axis < 3; axis++)
      vertices[v].at[axis] = (float) vertices[v].at[axis];
  return kerf_mesh_new_take (vertices, mesh->n_vertices,
                             kerf_copy (guint32, mesh->corners, 3 * (size_t) mesh->n_triangles),
                             mesh->n_triangles, NULL);
}

/* Boxes on a small lattice share planes, edges and corners in every way. Counting cells gives the answer. */
static void
test_random_lattices (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (5);

  for (int round = 0; round < 150; round++)
    {
      Cells cells = { 0 };
      KerfTransform turn = kerf_transform_rotation (kerf_test_random_direction (random), round % 2);
      g_autoptr (KerfMesh) heap = make_random_box (random, cells);

      for (int i = 0; i <= round % 9; i++)
        heap = kerf_test_join (heap, make_random_box (random, cells));

      KerfMeasures expected = measure_cells (cells);
      g_autoptr (KerfMesh) turned = kerf_mesh_transform (heap, turn);
      g_autoptr (KerfMesh) united = assert_union (round_to_float (turned), expected.volume, expected.area, 0);

      assert_nothing_buried (united, cells, turn);
    }
}

static KerfMesh *
make_heap_of_rings (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (2);
  g_autoptr (KerfMesh) ring = kerf_shape_torus (5, 2, 16);
  KerfMesh *heap = kerf_shape_sphere (4.5, 16);

  for (int i = 0; i < 4; i++)
    heap = kerf_test_join (heap, kerf_mesh_transform (ring, kerf_transform_rotation (
                                                                kerf_test_random_direction (random), 1 + i)));
  return heap;
}

static void
test_curved_shells (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (4);
  g_autoptr (KerfMesh) heap = make_heap_of_rings ();
  g_autoptr (KerfMesh) united = kerf_solid_mend (heap, NULL, NULL, NULL, NULL);
  g_autoptr (KerfBvh) before = kerf_bvh_new (heap, NULL), after = kerf_bvh_new (united, NULL);

  kerf_assert_solid (united);
  for (int i = 0; i < 3000; i++)
    {
      KerfVec3 probe =
          kerf_vec3_scale (kerf_test_random_direction (random), g_rand_double_range (random, 0, 8));

      g_assert_cmpint (kerf_bvh_winding (after, probe), ==, kerf_bvh_winding (before, probe) > 0);
    }
  kerf_parallel_set_threads (1);

  g_autoptr (KerfMesh) again = kerf_solid_mend (heap, NULL, NULL, NULL, NULL);
  g_autoptr (KerfOffset) inside = kerf_offset_new (heap, &(KerfOffsetOptions){ -1.5, 0.15 }, NULL, NULL);

  kerf_parallel_set_threads (0);
  g_assert_cmpuint (kerf_test_hash_mesh (again), ==, kerf_test_hash_mesh (united));
  kerf_assert_offset (inside->mesh, united, -1.5, 0.15);
}

static void
test_buried_faces_are_no_walls (void)
{
  for (int start = 5; start <= 10; start += 5)
    {
      g_autoptr (KerfMesh) part = with_cube (kerf_test_box (start, 0, 0, 20, 10, 10));
      g_autoptr (KerfOffset) offset = kerf_offset_new (part, &(KerfOffsetOptions){ -2 }, NULL, NULL);
      KerfHollowOptions options = { 2, 0, TRUE, 2 };
      g_autoptr (KerfCavities) cavities = kerf_cavities_new (part, &options, NULL, NULL);
      g_autoptr (KerfHollow) hollow = kerf_hollow_new (cavities, &options, NULL, 0, NULL, NULL);

      kerf_assert_near (kerf_test_volume (offset->mesh), 16 * 6 * 6, 1e-3);
      g_assert_cmpuint (kerf_test_count_shells (offset->mesh), ==, 1);
      kerf_assert_solid (hollow->mesh);
      kerf_assert_near (kerf_test_volume (hollow->mesh), 2000 - 16 * 6 * 6 - 2 * G_PI, 0.01);
      g_assert_cmpuint (hollow->n_cavities, ==, 1);
    }
}

static KerfMesh *
combine (const KerfMesh *a, KerfOperation operation, const KerfMesh *b, GError **error)
{
  return kerf_solid_combine ((const KerfMesh *[]){ a, b }, 2, operation, NULL, error);
}

static gboolean
apply_rule (gboolean a, KerfOperation operation, gboolean b)
{
  return operation == KERF_OPERATION_UNION ? a || b : operation == KERF_OPERATION_SUBTRACT ? a && !b : a && b;
}

/* Each result is stored as floats and combined again. Once turned, shared faces only nearly coincide; the
 * area shows any film that is left. */
static void
test_chained_lattices (void)
{
  static const double angles[] = { 0, 1e-7, 2e-6, 1e-3, 0.54, 2.1 };
  g_autoptr (GRand) random = g_rand_new_with_seed (11);

  for (int round = 0; round < (g_test_thorough () ? 6000 : 60); round++)
    {
      KerfTransform turn = kerf_transform_rotation (kerf_test_random_direction (random),
                                                    angles[round % G_N_ELEMENTS (angles)]);
      g_autoptr (KerfMesh) solid = NULL;
      Cells cells = { 0 };

      for (int step = 0; step < 7; step++)
        {
          KerfOperation operation =
              step < 2 ? KERF_OPERATION_UNION : (KerfOperation) (g_rand_int_range (random, 0, 5) / 2);
          Cells next = { 0 };
          g_autoptr (KerfMesh) box = make_random_box (random, next), turned = kerf_mesh_transform (box, turn),
                               tool = round_to_float (turned);
          g_autoptr (GError) error = NULL;
          g_autoptr (KerfMesh) result =
              solid != NULL ? combine (solid, operation, tool, &error) : kerf_mesh_ref (tool);

          for (int i = 0; i < (SIDE + 2) * (SIDE + 2) * (SIDE + 2); i++)
            ((gboolean *) next)[i] = apply_rule (((gboolean *) cells)[i], operation, ((gboolean *) next)[i]);

          KerfMeasures expected = measure_cells (next);

          if (expected.volume == 0)
            {
              g_assert_error (error, KERF_ERROR, KERF_ERROR_IMPOSSIBLE);
              continue;
            }
          g_assert_no_error (error);
          assert_clean (result);
          kerf_assert_near (kerf_mesh_measure (result).volume, expected.volume, 1e-3);
          kerf_assert_near (kerf_mesh_measure (result).area, expected.area, 1e-2);
          memcpy (cells, next, sizeof cells);
          g_clear_pointer (&solid, kerf_mesh_unref);
          solid = round_to_float (result);
        }
    }
}

/* A solid against a copy of itself, from all but coincident to well apart. */
static void
test_turned_copies (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (3);
  g_autoptr (KerfMesh) ring = kerf_shape_torus (5, 2, 8), box = kerf_test_box (-6, -4, -2, 6, 4, 2);

  for (int round = 0; round < (g_test_thorough () ? 1600 : 16); round++)
    {
      const KerfMesh *a = round / 8 % 2 ? ring : box;
      g_autoptr (KerfMesh) b = kerf_mesh_transform (
          a, kerf_transform_rotation (kerf_test_random_direction (random),
                                      g_rand_double_range (random, 0.1, 1) * pow (10, -(round % 8))));
      double volumes[3] = { 0 };

      for (KerfOperation operation = 0; operation < 3; operation++)
        {
          g_autoptr (GError) error = NULL;
          g_autoptr (KerfMesh) result = combine (a, operation, b, &error);

          /* Then the difference is too thin to be anything. */
          if (operation == KERF_OPERATION_SUBTRACT && round % 8 > 3
              && g_error_matches (error, KERF_ERROR, KERF_ERROR_IMPOSSIBLE))
            continue;
          g_assert_no_error (error);
          assert_clean (result);
          volumes[operation] = kerf_test_volume (result);
        }
      kerf_assert_near (volumes[KERF_OPERATION_UNION] + volumes[KERF_OPERATION_INTERSECT],
                        2 * kerf_test_volume (a), 0.03);
      kerf_assert_near (volumes[KERF_OPERATION_SUBTRACT] + volumes[KERF_OPERATION_INTERSECT],
                        kerf_test_volume (a), 0.03);
    }
}

static void
test_pinched_edge_is_parted (void)
{
  g_autoptr (KerfMesh) a = kerf_test_box (0, 0, 0, 10, 10, 10), b = kerf_test_box (10, 10, 2, 20, 20, 8);
  g_autoptr (KerfMesh) united = combine (a, KERF_OPERATION_UNION, b, NULL);
  KerfEdgeCensus census;

  assert_clean (united);
  g_free (kerf_twins_find (united->vertices, united->n_vertices, united->corners, united->n_triangles, NULL,
                           &census));
  g_assert_cmpuint (census.n_shared, ==, 0);
  kerf_assert_near (kerf_test_volume (united), 1600, 0.01);
}

/* A speck that was there before stays, however small; one that the subtraction chips off does not. */
static void
test_splinters (void)
{
  g_autoptr (KerfMesh) part = with_cube (kerf_test_box (11, 0, 0, 11.1, 0.1, 2e-4));
  g_autoptr (KerfMesh) chip = kerf_test_box (-1, -1, -1, 0.1, 0.1, 2e-4),
                       corner = kerf_test_box (-0.5, -0.5, -0.5, 1, 1, 1);
  g_autoptr (KerfMesh) tool = combine (corner, KERF_OPERATION_SUBTRACT, chip, NULL);
  g_autoptr (KerfMesh) result = combine (part, KERF_OPERATION_SUBTRACT, tool, NULL);

  g_assert_cmpuint (kerf_test_count_shells (result), ==, 2);
  kerf_assert_near (result->box.max.x, 11.1, 1e-5);
  kerf_assert_near (kerf_test_volume (result), 999, 1e-4);
}

static void
count_fault (KerfFault fault, KerfVec3 from, KerfVec3 to, void *counts)
{
  ((guint *) counts)[fault]++;
}

static void
test_faults_are_reported (void)
{
  const KerfBox boxes[KERF_N_FAULTS] = {
    [KERF_FAULT_CROSSING] = { kerf_vec3 (3, 4, 6), kerf_vec3 (15, 15, 15) },
    [KERF_FAULT_OVERLAP] = { kerf_vec3 (10.000002, 2, 3), kerf_vec3 (12, 4, 4) },
    [KERF_FAULT_BURIED] = { kerf_vec3 (2, 2, 2), kerf_vec3 (4, 4, 4) },
  };

  for (KerfFault fault = 0; fault < KERF_N_FAULTS; fault++)
    {
      g_autoptr (KerfMesh) part = with_cube (kerf_shape_box (boxes[fault].min, boxes[fault].max));
      guint counts[KERF_N_FAULTS] = { 0 };
      g_autoptr (KerfMesh) solid = kerf_solid_mend (part, count_fault, counts, NULL, NULL);

      g_assert_cmpuint (kerf_test_count_shells (solid), ==, 1);
      for (KerfFault other = 0; other < KERF_N_FAULTS; other++)
        g_assert_cmpint (counts[other] > 0, ==, other == fault);
    }
}

/* The search proves most of a fine surface sound without testing pairs, and must still find one stray vertex.
 */
static void
test_one_stray_vertex (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (8);
  g_autoptr (KerfMesh) ball = kerf_shape_sphere (20, 96),
                       same = kerf_solid_mend (ball, NULL, NULL, NULL, NULL);

  g_assert_true (same == ball);
  for (int round = 0; round < 12; round++)
    {
      g_autoptr (KerfMesh) part = round_to_float (ball), solid = NULL;
      KerfVec3 *vertex = (KerfVec3 *) &part->vertices[g_rand_int_range (random, 0, part->n_vertices)];

      *vertex = kerf_vec3_scale (kerf_vec3_step (*vertex, kerf_test_random_direction (random), 4),
                                 round % 2 ? 1 : -1.3);
      part->box = kerf_box_include (part->box, *vertex);
      solid = kerf_solid_mend (part, NULL, NULL, NULL, NULL);
      g_assert_cmpint (solid != part, ==, kerf_test_count_crossings (part) > 0);
      assert_clean (solid);
    }
}

static void
test_tags_are_kept (void)
{
  g_autoptr (KerfMesh) block = kerf_test_box (0, 0, 0, 10, 10, 10), tool = kerf_test_box (4, 4, 7, 6, 6, 12);
  guint32 *tags = g_new (guint32, tool->n_triangles);
  double area = 0;

  for (guint32 t = 0; t < tool->n_triangles; t++)
    tags[t] = 7;
  tool->tags = tags;

  g_autoptr (KerfMesh) drilled = combine (block, KERF_OPERATION_SUBTRACT, tool, NULL);

  for (guint32 t = 0; t < drilled->n_triangles; t++)
    area += kerf_mesh_get_tag (drilled, t) / 7.0 * kerf_vec3_length (kerf_mesh_area_vector (drilled, t));
  kerf_assert_near (area, 4 + 8 * 3, 1e-6);
}

static void
test_refusals (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autoptr (KerfMesh) slab = kerf_test_box (-10, -10, -0.1, 10, 10, 0.1);
  g_autoptr (GPtrArray) slabs = kerf_mesh_array_new ();
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  KerfJob job = kerf_job_make (cancellable, NULL);
  g_autoptr (GError) error = NULL;

  for (int i = 0; i < 150; i++)
    g_ptr_array_add (
        slabs, kerf_mesh_transform (slab, kerf_transform_rotation (kerf_test_random_direction (random), i)));

  g_autoptr (KerfMesh) tangle = kerf_mesh_merge ((const KerfMesh *const *) slabs->pdata, slabs->len);
  g_autoptr (KerfMesh) sheet = kerf_mesh_new_take (kerf_copy (KerfVec3, slab->vertices, 3), 3,
                                                   kerf_copy (guint32, ((guint32[]){ 0, 1, 2 }), 3), 1, NULL);

  g_assert_null (kerf_solid_mend (tangle, NULL, NULL, NULL, &error));
  g_assert_error (error, KERF_ERROR, KERF_ERROR_LIMIT);
  g_clear_error (&error);
  g_assert_null (combine (slab, KERF_OPERATION_UNION, sheet, &error));
  g_assert_error (error, KERF_ERROR, KERF_ERROR_NOT_SOLID);
  g_clear_error (&error);
  g_cancellable_cancel (cancellable);
  g_assert_null (kerf_solid_mend (tangle, NULL, NULL, &job, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/solid/pairs", test_pairs);
  g_test_add_func ("/solid/clearances-and-cavities-stay", test_clearances_and_cavities_stay);
  g_test_add_func ("/solid/curved-shells", test_curved_shells);
  g_test_add_func ("/solid/buried-faces-are-no-walls", test_buried_faces_are_no_walls);
  g_test_add_func ("/solid/random-lattices", test_random_lattices);
  g_test_add_func ("/solid/chained-lattices", test_chained_lattices);
  g_test_add_func ("/solid/turned-copies", test_turned_copies);
  g_test_add_func ("/solid/pinched-edge-is-parted", test_pinched_edge_is_parted);
  g_test_add_func ("/solid/faults-are-reported", test_faults_are_reported);
  g_test_add_func ("/solid/one-stray-vertex", test_one_stray_vertex);
  g_test_add_func ("/solid/tags-are-kept", test_tags_are_kept);
  g_test_add_func ("/solid/refusals", test_refusals);
  g_test_add_func ("/solid/splinters", test_splinters);
  return g_test_run ();
}

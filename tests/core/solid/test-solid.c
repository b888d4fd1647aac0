#include "base/parallel.h"
#include "hollow/hollow.h"
#include "kerf-test-offset.h"
#include "offset/offset.h"
#include "solid/solid.h"

#define SIDE 4

static KerfMesh *
assert_union (KerfMesh *taken, double volume, double area, guint32 n_shells)
{
  g_autoptr (KerfMesh) part = taken;
  KerfMesh *united = kerf_solid_mend (part, NULL, NULL, NULL, NULL);

  kerf_assert_solid (united);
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

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/solid/pairs", test_pairs);
  g_test_add_func ("/solid/clearances-and-cavities-stay", test_clearances_and_cavities_stay);
  g_test_add_func ("/solid/curved-shells", test_curved_shells);
  g_test_add_func ("/solid/buried-faces-are-no-walls", test_buried_faces_are_no_walls);
  g_test_add_func ("/solid/random-lattices", test_random_lattices);
  return g_test_run ();
}

#include "kerf-test.h"
#include "planar/section.h"

static KerfRegion *
rectangle (double x0, double y0, double x1, double y1)
{
  return kerf_region_new_rectangle ((KerfRect){ { x0, y0 }, { x1, y1 } });
}

/* Clockwise when @x1 is less than @x0. */
static void
add_rectangle (KerfRegion *region, double x0, double y0, double x1, double y1)
{
  kerf_region_add_ring (region, (KerfVec2[]){ { x0, y0 }, { x1, y0 }, { x1, y1 }, { x0, y1 } }, 4);
}

static void
assert_takes (KerfRegion *found, double area, guint32 n_rings)
{
  g_autoptr (KerfRegion) region = found;

  kerf_assert_near (kerf_region_area (region), area, 1e-9);
  g_assert_cmpuint (kerf_region_count_rings (region), ==, n_rings);
}

static void
test_measures (void)
{
  g_autoptr (KerfRegion) frame = rectangle (0, 0, 10, 6);

  add_rectangle (frame, 9, 1, 7, 5);
  kerf_assert_near (kerf_region_area (frame), 52, 0);
  kerf_assert_near (kerf_region_perimeter (frame), 44, 0);
  kerf_assert_near (kerf_region_boundary_distance (frame, kerf_vec2 (6, 3)), 1, 0);
  g_assert_true (kerf_region_contains (frame, kerf_vec2 (6, 1)));
  g_assert_false (kerf_region_contains (frame, kerf_vec2 (8, 3)));
  g_assert_true (kerf_region_is_plain (frame));
}

static void
test_booleans (void)
{
  g_autoptr (KerfRegion) a = rectangle (0, 0, 4, 4);
  g_autoptr (KerfRegion) b = rectangle (2, 2, 6, 6);
  g_autoptr (KerfRegion) inner = rectangle (0.5, 0.5, 1.5, 1.5);
  g_autoptr (KerfRegion) none = kerf_region_new ();
  g_autoptr (KerfRegion) rounded = kerf_region_buffer (a, 1, 1e-3);

  assert_takes (kerf_region_union (a, b), 28, 1);
  assert_takes (kerf_region_intersection (a, b), 4, 1);
  assert_takes (kerf_region_difference (a, inner), 15, 2);
  assert_takes (kerf_region_intersection (a, none), 0, 0);
  assert_takes (kerf_region_buffer_mitred (a, 1), 36, 1);
  assert_takes (kerf_region_buffer (a, -2.5, 0.01), 0, 0);
  assert_takes (kerf_region_simplify (none, 1), 0, 0);
  kerf_assert_near (kerf_region_area (rounded), 32 + G_PI, 2 * G_PI * 1e-3);
  g_assert_true (kerf_region_intersects (a, b));
  g_assert_true (kerf_region_intersects (a, inner));
  g_assert_false (kerf_region_intersects (b, inner));
}

static void
test_separate (void)
{
  g_auto (KerfRegion) nested = { 0 };
  g_autoptr (GPtrArray) parts = NULL;

  add_rectangle (&nested, 6, 4, 4, 6);
  add_rectangle (&nested, 0, 0, 10, 10);
  add_rectangle (&nested, 3, 3, 7, 7);
  add_rectangle (&nested, 9, 1, 1, 9);
  parts = kerf_region_separate (&nested);
  g_assert_cmpuint (parts->len, ==, 2);
  kerf_assert_near (kerf_region_area (parts->pdata[0]), 36, 0);
  kerf_assert_near (kerf_region_area (parts->pdata[1]), 12, 0);
}

/* Rings on a coarse lattice cross, touch and share stretches in every way. */
static void
test_resolve_random (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (5);

  for (int round = 0; round < 200; round++)
    {
      g_auto (KerfRegion) rings = { 0 };
      g_autoptr (KerfRegion) region = NULL;
      double inside = 0;

      for (int ring = g_rand_int_range (random, 1, 7); ring > 0; ring--)
        {
          int size = g_rand_int_range (random, 3, 20), corner = g_rand_int_range (random, 0, 21 - size);

          for (int i = g_rand_int_range (random, 3, 6); i > 0; i--)
            {
              double x = corner + g_rand_int_range (random, 0, size);

              kerf_region_add_point (&rings, kerf_vec2 (x, corner + g_rand_int_range (random, 0, size)));
            }
          kerf_region_close_ring (&rings);
        }
      region = kerf_region_resolve_on_grid (&rings, round % 2 ? kerf_section_float_grid (20) : 0, NULL);
      for (int row = 0; row < 50; row++)
        for (int column = 0; column < 50; column++)
          {
            KerfVec2 point = { 0.4 * column + 0.00713 * row + 0.0137, 0.4 * row + 0.00531 * column + 0.0291 };

            if (kerf_region_boundary_distance (&rings, point) > 1e-4)
              g_assert_cmpint (kerf_region_contains (region, point), ==,
                               kerf_region_contains (&rings, point));
            inside += 0.16 * kerf_region_contains (region, point);
          }
      kerf_assert_near (kerf_region_area (region), inside, 1 + 0.05 * inside);
    }
}

/* Wavy rings cross cleanly, so they are trimmed; GEOS unites the same rings for comparison. */
static void
test_resolve_crossings (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (6);

  for (int round = 0; round < 40; round++)
    {
      g_auto (KerfRegion) rings = { 0 };
      g_autoptr (KerfRegion) expected = kerf_region_new ();

      for (int i = 0; i < 5; i++)
        {
          g_autoptr (KerfRegion) blob = kerf_region_new ();
          g_autoptr (KerfRegion) before = g_steal_pointer (&expected);
          double x = g_rand_double_range (random, 0, 20), y = g_rand_double_range (random, 0, 20);

          for (int k = 0; k < 9; k++)
            {
              double radius = g_rand_double_range (random, 3, 9);

              kerf_region_add_point (blob,
                                     kerf_vec2 (x + radius * cos (0.69 * k), y + radius * sin (0.69 * k)));
            }
          kerf_region_close_ring (blob);
          add_rectangle (blob, x + 1, y - 1, x - 1, y + 1);
          kerf_region_append (&rings, blob);
          expected = kerf_region_union (before, blob);
        }
      assert_takes (kerf_region_resolve (&rings), kerf_region_area (expected),
                    kerf_region_count_rings (expected));
    }
}

static void
test_resolve_nested (void)
{
  g_auto (KerfRegion) rings = { 0 };

  add_rectangle (&rings, 0, 0, 20, 20);
  add_rectangle (&rings, 1, 1, 2, 2);
  add_rectangle (&rings, 8, 4, 4, 8);
  add_rectangle (&rings, 12, 4, 8, 8);
  add_rectangle (&rings, 32, 0, 30, 2);
  g_assert_false (kerf_region_is_plain (&rings));
  assert_takes (kerf_region_resolve (&rings), 400 - 32 + 4, 3);
}

static void
test_many_holes (void)
{
  g_autoptr (KerfRegion) plate = rectangle (0, 0, 201, 201);
  g_autoptr (KerfRegion) half = rectangle (0, 0, 100.5, 201);

  for (int row = 0; row < 100; row++)
    for (int column = 0; column < 100; column++)
      add_rectangle (plate, 2 * column + 2, 2 * row + 1, 2 * column + 1, 2 * row + 2);
  g_assert_true (kerf_region_is_plain (plate));
  assert_takes (kerf_region_intersection (plate, half), 100.5 * 201 - 5000, 5001);
}

static KerfTransform
level (double z)
{
  return kerf_transform_translation (kerf_vec3 (0, 0, -z));
}

static void
test_section (void)
{
  g_autoptr (KerfMesh) cube = kerf_test_box (0, 0, 0, 10, 10, 10);
  g_autoptr (KerfMesh) torus = kerf_shape_torus (10, 3, 48);
  g_autoptr (KerfMesh) pair =
      kerf_test_join (kerf_test_box (0, 0, 0, 10, 10, 10), kerf_test_box (5, 0, 0, 15, 10, 10));
  g_autoptr (KerfRegion) square = kerf_mesh_section (cube, level (3));
  g_autoptr (KerfRegion) washer = kerf_mesh_section (torus, level (0.1));
  KerfPlane slanted = { kerf_vec3 (5, 5, 5), kerf_vec3_normalize (kerf_vec3 (1, 1, 1)) };

  g_assert_cmpuint (square->points.count, ==, 4);
  g_assert_cmpuint (kerf_region_count_rings (washer), ==, 2);
  g_assert_true (kerf_region_is_plain (washer));
  assert_takes (kerf_mesh_section (cube, level (0)), 100, 1);
  assert_takes (kerf_mesh_section (cube, level (10)), 0, 0);
  assert_takes (kerf_mesh_section (pair, level (4)), 150, 1);
  assert_takes (
      kerf_mesh_section (cube, kerf_transform_into_plane (slanted, kerf_vec3_perpendicular (slanted.normal))),
      75 * sqrt (3), 1);
}

static void
test_section_bridges_gaps (void)
{
  g_autoptr (KerfMesh) whole = kerf_shape_cylinder (10, 5, 60);
  g_autoptr (KerfRegion) expected = kerf_mesh_section (whole, level (2));
  guint32 *corners = kerf_new (guint32, 3 * whole->n_triangles), count = 0;
  g_autoptr (KerfMesh) holed = NULL;

  for (guint32 triangle = 0; triangle < whole->n_triangles; triangle++)
    if (triangle % 11 != 0)
      memcpy (corners + 3 * count++, whole->corners + 3 * triangle, 3 * sizeof *corners);
  holed = kerf_mesh_new_take (kerf_copy (KerfVec3, whole->vertices, whole->n_vertices), whole->n_vertices,
                              corners, count, NULL);
  assert_takes (kerf_mesh_section (holed, level (2)), kerf_region_area (expected), 1);
}

static void
test_sections_add_up (void)
{
  g_autoptr (KerfMesh) torus = kerf_shape_torus (10, 3, 32);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GPtrArray) sections = NULL;
  KerfTransform frame = kerf_transform_rotation (kerf_vec3_axis (0), 1);
  KerfJob job = kerf_job_make (cancellable, NULL);
  double heights[1400], volume = 0;

  for (size_t i = 0; i < G_N_ELEMENTS (heights); i++)
    heights[i] = -14 + 0.02 * i;
  sections = kerf_mesh_sections (torus, frame, heights, G_N_ELEMENTS (heights), &job);
  for (guint i = 0; i < sections->len; i++)
    volume += 0.02 * kerf_region_area (sections->pdata[i]);
  kerf_assert_near (volume, kerf_test_volume (torus), 0.01);

  g_cancellable_cancel (cancellable);
  g_assert_null (kerf_mesh_sections (torus, frame, heights, G_N_ELEMENTS (heights), &job));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/region/measures", test_measures);
  g_test_add_func ("/region/booleans", test_booleans);
  g_test_add_func ("/region/separate", test_separate);
  g_test_add_func ("/region/resolve-random", test_resolve_random);
  g_test_add_func ("/region/resolve-crossings", test_resolve_crossings);
  g_test_add_func ("/region/resolve-nested", test_resolve_nested);
  g_test_add_func ("/region/many-holes", test_many_holes);
  g_test_add_func ("/section/shapes", test_section);
  g_test_add_func ("/section/bridges-gaps", test_section_bridges_gaps);
  g_test_add_func ("/section/adds-up", test_sections_add_up);
  return g_test_run ();
}

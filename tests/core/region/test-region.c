#include "kerf-test.h"
#include "planar/convex-private.h"
#include "planar/predicates-private.h"
#include "region/loops-private.h"
#include "slice/section-private.h"
#include "slice/slicer.h"

/* Clockwise when @x1 is less than @x0. */
static void
add_rectangle (KerfRegion *region, double x0, double y0, double x1, double y1)
{
  kerf_region_add_ring (region, (KerfVec2[]){ { x0, y0 }, { x1, y0 }, { x1, y1 }, { x0, y1 } }, 4);
}

static KerfRegion *
rectangle (double x0, double y0, double x1, double y1)
{
  KerfRegion *region = kerf_region_new ();

  add_rectangle (region, x0, y0, x1, y1);
  return region;
}

typedef struct
{
  int winding;
  double distance; /* to the nearest ring */
} Probe;

static Probe
probe (const KerfRegion *region, KerfVec2 point)
{
  Probe found = { 0, INFINITY };

  for (guint32 ring = 0, n_points; ring < kerf_region_count_rings (region); ring++)
    {
      const KerfVec2 *points = kerf_region_get_ring (region, ring, &n_points);

      for (guint32 i = 0, before = n_points - 1; i < n_points; before = i++)
        {
          KerfVec2 edge = kerf_vec2_sub (points[i], points[before]);
          double along =
              kerf_vec2_dot (kerf_vec2_sub (point, points[before]), edge) / kerf_vec2_dot (edge, edge);
          KerfVec2 foot = kerf_vec2_lerp (points[before], points[i], CLAMP (along, 0, 1));

          found.winding += kerf_segment_winding (points[before], points[i], point);
          found.distance = MIN (found.distance, kerf_vec2_distance (foot, point));
        }
    }
  return found;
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
  kerf_assert_near (kerf_ring_perimeter (frame->points.items, 4), 32, 0);
  g_assert_true (kerf_region_is_plain (frame));
}

static void
test_booleans (void)
{
  g_autoptr (KerfRegion) a = rectangle (0, 0, 4, 4);
  g_autoptr (KerfRegion) b = rectangle (2, 2, 6, 6);
  g_autoptr (KerfRegion) beside = rectangle (4, 0, 6, 4);
  g_autoptr (KerfRegion) inner = rectangle (0.5, 0.5, 1.5, 1.5);
  g_autoptr (KerfRegion) none = kerf_region_new ();
  g_autoptr (KerfRegion) rounded = kerf_region_buffer (a, 1, 1e-3, NULL);

  assert_takes (kerf_region_union (a, b, NULL), 28, 1);
  assert_takes (kerf_region_union (a, beside, NULL), 24, 1);
  assert_takes (kerf_region_union (a, a, NULL), 16, 1);
  assert_takes (kerf_region_difference (a, b, NULL), 12, 1);
  assert_takes (kerf_region_difference (a, beside, NULL), 16, 1);
  assert_takes (kerf_region_difference (a, inner, NULL), 15, 2);
  assert_takes (kerf_region_difference (inner, a, NULL), 0, 0);
  assert_takes (kerf_region_difference (a, a, NULL), 0, 0);
  assert_takes (kerf_region_difference (a, none, NULL), 16, 1);
  assert_takes (kerf_region_buffer (a, -2.5, 0.01, NULL), 0, 0);
  assert_takes (kerf_region_simplify (none, 1, NULL), 0, 0);
  kerf_assert_near (kerf_region_area (rounded), 32 + G_PI, 2 * G_PI * 1e-3);
}

static void
test_outlines (void)
{
  g_auto (KerfRegion) nested = { 0 };
  g_autofree guint32 *outlines = NULL;
  const guint32 expected[] = { 2, 1, 2, 1 };

  add_rectangle (&nested, 6, 4, 4, 6);
  add_rectangle (&nested, 0, 0, 10, 10);
  add_rectangle (&nested, 3, 3, 7, 7);
  add_rectangle (&nested, 9, 1, 1, 9);
  outlines = kerf_region_find_outlines (&nested);
  g_assert_cmpmem (outlines, sizeof expected, expected, sizeof expected);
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
      g_autoptr (KerfRegion) positive = NULL;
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
      region = kerf_region_resolve_on_grid (&rings, round % 2 ? kerf_section_float_grid (20) : 0, NULL, NULL);
      positive = kerf_region_resolve_positive (&rings, NULL);
      for (int row = 0; row < 50; row++)
        for (int column = 0; column < 50; column++)
          {
            KerfVec2 point = { 0.4 * column + 0.00713 * row + 0.0137, 0.4 * row + 0.00531 * column + 0.0291 };
            Probe given = probe (&rings, point);

            if (given.distance > 1e-4)
              {
                g_assert_cmpint (probe (region, point).winding, ==, given.winding != 0);
                g_assert_cmpint (probe (positive, point).winding, ==, given.winding > 0);
              }
            inside += 0.16 * (given.winding != 0);
          }
      kerf_assert_near (kerf_region_area (region), inside, 1 + 0.05 * inside);
    }
}

/* A wavy ring round a square hole. */
static void
add_blob (KerfRegion *rings, GRand *random, double x, double y)
{
  for (int k = 0; k < 9; k++)
    {
      double radius = g_rand_double_range (random, 3, 9);

      kerf_region_add_point (rings, kerf_vec2 (x + radius * cos (0.69 * k), y + radius * sin (0.69 * k)));
    }
  kerf_region_close_ring (rings);
  add_rectangle (rings, x + 1, y - 1, x - 1, y + 1);
}

static KerfVec2
random_point (GRand *random, double low, double high)
{
  double x = g_rand_double_range (random, low, high);

  return kerf_vec2 (x, g_rand_double_range (random, low, high));
}

static KerfRegion *
make_blobs (GRand *random, int count, double spread)
{
  g_auto (KerfRegion) rings = { 0 };

  for (int i = 0; i < count; i++)
    {
      KerfVec2 centre = random_point (random, 0, spread);

      add_blob (&rings, random, centre.x, centre.y);
    }
  return kerf_region_resolve (&rings, NULL);
}

/* Blobs cross cleanly, so they are trimmed. */
static void
test_booleans_of_crossing_rings (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (6);

  for (int round = 0; round < 40; round++)
    {
      g_autoptr (KerfRegion) a = make_blobs (random, 3, 20);
      g_autoptr (KerfRegion) b = make_blobs (random, 3, 20);
      g_autoptr (KerfRegion) both = kerf_region_union (a, b, NULL);
      g_autoptr (KerfRegion) rest = kerf_region_difference (a, b, NULL);

      kerf_assert_near (kerf_region_area (both), kerf_region_area (rest) + kerf_region_area (b), 1e-9);
      for (int i = 0; i < 200; i++)
        {
          KerfVec2 point = random_point (random, -9, 29);
          int in_a = probe (a, point).winding, in_b = probe (b, point).winding;

          g_assert_cmpint (probe (both, point).winding, ==, in_a || in_b);
          g_assert_cmpint (probe (rest, point).winding, ==, in_a && !in_b);
        }
    }
}

/* Both regions have too many points for one piece: separate blobs, and one area with very many holes. */
static void
test_buffer_in_pieces (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (7);
  g_autoptr (KerfRegion) sheet = rectangle (-20, -20, 270, 270);
  g_autoptr (KerfRegion) blobs = make_blobs (random, 220, 250);
  g_autoptr (KerfRegion) pierced = kerf_region_difference (sheet, blobs, NULL);

  g_assert_cmpuint (blobs->points.count, >, 2000);
  for (int round = 0; round < 4; round++)
    {
      const KerfRegion *region = round < 2 ? blobs : pierced;
      double distance = round % 2 == 0 ? 1.5 : -0.7;
      g_autoptr (KerfRegion) grown = kerf_region_buffer (region, distance, 0.01, NULL);

      for (int i = 0; i < 500; i++)
        {
          KerfVec2 point = random_point (random, -25, 275);
          Probe given = probe (region, point);
          double outside = given.winding != 0 ? -given.distance : given.distance;

          if (fabs (outside - distance) > 0.02)
            g_assert_cmpint (probe (grown, point).winding, ==, outside < distance);
        }
    }
}

/* Triangles on a lattice share corners and stretches. */
static void
test_widen (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (8);

  for (int round = 0; round < 60; round++)
    {
      g_auto (KerfRegion) triangles = { 0 };

      while (kerf_region_count_rings (&triangles) < 6)
        {
          KerfVec2 corners[3];

          for (int i = 0; i < 3; i++)
            {
              corners[i] = random_point (random, 0, 6);
              corners[i] = kerf_vec2 (round % 2 ? floor (corners[i].x) : corners[i].x, floor (corners[i].y));
            }
          if (kerf_ring_area (corners, 3) > 0)
            kerf_region_add_ring (&triangles, corners, 3);
        }

      g_autoptr (KerfRegion) united = kerf_region_resolve (&triangles, NULL);
      g_autoptr (KerfRegion) rings = kerf_rings_widen (round % 4 < 2 ? &triangles : united, 0.3, round);
      g_autoptr (KerfRegion) widened = kerf_region_resolve_positive (rings, NULL);

      g_assert_true (kerf_region_is_plain (widened));
      for (int i = 0; i < 300; i++)
        {
          KerfVec2 point = random_point (random, -1, 7);
          Probe given = probe (&triangles, point);

          if (given.winding > 0 || given.distance < 0.295)
            g_assert_cmpint (probe (widened, point).winding, ==, 1);
          else if (given.distance > 0.43)
            g_assert_cmpint (probe (widened, point).winding, ==, 0);
        }
    }
}

/* On a lattice points repeat and line up, and a flat one has no area. */
static void
test_convex_wrap (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (9);

  for (int round = 0; round < 300; round++)
    {
      KerfVec2 points[60], corners[60];
      size_t count = 1 + round % 60;

      for (size_t i = 0; i < count; i++)
        {
          points[i] = random_point (random, 0, 1 + round % 11);
          corners[i] = points[i] = kerf_vec2 (floor (points[i].x), round % 7 == 0 ? 0 : floor (points[i].y));
        }

      size_t n_corners = kerf_convex_wrap (corners, count);

      for (size_t i = 0; i < count; i++)
        g_assert_cmpfloat (kerf_convex_depth (corners, n_corners, points[i]), >, -1e-12);
      for (size_t i = 0; i < n_corners && n_corners > 2; i++)
        g_assert_cmpfloat (
            kerf_ring_area (
                (KerfVec2[]){ corners[i], corners[(i + 1) % n_corners], corners[(i + 2) % n_corners] }, 3),
            >, 0);
    }
}

/* Struts that share stretches make one group, too crowded to resolve at once. Turned, no cut follows them. */
static void
test_resolve_lattice (void)
{
  for (int round = 0; round < 4; round++)
    {
      g_auto (KerfRegion) struts = { 0 };
      double grid = round % 2 ? 0x1p-16 : 0;

      for (int row = 0; row < 16; row++)
        for (int column = 0; column < 15; column++)
          {
            add_rectangle (&struts, 4 * column, 4 * row, 4 * column + 5, 4 * row + 1);
            add_rectangle (&struts, 4 * row, 4 * column, 4 * row + 1, 4 * column + 5);
          }
      for (KerfVec2 *p = struts.points.items; round >= 2 && p < struts.points.items + struts.points.count;
           p++)
        *p = kerf_vec2 (4 * p->x - 3 * p->y, 3 * p->x + 4 * p->y);

      g_autoptr (KerfRegion) region = kerf_region_resolve_on_grid (&struts, grid, NULL, NULL);

      kerf_loops_drop_slivers (region, 1e-4);
      kerf_assert_near (kerf_region_area (region), (61 * 61 - 225 * 9) * (round >= 2 ? 25 : 1),
                        round == 3 ? 0.01 : 1e-6);
      g_assert_cmpuint (kerf_region_count_rings (region), ==, 1 + 225);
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
  assert_takes (kerf_region_resolve (&rings, NULL), 400 - 32 + 4, 3);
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
  assert_takes (kerf_region_difference (plate, half, NULL), 100.5 * 201 - 5000, 5001);
}

static gboolean
keep_section (size_t index, KerfSection found, void *regions)
{
  ((KerfRegion **) regions)[index] = found.region;
  return TRUE;
}

static KerfRegion *
section (const KerfMesh *mesh, double height)
{
  KerfRegion *region = NULL;

  kerf_mesh_sweep_sections (mesh, &height, 1, 0x1p-40, NULL, NULL, keep_section, &region);
  return region;
}

static void
test_section (void)
{
  g_autoptr (KerfMesh) cube = kerf_test_box (0, 0, 0, 10, 10, 10);
  g_autoptr (KerfMesh) torus = kerf_shape_torus (10, 3, 48);
  g_autoptr (KerfMesh) pair =
      kerf_test_join (kerf_test_box (0, 0, 0, 10, 10, 10), kerf_test_box (5, 0, 0, 15, 10, 10));
  g_autoptr (KerfRegion) square = section (cube, 3);
  g_autoptr (KerfRegion) washer = section (torus, 0.1);
  KerfPlane slanted = { kerf_vec3 (5, 5, 5), kerf_vec3_normalize (kerf_vec3 (1, 1, 1)) };
  g_autoptr (KerfMesh) tilted = kerf_mesh_transform (
      cube, kerf_transform_into_plane (slanted, kerf_vec3_perpendicular (slanted.normal)));

  g_assert_cmpuint (square->points.count, ==, 4);
  g_assert_cmpuint (kerf_region_count_rings (washer), ==, 2);
  g_assert_true (kerf_region_is_plain (washer));
  assert_takes (section (cube, 0), 100, 1);
  assert_takes (section (cube, 10), 0, 0);
  assert_takes (section (pair, 4), 150, 1);
  assert_takes (section (tilted, 0), 75 * sqrt (3), 1);
}

static void
test_section_bridges_gaps (void)
{
  g_autoptr (KerfMesh) whole = kerf_shape_cylinder (10, 5, 60);
  g_autoptr (KerfRegion) expected = section (whole, 2);
  guint32 *corners = kerf_new (guint32, 3 * whole->n_triangles), count = 0;
  g_autoptr (KerfMesh) holed = NULL;

  for (guint32 triangle = 0; triangle < whole->n_triangles; triangle++)
    if (triangle % 11 != 0)
      memcpy (corners + 3 * count++, whole->corners + 3 * triangle, 3 * sizeof *corners);
  holed = kerf_mesh_new_take (kerf_copy (KerfVec3, whole->vertices, whole->n_vertices), whole->n_vertices,
                              corners, count, NULL);
  assert_takes (section (holed, 2), kerf_region_area (expected), 1);
}

static void
test_sections_add_up (void)
{
  g_autoptr (KerfMesh) torus = kerf_shape_torus (10, 3, 32);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (KerfMesh) tilted = kerf_mesh_transform (torus, kerf_transform_rotation (kerf_vec3_axis (0), 1));
  KerfRegion *sections[1400];
  KerfJob job = kerf_job_make (cancellable, NULL);
  double heights[G_N_ELEMENTS (sections)], volume = 0;

  for (size_t i = 0; i < G_N_ELEMENTS (heights); i++)
    heights[i] = -14 + 0.02 * i;
  kerf_mesh_sweep_sections (tilted, heights, G_N_ELEMENTS (heights), 0x1p-40, &job, NULL, keep_section,
                            sections);
  for (size_t i = 0; i < G_N_ELEMENTS (sections); i++)
    {
      volume += 0.02 * kerf_region_area (sections[i]);
      g_clear_pointer (&sections[i], kerf_region_free);
    }
  kerf_assert_near (volume, kerf_test_volume (torus), 0.01);

  g_cancellable_cancel (cancellable);
  kerf_mesh_sweep_sections (tilted, heights, G_N_ELEMENTS (heights), 0x1p-40, &job, NULL, keep_section,
                            sections);
  g_assert_null (sections[700]);
}

static void
assert_foreseen (const KerfMesh *mesh, double compensation, const char *words)
{
  g_autoptr (KerfPlan) plan = kerf_plan_new_uniform (mesh, 0.01, NULL);
  g_autoptr (GError) error = NULL;

  g_assert_null (kerf_slice_mesh (mesh, plan, compensation, NULL, &error));
  g_assert_error (error, KERF_ERROR, KERF_ERROR_LIMIT);
  g_assert_nonnull (strstr (error->message, words));
  g_assert_nonnull (strstr (error->message, "Use thicker layers"));
}

static void
test_too_many_points_are_foreseen (void)
{
  g_autoptr (KerfMesh) drum = kerf_shape_cylinder (100, 1000, 3000);
  g_autoptr (KerfMesh) post = kerf_shape_cylinder (1, 1000, 4);
  g_autoptr (KerfMesh) posts = kerf_mesh_ref (post);

  assert_foreseen (drum, 0, "about 300 million points");

  /* Few crossings, but each corner becomes an arc. */
  for (int i = 1; i < 8; i++)
    posts = kerf_test_join (
        posts, kerf_mesh_transform (post, kerf_transform_translation (kerf_vec3 (200 * i, 0, 0))));
  assert_foreseen (posts, 50, " million points");
}

static void
test_validator_rejects_broken_regions (void)
{
  for (int fault = 0; fault <= 5; fault++)
    {
      g_autoptr (KerfRegion) region = rectangle (0, 0, 4, 4);

      add_rectangle (region, 2, 1, 1, 2);
      if (fault == 1)
        region->points.items[5].y = INFINITY;
      else if (fault == 2)
        region->points.items[3] = region->points.items[0];
      else if (fault == 3)
        region->ends.items[0] = 2;
      else if (fault == 4)
        region->ends.items[1] = 9;
      else if (fault == 5)
        kerf_region_add_point (region, kerf_vec2 (9, 9));
      g_assert_cmpint (kerf_region_is_valid (region), ==, fault == 0);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/region/measures", test_measures);
  g_test_add_func ("/region/booleans", test_booleans);
  g_test_add_func ("/region/outlines", test_outlines);
  g_test_add_func ("/region/resolve-random", test_resolve_random);
  g_test_add_func ("/region/booleans-of-crossing-rings", test_booleans_of_crossing_rings);
  g_test_add_func ("/region/buffer-in-pieces", test_buffer_in_pieces);
  g_test_add_func ("/region/convex-wrap", test_convex_wrap);
  g_test_add_func ("/region/resolve-lattice", test_resolve_lattice);
  g_test_add_func ("/region/widen", test_widen);
  g_test_add_func ("/region/resolve-nested", test_resolve_nested);
  g_test_add_func ("/region/many-holes", test_many_holes);
  g_test_add_func ("/section/shapes", test_section);
  g_test_add_func ("/section/bridges-gaps", test_section_bridges_gaps);
  g_test_add_func ("/section/adds-up", test_sections_add_up);
  g_test_add_func ("/slicer/too-many-points-are-foreseen", test_too_many_points_are_foreseen);
  g_test_add_func ("/region/validator", test_validator_rejects_broken_regions);
  return g_test_run ();
}

#include "base/sets.h"
#include "kerf-test.h"
#include "query/captive.h"

static const KerfVec3 X = { { 1, 0, 0 } };

/* Takes @mesh, turns it by @degrees about X and moves it. */
static void
add (GPtrArray *solids, KerfMesh *mesh, double degrees, KerfVec3 shift)
{
  g_ptr_array_add (solids, kerf_mesh_transform (
                               mesh, kerf_transform_then (kerf_transform_rotation (X, kerf_radians (degrees)),
                                                          kerf_transform_translation (shift))));
  kerf_mesh_unref (mesh);
}

/* A counter-clockwise outline of radii and heights, none on the axis, turned about Z. */
static void
add_lathed (GPtrArray *solids, const KerfVec2 *outline, guint32 count)
{
  const guint32 sides = 24;
  KerfVec3 *vertices = kerf_new (KerfVec3, sides * count);
  KerfIndices corners = { 0 };

  for (guint32 s = 0; s < sides; s++)
    for (guint32 i = 0; i < count; i++)
      {
        guint32 here = s * count, next = (s + 1) % sides * count, k = (i + 1) % count;

        vertices[here + i] = kerf_vec3 (outline[i].x * cos (2 * G_PI * s / sides),
                                        outline[i].x * sin (2 * G_PI * s / sides), outline[i].y);
        kerf_corners_add_triangle (&corners, here + i, next + i, next + k);
        kerf_corners_add_triangle (&corners, here + i, next + k, here + k);
      }
  g_ptr_array_add (solids,
                   kerf_mesh_new_take (vertices, sides * count, corners.items, 2 * sides * count, NULL));
}

#define ADD_LATHED(solids, ...) \
  add_lathed (solids, (const KerfVec2[]){ __VA_ARGS__ }, \
              sizeof ((const KerfVec2[]){ __VA_ARGS__ }) / sizeof (KerfVec2))

static void
add_chain (GPtrArray *solids, guint count, KerfVec3 start)
{
  for (guint i = 0; i < count; i++)
    add (solids, kerf_shape_torus (10, 1.5, 12), 90.0 * i, kerf_vec3_step (start, X, 14.0 * i));
}

static guint
count_sets (const GPtrArray *solids, gboolean may_overlap, const KerfJob *job)
{
  g_autofree guint32 *sets = kerf_sets_new (solids->len);

  kerf_solids_join_captive ((const KerfMesh *const *) solids->pdata, solids->len, may_overlap, sets, job);
  return kerf_sets_number (sets, solids->len);
}

/* As they lie, and turned to no special direction. Empties @solids. */
static void
assert_sets (GPtrArray *solids, guint expected)
{
  g_autoptr (GPtrArray) turned = kerf_mesh_array_new ();

  for (guint i = 0; i < solids->len; i++)
    g_ptr_array_add (turned, kerf_mesh_transform (
                                 solids->pdata[i],
                                 kerf_transform_rotation (kerf_vec3_normalize (kerf_vec3 (3, 1, 2)), 0.83)));
  g_assert_cmpuint (count_sets (solids, FALSE, NULL), ==, expected);
  g_assert_cmpuint (count_sets (turned, TRUE, NULL), ==, expected);
  g_ptr_array_set_size (solids, 0);
}

static void
test_chains (void)
{
  g_autoptr (GPtrArray) solids = kerf_mesh_array_new ();

  add_chain (solids, 200, kerf_vec3 (0, 0, 0));
  assert_sets (solids, 1);
  add_chain (solids, 5, kerf_vec3 (0, 0, 0));
  add_chain (solids, 5, kerf_vec3 (0, 16, 16));
  add (solids, kerf_shape_torus (45, 2, 12), 0, kerf_vec3 (28, 0, -20));
  assert_sets (solids, 3);
}

static void
test_wheel (void)
{
  g_autoptr (GPtrArray) solids = kerf_mesh_array_new ();

  /* Two shoulders hold it, however slight. One does not, even with no clearance. */
  ADD_LATHED (solids, { 5.1, 4 }, { 20, 4 }, { 20, 12 }, { 5.1, 12 });
  ADD_LATHED (solids, { 1, 0 }, { 12, 0 }, { 12, 3 }, { 5, 3 }, { 5, 13 }, { 5.15, 13 }, { 5.15, 14 },
              { 1, 14 });
  assert_sets (solids, 1);
  ADD_LATHED (solids, { 5, 3 }, { 20, 3 }, { 20, 12 }, { 5, 12 });
  ADD_LATHED (solids, { 1, 0 }, { 12, 0 }, { 12, 3 }, { 5, 3 }, { 5, 40 }, { 1, 40 });
  assert_sets (solids, 2);
}

static void
test_cups (void)
{
  g_autoptr (GPtrArray) solids = kerf_mesh_array_new ();

  for (int z = 0; z < 50; z += 5)
    ADD_LATHED (solids, { 1, z }, { 10, z }, { 20, z + 40 }, { 19, z + 40 }, { 9.25, z + 1 }, { 1, z + 1 });
  add (solids, kerf_shape_sphere (4, 12), 0, kerf_vec3 (0, 0, 52));
  assert_sets (solids, 11);
}

static void
test_cavity (void)
{
  g_autoptr (GPtrArray) solids = kerf_mesh_array_new ();
  g_autoptr (KerfMesh) outside = kerf_shape_sphere (20, 12), inside = kerf_shape_sphere (15, 12),
                       cavity = kerf_mesh_reverse (inside);

  g_ptr_array_add (solids, kerf_mesh_merge ((const KerfMesh *[]){ outside, cavity }, 2));
  g_ptr_array_add (solids, kerf_shape_sphere (3, 8));
  assert_sets (solids, 1);
}

/* No two of its solids hold each other. */
static void
test_bearing (void)
{
  g_autoptr (GPtrArray) solids = kerf_mesh_array_new ();

  ADD_LATHED (solids, { 10, -4 }, { 18.5, -4 }, { 18.5, -3 }, { 15.5, 0 }, { 18.5, 3 }, { 18.5, 4 },
              { 10, 4 });
  ADD_LATHED (solids, { 21.5, -4 }, { 30, -4 }, { 30, 4 }, { 21.5, 4 }, { 21.5, 3 }, { 24.7, 0 },
              { 21.5, -3 });
  g_assert_cmpuint (count_sets (solids, FALSE, NULL), ==, 2);
  for (int i = 0; i < 12; i++)
    add (solids, kerf_shape_sphere (3, 12), 0,
         kerf_vec3 (20 * cos (i * G_PI / 6), 20 * sin (i * G_PI / 6), 0));
  add (solids, kerf_shape_cylinder (9, 30, 24), 0, kerf_vec3 (0, 0, -15));
  assert_sets (solids, 2);
}

static void
test_overlap_holds_nothing (void)
{
  g_autoptr (GPtrArray) solids = kerf_mesh_array_new ();

  g_ptr_array_add (solids, kerf_shape_torus (10, 3, 12));
  add (solids, kerf_shape_torus (10, 3, 12), 90, kerf_vec3 (1, 0, 0));
  g_assert_cmpuint (count_sets (solids, TRUE, NULL), ==, 2);
}

/* All their boxes meet, so trying them in pairs would use up the allowance of work and join them. */
static void
test_many_rings_in_rings (void)
{
  g_autoptr (GPtrArray) solids = kerf_mesh_array_new ();

  for (int r = 10; r < 1010; r++)
    ADD_LATHED (solids, { r, 0 }, { r + 0.5, 0 }, { r, 1 });
  g_assert_cmpuint (count_sets (solids, FALSE, NULL), ==, 1000);
}

static void
test_cancelled (void)
{
  g_autoptr (GPtrArray) solids = kerf_mesh_array_new ();
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  KerfJob job = kerf_job_make (cancellable, NULL);

  add_chain (solids, 3, kerf_vec3 (0, 0, 0));
  g_cancellable_cancel (cancellable);
  g_assert_cmpuint (count_sets (solids, FALSE, &job), ==, 3);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/captive/chains", test_chains);
  g_test_add_func ("/captive/wheel", test_wheel);
  g_test_add_func ("/captive/cups", test_cups);
  g_test_add_func ("/captive/cavity", test_cavity);
  g_test_add_func ("/captive/bearing", test_bearing);
  g_test_add_func ("/captive/overlap-holds-nothing", test_overlap_holds_nothing);
  g_test_add_func ("/captive/many-rings-in-rings", test_many_rings_in_rings);
  g_test_add_func ("/captive/cancelled", test_cancelled);
  return g_test_run ();
}

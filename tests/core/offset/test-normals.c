#include "kerf-test.h"
#include "mesh/hull-private.h"
#include "offset/normals/normals.h"
#include "query/bvh.h"

static KerfNormalsOffset *
offset_by (const KerfMesh *mesh, KerfNormalsMethod method, double distance, double tolerance)
{
  g_autoptr (GError) error = NULL;
  KerfNormalsOffset *offset = kerf_normals_offset (mesh, method, distance, tolerance, NULL, &error);

  g_assert_no_error (error);
  g_assert_true (kerf_mesh_is_valid (offset->mesh));
  g_assert_true (kerf_mesh_is_closed (offset->mesh));
  g_assert_cmpuint (offset->first_blend, ==, mesh->n_triangles);
  return offset;
}

/* At the middle of each triangle and of each edge, where they sag most. */
static double
measure_error (const KerfMesh *part, const KerfMesh *offset, double distance)
{
  g_autoptr (KerfBvh) bvh = kerf_bvh_new (part, NULL);
  double worst = 0;

  for (guint32 t = 0; t < offset->n_triangles; t++)
    for (int i = 0; i < 4; i++)
      {
        KerfVec3 middle = kerf_vec3_lerp (kerf_mesh_corner (offset, t, i % 3),
                                          kerf_mesh_corner (offset, t, (i + 1) % 3), 0.5);
        KerfHit hit;

        kerf_bvh_nearest (bvh, kerf_vec3_lerp (middle, kerf_mesh_corner (offset, t, 2), i == 3 ? 1.0 / 3 : 0),
                          INFINITY, &hit);
        worst = fmax (worst, fabs (hit.distance - distance));
      }
  return worst;
}

static void
test_cube (void)
{
  g_autoptr (KerfMesh) cube = kerf_test_box (0, 0, 0, 20, 20, 20);
  double rounded = 8000 + 6 * 400 * 2 + 3 * G_PI * 20 * 4 + 4 * G_PI * 8 / 3;

  for (KerfNormalsMethod method = KERF_NORMALS_MULTIPLE; method <= KERF_NORMALS_FACE; method++)
    {
      g_autoptr (KerfNormalsOffset) offset = offset_by (cube, method, 2, 0.01);

      kerf_assert_solid (offset->mesh);
      g_assert_cmpuint (offset->n_gaps, ==, 12);
      g_assert_cmpuint (offset->n_normals, ==, 24);
      kerf_assert_near (kerf_test_volume (offset->mesh), rounded - 1.5, 1.5);
      kerf_assert_vec3_near (offset->mesh->box.max, kerf_vec3 (22, 22, 22), 1e-12);
      for (guint32 t = 0; t < cube->n_triangles; t++)
        kerf_assert_vec3_near (kerf_mesh_corner (offset->mesh, t, 0),
                               kerf_vec3_step (kerf_mesh_corner (cube, t, 0), kerf_mesh_normal (cube, t), 2),
                               1e-12);
    }
}

static void
test_vertex_method (void)
{
  g_autoptr (KerfMesh) cube = kerf_test_box (0, 0, 0, 20, 20, 20);
  g_autoptr (KerfNormalsOffset) offset = offset_by (cube, KERF_NORMALS_VERTEX, 2, 0.01);

  g_assert_cmpuint (offset->mesh->n_triangles, ==, 12);
  g_assert_cmpuint (offset->n_gaps, ==, 0);
  g_assert_cmpuint (offset->n_normals, ==, 8);
  g_assert_cmpfloat (measure_error (cube, offset->mesh, 2), >, 0.5);
}

static void
test_only_sharp_edges_open (void)
{
  g_autoptr (KerfMesh) sphere = kerf_shape_sphere (10, 64);
  g_autoptr (KerfMesh) cylinder = kerf_shape_cylinder (10, 20, 64);
  g_autoptr (KerfNormalsOffset) ball = offset_by (sphere, KERF_NORMALS_MULTIPLE, 2, 0.05);
  g_autoptr (KerfNormalsOffset) can = offset_by (cylinder, KERF_NORMALS_MULTIPLE, 2, 0.05);
  g_autoptr (KerfNormalsOffset) faceted = offset_by (cylinder, KERF_NORMALS_FACE, 2, 0.05);

  g_assert_cmpuint (ball->n_gaps, ==, 0);
  g_assert_cmpuint (ball->mesh->n_triangles, ==, sphere->n_triangles);
  g_assert_cmpuint (can->n_gaps, ==, 2 * 64);
  g_assert_cmpuint (faceted->n_gaps, ==, 3 * 64);
  g_assert_cmpuint (can->mesh->n_triangles, <, faceted->mesh->n_triangles);
}

/* Convex shapes have no overlaps, so every point must keep the tolerance. Squashing makes knife edges and
 * needles. A cavity, offset inward, must do the same. */
static void
test_tolerance_on_random_hulls (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (4);

  for (int round = 0; round < 90; round++)
    {
      KerfVec3 points[120], radii = kerf_vec3 (20, round % 3 == 1 ? 0.5 : 15, round % 3 == 0 ? 10 : 0.7);
      int n_points = g_rand_int_range (random, 4, G_N_ELEMENTS (points));
      double tolerance = g_rand_double_range (random, 0.01, 0.3);

      for (int i = 0; i < n_points; i++)
        {
          KerfVec3 direction = kerf_test_random_direction (random);

          points[i] = kerf_vec3 (direction.x * radii.x, direction.y * radii.y, direction.z * radii.z);
        }

      g_autoptr (KerfMesh) hull = kerf_convex_hull (points, n_points, NULL);
      g_autoptr (KerfMesh) cavity = kerf_mesh_reverse (hull);
      gboolean inward = round % 4 == 3;
      g_autoptr (KerfNormalsOffset) offset =
          offset_by (inward ? cavity : hull, round % 5 == 0 ? KERF_NORMALS_FACE : KERF_NORMALS_MULTIPLE,
                     inward ? -3 : 3, tolerance);

      g_assert_cmpfloat (measure_error (hull, offset->mesh, 3), <=, tolerance);
      g_assert_cmpfloat ((inward ? -1 : 1) * kerf_test_volume (offset->mesh), >, kerf_test_volume (hull));
    }
}

/* Where it overlaps itself the surface is too near, but it is never too far, and never leaves a way in. */
static void
test_concave_part_is_wrapped (void)
{
  g_autoptr (KerfMesh) part =
      kerf_test_voxels ("### #.. #../#.. ... .../#.. ... ...", kerf_vec3 (10, 10, 10));
  g_autoptr (KerfNormalsOffset) offset = offset_by (part, KERF_NORMALS_MULTIPLE, 2, 0.02);
  g_autoptr (KerfBvh) inner = kerf_bvh_new (part, NULL);
  g_autoptr (KerfBvh) outer = kerf_bvh_new (offset->mesh, NULL);
  g_autoptr (GRand) random = g_rand_new_with_seed (7);

  for (int i = 0; i < 4000; i++)
    {
      KerfVec3 point = kerf_vec3 (g_rand_double_range (random, -3, 33), g_rand_double_range (random, -3, 33),
                                  g_rand_double_range (random, -3, 33));
      KerfHit hit;

      kerf_bvh_nearest (inner, point, INFINITY, &hit);
      if (kerf_bvh_winding (inner, point) == 0 && fabs (hit.distance - 2) > 0.02)
        g_assert_cmpint (kerf_bvh_winding (outer, point) > 0, ==, hit.distance < 2);
    }
}

static void
test_vertex_of_many_faces (void)
{
  const KerfVec2 profile[] = { { 0, 0 }, { 10, 0 }, { 0, 30 } };
  g_autoptr (KerfMesh) cone = kerf_shape_revolve (profile, G_N_ELEMENTS (profile), 20000);
  g_autoptr (KerfNormalsOffset) offset = offset_by (cone, KERF_NORMALS_MULTIPLE, 1, 0.05);

  kerf_assert_near (offset->mesh->box.max.z, 31, 0.05);
  g_assert_cmpuint (offset->mesh->n_triangles, <, 6 * cone->n_triangles);
}

static void
keep_high (const KerfVec3 *corners, size_t n_triangles, guint8 *keeps, const void *height)
{
  for (size_t t = 0; t < n_triangles; t++)
    keeps[t] = corners[3 * t].z > *(const double *) height;
}

/* The offset is large enough to be sifted in several batches. */
static void
test_sieve (void)
{
  const double height = 5;
  g_autoptr (KerfMesh) cube = kerf_test_box (0, 0, 0, 10, 10, 10);
  g_autoptr (KerfNormalsOffset) whole = offset_by (cube, KERF_NORMALS_MULTIPLE, 2, 5e-5);
  g_autoptr (KerfMesh) upper =
      kerf_normals_offset_from_above (cube, 2, 5e-5, &(KerfFilter){ keep_high, &height }, NULL, NULL);
  guint32 n_high = 0;
  double area = 0;

  for (guint32 t = 0; t < whole->mesh->n_triangles; t++)
    if (kerf_mesh_corner (whole->mesh, t, 0).z > height)
      {
        n_high++;
        area += kerf_vec3_length (kerf_mesh_area_vector (whole->mesh, t));
      }
  g_assert_true (kerf_mesh_is_valid (upper));
  g_assert_cmpuint (n_high, >, 100000);
  g_assert_cmpuint (upper->n_triangles, ==, n_high);
  kerf_assert_near (kerf_mesh_measure (upper).area, area, 1e-6);
}

static void
assert_refused (const KerfMesh *mesh, double distance, double tolerance, const KerfJob *job, GQuark domain,
                int code)
{
  g_autoptr (GError) error = NULL;

  g_assert_null (kerf_normals_offset (mesh, KERF_NORMALS_MULTIPLE, distance, tolerance, job, &error));
  g_assert_error (error, domain, code);
}

static void
test_refusals (void)
{
  g_autoptr (KerfMesh) cube = kerf_test_box (0, 0, 0, 20, 20, 20);
  g_autoptr (KerfMesh) open = kerf_mesh_new_take (kerf_copy (KerfVec3, cube->vertices, 8), 8,
                                                  kerf_copy (guint32, cube->corners, 33), 11, NULL);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  KerfJob job = kerf_job_make (cancellable, NULL);

  assert_refused (cube, 0, 0.1, NULL, KERF_ERROR, KERF_ERROR_SETTING);
  assert_refused (cube, 1, NAN, NULL, KERF_ERROR, KERF_ERROR_SETTING);
  assert_refused (cube, 100, 1e-7, NULL, KERF_ERROR, KERF_ERROR_LIMIT);
  assert_refused (cube, 100, 1e-300, NULL, KERF_ERROR, KERF_ERROR_LIMIT);
  assert_refused (open, 1, 0.1, NULL, KERF_ERROR, KERF_ERROR_NOT_SOLID);
  g_cancellable_cancel (cancellable);
  assert_refused (cube, 1, 0.1, &job, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/normals/cube", test_cube);
  g_test_add_func ("/normals/vertex-method", test_vertex_method);
  g_test_add_func ("/normals/only-sharp-edges-open", test_only_sharp_edges_open);
  g_test_add_func ("/normals/tolerance-on-random-hulls", test_tolerance_on_random_hulls);
  g_test_add_func ("/normals/concave-part-is-wrapped", test_concave_part_is_wrapped);
  g_test_add_func ("/normals/vertex-of-many-faces", test_vertex_of_many_faces);
  g_test_add_func ("/normals/filter", test_sieve);
  g_test_add_func ("/normals/refusals", test_refusals);
  return g_test_run ();
}

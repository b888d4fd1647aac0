#include "kerf-test.h"
#include "scene/kerf-camera.h"

#define N_CASES 200

static KerfCamera
random_camera (GRand *random)
{
  return (KerfCamera){
    .target = kerf_vec3_scale (kerf_test_random_direction (random), 500),
    .span = pow (10, g_rand_double_range (random, -1, 4)),
    .azimuth = g_rand_double_range (random, -G_PI, G_PI),
    .elevation = g_rand_double_range (random, -G_PI_2, G_PI_2),
    .orthographic = g_rand_boolean (random),
    .width = g_rand_int_range (random, 200, 2000),
    .height = g_rand_int_range (random, 200, 2000),
  };
}

static KerfVec3
random_point (GRand *random, const KerfCamera *camera)
{
  return kerf_vec3_step (camera->target, kerf_test_random_direction (random), camera->span / 2);
}

static KerfVec2
project (const KerfCamera *camera, KerfVec3 point)
{
  KerfVec2 pixel;

  g_assert_true (kerf_camera_project (camera, point, &pixel));
  return pixel;
}

static void
test_ray (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (int i = 0; i < N_CASES; i++)
    {
      KerfCamera camera = random_camera (random);
      KerfVec3 point = random_point (random, &camera);
      KerfRay ray = kerf_camera_get_ray (&camera, project (&camera, point));

      kerf_assert_vec3_near (
          kerf_vec3_step (ray.origin, ray.direction, kerf_vec3_distance (ray.origin, point)), point,
          1e-9 * camera.span);
    }
}

static void
test_pivot_stays (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (2);

  for (int i = 0; i < N_CASES; i++)
    {
      KerfCamera camera = random_camera (random);
      KerfVec3 pivot = random_point (random, &camera);
      KerfVec2 pixel = project (&camera, pivot), step = kerf_vec2 (31, -17);
      double size = kerf_camera_get_pixel_size (&camera, pivot);

      kerf_camera_orbit (&camera, pivot, g_rand_double_range (random, -4, 4),
                         g_rand_double_range (random, -4, 4));
      kerf_assert_near (kerf_vec2_distance (project (&camera, pivot), pixel), 0, 1e-6);
      g_assert_cmpfloat (fabs (camera.elevation), <=, G_PI_2);

      kerf_camera_zoom (&camera, pivot, 2.5);
      kerf_assert_near (kerf_vec2_distance (project (&camera, pivot), pixel), 0, 1e-6);
      kerf_assert_near (size / kerf_camera_get_pixel_size (&camera, pivot), 2.5, 1e-9);

      kerf_camera_pan (&camera, pivot, step);
      kerf_assert_near (kerf_vec2_distance (project (&camera, pivot), kerf_vec2_add (pixel, step)), 0, 1e-6);
    }
}

static void
test_fit (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (3);

  for (int i = 0; i < N_CASES; i++)
    {
      KerfCamera camera = random_camera (random);
      KerfBox box = kerf_box_include (kerf_box_include (kerf_box_empty (), random_point (random, &camera)),
                                      random_point (random, &camera));
      double fill = 0;

      kerf_camera_fit (&camera, box);
      for (int corner = 0; corner < 8; corner++)
        {
          KerfVec2 pixel = project (&camera, kerf_vec3 (corner & 1 ? box.max.x : box.min.x,
                                                        corner & 2 ? box.max.y : box.min.y,
                                                        corner & 4 ? box.max.z : box.min.z));

          fill =
              MAX (fill, MAX (fabs (2 * pixel.x / camera.width - 1), fabs (2 * pixel.y / camera.height - 1)));
        }
      kerf_assert_near (fill, 0.86, 1e-6);
    }
}

static void
test_views (void)
{
  const struct
  {
    KerfView view;
    KerfVec3 right, back;
  } cases[] = {
    { KERF_VIEW_FRONT, { { 1, 0, 0 } }, { { 0, -1, 0 } } },
    { KERF_VIEW_BACK, { { -1, 0, 0 } }, { { 0, 1, 0 } } },
    { KERF_VIEW_LEFT, { { 0, -1, 0 } }, { { -1, 0, 0 } } },
    { KERF_VIEW_RIGHT, { { 0, 1, 0 } }, { { 1, 0, 0 } } },
    { KERF_VIEW_TOP, { { 1, 0, 0 } }, { { 0, 0, 1 } } },
    { KERF_VIEW_BOTTOM, { { 1, 0, 0 } }, { { 0, 0, -1 } } },
  };
  KerfCamera camera = kerf_camera_default ();

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      kerf_camera_set_view (&camera, cases[i].view);
      kerf_assert_vec3_near (kerf_camera_get_frame (&camera).rows[0], cases[i].right, 1e-12);
      kerf_assert_vec3_near (kerf_camera_get_frame (&camera).rows[2], cases[i].back, 1e-12);
    }
}

static void
test_blend_takes_short_way (void)
{
  KerfCamera from = kerf_camera_default (), to = from, halfway;

  from.azimuth = kerf_radians (170);
  to.azimuth = kerf_radians (-170);
  to.span = 4 * from.span;
  halfway = kerf_camera_blend (&from, &to, 0.5);
  kerf_assert_near (halfway.azimuth, G_PI, 1e-12);
  kerf_assert_near (halfway.span, 2 * from.span, 1e-9);
}

static void
test_face (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (4);

  for (int i = 0; i < N_CASES; i++)
    {
      KerfCamera camera = random_camera (random);
      KerfVec3 normal = kerf_test_random_direction (random);
      double before = kerf_vec3_dot (kerf_camera_get_frame (&camera).rows[2], normal);

      kerf_camera_face (&camera, normal, 0.5);
      kerf_assert_near (kerf_vec3_dot (kerf_camera_get_frame (&camera).rows[2], normal),
                        copysign (MAX (fabs (before), cos (0.5)), before), 1e-9);
    }
}

static void
test_limits (void)
{
  KerfCamera camera = kerf_camera_default ();
  KerfBox box = { kerf_vec3 (-50, -50, -50), kerf_vec3 (50, 50, 50) };
  KerfVec2 pixel;

  g_assert_false (
      kerf_camera_project (&camera, kerf_vec3_scale (kerf_camera_get_frame (&camera).rows[2], 1e4), &pixel));
  kerf_camera_fit (&camera, kerf_box_empty ());
  g_assert_cmpfloat (camera.span, ==, kerf_camera_default ().span);

  for (int i = 0; i < 2000; i++)
    kerf_camera_zoom (&camera, camera.target, 2);
  g_assert_cmpfloat (camera.span, >, 0);

  /* Magnified so far, an orthographic eye is inside the box, but still sees all of it. */
  camera.orthographic = TRUE;
  g_assert_cmpfloat (kerf_vec3_length (kerf_camera_get_pick_ray (&camera, kerf_vec2 (0, 0), box).origin), >,
                     100);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/camera/ray", test_ray);
  g_test_add_func ("/camera/pivot-stays", test_pivot_stays);
  g_test_add_func ("/camera/fit", test_fit);
  g_test_add_func ("/camera/views", test_views);
  g_test_add_func ("/camera/blend-takes-short-way", test_blend_takes_short_way);
  g_test_add_func ("/camera/face", test_face);
  g_test_add_func ("/camera/limits", test_limits);
  return g_test_run ();
}

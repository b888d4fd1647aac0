#include "kerf-test.h"
#include "tools/cut/kerf-plane-handles.h"

static const KerfBox box = { { { 0, 0, 0 } }, { { 100, 60, 40 } } };

static KerfCamera
make_camera (KerfView view)
{
  KerfCamera camera = kerf_camera_default ();

  kerf_camera_set_view (&camera, view);
  kerf_camera_fit (&camera, box);
  return camera;
}

static KerfVec2
project (const KerfCamera *camera, KerfVec3 point)
{
  KerfVec2 pixel;

  g_assert_true (kerf_camera_project (camera, point, &pixel));
  return pixel;
}

static KerfHandleDrag
grab (KerfHandle handle, KerfVec3 normal, const KerfCamera *camera, KerfVec3 point)
{
  return (KerfHandleDrag){ handle,
                           kerf_cut_default ((KerfPlane){ kerf_box_centre (box), normal }, KERF_JOINT_STAIR),
                           kerf_box_centre (box), project (camera, point), box };
}

static void
test_sheet (void)
{
  KerfPlaneSheet sheet = kerf_plane_sheet_make ((KerfPlane){ kerf_vec3 (30, 500, 0), kerf_vec3 (2, 0, 0) },
                                                kerf_vec3 (0, 0, 0), box);
  double margin = 0.05 * kerf_box_diagonal (box);
  KerfVec3 point;

  kerf_assert_vec3_near (sheet.pivot, kerf_vec3 (30, 30, 20), 1e-9);
  kerf_assert_vec3_near (kerf_plane_sheet_locate (&sheet, sheet.max.x, sheet.min.y, 0),
                         kerf_vec3 (30, 60 + margin, -margin), 1e-9);
  g_assert_true (
      kerf_plane_sheet_meet (&sheet, (KerfRay){ kerf_vec3 (-9, 5, 5), kerf_vec3_axis (0) }, &point));
  g_assert_false (
      kerf_plane_sheet_meet (&sheet, (KerfRay){ kerf_vec3 (-9, 5, 55), kerf_vec3_axis (0) }, &point));

  sheet = kerf_plane_sheet_make ((KerfPlane){ kerf_vec3 (0, 0, 90), kerf_vec3_axis (2) }, kerf_vec3 (0, 0, 0),
                                 box);
  kerf_assert_near (sheet.max.x - sheet.min.x, 100 + 2 * margin, 1e-9);
}

static void
test_move (void)
{
  KerfCamera camera = make_camera (KERF_VIEW_ISOMETRIC);
  KerfHandleDrag drag = grab (KERF_HANDLE_MOVE, kerf_vec3 (-1, 0, 0), &camera, kerf_box_centre (box));
  const struct
  {
    double to;
    gboolean snap;
    double expected;
  } cases[] = { { 71.37, FALSE, 71.37 }, { 71.1, TRUE, 71 }, { 50.9, TRUE, 50 }, { 140, TRUE, 100 } };

  drag.cut.dowels =
      (KerfDowels){ .mode = KERF_DOWELS_PLACED, .count = 1, .places = { kerf_vec3 (50, 7, 8) } };
  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      KerfCut cut = kerf_handle_drag_follow (
          &drag, &camera, project (&camera, kerf_vec3 (cases[i].to, 30, 20)), cases[i].snap);

      kerf_assert_near (kerf_cut_get_position (&cut), cases[i].expected, cases[i].snap ? 0 : 1e-9);
      kerf_assert_vec3_near (cut.dowels.places[0], kerf_vec3 (cases[i].expected, 7, 8), 1e-9);
    }
}

static void
test_move_end_on (void)
{
  KerfCamera camera = make_camera (KERF_VIEW_TOP);
  KerfHandleDrag drag = grab (KERF_HANDLE_MOVE, kerf_vec3_axis (2), &camera, kerf_box_centre (box));
  KerfCut cut =
      kerf_handle_drag_follow (&drag, &camera, kerf_vec2_add (drag.pixel, kerf_vec2 (0, -30)), FALSE);

  kerf_assert_near (cut.plane.point.z, 20 + 30 * kerf_camera_get_pixel_size (&camera, drag.grip), 1e-9);
}

/* A knob is found where it is drawn, and follows the pointer around its ring. */
static void
test_rings (void)
{
  KerfCamera camera = make_camera (KERF_VIEW_ISOMETRIC);
  KerfVec3 middle = kerf_box_centre (box), normal = kerf_vec3_axis (0);
  KerfPlaneSheet sheet = kerf_plane_sheet_make ((KerfPlane){ middle, normal }, kerf_vec3 (0, 0, 0), box);
  double radius = KERF_RING_RADIUS * kerf_camera_get_pixel_size (&camera, middle);

  g_assert_cmpint (kerf_handle_find (&sheet, &camera, project (&camera, middle)), ==, KERF_HANDLE_MOVE);
  g_assert_cmpint (kerf_handle_find (&sheet, &camera, kerf_vec2 (5, 5)), ==, KERF_HANDLE_NONE);
  for (KerfHandle handle = KERF_HANDLE_TILT; handle <= KERF_HANDLE_TURN; handle++)
    for (int snap = 0; snap < 2; snap++)
      {
        KerfVec3 axis, spoke;
        KerfHandleDrag drag;
        KerfTransform turn;
        KerfCut cut;

        kerf_handle_get_ring (handle, normal, &axis, &spoke);
        drag = grab (handle, normal, &camera, kerf_vec3_step (middle, spoke, radius));
        g_assert_cmpint (kerf_handle_find (&sheet, &camera, drag.pixel), ==, handle);

        turn = kerf_transform_rotation (axis, kerf_radians (snap ? 88.4 : 31.7));
        drag.cut.joint.along = spoke;
        cut = kerf_handle_drag_follow (
            &drag, &camera,
            project (&camera, kerf_vec3_step (middle, kerf_transform_direction (&turn, spoke), radius)),
            snap);
        kerf_assert_vec3_near (cut.plane.normal,
                               snap ? kerf_vec3_cross (axis, normal)
                                    : kerf_transform_direction (&turn, normal),
                               snap ? 0 : 1e-9);
        kerf_assert_vec3_near (cut.plane.point, middle, 1e-9);
        kerf_assert_near (kerf_vec3_dot (cut.joint.along, cut.plane.normal), 0, 1e-9);
      }
}

static void
test_angles (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (4);
  double tilt, turn;

  for (int i = 0; i < 100; i++)
    {
      KerfVec3 normal = kerf_test_random_direction (random);

      kerf_normal_get_angles (normal, &tilt, &turn);
      kerf_assert_vec3_near (kerf_normal_from_angles (tilt, turn), normal, 1e-8);
      kerf_assert_near (kerf_normal_get_bearing (normal, kerf_normal_follow_bearing (normal, turn)), turn,
                        1e-6);
    }

  kerf_assert_vec3_near (kerf_normal_from_angles (90, 90), kerf_vec3_axis (1), 0);
  kerf_normal_get_angles (kerf_vec3 (0, 0, -3), &tilt, &turn);
  g_assert_cmpfloat (tilt, ==, 180);
  g_assert_true (isnan (turn));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/plane-handles/sheet", test_sheet);
  g_test_add_func ("/plane-handles/move", test_move);
  g_test_add_func ("/plane-handles/move-end-on", test_move_end_on);
  g_test_add_func ("/plane-handles/rings", test_rings);
  g_test_add_func ("/plane-handles/angles", test_angles);
  return g_test_run ();
}

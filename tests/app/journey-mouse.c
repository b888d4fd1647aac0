/* Chooses each mouse convention in Preferences, and drags in the 3D view with real pointer events. */
#include "journey-user.h"
#include "kerf-test-app.h"

typedef enum
{
  STAYS,
  ORBITS,
  PANS,
  ZOOMS_IN,
  ZOOMS_OUT
} Motion;

static KerfViewport *viewport;

static Motion
find_motion (const KerfCamera *before)
{
  const KerfCamera *after = kerf_viewport_get_camera (viewport);

  if (after->azimuth != before->azimuth)
    return ORBITS;
  if (after->span != before->span)
    return after->span < before->span ? ZOOMS_IN : ZOOMS_OUT;
  return kerf_vec3_equal (after->target, before->target) ? STAYS : PANS;
}

/* Up and to the right. */
static Motion
drag (guint button, const char *key)
{
  KerfCamera before = *kerf_viewport_get_camera (viewport);
  KerfVec2 middle = kerf_vec2 (before.width / 2, before.height / 2);

  kerf_user_drag_with (viewport, middle, kerf_vec2_add (middle, kerf_vec2 (24, -24)), button, key);
  return find_motion (&before);
}

static Motion
turn_wheel_up (void)
{
  KerfCamera before = *kerf_viewport_get_camera (viewport);

  kerf_user_turn_wheel_up (viewport);
  return find_motion (&before);
}

static void
prefer (const char *words)
{
  kerf_user_press ("ctrl+comma");
  kerf_user_click (words);
  kerf_user_press ("Escape");
}

static void
test_usual (void)
{
  prefer ("Left button orbits");
  g_assert_cmpint (drag (GDK_BUTTON_PRIMARY, NULL), ==, ORBITS);
  g_assert_cmpint (drag (GDK_BUTTON_PRIMARY, "shift"), ==, PANS);
  g_assert_cmpint (drag (GDK_BUTTON_MIDDLE, NULL), ==, PANS);
  g_assert_cmpint (drag (GDK_BUTTON_SECONDARY, NULL), ==, PANS);
}

static void
test_cad (void)
{
  prefer ("As in CAD programs");
  g_assert_cmpint (drag (GDK_BUTTON_PRIMARY, NULL), ==, STAYS);
  g_assert_cmpint (drag (GDK_BUTTON_MIDDLE, NULL), ==, ORBITS);
  g_assert_cmpint (drag (GDK_BUTTON_MIDDLE, "ctrl"), ==, PANS);
  g_assert_cmpint (drag (GDK_BUTTON_MIDDLE, "shift"), ==, ZOOMS_IN);
}

static void
test_blender (void)
{
  prefer ("As in Blender");
  g_assert_cmpint (drag (GDK_BUTTON_MIDDLE, NULL), ==, ORBITS);
  g_assert_cmpint (drag (GDK_BUTTON_MIDDLE, "shift"), ==, PANS);
  g_assert_cmpint (drag (GDK_BUTTON_MIDDLE, "ctrl"), ==, ZOOMS_IN);
  g_assert_cmpint (drag (GDK_BUTTON_PRIMARY, "alt"), ==, ORBITS);
}

static void
test_wheel (void)
{
  g_assert_cmpint (turn_wheel_up (), ==, ZOOMS_IN);
  prefer ("Reverse the zoom direction");
  g_assert_cmpint (turn_wheel_up (), ==, ZOOMS_OUT);
  prefer ("Reverse the zoom direction");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/mouse/usual", test_usual);
  g_test_add_func ("/mouse/cad", test_cad);
  g_test_add_func ("/mouse/blender", test_blender);
  g_test_add_func ("/mouse/wheel", test_wheel);

  kerf_user_start ();
  kerf_test_add_box (kerf_user_get_session (), "box", 60, 40, 20);
  viewport = kerf_user_find_type (KERF_TYPE_VIEWPORT);
  return g_test_run ();
}

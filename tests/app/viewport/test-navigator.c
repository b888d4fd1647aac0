#include "kerf-test.h"
#include "viewport/kerf-navigator.h"

typedef struct
{
  KerfNavigator navigator;
  KerfPreparedScene nothing;
  gboolean tool_takes_presses;
  char phases[16]; /* the initials of those offered; X for a cancellation */
  guint n_moves, n_releases;
} Fixture;

static gboolean
offer (gpointer owner, const KerfPointer *pointer)
{
  Fixture *self = owner;

  self->phases[strlen (self->phases)] = "HLPDRXC"[pointer->phase];
  return self->tool_takes_presses;
}

static void
moved (gpointer owner)
{
  ((Fixture *) owner)->n_moves++;
}

static void
released (gpointer owner)
{
  ((Fixture *) owner)->n_releases++;
}

static void
set_up (Fixture *self, gconstpointer unused)
{
  self->nothing.box = kerf_box_empty ();
  self->navigator = (KerfNavigator){ .camera = kerf_camera_default (),
                                     .fitted = kerf_box_empty (),
                                     .scene = &self->nothing,
                                     .owner = self,
                                     .offer = offer,
                                     .moved = moved,
                                     .released = released };
}

static void
drag (Fixture *self, guint button, double right, GdkModifierType modifiers)
{
  kerf_navigator_press (&self->navigator, button, kerf_vec2 (100, 100), modifiers);
  kerf_navigator_drag (&self->navigator, kerf_vec2 (right, 0), modifiers);
  kerf_navigator_release (&self->navigator, modifiers);
}

static void
assert_at_pixel (Fixture *self, KerfVec3 point, double x, double y)
{
  KerfVec2 pixel;

  g_assert_true (kerf_camera_project (&self->navigator.camera, point, &pixel));
  kerf_assert_near (kerf_vec2_distance (pixel, kerf_vec2 (x, y)), 0, 1e-6);
}

static void
test_click_or_orbit (Fixture *self, gconstpointer unused)
{
  drag (self, GDK_BUTTON_PRIMARY, 3, 0);
  g_assert_cmpuint (self->n_moves, ==, 0);
  drag (self, GDK_BUTTON_PRIMARY, 100, 0);
  kerf_assert_near (self->navigator.camera.azimuth, kerf_camera_default ().azimuth - 0.7, 1e-12);
  g_assert_cmpstr (self->phases, ==, "PCP");
  g_assert_cmpuint (self->n_releases, ==, 2);
}

static void
test_pan_and_zoom (Fixture *self, gconstpointer unused)
{
  KerfVec3 point = kerf_camera_unproject (&self->navigator.camera, kerf_vec2 (100, 100));

  self->navigator.conventions = (char *) "cad";
  drag (self, GDK_BUTTON_PRIMARY, 50, 0);
  g_assert_cmpuint (self->n_moves, ==, 0);
  drag (self, GDK_BUTTON_MIDDLE, 50, GDK_CONTROL_MASK);
  assert_at_pixel (self, point, 150, 100);

  kerf_navigator_hover (&self->navigator, KERF_POINTER_HOVER, kerf_vec2 (150, 100), 0);
  kerf_navigator_scroll (&self->navigator, -1);
  assert_at_pixel (self, point, 150, 100);
  kerf_assert_near (self->navigator.camera.span, 400 / 1.18, 1e-9);

  g_assert_false (kerf_navigator_press_key (&self->navigator, GDK_KEY_q, 0));
  g_assert_true (kerf_navigator_press_key (&self->navigator, GDK_KEY_Down, GDK_SHIFT_MASK));
  assert_at_pixel (self, point, 150, 140);
}

static void
test_tool_drag (Fixture *self, gconstpointer unused)
{
  self->tool_takes_presses = TRUE;
  drag (self, GDK_BUTTON_PRIMARY, 50, 0);
  kerf_navigator_press (&self->navigator, GDK_BUTTON_PRIMARY, kerf_vec2 (1, 1), 0);
  kerf_navigator_scroll (&self->navigator, 1);
  g_assert_true (kerf_navigator_cancel_drag (&self->navigator, 0));
  kerf_navigator_drag (&self->navigator, kerf_vec2 (50, 0), 0);
  kerf_navigator_release (&self->navigator, 0);
  g_assert_cmpstr (self->phases, ==, "PDRPX");
  g_assert_cmpuint (self->n_moves, ==, 0);
}

static void
test_glide (Fixture *self, gconstpointer unused)
{
  KerfNavigator *navigator = &self->navigator;
  KerfCamera stopped;

  navigator->fitted = (KerfBox){ kerf_vec3 (10, 10, 10), kerf_vec3 (30, 30, 30) };
  kerf_navigator_start_glide (navigator, navigator->camera);
  kerf_navigator_advance_glide (navigator, 0.5);
  kerf_assert_vec3_near (navigator->camera.target, kerf_vec3 (10, 10, 10), 1e-12);
  kerf_navigator_resize (navigator, 200, 900);
  assert_at_pixel (self, kerf_vec3 (20, 20, 20), 100, 450);

  /* Moving the camera ends both the glide and the framing. */
  kerf_navigator_start_glide (navigator, kerf_camera_default ());
  kerf_navigator_scroll (navigator, 2);
  stopped = navigator->camera;
  kerf_navigator_advance_glide (navigator, 1);
  kerf_navigator_resize (navigator, 900, 200);
  g_assert_cmpfloat (navigator->camera.span, ==, stopped.span);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add ("/navigator/click-or-orbit", Fixture, NULL, set_up, test_click_or_orbit, NULL);
  g_test_add ("/navigator/pan-and-zoom", Fixture, NULL, set_up, test_pan_and_zoom, NULL);
  g_test_add ("/navigator/tool-drag", Fixture, NULL, set_up, test_tool_drag, NULL);
  g_test_add ("/navigator/glide", Fixture, NULL, set_up, test_glide, NULL);
  return g_test_run ();
}

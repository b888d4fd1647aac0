#include "kerf-test-window.h"
#include "widgets/kerf-figure-row.h"
#include "widgets/kerf-number-row.h"

static void
act (KerfWindow *window, const char *action, GVariant *parameter)
{
  g_assert_true (gtk_widget_activate_action_variant (GTK_WIDGET (window), action, parameter));
  kerf_test_settle (window->session);
}

static void
click (KerfWindow *window, const char *label)
{
  g_signal_emit_by_name (kerf_test_find (window->tool, GTK_TYPE_BUTTON, label), "clicked");
  kerf_test_settle (window->session);
}

static void
type (KerfWindow *window, const char *title, const char *text)
{
  KerfNumberRow *row = kerf_test_find (window->tool, KERF_TYPE_NUMBER_ROW, title);

  g_assert_true (gtk_widget_get_visible (GTK_WIDGET (row)));
  gtk_editable_set_text (kerf_test_find (row, GTK_TYPE_SPIN_BUTTON, NULL), text);
  kerf_number_row_commit (row);
  kerf_test_settle (window->session);
}

static const char *
get_tools (KerfWindow *window)
{
  return kerf_figure_row_get_text (kerf_test_find (window->tool, KERF_TYPE_FIGURE_ROW, "Tools"));
}

static guint
count_translucent (KerfWindow *window)
{
  g_autoptr (KerfScene) scene = kerf_scene_new ();
  guint count = 0;

  kerf_tool_fill_scene (window->tool, scene);
  for (guint i = 0; i < scene->items->len; i++)
    count += ((const KerfItem *) scene->items->pdata[i])->opacity < 1;
  return count;
}

static void
assert_one_part (KerfWindow *window, double volume)
{
  g_assert_cmpuint (kerf_session_get_bodies (window->session)->len, ==, 1);
  kerf_assert_near (kerf_test_body (window->session, 0)->measures.volume, volume, 1e-2);
}

static void
test_hole (void)
{
  KerfWindow *window = kerf_test_window_new ();

  kerf_test_add_box (window->session, "<b>plate", 40, 20, 10);
  kerf_test_settle (window->session);
  act (window, "win.subtract", NULL);
  g_assert_false (kerf_tool_can_apply (window->tool));

  act (window, "win.add-shape", NULL);
  adw_combo_row_set_selected (kerf_test_find (window->tool, ADW_TYPE_COMBO_ROW, "Shape"), 1);
  g_assert_false (gtk_widget_get_visible (kerf_test_find (window->tool, KERF_TYPE_NUMBER_ROW, "Diameter")));
  type (window, "Width", "4");
  act (window, "win.apply", NULL);
  click (window, "Su_btract…");
  g_assert_cmpstr (get_tools (window), ==, "box");
  g_assert_cmpuint (count_translucent (window), ==, 1);
  act (window, "win.apply", NULL);
  assert_one_part (window, 8000 - 4 * 5 * 10);

  act (window, "win.edit-step", g_variant_new_uint32 (1));
  type (window, "Depth", "2");
  act (window, "win.apply", NULL);
  assert_one_part (window, 8000 - 4 * 2 * 10);

  act (window, "win.edit-step", g_variant_new_uint32 (2));
  click (window, "S_wap");
  g_assert_cmpstr (get_tools (window), ==, "<b>plate");
  act (window, "win.apply", NULL);
  assert_one_part (window, 4 * 2 * 2);

  act (window, "win.separate", NULL);
  act (window, "win.apply", NULL);
  g_assert_cmpuint (kerf_session_get_bodies (window->session)->len, ==, 2);

  act (window, "win.undo", NULL);
  act (window, "win.undo", NULL);
  assert_one_part (window, 8000 - 4 * 2 * 10);
  kerf_test_window_close (window);
}

static void
test_empty_window (void)
{
  KerfWindow *window = kerf_test_window_new ();

  act (window, "win.add-shape", NULL);
  g_assert_cmpstr (gtk_stack_get_visible_child_name (window->pages), ==, "work");
  act (window, "win.close-panel", NULL);
  g_assert_cmpstr (gtk_stack_get_visible_child_name (window->pages), ==, "welcome");

  g_autoptr (KerfScene) scene = kerf_scene_new ();

  act (window, "win.add-shape", NULL);
  kerf_tool_fill_scene (window->tool, scene);
  kerf_assert_near (scene->build_volume.min.z, kerf_item_get_box (scene->items->pdata[0]).min.z, 0);
  act (window, "win.apply", NULL);
  kerf_assert_vec3_near (kerf_box_size (kerf_test_body (window->session, 0)->mesh->box),
                         kerf_vec3 (20, 20, 20), 1e-9);
  kerf_test_window_close (window);
}

static void
test_after_cut (void)
{
  KerfWindow *window = kerf_test_window_new ();

  kerf_test_add_box (window->session, "plate", 40, 20, 10);
  kerf_test_settle (window->session);
  act (window, "win.edit-step", g_variant_new_uint32 (0));
  g_assert_true (gtk_widget_get_visible (GTK_WIDGET (window->units_prompt)));
  act (window, "win.add-plane", NULL);
  act (window, "win.apply", NULL);
  g_assert_false (gtk_widget_get_visible (GTK_WIDGET (window->units_prompt)));

  /* A hole on the seam goes through both pieces, which stay two. */
  act (window, "win.add-shape", NULL);
  adw_combo_row_set_selected (kerf_test_find (window->tool, ADW_TYPE_COMBO_ROW, "Shape"), 1);
  act (window, "win.apply", NULL);
  click (window, "Su_btract…");
  g_assert_cmpstr (get_tools (window), ==, "box");
  act (window, "win.apply", NULL);
  act (window, "win.edit-step", g_variant_new_uint32 (3));
  act (window, "win.apply", NULL);
  g_assert_cmpuint (kerf_session_get_bodies (window->session)->len, ==, 2);
  for (guint i = 0; i < 2; i++)
    kerf_assert_near (kerf_test_body (window->session, i)->measures.volume, 4000 - 2.5 * 5 * 10, 1e-2);

  /* A boss on one piece leaves the other alone. */
  kerf_session_select (window->session, NULL, 0);
  act (window, "win.add-shape", NULL);
  type (window, "X", "10");
  act (window, "win.apply", NULL);
  click (window, "U_nite…");
  act (window, "win.apply", NULL);
  g_assert_cmpuint (kerf_session_get_bodies (window->session)->len, ==, 2);
  kerf_test_window_close (window);
}

static gboolean
point (KerfWindow *window, KerfPointerPhase phase, KerfVec3 at)
{
  KerfPointer pointer = { .phase = phase, .button = GDK_BUTTON_PRIMARY, .modifiers = GDK_SHIFT_MASK };

  g_assert_true (kerf_camera_project (kerf_viewport_get_camera (kerf_tool_get_viewport (window->tool)), at,
                                      &pointer.pixel));
  return KERF_TOOL_GET_CLASS (window->tool)->pointer (window->tool, &pointer);
}

static void
test_drag (void)
{
  KerfWindow *window = kerf_test_window_new ();
  KerfVec3 middle = { 0 };

  gtk_window_present (GTK_WINDOW (window));
  act (window, "win.add-shape", NULL);

  KerfViewport *viewport = kerf_tool_get_viewport (window->tool);

  while (gtk_widget_get_width (GTK_WIDGET (viewport)) == 0 || kerf_viewport_is_behind (viewport))
    g_main_context_iteration (NULL, TRUE);
  for (int axis = 0; axis < 3; axis++)
    {
      double size = kerf_camera_get_pixel_size (kerf_viewport_get_camera (viewport), middle);
      KerfVec3 along = kerf_vec3_axis (axis), grip = kerf_vec3_step (middle, along, 60 * size);
      gboolean is_cancelled = axis == 1;

      g_assert_false (point (window, KERF_POINTER_PRESS, kerf_vec3_step (middle, along, 300 * size)));
      g_assert_true (point (window, KERF_POINTER_PRESS, grip));
      point (window, KERF_POINTER_DRAG, kerf_vec3_step (grip, along, 3));
      point (window, is_cancelled ? KERF_POINTER_CANCEL : KERF_POINTER_RELEASE, grip);
      middle.at[axis] += is_cancelled ? 0 : 3;
    }
  act (window, "win.apply", NULL);
  kerf_assert_vec3_near (kerf_box_centre (kerf_test_body (window->session, 0)->mesh->box), middle, 1e-6);
  kerf_test_window_close (window);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/solid-tools/hole", test_hole);
  g_test_add_func ("/solid-tools/empty-window", test_empty_window);
  g_test_add_func ("/solid-tools/drag", test_drag);
  g_test_add_func ("/solid-tools/after-cut", test_after_cut);
  return kerf_test_run_in_application ();
}

/* Works the Offset tool of a real window through its actions, its rows and the view's pointer signal. */
#include "kerf-test-window.h"
#include "offset/kerf-step-hollow.h"
#include "tools/offset/kerf-hollow-page.h"
#include "tools/offset/kerf-offset-tool.h"
#include "widgets/kerf-number-row.h"

typedef struct
{
  KerfWindow *window;
  KerfSession *session;
  KerfTool *tool;
} Fixture;

static void
act (Fixture *self, const char *action, const char *text)
{
  g_assert_true (gtk_widget_activate_action_variant (GTK_WIDGET (self->tool), action,
                                                     text != NULL ? g_variant_new_string (text) : NULL));
  kerf_test_settle (self->session);
}

static void
type_number (Fixture *self, KerfNumberRow *row, double value)
{
  kerf_number_row_set_value (row, value);
  g_signal_emit_by_name (row, "edited");
  kerf_test_settle (self->session);
}

static double
get_volume (Fixture *self)
{
  return kerf_test_body (self->session, 0)->measures.volume;
}

static void
set_up (Fixture *self, gconstpointer unused)
{
  self->window = kerf_test_window_new ();
  self->session = kerf_window_get_session (self->window);
  self->tool = kerf_test_find (self->window, KERF_TYPE_OFFSET_TOOL, NULL);
  kerf_test_add_box (self->session, "cube", 20, 20, 20);
  kerf_test_settle (self->session);
  act (self, "win.tool", "offset");
}

static void
tear_down (Fixture *self, gconstpointer unused)
{
  kerf_test_window_close (self->window);
}

static void
test_apply_and_edit (Fixture *self, gconstpointer unused)
{
  KerfNumberRow *distance_row = kerf_test_find (self->tool, KERF_TYPE_NUMBER_ROW, NULL);

  type_number (self, distance_row, -11);
  g_assert_false (kerf_tool_can_apply (self->tool));
  type_number (self, distance_row, -1);
  act (self, "win.apply", NULL);
  kerf_assert_near (get_volume (self), 18 * 18 * 18, 1e-4);

  /* It does not go on to offset the result. */
  g_assert_null (kerf_tool_get_preview (self->tool));
  g_assert_false (kerf_tool_can_apply (self->tool));

  act (self, "offset.mode", "hollow");
  kerf_session_set_editing (self->session, 1);
  KERF_TOOL_GET_CLASS (self->tool)
      ->load_step (self->tool, kerf_document_get_stage (kerf_session_get_document (self->session), 1)->step);
  type_number (self, distance_row, -2);
  act (self, "win.apply", NULL);
  g_assert_cmpuint (kerf_document_get_n_stages (kerf_session_get_document (self->session)), ==, 2);
  kerf_assert_near (get_volume (self), 16 * 16 * 16, 1e-4);
}

static void
test_drains (Fixture *self, gconstpointer unused)
{
  KerfHollowPage *page = kerf_test_find (self->tool, KERF_TYPE_HOLLOW_PAGE, NULL);
  KerfViewport *viewport = kerf_tool_get_viewport (self->tool);
  KerfPointer click = { .phase = KERF_POINTER_CLICK, .button = GDK_BUTTON_PRIMARY };
  KerfDrain vent = { kerf_box_centre (kerf_test_body (self->session, 0)->mesh->box), 2 };
  KerfNumberRow *wall_row = kerf_test_find (page, KERF_TYPE_NUMBER_ROW, "Wall");
  g_autoptr (KerfStep) step = kerf_step_new (&kerf_step_hollow_kind);
  gboolean is_taken = FALSE;

  vent.point.z += 10;
  g_array_append_val (((KerfStepHollow *) step)->drains, vent);
  ((KerfStepHollow *) step)->options =
      (KerfHollowOptions){ .wall = 1, .auto_drain = TRUE, .drain_diameter = 2 };
  KERF_TOOL_GET_CLASS (self->tool)->load_step (self->tool, step);
  type_number (self, wall_row, 2);
  gtk_switch_set_active (kerf_test_find (page, GTK_TYPE_SWITCH, NULL), FALSE);
  type_number (self, kerf_test_find (page, KERF_TYPE_NUMBER_ROW, "Diameter"), 4);
  kerf_assert_near (((const KerfHollowReport *) kerf_tool_get_preview (self->tool)->report)->volume,
                    8000 - 4096 - 8 * G_PI, 0.01);

  g_assert_true (kerf_camera_project (kerf_viewport_get_camera (viewport), vent.point, &click.pixel));
  g_signal_emit_by_name (viewport, "pointer", &click, &is_taken);
  g_assert_true (is_taken);
  act (self, "win.apply", NULL);
  kerf_assert_near (get_volume (self), 8000 - 4096, 1e-4);
  g_assert_cmpfloat (kerf_number_row_get_value (wall_row), ==, 2);
}

static void
test_parts_that_share_a_mesh (Fixture *self, gconstpointer unused)
{
  g_autoptr (KerfStep) twin = &kerf_step_import_new ("twin", kerf_test_body (self->session, 0)->mesh)->step;

  kerf_session_append_step (self->session, twin);
  kerf_test_settle (self->session);
  g_assert_true (kerf_test_body (self->session, 0)->mesh == kerf_test_body (self->session, 1)->mesh);
  type_number (self, kerf_test_find (self->tool, KERF_TYPE_NUMBER_ROW, NULL), -1);
  kerf_session_select (self->session, &kerf_test_body (self->session, 0)->id, 1);
  act (self, "win.apply", NULL);
  kerf_assert_near (get_volume (self), 18 * 18 * 18, 1e-4);
  kerf_assert_near (kerf_test_body (self->session, 1)->measures.volume, 8000, 1e-4);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add ("/offset-tool/apply-and-edit", Fixture, NULL, set_up, test_apply_and_edit, tear_down);
  g_test_add ("/offset-tool/drains", Fixture, NULL, set_up, test_drains, tear_down);
  g_test_add ("/offset-tool/parts-that-share-a-mesh", Fixture, NULL, set_up, test_parts_that_share_a_mesh,
              tear_down);
  return kerf_test_run_in_application ();
}

/* The window has the kinds of kerf-test-step-kinds.c, for which no panel is written. */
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
type_side (KerfWindow *window, const char *text)
{
  KerfNumberRow *row = kerf_test_find (window->tool, KERF_TYPE_NUMBER_ROW, "Side");

  gtk_editable_set_text (kerf_test_find (row, GTK_TYPE_SPIN_BUTTON, NULL), text);
  kerf_number_row_commit (row);
  kerf_test_settle (window->session);
}

static const char *
get_face_area (KerfWindow *window)
{
  return kerf_figure_row_get_text (kerf_test_find (window->tool, KERF_TYPE_FIGURE_ROW, "Face area"));
}

static void
test_apply_edit_and_close (void)
{
  KerfWindow *window = kerf_test_window_new ();
  KerfTool *first = window->tool;

  kerf_test_add_box (window->session, "bar", 8, 20, 30);
  kerf_test_settle (window->session);
  act (window, "win.tool", g_variant_new_string ("replace"));
  g_assert_true (g_str_has_prefix (get_face_area (window), "64"));
  type_side (window, "3");
  g_assert_true (g_str_has_prefix (get_face_area (window), "9"));
  act (window, "win.apply", NULL);
  kerf_assert_near (kerf_test_body (window->session, 0)->measures.volume, 27, 1e-9);

  act (window, "win.tool", g_variant_new_string ("cube"));
  act (window, "win.back-out", NULL);
  g_assert_true (window->tool == first);

  act (window, "win.edit-step", g_variant_new_uint32 (1));
  g_assert_cmpstr (KERF_TOOL_GET_CLASS (window->tool)->name, ==, "replace");
  type_side (window, "4");
  act (window, "win.apply", NULL);
  g_assert_cmpuint (kerf_document_get_n_stages (kerf_session_get_document (window->session)), ==, 2);
  kerf_assert_near (kerf_test_body (window->session, 0)->measures.volume, 64, 1e-9);
  kerf_test_window_close (window);
}

static void
test_no_input (void)
{
  KerfWindow *window = kerf_test_window_new ();

  act (window, "win.tool", g_variant_new_string ("cube"));
  act (window, "win.apply", NULL);
  kerf_assert_near (kerf_test_body (window->session, 0)->measures.volume, 125, 1e-9);
  kerf_test_window_close (window);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/step-tool/apply-edit-and-close", test_apply_edit_and_close);
  g_test_add_func ("/step-tool/no-input", test_no_input);
  return kerf_test_run_in_application ();
}

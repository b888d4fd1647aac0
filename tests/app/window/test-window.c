#include "base/kerf-recent.h"
#include "base/kerf-settings.h"
#include "kerf-test-window.h"
#include "machine/kerf-machine-list.h"
#include "session/kerf-exporter.h"
#include "sidebar/kerf-body-details.h"
#include "sidebar/kerf-machine-dialog.h"
#include "widgets/kerf-figure-row.h"
#include "widgets/kerf-number-row.h"
#include "window/kerf-export-dialog.h"

#include <glib/gstdio.h>

typedef struct
{
  KerfWindow *window;
  KerfSession *session;
} Fixture;

static void
set_up (Fixture *self, gconstpointer unused)
{
  self->window = kerf_test_window_new ();
  self->session = kerf_window_get_session (self->window);
  gtk_window_present (GTK_WINDOW (self->window));
}

static void
tear_down (Fixture *self, gconstpointer unused)
{
  kerf_test_window_close (self->window);
  g_settings_reset (kerf_settings_get (), "length-unit");
  g_settings_reset (kerf_settings_get (), "machine");
}

static gboolean
is_enabled (Fixture *self, const char *action)
{
  return g_action_group_get_action_enabled (G_ACTION_GROUP (self->window), action);
}

static void
act (Fixture *self, const char *action, GVariant *parameter)
{
  g_assert_true (is_enabled (self, action));
  g_action_group_activate_action (G_ACTION_GROUP (self->window), action, parameter);
  kerf_test_settle_fully (self->session);
}

static void
open_box (Fixture *self, const char *file_name, double x, double y, double z)
{
  g_autofree char *path = kerf_test_write_box (file_name, x, y, z);

  kerf_window_open (self->window, (const char *[]){ path, NULL });
  g_assert_true (is_enabled (self, "cancel"));
  g_assert_true (gtk_spinner_get_spinning (self->window->spinner));
  kerf_test_settle_fully (self->session);
  g_assert_false (gtk_spinner_get_spinning (self->window->spinner));
  g_assert_false (is_enabled (self, "cancel"));
}

/* The first widget of @type that is not hidden, and has a title or label with @text if that is given. */
static gpointer
find (gpointer widget, GType type, const char *text)
{
  const char *title = ADW_IS_PREFERENCES_ROW (widget) ? adw_preferences_row_get_title (widget)
                      : GTK_IS_LABEL (widget)         ? gtk_label_get_text (widget)
                                                      : "";
  gpointer found = NULL;

  if (!gtk_widget_get_visible (widget) || !gtk_widget_get_child_visible (widget))
    return NULL;
  if (g_type_is_a (G_OBJECT_TYPE (widget), type) && (text == NULL || strstr (title, text) != NULL))
    return widget;
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL && found == NULL;
       child = gtk_widget_get_next_sibling (child))
    found = find (child, type, text);
  return found;
}

static void
press (gpointer widget, const char *label)
{
  g_signal_emit_by_name (gtk_widget_get_ancestor (find (widget, GTK_TYPE_LABEL, label), GTK_TYPE_BUTTON),
                         "clicked");
}

static void
type_number (gpointer widget, const char *title, const char *text)
{
  KerfNumberRow *row = find (widget, KERF_TYPE_NUMBER_ROW, title);

  gtk_editable_set_text (find (row, GTK_TYPE_SPIN_BUTTON, NULL), text);
  kerf_number_row_commit (row);
}

static gpointer
find_dialog (GType type)
{
  g_autoptr (GList) windows = gtk_window_list_toplevels ();

  for (GList *link = windows; link != NULL; link = link->next)
    if (G_OBJECT_TYPE (link->data) == type && gtk_widget_get_visible (link->data))
      return link->data;
  return NULL;
}

static void
answer (const char *response)
{
  g_autoptr (GtkWindow) dialog = g_object_ref (find_dialog (ADW_TYPE_MESSAGE_DIALOG));

  adw_message_dialog_response (ADW_MESSAGE_DIALOG (dialog), response);
  gtk_window_destroy (dialog);
}

static KerfBox
get_box (Fixture *self)
{
  return kerf_bodies_get_box (kerf_session_get_bodies (self->session));
}

static void
test_number_row (void)
{
  KerfNumberRow *row = g_object_ref_sink (
      g_object_new (KERF_TYPE_NUMBER_ROW, "title", "Gap", "minimum", 0.0, "maximum", 100.0, NULL));
  guint n_edits = 0;

  g_signal_connect_swapped (row, "edited", G_CALLBACK (kerf_test_count), &n_edits);
  kerf_number_row_set_value (row, 1.23456);
  kerf_number_row_commit (row);
  type_number (row, "Gap", "wide");
  g_assert_cmpfloat (kerf_number_row_get_value (row), ==, 1.23456);
  g_assert_cmpuint (n_edits, ==, 0);

  type_number (row, "Gap", "2,5");
  g_assert_cmpfloat (kerf_number_row_get_value (row), ==, 2.5);
  type_number (row, "Gap", "3 m");
  g_assert_cmpfloat (kerf_number_row_get_value (row), ==, 100);
  g_settings_set_string (kerf_settings_get (), "length-unit", "in");
  g_assert_cmpstr (gtk_editable_get_text (find (row, GTK_TYPE_SPIN_BUTTON, NULL)), ==, "3.937\u00a0in");
  g_assert_cmpuint (n_edits, ==, 2);
  g_settings_reset (kerf_settings_get (), "length-unit");
  kerf_assert_finalizes (row);
}

static void
test_number_row_while_typing (void)
{
  KerfNumberRow *row = g_object_ref_sink (g_object_new (KERF_TYPE_NUMBER_ROW, NULL));
  GtkEditable *entry = find (row, GTK_TYPE_SPIN_BUTTON, NULL);
  guint n_edits = 0;

  g_signal_connect_swapped (row, "edited", G_CALLBACK (kerf_test_count), &n_edits);
  gtk_editable_set_text (entry, "17,");
  while (n_edits == 0)
    g_main_context_iteration (NULL, TRUE);
  g_assert_cmpfloat (kerf_number_row_get_value (row), ==, 17);

  /* A panel gives the value back, perhaps rounded otherwise. */
  kerf_number_row_set_value (row, 17 + 1e-7);
  g_assert_cmpstr (gtk_editable_get_text (entry), ==, "17,");
  kerf_number_row_set_value (row, 4);
  g_assert_cmpstr (gtk_editable_get_text (entry), ==, "4\u00a0mm");
  kerf_assert_finalizes (row);
}

static void
halve (KerfNumberRow *row)
{
  kerf_number_row_set_value (row, kerf_number_row_get_value (row) / 2);
}

static void
test_number_row_corrected_by_its_handler (void)
{
  KerfNumberRow *row = g_object_ref_sink (g_object_new (KERF_TYPE_NUMBER_ROW, "title", "Gap", NULL));

  g_signal_connect (row, "edited", G_CALLBACK (halve), NULL);
  for (int i = 0; i < 2; i++)
    {
      type_number (row, "Gap", "8");
      g_assert_cmpfloat (kerf_number_row_get_value (row), ==, 4);
      g_assert_cmpstr (gtk_editable_get_text (find (row, GTK_TYPE_SPIN_BUTTON, NULL)), ==, "4\u00a0mm");
    }
  kerf_assert_finalizes (row);
}

static void
test_open_and_export (Fixture *self, gconstpointer unused)
{
  g_autofree char *folder = kerf_test_path ("pieces");

  g_assert_nonnull (find (self->window, GTK_TYPE_LABEL, "Try the Example"));
  g_assert_false (is_enabled (self, "export"));
  open_box (self, "a <b> & c.stl", 10, 20, 30);
  g_assert_cmpstr (gtk_window_get_title (GTK_WINDOW (self->window)), ==, "a <b> & c – Kerf");
  g_assert_cmpuint (kerf_session_count_selected (self->session), ==, 1);
  g_assert_cmpstr (
      kerf_figure_row_get_text (find (self->window->sidebar_box, KERF_TYPE_FIGURE_ROW, "Volume")), ==,
      "6000\u00a0mm³");
  g_assert_cmpstr (kerf_figure_row_get_text (find (self->window->sidebar_box, KERF_TYPE_FIGURE_ROW, "Fits")),
                   ==, "Yes");

  act (self, "duplicate", NULL);
  act (self, "export-to", g_variant_new_string (folder));
  g_assert_nonnull (find (self->window, GTK_TYPE_LABEL, "Exported 2 files"));

  /* The action for scripts neither overwrites nor asks. */
  act (self, "export-to", g_variant_new_string (folder));
  g_assert_nonnull (find (self->window, GTK_TYPE_LABEL, "Could Not Export"));
  g_assert_null (find_dialog (ADW_TYPE_MESSAGE_DIALOG));
}

static void
test_toast_covers_no_bar (Fixture *self, gconstpointer unused)
{
  GtkWidget *toasts;

  open_box (self, "box.stl", 10, 20, 30);
  act (self, "tool", g_variant_new_string ("slice"));
  kerf_session_notice (self->session, "Done <b>");
  toasts = gtk_widget_get_ancestor (find (self->window, GTK_TYPE_LABEL, "Done <b>"), GTK_TYPE_OVERLAY);
  g_assert_nonnull (find (self->window, GTK_TYPE_SCALE, NULL));
  g_assert_null (find (toasts, GTK_TYPE_SCALE, NULL));
}

static void
test_details_get_their_height (Fixture *self, gconstpointer unused)
{
  GtkWidget *details, *scroller;
  int wanted, offered;

  open_box (self, "box.stl", 10, 20, 30);
  details = find (self->window, KERF_TYPE_BODY_DETAILS, NULL);
  scroller = gtk_widget_get_ancestor (details, GTK_TYPE_SCROLLED_WINDOW);
  kerf_figure_row_set_text (find (details, KERF_TYPE_FIGURE_ROW, "Fits"),
                            "A text that needs several lines at the width of the sidebar");
  gtk_widget_measure (details, GTK_ORIENTATION_VERTICAL, 250, &wanted, NULL, NULL, NULL);
  gtk_widget_measure (scroller, GTK_ORIENTATION_VERTICAL, 250, NULL, &offered, NULL, NULL);
  g_assert_cmpint (offered, ==, wanted);
}

static void
test_export_arrangements (Fixture *self, gconstpointer unused)
{
  AdwComboRow *arrangement;
  GtkWindow *dialog;

  open_box (self, "slab.stl", 400, 190, 190);
  act (self, "split-to-fit", NULL);
  act (self, "apply", NULL);
  act (self, "export", NULL);
  dialog = find_dialog (KERF_TYPE_EXPORT_DIALOG);
  arrangement = find (dialog, ADW_TYPE_COMBO_ROW, "Arrangement");
  g_assert_cmpstr (gtk_string_object_get_string (adw_combo_row_get_selected_item (arrangement)), ==,
                   "As placed on the bed");
  g_assert_null (find (dialog, GTK_TYPE_LABEL, "overlap"));
  adw_combo_row_set_selected (find (dialog, ADW_TYPE_COMBO_ROW, "Format"), 2);
  g_assert_nonnull (find (dialog, GTK_TYPE_LABEL, "overlap"));
  adw_combo_row_set_selected (arrangement, 3);
  g_assert_nonnull (
      find (dialog, GTK_TYPE_LABEL, "2 numbered files in a folder of your choice, in layers of 0.2"));
  gtk_window_destroy (dialog);
}

static void
test_split_separates_solids_that_fit (Fixture *self, gconstpointer unused)
{
  g_autofree char *path = kerf_test_path ("apart.stl");
  g_autoptr (GArray) objects = kerf_objects_new ();
  KerfObject object = { .name = g_strdup ("apart"),
                        .mesh = kerf_test_join (kerf_test_box (0, 0, 0, 20, 20, 20),
                                                kerf_test_box (900, 0, 0, 920, 20, 20)) };

  g_array_append_val (objects, object);
  g_assert_true (kerf_mesh_file_write (path, objects, &(KerfWriteOptions){ 0 }, NULL, NULL));
  kerf_window_open (self->window, (const char *[]){ path, NULL });
  kerf_test_settle_fully (self->session);
  act (self, "split-to-fit", NULL);

  const GPtrArray *bodies = kerf_session_get_bodies (self->session);

  g_assert_cmpuint (bodies->len, ==, 2);
  for (guint i = 0; i < bodies->len; i++)
    g_assert_cmpuint (((const KerfBody *) bodies->pdata[i])->build, ==, 1);
}

static guint
count_triangles_in (const char *path)
{
  g_autoptr (KerfMeshFile) file = kerf_mesh_file_read (path, NULL, NULL);

  return g_array_index (file->objects, KerfObject, 0).mesh->n_triangles;
}

static void
test_asks_before_overwriting (Fixture *self, gconstpointer unused)
{
  g_autofree char *path = kerf_test_write_box ("taken.stl", 1, 1, 1);

  open_box (self, "box.stl", 10, 20, 30);
  act (self, "duplicate", NULL);
  for (guint agrees = FALSE; agrees <= TRUE; agrees++)
    {
      kerf_exporter_start (GTK_WIDGET (self->window), self->session, kerf_session_get_bodies (self->session),
                           path, &(KerfExportPlan){ .may_ask = TRUE });
      kerf_test_settle_fully (self->session);
      answer (agrees ? "confirm" : "cancel");
      kerf_test_settle_fully (self->session);
      g_assert_cmpuint (count_triangles_in (path), ==, agrees ? 24 : 12);
    }
}

static void
test_laying_out_a_cut_by_hand (Fixture *self, gconstpointer unused)
{
  open_box (self, "box.stl", 10, 20, 30);
  act (self, "add-plane", NULL);
  g_assert_null (find (self->window, GTK_TYPE_LABEL, "Export Builds"));
  press (self->window, "Lay Out in Builds");
  kerf_test_settle_fully (self->session);
  g_assert_nonnull (find (self->window, GTK_TYPE_LABEL, "2 pieces · 1 build"));
  g_assert_nonnull (find (self->window, GTK_TYPE_LABEL, "Export Builds"));

  /* And once the cut has been applied. */
  act (self, "undo", NULL);
  act (self, "apply", NULL);
  g_assert_cmpuint (kerf_test_body (self->session, 1)->build, ==, 0);
  press (self->window, "Lay Out in Builds");
  kerf_test_settle_fully (self->session);
  g_assert_cmpuint (kerf_test_body (self->session, 1)->build, ==, 1);
}

static void
test_planes_are_saved (Fixture *self, gconstpointer unused)
{
  g_autofree char *path = kerf_test_path ("planes.kerf");

  open_box (self, "box.stl", 10, 20, 30);
  act (self, "add-plane", NULL);
  g_assert_true (kerf_project_file_is_modified (self->window->file));
  act (self, "tool", g_variant_new_string ("slice"));
  kerf_project_file_save (self->window->file, path);
  kerf_test_settle_fully (self->session);
  act (self, "close-project", NULL);
  kerf_window_open (self->window, (const char *[]){ path, NULL });
  kerf_test_settle_fully (self->session);
  g_assert_false (kerf_project_file_is_modified (self->window->file));
  act (self, "apply", NULL);
  g_assert_cmpuint (kerf_session_get_bodies (self->session)->len, ==, 2);
  kerf_assert_near (kerf_test_body (self->session, 0)->measures.volume, 3000, 1e-6);
  g_assert_null (kerf_session_get_draft (self->session));
}

static void
test_bad_file (Fixture *self, gconstpointer unused)
{
  g_autofree char *path = kerf_test_path ("bad <\xff.stl");

  g_assert_true (g_file_set_contents (path, "", 0, NULL));
  kerf_window_open (self->window, (const char *[]){ path, NULL });
  kerf_test_settle_fully (self->session);
  g_assert_nonnull (find (self->window->message, GTK_TYPE_LABEL, "bad <"));
  g_assert_true (kerf_window_is_blank (self->window));
}

static gboolean
is_recent (const char *path)
{
  g_auto (GStrv) paths = kerf_recent_list ();

  return g_strv_contains ((const char *const *) paths, path);
}

static void
test_bad_layer_file (Fixture *self, gconstpointer unused)
{
  g_autofree char *path = kerf_test_path ("bad.slc");

  g_assert_true (g_file_set_contents (path, "", 0, NULL));
  kerf_window_open (self->window, (const char *[]){ path, NULL });
  kerf_test_settle_fully (self->session);
  g_assert_nonnull (find (self->window->message, GTK_TYPE_LABEL, "bad.slc"));
  g_assert_true (kerf_window_is_blank (self->window));
  g_assert_false (is_recent (path));
}

static void
test_missing_layer_file_leaves_the_work (Fixture *self, gconstpointer unused)
{
  g_autofree char *path = kerf_test_path ("gone.slc");

  kerf_test_add_box (self->session, "box", 10, 20, 30);
  kerf_test_settle_fully (self->session);
  act (self, "undo", NULL);
  kerf_recent_add (path);
  act (self, "open-recent", g_variant_new_bytestring (path));
  g_assert_true (is_enabled (self, "redo"));
  g_assert_false (is_recent (path));
}

static void
test_export_fails_after_closing (Fixture *self, gconstpointer unused)
{
  g_autofree char *path = kerf_test_write_box ("taken.stl", 1, 1, 1);

  open_box (self, "box.stl", 10, 20, 30);
  kerf_exporter_start (GTK_WIDGET (self->window), self->session, kerf_session_get_bodies (self->session),
                       path, &(KerfExportPlan){ .may_ask = TRUE });
  gtk_window_close (GTK_WINDOW (self->window));
  g_assert_false (gtk_widget_get_visible (GTK_WIDGET (self->window)));
  kerf_test_settle_fully (self->session);
  g_assert_nonnull (find (self->window, GTK_TYPE_LABEL, "Could Not Export"));
  g_assert_true (kerf_window_is_blank (self->window));
  g_assert_true (kerf_tool_is_active (self->window->tool));
}

static void
test_export_dialog_follows_the_work (Fixture *self, gconstpointer unused)
{
  GtkWindow *dialog;

  open_box (self, "box.stl", 10, 20, 30);
  g_action_group_activate_action (G_ACTION_GROUP (self->window), "duplicate", NULL);
  act (self, "export", NULL);
  dialog = find_dialog (KERF_TYPE_EXPORT_DIALOG);
  g_assert_nonnull (find (dialog, GTK_TYPE_LABEL, "2 numbered files"));
  g_assert_nonnull (find (dialog, ADW_TYPE_ACTION_ROW, "Only the selected"));
  gtk_window_destroy (dialog);
}

static void
test_units_prompt (Fixture *self, gconstpointer unused)
{
  open_box (self, "metres.stl", 0.125, 0.0625, 0.03125);
  g_assert_cmpfloat (get_box (self).max.x, ==, 0.125);
  press (self->window->units_prompt, "125 × 62.5");
  kerf_test_settle_fully (self->session);
  g_assert_cmpfloat (get_box (self).max.x, ==, 125);
  g_assert_false (gtk_widget_get_visible (GTK_WIDGET (self->window->units_prompt)));
  act (self, "undo", NULL);
  g_assert_cmpfloat (get_box (self).max.x, ==, 0.125);
}

static void
assert_volume (Fixture *self, double volume)
{
  kerf_assert_near (kerf_test_body (self->session, 0)->measures.volume, volume, 0.1);
}

static void
start_opening_crossing (Fixture *self)
{
  g_autofree char *path = kerf_test_write_crossing ("crossing.stl");

  kerf_window_open (self->window, (const char *[]){ path, NULL });
  kerf_test_await_provisional (self->session, 1);
}

static void
flip_as_is (Fixture *self, gboolean expected)
{
  GtkSwitch *toggle = find (self->window->units_prompt, GTK_TYPE_SWITCH, NULL);

  g_assert_cmpint (gtk_switch_get_active (toggle), ==, expected);
  gtk_switch_set_active (toggle, !expected);
  kerf_test_settle_fully (self->session);
}

static void
test_nothing_is_made_from_an_unmended_part (Fixture *self, gconstpointer unused)
{
  g_autofree char *path = kerf_test_path ("mended.3mf");

  start_opening_crossing (self);
  g_assert_cmpstr (gtk_stack_get_visible_child_name (self->window->pages), ==, "work");
  g_assert_true (is_enabled (self, "cancel"));
  g_assert_false (is_enabled (self, "export") || is_enabled (self, "apply")
                  || is_enabled (self, "add-plane"));
  g_assert_false (gtk_widget_is_sensitive (GTK_WIDGET (self->window->tool)));
  act (self, "export-to", g_variant_new_string (path));
  g_assert_true (gtk_widget_is_sensitive (GTK_WIDGET (self->window->tool)));
  g_assert_false (is_enabled (self, "undo"));
  g_assert_nonnull (find (self->window->sidebar_box, GTK_TYPE_LABEL, "crossings"));

  g_autoptr (KerfMeshFile) file = kerf_mesh_file_read (path, NULL, NULL);

  kerf_assert_near (kerf_test_volume (g_array_index (file->objects, KerfObject, 0).mesh), 13450, 0.1);
}

static KerfDocument *
run_until_cancelled (const KerfDocument *document, gpointer data, const KerfJob *job, GError **error)
{
  while (kerf_job_check (job, error))
    g_usleep (1000);
  return NULL;
}

/* The search waits behind this edit, so it cannot end before it is cancelled. */
static void
hold_up_search (KerfSession *session)
{
  static const KerfEdit edit = { .title = "Waiting", .failure = "Failed", .run = run_until_cancelled };

  g_signal_handlers_disconnect_by_func (session, hold_up_search, NULL);
  kerf_session_start_edit (session, &edit, NULL);
}

static void
test_a_stopped_search_can_be_made_later (Fixture *self, gconstpointer unused)
{
  g_signal_connect (self->session, "changed", G_CALLBACK (hold_up_search), NULL);
  start_opening_crossing (self);
  act (self, "cancel", NULL);
  assert_volume (self, 16000);
  g_assert_nonnull (find (self->window->message, GTK_TYPE_LABEL, "was stopped"));
  g_assert_true (is_enabled (self, "export"));

  act (self, "edit-step", g_variant_new_uint32 (0));
  flip_as_is (self, TRUE);
  assert_volume (self, 13450);
  flip_as_is (self, FALSE);
  assert_volume (self, 16000);
  act (self, "undo", NULL);
  assert_volume (self, 13450);
  g_assert_false (gtk_switch_get_active (find (self->window->units_prompt, GTK_TYPE_SWITCH, NULL)));
  act (self, "undo", NULL);
  assert_volume (self, 16000);
  g_assert_false (is_enabled (self, "undo"));
}

static void
test_placing (Fixture *self, gconstpointer unused)
{
  GtkWidget *panel = GTK_WIDGET (self->window->place_tool);

  open_box (self, "box.stl", 10, 20, 30);
  act (self, "place", g_variant_new_string ("move"));
  g_assert_false (is_enabled (self, "apply"));
  /* Apply comes before the preview has. */
  type_number (panel, "Along X", "5");
  act (self, "apply", NULL);
  g_assert_cmpfloat (get_box (self).min.x, ==, 5);
  g_assert_false (is_enabled (self, "apply"));

  act (self, "place", g_variant_new_string ("scale"));
  type_number (panel, "Along Z", "200");
  act (self, "apply", NULL);
  kerf_assert_vec3_near (kerf_box_size (get_box (self)), kerf_vec3 (20, 40, 60), 0);

  act (self, "edit-step", g_variant_new_uint32 (1));
  g_assert_cmpfloat (kerf_number_row_get_value (find (panel, KERF_TYPE_NUMBER_ROW, "Along X")), ==, 5);
  type_number (panel, "Along X", "105");
  act (self, "apply", NULL);
  g_assert_cmpuint (kerf_document_get_n_stages (kerf_session_get_document (self->session)), ==, 3);
  kerf_assert_vec3_near (get_box (self).min, kerf_vec3 (100, -10, 0), 0);

  act (self, "centre", NULL);
  kerf_assert_vec3_near (kerf_box_centre (get_box (self)), kerf_vec3 (125, 105, 30), 1e-9);
  act (self, "delete", NULL);
  g_assert_cmpuint (kerf_session_get_bodies (self->session)->len, ==, 0);
  act (self, "undo", NULL);
  g_assert_cmpuint (kerf_session_get_bodies (self->session)->len, ==, 1);
}

static double
get_span (Fixture *self)
{
  kerf_test_settle_fully (self->session);
  return kerf_viewport_get_camera (kerf_workbench_get_viewport (self->window->workbench))->span;
}

static void
test_view_follows_scaling (Fixture *self, gconstpointer unused)
{
  double span;

  open_box (self, "box.stl", 10, 20, 30);
  act (self, "place", g_variant_new_string ("scale"));
  span = get_span (self);
  type_number (self->window->place_tool, "Along X", "400");
  g_assert_cmpfloat (get_span (self), >, 3 * span);
  act (self, "tool", g_variant_new_string ("split"));
  g_assert_cmpfloat (get_span (self), <, 1.3 * span);
}

/* Many percentages do not survive the way through a factor: 2.2 × 100 is not 220. */
static void
test_each_percentage_is_one_edit (Fixture *self, gconstpointer unused)
{
  KerfNumberRow *row;
  guint n_edits = 0;

  open_box (self, "box.stl", 10, 20, 30);
  act (self, "place", g_variant_new_string ("scale"));
  row = find (self->window->place_tool, KERF_TYPE_NUMBER_ROW, "Along X");
  g_signal_connect_swapped (row, "edited", G_CALLBACK (kerf_test_count), &n_edits);
  for (guint percentage = 1; percentage <= 400; percentage++)
    {
      g_autofree char *text = g_strdup_printf ("%u", percentage);

      type_number (row, "Along X", text);
      g_assert_cmpuint (n_edits, ==, percentage);
      g_assert_cmpfloat (kerf_number_row_get_value (row), ==, percentage);
    }
  g_signal_handlers_disconnect_by_data (row, &n_edits);
  act (self, "apply", NULL);
  kerf_assert_vec3_near (kerf_box_size (get_box (self)), kerf_vec3 (40, 80, 120), 0);
}

static void
test_unsaved_work (Fixture *self, gconstpointer unused)
{
  g_autofree char *path = kerf_test_path ("closing.kerf");
  g_autoptr (KerfProject) saved = NULL;

  open_box (self, "box.stl", 10, 20, 30);
  kerf_project_file_save (self->window->file, path);
  kerf_test_settle_fully (self->session);
  act (self, "duplicate", NULL);
  gtk_window_close (GTK_WINDOW (self->window));
  press (find_dialog (ADW_TYPE_MESSAGE_DIALOG), "Cancel");
  kerf_test_settle_fully (self->session);
  g_assert_true (gtk_widget_get_visible (GTK_WIDGET (self->window)));

  gtk_window_close (GTK_WINDOW (self->window));
  answer ("save");
  kerf_test_settle_fully (self->session);
  g_assert_null (gtk_application_get_windows (GTK_APPLICATION (g_application_get_default ())));
  saved = kerf_project_load (path, NULL, NULL);
  g_assert_cmpuint (kerf_document_get_bodies (saved->document)->len, ==, 2);
}

static void
test_closing_over_a_changed_file (Fixture *self, gconstpointer unused)
{
  g_autofree char *path = kerf_test_path ("changed.kerf");
  g_autoptr (KerfProject) saved = NULL;

  open_box (self, "box.stl", 10, 20, 30);
  kerf_project_file_save (self->window->file, path);
  kerf_test_settle_fully (self->session);
  act (self, "duplicate", NULL);
  g_assert_true (g_file_set_contents (path, "other", -1, NULL));
  for (guint agrees = FALSE; agrees <= TRUE; agrees++)
    {
      g_autofree char *kept = NULL;

      gtk_window_close (GTK_WINDOW (self->window));
      answer ("save");
      kerf_test_settle_fully (self->session);
      g_assert_true (g_file_get_contents (path, &kept, NULL, NULL));
      g_assert_cmpstr (kept, ==, "other");
      answer (agrees ? "overwrite" : "cancel");
      kerf_test_settle_fully (self->session);
      g_assert_cmpint (gtk_widget_get_visible (GTK_WIDGET (self->window)), ==, !agrees);
    }
  saved = kerf_project_load (path, NULL, NULL);
  g_assert_cmpuint (kerf_document_get_bodies (saved->document)->len, ==, 2);
}

static void
test_apply_outranks_an_opening (Fixture *self, gconstpointer unused)
{
  g_autofree char *other = kerf_test_write_box ("other.stl", 7, 7, 7);
  g_autoptr (KerfStep) move = kerf_step_transform_new (KERF_TRANSFORM_MOVE, kerf_vec3 (5, 0, 0));

  open_box (self, "box.stl", 10, 20, 30);
  act (self, "place", g_variant_new_string ("move"));
  kerf_window_open (self->window, (const char *[]){ other, NULL });
  /* This holds the preview back until the file has been read. */
  kerf_tool_promise_step (self->window->tool);
  act (self, "apply", NULL);
  g_assert_cmpfloat (get_box (self).max.x, ==, 10);
  answer ("cancel");
  kerf_tool_preview_step (self->window->tool, move);
  kerf_test_settle_fully (self->session);
  g_assert_cmpfloat (get_box (self).max.x, ==, 15);
  act (self, "undo", NULL);
  g_assert_false (kerf_project_file_has_new_work (self->window->file, NULL));
}

static void
test_every_cause_can_be_read (Fixture *self, gconstpointer unused)
{
  g_auto (GStrv) paths = g_new0 (char *, 6);
  GtkMenuButton *button;

  for (guint i = 0; i < 5; i++)
    {
      g_autofree char *name = g_strdup_printf ("<gone-%u>.stl", i);

      paths[i] = kerf_test_path (name);
    }
  kerf_window_open (self->window, (const char *const *) paths);
  kerf_test_settle_fully (self->session);
  g_assert_nonnull (find (self->window->message, GTK_TYPE_LABEL, "<gone-0>"));
  g_assert_null (find (self->window->message, GTK_TYPE_LABEL, "<gone-4>"));
  button = find (self->window->message, GTK_TYPE_MENU_BUTTON, NULL);
  g_assert_cmpstr (gtk_menu_button_get_label (button), ==, "Show 4 More");
  gtk_menu_button_popup (button);
  g_assert_nonnull (find (self->window->message, GTK_TYPE_LABEL, "<gone-4>"));
  kerf_window_clear_message (self->window);
  g_assert_false (gtk_widget_get_visible (GTK_WIDGET (gtk_menu_button_get_popover (button))));
}

static void
wait_for_machines_problem (KerfWindow *window, gboolean is_shown)
{
  while (gtk_widget_get_visible (GTK_WIDGET (window->machines_problem)) != is_shown)
    g_main_context_iteration (NULL, TRUE);
}

static void
test_damaged_machines (Fixture *self, gconstpointer unused)
{
  g_autofree char *folder = g_build_filename (g_get_user_config_dir (), "kerf", NULL);
  g_autofree char *path = g_build_filename (folder, "machines.json", NULL);
  KerfWindow *second;

  g_assert_cmpint (g_mkdir_with_parents (folder, 0700), ==, 0);
  g_assert_true (g_file_set_contents (path, "{\n\"version\": 1,\n}", -1, NULL));
  act (self, "reload-machines", NULL);
  wait_for_machines_problem (self->window, TRUE);
  open_box (self, "box.stl", 10, 20, 30);
  g_assert_nonnull (find (self->window, GTK_TYPE_LABEL, "in line 2"));
  second = kerf_test_window_new ();
  g_assert_nonnull (find (second->machines_problem, GTK_TYPE_LABEL, "in line 2"));
  kerf_test_window_close (second);

  g_assert_cmpint (g_remove (path), ==, 0);
  press (self->window, "Read Again");
  wait_for_machines_problem (self->window, FALSE);
}

static void
test_new_machine (Fixture *self, gconstpointer unused)
{
  GtkWidget *dialog;
  KerfMachine stored;

  open_box (self, "long.stl", 600, 20, 30);
  g_assert_nonnull (find (self->window->sidebar_box, GTK_TYPE_LABEL, "too big"));
  gtk_widget_activate_action (find (self->window->sidebar_box, GTK_TYPE_LABEL, "Filament"), "machine.new",
                              NULL);
  dialog = find_dialog (KERF_TYPE_MACHINE_DIALOG);
  gtk_editable_set_text (find (dialog, ADW_TYPE_ENTRY_ROW, "Name"), "Long_<bed>");
  gtk_editable_set_text (find (dialog, ADW_TYPE_ENTRY_ROW, "thicknesses"), "0,4; thin");
  type_number (dialog, "Width", "70 cm");
  press (dialog, "Save");
  g_assert_nonnull (find (dialog, GTK_TYPE_LABEL, "from 1 to 16 layer thicknesses"));

  gtk_editable_set_text (find (dialog, ADW_TYPE_ENTRY_ROW, "thicknesses"), "0,4; 0,15, 0,6");
  press (dialog, "Save");
  while (find_dialog (KERF_TYPE_MACHINE_DIALOG) != NULL)
    g_main_context_iteration (NULL, TRUE);
  kerf_test_settle_fully (self->session);
  g_assert_true (kerf_machine_list_find ("Long_<bed>", &stored, NULL));
  g_assert_true (kerf_machine_equal (&stored, kerf_session_get_machine (self->session)));
  g_assert_cmpfloat (stored.build_volume.x, ==, 700);
  g_assert_cmpmem (stored.thicknesses, stored.n_thicknesses * sizeof (double), ((double[]){ 0.15, 0.4, 0.6 }),
                   3 * sizeof (double));
  g_assert_null (find (self->window->sidebar_box, GTK_TYPE_LABEL, "too big"));
}

static void
test_dialogs (Fixture *self, gconstpointer unused)
{
  GtkWidget *dialog;

  open_box (self, "box.stl", 10, 20, 30);
  act (self, "duplicate", NULL);
  act (self, "export", NULL);
  dialog = find_dialog (KERF_TYPE_EXPORT_DIALOG);

  g_assert_nonnull (find (dialog, GTK_TYPE_LABEL, "2 numbered files"));
  adw_combo_row_set_selected (find (dialog, ADW_TYPE_COMBO_ROW, "Format"), 2);
  g_assert_nonnull (find (dialog, GTK_TYPE_LABEL, "One file with 2 parts"));
  gtk_window_destroy (GTK_WINDOW (dialog));

  g_action_group_activate_action (G_ACTION_GROUP (g_application_get_default ()), "preferences", NULL);
  dialog = find_dialog (ADW_TYPE_PREFERENCES_WINDOW);
  adw_action_row_activate (find (dialog, ADW_TYPE_ACTION_ROW, "Inches"));
  g_assert_nonnull (find (self->window->sidebar_box, GTK_TYPE_LABEL, "0.394 × 0.787 × 1.181\u00a0in"));
  gtk_window_destroy (GTK_WINDOW (dialog));

  act (self, "rename", NULL);
  dialog = find_dialog (ADW_TYPE_MESSAGE_DIALOG);
  gtk_editable_set_text (find (dialog, GTK_TYPE_ENTRY, NULL), "<i>lid");
  answer ("rename");
  kerf_test_settle_fully (self->session);
  g_assert_cmpstr (kerf_test_body (self->session, 1)->name, ==, "<i>lid");
  g_assert_nonnull (find (self->window->sidebar_box, GTK_TYPE_LABEL, "<i>lid"));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/window/number-row", test_number_row);
  g_test_add_func ("/window/number-row-while-typing", test_number_row_while_typing);
  g_test_add_func ("/window/number-row-corrected-by-its-handler", test_number_row_corrected_by_its_handler);
  g_test_add ("/window/each-percentage-is-one-edit", Fixture, NULL, set_up, test_each_percentage_is_one_edit,
              tear_down);
  g_test_add ("/window/toast-covers-no-bar", Fixture, NULL, set_up, test_toast_covers_no_bar, tear_down);
  g_test_add ("/window/details-get-their-height", Fixture, NULL, set_up, test_details_get_their_height,
              tear_down);
  g_test_add ("/window/export-arrangements", Fixture, NULL, set_up, test_export_arrangements, tear_down);
  g_test_add ("/window/split-separates-solids-that-fit", Fixture, NULL, set_up,
              test_split_separates_solids_that_fit, tear_down);
  g_test_add ("/window/open-and-export", Fixture, NULL, set_up, test_open_and_export, tear_down);
  g_test_add ("/window/asks-before-overwriting", Fixture, NULL, set_up, test_asks_before_overwriting,
              tear_down);
  g_test_add ("/window/laying-out-a-cut-by-hand", Fixture, NULL, set_up, test_laying_out_a_cut_by_hand,
              tear_down);
  g_test_add ("/window/planes-are-saved", Fixture, NULL, set_up, test_planes_are_saved, tear_down);
  g_test_add ("/window/bad-file", Fixture, NULL, set_up, test_bad_file, tear_down);
  g_test_add ("/window/bad-layer-file", Fixture, NULL, set_up, test_bad_layer_file, tear_down);
  g_test_add ("/window/missing-layer-file-leaves-the-work", Fixture, NULL, set_up,
              test_missing_layer_file_leaves_the_work, tear_down);
  g_test_add ("/window/export-fails-after-closing", Fixture, NULL, set_up, test_export_fails_after_closing,
              tear_down);
  g_test_add ("/window/export-dialog-follows-the-work", Fixture, NULL, set_up,
              test_export_dialog_follows_the_work, tear_down);
  g_test_add ("/window/nothing-is-made-from-an-unmended-part", Fixture, NULL, set_up,
              test_nothing_is_made_from_an_unmended_part, tear_down);
  g_test_add ("/window/a-stopped-search-can-be-made-later", Fixture, NULL, set_up,
              test_a_stopped_search_can_be_made_later, tear_down);
  g_test_add ("/window/units-prompt", Fixture, NULL, set_up, test_units_prompt, tear_down);
  g_test_add ("/window/placing", Fixture, NULL, set_up, test_placing, tear_down);
  g_test_add ("/window/view-follows-scaling", Fixture, NULL, set_up, test_view_follows_scaling, tear_down);
  g_test_add ("/window/unsaved-work", Fixture, NULL, set_up, test_unsaved_work, tear_down);
  g_test_add ("/window/closing-over-a-changed-file", Fixture, NULL, set_up, test_closing_over_a_changed_file,
              tear_down);
  g_test_add ("/window/apply-outranks-an-opening", Fixture, NULL, set_up, test_apply_outranks_an_opening,
              tear_down);
  g_test_add ("/window/every-cause-can-be-read", Fixture, NULL, set_up, test_every_cause_can_be_read,
              tear_down);
  g_test_add ("/window/damaged-machines", Fixture, NULL, set_up, test_damaged_machines, tear_down);
  g_test_add ("/window/new-machine", Fixture, NULL, set_up, test_new_machine, tear_down);
  g_test_add ("/window/dialogs", Fixture, NULL, set_up, test_dialogs, tear_down);
  return kerf_test_run_in_application ();
}

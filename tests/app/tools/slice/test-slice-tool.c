/* Works the Slice tool of a real window through its actions, keys and rows. */
#include "base/kerf-length-list.h"
#include "kerf-test-window.h"
#include "tools/slice/kerf-plan-curve.h"
#include "tools/slice/kerf-slice-tool-private.h"

typedef struct
{
  KerfWindow *window;
  KerfSession *session;
  KerfSliceTool *tool;
} Fixture;

static void
act (Fixture *self, const char *action, GVariant *parameter)
{
  g_assert_true (gtk_widget_activate_action_variant (GTK_WIDGET (self->tool), action, parameter));
  kerf_test_settle_fully (self->session);
}

static void
type_into (Fixture *self, const char *title, const char *text)
{
  GtkEditable *row = kerf_test_find (self->tool, ADW_TYPE_ENTRY_ROW, title);

  gtk_editable_set_text (row, text);
  g_signal_emit_by_name (row, "apply");
  kerf_test_settle_fully (self->session);
}

static guint32
press (Fixture *self, guint keyval)
{
  g_assert_true (KERF_TOOL_GET_CLASS (self->tool)->key (KERF_TOOL (self->tool), keyval, 0));
  return self->tool->source.layer;
}

static void
add_mesh (Fixture *self, KerfMesh *mesh)
{
  g_autoptr (KerfStep) step = &kerf_step_import_new ("part", mesh)->step;

  kerf_session_append_step (self->session, step);
  kerf_mesh_unref (mesh);
  kerf_test_settle_fully (self->session);
}

/* A ball 12 mm across, in the default machine's 60 layers. */
static void
set_up (Fixture *self, gconstpointer unused)
{
  self->window = kerf_test_window_new ();
  self->session = kerf_window_get_session (self->window);
  self->tool = kerf_test_find (self->window, KERF_TYPE_SLICE_TOOL, NULL);
  add_mesh (self, kerf_shape_sphere (6, 24));
  act (self, "win.tool", g_variant_new_string ("slice"));
}

static void
tear_down (Fixture *self, gconstpointer unused)
{
  kerf_test_window_close (self->window);
}

static void
test_stepping (Fixture *self, gconstpointer unused)
{
  g_autoptr (KerfScene) scene = kerf_scene_new ();

  g_assert_cmpuint (press (self, GDK_KEY_End), ==, 59);
  g_assert_cmpuint (press (self, GDK_KEY_Up), ==, 59);
  g_assert_cmpuint (press (self, GDK_KEY_Home), ==, 0);
  g_assert_cmpuint (press (self, GDK_KEY_Page_Up), ==, 10);
  g_assert_cmpuint (press (self, GDK_KEY_Left), ==, 9);
  kerf_tool_fill_scene (KERF_TOOL (self->tool), scene);
  kerf_assert_near (((const KerfItem *) scene->items->pdata[0])->clip_plane.point.z, -6 + 1.9, 1e-4);

  press (self, GDK_KEY_space);
  g_assert_true (self->tool->source.is_playing);
  press (self, GDK_KEY_Down);
  g_assert_false (self->tool->source.is_playing);
}

static void
test_dragging_the_curve (Fixture *self, gconstpointer unused)
{
  KerfPlanCurve *curve = kerf_test_find (self->tool, KERF_TYPE_PLAN_CURVE, NULL);
  KerfFigureRow *layers = kerf_test_find (self->tool->form, KERF_TYPE_FIGURE_ROW, "Layers");
  g_autoptr (KerfPlanner) planner = NULL;

  gtk_toggle_button_set_active (kerf_test_find (self->tool, GTK_TYPE_TOGGLE_BUTTON, "Adaptive"), TRUE);
  kerf_test_settle_fully (self->session);
  planner = kerf_planner_ref (self->tool->source.slicing->planner);
  g_assert_cmpstr (kerf_figure_row_get_text (layers), ==, "60");
  g_assert_nonnull (self->tool->source.bands);

  g_signal_emit_by_name (curve, "chosen", 5, FALSE);
  g_assert_cmpstr (kerf_figure_row_get_text (layers), ==, "45");
  g_assert_false (kerf_worker_get_busy (kerf_session_get_worker (self->session)));
  g_signal_emit_by_name (curve, "chosen", 5, TRUE);
  kerf_test_settle_fully (self->session);
  g_assert_cmpuint (self->tool->source.slicing->stack->layers.count, ==, 45);
  g_assert_true (self->tool->source.slicing->planner == planner);
}

static void
test_typed_limits (Fixture *self, gconstpointer unused)
{
  GActionGroup *actions = G_ACTION_GROUP (kerf_tool_get_actions (KERF_TOOL (self->tool)));

  gtk_toggle_button_set_active (kerf_test_find (self->tool, GTK_TYPE_TOGGLE_BUTTON, "Adaptive"), TRUE);
  kerf_test_settle_fully (self->session);
  type_into (self, "Time allowed", "soon");
  g_assert_true (gtk_widget_get_visible (kerf_test_find (self->tool, KERF_TYPE_BANNER, NULL)));
  type_into (self, "Time allowed", "15 min");
  g_assert_false (g_action_group_get_action_enabled (actions, "export"));
  type_into (self, "Thicknesses", "0.3,0.6");
  g_assert_true (g_action_group_get_action_enabled (actions, "export"));
  g_assert_cmpuint (self->tool->source.slicing->plan->n_layers, ==, 20);
}

static void
test_cusp_limit_follows_the_method (Fixture *self, gconstpointer unused)
{
  AdwComboRow *method = kerf_test_find (self->tool, ADW_TYPE_COMBO_ROW, "Method");
  AdwComboRow *limit = kerf_test_find (self->tool, ADW_TYPE_COMBO_ROW, "Limit");

  gtk_toggle_button_set_active (kerf_test_find (self->tool, GTK_TYPE_TOGGLE_BUTTON, "Adaptive"), TRUE);
  adw_combo_row_set_selected (method, KERF_METHOD_DOLENC);
  adw_combo_row_set_selected (limit, KERF_LIMIT_CUSP);
  kerf_test_settle_fully (self->session);
  g_assert_cmpint (self->tool->source.slicing->settings.limit.kind, ==, KERF_LIMIT_CUSP);

  adw_combo_row_set_selected (method, KERF_METHOD_OPTIMAL);
  kerf_test_settle_fully (self->session);
  g_assert_cmpint (self->tool->source.slicing->settings.limit.kind, ==, KERF_LIMIT_TIME);
  g_assert_cmpuint (g_list_model_get_n_items (adw_combo_row_get_model (limit)), ==, KERF_LIMIT_CUSP);
}

static void
test_problems (Fixture *self, gconstpointer unused)
{
  add_mesh (self, kerf_test_join (kerf_test_box (0, 0, 0, 1, 1, 1), kerf_test_box (0, 0, 2, 1, 1, 3)));
  press (self, GDK_KEY_Home);
  act (self, "slice.step-problem", g_variant_new_int32 (1));
  g_assert_cmpuint (self->tool->source.layer, ==, 5);
  act (self, "slice.step-problem", g_variant_new_int32 (-1));
  g_assert_cmpuint (self->tool->source.layer, ==, 10);
}

/* Each block needs a build of its own. */
static void
test_follows_the_selection_into_builds (Fixture *self, gconstpointer unused)
{
  act (self, "win.delete", NULL);
  add_mesh (self, kerf_test_box (0, 0, 0, 200, 180, 180));
  act (self, "win.duplicate", NULL);
  act (self, "win.select-all", NULL);
  act (self, "win.split-to-fit", NULL);
  act (self, "win.tool", g_variant_new_string ("slice"));
  for (guint i = 0; i < 2; i++)
    {
      kerf_session_select (self->session, &kerf_test_body (self->session, i)->id, 1);
      g_assert_cmpuint (self->tool->source.build, ==, kerf_test_body (self->session, i)->build);
    }
  g_assert_cmpuint (kerf_test_body (self->session, 0)->build + kerf_test_body (self->session, 1)->build, ==,
                    3);

  adw_combo_row_set_selected (self->tool->scope_row, 0);
  kerf_session_select (self->session, &kerf_test_body (self->session, 0)->id, 1);
  g_assert_cmpuint (self->tool->source.build, ==, 0);
}

static void
test_files (Fixture *self, gconstpointer unused)
{
  g_autofree char *first = kerf_test_path ("ball.cli");
  g_autofree char *second = kerf_test_path ("ball.slc");
  g_autoptr (KerfLayerFile) converted = NULL;

  act (self, "win.export-to", g_variant_new_string (first));
  kerf_window_open (self->window, (const char *[]){ first, NULL });
  kerf_test_settle_fully (self->session);
  g_assert_cmpuint (self->tool->source.file->stack->layers.count, ==, 60);
  kerf_assert_near (kerf_test_volume (self->tool->solid->staircase),
                    kerf_stack_get_volume (self->tool->source.file->stack), 0.01);

  act (self, "win.export-to", g_variant_new_string (second));
  converted = kerf_layer_file_read (second, NULL, NULL);
  g_assert_cmpuint (converted->stack->n_contours, ==, 60);
  act (self, "slice.close-file", NULL);
  g_assert_true (self->tool->source.stack == self->tool->source.slicing->stack);
  g_assert_null (self->tool->solid);

  g_autofree char *plan = kerf_test_path ("ball.3mf"), *advice = NULL;
  GtkWidget *banner;

  kerf_slice_tool_export_to (KERF_TOOL (self->tool), plan, FALSE);
  kerf_test_settle_fully (self->session);
  banner = kerf_test_find (self->tool, KERF_TYPE_BANNER, NULL);
  g_object_get (banner, "text", &advice, NULL);
  g_assert_true (gtk_widget_get_visible (banner));
  g_assert_nonnull (strstr (advice, "first layer height to 0.2 mm"));
}

static void
test_length_lists (void)
{
  static const char *const texts[] = { "0.1,0.25", "0,1; 0,25", "0,1, 0,25", "0.1 mm 0.25 mm",
                                       ".1 0.025 cm;" };
  double lengths[2];

  for (size_t i = 0; i < G_N_ELEMENTS (texts); i++)
    {
      g_assert_cmpuint (kerf_length_list_parse (texts[i], lengths, 2), ==, 2);
      g_assert_true (lengths[0] == 0.1 && lengths[1] == 0.25);
    }
  g_assert_cmpuint (kerf_length_list_parse ("1; 2; 3", lengths, 2), ==, 0);
  g_assert_cmpuint (kerf_length_list_parse ("1; thin", lengths, 2), ==, 0);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add ("/slice-tool/stepping", Fixture, NULL, set_up, test_stepping, tear_down);
  g_test_add ("/slice-tool/dragging-the-curve", Fixture, NULL, set_up, test_dragging_the_curve, tear_down);
  g_test_add ("/slice-tool/typed-limits", Fixture, NULL, set_up, test_typed_limits, tear_down);
  g_test_add ("/slice-tool/cusp-limit-follows-the-method", Fixture, NULL, set_up,
              test_cusp_limit_follows_the_method, tear_down);
  g_test_add ("/slice-tool/problems", Fixture, NULL, set_up, test_problems, tear_down);
  g_test_add ("/slice-tool/follows-the-selection-into-builds", Fixture, NULL, set_up,
              test_follows_the_selection_into_builds, tear_down);
  g_test_add ("/slice-tool/files", Fixture, NULL, set_up, test_files, tear_down);
  g_test_add_func ("/slice-tool/length-lists", test_length_lists);
  return kerf_test_run_in_application ();
}

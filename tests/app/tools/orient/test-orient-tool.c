/* Works the Orient tool, and the tool-path page, of a real window. */
#include "kerf-test-window.h"
#include "tools/orient/kerf-orient-tool-private.h"
#include "tools/orient/kerf-pose-text.h"
#include "workflows/kerf-splitting.h"

typedef struct
{
  KerfWindow *window;
  KerfSession *session;
  KerfOrientTool *tool;
} Fixture;

static void
act (Fixture *self, const char *action, const char *text)
{
  g_assert_true (gtk_widget_activate_action_variant (GTK_WIDGET (self->window), action,
                                                     text != NULL ? g_variant_new_string (text) : NULL));
  kerf_test_settle (self->session);
}

static double
get_height (Fixture *self, guint index)
{
  const KerfBody *body = kerf_test_body (self->session, index);

  return kerf_box_size (kerf_mesh_box_after (body->mesh, body->placement)).z;
}

/* A plate that stands on its short edge. */
static void
set_up (Fixture *self, gconstpointer unused)
{
  self->window = kerf_test_window_new ();
  self->session = kerf_window_get_session (self->window);
  self->tool = kerf_test_find (self->window, KERF_TYPE_ORIENT_TOOL, NULL);
  kerf_test_add_box (self->session, "plate", 60, 5, 90);
  kerf_test_settle (self->session);
  act (self, "win.tool", "orient");
}

static void
tear_down (Fixture *self, gconstpointer unused)
{
  kerf_test_window_close (self->window);
}

static void
test_apply_and_undo (Fixture *self, gconstpointer unused)
{
  act (self, "win.apply", NULL);
  kerf_assert_near (get_height (self, 0), 5, 1e-9);
  g_assert_false (kerf_tool_can_apply (KERF_TOOL (self->tool)));
  act (self, "win.undo", NULL);
  kerf_assert_near (get_height (self, 0), 90, 0);
  g_assert_true (kerf_tool_can_apply (KERF_TOOL (self->tool)));
}

static void
test_weights_rank_at_once (Fixture *self, gconstpointer unused)
{
  KerfMachine machine = *kerf_session_get_machine (self->session);

  machine.nozzle_offset = 35;
  kerf_session_set_machine (self->session, &machine);
  kerf_test_settle (self->session);
  g_assert_cmpfloat (self->tool->search.ranking.chosen.interference, >, 0);
  g_assert_cmpuint (self->tool->search.region->n_triangles, >, 0);

  const GArray *poses = self->tool->search.poses;

  gtk_adjustment_set_value (self->tool->weights[KERF_MEASURE_BASE], 0);
  g_assert_cmpfloat (self->tool->search.ranking.chosen.interference, ==, 0);
  g_assert_cmpuint (adw_combo_row_get_selected (self->tool->goal_row), ==, KERF_N_GOALS);
  g_assert_true (self->tool->search.poses == poses);
}

static void
test_arrows_and_spin_only (Fixture *self, gconstpointer unused)
{
  kerf_heatmap_step (self->tool->heatmap, 0, 0);
  for (int i = 0; i < 9; i++)
    kerf_heatmap_step (self->tool->heatmap, 0,
                       self->tool->search.ranking.ranked[0].rotation.rows[2].y > 0 ? -1 : 1);
  kerf_assert_near (self->tool->search.ranking.chosen.height, 90, 1e-6);
  kerf_heatmap_step (self->tool->heatmap, 9, 0);
  adw_action_row_activate (kerf_test_find (self->tool, ADW_TYPE_ACTION_ROW, "Keep this face down"));
  act (self, "win.apply", NULL);
  kerf_assert_near (get_height (self, 0), 60, 1e-6);
}

static void
test_all (Fixture *self, gconstpointer unused)
{
  kerf_test_add_box (self->session, "other", 8, 70, 70);
  kerf_test_settle (self->session);
  gtk_toggle_button_set_active (self->tool->all_button, TRUE);
  act (self, "win.apply", NULL);
  kerf_assert_near (get_height (self, 0), 5, 1e-9);
  kerf_assert_near (get_height (self, 1), 8, 1e-9);
  g_assert_cmpstr (kerf_figure_row_get_text (self->tool->n_builds), ==, "1");
}

static void
test_hidden_tool_exports_nothing (Fixture *self, gconstpointer unused)
{
  GActionGroup *actions = G_ACTION_GROUP (kerf_tool_get_actions (KERF_TOOL (self->tool)));

  g_assert_true (g_action_group_get_action_enabled (actions, "export-map"));
  act (self, "win.tool", "split");
  g_assert_false (g_action_group_get_action_enabled (actions, "export-map"));
  act (self, "win.tool", "orient");
  g_assert_true (g_action_group_get_action_enabled (actions, "export-map"));
}

static const char *
get_problem (Fixture *self)
{
  GtkWidget *footer = gtk_widget_get_last_child (adw_bin_get_child (ADW_BIN (self->tool)));
  GtkWidget *heading = kerf_test_find (kerf_test_find (footer, KERF_TYPE_BANNER, NULL), GTK_TYPE_LABEL, NULL);

  return gtk_label_get_text (GTK_LABEL (gtk_widget_get_next_sibling (heading)));
}

/* Two sheets share a build on their edges, but each fills the bed when it lies flat. */
static void
test_warns_of_more_builds (Fixture *self, gconstpointer unused)
{
  kerf_test_add_box (self->session, "sheet", 200, 10, 180);
  kerf_test_add_box (self->session, "other", 200, 10, 180);
  kerf_test_settle (self->session);
  act (self, "win.select-all", NULL);
  act (self, "win.split-to-fit", NULL);
  g_assert_cmpuint (kerf_bodies_count_builds (kerf_session_get_bodies (self->session)), ==, 1);
  act (self, "win.tool", "orient");
  g_assert_cmpstr (get_problem (self), ==, "Turned like this, the parts take 2 builds instead of 1.");
}

static void
test_no_fit_points_to_split (Fixture *self, gconstpointer unused)
{
  g_assert_false (gtk_widget_get_visible (self->tool->split_button));
  kerf_test_transform (self->session, KERF_TRANSFORM_SCALE, 6, 6, 6);
  kerf_test_settle (self->session);
  g_assert_true (gtk_widget_get_visible (self->tool->split_button));
}

static void
assert_exports (Fixture *self, const char *name, const char *start)
{
  g_autofree char *path = kerf_test_path (name);
  g_autofree char *text = NULL;

  act (self, "win.export-to", path);
  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  g_assert_true (g_str_has_prefix (text, start));
}

/* The last one starts from another tool, so nothing is measured yet. */
static void
test_exports (Fixture *self, gconstpointer unused)
{
  assert_exports (self, "map.png", "\x89PNG");
  assert_exports (self, "plate.nc", "(Waterline");
  assert_exports (self, "map.csv", "latitude,longitude,interference");
}

static void
test_exports_never_overwrite (Fixture *self, gconstpointer unused)
{
  static const char *const names[] = { "taken.png", "taken.csv", "taken.nc", "taken.slc", "taken.3mf" };

  for (size_t i = 0; i < G_N_ELEMENTS (names); i++)
    {
      g_autofree char *path = kerf_test_path (names[i]);

      g_assert_true (g_file_set_contents (path, "precious", -1, NULL));
      assert_exports (self, names[i], "precious");
    }
}

static void
expect_angles (KerfAngles angles, KerfPoseMapLayout layout, const char *expected)
{
  KerfPose pose = { kerf_angles_to_rotation (angles) };
  g_autofree char *text = kerf_pose_text_angles (&pose, &(KerfPoseMapOptions){ layout, 10 });

  g_assert_cmpstr (text, ==, expected);
}

static void
test_angles_follow_the_axes (void)
{
  expect_angles ((KerfAngles){ 358.8, 0, 270 }, KERF_MAP_SIDES, "Latitude −1.2°, roll 0°, longitude −90°");
  expect_angles ((KerfAngles){ 180, -30, 90 }, KERF_MAP_SIDES, "Latitude −180°, roll −30°, longitude 90°");
  expect_angles ((KerfAngles){ 358.8, 0, 270 }, KERF_MAP_TURNS, "Latitude −1.2°, longitude 270°");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/orient-tool/angles-follow-the-axes", test_angles_follow_the_axes);
  g_test_add ("/orient-tool/apply-and-undo", Fixture, NULL, set_up, test_apply_and_undo, tear_down);
  g_test_add ("/orient-tool/arrows-and-spin-only", Fixture, NULL, set_up, test_arrows_and_spin_only,
              tear_down);
  g_test_add ("/orient-tool/hidden-tool-exports-nothing", Fixture, NULL, set_up,
              test_hidden_tool_exports_nothing, tear_down);
  g_test_add ("/orient-tool/all", Fixture, NULL, set_up, test_all, tear_down);
  g_test_add ("/orient-tool/warns-of-more-builds", Fixture, NULL, set_up, test_warns_of_more_builds,
              tear_down);
  g_test_add ("/orient-tool/no-fit-points-to-split", Fixture, NULL, set_up, test_no_fit_points_to_split,
              tear_down);
  g_test_add ("/orient-tool/exports", Fixture, NULL, set_up, test_exports, tear_down);
  g_test_add ("/orient-tool/exports-never-overwrite", Fixture, NULL, set_up, test_exports_never_overwrite,
              tear_down);
  g_test_add ("/orient-tool/weights-rank-at-once", Fixture, NULL, set_up, test_weights_rank_at_once,
              tear_down);
  return kerf_test_run_in_application ();
}

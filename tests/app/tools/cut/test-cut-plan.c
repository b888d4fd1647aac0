#include "kerf-test.h"
#include "tools/cut/kerf-cut-plan.h"

static KerfCut
cut_at (double x)
{
  return kerf_cut_default ((KerfPlane){ kerf_vec3 (x, 0, 0), kerf_vec3_axis (0) }, KERF_JOINT_STAIR);
}

static void
add (KerfCutPlan *plan, double x)
{
  KerfCut cut = cut_at (x);

  kerf_cut_plan_add (plan, &cut);
}

static void
drag (KerfCutPlan *plan, double by_way_of, double to)
{
  KerfCut way[] = { cut_at (by_way_of), cut_at (to) };

  kerf_cut_plan_set_held (plan, TRUE);
  for (guint i = 0; i < G_N_ELEMENTS (way); i++)
    kerf_cut_plan_set_selected_cut (plan, &way[i]);
  kerf_cut_plan_set_held (plan, FALSE);
}

static double
get_selected_x (KerfCutPlan *plan)
{
  return kerf_cut_plan_get_selected_cut (plan)->plane.point.x;
}

static void
test_removed_plane_returns (void)
{
  g_autoptr (KerfCutPlan) plan = kerf_cut_plan_new ();

  add (plan, 10);
  add (plan, 20);
  add (plan, 30);
  kerf_cut_plan_remove (plan, 1);
  kerf_cut_plan_undo (plan);
  g_assert_cmpuint (kerf_cut_plan_count (plan), ==, 3);
  g_assert_cmpfloat (get_selected_x (plan), ==, 20);

  kerf_cut_plan_redo (plan);
  g_assert_cmpuint (kerf_cut_plan_count (plan), ==, 2);
  kerf_cut_plan_undo (plan);
  add (plan, 40);
  g_assert_false (kerf_cut_plan_can_redo (plan));
}

static void
test_drag_is_one_edit (void)
{
  g_autoptr (KerfCutPlan) plan = kerf_cut_plan_new ();

  add (plan, 10);
  kerf_cut_plan_forget_history (plan);
  drag (plan, 15, 10);
  g_assert_false (kerf_cut_plan_can_undo (plan));

  drag (plan, 15, 25);
  kerf_cut_plan_undo (plan);
  g_assert_cmpfloat (get_selected_x (plan), ==, 10);
  g_assert_false (kerf_cut_plan_can_undo (plan));
}

static void
test_targets_outlast_undo (void)
{
  g_autoptr (KerfCutPlan) plan = kerf_cut_plan_new ();
  g_autoptr (KerfMesh) mesh = kerf_test_box (0, 0, 0, 1, 1, 1);
  g_autoptr (GPtrArray) bodies = kerf_bodies_new ();

  g_ptr_array_add (bodies, kerf_body_new ("box", mesh));
  add (plan, 10);
  kerf_cut_plan_set_targets (plan, bodies);
  kerf_cut_plan_undo (plan);
  g_assert_cmpuint (kerf_cut_plan_count (plan), ==, 0);
  g_assert_cmpuint (kerf_cut_plan_get_step (plan)->step.targets->len, ==, 1);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/cut-plan/removed-plane-returns", test_removed_plane_returns);
  g_test_add_func ("/cut-plan/drag-is-one-edit", test_drag_is_one_edit);
  g_test_add_func ("/cut-plan/targets-outlast-undo", test_targets_outlast_undo);
  return g_test_run ();
}

#include "arrange/kerf-step-edit.h"
#include "cut/kerf-step-cut.h"
#include "kerf-test-app.h"
#include "mesh/mesh-private.h"
#include "session/kerf-fit-checker.h"
#include "sidebar/kerf-body-model.h"

static void
finish (KerfSession *session)
{
  kerf_test_settle (session);
  kerf_assert_finalizes (session);
  kerf_worker_finish_discarding ();
}

static guint
count_steps (KerfSession *session)
{
  return kerf_document_get_n_stages (kerf_session_get_document (session));
}

static void
test_edits_run_in_order (void)
{
  KerfSession *session = kerf_session_new ();
  guint n_busy_changes = 0;

  g_signal_connect_swapped (kerf_session_get_worker (session), "notify::busy", G_CALLBACK (kerf_test_count),
                            &n_busy_changes);
  kerf_test_add_box (session, "box", 10, 20, 30);
  kerf_test_transform (session, KERF_TRANSFORM_MOVE, 5, 0, 0);
  kerf_test_transform (session, KERF_TRANSFORM_SCALE, 1, 1, 2);
  g_assert_false (kerf_session_can_undo (session));
  kerf_test_settle (session);
  g_assert_cmpuint (n_busy_changes, ==, 2);
  kerf_assert_vec3_near (kerf_test_body (session, 0)->mesh->box.max, kerf_vec3 (15, 20, 60), 0);

  kerf_session_undo (session);
  g_assert_cmpfloat (kerf_test_body (session, 0)->mesh->box.max.z, ==, 30);
  kerf_session_redo (session);
  g_assert_cmpfloat (kerf_test_body (session, 0)->mesh->box.max.z, ==, 60);
  kerf_session_undo (session);
  kerf_session_undo (session);
  kerf_test_transform (session, KERF_TRANSFORM_MOVE, 0, 1, 0);
  kerf_test_settle (session);
  g_assert_false (kerf_session_can_redo (session));
  kerf_assert_vec3_near (kerf_test_body (session, 0)->mesh->box.max, kerf_vec3 (10, 21, 30), 0);
  finish (session);
}

static void
settled_cb (gpointer session, gpointer n_steps)
{
  *(guint *) n_steps = count_steps (session);
}

static void
test_failure_changes_nothing (void)
{
  KerfSession *session = kerf_session_new ();
  const KerfDocument *before;
  guint n_failures = 0, n_steps_seen = 0;

  g_signal_connect_swapped (session, "failed", G_CALLBACK (kerf_test_count), &n_failures);
  kerf_test_add_box (session, "box", 1, 1, 1);
  kerf_session_when_settled (session, settled_cb, session, &n_steps_seen, NULL);
  kerf_test_settle (session);
  g_assert_cmpuint (n_steps_seen, ==, 1);

  before = kerf_session_get_document (session);
  n_steps_seen = 0;
  kerf_test_transform (session, KERF_TRANSFORM_SCALE, -1, 1, 1);
  kerf_session_when_settled (session, settled_cb, session, &n_steps_seen, NULL);
  kerf_test_settle (session);
  g_assert_cmpuint (n_failures, ==, 1);
  g_assert_cmpuint (n_steps_seen, ==, 0);
  g_assert_true (kerf_session_get_document (session) == before);
  finish (session);
}

/* Ignores the cancel, as work that was nearly done would. */
static KerfDocument *
run_until_cancelled (const KerfDocument *document, gpointer data, const KerfJob *job, GError **error)
{
  while (!kerf_job_is_cancelled (job))
    g_usleep (100);
  return kerf_document_new ();
}

static const KerfEdit endless = { "Waiting", "Failed", run_until_cancelled };

static void
test_cancel_drops_queued_edits (void)
{
  KerfSession *session = kerf_session_new ();
  guint n_failures = 0;

  g_signal_connect_swapped (session, "failed", G_CALLBACK (kerf_test_count), &n_failures);
  kerf_test_add_box (session, "box", 1, 1, 1);
  kerf_test_settle (session);
  kerf_session_start_edit (session, &endless, NULL);
  kerf_test_transform (session, KERF_TRANSFORM_MOVE, 5, 0, 0);
  kerf_worker_cancel_all (kerf_session_get_worker (session));
  kerf_test_settle (session);
  g_assert_cmpuint (count_steps (session), ==, 1);
  g_assert_cmpuint (n_failures, ==, 0);
  g_assert_true (kerf_session_can_undo (session));
  finish (session);
}

static void
test_finalizes_while_working (void)
{
  KerfSession *session = kerf_session_new ();
  KerfWorker *worker = g_object_ref (kerf_session_get_worker (session));

  kerf_session_start_edit (session, &endless, NULL);
  kerf_test_add_box (session, "box", 1, 1, 1);
  kerf_assert_finalizes (session);
  kerf_test_drain (worker);
  kerf_assert_finalizes (worker);
  kerf_worker_finish_discarding ();
}

static void
test_editing_an_earlier_step (void)
{
  KerfSession *session = kerf_session_new ();
  g_autoptr (KerfStep) farther = kerf_step_transform_new (KERF_TRANSFORM_MOVE, kerf_vec3 (50, 0, 0));

  kerf_test_add_box (session, "box", 10, 10, 10);
  kerf_test_transform (session, KERF_TRANSFORM_MOVE, 5, 0, 0);
  kerf_test_transform (session, KERF_TRANSFORM_MOVE, 0, 7, 0);
  kerf_test_settle (session);
  kerf_session_set_editing (session, 1);
  kerf_assert_vec3_near (kerf_test_body (session, 0)->mesh->box.min, kerf_vec3 (0, 0, 0), 0);
  kerf_session_replace_step (session, 1, farther);
  kerf_test_settle (session);
  g_assert_cmpint (kerf_session_get_editing (session), ==, -1);
  kerf_assert_vec3_near (kerf_test_body (session, 0)->mesh->box.min, kerf_vec3 (50, 7, 0), 0);

  /* The second request still means the step that was at its index when it was made. */
  kerf_session_replace_step (session, 1, NULL);
  kerf_session_replace_step (session, 2, NULL);
  kerf_test_settle (session);
  g_assert_cmpuint (count_steps (session), ==, 1);
  finish (session);
}

static void
test_selection_follows_bodies (void)
{
  KerfSession *session = kerf_session_new ();
  KerfBodyModel *model = kerf_body_model_new (session);
  GPtrArray *targets;
  KerfBodyId first, second;

  kerf_test_add_box (session, "first", 1, 1, 1);
  kerf_test_add_box (session, "second", 2, 2, 2);
  kerf_test_settle (session);
  first = kerf_test_body (session, 0)->id;
  second = kerf_test_body (session, 1)->id;
  g_assert_cmpuint (g_list_model_get_n_items (G_LIST_MODEL (model)), ==, 2);
  g_assert_false (kerf_session_is_selected (session, first));
  g_assert_true (gtk_selection_model_is_selected (GTK_SELECTION_MODEL (model), 1));

  gtk_selection_model_select_item (GTK_SELECTION_MODEL (model), 0, FALSE);
  g_assert_cmpuint (kerf_session_count_selected (session), ==, 2);
  kerf_session_undo (session);
  g_assert_cmpuint (g_list_model_get_n_items (G_LIST_MODEL (model)), ==, 1);
  g_assert_cmpuint (kerf_session_count_selected (session), ==, 1);
  g_assert_null (kerf_session_find_body (session, second));

  kerf_session_redo (session);
  kerf_session_select (session, NULL, 0);
  kerf_session_set_visible (session, &second, 1, FALSE);
  targets = kerf_session_dup_targets (session);
  g_assert_cmpuint (targets->len, ==, 1);
  g_assert_true (targets->pdata[0] == kerf_test_body (session, 0));
  g_ptr_array_unref (targets);

  /* Another body that gets the hidden one's id is shown. */
  kerf_session_undo (session);
  kerf_test_add_box (session, "third", 3, 3, 3);
  kerf_test_settle (session);
  g_assert_true (kerf_session_is_visible (session, kerf_test_body (session, 1)->id));
  kerf_assert_finalizes (model);
  finish (session);
}

static void
test_long_list_arrives_whole (void)
{
  KerfSession *session = kerf_session_new ();
  KerfBodyModel *model = kerf_body_model_new (session);
  g_autoptr (KerfStep) duplicate = kerf_step_edit_new (KERF_EDIT_DUPLICATE, NULL, 0);

  kerf_test_add_box (session, "box", 1, 1, 1);
  for (int i = 0; i < 10; i++)
    kerf_session_append_step (session, duplicate);
  kerf_test_settle (session);
  while (g_main_context_iteration (NULL, FALSE))
    ;
  g_assert_cmpuint (g_list_model_get_n_items (G_LIST_MODEL (model)), ==, 1024);
  g_assert_false (gtk_selection_model_is_selected (GTK_SELECTION_MODEL (model), 511));
  g_assert_true (gtk_selection_model_is_selected (GTK_SELECTION_MODEL (model), 512));
  kerf_assert_finalizes (model);
  finish (session);
}

static KerfFit
get_fit (KerfFitChecker *fits, KerfSession *session, guint index)
{
  KerfFit fit;

  g_assert_true (kerf_fit_checker_lookup (fits, kerf_test_body (session, index), &fit));
  return fit;
}

static void
test_fits_follow_the_machine (void)
{
  KerfSession *session = kerf_session_new ();
  KerfFitChecker *fits = kerf_fit_checker_new (session);
  KerfMachine machine = *kerf_session_get_machine (session);
  KerfFit fit;

  kerf_test_add_box (session, "small", 10, 10, 10);
  kerf_test_add_box (session, "tall", 100, 100, 240);
  kerf_test_add_box (session, "huge", 300, 300, 300);
  kerf_test_settle (session);
  g_assert_cmpint (get_fit (fits, session, 0), ==, KERF_FIT_AS_IT_LIES);
  g_assert_cmpint (get_fit (fits, session, 1), ==, KERF_FIT_TURNED);
  g_assert_cmpint (get_fit (fits, session, 2), ==, KERF_FIT_NONE);

  machine.build_volume = kerf_vec3 (400, 400, 400);
  kerf_session_set_machine (session, &machine);
  g_assert_false (kerf_fit_checker_lookup (fits, kerf_test_body (session, 2), &fit));
  kerf_test_settle (session);
  g_assert_cmpint (get_fit (fits, session, 2), ==, KERF_FIT_AS_IT_LIES);
  kerf_assert_finalizes (fits);
  finish (session);
}

static size_t
count_meshes (KerfSession *session)
{
  kerf_test_settle (session);
  kerf_worker_finish_discarding ();
  return kerf_mesh_count_alive ();
}

static void
test_cuts_leave_memory_level (void)
{
  size_t at_start = kerf_mesh_count_alive ();
  KerfSession *session = kerf_session_new ();
  KerfFitChecker *fits = kerf_fit_checker_new (session);
  size_t with_box;

  kerf_test_add_box (session, "box", 100, 60, 40);
  with_box = count_meshes (session);
  g_assert_cmpuint (with_box, >, at_start);
  for (int i = 0; i < 50; i++)
    {
      g_autoptr (KerfStep) step = kerf_step_new (&kerf_step_cut_kind);
      KerfCut cut =
          kerf_cut_default ((KerfPlane){ kerf_vec3 (25 + i, 30, 20), kerf_vec3_axis (0) }, KERF_JOINT_STAIR);

      g_array_append_val (((KerfStepCut *) step)->cuts, cut);
      kerf_session_append_step (session, step);
      g_assert_cmpuint (count_meshes (session), ==, with_box + 2);
      kerf_session_undo (session);
      kerf_session_redo (session);
      g_assert_cmpuint (kerf_session_get_bodies (session)->len, ==, 2);
      kerf_session_undo (session);
      g_assert_cmpuint (count_meshes (session), ==, with_box + 2);
    }
  kerf_assert_finalizes (fits);
  finish (session);
  g_assert_cmpuint (kerf_mesh_count_alive (), ==, at_start);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/session/edits-run-in-order", test_edits_run_in_order);
  g_test_add_func ("/session/failure-changes-nothing", test_failure_changes_nothing);
  g_test_add_func ("/session/cancel-drops-queued-edits", test_cancel_drops_queued_edits);
  g_test_add_func ("/session/finalizes-while-working", test_finalizes_while_working);
  g_test_add_func ("/session/editing-an-earlier-step", test_editing_an_earlier_step);
  g_test_add_func ("/session/selection-follows-bodies", test_selection_follows_bodies);
  g_test_add_func ("/session/long-list-arrives-whole", test_long_list_arrives_whole);
  g_test_add_func ("/session/fits-follow-the-machine", test_fits_follow_the_machine);
  g_test_add_func ("/session/cuts-leave-memory-level", test_cuts_leave_memory_level);
  return g_test_run ();
}

#include "kerf-test-app.h"

typedef struct
{
  KerfWorker *worker;
  GObject *owner;
  GString *log; /* a letter for each outcome: the request's own, or '!' for a cancelled one */
} Fixture;

/* A request's input is its letter. One in upper case runs until it is cancelled. */
static Fixture *fixture;
static GThread *main_thread;
static gint n_waiting, n_freed, n_freed_on_main;

static gpointer
run (gpointer input, const KerfJob *job, GError **error)
{
  g_assert_true (g_thread_self () != main_thread);
  if (g_ascii_isupper (*(char *) input))
    {
      kerf_job_report (job, 0.25);
      g_atomic_int_inc (&n_waiting);
      while (!kerf_job_is_cancelled (job))
        g_usleep (100);
    }
  kerf_job_check (job, error);
  return g_strdup (input);
}

static void
free_counting (gpointer data)
{
  g_atomic_int_inc (g_thread_self () == main_thread ? &n_freed_on_main : &n_freed);
  g_free (data);
}

static void done (gpointer owner, KerfOutcome *outcome);

static const KerfWork plain = { "Plain", 0, run, done, free_counting, free_counting };
static const KerfWork other = { "Other", 0, run, done, free_counting, free_counting };
static const KerfWork in_turn = { "In turn", KERF_WORK_IN_TURN, run, done, free_counting, free_counting };
static const KerfWork quiet = { "Quiet", KERF_WORK_QUIET, run, done, free_counting, free_counting };

static void
start (const KerfWork *work, const char *letter)
{
  gint n_before = g_atomic_int_get (&n_waiting);

  kerf_worker_start (fixture->worker, work, fixture->owner, g_strdup (letter));
  while (g_ascii_isupper (*letter) && g_atomic_int_get (&n_waiting) == n_before)
    g_usleep (100);
}

static void
done (gpointer owner, KerfOutcome *outcome)
{
  g_assert_true (g_thread_self () == main_thread);
  g_assert_true (owner == fixture->owner);
  if (outcome->error != NULL)
    g_assert_error (outcome->error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  g_string_append (fixture->log, outcome->error != NULL ? "!" : outcome->result);
  if (g_str_equal (outcome->input, "1"))
    start (&other, "2");
}

static void
set_up (Fixture *self, gconstpointer unused)
{
  *self = (Fixture){ kerf_worker_new (), g_object_new (G_TYPE_OBJECT, NULL), g_string_new (NULL) };
  fixture = self;
  g_atomic_int_set (&n_freed, 0);
}

static void
tear_down (Fixture *self, gconstpointer unused)
{
  g_assert_false (kerf_worker_get_busy (self->worker));
  g_clear_object (&self->owner);
  kerf_assert_finalizes (self->worker);
  kerf_worker_finish_discarding ();
  g_assert_cmpint (g_atomic_int_get (&n_freed_on_main), ==, 0);
  g_string_free (self->log, TRUE);
}

static void
expect (const char *log)
{
  kerf_test_drain (fixture->worker);
  g_assert_cmpstr (fixture->log->str, ==, log);
}

static void
test_newer_replaces_older (Fixture *self, gconstpointer unused)
{
  start (&plain, "A");
  start (&plain, "b");
  start (&plain, "c");
  expect ("c");
  kerf_worker_finish_discarding ();
  /* Three inputs, and the results of the two that ran. */
  g_assert_cmpint (g_atomic_int_get (&n_freed), ==, 5);
}

static void
test_channels_are_apart (Fixture *self, gconstpointer unused)
{
  start (&plain, "A");
  start (&other, "b");
  while (kerf_worker_is_pending (self->worker, &other, self->owner))
    g_main_context_iteration (NULL, TRUE);
  g_assert_true (kerf_worker_is_pending (self->worker, &plain, self->owner));
  g_assert_cmpstr (kerf_worker_get_title (self->worker), ==, "Plain");
  g_assert_cmpfloat (kerf_worker_get_progress (self->worker), ==, 0.25);
  kerf_worker_stop (self->worker, &plain, self->owner);
  g_assert_false (kerf_worker_is_pending (self->worker, NULL, self->owner));
  expect ("b");
}

static void
test_in_turn (Fixture *self, gconstpointer unused)
{
  start (&in_turn, "a");
  start (&in_turn, "b");
  start (&in_turn, "c");
  expect ("abc");
}

static void
test_cancel_reaches_the_queue (Fixture *self, gconstpointer unused)
{
  start (&in_turn, "A");
  start (&in_turn, "b");
  kerf_worker_cancel_all (self->worker);
  g_assert_true (kerf_worker_get_busy (self->worker));
  expect ("!!");
}

static void
test_quiet_work_is_unseen (Fixture *self, gconstpointer unused)
{
  start (&quiet, "a");
  g_assert_false (kerf_worker_get_busy (self->worker));
  g_assert_false (kerf_worker_is_idle (self->worker));
  kerf_worker_cancel_all (self->worker);
  expect ("a");
}

static void
test_no_gap_in_a_chain (Fixture *self, gconstpointer unused)
{
  guint n_changes = 0, n_idle = 0;

  g_signal_connect_swapped (self->worker, "notify::busy", G_CALLBACK (kerf_test_count), &n_changes);
  g_signal_connect_swapped (self->worker, "idle", G_CALLBACK (kerf_test_count), &n_idle);
  start (&plain, "1");
  g_assert_true (kerf_worker_get_busy (self->worker));
  expect ("12");
  g_assert_cmpuint (n_changes, ==, 2);
  g_assert_cmpuint (n_idle, ==, 1);
}

static void
test_owner_goes (Fixture *self, gconstpointer unused)
{
  start (&in_turn, "A");
  start (&in_turn, "b");
  kerf_assert_finalizes (g_steal_pointer (&self->owner));
  expect ("");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  main_thread = g_thread_self ();
  g_test_add ("/worker/newer-replaces-older", Fixture, NULL, set_up, test_newer_replaces_older, tear_down);
  g_test_add ("/worker/channels-are-apart", Fixture, NULL, set_up, test_channels_are_apart, tear_down);
  g_test_add ("/worker/in-turn", Fixture, NULL, set_up, test_in_turn, tear_down);
  g_test_add ("/worker/cancel-reaches-the-queue", Fixture, NULL, set_up, test_cancel_reaches_the_queue,
              tear_down);
  g_test_add ("/worker/quiet-work-is-unseen", Fixture, NULL, set_up, test_quiet_work_is_unseen, tear_down);
  g_test_add ("/worker/no-gap-in-a-chain", Fixture, NULL, set_up, test_no_gap_in_a_chain, tear_down);
  g_test_add ("/worker/owner-goes", Fixture, NULL, set_up, test_owner_goes, tear_down);
  return g_test_run ();
}

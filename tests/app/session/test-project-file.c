#include "base/kerf-recent.h"
#include "kerf-test-app.h"
#include "machine/kerf-machine-list.h"
#include "session/kerf-autosave.h"
#include "session/kerf-machine-store.h"

#include <glib/gstdio.h>
#include <utime.h>

typedef struct
{
  KerfSession *session;
  KerfProjectFile *file;
  KerfAutosave *autosave;
  guint n_failures;
} Desk;

static void
set_up (Desk *desk, gconstpointer unused)
{
  *desk = (Desk){ kerf_session_new () };
  desk->file = kerf_project_file_new (desk->session);
  desk->autosave = kerf_autosave_new (desk->file);
  g_signal_connect_swapped (desk->session, "failed", G_CALLBACK (kerf_test_count), &desk->n_failures);
  kerf_test_settle (desk->session);
}

/* Leaves on the disk what a crash would. */
static void
tear_down (Desk *desk, gconstpointer unused)
{
  kerf_test_settle (desk->session);
  kerf_assert_finalizes (desk->autosave);
  kerf_assert_finalizes (desk->file);
  kerf_assert_finalizes (desk->session);
  kerf_worker_finish_discarding ();
}

static void
close_and_tear_down (Desk *desk, gconstpointer unused)
{
  kerf_project_file_close (desk->file);
  tear_down (desk, NULL);
}

static void
open_path (Desk *desk, const char *path)
{
  kerf_project_file_open (desk->file, (const char *[]){ path, NULL });
  kerf_test_settle (desk->session);
}

static void
open_moved_box (Desk *desk)
{
  g_autofree char *path = kerf_test_write_box ("a <b>&.stl", 10, 20, 30);

  open_path (desk, path);
  g_assert_false (kerf_project_file_is_modified (desk->file));
  kerf_test_transform (desk->session, KERF_TRANSFORM_MOVE, 5, 0, 0);
  kerf_test_settle (desk->session);
  g_assert_true (kerf_project_file_is_modified (desk->file));
}

static void
test_save_and_reopen (Desk *desk, gconstpointer unused)
{
  g_autofree char *path = kerf_test_path ("work.kerf");
  g_autoptr (KerfStep) draft = kerf_step_transform_new (KERF_TRANSFORM_MOVE, kerf_vec3 (1, 2, 3));
  g_autoptr (KerfStep) same_draft = kerf_step_copy (draft);
  KerfMachine dual = kerf_machine_preset (1), usual = kerf_machine_preset (0);
  g_auto (GStrv) recent = NULL;

  open_moved_box (desk);
  kerf_session_set_machine (desk->session, &dual);
  kerf_session_set_draft (desk->session, draft);
  /* Saving waits for this edit. */
  kerf_test_transform (desk->session, KERF_TRANSFORM_MOVE, 1, 0, 0);
  kerf_project_file_save (desk->file, path);
  kerf_test_settle (desk->session);
  g_assert_false (kerf_project_file_is_modified (desk->file));
  kerf_session_undo (desk->session);
  g_assert_true (kerf_project_file_is_modified (desk->file));
  kerf_session_redo (desk->session);
  kerf_session_set_draft (desk->session, same_draft);
  g_assert_false (kerf_project_file_is_modified (desk->file));
  kerf_session_set_machine (desk->session, &usual);
  g_assert_true (kerf_project_file_is_modified (desk->file));

  kerf_project_file_close (desk->file);
  g_assert_null (kerf_project_file_get_path (desk->file));
  open_path (desk, path);
  g_assert_cmpstr (kerf_project_file_get_path (desk->file), ==, path);
  g_assert_cmpfloat (kerf_test_body (desk->session, 0)->mesh->box.min.x, ==, 6);
  g_assert_true (kerf_machine_equal (kerf_session_get_machine (desk->session), &dual));
  g_assert_cmpfloat (((const KerfStepTransform *) kerf_session_get_draft (desk->session))->vector.z, ==, 3);
  recent = kerf_recent_list ();
  g_assert_cmpstr (recent[0], ==, path);
  g_assert_false (g_strv_contains ((const char *const *) recent + 1, path));
  g_assert_cmpuint (desk->n_failures, ==, 0);
}

static void
test_failures_keep_the_work (Desk *desk, gconstpointer unused)
{
  g_autofree char *bad = kerf_test_path ("bad.stl"), *nowhere = g_build_filename (bad, "work.kerf", NULL);
  g_autofree char *good = kerf_test_write_box ("good.stl", 5, 5, 5);
  const KerfDocument *before;

  open_moved_box (desk);
  before = kerf_session_get_document (desk->session);
  g_assert_true (g_file_set_contents (bad, "no mesh", -1, NULL));
  open_path (desk, bad);
  kerf_project_file_save (desk->file, nowhere);
  kerf_test_settle (desk->session);
  g_assert_cmpuint (desk->n_failures, ==, 2);
  g_assert_true (kerf_session_get_document (desk->session) == before);
  g_assert_true (kerf_project_file_is_modified (desk->file));
  g_assert_null (kerf_project_file_get_path (desk->file));

  kerf_project_file_add (desk->file, (const char *[]){ bad, good, NULL });
  kerf_test_settle (desk->session);
  g_assert_cmpuint (desk->n_failures, ==, 3);
  g_assert_cmpuint (kerf_session_get_bodies (desk->session)->len, ==, 2);
}

static void
assert_volume (Desk *desk, guint index, double volume)
{
  kerf_assert_near (kerf_test_body (desk->session, index)->measures.volume, volume, 0.1);
}

static void
test_mending_is_part_of_opening (Desk *desk, gconstpointer unused)
{
  g_autofree char *path = kerf_test_write_crossing ("crossing.stl");
  guint n_imported = 0;

  g_signal_connect_swapped (desk->file, "imported", G_CALLBACK (kerf_test_count), &n_imported);
  kerf_project_file_open (desk->file, (const char *[]){ path, path, NULL });
  kerf_test_await_provisional (desk->session, 2);
  assert_volume (desk, 1, 16000);
  g_assert_false (kerf_project_file_has_new_work (desk->file, NULL));
  kerf_test_settle (desk->session);
  assert_volume (desk, 1, 13450);
  g_assert_false (kerf_project_file_is_modified (desk->file));

  kerf_project_file_add (desk->file, (const char *[]){ path, NULL });
  kerf_test_await_provisional (desk->session, 3);
  assert_volume (desk, 2, 16000);
  kerf_test_settle (desk->session);
  g_assert_cmpuint (n_imported, ==, 3);
  for (guint count = 3; count > 0; count--)
    {
      g_assert_cmpuint (kerf_session_get_bodies (desk->session)->len, ==, count);
      assert_volume (desk, count - 1, 13450);
      g_assert_cmpint (kerf_session_can_undo (desk->session), ==, count > 1);
      if (count > 1)
        kerf_session_undo (desk->session);
    }
}

static void
test_edits_outrank_an_opening (Desk *desk, gconstpointer unused)
{
  g_autofree char *other = kerf_test_write_box ("other.stl", 7, 7, 7);
  guint n_overtaken = 0;

  open_moved_box (desk);
  g_signal_connect_swapped (desk->file, "overtaken", G_CALLBACK (kerf_test_count), &n_overtaken);
  kerf_project_file_open (desk->file, (const char *[]){ other, NULL });
  kerf_test_transform (desk->session, KERF_TRANSFORM_MOVE, 1, 0, 0);
  kerf_test_settle (desk->session);
  g_assert_cmpuint (n_overtaken, ==, 1);
  g_assert_cmpfloat (kerf_test_body (desk->session, 0)->mesh->box.min.x, ==, 6);

  /* Changes from before the opening have been given up. */
  open_path (desk, other);
  g_assert_cmpuint (n_overtaken, ==, 1);
  g_assert_cmpfloat (kerf_test_body (desk->session, 0)->mesh->box.max.x, ==, 7);
}

static void
test_edits_outrank_a_restoring (Desk *desk, gconstpointer unused)
{
  open_moved_box (desk);
  kerf_autosave_flush (desk->autosave);
  tear_down (desk, NULL);
  set_up (desk, NULL);
  kerf_autosave_restore_offer (desk->autosave);
  kerf_test_add_box (desk->session, "new", 7, 7, 7);
  kerf_test_settle (desk->session);
  g_assert_cmpuint (kerf_session_get_bodies (desk->session)->len, ==, 1);
  g_assert_cmpstr (kerf_test_body (desk->session, 0)->name, ==, "new");
  g_assert_nonnull (kerf_autosave_get_offer (desk->autosave));
  kerf_autosave_discard_offer (desk->autosave);
}

static void
move_and_save (Desk *desk, const char *path, double distance)
{
  kerf_test_transform (desk->session, KERF_TRANSFORM_MOVE, distance, 0, 0);
  kerf_project_file_save (desk->file, path);
}

static double
read_position (const char *path)
{
  g_autoptr (KerfProject) project = kerf_project_load (path, NULL, NULL);

  return kerf_bodies_get_box (kerf_document_get_bodies (project->document)).min.x;
}

static void
count_conflicts (Desk *desk, guint *count)
{
  g_signal_connect_swapped (desk->file, "changed-on-disk", G_CALLBACK (kerf_test_count), count);
}

static void
test_changed_on_disk (Desk *desk, gconstpointer unused)
{
  g_autofree char *path = kerf_test_path ("shared.kerf");
  guint n_conflicts = 0;
  Desk second;

  set_up (&second, NULL);
  count_conflicts (desk, &n_conflicts);
  count_conflicts (&second, &n_conflicts);
  open_moved_box (desk);
  move_and_save (desk, path, 1);
  kerf_test_settle (desk->session);
  open_path (&second, path);

  /* Neither a new time nor one's own earlier save is a change. */
  g_assert_cmpint (g_utime (path, &(struct utimbuf){ 1, 1 }), ==, 0);
  move_and_save (desk, path, 1);
  kerf_project_file_save (desk->file, path);
  kerf_test_settle (desk->session);
  g_assert_cmpuint (n_conflicts, ==, 0);

  move_and_save (&second, path, 2);
  kerf_test_settle (second.session);
  g_assert_cmpuint (n_conflicts, ==, 1);
  g_assert_cmpfloat (read_position (path), ==, 7);
  g_assert_true (kerf_project_file_is_modified (second.file));
  kerf_project_file_overwrite (second.file);
  kerf_test_settle (second.session);
  g_assert_cmpfloat (read_position (path), ==, 8);
  g_assert_false (kerf_project_file_is_modified (second.file));

  /* Of two saves at the same moment, one wins. */
  open_path (desk, path);
  move_and_save (desk, path, 1);
  move_and_save (&second, path, 2);
  kerf_test_settle (desk->session);
  kerf_test_settle (second.session);
  g_assert_cmpuint (n_conflicts, ==, 2);
  g_assert_cmpfloat (read_position (path), ==, kerf_project_file_is_modified (desk->file) ? 10 : 9);

  /* A file that has gone holds nothing to lose. */
  g_assert_cmpint (g_remove (path), ==, 0);
  kerf_project_file_save (desk->file, path);
  kerf_test_settle (desk->session);
  g_assert_cmpfloat (read_position (path), ==, 9);
  g_assert_cmpuint (n_conflicts, ==, 2);
  g_assert_cmpuint (desk->n_failures + second.n_failures, ==, 0);
  close_and_tear_down (&second, NULL);
}

static void
test_changed_after_a_crash (Desk *desk, gconstpointer unused)
{
  g_autofree char *path = kerf_test_path ("crashed.kerf");
  guint n_conflicts = 0;

  open_moved_box (desk);
  kerf_project_file_save (desk->file, path);
  for (guint is_changed = FALSE; is_changed <= TRUE; is_changed++)
    {
      kerf_test_transform (desk->session, KERF_TRANSFORM_MOVE, 1, 0, 0);
      kerf_test_settle (desk->session);
      kerf_autosave_flush (desk->autosave);
      tear_down (desk, NULL);
      if (is_changed)
        g_assert_true (g_file_set_contents (path, "other", -1, NULL));
      set_up (desk, NULL);
      count_conflicts (desk, &n_conflicts);
      kerf_autosave_restore_offer (desk->autosave);
      kerf_test_settle (desk->session);
      kerf_project_file_save (desk->file, path);
      kerf_test_settle (desk->session);
      g_assert_cmpuint (n_conflicts, ==, is_changed);
    }
}

static void
test_a_broken_project_opens (Desk *desk, gconstpointer unused)
{
  g_autofree char *path = kerf_test_path ("broken.kerf");
  g_autoptr (KerfStep) flatten = kerf_step_transform_new (KERF_TRANSFORM_SCALE, kerf_vec3 (1, 1, 0));
  g_autoptr (KerfStep) move = kerf_step_transform_new (KERF_TRANSFORM_MOVE, kerf_vec3 (1, 0, 0));
  g_autoptr (KerfDocument) broken = NULL;
  g_autoptr (GArray) steps = NULL;

  open_moved_box (desk);
  steps = kerf_document_dup_saved_steps (kerf_session_get_document (desk->session));
  kerf_saved_steps_add (steps, flatten, 3);
  kerf_saved_steps_add (steps, move, 4);
  broken = kerf_document_new_saved (steps, NULL, NULL);
  g_assert_true (
      kerf_project_save (&(KerfProject){ broken, NULL, kerf_machine_preset (0) }, path, NULL, NULL));

  open_path (desk, path);
  g_assert_cmpuint (desk->n_failures, ==, 1);
  g_assert_cmpfloat (kerf_test_body (desk->session, 0)->mesh->box.min.x, ==, 5);
  kerf_session_replace_step (desk->session, 2, NULL);
  kerf_test_settle (desk->session);
  g_assert_cmpfloat (kerf_test_body (desk->session, 0)->mesh->box.min.x, ==, 6);
}

static void
test_recovery (Desk *desk, gconstpointer unused)
{
  Desk second;

  open_moved_box (desk);
  kerf_autosave_flush (desk->autosave);
  kerf_test_settle (desk->session);

  set_up (&second, NULL);
  g_assert_null (kerf_autosave_get_offer (second.autosave));
  tear_down (&second, NULL);

  /* The work survives a second crash, straight after it is restored. */
  for (int crash = 0; crash < 2; crash++)
    {
      tear_down (desk, NULL);
      set_up (desk, NULL);
      g_assert_cmpstr (kerf_recovery_get_name (kerf_autosave_get_offer (desk->autosave)), ==, "a <b>&");
      kerf_autosave_restore_offer (desk->autosave);
      kerf_test_settle (desk->session);
      g_assert_cmpfloat (kerf_test_body (desk->session, 0)->mesh->box.min.x, ==, 5);
      g_assert_true (kerf_project_file_is_modified (desk->file));
      g_assert_null (kerf_autosave_get_offer (desk->autosave));
    }

  kerf_project_file_close (desk->file);
  tear_down (desk, NULL);
  set_up (desk, NULL);
  g_assert_null (kerf_autosave_get_offer (desk->autosave));
}

static void
test_discarded_work_stays_gone (Desk *desk, gconstpointer unused)
{
  open_moved_box (desk);
  kerf_autosave_flush (desk->autosave);
  tear_down (desk, NULL);
  set_up (desk, NULL);
  kerf_autosave_discard_offer (desk->autosave);
  tear_down (desk, NULL);
  set_up (desk, NULL);
  g_assert_null (kerf_autosave_get_offer (desk->autosave));
}

static void
test_half_made_copies_are_cleared (void)
{
  g_autofree char *folder = g_build_filename (g_get_user_state_dir (), "kerf", "recovery", "half", NULL);
  g_autofree char *pack = g_build_filename (folder, "meshes-1.zip", NULL);

  g_assert_cmpint (g_mkdir_with_parents (folder, 0700), ==, 0);
  g_assert_true (g_file_set_contents (pack, "", 0, NULL));
  g_assert_null (kerf_recovery_claim_abandoned ());
  g_assert_true (g_file_test (pack, G_FILE_TEST_EXISTS));

  g_assert_cmpint (g_utime (folder, &(struct utimbuf){ 1, 1 }), ==, 0);
  g_assert_null (kerf_recovery_claim_abandoned ());
  g_assert_false (g_file_test (folder, G_FILE_TEST_EXISTS));
}

static void
stored_cb (gpointer owner, const GError *error)
{
  g_object_set_data (owner, "answer", (gpointer) (error == NULL ? "stored" : "refused"));
}

static const char *
change_machine (KerfMachineStore *store, const char *old_name, const KerfMachine *machine)
{
  g_autoptr (GObject) owner = g_object_new (G_TYPE_OBJECT, NULL);

  kerf_machine_store_change (store, old_name, machine, stored_cb, owner);
  while (g_object_get_data (owner, "answer") == NULL)
    g_main_context_iteration (NULL, TRUE);
  return g_object_get_data (owner, "answer");
}

static void
test_machine_store (void)
{
  g_autofree char *path = g_build_filename (g_get_user_config_dir (), "kerf", "machines.json", NULL);
  g_autofree char *kept = NULL;
  KerfMachineStore *store = kerf_machine_store_dup ();
  KerfMachine machine = kerf_machine_preset (0), found;

  kerf_machine_set_name (&machine, "Mine");
  g_assert_cmpstr (change_machine (store, NULL, &machine), ==, "stored");
  g_assert_cmpstr (change_machine (store, NULL, &machine), ==, "refused");
  machine.build_volume.z = 500;
  g_assert_cmpstr (change_machine (store, "Mine", &machine), ==, "stored");
  g_assert_true (kerf_machine_store_is_own (store, &machine));
  g_assert_true (kerf_machine_list_find ("Mine", &found, NULL));
  g_assert_cmpfloat (found.build_volume.z, ==, 500);
  g_assert_cmpstr (change_machine (store, "Mine", NULL), ==, "stored");
  g_assert_cmpuint (kerf_machine_store_get_machines (store)->len, ==, kerf_machine_count_presets ());

  /* A list that cannot be read is never written over. */
  g_assert_true (g_file_set_contents (path, "{ damaged", -1, NULL));
  g_assert_cmpstr (change_machine (store, NULL, &machine), ==, "refused");
  g_assert_true (g_file_get_contents (path, &kept, NULL, NULL));
  g_assert_cmpstr (kept, ==, "{ damaged");
  kerf_assert_finalizes (store);
  kerf_worker_finish_discarding ();
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  kerf_test_use_own_home ();
  g_test_add ("/project-file/save-and-reopen", Desk, NULL, set_up, test_save_and_reopen, close_and_tear_down);
  g_test_add ("/project-file/failures-keep-the-work", Desk, NULL, set_up, test_failures_keep_the_work,
              close_and_tear_down);
  g_test_add ("/project-file/mending-is-part-of-opening", Desk, NULL, set_up, test_mending_is_part_of_opening,
              close_and_tear_down);
  g_test_add ("/project-file/edits-outrank-an-opening", Desk, NULL, set_up, test_edits_outrank_an_opening,
              close_and_tear_down);
  g_test_add ("/project-file/edits-outrank-a-restoring", Desk, NULL, set_up, test_edits_outrank_a_restoring,
              close_and_tear_down);
  g_test_add ("/project-file/changed-on-disk", Desk, NULL, set_up, test_changed_on_disk, close_and_tear_down);
  g_test_add ("/project-file/changed-after-a-crash", Desk, NULL, set_up, test_changed_after_a_crash,
              close_and_tear_down);
  g_test_add ("/project-file/broken-project", Desk, NULL, set_up, test_a_broken_project_opens,
              close_and_tear_down);
  g_test_add ("/project-file/recovery", Desk, NULL, set_up, test_recovery, close_and_tear_down);
  g_test_add ("/project-file/discarded-work-stays-gone", Desk, NULL, set_up, test_discarded_work_stays_gone,
              close_and_tear_down);
  g_test_add_func ("/project-file/half-made-copies", test_half_made_copies_are_cleared);
  g_test_add_func ("/project-file/machine-store", test_machine_store);
  return g_test_run ();
}

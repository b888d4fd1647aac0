/* Steps computed again: after an edit of an earlier one, and from a project file. */
#include "arrange/kerf-step-edit.h"
#include "arrange/kerf-step-orient.h"
#include "arrange/kerf-step-transform.h"
#include "cut/kerf-step-cut.h"
#include "history/kerf-history.h"
#include "kerf-test-model.h"
#include "offset/kerf-step-hollow.h"
#include "project/kerf-project-store-private.h"

#include <glib/gstdio.h>
#include <string.h>

static KerfDocument *
open_bar (void)
{
  return kerf_test_document ("bar", kerf_test_box (0, 0, 0, 100, 30, 20));
}

static KerfPlane
plane_at (int axis, double position, int sense)
{
  return (KerfPlane){ kerf_vec3_scale (kerf_vec3_axis (axis), position),
                      kerf_vec3_scale (kerf_vec3_axis (axis), sense) };
}

static KerfStep *
new_cut (const KerfPlane *planes, guint count)
{
  KerfStepCut *step = kerf_step_new (&kerf_step_cut_kind);

  for (guint i = 0; i < count; i++)
    {
      KerfCut cut = kerf_cut_default (planes[i], KERF_JOINT_FLAT);

      g_array_append_val (step->cuts, cut);
    }
  return &step->step;
}

#define CUT(...) \
  new_cut ((KerfPlane[]){ __VA_ARGS__ }, sizeof ((KerfPlane[]){ __VA_ARGS__ }) / sizeof (KerfPlane))

/* The only body whose box holds the point. */
static const KerfBody *
find_at (const KerfDocument *document, double x, double y)
{
  KerfVec3 point = kerf_vec3 (x, y, 1);
  const KerfBody *found = NULL;

  for (guint i = 0; i < kerf_document_get_bodies (document)->len; i++)
    if (kerf_box_contains (kerf_test_body (document, i)->mesh->box, (KerfBox){ point, point }))
      {
        g_assert_null (found);
        found = kerf_test_body (document, i);
      }
  g_assert_nonnull (found);
  return found;
}

static void
append_aimed (KerfDocument **document, KerfStep *step, double x, double y)
{
  g_array_append_val (step->targets, find_at (*document, x, y)->id);
  kerf_test_append (document, step);
}

static void
mark (KerfDocument **document, double x, double y)
{
  append_aimed (document, kerf_step_edit_new (KERF_EDIT_RENAME, "marked", 0), x, y);
}

/* Takes @step. */
static KerfDocument *
replace (const KerfDocument *document, guint index, KerfStep *step, GError **error)
{
  g_autoptr (KerfStep) owned = step;

  return kerf_document_replace (document, index, owned, NULL, error);
}

static void
assert_follows (const KerfDocument *document, guint index, KerfStep *step, double x, double y)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (KerfDocument) edited = replace (document, index, step, &error);

  g_assert_no_error (error);
  g_assert_cmpstr (find_at (edited, x, y)->name, ==, "marked");
}

static void
assert_refused (const KerfDocument *document, guint index, KerfStep *step, const char *cause)
{
  g_autoptr (GError) error = NULL;

  g_assert_null (replace (document, index, step, &error));
  g_assert_error (error, KERF_ERROR, KERF_ERROR_IMPOSSIBLE);
  if (strstr (error->message, cause) == NULL)
    g_test_fail_printf ("“%s” does not say “%s”", error->message, cause);
}

static void
test_later_steps_follow_their_piece (void)
{
  g_autoptr (KerfDocument) document = open_bar ();

  kerf_test_append (&document, CUT (plane_at (0, 30, 1), plane_at (0, 60, 1)));
  mark (&document, 99, 1);

  assert_follows (document, 1, CUT (plane_at (0, 30, 1), plane_at (0, 90, 1)), 99, 1);
  assert_follows (document, 1, CUT (plane_at (0, 30, -1), plane_at (0, 65, -1)), 99, 1);
  assert_follows (document, 1, CUT (plane_at (0, 60, 1), plane_at (0, 30, 1)), 99, 1);
  assert_follows (document, 1, CUT (plane_at (0, 10, 1), plane_at (0, 30, 1), plane_at (0, 60, 1)), 99, 1);
  assert_follows (document, 1, CUT (plane_at (0, 60, 1)), 99, 1);

  /* Divided, joined to its neighbour, cut another way, and not cut at all. */
  assert_refused (document, 1, CUT (plane_at (0, 30, 1), plane_at (0, 60, 1), plane_at (0, 80, 1)),
                  "“bar-3”");
  assert_refused (document, 1, CUT (plane_at (0, 30, 1)), "“bar-3”");
  assert_refused (document, 1, CUT (plane_at (0, 30, 1), plane_at (1, 15, 1)), "Step 3 (Rename)");
  assert_refused (document, 1, NULL, "“bar-3”");
}

/* The two bars' pieces lie on the same sides of the plane. */
static void
test_pieces_on_one_side_are_told_apart (void)
{
  g_autoptr (KerfMesh) near = kerf_test_box (0, 0, 0, 100, 10, 10),
                       far = kerf_test_box (20, 20, 0, 100, 30, 10);
  g_autoptr (KerfDocument) document =
      kerf_test_document ("pair", kerf_mesh_merge ((const KerfMesh *[]){ near, far }, 2));

  kerf_test_append (&document, CUT (plane_at (0, 50, 1)));
  mark (&document, 99, 25);
  assert_follows (document, 1, CUT (plane_at (0, 90, -1)), 99, 25);
  assert_follows (document, 1, CUT (plane_at (0, 10, 1)), 99, 25);
}

static void
test_pieces_are_followed_through_later_steps (void)
{
  g_autoptr (KerfDocument) document = open_bar ();
  g_autoptr (KerfDocument) edited = NULL;
  g_autoptr (GPtrArray) part = kerf_bodies_new ();
  KerfStepOrient *orient = kerf_step_new (&kerf_step_orient_kind);
  KerfTransform upright = kerf_transform_rotation (kerf_vec3_axis (1), G_PI_2);

  kerf_test_append (&document, CUT (plane_at (0, 40, 1)));
  kerf_test_append (&document, CUT (plane_at (1, 10, 1)));
  kerf_test_append (&document, kerf_step_edit_new (KERF_EDIT_DUPLICATE, NULL, 0));
  mark (&document, 209, 1);
  g_ptr_array_add (part, kerf_body_ref (find_at (document, 99, 29)));
  kerf_step_orient_add_part (orient, part, &upright);
  kerf_test_append (&document, orient);

  edited = replace (document, 1, CUT (plane_at (0, 30, -1)), NULL);
  g_assert_cmpstr (find_at (edited, 209, 1)->name, ==, "marked");
  kerf_assert_vec3_near (kerf_box_size (find_at (edited, 65, 29)->mesh->box), kerf_vec3 (20, 20, 70), 1e-6);
}

static void
test_a_removed_file_drops_out_of_later_steps (void)
{
  g_autoptr (KerfDocument) document = open_bar ();
  g_autoptr (KerfMesh) other = kerf_test_box (0, 50, 0, 100, 60, 10);
  KerfStep *move = kerf_step_transform_new (KERF_TRANSFORM_MOVE, kerf_vec3 (0, 0, -5));
  g_autoptr (KerfDocument) edited = NULL;

  kerf_test_append (&document, kerf_step_import_new ("other", other));
  kerf_test_append (&document, CUT (plane_at (0, 50, 1)));
  g_array_append_val (move->targets, find_at (document, 1, 1)->id);
  append_aimed (&document, move, 99, 55);

  edited = replace (document, 0, NULL, NULL);
  g_assert_cmpfloat (find_at (edited, 99, 55)->mesh->box.min.z, ==, -5);
  g_assert_cmpfloat (find_at (edited, 1, 55)->mesh->box.min.z, ==, 0);
}

static KerfDocument *
save_and_open (const KerfDocument *document)
{
  g_autofree char *path = kerf_test_path ("replay.kerf");
  KerfMachine machine = kerf_machine_preset (0);
  g_autoptr (KerfProject) saved = kerf_project_new (document, NULL, &machine), opened = NULL, strict = NULL;
  g_autoptr (GError) error = NULL;

  g_assert_true (kerf_project_save (saved, path, NULL, NULL));
  opened = kerf_project_open (path, NULL, &error);
  g_assert_no_error (error);
  strict = kerf_project_load (path, NULL, NULL);
  g_assert_cmpint (strict == NULL, ==, kerf_document_get_failure (opened->document) != NULL);
  return kerf_document_ref (opened->document);
}

/* Takes @step, and gives it what the step at @index came to. So it stands for a later Kerf that makes
 * something else of the same settings. */
static KerfDocument *
open_with_other_settings (const KerfDocument *document, guint index, KerfStep *step)
{
  g_autoptr (GArray) steps = kerf_document_dup_saved_steps (document);
  g_autoptr (GError) error = NULL;
  KerfDocument *opened;

  kerf_step_unref (g_array_index (steps, KerfSavedStep, index).step);
  g_array_index (steps, KerfSavedStep, index).step = step;
  opened = kerf_document_new_saved (steps, NULL, &error);
  g_assert_no_error (error);
  return opened;
}

static void
assert_same_bodies (const KerfDocument *found, const KerfDocument *expected, double share_of_volume)
{
  g_assert_cmpuint (kerf_document_get_bodies (found)->len, ==, kerf_document_get_bodies (expected)->len);
  for (guint i = 0; i < kerf_document_get_bodies (found)->len; i++)
    {
      const KerfBody *one = kerf_test_body (found, i), *other = kerf_test_body (expected, i);

      kerf_assert_near (one->measures.volume, other->measures.volume,
                        share_of_volume * other->measures.volume);
      kerf_assert_near (one->measures.area, other->measures.area, share_of_volume * other->measures.area);
      kerf_assert_vec3_near (one->measures.centroid, other->measures.centroid, 100 * share_of_volume);
      g_assert_cmpuint (one->build, ==, other->build);
      kerf_assert_vec3_near (one->placement.shift, other->placement.shift, 0);
    }
}

static void
test_fitted_joints_and_builds_last (void)
{
  for (KerfJointKind kind = KERF_JOINT_FLAT; kind <= KERF_JOINT_DOVETAIL; kind++)
    {
      g_autoptr (KerfDocument) document = open_bar (), opened = NULL, again = NULL;
      KerfStepCut *step = (KerfStepCut *) CUT ({ kerf_vec3 (45, 15, 10), kerf_vec3 (1, 0.2, 0.1) }), *other;
      KerfCut *cut = &g_array_index (step->cuts, KerfCut, 0);

      cut->joint = kerf_joint_default (kind);
      cut->dowels.mode = kind <= KERF_JOINT_STAIR ? KERF_DOWELS_SPREAD : KERF_DOWELS_NONE;
      step->pins = step->pack = TRUE;
      other = kerf_step_copy (&step->step);
      g_array_index (other->cuts, KerfCut, 0).joint.height = 1.5;
      g_array_index (other->cuts, KerfCut, 0).dowels.count = 1;
      kerf_test_append (&document, step);
      g_assert_cmpuint (kerf_document_get_bodies (document)->len, >, kind <= KERF_JOINT_STAIR ? 3 : 1);

      opened = open_with_other_settings (document, 1, &other->step);
      g_assert_true (kerf_document_get_step (opened, 1) == &other->step);
      assert_same_bodies (opened, document, 1e-6);
      again = save_and_open (opened);
      assert_same_bodies (again, opened, 0);
    }
}

static void
test_saved_builds_last (void)
{
  g_autoptr (KerfDocument) document = open_bar (), opened = NULL;
  KerfStepCut *step = (KerfStepCut *) CUT (plane_at (0, 50, 1));
  g_autoptr (GArray) steps = NULL;
  KerfPackedBody *packed;

  step->pack = TRUE;
  kerf_test_append (&document, step);
  steps = kerf_document_dup_saved_steps (document);
  packed = &g_array_index (g_array_index (steps, KerfSavedStep, 1).layout, KerfPackedBody, 1);
  packed->build = 2;
  packed->placement = kerf_transform_translation (kerf_vec3 (7, 8, 0));
  kerf_document_unref (document);
  document = kerf_document_new_saved (steps, NULL, NULL);
  opened = save_and_open (document);
  g_assert_cmpuint (kerf_test_body (opened, 1)->build, ==, 2);
  kerf_assert_vec3_near (kerf_test_body (opened, 1)->placement.shift, kerf_vec3 (7, 8, 0), 0);
}

static void
test_automatic_drains_last (void)
{
  g_autoptr (KerfDocument) document = kerf_test_document ("cube", kerf_test_box (0, 0, 0, 20, 20, 20));
  g_autoptr (KerfDocument) opened = NULL;
  KerfStepHollow *step = kerf_step_new (&kerf_step_hollow_kind), *other;

  kerf_step_unref (kerf_step_update_defaults (&step->step, 0, kerf_document_get_bodies (document)));
  other = kerf_step_copy (&step->step);
  other->options.drain_diameter /= 2;
  kerf_test_append (&document, step);
  opened = open_with_other_settings (document, 1, &other->step);
  g_assert_cmpuint (((const KerfHollowReport *) kerf_document_get_last_stage (opened)->report)->drills->len,
                    ==, 1);
  assert_same_bodies (opened, document, 1e-5);
}

/* Open, a scaling that fails, a cut, and the piece at the far end marked. */
static KerfDocument *
open_broken (void)
{
  g_autoptr (KerfDocument) document = open_bar ();

  kerf_test_append (&document, kerf_step_transform_new (KERF_TRANSFORM_SCALE, kerf_vec3 (1, 1, 2)));
  kerf_test_append (&document, CUT (plane_at (0, 50, 1)));
  mark (&document, 99, 1);
  return open_with_other_settings (document, 1,
                                   kerf_step_transform_new (KERF_TRANSFORM_SCALE, kerf_vec3 (1, 1, 0)));
}

static void
test_a_broken_step_waits (void)
{
  g_autoptr (KerfDocument) document = open_broken (), opened = NULL, shorter = NULL;
  g_autoptr (KerfHistory) history = kerf_history_new (document);
  g_autoptr (GError) error = NULL;

  g_assert_cmpuint (kerf_document_get_n_stages (document), ==, 1);
  g_assert_false (kerf_document_check_complete (document, &error));
  g_assert_true (g_str_has_prefix (error->message, "Step 2 (Scale) no longer works. Scaling needs"));
  kerf_history_undo (history);
  g_assert_cmpuint (kerf_document_get_n_steps (kerf_history_get_current (history)), ==, 1);

  /* Neither a new step nor saving loses those that wait. */
  kerf_test_append (&document, kerf_step_transform_new (KERF_TRANSFORM_MOVE, kerf_vec3 (5, 0, 0)));
  opened = save_and_open (document);
  g_assert_cmpuint (kerf_document_get_n_stages (opened), ==, 2);
  g_assert_cmpuint (kerf_document_get_n_steps (opened), ==, 5);

  assert_follows (opened, 2, NULL, 104, 1);
  assert_follows (opened, 2, kerf_step_transform_new (KERF_TRANSFORM_SCALE, kerf_vec3 (1, 1, 3)), 104, 1);
  g_assert_null (
      replace (opened, 2, kerf_step_transform_new (KERF_TRANSFORM_SCALE, kerf_vec3 (0, 1, 1)), NULL));

  /* Without its cut, the last step must not find another body to mark. */
  shorter = replace (opened, 3, NULL, NULL);
  g_assert_cmpuint (kerf_document_get_n_steps (shorter), ==, 4);
  kerf_document_unref (opened);
  opened = replace (shorter, 2, NULL, NULL);
  g_assert_cmpuint (kerf_document_get_n_stages (opened), ==, 2);
  g_assert_nonnull (strstr (kerf_document_get_failure (opened)->message, "no longer there"));
}

/* 0 when there is no such file. A file that is replaced gets another. */
static guint64
get_inode (const char *folder, const char *name)
{
  g_autofree char *path = g_build_filename (folder, name, NULL);
  GStatBuf status;

  return g_stat (path, &status) == 0 ? status.st_ino : 0;
}

static void
store_and_check (KerfProjectStore *store, const char *folder, const KerfDocument *document)
{
  KerfMachine machine = kerf_machine_preset (0);
  g_autoptr (KerfProject) project = kerf_project_new (document, NULL, &machine), opened = NULL;
  g_autoptr (KerfProjectStore) reader = kerf_project_store_new (folder);

  g_assert_true (kerf_project_store_save (store, project, NULL, NULL));
  opened = kerf_project_store_open (reader, NULL, NULL);
  assert_same_bodies (opened->document, document, 0);
}

static void
test_a_store_writes_each_mesh_once (void)
{
  g_autofree char *folder = kerf_test_path ("store");
  g_autoptr (KerfProjectStore) store = kerf_project_store_new (folder);
  g_autoptr (KerfDocument) document = open_bar (), without_bar = NULL;
  g_autoptr (KerfMesh) ball = kerf_shape_sphere (5, 16);
  guint64 first_pack;

  g_assert_cmpint (g_mkdir (folder, 0700), ==, 0);
  store_and_check (store, folder, document);
  first_pack = get_inode (folder, "meshes-1.zip");
  g_assert_cmpuint (first_pack, !=, 0);

  kerf_test_append (&document, kerf_step_transform_new (KERF_TRANSFORM_MOVE, kerf_vec3 (5, 0, 0)));
  store_and_check (store, folder, document);
  g_assert_cmpuint (get_inode (folder, "meshes-2.zip"), ==, 0);
  kerf_test_append (&document, kerf_step_import_new ("ball", ball));
  store_and_check (store, folder, document);
  g_assert_cmpuint (get_inode (folder, "meshes-1.zip"), ==, first_pack);

  without_bar = kerf_test_document ("ball", kerf_mesh_ref (ball));
  store_and_check (store, folder, without_bar);
  g_assert_cmpuint (get_inode (folder, "meshes-1.zip"), ==, 0);
  g_assert_cmpuint (get_inode (folder, "meshes-2.zip"), ==, 0);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/replay/follows-pieces", test_later_steps_follow_their_piece);
  g_test_add_func ("/replay/same-side", test_pieces_on_one_side_are_told_apart);
  g_test_add_func ("/replay/through-later-steps", test_pieces_are_followed_through_later_steps);
  g_test_add_func ("/replay/removed-file", test_a_removed_file_drops_out_of_later_steps);
  g_test_add_func ("/replay/fitted-joints", test_fitted_joints_and_builds_last);
  g_test_add_func ("/replay/saved-builds", test_saved_builds_last);
  g_test_add_func ("/replay/automatic-drains", test_automatic_drains_last);
  g_test_add_func ("/replay/broken-step", test_a_broken_step_waits);
  g_test_add_func ("/replay/store", test_a_store_writes_each_mesh_once);
  return g_test_run ();
}

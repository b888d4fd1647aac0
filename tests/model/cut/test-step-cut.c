#include "cut/kerf-step-cut.h"
#include "kerf-test-cut.h"
#include "kerf-test-model.h"

static KerfStepCut *
make_step (KerfCut cut)
{
  KerfStepCut *step = kerf_step_new (&kerf_step_cut_kind);

  g_array_append_val (step->cuts, cut);
  return step;
}

static const KerfStepCutReport *
get_report (const KerfDocument *document)
{
  return kerf_document_get_last_stage (document)->report;
}

static void
test_pieces_take_their_bodys_place (void)
{
  g_autoptr (KerfDocument) document = kerf_test_document ("post", kerf_test_box (0, 0, 0, 20, 20, 100));

  kerf_test_append (&document, kerf_step_import_new ("foot", kerf_test_body (document, 0)->mesh));

  g_autoptr (GPtrArray) first = kerf_bodies_new ();

  g_ptr_array_add (first, kerf_body_ref (kerf_test_body (document, 0)));

  KerfStepCut *step = make_step (kerf_step_cut_propose (first));

  kerf_step_set_targets (&step->step, first);
  kerf_test_append (&document, step);
  g_assert_cmpstr (kerf_test_body (document, 0)->name, ==, "post-1");
  g_assert_cmpstr (kerf_test_body (document, 1)->name, ==, "post-2");
  g_assert_cmpstr (kerf_test_body (document, 2)->name, ==, "foot");
  g_assert_cmpfloat (kerf_test_body (document, 0)->mesh->box.max.z, ==, 50);
  g_assert_cmpfloat (kerf_test_body (document, 1)->explode.z, >, kerf_test_body (document, 0)->explode.z);
  g_assert_cmpuint (get_report (document)->pieces[1], ==, kerf_test_body (document, 1)->id);
  g_assert_cmpuint (get_report (document)->warnings->len, ==, 0);
}

static void
test_uncut_body_stays_itself (void)
{
  g_autoptr (KerfDocument) document = kerf_test_document ("low", kerf_test_box (30, 0, 0, 40, 10, 10));
  g_autoptr (KerfMesh) post = kerf_test_box (0, 0, 0, 20, 20, 100);
  KerfBodyId id = kerf_test_body (document, 0)->id;

  kerf_test_append (&document, kerf_step_import_new ("post", post));
  kerf_test_append (&document, make_step (kerf_test_level_cut (50)));
  g_assert_cmpuint (kerf_test_body (document, 0)->id, ==, id);
  g_assert_cmpstr (kerf_test_body (document, 0)->name, ==, "low");
  g_assert_cmpstr (kerf_test_body (document, 2)->name, ==, "post-3");
}

static void
test_pins_builds_and_warnings (void)
{
  g_autoptr (KerfDocument) document = kerf_test_document ("post", kerf_test_box (0, 0, 0, 40, 40, 100));
  KerfCut cut = kerf_test_level_cut (50);

  cut.dowels = (KerfDowels){
    KERF_DOWELS_PLACED, 3, 4, 6, 1, { { { 10, 10, 0 } }, { { 1, 1, 0 } }, { { 30, 30, 0 } } }
  };

  KerfStepCut *step = make_step (cut);

  step->pins = step->pack = TRUE;
  kerf_test_append (&document, step);
  g_assert_cmpuint (kerf_document_get_bodies (document)->len, ==, 4);
  g_assert_cmpuint (get_report (document)->pins->len, ==, 2);
  g_assert_cmpuint (get_report (document)->warnings->len, ==, 1);
  g_assert_cmpstr (kerf_test_body (document, 3)->name, ==, "pin-2");
  g_assert_cmpfloat (kerf_test_body (document, 3)->mesh->box.max.y, <, 0);
  for (guint i = 0; i < 4; i++)
    g_assert_cmpuint (kerf_test_body (document, i)->build, ==, 1);
}

static void
test_copy_keeps_every_setting (void)
{
  KerfCut cut = {
    { { { 1, 2, 3 } }, { { 0.1, 0.2, 0.3 } } },
    { KERF_JOINT_STAIR, { { 4, 5, 6 } }, 7, 8, 9, -10, 0.25, 11 },
    { KERF_DOWELS_PLACED, 2, 3, 5, 0.7, { { { 1, 1, 2 } }, { { 3, 5, 8 } } } },
    { -1, 4, TRUE, { { 9, 8, 7 } } },
    TRUE,
  };
  g_autoptr (KerfStep) step = &make_step (cut)->step;
  g_autoptr (KerfStep) copy = kerf_step_copy (step);
  const KerfCut *found = &g_array_index (((KerfStepCut *) copy)->cuts, KerfCut, 0);

  g_assert_cmpmem (&found->plane, sizeof cut.plane, &cut.plane, sizeof cut.plane);
  g_assert_cmpmem (&found->dowels, sizeof cut.dowels, &cut.dowels, sizeof cut.dowels);
  g_assert_true (found->joint.kind == KERF_JOINT_STAIR && found->joint.steps == 7
                 && found->joint.along.y == 5);
  g_assert_true (found->joint.width == 8 && found->joint.height == 9 && found->joint.shift == -10);
  g_assert_true (found->joint.clearance == 0.25 && found->joint.max_reach == 11 && found->locked);
  g_assert_true (found->scope.side == -1 && found->scope.parent == 4 && found->scope.only_nearest
                 && found->scope.point.z == 7);
}

/* Takes @document. The first plane is at @x, and the second halves both cubes. */
static void
assert_cuts_nothing (KerfDocument *document, double x, double tilt, KerfJointKind kind, double clearance)
{
  KerfStepCut *step =
      make_step (kerf_cut_default ((KerfPlane){ kerf_vec3 (0, 0, 5), kerf_vec3_axis (2) }, KERF_JOINT_FLAT));
  KerfCut cut = kerf_cut_default ((KerfPlane){ kerf_vec3 (x, 5, 5), kerf_vec3 (1, tilt, tilt) }, kind);

  cut.joint.clearance = clearance;
  g_array_prepend_val (step->cuts, cut);
  kerf_test_append (&document, step);
  g_assert_cmpuint (get_report (document)->result->n_pieces, ==, 4);
  g_assert_cmpuint (get_report (document)->warnings->len, ==, 1);
  g_assert_true (g_str_has_prefix (get_report (document)->warnings->pdata[0], "Plane 1 passes between"));
  kerf_document_unref (document);
}

static KerfDocument *
make_two_cubes (double gap, gboolean as_one_body)
{
  KerfMesh *first = kerf_test_box (0, 0, 0, 10, 10, 10);
  g_autoptr (KerfMesh) second = kerf_test_box (10 + gap, 0, 0, 20 + gap, 10, 10);
  KerfDocument *document =
      kerf_test_document ("first", as_one_body ? kerf_test_join (first, kerf_mesh_ref (second)) : first);

  if (!as_one_body)
    kerf_test_append (&document, kerf_step_import_new ("second", second));
  return document;
}

static void
test_plane_between_parts_is_named (void)
{
  for (int as_one_body = 0; as_one_body < 2; as_one_body++)
    {
      for (KerfJointKind kind = KERF_JOINT_FLAT; kind <= KERF_JOINT_DOVETAIL; kind++)
        {
          assert_cuts_nothing (make_two_cubes (10, as_one_body), 15, 0, kind, 0);
          assert_cuts_nothing (make_two_cubes (10, as_one_body), 15, 0.17, kind, 0.2);
        }
      assert_cuts_nothing (make_two_cubes (10, as_one_body), 10, 0, KERF_JOINT_FLAT, 0);
    }
  assert_cuts_nothing (make_two_cubes (0, FALSE), 10, 0, KERF_JOINT_FLAT, 0);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/step-cut/pieces-take-their-bodys-place", test_pieces_take_their_bodys_place);
  g_test_add_func ("/step-cut/uncut-body-stays-itself", test_uncut_body_stays_itself);
  g_test_add_func ("/step-cut/pins-builds-and-warnings", test_pins_builds_and_warnings);
  g_test_add_func ("/step-cut/copy-keeps-every-setting", test_copy_keeps_every_setting);
  g_test_add_func ("/step-cut/plane-between-parts-is-named", test_plane_between_parts_is_named);
  return g_test_run ();
}

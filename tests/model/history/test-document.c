#include "arrange/kerf-step-edit.h"
#include "arrange/kerf-step-transform.h"
#include "history/kerf-history.h"
#include "import/kerf-step-import.h"
#include "kerf-test-model.h"

static KerfDocument *
open_brick (void)
{
  return kerf_test_document ("brick", kerf_test_box (0, 0, 0, 40, 20, 10));
}

static void
assert_box (const KerfDocument *document, KerfVec3 min, KerfVec3 max)
{
  KerfBox box = kerf_bodies_get_box (kerf_document_get_bodies (document));

  kerf_assert_vec3_near (box.min, min, 1e-3);
  kerf_assert_vec3_near (box.max, max, 1e-3);
}

static void
test_transforms (void)
{
  static const struct
  {
    KerfTransformAction action;
    KerfVec3 vector, min, max;
  } cases[] = {
    { KERF_TRANSFORM_MOVE, { { 1, 2, 3 } }, { { 1, 2, 3 } }, { { 41, 22, 13 } } },
    { KERF_TRANSFORM_ROTATE, { { 0, 0, 90 } }, { { 10, -10, 0 } }, { { 30, 30, 10 } } },
    { KERF_TRANSFORM_SCALE, { { 2, 1, 3 } }, { { -20, 0, 0 } }, { { 60, 20, 30 } } },
    { KERF_TRANSFORM_RESIZE, { { 0, 10, 0 } }, { { 10, 5, 0 } }, { { 30, 15, 5 } } },
    { KERF_TRANSFORM_FIT, { { 200, 200, 200 } }, { { 0, 50, 0 } }, { { 200, 150, 50 } } },
    { KERF_TRANSFORM_MIRROR, { { 1, 1, 0 } }, { { 10, -10, 0 } }, { { 30, 30, 10 } } },
    { KERF_TRANSFORM_LAY_FLAT, { { 1, 0, 0 } }, { { 15, 0, 0 } }, { { 25, 20, 40 } } },
    { KERF_TRANSFORM_CENTRE, { { 100, 60, 50 } }, { { 30, 20, 0 } }, { { 70, 40, 10 } } },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (KerfDocument) document = open_brick ();

      kerf_test_append (&document, kerf_step_transform_new (cases[i].action, cases[i].vector));
      assert_box (document, cases[i].min, cases[i].max);
      kerf_assert_solid (kerf_test_body (document, 0)->mesh);
    }
}

static void
test_senseless_transforms_are_refused (void)
{
  static const struct
  {
    KerfTransformAction action;
    KerfVec3 vector;
    KerfError code;
  } cases[] = {
    { KERF_TRANSFORM_SCALE, { { 1, 0, 1 } }, KERF_ERROR_SETTING },
    { KERF_TRANSFORM_RESIZE, { { 0, 0, 0 } }, KERF_ERROR_SETTING },
    { KERF_TRANSFORM_MIRROR, { { 0, 0, 0 } }, KERF_ERROR_SETTING },
    { KERF_TRANSFORM_MOVE, { { 1e12, 0, 0 } }, KERF_ERROR_LIMIT },
    { KERF_TRANSFORM_SCALE, { { 1e-9, 1e-9, 1e-9 } }, KERF_ERROR_LIMIT },
  };
  g_autoptr (KerfDocument) document = open_brick ();

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (KerfStep) step = kerf_step_transform_new (cases[i].action, cases[i].vector);
      g_autoptr (GError) error = NULL;

      g_assert_null (kerf_document_append (document, step, NULL, &error));
      g_assert_error (error, KERF_ERROR, (int) cases[i].code);
    }
}

/* A brick, its copy, and the copy renamed. */
static KerfDocument *
open_pair (void)
{
  KerfDocument *document = open_brick ();
  KerfStep *rename = kerf_step_edit_new (KERF_EDIT_RENAME, "twin\n<2>", 0);

  kerf_test_append (&document, kerf_step_edit_new (KERF_EDIT_DUPLICATE, NULL, 0));
  g_array_append_val (rename->targets, kerf_test_body (document, 1)->id);
  kerf_test_append (&document, rename);
  return document;
}

static void
test_editing_an_earlier_step_recomputes_the_later (void)
{
  g_autoptr (KerfDocument) document = open_pair ();
  g_autoptr (KerfStep) import = kerf_step_copy (kerf_document_get_stage (document, 0)->step);

  ((KerfStepImport *) import)->scale = 10;

  g_autoptr (KerfDocument) edited = kerf_document_replace (document, 0, import, NULL, NULL);

  assert_box (document, kerf_vec3 (0, 0, 0), kerf_vec3 (84, 20, 10));
  assert_box (edited, kerf_vec3 (0, 0, 0), kerf_vec3 (840, 200, 100));
  g_assert_cmpstr (kerf_test_body (edited, 0)->name, ==, "brick");
  g_assert_cmpstr (kerf_test_body (edited, 1)->name, ==, "twin <2>");
  g_assert_cmpuint (kerf_test_body (edited, 1)->id, ==, kerf_test_body (document, 1)->id);
}

static void
test_a_broken_later_step_is_named (void)
{
  g_autoptr (KerfDocument) document = open_pair ();
  g_autoptr (GError) error = NULL;

  g_assert_null (kerf_document_replace (document, 1, NULL, NULL, &error));
  g_assert_error (error, KERF_ERROR, KERF_ERROR_IMPOSSIBLE);
  g_assert_true (g_str_has_prefix (error->message, "Step 3 (Rename)"));
}

static void
test_broken_documents_are_not_valid (void)
{
  for (int fault = 0; fault < 7; fault++)
    {
      g_autoptr (KerfDocument) document = open_pair ();
      KerfStage *last = (KerfStage *) kerf_document_get_last_stage (document);
      KerfBody *body = last->bodies->pdata[1];

      g_assert_true (kerf_document_is_valid (document, 0));
      if (fault == 0)
        body->id = kerf_test_body (document, 0)->id;
      else if (fault == 1)
        body->id = (KerfBodyId) 9 * KERF_IDS_PER_STEP + 1;
      else if (fault == 2)
        body->placement = kerf_transform_scaling (kerf_vec3 (1, 1, -1));
      else if (fault == 3)
        ((guint32 *) body->mesh->corners)[0] = body->mesh->n_vertices;
      else if (fault == 4)
        body->name[0] = '\xff';
      else
        last->serial = fault == 5 ? 1 : 0;
      g_assert_false (kerf_document_is_valid (document, 0));
    }
}

static void
test_history (void)
{
  g_autoptr (KerfDocument) pair = open_pair ();
  g_autoptr (KerfDocument) emptied = open_brick ();
  g_autoptr (KerfHistory) history = kerf_history_new (pair);

  kerf_history_undo (history);
  g_assert_cmpstr (kerf_test_body (kerf_history_get_current (history), 1)->name, ==, "brick-copy");
  kerf_history_undo (history);
  g_assert_false (kerf_history_can_undo (history));
  kerf_history_redo (history);
  kerf_history_redo (history);
  g_assert_true (kerf_history_get_current (history) == pair);

  kerf_history_undo (history);
  kerf_test_append (&emptied, kerf_step_edit_new (KERF_EDIT_DELETE, NULL, 0));
  kerf_history_push (history, emptied);
  g_assert_false (kerf_history_can_redo (history));
  g_assert_cmpuint (kerf_document_get_bodies (kerf_history_get_current (history))->len, ==, 0);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/transform/boxes", test_transforms);
  g_test_add_func ("/transform/refused", test_senseless_transforms_are_refused);
  g_test_add_func ("/document/edit-earlier-step", test_editing_an_earlier_step_recomputes_the_later);
  g_test_add_func ("/document/broken-later-step", test_a_broken_later_step_is_named);
  g_test_add_func ("/document/validator", test_broken_documents_are_not_valid);
  g_test_add_func ("/history/undo-redo", test_history);
  return g_test_run ();
}

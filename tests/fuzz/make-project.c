/* Writes a small project with several kinds of step, as a seed for the project fuzzers. */
#include "kerf-project.h"
#include "kerf-step-cut.h"
#include "kerf-step-edit.h"
#include "kerf-step-transform.h"
#include "kerf-test-model.h"

static KerfStep *
new_cut (const KerfDocument *document, KerfJointKind kind)
{
  KerfStepCut *step = kerf_step_new (&kerf_step_cut_kind);
  KerfCut cut = kerf_step_cut_propose (kerf_document_get_bodies (document));

  cut.joint.kind = kind;
  g_array_append_val (step->cuts, cut);
  return &step->step;
}

/* Takes a mesh file and the project's path. */
int
main (int argc, char **argv)
{
  g_autoptr (KerfDocument) document = kerf_document_new ();
  KerfMachine machine = kerf_machine_preset (1);

  g_assert_cmpint (argc, ==, 3);
  kerf_test_append (&document, kerf_step_import_read (argv[1], NULL, NULL));
  kerf_test_append (&document, kerf_step_transform_new (KERF_TRANSFORM_ROTATE, kerf_vec3 (0, 0, 1)));
  kerf_test_append (&document, new_cut (document, KERF_JOINT_STAIR));
  kerf_test_append (&document, kerf_step_edit_new (KERF_EDIT_NOZZLE, NULL, 1));

  g_autoptr (KerfStep) draft = new_cut (document, KERF_JOINT_DOVETAIL);
  g_autoptr (KerfProject) project = kerf_project_new (document, draft, &machine);

  return !kerf_project_save (project, argv[2], NULL, NULL);
}

#include "arrange/kerf-step-edit.h"
#include "arrange/kerf-step-transform.h"
#include "base/kerf-json.h"
#include "cut/kerf-step-cut.h"
#include "io/kerf-zip.h"
#include "kerf-test-model.h"
#include "project/kerf-project.h"

#include <signal.h>
#include <string.h>
#include <sys/resource.h>

static KerfStep *
new_cut (const KerfDocument *document, KerfJointKind kind)
{
  KerfStepCut *step = kerf_step_new (&kerf_step_cut_kind);
  KerfCut cut = kerf_step_cut_propose (kerf_document_get_bodies (document));

  cut.joint.kind = kind;
  g_array_append_val (step->cuts, cut);
  return &step->step;
}

static KerfProject *
make_project (void)
{
  g_autoptr (KerfDocument) document = kerf_test_document ("ring \"é\" 한", kerf_shape_torus (40, 15, 32));
  KerfMachine machine = kerf_machine_preset (1);

  kerf_test_append (&document,
                    kerf_step_transform_new (KERF_TRANSFORM_ROTATE, kerf_vec3 (0.1, 1.0 / 3, -1e-7)));
  kerf_test_append (&document, new_cut (document, KERF_JOINT_STAIR));
  kerf_test_append (&document, kerf_step_edit_new (KERF_EDIT_NOZZLE, NULL, 1));

  g_autoptr (KerfStep) draft = new_cut (document, KERF_JOINT_DOVETAIL);

  return kerf_project_new (document, draft, &machine);
}

static void
test_a_saved_project_replays_exactly (void)
{
  g_autoptr (KerfProject) saved = make_project ();
  g_autofree char *path = kerf_test_path ("ring.kerf");
  g_autoptr (GError) error = NULL;

  g_assert_true (kerf_project_save (saved, path, NULL, NULL));

  g_autoptr (KerfProject) loaded = kerf_project_load (path, NULL, &error);

  g_assert_no_error (error);
  g_assert_true (kerf_machine_equal (&loaded->machine, &saved->machine));
  g_assert_cmpint (g_array_index (((KerfStepCut *) loaded->draft)->cuts, KerfCut, 0).joint.kind, ==,
                   KERF_JOINT_DOVETAIL);
  g_assert_cmpuint (kerf_document_get_bodies (loaded->document)->len, ==, 2);
  for (guint i = 0; i < 2; i++)
    {
      const KerfBody *before = kerf_test_body (saved->document, i),
                     *after = kerf_test_body (loaded->document, i);

      g_assert_cmpuint (after->id, ==, before->id);
      g_assert_cmpstr (after->name, ==, before->name);
      g_assert_cmpuint (after->nozzle, ==, 1);
      g_assert_cmpuint (kerf_test_hash_mesh (after->mesh), ==, kerf_test_hash_mesh (before->mesh));
    }
}

static void
test_every_power_of_ten_is_read_back (void)
{
  g_autofree char *path = kerf_test_path ("powers.kerf");
  g_autoptr (KerfDocument) document = kerf_test_document ("1e-08.0 \" \\", kerf_test_box (0, 0, 0, 1, 1, 1));
  KerfMachine machine = kerf_machine_preset (0);

  for (int power = -30; power <= 30; power++)
    {
      KerfVec3 vector = kerf_vec3 (pow (10, power), -2 * pow (10, power), 1.5 * pow (10, power));
      g_autoptr (KerfStep) draft = kerf_step_transform_new (KERF_TRANSFORM_MOVE, vector);
      g_autoptr (KerfProject) saved = kerf_project_new (document, draft, &machine);

      g_assert_true (kerf_project_save (saved, path, NULL, NULL));

      g_autoptr (KerfProject) loaded = kerf_project_load (path, NULL, NULL);

      g_assert_nonnull (loaded);
      g_assert_true (kerf_vec3_equal (((KerfStepTransform *) loaded->draft)->vector, vector));
      g_assert_cmpstr (kerf_test_body (loaded->document, 0)->name, ==, "1e-08.0 \" \\");
    }
}

static void
test_json_is_valid_for_other_readers (void)
{
  g_autoptr (JsonObject) object = json_object_new ();

  json_object_set_string_member (object, "text", "\x1f");
  json_object_set_double_member (object, "number", -1e-8);
  json_object_set_boolean_member (object, "flag", TRUE);

  g_autofree char *text = kerf_json_print (object, FALSE);

  g_assert_true (
      g_regex_match_simple ("^{\"text\":\"\\\\u001f\",\"number\":-1(\\.0)?e-08,\"flag\":true}$", text, 0, 0));
}

static void
test_a_project_that_would_not_open_is_not_saved (void)
{
  g_autofree char *path = kerf_test_path ("endless.kerf");
  g_autoptr (KerfDocument) document = kerf_document_new ();
  g_autoptr (KerfStep) draft = kerf_step_transform_new (KERF_TRANSFORM_MOVE, kerf_vec3 (0, 0, INFINITY));
  KerfMachine machine = kerf_machine_preset (0);
  g_autoptr (KerfProject) project = kerf_project_new (document, draft, &machine);
  g_autoptr (GError) error = NULL;

  g_assert_false (kerf_project_save (project, path, NULL, &error));
  g_assert_error (error, KERF_ERROR, KERF_ERROR_SETTING);
  g_assert_false (g_file_test (path, G_FILE_TEST_EXISTS));
}

/* The fixture must never be rewritten. Its steps, one of each kind, make a 100 × 20 × 20 mm bar along Y,
 * cut it by a stair of 600 mm² with 0.2 mm of clearance, and hollow the first half. */
static void
test_version_1_opens (void)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (KerfProject) project =
      kerf_project_load (g_test_get_filename (G_TEST_DIST, "fixtures", "version-1.kerf", NULL), NULL, &error);

  g_assert_no_error (error);

  const KerfBody *hollow = kerf_test_body (project->document, 0),
                 *solid = kerf_test_body (project->document, 1);
  const KerfCut *draft = &g_array_index (((KerfStepCut *) project->draft)->cuts, KerfCut, 0);

  g_assert_cmpuint (kerf_document_get_n_stages (project->document), ==, 8);
  g_assert_cmpuint (kerf_document_get_bodies (project->document)->len, ==, 2);
  kerf_assert_vec3_near (kerf_box_size (kerf_bodies_get_box (kerf_document_get_bodies (project->document))),
                         kerf_vec3 (20, 100, 20), 1e-3);
  g_assert_cmpstr (solid->name, ==, "막대 \"A\"-2");
  kerf_assert_near (solid->measures.volume, 20000 - 600 * 0.1, 0.01);
  kerf_assert_near (hollow->measures.volume, 11718, 100);
  g_assert_cmpuint (solid->build, ==, 1);
  g_assert_cmpfloat (project->machine.nozzle_offset, ==, 35);
  g_assert_true (draft->locked && draft->joint.kind == KERF_JOINT_DOVETAIL && draft->plane.point.y == 40);
}

static void
test_a_failed_save_keeps_the_earlier_file (void)
{
  g_autoptr (KerfProject) project = make_project ();
  g_autofree char *path = kerf_test_path ("kept.kerf");
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  KerfJob job = kerf_job_make (cancellable, NULL);
  g_autofree char *contents = NULL;
  struct rlimit usual;

  g_assert_true (g_file_set_contents (path, "earlier", -1, NULL));
  g_cancellable_cancel (cancellable);
  g_assert_false (kerf_project_save (project, path, &job, NULL));

  signal (SIGXFSZ, SIG_IGN);
  getrlimit (RLIMIT_FSIZE, &usual);
  setrlimit (RLIMIT_FSIZE, &(struct rlimit){ 1000, usual.rlim_max });
  gboolean saved = kerf_project_save (project, path, NULL, NULL);
  setrlimit (RLIMIT_FSIZE, &usual);

  g_assert_false (saved);
  g_assert_true (g_file_get_contents (path, &contents, NULL, NULL));
  g_assert_cmpstr (contents, ==, "earlier");
}

static void
assert_refused (const char *index, const void *mesh, size_t mesh_size, const char *cause)
{
  g_autofree char *path = kerf_test_path ("bad.kerf");
  g_autoptr (KerfOutput) output = kerf_output_new (path, NULL);
  g_autoptr (KerfZipWriter) zip = kerf_zip_writer_new (output, 10000);
  g_autoptr (GError) error = NULL;

  kerf_zip_writer_add (zip, "project.json", index, strlen (index));
  if (mesh != NULL)
    kerf_zip_writer_add (zip, "meshes/0.mesh", mesh, mesh_size);
  g_assert_true (kerf_zip_writer_finish (zip, NULL) && kerf_output_commit (output, NULL));

  g_assert_null (kerf_project_load (path, NULL, &error));
  g_assert_nonnull (strstr (error->message, "bad.kerf"));
  if (strstr (error->message, cause) == NULL)
    g_test_fail_printf ("“%s” does not say “%s”", error->message, cause);
}

#define HEAD "{\"format\": \"kerf-project\", \"version\": 1, "

static void
test_wrong_projects_are_refused (void)
{
  const guint32 huge_counts[] = { 100000000, 100000000, 0 };
  const guint32 wild_index[3 + 18 + 6] = { 3, 1, 0, [21] = 0, 1, 7, KERF_NONE, KERF_NONE, KERF_NONE };

  assert_refused ("{\"format\": \"kerf-project\", \"version\": 99, \"steps\": 5}", NULL, 0, "newer Kerf");
  assert_refused ("{\"format\": \"other\", \"version\": 1}", NULL, 0, "not a Kerf project");
  assert_refused (HEAD "\"steps\": [", NULL, 0, "JSON");
  assert_refused (HEAD "\"steps\": [{\"kind\": \"melt\", \"serial\": 1}]}", NULL, 0, "kind");
  assert_refused (HEAD "\"steps\": [{\"kind\": \"edit\", \"serial\": 0}]}", NULL, 0, "serial");
  assert_refused (HEAD "\"steps\": [{\"kind\": \"edit\", \"serial\": 1}]}", NULL, 0, "Step 1");
  assert_refused (HEAD "\"meshes\": 1}", NULL, 0, "meshes/0.mesh");
  assert_refused (HEAD "\"meshes\": 1}", huge_counts, sizeof huge_counts, "damaged");
  assert_refused (HEAD "\"meshes\": 1}", wild_index, sizeof wild_index, "damaged");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/project/replays-exactly", test_a_saved_project_replays_exactly);
  g_test_add_func ("/project/powers-of-ten", test_every_power_of_ten_is_read_back);
  g_test_add_func ("/project/valid-json", test_json_is_valid_for_other_readers);
  g_test_add_func ("/project/not-finite", test_a_project_that_would_not_open_is_not_saved);
  g_test_add_func ("/project/version-1", test_version_1_opens);
  g_test_add_func ("/project/failed-save", test_a_failed_save_keeps_the_earlier_file);
  g_test_add_func ("/project/refused", test_wrong_projects_are_refused);
  return g_test_run ();
}

#include "arrange/kerf-step-edit.h"
#include "arrange/kerf-step-transform.h"
#include "base/kerf-units.h"
#include "io/kerf-zip.h"
#include "kerf-test-files.h"
#include "kerf-test-model.h"

/* A tetrahedron 2 across that lacks a face. */
static KerfStepImport *
read_holed (void)
{
  g_autofree char *path = kerf_test_save (
      "tip.obj", "usemtl PLA\nv 0 0 0\nv 2 0 0\nv 0 2 0\nv 0 0 2\nf 1 3 2\nf 1 2 4\nf 1 4 3\nsurf\n", -1);

  return kerf_step_import_read (path, NULL, NULL);
}

/* A tetrahedron whose numbers go from 0 to 2. */
static KerfStepImport *
read_in_unit (const char *unit)
{
  g_autofree char *path = kerf_test_path ("tip.3mf");
  g_autoptr (KerfOutput) output = kerf_output_new (path, NULL);
  g_autoptr (KerfZipWriter) zip = kerf_zip_writer_new (output, 0);
  g_autofree char *model = g_strdup_printf (
      "<model unit='%s'><resources><object id='1'><mesh><vertices><vertex x='0' y='0' z='0'/>"
      "<vertex x='2' y='0' z='0'/><vertex x='0' y='2' z='0'/><vertex x='0' y='0' z='2'/></vertices>"
      "<triangles><triangle v1='0' v2='2' v3='1'/><triangle v1='0' v2='1' v3='3'/>"
      "<triangle v1='1' v2='2' v3='3'/><triangle v1='2' v2='0' v3='3'/></triangles></mesh></object>"
      "</resources><build><item objectid='1' transform='1 0 0 0 1 0 0 0 1 3 0 0'/></build></model>",
      unit);

  kerf_zip_writer_add (zip, "3D/3dmodel.model", model, strlen (model));
  g_assert_true (kerf_zip_writer_finish (zip, NULL) && kerf_output_commit (output, NULL));
  return kerf_step_import_read (path, NULL, NULL);
}

static void
test_a_copy_with_another_unit_keeps_the_report (void)
{
  g_autoptr (KerfStep) original = (KerfStep *) read_holed ();
  g_autoptr (KerfDocument) document = kerf_document_new ();
  KerfStepImport *import = kerf_step_copy (original);

  g_assert_true (kerf_step_import_needs_unit (import));
  g_assert_cmpuint (import->notes->len, ==, 1);
  import->scale = kerf_unit_get_millimetres (KERF_UNIT_INCH);
  kerf_assert_vec3_near (kerf_step_import_get_size (import, import->scale), kerf_vec3 (50.8, 50.8, 50.8),
                         1e-12);
  kerf_test_append (&document, import);

  const KerfBody *body = kerf_test_body (document, 0);
  const GArray *marks = body->repairs->marks[KERF_FLAW_HOLE];
  g_auto (GStrv) sentences = kerf_repair_report_describe (body->repairs);

  g_assert_cmpstr (body->name, ==, "tip");
  g_assert_cmpstr (body->material, ==, "PLA");
  kerf_assert_near (body->measures.volume, 50.8 * 50.8 * 50.8 / 6, 1e-6);
  g_assert_cmpstrv (sentences, ((const char *[]){ "Filled 1 hole.", NULL }));
  g_assert_cmpuint (marks->len, ==, 3);
  for (guint i = 0; i < marks->len; i++)
    kerf_assert_near (kerf_vec3_length (g_array_index (marks, KerfRepairMark, i).from), 50.8, 1e-9);
}

static void
test_the_report_follows_a_move_and_a_copy (void)
{
  g_autoptr (KerfDocument) document = kerf_document_new ();

  kerf_test_append (&document, read_holed ());
  kerf_test_append (&document, kerf_step_transform_new (KERF_TRANSFORM_MOVE, kerf_vec3 (5, 6, 7)));
  kerf_test_append (&document, kerf_step_edit_new (KERF_EDIT_DUPLICATE, NULL, 0));
  for (guint i = 0; i < 2; i++)
    {
      const KerfBody *body = kerf_test_body (document, i);

      g_assert_nonnull (body->repairs);
      g_assert_cmpuint (body->repairs->counts[KERF_FLAW_HOLE], ==, 1);

      KerfRepairMark mark = g_array_index (body->repairs->marks[KERF_FLAW_HOLE], KerfRepairMark, 0);

      kerf_assert_near (kerf_vec3_distance (mark.from, body->mesh->box.min), 2, 1e-12);
    }
}

static void
test_a_scale_out_of_range_is_refused (void)
{
  g_autoptr (KerfStep) step = (KerfStep *) read_holed ();
  g_autoptr (KerfDocument) document = kerf_document_new ();
  g_autoptr (GError) error = NULL;

  ((KerfStepImport *) step)->scale = 0;
  g_assert_null (kerf_document_append (document, step, NULL, &error));
  g_assert_error (error, KERF_ERROR, KERF_ERROR_SETTING);
}

static void
test_units_are_guessed_from_the_longest_side (void)
{
  g_assert_true (kerf_size_is_plausible (kerf_vec3 (0.2, 30, 1)));
  g_assert_false (kerf_size_is_plausible (kerf_vec3 (40000, 30, 1)));
  g_assert_cmpint (kerf_unit_guess (kerf_vec3 (0.12, 0.05, 0.01)), ==, KERF_UNIT_M);
  g_assert_cmpint (kerf_unit_guess (kerf_vec3 (1, 3.5, 0.25)), ==, KERF_UNIT_INCH);
  g_assert_cmpint (kerf_unit_guess (kerf_vec3 (40000, 30, 1)), ==, KERF_UNIT_MM);
}

static void
test_a_chosen_unit_replaces_the_stated_one (void)
{
  static const char *const stated[] = { "micron", "millimeter", "centimeter", "inch", "foot", "meter" };

  for (size_t i = 0; i < G_N_ELEMENTS (stated); i++)
    for (KerfUnit unit = 0; unit < KERF_N_UNITS; unit++)
      {
        g_autoptr (KerfStep) original = (KerfStep *) read_in_unit (stated[i]);
        g_autoptr (KerfDocument) document = kerf_document_new ();
        KerfStepImport *import = kerf_step_copy (original);
        double millimetres = kerf_unit_get_millimetres (unit);

        import->scale = kerf_step_import_get_scale_for (import, millimetres);
        kerf_test_append (&document, import);
        kerf_assert_vec3_near (kerf_test_body (document, 0)->mesh->box.max,
                               kerf_vec3_scale (kerf_vec3 (5, 2, 2), millimetres), 1e-9);
      }
}

static void
test_a_step_stored_without_its_unit_keeps_its_size (void)
{
  g_autoptr (KerfStep) original = (KerfStep *) read_in_unit ("inch");
  g_autoptr (KerfDocument) document = kerf_document_new ();
  g_autoptr (GPtrArray) meshes = kerf_mesh_array_new ();
  g_autoptr (JsonObject) stored = kerf_record_write (kerf_step_serialize, original, meshes);
  KerfStepImport *import = kerf_step_new (&kerf_step_import_kind);

  json_object_remove_member (stored, "file_unit");
  json_object_set_double_member (stored, "scale", 10);
  g_assert_true (kerf_record_read (kerf_step_serialize, import, stored, meshes, NULL));
  kerf_test_append (&document, import);
  kerf_assert_near (kerf_test_body (document, 0)->mesh->box.max.z, 508, 1e-9);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/import/a-copy-with-another-unit-keeps-the-report",
                   test_a_copy_with_another_unit_keeps_the_report);
  g_test_add_func ("/import/the-report-follows-a-move-and-a-copy", test_the_report_follows_a_move_and_a_copy);
  g_test_add_func ("/import/a-scale-out-of-range-is-refused", test_a_scale_out_of_range_is_refused);
  g_test_add_func ("/import/units-are-guessed-from-the-longest-side",
                   test_units_are_guessed_from_the_longest_side);
  g_test_add_func ("/import/a-chosen-unit-replaces-the-stated-one",
                   test_a_chosen_unit_replaces_the_stated_one);
  g_test_add_func ("/import/a-step-stored-without-its-unit-keeps-its-size",
                   test_a_step_stored_without_its_unit_keeps_its_size);
  return g_test_run ();
}

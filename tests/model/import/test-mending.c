#include "io/kerf-zip.h"
#include "kerf-test-files.h"
#include "kerf-test-model.h"
#include "project/kerf-project.h"

typedef struct
{
  KerfVec3 min, max;
  const char *role; /* in Bambu Studio's words; NULL for material */
  guint extruder;
} Part;

typedef enum
{
  DIALECT_PLAIN,
  DIALECT_BAMBU,
  DIALECT_PRUSA,
  N_DIALECTS
} Dialect;

static void
append_boxes (GString *xml, guint id, const Part *parts, guint n_parts)
{
  g_autoptr (KerfMesh) mesh = kerf_shape_box (parts[0].min, parts[0].max);

  for (guint i = 1; i < n_parts; i++)
    mesh = kerf_test_join (mesh, kerf_shape_box (parts[i].min, parts[i].max));
  g_string_append_printf (xml, "<object id='%u' name='%s'><mesh><vertices>", id, id == 1 ? "sign" : "box");
  for (guint32 v = 0; v < mesh->n_vertices; v++)
    g_string_append_printf (xml, "<vertex x='%g' y='%g' z='%g'/>", mesh->vertices[v].x, mesh->vertices[v].y,
                            mesh->vertices[v].z);
  g_string_append (xml, "</vertices><triangles>");
  for (const guint32 *at = mesh->corners; at < mesh->corners + 3 * (size_t) mesh->n_triangles; at += 3)
    g_string_append_printf (xml, "<triangle v1='%u' v2='%u' v3='%u'/>", at[0], at[1], at[2]);
  g_string_append (xml, "</triangles></mesh></object>");
}

static void
append_settings (GString *xml, Dialect dialect, guint index, const Part *part)
{
  const char *role = part->role != NULL ? part->role : "normal_part";

  if (dialect == DIALECT_PRUSA)
    g_string_append_printf (xml, "<volume firstid='%u' lastid='%u'><metadata key='volume_type' value='%s'/>",
                            12 * index, 12 * index + 11,
                            g_str_equal (role, "negative_part")     ? "NegativeVolume"
                            : g_str_equal (role, "modifier_part")   ? "ParameterModifier"
                            : g_str_equal (role, "support_blocker") ? "SupportBlocker"
                                                                    : "ModelPart");
  else
    g_string_append_printf (xml, "<part id='%u' subtype='%s'>", index + 2, role);
  g_string_append_printf (xml, "<metadata key='extruder' value='%u'/></%s>", part->extruder,
                          dialect == DIALECT_PRUSA ? "volume" : "part");
}

/* One object, "sign". */
static KerfStepImport *
read_object (Dialect dialect, const Part *parts, guint n_parts)
{
  g_autofree char *path = kerf_test_path ("object.3mf");
  g_autoptr (KerfOutput) output = kerf_output_new (path, NULL);
  g_autoptr (KerfZipWriter) zip = kerf_zip_writer_new (output, 0);
  g_autoptr (GString) model = g_string_new ("<model><resources>"), uses = g_string_new (NULL);
  g_autoptr (GString) settings = g_string_new ("<config><object id='1'>");

  for (guint i = 0; i < n_parts; i++)
    {
      append_settings (settings, dialect, i, &parts[i]);
      g_string_append_printf (uses, "<component objectid='%u'/>", i + 2);
      if (dialect != DIALECT_PRUSA)
        append_boxes (model, i + 2, &parts[i], 1);
    }
  if (dialect == DIALECT_PRUSA)
    append_boxes (model, 1, parts, n_parts);
  else
    g_string_append_printf (model, "<object id='1' name='sign'><components>%s</components></object>",
                            uses->str);
  g_string_append (model, "</resources><build><item objectid='1'/></build></model>");
  g_string_append (settings, "</object></config>");
  kerf_zip_writer_add (zip, "3D/3dmodel.model", model->str, model->len);
  if (dialect != DIALECT_PLAIN)
    kerf_zip_writer_add (
        zip, dialect == DIALECT_PRUSA ? "Metadata/Slic3r_PE_model.config" : "Metadata/model_settings.config",
        settings->str, settings->len);
  g_assert_true (kerf_zip_writer_finish (zip, NULL) && kerf_output_commit (output, NULL));
  return kerf_step_import_read (path, NULL, NULL);
}

/* Takes @mesh. */
static KerfStepImport *
read_mesh (KerfMesh *mesh)
{
  g_autofree char *path = kerf_test_path ("shells.stl");
  g_autoptr (GArray) objects = kerf_objects_new ();
  KerfObject object = { .name = g_strdup ("shells"), .mesh = mesh };

  g_array_append_val (objects, object);
  g_assert_true (kerf_mesh_file_write (path, objects, &(KerfWriteOptions){ 0 }, NULL, NULL));
  return kerf_step_import_read (path, NULL, NULL);
}

static KerfStepImport *
set_as_is (KerfStepImport *import, gboolean as_is)
{
  g_autoptr (GError) error = NULL;

  kerf_step_import_set_as_is (import, as_is, NULL, &error);
  g_assert_no_error (error);
  return import;
}

static const KerfObject *
assert_object (const KerfStepImport *import, guint index, double volume)
{
  g_assert_cmpuint (index, <, import->objects->len);

  const KerfObject *object = &g_array_index (import->objects, KerfObject, index);

  g_assert_true (kerf_mesh_is_closed (object->mesh));
  kerf_assert_near (kerf_test_volume (object->mesh), volume, 1e-5 * volume);
  return object;
}

static void
assert_notes (const KerfStepImport *import, const char *pattern)
{
  g_auto (GStrv) notes = kerf_step_import_dup_notes (import);
  g_autofree char *text = g_strjoinv (" ", notes);

  if (!g_pattern_match_simple (pattern, text))
    g_assert_cmpstr (text, ==, pattern);
}

/* 16,000 mm³ in two cubes that share 2,550. */
static KerfMesh *
make_crossing (void)
{
  return kerf_test_join (kerf_test_box (0, 0, 0, 20, 20, 20), kerf_test_box (10, 5, 3, 30, 25, 23));
}

static void
test_crossings_are_mended_and_marked (void)
{
  g_autoptr (KerfStep) step = &set_as_is (read_mesh (make_crossing ()), FALSE)->step;
  const KerfRepairReport *repairs = assert_object ((KerfStepImport *) step, 0, 13450)->repairs;
  const GArray *marks = repairs->marks[KERF_FLAW_CROSSING];

  g_assert_cmpuint (marks->len, >, 0);
  g_assert_cmpuint (repairs->counts[KERF_FLAW_CROSSING], ==, marks->len);
  for (guint i = 0; i < marks->len; i++)
    {
      KerfRepairMark mark = g_array_index (marks, KerfRepairMark, i);
      KerfBox shared = kerf_box_grow ((KerfBox){ kerf_vec3 (10, 5, 3), kerf_vec3 (20, 20, 20) }, 1e-3);

      g_assert_true (
          kerf_box_contains (shared, kerf_box_include ((KerfBox){ mark.from, mark.from }, mark.to)));
    }
}

static void
test_a_sound_part_is_untouched (void)
{
  g_autoptr (KerfStep) step = &read_mesh (kerf_shape_torus (20, 5, 24))->step;
  KerfStepImport *import = (KerfStepImport *) step;
  const KerfObject *object = &g_array_index (import->objects, KerfObject, 0);
  g_autoptr (KerfMesh) read = kerf_mesh_ref (object->mesh);

  g_assert_false (set_as_is (import, FALSE)->as_is);
  g_assert_true (object->mesh == read);
  g_assert_null (object->parts);
  g_assert_true (kerf_repair_report_is_empty (object->repairs));
}

static void
test_no_shared_edge_is_told_once_gone (void)
{
  g_autofree char *path = kerf_test_save (
      "twins.obj",
      "v 0 0 0\nv 6 0 0\nv 0 6 0\nv 0 0 6\nv 0 0 -6\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\nf 1 2 3\nf 1 5 2\nf 1 3 5\nf 2 5 3\n",
      -1);
  g_autoptr (KerfStep) step = &kerf_step_import_read (path, NULL, NULL)->step;
  KerfStepImport *import = (KerfStepImport *) step;

  g_assert_cmpuint (assert_object (import, 0, 72)->repairs->counts[KERF_FLAW_SHARED_EDGE], ==, 3);

  const KerfObject *object = assert_object (set_as_is (import, FALSE), 0, 72);

  g_assert_cmpuint (object->mesh->n_triangles, ==, 6);
  g_assert_cmpuint (object->repairs->counts[KERF_FLAW_SHARED_EDGE], ==, 0);
  g_assert_cmpuint (object->repairs->marks[KERF_FLAW_SHARED_EDGE]->len, ==, 0);
}

static void
test_the_parts_of_an_object_are_one (void)
{
  static const Part parts[] = { { { { 0, 0, 0 } }, { { 20, 20, 5 } } },
                                { { { 5, 5, 4 } }, { { 10, 15, 7 } } } };

  for (Dialect dialect = 0; dialect < N_DIALECTS; dialect++)
    {
      g_autoptr (KerfStep) step = &set_as_is (read_object (dialect, parts, 2), FALSE)->step;
      const KerfObject *object = assert_object ((KerfStepImport *) step, 0, 2100);

      g_assert_cmpuint (((KerfStepImport *) step)->objects->len, ==, 1);
      g_assert_cmpstr (object->name, ==, "sign");
      g_assert_cmpuint (object->group, ==, 0);
      kerf_assert_solid (object->mesh);
    }
}

static void
test_each_nozzle_loses_the_negative_parts (void)
{
  static const Part parts[] = {
    { { { 0, 0, 0 } }, { { 20, 20, 5 } } },
    { { { 2, 2, -1 } }, { { 4, 4, 9 } }, "negative_part" },
    { { { 0, 0, 5 } }, { { 20, 20, 6 } }, NULL, 2 },
    { { { 9, 9, -9 } }, { { 30, 30, 30 } }, "modifier_part" },
    { { { 9, 9, -9 } }, { { 40, 40, 40 } }, "support_blocker" },
    { { { 20, 0, 0 } }, { { 21, 20, 5 } }, NULL, 1 },
  };

  for (Dialect dialect = DIALECT_BAMBU; dialect < N_DIALECTS; dialect++)
    {
      g_autoptr (KerfStep) step =
          &set_as_is (read_object (dialect, parts, G_N_ELEMENTS (parts)), FALSE)->step;
      KerfStepImport *import = (KerfStepImport *) step;

      g_assert_cmpuint (import->objects->len, ==, 2);
      g_assert_cmpuint (assert_object (import, 0, 2080)->group, ==, 1);
      g_assert_cmpuint (assert_object (import, 1, 396)->group, ==, 1);
      g_assert_cmpuint (assert_object (import, 1, 396)->extruder, ==, 2);
      assert_notes (import, "The modifier*blocks supports.");

      assert_object (set_as_is (import, TRUE), 0, 2100);
      assert_object (import, 1, 400);
      assert_notes (import, "*negative parts are not subtracted*");
    }
}

static void
test_a_failure_leaves_the_part_with_a_note (void)
{
  static const Part parts[] = { { { { 0, 0, 0 } }, { { 5, 5, 5 } } },
                                { { { -1, -1, -1 } }, { { 6, 6, 6 } }, "negative_part" } };
  g_autoptr (KerfStep) step = &set_as_is (read_object (DIALECT_BAMBU, parts, 2), FALSE)->step;
  g_autoptr (KerfStep) copy = kerf_step_copy (step);

  assert_object ((KerfStepImport *) copy, 0, 125);
  assert_notes ((KerfStepImport *) copy, "“box” could not be made one clean solid. ?* left as it is*");
}

static void
test_cancelling_leaves_it_as_it_is (void)
{
  g_autoptr (KerfStep) step = &read_mesh (make_crossing ())->step;
  KerfStepImport *import = (KerfStepImport *) step;
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  KerfJob job = kerf_job_make (cancellable, NULL);
  g_autoptr (GError) error = NULL;

  g_cancellable_cancel (cancellable);
  g_assert_false (kerf_step_import_set_as_is (import, FALSE, &job, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  g_assert_true (import->as_is);
  assert_object (import, 0, 16000);
  assert_notes (import, "");
}

/* Takes @import, and returns a changeable copy of it from a project file. */
static KerfStepImport *
save_and_load (KerfStepImport *import)
{
  g_autofree char *path = kerf_test_path ("mended.kerf");
  g_autoptr (KerfDocument) document = kerf_document_new ();
  KerfMachine machine = kerf_machine_preset (0);

  kerf_test_append (&document, import);

  g_autoptr (KerfProject) project = kerf_project_new (document, NULL, &machine);

  g_assert_true (kerf_project_save (project, path, NULL, NULL));

  g_autoptr (KerfProject) loaded = kerf_project_load (path, NULL, NULL);

  g_assert_cmpuint (kerf_test_hash_mesh (kerf_test_body (loaded->document, 0)->mesh), ==,
                    kerf_test_hash_mesh (kerf_test_body (document, 0)->mesh));
  return kerf_step_copy (kerf_document_get_step (loaded->document, 0));
}

static void
test_the_switch_works_both_ways_after_saving (void)
{
  KerfStepImport *import = read_mesh (make_crossing ());
  guint64 as_read = kerf_test_hash_mesh (assert_object (import, 0, 16000)->mesh);

  import = save_and_load (import);
  g_assert_true (import->as_is);
  import = save_and_load (set_as_is (import, FALSE));
  g_assert_false (import->as_is);
  g_assert_cmpuint (assert_object (import, 0, 13450)->repairs->counts[KERF_FLAW_CROSSING], >, 0);

  const KerfObject *object = assert_object (set_as_is (import, TRUE), 0, 16000);

  g_assert_cmpuint (kerf_test_hash_mesh (object->mesh), ==, as_read);
  g_assert_true (kerf_repair_report_is_empty (object->repairs));
  kerf_step_unref (import);
}

static void
test_a_step_stored_without_the_switch_is_as_it_is (void)
{
  g_autoptr (KerfStep) original = &read_mesh (make_crossing ())->step;
  g_autoptr (KerfDocument) document = kerf_document_new ();
  g_autoptr (GPtrArray) meshes = kerf_mesh_array_new ();
  g_autoptr (JsonObject) stored = kerf_record_write (kerf_step_serialize, original, meshes);
  KerfStepImport *import = kerf_step_new (&kerf_step_import_kind);

  json_object_remove_member (stored, "as_is");
  g_assert_true (kerf_record_read (kerf_step_serialize, import, stored, meshes, NULL));
  g_assert_true (import->as_is);
  kerf_test_append (&document, import);
  kerf_assert_near (kerf_test_body (document, 0)->measures.volume, 16000, 1e-6);
}

static void
test_scattered_tags_are_stored (void)
{
  g_autoptr (KerfMesh) mesh = kerf_test_box (0, 0, 0, 1, 1, 1);
  guint32 *tags = kerf_new0 (guint32, 12);

  tags[2] = tags[7] = tags[11] = KERF_TAG_FILLED_HOLE;
  tags[4] = 9;
  mesh->tags = tags;

  g_autoptr (KerfStep) step = &save_and_load (kerf_step_import_new ("box", mesh))->step;

  g_assert_cmpmem (assert_object ((KerfStepImport *) step, 0, 1)->mesh->tags, 12 * sizeof *tags, tags,
                   12 * sizeof *tags);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/mending/crossings-are-mended-and-marked", test_crossings_are_mended_and_marked);
  g_test_add_func ("/mending/a-sound-part-is-untouched", test_a_sound_part_is_untouched);
  g_test_add_func ("/mending/no-shared-edge-is-told-once-gone", test_no_shared_edge_is_told_once_gone);
  g_test_add_func ("/mending/the-parts-of-an-object-are-one", test_the_parts_of_an_object_are_one);
  g_test_add_func ("/mending/each-nozzle-loses-the-negative-parts",
                   test_each_nozzle_loses_the_negative_parts);
  g_test_add_func ("/mending/a-failure-leaves-the-part-with-a-note",
                   test_a_failure_leaves_the_part_with_a_note);
  g_test_add_func ("/mending/cancelling-leaves-it-as-it-is", test_cancelling_leaves_it_as_it_is);
  g_test_add_func ("/mending/the-switch-works-both-ways-after-saving",
                   test_the_switch_works_both_ways_after_saving);
  g_test_add_func ("/mending/a-step-stored-without-the-switch-is-as-it-is",
                   test_a_step_stored_without_the_switch_is_as_it_is);
  g_test_add_func ("/mending/scattered-tags-are-stored", test_scattered_tags_are_stored);
  return g_test_run ();
}

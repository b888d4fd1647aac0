#include "arrange/kerf-step-edit.h"
#include "arrange/kerf-step-pack.h"
#include "arrange/kerf-step-transform.h"
#include "document/kerf-grouping.h"
#include "io/kerf-zip.h"
#include "kerf-test-model.h"
#include "offset/kerf-step-offset.h"
#include "workflows/kerf-orienting.h"
#include "workflows/kerf-splitting.h"

static KerfMesh *
make_link (guint index)
{
  g_autoptr (KerfMesh) ring = kerf_shape_torus (15, 2.5, 12);

  return kerf_mesh_transform (
      ring, kerf_transform_then (kerf_transform_rotation (kerf_vec3_axis (0), G_PI / 2 * index),
                                 kerf_transform_translation (kerf_vec3 (21.0 * index, 0, 0))));
}

static KerfDocument *
open_chain (guint count)
{
  g_autoptr (GPtrArray) links = kerf_mesh_array_new ();

  for (guint i = 0; i < count; i++)
    g_ptr_array_add (links, make_link (i));
  return kerf_test_document ("chain", kerf_mesh_merge ((const KerfMesh *const *) links->pdata, count));
}

static KerfStep *
aim (KerfStep *step, const KerfDocument *document, guint index)
{
  g_array_append_val (step->targets, kerf_test_body (document, index)->id);
  return step;
}

/* Two bars of 200 mm, one on the other, from two files. */
static KerfDocument *
open_pair (void)
{
  KerfDocument *document =
      kerf_test_document ("lower", kerf_shape_box (kerf_vec3 (0, 0, 0), kerf_vec3 (200, 30, 10)));
  g_autoptr (KerfMesh) upper = kerf_shape_box (kerf_vec3 (0, 0, 10), kerf_vec3 (200, 30, 20));

  kerf_test_append (&document, kerf_step_import_new ("upper", upper));
  g_assert_cmpuint (kerf_test_body (document, 1)->group, ==, KERF_NO_GROUP);
  kerf_test_append (&document, aim (kerf_step_edit_new (KERF_EDIT_NOZZLE, NULL, 1), document, 1));
  return document;
}

static guint
count_groups (const KerfDocument *document)
{
  guint32 count;

  g_assert_true (kerf_bodies_have_valid_groups (kerf_document_get_bodies (document)));
  g_free (kerf_bodies_number_groups (kerf_document_get_bodies (document), &count));
  return count;
}

/* Aims at the first body alone, and checks that everything ends up inside the machine. */
static void
split (KerfDocument **document, double side)
{
  g_autoptr (KerfStep) draft = aim (kerf_step_new (&kerf_step_cut_kind), *document, 0);
  KerfSplitOptions options = kerf_split_options_default (kerf_vec3 (side, side, side));
  g_autoptr (GError) error = NULL;
  KerfStepCut *step =
      kerf_split_bodies (kerf_document_get_bodies (*document), (KerfStepCut *) draft, &options, NULL, &error);

  g_assert_no_error (error);
  kerf_test_append (document, step);
  for (guint i = 0; i < kerf_document_get_bodies (*document)->len; i++)
    {
      const KerfBody *body = kerf_test_body (*document, i);

      g_assert_cmpuint (body->build, >, 0);
      g_assert_true (
          kerf_box_contains (kerf_box_grow ((KerfBox){ .max = options.packing.build_volume }, 1e-6),
                             kerf_mesh_box_after (body->mesh, body->placement)));
    }
}

static void
test_chain_is_built_whole (void)
{
  g_autoptr (KerfDocument) document = open_chain (3);

  split (&document, 150);
  g_assert_cmpuint (kerf_document_get_bodies (document)->len, ==, 3);
  g_assert_cmpuint (count_groups (document), ==, 1);
  g_assert_cmpuint (((KerfStepCutReport *) kerf_document_get_last_stage (document)->report)->warnings->len,
                    ==, 1);

  KerfMachine machine = kerf_machine_preset (0);
  KerfOrientSettings settings = kerf_orient_settings_default (&machine);

  kerf_test_append (&document, kerf_orient_all (document, &settings, NULL, NULL, NULL));
  g_assert_cmpuint (count_groups (document), ==, 1);
  g_assert_cmpuint (kerf_bodies_count_packed (kerf_document_get_bodies (document)), ==, 3);
}

/* Each link fits, but the chain does not. */
static void
test_long_chain_is_cut (void)
{
  g_autoptr (KerfDocument) document = open_chain (10);

  split (&document, 100);
  g_assert_cmpuint (kerf_document_get_bodies (document)->len, >, 10);
  g_assert_cmpuint (count_groups (document), >, 1);
  g_assert_cmpuint (count_groups (document), <, 10);
}

/* A link is smaller than a cell of the usual sketch of the whole. */
static void
test_very_long_chain_is_cut (void)
{
  g_autoptr (KerfDocument) document = open_chain (200);

  split (&document, 2400);
  g_assert_cmpuint (count_groups (document), >, 1);
  g_assert_cmpuint (count_groups (document), <, 10);
}

static void
test_pair_is_cut_through (void)
{
  g_autoptr (KerfDocument) document = open_pair ();

  split (&document, 130);

  const KerfAssembly *assembly =
      ((KerfStepCutReport *) kerf_document_get_last_stage (document)->report)->assembly;

  g_assert_cmpuint (kerf_document_get_bodies (document)->len, ==, 4);
  g_assert_cmpuint (count_groups (document), ==, 2);
  g_assert_cmpuint (kerf_test_body (document, 0)->group, ==, kerf_test_body (document, 2)->group);
  g_assert_true (
      kerf_vec3_equal (kerf_test_body (document, 0)->explode, kerf_test_body (document, 2)->explode));
  g_assert_cmpuint (assembly->n_steps, ==, 1);
  g_assert_cmpuint (assembly->steps[0].middle, ==, 2);
}

static void
test_opened_links_move_as_one (void)
{
  g_autoptr (KerfDocument) document = kerf_test_document ("first", make_link (0));
  g_autoptr (KerfMesh) second = make_link (1);

  kerf_test_append (&document, kerf_step_import_new ("second", second));
  kerf_test_append (&document,
                    aim (kerf_step_transform_new (KERF_TRANSFORM_MOVE, kerf_vec3 (0, 64, 0)), document, 0));
  g_assert_cmpuint (count_groups (document), ==, 1);
  g_assert_cmpfloat (kerf_test_body (document, 1)->mesh->box.min.y, ==, second->box.min.y + 64);

  kerf_test_append (&document, kerf_step_edit_new (KERF_EDIT_DUPLICATE, NULL, 0));
  g_assert_cmpuint (count_groups (document), ==, 2);
  kerf_test_append (&document, aim (kerf_step_edit_new (KERF_EDIT_DELETE, NULL, 0), document, 0));
  g_assert_cmpuint (kerf_test_body (document, 0)->group, ==, KERF_NO_GROUP);
}

static void
test_group_leaves_its_build_whole (void)
{
  g_autoptr (KerfDocument) document = open_pair ();
  KerfStepPack *pack = kerf_step_new (&kerf_step_pack_kind);
  KerfStepOffset *offset = kerf_step_new (&kerf_step_offset_kind);

  pack->options = kerf_pack_options_default (kerf_vec3 (300, 300, 300));
  kerf_test_append (&document, aim (&pack->step, document, 1));
  g_assert_cmpuint (kerf_bodies_count_packed (kerf_document_get_bodies (document)), ==, 2);
  offset->options.distance = -1;
  kerf_test_append (&document, aim (&offset->step, document, 1));
  g_assert_cmpuint (count_groups (document), ==, 1);
  g_assert_cmpuint (kerf_bodies_count_packed (kerf_document_get_bodies (document)), ==, 0);
}

static void
test_earlier_move_takes_one_body (void)
{
  g_autoptr (KerfDocument) document = open_pair ();
  g_autoptr (KerfStep) move =
      aim (kerf_step_transform_new (KERF_TRANSFORM_MOVE, kerf_vec3 (0, 64, 0)), document, 0);
  g_autoptr (JsonObject) saved = kerf_record_write (kerf_step_serialize, move, NULL);
  KerfStep *read = kerf_step_new (&kerf_step_transform_kind);

  json_object_remove_member (saved, "without_groups");
  g_assert_true (kerf_record_read (kerf_step_serialize, read, saved, NULL, NULL));
  kerf_test_append (&document, read);
  g_assert_cmpfloat (kerf_test_body (document, 0)->mesh->box.min.y, ==, 64);
  g_assert_cmpfloat (kerf_test_body (document, 1)->mesh->box.min.y, ==, 0);
  g_assert_cmpuint (count_groups (document), ==, 2);
}

static void
test_saved_layout_parts_no_group (void)
{
  g_autoptr (KerfDocument) document = open_chain (2);

  split (&document, 150);

  g_autoptr (GArray) steps = kerf_document_dup_saved_steps (document);

  g_array_index (g_array_index (steps, KerfSavedStep, 1).layout, KerfPackedBody, 1).placement.shift.x += 50;

  g_autoptr (KerfDocument) reopened = kerf_document_new_saved (steps, NULL, NULL);

  g_assert_cmpuint (count_groups (reopened), ==, 1);
  g_assert_true (kerf_bodies_lie_together (kerf_test_body (reopened, 1), kerf_test_body (document, 1)));
}

static void
assert_entry (const char *path, const char *entry, const char *pattern)
{
  g_autoptr (KerfSource) source = kerf_source_new (path, NULL);
  g_autoptr (KerfZipReader) zip = kerf_zip_reader_new (source, NULL);
  g_autoptr (GBytes) bytes = kerf_zip_reader_load (zip, entry, 1 << 20, NULL);
  g_autofree char *text = g_strndup (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));

  if (!g_pattern_match_simple (pattern, text))
    g_assert_cmpstr (text, ==, pattern);
}

static void
add_box (GPtrArray *bodies, const char *name, double x, double z, guint nozzle, KerfGroupId group)
{
  g_autoptr (KerfMesh) mesh = kerf_shape_box (kerf_vec3 (x, 0, z), kerf_vec3 (x + 8, 8, z + 2));
  KerfBody *body = kerf_body_new (name, mesh);

  body->nozzle = nozzle;
  body->group = group;
  body->colour = 0x102030 + bodies->len;
  body->material = g_strconcat ("for ", name, NULL);
  g_ptr_array_add (bodies, body);
}

/* A stack of three with another body listed among them. Its upper two are for @nozzle. */
static GPtrArray *
new_stack (guint nozzle)
{
  GPtrArray *bodies = kerf_bodies_new ();

  add_box (bodies, "base", 0, 0, 0, 7);
  add_box (bodies, "alone", 20, 0, 0, KERF_NO_GROUP);
  add_box (bodies, "a<b & \"c\"", 0, 2, nozzle, 7);
  add_box (bodies, "top", 0, 4, nozzle, 7);
  return bodies;
}

static void
test_3mf_returns_the_bodies (void)
{
  static const guint order[] = { 0, 2, 3, 1 };

  for (guint nozzle = 0; nozzle < 2; nozzle++)
    {
      g_autoptr (GPtrArray) bodies = new_stack (nozzle);
      g_autofree char *path = kerf_test_path ("stack.3mf");

      g_assert_true (kerf_export_file (bodies, path, &(KerfExportOptions){ .overwrite = TRUE }, NULL, NULL));
      assert_entry (path, "3D/3dmodel.model",
                    "*<build>\n  <item objectid=\"1\"/>\n  <item objectid=\"2\"/>\n </build>*");
      assert_entry (path, "3D/3dmodel.model", nozzle > 0 ? "*>Kerf (PrusaSlicer dialect)<*" : "*>Kerf<*");

      g_autoptr (KerfMeshFile) file = kerf_mesh_file_read (path, NULL, NULL);

      g_assert_cmpuint (file->objects->len, ==, 4);
      g_assert_cmpuint (file->notes->len, ==, 0);
      for (guint i = 0; i < 4; i++)
        {
          const KerfObject *object = &g_array_index (file->objects, KerfObject, i);
          const KerfBody *body = bodies->pdata[order[i]];

          g_assert_cmpstr (object->name, ==, body->name);
          g_assert_cmpstr (object->material, ==, body->material);
          g_assert_cmpuint (object->colour, ==, body->colour);
          g_assert_cmpuint (object->extruder, ==, nozzle > 0 ? body->nozzle + 1 : 0);
          g_assert_cmpuint (object->group, ==, body->group != KERF_NO_GROUP);
          g_assert_true (kerf_vec3_equal (object->mesh->box.min, body->mesh->box.min));
          kerf_assert_near (kerf_test_volume (object->mesh), 128, 1e-9);
        }
    }
}

static void
test_3mf_build_keeps_the_chain (void)
{
  g_autoptr (KerfDocument) document = open_chain (3);
  g_autofree char *path = kerf_test_path ("builds"), *build = g_build_filename (path, "build-1.3mf", NULL);
  g_autoptr (KerfFolder) folder = kerf_folder_new (path, TRUE, NULL);

  split (&document, 150);
  g_strfreev (kerf_export_add_builds (folder, kerf_document_get_bodies (document), KERF_FORMAT_3MF,
                                      &(KerfExportOptions){ 0 }, NULL, NULL));
  g_assert_true (kerf_folder_commit (folder, NULL));
  assert_entry (build, "3D/3dmodel.model", "*<build>\n  <item objectid=\"1\"/>\n </build>*");
  assert_entry (build, "Metadata/Slic3r_PE_model.config", "*\"chain-1\"*\"chain-2\"*\"chain-3\"*");
}

static void
test_3mf_plan_spans_the_group (void)
{
  g_autoptr (GPtrArray) bodies = new_stack (1);
  g_autofree char *path = kerf_test_path ("plan.3mf");
  KerfMachine machine = kerf_machine_preset (0);
  KerfSliceSettings settings = kerf_slice_settings_for_machine (&machine);

  settings.thickness = 0.25;

  g_autoptr (KerfSlicing) slicing =
      kerf_slicing_export (bodies, &settings, NULL, path, &(KerfExportOptions){ 0 }, NULL, NULL);
  g_auto (GStrv) advice = kerf_slicing_advise_on_3mf (slicing);

  assert_entry (path, "Metadata/Slic3r_PE_layer_heights_profile.txt",
                "object_id=1|0;0.25;6;0.25;6;0.25\nobject_id=2|0;0.25;2;0.25;2;0.25\n");
  g_assert_cmpuint (g_strv_length (advice), ==, 2);
  g_assert_nonnull (strstr (advice[1], "only PrusaSlicer"));
}

static void
test_solids_fit_one_by_one (void)
{
  g_autoptr (KerfDocument) document = kerf_test_document (
      "two", kerf_test_join (kerf_test_box (0, 0, 0, 20, 20, 20), kerf_test_box (400, 0, 0, 420, 20, 20)));
  g_autoptr (KerfStep) draft = kerf_step_new (&kerf_step_cut_kind);
  const GPtrArray *bodies = kerf_document_get_bodies (document);

  for (int side = 100; side <= 500; side += 400)
    {
      KerfSplitOptions options = kerf_split_options_default (kerf_vec3 (side, side, side));
      KerfStepCut *found = kerf_split_bodies (bodies, (KerfStepCut *) draft, &options, NULL, NULL);

      g_assert_cmpuint (found->cuts->len, ==, 0);
      g_assert_cmpint (kerf_split_fits_whole (bodies, found, NULL), ==, side == 500);
      kerf_step_unref (found);
    }
  split (&document, 100);
  g_assert_cmpuint (kerf_bodies_count_packed (kerf_document_get_bodies (document)), ==, 2);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/groups/chain-is-built-whole", test_chain_is_built_whole);
  g_test_add_func ("/groups/long-chain-is-cut", test_long_chain_is_cut);
  g_test_add_func ("/groups/very-long-chain-is-cut", test_very_long_chain_is_cut);
  g_test_add_func ("/groups/pair-is-cut-through", test_pair_is_cut_through);
  g_test_add_func ("/groups/opened-links-move-as-one", test_opened_links_move_as_one);
  g_test_add_func ("/groups/group-leaves-its-build-whole", test_group_leaves_its_build_whole);
  g_test_add_func ("/groups/earlier-move-takes-one-body", test_earlier_move_takes_one_body);
  g_test_add_func ("/groups/saved-layout-parts-no-group", test_saved_layout_parts_no_group);
  g_test_add_func ("/groups/3mf-returns-the-bodies", test_3mf_returns_the_bodies);
  g_test_add_func ("/groups/3mf-build-keeps-the-chain", test_3mf_build_keeps_the_chain);
  g_test_add_func ("/groups/3mf-plan-spans-the-group", test_3mf_plan_spans_the_group);
  g_test_add_func ("/groups/solids-fit-one-by-one", test_solids_fit_one_by_one);
  return g_test_run ();
}

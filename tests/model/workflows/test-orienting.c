#include "arrange/kerf-step-edit.h"
#include "drawing/kerf-map-file.h"
#include "kerf-test-model.h"
#include "layers/kerf-gcode.h"
#include "project/kerf-project.h"
#include "workflows/kerf-orienting.h"

static void
add_box (KerfDocument **document, KerfVec3 min, KerfVec3 max, guint nozzle)
{
  g_autoptr (KerfMesh) mesh = kerf_shape_box (min, max);
  KerfStep *edit = kerf_step_edit_new (KERF_EDIT_NOZZLE, NULL, nozzle);

  kerf_test_append (document, kerf_step_import_new ("box", mesh));
  g_array_append_val (edit->targets,
                      kerf_test_body (*document, kerf_document_get_bodies (*document)->len - 1)->id);
  kerf_test_append (document, edit);
}

/* An upright plate of two materials, and two of one material beside it. */
static KerfDocument *
make_plates (void)
{
  KerfDocument *document = kerf_document_new ();

  add_box (&document, kerf_vec3 (0, 0, 5), kerf_vec3 (4, 80, 45), 0);
  add_box (&document, kerf_vec3 (0, 0, 45), kerf_vec3 (4, 80, 85), 1);
  add_box (&document, kerf_vec3 (20, 0, 0), kerf_vec3 (26, 80, 80), 0);
  add_box (&document, kerf_vec3 (40, 0, 0), kerf_vec3 (48, 30, 110), 1);
  return document;
}

static KerfOrientSettings
make_settings (KerfVec3 room)
{
  KerfMachine machine = kerf_machine_preset (0);

  machine.build_volume = room;
  return kerf_orient_settings_default (&machine);
}

static KerfBox
get_placed_box (const KerfDocument *document, guint index)
{
  return kerf_mesh_box_after (kerf_test_body (document, index)->mesh,
                              kerf_test_body (document, index)->placement);
}

static GPtrArray *
dup_part (const KerfDocument *document, guint index)
{
  g_autoptr (GPtrArray) chosen = kerf_bodies_new ();

  g_ptr_array_add (chosen, kerf_body_ref (kerf_test_body (document, index)));
  return kerf_bodies_complete_groups (kerf_document_get_bodies (document), chosen);
}

static void
test_two_materials_turn_as_one (void)
{
  g_autoptr (KerfDocument) document = make_plates ();
  g_autoptr (GPtrArray) part = dup_part (document, 1);
  KerfOrientSettings settings = make_settings (kerf_vec3 (250, 210, 210));
  KerfPose pose = { kerf_angles_to_rotation ((KerfAngles){ .latitude = 90 }) };

  g_assert_cmpuint (part->len, ==, 2);
  kerf_test_append (&document, kerf_orient_one (document, part, &pose, &settings));
  kerf_assert_vec3_near (kerf_test_body (document, 0)->mesh->box.min, kerf_vec3 (2, 0, 0), 1e-9);
  kerf_assert_vec3_near (kerf_test_body (document, 1)->mesh->box.max, kerf_vec3 (2, 80, 4), 1e-9);
  kerf_assert_vec3_near (kerf_test_body (document, 2)->mesh->box.max, kerf_vec3 (26, 80, 80), 0);
  g_assert_cmpuint (kerf_test_body (document, 1)->nozzle, ==, 1);
}

static void
test_all_are_packed_inside (void)
{
  g_autoptr (KerfDocument) document = make_plates ();
  KerfOrientSettings settings = make_settings (kerf_vec3 (100, 100, 150));
  g_autoptr (KerfMesh) before = kerf_mesh_ref (kerf_test_body (document, 0)->mesh);
  const double heights[] = { 4, 4, 6 };

  kerf_test_append (&document, kerf_orient_all (document, &settings, NULL, NULL, NULL));
  for (guint i = 0; i < 4; i++)
    {
      KerfBox box = get_placed_box (document, i);

      g_assert_cmpuint (kerf_test_body (document, i)->build, >, 0);
      g_assert_true (
          kerf_box_contains (kerf_box_grow ((KerfBox){ .max = settings.survey.build_volume }, 1e-9), box));
      kerf_assert_near (box.min.z, 0, 1e-9);
      if (i < G_N_ELEMENTS (heights))
        kerf_assert_near (box.max.z, heights[i], 1e-9);
    }
  g_assert_true (kerf_test_body (document, 0)->mesh == before);
  g_assert_cmpuint (kerf_test_body (document, 0)->build, !=, kerf_test_body (document, 2)->build);

  /* The two materials are still together, and one piece can be turned from how it now lies. */
  g_autoptr (GPtrArray) pair = dup_part (document, 0);
  g_autoptr (GPtrArray) single = dup_part (document, 2);
  g_autoptr (KerfSurvey) survey = kerf_orient_survey (document, single, &settings, NULL, NULL);
  KerfTransform on_edge = kerf_angles_to_rotation ((KerfAngles){ .roll = 90 });
  KerfPose pose = kerf_survey_measure (survey, &on_edge);

  g_assert_true (pair->len == 2 && kerf_part_is_packed (pair));
  g_assert_cmpfloat (pose.height, >, 79);
  kerf_test_append (&document, kerf_orient_one (document, single, &pose, &settings));
  kerf_assert_near (get_placed_box (document, 2).max.z, pose.height, 1e-6);
  kerf_assert_near (get_placed_box (document, 0).max.z, 4, 1e-9);

  g_autofree char *path = kerf_test_path ("oriented.kerf");
  KerfMachine machine = kerf_machine_preset (0);
  g_autoptr (KerfProject) project = kerf_project_new (document, NULL, &machine);

  g_assert_true (kerf_project_save (project, path, NULL, NULL));

  g_autoptr (KerfProject) loaded = kerf_project_load (path, NULL, NULL);

  for (guint i = 0; i < 4; i++)
    kerf_assert_vec3_near (get_placed_box (loaded->document, i).max, get_placed_box (document, i).max, 0);
}

static void
test_refusals (void)
{
  g_autoptr (KerfDocument) document = make_plates ();
  KerfOrientSettings settings = make_settings (kerf_vec3 (50, 50, 50));
  g_autoptr (GError) error = NULL;
  KerfPose stretched = { kerf_transform_scaling (kerf_vec3 (2, 1, 1)) };
  g_autoptr (KerfStep) step =
      kerf_orient_one (document, kerf_document_get_bodies (document), &stretched, &settings);

  g_assert_null (kerf_orient_all (document, &settings, NULL, NULL, &error));
  g_assert_error (error, KERF_ERROR, KERF_ERROR_IMPOSSIBLE);
  g_assert_nonnull (strstr (error->message, "Split"));
  g_clear_error (&error);
  g_assert_null (kerf_document_append (document, step, NULL, &error));
  g_assert_error (error, KERF_ERROR, KERF_ERROR_SETTING);
}

static GStrv
read_lines (const char *path)
{
  g_autofree char *text = NULL;

  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  return g_strsplit (g_strchomp (text), "\n", -1);
}

static void
test_map_files (void)
{
  g_autoptr (KerfDocument) document = kerf_test_document ("box", kerf_test_box (0, 0, 0, 30, 20, 10));
  KerfOrientSettings settings = make_settings (kerf_vec3 (100, 100, 25));
  g_autoptr (KerfSurvey) survey =
      kerf_orient_survey (document, kerf_document_get_bodies (document), &settings, NULL, NULL);
  g_autoptr (KerfPoseMap) map = kerf_pose_map_new (&(KerfPoseMapOptions){ KERF_MAP_TURNS, 90 }, NULL);
  KerfMapPlot plot = { map, KERF_MEASURE_HEIGHT, kerf_scoring_make (survey, &settings.weights) };
  g_autofree char *table = kerf_test_path ("map.csv");
  g_autofree char *other = kerf_test_path ("map.jpg");

  g_assert_true (kerf_pose_map_fill (map, survey, NULL, NULL));
  g_assert_true (kerf_map_file_write (table, &plot, NULL, NULL));
  g_assert_false (kerf_map_file_write (other, &plot, NULL, NULL));

  g_auto (GStrv) lines = read_lines (table);

  g_assert_cmpuint (g_strv_length (lines), ==, 17);
  g_assert_true (
      g_str_has_prefix (lines[0], "latitude,longitude,interference,overhang,support,height,time,base,"));
  g_assert_true (g_str_has_prefix (lines[2], "0,90,0,0,0,10,") && g_str_has_suffix (lines[2], ",1,0"));
  g_assert_true (g_str_has_prefix (lines[16], "270,270,0,0,0,30,") && g_str_has_suffix (lines[16], ",0,0"));
}

static void
test_gcode (void)
{
  static const KerfVec2 points[] = { { -1.5, 0 }, { 10, 0.00004 }, { 10, 12.34567 } };
  KerfToolpathOutline outline = { 0, -2.25, points, 3 };
  KerfToolpathOptions options = {
    .tool_diameter = 6, .feed = 600, .plunge_feed = 200, .spindle_speed = 10000
  };
  KerfToolpath path = { options, &outline, 1, .n_levels = 1, .entry_z = 1, .safe_z = 5 };
  g_autofree char *file = kerf_test_path ("path.NC");

  g_assert_true (kerf_gcode_write (file, &path, "a)\nG0 Z-9 !~?%;\xff", NULL, NULL));

  g_auto (GStrv) lines = read_lines (file);
  g_autofree char *moves = g_strjoinv ("|", lines + 3);

  g_assert_true (g_str_has_prefix (lines[1], "(Part: a__G0 Z-9 _____"));
  g_assert_cmpuint (strcspn (lines[1], ")!~?%;"), ==, strlen (lines[1]) - 1);
  g_assert_true (g_str_is_ascii (lines[1]));
  g_assert_cmpstr (
      moves, ==,
      "G17 G21 G40 G90 G94|G0 Z5|M3 S10000|G4 P3|(Level 1 of 1)|G0 X-1.5 Y0|G0 Z1|G1 Z-2.25 F200|"
      "G1 X10 Y0 F600|G1 X10 Y12.3457|G1 X-1.5 Y0|G0 Z5|M5|M2");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/orienting/two-materials-turn-as-one", test_two_materials_turn_as_one);
  g_test_add_func ("/orienting/all-are-packed-inside", test_all_are_packed_inside);
  g_test_add_func ("/orienting/refusals", test_refusals);
  g_test_add_func ("/orienting/map-files", test_map_files);
  g_test_add_func ("/orienting/gcode", test_gcode);
  return g_test_run ();
}

/* Runs the built kerf-cli, as a script would. */
#include "arrange/kerf-step-pack.h"
#include "base/kerf-json.h"
#include "cut/kerf-step-cut.h"
#include "document/kerf-export.h"
#include "kerf-test-model.h"
#include "project/kerf-opening.h"
#include "project/kerf-project.h"

#include <signal.h>
#include <string.h>
#include <unistd.h>

static char *
read_scratch (const char *name, gsize *out_size)
{
  g_autofree char *path = kerf_test_path (name);
  char *contents = NULL;

  g_assert_true (g_file_get_contents (path, &contents, out_size, NULL));
  return contents;
}

static gboolean
exists (const char *name)
{
  g_autofree char *path = kerf_test_path (name);

  return g_file_test (path, G_FILE_TEST_EXISTS);
}

static void
assert_same_files (const char *first, const char *second)
{
  gsize first_size, second_size;
  g_autofree char *a = read_scratch (first, &first_size);
  g_autofree char *b = read_scratch (second, &second_size);

  g_assert_cmpmem (a, first_size, b, second_size);
}

static void
write_part (const char *name, KerfMesh *mesh)
{
  g_autoptr (KerfDocument) document = kerf_test_document ("part", mesh);
  g_autofree char *path = kerf_test_path (name);

  g_assert_true (
      kerf_export_file (kerf_document_get_bodies (document), path, &(KerfExportOptions){ 0 }, NULL, NULL));
}

static GSubprocess *
start (const char *arguments)
{
  g_autoptr (GSubprocessLauncher) launcher =
      g_subprocess_launcher_new (G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_PIPE);
  g_autofree char *folder = kerf_test_path (".");
  g_autofree char *path =
      g_canonicalize_filename (g_test_get_filename (G_TEST_BUILT, "..", "src", "kerf-cli", NULL), NULL);
  g_autofree char *program = g_shell_quote (path);
  g_autofree char *line = g_strjoin (" ", program, arguments, NULL);
  g_auto (GStrv) words = NULL;

  g_assert_true (g_shell_parse_argv (line, NULL, &words, NULL));
  g_subprocess_launcher_set_cwd (launcher, folder);
  g_subprocess_launcher_setenv (launcher, "XDG_CONFIG_HOME", folder, TRUE);
  return g_subprocess_launcher_spawnv (launcher, (const char *const *) words, NULL);
}

/* Returns standard output after a success, and standard error otherwise. */
static char *
finish (GSubprocess *started, int expected_status)
{
  g_autoptr (GSubprocess) process = started;
  g_autofree char *output = NULL;
  g_autofree char *errors = NULL;

  g_assert_true (g_subprocess_communicate_utf8 (process, NULL, NULL, &output, &errors, NULL));
  if (!g_subprocess_get_if_exited (process) || g_subprocess_get_exit_status (process) != expected_status)
    g_error ("expected exit status %d, got wait status %d: %s", expected_status,
             g_subprocess_get_status (process), errors);
  if (expected_status != 0)
    g_assert_cmpstr (output, ==, "");
  return expected_status == 0 ? g_steal_pointer (&output) : g_steal_pointer (&errors);
}

static JsonObject *
report (const char *arguments)
{
  g_autofree char *line = g_strconcat (arguments, " --json", NULL);
  g_autofree char *output = finish (start (line), 0);
  JsonObject *object = kerf_json_parse (output, strlen (output), NULL);

  g_assert_nonnull (object);
  return object;
}

static void
test_reported_figures (void)
{
  static const struct
  {
    const char *arguments, *key;
    double expected, allowance;
  } cases[] = {
    { "info bar.stl", "volume", 80000, 1e-6 },
    { "info bar.stl --units cm --scale=0,5", "volume", 1e7, 1e-3 },
    { "convert bar.stl bar.3mf", "triangles", 12, 0 },
    { "info bar.3mf", "area", 13600, 1e-6 },
    { "slice bar.stl --layer 0.5 -o bar.slc", "layers", 200, 0 },
    { "info bar.slc", "contours", 200, 0 },
    { "slice bar.stl --thicknesses 1,2 --time 1m40s --layer-time 2s -o bar.cli", "build_time", 100, 1e-9 },
    { "orient bar.stl --goal height", "height", 20, 1e-6 },
    { "orient bar.stl --goal height --build-volume 100,5x100x20,5", "height", 20, 1e-6 },
    { "offset bar.stl --distance -1 -o smaller.stl", "deviation", 0, 1e-4 },
    { "info smaller.stl", "volume", 38 * 18 * 98, 0.01 },
    { "hollow bar.stl --wall 2 -o hollow.stl", "volume", 80000 - 36 * 16 * 96, 0.01 },
    { "shape --shape box --width 10 --depth 10 --height 200 -o post.stl", "volume", 20000, 1e-6 },
    { "combine bar.stl post.stl --operation subtract -o notched.stl", "removed", 5 * 5 * 100, 0.01 },
    { "combine notched.stl post.stl --operation union -o joined.stl", "volume", 97500, 0.01 },
    { "combine bar.stl post.stl smaller.stl --operation intersect -o core.stl", "volume", 4 * 4 * 98, 0.01 },
    { "toolpath bar.stl --tool-diameter 6 --step-down 30 -o bar.nc", "levels", 4.5, 0.5 },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (JsonObject) object = report (cases[i].arguments);

      g_test_message ("%s", cases[i].arguments);
      kerf_assert_near (json_object_get_double_member (object, cases[i].key), cases[i].expected,
                        cases[i].allowance);
    }
}

static void
test_figures_have_no_exponent (void)
{
  g_autofree char *summary = finish (start ("info bar.stl --scale 12345.5"), 0);
  g_autofree char *joint =
      finish (start ("cut bar.stl --plane z=50 --joint stair --clearance 1e-5 -o tight"), 0);

  g_assert_nonnull (strstr (summary, " 493820 × 246910 × 1234550 mm"));
  g_assert_null (strstr (summary, "e+"));
  g_assert_nonnull (strstr (joint, " 0.00001 mm"));
}

static void
test_help_is_also_a_word (void)
{
  g_autofree char *by_option = finish (start ("cut --help"), 0);
  g_autofree char *by_word = finish (start ("help cut"), 0);

  g_assert_nonnull (strstr (by_option, "--plane"));
  g_assert_cmpstr (by_word, ==, by_option);
}

static void
test_a_stair_adds_glue_area (void)
{
  g_autoptr (JsonObject) cut = report (
      "cut bar.stl --plane z=50 --joint stair --along 1,0,0 --steps 4 --step-width 10 --step-height 10 --clearance 0 -o stair");
  JsonObject *joint = json_array_get_object_element (json_object_get_array_member (cut, "joints"), 0);

  g_assert_cmpuint (json_array_get_length (json_object_get_array_member (cut, "pieces")), ==, 2);
  kerf_assert_near (json_object_get_double_member (joint, "flat_area"), 800, 1e-6);
  kerf_assert_near (json_object_get_double_member (joint, "glue_area"), 1400, 1e-6);
}

static void
test_refusals (void)
{
  static const struct
  {
    const char *arguments;
    int status;
    const char *cause;
  } cases[] = {
    { "", 2, "command" },
    { "melt bar.stl", 2, "melt" },
    { "info", 2, "missing" },
    { "info bar.stl --colour", 2, "--colour" },
    { "info bar.stl --units yards", 2, "yards" },
    { "info bar.stl --threads 0", 2, "--threads" },
    { "info bar.stl --machine none", 2, "filament" },
    { "info absent.stl", 1, "absent.stl" },
    { "cut bar.stl -o refused", 2, "--plane" },
    { "cut bar.stl --plane z=500 -o refused", 1, "misses" },
    { "split bar.stl --build-volume 0x10x10 -o refused", 2, "Build volume" },
    { "split bar.stl --build-volume 250,5x210 -o refused", 2, "three lengths" },
    { "split bar.stl -o refused --guide refused/.hidden.pdf", 2, "dot" },
    { "split bar.stl -o refused --guide refused/01-bar.stl", 2, ".pdf" },
    { "hollow bar.stl --wall thick -o refused.stl", 2, "thick" },
    { "slice bar.stl --scale 1e5 -o refused.slc", 1, " 10000000 mm high" },
    { "--json info bar.stl", 2, "command must come before" },
    { "help melt", 2, "melt" },
    { "cut bar.slc --plane z=5 -o refused", 2, "no layer files" },
    { "cut bar.stl --plane z=5 --pins -o refused", 2, "needs --dowels" },
    { "cut bar.stl --plane z=5 --joint stair --steps 0 -o refused", 2, "--steps cannot be 0" },
    { "offset bar.stl --distance 1 --tolerance 0 -o refused.stl", 2, "--tolerance cannot be 0" },
    { "hollow bar.stl --wall 2 --drain-diameter 3 -o refused.stl", 2, "needs --drain" },
    { "slice bar.stl --merge-angle 3 -o refused.slc", 2, "needs --method taguchi" },
    { "orient bar.stl --measure height", 2, "needs --map" },
    { "orient bar.stl --layer 1e-9", 2, "from 0.001 to 100 mm" },
    { "split absent.stl --builds slc --layer 0 -o refused", 2, "from 0.001 to 100 mm" },
    { "info ring.kerf", 2, "kerf-cli run" },
    { "run bar.stl -o refused", 1, "not a Kerf project" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *message = finish (start (cases[i].arguments), cases[i].status);

      if (strstr (message, cases[i].cause) == NULL)
        g_test_fail_printf ("“%s” does not say “%s”", message, cases[i].cause);
      g_assert_false (exists ("refused") || exists ("refused.stl"));
    }
}

static char *
dup_last_piece (JsonObject *cut, const char *folder)
{
  JsonArray *pieces = json_object_get_array_member (cut, "pieces");
  JsonObject *last = json_array_get_object_element (pieces, json_array_get_length (pieces) - 1);

  return g_build_filename (folder, json_object_get_string_member (last, "file"), NULL);
}

static void
test_overwriting_leaves_no_stale_piece (void)
{
  g_autoptr (JsonObject) three = report ("cut bar.stl --plane z=30 --plane z=60 -o again");
  g_autofree char *third = dup_last_piece (three, "again");
  g_autofree char *refusal = finish (start ("cut bar.stl --plane z=30 -o again"), 1);

  g_assert_nonnull (strstr (refusal, "--overwrite"));
  g_assert_true (exists (third));
  json_object_unref (report ("cut bar.stl --plane z=30 -o again --overwrite"));
  g_assert_false (exists (third));
}

static void
test_a_folder_export_spares_its_input (void)
{
  static const char *const commands[] = {
    "cut own/01-bar-1.stl --plane x=10 -o own --overwrite",
    "cut own/01-bar-1.stl --plane x=10 -o own",
    "cut piece-link.stl --plane x=10 -o ./own/../own/ --overwrite",
    "split bar.stl own/02-bar-2.stl -o own-link --overwrite",
    "orient own-link/01-bar-1.stl --all -o own --overwrite",
    /* The plane misses, which only the work would find. */
    "cut own/01-bar-1.stl --plane x=500 -o own --overwrite",
  };
  g_autofree char *piece_link = kerf_test_path ("piece-link.stl");
  g_autofree char *folder_link = kerf_test_path ("own-link");

  json_object_unref (report ("cut bar.stl --plane z=30 -o own"));
  g_assert_cmpint (symlink ("own/01-bar-1.stl", piece_link), ==, 0);
  g_assert_cmpint (symlink ("own", folder_link), ==, 0);
  for (size_t i = 0; i < G_N_ELEMENTS (commands); i++)
    {
      g_autofree char *refusal = finish (start (commands[i]), 1);

      g_assert_nonnull (strstr (refusal, "would delete it"));
      g_assert_true (exists ("own/01-bar-1.stl") && exists ("own/02-bar-2.stl"));
    }

  /* An input that is no part of the earlier export is in no danger. */
  json_object_unref (report ("convert bar.stl own/whole.stl"));
  json_object_unref (report ("cut own/whole.stl --plane z=30 -o own --overwrite"));
  g_assert_true (exists ("own/whole.stl"));
}

static void
test_any_thread_count_gives_the_same_bytes (void)
{
  g_autoptr (JsonObject) one = report ("split ring.stl --build-volume 100x100x50 --threads 1 -o one");
  g_autoptr (JsonObject) five = report ("split ring.stl --build-volume 100x100x50 --threads 5 -o five");
  g_autofree char *first = dup_last_piece (one, "one");
  g_autofree char *second = dup_last_piece (five, "five");

  g_assert_true (json_object_equal (one, five));
  assert_same_files (first, second);
}

static void
test_run_writes_what_the_document_exports (void)
{
  g_autoptr (KerfDocument) document = kerf_test_document ("ring", kerf_shape_torus (40, 15, 24));
  KerfStepCut *step = kerf_step_new (&kerf_step_cut_kind);
  KerfCut cut = kerf_step_cut_propose (kerf_document_get_bodies (document));
  KerfMachine machine = kerf_machine_preset (0);
  g_autofree char *path = kerf_test_path ("ring.kerf");
  g_autofree char *folder = kerf_test_path ("exported");

  g_array_append_val (step->cuts, cut);
  kerf_test_append (&document, step);

  g_autoptr (KerfProject) project = kerf_project_new (document, NULL, &machine);
  g_auto (GStrv) files =
      kerf_export_folder (kerf_document_get_bodies (document), folder, &(KerfExportOptions){ 0 }, NULL, NULL);

  g_assert_true (kerf_project_save (project, path, NULL, NULL));
  json_object_unref (report ("run ring.kerf -o replayed"));
  g_assert_cmpuint (g_strv_length (files), ==, 2);
  for (char **file = files; *file != NULL; file++)
    {
      g_autofree char *exported = g_build_filename ("exported", *file, NULL);
      g_autofree char *replayed = g_build_filename ("replayed", *file, NULL);

      assert_same_files (exported, replayed);
    }
}

static void
test_run_takes_another_machine (void)
{
  static const char machines[] =
      "{\"version\": 1, \"machines\": [{\"name\": \"small\", \"build_volume\": [50, 50, 50], \"thicknesses\": [0.1]}]}";
  g_autoptr (KerfDocument) document = kerf_test_document ("bar", kerf_test_box (0, 0, 0, 20, 20, 150));
  KerfStepCut *step = kerf_step_new (&kerf_step_cut_kind);
  KerfCut cut = kerf_step_cut_propose (kerf_document_get_bodies (document));
  KerfMachine machine = kerf_machine_preset (0);
  g_autofree char *path = kerf_test_path ("bar.kerf");
  g_autofree char *settings = kerf_test_path ("kerf");
  g_autofree char *list = kerf_test_path ("kerf/machines.json");

  cut.plane.point.z = 20;
  g_array_append_val (step->cuts, cut);
  kerf_test_append (&document, step);
  kerf_test_append (&document, kerf_step_new (&kerf_step_pack_kind));

  g_autoptr (KerfProject) project = kerf_project_new (document, NULL, &machine);

  g_assert_true (kerf_project_save (project, path, NULL, NULL));
  g_assert_cmpint (g_mkdir_with_parents (settings, 0700), ==, 0);
  g_assert_true (g_file_set_contents (list, machines, -1, NULL));

  g_autoptr (JsonObject) run = report ("run bar.kerf --machine small --placed -o small");
  g_autoptr (JsonObject) cube = report ("info small/01-bar-1.stl");
  JsonArray *oversized = json_object_get_array_member (run, "oversized");

  g_assert_cmpuint (json_array_get_length (oversized), ==, 1);
  g_assert_cmpstr (json_array_get_string_element (oversized, 0), ==, "02-bar-2.stl");
  for (guint axis = 0; axis < 3; axis++)
    {
      double low = json_array_get_double_element (json_object_get_array_member (cube, "min"), axis);
      double high = json_array_get_double_element (json_object_get_array_member (cube, "max"), axis);

      g_assert_true (high <= 50 && (axis == 2 ? low == 0 : low > 0));
    }
}

static void
test_idle_options_are_named (void)
{
  static const char *const cases[][2] = {
    { "info bar.stl --machine filament", "--machine" },
    { "machines --scale 2", "--scale" },
    { "convert bar.stl idle.3mf --ascii", "--ascii" },
    { "orient bar.stl --step 90 --overwrite", "--overwrite" },
    { "slice bar.stl --machine filament --layer 5 --ascii --scale 2 --threads 1 --json -o idle.cli", NULL },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (GSubprocess) process = start (cases[i][0]);
      g_autofree char *output = NULL;
      g_autofree char *warnings = NULL;

      g_assert_true (g_subprocess_communicate_utf8 (process, NULL, NULL, &output, &warnings, NULL));
      g_assert_true (g_subprocess_get_successful (process));
      if (cases[i][1] == NULL)
        g_assert_cmpstr (warnings, ==, "");
      else
        g_assert_true (strstr (warnings, cases[i][1]) != NULL && strstr (warnings, "no effect") != NULL);
    }
}

static void
test_gcode_sets_its_modes_before_moving (void)
{
  json_object_unref (report ("toolpath bar.stl --tool-diameter 6 --step-down 50 -o modes.nc"));

  g_autofree char *program = read_scratch ("modes.nc", NULL);

  g_assert_true (g_regex_match_simple ("^(\\(.*\\)\n)+G61 G80\nG17 G21 G40 G90 G94\nG0 ", program, 0, 0));
}

static void
test_sliced_parts_keep_their_numbers (void)
{
  static const char pair[] =
      "o left\nv 0 0 0\nv 4 0 0\nv 0 4 0\nv 0 0 4\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\n"
      "o right\nv 10 0 0\nv 14 0 0\nv 10 4 0\nv 10 0 4\nf 5 7 6\nf 5 6 8\nf 6 7 8\nf 7 5 8\n";
  g_autofree char *path = kerf_test_path ("pair.obj");

  g_assert_true (g_file_set_contents (path, pair, -1, NULL));
  json_object_unref (report ("slice pair.obj --layer 2 --ascii -o pair.cli"));

  g_autofree char *text = read_scratch ("pair.cli", NULL);

  g_assert_true (g_regex_match_simple ("LABEL/1,left\n..LABEL/2,right\n", text, 0, 0));
  g_assert_true (g_regex_match_simple ("POLYLINE/1,1,\\d+,[0-3][,.]", text, 0, 0));
  g_assert_true (g_regex_match_simple ("POLYLINE/2,1,\\d+,1[0-3][,.]", text, 0, 0));
}

/* As the window opens files and exports. */
static void
test_an_opened_piece_is_spared (void)
{
  g_autofree char *folder = kerf_test_path ("opened");
  g_autofree char *piece = kerf_test_path ("opened/01-bar-1.stl");
  g_autoptr (GError) error = NULL;

  json_object_unref (report ("cut bar.stl --plane z=30 -o opened"));

  g_autoptr (KerfOpening) opening = kerf_opening_new ((const char *[]){ piece, NULL }, TRUE, NULL, NULL);

  g_assert_null (kerf_export_folder (kerf_document_get_bodies (opening->document), folder,
                                     &(KerfExportOptions){ .overwrite = TRUE }, NULL, &error));
  g_assert_error (error, KERF_ERROR, KERF_ERROR_IMPOSSIBLE);
  g_assert_true (exists ("opened/01-bar-1.stl") && exists ("opened/02-bar-2.stl"));
}

static void
test_an_interrupted_command_leaves_nothing (void)
{
  /* The warning about the unit comes once the file is loaded, with seconds of work still ahead. */
  GSubprocess *process = start ("offset speck.stl --distance 0.01 --tolerance 0.000002 -o interrupted.stl");
  char first_byte;

  g_assert_cmpint (g_input_stream_read (g_subprocess_get_stderr_pipe (process), &first_byte, 1, NULL, NULL),
                   ==, 1);
  g_subprocess_send_signal (process, SIGTERM);

  g_autofree char *message = finish (process, 1);

  g_assert_nonnull (strstr (message, "cancelled"));
  g_assert_false (exists ("interrupted.stl"));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  write_part ("bar.stl", kerf_test_box (0, 0, 0, 40, 20, 100));
  write_part ("ring.stl", kerf_shape_torus (50, 12, 24));
  write_part ("speck.stl", kerf_shape_torus (0.1, 0.03, 64));

  g_test_add_func ("/cli/reported-figures", test_reported_figures);
  g_test_add_func ("/cli/figures", test_figures_have_no_exponent);
  g_test_add_func ("/cli/help", test_help_is_also_a_word);
  g_test_add_func ("/cli/stair", test_a_stair_adds_glue_area);
  g_test_add_func ("/cli/refusals", test_refusals);
  g_test_add_func ("/cli/overwrite", test_overwriting_leaves_no_stale_piece);
  g_test_add_func ("/cli/input-spared", test_a_folder_export_spares_its_input);
  g_test_add_func ("/cli/thread-count", test_any_thread_count_gives_the_same_bytes);
  g_test_add_func ("/cli/run", test_run_writes_what_the_document_exports);
  g_test_add_func ("/cli/run-machine", test_run_takes_another_machine);
  g_test_add_func ("/cli/idle-options", test_idle_options_are_named);
  g_test_add_func ("/cli/gcode-modes", test_gcode_sets_its_modes_before_moving);
  g_test_add_func ("/cli/part-numbers", test_sliced_parts_keep_their_numbers);
  g_test_add_func ("/cli/opened-piece", test_an_opened_piece_is_spared);
  g_test_add_func ("/cli/interrupted", test_an_interrupted_command_leaves_nothing);
  return g_test_run ();
}

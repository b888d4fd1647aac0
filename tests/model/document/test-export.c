#include "document/kerf-export.h"
#include "io/kerf-path.h"
#include "kerf-test-files.h"
#include "mesh/builder.h"

#include <glib/gstdio.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* More than a cube takes in any format, and less than the ring. */
#define DISK_BYTES 4000

#define NOBODY 65534

static const KerfExportOptions DEFAULTS = { 0 }, OVERWRITE = { .overwrite = TRUE };

/* Takes @mesh. */
static KerfBody *
add_body (GPtrArray *bodies, const char *name, KerfMesh *mesh)
{
  g_ptr_array_add (bodies, kerf_body_new (name, mesh));
  kerf_mesh_unref (mesh);
  return bodies->pdata[bodies->len - 1];
}

static GPtrArray *
make_cubes (guint count, double side)
{
  GPtrArray *bodies = kerf_bodies_new ();

  for (guint i = 0; i < count; i++)
    add_body (bodies, "cube", kerf_test_box (100 * i, 0, 0, 100 * i + side, side, side));
  return bodies;
}

static int
compare_names (gconstpointer a, gconstpointer b)
{
  return strcmp (*(char *const *) a, *(char *const *) b);
}

static void
assert_listing (const char *folder, const char *expected)
{
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  g_autoptr (GPtrArray) names = g_ptr_array_new_with_free_func (g_free);

  for (const char *name; (name = g_dir_read_name (dir)) != NULL;)
    g_ptr_array_add (names, g_strdup (name));
  g_ptr_array_sort (names, compare_names);
  g_ptr_array_add (names, NULL);

  g_autofree char *listing = g_strjoinv (" ", (char **) names->pdata);

  g_assert_cmpstr (listing, ==, expected);
}

static void
assert_volume (const char *folder, const char *name, double volume)
{
  g_autoptr (KerfMeshFile) file = kerf_test_read (g_build_filename (folder, name, NULL));

  kerf_assert_near (kerf_test_volume (g_array_index (file->objects, KerfObject, 0).mesh), volume, 1e-9);
}

static void
export_cubes (guint count, double side, const char *folder, const KerfExportOptions *options)
{
  g_autoptr (GPtrArray) bodies = make_cubes (count, side);
  g_autoptr (GError) error = NULL;

  g_strfreev (kerf_export_folder (bodies, folder, options, NULL, &error));
  g_assert_no_error (error);
}

static void
test_file_names_are_safe (void)
{
  static const char *const cases[][2] = { { "../../etc/passwd", "etc-passwd" },
                                          { "a\\b:c*?\"<>|\n", "a-b-c" },
                                          { "부품 1 é", "부품-1-é" },
                                          { " . ", "part" },
                                          { "CON", "_CON" },
                                          { "-rf", "rf" },
                                          { "a\xff"
                                            "b",
                                            "a-b" } };
  g_autofree char *long_name = g_strnfill (1000, 'x');
  g_autofree char *shortened = kerf_safe_file_name (long_name);

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *name = kerf_safe_file_name (cases[i][0]);

      g_assert_cmpstr (name, ==, cases[i][1]);
    }
  g_assert_cmpuint (strlen (shortened), ==, 120);
}

static void
test_nothing_is_overwritten_unasked (void)
{
  g_autoptr (GPtrArray) bodies = make_cubes (2, 2);
  g_autofree char *folder = kerf_test_path ("asked/deep/");
  g_autofree char *file = g_build_filename (folder, "01-cube.stl", NULL);
  g_autofree char *list = g_build_filename (folder, ".kerf-files", NULL);
  GError *errors[3] = { NULL };

  export_cubes (1, 1, folder, &DEFAULTS);
  g_assert_null (kerf_export_folder (bodies, folder, &DEFAULTS, NULL, &errors[0]));
  g_assert_false (kerf_export_file (bodies, file, &DEFAULTS, NULL, &errors[1]));
  g_assert_no_errno (g_unlink (list));
  g_assert_null (kerf_export_folder (bodies, folder, &DEFAULTS, NULL, &errors[2]));
  for (int i = 0; i < 3; i++)
    {
      g_assert_error (errors[i], G_IO_ERROR, G_IO_ERROR_EXISTS);
      g_error_free (errors[i]);
    }
  assert_listing (folder, "01-cube.stl");
  assert_volume (folder, "01-cube.stl", 1);
}

static void
test_overwriting_removes_only_what_kerf_wrote (void)
{
  g_autofree char *folder = kerf_test_path ("again");

  export_cubes (4, 1, folder, &DEFAULTS);
  g_free (kerf_test_save ("again/03-cube.stl", "edited by hand", -1));
  g_free (kerf_test_save ("again/05-cube.stl", "somebody else's", -1));
  export_cubes (1, 2, folder, &OVERWRITE);
  assert_listing (folder, ".kerf-files 01-cube.stl 03-cube.stl 05-cube.stl");
  assert_volume (folder, "01-cube.stl", 8);
}

static void
test_a_failed_commit_puts_the_earlier_files_back (void)
{
  g_autofree char *path = kerf_test_path ("undone");
  g_autoptr (GPtrArray) bodies = make_cubes (1, 2);

  export_cubes (2, 1, path, &DEFAULTS);

  KerfFolder *folder = kerf_folder_new (path, TRUE, NULL);

  g_strfreev (kerf_export_add_pieces (folder, bodies, &DEFAULTS, NULL, NULL));
  g_free (kerf_folder_add (folder, "never-written.pdf"));
  g_assert_false (kerf_folder_commit (folder, NULL));
  kerf_folder_free (folder);
  assert_listing (path, ".kerf-files 01-cube.stl 02-cube.stl");
  assert_volume (path, "01-cube.stl", 1);
}

static void
test_an_open_body_is_never_passed_off (void)
{
  g_autoptr (GPtrArray) bodies = make_cubes (1, 1);
  g_autofree char *folder = kerf_test_path ("open");
  g_autoptr (GError) error = NULL;
  KerfBuilder sheet = { 0 };

  for (int axis = 0; axis < 3; axis++)
    kerf_builder_add_vertex (&sheet, kerf_vec3_axis (axis));
  kerf_builder_add_triangle (&sheet, 0, 1, 2);
  add_body (bodies, "sheet", kerf_builder_build (&sheet));
  g_assert_null (kerf_export_folder (bodies, folder, &DEFAULTS, NULL, &error));
  g_assert_error (error, KERF_ERROR, KERF_ERROR_NOT_SOLID);
  g_assert_false (g_file_test (folder, G_FILE_TEST_EXISTS));

  g_strfreev (kerf_export_folder (bodies, folder, &(KerfExportOptions){ .allow_open = TRUE }, NULL, NULL));
  assert_listing (folder, ".kerf-files 01-cube.stl 02-sheet.stl");
}

static void
test_a_body_lost_in_rounding_is_refused (void)
{
  g_autoptr (GPtrArray) bodies = kerf_bodies_new ();
  g_autofree char *path = kerf_test_path ("speck.stl");
  g_autoptr (GError) error = NULL;

  add_body (bodies, "speck", kerf_test_box (1e6, 1e6, 1e6, 1e6 + 1e-3, 1e6 + 1e-3, 1e6 + 1e-3));
  g_assert_false (kerf_export_file (bodies, path, &DEFAULTS, NULL, &error));
  g_assert_error (error, KERF_ERROR, KERF_ERROR_IMPOSSIBLE);
}

static void
test_builds_are_written_as_placed (void)
{
  g_autoptr (GPtrArray) bodies = make_cubes (3, 1);
  g_autofree char *path = kerf_test_path ("builds");
  g_autoptr (KerfFolder) folder = kerf_folder_new (path, FALSE, NULL);

  for (guint i = 0; i < 3; i++)
    {
      KerfBody *body = bodies->pdata[i];

      body->build = 1 + i % 2;
      body->placement = kerf_transform_translation (kerf_vec3 (-100.0 * i, 5 * i, 0));
    }
  g_strfreev (kerf_export_add_builds (folder, bodies, KERF_FORMAT_3MF, &DEFAULTS, NULL, NULL));
  g_assert_true (kerf_folder_commit (folder, NULL));
  assert_listing (path, ".kerf-files build-1.3mf build-2.3mf");

  g_autoptr (KerfMeshFile) first = kerf_test_read (g_build_filename (path, "build-1.3mf", NULL));

  g_assert_cmpuint (first->objects->len, ==, 2);
  kerf_assert_vec3_near (kerf_assert_object (first, 1, "cube", 1)->mesh->box.min, kerf_vec3 (0, 10, 0), 0);
}

typedef enum
{
  FAULT_FULL_DISK,
  FAULT_READ_ONLY,
  FAULT_KILL,
} Fault;

static void
die (int number)
{
  raise (SIGKILL);
}

/* Exits with 0 if the export fails with the right cause. The file size limit stands in for a full disk, and
 * its signal is what kills the writer in the middle. */
G_GNUC_NORETURN static void
export_under_fault (Fault fault, const char *folder, const char *name)
{
  GPtrArray *bodies = make_cubes (1, 2);
  GError *error = NULL;

  add_body (bodies, "ring", kerf_shape_torus (40, 15, 64));
  g_assert_no_errno (chdir (folder));
  if (fault == FAULT_READ_ONLY && getuid () == 0)
    g_assert_no_errno (setuid (NOBODY));
  signal (SIGXFSZ, fault == FAULT_KILL ? die : SIG_IGN);
  if (fault != FAULT_READ_ONLY)
    setrlimit (RLIMIT_FSIZE, &(struct rlimit){ DISK_BYTES, DISK_BYTES });

  if (name != NULL)
    kerf_export_file (bodies, name, &OVERWRITE, NULL, &error);
  else
    kerf_export_folder (bodies, ".", &OVERWRITE, NULL, &error);
  _exit (error == NULL || strstr (error->message, ".kerf-") != NULL
         || strstr (error->message, fault == FAULT_READ_ONLY ? "Permission denied" : "too large") == NULL);
}

static void
assert_survives (Fault fault)
{
  static const char *const names[] = { "a.3mf", "a.obj", "a.stl", NULL };
  g_autoptr (GPtrArray) earlier = make_cubes (1, 1);
  g_autofree char *label = g_strdup_printf ("fault-%u", fault);
  g_autofree char *folder = kerf_test_path (label);

  export_cubes (2, 1, folder, &DEFAULTS);
  for (size_t i = 0; i < G_N_ELEMENTS (names); i++)
    {
      g_autofree char *path = g_build_filename (folder, names[i], NULL);
      int status;

      g_assert_true (names[i] == NULL || kerf_export_file (earlier, path, &DEFAULTS, NULL, NULL));
      g_assert_no_errno (chmod (folder, fault == FAULT_READ_ONLY ? 0555 : 0755));

      pid_t child = fork ();

      if (child == 0)
        export_under_fault (fault, folder, names[i]);
      g_assert_cmpint (waitpid (child, &status, 0), ==, child);
      g_assert_no_errno (chmod (folder, 0755));
      g_assert_cmpint (status, ==, fault == FAULT_KILL ? SIGKILL : 0);
      assert_volume (folder, names[i] != NULL ? names[i] : "01-cube.stl", 1);
    }
  assert_volume (folder, "02-cube.stl", 1);

  /* What a kill leaves is hidden, and goes with the next export. */
  if (fault == FAULT_KILL)
    export_cubes (2, 1, folder, &OVERWRITE);
  assert_listing (folder, ".kerf-files 01-cube.stl 02-cube.stl a.3mf a.mtl a.obj a.stl");
}

static void
test_a_full_disk_leaves_earlier_files_whole (void)
{
  assert_survives (FAULT_FULL_DISK);
}

static void
test_a_read_only_folder_leaves_earlier_files_whole (void)
{
  assert_survives (FAULT_READ_ONLY);
}

static void
test_a_kill_leaves_earlier_files_whole (void)
{
  assert_survives (FAULT_KILL);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/export/file-names-are-safe", test_file_names_are_safe);
  g_test_add_func ("/export/nothing-is-overwritten-unasked", test_nothing_is_overwritten_unasked);
  g_test_add_func ("/export/overwriting-removes-only-what-kerf-wrote",
                   test_overwriting_removes_only_what_kerf_wrote);
  g_test_add_func ("/export/a-failed-commit-puts-the-earlier-files-back",
                   test_a_failed_commit_puts_the_earlier_files_back);
  g_test_add_func ("/export/an-open-body-is-never-passed-off", test_an_open_body_is_never_passed_off);
  g_test_add_func ("/export/a-body-lost-in-rounding-is-refused", test_a_body_lost_in_rounding_is_refused);
  g_test_add_func ("/export/builds-are-written-as-placed", test_builds_are_written_as_placed);
  g_test_add_func ("/export/a-full-disk-leaves-earlier-files-whole",
                   test_a_full_disk_leaves_earlier_files_whole);
  g_test_add_func ("/export/a-read-only-folder-leaves-earlier-files-whole",
                   test_a_read_only_folder_leaves_earlier_files_whole);
  g_test_add_func ("/export/a-kill-leaves-earlier-files-whole", test_a_kill_leaves_earlier_files_whole);
  return g_test_run ();
}

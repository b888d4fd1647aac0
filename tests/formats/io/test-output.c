/* KerfOutput and KerfFolder: what is synced and when, and which files are spared. */
#include "io/kerf-folder.h"
#include "io/kerf-output.h"
#include "kerf-test-files.h"
#include "layers/kerf-layer-file.h"

#include <errno.h>
#include <sys/stat.h>

G_LOCK_DEFINE_STATIC (syncs);

/* A letter for each sync: "f" for a file and "d" for a folder, in capitals once @watched holds "new". */
static char syncs[32];
static const char *watched;
static size_t failing_sync;

static gboolean
holds (const char *path, const char *text)
{
  g_autofree char *contents = NULL;

  return g_file_get_contents (path, &contents, NULL, NULL) && g_str_equal (contents, text);
}

/* Takes the place of the C library's in this program. */
int
fsync (int fd)
{
  struct stat status;
  size_t count;

  g_assert_cmpint (fstat (fd, &status), ==, 0);
  G_LOCK (syncs);
  count = strlen (syncs);
  g_assert_cmpuint (count + 1, <, sizeof syncs);
  syncs[count] = (holds (watched, "new") ? "FD" : "fd")[S_ISDIR (status.st_mode)];
  G_UNLOCK (syncs);
  errno = EIO;
  return count + 1 == failing_sync ? -1 : 0;
}

/* @failing counts from 1; with 0 none fails. */
static void
watch (const char *path, size_t failing)
{
  memset (syncs, 0, sizeof syncs);
  watched = path;
  failing_sync = failing;
}

static gboolean
write_file (const char *path, const char *text, GError **error)
{
  g_autoptr (KerfOutput) output = kerf_output_new (path, NULL);

  kerf_output_write (output, text, strlen (text));
  return kerf_output_commit (output, error);
}

/* A file for each of @letters. */
static gboolean
write_folder (const char *path, const char *letters, const char *text, GError **error)
{
  g_autoptr (KerfFolder) folder = kerf_folder_new (path, TRUE, error);

  for (const char *letter = letters; folder != NULL && *letter != '\0'; letter++)
    {
      g_autofree char *file = kerf_folder_add (folder, (char[]){ *letter, '\0' });

      g_assert_true (write_file (file, text, NULL));
    }
  return folder != NULL && kerf_folder_commit (folder, error);
}

static void
test_file_is_synced (void)
{
  g_autofree char *path = kerf_test_save ("file", "old", -1);

  for (size_t failing = 1; failing <= 3; failing++)
    {
      g_autoptr (GError) error = NULL;

      g_free (kerf_test_save ("file", "old", -1));
      watch (path, failing);
      g_assert_cmpint (write_file (path, "new", &error), ==, failing == 3);
      g_assert_cmpint (error == NULL, ==, failing == 3);
      g_assert_cmpstr (syncs, ==, failing == 1 ? "f" : "fD");
      g_assert_true (holds (path, failing == 1 ? "old" : "new"));
    }
}

static void
test_new_folder_is_synced (void)
{
  g_autofree char *path = kerf_test_path ("above/fresh");
  g_autofree char *file = kerf_test_path ("above/fresh/a");
  g_autofree char *second = kerf_test_path ("above/second");

  /* Two files, the list and the draft; then the two folders that have a new name in them. */
  watch (file, 0);
  g_assert_true (write_folder (path, "ab", "new", NULL));
  g_assert_cmpstr (syncs, ==, "fffdDD");

  for (size_t failing = 1; failing <= 5; failing++)
    {
      watch (file, failing);
      g_assert_false (write_folder (second, "ab", "new", NULL));
      g_assert_false (g_file_test (second, G_FILE_TEST_EXISTS));
    }
}

static void
test_failed_sync_keeps_earlier_files (void)
{
  g_autofree char *path = kerf_test_path ("kept");
  g_autofree char *replaced = kerf_test_path ("kept/a");
  g_autofree char *stale = kerf_test_path ("kept/c");

  watch (replaced, 0);
  g_assert_true (write_folder (path, "ac", "old", NULL));
  for (size_t failing = 1; failing <= 5; failing++)
    {
      g_autoptr (GError) error = NULL;

      watch (replaced, failing);
      g_assert_false (write_folder (path, "ab", "new", &error));
      g_assert_nonnull (strstr (error->message, g_strerror (EIO)));
      g_assert_true (holds (replaced, "old") && holds (stale, "old"));
    }
  watch (replaced, 0);
  g_assert_true (write_folder (path, "ab", "new", NULL));
  g_assert_cmpstr (syncs, ==, "fffdD");
}

/* As in the window, where a file is opened long before the export. */
static void
test_opened_file_is_spared (void)
{
  static const char layers[] = "SLICE No. 1\nSOL\n0 0 1\n1 1 1\nEOL\n";
  g_autofree char *path = kerf_test_path ("opened");
  g_autofree char *file = kerf_test_path ("opened/a");
  g_autofree char *alias = kerf_test_path ("alias.slc");
  g_autofree char *list = kerf_test_path ("opened/.kerf-files");
  g_autoptr (GError) error = NULL;

  watch (file, 0);
  g_assert_true (write_folder (path, "a", layers, NULL));
  g_assert_cmpint (symlink (file, alias), ==, 0);
  kerf_layer_file_free (kerf_layer_file_read (alias, NULL, NULL));
  g_assert_false (write_folder (path, "b", "new", &error));
  g_assert_error (error, KERF_ERROR, KERF_ERROR_IMPOSSIBLE);

  /* Outside the list, it is in danger only from a file of its name. */
  g_assert_cmpint (unlink (list), ==, 0);
  g_assert_false (write_folder (path, "a", "new", NULL));
  g_assert_true (write_folder (path, "b", "new", NULL));
  g_assert_true (holds (file, layers));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/output/file-synced", test_file_is_synced);
  g_test_add_func ("/output/new-folder-synced", test_new_folder_is_synced);
  g_test_add_func ("/output/failed-sync", test_failed_sync_keeps_earlier_files);
  g_test_add_func ("/output/opened-file", test_opened_file_is_spared);
  return g_test_run ();
}

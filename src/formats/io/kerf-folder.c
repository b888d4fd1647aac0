/* The files are written into a hidden draft folder on the same file system. A new folder is that draft,
 * renamed. In an existing one, the earlier files first move into the draft, so that a failure can put them
 * back. A draft is locked while its writer lives, which tells the next one what a kill left behind. */
#include "io/kerf-folder.h"

#include "base/parallel.h"
#include "io/kerf-output.h"
#include "io/kerf-path.h"
#include "io/kerf-source.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#define LIST_NAME ".kerf-files"
#define EARLIER_PREFIX ".earlier-"
#define MOST_LIST_BYTES (64 << 20)

/* A file is known again by its size and this much of its start, middle and end. */
#define SAMPLE_BYTES 4096

struct KerfFolder
{
  char *path;
  gboolean overwrite;
  gboolean is_new;
  char *draft; /* NULL once it has become the folder */
  int lock;
  GPtrArray *names;
};

/* NULL unless @path is a regular file. */
static char *
dup_fingerprint (const char *path)
{
  g_autoptr (KerfSource) source =
      g_file_test (path, G_FILE_TEST_IS_SYMLINK) ? NULL : kerf_source_new (path, NULL);
  g_autoptr (GChecksum) checksum = g_checksum_new (G_CHECKSUM_SHA1);
  guchar sample[SAMPLE_BYTES];

  if (source == NULL)
    return NULL;

  size_t size = MIN (source->size, sizeof sample);

  for (int i = 0; i < 3; i++)
    {
      if (!kerf_source_read (source, (source->size - size) * i / 2, sample, size, NULL))
        return NULL;
      g_checksum_update (checksum, sample, (gssize) size);
    }
  return g_strdup_printf ("%" G_GUINT64_FORMAT "-%s", source->size, g_checksum_get_string (checksum));
}

gboolean
kerf_folder_takes_name (const char *name)
{
  return name[0] != '\0' && name[0] != '.' && strpbrk (name, "/\n") == NULL;
}

/* The files in the folder's list that are still as they were written. */
static GPtrArray *
find_earlier_set (const char *path)
{
  g_autofree char *list_path = g_build_filename (path, LIST_NAME, NULL);
  g_autoptr (KerfSource) source = kerf_source_new (list_path, NULL);
  GPtrArray *names = g_ptr_array_new_with_free_func (g_free);

  if (source == NULL || source->size > MOST_LIST_BYTES)
    return names;

  g_autofree char *list = g_malloc0 (source->size + 1);
  char *rest = kerf_source_read (source, 0, list, source->size, NULL) ? list : NULL;

  while (rest != NULL)
    {
      char *name = strsep (&rest, "\n");
      const char *listed = strsep (&name, " ");

      if (name == NULL || !kerf_folder_takes_name (name))
        continue;

      g_autofree char *file = g_build_filename (path, name, NULL);
      g_autofree char *found = dup_fingerprint (file);

      if (g_strcmp0 (found, listed) == 0)
        g_ptr_array_add (names, g_strdup (name));
    }
  return names;
}

static gboolean
check_not_input (const char *folder, const char *name, GError **error)
{
  g_autofree char *file = g_build_filename (folder, name, NULL);
  g_autofree char *shown = g_filename_display_name (file);

  return !kerf_source_is_input (file)
         || kerf_fail (
             error, KERF_ERROR_IMPOSSIBLE,
             _ ("“%s” was opened as an input, and this export would delete it. Choose another folder."),
             shown);
}

gboolean
kerf_folder_check (const char *path, gboolean overwrite, GError **error)
{
  GStatBuf status;

  if (g_stat (path, &status) != 0)
    return (errno == ENOENT && *path != '\0') || kerf_path_fail_to_write (path, errno, error);
  if (!S_ISDIR (status.st_mode))
    return kerf_path_fail_to_write (path, ENOTDIR, error);
  if (g_access (path, W_OK | X_OK) != 0)
    return kerf_path_fail_to_write (path, errno, error);

  g_autoptr (GPtrArray) earlier = find_earlier_set (path);
  g_autofree char *name = g_filename_display_name (path);

  for (guint i = 0; i < earlier->len; i++)
    if (!check_not_input (path, earlier->pdata[i], error))
      return FALSE;
  if (overwrite)
    return TRUE;
  if (earlier->len > 0)
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_EXISTS,
                 ngettext ("The folder “%s” holds %u file from an earlier export.",
                           "The folder “%s” holds %u files from an earlier export.", earlier->len),
                 name, earlier->len);
  return earlier->len == 0;
}

/* Returns the descriptor that holds the lock, or -1. */
static int
lock_draft (const char *draft)
{
  int fd = open (draft, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);

  if (fd >= 0 && flock (fd, LOCK_EX | LOCK_NB) != 0)
    close (g_steal_fd (&fd));
  return fd;
}

static void
remove_abandoned_drafts (const char *parent, const char *prefix)
{
  g_autoptr (GDir) dir = g_dir_open (parent, 0, NULL);

  for (const char *name; dir != NULL && (name = g_dir_read_name (dir)) != NULL;)
    if (g_str_has_prefix (name, prefix))
      {
        g_autofree char *draft = g_build_filename (parent, name, NULL);
        int lock = lock_draft (draft);

        if (lock >= 0)
          {
            kerf_path_remove_folder (draft);
            close (lock);
          }
      }
}

static char *
dup_nearest_existing (const char *path)
{
  char *folder = g_strdup (path);

  while (!g_file_test (folder, G_FILE_TEST_EXISTS) && !g_str_equal (folder, ".")
         && !g_str_equal (folder, "/"))
    {
      g_autofree char *child = folder;

      folder = g_path_get_dirname (child);
    }
  return folder;
}

KerfFolder *
kerf_folder_new (const char *path, gboolean overwrite, GError **error)
{
  if (!kerf_folder_check (path, overwrite, error))
    return NULL;

  g_autoptr (KerfFolder) folder = g_new (KerfFolder, 1);
  g_autofree char *parent = dup_nearest_existing (path);

  /* Drafts for other folders may stand beside this one, and may not be locked yet. */
  g_autofree char *prefix =
      g_strdup_printf (KERF_DRAFT_PREFIX "%08x-", g_str_equal (parent, path) ? 0 : g_str_hash (path));

  *folder = (KerfFolder){ .path = g_strdup (path),
                          .overwrite = overwrite,
                          .is_new = !g_str_equal (parent, path),
                          .draft = g_strdup_printf ("%s/%sXXXXXX", parent, prefix),
                          .lock = -1,
                          .names = g_ptr_array_new_with_free_func (g_free) };
  for (size_t end = strlen (path); end > 1 && path[end - 1] == '/'; end--)
    folder->path[end - 1] = '\0';

  remove_abandoned_drafts (parent, prefix);
  if (g_mkdtemp_full (folder->draft, 0777) == NULL)
    {
      kerf_path_fail_to_write (path, errno, error);
      g_clear_pointer (&folder->draft, g_free);
      return NULL;
    }
  folder->lock = lock_draft (folder->draft);
  return g_steal_pointer (&folder);
}

void
kerf_folder_free (KerfFolder *folder)
{
  if (folder->draft != NULL)
    kerf_path_remove_folder (folder->draft);
  if (folder->lock >= 0)
    close (folder->lock);
  g_ptr_array_unref (folder->names);
  g_free (folder->draft);
  g_free (folder->path);
  g_free (folder);
}

char *
kerf_folder_add (KerfFolder *folder, const char *name)
{
  g_assert (kerf_folder_takes_name (name));
  g_ptr_array_add (folder->names, g_strdup (name));
  return g_build_filename (folder->draft, name, NULL);
}

void
kerf_folder_blame (const KerfFolder *folder, GError **error)
{
  if (error == NULL || *error == NULL || folder->draft == NULL)
    return;

  g_autofree char *draft = g_filename_display_name (folder->draft);
  g_autofree char *path = g_filename_display_name (folder->path);
  GString *message = g_string_new ((*error)->message);

  g_string_replace (message, draft, path, 0);
  g_free ((*error)->message);
  (*error)->message = g_string_free (message, FALSE);
}

static gboolean
write_list (KerfFolder *folder, GError **error)
{
  g_autofree char *path = g_build_filename (folder->draft, LIST_NAME, NULL);
  g_autoptr (GString) list = g_string_new (NULL);

  for (guint i = 0; i < folder->names->len; i++)
    {
      const char *name = folder->names->pdata[i];
      g_autofree char *file = g_build_filename (folder->draft, name, NULL);
      g_autofree char *fingerprint = dup_fingerprint (file);

      g_string_append_printf (list, "%s %s\n", fingerprint != NULL ? fingerprint : "-", name);
    }
  return kerf_output_save (path, list->str, list->len, error);
}

typedef struct
{
  const KerfFolder *folder;
  atomic_int failure; /* an errno */
} Syncing;

/* The index after the last name stands for the list. */
static void
sync_files (size_t begin, size_t end, void *data)
{
  Syncing *syncing = data;
  const GPtrArray *names = syncing->folder->names;

  for (size_t i = begin; i < end && atomic_load (&syncing->failure) == 0; i++)
    {
      g_autofree char *file =
          g_build_filename (syncing->folder->draft, i < names->len ? names->pdata[i] : LIST_NAME, NULL);
      int code = kerf_path_sync (file);

      if (code != 0)
        atomic_store (&syncing->failure, code);
    }
}

/* The files have been on their way to the disk since they were written. Waiting for several at once lets
 * the file system serve them with one flush. */
static gboolean
sync_draft (const KerfFolder *folder, GError **error)
{
  Syncing syncing = { .folder = folder };

  kerf_parallel_for (folder->names->len + 1, 1, NULL, sync_files, &syncing);

  int code = syncing.failure != 0 ? syncing.failure : kerf_path_sync (folder->draft);

  return code == 0 || kerf_path_fail_to_write (folder->path, code, error);
}

/* Syncs @path and the folders above it, up to the one that the draft was made in. */
static gboolean
sync_up_to_draft (const KerfFolder *folder, const char *path, GError **error)
{
  g_autofree char *top = g_path_get_dirname (folder->draft);
  g_autofree char *parent = g_path_get_dirname (path);
  int code = kerf_path_sync (path);

  if (code != 0)
    return kerf_path_fail_to_write (folder->path, code, error);
  return g_str_equal (path, top) || g_str_equal (path, parent) || sync_up_to_draft (folder, parent, error);
}

static gboolean
check_names (const KerfFolder *folder, GError **error)
{
  for (guint i = 0; i < folder->names->len; i++)
    {
      g_autofree char *file = g_build_filename (folder->path, folder->names->pdata[i], NULL);
      GStatBuf status;

      if (g_lstat (file, &status) == 0 && S_ISDIR (status.st_mode))
        return kerf_path_fail_to_write (file, EISDIR, error);
      if (!check_not_input (folder->path, folder->names->pdata[i], error)
          || !kerf_path_check_free (file, folder->overwrite, error))
        return FALSE;
    }
  return TRUE;
}

/* Notes the two paths, for undoing. */
static gboolean
note_move (GPtrArray *moves, const char *from, const char *to)
{
  g_ptr_array_add (moves, g_strdup (from));
  g_ptr_array_add (moves, g_strdup (to));
  return TRUE;
}

/* Where links are possible, a file that is to be @replaced keeps its name until then. */
static gboolean
set_aside (GPtrArray *moves, const char *file, const char *aside, gboolean replaced)
{
  if ((replaced && link (file, aside) == 0) || g_rename (file, aside) == 0)
    return note_move (moves, file, aside);
  return errno == ENOENT;
}

/* Stale files go first, and the new list comes before its files. */
static gboolean
swap_files (KerfFolder *folder, GPtrArray *moves, GError **error)
{
  g_autoptr (GPtrArray) earlier = find_earlier_set (folder->path);

  g_ptr_array_insert (folder->names, 0, g_strdup (LIST_NAME));
  for (guint i = 0; i < earlier->len + folder->names->len; i++)
    {
      gboolean replaced = i >= earlier->len;
      const char *name = replaced ? folder->names->pdata[i - earlier->len] : earlier->pdata[i];
      g_autofree char *file = g_build_filename (folder->path, name, NULL);
      g_autofree char *aside = g_strdup_printf ("%s/" EARLIER_PREFIX "%u", folder->draft, i);
      g_autofree char *drafted = g_build_filename (folder->draft, name, NULL);

      if (!replaced && g_file_test (drafted, G_FILE_TEST_EXISTS))
        continue;
      if (!set_aside (moves, file, aside, replaced)
          || (replaced && !(g_rename (drafted, file) == 0 && note_move (moves, drafted, file))))
        return kerf_path_fail_to_write (file, errno, error);
    }
  return TRUE;
}

static gboolean
commit_into_existing (KerfFolder *folder, GError **error)
{
  g_autoptr (GPtrArray) moves = g_ptr_array_new_with_free_func (g_free);

  if (!kerf_folder_check (folder->path, folder->overwrite, error) || !check_names (folder, error))
    return FALSE;
  if (swap_files (folder, moves, error) && sync_up_to_draft (folder, folder->path, error))
    return TRUE;
  for (guint i = moves->len; i > 0; i -= 2)
    g_rename (moves->pdata[i - 1], moves->pdata[i - 2]);
  return FALSE;
}

gboolean
kerf_folder_commit (KerfFolder *folder, GError **error)
{
  g_autofree char *parent = g_path_get_dirname (folder->path);

  if (!write_list (folder, error))
    {
      kerf_folder_blame (folder, error);
      return FALSE;
    }
  if (!sync_draft (folder, error))
    return FALSE;
  if (!folder->is_new || g_file_test (folder->path, G_FILE_TEST_IS_DIR))
    return commit_into_existing (folder, error);
  if (g_mkdir_with_parents (parent, 0777) != 0 || g_rename (folder->draft, folder->path) != 0)
    return kerf_path_fail_to_write (folder->path, errno, error);
  if (!sync_up_to_draft (folder, parent, error))
    {
      g_rename (folder->path, folder->draft);
      return FALSE;
    }
  g_clear_pointer (&folder->draft, g_free);
  return TRUE;
}

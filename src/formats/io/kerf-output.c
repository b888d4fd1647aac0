/* Where the file system allows, the file has no name until the commit, so a kill leaves nothing behind. */
#include "io/kerf-output.h"

#include "io/kerf-path.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define GATHERED_BYTES (256 << 10)

struct KerfOutput
{
  char *path;
  char *draft_path;
  gboolean draft_exists;
  int fd;
  guint64 length;
  GString *gathered;
  atomic_int failure; /* the first errno */
};

static void
keep_failure (KerfOutput *output, int code)
{
  int none = 0;

  atomic_compare_exchange_strong (&output->failure, &none, code);
}

/* Returns an errno, or 0. */
static int
open_draft (KerfOutput *output)
{
  g_autofree char *folder = g_path_get_dirname (output->path);
  g_autofree char *unique = g_uuid_string_random ();
  struct stat earlier;
  gboolean replaces = stat (output->path, &earlier) == 0;

  if (replaces && !S_ISREG (earlier.st_mode))
    return S_ISDIR (earlier.st_mode) ? EISDIR : EINVAL;
  if (replaces && access (output->path, W_OK) != 0)
    return errno;

  output->draft_path = g_strdup_printf ("%s/.kerf-%s", folder, unique);
  if (access ("/proc/self/fd", X_OK) == 0)
    output->fd = open (folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
  if (output->fd < 0)
    {
      output->fd = open (output->draft_path, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
      if (output->fd < 0)
        return errno;
      output->draft_exists = TRUE;
    }
  if (replaces)
    fchmod (output->fd, earlier.st_mode & 0777);
  return 0;
}

KerfOutput *
kerf_output_new (const char *path, GError **error)
{
  g_autoptr (KerfOutput) output = g_new0 (KerfOutput, 1);
  g_autofree char *linked = realpath (path, NULL);

  output->path = g_strdup (linked != NULL ? linked : path);
  output->fd = -1;
  output->gathered = g_string_new (NULL);

  int code = open_draft (output);

  if (code != 0)
    {
      kerf_path_fail_to_write (path, code, error);
      return NULL;
    }
  return g_steal_pointer (&output);
}

void
kerf_output_free (KerfOutput *output)
{
  if (output->fd >= 0)
    close (output->fd);
  if (output->draft_exists)
    unlink (output->draft_path);
  g_string_free (output->gathered, TRUE);
  g_free (output->draft_path);
  g_free (output->path);
  g_free (output);
}

void
kerf_output_write_at (KerfOutput *output, guint64 offset, const void *bytes, size_t size)
{
  for (size_t done = 0; done < size && !kerf_output_has_failed (output);)
    {
      ssize_t written =
          pwrite (output->fd, (const char *) bytes + done, size - done, (off_t) (offset + done));

      if (written >= 0)
        done += written;
      else if (errno != EINTR)
        keep_failure (output, errno);
    }

  /* The disk works while the rest is computed. Any failure shows again in the sync. */
  if (size > 0)
    sync_file_range (output->fd, (off_t) offset, (off_t) size, SYNC_FILE_RANGE_WRITE);
}

static void
append (KerfOutput *output, const void *bytes, size_t size)
{
  kerf_output_write_at (output, output->length, bytes, size);
  output->length += size;
}

static void
flush (KerfOutput *output)
{
  append (output, output->gathered->str, output->gathered->len);
  g_string_truncate (output->gathered, 0);
}

void
kerf_output_write (KerfOutput *output, const void *bytes, size_t size)
{
  if (output->gathered->len + size > GATHERED_BYTES)
    flush (output);
  if (size >= GATHERED_BYTES)
    append (output, bytes, size);
  else
    g_string_append_len (output->gathered, bytes, size);
}

void
kerf_output_drain (KerfOutput *output, GString *text)
{
  kerf_output_write (output, text->str, text->len);
  g_string_truncate (text, 0);
}

gboolean
kerf_output_has_failed (KerfOutput *output)
{
  return atomic_load (&output->failure) != 0;
}

gboolean
kerf_output_commit (KerfOutput *output, GError **error)
{
  g_autofree char *folder = g_path_get_dirname (output->path);
  g_autofree char *folder_name = g_path_get_basename (folder);
  gboolean syncs = !g_str_has_prefix (folder_name, KERF_DRAFT_PREFIX);

  flush (output);
  if (syncs && !kerf_output_has_failed (output))
    keep_failure (output, kerf_descriptor_sync (output->fd));
  if (kerf_output_has_failed (output))
    return kerf_path_fail_to_write (output->path, atomic_load (&output->failure), error);

  if (!output->draft_exists)
    {
      g_autofree char *nameless = g_strdup_printf ("/proc/self/fd/%d", output->fd);

      if (linkat (AT_FDCWD, nameless, AT_FDCWD, output->draft_path, AT_SYMLINK_FOLLOW) != 0)
        return kerf_path_fail_to_write (output->path, errno, error);
      output->draft_exists = TRUE;
    }
  if (close (g_steal_fd (&output->fd)) != 0 || rename (output->draft_path, output->path) != 0)
    return kerf_path_fail_to_write (output->path, errno, error);
  output->draft_exists = FALSE;

  int code = syncs ? kerf_path_sync (folder) : 0;

  return code == 0 || kerf_path_fail_to_write (output->path, code, error);
}

gboolean
kerf_output_save (const char *path, const void *bytes, size_t size, GError **error)
{
  g_autoptr (KerfOutput) output = kerf_output_new (path, error);

  if (output != NULL)
    kerf_output_write (output, bytes, size);
  return output != NULL && kerf_output_commit (output, error);
}

#include "io/kerf-source.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

G_LOCK_DEFINE_STATIC (inputs);
static GHashTable *inputs; /* a set of identities */

/* NULL when there is no such file. The time tells a new file that was given a deleted one's inode. */
static char *
dup_identity (const char *path)
{
  struct stat status;

  if (stat (path, &status) != 0)
    return NULL;
  return g_strdup_printf ("%llu %llu %lld.%ld", (unsigned long long) status.st_dev,
                          (unsigned long long) status.st_ino, (long long) status.st_mtim.tv_sec,
                          (long) status.st_mtim.tv_nsec);
}

void
kerf_source_note_input (const char *path)
{
  char *identity = dup_identity (path);

  if (identity == NULL)
    return;
  G_LOCK (inputs);
  if (inputs == NULL)
    inputs = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_hash_table_add (inputs, identity);
  G_UNLOCK (inputs);
}

gboolean
kerf_source_is_input (const char *path)
{
  g_autofree char *identity = dup_identity (path);
  gboolean is_input;

  G_LOCK (inputs);
  is_input = identity != NULL && inputs != NULL && g_hash_table_contains (inputs, identity);
  G_UNLOCK (inputs);
  return is_input;
}

static gboolean
fail_with_errno (GError **error)
{
  int code = errno;

  g_set_error (error, G_IO_ERROR, g_io_error_from_errno (code), "%s.", g_strerror (code));
  return FALSE;
}

static gboolean
open_source (KerfSource *source, GError **error)
{
  struct stat status;

  /* Without O_NONBLOCK, opening a named pipe would wait for its writer. */
  source->fd = open (source->path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (source->fd < 0 || fstat (source->fd, &status) != 0)
    return fail_with_errno (error);
  if (S_ISDIR (status.st_mode))
    return kerf_fail (error, KERF_ERROR_FORMAT, _ ("It is a folder, not a file."));
  if (!S_ISREG (status.st_mode))
    return kerf_fail (error, KERF_ERROR_FORMAT,
                      _ ("It is a pipe or a device. Save its content as a file first."));
  if (status.st_size == 0)
    return kerf_fail (error, KERF_ERROR_FORMAT, _ ("The file is empty."));
  source->size = status.st_size;
  return TRUE;
}

KerfSource *
kerf_source_new (const char *path, GError **error)
{
  g_autoptr (KerfSource) source = g_new0 (KerfSource, 1);

  source->path = g_strdup (path);
  return open_source (source, error) ? g_steal_pointer (&source) : NULL;
}

void
kerf_source_free (KerfSource *source)
{
  if (source->fd >= 0)
    close (source->fd);
  g_free (source->path);
  g_free (source);
}

gboolean
kerf_source_read (const KerfSource *source, guint64 offset, void *buffer, size_t size, GError **error)
{
  for (size_t done = 0; done < size;)
    {
      ssize_t count = pread (source->fd, (char *) buffer + done, size - done, (off_t) (offset + done));

      if (count > 0)
        done += count;
      else if (count == 0)
        return kerf_fail (error, KERF_ERROR_FORMAT, _ ("The file became shorter while it was being read."));
      else if (errno != EINTR)
        return fail_with_errno (error);
    }
  return TRUE;
}

void
kerf_source_blame (const char *path, GError **error)
{
  if (error == NULL || g_error_matches (*error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return;

  g_autofree char *name = g_filename_display_name (path);
  g_autofree char *cause = (*error)->message;

  /* Translators: the first %s is a file name, the second a sentence that gives the cause. */
  (*error)->message = g_strdup_printf (_ ("Cannot open “%s”. %s"), name, cause);
}

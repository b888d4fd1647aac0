#include "kerf-source.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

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

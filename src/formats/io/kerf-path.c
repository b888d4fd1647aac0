#include "io/kerf-path.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

/* Leaves space for a number and an extension within the 255 bytes of most file systems. */
#define LONGEST_NAME_BYTES 120

gboolean
kerf_path_has_extension (const char *path, const char *extension)
{
  const char *dot = strrchr (path, '.');

  return dot != NULL && g_ascii_strcasecmp (dot + 1, extension) == 0;
}

char *
kerf_path_dup_stem (const char *path)
{
  char *stem = g_filename_display_basename (path);
  char *dot = strrchr (stem, '.');

  if (dot != NULL && dot > stem)
    *dot = '\0';
  return stem;
}

gboolean
kerf_path_check_free (const char *path, gboolean overwrite, GError **error)
{
  GStatBuf status;

  if (overwrite || g_lstat (path, &status) != 0)
    return TRUE;

  g_autofree char *name = g_filename_display_name (path);

  g_set_error (error, G_IO_ERROR, G_IO_ERROR_EXISTS, _ ("The file “%s” already exists."), name);
  return FALSE;
}

static gboolean
is_windows_device (const char *name)
{
  return g_regex_match_simple ("^(con|prn|aux|nul|com[0-9]|lpt[0-9])(\\.|$)", name, G_REGEX_CASELESS, 0);
}

char *
kerf_safe_file_name (const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  GString *name = g_string_new (NULL);

  for (const char *at = valid; *at != '\0' && name->len < LONGEST_NAME_BYTES; at = g_utf8_next_char (at))
    {
      gunichar c = g_utf8_get_char (at);
      gboolean plain = c < 128 ? g_ascii_isalnum (c) || strchr ("_.+", (int) c) != NULL
                               : g_unichar_isgraph (c) && !g_unichar_isspace (c) && c != 0xfffd;

      if (plain && (c != '.' || name->len > 0))
        g_string_append_unichar (name, c);
      else if (name->len > 0 && name->str[name->len - 1] != '-')
        g_string_append_c (name, '-');
    }
  while (name->len > 0 && strchr ("-.", name->str[name->len - 1]) != NULL)
    g_string_truncate (name, name->len - 1);
  if (name->len == 0)
    g_string_append (name, "part");
  if (is_windows_device (name->str))
    g_string_prepend_c (name, '_');
  return g_string_free (name, FALSE);
}

void
kerf_path_remove_folder (const char *path)
{
  g_autoptr (GDir) dir = g_dir_open (path, 0, NULL);

  for (const char *name; dir != NULL && (name = g_dir_read_name (dir)) != NULL;)
    {
      g_autofree char *file = g_build_filename (path, name, NULL);

      g_unlink (file);
    }
  g_rmdir (path);
}

int
kerf_descriptor_sync (int fd)
{
  while (fsync (fd) != 0)
    if (errno != EINTR)
      /* EINVAL is how a file system says that it has no sync. */
      return errno == EINVAL ? 0 : errno;
  return 0;
}

int
kerf_path_sync (const char *path)
{
  int fd = open (path, O_RDONLY | O_CLOEXEC);

  /* A drop folder takes files, but cannot be opened. */
  if (fd < 0)
    return errno == EACCES ? 0 : errno;

  int code = kerf_descriptor_sync (fd);

  close (fd);
  return code;
}

gboolean
kerf_path_fail_to_write (const char *path, int code, GError **error)
{
  g_autofree char *name = g_filename_display_name (path);

  /* Translators: the first %s is a file name, the second a reason such as "No space left on device". */
  g_set_error (error, G_IO_ERROR, code == EEXIST ? G_IO_ERROR_FAILED : g_io_error_from_errno (code),
               _ ("Cannot write “%s”: %s."), name, g_strerror (code));
  return FALSE;
}

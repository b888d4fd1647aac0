#include "project/kerf-project-fingerprint.h"

#include "io/kerf-zip.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

/* An archive ends in its directory, which has the size and CRC of every entry. */
#define TAIL_BYTES ((off_t) 100 * KERF_ZIP_MAX_ENTRIES)

/* A file that cannot be read counts as an empty one, which no project is. */
static void
add_tail (GChecksum *checksum, const char *path, off_t size)
{
  int file = open (path, O_RDONLY | O_CLOEXEC);
  off_t offset = MAX (size - TAIL_BYTES, 0);
  guchar block[16384];

  if (file < 0)
    return;
  for (ssize_t count; (count = pread (file, block, sizeof block, offset)) > 0; offset += count)
    g_checksum_update (checksum, block, count);
  close (file);
}

KerfFingerprint
kerf_project_fingerprint (const char *path)
{
  g_autoptr (GChecksum) checksum = g_checksum_new (G_CHECKSUM_MD5);
  g_autofree char *digits = NULL;
  struct stat status;

  if (stat (path, &status) != 0 || !S_ISREG (status.st_mode))
    return KERF_FINGERPRINT_NONE;
  add_tail (checksum, path, status.st_size);
  digits = g_strndup (g_checksum_get_string (checksum), 2 * sizeof (KerfFingerprint));
  return g_ascii_strtoull (digits, NULL, 16) | 1;
}

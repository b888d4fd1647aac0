/* libarchive only walks forward, so going back to an earlier entry opens the archive again. */
#include "io/kerf-zip.h"

#include <archive.h>
#include <archive_entry.h>
#include <errno.h>
#include <locale.h>
#include <string.h>

#define BLOCK_BYTES (64 << 10)

struct KerfZipReader
{
  const KerfSource *source;
  GHashTable *indices; /* folded name to index + 1 */
  locale_t utf8; /* libarchive converts names to the locale's encoding, and loses those that do not fit */

  struct archive *archive;
  guint64 offset;
  GError *read_error;
  char block[BLOCK_BYTES];

  int index; /* of the current entry */
  char *name;
  guint64 unread;
};

gboolean
kerf_zip_is_archive (const KerfSource *source)
{
  char mark[4];

  return source->size >= sizeof mark && kerf_source_read (source, 0, mark, sizeof mark, NULL)
         && (memcmp (mark, "PK\3\4", 4) == 0 || memcmp (mark, "PK\5\6", 4) == 0);
}

static la_ssize_t
read_block (struct archive *archive, void *data, const void **out_block)
{
  KerfZipReader *reader = data;
  size_t size = MIN (BLOCK_BYTES, reader->source->size - reader->offset);

  if (reader->read_error != NULL
      || !kerf_source_read (reader->source, reader->offset, reader->block, size, &reader->read_error))
    return ARCHIVE_FATAL;
  reader->offset += size;
  *out_block = reader->block;
  return (la_ssize_t) size;
}

static la_int64_t
seek (struct archive *archive, void *data, la_int64_t distance, int whence)
{
  KerfZipReader *reader = data;
  guint64 start = whence == SEEK_SET ? 0 : whence == SEEK_CUR ? reader->offset : reader->source->size;

  if (start + (guint64) distance > reader->source->size)
    return ARCHIVE_FATAL;
  reader->offset = start + (guint64) distance;
  return (la_int64_t) reader->offset;
}

static gboolean
fail (const KerfZipReader *reader, GError **error)
{
  if (reader->read_error != NULL)
    {
      g_propagate_error (error, g_error_copy (reader->read_error));
      return FALSE;
    }
  if (reader->name == NULL)
    return kerf_fail (error, KERF_ERROR_FORMAT,
                      _ ("The ZIP archive is damaged or cut short: its list of entries cannot be read."));

  const char *reason = archive_error_string (reader->archive);
  g_autofree char *valid = g_utf8_make_valid (reason != NULL ? reason : g_strerror (EIO), -1);

  /* Translators: the first %s is a name within a ZIP archive, the second a technical reason in English. */
  return kerf_fail (error, KERF_ERROR_FORMAT, _ ("The entry “%s” cannot be unpacked: %s."), reader->name,
                    g_strchomp (valid));
}

static gboolean
rewind_archive (KerfZipReader *reader, GError **error)
{
  archive_read_free (reader->archive);
  reader->archive = archive_read_new ();
  reader->offset = 0;
  reader->index = -1;
  archive_read_support_format_zip_seekable (reader->archive);
  archive_read_set_read_callback (reader->archive, read_block);
  archive_read_set_seek_callback (reader->archive, seek);
  archive_read_set_callback_data (reader->archive, reader);
  return archive_read_open1 (reader->archive) == ARCHIVE_OK || fail (reader, error);
}

static char *
fold_name (const char *name)
{
  return g_strdelimit (g_ascii_strdown (name + (*name == '/'), -1), "\\", '/');
}

/* Leaves @out_entry NULL at the archive's end. @out_name may be NULL. */
static gboolean
advance (KerfZipReader *reader, struct archive_entry **out_entry, char **out_name, GError **error)
{
  locale_t before = uselocale (reader->utf8);
  int status = archive_read_next_header (reader->archive, out_entry);
  gboolean found = status == ARCHIVE_OK || status == ARCHIVE_WARN;
  const char *name = found && out_name != NULL ? archive_entry_pathname (*out_entry) : NULL;

  uselocale (before);
  if (name != NULL)
    *out_name = fold_name (name);
  if (!found)
    *out_entry = NULL;
  reader->index++;
  return found || status == ARCHIVE_EOF || fail (reader, error);
}

KerfZipReader *
kerf_zip_reader_new (const KerfSource *source, GError **error)
{
  g_autoptr (KerfZipReader) reader = g_new0 (KerfZipReader, 1);

  reader->source = source;
  reader->indices = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  reader->utf8 = newlocale (LC_CTYPE_MASK, "C.UTF-8", NULL);
  if (!rewind_archive (reader, error))
    return NULL;

  while (reader->index < KERF_ZIP_MAX_ENTRIES)
    {
      struct archive_entry *entry;
      char *name = NULL;

      if (!advance (reader, &entry, &name, error))
        return NULL;
      if (entry == NULL)
        return g_steal_pointer (&reader);
      if (name != NULL)
        g_hash_table_insert (reader->indices, name, GINT_TO_POINTER (reader->index + 1));
    }
  g_set_error (error, KERF_ERROR, KERF_ERROR_LIMIT,
               _ ("The archive has more than %u entries, which is the most that Kerf reads."),
               KERF_ZIP_MAX_ENTRIES);
  return NULL;
}

void
kerf_zip_reader_free (KerfZipReader *reader)
{
  archive_read_free (reader->archive);
  if (reader->utf8 != NULL)
    freelocale (reader->utf8);
  g_hash_table_unref (reader->indices);
  g_clear_error (&reader->read_error);
  g_free (reader->name);
  g_free (reader);
}

int
kerf_zip_reader_find (const KerfZipReader *reader, const char *name)
{
  g_autofree char *folded = fold_name (name);

  return GPOINTER_TO_INT (g_hash_table_lookup (reader->indices, folded)) - 1;
}

gboolean
kerf_zip_reader_open (KerfZipReader *reader, const char *name, guint64 most_bytes, guint64 *out_size,
                      GError **error)
{
  int index = kerf_zip_reader_find (reader, name);
  struct archive_entry *entry = NULL;

  g_free (reader->name);
  reader->name = g_utf8_make_valid (name, -1);
  if (index < 0)
    return kerf_fail (error, KERF_ERROR_FORMAT, _ ("The archive lacks the entry “%s”."), reader->name);
  if (index <= reader->index && !rewind_archive (reader, error))
    return FALSE;
  while (reader->index < index)
    if (!advance (reader, &entry, NULL, error))
      return FALSE;
  if (entry == NULL)
    return fail (reader, error);
  if (archive_entry_is_encrypted (entry))
    return kerf_fail (error, KERF_ERROR_FORMAT, _ ("The entry “%s” is encrypted."), reader->name);

  reader->unread = (guint64) archive_entry_size (entry);
  if (reader->unread > most_bytes)
    {
      g_autofree char *size = g_format_size (reader->unread);
      g_autofree char *limit = g_format_size (most_bytes);

      /* Translators: a name within a ZIP archive, then two sizes such as "4.2 GB". */
      return kerf_fail (error, KERF_ERROR_LIMIT,
                        _ ("The entry “%s” unpacks to %s, which is more than the limit of %s."), reader->name,
                        size, limit);
    }
  if (out_size != NULL)
    *out_size = reader->unread;
  return TRUE;
}

gssize
kerf_zip_reader_read (KerfZipReader *reader, void *buffer, size_t size, GError **error)
{
  size_t wanted = MIN (size, reader->unread);
  la_ssize_t count = wanted > 0 ? archive_read_data (reader->archive, buffer, wanted) : 0, surplus = 0;
  char beyond;

  /* Reading past the end is what verifies the checksum. */
  if (count >= 0 && wanted == reader->unread)
    surplus = archive_read_data (reader->archive, &beyond, 1);
  if (count < 0 || surplus < 0)
    {
      fail (reader, error);
      return -1;
    }
  if ((size_t) count < wanted || surplus > 0)
    {
      g_set_error (error, KERF_ERROR, KERF_ERROR_FORMAT,
                   _ ("The entry “%s” is not of the size that the archive states."), reader->name);
      return -1;
    }
  reader->unread -= count;
  return count;
}

GBytes *
kerf_zip_reader_load (KerfZipReader *reader, const char *name, guint64 most_bytes, GError **error)
{
  g_autofree char *bytes = NULL;
  guint64 size, done = 0;

  if (!kerf_zip_reader_open (reader, name, most_bytes, &size, error))
    return NULL;
  do
    {
      size_t step = MIN (size - done, MAX (done, BLOCK_BYTES));

      bytes = g_realloc (bytes, done + step + 1);
      if (kerf_zip_reader_read (reader, bytes + done, step, error) < 0)
        return NULL;
      done += step;
    }
  while (done < size);
  bytes[size] = '\0';
  return g_bytes_new_take (g_steal_pointer (&bytes), size);
}

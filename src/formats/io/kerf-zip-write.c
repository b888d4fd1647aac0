#include "io/kerf-zip.h"

#include <archive.h>
#include <archive_entry.h>
#include <errno.h>

/* Leaves space below 4 GiB for headers, and for data that deflating makes larger. */
#define MOST_PLAIN_BYTES G_GUINT64_CONSTANT (4000000000)

struct KerfZipWriter
{
  struct archive *archive;
  char *failure; /* the first of libarchive's own; the output keeps those of the disk */
};

static la_ssize_t
write_block (struct archive *archive, void *output, const void *bytes, size_t size)
{
  kerf_output_write (output, bytes, size);
  return (la_ssize_t) size;
}

static void
check (KerfZipWriter *writer, la_ssize_t status)
{
  if (status < ARCHIVE_WARN && writer->failure == NULL)
    {
      const char *reason = archive_error_string (writer->archive);

      writer->failure = g_strdup (reason != NULL ? reason : g_strerror (EIO));
    }
}

KerfZipWriter *
kerf_zip_writer_new (KerfOutput *output, guint64 most_bytes)
{
  KerfZipWriter *writer = g_new0 (KerfZipWriter, 1);

  writer->archive = archive_write_new ();
  check (writer, archive_write_set_format_zip (writer->archive));

  /* On meshes, the usual level 6 takes several times as long to save a sixth. */
  check (writer, archive_write_set_options (writer->archive, "zip:compression-level=2"));
  if (most_bytes < MOST_PLAIN_BYTES)
    check (writer, archive_write_set_options (writer->archive, "zip:!zip64"));

  /* Without blocks there is no padding after the archive's end. */
  check (writer, archive_write_set_bytes_per_block (writer->archive, 0));
  check (writer, archive_write_open (writer->archive, output, NULL, write_block, NULL));
  return writer;
}

void
kerf_zip_writer_free (KerfZipWriter *writer)
{
  archive_write_free (writer->archive);
  g_free (writer->failure);
  g_free (writer);
}

/* With no time set, the entry is dated 1980 in every time zone. */
void
kerf_zip_writer_begin (KerfZipWriter *writer, const char *name)
{
  struct archive_entry *entry = archive_entry_new ();

  archive_entry_set_pathname (entry, name);
  archive_entry_set_filetype (entry, AE_IFREG);
  archive_entry_set_perm (entry, 0644);
  if (writer->failure == NULL)
    check (writer, archive_write_header (writer->archive, entry));
  archive_entry_free (entry);
}

void
kerf_zip_writer_write (KerfZipWriter *writer, const void *bytes, size_t size)
{
  /* libarchive takes no more than an int at a time. */
  for (size_t done = 0; done < size && writer->failure == NULL; done += 1 << 30)
    check (writer,
           archive_write_data (writer->archive, (const char *) bytes + done, MIN (size - done, 1 << 30)));
}

void
kerf_zip_writer_add (KerfZipWriter *writer, const char *name, const void *bytes, size_t size)
{
  kerf_zip_writer_begin (writer, name);
  kerf_zip_writer_write (writer, bytes, size);
}

gboolean
kerf_zip_writer_finish (KerfZipWriter *writer, GError **error)
{
  check (writer, archive_write_close (writer->archive));
  if (writer->failure == NULL)
    return TRUE;
  /* Translators: %s is a technical reason in English. */
  g_set_error (error, G_IO_ERROR, G_IO_ERROR_FAILED, _ ("Cannot pack the archive: %s."), writer->failure);
  return FALSE;
}

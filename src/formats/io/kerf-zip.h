/* ZIP archives, as 3MF and project files use them. An entry's name is only ever compared, never used as
 * a path. Reading errors name the entry but not the archive, which is the caller's to add. */
#pragma once

#include "io/kerf-output.h"
#include "io/kerf-source.h"

#define KERF_ZIP_MAX_ENTRIES 100000

typedef struct KerfZipReader KerfZipReader;
typedef struct KerfZipWriter KerfZipWriter;

gboolean kerf_zip_is_archive (const KerfSource *source);

/* Borrows @source. */
KerfZipReader *kerf_zip_reader_new (const KerfSource *source, GError **error);
void kerf_zip_reader_free (KerfZipReader *reader);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfZipReader, kerf_zip_reader_free)

/* The entry's index in the archive, or -1. Letter case and a leading slash do not count.
 * Opening entries in the order of their indices is fastest. */
int kerf_zip_reader_find (const KerfZipReader *reader, const char *name);

/* Starts on an entry, and refuses one that unpacks to more than @most_bytes. @out_size, which may be
 * NULL, gets the size that the archive states; reading never yields more. */
gboolean kerf_zip_reader_open (KerfZipReader *reader, const char *name, guint64 most_bytes, guint64 *out_size,
                               GError **error);

/* Returns how many bytes it read, which is less than @size only at the entry's end, or -1. */
gssize kerf_zip_reader_read (KerfZipReader *reader, void *buffer, size_t size, GError **error);

/* A whole entry. Memory is taken as the bytes arrive, not on the archive's word. */
GBytes *kerf_zip_reader_load (KerfZipReader *reader, const char *name, guint64 most_bytes, GError **error);

/* Borrows @output. The same entries always give the same bytes. @most_bytes bounds their total size:
 * near 4 GB and above the archive is ZIP64, which fewer programs read. */
KerfZipWriter *kerf_zip_writer_new (KerfOutput *output, guint64 most_bytes);
void kerf_zip_writer_free (KerfZipWriter *writer);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfZipWriter, kerf_zip_writer_free)

/* Writing needs no checks; the first failure is kept for kerf_zip_writer_finish(). */
void kerf_zip_writer_begin (KerfZipWriter *writer, const char *name);
void kerf_zip_writer_write (KerfZipWriter *writer, const void *bytes, size_t size);

/* A whole entry. */
void kerf_zip_writer_add (KerfZipWriter *writer, const char *name, const void *bytes, size_t size);

/* Ends the archive. The caller then commits the output. */
gboolean kerf_zip_writer_finish (KerfZipWriter *writer, GError **error);

/* Writes a file so that it appears whole or not at all: an earlier file of that name survives a full
 * disk, an error and a kill. Writing needs no checks; the first failure is kept for the commit. */
#pragma once

#include "base/error.h"

typedef struct KerfOutput KerfOutput;

KerfOutput *kerf_output_new (const char *path, GError **error);

/* Discards the file unless it was committed. */
void kerf_output_free (KerfOutput *output);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfOutput, kerf_output_free)

/* Appends. Small writes are gathered. */
void kerf_output_write (KerfOutput *output, const void *bytes, size_t size);

/* Appends @text and empties it. */
void kerf_output_drain (KerfOutput *output, GString *text);

/* For files whose layout is known beforehand: safe on several threads at once, and not to be mixed
 * with appending. */
void kerf_output_write_at (KerfOutput *output, guint64 offset, const void *bytes, size_t size);

/* Whether a write has failed, so that a long writer can stop early. */
gboolean kerf_output_has_failed (KerfOutput *output);

/* Waits until what was written is on the disk: for files that cannot be made again. */
void kerf_output_sync (KerfOutput *output);

/* Gives the file its name, replacing any earlier one. */
gboolean kerf_output_commit (KerfOutput *output, GError **error);

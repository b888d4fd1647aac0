/* Writes a file so that it appears whole or not at all: an earlier file of that name survives a full
 * disk, an error, a kill and a pulled plug. Writing needs no checks; the first failure is kept for the
 * commit. */
#pragma once

#include "base/error.h"

/* Starts the name of a KerfFolder's draft. Files in one are synced together when it is committed. */
#define KERF_DRAFT_PREFIX ".kerf-draft-"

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

/* Gives the file its name, replacing any earlier one, and waits until both are on the disk. If only the
 * name could not be synced, it fails with the new file in place. */
gboolean kerf_output_commit (KerfOutput *output, GError **error);

/* A whole file at once. */
gboolean kerf_output_save (const char *path, const void *bytes, size_t size, GError **error);

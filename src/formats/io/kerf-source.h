/* A file open for reading. It is never mapped, since another program may shorten it meanwhile.
 * Errors give the cause alone; kerf_source_blame() puts the file's name before it. */
#pragma once

#include "base/error.h"

typedef struct
{
  char *path;
  guint64 size;
  int fd;
} KerfSource;

/* Refuses an empty file, and anything but a regular one. */
KerfSource *kerf_source_new (const char *path, GError **error);
void kerf_source_free (KerfSource *source);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfSource, kerf_source_free)

/* Inputs are the files that a person has opened, which no export to a folder may delete. They are known by
 * device and inode, so by any spelling of their paths, until they change or the process ends. Safe on any
 * thread. */
void kerf_source_note_input (const char *path);
gboolean kerf_source_is_input (const char *path);

/* Reads exactly @size bytes. Safe on several threads at once. */
gboolean kerf_source_read (const KerfSource *source, guint64 offset, void *buffer, size_t size,
                           GError **error);

/* Turns the cause in @error into "Cannot open “@path”. Cause." Leaves a cancellation alone. */
void kerf_source_blame (const char *path, GError **error);

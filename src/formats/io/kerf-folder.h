/* Writes a set of files into a folder, all of them or none. A hidden list in the folder records them, so
 * that the next set can replace this one without touching anybody else's files. */
#pragma once

#include "base/error.h"

typedef struct KerfFolder KerfFolder;

/* Fails with G_IO_ERROR_EXISTS when @path holds an earlier set, unless @overwrite, and in any case with
 * KERF_ERROR_IMPOSSIBLE when one of that set is an input (see kerf-source.h). Changes nothing, so it can be
 * called before long work. */
gboolean kerf_folder_check (const char *path, gboolean overwrite, GError **error);

/* Checks as kerf_folder_check() does. The folder and its parents need not exist. */
KerfFolder *kerf_folder_new (const char *path, gboolean overwrite, GError **error);

/* Discards the files unless they were committed. */
void kerf_folder_free (KerfFolder *folder);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfFolder, kerf_folder_free)

/* Whether @name is that of a file that is not hidden, on one line. */
gboolean kerf_folder_takes_name (const char *name);

/* Returns the temporary path at which the caller is to write the file that will be called @name, which must
 * be such a name. */
char *kerf_folder_add (KerfFolder *folder, const char *name);

/* Puts the files in place and removes the rest of the earlier set. Without overwrite, fails with
 * G_IO_ERROR_EXISTS if one of the names is taken. It never replaces an input. After a success, all is on the
 * disk. */
gboolean kerf_folder_commit (KerfFolder *folder, GError **error);

/* Rewrites temporary paths in the message of @error to the names that the files would have had. */
void kerf_folder_blame (const KerfFolder *folder, GError **error);

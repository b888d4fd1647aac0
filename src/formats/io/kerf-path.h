/* The names of files, and what every writer does with them. */
#pragma once

#include "base/error.h"

/* Whether @path ends in a dot and @extension, in either case. */
gboolean kerf_path_has_extension (const char *path, const char *extension);

/* The file's name for showing, less its folder and extension. */
char *kerf_path_dup_stem (const char *path);

/* Fails with G_IO_ERROR_EXISTS when something is at @path, unless @overwrite. */
gboolean kerf_path_check_free (const char *path, gboolean overwrite, GError **error);

/* Makes any text a file name, less its extension, that every common file system takes. */
char *kerf_safe_file_name (const char *text);

/* Removes a folder that holds only files, as far as it can. */
void kerf_path_remove_folder (const char *path);

/* Wait until a file, or the names in a folder, are on the disk. They return an errno, or 0. */
int kerf_descriptor_sync (int fd);
int kerf_path_sync (const char *path);

/* Sets "Cannot write “@path”" with the reason for errno @code, and returns FALSE. It is never
 * G_IO_ERROR_EXISTS, which callers answer by asking whether to overwrite. */
gboolean kerf_path_fail_to_write (const char *path, int code, GError **error);

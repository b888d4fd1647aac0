/* The names of files that are about to be written. */
#pragma once

#include "base/error.h"

/* Fails with G_IO_ERROR_EXISTS when something is at @path, unless @overwrite. */
gboolean kerf_path_check_free (const char *path, gboolean overwrite, GError **error);

/* Makes any text a file name, less its extension, that every common file system takes. */
char *kerf_safe_file_name (const char *text);

/* Sets "Cannot write “@path”" with the reason for errno @code, and returns FALSE. It is never
 * G_IO_ERROR_EXISTS, which callers answer by asking whether to overwrite. */
gboolean kerf_path_fail_to_write (const char *path, int code, GError **error);

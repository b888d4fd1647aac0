/* Writes a tool path as RS-274, in the words that LinuxCNC and GRBL share. */
#pragma once

#include "base/error.h"
#include "toolpath/toolpath.h"

/* Fails unless @path has an extension of G-code. */
gboolean kerf_gcode_check_extension (const char *path, GError **error);

/* @title, which may be any text, goes into a comment. Replaces any file at @path whole or not at all. */
gboolean kerf_gcode_write (const char *path, const KerfToolpath *toolpath, const char *title,
                           const KerfJob *job, GError **error);

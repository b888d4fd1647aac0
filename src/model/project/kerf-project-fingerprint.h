/* Tells whether a project's file still holds what was read from it or written to it. It goes by content,
 * since times are coarse on some disks and are changed by programs that copy files. */
#pragma once

#include <glib.h>

typedef guint64 KerfFingerprint;

#define KERF_FINGERPRINT_NONE 0 /* there is no file */

/* Touches the disk. */
KerfFingerprint kerf_project_fingerprint (const char *path);

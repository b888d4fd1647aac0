/* Errors that a file or a person can cause. Messages are translated, whole sentences that name the
 * cause and, where there is one, the remedy. Cancelling is G_IO_ERROR_CANCELLED. */
#pragma once

#include <gio/gio.h>
#include <glib/gi18n-lib.h>

#define KERF_ERROR (kerf_error_quark ())

typedef enum
{
  KERF_ERROR_SETTING,    /* a value outside its allowed range, or settings that contradict each other */
  KERF_ERROR_FORMAT,     /* a file that is damaged or of another kind */
  KERF_ERROR_LIMIT,      /* more than a stated limit */
  KERF_ERROR_NOT_SOLID,  /* the job needs, or failed to give, a closed mesh */
  KERF_ERROR_IMPOSSIBLE, /* sound settings that have no answer on this part */
  KERF_ERROR_LIBRARY,    /* GEOS or Qhull failed */
} KerfError;

GQuark kerf_error_quark (void);

/* Sets @error and returns FALSE, for `return kerf_fail (...)`. */
#define kerf_fail(error, code, ...) (g_set_error ((error), KERF_ERROR, (code), __VA_ARGS__), FALSE)

/* Checks an invariant that costs a pass over the data, in debug and sanitizer builds. The structures have
 * validators for this, such as kerf_mesh_is_valid(). */
#define kerf_validate(condition) g_assert (!KERF_DEBUG || (condition))

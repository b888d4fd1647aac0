/* Lengths of time as text. */
#pragma once

#include <glib.h>

/* Such as "4 h 30 min 5 s", rounded up to a second. The symbols are those of SI in every language. */
char *kerf_duration_describe (double seconds);

/* Reads such as "4h30m", "1.5 h", "90 min" or "45s". A number alone is seconds. */
gboolean kerf_duration_parse (const char *text, double *out_seconds);

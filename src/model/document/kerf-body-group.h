/* Questions about several bodies together. */
#pragma once

#include "document/kerf-body.h"

/* Whether the two lists hold the very same bodies, in the same order. */
gboolean kerf_bodies_are_same (const GPtrArray *a, const GPtrArray *b);

/* How many lie in a build. */
guint kerf_bodies_count_packed (const GPtrArray *bodies);

/* A name for a file that holds them all: the words with which all their names start, such as "hull" for
 * "hull-1" and "hull-2", or else their number. @bodies is not empty. */
char *kerf_bodies_dup_name (const GPtrArray *bodies);

/* Where there are several @bodies, says in @error which one it is about. */
void kerf_bodies_blame (const GPtrArray *bodies, const KerfBody *body, GError **error);

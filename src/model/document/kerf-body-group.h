/* Questions about several bodies together. */
#pragma once

#include "document/kerf-body.h"

/* Whether the two lists hold the very same bodies, in the same order. */
gboolean kerf_bodies_are_same (const GPtrArray *a, const GPtrArray *b);

/* For each of @bodies the number of its group among them, from 0 in order of first bodies. One that is in no
 * group has a number to itself. @out_count may be NULL. */
guint32 *kerf_bodies_number_groups (const GPtrArray *bodies, guint32 *out_count);

/* An array with the bodies of each of those groups. */
GPtrArray *kerf_bodies_list_groups (const GPtrArray *bodies);

/* Those of @bodies that are @chosen or move with one that is, in their order. */
GPtrArray *kerf_bodies_complete_groups (const GPtrArray *bodies, const GPtrArray *chosen);

/* Whether both are in no build, or have the same build and placement. */
gboolean kerf_bodies_lie_together (const KerfBody *a, const KerfBody *b);

/* How many lie in a build. */
guint kerf_bodies_count_packed (const GPtrArray *bodies);

/* A name for a file that holds them all: the words with which all their names start, such as "hull" for
 * "hull-1" and "hull-2", or else their number. @bodies is not empty. */
char *kerf_bodies_dup_name (const GPtrArray *bodies);

/* Where there are several @bodies, says in @error which one it is about. */
void kerf_bodies_blame (const GPtrArray *bodies, const KerfBody *body, GError **error);

/* A list of bodies by id, with a mark on those that are selected or hidden. */
#pragma once

#include "document/kerf-body.h"

typedef enum
{
  KERF_ROSTER_SELECTED,
  KERF_ROSTER_HIDDEN,
  KERF_N_ROSTER_MARKS,
} KerfRosterMark;

typedef struct KerfRoster KerfRoster;

/* Borrows @bodies. Those that @earlier, which may be NULL, has too keep their marks, except that any others
 * become the selection. */
KerfRoster *kerf_roster_new (const GPtrArray *bodies, KerfRoster *earlier);
void kerf_roster_free (KerfRoster *roster);

/* In constant time. An unknown id has no body and no marks. */
const KerfBody *kerf_roster_find (KerfRoster *roster, KerfBodyId id);
gboolean kerf_roster_has_mark (KerfRoster *roster, KerfBodyId id, KerfRosterMark mark);
guint kerf_roster_count (const KerfRoster *roster, KerfRosterMark mark);

/* Both return whether anything changed. The second takes the mark from all other bodies. */
gboolean kerf_roster_mark (KerfRoster *roster, const KerfBodyId *ids, guint n_ids, KerfRosterMark mark,
                           gboolean value);
gboolean kerf_roster_mark_only (KerfRoster *roster, const KerfBodyId *ids, guint n_ids, KerfRosterMark mark);

/* A new list of the bodies whose @mark is @value. */
GPtrArray *kerf_roster_dup_bodies (const KerfRoster *roster, KerfRosterMark mark, gboolean value);

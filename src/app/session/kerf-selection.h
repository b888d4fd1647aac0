/* A list of bodies by id, with flags for those that are selected or hidden. */
#pragma once

#include "document/kerf-body.h"

typedef enum
{
  KERF_BODY_SELECTED,
  KERF_BODY_HIDDEN,
  KERF_N_BODY_FLAGS,
} KerfBodyFlag;

typedef struct KerfSelection KerfSelection;

/* Borrows @bodies. Those that @earlier, which may be NULL, has too keep their flags, except that any others
 * become the selection. */
KerfSelection *kerf_selection_new (const GPtrArray *bodies, KerfSelection *earlier);
void kerf_selection_free (KerfSelection *selection);

/* In constant time. An unknown id has no body and no flags. */
const KerfBody *kerf_selection_find (KerfSelection *selection, KerfBodyId id);
gboolean kerf_selection_has_flag (KerfSelection *selection, KerfBodyId id, KerfBodyFlag flag);
guint kerf_selection_count (const KerfSelection *selection, KerfBodyFlag flag);

/* Both return whether anything changed. The second takes the flag from all other bodies. */
gboolean kerf_selection_set (KerfSelection *selection, const KerfBodyId *ids, guint n_ids, KerfBodyFlag flag,
                             gboolean value);
gboolean kerf_selection_set_only (KerfSelection *selection, const KerfBodyId *ids, guint n_ids,
                                  KerfBodyFlag flag);

/* A new list of the bodies whose @flag is @value. */
GPtrArray *kerf_selection_dup_bodies (const KerfSelection *selection, KerfBodyFlag flag, gboolean value);

/* Undo and redo, as a line of documents with one of them current. For one thread. */
#pragma once

#include "history/kerf-document.h"

typedef struct KerfHistory KerfHistory;

/* Each step of @document but the first can be undone, and those that wait all at once. */
KerfHistory *kerf_history_new (const KerfDocument *document);
void kerf_history_free (KerfHistory *history);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfHistory, kerf_history_free)

const KerfDocument *kerf_history_get_current (const KerfHistory *history);

/* Makes @document current, and forgets what could have been redone. */
void kerf_history_push (KerfHistory *history, const KerfDocument *document);

/* Forgets what could have been redone, and hands those documents over, to be freed on any thread. */
GPtrArray *kerf_history_steal_undone (KerfHistory *history);

gboolean kerf_history_can_undo (const KerfHistory *history);
gboolean kerf_history_can_redo (const KerfHistory *history);
void kerf_history_undo (KerfHistory *history);
void kerf_history_redo (KerfHistory *history);

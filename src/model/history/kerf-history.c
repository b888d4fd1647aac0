#include "history/kerf-history.h"

struct KerfHistory
{
  GPtrArray *documents;
  guint current;
};

KerfHistory *
kerf_history_new (const KerfDocument *document)
{
  KerfHistory *history = g_new0 (KerfHistory, 1);

  history->documents = g_ptr_array_new_with_free_func ((GDestroyNotify) kerf_document_unref);
  for (guint n_stages = 1; n_stages < kerf_document_count_editable (document); n_stages++)
    g_ptr_array_add (history->documents, kerf_document_truncate (document, n_stages));
  history->current = history->documents->len;
  g_ptr_array_add (history->documents, kerf_document_ref (document));
  return history;
}

void
kerf_history_free (KerfHistory *history)
{
  g_ptr_array_unref (history->documents);
  g_free (history);
}

const KerfDocument *
kerf_history_get_current (const KerfHistory *history)
{
  return history->documents->pdata[history->current];
}

GPtrArray *
kerf_history_steal_undone (KerfHistory *history)
{
  GPtrArray *undone = g_ptr_array_new_with_free_func ((GDestroyNotify) kerf_document_unref);

  while (kerf_history_can_redo (history))
    g_ptr_array_add (undone, g_ptr_array_steal_index (history->documents, history->documents->len - 1));
  return undone;
}

void
kerf_history_push (KerfHistory *history, const KerfDocument *document)
{
  KerfDocument *kept = kerf_document_ref (document);

  g_ptr_array_set_size (history->documents, (int) ++history->current);
  g_ptr_array_add (history->documents, kept);
}

gboolean
kerf_history_can_undo (const KerfHistory *history)
{
  return history->current > 0;
}

gboolean
kerf_history_can_redo (const KerfHistory *history)
{
  return history->current + 1 < history->documents->len;
}

void
kerf_history_undo (KerfHistory *history)
{
  g_return_if_fail (kerf_history_can_undo (history));
  history->current--;
}

void
kerf_history_redo (KerfHistory *history)
{
  g_return_if_fail (kerf_history_can_redo (history));
  history->current++;
}

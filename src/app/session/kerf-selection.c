#include "session/kerf-selection.h"

typedef struct
{
  KerfBodyId id; /* first, so that an entry is its own key */
  const KerfBody *body;
  gboolean flags[KERF_N_BODY_FLAGS];
} Entry;

struct KerfSelection
{
  Entry *entries;
  guint n_entries, n_flagged[KERF_N_BODY_FLAGS];
  GHashTable *by_id;
  guint last_found;
};

/* One change of the document has the window ask about every body many times over, nearly always in order.
 * So the entries at the last answer come before the table. */
static Entry *
find_entry (KerfSelection *selection, KerfBodyId id)
{
  Entry *entry;

  for (guint i = selection->last_found; i < MIN (selection->last_found + 2, selection->n_entries); i++)
    if (selection->entries[i].id == id)
      return &selection->entries[selection->last_found = i];

  entry = g_hash_table_lookup (selection->by_id, &id);
  if (entry != NULL)
    selection->last_found = (guint) (entry - selection->entries);
  return entry;
}

static gboolean
set_flag (KerfSelection *selection, Entry *entry, KerfBodyFlag flag, gboolean value)
{
  if (entry == NULL || !entry->flags[flag] == !value)
    return FALSE;
  entry->flags[flag] = value != FALSE;
  selection->n_flagged[flag] += value ? 1 : -1;
  return TRUE;
}

KerfSelection *
kerf_selection_new (const GPtrArray *bodies, KerfSelection *earlier)
{
  KerfSelection *selection = g_new0 (KerfSelection, 1);
  g_autoptr (GArray) newcomers = g_array_new (FALSE, FALSE, sizeof (KerfBodyId));

  selection->entries = kerf_new0 (Entry, bodies->len);
  selection->n_entries = bodies->len;
  selection->by_id = g_hash_table_new (g_int64_hash, g_int64_equal);
  for (guint i = 0; i < bodies->len; i++)
    {
      Entry *entry = &selection->entries[i];
      const Entry *before;

      entry->body = bodies->pdata[i];
      entry->id = entry->body->id;
      g_hash_table_add (selection->by_id, entry);
      before = earlier != NULL ? find_entry (earlier, entry->id) : NULL;
      if (before == NULL)
        g_array_append_val (newcomers, entry->id);
      for (KerfBodyFlag flag = 0; before != NULL && flag < KERF_N_BODY_FLAGS; flag++)
        set_flag (selection, entry, flag, before->flags[flag]);
    }
  if (newcomers->len > 0)
    kerf_selection_set_only (selection, (const KerfBodyId *) newcomers->data, newcomers->len,
                             KERF_BODY_SELECTED);
  return selection;
}

void
kerf_selection_free (KerfSelection *selection)
{
  g_hash_table_unref (selection->by_id);
  g_free (selection->entries);
  g_free (selection);
}

const KerfBody *
kerf_selection_find (KerfSelection *selection, KerfBodyId id)
{
  const Entry *entry = find_entry (selection, id);

  return entry != NULL ? entry->body : NULL;
}

gboolean
kerf_selection_has_flag (KerfSelection *selection, KerfBodyId id, KerfBodyFlag flag)
{
  const Entry *entry = selection->n_flagged[flag] > 0 ? find_entry (selection, id) : NULL;

  return entry != NULL && entry->flags[flag];
}

guint
kerf_selection_count (const KerfSelection *selection, KerfBodyFlag flag)
{
  return selection->n_flagged[flag];
}

gboolean
kerf_selection_set (KerfSelection *selection, const KerfBodyId *ids, guint n_ids, KerfBodyFlag flag,
                    gboolean value)
{
  gboolean changed = FALSE;

  for (guint i = 0; i < n_ids; i++)
    changed |= set_flag (selection, find_entry (selection, ids[i]), flag, value);
  return changed;
}

gboolean
kerf_selection_set_only (KerfSelection *selection, const KerfBodyId *ids, guint n_ids, KerfBodyFlag flag)
{
  gboolean gained = kerf_selection_set (selection, ids, n_ids, flag, TRUE);
  guint n_before = selection->n_flagged[flag];

  for (guint i = 0; i < selection->n_entries; i++)
    set_flag (selection, &selection->entries[i], flag, FALSE);
  kerf_selection_set (selection, ids, n_ids, flag, TRUE);
  return gained || selection->n_flagged[flag] != n_before;
}

GPtrArray *
kerf_selection_dup_bodies (const KerfSelection *selection, KerfBodyFlag flag, gboolean value)
{
  GPtrArray *chosen = kerf_bodies_new ();

  for (guint i = 0; i < selection->n_entries; i++)
    if (selection->entries[i].flags[flag] == value)
      g_ptr_array_add (chosen, kerf_body_ref (selection->entries[i].body));
  return chosen;
}

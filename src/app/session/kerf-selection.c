#include "session/kerf-selection.h"

typedef struct
{
  KerfBodyId id; /* first, so that an entry is its own key */
  const KerfBody *body;
  gboolean marks[KERF_N_ROSTER_MARKS];
} Entry;

struct KerfRoster
{
  Entry *entries;
  guint n_entries, n_marked[KERF_N_ROSTER_MARKS];
  GHashTable *by_id;
  guint last_found;
};

/* One change of the document has the window ask about every body many times over, nearly always in order.
 * So the entries at the last answer come before the table. */
static Entry *
find_entry (KerfRoster *roster, KerfBodyId id)
{
  Entry *entry;

  for (guint i = roster->last_found; i < MIN (roster->last_found + 2, roster->n_entries); i++)
    if (roster->entries[i].id == id)
      return &roster->entries[roster->last_found = i];

  entry = g_hash_table_lookup (roster->by_id, &id);
  if (entry != NULL)
    roster->last_found = (guint) (entry - roster->entries);
  return entry;
}

static gboolean
set_mark (KerfRoster *roster, Entry *entry, KerfRosterMark mark, gboolean value)
{
  if (entry == NULL || !entry->marks[mark] == !value)
    return FALSE;
  entry->marks[mark] = value != FALSE;
  roster->n_marked[mark] += value ? 1 : -1;
  return TRUE;
}

KerfRoster *
kerf_roster_new (const GPtrArray *bodies, KerfRoster *earlier)
{
  KerfRoster *roster = g_new0 (KerfRoster, 1);
  g_autoptr (GArray) newcomers = g_array_new (FALSE, FALSE, sizeof (KerfBodyId));

  roster->entries = kerf_new0 (Entry, bodies->len);
  roster->n_entries = bodies->len;
  roster->by_id = g_hash_table_new (g_int64_hash, g_int64_equal);
  for (guint i = 0; i < bodies->len; i++)
    {
      Entry *entry = &roster->entries[i];
      const Entry *before;

      entry->body = bodies->pdata[i];
      entry->id = entry->body->id;
      g_hash_table_add (roster->by_id, entry);
      before = earlier != NULL ? find_entry (earlier, entry->id) : NULL;
      if (before == NULL)
        g_array_append_val (newcomers, entry->id);
      for (KerfRosterMark mark = 0; before != NULL && mark < KERF_N_ROSTER_MARKS; mark++)
        set_mark (roster, entry, mark, before->marks[mark]);
    }
  if (newcomers->len > 0)
    kerf_roster_mark_only (roster, (const KerfBodyId *) newcomers->data, newcomers->len,
                           KERF_ROSTER_SELECTED);
  return roster;
}

void
kerf_roster_free (KerfRoster *roster)
{
  g_hash_table_unref (roster->by_id);
  g_free (roster->entries);
  g_free (roster);
}

const KerfBody *
kerf_roster_find (KerfRoster *roster, KerfBodyId id)
{
  const Entry *entry = find_entry (roster, id);

  return entry != NULL ? entry->body : NULL;
}

gboolean
kerf_roster_has_mark (KerfRoster *roster, KerfBodyId id, KerfRosterMark mark)
{
  const Entry *entry = roster->n_marked[mark] > 0 ? find_entry (roster, id) : NULL;

  return entry != NULL && entry->marks[mark];
}

guint
kerf_roster_count (const KerfRoster *roster, KerfRosterMark mark)
{
  return roster->n_marked[mark];
}

gboolean
kerf_roster_mark (KerfRoster *roster, const KerfBodyId *ids, guint n_ids, KerfRosterMark mark, gboolean value)
{
  gboolean changed = FALSE;

  for (guint i = 0; i < n_ids; i++)
    changed |= set_mark (roster, find_entry (roster, ids[i]), mark, value);
  return changed;
}

gboolean
kerf_roster_mark_only (KerfRoster *roster, const KerfBodyId *ids, guint n_ids, KerfRosterMark mark)
{
  gboolean gained = kerf_roster_mark (roster, ids, n_ids, mark, TRUE);
  guint n_before = roster->n_marked[mark];

  for (guint i = 0; i < roster->n_entries; i++)
    set_mark (roster, &roster->entries[i], mark, FALSE);
  kerf_roster_mark (roster, ids, n_ids, mark, TRUE);
  return gained || roster->n_marked[mark] != n_before;
}

GPtrArray *
kerf_roster_dup_bodies (const KerfRoster *roster, KerfRosterMark mark, gboolean value)
{
  GPtrArray *chosen = kerf_bodies_new ();

  for (guint i = 0; i < roster->n_entries; i++)
    if (roster->entries[i].marks[mark] == value)
      g_ptr_array_add (chosen, kerf_body_ref (roster->entries[i].body));
  return chosen;
}

#include "document/kerf-body-group.h"

#include "base/error.h"

gboolean
kerf_bodies_are_same (const GPtrArray *a, const GPtrArray *b)
{
  return a->len == b->len && (a->len == 0 || memcmp (a->pdata, b->pdata, a->len * sizeof (gpointer)) == 0);
}

guint32 *
kerf_bodies_number_groups (const GPtrArray *bodies, guint32 *out_count)
{
  g_autoptr (GHashTable) firsts = g_hash_table_new (g_int64_hash, g_int64_equal);
  guint32 *numbers = kerf_new (guint32, bodies->len), count = 0;

  for (guint i = 0; i < bodies->len; i++)
    {
      KerfBody *body = bodies->pdata[i];
      const guint32 *first = g_hash_table_lookup (firsts, &body->group);

      numbers[i] = first != NULL ? *first : count++;
      if (first == NULL && body->group != KERF_NO_GROUP)
        g_hash_table_insert (firsts, &body->group, &numbers[i]);
    }
  if (out_count != NULL)
    *out_count = count;
  return numbers;
}

GPtrArray *
kerf_bodies_list_groups (const GPtrArray *bodies)
{
  GPtrArray *groups = g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref);
  g_autofree guint32 *numbers = kerf_bodies_number_groups (bodies, NULL);

  for (guint i = 0; i < bodies->len; i++)
    {
      if (numbers[i] == groups->len)
        g_ptr_array_add (groups, kerf_bodies_new ());
      g_ptr_array_add (groups->pdata[numbers[i]], kerf_body_ref (bodies->pdata[i]));
    }
  return groups;
}

GPtrArray *
kerf_bodies_complete_groups (const GPtrArray *bodies, const GPtrArray *chosen)
{
  g_autoptr (GHashTable) ids = kerf_bodies_index (chosen);
  g_autofree guint32 *numbers = kerf_bodies_number_groups (bodies, NULL);
  g_autofree guint8 *is_chosen = kerf_new0 (guint8, bodies->len);
  GPtrArray *whole = kerf_bodies_new ();

  for (guint i = 0; i < bodies->len; i++)
    is_chosen[numbers[i]] |= g_hash_table_contains (ids, &((const KerfBody *) bodies->pdata[i])->id);
  for (guint i = 0; i < bodies->len; i++)
    if (is_chosen[numbers[i]])
      g_ptr_array_add (whole, kerf_body_ref (bodies->pdata[i]));
  return whole;
}

gboolean
kerf_bodies_lie_together (const KerfBody *a, const KerfBody *b)
{
  gboolean same = a->build == b->build;

  for (int i = 0; i < 3 && same && a->build > 0; i++)
    same = kerf_vec3_equal (a->placement.rows[i], b->placement.rows[i])
           && a->placement.shift.at[i] == b->placement.shift.at[i];
  return same;
}

guint
kerf_bodies_count_packed (const GPtrArray *bodies)
{
  guint count = 0;

  for (guint i = 0; i < bodies->len; i++)
    count += ((const KerfBody *) bodies->pdata[i])->build > 0;
  return count;
}

static gboolean
ends_word (char byte)
{
  return byte == '\0' || byte == '-' || byte == '_' || byte == ' ';
}

/* The length of the whole words that both start with, up to @most bytes. */
static size_t
measure_shared_words (const char *a, const char *b, size_t most)
{
  size_t shared = 0;

  for (size_t i = 1; i <= most && a[i - 1] == b[i - 1]; i++)
    if (!ends_word (a[i - 1]) && ends_word (a[i]) && ends_word (b[i]))
      shared = i;
  return shared;
}

char *
kerf_bodies_dup_name (const GPtrArray *bodies)
{
  const char *first = ((const KerfBody *) bodies->pdata[0])->name;
  size_t length = strlen (first);

  for (guint i = 1; i < bodies->len; i++)
    length = measure_shared_words (first, ((const KerfBody *) bodies->pdata[i])->name, length);
  if (length > 0)
    return g_strndup (first, length);
  /* Translators: a file name. */
  return g_strdup_printf (ngettext ("%u part", "%u parts", bodies->len), bodies->len);
}

void
kerf_bodies_blame (const GPtrArray *bodies, const KerfBody *body, GError **error)
{
  if (bodies->len > 1 && error != NULL && (*error)->domain == KERF_ERROR)
    /* Translators: %s is a part's name; a sentence that gives the cause follows. */
    g_prefix_error (error, _ ("“%s”: "), body->name);
}

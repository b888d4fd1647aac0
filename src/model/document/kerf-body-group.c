#include "document/kerf-body-group.h"

#include "base/error.h"

gboolean
kerf_bodies_are_same (const GPtrArray *a, const GPtrArray *b)
{
  return a->len == b->len && (a->len == 0 || memcmp (a->pdata, b->pdata, a->len * sizeof (gpointer)) == 0);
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

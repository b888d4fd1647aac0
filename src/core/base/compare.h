/* Orders for qsort() and GLib's sorts. */
#pragma once

#include <glib.h>

/* −1, 0 or 1 as @a is less than, equal to or greater than @b. Evaluates each twice. */
#define KERF_COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

/* These two sort in rising order. */
static inline int
kerf_compare_doubles (const void *first, const void *second)
{
  return KERF_COMPARE (*(const double *) first, *(const double *) second);
}

static inline int
kerf_compare_indices (const void *first, const void *second)
{
  return KERF_COMPARE (*(const guint32 *) first, *(const guint32 *) second);
}

/* An index to be sorted by a number. It may be the first member of a larger struct. */
typedef struct
{
  double key;
  guint32 index;
} KerfSortKey;

/* By rising key, then by rising index, so that the order does not depend on the C library's qsort(). */
static inline int
kerf_compare_keys (const void *first, const void *second)
{
  const KerfSortKey *a = first, *b = second;

  return a->key != b->key ? KERF_COMPARE (a->key, b->key) : KERF_COMPARE (a->index, b->index);
}

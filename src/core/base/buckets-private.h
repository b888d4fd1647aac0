/* Sorts indices by a small label each, in linear time. */
#pragma once

#include "base/memory.h"

/* Those with label i are items[starts[i]] up to items[starts[i + 1]], in rising order. */
typedef struct
{
  guint32 *starts, *items;
} KerfBuckets;

/* Leaves out the indices whose label is KERF_NONE. */
static inline KerfBuckets
kerf_buckets_sort (const guint32 *labels, size_t count, guint32 n_labels)
{
  guint32 *starts = kerf_new0 (guint32, (size_t) n_labels + 2), *items = kerf_new (guint32, count);

  for (size_t i = 0; i < count; i++)
    if (labels[i] != KERF_NONE)
      starts[labels[i] + 2]++;
  for (guint32 label = 0; label < n_labels; label++)
    starts[label + 2] += starts[label + 1];
  for (size_t i = 0; i < count; i++)
    if (labels[i] != KERF_NONE)
      items[starts[labels[i] + 1]++] = i;
  return (KerfBuckets){ starts, items };
}

static inline guint32
kerf_buckets_count (const KerfBuckets *buckets, guint32 label)
{
  return buckets->starts[label + 1] - buckets->starts[label];
}

static inline void
kerf_buckets_clear (KerfBuckets *buckets)
{
  g_free (buckets->starts);
  g_free (buckets->items);
  *buckets = (KerfBuckets){ 0 };
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (KerfBuckets, kerf_buckets_clear)

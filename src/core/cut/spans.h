/* Finds the pairs of intervals that overlap, without trying every pair. */
#pragma once

#include "base/job.h"
#include "base/memory.h"

typedef struct
{
  double from, to;
  guint32 item;
} KerfSpan;

typedef KERF_ARRAY (KerfSpan) KerfSpans;

typedef void (*KerfSpanPairFunc) (guint32 first, guint32 second, void *data);

/* Calls @func with the items of each span of @firsts and each of @seconds that it overlaps or touches.
 * Sorts both, which may be the same array. Stops early when @job is cancelled. */
void kerf_spans_pair (KerfSpans *firsts, KerfSpans *seconds, const KerfJob *job, KerfSpanPairFunc func,
                      void *data);

static inline void
kerf_spans_clear (KerfSpans *spans)
{
  g_free (spans->items);
  *spans = (KerfSpans){ 0 };
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (KerfSpans, kerf_spans_clear)

#include "cut/spans.h"

#include <stdlib.h>

static int
compare_spans (const void *first, const void *second)
{
  const KerfSpan *a = first, *b = second;

  return a->from != b->from ? (a->from < b->from ? -1 : 1) : (a->item > b->item) - (a->item < b->item);
}

void
kerf_spans_pair (KerfSpans *firsts, KerfSpans *seconds, const KerfJob *job, KerfSpanPairFunc func, void *data)
{
  const KerfSpan *a = firsts->items, *b = seconds->items;

  if (firsts->count == 0 || seconds->count == 0)
    return;
  qsort (firsts->items, firsts->count, sizeof *a, compare_spans);
  qsort (seconds->items, seconds->count, sizeof *b, compare_spans);

  /* The span that starts first meets those of the other kind that start before it ends, and is done. */
  for (size_t i = 0, j = 0; i < firsts->count && j < seconds->count && !kerf_job_is_cancelled (job);)
    if (a[i].from <= b[j].from)
      {
        for (size_t k = j; k < seconds->count && b[k].from <= a[i].to; k++)
          func (a[i].item, b[k].item, data);
        i++;
      }
    else
      {
        for (size_t k = i; k < firsts->count && a[k].from <= b[j].to; k++)
          func (a[k].item, b[j].item, data);
        j++;
      }
}

/* Loops that use every core and give the same result for any number of threads. */
#pragma once

#include "base/job.h"

#define KERF_MAX_THREADS 256

typedef void (*KerfRangeFunc) (size_t begin, size_t end, void *data);

/* Calls @func for the ranges [k·grain, (k + 1)·grain) that cover @count items, in any order and on any
 * thread. The ranges never depend on the thread count, so results kept in slot begin / grain and merged
 * in order are reproducible. A loop inside another runs on its caller's thread.
 * Reports progress to @job and, once that is cancelled, skips the remaining ranges: check it afterwards. */
void kerf_parallel_for (size_t count, size_t grain, const KerfJob *job, KerfRangeFunc func, void *data);

static inline size_t
kerf_parallel_count_ranges (size_t count, size_t grain)
{
  return (count + grain - 1) / grain;
}

/* 0 restores the default, one thread for each core. */
void kerf_parallel_set_threads (guint threads);
guint kerf_parallel_get_threads (void);

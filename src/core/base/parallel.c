/* Threads are started for each loop: that costs some 20 µs, and leaves no pool to manage. They are
 * POSIX threads because ThreadSanitizer cannot see GLib's locks. */
#include "base/parallel.h"

#include <pthread.h>

typedef struct
{
  size_t count, grain, n_ranges;
  const KerfJob *job;
  KerfRangeFunc func;
  void *data;
  atomic_size_t next_range;
} Loop;

static atomic_uint thread_limit;
static _Thread_local gboolean inside_loop;

void
kerf_parallel_set_threads (guint threads)
{
  atomic_store (&thread_limit, threads);
}

guint
kerf_parallel_get_threads (void)
{
  guint threads = atomic_load (&thread_limit);

  if (threads == 0)
    {
      threads = g_get_num_processors ();
      kerf_parallel_set_threads (threads);
    }
  return MIN (threads, KERF_MAX_THREADS);
}

static void
take_ranges (Loop *loop)
{
  while (!kerf_job_is_cancelled (loop->job))
    {
      size_t range = atomic_fetch_add (&loop->next_range, 1);

      if (range >= loop->n_ranges)
        break;
      loop->func (range * loop->grain, MIN ((range + 1) * loop->grain, loop->count), loop->data);
      kerf_job_report (loop->job, (double) (range + 1) / loop->n_ranges);
    }
}

static void *
take_shared_ranges (void *loop)
{
  inside_loop = TRUE;
  take_ranges (loop);
  inside_loop = FALSE;
  return NULL;
}

void
kerf_parallel_for (size_t count, size_t grain, const KerfJob *job, KerfRangeFunc func, void *data)
{
  Loop loop = { .count = count,
                .grain = grain,
                .n_ranges = kerf_parallel_count_ranges (count, grain),
                .job = job,
                .func = func,
                .data = data,
                .next_range = 0 };
  size_t n_threads = inside_loop ? 1 : MIN (kerf_parallel_get_threads (), loop.n_ranges);
  pthread_t others[KERF_MAX_THREADS];
  size_t n_others = 0;

  if (n_threads <= 1)
    {
      take_ranges (&loop);
      return;
    }

  while (n_others + 1 < n_threads && pthread_create (&others[n_others], NULL, take_shared_ranges, &loop) == 0)
    n_others++;
  take_shared_ranges (&loop);
  for (size_t i = 0; i < n_others; i++)
    pthread_join (others[i], NULL);
}

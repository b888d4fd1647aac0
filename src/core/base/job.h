/* How long work is cancelled, fails and tells its progress. Wherever a function takes a job it may be NULL.
 */
#pragma once

#include <gio/gio.h>
#include <stdatomic.h>

/* A translated sentence, or NULL while nothing has failed. */
typedef _Atomic (const char *) KerfFailure;

/* A plain value that borrows its pointers; any may be NULL. */
typedef struct
{
  GCancellable *cancellable;
  _Atomic double *progress; /* 0 to 1 over the whole work, never falling; any thread may read it */
  double from, to;          /* the fractions of the whole work at which this job starts and ends */
  KerfFailure *failure;
} KerfJob;

KerfJob kerf_job_make (GCancellable *cancellable, _Atomic double *progress);

/* The job for a stage that takes @job from the fraction @from to @to. */
KerfJob kerf_job_stage (const KerfJob *job, double from, double to);

/* @job, able to fail. @failure starts as NULL, and is not used if an outer caller catches already. */
KerfJob kerf_job_catch (const KerfJob *job, KerfFailure *failure);

/* For a library's failure deep inside a loop. From then on @job, which must catch, counts as cancelled on
 * every thread, and kerf_job_check() gives the static @sentence. That names no item of the loop, since which
 * fails first depends on the threads. */
void kerf_job_fail (const KerfJob *job, const char *sentence);

void kerf_job_report (const KerfJob *job, double fraction);

gboolean kerf_job_is_cancelled (const KerfJob *job);

/* The same for a loop whose steps take under some 10 µs: it looks only at one @step in 1,024. */
static inline gboolean
kerf_job_is_cancelled_at (const KerfJob *job, size_t step)
{
  return step % 1024 == 0 && kerf_job_is_cancelled (job);
}

/* Returns FALSE, with G_IO_ERROR_CANCELLED, once @job is cancelled, or with KERF_ERROR_LIBRARY once
 * it has failed. */
gboolean kerf_job_check (const KerfJob *job, GError **error);

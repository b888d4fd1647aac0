/* How long work is cancelled and tells its progress. Wherever a function takes a job it may be NULL. */
#pragma once

#include <gio/gio.h>
#include <stdatomic.h>

/* A plain value that borrows both pointers; either may be NULL. */
typedef struct
{
  GCancellable *cancellable;
  _Atomic double *progress; /* 0 to 1 over the whole work, never falling; any thread may read it */
  double from, to;          /* this job's share of the whole */
} KerfJob;

KerfJob kerf_job_make (GCancellable *cancellable, _Atomic double *progress);

/* The job for a stage that takes @job from the fraction @from to @to. */
KerfJob kerf_job_stage (const KerfJob *job, double from, double to);

void kerf_job_report (const KerfJob *job, double fraction);

gboolean kerf_job_is_cancelled (const KerfJob *job);

/* The same for a loop whose steps take under some 10 µs: it looks only at one @step in 1,024. */
static inline gboolean
kerf_job_is_cancelled_at (const KerfJob *job, size_t step)
{
  return step % 1024 == 0 && kerf_job_is_cancelled (job);
}

/* Returns FALSE, with G_IO_ERROR_CANCELLED, once @job is cancelled. */
gboolean kerf_job_check (const KerfJob *job, GError **error);

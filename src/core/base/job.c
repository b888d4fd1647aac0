#include "base/job.h"

KerfJob
kerf_job_make (GCancellable *cancellable, _Atomic double *progress)
{
  return (KerfJob){ cancellable, progress, 0, 1 };
}

static double
overall (const KerfJob *job, double fraction)
{
  return job->from + (job->to - job->from) * fraction;
}

KerfJob
kerf_job_stage (const KerfJob *job, double from, double to)
{
  if (job == NULL)
    return kerf_job_make (NULL, NULL);
  return (KerfJob){ job->cancellable, job->progress, overall (job, from), overall (job, to) };
}

void
kerf_job_report (const KerfJob *job, double fraction)
{
  if (job == NULL || job->progress == NULL)
    return;

  double reached = overall (job, fraction);
  double shown = atomic_load (job->progress);

  while (shown < reached && !atomic_compare_exchange_weak (job->progress, &shown, reached))
    continue;
}

gboolean
kerf_job_is_cancelled (const KerfJob *job)
{
  return job != NULL && g_cancellable_is_cancelled (job->cancellable);
}

gboolean
kerf_job_check (const KerfJob *job, GError **error)
{
  return job == NULL || !g_cancellable_set_error_if_cancelled (job->cancellable, error);
}

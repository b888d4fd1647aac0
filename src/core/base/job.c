#include "base/job.h"

#include "base/error.h"

KerfJob
kerf_job_make (GCancellable *cancellable, _Atomic double *progress)
{
  return (KerfJob){ .cancellable = cancellable, .progress = progress, .from = 0, .to = 1 };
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
  return (KerfJob){ .cancellable = job->cancellable,
                    .progress = job->progress,
                    .from = overall (job, from),
                    .to = overall (job, to),
                    .failure = job->failure };
}

KerfJob
kerf_job_catch (const KerfJob *job, KerfFailure *failure)
{
  KerfJob guarded = job != NULL ? *job : kerf_job_make (NULL, NULL);

  if (guarded.failure == NULL)
    guarded.failure = failure;
  return guarded;
}

void
kerf_job_fail (const KerfJob *job, const char *sentence)
{
  g_assert (job != NULL && job->failure != NULL);
  atomic_store (job->failure, sentence);
}

static const char *
get_failure (const KerfJob *job)
{
  return job->failure != NULL ? atomic_load (job->failure) : NULL;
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
  return job != NULL && (get_failure (job) != NULL || g_cancellable_is_cancelled (job->cancellable));
}

gboolean
kerf_job_check (const KerfJob *job, GError **error)
{
  if (job == NULL)
    return TRUE;
  if (g_cancellable_set_error_if_cancelled (job->cancellable, error))
    return FALSE;
  return get_failure (job) == NULL || kerf_fail (error, KERF_ERROR_LIBRARY, "%s", get_failure (job));
}

/* For loops whose turns are too short to ask the job in each. */
#pragma once

#include "base/job.h"

#define KERF_PACE_TURNS 16384

/* Whether a loop should take this @turn. */
static inline gboolean
kerf_goes_on (const KerfJob *job, size_t turn)
{
  return turn % KERF_PACE_TURNS != 0 || !kerf_job_is_cancelled (job);
}

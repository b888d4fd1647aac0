/* The area of the overlap of two plane figures. */
#pragma once

#include "base/job.h"
#include "base/vec.h"

typedef struct
{
  KerfVec2 from, to;
} KerfBorder;

/* Each figure is its borders, in any order, with material on their left. Borders may coincide or cross.
 * The result means nothing when @job is cancelled. */
double kerf_measure_overlap (const KerfBorder *firsts, size_t n_firsts, const KerfBorder *seconds,
                             size_t n_seconds, const KerfJob *job);

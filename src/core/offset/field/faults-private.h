/* Where a proposed offset is wrong, as seen along each axis. Any number of threads may mark it at once. */
#pragma once

#include "base/job.h"
#include "base/vec.h"

#define KERF_FAULT_BINS 2048

/* Start it with the box alone. */
typedef struct
{
  KerfBox box; /* is divided evenly into the bins; what lies outside counts in the nearest */
  atomic_bool bins[3][KERF_FAULT_BINS];
} KerfFaults;

static inline int
kerf_faults_bin (const KerfFaults *faults, int axis, double at)
{
  double fraction = (at - faults->box.min.at[axis]) / kerf_box_size (faults->box).at[axis];

  return (int) fmin (fmax (fraction * KERF_FAULT_BINS, 0), KERF_FAULT_BINS - 1);
}

static inline void
kerf_faults_mark (KerfFaults *faults, KerfBox box)
{
  for (int axis = 0; axis < 3; axis++)
    for (int bin = kerf_faults_bin (faults, axis, box.min.at[axis]),
             last = kerf_faults_bin (faults, axis, box.max.at[axis]);
         bin <= last; bin++)
      if (!faults->bins[axis][bin])
        faults->bins[axis][bin] = TRUE;
}

/* Whether marking @box would change nothing. */
static inline gboolean
kerf_faults_cover (const KerfFaults *faults, KerfBox box)
{
  for (int axis = 0; axis < 3; axis++)
    for (int bin = kerf_faults_bin (faults, axis, box.min.at[axis]),
             last = kerf_faults_bin (faults, axis, box.max.at[axis]);
         bin <= last; bin++)
      if (!faults->bins[axis][bin])
        return FALSE;
  return TRUE;
}

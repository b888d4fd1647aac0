/* Triangulates a loop in space that need not be flat. */
#pragma once

#include "base/map.h"

/* Appends triangles that run the way @loop does and have little area. @loop repeats no vertex. Where it can,
 * it avoids the chords in @taken, a set of kerf_span_key(). It stops short once @job is cancelled. */
void kerf_span_loop (const KerfVec3 *vertices, const guint32 *loop, guint32 count, const KerfMap *taken,
                     const KerfJob *job, KerfIndices *corners);

static inline guint64
kerf_span_key (guint32 a, guint32 b)
{
  return kerf_map_pair (MIN (a, b), MAX (a, b));
}

/* Stretches triangles over a loop in space. */
#pragma once

#include "base/hash.h"
#include "base/job.h"
#include "base/memory.h"
#include "base/vec.h"

/* Appends triangles that run the way @loop does and have little area. @loop repeats no vertex. Where it can,
 * it avoids the chords in @taken, a set of kerf_span_key(). It stops short once @job is cancelled. */
void kerf_span_loop (const KerfVec3 *vertices, const guint32 *loop, guint32 count, GHashTable *taken,
                     const KerfJob *job, KerfIndices *corners);

/* For a table from g_hash_table_new (NULL, NULL). Two chords may share a key, which costs no more than a
 * needless detour. */
static inline gpointer
kerf_span_key (guint32 a, guint32 b)
{
  return GSIZE_TO_POINTER (kerf_hash_spread ((guint64) MIN (a, b) << 32 | MAX (a, b)) >> 16);
}

/* How far an offset strays from its distance, measured against the part. A deviation is positive where the
 * surface has moved too far, and negative where it has not moved far enough. Lengths are millimetres. */
#pragma once

#include "base/job.h"
#include "mesh/mesh.h"

typedef struct
{
  double least, most;
} KerfDeviation;

/* The surface of an offset, with a vertex added in the middle of each edge. */
typedef struct
{
  KerfMesh *mesh;
  GBytes *values; /* a float for each vertex */
} KerfDeviationMap;

/* Samples every vertex of @offset and the middle of every edge and triangle. */
KerfDeviation kerf_deviation_measure (const KerfMesh *part, const KerfMesh *offset, double distance,
                                      const KerfJob *job);

/* Returns NULL when cancelled. */
KerfDeviationMap *kerf_deviation_map_new (const KerfMesh *part, const KerfMesh *offset, double distance,
                                          const KerfJob *job);
void kerf_deviation_map_free (KerfDeviationMap *map);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfDeviationMap, kerf_deviation_map_free)

static inline KerfDeviation
kerf_deviation_union (KerfDeviation a, KerfDeviation b)
{
  return (KerfDeviation){ MIN (a.least, b.least), MAX (a.most, b.most) };
}

static inline double
kerf_deviation_size (KerfDeviation deviation)
{
  return MAX (fabs (deviation.least), fabs (deviation.most));
}

/* How far a set of points extends in any direction, and the turns that bring it inside a box.
 * Only the points that have been seen to stick out are kept at hand, so that trying a turn costs a few dozen
 * products; every answer is then checked against all of them. */
#pragma once

#include "base/job.h"
#include "base/transform.h"

#define KERF_EXTENT_MAX_CORNERS 128

/* Relative. A part that equals the build volume but for float32 rounding fits. */
#define KERF_FIT_TOLERANCE 1e-6

/* Borrows its points. */
typedef struct
{
  const KerfVec3 *points;
  size_t n_points;
  KerfBox box;
  KerfVec3 corners[KERF_EXTENT_MAX_CORNERS];
  guint n_corners;

  /* Rows along the longest span found, then along the widest one across that. */
  KerfTransform own_frame;
  double length;
} KerfExtent;

typedef enum
{
  KERF_EFFORT_QUICK,    /* microseconds, for ranking candidates */
  KERF_EFFORT_THOROUGH, /* finds whatever the quick search does */
} KerfEffort;

/* There must be at least one point. */
void kerf_extent_init (KerfExtent *extent, const KerfVec3 *points, size_t n_points);

/* The size along the rows of @frame, by the corners alone: never more than the truth. */
KerfVec3 kerf_extent_guess_size (const KerfExtent *extent, const KerfTransform *frame);

/* The exact box along the rows of @frame. The points that decide it join the corners. */
KerfBox kerf_extent_measure (KerfExtent *extent, const KerfTransform *frame);

/* Looks for a rotation after which the points fit @max_size, starting with @hint unless that is NULL.
 * Returns the least kerf_size_ratio() that it met: at most 1 when it has set @out_turn. */
double kerf_extent_find_turn (KerfExtent *extent, KerfVec3 max_size, const KerfTransform *hint,
                              KerfEffort effort, const KerfJob *job, KerfTransform *out_turn);

/* Whether the points fit @max_size with a row of @frame pointing up. */
gboolean kerf_extent_fits_upright (KerfExtent *extent, KerfVec3 max_size, const KerfTransform *frame);

/* The largest ratio of @size to @max_size: at most 1 if it fits. */
static inline double
kerf_size_ratio (KerfVec3 size, KerfVec3 max_size)
{
  return MAX (size.x / max_size.x, MAX (size.y / max_size.y, size.z / max_size.z)) - KERF_FIT_TOLERANCE;
}

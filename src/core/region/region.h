/* Areas of the plane, bounded by rings of points in flat arrays.
 *
 * Material lies left of a ring, so outlines run counter-clockwise and holes clockwise. A ring's last
 * point joins its first and does not repeat it. A region is "resolved" when no rings cross or share a
 * stretch and the winding number is 0 or 1 everywhere; rings may touch at points. Their order means nothing.
 * Every function is safe on any thread, and returns a new region that may be empty but is never NULL.
 * Once a job that it was given is cancelled, the region means nothing. A GEOS exception fails the job, which
 * must therefore catch: see kerf_job_catch(). */
#pragma once

#include "base/job.h"
#include "base/memory.h"
#include "base/rect.h"

/* Start one as { 0 }, or with kerf_region_new(). */
typedef struct
{
  KERF_ARRAY (KerfVec2) points;
  KerfIndices ends; /* for each ring, the index after its last point */
} KerfRegion;

KerfRegion *kerf_region_new (void);
KerfRegion *kerf_region_copy (const KerfRegion *region);
void kerf_region_clear (KerfRegion *region);
void kerf_region_free (KerfRegion *region);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (KerfRegion, kerf_region_clear)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfRegion, kerf_region_free)

static inline void
kerf_region_add_point (KerfRegion *region, KerfVec2 point)
{
  kerf_array_push (&region->points, point);
}

/* Makes a ring of the points added since the last one. It drops a point that repeats the one before,
 * and the whole ring if fewer than three remain. */
void kerf_region_close_ring (KerfRegion *region);

void kerf_region_add_ring (KerfRegion *region, const KerfVec2 *points, size_t n_points);

/* Adds one ring of @other. */
void kerf_region_copy_ring (KerfRegion *region, const KerfRegion *other, guint32 ring);

/* Adds the rings of @other as they are, uniting nothing. */
void kerf_region_append (KerfRegion *region, const KerfRegion *other);

void kerf_ring_reverse (KerfVec2 *points, size_t n_points);
void kerf_region_reverse_ring (KerfRegion *region, guint32 ring);

static inline guint32
kerf_region_count_rings (const KerfRegion *region)
{
  return region->ends.count;
}

static inline gboolean
kerf_region_is_empty (const KerfRegion *region)
{
  return region->ends.count == 0;
}

static inline const KerfVec2 *
kerf_region_get_ring (const KerfRegion *region, guint32 ring, guint32 *out_n_points)
{
  guint32 start = ring ? region->ends.items[ring - 1] : 0;

  *out_n_points = region->ends.items[ring] - start;
  return region->points.items + start;
}

/* Positive when counter-clockwise. */
double kerf_ring_area (const KerfVec2 *points, size_t n_points);
double kerf_ring_perimeter (const KerfVec2 *points, size_t n_points);
KerfRect kerf_ring_bounds (const KerfVec2 *points, size_t n_points);

/* Outlines less holes. */
double kerf_region_area (const KerfRegion *region);
KerfRect kerf_region_bounds (const KerfRegion *region);

/* Whether every point is finite, belongs to a ring of three or more, and differs from the one before it. */
gboolean kerf_region_is_valid (const KerfRegion *region);

/* Whether @region is resolved. It may say FALSE of one whose rings touch, and never says TRUE wrongly. */
gboolean kerf_region_is_plain (const KerfRegion *region);

/* Whether resolving @rings is more work than @max_contacts crossings. It stops counting there. */
gboolean kerf_region_exceeds_contacts (const KerfRegion *rings, double max_contacts);

/* The resolved region where the winding number of @rings, which may cross and overlap, is not zero. */
KerfRegion *kerf_region_resolve (const KerfRegion *rings, const KerfJob *job);

/* The same with every point on a multiple of @grid, a power of two, or left alone when that is 0.
 * @out_changed, if not NULL, tells whether rings had to be united, dropped or reversed. */
KerfRegion *kerf_region_resolve_on_grid (const KerfRegion *rings, double grid, const KerfJob *job,
                                         gboolean *out_changed);

/* The resolved region where the winding number of @rings is above zero. */
KerfRegion *kerf_region_resolve_positive (const KerfRegion *rings, const KerfJob *job);

/* Rings that wind positively round what @rings do, and round all that lies within @growth to their right.
 * Corners extend up to √2 times as far. @rings may cross and touch in any way; the new ones all but never
 * touch without crossing, neither each other nor those made with another @seed, so they resolve quickly. */
KerfRegion *kerf_rings_widen (const KerfRegion *rings, double growth, guint64 seed);

/* From here on, regions passed in are resolved, and so are those returned. */

/* For each ring, the outline that it belongs to: itself, or the one directly around a hole. KERF_NONE for a
 * ring with no area. */
guint32 *kerf_region_find_outlines (const KerfRegion *region);

KerfRegion *kerf_region_union (const KerfRegion *a, const KerfRegion *b, const KerfJob *job);
KerfRegion *kerf_region_difference (const KerfRegion *a, const KerfRegion *b, const KerfJob *job);

/* Grows @region by @distance, or shrinks it when that is negative. Corners become arcs whose chords
 * stray by at most @tolerance. */
KerfRegion *kerf_region_buffer (const KerfRegion *region, double distance, double tolerance,
                                const KerfJob *job);

/* Drops points so that the boundary moves by at most @tolerance. A ring narrower than that may vanish. */
KerfRegion *kerf_region_simplify (const KerfRegion *region, double tolerance, const KerfJob *job);

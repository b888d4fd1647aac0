/* Makes one vertex of points that are at the same position, or nearly so. */
#pragma once

#include "base/job.h"
#include "mesh/builder.h"

/* Numbers distinct points in the order in which they first come. Start it as { 0 }. */
typedef struct
{
  guint32 *slots; /* a point's index plus one; 0 when free */
  size_t n_slots;
  guint index_bits;
} KerfWelder;

void kerf_welder_clear (KerfWelder *welder);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (KerfWelder, kerf_welder_clear)

/* Sizes the table for @count points in all, so that it need not grow on the way. */
void kerf_welder_reserve (KerfWelder *welder, KerfBuilder *faces, size_t count);

/* Stores the index of each of @points in @out_indices, and adds the new ones to the vertices of @faces, which
 * must all have come this way. */
void kerf_welder_add (KerfWelder *welder, KerfBuilder *faces, const KerfVec3 *points, size_t count,
                      guint32 *out_indices);

/* Welds the vertices of @faces that are equal. Returns FALSE, leaving @faces unusable, once @job is
 * cancelled. */
gboolean kerf_weld_identical (KerfBuilder *faces, const KerfJob *job);

/* For each of the @count vertices listed in @chosen, the index in that list of its leader: the nearest
 * earlier leader within @max_distance, or else itself. So no vertex moves further than @max_distance. */
guint32 *kerf_weld_find_leaders (const KerfVec3 *vertices, const guint32 *chosen, size_t count,
                                 double max_distance, const KerfJob *job);

/* The widest gap in a mesh within @box that counts as a crack and not as a designed clearance. */
double kerf_box_crack_width (KerfBox box);

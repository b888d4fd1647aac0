/* A Delaunay triangulation of points inside a far, enclosing triangle, in which edges can then be fixed
 * (constrained), so that no flip removes them.
 *
 * Half-edges e and e ^ 1 are twins, and keep their numbers when flipped. */
#pragma once

#include "base/job.h"
#include "base/memory.h"
#include "base/vec.h"

/* For distinct points that doubles only approximate: the signs of kerf_orient2d() and kerf_incircle(), by the
 * points' indices. Those from n_points on are the far corners, which may be taken as rounded to integers. */
typedef struct
{
  int (*orient) (void *data, guint32 a, guint32 b, guint32 c);
  int (*incircle) (void *data, guint32 a, guint32 b, guint32 c, guint32 d);
  void *data;
} KerfPredicates;

typedef struct
{
  const KerfPredicates *exact; /* or NULL */
  KerfVec2 *points;            /* the given ones, then the three far corners */
  guint32 n_points;            /* given */
  guint32 *representatives;    /* for each point, the one that represents all at its position */
  guint32 *leaving;            /* for each representative, a half-edge from it */

  guint32 *origins, *nexts; /* for each half-edge; 0 to 5 are the enclosing triangle's */
  guint8 *fixed;            /* for each pair of twins */
  guint32 n_edges;          /* half-edges */

  KerfIndices crossed;  /* see kerf_delaunay_fix() */
  KerfIndices suspects; /* half-edges that may not be Delaunay */
  gboolean has_fixed_hull;
} KerfDelaunay;

/* @exact may be NULL. Returns FALSE when @job is cancelled; clear @self either way. */
gboolean kerf_delaunay_init (KerfDelaunay *self, const KerfVec2 *points, guint32 n_points,
                             const KerfPredicates *exact, const KerfJob *job);
void kerf_delaunay_clear (KerfDelaunay *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (KerfDelaunay, kerf_delaunay_clear)

/* Fixes an edge from representative @from straight toward @to, as far as the first point on the way, which is
 * stored in @out_reached. Returns its half-edge. If a fixed edge is in the way it returns KERF_NONE
 * instead, and leaves in `crossed` every half-edge on that stretch, each running from right to left. */
guint32 kerf_delaunay_fix (KerfDelaunay *self, guint32 from, guint32 to, guint32 *out_reached);

/* Fixes the convex hull, after which no edge between two given points crosses one to a far corner. */
void kerf_delaunay_fix_hull (KerfDelaunay *self);

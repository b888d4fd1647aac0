/* Parallel rays through a part: where each of them enters and leaves the material. */
#pragma once

#include "orient/measure/part.h"

typedef struct
{
  float depth;      /* along the rays, from the centroid */
  guint32 triangle; /* the one crossed */
  gint16 turn;      /* 1 on entering and -1 on leaving */
  gint16 is_square; /* whether the triangle would be an overhang if it faced down along the ray */
  guint32 ray;
} KerfCrossing;

/* Where a triangle lies across one row of rays. */
typedef struct
{
  double x[2];
  guint32 outline; /* the triangle, among those being drawn */
  gint32 row;
} KerfRaySpan;

typedef struct
{
  float x, y, depth;
  guint32 cell; /* the whole parts of x and y, 16 bits each */
} KerfRayVertex;

/* One cast, and buffers that the next one uses again. Start it as { 0 }. */
typedef struct
{
  /* Ray (column, row) is number row · n_columns + column. It runs through the point
   * origin + column · column_step + row · row_step, where its depth is 0. */
  guint32 n_columns, n_rows;
  KerfVec3 origin, column_step, row_step;
  double ray_area; /* mm² that each ray stands for */
  float nearest, farthest;

  KERF_ARRAY (KerfCrossing) crossings; /* ray by ray */
  KerfIndices starts;                  /* of each ray among them, and the end of the last */

  KERF_ARRAY (KerfCrossing) spare;
  KerfIndices bins;
  KERF_ARRAY (KerfRayVertex) vertices;
  KERF_ARRAY (KerfRaySpan) spans;
} KerfRays;

void kerf_rays_clear (KerfRays *rays);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (KerfRays, kerf_rays_clear)

/* Casts rays along unit @direction, about @density² of them over the part's extent along unit @across and
 * square to both. A grid that is @staggered has no row or column parallel to those sides, so that it samples
 * the faces of a box evenly however thin the box is. */
void kerf_rays_cast (KerfRays *rays, const KerfPart *part, KerfVec3 direction, KerfVec3 across, guint density,
                     gboolean staggered);

static inline guint32
kerf_rays_count (const KerfRays *rays)
{
  return rays->n_columns * rays->n_rows;
}

/* The crossings of @ray by ascending depth, which last until the next call. */
const KerfCrossing *kerf_rays_follow (KerfRays *rays, guint32 ray, size_t *out_count);

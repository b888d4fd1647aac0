/* A grid of parallel rays through a mesh: every crossing of each ray, or only the nearest one. */
#pragma once

#include "base/job.h"
#include "mesh/mesh.h"

typedef struct
{
  float depth;
  guint32 triangle;
  gint16 winding; /* 1 on entering and -1 on leaving */
  gint16 tag;     /* for the caller */
  guint32 ray;
} KerfCrossing;

/* Where a triangle lies across one row of rays. */
typedef struct
{
  double x[2];
  guint32 triangle; /* among those being drawn */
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

  KERF_ARRAY (KerfCrossing) unsorted;  /* triangle by triangle, until kerf_rays_group() */
  KERF_ARRAY (KerfCrossing) crossings; /* ray by ray, from then on */
  KerfIndices starts;                  /* of each ray among them, and the end of the last */

  KerfIndices bins;
  KERF_ARRAY (KerfRayVertex) vertices;
  KERF_ARRAY (KerfRaySpan) spans;
} KerfRays;

void kerf_rays_clear (KerfRays *rays);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (KerfRays, kerf_rays_clear)

/* Casts about @density² rays along the Z of rigid @frame, over the extent of @mesh in its X and Y, which
 * counts as at least @min_width. A grid that is @staggered has no row or column parallel to those axes, so
 * that it samples the faces of a box evenly however thin the box is. */
void kerf_rays_cast (KerfRays *rays, const KerfMesh *mesh, const KerfTransform *frame, double min_width,
                     guint density, gboolean staggered);

/* Call it once after a cast, and after any changes to the triangles and tags of the unsorted crossings. */
void kerf_rays_group (KerfRays *rays);

static inline guint32
kerf_rays_count (const KerfRays *rays)
{
  return rays->n_columns * rays->n_rows;
}

/* The crossings of @ray by ascending depth, which last until the next call. */
const KerfCrossing *kerf_rays_follow (KerfRays *rays, guint32 ray, size_t *out_count);

typedef struct
{
  float depth;
  guint32 label; /* 0 where the ray has met nothing */
} KerfDepthSample;

/* Sample row · n_columns + column is the ray along Z through (column, row). Start the samples as zeros. */
typedef struct
{
  KerfDepthSample *samples;
  int n_columns, n_rows;
} KerfDepthBuffer;

/* Keeps the least Z at which each ray enters @mesh after @frame, labelled @first_label plus the triangle.
 * The mesh may extend beyond the grid. Row 0 and column 0 stay empty. */
void kerf_depth_buffer_draw (KerfDepthBuffer *buffer, const KerfMesh *mesh, const KerfTransform *frame,
                             guint32 first_label, const KerfJob *job);

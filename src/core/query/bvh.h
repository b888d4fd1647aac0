/* A bounding volume hierarchy over a mesh's triangles. Any number of threads may query one. */
#pragma once

#include "base/job.h"
#include "mesh/mesh.h"

typedef struct KerfBvh KerfBvh;

typedef struct
{
  guint32 triangle;
  double distance;
  KerfVec3 point;
} KerfHit;

/* Return FALSE to end the query. */
typedef gboolean (*KerfTriangleFunc) (guint32 triangle, void *data);

/* @facing is 1 for a triangle that faces up, and -1 for one that faces down. */
typedef void (*KerfCrossingFunc) (guint32 triangle, int facing, void *data);

/* The tree of @mesh, built on first use, on any thread. It belongs to the mesh and lives as long, so hold a
 * reference to the mesh. Returns NULL only when @job is cancelled. */
const KerfBvh *kerf_mesh_get_bvh (const KerfMesh *mesh, const KerfJob *job);

/* A tree that the caller owns, for when it must be freed before the mesh is. Keeps a reference to @mesh. */
KerfBvh *kerf_bvh_new (const KerfMesh *mesh, const KerfJob *job);
void kerf_bvh_free (KerfBvh *bvh);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfBvh, kerf_bvh_free)

const KerfMesh *kerf_bvh_get_mesh (const KerfBvh *bvh);

/* The point of the surface nearest to @point, if it is closer than @max_distance, which may be INFINITY. */
gboolean kerf_bvh_nearest (const KerfBvh *bvh, KerfVec3 point, double max_distance, KerfHit *out_hit);

/* The first face, of either side, within @max_distance along the ray. @direction is a unit vector. */
gboolean kerf_bvh_raycast (const KerfBvh *bvh, KerfVec3 origin, KerfVec3 direction, double max_distance,
                           KerfHit *out_hit);

/* The same answer by trying every triangle, for a mesh whose tree is not built yet. */
gboolean kerf_mesh_raycast (const KerfMesh *mesh, KerfVec3 origin, KerfVec3 direction, double max_distance,
                            KerfHit *out_hit);

/* How many times the closed mesh wraps @point: 0 outside, 1 in material, more where shells overlap. */
int kerf_bvh_winding (const KerfBvh *bvh, KerfVec3 point);

/* Calls @func for each triangle whose box overlaps @box. Returns FALSE if @func ended the query. */
gboolean kerf_bvh_query_box (const KerfBvh *bvh, KerfBox box, KerfTriangleFunc func, void *data);

/* Calls @func, unless it is NULL, in no set order for each triangle that the ray from @origin straight up
 * passes through, and returns the sum of their facings. Ties follow planar/predicates-private.h. */
int kerf_bvh_query_above (const KerfBvh *bvh, KerfVec3 origin, KerfCrossingFunc func, void *data);

KerfVec3 kerf_triangle_nearest (KerfVec3 a, KerfVec3 b, KerfVec3 c, KerfVec3 point);

/* A hierarchy of boxes that are turned to fit the surface. From some way off a curved or slanting surface,
 * very many upright boxes are about equally near; these tell the nearest at once. It takes longer to build
 * than a KerfBvh, so it is for work that asks many distances. Any number of threads may query one. */
#pragma once

#include "query/bvh.h"

typedef struct KerfOrientedTree KerfOrientedTree;

/* As kerf_mesh_get_bvh(). @mesh must have a triangle. The tree is several times the size of its mesh. */
const KerfOrientedTree *kerf_mesh_get_oriented_tree (const KerfMesh *mesh, const KerfJob *job);

/* A tree that the caller owns, for when it must be freed before the mesh is. Keeps a reference to @mesh. */
KerfOrientedTree *kerf_oriented_tree_new (const KerfMesh *mesh, const KerfJob *job);
void kerf_oriented_tree_free (KerfOrientedTree *tree);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfOrientedTree, kerf_oriented_tree_free)

/* The plain hierarchy that it was made from, for rays. */
const KerfBvh *kerf_oriented_tree_get_bvh (const KerfOrientedTree *tree);

/* The point of the surface nearest to @point. @hint is any triangle; a close one speeds the search. */
KerfHit kerf_oriented_tree_nearest (const KerfOrientedTree *tree, KerfVec3 point, guint32 hint);

/* As kerf_bvh_winding(), for a closed mesh, but quick also among long slanting slivers. */
int kerf_oriented_tree_winding (const KerfOrientedTree *tree, KerfVec3 point);

/* Calls @func for each triangle within @max_distance of the convex hull of up to 8 @points, and for a few
 * more. It may leave out those wholly below @floor, unless that is NULL. Returns FALSE if @func ended the
 * query. */
gboolean kerf_oriented_tree_query (const KerfOrientedTree *tree, const KerfVec3 *points, guint n_points,
                                   double max_distance, const KerfPlane *floor, KerfTriangleFunc func,
                                   void *data);

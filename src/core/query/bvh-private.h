#pragma once

#include "query/bvh.h"

/* No path from the root is longer, so queries need no larger stack. */
#define KERF_BVH_MAX_DEPTH 96

/* Floats halve the memory that a query walks through; they are rounded outward. */
typedef struct
{
  float min[3], max[3];
} KerfBvhBox;

typedef struct
{
  KerfBvhBox box;
  guint32 first; /* a leaf's first index in the triangle order; otherwise the first of two children */
  guint32 count; /* a leaf's triangles; otherwise 0 */
} KerfBvhNode;

struct KerfBvh
{
  const KerfMesh *mesh;
  KerfMesh *reference; /* NULL in the tree that the mesh owns */
  KerfBvhNode *nodes;  /* the root first; NULL for an empty mesh */
  guint32 *triangles;
};

/* The facing of @triangle if kerf_bvh_query_above() finds it from @origin, and otherwise 0. */
int kerf_mesh_crossing_above (const KerfMesh *mesh, guint32 triangle, KerfVec3 origin);

static inline KerfBox
kerf_bvh_box_to_box (const KerfBvhBox *box)
{
  return (KerfBox){ kerf_vec3 (box->min[0], box->min[1], box->min[2]),
                    kerf_vec3 (box->max[0], box->max[1], box->max[2]) };
}

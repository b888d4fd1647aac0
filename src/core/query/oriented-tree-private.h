#pragma once

#include "query/bvh-private.h"
#include "query/oriented-tree.h"

/* Loops over the lanes of a node have a fixed length and no branch, so compilers make vector code of them. */
#define KERF_LANES 8

/* Marks a child that is a single triangle. */
#define KERF_LANE_TRIANGLE 0x80000000u

/* Each lane is a box: the points, taken from the tree's centre, whose product with each of the three axes is
 * within `half` of `middle`. An unused lane is infinitely far away. */
typedef struct
{
  float axes[3][3][KERF_LANES];
  float middle[3][KERF_LANES], half[3][KERF_LANES];
  guint32 children[KERF_LANES];
} KerfOrientedNode;

struct KerfOrientedTree
{
  const KerfBvh *bvh;  /* the mesh's own */
  KerfMesh *reference; /* NULL in the tree that the mesh owns */
  KerfVec3 centre;
  KerfOrientedNode *nodes; /* the root first */
};

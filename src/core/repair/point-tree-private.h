/* Finds which of many vertices lie near a segment. */
#pragma once

#include "base/job.h"
#include "base/memory.h"
#include "base/vec.h"

/* A k-d tree: each range of @points is split at its middle, along the axis kept in @axes there. */
typedef struct
{
  const KerfVec3 *vertices;
  KerfIndices points;
  guint8 *axes;
} KerfPointTree;

/* Takes @points, which index @vertices. Do not search the tree once @job is cancelled. */
KerfPointTree kerf_point_tree_build (const KerfVec3 *vertices, KerfIndices points, const KerfJob *job);
void kerf_point_tree_clear (KerfPointTree *tree);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (KerfPointTree, kerf_point_tree_clear)

/* Replaces the contents of @found with every point within @reach of the segment, and some further ones. */
void kerf_point_tree_list (const KerfPointTree *tree, KerfVec3 from, KerfVec3 to, double reach,
                           KerfIndices *found);

/* Finds which of many boxes overlap a given one. Any number of threads may query a tree. */
#pragma once

#include "base/memory.h"
#include "base/vec.h"

typedef struct
{
  KerfBox box;
  guint32 item;
} KerfItemBox;

typedef struct
{
  KerfBox box;
  guint32 first, count; /* a leaf's boxes; otherwise the second child, and 0. The first child comes next. */
} KerfBoxNode;

/* Start it as { 0 }, add the boxes, build it, then query it. */
typedef struct
{
  KERF_ARRAY (KerfItemBox) boxes;
  KERF_ARRAY (KerfBoxNode) nodes;
} KerfBoxTree;

/* Return FALSE to end the query. */
typedef gboolean (*KerfItemFunc) (guint32 item, void *data);

void kerf_box_tree_clear (KerfBoxTree *tree);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (KerfBoxTree, kerf_box_tree_clear)

static inline void
kerf_box_tree_add (KerfBoxTree *tree, KerfBox box, guint32 item)
{
  kerf_array_push (&tree->boxes, (KerfItemBox){ box, item });
}

void kerf_box_tree_build (KerfBoxTree *tree);

/* Calls @func for each box that overlaps or touches @box. Returns FALSE if @func ended the query. */
gboolean kerf_box_tree_query (const KerfBoxTree *tree, KerfBox box, KerfItemFunc func, void *data);

/* Replaces the contents of @found with the same items. */
void kerf_box_tree_list (const KerfBoxTree *tree, KerfBox box, KerfIndices *found);

/* Built top-down: each node is split at the middle of its centres' longest axis. Nodes lie in preorder. */
#include "base/box-tree.h"

#define LEAF_BOXES 4

/* Below this depth groups are simply halved, which ends within 32 more levels. */
#define SPATIAL_DEPTH 48

void
kerf_box_tree_clear (KerfBoxTree *tree)
{
  g_free (tree->boxes.items);
  g_free (tree->nodes.items);
  *tree = (KerfBoxTree){ 0 };
}

/* Moves the boxes on the low side of their middle to the front, and returns how many those are. */
static guint32
partition_at_middle (KerfItemBox *boxes, guint32 count)
{
  KerfBox centres = kerf_box_empty ();
  guint32 n_low = 0;

  for (guint32 i = 0; i < count; i++)
    centres = kerf_box_include (centres, kerf_box_centre (boxes[i].box));

  int axis = kerf_vec3_longest_axis (kerf_box_size (centres));

  for (guint32 i = 0; i < count; i++)
    if (kerf_box_centre (boxes[i].box).at[axis] < kerf_box_centre (centres).at[axis])
      {
        KerfItemBox low = boxes[i];

        boxes[i] = boxes[n_low];
        boxes[n_low++] = low;
      }
  return n_low;
}

static KerfBox
add_node (KerfBoxTree *tree, guint32 first, guint32 count, guint depth)
{
  KerfBoxNode node = { kerf_box_empty (), first, count };
  size_t index = tree->nodes.count;

  kerf_array_push (&tree->nodes, node);
  if (count <= LEAF_BOXES)
    for (guint32 i = first; i < first + count; i++)
      node.box = kerf_box_union (node.box, tree->boxes.items[i].box);
  else
    {
      guint32 n_low = depth < SPATIAL_DEPTH ? partition_at_middle (tree->boxes.items + first, count) : 0;

      if (n_low == 0 || n_low == count)
        n_low = count / 2;
      node.box = add_node (tree, first, n_low, depth + 1);
      node = (KerfBoxNode){ node.box, tree->nodes.count, 0 };
      node.box = kerf_box_union (node.box, add_node (tree, first + n_low, count - n_low, depth + 1));
    }
  tree->nodes.items[index] = node;
  return node.box;
}

void
kerf_box_tree_build (KerfBoxTree *tree)
{
  tree->nodes.count = 0;
  if (tree->boxes.count > 0)
    add_node (tree, 0, tree->boxes.count, 0);
}

static gboolean
visit (const KerfBoxTree *tree, guint32 index, const KerfBox *box, KerfItemFunc func, void *data)
{
  const KerfBoxNode *node = &tree->nodes.items[index];

  if (!kerf_box_overlaps (node->box, *box))
    return TRUE;
  if (node->count == 0)
    return visit (tree, index + 1, box, func, data) && visit (tree, node->first, box, func, data);
  for (guint32 i = node->first; i < node->first + node->count; i++)
    if (kerf_box_overlaps (tree->boxes.items[i].box, *box) && !func (tree->boxes.items[i].item, data))
      return FALSE;
  return TRUE;
}

gboolean
kerf_box_tree_query (const KerfBoxTree *tree, KerfBox box, KerfItemFunc func, void *data)
{
  return tree->nodes.count == 0 || visit (tree, 0, &box, func, data);
}

static gboolean
append_item (guint32 item, void *data)
{
  KerfIndices *found = data;

  kerf_array_push (found, item);
  return TRUE;
}

void
kerf_box_tree_list (const KerfBoxTree *tree, KerfBox box, KerfIndices *found)
{
  found->count = 0;
  kerf_box_tree_query (tree, box, append_item, found);
}

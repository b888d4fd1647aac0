/* One tree of boxes in three tiers: sets of whole rings, stretches of one ring, and, as leaves, chains that
 * are monotone in both X and Y. A chain cannot cross itself, and any part of it is bounded by that
 * part's two ends, so chains are halved without storing nodes. */
#include "region/region-tree.h"

#include "base/compare.h"
#include "base/sets.h"
#include "planar/predicates-private.h"

#include <stdlib.h>

/* What two segments that only come close cost to resolve, against two that meet. */
#define NEAR_MISS_COST 0.01

typedef struct
{
  KerfRect box;
  guint32 children[2]; /* KERF_NONE in a chain */
  guint32 ring;        /* KERF_NONE above the rings */
  guint32 first, last; /* points */
} Node;

struct KerfRegionTree
{
  KerfVec2 *points; /* each ring ends with its first point again */
  guint32 *starts;  /* of each ring, and the end of the last */
  guint32 n_rings;
  KERF_ARRAY (Node) nodes; /* the root comes last */
  guint32 *groups;
  guint8 *tangled;
};

typedef enum
{
  CONTACT_NONE,
  CONTACT_CROSSING,
  CONTACT_TOUCH,
} Contact;

/* A search for contacts. It marks @touched between two trees; within one it lists @crossings, or else joins
 * groups, unless it only spends a @budget. */
typedef struct
{
  const KerfRegionTree *a, *b;
  guint8 *touched;
  KerfIndices *crossings;
  gboolean has_touch;
  double *budget;
} Search;

static inline Node
make_chain (const KerfRegionTree *tree, guint32 ring, guint32 first, guint32 last)
{
  KerfRect box =
      kerf_rect_include ((KerfRect){ tree->points[first], tree->points[first] }, tree->points[last]);

  return (
      Node){ .box = box, .children = { KERF_NONE, KERF_NONE }, .ring = ring, .first = first, .last = last };
}

/* Puts a balanced tree over @count nodes from @first on, taken through @order unless that is NULL. */
static guint32
join_nodes (KerfRegionTree *tree, guint32 ring, const KerfSortKey *order, guint32 first, guint32 count)
{
  if (count == 1)
    return order != NULL ? order[first].index : first;

  guint32 left = join_nodes (tree, ring, order, first, count / 2);
  guint32 right = join_nodes (tree, ring, order, first + count / 2, count - count / 2);
  Node a = tree->nodes.items[left], b = tree->nodes.items[right];

  kerf_array_push (&tree->nodes, (Node){ .box = kerf_rect_union (a.box, b.box),
                                         .children = { left, right },
                                         .ring = ring,
                                         .first = a.first,
                                         .last = b.last });
  return tree->nodes.count - 1;
}

static guint32
add_ring (KerfRegionTree *tree, guint32 ring)
{
  guint32 first_chain = tree->nodes.count, first = tree->starts[ring], end = tree->starts[ring + 1] - 1;
  guint directions = 0;

  for (guint32 i = first; i < end; i++)
    {
      KerfVec2 a = tree->points[i], b = tree->points[i + 1];
      guint direction = (b.x > a.x) | (b.y > a.y) << 1 | (b.x < a.x) << 2 | (b.y < a.y) << 3;

      directions |= direction;
      if (directions & directions >> 2)
        {
          kerf_array_push (&tree->nodes, make_chain (tree, ring, first, i));
          first = i;
          directions = direction;
        }
    }
  kerf_array_push (&tree->nodes, make_chain (tree, ring, first, end));
  return join_nodes (tree, ring, NULL, first_chain, tree->nodes.count - first_chain);
}

static guint32
spread_bits (double fraction)
{
  guint32 bits = fraction > 0 ? MIN (fraction, 1) * 0xffff : 0;

  bits = (bits | bits << 8) & 0x00ff00ff;
  bits = (bits | bits << 4) & 0x0f0f0f0f;
  bits = (bits | bits << 2) & 0x33333333;
  return (bits | bits << 1) & 0x55555555;
}

KerfRegionTree *
kerf_region_tree_new (const KerfRegion *region)
{
  KerfRegionTree *tree = g_new0 (KerfRegionTree, 1);
  guint32 n_rings = kerf_region_count_rings (region);
  g_autofree KerfSortKey *roots = kerf_new (KerfSortKey, n_rings);
  KerfRect bounds = kerf_rect_empty ();

  tree->n_rings = n_rings;
  tree->points = kerf_new (KerfVec2, region->points.count + n_rings);
  tree->starts = kerf_new0 (guint32, n_rings + 1);
  tree->groups = kerf_sets_new (n_rings);
  tree->tangled = kerf_new0 (guint8, n_rings);
  for (guint32 ring = 0; ring < n_rings; ring++)
    {
      guint32 n_points;
      const KerfVec2 *points = kerf_region_get_ring (region, ring, &n_points);

      memcpy (tree->points + tree->starts[ring], points, n_points * sizeof *points);
      tree->points[tree->starts[ring] + n_points] = points[0];
      tree->starts[ring + 1] = tree->starts[ring] + n_points + 1;
      roots[ring].index = add_ring (tree, ring);
      bounds = kerf_rect_union (bounds, tree->nodes.items[roots[ring].index].box);
    }
  if (n_rings < 2)
    return tree;

  /* Rings are ordered by their centres along a Z-order curve. */
  for (guint32 ring = 0; ring < n_rings; ring++)
    {
      KerfRect box = tree->nodes.items[roots[ring].index].box;
      KerfVec2 offset = kerf_vec2_sub (kerf_rect_centre (box), bounds.min);
      double side = MAX (bounds.max.x - bounds.min.x, bounds.max.y - bounds.min.y);

      roots[ring].key = spread_bits (offset.x / side) | spread_bits (offset.y / side) << 1;
    }
  qsort (roots, n_rings, sizeof *roots, kerf_compare_keys);
  join_nodes (tree, KERF_NONE, roots, 0, n_rings);
  return tree;
}

void
kerf_region_tree_free (KerfRegionTree *tree)
{
  g_free (tree->points);
  g_free (tree->starts);
  g_free (tree->nodes.items);
  g_free (tree->groups);
  g_free (tree->tangled);
  g_free (tree);
}

static const Node *
get_root (const KerfRegionTree *tree)
{
  return &tree->nodes.items[tree->nodes.count - 1];
}

static inline gboolean
is_segment (const Node *node)
{
  return node->children[0] == KERF_NONE && node->last == node->first + 1;
}

static inline void
halve (const KerfRegionTree *tree, const Node *node, Node halves[2])
{
  if (node->children[0] != KERF_NONE)
    {
      halves[0] = tree->nodes.items[node->children[0]];
      halves[1] = tree->nodes.items[node->children[1]];
    }
  else
    {
      guint32 middle = node->first + (node->last - node->first) / 2;

      halves[0] = make_chain (tree, node->ring, node->first, middle);
      halves[1] = make_chain (tree, node->ring, middle, node->last);
    }
}

static Contact
check_corner (KerfVec2 a, KerfVec2 corner, KerfVec2 b)
{
  gboolean folds_back = kerf_vec2_dot (kerf_vec2_sub (a, corner), kerf_vec2_sub (b, corner)) > 0
                        && kerf_orient2d_filtered (a, corner, b) == 0;

  return folds_back ? CONTACT_TOUCH : CONTACT_NONE;
}

/* For segments whose boxes overlap. */
static Contact
find_contact (const Search *search, const Node *a, const Node *b)
{
  const KerfVec2 *p = search->a->points + a->first, *q = search->b->points + b->first;
  int q_sides, p_sides;

  if (!search->touched && a->ring == b->ring)
    {
      guint32 n_segments = search->a->starts[a->ring + 1] - search->a->starts[a->ring] - 1;

      if (a->last == b->first || a->last == b->first + n_segments)
        return check_corner (p[0], p[1], q[1]);
      if (b->last == a->first || b->last == a->first + n_segments)
        return check_corner (q[0], q[1], p[1]);
    }
  q_sides = kerf_orient2d_filtered (p[0], p[1], q[0]) * kerf_orient2d_filtered (p[0], p[1], q[1]);
  p_sides = kerf_orient2d_filtered (q[0], q[1], p[0]) * kerf_orient2d_filtered (q[0], q[1], p[1]);
  if (q_sides > 0 || p_sides > 0)
    return CONTACT_NONE;
  return q_sides < 0 && p_sides < 0 ? CONTACT_CROSSING : CONTACT_TOUCH;
}

static void
record_contact (Search *search, const Node *a, const Node *b, Contact contact)
{
  if (search->budget)
    *search->budget -= contact == CONTACT_NONE ? NEAR_MISS_COST : 1;
  if (contact == CONTACT_NONE || search->budget)
    return;
  if (search->touched)
    search->touched[a->ring] = TRUE;
  else if (search->crossings)
    {
      /* The region lacks the repeated point at the end of each ring. */
      kerf_array_push (search->crossings, a->first - a->ring);
      kerf_array_push (search->crossings, b->first - b->ring);
      search->has_touch |= contact == CONTACT_TOUCH;
    }
  else
    {
      search->a->tangled[a->ring] = search->a->tangled[b->ring] = TRUE;
      kerf_sets_join (search->a->groups, a->ring, b->ring);
    }
}

/* Whether a contact between these rings would tell nothing new. */
static gboolean
is_settled (const Search *search, guint32 a, guint32 b)
{
  if (search->budget)
    return *search->budget < 0;
  if (search->crossings)
    return search->has_touch;
  if (search->touched)
    return a != KERF_NONE && search->touched[a];
  return a != KERF_NONE && b != KERF_NONE && search->a->tangled[a]
         && kerf_sets_find (search->a->groups, a) == kerf_sets_find (search->a->groups, b);
}

static inline double
half_perimeter (KerfRect box)
{
  return box.max.x - box.min.x + box.max.y - box.min.y;
}

/* For nodes whose boxes overlap. */
static void
search_pair (Search *search, const Node *a, const Node *b)
{
  Node halves[2];

  if (is_settled (search, a->ring, b->ring))
    return;
  if (!is_segment (a) && (is_segment (b) || half_perimeter (a->box) > half_perimeter (b->box)))
    {
      halve (search->a, a, halves);
      for (int i = 0; i < 2; i++)
        if (kerf_rect_overlaps (halves[i].box, b->box))
          search_pair (search, &halves[i], b);
    }
  else if (!is_segment (b))
    {
      halve (search->b, b, halves);
      for (int i = 0; i < 2; i++)
        if (kerf_rect_overlaps (a->box, halves[i].box))
          search_pair (search, a, &halves[i]);
    }
  else
    record_contact (search, a, b, find_contact (search, a, b));
}

static void
search_within (Search *search)
{
  const Node *nodes = search->a->nodes.items;

  for (size_t i = 0; i < search->a->nodes.count; i++)
    {
      const guint32 *children = nodes[i].children;

      if (children[0] != KERF_NONE && kerf_rect_overlaps (nodes[children[0]].box, nodes[children[1]].box))
        search_pair (search, &nodes[children[0]], &nodes[children[1]]);
    }
}

gboolean
kerf_region_tree_list_crossings (const KerfRegionTree *tree, KerfIndices *crossings)
{
  Search search = { .a = tree, .b = tree, .crossings = crossings };

  search_within (&search);
  return !search.has_touch;
}

gboolean
kerf_region_exceeds_contacts (const KerfRegion *rings, double max_contacts)
{
  g_autoptr (KerfRegionTree) tree = kerf_region_tree_new (rings);

  search_within (&(Search){ .a = tree, .b = tree, .budget = &max_contacts });
  return max_contacts < 0;
}

void
kerf_region_tree_find_groups (KerfRegionTree *tree)
{
  search_within (&(Search){ .a = tree, .b = tree });
  for (guint32 ring = 0; ring < tree->n_rings; ring++)
    tree->groups[ring] = kerf_sets_find (tree->groups, ring);
}

void
kerf_region_tree_mark_contacts (const KerfRegionTree *tree, const KerfRegionTree *other, guint8 *touched)
{
  Search search = { .a = tree, .b = other, .touched = touched };

  if (tree->n_rings && other->n_rings && kerf_rect_overlaps (get_root (tree)->box, get_root (other)->box))
    search_pair (&search, get_root (tree), get_root (other));
}

const guint32 *
kerf_region_tree_get_groups (const KerfRegionTree *tree)
{
  return tree->groups;
}

gboolean
kerf_region_tree_is_tangled (const KerfRegionTree *tree, guint32 ring)
{
  return tree->tangled[ring];
}

static int
wind (const KerfRegionTree *tree, const Node *node, KerfVec2 point, guint32 group, gboolean in_group)
{
  Node halves[2];

  if (point.y < node->box.min.y || point.y >= node->box.max.y || point.x > node->box.max.x)
    return 0;
  if (node->ring != KERF_NONE && (tree->groups[node->ring] == group) != in_group)
    return 0;
  /* All to the right, only a stretch's ends matter, and whole rings add nothing. */
  if (point.x < node->box.min.x)
    return node->ring == KERF_NONE
               ? 0
               : (tree->points[node->last].y > point.y) - (tree->points[node->first].y > point.y);
  if (is_segment (node))
    return kerf_segment_winding (tree->points[node->first], tree->points[node->last], point);

  halve (tree, node, halves);
  return wind (tree, &halves[0], point, group, in_group) + wind (tree, &halves[1], point, group, in_group);
}

int
kerf_region_tree_wind_group (const KerfRegionTree *tree, KerfVec2 point, guint32 group)
{
  return wind (tree, get_root (tree), point, group, TRUE);
}

int
kerf_region_tree_wind_others (const KerfRegionTree *tree, KerfVec2 point, guint32 group)
{
  return tree->n_rings ? wind (tree, get_root (tree), point, group, FALSE) : 0;
}

static void
list_around (const KerfRegionTree *tree, const Node *node, KerfVec2 point, KerfIndices *rings)
{
  if (!kerf_rect_overlaps (node->box, (KerfRect){ point, point }))
    return;
  if (node->ring == KERF_NONE)
    for (int i = 0; i < 2; i++)
      list_around (tree, &tree->nodes.items[node->children[i]], point, rings);
  else if (wind (tree, node, point, KERF_NONE, FALSE) != 0)
    kerf_array_push (rings, node->ring);
}

void
kerf_region_tree_list_around (const KerfRegionTree *tree, KerfVec2 point, KerfIndices *rings)
{
  if (tree->n_rings)
    list_around (tree, get_root (tree), point, rings);
}

/* The outline directly around @hole. Rings touch only at points, so a point at an irrational fraction of an
 * edge is rarely on another; three edges vote. */
static guint32
find_outline (const KerfRegionTree *tree, const KerfRegion *region, const double *areas, guint32 hole,
              KerfIndices *around)
{
  guint32 n_points, votes[3];
  const KerfVec2 *points = kerf_region_get_ring (region, hole, &n_points);

  for (guint32 i = 0; i < 3; i++)
    {
      guint32 edge = (guint64) i * n_points / 3;

      votes[i] = KERF_NONE;
      around->count = 0;
      kerf_region_tree_list_around (
          tree, kerf_vec2_lerp (points[edge], points[(edge + 1) % n_points], 0.4142), around);
      for (size_t k = 0; k < around->count; k++)
        if (areas[around->items[k]] >= -areas[hole]
            && (votes[i] == KERF_NONE || areas[around->items[k]] < areas[votes[i]]))
          votes[i] = around->items[k];
      if (i == 1 && votes[0] == votes[1])
        return votes[0];
    }
  return votes[2];
}

guint32 *
kerf_region_find_outlines (const KerfRegion *region)
{
  guint32 n_rings = kerf_region_count_rings (region);
  guint32 *outlines = kerf_new (guint32, n_rings);
  g_autofree double *areas = kerf_new (double, n_rings);
  g_autoptr (KerfRegionTree) tree = NULL;
  g_auto (KerfIndices) around = { 0 };

  for (guint32 ring = 0; ring < n_rings; ring++)
    {
      guint32 n_points;
      const KerfVec2 *points = kerf_region_get_ring (region, ring, &n_points);

      areas[ring] = kerf_ring_area (points, n_points);
    }
  for (guint32 ring = 0; ring < n_rings; ring++)
    {
      outlines[ring] = areas[ring] > 0 ? ring : KERF_NONE;
      if (areas[ring] >= 0)
        continue;
      if (!tree)
        tree = kerf_region_tree_new (region);
      outlines[ring] = find_outline (tree, region, areas, ring, &around);
    }
  return outlines;
}

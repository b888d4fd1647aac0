/* Top-down building by the surface area heuristic over a few bins (Wald, "On fast Construction of SAH-based
 * Bounding Volume Hierarchies"). The top of the tree is split on one thread; the subtrees below it are built
 * in parallel and joined in order. */
#include "query/bvh-private.h"

#include "base/parallel.h"
#include "mesh/mesh-private.h"

#include <float.h>

#define LEAF_TRIANGLES 4
#define SUBTREE_TRIANGLES 8192
#define N_BINS 16

/* Millimetres. Dividing by less would overflow a float. */
#define MIN_SPREAD 1e-30

/* Below this depth ranges are simply halved, which ends within 32 more levels. */
#define HEURISTIC_DEPTH (KERF_BVH_MAX_DEPTH - 34)

typedef struct
{
  KerfBvhBox box;
  guint32 triangle;
} Item;

typedef KERF_ARRAY (KerfBvhNode) Nodes;

typedef struct
{
  guint32 node, begin, end, depth;
} Range;

typedef struct
{
  Range range;
  Nodes nodes;
} Subtree;

typedef struct
{
  const KerfMesh *mesh;
  const KerfJob *job;
  Item *items;
  KERF_ARRAY (Subtree) subtrees;
} Building;

static const KerfBvhBox NO_BOX = { { FLT_MAX, FLT_MAX, FLT_MAX }, { -FLT_MAX, -FLT_MAX, -FLT_MAX } };

static inline void
include (KerfBvhBox *box, const KerfBvhBox *other)
{
  for (int axis = 0; axis < 3; axis++)
    {
      box->min[axis] = MIN (box->min[axis], other->min[axis]);
      box->max[axis] = MAX (box->max[axis], other->max[axis]);
    }
}

static float
half_area (const KerfBvhBox *box)
{
  float x = box->max[0] - box->min[0], y = box->max[1] - box->min[1], z = box->max[2] - box->min[2];

  return x * y + y * z + z * x;
}

static inline float
centre (const Item *item, int axis)
{
  return 0.5f * item->box.min[axis] + 0.5f * item->box.max[axis];
}

static void
box_triangles (size_t begin, size_t end, void *data)
{
  const Building *building = data;

  for (size_t t = begin; t < end; t++)
    {
      KerfBox box = kerf_mesh_triangle_box (building->mesh, t);
      Item *item = &building->items[t];

      item->triangle = t;
      for (int axis = 0; axis < 3; axis++)
        {
          item->box.min[axis] = (float) (box.min.at[axis] - fabs (box.min.at[axis]) * FLT_EPSILON - FLT_MIN);
          item->box.max[axis] = (float) (box.max.at[axis] + fabs (box.max.at[axis]) * FLT_EPSILON + FLT_MIN);
        }
    }
}

static inline int
bin_of (const Item *item, int axis, float low, float bins_per_mm)
{
  float bin = (centre (item, axis) - low) * bins_per_mm;

  return bin < N_BINS - 1 ? (int) bin : N_BINS - 1;
}

/* The first bin of the upper half. */
static int
choose_bin (const KerfBvhBox *boxes, const guint32 *counts)
{
  float upper_costs[N_BINS], least = INFINITY;
  KerfBvhBox box = NO_BOX;
  guint32 count = 0;
  int best = N_BINS / 2;

  for (int bin = N_BINS - 1; bin > 0; bin--)
    {
      include (&box, &boxes[bin]);
      count += counts[bin];
      upper_costs[bin] = half_area (&box) * (float) count;
    }
  box = NO_BOX;
  count = 0;
  for (int bin = 1; bin < N_BINS; bin++)
    {
      include (&box, &boxes[bin - 1]);
      count += counts[bin - 1];

      float cost = half_area (&box) * (float) count + upper_costs[bin];

      if (cost < least)
        {
          least = cost;
          best = bin;
        }
    }
  return best;
}

/* Reorders @items into two halves, and returns the size of the first, or 0 if they cannot be told apart. */
static guint32
partition (Item *items, guint32 count, const KerfBvhBox *centres)
{
  KerfVec3 spread = kerf_vec3 (centres->max[0] - centres->min[0], centres->max[1] - centres->min[1],
                               centres->max[2] - centres->min[2]);
  int axis = kerf_vec3_longest_axis (spread);
  KerfBvhBox boxes[N_BINS];
  guint32 counts[N_BINS] = { 0 };

  if (!(spread.at[axis] > MIN_SPREAD))
    return 0;

  float low = centres->min[axis], bins_per_mm = (float) (N_BINS / spread.at[axis]);

  for (int bin = 0; bin < N_BINS; bin++)
    boxes[bin] = NO_BOX;
  for (guint32 i = 0; i < count; i++)
    {
      int bin = bin_of (&items[i], axis, low, bins_per_mm);

      include (&boxes[bin], &items[i].box);
      counts[bin]++;
    }

  int first_upper = choose_bin (boxes, counts);
  guint32 n_lower = 0;

  for (guint32 i = 0; i < count; i++)
    {
      Item item = items[i];

      items[i] = items[n_lower];
      items[n_lower] = item;
      n_lower += bin_of (&item, axis, low, bins_per_mm) < first_upper;
    }
  return n_lower < count ? n_lower : 0;
}

/* With @at_top, ranges of a subtree's size are queued instead of split. */
static void
split (Building *building, Nodes *nodes, Range range, gboolean at_top)
{
  Item *items = building->items + range.begin;
  guint32 count = range.end - range.begin;
  KerfBvhBox box = NO_BOX, centres = NO_BOX;

  if (at_top && (count <= SUBTREE_TRIANGLES || kerf_job_is_cancelled (building->job)))
    {
      kerf_array_push (&building->subtrees, (Subtree){ .range = range });
      return;
    }

  for (guint32 i = 0; i < count; i++)
    {
      float x = centre (&items[i], 0), y = centre (&items[i], 1), z = centre (&items[i], 2);

      include (&box, &items[i].box);
      include (&centres, &(KerfBvhBox){ { x, y, z }, { x, y, z } });
    }
  if (count <= LEAF_TRIANGLES)
    {
      nodes->items[range.node] = (KerfBvhNode){ box, range.begin, count };
      return;
    }

  guint32 n_lower = range.depth < HEURISTIC_DEPTH ? partition (items, count, &centres) : 0;
  guint32 middle = range.begin + (n_lower > 0 ? n_lower : count / 2);
  guint32 child = nodes->count;

  kerf_array_reserve (nodes, nodes->count + 2);
  nodes->count += 2;
  nodes->items[range.node] = (KerfBvhNode){ box, child, 0 };
  split (building, nodes,
         (Range){ .node = child, .begin = range.begin, .end = middle, .depth = range.depth + 1 }, at_top);
  split (building, nodes,
         (Range){ .node = child + 1, .begin = middle, .end = range.end, .depth = range.depth + 1 }, at_top);
}

static void
build_subtrees (size_t begin, size_t end, void *data)
{
  Building *building = data;

  for (size_t i = begin; i < end; i++)
    {
      Subtree *subtree = &building->subtrees.items[i];
      Range range = subtree->range;

      range.node = 0;
      kerf_array_push (&subtree->nodes, (KerfBvhNode){ 0 });
      split (building, &subtree->nodes, range, FALSE);
    }
}

/* Puts the subtree's root in the node reserved for it, and the rest at the end. */
static void
graft (Nodes *nodes, const Subtree *subtree)
{
  guint32 shift = nodes->count - 1;

  for (size_t i = 0; i < subtree->nodes.count; i++)
    {
      KerfBvhNode node = subtree->nodes.items[i];

      if (node.count == 0)
        node.first += shift;
      if (i == 0)
        nodes->items[subtree->range.node] = node;
      else
        kerf_array_push (nodes, node);
    }
}

static void *
build_bvh (const KerfMesh *mesh, const KerfJob *job)
{
  g_autoptr (KerfBvh) bvh = g_new0 (KerfBvh, 1);
  g_autofree Item *items = kerf_new (Item, mesh->n_triangles);
  Building building = { .mesh = mesh, .job = job, .items = items };
  Nodes nodes = { 0 };

  bvh->mesh = mesh;
  if (mesh->n_triangles == 0)
    return g_steal_pointer (&bvh);

  KerfJob boxing = kerf_job_stage (job, 0, 0.1), splitting = kerf_job_stage (job, 0.3, 1);

  kerf_parallel_for (mesh->n_triangles, 65536, &boxing, box_triangles, &building);
  kerf_array_push (&nodes, (KerfBvhNode){ 0 });
  split (&building, &nodes, (Range){ .node = 0, .begin = 0, .end = mesh->n_triangles, .depth = 0 }, TRUE);
  kerf_parallel_for (building.subtrees.count, 1, &splitting, build_subtrees, &building);
  for (size_t i = 0; i < building.subtrees.count; i++)
    {
      graft (&nodes, &building.subtrees.items[i]);
      g_free (building.subtrees.items[i].nodes.items);
    }
  g_free (building.subtrees.items);
  bvh->nodes = kerf_renew (KerfBvhNode, nodes.items, nodes.count);
  if (kerf_job_is_cancelled (job))
    return NULL;

  bvh->triangles = kerf_new (guint32, mesh->n_triangles);
  for (guint32 i = 0; i < mesh->n_triangles; i++)
    bvh->triangles[i] = items[i].triangle;
  return g_steal_pointer (&bvh);
}

const KerfBvh *
kerf_mesh_get_bvh (const KerfMesh *mesh, const KerfJob *job)
{
  return kerf_mesh_get_cached (mesh, KERF_MESH_CACHE_BVH, build_bvh, (GDestroyNotify) kerf_bvh_free, job);
}

KerfBvh *
kerf_bvh_new (const KerfMesh *mesh, const KerfJob *job)
{
  KerfBvh *bvh = build_bvh (mesh, job);

  if (bvh != NULL)
    bvh->reference = kerf_mesh_ref (mesh);
  return bvh;
}

void
kerf_bvh_free (KerfBvh *bvh)
{
  g_clear_pointer (&bvh->reference, kerf_mesh_unref);
  g_free (bvh->nodes);
  g_free (bvh->triangles);
  g_free (bvh);
}

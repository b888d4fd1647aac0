/* Gathers the nodes of a binary hierarchy eight at a time, and fits a box to each. */
#include "query/oriented-tree-private.h"

#include "base/parallel.h"
#include "mesh/mesh-private.h"

#include <float.h>

/* Larger groups keep their upright boxes: they are seldom flat, and fitting them would take most of the time.
 */
#define MAX_FITTED 4096

/* Millimetres. The square of a much shorter edge underflows, so it has no direction. */
#define MIN_EDGE_LENGTH 1e-100

/* A normal that is nearer than this to the longest edge gives no second axis worth trusting. */
#define MIN_FRAME_SINE 1e-3

typedef struct
{
  guint32 node; /* of the binary hierarchy; KERF_NONE for a single triangle */
  guint32 first, count;
} Group;

typedef struct
{
  Group lanes[KERF_LANES];
  guint32 children[KERF_LANES];
  guint count;
} Plan;

typedef struct
{
  KerfOrientedTree *tree;
  KERF_ARRAY (Plan) plans;
} Building;

typedef struct
{
  KerfVec3 axes[3];
  KerfBox box;
} Frame;

static guint32
first_index (const KerfBvh *bvh, guint32 node)
{
  while (bvh->nodes[node].count == 0)
    node = bvh->nodes[node].first;
  return bvh->nodes[node].first;
}

/* Replaces a lane by its two halves or, if it is small, by its triangles. */
static void
expand_lane (const KerfBvh *bvh, Plan *plan, guint lane)
{
  Group group = plan->lanes[lane];

  if (group.count <= KERF_LANES)
    {
      for (guint32 i = 0; i < group.count; i++)
        plan->lanes[i == 0 ? lane : plan->count++] = (Group){ KERF_NONE, group.first + i, 1 };
      return;
    }

  guint32 child = bvh->nodes[group.node].first, middle = first_index (bvh, child + 1);

  plan->lanes[lane] = (Group){ child, group.first, middle - group.first };
  plan->lanes[plan->count++] = (Group){ child + 1, middle, group.first + group.count - middle };
}

static Plan
plan_node (const KerfBvh *bvh, Group group)
{
  Plan plan = { .lanes = { group }, .count = 1 };

  for (;;)
    {
      guint largest = KERF_LANES;

      for (guint lane = 0; lane < plan.count; lane++)
        {
          guint32 count = plan.lanes[lane].count, added = count <= KERF_LANES ? count - 1 : 1;

          if (count > 1 && plan.count + added <= KERF_LANES
              && (largest == KERF_LANES || count > plan.lanes[largest].count))
            largest = lane;
        }
      if (largest == KERF_LANES)
        return plan;
      expand_lane (bvh, &plan, largest);
    }
}

static Frame
upright_frame (const KerfOrientedTree *tree, KerfBox box)
{
  return (Frame){ { kerf_vec3_axis (0), kerf_vec3_axis (1), kerf_vec3_axis (2) },
                  { kerf_vec3_sub (box.min, tree->centre), kerf_vec3_sub (box.max, tree->centre) } };
}

/* Along the mean normal and the longest edge. */
static Frame
fitted_frame (const KerfOrientedTree *tree, Group group)
{
  const KerfMesh *mesh = tree->bvh->mesh;
  const guint32 *triangles = tree->bvh->triangles + group.first;
  KerfVec3 normal = kerf_vec3 (0, 0, 0), longest = normal;
  Frame frame = { .box = kerf_box_empty () };

  for (guint32 i = 0; i < group.count; i++)
    {
      KerfVec3 area = kerf_mesh_area_vector (mesh, triangles[i]);

      normal = kerf_vec3_step (normal, area, kerf_vec3_dot (normal, area) < 0 ? -1 : 1);
      for (int k = 0; k < 3; k++)
        {
          KerfVec3 edge = kerf_vec3_sub (kerf_mesh_corner (mesh, triangles[i], k),
                                         kerf_mesh_corner (mesh, triangles[i], (k + 1) % 3));

          if (kerf_vec3_dot (edge, edge) > kerf_vec3_dot (longest, longest))
            longest = edge;
        }
    }
  frame.axes[0] =
      kerf_vec3_length (longest) > MIN_EDGE_LENGTH ? kerf_vec3_normalize (longest) : kerf_vec3_axis (0);
  frame.axes[1] = kerf_vec3_cross (kerf_vec3_normalize (normal), frame.axes[0]);
  frame.axes[1] = kerf_vec3_length (frame.axes[1]) > MIN_FRAME_SINE ? kerf_vec3_normalize (frame.axes[1])
                                                                    : kerf_vec3_perpendicular (frame.axes[0]);
  frame.axes[2] = kerf_vec3_cross (frame.axes[0], frame.axes[1]);
  for (guint32 i = 0; i < group.count; i++)
    for (int k = 0; k < 3; k++)
      {
        KerfVec3 point = kerf_vec3_sub (kerf_mesh_corner (mesh, triangles[i], k), tree->centre);

        frame.box = kerf_box_include (frame.box, kerf_vec3 (kerf_vec3_dot (point, frame.axes[0]),
                                                            kerf_vec3_dot (point, frame.axes[1]),
                                                            kerf_vec3_dot (point, frame.axes[2])));
      }
  return frame;
}

static double
padded_volume (const Frame *frame)
{
  KerfVec3 size = kerf_box_size (kerf_box_grow (frame->box, kerf_box_diagonal (frame->box) / 200));

  return size.x * size.y * size.z;
}

static Frame
choose_frame (const KerfOrientedTree *tree, Group group)
{
  if (group.node == KERF_NONE)
    return fitted_frame (tree, group);

  Frame upright = upright_frame (tree, kerf_bvh_box_to_box (&tree->bvh->nodes[group.node].box));
  Frame fitted = group.count <= MAX_FITTED ? fitted_frame (tree, group) : upright;

  return padded_volume (&fitted) < padded_volume (&upright) ? fitted : upright;
}

static void
fit_nodes (size_t begin, size_t end, void *data)
{
  const Building *building = data;
  const KerfOrientedTree *tree = building->tree;

  /* Covers the rounding of axes and points to float. */
  double margin = 4 * FLT_EPSILON * kerf_box_diagonal (tree->bvh->mesh->box);

  for (size_t n = begin; n < end; n++)
    {
      const Plan *plan = &building->plans.items[n];
      KerfOrientedNode *node = &tree->nodes[n];

      *node = (KerfOrientedNode){ 0 };
      for (guint lane = plan->count; lane < KERF_LANES; lane++)
        node->middle[0][lane] = INFINITY;
      for (guint lane = 0; lane < plan->count; lane++)
        {
          Frame frame = choose_frame (tree, plan->lanes[lane]);

          node->children[lane] = plan->children[lane];
          for (int axis = 0; axis < 3; axis++)
            {
              node->middle[axis][lane] = (float) kerf_box_centre (frame.box).at[axis];
              node->half[axis][lane] = (float) (kerf_box_size (frame.box).at[axis] / 2 + margin);
              for (int k = 0; k < 3; k++)
                node->axes[axis][k][lane] = (float) frame.axes[axis].at[k];
            }
        }
    }
}

static void *
build_tree (const KerfMesh *mesh, const KerfJob *job)
{
  g_assert (mesh->n_triangles > 0);

  KerfJob splitting = kerf_job_stage (job, 0, 0.5), fitting = kerf_job_stage (job, 0.5, 1);
  const KerfBvh *bvh = kerf_mesh_get_bvh (mesh, &splitting);

  if (!bvh)
    return NULL;

  g_autoptr (KerfOrientedTree) tree = g_new0 (KerfOrientedTree, 1);
  Building building = { tree };

  tree->bvh = bvh;
  tree->centre = kerf_box_centre (mesh->box);
  kerf_array_push (&building.plans, plan_node (bvh, (Group){ 0, 0, mesh->n_triangles }));
  for (size_t n = 0; n < building.plans.count && !kerf_job_is_cancelled (job); n++)
    for (guint lane = 0; lane < building.plans.items[n].count; lane++)
      {
        Group group = building.plans.items[n].lanes[lane];

        building.plans.items[n].children[lane] =
            group.count == 1 ? KERF_LANE_TRIANGLE | bvh->triangles[group.first] : building.plans.count;
        if (group.count > 1)
          kerf_array_push (&building.plans, plan_node (bvh, group));
      }
  tree->nodes = kerf_new (KerfOrientedNode, building.plans.count);
  kerf_parallel_for (building.plans.count, 64, &fitting, fit_nodes, &building);
  g_free (building.plans.items);
  return kerf_job_is_cancelled (job) ? NULL : g_steal_pointer (&tree);
}

const KerfOrientedTree *
kerf_mesh_get_oriented_tree (const KerfMesh *mesh, const KerfJob *job)
{
  return kerf_mesh_get_cached (mesh, KERF_MESH_CACHE_ORIENTED_TREE, build_tree,
                               (GDestroyNotify) kerf_oriented_tree_free, job);
}

KerfOrientedTree *
kerf_oriented_tree_new (const KerfMesh *mesh, const KerfJob *job)
{
  KerfOrientedTree *tree = build_tree (mesh, job);

  if (tree != NULL)
    tree->reference = kerf_mesh_ref (mesh);
  return tree;
}

void
kerf_oriented_tree_free (KerfOrientedTree *tree)
{
  g_clear_pointer (&tree->reference, kerf_mesh_unref);
  g_free (tree->nodes);
  g_free (tree);
}

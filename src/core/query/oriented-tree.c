/* Gathers the nodes of the mesh's binary hierarchy eight at a time, and fits an oriented box to each (after
 * Gottschalk et al., "OBBTree"). Queries test the boxes in floats and only rule triangles out with them;
 * every answer is in doubles. */
#include "query/oriented-tree-private.h"

#include "base/parallel.h"
#include "mesh/mesh-private.h"
#include "query/bvh-private.h"
#include "query/geometry-private.h"

#include <float.h>

/* Loops over the lanes of a node have a fixed length and no branch, so compilers make vector code of them. */
#define N_LANES 8

/* Marks a child that is a single triangle. */
#define LANE_TRIANGLE 0x80000000u

/* Larger groups keep their upright boxes: they are seldom flat, and fitting them would take most of the time.
 */
#define MAX_FITTED 4096

/* Millimetres. The square of a much shorter edge underflows, so it has no direction. */
#define MIN_EDGE_LENGTH 1e-100

/* A normal that is nearer than this to the longest edge gives no second axis worth trusting. */
#define MIN_FRAME_SINE 1e-3

#define STACK_SIZE (KERF_BVH_MAX_DEPTH * N_LANES)

/* A box is ruled out only when it is farther by more than the rounding of floats. */
#define FLOAT_MARGIN 1.00001

/* Keeps a level axis from dividing by zero. */
#define MIN_RISE 1e-12f

/* Also compiled for processors that hold all lanes in one register; the results are the same. ThreadSanitizer
 * is not yet running when the loader chooses between the two. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define WIDE_VECTORS __attribute__ ((target_clones ("avx2", "default"), flatten))
#else
#define WIDE_VECTORS
#endif

/* Each lane is a box: the points, taken from the tree's centre, whose product with each of the three axes is
 * within `half` of `middle`. An unused lane is infinitely far away. */
typedef struct
{
  float axes[3][3][N_LANES];
  float middle[3][N_LANES], half[3][N_LANES];
  guint32 children[N_LANES];
} Node;

struct KerfOrientedTree
{
  const KerfBvh *bvh;  /* the mesh's own */
  KerfMesh *reference; /* NULL in the tree that the mesh owns */
  KerfVec3 centre;
  Node *nodes; /* the root first */
};

typedef struct
{
  guint32 node; /* of the binary hierarchy; KERF_NONE for a single triangle */
  guint32 first, count;
} Group;

typedef struct
{
  Group lanes[N_LANES];
  guint32 children[N_LANES];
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

  if (group.count <= N_LANES)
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
      guint largest = N_LANES;

      for (guint lane = 0; lane < plan.count; lane++)
        {
          guint32 count = plan.lanes[lane].count, added = count <= N_LANES ? count - 1 : 1;

          if (count > 1 && plan.count + added <= N_LANES
              && (largest == N_LANES || count > plan.lanes[largest].count))
            largest = lane;
        }
      if (largest == N_LANES)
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
      Node *node = &tree->nodes[n];

      *node = (Node){ 0 };
      for (guint lane = plan->count; lane < N_LANES; lane++)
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
            group.count == 1 ? LANE_TRIANGLE | bvh->triangles[group.first] : building.plans.count;
        if (group.count > 1)
          kerf_array_push (&building.plans, plan_node (bvh, group));
      }
  tree->nodes = kerf_new (Node, building.plans.count);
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

typedef struct
{
  guint32 child;
  float bound;
} Visit;

typedef struct
{
  float at[3];
} Point;

const KerfBvh *
kerf_oriented_tree_get_bvh (const KerfOrientedTree *tree)
{
  return tree->bvh;
}

static inline Point
to_point (KerfVec3 vector)
{
  return (Point){ { (float) vector.x, (float) vector.y, (float) vector.z } };
}

static inline float
along (const Node *node, int axis, int lane, Point point)
{
  return node->axes[axis][0][lane] * point.at[0] + node->axes[axis][1][lane] * point.at[1]
         + node->axes[axis][2][lane] * point.at[2];
}

/* The square of the gap between a box's extent and an interval of @half a width, @offset from its middle. */
static inline float
squared_gap (float offset, float half)
{
  float gap = fabsf (offset) - half;

  gap = (gap + fabsf (gap)) * 0.5f;
  return gap * gap;
}

static inline float
squared_gap_to_point (const Node *node, int axis, int lane, Point point)
{
  return squared_gap (along (node, axis, lane, point) - node->middle[axis][lane], node->half[axis][lane]);
}

static inline void
bound_point (const Node *node, Point point, float *restrict bounds)
{
  for (int lane = 0; lane < N_LANES; lane++)
    bounds[lane] = squared_gap_to_point (node, 0, lane, point) + squared_gap_to_point (node, 1, lane, point)
                   + squared_gap_to_point (node, 2, lane, point);
}

static inline guint
lanes_within (const float *bounds, float limit)
{
  guint lanes = 0;

#pragma GCC unroll 8
  for (int lane = 0; lane < N_LANES; lane++)
    lanes |= (guint) (bounds[lane] <= limit) << lane;
  return lanes;
}

static inline KerfHit
hit_triangle (const KerfMesh *mesh, guint32 triangle, KerfVec3 point)
{
  KerfVec3 foot = kerf_mesh_triangle_nearest (mesh, triangle, point);

  return (KerfHit){ triangle, kerf_vec3_distance (foot, point), foot };
}

WIDE_VECTORS KerfHit
kerf_oriented_tree_nearest (const KerfOrientedTree *tree, KerfVec3 point, guint32 hint)
{
  Point local = to_point (kerf_vec3_sub (point, tree->centre));
  KerfHit best = hit_triangle (tree->bvh->mesh, hint, point);
  float limit = (float) (best.distance * best.distance * FLOAT_MARGIN), bounds[N_LANES];
  Visit stack[STACK_SIZE];

  stack[0] = (Visit){ 0, 0 };
  for (guint depth = 1; depth > 0;)
    {
      Visit visit = stack[--depth];

      if (visit.bound > limit || visit.child == (hint | LANE_TRIANGLE))
        continue;
      if (visit.child & LANE_TRIANGLE)
        {
          KerfHit hit = hit_triangle (tree->bvh->mesh, visit.child & ~LANE_TRIANGLE, point);

          if (hit.distance < best.distance)
            {
              best = hit;
              limit = (float) (best.distance * best.distance * FLOAT_MARGIN);
            }
          continue;
        }

      const Node *node = &tree->nodes[visit.child];
      guint nearest = depth;

      bound_point (node, local, bounds);
      for (guint lanes = lanes_within (bounds, limit); lanes != 0; lanes &= lanes - 1, depth++)
        {
          stack[depth] = (Visit){ node->children[__builtin_ctz (lanes)], bounds[__builtin_ctz (lanes)] };
          nearest = stack[depth].bound < stack[nearest].bound ? depth : nearest;
        }
      if (nearest < depth)
        {
          visit = stack[nearest];
          stack[nearest] = stack[depth - 1];
          stack[depth - 1] = visit;
        }
    }
  return best;
}

/* By how much the ray from @point straight up leaves each box before it has entered it. */
static inline void
bound_ray (const Node *node, Point point, float *restrict misses)
{
  float enters[N_LANES], leaves[N_LANES];

  for (int lane = 0; lane < N_LANES; lane++)
    {
      enters[lane] = 0;
      leaves[lane] = FLT_MAX;
    }
  for (int axis = 0; axis < 3; axis++)
    for (int lane = 0; lane < N_LANES; lane++)
      {
        float rise = node->axes[axis][2][lane], inverse = 1 / (fabsf (rise) + MIN_RISE);
        float ahead = copysignf (1, rise) * (node->middle[axis][lane] - along (node, axis, lane, point));
        float near = (ahead - node->half[axis][lane]) * inverse,
              far = (ahead + node->half[axis][lane]) * inverse;

        enters[lane] = MAX (enters[lane], near);
        leaves[lane] = MIN (leaves[lane], far);
      }
  for (int lane = 0; lane < N_LANES; lane++)
    misses[lane] = enters[lane] - leaves[lane];
}

WIDE_VECTORS int
kerf_oriented_tree_winding (const KerfOrientedTree *tree, KerfVec3 point)
{
  const KerfMesh *mesh = tree->bvh->mesh;
  Point local = to_point (kerf_vec3_sub (point, tree->centre));
  float misses[N_LANES];
  guint32 stack[STACK_SIZE];
  int winding = 0;

  /* From farther off, floats would move the ray by more than the boxes' margin. */
  if (!kerf_box_overlaps (mesh->box, (KerfBox){ point, point }))
    return 0;
  stack[0] = 0;
  for (guint depth = 1; depth > 0;)
    {
      const Node *node = &tree->nodes[stack[--depth]];

      bound_ray (node, local, misses);
      for (guint lanes = lanes_within (misses, 0); lanes != 0; lanes &= lanes - 1)
        {
          guint32 child = node->children[__builtin_ctz (lanes)];

          if (child & LANE_TRIANGLE)
            winding += kerf_mesh_crossing_above (mesh, child & ~LANE_TRIANGLE, point);
          else
            stack[depth++] = child;
        }
    }
  return winding;
}

static inline void
bound_hull (const Node *node, const Point *points, guint n_points, float *restrict bounds)
{
  for (int lane = 0; lane < N_LANES; lane++)
    bounds[lane] = 0;
  for (int axis = 0; axis < 3; axis++)
    {
      float low[N_LANES], high[N_LANES];

      for (int lane = 0; lane < N_LANES; lane++)
        low[lane] = high[lane] = along (node, axis, lane, points[0]);
      for (guint i = 1; i < n_points; i++)
        for (int lane = 0; lane < N_LANES; lane++)
          {
            float position = along (node, axis, lane, points[i]);

            low[lane] = MIN (low[lane], position);
            high[lane] = MAX (high[lane], position);
          }
      for (int lane = 0; lane < N_LANES; lane++)
        bounds[lane] += squared_gap ((low[lane] + high[lane]) * 0.5f - node->middle[axis][lane],
                                     node->half[axis][lane] + (high[lane] - low[lane]) * 0.5f);
    }
}

/* How far the top of each box is below the origin, along @up. */
static inline void
bound_depth (const Node *node, Point up, float *restrict depths)
{
  for (int lane = 0; lane < N_LANES; lane++)
    depths[lane] = 0;
  for (int axis = 0; axis < 3; axis++)
    for (int lane = 0; lane < N_LANES; lane++)
      {
        float slope = along (node, axis, lane, up);

        depths[lane] -= slope * node->middle[axis][lane] + fabsf (slope) * node->half[axis][lane];
      }
}

WIDE_VECTORS gboolean
kerf_oriented_tree_query (const KerfOrientedTree *tree, const KerfVec3 *points, guint n_points,
                          double max_distance, const KerfPlane *floor, KerfTriangleFunc func, void *data)
{
  Point local[8], up = to_point (floor ? floor->normal : kerf_vec3 (0, 0, 0));
  float limit = (float) (max_distance * max_distance * FLOAT_MARGIN), bounds[N_LANES];
  float floor_depth = floor ? (float) kerf_plane_distance (*floor, tree->centre) : 0;
  guint32 stack[STACK_SIZE];

  g_assert (n_points > 0 && n_points <= G_N_ELEMENTS (local));
  for (guint i = 0; i < n_points; i++)
    local[i] = to_point (kerf_vec3_sub (points[i], tree->centre));
  stack[0] = 0;
  for (guint depth = 1; depth > 0;)
    {
      const Node *node = &tree->nodes[stack[--depth]];

      if (n_points == 1)
        bound_point (node, local[0], bounds);
      else
        bound_hull (node, local, n_points, bounds);

      guint lanes = lanes_within (bounds, limit);

      if (floor && lanes != 0)
        {
          bound_depth (node, up, bounds);
          lanes &= lanes_within (bounds, floor_depth);
        }
      for (; lanes != 0; lanes &= lanes - 1)
        {
          guint32 child = node->children[__builtin_ctz (lanes)];

          if (!(child & LANE_TRIANGLE))
            stack[depth++] = child;
          else if (!func (child & ~LANE_TRIANGLE, data))
            return FALSE;
        }
    }
  return TRUE;
}

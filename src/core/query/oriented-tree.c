/* The tree's queries. Boxes are tested in floats and only rule triangles out; every answer is in doubles. */
#include "query/oriented-tree-private.h"

#include "query/geometry-private.h"

#include <float.h>

#define STACK_SIZE (KERF_BVH_MAX_DEPTH * KERF_LANES)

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
along (const KerfOrientedNode *node, int axis, int lane, Point point)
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
squared_gap_to_point (const KerfOrientedNode *node, int axis, int lane, Point point)
{
  return squared_gap (along (node, axis, lane, point) - node->middle[axis][lane], node->half[axis][lane]);
}

static inline void
bound_point (const KerfOrientedNode *node, Point point, float *restrict bounds)
{
  for (int lane = 0; lane < KERF_LANES; lane++)
    bounds[lane] = squared_gap_to_point (node, 0, lane, point) + squared_gap_to_point (node, 1, lane, point)
                   + squared_gap_to_point (node, 2, lane, point);
}

static inline guint
lanes_within (const float *bounds, float limit)
{
  guint lanes = 0;

#pragma GCC unroll 8
  for (int lane = 0; lane < KERF_LANES; lane++)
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
  float limit = (float) (best.distance * best.distance * FLOAT_MARGIN), bounds[KERF_LANES];
  Visit stack[STACK_SIZE];

  stack[0] = (Visit){ 0, 0 };
  for (guint depth = 1; depth > 0;)
    {
      Visit visit = stack[--depth];

      if (visit.bound > limit || visit.child == (hint | KERF_LANE_TRIANGLE))
        continue;
      if (visit.child & KERF_LANE_TRIANGLE)
        {
          KerfHit hit = hit_triangle (tree->bvh->mesh, visit.child & ~KERF_LANE_TRIANGLE, point);

          if (hit.distance < best.distance)
            {
              best = hit;
              limit = (float) (best.distance * best.distance * FLOAT_MARGIN);
            }
          continue;
        }

      const KerfOrientedNode *node = &tree->nodes[visit.child];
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
bound_ray (const KerfOrientedNode *node, Point point, float *restrict misses)
{
  float enters[KERF_LANES], leaves[KERF_LANES];

  for (int lane = 0; lane < KERF_LANES; lane++)
    {
      enters[lane] = 0;
      leaves[lane] = FLT_MAX;
    }
  for (int axis = 0; axis < 3; axis++)
    for (int lane = 0; lane < KERF_LANES; lane++)
      {
        float rise = node->axes[axis][2][lane], inverse = 1 / (fabsf (rise) + MIN_RISE);
        float ahead = copysignf (1, rise) * (node->middle[axis][lane] - along (node, axis, lane, point));
        float near = (ahead - node->half[axis][lane]) * inverse,
              far = (ahead + node->half[axis][lane]) * inverse;

        enters[lane] = MAX (enters[lane], near);
        leaves[lane] = MIN (leaves[lane], far);
      }
  for (int lane = 0; lane < KERF_LANES; lane++)
    misses[lane] = enters[lane] - leaves[lane];
}

WIDE_VECTORS int
kerf_oriented_tree_winding (const KerfOrientedTree *tree, KerfVec3 point)
{
  const KerfMesh *mesh = tree->bvh->mesh;
  Point local = to_point (kerf_vec3_sub (point, tree->centre));
  float misses[KERF_LANES];
  guint32 stack[STACK_SIZE];
  int winding = 0;

  /* From farther off, floats would move the ray by more than the boxes' margin. */
  if (!kerf_box_overlaps (mesh->box, (KerfBox){ point, point }))
    return 0;
  stack[0] = 0;
  for (guint depth = 1; depth > 0;)
    {
      const KerfOrientedNode *node = &tree->nodes[stack[--depth]];

      bound_ray (node, local, misses);
      for (guint lanes = lanes_within (misses, 0); lanes != 0; lanes &= lanes - 1)
        {
          guint32 child = node->children[__builtin_ctz (lanes)];

          if (child & KERF_LANE_TRIANGLE)
            winding += kerf_mesh_crossing_above (mesh, child & ~KERF_LANE_TRIANGLE, point);
          else
            stack[depth++] = child;
        }
    }
  return winding;
}

static inline void
bound_hull (const KerfOrientedNode *node, const Point *points, guint n_points, float *restrict bounds)
{
  for (int lane = 0; lane < KERF_LANES; lane++)
    bounds[lane] = 0;
  for (int axis = 0; axis < 3; axis++)
    {
      float low[KERF_LANES], high[KERF_LANES];

      for (int lane = 0; lane < KERF_LANES; lane++)
        low[lane] = high[lane] = along (node, axis, lane, points[0]);
      for (guint i = 1; i < n_points; i++)
        for (int lane = 0; lane < KERF_LANES; lane++)
          {
            float position = along (node, axis, lane, points[i]);

            low[lane] = MIN (low[lane], position);
            high[lane] = MAX (high[lane], position);
          }
      for (int lane = 0; lane < KERF_LANES; lane++)
        bounds[lane] += squared_gap ((low[lane] + high[lane]) * 0.5f - node->middle[axis][lane],
                                     node->half[axis][lane] + (high[lane] - low[lane]) * 0.5f);
    }
}

/* How far the top of each box is below the origin, along @up. */
static inline void
bound_depth (const KerfOrientedNode *node, Point up, float *restrict depths)
{
  for (int lane = 0; lane < KERF_LANES; lane++)
    depths[lane] = 0;
  for (int axis = 0; axis < 3; axis++)
    for (int lane = 0; lane < KERF_LANES; lane++)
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
  float limit = (float) (max_distance * max_distance * FLOAT_MARGIN), bounds[KERF_LANES];
  float floor_depth = floor ? (float) kerf_plane_distance (*floor, tree->centre) : 0;
  guint32 stack[STACK_SIZE];

  g_assert (n_points > 0 && n_points <= G_N_ELEMENTS (local));
  for (guint i = 0; i < n_points; i++)
    local[i] = to_point (kerf_vec3_sub (points[i], tree->centre));
  stack[0] = 0;
  for (guint depth = 1; depth > 0;)
    {
      const KerfOrientedNode *node = &tree->nodes[stack[--depth]];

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

          if (!(child & KERF_LANE_TRIANGLE))
            stack[depth++] = child;
          else if (!func (child & ~KERF_LANE_TRIANGLE, data))
            return FALSE;
        }
    }
  return TRUE;
}

/* Queries on the hierarchy. The nearest point and the first hit of a ray are one branch-and-bound search,
 * which visits the nearer child first. */
#include "query/bvh-private.h"

#include "planar/predicates-private.h"
#include "query/geometry-private.h"

/* In barycentric coordinates: a ray along an edge must not slip between the two triangles. */
#define EDGE_SLACK KERF_DOUBLE_TOLERANCE

/* Stands for a zero component of a ray's direction, so that the slab test never multiplies 0 by infinity. */
#define MIN_SLOPE 1e-200

typedef struct
{
  guint32 node;
  double bound;
} Visit;

/* What a search for the closest triangle minimises, over a box and over a triangle. */
typedef double (*BoxBoundFunc) (const KerfBvhBox *box, const void *query);
typedef double (*TriangleCostFunc) (const KerfMesh *mesh, guint32 triangle, const void *query);

typedef struct
{
  KerfVec3 origin, direction, inverse;
} Ray;

const KerfMesh *
kerf_bvh_get_mesh (const KerfBvh *bvh)
{
  return bvh->mesh;
}

/* Returns the triangle of least cost below @cost, which it lowers, or KERF_NONE. */
G_ALWAYS_INLINE static inline guint32
find_closest (const KerfBvh *bvh, BoxBoundFunc bound, TriangleCostFunc cost_of, const void *query,
              double *cost)
{
  Visit stack[KERF_BVH_MAX_DEPTH];
  guint depth = bvh->nodes != NULL;
  guint32 closest = KERF_NONE;

  stack[0] = (Visit){ 0, 0 };
  while (depth > 0)
    {
      Visit visit = stack[--depth];
      const KerfBvhNode *node = &bvh->nodes[visit.node];

      if (visit.bound >= *cost)
        continue;
      if (node->count == 0)
        {
          Visit a = { node->first, bound (&bvh->nodes[node->first].box, query) };
          Visit b = { node->first + 1, bound (&bvh->nodes[node->first + 1].box, query) };

          stack[depth++] = a.bound < b.bound ? b : a;
          stack[depth++] = a.bound < b.bound ? a : b;
        }
      for (guint32 i = node->first; i < node->first + node->count; i++)
        {
          double found = cost_of (bvh->mesh, bvh->triangles[i], query);

          if (found < *cost)
            {
              *cost = found;
              closest = bvh->triangles[i];
            }
        }
    }
  return closest;
}

KerfVec3
kerf_triangle_nearest (KerfVec3 a, KerfVec3 b, KerfVec3 c, KerfVec3 point)
{
  const KerfVec3 corners[4] = { a, b, c, a };
  KerfVec3 normal = kerf_vec3_cross (kerf_vec3_sub (b, a), kerf_vec3_sub (c, a));
  double normal_squared = kerf_vec3_dot (normal, normal), least = INFINITY;
  KerfVec3 nearest = a;

  /* Only an edge that has the point outside it can hold the answer. */
  for (int i = 0; i < 3; i++)
    {
      KerfVec3 edge = kerf_vec3_sub (corners[i + 1], corners[i]),
               to_point = kerf_vec3_sub (point, corners[i]);

      if (kerf_vec3_dot (kerf_vec3_cross (edge, to_point), normal) > 0)
        continue;

      double along = kerf_vec3_dot (to_point, edge), length_squared = kerf_vec3_dot (edge, edge);
      KerfVec3 foot = along <= 0                ? corners[i]
                      : along >= length_squared ? corners[i + 1]
                                                : kerf_vec3_step (corners[i], edge, along / length_squared);

      if (kerf_squared_distance (foot, point) < least)
        {
          least = kerf_squared_distance (foot, point);
          nearest = foot;
        }
    }
  if (least < INFINITY)
    return nearest;
  return kerf_vec3_step (point, normal, kerf_vec3_dot (kerf_vec3_sub (a, point), normal) / normal_squared);
}

static inline double
point_to_box (const KerfBvhBox *box, const void *query)
{
  const KerfVec3 *point = query;
  double sum = 0;

  for (int axis = 0; axis < 3; axis++)
    {
      double gap = MAX (MAX (box->min[axis] - point->at[axis], point->at[axis] - box->max[axis]), 0);

      sum += gap * gap;
    }
  return sum;
}

static inline double
point_to_triangle (const KerfMesh *mesh, guint32 triangle, const void *query)
{
  const KerfVec3 *point = query;

  return kerf_squared_distance (kerf_mesh_triangle_nearest (mesh, triangle, *point), *point);
}

gboolean
kerf_bvh_nearest (const KerfBvh *bvh, KerfVec3 point, double max_distance, KerfHit *out_hit)
{
  double squared = max_distance * max_distance;
  guint32 triangle = find_closest (bvh, point_to_box, point_to_triangle, &point, &squared);

  if (triangle == KERF_NONE)
    return FALSE;
  *out_hit = (KerfHit){ triangle, sqrt (squared), kerf_mesh_triangle_nearest (bvh->mesh, triangle, point) };
  return TRUE;
}

static inline double
ray_to_box (const KerfBvhBox *box, const void *query)
{
  const Ray *ray = query;
  double enters = 0, leaves = INFINITY;

  for (int axis = 0; axis < 3; axis++)
    {
      double low = (box->min[axis] - ray->origin.at[axis]) * ray->inverse.at[axis];
      double high = (box->max[axis] - ray->origin.at[axis]) * ray->inverse.at[axis];

      enters = MAX (enters, MIN (low, high));
      leaves = MIN (leaves, MAX (low, high));
    }
  return enters <= leaves ? enters : INFINITY;
}

static inline double
ray_to_triangle (const KerfMesh *mesh, guint32 triangle, const void *query)
{
  const Ray *ray = query;
  KerfVec3 a = kerf_mesh_corner (mesh, triangle, 0);
  KerfVec3 ab = kerf_vec3_sub (kerf_mesh_corner (mesh, triangle, 1), a),
           ac = kerf_vec3_sub (kerf_mesh_corner (mesh, triangle, 2), a);
  KerfVec3 normal = kerf_vec3_cross (ab, ac), to_corner = kerf_vec3_sub (a, ray->origin);
  KerfVec3 moment = kerf_vec3_cross (ray->direction, to_corner);
  double facing = kerf_vec3_dot (ray->direction, normal);

  if (facing == 0)
    return INFINITY;

  double u = -kerf_vec3_dot (moment, ac) / facing, v = kerf_vec3_dot (moment, ab) / facing;
  double distance = kerf_vec3_dot (to_corner, normal) / facing;

  return u >= -EDGE_SLACK && v >= -EDGE_SLACK && u + v <= 1 + EDGE_SLACK && distance >= 0 ? distance
                                                                                          : INFINITY;
}

static inline Ray
make_ray (KerfVec3 origin, KerfVec3 direction)
{
  Ray ray = { origin, direction };

  for (int axis = 0; axis < 3; axis++)
    ray.inverse.at[axis] = fabs (direction.at[axis]) > MIN_SLOPE ? 1 / direction.at[axis] : 1 / MIN_SLOPE;
  return ray;
}

static inline gboolean
report_hit (const Ray *ray, guint32 triangle, double distance, KerfHit *out_hit)
{
  if (triangle == KERF_NONE)
    return FALSE;
  *out_hit = (KerfHit){ triangle, distance, kerf_vec3_step (ray->origin, ray->direction, distance) };
  return TRUE;
}

gboolean
kerf_bvh_raycast (const KerfBvh *bvh, KerfVec3 origin, KerfVec3 direction, double max_distance,
                  KerfHit *out_hit)
{
  Ray ray = make_ray (origin, direction);
  guint32 triangle = find_closest (bvh, ray_to_box, ray_to_triangle, &ray, &max_distance);

  return report_hit (&ray, triangle, max_distance, out_hit);
}

gboolean
kerf_mesh_raycast (const KerfMesh *mesh, KerfVec3 origin, KerfVec3 direction, double max_distance,
                   KerfHit *out_hit)
{
  Ray ray = make_ray (origin, direction);
  KerfVec3 to_centre = kerf_vec3_sub (kerf_box_centre (mesh->box), origin);
  guint32 closest = KERF_NONE;

  /* Most meshes of a scene are nowhere near the ray. */
  if (kerf_vec3_length (kerf_vec3_cross (direction, to_centre))
      > kerf_box_diagonal (mesh->box) / 2 + kerf_box_epsilon (mesh->box))
    return FALSE;

  for (guint32 triangle = 0; triangle < mesh->n_triangles; triangle++)
    {
      double distance = ray_to_triangle (mesh, triangle, &ray);

      if (distance < max_distance)
        {
          max_distance = distance;
          closest = triangle;
        }
    }
  return report_hit (&ray, closest, max_distance, out_hit);
}

gboolean
kerf_bvh_query_box (const KerfBvh *bvh, KerfBox box, KerfTriangleFunc func, void *data)
{
  guint32 stack[KERF_BVH_MAX_DEPTH];
  guint depth = bvh->nodes != NULL;

  stack[0] = 0;
  while (depth > 0)
    {
      const KerfBvhNode *node = &bvh->nodes[stack[--depth]];

      if (!kerf_box_overlaps (box, kerf_bvh_box_to_box (&node->box)))
        continue;
      if (node->count == 0)
        {
          stack[depth++] = node->first + 1;
          stack[depth++] = node->first;
        }
      for (guint32 i = node->first; i < node->first + node->count; i++)
        if (kerf_box_overlaps (box, kerf_mesh_triangle_box (bvh->mesh, bvh->triangles[i]))
            && !func (bvh->triangles[i], data))
          return FALSE;
    }
  return TRUE;
}

int
kerf_mesh_crossing_above (const KerfMesh *mesh, guint32 triangle, KerfVec3 origin)
{
  KerfVec3 a = kerf_vec3_sub (kerf_mesh_corner (mesh, triangle, 0), origin);
  KerfVec3 b = kerf_vec3_sub (kerf_mesh_corner (mesh, triangle, 1), origin);
  KerfVec3 c = kerf_vec3_sub (kerf_mesh_corner (mesh, triangle, 2), origin);
  KerfVec2 p = kerf_vec2 (a.x, a.y), q = kerf_vec2 (b.x, b.y), r = kerf_vec2 (c.x, c.y);
  int facing = kerf_side_of_origin (p, q);

  if (facing == 0 || kerf_side_of_origin (q, r) != facing || kerf_side_of_origin (r, p) != facing)
    return 0;
  if (MIN (a.z, MIN (b.z, c.z)) > 0 || facing * kerf_vec3_dot (a, kerf_triangle_area_vector (a, b, c)) > 0)
    return facing;
  return 0;
}

typedef struct
{
  const KerfMesh *mesh;
  KerfVec3 origin;
  KerfCrossingFunc func;
  void *data;
  int winding;
} Upward;

static gboolean
visit_if_crossed (guint32 triangle, void *data)
{
  Upward *upward = data;
  int facing = kerf_mesh_crossing_above (upward->mesh, triangle, upward->origin);

  upward->winding += facing;
  if (facing != 0 && upward->func != NULL)
    upward->func (triangle, facing, upward->data);
  return TRUE;
}

int
kerf_bvh_query_above (const KerfBvh *bvh, KerfVec3 origin, KerfCrossingFunc func, void *data)
{
  Upward upward = { .mesh = bvh->mesh, .origin = origin, .func = func, .data = data };

  kerf_bvh_query_box (bvh, (KerfBox){ origin, kerf_vec3 (origin.x, origin.y, INFINITY) }, visit_if_crossed,
                      &upward);
  return upward.winding;
}

int
kerf_bvh_winding (const KerfBvh *bvh, KerfVec3 point)
{
  return kerf_bvh_query_above (bvh, point, NULL, NULL);
}

/* Each answer holds for a whole convex set, and not just at samples. With d(p) the distance of p from the
 * part:
 *
 *   d ≥ x on a hull     if a slab x wide separates the hull from each triangle near it (Gilbert, Johnson and
 *                       Keerthi, "A Fast Procedure for Computing the Distance Between Complex Objects in
 *                       Three-Dimensional Space");
 *   d ≤ x on a hull     if one triangle is within x of all its corners, since that distance is convex;
 *   d ≤ x on a polygon  if it can be cut into pieces for which that holds.
 *
 * TRUE is a proof. FALSE may also mean that the search gave up. */
#include "offset/field/field-private.h"

#include <float.h>

/* The search for a separating plane nearly always ends in two or three steps. */
#define MAX_GAP_STEPS 16

#define MAX_POLYGON_CORNERS 12
#define MAX_WALK 8

/* In widths of the margin that a triangle covers beyond its sides. */
#define LARGE_POLYGON 4

typedef struct
{
  const KerfField *field;
  const KerfVec3 *points;
  guint n_points;
  KerfVec3 centre;
  double distance;
  KerfPlane plane; /* the floor of a search, or the plane of a flat face */
} Hull;

typedef struct
{
  KerfVec3 corners[MAX_POLYGON_CORNERS];
  guint count;
} Polygon;

KerfField
kerf_field_make (const KerfMesh *mesh, double distance, double tolerance, const KerfJob *job)
{
  KerfJob quiet = kerf_job_stage (job, 0, 0);
  double rounding = kerf_box_epsilon (kerf_box_grow (mesh->box, MAX (distance, 0)));

  g_assert (kerf_mesh_is_closed (mesh));
  return (KerfField){ .mesh = mesh,
                      .tree = kerf_mesh_get_oriented_tree (mesh, &quiet),
                      .inward = distance < 0,
                      .radius = fabs (distance),
                      .tolerance = kerf_field_usable_tolerance (distance, tolerance) - rounding / 4,
                      .rounding = rounding };
}

/* The edge of @triangle that @point lies farthest beyond, or KERF_NONE if it lies over the triangle. */
static guint32
edge_towards (const KerfMesh *mesh, guint32 triangle, KerfVec3 point)
{
  KerfVec3 corners[3];

  kerf_mesh_get_corners (mesh, triangle, corners);

  KerfVec3 normal = kerf_triangle_area_vector (corners[0], corners[1], corners[2]);
  guint32 edge = KERF_NONE;
  double least = 0;

#pragma GCC unroll 3
  for (guint32 k = 0; k < 3; k++)
    {
      double weight =
          kerf_vec3_dot (kerf_triangle_area_vector (point, corners[k], corners[(k + 1) % 3]), normal);

      edge = weight < least ? 3 * triangle + k : edge;
      least = MIN (least, weight);
    }
  return edge;
}

KerfHit
kerf_field_near (const KerfField *field, KerfVec3 point, double enough, guint32 hint)
{
  guint32 triangle = hint, entry = KERF_NONE;

  for (int step = 0; step < MAX_WALK; step++)
    {
      guint32 edge = edge_towards (field->mesh, triangle, point);

      if (edge == KERF_NONE || edge == entry)
        {
          KerfVec3 foot = kerf_mesh_triangle_nearest (field->mesh, triangle, point);
          KerfHit hit = { triangle, kerf_vec3_distance (foot, point), foot };

          if (hit.distance <= enough)
            return hit;
          break;
        }
      entry = field->mesh->twins[edge];
      triangle = entry / 3;
    }
  return kerf_oriented_tree_nearest (field->tree, point, hint);
}

gboolean
kerf_field_is_positive (const KerfField *field, KerfVec3 point)
{
  return (kerf_oriented_tree_winding (field->tree, point) != 0) == field->inward;
}

static inline KerfVec3
lowest_along (const KerfVec3 *points, guint n_points, KerfVec3 direction)
{
  guint lowest = 0;
  double least = kerf_vec3_dot (points[0], direction);

  for (guint i = 1; i < n_points; i++)
    {
      double height = kerf_vec3_dot (points[i], direction);

      lowest = height < least ? i : lowest;
      least = MIN (least, height);
    }
  return points[lowest];
}

/* GJK on the Minkowski difference of the two shapes. It stops as soon as it has either a pair of points that
 * is too close or a wide enough slab between them. */
static gboolean
is_distant (guint32 triangle, void *data)
{
  const Hull *hull = data;
  const KerfVec3 origin = kerf_vec3 (0, 0, 0);
  KerfVec3 gap =
      kerf_vec3_sub (hull->centre, kerf_mesh_triangle_nearest (hull->field->mesh, triangle, hull->centre));
  KerfVec3 simplex[3] = { gap, gap, gap }, corners[3];

  kerf_mesh_get_corners (hull->field->mesh, triangle, corners);
  for (int step = 0; step < MAX_GAP_STEPS; step++)
    {
      double length = kerf_vec3_length (gap), least = INFINITY;

      if (length < hull->distance)
        return FALSE;

      KerfVec3 support = kerf_vec3_sub (lowest_along (hull->points, hull->n_points, gap),
                                        lowest_along (corners, 3, kerf_vec3_scale (gap, -1)));
      int dropped = 0;

      if (kerf_vec3_dot (support, gap) >= hull->distance * length)
        return TRUE;
      for (int i = 0; i < (step < 2 ? 1 : 3); i++)
        {
          int slot = step < 2 ? step : i;
          KerfVec3 nearest =
              kerf_triangle_nearest (support, simplex[(slot + 1) % 3], simplex[(slot + 2) % 3], origin);

          if (kerf_vec3_dot (nearest, nearest) < least)
            {
              least = kerf_vec3_dot (nearest, nearest);
              gap = nearest;
              dropped = slot;
            }
        }
      simplex[dropped] = support;
    }
  return FALSE;
}

static gboolean
is_below_or_distant (guint32 triangle, void *data)
{
  const Hull *hull = data;
  gboolean is_below = TRUE;

  for (int i = 0; i < 3; i++)
    is_below &= kerf_plane_distance (hull->plane, kerf_mesh_corner (hull->field->mesh, triangle, i)) <= 0;
  return is_below || is_distant (triangle, data);
}

gboolean
kerf_field_is_clear (const KerfField *field, const KerfVec3 *points, guint n_points, KerfVec3 away,
                     double distance)
{
  KerfPlane floor = { kerf_vec3_step (lowest_along (points, n_points, away), away, -distance), away };
  Hull hull = { .field = field,
                .points = points,
                .n_points = n_points,
                .centre = kerf_points_mean (points, n_points),
                .distance = distance,
                .plane = floor };

  return kerf_oriented_tree_query (field->tree, points, n_points, distance, &floor, is_below_or_distant,
                                   &hull);
}

static gboolean
is_in_plane_or_distant (guint32 triangle, void *data)
{
  const Hull *hull = data;
  const KerfField *field = hull->field;
  double facing = kerf_vec3_dot (kerf_mesh_area_vector (field->mesh, triangle), hull->plane.normal);
  gboolean in_plane = (field->inward ? -facing : facing) >= 0;

  for (int i = 0; i < 3 && in_plane; i++)
    in_plane = fabs (kerf_plane_distance (hull->plane, kerf_mesh_corner (field->mesh, triangle, i)))
               <= field->rounding;
  return in_plane || is_distant (triangle, data);
}

gboolean
kerf_field_is_flat (const KerfField *field, const KerfVec3 *points, guint n_points, KerfPlane plane,
                    double distance)
{
  Hull hull = { .field = field,
                .points = points,
                .n_points = n_points,
                .centre = kerf_points_mean (points, n_points),
                .distance = distance,
                .plane = plane };

  return kerf_oriented_tree_query (field->tree, points, n_points, distance, NULL, is_in_plane_or_distant,
                                   &hull);
}

gboolean
kerf_field_triangle_covers (const KerfField *field, guint32 triangle, const KerfVec3 *points, guint n_points,
                            double distance)
{
  KerfVec3 corners[3], edges[3], inward[3];
  double inverse_squares[3];

  kerf_mesh_get_corners (field->mesh, triangle, corners);

  KerfVec3 normal = kerf_triangle_area_vector (corners[0], corners[1], corners[2]);
  double most_height = distance * distance * kerf_vec3_dot (normal, normal);

#pragma GCC unroll 3
  for (int k = 0; k < 3; k++)
    {
      edges[k] = kerf_vec3_sub (corners[(k + 1) % 3], corners[k]);
      inward[k] = kerf_vec3_cross (normal, edges[k]);
      inverse_squares[k] = 1 / (kerf_vec3_dot (edges[k], edges[k]) + DBL_MIN);
    }

  /* This is the innermost loop of all proofs. Doing every case is quicker than branching to the right one. */
  for (guint i = 0; i < n_points; i++)
    {
      double height = kerf_vec3_dot (kerf_vec3_sub (points[i], corners[0]), normal);
      gboolean is_over = height * height <= most_height, is_beside = FALSE;

#pragma GCC unroll 3
      for (int k = 0; k < 3; k++)
        {
          KerfVec3 offset = kerf_vec3_sub (points[i], corners[k]);
          double along = kerf_vec3_dot (offset, edges[k]) * inverse_squares[k];
          KerfVec3 gap = kerf_vec3_step (offset, edges[k], (fabs (along - 1) - fabs (along) - 1) / 2);

          is_over &= kerf_vec3_dot (offset, inward[k]) > 0;
          is_beside |= kerf_vec3_dot (gap, gap) <= distance * distance;
        }
      if (!(is_over | is_beside))
        return FALSE;
    }
  return TRUE;
}

/* Needles fall into few pieces when they are cut this way. */
static KerfPlane
cut_across_chord (const Polygon *polygon, KerfVec3 centre)
{
  KerfVec3 ends[2] = { centre, centre };

  for (int end = 0; end < 2; end++)
    {
      KerfVec3 from = ends[!end];

      for (guint i = 0; i < polygon->count; i++)
        if (kerf_squared_distance (polygon->corners[i], from) > kerf_squared_distance (ends[end], from))
          ends[end] = polygon->corners[i];
    }
  return (KerfPlane){ kerf_vec3_lerp (ends[0], ends[1], 0.5), kerf_vec3_sub (ends[1], ends[0]) };
}

/* Over the long facets of a cylinder or a cone, one facet covers a whole strip. Returns FALSE unless
 * @triangle is longer than @length and @polygon spreads more than @width across it. */
static gboolean
cut_along_facet (const KerfMesh *mesh, guint32 triangle, const Polygon *polygon, double length, double width,
                 KerfPlane *out_plane)
{
  KerfVec3 longest = kerf_mesh_edge_vector (mesh, kerf_mesh_longest_edge (mesh, triangle));
  double least = INFINITY, most = -INFINITY;

  if (kerf_vec3_dot (longest, longest) <= length * length)
    return FALSE;

  KerfVec3 across = kerf_vec3_normalize (kerf_vec3_cross (kerf_mesh_area_vector (mesh, triangle), longest));

  for (guint i = 0; i < polygon->count; i++)
    {
      least = MIN (least, kerf_vec3_dot (polygon->corners[i], across));
      most = MAX (most, kerf_vec3_dot (polygon->corners[i], across));
    }
  *out_plane = (KerfPlane){ kerf_vec3_scale (across, (least + most) / 2), across };
  return most - least > width;
}

/* Over a flat face, one cut parts what a triangle covers from what its neighbour does. Returns FALSE unless
 * @polygon runs well past the @margin around @triangle, and has its @centre within it. */
static gboolean
cut_beside_triangle (const KerfMesh *mesh, guint32 triangle, const Polygon *polygon, KerfVec3 centre,
                     double margin, KerfPlane *out_plane)
{
  KerfVec3 normal = kerf_mesh_area_vector (mesh, triangle);
  double most = margin;

  for (int k = 0; k < 3; k++)
    {
      KerfVec3 from = kerf_mesh_corner (mesh, triangle, k),
               to = kerf_mesh_corner (mesh, triangle, (k + 1) % 3);
      KerfVec3 outward = kerf_vec3_normalize (kerf_vec3_cross (kerf_vec3_sub (to, from), normal));
      KerfPlane side = { kerf_vec3_step (from, outward, margin), outward };

      if (kerf_plane_distance (side, centre) >= 0)
        return FALSE;
      for (guint i = 0; i < polygon->count; i++)
        if (kerf_plane_distance (side, polygon->corners[i]) > most)
          {
            most = kerf_plane_distance (side, polygon->corners[i]);
            *out_plane = side;
          }
    }
  return most > margin;
}

static void
halve_polygon (const Polygon *polygon, KerfPlane plane, Polygon halves[2])
{
  halves[0].count = halves[1].count = 0;
  for (guint i = 0; i < polygon->count; i++)
    {
      KerfVec3 a = polygon->corners[i], b = polygon->corners[(i + 1) % polygon->count];
      double height_a = kerf_plane_distance (plane, a), height_b = kerf_plane_distance (plane, b);
      Polygon *own = &halves[height_a > 0];

      own->corners[own->count++] = a;
      if ((height_a > 0) != (height_b > 0))
        halves[0].corners[halves[0].count++] = halves[1].corners[halves[1].count++] =
            kerf_vec3_lerp (a, b, height_a / (height_a - height_b));
    }
}

static gboolean
covers_polygon (const KerfField *field, const Polygon *polygon, double distance, guint32 *hint)
{
  if (kerf_field_triangle_covers (field, *hint, polygon->corners, polygon->count, distance))
    return TRUE;

  KerfVec3 centre = kerf_points_mean (polygon->corners, polygon->count);
  KerfHit hit = kerf_field_near (field, centre, (field->radius + distance) / 2, *hint);
  double size = kerf_points_radius (polygon->corners, polygon->count, centre);
  gboolean is_new = hit.triangle != *hint;
  Polygon halves[2];

  *hint = hit.triangle;
  if (hit.distance > distance)
    return FALSE;
  if (hit.distance + size <= distance
      || (is_new
          && kerf_field_triangle_covers (field, hit.triangle, polygon->corners, polygon->count, distance)))
    return TRUE;
  if (size < field->tolerance / 2)
    return FALSE;

  double sideways = MAX (sqrt (distance * distance - hit.distance * hit.distance), field->tolerance);
  KerfPlane cut;

  if (!(size > LARGE_POLYGON * sideways
        && cut_beside_triangle (field->mesh, hit.triangle, polygon, centre, sideways / 2, &cut))
      && !cut_along_facet (field->mesh, hit.triangle, polygon, size, sideways, &cut))
    cut = cut_across_chord (polygon, centre);

  /* Rounding may put corners on alternate sides of a cut, which nearly doubles them. A polygon with
   * too many for that is split along a diagonal. */
  if (2 * polygon->count > MAX_POLYGON_CORNERS + 2)
    for (guint half = 0, middle = polygon->count / 2; half < 2; half++)
      {
        halves[half].count = 1 + (half ? polygon->count - middle : middle);
        for (guint i = 0; i < halves[half].count; i++)
          halves[half].corners[i] = polygon->corners[(half * middle + i) % polygon->count];
      }
  else
    halve_polygon (polygon, cut, halves);
  return covers_polygon (field, &halves[0], distance, hint)
         && covers_polygon (field, &halves[1], distance, hint);
}

gboolean
kerf_field_covers_triangle (const KerfField *field, const KerfVec3 *corners, double distance, guint32 *hint)
{
  Polygon polygon;

  polygon.count = 3;
  for (int i = 0; i < 3; i++)
    polygon.corners[i] = corners[i];
  return covers_polygon (field, &polygon, distance, hint);
}

/* Fills a piece of a sphere by Delaunay refinement in a stereographic projection, which keeps circles round:
 * each triangle that sags too far gets a point where it sags most. */
#include "offset/mitre/junction-private.h"

#include "planar/triangulate.h"
#include "query/geometry-private.h"

/* Fractions of the tolerance: how far a triangle may sag, and how far inner points are raised to allow wider
 * ones. */
#define SAG_FRACTION 0.92
#define RAISE_FRACTION 0.8

/* Each round about doubles the points. */
#define MAX_ROUNDS 14

/* Keeps the projection of a point opposite the pole finite. */
#define MIN_DIVISOR 1e-6

/* At the tip of a needle the rim's points cancel, and its area tells. */
static KerfVec3
find_pole (const KerfDome *dome)
{
  KerfVec3 sum = kerf_vec3 (0, 0, 0);

  for (size_t i = 0; i < dome->points.count; i++)
    {
      KerfVec3 from = kerf_vec3_normalize (dome->points.items[i]),
               to = kerf_vec3_normalize (dome->points.items[(i + 1) % dome->points.count]);

      sum = kerf_vec3_add (kerf_vec3_step (sum, from, kerf_vec3_distance (from, to)),
                           kerf_vec3_cross (from, to));
    }
  return kerf_vec3_length (sum) > 0 ? kerf_vec3_normalize (sum) : kerf_vec3_axis (2);
}

/* Returns whether it added a point. A triangle is spared if it has one from this round as near as its
 * corners. */
static gboolean
refine (KerfDome *dome, KerfIndices *inner, double radius, double tolerance)
{
  size_t first_new = dome->points.count;

  for (const guint32 *at = dome->corners.items; at < dome->corners.items + dome->corners.count; at += 3)
    {
      KerfVec3 a = dome->points.items[at[0]], b = dome->points.items[at[1]], c = dome->points.items[at[2]];
      KerfVec3 lowest = kerf_triangle_nearest (a, b, c, kerf_vec3 (0, 0, 0));

      if (kerf_vec3_length (lowest) >= radius - SAG_FRACTION * tolerance)
        continue;

      /* A step towards the middle keeps the point off the rim. */
      KerfVec3 inside = kerf_vec3_lerp (lowest, kerf_vec3_lerp (kerf_vec3_lerp (a, b, 0.5), c, 1.0 / 3), 0.1);
      KerfVec3 point = kerf_vec3_scale (kerf_vec3_normalize (inside), radius + RAISE_FRACTION * tolerance);
      double clearance = fmin (kerf_vec3_distance (point, a),
                               fmin (kerf_vec3_distance (point, b), kerf_vec3_distance (point, c)));
      gboolean is_too_near = clearance < tolerance;

      for (size_t i = first_new; i < dome->points.count && !is_too_near; i++)
        is_too_near = kerf_squared_distance (point, dome->points.items[i]) < clearance * clearance;
      if (is_too_near)
        continue;
      kerf_array_push (inner, dome->points.count);
      kerf_array_push (inner, KERF_NONE);
      kerf_array_push (&dome->points, point);
    }
  return dome->points.count > first_new;
}

void
kerf_dome_fill (KerfDome *dome, double radius, double tolerance)
{
  KerfVec3 pole = find_pole (dome), across = kerf_vec3_perpendicular (pole),
           ahead = kerf_vec3_cross (pole, across);
  guint32 n_rim = dome->points.count;
  KerfSegment rim[KERF_JUNCTION_MAX_RAILS];
  KERF_ARRAY (KerfVec2) flat = { 0 };
  g_auto (KerfIndices) inner = { 0 };

  g_assert (n_rim >= 3 && n_rim <= KERF_JUNCTION_MAX_RAILS);
  for (guint32 i = 0; i < n_rim; i++)
    rim[i] = (KerfSegment){ i, (i + 1) % n_rim };
  for (int round = 0; round <= MAX_ROUNDS && (round == 0 || refine (dome, &inner, radius, tolerance));
       round++)
    {
      while (flat.count < dome->points.count)
        {
          KerfVec3 direction = kerf_vec3_normalize (dome->points.items[flat.count]);
          double scale = 1 / MAX (1 + kerf_vec3_dot (direction, pole), MIN_DIVISOR);

          kerf_array_push (&flat, kerf_vec2 (scale * kerf_vec3_dot (direction, across),
                                             scale * kerf_vec3_dot (direction, ahead)));
        }
      dome->corners.count = 0;
      kerf_triangulate (&(KerfOutline){ flat.items, flat.count, rim, n_rim, inner.items, inner.count }, NULL,
                        &dome->corners);
    }
  g_free (flat.items);
}

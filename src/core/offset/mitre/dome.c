/* Delaunay refinement in a stereographic projection, which keeps circles round: each triangle that sags too
 * far gets a point where it sags most. */
#include "offset/mitre/dome-private.h"

#include "query/geometry-private.h"

/* Shares of the tolerance: how far a triangle may sag, and how far inner points are raised to allow wider
 * ones. */
#define SAG_SHARE 0.92
#define RAISE_SHARE 0.8

/* Each round about doubles the points. */
#define MAX_ROUNDS 14

void
kerf_dome_clear (KerfDome *dome)
{
  g_free (dome->points.items);
  g_free (dome->corners.items);
  g_free (dome->flat.items);
  g_free (dome->rim.items);
  g_free (dome->inner.items);
}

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

static void
triangulate (KerfDome *dome, KerfVec3 pole)
{
  KerfVec3 across = kerf_vec3_perpendicular (pole), ahead = kerf_vec3_cross (pole, across);

  while (dome->flat.count < dome->points.count)
    {
      KerfVec3 direction = kerf_vec3_normalize (dome->points.items[dome->flat.count]);
      double scale = 1 / MAX (1 + kerf_vec3_dot (direction, pole), 1e-6);

      kerf_array_push (&dome->flat, kerf_vec2 (scale * kerf_vec3_dot (direction, across),
                                               scale * kerf_vec3_dot (direction, ahead)));
    }
  dome->corners.count = 0;
  kerf_triangulate (&(KerfOutline){ dome->flat.items, dome->flat.count, dome->rim.items, dome->rim.count,
                                    dome->inner.items, dome->inner.count },
                    NULL, &dome->corners);
}

/* Returns whether it added a point. A triangle is spared if it has one from this round as near as its
 * corners. */
static gboolean
refine (KerfDome *dome, double radius, double tolerance)
{
  size_t first_new = dome->points.count;

  for (const guint32 *at = dome->corners.items; at < dome->corners.items + dome->corners.count; at += 3)
    {
      KerfVec3 a = dome->points.items[at[0]], b = dome->points.items[at[1]], c = dome->points.items[at[2]];
      KerfVec3 lowest = kerf_triangle_nearest (a, b, c, kerf_vec3 (0, 0, 0));

      if (kerf_vec3_length (lowest) >= radius - SAG_SHARE * tolerance)
        continue;

      /* A step towards the middle keeps the point off the rim. */
      KerfVec3 inside = kerf_vec3_lerp (lowest, kerf_vec3_lerp (kerf_vec3_lerp (a, b, 0.5), c, 1.0 / 3), 0.1);
      KerfVec3 point = kerf_vec3_scale (kerf_vec3_normalize (inside), radius + RAISE_SHARE * tolerance);
      double room = fmin (kerf_vec3_distance (point, a),
                          fmin (kerf_vec3_distance (point, b), kerf_vec3_distance (point, c)));
      gboolean is_crowded = room < tolerance;

      for (size_t i = first_new; i < dome->points.count && !is_crowded; i++)
        is_crowded = kerf_squared_distance (point, dome->points.items[i]) < room * room;
      if (is_crowded)
        continue;
      kerf_array_push (&dome->inner, dome->points.count);
      kerf_array_push (&dome->inner, KERF_NONE);
      kerf_array_push (&dome->points, point);
    }
  return dome->points.count > first_new;
}

void
kerf_dome_fill (KerfDome *dome, double radius, double tolerance)
{
  KerfVec3 pole = find_pole (dome);
  guint32 n_rim = dome->points.count;
  int round = 0;

  dome->flat.count = dome->rim.count = dome->inner.count = 0;
  for (guint32 i = 0; i < n_rim; i++)
    kerf_array_push (&dome->rim, (KerfSegment){ i, (i + 1) % n_rim });
  do
    triangulate (dome, pole);
  while (round++ < MAX_ROUNDS && refine (dome, radius, tolerance));
}

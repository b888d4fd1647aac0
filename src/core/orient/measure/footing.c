#include "orient/measure/footing-private.h"

#include "planar/convex-private.h"

/* Of the part's size. Balanced on an edge is not standing, whichever way the rounding falls. */
#define MIN_FOOTING 1e-6

/* The fraction of a triangle, with corners at these heights, that is below @level. */
static double
fraction_below (double a, double b, double c, double level)
{
  double low = fmin (a, fmin (b, c)), high = fmax (a, fmax (b, c));
  double middle = fmax (fmin (a, b), fmin (fmax (a, b), c));

  if (high <= level)
    return 1;
  if (level <= low)
    return 0;
  if (level <= middle)
    return (level - low) * (level - low) / ((middle - low) * (high - low));
  return 1 - (high - level) * (high - level) / ((high - middle) * (high - low));
}

/* Returns the area of the surface as seen from above, plus as seen from below. */
static double
measure_areas (KerfPose *pose, const KerfPart *part, KerfVec3 up, const float *heights, float contact)
{
  const float direction[3] = { up.x, up.y, up.z };
  double shadow = 0, overhang = 0, base = 0;

  for (guint32 t = 0; t < part->mesh->n_triangles; t++)
    {
      const KerfPartFacet *facet = &part->facets[t];
      float cosine = kerf_facet_cosine (facet, direction);

      shadow += fabsf (cosine) * facet->area;
      if (cosine >= (float) -KERF_OVERHANG_COSINE)
        continue;

      const guint32 *corners = part->mesh->corners + 3 * t;
      float a = heights[corners[0]], b = heights[corners[1]], c = heights[corners[2]];
      double on_bed = MIN (a, MIN (b, c)) < contact ? fraction_below (a, b, c, contact) : 0;

      base += on_bed * facet->area;
      overhang += (1 - on_bed) * facet->area;
    }
  pose->overhang = overhang;
  pose->base = base;
  return shadow;
}

/* The part rests on the convex outline of the vertices that touch the bed. */
static double
measure_tipping (const KerfPart *part, KerfVec3 up, const float *heights, double bed)
{
  KerfVec3 x = kerf_vec3_perpendicular (up), y = kerf_vec3_cross (up, x);
  KERF_ARRAY (KerfVec2) feet = { 0 };
  float contact = bed + KERF_CONTACT_HEIGHT;

  for (guint32 v = 0; v < part->mesh->n_vertices; v++)
    if (heights[v] <= contact)
      {
        KerfVec3 foot = kerf_vec3_sub (part->mesh->vertices[v], part->centroid);

        kerf_array_push (&feet, kerf_vec2 (kerf_vec3_dot (foot, x), kerf_vec3_dot (foot, y)));
      }

  double margin = kerf_convex_depth (feet.items, kerf_convex_wrap (feet.items, feet.count), kerf_vec2 (0, 0));

  g_free (feet.items);

  return fabs (margin) < MIN_FOOTING * part->size ? 0 : kerf_degrees (atan2 (margin, fabs (bed)));
}

KerfPose
kerf_footing_measure (const KerfPart *part, KerfVec3 up, double layer_thickness, float *heights)
{
  double middle = kerf_vec3_dot (part->centroid, up), bed = INFINITY, top = -INFINITY;

  for (guint32 v = 0; v < part->mesh->n_vertices; v++)
    {
      double height = kerf_vec3_dot (part->mesh->vertices[v], up) - middle;

      heights[v] = height;
      bed = MIN (bed, height);
      top = MAX (top, height);
    }

  KerfPose pose = { .height = top - bed, .tipping = measure_tipping (part, up, heights, bed) };

  /* On a slope the layers cut anywhere, and the error averages a quarter of a layer. */
  pose.stair_error =
      measure_areas (&pose, part, up, heights, bed + KERF_CONTACT_HEIGHT) * layer_thickness / 4;
  return pose;
}

/* Sutherland and Hodgman, "Reentrant Polygon Clipping". */
#include "region/region-halve-private.h"

#include "region/region-trim-private.h"

void
kerf_rings_halve (const KerfRegion *rings, double grid, KerfRegion halves[2])
{
  KerfRect bounds = kerf_region_bounds (rings);
  KerfVec2 size = kerf_rect_size (bounds), middle = kerf_vec2_snap (kerf_rect_centre (bounds), grid);
  gboolean across_x = size.x > size.y;

  for (guint32 ring = 0, n_points; ring < kerf_region_count_rings (rings); ring++)
    {
      const KerfVec2 *points = kerf_region_get_ring (rings, ring, &n_points);

      for (guint32 i = 0, before = n_points - 1; i < n_points; before = i++)
        {
          double from = across_x ? points[before].x - middle.x : points[before].y - middle.y;
          double to = across_x ? points[i].x - middle.x : points[i].y - middle.y;

          if ((from > 0) != (to > 0))
            {
              /* From the low end, so that an edge which two rings share is cut at one point. */
              KerfVec2 cut = to > 0 ? kerf_vec2_lerp (points[before], points[i], from / (from - to))
                                    : kerf_vec2_lerp (points[i], points[before], to / (to - from));

              cut =
                  kerf_vec2_snap (across_x ? kerf_vec2 (middle.x, cut.y) : kerf_vec2 (cut.x, middle.y), grid);
              kerf_region_add_point (&halves[0], cut);
              kerf_region_add_point (&halves[1], cut);
            }
          kerf_region_add_point (&halves[to > 0], points[i]);
        }
      kerf_region_close_ring (&halves[0]);
      kerf_region_close_ring (&halves[1]);
    }
}

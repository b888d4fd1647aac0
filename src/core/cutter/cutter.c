#include "cutter/cutter-private.h"

void
kerf_cutter_init (KerfCutter *cutter, KerfPlane plane, KerfVec3 along, const KerfVec2 *points, guint n_points,
                  gboolean is_ring, double tolerance)
{
  guint count = is_ring ? n_points : n_points - 1;
  KerfProfileSegment *segments = kerf_new (KerfProfileSegment, count);
  double arc = 0, max_x = points[0].x, min_x = INFINITY;

  g_assert (count > 0);
  *cutter = (KerfCutter){ .origin = plane.point,
                          .x = along,
                          .y = plane.normal,
                          .z = kerf_vec3_cross (along, plane.normal),
                          .segments = segments,
                          .n_segments = count,
                          .is_ring = is_ring,
                          .low = points[0].y,
                          .high = points[0].y,
                          .tolerance = tolerance };
  for (guint k = 0; k < count; k++)
    {
      KerfVec2 start = points[k], end = points[(k + 1) % n_points];
      double length = kerf_vec2_distance (start, end);

      max_x = MAX (max_x, end.x);
      segments[k] =
          (KerfProfileSegment){ .start = start,
                                .end = end,
                                .direction = { (end.x - start.x) / length, (end.y - start.y) / length },
                                .length = length,
                                .arc = arc,
                                .max_x_so_far = max_x };
      arc += length;
      cutter->low = MIN (cutter->low, end.y);
      cutter->high = MAX (cutter->high, end.y);
    }
  for (guint k = count; k-- > 0;)
    segments[k].min_x_from_here = min_x = MIN (min_x, MIN (segments[k].start.x, segments[k].end.x));
}

void
kerf_cutter_init_joint (KerfCutter *cutter, KerfPlane plane, const KerfJoint *joint, int side, KerfBox box)
{
  double middle = kerf_vec3_dot (kerf_vec3_sub (kerf_box_centre (box), plane.point), joint->along);
  double half = kerf_box_diagonal (box) + 100 * kerf_box_epsilon (box);
  guint n_points;
  g_autofree KerfVec2 *points = kerf_joint_dup_profile (joint, side, middle - half, middle + half, &n_points);

  kerf_cutter_init (cutter, plane, joint->along, points, n_points, FALSE, kerf_box_epsilon (box));
}

void
kerf_cutter_clear (KerfCutter *cutter)
{
  g_clear_pointer (&cutter->segments, g_free);
}

void
kerf_cutter_find_segments (const KerfCutter *cutter, double from_x, double to_x, guint *out_first,
                           guint *out_end)
{
  guint first = 0, end = cutter->n_segments;

  while (first < end)
    {
      guint middle = (first + end) / 2;

      if (cutter->segments[middle].max_x_so_far < from_x)
        first = middle + 1;
      else
        end = middle;
    }
  while (end < cutter->n_segments && cutter->segments[end].min_x_from_here <= to_x)
    end++;
  *out_first = first;
  *out_end = end;
}

int
kerf_cutter_get_side (const KerfCutter *cutter, KerfVec2 point)
{
  int side = cutter->is_ring ? -1 : 1;
  guint first, end;

  /* Each segment straight above the point changes the side. */
  kerf_cutter_find_segments (cutter, point.x, point.x, &first, &end);
  for (const KerfProfileSegment *s = cutter->segments + first; s < cutter->segments + end; s++)
    if ((s->start.x <= point.x) != (s->end.x <= point.x)
        && (kerf_profile_height (s, point) < 0) == (s->direction.x > 0))
      side = -side;
  return side;
}

double
kerf_cutter_find_nearest (const KerfCutter *cutter, KerfVec2 point, double max_distance, guint *out_segment)
{
  guint first, end;

  *out_segment = KERF_NONE;
  kerf_cutter_find_segments (cutter, point.x - max_distance, point.x + max_distance, &first, &end);
  for (guint k = first; k < end; k++)
    {
      const KerfProfileSegment *segment = &cutter->segments[k];
      double height = kerf_profile_height (segment, point);

      if (fabs (height) >= max_distance)
        continue;

      double travel = kerf_profile_travel (segment, point);
      double distance = kerf_vec2_length (kerf_vec2 (travel - CLAMP (travel, 0, segment->length), height));

      if (distance < max_distance)
        {
          max_distance = distance;
          *out_segment = k;
        }
    }
  return max_distance;
}

int
kerf_cutter_get_box_side (const KerfCutter *cutter, KerfBox box)
{
  KerfVec3 size = kerf_box_size (box), y = cutter->y;
  double middle = kerf_cutter_flatten (cutter, kerf_box_centre (box)).y;
  double half = (fabs (size.x * y.x) + fabs (size.y * y.y) + fabs (size.z * y.z)) / 2 + 2 * cutter->tolerance;

  if (middle + half < cutter->low)
    return -1;
  return middle - half <= cutter->high ? 0 : cutter->is_ring ? -1 : 1;
}

#include "machine/kerf-bed.h"

static KerfBox
bed_at (double x, double y, double z, KerfVec3 build_volume)
{
  return (KerfBox){ kerf_vec3 (x, y, z), kerf_vec3_add (kerf_vec3 (x, y, z), build_volume) };
}

static gboolean
is_over (KerfBox bed, KerfVec3 point)
{
  return point.x >= bed.min.x && point.x <= bed.max.x && point.y >= bed.min.y && point.y <= bed.max.y;
}

KerfBox
kerf_bed_under (KerfBox box, KerfVec3 build_volume)
{
  KerfVec3 middle = kerf_box_centre (box);

  return bed_at (middle.x - build_volume.x / 2, middle.y - build_volume.y / 2, box.min.z, build_volume);
}

KerfBox
kerf_bed_follow (KerfBox shown, KerfBox box, KerfVec3 build_volume)
{
  KerfBox real = bed_at (0, 0, 0, build_volume), under = kerf_bed_under (box, build_volume);
  double epsilon = kerf_box_epsilon (box);

  /* A part that starts at the origin was modelled there, and not placed in the bed's corner. */
  if (box.min.x > epsilon && box.min.y > epsilon && is_over (real, box.max) && fabs (box.min.z) <= epsilon)
    return real;
  if (!is_over (shown, kerf_box_centre (box)) || hypot (under.min.x, under.min.y) <= epsilon)
    return under;
  return bed_at (shown.min.x, shown.min.y, box.min.z, build_volume);
}

#include "orient/sides-private.h"

#include "orient/measure/pose.h"

/* A share of the surface. Smaller faces are the facets of something round. */
#define SMALLEST_FLAT 1e-3

/* Degrees. */
#define SAME_SIDE 0.06

/* So many of the largest faces are also tried facing up, where they are as smooth as on the bed. */
#define REVERSIBLE_FLATS 6

static void
add_side (const KerfPart *part, const KerfFlat *flat, double sign, KerfVec3 *ups, guint *count)
{
  KerfVec3 up = kerf_vec3_scale (flat->normal, sign);

  for (guint i = 0; i < *count; i++)
    if (kerf_directions_are_within (ups[i], up, SAME_SIDE))
      return;
  if (flat->area >= SMALLEST_FLAT * part->area)
    ups[(*count)++] = up;
}

guint
kerf_sides_list (const KerfPart *part, KerfVec3 out_ups[KERF_MAX_SIDES])
{
  guint count = 0;

  for (guint i = 0; i < part->n_flats; i++)
    add_side (part, &part->flats[i], -1, out_ups, &count);
  for (guint i = 0; i < part->n_hull_flats; i++)
    add_side (part, &part->hull_flats[i], -1, out_ups, &count);
  for (guint i = 0; i < MIN (part->n_flats, REVERSIBLE_FLATS); i++)
    add_side (part, &part->flats[i], 1, out_ups, &count);
  return count;
}

KerfVec3
kerf_sides_settle (const KerfPart *part, KerfVec3 up)
{
  KerfVec3 ups[KERF_MAX_SIDES], settled = up;
  guint count = kerf_sides_list (part, ups);

  for (guint i = count; i-- > 0;)
    {
      if (kerf_directions_are_within (ups[i], up, SAME_SIDE))
        return ups[i];
      if (kerf_directions_are_within (ups[i], up, KERF_SETTLING_ANGLE))
        settled = ups[i];
    }
  return settled;
}

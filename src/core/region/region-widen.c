/* The new ring is the sum of the old one, a strip along each edge and a wedge at each left turn, less the
 * sides that those share. As all of them wind the same way, nothing needs resolving first.
 *
 * Each point is then perturbed slightly. Rings that share corners or run along each other could be resolved
 * only by GEOS; clean crossings are trimmed a hundred times sooner. */
#include "base/error.h"
#include "base/hash.h"
#include "region/region.h"

/* The size of the perturbation, as a fraction of the growth. */
#define JITTER 0.01

typedef struct
{
  KerfRegion *rings;
  double growth;
  guint64 state;
} Widener;

static KerfVec2
turn_right (KerfVec2 heading)
{
  return kerf_vec2 (heading.y, -heading.x);
}

/* Adds @corner moved by @offset times the growth. */
static void
add_point (Widener *self, KerfVec2 corner, KerfVec2 offset)
{
  self->state = kerf_hash_mix (self->state, kerf_hash_point (kerf_vec3 (corner.x, corner.y, 0)));
  offset.x += JITTER * ((self->state >> 40) * 0x1p-24 - 0.5);
  offset.y += JITTER * ((self->state >> 16 & 0xffffff) * 0x1p-24 - 0.5);
  kerf_region_add_point (self->rings, kerf_vec2_add (corner, kerf_vec2_scale (offset, self->growth)));
}

static void
add_corner (Widener *self, KerfVec2 before, KerfVec2 corner, KerfVec2 after)
{
  double in_length = kerf_vec2_distance (before, corner), out_length = kerf_vec2_distance (corner, after);
  KerfVec2 in = kerf_vec2_scale (kerf_vec2_sub (corner, before), 1 / in_length);
  KerfVec2 out = kerf_vec2_scale (kerf_vec2_sub (after, corner), 1 / out_length);
  double sine = kerf_vec2_cross (in, out), cosine = kerf_vec2_dot (in, out);

  /* At a right turn a mitre takes the strips' overlap away, for which both must be long enough. */
  if (cosine > 0 && -sine * self->growth <= MIN (in_length, out_length) / 2)
    add_point (self, corner, kerf_vec2_scale (turn_right (kerf_vec2_add (in, out)), 1 / (1 + cosine)));
  else if (sine >= 0)
    {
      add_point (self, corner, kerf_vec2_add (turn_right (in), in));
      add_point (self, corner, kerf_vec2_sub (turn_right (out), out));
    }
  else
    {
      add_point (self, corner, turn_right (in));
      add_point (self, corner, kerf_vec2 (0, 0));
      add_point (self, corner, turn_right (out));
    }
}

KerfRegion *
kerf_rings_widen (const KerfRegion *rings, double growth, guint64 seed)
{
  Widener self = { kerf_region_new (), growth, seed };

  for (guint32 ring = 0, n_points; ring < kerf_region_count_rings (rings); ring++)
    {
      const KerfVec2 *points = kerf_region_get_ring (rings, ring, &n_points);

      for (guint32 i = 0; i < n_points; i++)
        add_corner (&self, points[(i + n_points - 1) % n_points], points[i], points[(i + 1) % n_points]);
      kerf_region_close_ring (self.rings);
    }
  kerf_validate (kerf_region_is_valid (self.rings));
  return self.rings;
}

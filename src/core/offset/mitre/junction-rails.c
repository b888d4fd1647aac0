/* A rail comes in from afar, and ends where another face or edge comes within the radius of it, or where its
 * own edge or faces end. */
#include "offset/mitre/junction-private.h"

/* Fractions of the tolerance: for the ridge of a convex edge that is not rounded, and for the sag of a strip.
 */
#define RIDGE_FRACTION 0.3
#define SAG_FRACTION 0.72

/* Lines and planes that meet at a smaller sine than this do not tell where. */
#define LEAST_SINE 1e-4

/* Radians. Two creases that turn less than this run on into each other. */
#define LEAST_TURN 0.05

KerfRailRules
kerf_rail_rules_make (double radius, double tolerance, double rounding)
{
  return (KerfRailRules){ .radius = radius,
                          .tolerance = tolerance,
                          .rounding = rounding,
                          .smooth_angle = 2 * acos (radius / (radius + RIDGE_FRACTION * tolerance)),
                          .step_angle = 2 * acos (1 - SAG_FRACTION * tolerance / radius) };
}

static KerfVec3
find_offset (const KerfJunction *junction, guint index, guint step, double radius)
{
  const KerfSpoke *spoke = &junction->spokes[index];
  KerfVec3 before = kerf_junction_spoke (junction, index, -1)->normal, after = spoke->normal;

  if (spoke->n_strips == 0)
    return kerf_vec3_scale (kerf_vec3_add (before, after), radius / (1 + kerf_vec3_dot (before, after)));

  double angle = spoke->bend * step / spoke->n_strips, scale = radius / sin (spoke->bend);

  return kerf_vec3_step (kerf_vec3_scale (before, scale * sin (spoke->bend - angle)), after,
                         scale * sin (angle));
}

/* From the spoke that starts a face round to @direction: 0 up to a full turn. */
static double
angle_in_face (const KerfSpoke *spoke, KerfVec3 direction)
{
  double angle = atan2 (kerf_vec3_dot (kerf_vec3_cross (spoke->direction, direction), spoke->normal),
                        kerf_vec3_dot (spoke->direction, direction));

  return angle < 0 ? angle + 2 * G_PI : angle;
}

gboolean
kerf_spoke_is_under (const KerfSpoke *spoke, KerfVec3 point)
{
  return angle_in_face (spoke, point) <= spoke->corner;
}

double
kerf_junction_distance (const KerfJunction *junction, KerfVec3 point)
{
  double squared = kerf_vec3_dot (point, point), least = squared;

  for (const KerfSpoke *spoke = junction->spokes; spoke < junction->spokes + junction->n_spokes; spoke++)
    {
      double ahead = MAX (kerf_vec3_dot (point, spoke->direction), 0),
             height = kerf_vec3_dot (point, spoke->normal);

      least = MIN (least, squared - ahead * ahead);
      if (height * height < least && kerf_spoke_is_under (spoke, point))
        least = height * height;
    }
  return sqrt (MAX (least, 0));
}

/* How far along @along the rail at @offset gets clear of the face after @spoke. */
static double
clear_face (const KerfSpoke *spoke, KerfVec3 offset, KerfVec3 along, double radius)
{
  double rise = kerf_vec3_dot (along, spoke->normal);

  if (rise < LEAST_SINE)
    return -INFINITY;

  double length = (radius - kerf_vec3_dot (offset, spoke->normal)) / rise;

  return kerf_spoke_is_under (spoke, kerf_vec3_step (offset, along, length)) ? length : -INFINITY;
}

/* The same for the edge of @spoke. */
static double
clear_edge (const KerfSpoke *spoke, KerfVec3 offset, KerfVec3 along, double radius)
{
  double cosine = kerf_vec3_dot (along, spoke->direction), ahead = kerf_vec3_dot (offset, spoke->direction);
  double excess = MAX (kerf_vec3_dot (offset, offset) - radius * radius, 0);
  double squared_sine = 1 - cosine * cosine, discriminant = ahead * ahead - squared_sine * excess;

  if (discriminant <= 0 || (cosine * ahead >= 0 && squared_sine < LEAST_SINE * LEAST_SINE))
    return -INFINITY;

  /* The larger root of a quadratic, in whichever form does not cancel. */
  double length = cosine * ahead >= 0 ? (cosine * ahead + sqrt (discriminant)) / squared_sine
                                      : (ahead * ahead - excess) / (sqrt (discriminant) - cosine * ahead);

  return ahead + length * cosine > 0 ? length : -INFINITY;
}

/* How far along a crease the surface on one @side of it begins, that is up to the next sharp edge. Stores how
 * many faces that surface has. */
static double
enter_surface (const KerfJunction *junction, const KerfRailRules *rules, const KerfRail *rail, int side,
               guint *out_n_faces)
{
  guint count = junction->n_spokes, index = rail->spoke, face;
  double angle = 0;

  *out_n_faces = 0;
  do
    {
      face = side > 0 ? index : (index + count - 1) % count;
      index = (index + count + side) % count;
      angle += junction->spokes[face].corner;
      ++*out_n_faces;
    }
  while (junction->spokes[index].is_smooth);

  const KerfSpoke *border = &junction->spokes[index];
  KerfVec3 inward =
      kerf_vec3_scale (kerf_vec3_cross (border->direction, junction->spokes[face].normal), side);
  KerfVec3 border_rail = find_offset (junction, index, side > 0 ? 0 : border->n_strips, rules->radius);
  double sine = kerf_vec3_dot (junction->spokes[rail->spoke].direction, inward);

  if (angle > G_PI - LEAST_TURN || sine < LEAST_SINE)
    return -INFINITY;
  return kerf_vec3_dot (kerf_vec3_sub (border_rail, rail->offset), inward) / sine;
}

static KerfVec3
find_end (const KerfJunction *junction, const KerfRailRules *rules, const KerfRail *rail)
{
  const KerfSpoke *own = &junction->spokes[rail->spoke];
  guint count = junction->n_spokes, n_after = 1, n_before = 1;
  double length = 0;

  if (own->bend < 0 && !own->is_smooth)
    length = fmax (enter_surface (junction, rules, rail, 1, &n_after),
                   enter_surface (junction, rules, rail, -1, &n_before));
  length = isfinite (length) ? length : 0;
  for (guint i = n_after; i + n_before <= count; i++)
    {
      const KerfSpoke *spoke = &junction->spokes[(rail->spoke + i) % count];

      length = fmax (length, clear_edge (spoke, rail->offset, own->direction, rules->radius));
      if (i + n_before < count)
        length = fmax (length, clear_face (spoke, rail->offset, own->direction, rules->radius));
    }
  return kerf_vec3_step (rail->offset, own->direction, length);
}

gboolean
kerf_junction_lay_rails (KerfJunction *junction, const KerfRailRules *rules)
{
  for (guint i = 0; i < junction->n_spokes; i++)
    {
      KerfSpoke *spoke = &junction->spokes[i];
      gboolean must_be_exact =
          spoke->bend < 0 && spoke->is_wide && kerf_junction_spoke (junction, i, -1)->is_wide;

      spoke->corner = angle_in_face (spoke, kerf_junction_spoke (junction, i, 1)->direction);
      spoke->is_smooth = fabs (spoke->bend) <= rules->smooth_angle && !must_be_exact;
      spoke->n_strips =
          spoke->bend > rules->smooth_angle ? (guint) ceil (spoke->bend / rules->step_angle) : 0;
    }
  junction->n_rails = 0;
  for (guint i = 0; i < junction->n_spokes; i++)
    for (guint step = 0; step <= junction->spokes[i].n_strips; step++)
      {
        KerfRail rail = { .offset = find_offset (junction, i, step, rules->radius),
                          .spoke = i,
                          .step = step };

        if (junction->n_rails == KERF_JUNCTION_MAX_RAILS)
          return FALSE;
        rail.end = find_end (junction, rules, &rail);
        junction->rails[junction->n_rails++] = rail;
      }
  return TRUE;
}

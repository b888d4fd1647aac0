#include "offset/simplify/fan-private.h"

#include "offset/field/field-private.h"

/* How well a triangle must face along the mean normal in a height field, and otherwise along its old self. */
#define HEIGHT_FIELD_COSINE 0.5
#define TURN_COSINE 0.7

/* Keeps the bound on movement finite for a triangle that turns right over. */
#define MIN_TURN_DIVISOR 1e-6

/* A point whose barycentric weight is this little below zero is on the edge, but for the error of doubles. */
#define WEIGHT_EPSILON 1e-9

void
kerf_fan_measure (KerfFan *fan)
{
  KerfVec3 sum = kerf_vec3 (0, 0, 0);

  fan->spokes[fan->count] = fan->spokes[0];
  for (guint i = 0; i < fan->count; i++)
    {
      KerfVec3 cross = kerf_vec3_cross (fan->spokes[i], fan->spokes[i + 1]);
      double length = kerf_vec3_length (cross);

      fan->areas[i] = length / 2;
      fan->normals[i] = kerf_vec3_scale (cross, length > 0 ? 1 / length : 0);
      sum = kerf_vec3_add (sum, cross);
    }
  fan->normal = kerf_vec3_normalize (sum);
  fan->is_height_field = TRUE;
  fan->creases = 0;
  for (guint i = 0; i < fan->count; i++)
    {
      KerfVec3 before = fan->normals[kerf_fan_previous (fan, i)];

      fan->is_height_field &= kerf_vec3_dot (fan->normals[i], fan->normal) > 0;
      if (kerf_vec3_dot (before, fan->normals[i]) < KERF_CREASE_COSINE
          && kerf_vec3_dot (before, fan->spokes[i + 1]) > 0)
        fan->creases |= 1u << i;
    }
}

static inline double
width_of (KerfVec3 a, KerfVec3 b, double area)
{
  KerfVec3 c = kerf_vec3_sub (a, b);

  return area > 0
             ? 2 * area / sqrt (MAX (kerf_vec3_dot (a, a), MAX (kerf_vec3_dot (b, b), kerf_vec3_dot (c, c))))
             : 0;
}

double
kerf_fan_narrowest (const KerfFan *fan)
{
  double narrowest = INFINITY;

  for (guint i = 0; i < fan->count; i++)
    {
      double width = width_of (fan->spokes[i], fan->spokes[i + 1], fan->areas[i]);

      narrowest = MIN (narrowest, width);
    }
  return narrowest;
}

gboolean
kerf_fan_collapse (const KerfFan *fan, guint target, KerfCollapse *collapse)
{
  KerfVec3 step = fan->spokes[target];
  double least_turn = 1, squared = 0;

  collapse->target = target;
  collapse->is_height_field = fan->is_height_field;
  collapse->narrowest = INFINITY;
  for (guint i = kerf_fan_next (fan, target); kerf_fan_survives (fan, target, i); i = kerf_fan_next (fan, i))
    {
      KerfVec3 a = kerf_vec3_sub (fan->spokes[i], step), b = kerf_vec3_sub (fan->spokes[i + 1], step);
      KerfVec3 cross = kerf_vec3_cross (a, b);
      double area = kerf_vec3_length (cross) / 2, rise = kerf_vec3_dot (step, fan->normals[i]);

      if (area == 0)
        return FALSE;
      collapse->normals[i] = kerf_vec3_scale (cross, 0.5 / area);
      collapse->is_height_field &= kerf_vec3_dot (collapse->normals[i], fan->normal) > HEIGHT_FIELD_COSINE;
      least_turn = MIN (least_turn, kerf_vec3_dot (collapse->normals[i], fan->normals[i]));
      if (!collapse->is_height_field && least_turn < TURN_COSINE)
        return FALSE;

      /* The triangle sweeps a fixed volume, so it moves along its normal at a speed that falls with its area.
       */
      double width = width_of (a, b, area), sweep = rise * rise * fan->areas[i] / area;

      squared = MAX (squared, sweep);
      collapse->narrowest = MIN (collapse->narrowest, width);
    }
  collapse->movement =
      sqrt (MIN (squared * 2 / MAX (1 + least_turn, MIN_TURN_DIVISOR), kerf_vec3_dot (step, step)));
  return TRUE;
}

double
kerf_fan_height_change (const KerfFan *fan, guint target)
{
  double heights[KERF_FAN_MAX] = { 0 }, turns[KERF_FAN_MAX] = { 0 }, most = 0;
  KerfVec3 sideways[KERF_FAN_MAX];

  g_assert (target < fan->count && fan->count <= KERF_FAN_MAX);
  for (guint i = 0; i < fan->count; i++)
    {
      heights[i] = kerf_vec3_dot (fan->spokes[i], fan->normal);
      sideways[i] = kerf_vec3_cross (fan->normal, fan->spokes[i]);
      turns[i] = kerf_vec3_dot (sideways[i], fan->spokes[target]);
    }

  /* Two piecewise linear surfaces differ most at the old centre, or where a new edge crosses an old spoke. */
  for (guint k = kerf_fan_next (fan, target); kerf_fan_survives (fan, target, k); k = kerf_fan_next (fan, k))
    {
      guint next = kerf_fan_next (fan, k);
      double weights[3] = { kerf_vec3_dot (sideways[k], fan->spokes[next]), turns[next], -turns[k] };
      double sum = weights[0] + weights[1] + weights[2];

      if (MIN (weights[0], MIN (weights[1], weights[2])) >= -WEIGHT_EPSILON * sum)
        most = MAX (most,
                    fabs (weights[0] * heights[target] + weights[1] * heights[k] + weights[2] * heights[next])
                        / sum);

      for (guint m = 0; m < fan->count && kerf_fan_next (fan, target) != k; m++)
        {
          double from = turns[m], to = kerf_vec3_dot (sideways[m], fan->spokes[k]);

          if (m == target || m == k || from * to >= 0)
            continue;

          double along = from / (from - to), out = -turns[k] / (from - to);

          if (out <= 0 && out >= -1)
            most = MAX (most,
                        fabs (heights[target] + along * (heights[k] - heights[target]) + out * heights[m]));
        }
    }
  return most;
}

double
kerf_fan_ridge_change (const KerfFan *fan, guint target)
{
  KerfVec3 from = fan->spokes[target];
  double least = kerf_vec3_length (from);

  for (guint i = 0; i < fan->count; i++)
    {
      KerfVec3 edge = kerf_vec3_sub (fan->spokes[i], from);
      double along = -kerf_vec3_dot (from, edge), squared = kerf_vec3_dot (edge, edge);

      if (along > 0 && along < squared)
        least = fmin (least, kerf_vec3_length (kerf_vec3_step (from, edge, along / squared)));
    }
  return least;
}

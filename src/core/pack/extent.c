/* A turn is found by relaxation: take the axis along which the points overshoot most, and turn the two
 * that decide it just far enough to come inside. Near a pose that fits, this converges in a few steps. The
 * problem has many local minima, so it starts from the shape's natural frames and from evenly spread ones
 * (Alexa, "Super-Fibonacci Spirals"). */
#include "pack/extent-private.h"

#define MIN_SINE 1e-6      /* vectors more nearly parallel have no reliable cross product */
#define MIN_OVERSHOOT 1e-5 /* aiming this fraction inside ends the approach in finitely many steps */

typedef struct
{
  double low, high;
  size_t lowest, highest;
} Span;

static inline void
span_include (Span *span, double height, size_t index)
{
  if (G_UNLIKELY (height < span->low))
    {
      span->low = height;
      span->lowest = index;
    }
  if (G_UNLIKELY (height > span->high))
    {
      span->high = height;
      span->highest = index;
    }
}

static void
measure_spans (const KerfVec3 *points, size_t n_points, const KerfTransform *frame, Span out_spans[3])
{
  Span x = { .low = INFINITY, .high = -INFINITY }, y = x, z = x;

  for (size_t i = 0; i < n_points; i++)
    {
      KerfVec3 turned = kerf_transform_direction (frame, points[i]);

      span_include (&x, turned.x, i);
      span_include (&y, turned.y, i);
      span_include (&z, turned.z, i);
    }
  out_spans[0] = x;
  out_spans[1] = y;
  out_spans[2] = z;
}

static KerfVec3
spans_size (const Span spans[3])
{
  return kerf_vec3 (spans[0].high - spans[0].low, spans[1].high - spans[1].low, spans[2].high - spans[2].low);
}

static void
add_corner (KerfExtent *extent, KerfVec3 point)
{
  for (guint i = 0; i < extent->n_corners; i++)
    if (kerf_vec3_equal (extent->corners[i], point))
      return;

  /* When full, forget the older half of those that were found along the way. */
  if (extent->n_corners == KERF_EXTENT_MAX_CORNERS)
    {
      const guint quarter = KERF_EXTENT_MAX_CORNERS / 4;

      memcpy (extent->corners + quarter, extent->corners + 3 * quarter, quarter * sizeof (KerfVec3));
      extent->n_corners = 2 * quarter;
    }
  extent->corners[extent->n_corners++] = point;
}

KerfBox
kerf_extent_measure (KerfExtent *extent, const KerfTransform *frame)
{
  Span spans[3];
  KerfBox box;

  measure_spans (extent->points, extent->n_points, frame, spans);
  for (int axis = 0; axis < 3; axis++)
    {
      add_corner (extent, extent->points[spans[axis].lowest]);
      add_corner (extent, extent->points[spans[axis].highest]);
      box.min.at[axis] = spans[axis].low;
      box.max.at[axis] = spans[axis].high;
    }
  return box;
}

KerfVec3
kerf_extent_guess_size (const KerfExtent *extent, const KerfTransform *frame)
{
  Span spans[3];

  measure_spans (extent->corners, extent->n_corners, frame, spans);
  return spans_size (spans);
}

/* The longest vector between two corners, less its component along unit or zero @ignored. */
static KerfVec3
find_longest_span (const KerfExtent *extent, KerfVec3 ignored)
{
  KerfVec3 longest = { 0 };
  double most = 0;

  for (guint i = 0; i < extent->n_corners; i++)
    for (guint j = 0; j < i; j++)
      {
        KerfVec3 span = kerf_vec3_sub (extent->corners[i], extent->corners[j]);
        double along = kerf_vec3_dot (span, ignored), square = kerf_vec3_dot (span, span) - along * along;

        if (square > most)
          {
            most = square;
            longest = kerf_vec3_step (span, ignored, -along);
          }
      }
  return longest;
}

void
kerf_extent_init (KerfExtent *extent, const KerfVec3 *points, size_t n_points)
{
  /* Not frames but triples of directions: the diagonals of a cube and two of its faces. */
  static const KerfTransform slants[] = {
    { { { { 1, 1, 1 } }, { { 1, 1, -1 } }, { { 1, -1, 1 } } } },
    { { { { -1, 1, 1 } }, { { 1, 1, 0 } }, { { 1, -1, 0 } } } },
  };
  KerfTransform identity = kerf_transform_identity ();
  KerfVec3 along, across;

  extent->points = points;
  extent->n_points = n_points;
  extent->n_corners = 0;
  extent->box = kerf_extent_measure (extent, &identity);
  for (guint i = 0; i < G_N_ELEMENTS (slants); i++)
    kerf_extent_measure (extent, &slants[i]);

  along = find_longest_span (extent, kerf_vec3 (0, 0, 0));
  extent->length = kerf_vec3_length (along);
  along = extent->length > 0 ? kerf_vec3_normalize (along) : kerf_vec3_axis (0);
  across = find_longest_span (extent, along);
  across = kerf_vec3_length (across) > MIN_SINE * extent->length ? kerf_vec3_normalize (across)
                                                                 : kerf_vec3_perpendicular (along);
  extent->own_frame = (KerfTransform){ { along, across, kerf_vec3_cross (along, across) } };
  kerf_extent_measure (extent, &extent->own_frame);
}

/* Turns @frame until @span measures only @wanted along row @axis. */
static void
shorten_span (KerfTransform *frame, int axis, KerfVec3 span, double wanted)
{
  KerfVec3 row = frame->rows[axis], pivot = kerf_vec3_cross (span, row);
  double length = kerf_vec3_length (span), lean = kerf_vec3_length (pivot);
  double cos_now = kerf_vec3_dot (span, row) / length, sin_now = lean / length;
  double cos_then = wanted / length, sin_then = sqrt (1 - cos_then * cos_then);
  double cosine = cos_then * cos_now + sin_then * sin_now, sine = sin_then * cos_now - cos_then * sin_now;

  pivot = sin_now > MIN_SINE ? kerf_vec3_scale (pivot, 1 / lean) : frame->rows[axis == 2 ? 0 : 2];
  for (int i = 0; i < 2; i++)
    {
      KerfVec3 old = frame->rows[i];
      KerfVec3 turned = kerf_vec3_step (kerf_vec3_scale (old, cosine), kerf_vec3_cross (pivot, old), sine);

      frame->rows[i] = kerf_vec3_step (turned, pivot, kerf_vec3_dot (pivot, old) * (1 - cosine));
    }

  /* Each step would amplify the rounding of the last, until the frame shrank the shape. */
  frame->rows[0] = kerf_vec3_normalize (frame->rows[0]);
  frame->rows[2] = kerf_vec3_normalize (kerf_vec3_cross (frame->rows[0], frame->rows[1]));
  frame->rows[1] = kerf_vec3_cross (frame->rows[2], frame->rows[0]);
}

/* Gives up after @patience steps without gain. With @spin it turns about Z only. Returns the least ratio met;
 * if that is at most 1, @frame holds the turn. */
static double
relax (KerfExtent *extent, KerfVec3 max_size, guint patience, gboolean spin, KerfTransform *frame)
{
  double least = INFINITY;

  for (guint step = 0, idle = 0; idle < patience && step < 12 * patience; step++)
    {
      Span spans[3];
      KerfVec3 size, ratios, span;
      double ratio;
      int axis;

      measure_spans (extent->corners, extent->n_corners, frame, spans);
      size = spans_size (spans);
      ratio = kerf_size_ratio (size, max_size);
      if (ratio <= 1)
        {
          ratio = kerf_size_ratio (kerf_box_size (kerf_extent_measure (extent, frame)), max_size);
          if (ratio <= 1)
            return ratio;
          continue;
        }

      idle = ratio - 1 < 0.97 * (least - 1) ? 0 : idle + 1;
      least = MIN (least, ratio);
      ratios = kerf_vec3 (size.x / max_size.x, size.y / max_size.y, size.z / max_size.z);
      axis = kerf_vec3_longest_axis (ratios);

      span = kerf_vec3_sub (extent->corners[spans[axis].highest], extent->corners[spans[axis].lowest]);
      if (spin && axis == 2)
        break;
      if (spin)
        span = kerf_vec3_step (span, frame->rows[2], -kerf_vec3_dot (span, frame->rows[2]));

      shorten_span (frame, axis, span,
                    max_size.at[axis] * (1 - MIN (0.3 * (ratio - 1), 0.01) - MIN_OVERSHOOT));
    }
  return least;
}

/* @frame with its rows permuted so that the longest size meets the longest side of @max_size, and so on. */
static KerfTransform
match_sides (const KerfExtent *extent, const KerfTransform *frame, KerfVec3 max_size)
{
  KerfVec3 size = kerf_extent_guess_size (extent, frame);
  KerfTransform matched = { 0 };

  size = kerf_vec3_add (size, kerf_vec3 (1, 1, 1));
  for (int i = 0; i < 3; i++)
    {
      int row = kerf_vec3_longest_axis (size), side = kerf_vec3_longest_axis (max_size);

      matched.rows[side] = frame->rows[row];
      size.at[row] = max_size.at[side] = 0;
    }
  matched.rows[2] = kerf_vec3_cross (matched.rows[0], matched.rows[1]);
  return matched;
}

static KerfTransform
spread_rotation (guint index, guint count)
{
  double s = index + 0.5, inner = sqrt (s / count), outer = sqrt (1 - s / count);
  double alpha = 2 * G_PI * s / G_SQRT2, beta = 2 * G_PI * s / 1.533751168755204;
  KerfVec3 axis = kerf_vec3 (inner * sin (alpha), inner * cos (alpha), outer * sin (beta));

  return kerf_transform_rotation (kerf_vec3_normalize (axis), 2 * acos (outer * cos (beta)));
}

static double
try_spread (KerfExtent *extent, KerfVec3 max_size, guint count, guint patience, const KerfJob *job,
            KerfTransform *out_turn)
{
  double least = INFINITY;

  for (guint i = 0; i < count && least > 1 && !kerf_job_is_cancelled (job); i++)
    {
      KerfTransform start = kerf_transform_then (extent->own_frame, spread_rotation (i, count));

      *out_turn = match_sides (extent, &start, max_size);
      least = fmin (least, relax (extent, max_size, patience, FALSE, out_turn));
    }
  return least;
}

double
kerf_extent_find_turn (KerfExtent *extent, KerfVec3 max_size, const KerfTransform *hint, KerfEffort effort,
                       const KerfJob *job, KerfTransform *out_turn)
{
  const KerfTransform identity = kerf_transform_identity ();
  const KerfTransform *natural[] = { hint, &identity, &extent->own_frame };
  double least = INFINITY;

  if (extent->length > kerf_vec3_length (max_size))
    return nextafter (extent->length / kerf_vec3_length (max_size), INFINITY);

  for (guint i = 0; i < G_N_ELEMENTS (natural) && least > 1; i++)
    if (natural[i])
      {
        *out_turn = match_sides (extent, natural[i], max_size);
        least = fmin (least, relax (extent, max_size, 4, FALSE, out_turn));
      }

  /* The nearer the miss, the more starts it is worth. */
  if (least > 1 && least < 1.2)
    least = fmin (least, try_spread (extent, max_size, 6, 4, NULL, out_turn));
  if (least > 1 && effort == KERF_EFFORT_THOROUGH)
    least = fmin (least, try_spread (extent, max_size, 40, 6, job, out_turn));
  if (least > 1 && least < 1.1 && effort == KERF_EFFORT_THOROUGH)
    least = fmin (least, try_spread (extent, max_size, 200, 24, job, out_turn));
  return least;
}

gboolean
kerf_extent_fits_upright (KerfExtent *extent, KerfVec3 max_size, const KerfTransform *frame)
{
  for (int i = 0; i < 6; i++)
    {
      KerfVec3 up = frame->rows[i / 2], along = frame->rows[(i / 2 + 1 + i % 2) % 3];
      KerfTransform turn = { { along, kerf_vec3_cross (up, along), up } };

      if (relax (extent, max_size, 4, TRUE, &turn) <= 1)
        return TRUE;
    }
  return FALSE;
}

/* A figure is the signed sum of the areas under its borders, so the overlap of two is the signed sum of what
 * each two borders have under both. Borders that coincide need no special case.
 *
 * The x axis is halved again and again. The borders that span a whole strip are stacked by height and
 * summed, so that a border of the other figure need only visit those that it crosses. After Chazelle et al.,
 * "Algorithms for Bichromatic Line-Segment Problems and Polyhedral Terrains". */
#include "cut/overlap-private.h"

#include "base/compare.h"
#include "base/memory.h"

#include <stdlib.h>

/* Up to this many pairs are quicker to try than to halve. */
#define FEW_PAIRS 256

/* A border, from its lesser x to its greater. */
typedef struct
{
  double left, right;
  double height, gradient; /* the height is at @left */
  int sign;                /* 1 where the figure lies under it, −1 where over */
} Slope;

typedef struct
{
  Slope *items;
  size_t count;
} Slopes;

/* Heights at the two ends of a strip. */
typedef struct
{
  double ends[2];
} Line;

/* A slope that spans a strip, in a stack of them. */
typedef struct
{
  const Slope *slope;
  Line line;
  Line sum, ceiling; /* of this layer and those under it; the sum is signed */
  Line floor;        /* of this layer and those over it */
  int signs;         /* the sum for this layer and those over it */
} Layer;

typedef struct
{
  double from, to;
} Strip;

static inline double
height_at (const Slope *slope, double x)
{
  return slope->height + slope->gradient * (x - slope->left);
}

static inline double
line_at (Line line, Strip strip, double x)
{
  return line.ends[0] + (line.ends[1] - line.ends[0]) * ((x - strip.from) / (strip.to - strip.from));
}

static inline Strip
narrow (Strip strip, const Slope *slope)
{
  return (Strip){ MAX (strip.from, slope->left), MIN (strip.to, slope->right) };
}

static double
measure_pair (const Slope *a, const Slope *b, Strip strip)
{
  strip = narrow (narrow (strip, a), b);
  if (strip.from >= strip.to)
    return 0;

  double a_from = height_at (a, strip.from), a_to = height_at (a, strip.to);
  double start = a_from - height_at (b, strip.from), end = a_to - height_at (b, strip.to),
         peak = MAX (start, end);
  double excess = start * end < 0 ? peak * peak / fabs (start - end) : MAX (0, start + end);

  return a->sign * b->sign * (strip.to - strip.from) * (a_from + a_to - excess) / 2;
}

static int
compare_layers (const void *first, const void *second)
{
  const Layer *a = first, *b = second;
  double difference = (a->line.ends[0] + a->line.ends[1]) - (b->line.ends[0] + b->line.ends[1]);

  return difference != 0 ? KERF_COMPARE (difference, 0) : KERF_COMPARE (a->slope, b->slope);
}

/* The ceilings and floors keep the stack in order even where a figure crosses itself. */
static Layer *
stack_up (Slopes slopes, Strip strip)
{
  Layer *layers = kerf_new (Layer, slopes.count);

  for (size_t i = 0; i < slopes.count; i++)
    {
      const Slope *slope = &slopes.items[i];
      Line line = { { height_at (slope, strip.from), height_at (slope, strip.to) } };

      layers[i] = (Layer){ slope, line, { { slope->sign * line.ends[0], slope->sign * line.ends[1] } },
                           line,  line, slope->sign };
    }
  qsort (layers, slopes.count, sizeof *layers, compare_layers);
  for (size_t i = 1; i < slopes.count; i++)
    {
      Layer *rising = &layers[i], *falling = &layers[slopes.count - 1 - i];

      falling->signs += falling[1].signs;
      for (int k = 0; k < 2; k++)
        {
          rising->sum.ends[k] += rising[-1].sum.ends[k];
          rising->ceiling.ends[k] = MAX (rising->ceiling.ends[k], rising[-1].ceiling.ends[k]);
          falling->floor.ends[k] = MIN (falling->floor.ends[k], falling[1].floor.ends[k]);
        }
    }
  return layers;
}

/* Whether @line is nowhere over @slope, for a @side of −1, or nowhere under it, for 1. */
static gboolean
keeps_to_side (Line line, const Slope *slope, int side, Strip strip)
{
  Strip own = narrow (strip, slope);

  return side * (line_at (line, strip, own.from) - height_at (slope, own.from)) >= 0
         && side * (line_at (line, strip, own.to) - height_at (slope, own.to)) >= 0;
}

static double
measure_in_stack (const Layer *layers, size_t count, const Slope *slope, Strip strip)
{
  Strip own = narrow (strip, slope);
  double middle = (own.from + own.to) / 2, weight = slope->sign * (own.to - own.from), area = 0;
  size_t next = 0;

  for (size_t end = count; next < end;)
    {
      size_t probe = (next + end) / 2;

      if (keeps_to_side (layers[probe].ceiling, slope, -1, strip))
        next = probe + 1;
      else
        end = probe;
    }
  if (next > 0)
    area = weight * line_at (layers[next - 1].sum, strip, middle);
  for (; next < count && !keeps_to_side (layers[next].floor, slope, 1, strip); next++)
    area += measure_pair (layers[next].slope, slope, strip);
  return next < count ? area + weight * layers[next].signs * height_at (slope, middle) : area;
}

static double
measure_spanning (Slopes spanning, Slopes others, Strip strip, const KerfJob *job)
{
  g_autofree Layer *layers = stack_up (spanning, strip);
  double area = 0;

  for (size_t i = 0;
       i < others.count && spanning.count > 0 && !(i % 1024 == 1023 && kerf_job_is_cancelled (job)); i++)
    area += measure_in_stack (layers, spanning.count, &others.items[i], strip);
  return area;
}

/* Moves to the front, and returns, the slopes that start by @latest_left and end from @earliest_right on. */
static Slopes
select_slopes (Slopes slopes, double latest_left, double earliest_right)
{
  size_t count = 0;

  for (size_t i = 0; i < slopes.count; i++)
    if (slopes.items[i].left <= latest_left && slopes.items[i].right >= earliest_right)
      {
        Slope selected = slopes.items[i];

        slopes.items[i] = slopes.items[count];
        slopes.items[count++] = selected;
      }
  return (Slopes){ slopes.items, count };
}

/* An end of @slope, which does not span @strip, that lies within it. */
static double
find_inner_end (const Slope *slope, Strip strip)
{
  return slope->left > strip.from ? slope->left : slope->right;
}

static double
measure_strip (Slopes firsts, Slopes seconds, Strip strip, const KerfJob *job)
{
  double inner_from = nextafter (strip.from, INFINITY), inner_to = nextafter (strip.to, -INFINITY), area = 0;
  Slopes figures[2] = { select_slopes (firsts, inner_to, inner_from),
                        select_slopes (seconds, inner_to, inner_from) };

  if (figures[0].count * figures[1].count <= FEW_PAIRS)
    {
      for (size_t i = 0; i < figures[0].count; i++)
        for (size_t j = 0; j < figures[1].count; j++)
          area += measure_pair (&figures[0].items[i], &figures[1].items[j], strip);
      return area;
    }
  for (int f = 0; f < 2; f++)
    {
      Slopes spanning = select_slopes (figures[f], strip.from, strip.to);

      area += measure_spanning (spanning, figures[1 - f], strip, job);
      figures[f] = (Slopes){ figures[f].items + spanning.count, figures[f].count - spanning.count };
    }
  if (figures[0].count == 0 || figures[1].count == 0 || kerf_job_is_cancelled (job))
    return area;

  Strip ends = { strip.to, strip.from };

  for (size_t i = 0; i < figures[0].count; i++)
    {
      double end = find_inner_end (&figures[0].items[i], strip);

      ends = (Strip){ MIN (ends.from, end), MAX (ends.to, end) };
    }

  double middle = (ends.from + ends.to) / 2;

  area += measure_strip (figures[0], figures[1], (Strip){ strip.from, middle }, job);
  return area + measure_strip (figures[0], figures[1], (Strip){ middle, strip.to }, job);
}

/* Relative to @origin, which keeps the sums small. Widens @strip to hold them. */
static Slopes
list_slopes (const KerfBorder *borders, size_t count, KerfVec2 origin, Strip *strip)
{
  Slopes slopes = { kerf_new (Slope, count), 0 };

  for (size_t i = 0; i < count; i++)
    {
      KerfVec2 from = kerf_vec2_sub (borders[i].from, origin), to = kerf_vec2_sub (borders[i].to, origin);
      KerfVec2 left = from.x < to.x ? from : to, right = from.x < to.x ? to : from;

      if (from.x == to.x)
        continue;
      slopes.items[slopes.count++] =
          (Slope){ left.x, right.x, left.y, (right.y - left.y) / (right.x - left.x), from.x < to.x ? -1 : 1 };
      *strip = (Strip){ MIN (strip->from, left.x), MAX (strip->to, right.x) };
    }
  return slopes;
}

double
kerf_measure_overlap (const KerfBorder *firsts, size_t n_firsts, const KerfBorder *seconds, size_t n_seconds,
                      const KerfJob *job)
{
  if (n_firsts == 0)
    return 0;

  Strip strip = { 0, 0 };
  Slopes a = list_slopes (firsts, n_firsts, firsts->from, &strip);
  Slopes b = list_slopes (seconds, n_seconds, firsts->from, &strip);
  double area = measure_strip (a, b, strip, job);

  g_free (a.items);
  g_free (b.items);
  return area;
}

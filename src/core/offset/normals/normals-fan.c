/* A run is kept as a cone that holds all its faces' normals, with the merged normal as its axis. Joining two
 * cones takes constant time, so even a vertex with very many faces costs only the sorting of a heap. */
#include "offset/normals/normals-fan-private.h"

#include "query/geometry-private.h"

/* Of the allowed angle, a blend may lean this much; what is left is for its chords. */
#define MOST_LEAN 0.85

/* Merging that makes a blend lean further is tried again with less and less freedom. */
#define N_ATTEMPTS 5
#define TIGHTENING 0.6

void
kerf_normals_fan_clear (KerfNormalsFan *fan)
{
  g_free (fan->blades.items);
  g_free (fan->mergers.items);
  *fan = (KerfNormalsFan){ 0 };
}

static gboolean
comes_before (const KerfMerger *a, const KerfMerger *b)
{
  return a->angle != b->angle ? a->angle < b->angle : a->first < b->first;
}

static void
offer_merger (KerfNormalsFan *fan, guint32 first, double limit)
{
  const KerfBlade *a = &fan->blades.items[first], *b = &fan->blades.items[a->next];
  KerfMerger merger = { kerf_angle_between (a->normal, b->normal), first, a->next, a->version, b->version };
  size_t place = fan->mergers.count;

  if (a == b || (merger.angle + a->spread + b->spread) / 2 > limit)
    return;

  kerf_array_push (&fan->mergers, merger);
  for (; place > 0 && comes_before (&merger, &fan->mergers.items[(place - 1) / 2]); place = (place - 1) / 2)
    fan->mergers.items[place] = fan->mergers.items[(place - 1) / 2];
  fan->mergers.items[place] = merger;
}

static KerfMerger
take_merger (KerfNormalsFan *fan)
{
  KerfMerger *heap = fan->mergers.items, least = heap[0], last = heap[--fan->mergers.count];
  size_t place = 0;

  for (size_t child = 1; child < fan->mergers.count; place = child, child = 2 * child + 1)
    {
      child += child + 1 < fan->mergers.count && comes_before (&heap[child + 1], &heap[child]);
      if (!comes_before (&heap[child], &last))
        break;
      heap[place] = heap[child];
    }
  heap[place] = last;
  return least;
}

/* Makes @a the narrowest cone around both. */
static void
join_cones (KerfBlade *a, const KerfBlade *b, double angle)
{
  double spread = (angle + a->spread + b->spread) / 2, turn = spread - a->spread;

  if (spread <= a->spread)
    return;
  if (spread <= b->spread)
    a->normal = b->normal;
  else
    a->normal = kerf_vec3_normalize (
        kerf_vec3_step (kerf_vec3_scale (a->normal, sin (angle - turn)), b->normal, sin (turn)));
  a->spread = fmax (spread, b->spread);
}

static void
merge_runs (KerfNormalsFan *fan, double limit, const KerfJob *job)
{
  KerfBlade *blades = fan->blades.items;
  guint32 count = fan->blades.count;

  for (guint32 i = 0; i < count; i++)
    {
      blades[i].starts_run = TRUE;
      blades[i].normal = blades[i].face_normal;
      blades[i].spread = 0;
      blades[i].previous = (i + count - 1) % count;
      blades[i].next = (i + 1) % count;
    }
  fan->n_runs = count;
  fan->mergers.count = 0;
  for (guint32 i = 0; i < count; i++)
    offer_merger (fan, i, limit);

  for (size_t step = 1; fan->mergers.count > 0 && !kerf_job_is_cancelled_at (job, step); step++)
    {
      KerfMerger merger = take_merger (fan);
      KerfBlade *a = &blades[merger.first], *b = &blades[merger.second];

      if (a->version != merger.first_version || b->version != merger.second_version)
        continue;
      join_cones (a, b, merger.angle);
      a->version++;
      b->version++;
      b->starts_run = FALSE;
      a->next = b->next;
      blades[a->next].previous = merger.first;
      fan->n_runs--;
      offer_merger (fan, a->previous, limit);
      offer_merger (fan, merger.first, limit);
    }
}

/* Most vertices of a smooth surface have one normal, and need no heap. */
static gboolean
merge_all (KerfNormalsFan *fan, double limit)
{
  KerfBlade *blades = fan->blades.items;
  KerfVec3 mean = kerf_vec3 (0, 0, 0);
  double reach = 2 * sin (limit / 2);

  for (size_t i = 0; i < fan->blades.count; i++)
    mean = kerf_vec3_add (mean, blades[i].face_normal);
  mean = kerf_vec3_normalize (mean);
  for (size_t i = 0; i < fan->blades.count; i++)
    {
      if (kerf_vec3_distance (mean, blades[i].face_normal) > reach)
        return FALSE;
      blades[i].starts_run = i == 0;
    }
  blades[0].normal = mean;
  fan->n_runs = 1;
  return TRUE;
}

/* The blend follows the great circle between two merged normals. Those are not quite square to the border,
 * and over a sharp edge the middle of the circle is far less so than its ends. Returns the worst lean. */
static double
measure_leans (KerfNormalsFan *fan)
{
  double worst = 0;

  for (size_t i = 0; i < fan->blades.count && fan->n_runs > 1; i++)
    {
      KerfBlade *blade = &fan->blades.items[i];

      if (!blade->starts_run)
        continue;

      KerfVec3 from = fan->blades.items[blade->previous].normal, to = blade->normal;
      double a = kerf_vec3_dot (from, blade->border), b = kerf_vec3_dot (to, blade->border);
      double cosine = kerf_vec3_dot (from, to), sine = fmax (fabs (a), fabs (b));

      /* The lean is a sine wave along the circle; its crest may lie between the ends. */
      if ((b - a * cosine) * (a - b * cosine) > 0 && fabs (cosine) < 1 - 1e-12)
        sine = fmax (sine, sqrt (fabs (a * a + b * b - 2 * a * b * cosine) / (1 - cosine * cosine)));
      blade->lean = blade->opens_gap ? asin (fmin (sine, 1)) : 0;
      worst = fmax (worst, blade->lean);
    }
  return worst;
}

void
kerf_normals_fan_merge (KerfNormalsFan *fan, const KerfNormalsAngles *angles, const KerfJob *job)
{
  double limit = angles->merging;

  if (merge_all (fan, fmax (limit, angles->identical)))
    return;

  for (int attempt = 1; attempt <= N_ATTEMPTS; attempt++)
    {
      gboolean is_last = attempt == N_ATTEMPTS || limit <= angles->identical;

      merge_runs (fan, is_last ? angles->identical : limit, job);
      if (measure_leans (fan) <= MOST_LEAN * angles->allowed || is_last)
        break;
      limit *= TIGHTENING;
    }
  for (size_t i = 0; i < fan->blades.count; i++)
    fan->blades.items[i].lean = fmin (fan->blades.items[i].lean, MOST_LEAN * angles->allowed);
}

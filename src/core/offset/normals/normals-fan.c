/* A run is kept as a cone that holds all its faces' normals, with the merged normal as its axis. Joining two
 * cones takes constant time, so even a vertex with very many faces costs only the sorting of a heap. */
#include "offset/normals/normals-fan-private.h"

#include "base/heap-private.h"
#include "query/geometry-private.h"

/* Of the allowed angle, a blend may lean this much; what is left is for its chords. */
#define MOST_LEAN 0.85

/* Merging that makes a blend lean further is tried again with less and less freedom. */
#define N_ATTEMPTS 5
#define TIGHTENING 0.6

/* Nearer to 1, the sine that follows from a cosine is mostly the error of doubles. */
#define PARALLEL_COSINE (1 - 1e-12)

static gboolean
comes_before (const KerfMerger *a, const KerfMerger *b)
{
  return a->angle != b->angle ? a->angle < b->angle : a->first < b->first;
}

KERF_DEFINE_HEAP (mergers, KerfMergers, KerfMerger, comes_before)

static void
offer_merger (KerfNormalsFan *fan, guint32 first, double limit)
{
  const KerfSector *a = &fan->sectors.items[first], *b = &fan->sectors.items[a->next];
  double angle = kerf_angle_between (a->normal, b->normal);

  if (a != b && (angle + a->spread + b->spread) / 2 <= limit)
    mergers_push (&fan->mergers, (KerfMerger){ .angle = angle,
                                               .first = first,
                                               .second = a->next,
                                               .first_version = a->version,
                                               .second_version = b->version });
}

/* Makes @a the narrowest cone around both. */
static void
join_cones (KerfSector *a, const KerfSector *b, double angle)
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
  KerfSector *sectors = fan->sectors.items;
  guint32 count = fan->sectors.count;

  for (guint32 i = 0; i < count; i++)
    {
      sectors[i].starts_run = TRUE;
      sectors[i].normal = sectors[i].face_normal;
      sectors[i].spread = 0;
      sectors[i].previous = (i + count - 1) % count;
      sectors[i].next = (i + 1) % count;
    }
  fan->n_runs = count;
  fan->mergers.count = 0;
  for (guint32 i = 0; i < count; i++)
    offer_merger (fan, i, limit);

  for (size_t step = 1; fan->mergers.count > 0 && !kerf_job_is_cancelled_at (job, step); step++)
    {
      KerfMerger merger = mergers_pop (&fan->mergers);
      KerfSector *a = &sectors[merger.first], *b = &sectors[merger.second];

      if (a->version != merger.first_version || b->version != merger.second_version)
        continue;
      join_cones (a, b, merger.angle);
      a->version++;
      b->version++;
      b->starts_run = FALSE;
      a->next = b->next;
      sectors[a->next].previous = merger.first;
      fan->n_runs--;
      offer_merger (fan, a->previous, limit);
      offer_merger (fan, merger.first, limit);
    }
}

/* Most vertices of a smooth surface have one normal, and need no heap. */
static gboolean
merge_all (KerfNormalsFan *fan, double limit)
{
  KerfSector *sectors = fan->sectors.items;
  KerfVec3 mean = kerf_vec3 (0, 0, 0);
  double max_chord = limit < G_PI ? 2 * sin (limit / 2) : INFINITY;

  for (size_t i = 0; i < fan->sectors.count; i++)
    mean = kerf_vec3_add (mean, sectors[i].face_normal);
  mean = kerf_vec3_length (mean) > 0 ? kerf_vec3_normalize (mean) : sectors[0].face_normal;
  for (size_t i = 0; i < fan->sectors.count; i++)
    {
      if (kerf_vec3_distance (mean, sectors[i].face_normal) > max_chord)
        return FALSE;
      sectors[i].starts_run = i == 0;
    }
  sectors[0].normal = mean;
  fan->n_runs = 1;
  return TRUE;
}

/* The blend follows the great circle between two merged normals. Those are not quite square to the border,
 * and over a sharp edge the middle of the circle is far less so than its ends. Returns the worst lean. */
static double
measure_leans (KerfNormalsFan *fan)
{
  double worst = 0;

  for (size_t i = 0; i < fan->sectors.count && fan->n_runs > 1; i++)
    {
      KerfSector *sector = &fan->sectors.items[i];

      if (!sector->starts_run)
        continue;

      KerfVec3 from = fan->sectors.items[sector->previous].normal, to = sector->normal;
      double a = kerf_vec3_dot (from, sector->border), b = kerf_vec3_dot (to, sector->border);
      double cosine = kerf_vec3_dot (from, to), sine = fmax (fabs (a), fabs (b));

      /* The lean is a sine wave along the circle; its crest may lie between the ends. */
      if ((b - a * cosine) * (a - b * cosine) > 0 && fabs (cosine) < PARALLEL_COSINE)
        sine = fmax (sine, sqrt (fabs (a * a + b * b - 2 * a * b * cosine) / (1 - cosine * cosine)));
      sector->lean = sector->opens_gap ? asin (fmin (sine, 1)) : 0;
      worst = fmax (worst, sector->lean);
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
  for (size_t i = 0; i < fan->sectors.count; i++)
    fan->sectors.items[i].lean = fmin (fan->sectors.items[i].lean, MOST_LEAN * angles->allowed);
}

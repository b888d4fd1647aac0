/* Normals come from the part's own axes, the piece's own axes and an even spread, and the best of them are
 * then tilted a little. Along each normal, bisection finds the deepest cuts whose near side still fits;
 * where those from both ends pass each other, one cut finishes the piece. */
#include "base/compare.h"
#include "base/parallel.h"
#include "split/trial-private.h"

#define SKETCH_POINTS 700
#define N_SPREAD_NORMALS 14
#define N_TILTED 2 /* normals whose neighbours are tried in each round */
#define N_BISECTIONS 4
#define SQUARE_COSINE 0.9999 /* a normal within 0.8° of an axis is not slanted */

/* A stair gains about twice its protrusion over the width of the section. */
#define PROTRUSION_PER_WIDTH 0.05

/* Penalties, in pieces. */
#define FLAW_PENALTY 0.25
#define WEAKNESS_PENALTY 0.05 /* each time the joint's area shrinks by a factor of e */
#define SLANT_PENALTY 0.04
#define MIDDLE_BONUS 0.01 /* equal halves, where nothing speaks against them */

typedef KERF_ARRAY (KerfCandidate) Candidates;

typedef struct
{
  KerfVec3 normal;
  KerfSplitConstraints target; /* with the protrusion for sections across this normal */
  Candidates tried;
  double best;
  gboolean tilted;
} Direction;

typedef struct
{
  const KerfSketch *sketch;
  const KerfSplitConstraints *target;
  const KerfTransform *natural;
  KERF_ARRAY (Direction) directions;
  size_t n_swept;
} Finder;

static double
candidate_score (const KerfCandidate *candidate)
{
  return candidate->trial.estimate + candidate->penalty;
}

static KerfTrial
try_height (const Finder *finder, Direction *direction, KerfSweep *sweep, double height)
{
  double unit = pow (10, floor (log10 (kerf_vec3_length (finder->target->max_size) / 300)));

  /* Planes lie at round numbers, as a person would put them. */
  KerfCandidate candidate = { .trial =
                                  kerf_sweep_try (sweep, unit * round (height / unit), &direction->target),
                              .protrusion = direction->target.protrusion };
  KerfVec3 max_size = finder->target->max_size,
           slant = kerf_transform_direction (finder->natural, direction->normal);
  double weakest = candidate.trial.area * candidate.trial.weakest_fraction * candidate.trial.squareness;

  if (isfinite (candidate.trial.estimate))
    {
      candidate.slanted = fabs (slant.at[kerf_vec3_longest_axis (slant)]) < SQUARE_COSINE;
      candidate.penalty = FLAW_PENALTY * candidate.trial.flaw
                          + WEAKNESS_PENALTY * log (1 + max_size.x * max_size.y / weakest)
                          + SLANT_PENALTY * candidate.slanted;
      direction->best = MIN (direction->best, candidate_score (&candidate));
      kerf_array_push (&direction->tried, candidate);
    }
  return candidate.trial;
}

/* How far from @fitting towards @failing the plane can go while everything on @side of it fits. */
static double
find_deepest (const Finder *finder, Direction *direction, KerfSweep *sweep, int side, double fitting,
              double failing)
{
  for (int i = 0; i < N_BISECTIONS; i++)
    {
      double height = (fitting + failing) / 2;

      if (try_height (finder, direction, sweep, height).n_misfits[side] == 0)
        fitting = height;
      else
        failing = height;
    }
  return fitting;
}

static void
sweep_direction (size_t index, size_t end, void *data)
{
  const Finder *finder = data;
  Direction *direction = &finder->directions.items[finder->n_swept + index];
  g_autoptr (KerfSweep) sweep = kerf_sweep_new (finder->sketch, direction->normal, finder->natural);
  KerfVec3 max_size = finder->target->max_size;
  KerfBox box = kerf_sweep_get_box (sweep);
  double low = box.min.z, high = box.max.z, middle = (low + high) / 2, longest = kerf_vec3_length (max_size);
  double width = MIN (kerf_box_size (box).x, kerf_box_size (box).y), from_below, from_above;
  KerfTrial halves;

  direction->target = *finder->target;
  direction->target.protrusion =
      CLAMP (PROTRUSION_PER_WIDTH * width, finder->target->protrusion, finder->target->max_protrusion);
  halves = try_height (finder, direction, sweep, middle);
  if (direction->tried.count > 0)
    direction->tried.items[0].penalty -= MIDDLE_BONUS;
  from_below = halves.n_misfits[0]
                   ? find_deepest (finder, direction, sweep, 0, low, MIN (middle, low + longest))
                   : find_deepest (finder, direction, sweep, 0, middle, MIN (high, low + longest));
  from_above = halves.n_misfits[1]
                   ? find_deepest (finder, direction, sweep, 1, high, MAX (middle, high - longest))
                   : find_deepest (finder, direction, sweep, 1, middle, MAX (low, high - longest));

  for (int i = 1; i < 6 && from_above < from_below; i++)
    try_height (finder, direction, sweep, from_above + (from_below - from_above) * i / 6);

  /* The middle lines of a grid with an odd number of slabs; with an even number, it is the middle. */
  for (int axis = 0, tried = 1; axis < 3 && from_above > from_below; axis++)
    {
      int slabs = (int) ceil (
          (high - low) / MAX (max_size.at[axis] - 2 * direction->target.protrusion, max_size.at[axis] / 2));

      if (slabs % 2 == 0 || slabs == 1 || slabs == tried)
        continue;
      try_height (finder, direction, sweep, middle - (high - low) / slabs / 2);
      try_height (finder, direction, sweep, middle + (high - low) / slabs / 2);
      tried = slabs;
    }
}

static void
add_direction (Finder *finder, KerfVec3 normal, double apart_degrees)
{
  normal = kerf_vec3_normalize (normal);
  if (normal.at[kerf_vec3_longest_axis (normal)] < 0)
    normal = kerf_vec3_sub (kerf_vec3 (0, 0, 0), normal);
  for (size_t i = 0; i < finder->directions.count; i++)
    if (fabs (kerf_vec3_dot (finder->directions.items[i].normal, normal))
        > cos (kerf_radians (apart_degrees)))
      return;
  kerf_array_push (&finder->directions, (Direction){ .normal = normal, .best = INFINITY });
}

static void
add_first_directions (Finder *finder)
{
  const KerfVec3 *axes = finder->natural->rows;
  KerfExtent extent;

  kerf_extent_init (&extent, finder->sketch->points, finder->sketch->n_points);
  for (int i = 0; i < 3; i++)
    add_direction (finder, axes[i], 10);
  for (int i = 0; i < 2; i++)
    add_direction (finder, extent.own_frame.rows[i], 10);
  for (int i = 0; i < 6; i++)
    add_direction (finder, kerf_vec3_step (axes[i % 3], axes[(i + 1) % 3], i < 3 ? 1 : -1), 10);

  /* A Fibonacci spiral over half the sphere. */
  for (int i = 0; i < N_SPREAD_NORMALS; i++)
    {
      double rise = (i + 0.5) / N_SPREAD_NORMALS, out = sqrt (1 - rise * rise),
             angle = i * G_PI * (3 - sqrt (5));
      KerfVec3 normal =
          kerf_vec3_step (kerf_vec3_scale (axes[0], out * cos (angle)), axes[1], out * sin (angle));

      add_direction (finder, kerf_vec3_step (normal, axes[2], rise), 18);
    }
}

static void
add_tilted_directions (Finder *finder, double degrees)
{
  KerfTransform back = kerf_transform_inverse (*finder->natural);

  for (size_t i = 0; i < finder->n_swept; i++)
    finder->directions.items[i].tilted = FALSE;
  for (int round = 0; round < N_TILTED; round++)
    {
      Direction *best = NULL;
      KerfVec3 normal, tilt;

      for (Direction *next = finder->directions.items; next < finder->directions.items + finder->n_swept;
           next++)
        if (!next->tilted && (!best || next->best < best->best))
          best = next;
      if (!best)
        return;
      best->tilted = TRUE;
      normal = best->normal;
      tilt = kerf_vec3_perpendicular (kerf_transform_direction (finder->natural, normal));
      tilt = kerf_transform_direction (&back, tilt);
      for (int i = 0; i < 4; i++, tilt = kerf_vec3_cross (normal, tilt))
        add_direction (finder, kerf_vec3_step (normal, tilt, tan (kerf_radians (degrees))), 0.6 * degrees);
    }
}

static void
sweep_new_directions (Finder *finder, const KerfJob *job)
{
  kerf_parallel_for (finder->directions.count - finder->n_swept, 1, job, sweep_direction, finder);
  finder->n_swept = finder->directions.count;
}

static int
compare_candidates (const void *a, const void *b, void *data)
{
  return KERF_COMPARE (candidate_score (a), candidate_score (b));
}

static gboolean
resembles_any (const KerfCandidate *candidate, const KerfCandidate *chosen, guint n_chosen, KerfVec3 max_size)
{
  for (guint i = 0; i < n_chosen; i++)
    {
      KerfPlane plane = chosen[i].trial.plane;

      if (fabs (kerf_vec3_dot (plane.normal, candidate->trial.plane.normal)) > cos (kerf_radians (16))
          && fabs (kerf_plane_distance (plane, candidate->trial.plane.point))
                 < 0.06 * kerf_vec3_length (max_size))
        return TRUE;
    }
  return FALSE;
}

/* A cut that finishes its piece may spend the space that is left on a deeper joint. */
static void
deepen_joint (const Finder *finder, KerfCandidate *candidate)
{
  KerfPlane plane = candidate->trial.plane;
  g_autoptr (KerfSweep) sweep = kerf_sweep_new (finder->sketch, plane.normal, finder->natural);

  KerfSplitConstraints deeper = *finder->target;

  while (candidate->protrusion < deeper.max_protrusion)
    {
      deeper.protrusion = MIN (1.3 * candidate->protrusion, deeper.max_protrusion);
      if (kerf_sweep_try (sweep, kerf_vec3_dot (plane.point, plane.normal), &deeper).estimate
          > candidate->trial.estimate)
        break;
      candidate->protrusion = deeper.protrusion;
    }
}

guint
kerf_find_candidates (const KerfMesh *mesh, const KerfSplitConstraints *target, const KerfTransform *natural,
                      const KerfJob *job, KerfCandidate out_chosen[KERF_MAX_CANDIDATES])
{
  g_autoptr (KerfSketch) sketch = kerf_sketch_new (mesh, SKETCH_POINTS, job);
  guint n_chosen = 0;
  Finder finder = { .sketch = sketch, .target = target, .natural = natural };
  Candidates all = { 0 };

  if (!sketch)
    return 0;
  add_first_directions (&finder);
  sweep_new_directions (&finder, job);
  for (int degrees = 14; degrees >= 7; degrees /= 2)
    {
      add_tilted_directions (&finder, degrees);
      sweep_new_directions (&finder, job);
    }

  for (Direction *next = finder.directions.items; next < finder.directions.items + finder.n_swept; next++)
    {
      for (size_t i = 0; i < next->tried.count; i++)
        kerf_array_push (&all, next->tried.items[i]);
      g_free (next->tried.items);
    }
  g_qsort_with_data (all.items, all.count, sizeof (KerfCandidate), compare_candidates, NULL);

  for (size_t i = 0; i < all.count && n_chosen < KERF_MAX_CANDIDATES && !kerf_job_is_cancelled (job); i++)
    if (!resembles_any (&all.items[i], out_chosen, n_chosen, target->max_size))
      {
        if (all.items[i].trial.estimate == all.items[i].trial.n_parts)
          deepen_joint (&finder, &all.items[i]);
        out_chosen[n_chosen++] = all.items[i];
      }
  g_free (finder.directions.items);
  g_free (all.items);
  return n_chosen;
}

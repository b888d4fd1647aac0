/* The search has three sources: the flat sides, the best directions of a grid for each goal, refined by
 * hill climbing, and the axis that interferes least. Each up direction then gets its best spin. */
#include "orient/search.h"

#include "base/parallel.h"
#include "orient/score.h"
#include "orient/spin-private.h"
#include "pack/fit.h"

/* Every other axis of the grid, as on a chessboard, pointing up and pointing down. Climbs find the rest. */
#define N_GRID_AXES (KERF_GRID_SIZE / 2)
#define N_GRID_UPS (2 * N_GRID_AXES)

/* Degrees between the directions that one goal starts from. */
#define START_SPACING 30.0

/* A climb takes steps of half the grid's, then halves them until it has taken this many sizes. */
#define CLIMB_LEVELS 3

/* For each goal, so many of the leading poses have their spin refined. */
#define REFINED_SPINS 3

#define UPS_ROUND_AN_AXIS 12

typedef struct
{
  KerfVec3 up;
  const KerfScoring *climb; /* what a climb from here is to lower, or NULL to stay */
} Start;

typedef struct
{
  KerfSurvey *survey;
  const KerfJob *job;
  KerfScoring scorings[KERF_N_GOALS];
  KerfAxisGrid grid;
  KerfPose *estimates;       /* N_GRID_UPS of them */
  KERF_ARRAY (Start) starts; /* the flat sides first */
  GArray *poses;             /* one for each start, then the others */
  KerfIndices leaders;
  KerfVec3 best_axis;
} Search;

/* What a climb lowers; INFINITY where it must not go. */
typedef double (*CostFunc) (const Search *search, KerfVec3 direction, gconstpointer data);

static void
clear_search (Search *search)
{
  g_free (search->estimates);
  g_free (search->starts.items);
  g_free (search->leaders.items);
  g_clear_pointer (&search->poses, g_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Search, clear_search)

static KerfPose *
get_pose (const Search *search, guint index)
{
  return &g_array_index (search->poses, KerfPose, index);
}

static gboolean
fits_with_some_spin (const Search *search, const KerfPose *estimate)
{
  const KerfSurvey *survey = search->survey;

  if (kerf_part_fits (survey->part, &estimate->rotation, survey->options.build_volume))
    return TRUE;

  KerfTransform spun = kerf_spin_choose (search->survey, &search->grid, kerf_pose_up (estimate), search->job);

  return kerf_part_fits (survey->part, &spun, survey->options.build_volume);
}

static KerfVec3
climb (const Search *search, KerfVec3 best, CostFunc cost, gconstpointer data)
{
  double least = cost (search, best, data);

  for (int level = 1; level <= CLIMB_LEVELS && least > 0; level++)
    {
      KerfVec3 centre = best, across = kerf_vec3_perpendicular (centre);
      double stride = tan (kerf_radians (ldexp (KERF_GRID_STEP, -level)));

      for (int side = 0; side < 4 && !kerf_job_is_cancelled (search->job); side++)
        {
          KerfVec3 tried = kerf_vec3_normalize (kerf_vec3_step (centre, across, stride));
          double found = cost (search, tried, data);

          if (found < least)
            {
              least = found;
              best = tried;
            }
          across = kerf_vec3_cross (centre, across);
        }
    }
  return best;
}

static double
cost_of_up (const Search *search, KerfVec3 up, gconstpointer scoring)
{
  KerfPose estimate = kerf_survey_estimate (search->survey, up);

  return fits_with_some_spin (search, &estimate) ? kerf_pose_score (&estimate, scoring) : INFINITY;
}

static double
cost_of_axis (const Search *search, KerfVec3 axis, gconstpointer unused)
{
  return kerf_survey_interference (search->survey, axis);
}

static void
estimate_range (size_t begin, size_t end, void *data)
{
  Search *search = data;

  for (size_t i = begin; i < end; i++)
    {
      KerfVec3 up =
          kerf_vec3_scale (kerf_axis_grid_get_axis (i % N_GRID_AXES * 2 + 1), i < N_GRID_AXES ? 1 : -1);

      search->estimates[i] = kerf_survey_estimate (search->survey, up);
      search->estimates[i].rotation.rows[2] = up;
      search->estimates[i].fits = fits_with_some_spin (search, &search->estimates[i]);
    }
}

/* The best @count directions of the grid that are well apart. The first @n_climbs of them are refined. */
static void
add_grid_starts (Search *search, KerfGoal goal, guint count, guint n_climbs)
{
  const KerfScoring *scoring = &search->scorings[goal];
  g_autofree double *scores = kerf_poses_score (search->estimates, N_GRID_UPS, scoring);

  for (guint found = 0; found < count; found++)
    {
      guint best = kerf_find_least (scores, N_GRID_UPS);

      if (isinf (scores[best]))
        return;

      KerfVec3 up = kerf_pose_up (&search->estimates[best]);

      kerf_array_push (&search->starts, (Start){ .up = up, .climb = found < n_climbs ? scoring : NULL });
      for (guint i = 0; i < N_GRID_UPS; i++)
        if (kerf_directions_are_within (kerf_pose_up (&search->estimates[i]), up, START_SPACING))
          scores[i] = INFINITY;
    }
}

static void
measure_start_range (size_t begin, size_t end, void *data)
{
  Search *search = data;

  for (size_t i = begin; i < end; i++)
    {
      const Start *start = &search->starts.items[i];
      KerfVec3 up = start->climb != NULL ? climb (search, start->up, cost_of_up, start->climb) : start->up;
      KerfTransform rotation = kerf_spin_choose (search->survey, &search->grid, up, search->job);

      *get_pose (search, i) = kerf_survey_measure (search->survey, &rotation);
    }
}

static void
find_leaders (Search *search)
{
  g_autofree gboolean *leads = kerf_new0 (gboolean, search->poses->len);

  for (int goal = 0; goal < KERF_N_GOALS; goal++)
    {
      KerfPose best[REFINED_SPINS];
      gboolean counts_spin = goal == KERF_GOAL_BALANCED || goal == KERF_GOAL_INTERFERENCE;
      guint count =
          kerf_poses_rank (search->poses, &search->scorings[goal], best, counts_spin ? REFINED_SPINS : 1);

      for (guint i = 0; i < search->poses->len; i++)
        for (guint k = 0; k < count; k++)
          leads[i] |= kerf_vec3_equal (kerf_pose_up (get_pose (search, i)), kerf_pose_up (&best[k]));
    }
  for (guint i = 0; i < search->poses->len; i++)
    if (leads[i])
      kerf_array_push (&search->leaders, i);
}

static void
refine_leader_range (size_t begin, size_t end, void *data)
{
  Search *search = data;

  for (size_t i = begin; i < end; i++)
    {
      KerfPose *pose = get_pose (search, search->leaders.items[i]);

      *pose = kerf_spin_refine (search->survey, pose, search->job);
    }
}

static void
measure_round_axis_range (size_t begin, size_t end, void *data)
{
  Search *search = data;
  KerfTransform level = kerf_transform_alignment (search->best_axis, kerf_vec3_axis (0));

  for (size_t i = begin; i < end; i++)
    {
      KerfTransform rotation = kerf_transform_then (
          level, kerf_transform_rotation (kerf_vec3_axis (0), 2 * G_PI * i / UPS_ROUND_AN_AXIS));

      rotation.rows[0] = search->best_axis;
      *get_pose (search, search->poses->len - 1 - i) = kerf_survey_measure (search->survey, &rotation);
    }
}

/* The least interference of all need not go with any good side. */
static void
add_least_interfering_poses (Search *search, const KerfJob *job)
{
  guint best = kerf_find_least (search->grid.interference, KERF_GRID_SIZE);

  search->best_axis = climb (search, kerf_axis_grid_get_axis (best), cost_of_axis, NULL);
  g_array_set_size (search->poses, search->poses->len + UPS_ROUND_AN_AXIS);
  kerf_parallel_for (UPS_ROUND_AN_AXIS, 1, job, measure_round_axis_range, search);
}

/* Where all cells of a row have the same side down, only the best spin can win. */
static void
add_map_poses (Search *search, const KerfPoseMap *map)
{
  if (map->options.layout != KERF_MAP_TURNS)
    {
      g_array_append_vals (search->poses, map->poses, map->rows.count * map->columns.count);
      return;
    }

  for (guint row = 0; row < map->rows.count; row++)
    {
      const KerfPose *cells = map->poses + row * map->columns.count, *best = cells;

      for (const KerfPose *cell = cells; cell < cells + map->columns.count; cell++)
        if (cell->fits != best->fits ? cell->fits : cell->interference < best->interference)
          best = cell;
      g_array_append_vals (search->poses, best, 1);
    }
}

/* Nobody wants a face a fraction of a degree off the bed, whatever a sampled measure may gain by it. */
static void
drop_nearly_flat_poses (Search *search)
{
  guint n_flat = search->survey->part->n_sides, n_kept = n_flat;

  for (guint i = n_flat; i < search->poses->len; i++)
    {
      const KerfPose *pose = get_pose (search, i);
      gboolean is_askew = FALSE;

      for (guint k = 0; k < n_flat && !is_askew; k++)
        {
          const KerfPose *flat = get_pose (search, k);
          double radians = kerf_vec3_distance (kerf_pose_up (pose), kerf_pose_up (flat));

          is_askew = flat->fits >= pose->fits && radians > KERF_SAME_DIRECTION
                     && radians < kerf_radians (KERF_SNAP_ANGLE);
        }
      if (!is_askew)
        *get_pose (search, n_kept++) = *pose;
    }
  g_array_set_size (search->poses, n_kept);
}

/* A part that only just goes in may do so in none of the poses tried. */
static void
add_fitting_pose (Search *search, const KerfJob *job)
{
  KerfTransform rotation = kerf_transform_identity ();

  for (guint i = 0; i < search->poses->len; i++)
    if (get_pose (search, i)->fits)
      return;
  if (kerf_mesh_fit (search->survey->part->mesh, search->survey->options.build_volume, job, &rotation, NULL)
      == KERF_FIT_NONE)
    return;

  rotation.shift = kerf_vec3 (0, 0, 0);

  KerfPose pose = kerf_survey_measure (search->survey, &rotation);

  g_array_append_val (search->poses, pose);
}

static void
run_stage (Search *search, size_t count, KerfRangeFunc func, double from, double to)
{
  KerfJob stage = kerf_job_stage (search->job, from, to);

  kerf_parallel_for (count, 1, &stage, func, search);
}

static void
search_sides (Search *search, const KerfPoseMap *map)
{
  KerfJob estimating = kerf_job_stage (search->job, 0, 0.2), ending = kerf_job_stage (search->job, 0.95, 1);
  gboolean has_two_nozzles = search->survey->options.nozzle_offset > 0;

  if (has_two_nozzles)
    kerf_axis_grid_fill (&search->grid, search->survey, &estimating);
  search->estimates = kerf_new0 (KerfPose, N_GRID_UPS);
  run_stage (search, N_GRID_UPS, estimate_range, has_two_nozzles ? 0.2 : 0, 0.6);

  for (guint i = 0; i < search->survey->part->n_sides; i++)
    kerf_array_push (&search->starts, (Start){ .up = search->survey->part->sides[i] });
  kerf_array_push (&search->starts, (Start){ .up = kerf_vec3_axis (2) });
  add_grid_starts (search, KERF_GOAL_BALANCED, 6, 2);
  for (int goal = KERF_GOAL_SUPPORT; goal < KERF_N_GOALS; goal++)
    add_grid_starts (search, goal, 3, 1);
  g_array_set_size (search->poses, search->starts.count);
  run_stage (search, search->starts.count, measure_start_range, 0.6, 0.85);

  if (has_two_nozzles)
    {
      find_leaders (search);
      run_stage (search, search->leaders.count, refine_leader_range, 0.85, 0.95);
    }
  if (kerf_job_is_cancelled (search->job))
    return;
  if (has_two_nozzles)
    add_least_interfering_poses (search, &ending);
  if (map != NULL)
    add_map_poses (search, map);
  drop_nearly_flat_poses (search);
  add_fitting_pose (search, &ending);
}

static void
search_spins (Search *search, const KerfPoseMap *map)
{
  KerfVec3 up = kerf_part_snap_up (search->survey->part, map->options.up);
  KerfTransform rotation = kerf_spin_choose (search->survey, NULL, up, search->job);
  KerfPose pose = kerf_survey_measure (search->survey, &rotation);

  pose = kerf_spin_refine (search->survey, &pose, search->job);
  g_array_append_val (search->poses, pose);
  add_map_poses (search, map);
}

GArray *
kerf_poses_search (KerfSurvey *survey, const KerfPoseMap *map, const KerfJob *job, GError **error)
{
  KerfFailure failure = NULL;
  KerfJob guarded = kerf_job_catch (job, &failure);
  g_auto (Search) search = { .survey = survey,
                             .job = &guarded,
                             .poses = g_array_new (FALSE, TRUE, sizeof (KerfPose)) };

  for (int goal = 0; goal < KERF_N_GOALS; goal++)
    search.scorings[goal] = kerf_scoring_make (survey, &kerf_goals[goal].weights);

  if (map != NULL && map->options.layout == KERF_MAP_SPINS)
    search_spins (&search, map);
  else
    search_sides (&search, map);
  kerf_job_report (job, 1);
  return kerf_job_check (&guarded, error) ? g_steal_pointer (&search.poses) : NULL;
}

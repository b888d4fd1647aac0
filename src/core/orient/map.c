#include "orient/map.h"

#include "base/parallel.h"
#include "orient/spin-private.h"

/* The first pass measures every eighth row and column. */
#define COARSEST_STRIDE 8u

/* In steps. A step that divides a span but for rounding does divide it. */
#define STEP_TOLERANCE 1e-9

typedef struct
{
  KerfPoseMap *map;
  KerfSurvey *survey;
  const KerfJob *job;
  KerfPoseMapCell *order;
  KerfAxisGrid grid;
  KerfAngles kept;
} FillTask;

// clang-format off
/* A map of spins is asked for by keeping the side that is down. */
static const KerfChoice layouts[] = { { "turns", N_("Y and Z turns") }, { "sides", N_("Every side") }, { 0 } };

const KerfParam kerf_pose_map_params[] = {
  KERF_CHOICE (KerfPoseMapOptions, layout, layouts, N_("Poses on the map"),
               N_("The layout of the map: turns (the default) for latitude by longitude, or sides for every side down")),
  KERF_NUMBER (KerfPoseMapOptions, step, ANGLE, N_("Step of the map"), N_("The angle between two cells of the map; by default 10°"), .min = 1, .max = 90),
  { 0 },
};
// clang-format on

/* How many multiples of @step, from 0 on, are below @span. */
static guint
count_steps (double span, double step)
{
  return (guint) ceil (span / step - STEP_TOLERANCE);
}

/* The multiples of @step from -@limit to @limit; where the axis @wraps, that end is left out. */
static KerfPoseMapAxis
make_centred_axis (double limit, double step, gboolean wraps)
{
  guint n_before = (guint) floor (limit / step + STEP_TOLERANCE);

  return (KerfPoseMapAxis){ .count = n_before + (wraps ? count_steps (limit, step) : n_before + 1),
                            .first = -step * n_before };
}

KerfPoseMap *
kerf_pose_map_new (const KerfPoseMapOptions *options, GError **error)
{
  if (!kerf_params_check (kerf_pose_map_params, options, error))
    return NULL;

  KerfPoseMap *map = g_atomic_rc_box_new0 (KerfPoseMap);

  map->options = *options;
  map->rows = map->columns = (KerfPoseMapAxis){ .count = count_steps (360, options->step) };
  if (options->layout == KERF_MAP_SIDES)
    {
      map->rows = make_centred_axis (90, options->step, FALSE);
      map->columns = make_centred_axis (180, options->step, TRUE);
    }
  else if (options->layout == KERF_MAP_SPINS)
    map->rows.count = 1;

  map->poses = kerf_new (KerfPose, map->rows.count * map->columns.count);
  map->is_measured = kerf_new0 (atomic_bool, map->rows.count * map->columns.count);
  return map;
}

KerfPoseMap *
kerf_pose_map_ref (const KerfPoseMap *map)
{
  return g_atomic_rc_box_acquire ((KerfPoseMap *) map);
}

static void
clear_map (gpointer data)
{
  KerfPoseMap *map = data;

  g_free (map->poses);
  g_free (map->is_measured);
}

void
kerf_pose_map_unref (KerfPoseMap *map)
{
  g_atomic_rc_box_release_full (map, clear_map);
}

static KerfTransform
choose_rotation (const FillTask *task, KerfPoseMapCell cell)
{
  const KerfPoseMap *map = task->map;
  double down = kerf_pose_map_get_angle (map, &map->rows, cell.row);
  double across = kerf_pose_map_get_angle (map, &map->columns, cell.column);

  if (map->options.layout == KERF_MAP_TURNS)
    return kerf_angles_to_rotation ((KerfAngles){ .latitude = down, .longitude = across });
  if (map->options.layout == KERF_MAP_SPINS)
    return kerf_angles_to_rotation (
        (KerfAngles){ .latitude = task->kept.latitude, .roll = task->kept.roll, .longitude = across });

  KerfVec3 up = kerf_angles_to_rotation ((KerfAngles){ .latitude = across, .roll = down }).rows[2];

  return kerf_spin_choose (task->survey, &task->grid, up, task->job);
}

static void
fill_range (size_t begin, size_t end, void *data)
{
  const FillTask *task = data;

  for (size_t i = begin; i < end; i++)
    {
      KerfTransform rotation = choose_rotation (task, task->order[i]);
      size_t index = task->order[i].row * task->map->columns.count + task->order[i].column;

      if (kerf_job_is_cancelled (task->job))
        return;
      task->map->poses[index] = kerf_survey_measure (task->survey, &rotation);
      atomic_store (&task->map->is_measured[index], TRUE);
    }
}

/* Within a pass the rows change fastest, so that threads do not wait for each other's up direction. */
static KerfPoseMapCell *
order_cells (const KerfPoseMap *map)
{
  KerfPoseMapCell *order = kerf_new (KerfPoseMapCell, map->rows.count * map->columns.count);
  size_t count = 0;

  for (guint stride = COARSEST_STRIDE; stride > 0; stride /= 2)
    for (guint column = 0; column < map->columns.count; column += stride)
      for (guint row = 0; row < map->rows.count; row += stride)
        if (stride == COARSEST_STRIDE || ((row | column) & stride) != 0)
          order[count++] = (KerfPoseMapCell){ row, column };
  return order;
}

gboolean
kerf_pose_map_fill (KerfPoseMap *map, KerfSurvey *survey, const KerfJob *job, GError **error)
{
  g_autofree KerfPoseMapCell *order = order_cells (map);
  FillTask task = { .map = map, .survey = survey, .job = job, .order = order };
  gboolean needs_grid = map->options.layout == KERF_MAP_SIDES && survey->options.nozzle_offset > 0;
  KerfJob estimating = kerf_job_stage (job, 0, 0.2),
          measuring = kerf_job_stage (job, needs_grid ? 0.2 : 0, 1);

  if (needs_grid)
    kerf_axis_grid_fill (&task.grid, survey, &estimating);
  if (map->options.layout == KERF_MAP_SPINS)
    {
      KerfVec3 up = kerf_part_snap_up (survey->part, map->options.up);
      KerfTransform tilt = kerf_transform_alignment (up, kerf_vec3_axis (2));

      task.kept = kerf_angles_from_rotation (&tilt);
    }

  kerf_parallel_for (map->rows.count * map->columns.count, 1, &measuring, fill_range, &task);
  return kerf_job_check (job, error);
}

const KerfPose *
kerf_pose_map_get_pose (const KerfPoseMap *map, KerfPoseMapCell cell)
{
  size_t index = cell.row * map->columns.count + cell.column;

  return atomic_load (&map->is_measured[index]) ? &map->poses[index] : NULL;
}

const KerfPose *
kerf_pose_map_get_nearest_pose (const KerfPoseMap *map, KerfPoseMapCell cell)
{
  const KerfPose *pose = NULL;

  for (guint stride = 1; stride <= COARSEST_STRIDE && pose == NULL; stride *= 2)
    pose = kerf_pose_map_get_pose (
        map, (KerfPoseMapCell){ cell.row / stride * stride, cell.column / stride * stride });
  return pose;
}

/* Between the last cell and a full turn, the nearer of that cell and the first one holds the angle. */
static double
locate_on_axis (const KerfPoseMap *map, const KerfPoseMapAxis *axis, double degrees)
{
  double step = map->options.step, along = fmod (degrees - axis->first + 720, 360);

  if (along > ((axis->count - 1) * step + 360) / 2)
    along -= 360;
  return CLAMP (along / step, -0.499, axis->count - 0.501);
}

gboolean
kerf_pose_map_locate (const KerfPoseMap *map, const KerfTransform *rotation, KerfVec2 *out_position)
{
  KerfAngles angles = kerf_angles_from_rotation (rotation);
  double step = map->options.step;

  if (map->options.layout == KERF_MAP_SIDES)
    {
      *out_position = kerf_vec2 (locate_on_axis (map, &map->columns, angles.latitude),
                                 CLAMP ((angles.roll - map->rows.first) / step, 0, map->rows.count - 1));
      return TRUE;
    }

  *out_position = kerf_vec2 (locate_on_axis (map, &map->columns, angles.longitude), 0);
  if (map->options.layout == KERF_MAP_SPINS)
    return kerf_directions_are_within (rotation->rows[2], map->options.up, KERF_SNAP_ANGLE);
  out_position->y = locate_on_axis (map, &map->rows, angles.latitude);
  return fabs (angles.roll) <= step / 2;
}

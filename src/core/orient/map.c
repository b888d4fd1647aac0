#include "orient/map.h"

#include "base/error.h"
#include "base/parallel.h"
#include "orient/sides-private.h"
#include "orient/spin-private.h"

/* The first pass measures every eighth row and column. */
#define COARSEST_STRIDE 8u

typedef struct
{
  KerfMap *map;
  KerfSurvey *survey;
  const KerfJob *job;
  KerfMapCell *order;
  KerfAxisGrid grid;
  KerfAngles kept;
} FillTask;

KerfMapOptions
kerf_map_options_default (void)
{
  return (KerfMapOptions){ KERF_MAP_TURNS, KERF_MAP_DEFAULT_STEP, kerf_vec3_axis (2) };
}

gboolean
kerf_map_options_check (const KerfMapOptions *options, GError **error)
{
  if (!(options->step >= KERF_MAP_FINEST_STEP && options->step <= KERF_MAP_COARSEST_STEP))
    return kerf_fail (error, KERF_ERROR_SETTING, _ ("The step must be from %g° to %g°."),
                      KERF_MAP_FINEST_STEP, KERF_MAP_COARSEST_STEP);
  return TRUE;
}

/* How many multiples of @step, from 0 on, are below @span. */
static guint
count_steps (double span, double step)
{
  return (guint) ceil (span / step - 1e-9);
}

/* The multiples of @step from -@reach to @reach; where the axis @wraps, that end is left out. */
static KerfMapAxis
make_centred_axis (double reach, double step, gboolean wraps)
{
  guint n_before = (guint) floor (reach / step + 1e-9);

  return (KerfMapAxis){ n_before + (wraps ? count_steps (reach, step) : n_before + 1), -step * n_before };
}

KerfMap *
kerf_map_new (const KerfMapOptions *options, GError **error)
{
  if (!kerf_map_options_check (options, error))
    return NULL;

  KerfMap *map = g_atomic_rc_box_new0 (KerfMap);

  map->options = *options;
  map->rows = map->columns = (KerfMapAxis){ count_steps (360, options->step), 0 };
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

KerfMap *
kerf_map_ref (const KerfMap *map)
{
  return g_atomic_rc_box_acquire ((KerfMap *) map);
}

static void
clear_map (gpointer data)
{
  KerfMap *map = data;

  g_free (map->poses);
  g_free (map->is_measured);
}

void
kerf_map_unref (KerfMap *map)
{
  g_atomic_rc_box_release_full (map, clear_map);
}

static KerfTransform
choose_rotation (const FillTask *task, KerfMapCell cell)
{
  const KerfMap *map = task->map;
  double down = kerf_map_get_angle (map, &map->rows, cell.row);
  double across = kerf_map_get_angle (map, &map->columns, cell.column);

  if (map->options.layout == KERF_MAP_TURNS)
    return kerf_angles_to_rotation ((KerfAngles){ .latitude = down, .longitude = across });
  if (map->options.layout == KERF_MAP_SPINS)
    return kerf_angles_to_rotation ((KerfAngles){ task->kept.latitude, task->kept.roll, across });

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
static KerfMapCell *
order_cells (const KerfMap *map)
{
  KerfMapCell *order = kerf_new (KerfMapCell, map->rows.count * map->columns.count);
  size_t count = 0;

  for (guint stride = COARSEST_STRIDE; stride > 0; stride /= 2)
    for (guint column = 0; column < map->columns.count; column += stride)
      for (guint row = 0; row < map->rows.count; row += stride)
        if (stride == COARSEST_STRIDE || ((row | column) & stride) != 0)
          order[count++] = (KerfMapCell){ row, column };
  return order;
}

gboolean
kerf_map_fill (KerfMap *map, KerfSurvey *survey, const KerfJob *job, GError **error)
{
  g_autofree KerfMapCell *order = order_cells (map);
  FillTask task = { map, survey, job, order };
  gboolean needs_grid =
      map->options.layout == KERF_MAP_SIDES && kerf_survey_get_options (survey)->nozzle_offset > 0;
  KerfJob estimating = kerf_job_stage (job, 0, 0.2),
          measuring = kerf_job_stage (job, needs_grid ? 0.2 : 0, 1);

  if (needs_grid)
    kerf_axis_grid_fill (&task.grid, survey, &estimating);
  if (map->options.layout == KERF_MAP_SPINS)
    {
      KerfVec3 up = kerf_sides_settle (kerf_survey_get_part (survey), map->options.up);
      KerfTransform tilt = kerf_transform_alignment (up, kerf_vec3_axis (2));

      task.kept = kerf_angles_from_rotation (&tilt);
    }

  kerf_parallel_for (map->rows.count * map->columns.count, 1, &measuring, fill_range, &task);
  return kerf_job_check (job, error);
}

const KerfPose *
kerf_map_get_pose (const KerfMap *map, KerfMapCell cell)
{
  size_t index = cell.row * map->columns.count + cell.column;

  return atomic_load (&map->is_measured[index]) ? &map->poses[index] : NULL;
}

const KerfPose *
kerf_map_get_nearest_pose (const KerfMap *map, KerfMapCell cell)
{
  const KerfPose *pose = NULL;

  for (guint stride = 1; stride <= COARSEST_STRIDE && pose == NULL; stride *= 2)
    pose =
        kerf_map_get_pose (map, (KerfMapCell){ cell.row / stride * stride, cell.column / stride * stride });
  return pose;
}

/* Between the last cell and a full turn, the nearer of that cell and the first one holds the angle. */
static double
place_on_axis (const KerfMap *map, const KerfMapAxis *axis, double degrees)
{
  double step = map->options.step, along = fmod (degrees - axis->first + 720, 360);

  if (along > ((axis->count - 1) * step + 360) / 2)
    along -= 360;
  return CLAMP (along / step, -0.499, axis->count - 0.501);
}

gboolean
kerf_map_locate (const KerfMap *map, const KerfTransform *rotation, KerfVec2 *out_place)
{
  KerfAngles angles = kerf_angles_from_rotation (rotation);
  double step = map->options.step;

  if (map->options.layout == KERF_MAP_SIDES)
    {
      *out_place = kerf_vec2 (place_on_axis (map, &map->columns, angles.latitude),
                              CLAMP ((angles.roll - map->rows.first) / step, 0, map->rows.count - 1));
      return TRUE;
    }

  *out_place = kerf_vec2 (place_on_axis (map, &map->columns, angles.longitude), 0);
  if (map->options.layout == KERF_MAP_SPINS)
    return kerf_directions_are_within (rotation->rows[2], map->options.up, KERF_SETTLING_ANGLE);
  out_place->y = place_on_axis (map, &map->rows, angles.latitude);
  return fabs (angles.roll) <= step / 2;
}

#include "orient/spin-private.h"

#include "base/parallel.h"

/* Degrees between the spins that are tried, and between those tried when none of them fits. */
#define SPIN_STEP 5.0
#define TIGHT_SPIN_STEP 0.25

/* A fraction of the volume. Less than this is the noise of sampling, and no reason to turn the part. */
#define NOTICEABLE_GAIN 0.002

/* A fraction of the surface. */
#define SMALLEST_WALL 0.002

typedef struct
{
  KerfAxisGrid *grid;
  KerfSurvey *survey;
} GridTask;

KerfVec3
kerf_axis_grid_get_axis (guint index)
{
  guint row = index / KERF_GRID_SIDE, column = index % KERF_GRID_SIDE;
  KerfAngles angles = { .latitude = column * KERF_GRID_STEP, .roll = row * KERF_GRID_STEP - 90.0 };

  return kerf_angles_to_rotation (angles).rows[2];
}

static void
fill_range (size_t begin, size_t end, void *data)
{
  const GridTask *task = data;

  for (size_t i = begin; i < end; i++)
    task->grid->interference[i] = kerf_survey_interference (task->survey, kerf_axis_grid_get_axis (i));
}

void
kerf_axis_grid_fill (KerfAxisGrid *grid, KerfSurvey *survey, const KerfJob *job)
{
  kerf_parallel_for (KERF_GRID_SIZE, 1, job, fill_range, &(GridTask){ .grid = grid, .survey = survey });
}

/* The cell of the grid that holds the angle, and how far across it that lies. An angle that is on a line of
 * the grid but for rounding is on it, so that an interference of 0 stays 0. */
static guint
find_grid_cell (double radians, double *out_fraction)
{
  const guint last = KERF_GRID_SIDE - 1;
  double position = CLAMP (round (kerf_degrees (radians) / KERF_GRID_STEP * 1e4) / 1e4, 0, last);
  guint cell = MIN ((guint) position, last - 1);

  *out_fraction = position - cell;
  return cell;
}

static double
estimate_interference (const KerfAxisGrid *grid, KerfVec3 axis)
{
  KerfVec3 half = signbit (axis.x) ? kerf_vec3_scale (axis, -1) : axis;
  double across, down;
  guint column = find_grid_cell (atan2 (half.x, half.z), &across);
  guint row = find_grid_cell (atan2 (half.y, hypot (half.x, half.z)) + G_PI_2, &down);
  const double *above = grid->interference + row * KERF_GRID_SIDE + column, *below = above + KERF_GRID_SIDE;

  return (1 - down) * ((1 - across) * above[0] + across * above[1])
         + down * ((1 - across) * below[0] + across * below[1]);
}

/* The spin, within 45° either way, that lines the largest wall up with the bed; 0 for a part with none. */
static double
find_squaring_spin (const KerfPart *part, const KerfTransform *rotation)
{
  for (guint i = 0; i < part->n_flats && part->flats[i].area >= SMALLEST_WALL * part->area; i++)
    {
      KerfVec3 normal = kerf_transform_direction (rotation, part->flats[i].normal);

      if (fabs (normal.z) < 0.9)
        return -remainder (kerf_degrees (atan2 (normal.y, normal.x)), 90);
    }
  return 0;
}

static gboolean
is_noticeably_less (const KerfSurvey *survey, double interference, double before)
{
  return interference < before - NOTICEABLE_GAIN * survey->part->volume || (interference == 0 && before > 0);
}

/* Tries 0, @step, -@step and so on up to a quarter turn; a half turn changes nothing. Returns FALSE if no
 * spin fits. */
static gboolean
sweep (KerfSurvey *survey, const KerfAxisGrid *grid, double step, const KerfJob *job, KerfTransform *rotation)
{
  const KerfTransform start = *rotation;
  double least = INFINITY;

  for (int i = 0; i < 180 / step && least > 0 && !kerf_job_is_cancelled (job); i++)
    {
      int n_steps = i % 2 == 1 ? (i + 1) / 2 : -i / 2;
      KerfTransform spun = kerf_rotation_spin (&start, n_steps * step);

      if (!kerf_part_fits (survey->part, &spun, survey->options.build_volume))
        continue;

      double interference = grid != NULL ? estimate_interference (grid, spun.rows[0])
                                         : kerf_survey_interference (survey, spun.rows[0]);

      if (is_noticeably_less (survey, interference, least))
        {
          least = interference;
          *rotation = spun;
        }
    }
  return isfinite (least);
}

KerfTransform
kerf_spin_choose (KerfSurvey *survey, const KerfAxisGrid *grid, KerfVec3 up, const KerfJob *job)
{
  KerfTransform rotation = kerf_transform_alignment (up, kerf_vec3_axis (2));
  KerfVec3 size = survey->options.build_volume;
  double diagonal = hypot (size.x, size.y);

  /* A part that keeps its side also keeps the spin that somebody gave it. */
  if (!kerf_vec3_equal (up, kerf_vec3_axis (2)))
    rotation = kerf_rotation_spin (&rotation, find_squaring_spin (survey->part, &rotation));
  rotation.rows[2] = up;

  /* No spin has a chance unless the part is low and narrow enough. */
  if (kerf_part_fits (survey->part, &rotation, kerf_vec3 (diagonal, diagonal, size.z))
      && !sweep (survey, grid, SPIN_STEP, job, &rotation))
    sweep (survey, grid, TIGHT_SPIN_STEP, job, &rotation);
  return rotation;
}

KerfPose
kerf_spin_refine (KerfSurvey *survey, const KerfPose *pose, const KerfJob *job)
{
  KerfPose best = *pose;

  for (int level = 0; level < 3; level++)
    {
      KerfTransform centre = best.rotation;

      for (int side = 1; side >= -1 && best.interference > 0 && !kerf_job_is_cancelled (job); side -= 2)
        {
          KerfTransform spun = kerf_rotation_spin (&centre, side * ldexp (SPIN_STEP, -level));
          KerfPose tried = kerf_survey_measure (survey, &spun);

          if (tried.fits >= best.fits && is_noticeably_less (survey, tried.interference, best.interference))
            best = tried;
        }
    }
  return best;
}

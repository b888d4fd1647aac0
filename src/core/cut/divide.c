/* A section cannot tell whether a joint's steps stay in material. So a joint whose height is left open is
 * cut for real, and changed until it makes no more pieces than a flat cut and gains glue area. */
#include "cut/cutting-private.h"

#include "base/parallel.h"
#include "cutter/cap-private.h"
#include "cutter/pieces-private.h"

/* The height is halved this often at most. Until the last time, a joint must gain this fraction of the area
 * that its section promises. */
#define MAX_HALVINGS 3
#define MIN_GAIN_FRACTION 0.3

#define N_VARIANTS 3

/* Relative. A joint that gains nothing may measure this much less than the section, by rounding. */
#define AREA_EPSILON 1e-9

typedef struct
{
  const KerfCutInput *input;
  const KerfJob *job;
  KerfCutter cutters[2];
  GPtrArray **halves;
  double *areas; /* what each half adds to twice the glue area */
} Trimming;

typedef struct
{
  GPtrArray *halves;
  guint counts[2]; /* of pieces below and above */
  double glue_area;
} Division;

static void
division_clear (Division *division)
{
  g_clear_pointer (&division->halves, g_ptr_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Division, division_clear)

static void
trim_half (size_t index, size_t end, void *data)
{
  const Trimming *trimming = data;
  const KerfMesh *whole = trimming->input->meshes[index / 2];
  const KerfCutter *cutter = &trimming->cutters[index % 2];
  int side = index % 2 == 0 ? -1 : 1;
  g_autoptr (KerfMesh) half = kerf_cutter_trim (cutter, whole, side, trimming->job, &trimming->areas[index]);
  g_autoptr (GPtrArray) flakes = kerf_mesh_array_new ();

  if (half == NULL || kerf_job_is_cancelled (trimming->job))
    return;
  if (half == whole && trimming->input->are_pieces)
    g_ptr_array_add (trimming->halves[index], g_steal_pointer (&half));
  else
    g_ptr_array_extend_and_steal (
        trimming->halves[index],
        kerf_mesh_separate_pieces (half, whole, cutter->tolerance, trimming->job, flakes));

  /* Neither a flake's face nor the one opposite takes glue. */
  double lost = 0;

  for (guint f = 0; f < flakes->len; f++)
    lost += kerf_cutter_measure_cap (cutter, flakes->pdata[f], side);
  trimming->areas[index] -= 2 * MIN (lost, trimming->areas[index]);
}

static Division
divide (const KerfCutInput *input, KerfPlane plane, const KerfJoint *joint, const KerfJob *job)
{
  guint count = 2 * input->n_meshes;
  Division division = { g_ptr_array_new_full (count, (GDestroyNotify) g_ptr_array_unref) };
  g_autofree double *areas = kerf_new0 (double, count);

  for (guint i = 0; i < count; i++)
    g_ptr_array_add (division.halves, kerf_mesh_array_new ());

  Trimming trimming = {
    .input = input, .job = job, .halves = (GPtrArray **) division.halves->pdata, .areas = areas
  };

  kerf_cutter_init_joint (&trimming.cutters[0], plane, joint, -1, input->box);
  kerf_cutter_init_joint (&trimming.cutters[1], plane, joint, 1, input->box);
  kerf_parallel_for (count, 1, job, trim_half, &trimming);
  kerf_cutter_clear (&trimming.cutters[0]);
  kerf_cutter_clear (&trimming.cutters[1]);

  for (guint i = 0; i < count; i++)
    division.counts[i % 2] += trimming.halves[i]->len;
  for (guint i = 0; i < count; i += 2)
    division.glue_area += fmax (0, areas[i] + areas[i + 1]) / 2;
  return division;
}

/* Other ways to lay the joint, within what @wanted leaves open. Returns FALSE when there is no such variant.
 */
static gboolean
vary (KerfJoint *wanted, const KerfJoint *fitted, KerfVec3 normal, int variant)
{
  gboolean may_turn = kerf_vec3_length (wanted->along) == 0;

  if (variant == 0)
    return TRUE;
  if (variant == 2)
    {
      wanted->along = kerf_vec3_cross (normal, fitted->along);
      return may_turn;
    }
  wanted->along = fitted->along;
  if (kerf_joint_get_shape (wanted)->climbs && may_turn)
    wanted->along = kerf_vec3_scale (fitted->along, -1);
  else if (wanted->steps == 0 && wanted->width == 0 && fitted->steps < KERF_MAX_JOINT_STEPS)
    wanted->steps = fitted->steps + 1;
  else
    return FALSE;
  return TRUE;
}

static KerfJoint
flat_joint (KerfPlane plane, double clearance)
{
  return (KerfJoint){ .along = kerf_vec3_perpendicular (plane.normal), .clearance = clearance };
}

/* Starts from the fitted joint in @report, and leaves there the one that it settles on. */
static Division
search_joint (const KerfCutInput *input, const KerfJoint *wanted, const KerfSeam *seam, KerfCutReport *report,
              const KerfJob *job)
{
  KerfJoint first = report->joint, flat = flat_joint (report->plane, wanted->clearance);
  g_auto (Division) flat_division = { 0 };

  for (int attempt = 0; attempt < N_VARIANTS * (MAX_HALVINGS + 1) && !kerf_job_is_cancelled (job); attempt++)
    {
      int halvings = attempt / N_VARIANTS;
      KerfJoint varied = *wanted;

      varied.max_reach = ldexp (kerf_joint_get_reach (&first), -halvings);
      if (!vary (&varied, &first, report->plane.normal, attempt % N_VARIANTS))
        continue;

      KerfJointFit fit = kerf_joint_fit (attempt == 0 ? wanted : &varied, report->plane, seam);

      if (!kerf_joint_check (&fit.joint, report->plane, NULL))
        continue;

      Division division = divide (input, report->plane, &fit.joint, job);
      double least_gain =
          halvings < MAX_HALVINGS ? MIN_GAIN_FRACTION * MAX (fit.glue_area - fit.flat_area, 0) : 0;
      guint count = division.counts[0] + division.counts[1];
      gboolean is_sound = division.counts[0] > 0 && division.counts[1] > 0
                          && division.glue_area >= (1 - AREA_EPSILON) * fit.flat_area + least_gain;

      if (is_sound && count > input->n_meshes + 1)
        {
          if (flat_division.halves == NULL)
            flat_division = divide (input, report->plane, &flat, job);
          is_sound = count <= flat_division.counts[0] + flat_division.counts[1];
        }
      if (is_sound)
        {
          report->joint = fit.joint;
          report->joint.max_reach = wanted->max_reach;
          return division;
        }
      division_clear (&division);
    }
  report->joint = flat;
  return divide (input, report->plane, &flat, job);
}

static gboolean
check_division (const Division *division, GError **error)
{
  for (guint i = 0; i < division->halves->len; i++)
    {
      const GPtrArray *pieces = division->halves->pdata[i];

      for (guint p = 0; p < pieces->len; p++)
        if (!kerf_mesh_is_closed (pieces->pdata[p]))
          return kerf_fail (error, KERF_ERROR_NOT_SOLID,
                            _ ("The cut left a piece open. Move the plane a little."));
    }
  return TRUE;
}

/* For a plane that has all the material on one side. It may still lie against the surface. */
static gboolean
check_touches (const KerfCutInput *input, KerfPlane plane, GError **error)
{
  double margin = KERF_CUTTER_MARGIN * kerf_box_epsilon (input->box);

  for (guint m = 0; m < input->n_meshes; m++)
    for (guint32 v = 0; v < input->meshes[m]->n_vertices; v++)
      if (fabs (kerf_plane_distance (plane, input->meshes[m]->vertices[v])) <= margin)
        return TRUE;
  return kerf_fail (error, KERF_ERROR_IMPOSSIBLE,
                    _ ("The plane misses the part. Move it so that material lies on both sides."));
}

static gboolean
is_plain (const KerfJoint *joint)
{
  return kerf_joint_is_flat (joint) && joint->clearance == 0;
}

GPtrArray *
kerf_cut_divide (const KerfCutInput *input, const KerfCut *cut, KerfCutReport *report, const KerfJob *job,
                 GError **error)
{
  KerfPlane plane = { cut->plane.point, kerf_vec3_normalize (cut->plane.normal) };
  const KerfJoint *wanted = &cut->joint;
  g_auto (Division) division = { 0 };
  g_auto (KerfSeam) seam = { 0 };

  *report = (KerfCutReport){ .plane = plane, .joint = flat_joint (plane, 0) };
  for (guint m = 0; m < input->n_meshes && !is_plain (wanted) && !kerf_job_is_cancelled (job); m++)
    kerf_seam_add_mesh (&seam, input->meshes[m], plane);
  if (MIN (seam.extent_below, seam.extent_above) > kerf_box_epsilon (input->box))
    {
      KerfJointFit fit = kerf_joint_fit (wanted, plane, &seam);

      report->joint = fit.joint;
      report->flat_area = fit.flat_area;
    }

  if (!kerf_joint_is_flat (&report->joint) && wanted->height == 0)
    division = search_joint (input, wanted, &seam, report, job);
  else if (kerf_joint_check (&report->joint, plane, error))
    division = divide (input, plane, &report->joint, job);
  else
    return NULL;
  if (!kerf_job_check (job, error) || !check_division (&division, error))
    return NULL;

  report->only_touches = division.counts[0] == 0 || division.counts[1] == 0;
  if (report->only_touches && !is_plain (&report->joint))
    {
      g_set_error (
          error, KERF_ERROR, KERF_ERROR_IMPOSSIBLE,
          _ ("The joint does not fit: it leaves nothing on one side. Make its steps or its clearance smaller, or move the plane inward."));
      return NULL;
    }
  if (report->only_touches && !check_touches (input, plane, error))
    return NULL;
  report->glue_area = division.glue_area;
  if (kerf_joint_is_flat (&report->joint))
    report->flat_area = report->glue_area;
  return g_steal_pointer (&division.halves);
}

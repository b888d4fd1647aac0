#include "workflows/kerf-orienting.h"

#include "arrange/kerf-step-pack.h"
#include "cut/kerf-step-cut.h"
#include "orient/search.h"
#include "pack/fit.h"

// clang-format off
const KerfParam kerf_orient_params[] = {
  KERF_CHOICE (KerfOrientOptions, goal, kerf_goals, N_("Goal"), N_("The goal: balanced (the default), interference, support, height or finish")),
  KERF_FLAG (KerfOrientOptions, spin_only, N_("Keep this face down"), N_("Keep the side that is down, and only spin about Z")),
  KERF_CHOICE (KerfOrientOptions, measure, kerf_measures, N_("Measure on the map"),
               N_("The measure that a PNG map shows: score (the default), time, or a weight’s name")),
  { 0 },
};
// clang-format on

KerfOrientSettings
kerf_orient_settings_default (const KerfMachine *machine)
{
  return (KerfOrientSettings){
    .survey = { .nozzle_offset = machine->nozzle_offset,
                .layer_thickness = kerf_machine_get_usual_thickness (machine),
                .layer_time = machine->layer_time,
                .build_volume = machine->build_volume },
    .map = { .layout = KERF_MAP_TURNS, .step = KERF_MAP_DEFAULT_STEP, .up = kerf_vec3_axis (2) },
    .weights = kerf_goals[KERF_GOAL_BALANCED].weights,
  };
}

gboolean
kerf_orient_settings_check (const KerfOrientSettings *settings, GError **error)
{
  return kerf_survey_options_check (&settings->survey, error)
         && kerf_params_check (kerf_pose_map_params, &settings->map, error)
         && kerf_params_check (kerf_weight_params, &settings->weights, error);
}

static gboolean
has_any (const GPtrArray *part, GHashTable *ids)
{
  for (guint i = 0; i < part->len; i++)
    if (g_hash_table_contains (ids, &((KerfBody *) part->pdata[i])->id))
      return TRUE;
  return FALSE;
}

gboolean
kerf_part_is_packed (const GPtrArray *part)
{
  for (guint i = 1; i < part->len; i++)
    if (!kerf_bodies_lie_together (part->pdata[0], part->pdata[i]))
      return FALSE;
  return ((const KerfBody *) part->pdata[0])->build > 0;
}

KerfTransform
kerf_part_get_attitude (const GPtrArray *part)
{
  KerfTransform attitude = kerf_part_is_packed (part) ? ((const KerfBody *) part->pdata[0])->placement
                                                      : kerf_transform_identity ();

  attitude.shift = kerf_vec3 (0, 0, 0);
  return attitude;
}

KerfPackOptions *
kerf_step_get_packing (KerfStep *step)
{
  if (step->kind == &kerf_step_pack_kind)
    return &((KerfStepPack *) step)->options;
  if (step->kind == &kerf_step_cut_kind && ((KerfStepCut *) step)->pack)
    return &((KerfStepCut *) step)->packing;
  if (step->kind == &kerf_step_orient_kind && ((KerfStepOrient *) step)->pack)
    return &((KerfStepOrient *) step)->packing;
  return NULL;
}

/* Keeps the margin and the spacing with which @document was last packed. */
static KerfPackOptions
choose_packing (const KerfDocument *document, const KerfOrientSettings *settings)
{
  KerfPackOptions packing = kerf_pack_options_default (settings->survey.build_volume);

  for (guint i = 0; i < kerf_document_get_n_stages (document); i++)
    {
      const KerfPackOptions *earlier = kerf_step_get_packing (kerf_document_get_stage (document, i)->step);

      if (earlier != NULL)
        packing = *earlier;
    }
  packing.build_volume = settings->survey.build_volume;
  packing.keep_up = TRUE;
  packing.keep_spin = settings->survey.nozzle_offset > 0;
  return packing;
}

static KerfSurvey *
survey_part (const GPtrArray *part, const KerfOrientSettings *settings, double margin, const KerfJob *job,
             GError **error)
{
  g_autoptr (GPtrArray) meshes = kerf_mesh_array_new ();
  g_autofree KerfPartSolid *solids = kerf_new (KerfPartSolid, part->len);
  KerfTransform attitude = kerf_part_get_attitude (part);
  KerfSurveyOptions options = settings->survey;
  gboolean is_packed = kerf_part_is_packed (part);

  for (guint i = 0; i < part->len; i++)
    {
      const KerfBody *body = part->pdata[i];

      g_ptr_array_add (meshes,
                       is_packed ? kerf_mesh_transform (body->mesh, attitude) : kerf_mesh_ref (body->mesh));
      solids[i] = (KerfPartSolid){ .mesh = meshes->pdata[i], .nozzle = body->nozzle };
    }
  options.build_volume = kerf_usable_size (options.build_volume, margin);
  return kerf_survey_new (solids, part->len, &options, job, error);
}

KerfSurvey *
kerf_orient_survey (const KerfDocument *document, const GPtrArray *part, const KerfOrientSettings *settings,
                    const KerfJob *job, GError **error)
{
  return survey_part (part, settings,
                      kerf_part_is_packed (part) ? choose_packing (document, settings).margin : 0, job,
                      error);
}

static void
add_pose (KerfStepOrient *step, const GPtrArray *part, const KerfTransform *rotation)
{
  KerfTransform from_model = kerf_transform_then (kerf_part_get_attitude (part), *rotation);

  kerf_step_orient_add_part (step, part, &from_model);
}

KerfStep *
kerf_orient_one (const KerfDocument *document, const GPtrArray *part, const KerfPose *pose,
                 const KerfOrientSettings *settings)
{
  KerfStepOrient *step = kerf_step_new (&kerf_step_orient_kind);

  step->pack = kerf_part_is_packed (part);
  if (!step->pack)
    {
      add_pose (step, part, &pose->rotation);
      return &step->step;
    }

  g_autoptr (GPtrArray) parts = kerf_bodies_list_groups (kerf_document_get_bodies (document));
  g_autoptr (GHashTable) ids = kerf_bodies_index (part);
  KerfTransform unturned = kerf_transform_identity ();

  step->packing = choose_packing (document, settings);
  add_pose (step, part, &pose->rotation);
  for (guint i = 0; i < parts->len; i++)
    if (kerf_part_is_packed (parts->pdata[i]) && !has_any (parts->pdata[i], ids))
      add_pose (step, parts->pdata[i], &unturned);
  return &step->step;
}

static gboolean
find_best_pose (const GPtrArray *part, const KerfOrientSettings *settings, double margin, const KerfJob *job,
                KerfPose *out_pose, GError **error)
{
  KerfJob preparing = kerf_job_stage (job, 0, 0.1), searching = kerf_job_stage (job, 0.1, 1);
  g_autoptr (KerfSurvey) survey = survey_part (part, settings, margin, &preparing, error);
  g_autoptr (KerfPoseMap) spins = NULL;

  if (survey == NULL)
    return FALSE;
  if (settings->map.layout == KERF_MAP_SPINS)
    {
      spins = kerf_pose_map_new (&(KerfPoseMapOptions){ .layout = KERF_MAP_SPINS,
                                                        .step = settings->map.step,
                                                        .up = kerf_vec3_axis (2) },
                                 error);
      if (spins == NULL || !kerf_pose_map_fill (spins, survey, &preparing, error))
        return FALSE;
    }

  g_autoptr (GArray) poses = kerf_poses_search (survey, spins, &searching, error);
  KerfScoring scoring = kerf_scoring_make (survey, &settings->weights);

  if (poses == NULL)
    return FALSE;
  kerf_poses_rank (poses, &scoring, out_pose, 1);
  if (out_pose->fits)
    return TRUE;
  return kerf_fail (error, KERF_ERROR_IMPOSSIBLE,
                    spins != NULL ? _ ("“%s” does not fit the machine with this side down.")
                                  : _ ("“%s” does not fit the machine in any pose. Split it first."),
                    ((const KerfBody *) part->pdata[0])->name);
}

KerfStep *
kerf_orient_all (const KerfDocument *document, const KerfOrientSettings *settings, const KerfJob *job,
                 GArray **out_poses, GError **error)
{
  g_autoptr (GPtrArray) parts = kerf_bodies_list_groups (kerf_document_get_bodies (document));
  g_autoptr (GArray) poses = g_array_new (FALSE, FALSE, sizeof (KerfPose));
  g_autoptr (KerfStep) owner = kerf_step_new (&kerf_step_orient_kind);
  KerfStepOrient *step = (KerfStepOrient *) owner;

  step->pack = TRUE;
  step->packing = choose_packing (document, settings);
  if (!kerf_orient_settings_check (settings, error) || !kerf_pack_options_check (&step->packing, error))
    return NULL;
  if (parts->len > KERF_MAX_PACKED_PIECES)
    {
      g_set_error (error, KERF_ERROR, KERF_ERROR_LIMIT, _ ("At most %d pieces can be oriented at once."),
                   KERF_MAX_PACKED_PIECES);
      return NULL;
    }

  g_array_set_size (poses, parts->len);
  for (guint i = 0; i < parts->len; i++)
    {
      KerfJob stage = kerf_job_stage (job, (double) i / parts->len, (i + 1.0) / parts->len);
      KerfPose *pose = &g_array_index (poses, KerfPose, i);

      if (!find_best_pose (parts->pdata[i], settings, step->packing.margin, &stage, pose, error))
        return NULL;
      add_pose (step, parts->pdata[i], &pose->rotation);
    }
  if (out_poses != NULL)
    *out_poses = g_steal_pointer (&poses);
  return g_steal_pointer (&owner);
}

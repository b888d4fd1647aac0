#include "tools/orient/kerf-pose-search.h"

#include "drawing/kerf-map-file.h"
#include "orient/measure/volumes.h"
#include "orient/search.h"
#include "session/kerf-exporter.h"

/* The worker reads only its own copy of the search, which holds a reference to all but the region. */
typedef struct
{
  KerfPoseSearch *search, copy;
  KerfDocument *document;
  char *path;
  gboolean overwrite;
} Task;

static void
task_free (gpointer data)
{
  g_autofree Task *task = data;

  kerf_document_unref (task->document);
  g_clear_pointer (&task->copy.part, g_ptr_array_unref);
  g_clear_pointer (&task->copy.survey, kerf_survey_unref);
  g_clear_pointer (&task->copy.map, kerf_pose_map_unref);
  g_clear_pointer (&task->copy.poses, g_array_unref);
  g_free (task->path);
}

static void
start (KerfPoseSearch *self, const KerfWork *work, const char *path, gboolean overwrite)
{
  Task task = { .search = self,
                .copy = *self,
                .document = kerf_document_ref (kerf_session_get_base (self->session)),
                .path = g_strdup (path),
                .overwrite = overwrite };

  task.copy.part = self->part != NULL ? g_ptr_array_ref (self->part) : NULL;
  task.copy.survey = self->survey != NULL ? kerf_survey_ref (self->survey) : NULL;
  task.copy.map = self->map != NULL ? kerf_pose_map_ref (self->map) : NULL;
  task.copy.poses = self->poses != NULL ? g_array_ref (self->poses) : NULL;
  kerf_worker_start (kerf_session_get_worker (self->session), work, self->owner,
                     g_memdup2 (&task, sizeof task));
}

static gpointer
run_survey (gpointer input, const KerfJob *job, GError **error)
{
  Task *task = input;
  KerfSurvey *survey = kerf_orient_survey (task->document, task->copy.part, &task->copy.settings, job, error);
  KerfTransform unturned = kerf_transform_identity ();

  if (survey != NULL)
    task->copy.ranking.present = kerf_survey_measure (survey, &unturned);
  return survey;
}

static void
survey_done (gpointer owner, KerfOutcome *outcome)
{
  const Task *task = outcome->input;
  KerfPoseSearch *self = task->search;

  self->survey = g_steal_pointer (&outcome->result);
  self->ranking.present = task->copy.ranking.present;
  self->ranking.has_present = self->survey != NULL;
  self->notify (owner, self->survey != NULL ? KERF_SEARCH_MEASURED : KERF_SEARCH_FAILED, outcome->error);
  if (self->survey != NULL)
    kerf_pose_search_start (self);
}

static gpointer
run_search (gpointer input, const KerfJob *job, GError **error)
{
  const KerfPoseSearch *copy = &((Task *) input)->copy;
  KerfJob mapping = kerf_job_stage (job, 0, 0.6), searching = kerf_job_stage (job, 0.6, 1);

  return kerf_pose_map_fill (copy->map, copy->survey, &mapping, error)
             ? kerf_poses_search (copy->survey, copy->map, &searching, error)
             : NULL;
}

static void
search_done (gpointer owner, KerfOutcome *outcome)
{
  KerfPoseSearch *self = ((Task *) outcome->input)->search;

  self->poses = g_steal_pointer (&outcome->result);
  kerf_pose_search_rank (self);
  if (outcome->error != NULL && !self->ranking.has_chosen)
    self->notify (owner, KERF_SEARCH_FAILED, outcome->error);
}

static gpointer
run_region (gpointer input, const KerfJob *job, GError **error)
{
  const KerfPoseSearch *copy = &((Task *) input)->copy;

  return kerf_interference_region (copy->survey->part, &copy->ranking.chosen.rotation,
                                   copy->settings.survey.nozzle_offset);
}

static void
region_done (gpointer owner, KerfOutcome *outcome)
{
  KerfPoseSearch *self = ((Task *) outcome->input)->search;

  self->region = g_steal_pointer (&outcome->result);
  self->notify (owner, KERF_SEARCH_REGION, NULL);
}

static gpointer
run_all (gpointer input, const KerfJob *job, GError **error)
{
  const Task *task = input;

  return kerf_orient_all (task->document, &task->copy.settings, job, NULL, error);
}

static void
all_done (gpointer owner, KerfOutcome *outcome)
{
  const KerfPoseSearch *self = ((Task *) outcome->input)->search;

  if (outcome->error != NULL)
    self->notify (owner, KERF_SEARCH_FAILED, outcome->error);
  else
    self->notify (owner, KERF_SEARCH_STEP, outcome->result);
}

/* Measures whatever the search had not finished when the export was asked for. */
static gboolean
complete_task (Task *task, const KerfJob *job, GError **error)
{
  KerfPoseSearch *copy = &task->copy;

  if (copy->poses != NULL)
    return TRUE;
  if (copy->survey == NULL)
    copy->survey = run_survey (task, &(KerfJob){ .cancellable = job->cancellable }, error);
  g_clear_pointer (&copy->map, kerf_pose_map_unref);
  copy->map = copy->survey != NULL ? kerf_pose_map_new (&copy->settings.map, error) : NULL;
  copy->poses = copy->map != NULL ? run_search (task, job, error) : NULL;
  return copy->poses != NULL;
}

static void
rank (KerfPoseSearch *self)
{
  KerfPoseRanking *ranking = &self->ranking;

  ranking->map = self->settings.map;
  if (self->survey != NULL)
    ranking->scoring = kerf_scoring_make (self->survey, &self->settings.weights);
  ranking->n_ranked = self->poses != NULL
                          ? kerf_poses_rank (self->poses, &ranking->scoring, ranking->ranked, KERF_N_CHOICES)
                          : 0;
}

KerfMapPlot
kerf_pose_search_get_plot (const KerfPoseSearch *self)
{
  return (KerfMapPlot){ .map = self->map,
                        .measure = self->options.measure,
                        .scoring = self->ranking.scoring,
                        .ranked = self->ranking.ranked,
                        .n_ranked = self->ranking.n_ranked };
}

static gpointer
run_export (gpointer input, const KerfJob *job, GError **error)
{
  Task *task = input;

  if (!kerf_export_check_path (task->path, task->overwrite, error) || !complete_task (task, job, error))
    return NULL;
  rank (&task->copy);
  kerf_map_file_write (task->path, (KerfMapPlot[]){ kerf_pose_search_get_plot (&task->copy) }, job, error);
  return NULL;
}

static void
export_done (gpointer owner, KerfOutcome *outcome)
{
  const Task *task = outcome->input;

  kerf_exporter_tell (task->search->session, task->path, outcome->error);
}

// clang-format off
static const KerfWork survey_work = { .title = N_("Measuring the part…"), .run = run_survey, .done = survey_done,
                                      .free_input = task_free, .free_result = (GDestroyNotify) kerf_survey_unref };
static const KerfWork search_work = { .title = N_("Comparing poses…"), .run = run_search, .done = search_done,
                                      .free_input = task_free, .free_result = (GDestroyNotify) g_array_unref };
static const KerfWork region_work = { .flags = KERF_WORK_QUIET, .run = run_region, .done = region_done,
                                      .free_input = task_free, .free_result = (GDestroyNotify) kerf_mesh_unref };
static const KerfWork all_work = { .title = N_("Orienting every part…"), .run = run_all, .done = all_done,
                                   .free_input = task_free, .free_result = kerf_step_unref };
static const KerfWork export_work = { .title = N_("Exporting the map…"), .flags = KERF_WORK_IN_TURN,
                                      .run = run_export, .done = export_done, .free_input = task_free };
// clang-format on

gboolean
kerf_pose_search_is_running (const KerfPoseSearch *self)
{
  KerfWorker *worker = kerf_session_get_worker (self->session);

  return kerf_worker_is_pending (worker, &search_work, self->owner)
         || kerf_worker_is_pending (worker, &survey_work, self->owner);
}

void
kerf_pose_search_reset (KerfPoseSearch *self, GPtrArray *part)
{
  const KerfWork *works[] = { &survey_work, &search_work, &region_work, &all_work };

  for (size_t i = 0; i < G_N_ELEMENTS (works); i++)
    kerf_worker_stop (kerf_session_get_worker (self->session), works[i], self->owner);
  g_clear_pointer (&self->part, g_ptr_array_unref);
  kerf_discard_pointer (&self->survey, kerf_survey_unref);
  kerf_discard_pointer (&self->map, kerf_pose_map_unref);
  kerf_discard_pointer (&self->poses, g_array_unref);
  kerf_discard_pointer (&self->region, kerf_mesh_unref);
  self->part = part;
  self->ranking = (KerfPoseRanking){ 0 };
  self->is_hand_picked = FALSE;
}

void
kerf_pose_search_start (KerfPoseSearch *self)
{
  g_assert (self->for_all == (self->part == NULL));
  kerf_discard_pointer (&self->map, kerf_pose_map_unref);
  kerf_discard_pointer (&self->poses, g_array_unref);

  /* The panel offers only steps that are allowed. */
  if (self->survey != NULL)
    self->map = kerf_pose_map_new (&self->settings.map, NULL);
  if (!self->is_hand_picked)
    self->notify (self->owner, KERF_SEARCH_STARTED, NULL);
  start (self, self->for_all ? &all_work : self->survey != NULL ? &search_work : &survey_work, NULL, FALSE);
  if (!self->for_all)
    kerf_pose_search_rank (self);
}

gboolean
kerf_pose_search_needs_step (const KerfPoseSearch *self)
{
  gboolean stays = kerf_poses_are_same (&self->ranking.chosen, &self->ranking.present);

  if (kerf_part_is_packed (self->part))
    return self->ranking.chosen.fits && !stays;
  return !stays || kerf_bodies_get_box (self->part).min.z != 0;
}

void
kerf_pose_search_choose (KerfPoseSearch *self, KerfPose pose)
{
  gboolean is_new = !self->ranking.has_chosen || !kerf_poses_are_same (&pose, &self->ranking.chosen);
  g_autoptr (KerfStep) step = NULL;

  self->ranking.chosen = pose;
  self->ranking.has_chosen = TRUE;
  if (is_new)
    {
      kerf_worker_stop (kerf_session_get_worker (self->session), &region_work, self->owner);
      kerf_discard_pointer (&self->region, kerf_mesh_unref);
      if (pose.interference > 0)
        start (self, &region_work, NULL, FALSE);
    }
  if (kerf_pose_search_needs_step (self))
    step = kerf_orient_one (kerf_session_get_base (self->session), self->part, &pose, &self->settings);
  self->notify (self->owner, KERF_SEARCH_STEP, step);
}

void
kerf_pose_search_rank (KerfPoseSearch *self)
{
  rank (self);
  if (self->ranking.n_ranked > 0 && !self->is_hand_picked)
    kerf_pose_search_choose (self, self->ranking.ranked[0]);
  else if (self->ranking.has_chosen && !kerf_pose_search_is_running (self))
    kerf_pose_search_choose (self, self->ranking.chosen);
  self->notify (self->owner, KERF_SEARCH_RANKED, NULL);
}

void
kerf_pose_search_export (KerfPoseSearch *self, const char *path, gboolean overwrite)
{
  if (self->part == NULL)
    kerf_session_notice (self->session, _ ("Select one part to export its map"));
  else
    start (self, &export_work, path, overwrite);
}

/* What the Orient tool has the worker do. */
#include "drawing/kerf-map-file.h"
#include "orient/measure/volumes.h"
#include "orient/search.h"
#include "session/kerf-exporter.h"
#include "tools/orient/kerf-orient-tool-private.h"

/* Each kind of work reads what it needs of this, and ignores the rest. */
typedef struct
{
  KerfDocument *document;
  KerfOrientSettings settings;
  GPtrArray *part;
  KerfSurvey *survey;
  KerfMap *map;
  GArray *poses;
  KerfPose pose;
  KerfMeasure measure;
  char *path;
  gboolean overwrite;
} Task;

static void
task_free (gpointer data)
{
  g_autofree Task *task = data;

  kerf_document_unref (task->document);
  g_clear_pointer (&task->part, g_ptr_array_unref);
  g_clear_pointer (&task->survey, kerf_survey_unref);
  g_clear_pointer (&task->map, kerf_map_unref);
  g_clear_pointer (&task->poses, g_array_unref);
  g_free (task->path);
}

static Task *
new_task (KerfOrientTool *self)
{
  Task *task = g_new (Task, 1);

  *task = (Task){
    .document = kerf_document_ref (kerf_session_get_base (kerf_tool_get_session (KERF_TOOL (self)))),
    .settings = self->settings,
    .part = self->part != NULL ? g_ptr_array_ref (self->part) : NULL,
    .survey = self->survey != NULL ? kerf_survey_ref (self->survey) : NULL,
    .map = self->map != NULL ? kerf_map_ref (self->map) : NULL,
    .poses = self->poses != NULL ? g_array_ref (self->poses) : NULL,
    .pose = self->choices.chosen,
    .measure = gtk_drop_down_get_selected (self->measure_choice),
  };
  return task;
}

static void
start (KerfOrientTool *self, const KerfWork *work, Task *task)
{
  kerf_worker_start (kerf_tool_get_worker (KERF_TOOL (self)), work, self, task);
}

/* No step will come of the work, so Apply must stop waiting for one. */
static void
give_up (KerfOrientTool *self, const GError *error)
{
  kerf_tool_preview_step (KERF_TOOL (self), NULL);
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    kerf_tool_set_problem (KERF_TOOL (self), KERF_SEVERITY_HINT,
                           _ ("The search was cancelled. Change a setting to start it again."));
  else
    kerf_tool_set_error (KERF_TOOL (self), error);
  gtk_widget_set_visible (self->split_button, g_error_matches (error, KERF_ERROR, KERF_ERROR_IMPOSSIBLE));
}

static gpointer
run_survey (gpointer input, const KerfJob *job, GError **error)
{
  Task *task = input;
  KerfSurvey *survey = kerf_orient_survey (task->document, task->part, &task->settings, job, error);
  KerfTransform unturned = kerf_transform_identity ();

  if (survey != NULL)
    task->pose = kerf_survey_measure (survey, &unturned);
  return survey;
}

static void
survey_done (gpointer owner, KerfOutcome *outcome)
{
  KerfOrientTool *self = owner;

  if (outcome->error != NULL)
    {
      give_up (self, outcome->error);
      return;
    }
  self->survey = g_steal_pointer (&outcome->result);
  self->choices.present = ((const Task *) outcome->input)->pose;
  self->choices.has_present = TRUE;
  kerf_orient_tool_frame_nozzles (self);
  kerf_orient_tool_start_search (self);
}

static gpointer
run_search (gpointer input, const KerfJob *job, GError **error)
{
  const Task *task = input;
  KerfJob mapping = kerf_job_stage (job, 0, 0.6), searching = kerf_job_stage (job, 0.6, 1);

  return kerf_map_fill (task->map, task->survey, &mapping, error)
             ? kerf_poses_search (task->survey, task->map, &searching, error)
             : NULL;
}

static void
search_done (gpointer owner, KerfOutcome *outcome)
{
  KerfOrientTool *self = owner;

  self->poses = g_steal_pointer (&outcome->result);
  kerf_orient_tool_rank (self);
  if (outcome->error != NULL && !self->choices.has_chosen)
    give_up (self, outcome->error);
}

static gpointer
run_region (gpointer input, const KerfJob *job, GError **error)
{
  const Task *task = input;

  return kerf_interference_region (kerf_survey_get_part (task->survey), &task->pose.rotation,
                                   task->settings.survey.nozzle_offset);
}

static void
region_done (gpointer owner, KerfOutcome *outcome)
{
  KERF_ORIENT_TOOL (owner)->region = g_steal_pointer (&outcome->result);
  kerf_tool_queue_scene (owner);
}

static gpointer
run_all (gpointer input, const KerfJob *job, GError **error)
{
  const Task *task = input;

  return kerf_orient_all (task->document, &task->settings, job, NULL, error);
}

static void
all_done (gpointer owner, KerfOutcome *outcome)
{
  if (outcome->error != NULL)
    give_up (owner, outcome->error);
  else
    kerf_tool_preview_step (owner, outcome->result);
}

/* Measures whatever the tool had not finished when the export was asked for. */
static gboolean
complete_task (Task *task, const KerfJob *job, GError **error)
{
  if (task->poses != NULL)
    return TRUE;
  if (task->survey == NULL)
    task->survey = kerf_orient_survey (task->document, task->part, &task->settings,
                                       &(KerfJob){ job->cancellable }, error);
  g_clear_pointer (&task->map, kerf_map_unref);
  task->map = task->survey != NULL ? kerf_map_new (&task->settings.map, error) : NULL;
  task->poses = task->map != NULL ? run_search (task, job, error) : NULL;
  return task->poses != NULL;
}

static gpointer
run_export (gpointer input, const KerfJob *job, GError **error)
{
  Task *task = input;
  KerfPose ranked[KERF_N_CHOICES];

  if (!kerf_export_check_path (task->path, task->overwrite, error) || !complete_task (task, job, error))
    return NULL;

  KerfMapPlot plot = { task->map, task->measure, kerf_scoring_make (task->survey, &task->settings.weights),
                       ranked };

  plot.n_ranked = kerf_poses_rank (task->poses, &plot.scoring, ranked, KERF_N_CHOICES);
  kerf_map_file_write (task->path, &plot, job, error);
  return NULL;
}

static void
export_done (gpointer owner, KerfOutcome *outcome)
{
  kerf_exporter_tell (kerf_tool_get_session (owner), ((const Task *) outcome->input)->path, outcome->error);
}

// clang-format off
static const KerfWork survey_work =
  { N_("Measuring the part…"), 0, run_survey, survey_done, task_free, (GDestroyNotify) kerf_survey_unref };
static const KerfWork search_work =
  { N_("Comparing poses…"), 0, run_search, search_done, task_free, (GDestroyNotify) g_array_unref };
static const KerfWork region_work =
  { NULL, KERF_WORK_QUIET, run_region, region_done, task_free, (GDestroyNotify) kerf_mesh_unref };
static const KerfWork all_work =
  { N_("Orienting every part…"), 0, run_all, all_done, task_free, kerf_step_unref };
static const KerfWork export_work =
  { N_("Exporting the map…"), KERF_WORK_IN_TURN, run_export, export_done, task_free };
// clang-format on

static void
stop (KerfOrientTool *self, const KerfWork *work)
{
  kerf_worker_stop (kerf_tool_get_worker (KERF_TOOL (self)), work, self);
}

gboolean
kerf_orient_tool_is_searching (KerfOrientTool *self)
{
  KerfWorker *worker = kerf_tool_get_worker (KERF_TOOL (self));

  return kerf_worker_is_pending (worker, &search_work, self)
         || kerf_worker_is_pending (worker, &survey_work, self);
}

void
kerf_orient_tool_forget (KerfOrientTool *self)
{
  stop (self, &survey_work);
  stop (self, &search_work);
  stop (self, &region_work);
  stop (self, &all_work);
  kerf_discard_pointer (&self->survey, kerf_survey_unref);
  kerf_discard_pointer (&self->map, kerf_map_unref);
  kerf_discard_pointer (&self->poses, g_array_unref);
  kerf_discard_pointer (&self->region, kerf_mesh_unref);
  self->choices = (KerfChoices){ 0 };
  self->is_hand_picked = FALSE;
}

void
kerf_orient_tool_start_survey (KerfOrientTool *self)
{
  kerf_orient_tool_forget (self);
  kerf_tool_promise_step (KERF_TOOL (self));
  start (self, &survey_work, new_task (self));
  kerf_orient_tool_rank (self);
}

void
kerf_orient_tool_start_search (KerfOrientTool *self)
{
  if (self->survey == NULL)
    {
      kerf_orient_tool_start_survey (self);
      return;
    }

  kerf_discard_pointer (&self->map, kerf_map_unref);
  kerf_discard_pointer (&self->poses, g_array_unref);

  /* The panel offers only steps that are allowed. */
  self->map = kerf_map_new (&self->settings.map, NULL);
  if (!self->is_hand_picked)
    kerf_tool_promise_step (KERF_TOOL (self));
  start (self, &search_work, new_task (self));
  kerf_orient_tool_rank (self);
}

void
kerf_orient_tool_start_region (KerfOrientTool *self)
{
  stop (self, &region_work);
  kerf_discard_pointer (&self->region, kerf_mesh_unref);
  if (self->choices.chosen.interference > 0)
    start (self, &region_work, new_task (self));
}

void
kerf_orient_tool_start_all (KerfOrientTool *self)
{
  kerf_orient_tool_forget (self);
  kerf_tool_promise_step (KERF_TOOL (self));
  start (self, &all_work, new_task (self));
}

void
kerf_orient_tool_export_map (KerfTool *tool, const char *path, gboolean overwrite)
{
  KerfOrientTool *self = KERF_ORIENT_TOOL (tool);

  if (self->part == NULL)
    {
      kerf_session_notice (kerf_tool_get_session (tool), _ ("Select one part to export its map"));
      return;
    }

  Task *task = new_task (self);

  task->path = g_strdup (path);
  task->overwrite = overwrite;
  start (self, &export_work, task);
}

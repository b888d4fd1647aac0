#include "base/number.h"
#include "call/kerf-input.h"
#include "call/kerf-report.h"
#include "call/kerf-writing.h"
#include "commands/kerf-commands.h"
#include "drawing/kerf-map-file.h"
#include "orient/search.h"
#include "workflows/kerf-orienting.h"

#include <glib/gstdio.h>

// clang-format off
static const KerfOption OPTIONS[] = {
  { "weights", "NAME=W,…", N_("Set weights from 0 to 10 for interference, overhang, support, height, base, stability and finish") },
  { "choice", "N", N_("Take the pose of this rank instead of the best") },
  { "map", "OUT.csv|OUT.png", N_("Write the map of poses; may be repeated") },
  { "all", NULL, N_("Orient each part on its own, and write them packed into builds to the folder -o") },
  { 0 },
};
// clang-format on

typedef struct
{
  KerfOrientSettings settings;
  KerfOrientOptions options;
  guint choice; /* from 1 */
  const char *output;
  const char *const *maps;
} Request;

static void
read_weights (KerfCall *call, const char *text, KerfWeights *weights)
{
  g_auto (GStrv) items = g_strsplit (text, ",", -1);

  for (char **item = items; *item != NULL; item++)
    {
      g_auto (GStrv) sides = g_strsplit (*item, "=", 2);
      guint measure = 0;

      while (measure < KERF_N_WEIGHTS && g_strcmp0 (kerf_weight_params[measure].key, sides[0]) != 0)
        measure++;
      if (measure == KERF_N_WEIGHTS || sides[1] == NULL
          || !kerf_number_parse (sides[1], &weights->of[measure]))
        kerf_call_reject (
            call,
            _ ("The option --weights takes pairs such as height=5, not “%s”. See --help for the names."),
            *item);
    }
}

static void
reject_contradictions (KerfCall *call, const Request *request)
{
  if ((request->options.goal == KERF_GOAL_INTERFERENCE
       || request->options.measure == KERF_MEASURE_INTERFERENCE)
      && request->settings.survey.nozzle_offset == 0)
    kerf_call_reject (
        call, _ ("A single nozzle has no interference. Give --nozzle-offset, or a --machine with two."));
  if (kerf_call_has (call, "spin-only") && kerf_call_has (call, "layout"))
    kerf_call_reject (call, _ ("With --spin-only the map has one row, and takes no --layout."));
  kerf_call_need (call, "measure", "--map", kerf_call_has (call, "map"));
  if (request->choice < 1 || request->choice > KERF_N_CHOICES)
    kerf_call_reject (call, _ ("The option --choice takes a rank from 1 to %d."), KERF_N_CHOICES);
  if (kerf_call_has (call, "all") && (kerf_call_has (call, "map") || kerf_call_has (call, "choice")))
    kerf_call_reject (call, _ ("The options --map and --choice are for one part, and do not go with --all."));
  if (!kerf_call_has (call, "all") && call->n_files > 2)
    kerf_call_reject (
        call, _ ("A part has at most two files, one for each material. Use --all for several pieces."));
}

static gboolean
read_request (KerfCall *call, Request *request, GError **error)
{
  KerfOrientSettings *settings = &request->settings;

  *request = (Request){ .settings = kerf_orient_settings_default (kerf_call_get_machine (call)),
                        .options.measure = KERF_MEASURE_SCORE,
                        .choice = 1,
                        .output = kerf_call_text (call, "output"),
                        .maps = kerf_call_texts (call, "map") };

  /* Without a machine that was asked for by name or size, any pose will do. */
  if (!kerf_call_has (call, "machine") && !kerf_call_has (call, "all"))
    settings->survey.build_volume = kerf_vec3 (INFINITY, INFINITY, INFINITY);
  kerf_call_read_params (call, kerf_orient_params, &request->options);
  kerf_call_read_params (call, kerf_survey_params, &settings->survey);
  kerf_call_read_params (call, kerf_pose_map_params, &settings->map);
  if (request->options.spin_only)
    settings->map.layout = KERF_MAP_SPINS;
  settings->weights = kerf_goals[request->options.goal].weights;
  for (const char *const *text = kerf_call_texts (call, "weights"); *text != NULL; text++)
    read_weights (call, *text, &settings->weights);
  kerf_call_count (call, "choice", &request->choice);
  reject_contradictions (call, request);
  if (!kerf_call_check (call, error) || !kerf_orient_settings_check (settings, error))
    return FALSE;

  for (const char *const *path = request->maps; *path != NULL; path++)
    if (!kerf_map_file_check_extension (*path, error) || !kerf_call_check_file (call, *path, error))
      return FALSE;
  return request->output == NULL
         || (kerf_call_has (call, "all") ? kerf_call_check_folder (call, request->output, error)
                                         : kerf_call_check_mesh_file (call, request->output, error));
}

static void
report_pose (KerfCall *call, const KerfPose *pose, const KerfOrientSettings *settings)
{
  KerfAngles angles = kerf_angles_from_rotation (&pose->rotation);
  double rotation[9];

  for (int i = 0; i < 9; i++)
    rotation[i] = pose->rotation.rows[i / 3].at[i % 3];
  kerf_report_numbers (call, "rotation", rotation, 9);
  kerf_report_number (call, "latitude", angles.latitude);
  kerf_report_number (call, "roll", angles.roll);
  kerf_report_number (call, "longitude", angles.longitude);
  kerf_report_number (call, "interference", pose->interference);
  kerf_report_number (call, "overhang", pose->overhang);
  kerf_report_number (call, "support", pose->support);
  kerf_report_number (call, "height", pose->height);
  kerf_report_number (call, "build_time", pose->time);
  kerf_report_number (call, "base", pose->base);
  kerf_report_number (call, "tipping", pose->tipping);
  kerf_report_flag (call, "stands", kerf_pose_stands (pose));
  kerf_report_number (call, "stair_error", pose->stair_error);
  if (kerf_vec3_is_finite (settings->survey.build_volume))
    kerf_report_flag (call, "fits", pose->fits);
}

static int
count_padding (const char *text, int width)
{
  return MAX (width - (int) g_utf8_strlen (text, -1), 1);
}

/* A column for each of @poses, of which the first is the present one. */
static void
say_table (KerfCall *call, const KerfPose *poses, guint n_poses, const KerfScoring *scoring)
{
  g_autoptr (GString) line = g_string_new (NULL);

  for (int measure = -1; measure < KERF_N_MEASURES; measure++)
    {
      if (measure == KERF_MEASURE_INTERFERENCE && scoring->fractions[measure] == 0)
        continue;
      g_string_assign (line, measure < 0 ? "" : kerf_measure_get_title (measure));
      g_string_append_printf (line, "%*s", count_padding (line->str, 16), "");
      for (guint i = 0; i < n_poses; i++)
        {
          g_autofree char *text =
              measure >= 0
                  ? kerf_measure_format (measure, kerf_pose_get_measure (&poses[i], measure, scoring))
              : i > 0 ? g_strdup_printf (_ ("Pose %u"), i)
                      : g_strdup (_ ("Now"));

          g_string_append_printf (line, "%*s%s", count_padding (text, 13), "", text);
        }
      kerf_call_say (call, "%s", line->str);
    }
}

/* @poses are the present one, then the ranked ones. */
static void
report_choices (KerfCall *call, const Request *request, const KerfPose *poses, guint n_poses,
                const KerfScoring *scoring)
{
  KerfAngles angles = kerf_angles_from_rotation (&poses[request->choice].rotation);

  report_pose (call, &poses[request->choice], &request->settings);
  kerf_report_begin_object (call, "current");
  report_pose (call, &poses[0], &request->settings);
  kerf_report_number (call, "score", kerf_pose_score (&poses[0], scoring));
  kerf_report_end_object (call);
  kerf_report_begin_array (call, "choices");
  for (guint i = 1; i < n_poses; i++)
    {
      kerf_report_begin_object (call, NULL);
      report_pose (call, &poses[i], &request->settings);
      kerf_report_number (call, "score", kerf_pose_score (&poses[i], scoring));
      kerf_report_end_object (call);
    }
  kerf_report_end_array (call);

  say_table (call, poses, n_poses, scoring);
  kerf_call_say (call, _ ("Pose %u is at latitude %.2f°, roll %.2f° and longitude %.2f°."), request->choice,
                 angles.latitude, angles.roll, angles.longitude);
  if (request->settings.survey.nozzle_offset == 0)
    kerf_call_say (call, _ ("With a single nozzle, interference is left out of the score."));
  if (!kerf_pose_stands (&poses[request->choice]))
    kerf_call_warn (
        call, _ ("The centre of mass is not over the base: the part needs support or a brim to stand."));
}

/* The bodies of the first file go to the left nozzle and those of the second to the right one. A single file
 * keeps the nozzles that it names. */
static GPtrArray *
assign_nozzles (const KerfDocument *document, guint n_files)
{
  const GPtrArray *bodies = kerf_document_get_bodies (document);
  guint n_first = kerf_document_get_stage (document, 0)->bodies->len;
  GPtrArray *part = kerf_bodies_new ();

  for (guint i = 0; i < bodies->len; i++)
    {
      KerfBody *body = kerf_body_copy (bodies->pdata[i]);

      if (n_files > 1)
        body->nozzle = i >= n_first;
      g_ptr_array_add (part, body);
    }
  return part;
}

static gboolean
check_choice (const Request *request, const KerfPose *ranked, guint n_ranked, GError **error)
{
  if (!ranked[0].fits)
    return kerf_fail (
        error, KERF_ERROR_IMPOSSIBLE,
        request->settings.map.layout == KERF_MAP_SPINS
            ? _ (
                "The part does not fit the machine with this side down. Leave out --spin-only, or use “kerf-cli split”.")
            : _ (
                "The part does not fit the machine in any pose. Use “kerf-cli split” to cut it into pieces that do."));
  if (request->choice > n_ranked)
    return kerf_fail (error, KERF_ERROR_IMPOSSIBLE,
                      ngettext ("This part has only %u clearly different pose.",
                                "This part has only %u clearly different poses.", n_ranked),
                      n_ranked);
  return TRUE;
}

static gboolean
write_turned (KerfCall *call, const Request *request, const KerfDocument *document, const KerfPose *pose,
              GError **error)
{
  KerfJob turning = kerf_job_stage (&call->job, 0.95, 0.97), writing = kerf_job_stage (&call->job, 0.97, 1);
  g_autoptr (KerfStep) step =
      kerf_orient_one (document, kerf_document_get_bodies (document), pose, &request->settings);
  g_autoptr (KerfDocument) turned = kerf_document_append (document, step, &turning, error);

  return turned != NULL
         && kerf_call_write_file (call, kerf_document_get_bodies (turned), request->output, &writing, error);
}

/* If one file cannot be written, those that were new are removed again. */
static gboolean
write_results (KerfCall *call, const Request *request, const KerfDocument *document, const KerfMapPlot *plot,
               GError **error)
{
  g_autoptr (GPtrArray) new_paths = g_ptr_array_new ();
  gboolean written = TRUE;

  for (const char *const *path = request->maps; *path != NULL && written; path++)
    {
      if (!g_file_test (*path, G_FILE_TEST_EXISTS))
        g_ptr_array_add (new_paths, (gpointer) *path);
      written = kerf_map_file_write (*path, plot, &call->job, error);
    }
  if (written && request->output != NULL)
    written = write_turned (call, request, document, &plot->ranked[request->choice - 1], error);
  for (guint i = 0; i < new_paths->len && !written; i++)
    g_unlink (new_paths->pdata[i]);
  return written;
}

static gboolean
orient_part (KerfCall *call, const Request *request, const KerfDocument *document, GError **error)
{
  KerfJob preparing = kerf_job_stage (&call->job, 0.05, 0.1),
          mapping = kerf_job_stage (&call->job, 0.1, 0.55);
  KerfJob searching = kerf_job_stage (&call->job, 0.55, 0.95);
  g_autoptr (GPtrArray) part = assign_nozzles (document, call->n_files);
  g_autoptr (KerfSurvey) survey = kerf_orient_survey (document, part, &request->settings, &preparing, error);
  g_autoptr (KerfPoseMap) map = survey != NULL ? kerf_pose_map_new (&request->settings.map, error) : NULL;

  if (map == NULL || !kerf_pose_map_fill (map, survey, &mapping, error))
    return FALSE;

  g_autoptr (GArray) found = kerf_poses_search (survey, map, &searching, error);
  KerfTransform unturned = kerf_transform_identity ();
  KerfPose poses[1 + KERF_N_CHOICES];
  KerfMapPlot plot = { .map = map,
                       .measure = request->options.measure,
                       .scoring = kerf_scoring_make (survey, &request->settings.weights),
                       .ranked = poses + 1 };

  if (found == NULL)
    return FALSE;
  poses[0] = kerf_survey_measure (survey, &unturned);
  plot.n_ranked = kerf_poses_rank (found, &plot.scoring, poses + 1, KERF_N_CHOICES);
  if (!check_choice (request, plot.ranked, plot.n_ranked, error)
      || !write_results (call, request, document, &plot, error))
    return FALSE;
  report_choices (call, request, poses, 1 + plot.n_ranked, &plot.scoring);
  return TRUE;
}

static gboolean
write_builds (KerfCall *call, const GPtrArray *bodies, const char *path, GError **error)
{
  KerfJob writing = kerf_job_stage (&call->job, 0.97, 1);
  KerfExportOptions options = kerf_call_export_options (call);
  g_autoptr (KerfFolder) folder = kerf_folder_new (path, options.overwrite, error);
  g_auto (GStrv) names =
      folder != NULL ? kerf_export_add_builds (folder, bodies, KERF_FORMAT_STL, &options, &writing, error)
                     : NULL;

  if (names == NULL || !kerf_folder_commit (folder, error))
    return FALSE;
  kerf_report_begin_array (call, "builds");
  for (char **name = names; *name != NULL; name++)
    kerf_report_text (call, NULL, *name);
  kerf_report_end_array (call);
  return TRUE;
}

static void
report_piece (KerfCall *call, const Request *request, const KerfBody *body, const KerfPose *pose)
{
  kerf_report_begin_object (call, NULL);
  kerf_report_text (call, "name", body->name);
  kerf_report_placement (call, body);
  report_pose (call, pose, &request->settings);
  kerf_report_end_object (call);
  /* Translators: %s is a piece's name. */
  kerf_call_say (call, _ ("%s: build %u, %.1f mm high, %.0f mm² of overhang, %.0f mm² on the bed"),
                 body->name, body->build, pose->height, pose->overhang, pose->base);
}

static gboolean
orient_all (KerfCall *call, const Request *request, const KerfDocument *document, GError **error)
{
  KerfJob searching = kerf_job_stage (&call->job, 0.05, 0.85),
          packing = kerf_job_stage (&call->job, 0.85, 0.97);
  g_autoptr (GArray) poses = NULL;
  g_autoptr (KerfStep) step = kerf_orient_all (document, &request->settings, &searching, &poses, error);
  g_autoptr (KerfDocument) packed =
      step != NULL ? kerf_document_append (document, step, &packing, error) : NULL;

  if (packed == NULL)
    return FALSE;

  const GPtrArray *bodies = kerf_document_get_bodies (packed);
  g_autoptr (GHashTable) by_id = kerf_bodies_index (bodies);
  const GArray *turns = ((const KerfStepOrient *) step)->turns;

  if (request->output != NULL && !write_builds (call, bodies, request->output, error))
    return FALSE;
  kerf_report_begin_array (call, "pieces");
  for (guint i = 0; i < turns->len; i++)
    {
      const KerfTurn *turn = &g_array_index (turns, KerfTurn, i);

      report_piece (call, request, g_hash_table_lookup (by_id, &turn->body),
                    &g_array_index (poses, KerfPose, turn->part));
    }
  kerf_report_end_array (call);
  return TRUE;
}

static gboolean
orient (KerfCall *call, GError **error)
{
  KerfJob loading = kerf_job_stage (&call->job, 0, 0.05);
  Request request;
  g_autoptr (KerfDocument) document =
      read_request (call, &request, error) ? kerf_call_load (call, &loading, error) : NULL;

  if (document == NULL)
    return FALSE;
  return kerf_call_has (call, "all") ? orient_all (call, &request, document, error)
                                     : orient_part (call, &request, document, error);
}

const KerfCommand kerf_orient_command = {
  .name = "orient",
  .usage = "FILE [SECOND] [-o OUT]",
  .summary = N_ ("Find the best way for a part to lie in the machine"),
  .min_files = 1,
  .max_files = KERF_MAX_PACKED_PIECES,
  .params = { kerf_orient_params, kerf_survey_params, kerf_pose_map_params },
  .options = { OPTIONS, kerf_output_options },
  .run = orient,
};

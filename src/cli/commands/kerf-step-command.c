/* The command of a kind of step: it loads the files, applies the step to them all and writes the result. */
#include "base/number.h"
#include "call/kerf-input.h"
#include "call/kerf-report.h"
#include "call/kerf-writing.h"
#include "commands/kerf-commands.h"
#include "history/kerf-step-kinds.h"
#include "offset/kerf-step-hollow.h"
#include "solid/kerf-step-combine.h"

/* What a kind takes beyond its table of parameters. */
typedef struct
{
  const KerfStepKind *kind;
  KerfOption options[2];

  /* Each function may be NULL. The other settings are read by then. Adds any that it sets to @chosen. */
  gboolean (*read) (KerfCall *call, KerfStep *step, KerfParamSet *chosen, GError **error);

  /* Aims @step at the bodies of @document, which has a stage for each file. */
  void (*aim) (KerfStep *step, const KerfDocument *document);

  /* In place of the kind's results and summary. */
  void (*report) (KerfCall *call, const KerfDocument *result);
} ExtraOptions;

static gboolean
read_drains (KerfCall *call, KerfStep *step, KerfParamSet *chosen, GError **error)
{
  KerfHollowOptions *options = kerf_step_get_options (step);
  GArray *drains = ((KerfStepHollow *) step)->drains;

  *chosen |= kerf_params_select (kerf_hollow_params, "auto_drain");
  options->auto_drain = FALSE;
  kerf_call_need (call, "drain-diameter", "--drain", kerf_call_has (call, "drain"));
  for (const char *const *text = kerf_call_texts (call, "drain"); *text != NULL; text++)
    {
      double numbers[4] = { [3] = options->drain_diameter };

      if (g_str_equal (*text, "auto"))
        options->auto_drain = TRUE;
      else if (kerf_split_numbers (*text, ",", numbers, 4) >= 3)
        g_array_append_vals (
            drains,
            &(KerfDrain){ .point = kerf_vec3 (numbers[0], numbers[1], numbers[2]), .diameter = numbers[3] },
            1);
      else
        /* Translators: %s is what the user typed. Do not translate “auto”. */
        kerf_call_reject (call, _ ("--drain takes X,Y,Z,DIAMETER or “auto”, not “%s”."), *text);
    }
  return kerf_call_check (call, error)
         && kerf_hollow_options_check (options, (const KerfDrain *) drains->data, drains->len, error);
}

static void
add_operands (KerfStep *step, const KerfDocument *document)
{
  for (guint i = 0; i < kerf_document_get_n_stages (document); i++)
    {
      const KerfStage *stage = kerf_document_get_stage (document, i);
      g_autoptr (GPtrArray) bodies = g_ptr_array_new ();

      for (guint k = stage->bodies->len - stage->n_made; k < stage->bodies->len; k++)
        g_ptr_array_add (bodies, stage->bodies->pdata[k]);
      kerf_step_combine_add_operand (step, bodies);
    }
}

static void
report_combined (KerfCall *call, const KerfDocument *result)
{
  const KerfCombineReport *report = kerf_document_get_last_stage (result)->report;

  g_assert (report->shells->len == kerf_document_get_bodies (result)->len);
  kerf_call_report_document (call, result, (const guint32 *) report->shells->data);
  if (!isnan (report->removed))
    kerf_report_number (call, "removed", report->removed);
}

// clang-format off
static const ExtraOptions EXTRAS[] = {
  { .kind = &kerf_step_hollow_kind, .read = read_drains, .options = {
    { "drain", "X,Y,Z,DIAMETER", N_("A hole through the wall at this point of the surface; may be repeated. “auto” drains each cavity at its lowest point") } } },
  { .kind = &kerf_step_combine_kind, .aim = add_operands, .report = report_combined },
  { 0 },
};
// clang-format on

/* The last, empty row if there are none. */
static const ExtraOptions *
find_extras (const KerfStepKind *kind)
{
  const ExtraOptions *extras = EXTRAS;

  while (extras->kind != NULL && extras->kind != kind)
    extras++;
  return extras;
}

/* Wrong usage is refused before any file is read. */
static gboolean
read_options (KerfCall *call, KerfStep *step, KerfParamSet *out_chosen, GError **error)
{
  const ExtraOptions *extras = find_extras (step->kind);
  g_autoptr (GPtrArray) none = kerf_bodies_new ();

  *out_chosen = kerf_call_read_params (call, step->kind->params, kerf_step_get_options (step));
  kerf_call_require (call, "output");
  kerf_step_unref (kerf_step_update_defaults (step, *out_chosen, none));
  for (const KerfParam *param = step->kind->params; param->key != NULL; param++)
    if (kerf_param_get_option (param) != NULL && !kerf_step_uses (step, param))
      kerf_call_disregard (call, kerf_param_get_option (param));
  return (extras->read == NULL || extras->read (call, step, out_chosen, error))
         && kerf_call_check (call, error)
         && kerf_params_check (step->kind->params, kerf_step_get_options (step), error)
         && kerf_call_check_mesh_file (call, kerf_call_text (call, "output"), error);
}

static void
copy_member (JsonObject *object, const char *key, JsonNode *value, gpointer json)
{
  json_builder_add_value (json_builder_set_member_name (json, key), json_node_copy (value));
}

static void
report_results (KerfCall *call, const KerfStage *stage)
{
  const KerfStepKind *kind = stage->step->kind;
  g_autofree char *summary = kind->dup_summary != NULL ? kind->dup_summary (stage) : NULL;

  if (kind->results != NULL)
    kerf_report_params (call, kind->results, stage->report);
  if (kind->serialize_results != NULL)
    {
      g_autoptr (JsonObject) lists = kerf_record_write (kind->serialize_results, stage->report, NULL);

      json_object_foreach_member (lists, copy_member, call->json);
    }

  for (const KerfParam *result = kind->results; summary == NULL && result != NULL && result->key != NULL;
       result++)
    if (result->title != NULL && !isnan (kerf_param_get (result, stage->report)))
      kerf_call_say (call, "%s: %s%s", _ (result->title),
                     kerf_format_significant (kerf_param_get (result, stage->report), 7).text,
                     kerf_param_get_unit (result));
  if (summary != NULL)
    g_string_append (call->summary, summary);
}

static void
report (KerfCall *call, const KerfDocument *result)
{
  const KerfStage *stage = kerf_document_get_last_stage (result);
  const KerfStepKind *kind = stage->step->kind;
  g_autofree char *warning = kind->dup_warning != NULL ? kind->dup_warning (stage) : NULL;

  if (find_extras (kind)->report != NULL)
    find_extras (kind)->report (call, result);
  else
    report_results (call, stage);
  kerf_report_settings (call, kind->params, kerf_step_get_options (stage->step));
  if (warning != NULL)
    kerf_call_warn (call, "%s", warning);
}

static gboolean
run (KerfCall *call, GError **error)
{
  KerfJob loading = kerf_job_stage (&call->job, 0, 0.05), working = kerf_job_stage (&call->job, 0.05, 0.97),
          writing = kerf_job_stage (&call->job, 0.97, 1);
  g_autoptr (KerfStep) step = kerf_step_new (kerf_step_kind_find (call->command->name));
  KerfParamSet chosen;
  g_autoptr (KerfDocument) document =
      read_options (call, step, &chosen, error) ? kerf_call_load (call, &loading, error) : NULL;

  if (document == NULL)
    return FALSE;
  kerf_step_unref (kerf_step_update_defaults (step, chosen, kerf_document_get_bodies (document)));
  if (find_extras (step->kind)->aim != NULL)
    find_extras (step->kind)->aim (step, document);

  g_autoptr (KerfDocument) result = kerf_document_append (document, step, &working, error);

  if (result == NULL
      || !kerf_call_write_file (call, kerf_document_get_bodies (result), kerf_call_text (call, "output"),
                                &writing, error))
    return FALSE;
  report (call, result);
  return TRUE;
}

KerfCommand
kerf_step_command (const KerfStepKind *kind)
{
  g_assert (kind->params != NULL && kind->usage != NULL);
  return (KerfCommand){
    .name = kind->name,
    .usage = kind->usage,
    .summary = kind->summary,
    .min_files = kind->min_files,
    .max_files = kind->max_files,
    .params = { kind->params },
    .options = { find_extras (kind)->options, kerf_output_options },
    .run = run,
  };
}

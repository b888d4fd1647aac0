#include "call/kerf-input.h"
#include "call/kerf-writing.h"
#include "commands/kerf-commands.h"
#include "commands/kerf-cutting.h"

/* Reads "X,Y,Z:NX,NY,NZ", or a form such as "z=40", which takes the rest of its point from @middle. */
static gboolean
parse_plane (const char *text, KerfVec3 middle, KerfPlane *plane)
{
  g_auto (GStrv) halves = g_strsplit (text, ":", 2);
  int axis = g_ascii_tolower (text[0]) - 'x';

  if (axis >= 0 && axis < 3 && text[1] == '=')
    {
      *plane = (KerfPlane){ middle, kerf_vec3_axis (axis) };
      return kerf_split_numbers (text + 2, "", &plane->point.at[axis], 1) == 1;
    }
  return g_strv_length (halves) == 2 && kerf_split_numbers (halves[0], ",", plane->point.at, 3) == 3
         && kerf_split_numbers (halves[1], ",", plane->normal.at, 3) == 3;
}

/* Checks everything that can be before the part is loaded. */
static gboolean
read_cuts (KerfCall *call, KerfStepCut *step, GError **error)
{
  KerfCut cut = kerf_call_read_joint (call, KERF_JOINT_FLAT, step);

  kerf_call_require (call, "plane");
  kerf_call_require (call, "output");
  for (const char *const *text = kerf_call_texts (call, "plane"); *text != NULL; text++)
    {
      if (!parse_plane (*text, kerf_vec3 (0, 0, 0), &cut.plane))
        kerf_call_reject (
            call,
            _ ("“%s” is no plane. Write a point and a normal as X,Y,Z:NX,NY,NZ, or a level such as z=40."),
            *text);
      g_array_append_val (step->cuts, cut);
    }
  if (!kerf_call_check (call, error))
    return FALSE;
  for (guint c = 0; c < step->cuts->len; c++)
    if (!kerf_cut_check (&g_array_index (step->cuts, KerfCut, c), error))
      return FALSE;
  return kerf_call_check_folder (call, kerf_call_text (call, "output"), error);
}

/* A script that asks for a number of dowels must not get fewer unnoticed. */
static gboolean
check_dowels (const KerfCutResult *result, GError **error)
{
  for (guint c = 0; c < result->n_cuts; c++)
    if (result->cuts[c].n_dowels_missing > 0)
      {
        g_autofree char *idle = kerf_step_cut_describe_idle (&result->cuts[c], c + 1);

        if (idle != NULL)
          return kerf_fail (error, KERF_ERROR_IMPOSSIBLE, "%s", idle);
        /* Translators: the number of a plane, then two counts. */
        return kerf_fail (
            error, KERF_ERROR_IMPOSSIBLE,
            _ ("Plane %u has room for %u of the %u dowels. Ask for fewer or smaller ones, or use --dowels auto."),
            c + 1, result->cuts[c].n_dowels, result->cuts[c].n_dowels + result->cuts[c].n_dowels_missing);
      }
  return TRUE;
}

static gboolean
run (KerfCall *call, GError **error)
{
  KerfJob loading = kerf_job_stage (&call->job, 0, 0.4), cutting = kerf_job_stage (&call->job, 0.4, 0.7);
  KerfJob writing = kerf_job_stage (&call->job, 0.7, 1);
  g_autoptr (KerfStep) step = kerf_step_new (&kerf_step_cut_kind);
  GArray *cuts = ((KerfStepCut *) step)->cuts;

  if (!read_cuts (call, (KerfStepCut *) step, error))
    return FALSE;

  g_autoptr (KerfDocument) whole = kerf_call_load (call, &loading, error);

  if (whole == NULL)
    return FALSE;

  KerfVec3 middle = kerf_box_centre (kerf_bodies_get_box (kerf_document_get_bodies (whole)));

  for (guint c = 0; c < cuts->len; c++)
    parse_plane (kerf_call_texts (call, "plane")[c], middle, &g_array_index (cuts, KerfCut, c).plane);

  g_autoptr (KerfDocument) document = kerf_document_append (whole, step, &cutting, error);

  if (document == NULL)
    return FALSE;

  const KerfStage *stage = kerf_document_get_last_stage (document);
  const KerfStepCutReport *report = stage->report;

  if (!check_dowels (report->result, error))
    return FALSE;

  g_auto (GStrv) files =
      kerf_call_write_folder (call, stage->bodies, kerf_call_text (call, "output"), &writing, error);

  if (files != NULL)
    kerf_report_cut (call, report, stage->bodies, (const char *const *) files);
  return files != NULL;
}

// clang-format off
static const KerfOption OPTIONS[] = {
  { "plane", "P", N_("A point and a normal as X,Y,Z:NX,NY,NZ, or a level such as z=40; may be repeated") },
  { 0 },
};

const KerfCommand kerf_cut_command = {
  .name = "cut",
  .usage = "FILE --plane P… -o DIR",
  .summary = N_("Cut a part by planes into closed pieces, with joints and dowels"),
  .min_files = 1,
  .max_files = 1,
  .params = { kerf_joint_params, kerf_dowel_params, kerf_step_cut_params },
  .options = { OPTIONS, kerf_joint_options, kerf_output_options },
  .run = run,
};
// clang-format on

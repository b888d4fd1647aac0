#include "call/kerf-input.h"
#include "call/kerf-report.h"
#include "call/kerf-writing.h"
#include "commands/kerf-commands.h"
#include "commands/kerf-cutting.h"
#include "io/kerf-path.h"
#include "workflows/kerf-splitting.h"

typedef enum
{
  BUILDS_STL,
  BUILDS_3MF,
  BUILDS_SLC,
  BUILDS_NONE,
} BuildFiles;

typedef struct
{
  KerfSplitOptions options;
  guint builds; /* a BuildFiles */
  KerfSliceSettings slicing;
  const char *folder, *guide;
} Request;

/* A guide inside the output folder is one of its files. */
static gboolean
guide_is_in_folder (const Request *request)
{
  g_autofree char *guide = g_canonicalize_filename (request->guide, NULL),
                  *parent = g_path_get_dirname (guide);
  g_autofree char *folder = g_canonicalize_filename (request->folder, NULL);

  return g_str_equal (parent, folder);
}

static void
check_guide_name (KerfCall *call, const char *guide)
{
  g_autofree char *name = g_path_get_basename (guide);

  if (!kerf_path_has_extension (guide, "pdf") || !kerf_folder_takes_name (name))
    kerf_call_reject (
        call, _ ("The guide’s name must end in .pdf, and must not start with a dot or break the line."));
}

static gboolean
read_request (KerfCall *call, Request *request, KerfStepCut *draft, GError **error)
{
  static const char *const formats[] = { "stl", "3mf", "slc", NULL };
  KerfVec3 volume = kerf_call_get_machine (call)->build_volume;
  KerfCut cut;

  /* The default margin follows the build volume. */
  kerf_call_sides (call, "build-volume", &volume);
  *request = (Request){ .options = kerf_split_options_default (volume),
                        .builds = BUILDS_NONE,
                        .slicing = kerf_slice_settings_for_machine (kerf_call_get_machine (call)),
                        .folder = kerf_call_text (call, "output"),
                        .guide = kerf_call_text (call, "guide") };
  cut = kerf_call_read_joint (call, request->options.joint.kind, draft);
  request->options.joint = cut.joint;
  request->options.dowels = cut.dowels;
  kerf_call_read_params (call, kerf_pack_params, &request->options.packing);
  kerf_call_choice (call, "builds", formats, &request->builds);
  kerf_call_number (call, "layer", &request->slicing.thickness);
  kerf_call_need (call, "layer", "--builds slc", request->builds == BUILDS_SLC);
  kerf_call_require (call, "output");
  if (request->guide)
    check_guide_name (call, request->guide);

  return kerf_call_check (call, error) && kerf_split_options_check (&request->options, error)
         && kerf_thickness_check (request->slicing.thickness, error)
         && kerf_call_check_folder (call, request->folder, error)
         && (!request->guide || guide_is_in_folder (request)
             || kerf_call_check_file (call, request->guide, error));
}

static gboolean
write_guide (const Request *request, const KerfDocument *document, KerfFolder *folder, const KerfJob *job,
             GError **error)
{
  const KerfStage *stage = kerf_document_get_last_stage (document);
  g_autofree char *name = g_path_get_basename (request->guide);
  g_autofree char *path =
      guide_is_in_folder (request) ? kerf_folder_add (folder, name) : g_strdup (request->guide);

  if (kerf_export_guide (stage, stage->bodies, kerf_document_get_cut_name (document, stage),
                         request->options.packing.build_volume, path, job, error))
    return TRUE;
  kerf_folder_blame (folder, error);
  return FALSE;
}

/* @files is NULL when none were written. */
static void
report_builds (KerfCall *call, const KerfStage *stage, GStrv files)
{
  guint n_builds = kerf_bodies_count_builds (stage->bodies);

  kerf_call_say (call, ngettext ("%u build", "%u builds", n_builds), n_builds);
  kerf_report_begin_array (call, "builds");
  for (guint build = 1; build <= n_builds; build++)
    {
      g_autoptr (GString) names = g_string_new (NULL);

      for (guint i = 0; i < stage->bodies->len; i++)
        if (((const KerfBody *) stage->bodies->pdata[i])->build == build)
          g_string_append_printf (names, "%s%s", names->len ? ", " : "",
                                  ((const KerfBody *) stage->bodies->pdata[i])->name);
      kerf_report_begin_object (call, NULL);
      kerf_report_int (call, "build", build);
      if (files)
        kerf_report_text (call, "file", files[build - 1]);
      kerf_report_end_object (call);
      kerf_call_say (call, "  %u: %s", build, names->str);
    }
  kerf_report_end_array (call);
}

static void
report_group (KerfCall *call, const char *key, const KerfAssembly *assembly, guint begin, guint end)
{
  kerf_report_begin_array (call, key);
  for (guint i = begin; i < end; i++)
    kerf_report_int (call, NULL, assembly->order[i] + 1);
  kerf_report_end_array (call);
}

static void
report_assembly (KerfCall *call, const KerfAssembly *assembly)
{
  if (assembly->n_steps > 0)
    kerf_call_say (call, _ ("Order of assembly"));
  kerf_report_begin_array (call, "assembly");
  for (guint i = 0; i < assembly->n_steps; i++)
    {
      KerfAssemblyStep step = assembly->steps[i];
      g_autofree char *text = kerf_assembly_describe_step (assembly, i);

      kerf_report_begin_object (call, NULL);
      report_group (call, "moving", assembly, step.middle, step.end);
      report_group (call, "fixed", assembly, step.begin, step.middle);
      kerf_report_numbers (call, "direction", step.direction.at, 3);
      kerf_report_flag (call, "locked", step.locked);
      kerf_report_end_object (call);
      kerf_call_say (call, "  %u: %s", i + 1, text);
    }
  kerf_report_end_array (call);
}

static gboolean
write_results (KerfCall *call, const Request *request, const KerfDocument *document, const KerfJob *job,
               GError **error)
{
  KerfJob pieces = kerf_job_stage (job, 0, 0.2), builds = kerf_job_stage (job, 0.2, 0.6),
          guide = kerf_job_stage (job, 0.6, 1);
  const KerfStage *stage = kerf_document_get_last_stage (document);
  const KerfStepCutReport *report = stage->report;
  KerfExportOptions options = kerf_call_export_options (call);
  g_autoptr (KerfFolder) folder = kerf_folder_new (request->folder, options.overwrite, error);
  g_auto (GStrv) piece_files = NULL, build_files = NULL;

  options.placed = kerf_call_has (call, "placed");
  if (!folder || !(piece_files = kerf_export_add_pieces (folder, stage->bodies, &options, &pieces, error)))
    return FALSE;
  if (request->builds == BUILDS_SLC)
    build_files = kerf_export_add_build_layers (folder, stage->bodies, &request->slicing, &builds, error);
  else if (request->builds != BUILDS_NONE)
    build_files = kerf_export_add_builds (folder, stage->bodies,
                                          request->builds == BUILDS_3MF ? KERF_FORMAT_3MF : KERF_FORMAT_STL,
                                          &options, &builds, error);
  if ((request->builds != BUILDS_NONE && !build_files)
      || (request->guide && !write_guide (request, document, folder, &guide, error))
      || !kerf_folder_commit (folder, error))
    return FALSE;

  kerf_report_cut (call, report, stage->bodies, (const char *const *) piece_files);
  report_builds (call, stage, build_files);
  report_assembly (call, report->assembly);
  return TRUE;
}

static gboolean
run (KerfCall *call, GError **error)
{
  KerfJob loading = kerf_job_stage (&call->job, 0, 0.05), searching = kerf_job_stage (&call->job, 0.05, 0.8);
  KerfJob cutting = kerf_job_stage (&call->job, 0.8, 0.9), writing = kerf_job_stage (&call->job, 0.9, 1);
  g_autoptr (KerfStep) draft = kerf_step_new (&kerf_step_cut_kind), step = NULL;
  g_autoptr (KerfDocument) whole = NULL, split = NULL;
  Request request;

  if (!read_request (call, &request, (KerfStepCut *) draft, error))
    return FALSE;
  whole = kerf_call_load (call, &loading, error);
  if (whole)
    step = (KerfStep *) kerf_split_bodies (kerf_document_get_bodies (whole), (KerfStepCut *) draft,
                                           &request.options, &searching, error);
  if (step)
    split = kerf_document_append (whole, step, &cutting, error);
  return split && write_results (call, &request, split, &writing, error);
}

// clang-format off
static const KerfOption OPTIONS[] = {
  { "placed", NULL, N_("Write each piece where its build has it, not where the model does") },
  { "builds", "FORMAT", N_("Also write each build as one file: stl, 3mf or slc") },
  { "layer", "H", N_("The layer thickness for --builds slc") },
  { "guide", "FILE.pdf", N_("Write an assembly guide") },
  { 0 },
};

const KerfCommand kerf_split_command = {
  .name = "split",
  .usage = "FILE… [--build-volume XxYxZ] -o DIR",
  .summary = N_("Split a part to fit the machine, and lay the pieces out in builds"),
  .min_files = 1,
  .max_files = G_MAXUINT,
  .params = { kerf_pack_params, kerf_joint_params, kerf_dowel_params, kerf_step_cut_params },
  .options = { OPTIONS, kerf_joint_options, kerf_output_options },
  .run = run,
};
// clang-format on

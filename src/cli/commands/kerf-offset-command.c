#include "base/number.h"
#include "call/kerf-input.h"
#include "call/kerf-report.h"
#include "call/kerf-writing.h"
#include "commands/kerf-commands.h"
#include "offset/kerf-step-offset.h"

// clang-format off
static const KerfOption OPTIONS[] = {
  { "distance", "D", N_("How far to move the surface: outward, or inward when negative") },
  { "tolerance", "T", N_("How far the result may stray from that distance; by default chosen to suit it") },
  { "method", "NAME", N_("The method: solid (the default), multi-normal, face or vertex") },
  { 0 },
};
// clang-format on

static gboolean
read_options (KerfCall *call, KerfOffsetOptions *options, GError **error)
{
  kerf_call_require (call, "distance");
  kerf_call_require (call, "output");
  kerf_call_number (call, "distance", &options->distance);
  kerf_call_nonzero (call, "tolerance", &options->tolerance);
  kerf_call_choice (call, "method", kerf_offset_method_names, &options->method);
  return kerf_call_check (call, error) && kerf_offset_options_check (options, error)
         && kerf_call_check_mesh_file (call, kerf_call_text (call, "output"), error);
}

static void
report_offset (KerfCall *call, const KerfOffsetOptions *options, const KerfOffsetReport *report)
{
  double deviation = kerf_deviation_size (report->deviation);

  kerf_report_int (call, "triangles", report->n_triangles);
  kerf_report_number (call, "deviation", deviation);
  kerf_report_numbers (call, "deviation_range", (double[]){ report->deviation.least, report->deviation.most },
                       2);
  kerf_report_number (call, "tolerance", report->tolerance);
  kerf_report_number (call, "volume", report->volume);
  if (options->method != KERF_OFFSET_SOLID)
    kerf_report_int (call, "gaps", report->n_gaps);

  /* Translators: a count, and a volume in cubic millimetres. */
  kerf_call_say (call, ngettext ("%lu triangle, %.1f mm³", "%lu triangles, %.1f mm³", report->n_triangles),
                 (gulong) report->n_triangles, report->volume);
  /* Translators: both are lengths in millimetres. */
  kerf_call_say (call, _ ("Measured deviation: %s mm, with a tolerance of %s mm"),
                 kerf_format_significant (deviation, 3).text,
                 kerf_format_significant (report->tolerance, 3).text);
  if (kerf_offset_report_strays (report))
    kerf_call_warn (
        call,
        _ ("The surface overlaps itself or strays beyond the tolerance. The solid method does neither."));
}

static gboolean
offset (KerfCall *call, GError **error)
{
  KerfJob loading = kerf_job_stage (&call->job, 0, 0.05), working = kerf_job_stage (&call->job, 0.05, 0.97),
          writing = kerf_job_stage (&call->job, 0.97, 1);
  KerfOffsetOptions options = { 0 };
  g_autoptr (KerfDocument) document =
      read_options (call, &options, error) ? kerf_call_load (call, &loading, error) : NULL;

  if (document == NULL)
    return FALSE;

  KerfStepOffset *settings = kerf_step_offset_new (kerf_document_get_bodies (document));
  g_autoptr (KerfStep) step = &settings->step;

  settings->options = options;

  g_autoptr (KerfDocument) result = kerf_document_append (document, step, &working, error);

  if (result == NULL
      || !kerf_call_write_file (call, kerf_document_get_bodies (result), kerf_call_text (call, "output"),
                                &writing, error))
    return FALSE;
  report_offset (call, &options, kerf_document_get_last_stage (result)->report);
  return TRUE;
}

// clang-format off
const KerfCommand kerf_offset_command = {
  .name = "offset",
  .usage = "FILE --distance D -o OUT",
  .summary = N_("Grow or shrink a part by a distance"),
  .min_files = 1,
  .max_files = 1,
  .options = { OPTIONS, kerf_output_options },
  .run = offset,
};
// clang-format on

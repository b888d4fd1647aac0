#include "base/number.h"
#include "call/kerf-input.h"
#include "call/kerf-report.h"
#include "call/kerf-writing.h"
#include "commands/kerf-commands.h"
#include "offset/kerf-step-hollow.h"

// clang-format off
static const KerfOption OPTIONS[] = {
  { "wall", "W", N_("The thickness of the wall") },
  { "tolerance", "T", N_("How far the wall may stray from that thickness; by default chosen to suit it") },
  { "drain", "X,Y,Z,DIAMETER", N_("A hole through the wall at this point of the surface; may be repeated. “auto” drains each cavity at its lowest point") },
  { "drain-diameter", "D", N_("The diameter of automatic drains, and of those given as X,Y,Z alone") },
  { 0 },
};
// clang-format on

static gboolean
read_options (KerfCall *call, KerfStepHollow *step, GError **error)
{
  KerfHollowOptions *options = &step->options;

  kerf_call_require (call, "wall");
  kerf_call_require (call, "output");
  kerf_call_number (call, "wall", &options->wall);
  kerf_call_nonzero (call, "tolerance", &options->tolerance);
  kerf_call_need (call, "drain-diameter", "--drain", kerf_call_has (call, "drain"));
  if (!kerf_call_number (call, "drain-diameter", &options->drain_diameter))
    options->drain_diameter = kerf_hollow_default_drain_diameter (options->wall);
  for (const char *const *text = kerf_call_texts (call, "drain"); *text != NULL; text++)
    {
      double numbers[4] = { [3] = options->drain_diameter };

      if (g_str_equal (*text, "auto"))
        options->auto_drain = TRUE;
      else if (kerf_split_numbers (*text, ",", numbers, 4) >= 3)
        g_array_append_vals (step->drains,
                             &(KerfDrain){ kerf_vec3 (numbers[0], numbers[1], numbers[2]), numbers[3] }, 1);
      else
        /* Translators: %s is what the user typed. Do not translate “auto”. */
        kerf_call_reject (call, _ ("--drain takes X,Y,Z,DIAMETER or “auto”, not “%s”."), *text);
    }
  return kerf_call_check (call, error)
         && kerf_hollow_options_check (options, (const KerfDrain *) step->drains->data, step->drains->len,
                                       error)
         && kerf_call_check_mesh_file (call, kerf_call_text (call, "output"), error);
}

static void
report_drains (KerfCall *call, const KerfHollowReport *report)
{
  kerf_report_begin_array (call, "drains");
  for (guint i = 0; i < report->hollows->len; i++)
    {
      const GArray *holes = ((const KerfHollow *) report->hollows->pdata[i])->holes;

      for (guint k = 0; k < holes->len; k++)
        {
          KerfDrill drill = g_array_index (holes, KerfDrainHole, k).drill;

          kerf_report_begin_object (call, NULL);
          kerf_report_numbers (call, "point", drill.point.at, 3);
          kerf_report_numbers (call, "direction", drill.direction.at, 3);
          kerf_report_number (call, "diameter", drill.diameter);
          kerf_report_end_object (call);
          /* Translators: a diameter and three coordinates, in millimetres. */
          kerf_call_say (call, _ ("Drain of %s mm at (%.2f; %.2f; %.2f)"),
                         kerf_format_significant (drill.diameter, 6).text, drill.point.x, drill.point.y,
                         drill.point.z);
        }
    }
  kerf_report_end_array (call);
}

static void
report_hollow (KerfCall *call, const KerfHollowReport *report)
{
  g_autofree char *warning = kerf_hollow_report_dup_warning (report);
  double saved = report->volume_before - report->volume;

  kerf_report_number (call, "volume", report->volume);
  kerf_report_number (call, "saved", saved);
  kerf_report_int (call, "cavities", report->n_cavities);
  kerf_report_int (call, "undrained", report->n_undrained);
  kerf_report_int (call, "slivers", report->n_slivers);
  kerf_report_number (call, "deviation", kerf_deviation_size (report->deviation));
  kerf_report_number (call, "tolerance", report->tolerance);

  /* Translators: a count, two volumes and a percentage. */
  kerf_call_say (call,
                 ngettext ("%u cavity; %.1f mm³ left, %.1f mm³ saved (%.0f%%)",
                           "%u cavities; %.1f mm³ left, %.1f mm³ saved (%.0f%%)", report->n_cavities),
                 report->n_cavities, report->volume, saved, 100 * saved / report->volume_before);
  if (report->n_slivers > 0)
    kerf_call_say (
        call,
        ngettext ("%u tiny cavity was left solid", "%u tiny cavities were left solid", report->n_slivers),
        report->n_slivers);
  report_drains (call, report);
  if (warning != NULL)
    kerf_call_warn (call, "%s", warning);
}

static gboolean
hollow (KerfCall *call, GError **error)
{
  KerfJob loading = kerf_job_stage (&call->job, 0, 0.05), working = kerf_job_stage (&call->job, 0.05, 0.97),
          writing = kerf_job_stage (&call->job, 0.97, 1);
  g_autoptr (KerfStep) step = kerf_step_new (&kerf_step_hollow_kind);
  g_autoptr (KerfDocument) document =
      read_options (call, (KerfStepHollow *) step, error) ? kerf_call_load (call, &loading, error) : NULL;
  g_autoptr (KerfDocument) result =
      document != NULL ? kerf_document_append (document, step, &working, error) : NULL;

  if (result == NULL
      || !kerf_call_write_file (call, kerf_document_get_bodies (result), kerf_call_text (call, "output"),
                                &writing, error))
    return FALSE;
  report_hollow (call, kerf_document_get_last_stage (result)->report);
  return TRUE;
}

// clang-format off
const KerfCommand kerf_hollow_command = {
  .name = "hollow",
  .usage = "FILE --wall W [--drain X,Y,Z,DIAMETER]… -o OUT",
  .summary = N_("Hollow a part to a wall thickness, with drain holes"),
  .min_files = 1,
  .max_files = 1,
  .options = { OPTIONS, kerf_output_options },
  .run = hollow,
};
// clang-format on

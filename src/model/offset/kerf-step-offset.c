#include "offset/kerf-step-offset.h"

#include "base/number.h"
#include "document/kerf-body-group.h"

/* Rounding may carry a measured deviation this factor past the tolerance without a warning. */
#define TOLERANCE_SLACK 1.01

// clang-format off
static const KerfParam RESULTS[] = {
  KERF_LENGTH (KerfOffsetReport, deviation, N_("Largest deviation"), N_("Measured against the part at every vertex, edge and triangle")),
  KERF_PARAM_AS ("triangles", KerfOffsetReport, n_triangles, DOUBLE, COUNT, N_("Triangles")),
  KERF_PARAM_AS ("gaps", KerfOffsetReport, n_gaps, DOUBLE, COUNT, N_("Gaps filled"), N_("Edges whose faces came apart and were joined by a blend"), .flags = KERF_PARAM_OPTIONAL),
  KERF_NUMBER (KerfOffsetReport, volume, VOLUME, N_("Volume")),
  KERF_LENGTH (KerfOffsetReport, tolerance, NULL),
  { 0 },
};
// clang-format on

static void
report_free (gpointer data)
{
  g_autofree KerfOffsetReport *report = data;

  g_ptr_array_unref (report->offsets);
}

static gboolean
apply (const KerfStep *step, KerfStage *stage, const KerfJob *job, GError **error)
{
  const KerfStepOffset *self = (const KerfStepOffset *) step;
  g_autoptr (GPtrArray) bodies = kerf_stage_dup_targets (stage, error);

  if (bodies == NULL)
    return FALSE;

  KerfOffsetReport *report = g_new0 (KerfOffsetReport, 1);

  report->offsets = g_ptr_array_new_with_free_func ((GDestroyNotify) kerf_offset_free);
  kerf_stage_take_report (stage, report, report_free);
  for (guint i = 0; i < bodies->len; i++)
    {
      const KerfBody *body = bodies->pdata[i];
      KerfJob body_job = kerf_job_stage (job, (double) i / bodies->len, (i + 1.0) / bodies->len);
      KerfOffset *offset = kerf_offset_new (body->mesh, &self->options, &body_job, error);

      if (offset == NULL)
        {
          kerf_bodies_blame (bodies, body, error);
          return FALSE;
        }

      KerfBody *moved = kerf_body_with_mesh (body, offset->mesh);

      g_ptr_array_add (report->offsets, offset);
      report->n_triangles += offset->mesh->n_triangles;
      report->n_gaps += offset->normals != NULL ? (double) offset->normals->n_gaps : NAN;
      report->volume += moved->measures.volume;
      report->tolerance = MAX (report->tolerance, offset->tolerance);
      report->deviation_range = kerf_deviation_union (report->deviation_range, offset->deviation);
      kerf_stage_replace (stage, moved);
    }
  report->deviation = kerf_deviation_size (report->deviation_range);
  return TRUE;
}

static char *
describe (const KerfStep *step)
{
  double distance = ((const KerfStepOffset *) step)->options.distance;

  /* Translators: %s is a length in millimetres. */
  return g_strdup_printf (distance < 0 ? _ ("Offset inward by %s mm") : _ ("Offset by %s mm"),
                          kerf_format_significant (fabs (distance), 6).text);
}

/* One setting cannot hold a tolerance that differs from body to body. */
static void
freeze_auto_values (KerfStep *step, const KerfStage *stage)
{
  const KerfOffsetReport *report = stage->report;

  for (guint i = 0; i < report->offsets->len; i++)
    if (((const KerfOffset *) report->offsets->pdata[i])->tolerance != report->tolerance)
      return;
  ((KerfStepOffset *) step)->options.tolerance = report->tolerance;
}

static void
fill_defaults (void *values, const GPtrArray *bodies)
{
  KerfOffsetOptions *options = values;
  KerfBox box = kerf_bodies_get_box (bodies);

  if (options->distance == 0)
    options->distance = bodies->len > 0 ? kerf_offset_options_default (box).distance : 1;
  if (options->tolerance == 0 && bodies->len > 0)
    options->tolerance = kerf_offset_default_tolerance (box, options->distance);
}

static void
serialize_number (KerfRecord *record, void *number)
{
  kerf_record_number (record, NULL, number);
}

static void
serialize_results (KerfRecord *record, void *report)
{
  KerfDeviation range = ((const KerfOffsetReport *) report)->deviation_range;
  g_autoptr (GArray) ends = g_array_new (FALSE, FALSE, sizeof (double));

  /* Adding zero turns -0 into 0. */
  g_array_append_vals (ends, (double[]){ range.least + 0.0, range.most + 0.0 }, 2);
  kerf_record_array (record, "deviation_range", serialize_number, ends, NULL);
}

static char *
dup_summary (const KerfStage *stage)
{
  const KerfOffsetReport *report = stage->report;
  gulong count = (gulong) report->n_triangles;
  g_autofree char *size =
      /* Translators: a count, and a volume in cubic millimetres. */
      g_strdup_printf (ngettext ("%lu triangle, %.1f mm³", "%lu triangles, %.1f mm³", count), count,
                       report->volume);
  /* Translators: both are lengths in millimetres. */
  g_autofree char *deviation = g_strdup_printf (_ ("Measured deviation: %s mm, with a tolerance of %s mm"),
                                                kerf_format_significant (report->deviation, 3).text,
                                                kerf_format_significant (report->tolerance, 3).text);

  return g_strconcat (size, "\n", deviation, "\n", NULL);
}

/* Only the methods that follow normals can pass the tolerance. */
static char *
dup_warning (const KerfStage *stage)
{
  const KerfOffsetReport *report = stage->report;

  if (report->deviation <= TOLERANCE_SLACK * report->tolerance)
    return NULL;
  return g_strdup (
      _ ("The surface overlaps itself or strays beyond the tolerance. The solid method does neither."));
}

const KerfStepKind kerf_step_offset_kind = {
  .name = "offset",
  .size = sizeof (KerfStepOffset),
  .params = kerf_offset_params,
  .options = offsetof (KerfStepOffset, options),
  .describe = describe,
  .apply = apply,
  .freeze_auto_values = freeze_auto_values,
  .summary = N_ ("Grow or shrink a part by a distance"),
  .usage = "FILE --distance D -o OUT",
  .min_files = 1,
  .max_files = 1,
  .fill_defaults = fill_defaults,
  .results = RESULTS,
  .serialize_results = serialize_results,
  .dup_summary = dup_summary,
  .dup_warning = dup_warning,
};

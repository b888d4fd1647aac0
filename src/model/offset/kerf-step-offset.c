#include "offset/kerf-step-offset.h"

#include "base/number.h"
#include "document/kerf-body-group.h"

static void
report_free (gpointer data)
{
  g_autofree KerfOffsetReport *report = data;

  g_array_unref (report->ids);
  g_ptr_array_unref (report->offsets);
}

static gboolean
apply (const KerfStep *step, KerfStage *stage, const KerfJob *job, GError **error)
{
  const KerfStepOffset *self = (const KerfStepOffset *) step;
  g_autoptr (GPtrArray) bodies = kerf_stage_dup_targets (stage, error);

  if (bodies == NULL || !kerf_offset_options_check (&self->options, error))
    return FALSE;

  KerfOffsetReport *report = g_new0 (KerfOffsetReport, 1);

  report->ids = kerf_bodies_dup_ids (bodies);
  report->offsets = g_ptr_array_new_with_free_func ((GDestroyNotify) kerf_offset_free);
  kerf_stage_take_report (stage, report, report_free);
  for (guint i = 0; i < bodies->len; i++)
    {
      const KerfBody *body = bodies->pdata[i];
      KerfJob share = kerf_job_stage (job, (double) i / bodies->len, (i + 1.0) / bodies->len);
      KerfOffset *offset = kerf_offset_new (body->mesh, &self->options, &share, error);

      if (offset == NULL)
        {
          kerf_bodies_blame (bodies, body, error);
          return FALSE;
        }

      KerfBody *moved = kerf_body_with_mesh (body, offset->mesh);

      g_ptr_array_add (report->offsets, offset);
      report->n_triangles += offset->mesh->n_triangles;
      report->n_gaps += offset->normals != NULL ? offset->normals->n_gaps : 0;
      report->volume_before += body->measures.volume;
      report->volume += moved->measures.volume;
      report->tolerance = MAX (report->tolerance, offset->tolerance);
      report->deviation = kerf_deviation_union (report->deviation, offset->deviation);
      kerf_stage_replace (stage, moved);
    }
  return TRUE;
}

static void
serialize (KerfRecord *record, void *step)
{
  KerfOffsetOptions *options = &((KerfStepOffset *) step)->options;

  kerf_record_number (record, "distance", &options->distance);
  kerf_record_number (record, "tolerance", &options->tolerance);
  kerf_record_choice (record, "method", kerf_offset_method_names, &options->method);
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

const KerfStepKind kerf_step_offset_kind = {
  .name = "offset",
  .size = sizeof (KerfStepOffset),
  .serialize = serialize,
  .describe = describe,
  .apply = apply,
  .freeze_auto_values = freeze_auto_values,
};

KerfStepOffset *
kerf_step_offset_new (const GPtrArray *bodies)
{
  KerfStepOffset *self = kerf_step_new (&kerf_step_offset_kind);

  self->options = kerf_offset_options_default (kerf_bodies_get_box (bodies));
  kerf_step_set_targets (&self->step, bodies);
  return self;
}

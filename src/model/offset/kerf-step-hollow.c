#include "offset/kerf-step-hollow.h"

#include "base/number.h"
#include "document/kerf-body-group.h"
#include "query/bvh.h"

static void
report_free (gpointer data)
{
  g_autofree KerfHollowReport *report = data;

  g_array_unref (report->ids);
  g_ptr_array_unref (report->hollows);
}

/* For each drain, the place in @bodies of the nearest one. */
static guint *
assign_drains (const GArray *drains, const GPtrArray *bodies, const KerfJob *job)
{
  guint *owners = kerf_new0 (guint, drains->len);
  g_autofree double *distances = kerf_new (double, drains->len);

  for (guint b = 0; b < bodies->len && bodies->len > 1 && drains->len > 0; b++)
    {
      g_autoptr (KerfBvh) bvh = kerf_bvh_new (((const KerfBody *) bodies->pdata[b])->mesh, job);
      KerfHit hit;

      for (guint i = 0; i < drains->len && bvh != NULL; i++)
        {
          distances[i] = b == 0 ? INFINITY : distances[i];
          if (kerf_bvh_nearest (bvh, g_array_index (drains, KerfDrain, i).point, distances[i], &hit))
            {
              distances[i] = hit.distance;
              owners[i] = b;
            }
        }
      if (bvh == NULL)
        break;
    }
  return owners;
}

static KerfCavities *
find_cavities (const KerfStepHollow *self, guint index, const KerfMesh *mesh, const KerfJob *job,
               GError **error)
{
  if (index < self->known->len && kerf_cavities_match (self->known->pdata[index], mesh, &self->options))
    return kerf_cavities_ref (self->known->pdata[index]);
  return kerf_cavities_new (mesh, &self->options, job, error);
}

static KerfHollow *
hollow_body (const KerfStepHollow *self, const KerfBody *body, guint index, const guint *owners,
             const KerfJob *job, GError **error)
{
  KerfJob carving = kerf_job_stage (job, 0, 0.9), draining = kerf_job_stage (job, 0.9, 1);
  g_autoptr (KerfCavities) cavities = find_cavities (self, index, body->mesh, &carving, error);
  g_autofree KerfDrain *drains = kerf_new (KerfDrain, self->drains->len);
  guint n_drains = 0;

  for (guint i = 0; i < self->drains->len; i++)
    if (owners[i] == index)
      drains[n_drains++] = g_array_index (self->drains, KerfDrain, i);
  return cavities != NULL ? kerf_hollow_new (cavities, &self->options, drains, n_drains, &draining, error)
                          : NULL;
}

static void
add_to_report (KerfHollowReport *report, KerfHollow *hollow, const KerfBody *before, const KerfBody *after)
{
  g_ptr_array_add (report->hollows, hollow);
  report->n_cavities += hollow->n_cavities;
  report->n_undrained += hollow->undrained->len;
  report->n_slivers += hollow->cavities->n_slivers;
  report->n_drains += hollow->holes->len;
  report->volume_before += before->measures.volume;
  report->volume += after->measures.volume;
  report->tolerance = MAX (report->tolerance, hollow->cavities->tolerance);
  report->deviation = kerf_deviation_union (report->deviation, hollow->cavities->deviation);
}

static gboolean
apply (const KerfStep *step, KerfStage *stage, const KerfJob *job, GError **error)
{
  const KerfStepHollow *self = (const KerfStepHollow *) step;
  g_autoptr (GPtrArray) bodies = kerf_stage_dup_targets (stage, error);

  if (bodies == NULL
      || !kerf_hollow_options_check (&self->options, (const KerfDrain *) self->drains->data,
                                     self->drains->len, error))
    return FALSE;

  KerfJob quiet = kerf_job_stage (job, 0, 0);
  g_autofree guint *owners = assign_drains (self->drains, bodies, &quiet);
  KerfHollowReport *report = g_new0 (KerfHollowReport, 1);

  report->ids = kerf_bodies_dup_ids (bodies);
  report->hollows = g_ptr_array_new_with_free_func ((GDestroyNotify) kerf_hollow_free);
  kerf_stage_take_report (stage, report, report_free);
  for (guint i = 0; i < bodies->len; i++)
    {
      const KerfBody *body = bodies->pdata[i];
      KerfJob share = kerf_job_stage (job, (double) i / bodies->len, (i + 1.0) / bodies->len);
      KerfHollow *hollow = hollow_body (self, body, i, owners, &share, error);

      if (hollow == NULL)
        {
          kerf_bodies_blame (bodies, body, error);
          return FALSE;
        }

      KerfBody *shell = kerf_body_with_mesh (body, hollow->mesh);

      add_to_report (report, hollow, body, shell);
      kerf_stage_replace (stage, shell);
    }
  return TRUE;
}

static void
serialize_drain (KerfRecord *record, void *value)
{
  KerfDrain *drain = value;

  kerf_record_vec3 (record, "point", &drain->point);
  kerf_record_number (record, "diameter", &drain->diameter);
}

static void
serialize (KerfRecord *record, void *step)
{
  KerfStepHollow *self = step;

  kerf_record_number (record, "wall", &self->options.wall);
  kerf_record_number (record, "tolerance", &self->options.tolerance);
  kerf_record_flag (record, "auto_drain", &self->options.auto_drain);
  kerf_record_number (record, "drain_diameter", &self->options.drain_diameter);
  kerf_record_array (record, "drains", serialize_drain, self->drains, NULL);
}

static void
init (KerfStep *step)
{
  KerfStepHollow *self = (KerfStepHollow *) step;

  self->drains = g_array_new (FALSE, TRUE, sizeof (KerfDrain));
  self->known = g_ptr_array_new_with_free_func ((GDestroyNotify) kerf_cavities_unref);
}

static void
clear (KerfStep *step)
{
  KerfStepHollow *self = (KerfStepHollow *) step;

  g_array_unref (self->drains);
  g_ptr_array_unref (self->known);
}

static char *
describe (const KerfStep *step)
{
  /* Translators: %s is a length in millimetres. */
  return g_strdup_printf (_ ("Hollow to a wall of %s mm"),
                          kerf_format_significant (((const KerfStepHollow *) step)->options.wall, 6).text);
}

static void
freeze_auto_values (KerfStep *step, const KerfStage *stage)
{
  KerfStepHollow *self = (KerfStepHollow *) step;
  const KerfHollowReport *report = stage->report;
  gboolean has_one_tolerance = TRUE;

  for (guint i = 0; i < report->hollows->len; i++)
    {
      const KerfHollow *hollow = report->hollows->pdata[i];

      has_one_tolerance &= hollow->cavities->tolerance == report->tolerance;
      for (guint k = 0; k < hollow->holes->len && report->n_drains <= KERF_HOLLOW_MAX_DRAINS; k++)
        {
          const KerfDrainHole *hole = &g_array_index (hollow->holes, KerfDrainHole, k);

          if (hole->is_automatic)
            g_array_append_vals (self->drains, &(KerfDrain){ hole->drill.point, hole->drill.diameter }, 1);
        }
    }
  if (report->n_drains <= KERF_HOLLOW_MAX_DRAINS)
    self->options.auto_drain = FALSE;
  if (has_one_tolerance)
    self->options.tolerance = report->tolerance;
}

const KerfStepKind kerf_step_hollow_kind = {
  .name = "hollow",
  .size = sizeof (KerfStepHollow),
  .init = init,
  .clear = clear,
  .serialize = serialize,
  .describe = describe,
  .apply = apply,
  .freeze_auto_values = freeze_auto_values,
};

KerfStepHollow *
kerf_step_hollow_new (const GPtrArray *bodies)
{
  KerfStepHollow *self = kerf_step_new (&kerf_step_hollow_kind);

  /* The thinnest part decides, so that every one gets a cavity. */
  for (guint i = 0; i < bodies->len; i++)
    {
      KerfHollowOptions options =
          kerf_hollow_options_default (((const KerfBody *) bodies->pdata[i])->measures);

      if (i == 0 || options.wall < self->options.wall)
        self->options = options;
    }
  kerf_step_set_targets (&self->step, bodies);
  return self;
}

void
kerf_step_hollow_reuse (KerfStepHollow *self, const KerfHollowReport *earlier)
{
  for (guint i = 0; i < earlier->hollows->len; i++)
    {
      const KerfCavities *cavities = ((const KerfHollow *) earlier->hollows->pdata[i])->cavities;

      /* The step outlives this run, and must not keep meshes alive that it has no use for. */
      if (!kerf_cavities_match (cavities, cavities->source, &self->options))
        return;
      g_ptr_array_add (self->known, kerf_cavities_ref (cavities));
    }
}

char *
kerf_hollow_report_dup_warning (const KerfHollowReport *report)
{
  if (report->n_undrained == 0)
    return NULL;
  return g_strdup_printf (ngettext ("%u cavity has no drain, so resin or powder stays trapped in it.",
                                    "%u cavities have no drain, so resin or powder stays trapped in them.",
                                    report->n_undrained),
                          report->n_undrained);
}

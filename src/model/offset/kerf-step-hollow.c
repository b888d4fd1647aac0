#include "offset/kerf-step-hollow.h"

#include "base/number.h"
#include "document/kerf-body-group.h"
#include "offset/offset.h"
#include "query/bvh.h"

// clang-format off
static const KerfParam RESULTS[] = {
  KERF_PARAM_AS ("cavities", KerfHollowReport, n_cavities, UINT, COUNT, N_("Cavities")),
  KERF_PARAM_AS ("undrained", KerfHollowReport, n_undrained, UINT, COUNT, NULL),
  KERF_PARAM_AS ("slivers", KerfHollowReport, n_slivers, UINT, COUNT, N_("Tiny cavities left solid"), N_("Cavities too small to be worth making"), .flags = KERF_PARAM_NOT_ZERO),
  KERF_NUMBER (KerfHollowReport, volume, VOLUME, N_("Material left")),
  KERF_NUMBER (KerfHollowReport, saved, VOLUME, NULL),
  KERF_NUMBER (KerfHollowReport, saved_percent, PERCENT, N_("Material saved")),
  KERF_LENGTH (KerfHollowReport, deviation, NULL),
  KERF_LENGTH (KerfHollowReport, tolerance, NULL),
  { 0 },
};
// clang-format on

static void
report_free (gpointer data)
{
  g_autofree KerfHollowReport *report = data;

  g_array_unref (report->drills);
  g_ptr_array_unref (report->hollows);
}

/* For each drain, the index in @bodies of the nearest one. */
static guint *
assign_drains (const GArray *drains, const GPtrArray *bodies, const KerfJob *job)
{
  guint *owners = kerf_new0 (guint, drains->len);

  for (guint i = 0; i < drains->len && bodies->len > 1; i++)
    {
      double least = INFINITY;

      for (guint b = 0; b < bodies->len; b++)
        {
          const KerfBvh *bvh = kerf_mesh_get_bvh (((const KerfBody *) bodies->pdata[b])->mesh, job);
          KerfHit hit;

          if (bvh != NULL && kerf_bvh_nearest (bvh, g_array_index (drains, KerfDrain, i).point, least, &hit))
            {
              least = hit.distance;
              owners[i] = b;
            }
        }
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
  for (guint i = 0; i < hollow->holes->len; i++)
    g_array_append_val (report->drills, g_array_index (hollow->holes, KerfDrainHole, i).drill);
  report->saved += before->measures.volume - after->measures.volume;
  report->volume += after->measures.volume;
  report->tolerance = MAX (report->tolerance, hollow->cavities->tolerance);
  report->deviation = MAX (report->deviation, kerf_deviation_size (hollow->cavities->deviation));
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

  report->hollows = g_ptr_array_new_with_free_func ((GDestroyNotify) kerf_hollow_free);
  report->drills = g_array_new (FALSE, FALSE, sizeof (KerfDrill));
  kerf_stage_take_report (stage, report, report_free);
  for (guint i = 0; i < bodies->len; i++)
    {
      const KerfBody *body = bodies->pdata[i];
      KerfJob body_job = kerf_job_stage (job, (double) i / bodies->len, (i + 1.0) / bodies->len);
      KerfHollow *hollow = hollow_body (self, body, i, owners, &body_job, error);

      if (hollow == NULL)
        {
          kerf_bodies_blame (bodies, body, error);
          return FALSE;
        }

      KerfBody *shell = kerf_body_with_mesh (body, hollow->mesh);

      add_to_report (report, hollow, body, shell);
      kerf_stage_replace (stage, shell);
    }
  report->saved_percent = round (1000 * report->saved / (report->volume + report->saved)) / 10;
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
  kerf_record_array (record, "drains", serialize_drain, ((KerfStepHollow *) step)->drains, NULL);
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
      for (guint k = 0; k < hollow->holes->len && report->drills->len <= KERF_HOLLOW_MAX_DRAINS; k++)
        {
          const KerfDrainHole *hole = &g_array_index (hollow->holes, KerfDrainHole, k);

          if (hole->is_automatic)
            g_array_append_vals (self->drains,
                                 &(KerfDrain){ .point = hole->drill.point, .diameter = hole->drill.diameter },
                                 1);
        }
    }
  if (report->drills->len <= KERF_HOLLOW_MAX_DRAINS)
    self->options.auto_drain = FALSE;
  if (has_one_tolerance)
    self->options.tolerance = report->tolerance;
}

static void
fill_defaults (void *values, const GPtrArray *bodies)
{
  KerfHollowOptions *options = values;
  double wall = bodies->len > 0 ? INFINITY : 1;

  /* The thinnest part decides, so that every one gets a cavity. */
  for (guint i = 0; i < bodies->len; i++)
    wall = fmin (wall, kerf_hollow_options_default (((const KerfBody *) bodies->pdata[i])->measures).wall);
  if (options->wall == 0)
    options->wall = wall;
  if (options->tolerance == 0 && bodies->len > 0)
    options->tolerance = kerf_offset_default_tolerance (kerf_bodies_get_box (bodies), -options->wall);
  if (options->drain_diameter == 0)
    options->drain_diameter = kerf_hollow_default_drain_diameter (options->wall);
  options->auto_drain = TRUE;
}

static void
serialize_drill (KerfRecord *record, void *value)
{
  KerfDrill drill = *(const KerfDrill *) value;

  /* Adding zero turns -0 into 0. */
  drill.direction = kerf_vec3_add (drill.direction, kerf_vec3 (0, 0, 0));
  kerf_record_vec3 (record, "point", &drill.point);
  kerf_record_vec3 (record, "direction", &drill.direction);
  kerf_record_number (record, "diameter", &drill.diameter);
}

static void
serialize_results (KerfRecord *record, void *report)
{
  kerf_record_array (record, "drains", serialize_drill, ((KerfHollowReport *) report)->drills, NULL);
}

static char *
dup_summary (const KerfStage *stage)
{
  const KerfHollowReport *report = stage->report;
  GString *text = g_string_new (NULL);

  /* Translators: a count, two volumes and a percentage. */
  g_string_append_printf (text,
                          ngettext ("%u cavity; %.1f mm³ left, %.1f mm³ saved (%.0f%%)",
                                    "%u cavities; %.1f mm³ left, %.1f mm³ saved (%.0f%%)",
                                    report->n_cavities),
                          report->n_cavities, report->volume, report->saved,
                          100 * report->saved / (report->volume + report->saved));
  if (report->n_slivers > 0)
    g_string_append_printf (
        g_string_append_c (text, '\n'),
        ngettext ("%u tiny cavity was left solid", "%u tiny cavities were left solid", report->n_slivers),
        report->n_slivers);
  for (guint i = 0; i < report->drills->len; i++)
    {
      KerfDrill drill = g_array_index (report->drills, KerfDrill, i);

      /* Translators: a diameter and three coordinates, in millimetres. */
      g_string_append_printf (g_string_append_c (text, '\n'), _ ("Drain of %s mm at (%.2f; %.2f; %.2f)"),
                              kerf_format_significant (drill.diameter, 6).text, drill.point.x, drill.point.y,
                              drill.point.z);
    }
  return g_string_free (g_string_append_c (text, '\n'), FALSE);
}

static char *
dup_warning (const KerfStage *stage)
{
  guint count = ((const KerfHollowReport *) stage->report)->n_undrained;

  if (count == 0)
    return NULL;
  return g_strdup_printf (ngettext ("%u cavity has no drain, so resin or powder stays trapped in it.",
                                    "%u cavities have no drain, so resin or powder stays trapped in them.",
                                    count),
                          count);
}

const KerfStepKind kerf_step_hollow_kind = {
  .name = "hollow",
  .size = sizeof (KerfStepHollow),
  .init = init,
  .clear = clear,
  .params = kerf_hollow_params,
  .options = offsetof (KerfStepHollow, options),
  .serialize = serialize,
  .describe = describe,
  .apply = apply,
  .freeze_auto_values = freeze_auto_values,
  .summary = N_ ("Hollow a part to a wall thickness, with drain holes"),
  .usage = "FILE --wall W [--drain X,Y,Z,DIAMETER]… -o OUT",
  .min_files = 1,
  .max_files = 1,
  .fill_defaults = fill_defaults,
  .results = RESULTS,
  .serialize_results = serialize_results,
  .dup_summary = dup_summary,
  .dup_warning = dup_warning,
};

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

#include "solid/kerf-step-separate.h"

#include "base/sets.h"
#include "query/captive.h"
#include "query/shells.h"

static const KerfParam PARAMS[] = { { 0 } };

// clang-format off
static const KerfParam RESULTS[] = {
  KERF_PARAM_AS ("parts", KerfSeparateReport, n_parts, DOUBLE, COUNT, N_("Parts")),
  { 0 },
};
// clang-format on

/* An open surface has no inside, so none of its shells is a cavity. */
static GPtrArray *
separate_mesh (const KerfMesh *mesh, const KerfJob *job)
{
  if (kerf_mesh_is_closed (mesh))
    return kerf_mesh_separate_solids (mesh, job);

  guint32 n_shells;
  g_autofree guint32 *labels = kerf_mesh_label_shells (mesh, job, &n_shells);

  return kerf_mesh_partition (mesh, labels, n_shells);
}

static void
replace_body (KerfStage *stage, const KerfBody *body, const GPtrArray *meshes)
{
  for (guint i = 0; i < meshes->len; i++)
    {
      KerfBody *part = kerf_body_with_mesh (body, meshes->pdata[i]);
      g_autofree char *name = g_strdup_printf ("%s-%u", body->name, i + 1);

      kerf_body_set_name (part, name);
      part->group = KERF_NO_GROUP;
      kerf_stage_add (stage, part, body->id);
    }
  kerf_stage_remove (stage, body->id);
}

static void
free_body (KerfStage *stage, const KerfBody *body)
{
  KerfBody *freed = kerf_body_copy (body);

  freed->group = KERF_NO_GROUP;
  kerf_stage_replace (stage, freed);
}

/* Among the bodies of @stage that come from @targets, or that were in a group with one. */
static gboolean
has_captives (const KerfStage *stage, const GPtrArray *targets, const KerfJob *job)
{
  guint32 count = stage->bodies->len;
  g_autoptr (GHashTable) ids = kerf_bodies_index (targets);
  g_autoptr (GHashTable) groups = g_hash_table_new (g_int64_hash, g_int64_equal);
  g_autofree const KerfMesh **solids = kerf_bodies_list_meshes (stage->bodies);
  g_autofree guint32 *sets = kerf_sets_new (count);

  for (guint i = 0; i < targets->len; i++)
    if (((const KerfBody *) targets->pdata[i])->group != KERF_NO_GROUP)
      g_hash_table_add (groups, &((KerfBody *) targets->pdata[i])->group);
  for (guint32 i = 0; i < count; i++)
    {
      const KerfBody *body = stage->bodies->pdata[i];

      if (!kerf_mesh_is_closed (body->mesh)
          || !(kerf_body_id_get_serial (body->id) == stage->serial || g_hash_table_contains (ids, &body->id)
               || g_hash_table_contains (groups, &body->group)))
        solids[i] = NULL;
    }
  kerf_solids_join_captive (solids, count, TRUE, sets, job);
  return kerf_sets_number (sets, count) < count;
}

static gboolean
apply (const KerfStep *step, KerfStage *stage, const KerfJob *job, GError **error)
{
  g_autoptr (GPtrArray) bodies = kerf_stage_dup_targets (stage, error);

  if (bodies == NULL)
    return FALSE;

  KerfSeparateReport *report = g_new0 (KerfSeparateReport, 1);
  KerfJob separating = kerf_job_stage (job, 0, 0.3), testing = kerf_job_stage (job, 0.3, 1);
  gboolean has_changed = FALSE;

  kerf_stage_take_report (stage, report, g_free);
  for (guint i = 0; i < bodies->len; i++)
    {
      const KerfBody *body = bodies->pdata[i];
      KerfJob body_job = kerf_job_stage (&separating, (double) i / bodies->len, (i + 1.0) / bodies->len);
      g_autoptr (GPtrArray) meshes = separate_mesh (body->mesh, &body_job);

      if (!kerf_job_check (job, error))
        return FALSE;
      report->n_parts += meshes->len;
      if (meshes->len > 1)
        replace_body (stage, body, meshes);
      else if (body->group != KERF_NO_GROUP)
        free_body (stage, body);
      has_changed |= meshes->len > 1 || body->group != KERF_NO_GROUP;
    }
  if (has_changed)
    {
      report->frees_captives = has_captives (stage, bodies, &testing);
      return TRUE;
    }
  if (bodies->len > 1)
    return kerf_fail (error, KERF_ERROR_IMPOSSIBLE,
                      _ ("Each of these parts is one piece, so there is nothing to separate."));
  /* Translators: %s is a part's name. */
  return kerf_fail (error, KERF_ERROR_IMPOSSIBLE, _ ("“%s” is one piece, so there is nothing to separate."),
                    ((const KerfBody *) bodies->pdata[0])->name);
}

static char *
describe (const KerfStep *step)
{
  return g_strdup (_ ("Separate"));
}

static char *
dup_warning (const KerfStage *stage)
{
  if (!((const KerfSeparateReport *) stage->report)->frees_captives)
    return NULL;
  return g_strdup (_ (
      "Some of these parts hold each other, like the links of a chain. Printed apart, they may not go together again."));
}

const KerfStepKind kerf_step_separate_kind = {
  .name = "separate",
  .format = 2,
  .size = sizeof (KerfStep),
  .params = PARAMS,
  .describe = describe,
  .apply = apply,
  .min_files = 1,
  .max_files = 1,
  .results = RESULTS,
  .dup_warning = dup_warning,
};

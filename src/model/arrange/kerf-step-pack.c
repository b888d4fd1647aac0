#include "arrange/kerf-step-pack.h"

#include "document/kerf-body-group.h"
#include "machine/kerf-machine.h"

/* New numbers, from 1 without gaps, for the builds of the bodies that are not in @packed. */
static guint *
renumber_other_builds (const GPtrArray *bodies, GHashTable *packed, guint *out_count)
{
  guint highest = 0, *numbers;

  for (guint i = 0; i < bodies->len; i++)
    highest = MAX (highest, ((const KerfBody *) bodies->pdata[i])->build);
  numbers = g_new0 (guint, highest + 1);
  for (guint i = 0; i < bodies->len; i++)
    {
      const KerfBody *body = bodies->pdata[i];

      if (body->build && !g_hash_table_contains (packed, &body->id))
        numbers[body->build] = 1;
    }
  *out_count = 0;
  for (guint build = 1; build <= highest; build++)
    if (numbers[build])
      numbers[build] = ++*out_count;
  return numbers;
}

gboolean
kerf_stage_pack_parts (KerfStage *stage, const GPtrArray *parts, const KerfTransform *rotations,
                       const KerfPackOptions *options, const KerfJob *job, GError **error)
{
  g_autoptr (GHashTable) packed = g_hash_table_new (g_int64_hash, g_int64_equal);
  g_autoptr (GPtrArray) meshes = kerf_mesh_array_new ();
  g_autofree KerfPlacement *placements = kerf_new (KerfPlacement, parts->len);
  g_autofree guint *numbers = NULL;
  guint n_earlier;

  for (guint i = 0; i < parts->len && !kerf_job_is_cancelled (job); i++)
    {
      const GPtrArray *part = parts->pdata[i];
      g_autoptr (KerfMesh) whole = kerf_bodies_merge_meshes (part);

      g_ptr_array_add (meshes,
                       rotations != NULL ? kerf_mesh_transform (whole, rotations[i]) : kerf_mesh_ref (whole));
      for (guint k = 0; k < part->len; k++)
        g_hash_table_insert (packed, &((KerfBody *) part->pdata[k])->id, &placements[i]);
    }
  if (!kerf_job_check (job, error)
      || !kerf_pack ((const KerfMesh *const *) meshes->pdata, meshes->len, options, job, placements, error))
    return FALSE;
  for (guint i = 0; i < parts->len && rotations != NULL; i++)
    placements[i].placement = placements[i].build > 0
                                  ? kerf_transform_then (rotations[i], placements[i].placement)
                                  : kerf_transform_identity ();

  stage->has_packed = TRUE;
  numbers = renumber_other_builds (stage->bodies, packed, &n_earlier);
  for (guint i = 0; i < stage->bodies->len; i++)
    {
      const KerfBody *body = stage->bodies->pdata[i];
      const KerfPlacement *placement = g_hash_table_lookup (packed, &body->id);
      KerfBody *copy;

      if (!placement && body->build == numbers[body->build])
        continue;
      copy = kerf_body_copy (body);
      copy->build = numbers[body->build];
      if (placement)
        {
          copy->build = placement->build ? n_earlier + placement->build : 0;
          copy->placement = placement->placement;
        }
      kerf_stage_replace (stage, copy);
    }
  return TRUE;
}

gboolean
kerf_stage_pack (KerfStage *stage, const GPtrArray *bodies, const KerfPackOptions *options,
                 const KerfJob *job, GError **error)
{
  g_autoptr (GPtrArray) whole = kerf_bodies_complete_groups (stage->bodies, bodies);
  g_autoptr (GPtrArray) groups = kerf_bodies_list_groups (whole);

  return kerf_stage_pack_parts (stage, groups, NULL, options, job, error);
}

void
kerf_pack_options_serialize (KerfRecord *record, void *options)
{
  kerf_record_params (record, kerf_pack_params, options);
}

static void
init (KerfStep *step)
{
  ((KerfStepPack *) step)->options = kerf_pack_options_default (kerf_machine_preset (0).build_volume);
}

static char *
describe (const KerfStep *step)
{
  return g_strdup (_ ("Lay out in builds"));
}

static gboolean
apply (const KerfStep *step, KerfStage *stage, const KerfJob *job, GError **error)
{
  g_autoptr (GPtrArray) targets = kerf_stage_dup_targets (stage, error);

  return targets && kerf_stage_pack (stage, targets, &((const KerfStepPack *) step)->options, job, error);
}

const KerfStepKind kerf_step_pack_kind = {
  .name = "pack",
  .size = sizeof (KerfStepPack),
  .init = init,
  .params = kerf_pack_params,
  .options = offsetof (KerfStepPack, options),
  .describe = describe,
  .apply = apply,
};

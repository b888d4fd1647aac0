#include "arrange/kerf-step-pack.h"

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
kerf_stage_pack (KerfStage *stage, const GPtrArray *bodies, const KerfPackOptions *options,
                 const KerfJob *job, GError **error)
{
  g_autoptr (GArray) ids = kerf_bodies_dup_ids (bodies);
  g_autoptr (GHashTable) packed = g_hash_table_new (g_int64_hash, g_int64_equal);
  g_autofree const KerfMesh **meshes = kerf_bodies_list_meshes (bodies);
  g_autofree KerfPlacement *placements = g_new (KerfPlacement, ids->len);
  g_autofree guint *numbers = NULL;
  guint n_earlier;

  for (guint i = 0; i < ids->len; i++)
    g_hash_table_insert (packed, &g_array_index (ids, KerfBodyId, i), &placements[i]);
  if (!kerf_pack (meshes, ids->len, options, job, placements, error))
    return FALSE;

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

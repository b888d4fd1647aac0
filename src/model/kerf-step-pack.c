#include "kerf-step-pack.h"

#include "kerf-machine.h"

/* Numbers the builds of the bodies outside @packed from 1 without gaps, and returns how many there are. */
static guint
renumber_other_builds (KerfStage *stage, GHashTable *packed)
{
  g_autofree guint *numbers = NULL;
  guint highest = 0, count = 0;

  for (guint i = 0; i < stage->bodies->len; i++)
    highest = MAX (highest, ((const KerfBody *) stage->bodies->pdata[i])->build);
  numbers = g_new0 (guint, highest + 1);
  for (guint i = 0; i < stage->bodies->len; i++)
    {
      const KerfBody *body = stage->bodies->pdata[i];

      if (body->build && !g_hash_table_contains (packed, &body->id))
        numbers[body->build] = 1;
    }
  for (guint build = 1; build <= highest; build++)
    if (numbers[build])
      numbers[build] = ++count;

  for (guint i = 0; i < stage->bodies->len; i++)
    {
      const KerfBody *body = stage->bodies->pdata[i];

      if (body->build != numbers[body->build])
        {
          KerfBody *copy = kerf_body_copy (body);

          copy->build = numbers[body->build];
          kerf_stage_replace (stage, copy);
        }
    }
  return count;
}

gboolean
kerf_stage_pack (KerfStage *stage, const GPtrArray *bodies, const KerfPackOptions *options,
                 const KerfJob *job, GError **error)
{
  g_autoptr (GArray) ids = kerf_bodies_dup_ids (bodies);
  g_autoptr (GHashTable) packed = g_hash_table_new (g_int64_hash, g_int64_equal);
  g_autofree const KerfMesh **meshes = g_new (const KerfMesh *, ids->len);
  g_autofree KerfPlacement *placements = g_new (KerfPlacement, ids->len);
  guint n_earlier;

  for (guint i = 0; i < ids->len; i++)
    {
      meshes[i] = ((const KerfBody *) bodies->pdata[i])->mesh;
      g_hash_table_add (packed, &g_array_index (ids, KerfBodyId, i));
    }
  if (!kerf_pack (meshes, ids->len, options, job, placements, error))
    return FALSE;

  n_earlier = renumber_other_builds (stage, packed);
  for (guint i = 0; i < ids->len; i++)
    {
      KerfBody *body = kerf_body_copy (kerf_bodies_find (stage->bodies, g_array_index (ids, KerfBodyId, i)));

      body->build = placements[i].build ? n_earlier + placements[i].build : 0;
      body->placement = placements[i].placement;
      kerf_stage_replace (stage, body);
    }
  return TRUE;
}

void
kerf_pack_options_exchange (KerfRecord *record, void *value)
{
  KerfPackOptions *options = value;

  kerf_record_vec3 (record, "build_volume", &options->build_volume);
  kerf_record_number (record, "margin", &options->margin);
  kerf_record_number (record, "spacing", &options->spacing);
  kerf_record_flag (record, "keep_up", &options->keep_up);
  kerf_record_flag (record, "keep_spin", &options->keep_spin);
}

static void
pack_init (KerfStep *step)
{
  ((KerfStepPack *) step)->options = kerf_pack_options_default (kerf_machine_preset (0).build_volume);
}

static void
pack_exchange (KerfRecord *record, void *step)
{
  kerf_pack_options_exchange (record, &((KerfStepPack *) step)->options);
}

static char *
pack_describe (const KerfStep *step)
{
  return g_strdup (_("Lay out in builds"));
}

static gboolean
pack_apply (const KerfStep *step, KerfStage *stage, const KerfJob *job, GError **error)
{
  g_autoptr (GPtrArray) targets = kerf_stage_dup_targets (stage, error);

  return targets && kerf_stage_pack (stage, targets, &((const KerfStepPack *) step)->options, job, error);
}

const KerfStepKind kerf_step_pack_kind = {
  .name = "pack",
  .size = sizeof (KerfStepPack),
  .init = pack_init,
  .exchange = pack_exchange,
  .describe = pack_describe,
  .apply = pack_apply,
};

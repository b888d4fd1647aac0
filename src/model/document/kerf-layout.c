#include "document/kerf-layout.h"

#include "pack/pack.h"

gboolean
kerf_transform_is_rigid (const KerfTransform *transform)
{
  const KerfVec3 *rows = transform->rows;

  return fabs (kerf_vec3_length (rows[0]) - 1) < 1e-6 && fabs (kerf_vec3_length (rows[1]) - 1) < 1e-6
         && fabs (kerf_vec3_dot (rows[0], rows[1])) < 1e-6
         && kerf_vec3_distance (kerf_vec3_cross (rows[0], rows[1]), rows[2]) < 1e-6;
}

void
kerf_berth_serialize (KerfRecord *record, void *value)
{
  KerfBerth *berth = value;

  kerf_record_id (record, "body", &berth->body);
  kerf_record_uint (record, "build", &berth->build);
  kerf_record_transform (record, "placement", &berth->placement);
  if (kerf_record_is_reading (record)
      && (berth->build > KERF_MAX_PACKED_PIECES || !kerf_transform_is_rigid (&berth->placement)))
    kerf_record_reject (record, NULL);
}

void
kerf_stage_list_berths (const KerfStage *stage, GArray *berths)
{
  for (guint i = 0; i < stage->bodies->len && stage->has_packed; i++)
    {
      const KerfBody *body = stage->bodies->pdata[i];

      if (body->build > 0)
        g_array_append_vals (berths, &(KerfBerth){ body->id, body->build, body->placement }, 1);
    }
}

void
kerf_stage_restore_berths (KerfStage *stage, const GArray *berths, KerfIdFunc func, gpointer data)
{
  g_autoptr (GHashTable) bodies = kerf_bodies_index (stage->bodies);
  g_autoptr (GHashTable) by_body = g_hash_table_new (NULL, NULL);

  if (berths->len == 0 || !stage->has_packed)
    return;
  for (guint i = 0; i < berths->len; i++)
    {
      KerfBerth *berth = &g_array_index (berths, KerfBerth, i);
      KerfBodyId id = func (berth->body, data);

      if (!g_hash_table_contains (bodies, &id))
        return;
      g_hash_table_insert (by_body, g_hash_table_lookup (bodies, &id), berth);
    }
  for (guint i = 0; i < stage->bodies->len; i++)
    {
      const KerfBerth *berth = g_hash_table_lookup (by_body, stage->bodies->pdata[i]);
      KerfBody *body = kerf_body_copy (stage->bodies->pdata[i]);

      body->build = berth != NULL ? berth->build : 0;
      body->placement = berth != NULL ? berth->placement : kerf_transform_identity ();
      kerf_stage_replace (stage, body);
    }
}

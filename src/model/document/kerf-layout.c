#include "document/kerf-layout.h"

#include "document/kerf-grouping.h"
#include "pack/pack.h"

/* Of a rotation's entries. Other programs that write projects may round them to float32. */
#define RIGID_TOLERANCE 1e-6

gboolean
kerf_transform_is_rigid (const KerfTransform *transform)
{
  const KerfVec3 *rows = transform->rows;

  return fabs (kerf_vec3_length (rows[0]) - 1) < RIGID_TOLERANCE
         && fabs (kerf_vec3_length (rows[1]) - 1) < RIGID_TOLERANCE
         && fabs (kerf_vec3_dot (rows[0], rows[1])) < RIGID_TOLERANCE
         && kerf_vec3_distance (kerf_vec3_cross (rows[0], rows[1]), rows[2]) < RIGID_TOLERANCE;
}

void
kerf_packed_body_serialize (KerfRecord *record, void *value)
{
  KerfPackedBody *packed = value;

  kerf_record_id (record, "body", &packed->body);
  kerf_record_uint (record, "build", &packed->build);
  kerf_record_transform (record, "placement", &packed->placement);
  if (kerf_record_is_reading (record)
      && (packed->build > KERF_MAX_PACKED_PIECES || !kerf_transform_is_rigid (&packed->placement)))
    kerf_record_reject (record, NULL);
}

void
kerf_stage_list_layout (const KerfStage *stage, GArray *layout)
{
  for (guint i = 0; i < stage->bodies->len && stage->has_packed; i++)
    {
      const KerfBody *body = stage->bodies->pdata[i];

      if (body->build > 0)
        g_array_append_vals (
            layout, &(KerfPackedBody){ .body = body->id, .build = body->build, .placement = body->placement },
            1);
    }
}

void
kerf_stage_restore_layout (KerfStage *stage, const GArray *layout, KerfIdFunc func, gpointer data)
{
  g_autoptr (GHashTable) bodies = kerf_bodies_index (stage->bodies);
  g_autoptr (GHashTable) by_body = g_hash_table_new (NULL, NULL);
  g_autoptr (GPtrArray) restored = kerf_bodies_new ();

  if (layout->len == 0 || !stage->has_packed)
    return;
  for (guint i = 0; i < layout->len; i++)
    {
      KerfPackedBody *packed = &g_array_index (layout, KerfPackedBody, i);
      KerfBodyId id = func (packed->body, data);

      if (!g_hash_table_contains (bodies, &id))
        return;
      g_hash_table_insert (by_body, g_hash_table_lookup (bodies, &id), packed);
    }
  for (guint i = 0; i < stage->bodies->len; i++)
    {
      const KerfPackedBody *packed = g_hash_table_lookup (by_body, stage->bodies->pdata[i]);
      KerfBody *body = kerf_body_copy (stage->bodies->pdata[i]);

      body->build = packed != NULL ? packed->build : 0;
      body->placement = packed != NULL ? packed->placement : kerf_transform_identity ();
      g_ptr_array_add (restored, body);
    }
  if (kerf_bodies_have_valid_groups (restored))
    for (guint i = 0; i < restored->len; i++)
      kerf_stage_replace (stage, kerf_body_ref (restored->pdata[i]));
}

#include "arrange/kerf-step-orient.h"

#include "arrange/kerf-step-pack.h"
#include "document/kerf-grouping.h"
#include "document/kerf-layout.h"

/* The bodies of one part that the stage still has. */
typedef struct
{
  GPtrArray *bodies;
  KerfTransform rotation;
} Part;

static void
part_clear (gpointer part)
{
  g_ptr_array_unref (((Part *) part)->bodies);
}

void
kerf_step_orient_add_part (KerfStepOrient *self, const GPtrArray *bodies, const KerfTransform *rotation)
{
  guint part =
      self->turns->len > 0 ? g_array_index (self->turns, KerfTurn, self->turns->len - 1).part + 1 : 0;

  for (guint i = 0; i < bodies->len; i++)
    {
      KerfTurn turn = { .body = ((const KerfBody *) bodies->pdata[i])->id,
                        .part = part,
                        .rotation = *rotation };

      turn.rotation.shift = kerf_vec3 (0, 0, 0);
      g_array_append_val (self->turns, turn);
      g_array_append_val (self->step.targets, turn.body);
    }
}

static GArray *
gather_parts (const KerfStepOrient *self, const GPtrArray *targets, GError **error)
{
  g_autoptr (GArray) parts = g_array_new (FALSE, FALSE, sizeof (Part));
  g_autoptr (GHashTable) unturned = kerf_bodies_index (targets);
  const KerfTurn *previous = NULL;

  g_array_set_clear_func (parts, part_clear);
  for (guint i = 0; i < self->turns->len; i++)
    {
      const KerfTurn *turn = &g_array_index (self->turns, KerfTurn, i);
      gpointer body;

      if (!kerf_transform_is_rigid (&turn->rotation) || kerf_vec3_length (turn->rotation.shift) != 0)
        {
          g_set_error (error, KERF_ERROR, KERF_ERROR_SETTING, _ ("A pose must be a pure rotation."));
          return NULL;
        }
      if (!g_hash_table_steal_extended (unturned, &turn->body, NULL, &body))
        continue;
      if (previous == NULL || previous->part != turn->part)
        g_array_append_vals (parts, &(Part){ .bodies = kerf_bodies_new (), .rotation = turn->rotation }, 1);
      g_ptr_array_add (g_array_index (parts, Part, parts->len - 1).bodies, kerf_body_ref (body));
      previous = turn;
    }
  return g_steal_pointer (&parts);
}

static void
stand_part (const Part *part, KerfStage *stage, const KerfJob *job)
{
  KerfBox turned_box = kerf_bodies_box_after (part->bodies, part->rotation);
  KerfTransform stood = part->rotation;

  stood.shift =
      kerf_vec3_sub (kerf_box_centre (kerf_bodies_get_box (part->bodies)), kerf_box_centre (turned_box));
  stood.shift.z = -turned_box.min.z;

  for (guint i = 0; i < part->bodies->len && !kerf_job_is_cancelled (job); i++)
    {
      const KerfBody *body = part->bodies->pdata[i];
      KerfBody *turned = kerf_body_transform (body, stood);

      turned->explode = kerf_transform_direction (&stood, body->explode);
      kerf_stage_replace (stage, turned);
    }
  kerf_stage_detach (stage, part->bodies);
}

/* A group goes whole with the first part that has one of its bodies. */
static gboolean
pack_parts (const KerfStepOrient *self, const GArray *parts, KerfStage *stage, const KerfJob *job,
            GError **error)
{
  g_autoptr (GPtrArray) groups = kerf_bodies_list_groups (stage->bodies);
  g_autoptr (GHashTable) untaken = g_hash_table_new (g_int64_hash, g_int64_equal);
  g_autoptr (GPtrArray) wholes = g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref);
  g_autofree KerfTransform *rotations = kerf_new (KerfTransform, parts->len);
  KerfPackOptions options = self->packing;

  for (guint g = 0; g < groups->len; g++)
    g_hash_table_insert (untaken, &((KerfBody *) ((GPtrArray *) groups->pdata[g])->pdata[0])->group,
                         groups->pdata[g]);
  for (guint i = 0; i < parts->len; i++)
    {
      const Part *part = &g_array_index (parts, Part, i);
      g_autoptr (GPtrArray) whole = kerf_bodies_new ();

      for (guint k = 0; k < part->bodies->len; k++)
        {
          const KerfBody *body = part->bodies->pdata[k];
          gpointer group;

          if (body->group == KERF_NO_GROUP)
            g_ptr_array_add (whole, kerf_body_ref (body));
          else if (g_hash_table_steal_extended (untaken, &body->group, NULL, &group))
            for (guint m = 0; m < ((GPtrArray *) group)->len; m++)
              g_ptr_array_add (whole, kerf_body_ref (((GPtrArray *) group)->pdata[m]));
        }
      rotations[wholes->len] = part->rotation;
      if (whole->len > 0)
        g_ptr_array_add (wholes, g_steal_pointer (&whole));
    }
  options.keep_up = TRUE;
  return kerf_stage_pack_parts (stage, wholes, rotations, &options, job, error);
}

static gboolean
apply (const KerfStep *step, KerfStage *stage, const KerfJob *job, GError **error)
{
  const KerfStepOrient *self = (const KerfStepOrient *) step;
  g_autoptr (GPtrArray) targets = kerf_stage_dup_targets (stage, error);
  g_autoptr (GArray) parts = targets != NULL ? gather_parts (self, targets, error) : NULL;

  if (parts == NULL)
    return FALSE;
  if (self->pack)
    return pack_parts (self, parts, stage, job, error);

  for (guint i = 0; i < parts->len; i++)
    stand_part (&g_array_index (parts, Part, i), stage, job);
  return kerf_job_check (job, error);
}

static void
serialize_turn (KerfRecord *record, void *value)
{
  KerfTurn *turn = value;

  kerf_record_id (record, "body", &turn->body);
  kerf_record_uint (record, "part", &turn->part);
  kerf_record_transform (record, "rotation", &turn->rotation);
}

static void
serialize (KerfRecord *record, void *step)
{
  KerfStepOrient *self = step;

  kerf_record_array (record, "turns", serialize_turn, self->turns, NULL);
  kerf_record_flag (record, "pack", &self->pack);
  kerf_record_object (record, "packing", kerf_pack_options_serialize, &self->packing);
}

static void
map_ids (KerfStep *step, KerfIdFunc func, gpointer data)
{
  GArray *turns = ((KerfStepOrient *) step)->turns;

  for (guint i = 0; i < turns->len; i++)
    g_array_index (turns, KerfTurn, i).body = func (g_array_index (turns, KerfTurn, i).body, data);
}

static void
init (KerfStep *step)
{
  KerfStepOrient *self = (KerfStepOrient *) step;

  self->turns = g_array_new (FALSE, FALSE, sizeof (KerfTurn));
  self->packing = kerf_pack_options_default (kerf_vec3 (0, 0, 0));
}

static void
clear (KerfStep *step)
{
  g_array_unref (((KerfStepOrient *) step)->turns);
}

static char *
describe (const KerfStep *step)
{
  return g_strdup (((const KerfStepOrient *) step)->pack ? _ ("Orient and lay out in builds") : _ ("Orient"));
}

const KerfStepKind kerf_step_orient_kind = {
  .name = "orient",
  .size = sizeof (KerfStepOrient),
  .init = init,
  .clear = clear,
  .serialize = serialize,
  .describe = describe,
  .apply = apply,
  .map_ids = map_ids,
};

#include "document/kerf-grouping.h"

#include "base/box-tree.h"
#include "base/sets.h"
#include "cut/cut.h"
#include "query/captive.h"

KerfGroupId
kerf_stage_reserve_groups (KerfStage *stage, guint count)
{
  stage->last_group += count;
  return stage->last_group - count + 1;
}

static const KerfBody *
get_body (const KerfStage *stage, guint index)
{
  return stage->bodies->pdata[index];
}

static void
set_group (KerfStage *stage, const KerfBody *body, KerfGroupId group)
{
  if (body->group == group)
    return;

  KerfBody *copy = kerf_body_copy (body);

  copy->group = group;
  kerf_stage_replace (stage, copy);
}

/* Disjoint sets over the bodies of @stage, which are its groups. */
static guint32 *
make_sets (const KerfStage *stage)
{
  guint32 *sets = kerf_bodies_number_groups (stage->bodies, NULL);
  g_autofree guint32 *firsts = kerf_new_indices (stage->bodies->len);

  for (guint i = 0; i < stage->bodies->len; i++)
    sets[i] = firsts[sets[i]] = MIN (firsts[sets[i]], i);
  return sets;
}

/* A set keeps the group of its first body, so that bodies which nothing happened to stay the very same. */
static void
adopt_sets (KerfStage *stage, guint32 *sets)
{
  for (guint i = 0; i < stage->bodies->len; i++)
    {
      guint32 root = kerf_sets_find (sets, i);

      if (root != i && get_body (stage, root)->group == KERF_NO_GROUP)
        set_group (stage, get_body (stage, root), kerf_stage_reserve_groups (stage, 1));
      set_group (stage, get_body (stage, i), get_body (stage, root)->group);
    }
}

static void
join_materials (const KerfStage *stage, const guint8 *is_chosen, guint32 *sets)
{
  g_auto (KerfBoxTree) others = { 0 };
  g_auto (KerfIndices) near = { 0 };

  for (guint i = 0; i < stage->bodies->len; i++)
    if (get_body (stage, i)->nozzle != 0)
      kerf_box_tree_add (&others, get_body (stage, i)->mesh->box, i);
  kerf_box_tree_build (&others);
  for (guint i = 0; i < stage->bodies->len; i++)
    {
      const KerfBody *body = get_body (stage, i);

      kerf_box_tree_list (&others, kerf_box_grow (body->mesh->box, KERF_MATERIAL_GAP), &near);
      for (size_t k = 0; k < near.count; k++)
        {
          const KerfBody *other = get_body (stage, near.items[k]);

          if ((is_chosen[i] || is_chosen[near.items[k]]) && body->nozzle != other->nozzle
              && kerf_bodies_lie_together (body, other))
            kerf_sets_join (sets, i, near.items[k]);
        }
    }
}

void
kerf_stage_bind_materials (KerfStage *stage, const GPtrArray *bodies)
{
  g_autoptr (GHashTable) ids = kerf_bodies_index (bodies);
  g_autofree guint8 *is_chosen = kerf_new (guint8, stage->bodies->len);
  g_autofree guint32 *sets = make_sets (stage);

  for (guint i = 0; i < stage->bodies->len; i++)
    is_chosen[i] = g_hash_table_contains (ids, &get_body (stage, i)->id);
  join_materials (stage, is_chosen, sets);
  adopt_sets (stage, sets);
}

/* Earlier bodies take part only where a new one reaches, and are bound only together with a new one: those
 * that were set free or cut apart stay so. */
static void
join_captive (const KerfStage *stage, const guint8 *is_new, guint32 *sets, const KerfJob *job)
{
  guint count = stage->bodies->len;
  g_autofree const KerfMesh **solids = kerf_bodies_list_meshes (stage->bodies);
  g_autofree guint32 *held = kerf_copy (guint32, sets, count);
  g_autofree guint8 *has_new = kerf_new0 (guint8, count);
  KerfBox reach = kerf_box_empty ();

  for (guint i = 0; i < count; i++)
    if (is_new[i])
      reach = kerf_box_union (reach, solids[i]->box);
  for (guint i = 0; i < count; i++)
    if (!kerf_mesh_is_closed (solids[i]) || get_body (stage, i)->build > 0
        || !kerf_box_overlaps (solids[i]->box, reach))
      solids[i] = NULL;
  kerf_solids_join_captive (solids, count, TRUE, held, job);
  for (guint i = 0; i < count; i++)
    has_new[kerf_sets_find (held, i)] |= is_new[i];
  for (guint i = 0; i < count; i++)
    if (has_new[kerf_sets_find (held, i)])
      kerf_sets_join (sets, i, kerf_sets_find (held, i));
}

gboolean
kerf_stage_bind_opened (KerfStage *stage, const KerfJob *job, GError **error)
{
  g_autofree guint8 *is_new = kerf_new (guint8, stage->bodies->len);
  KerfGroupId before = stage->last_group;

  for (guint i = 0; i < stage->bodies->len; i++)
    {
      KerfGroupId number = get_body (stage, i)->group;

      is_new[i] = kerf_body_id_get_serial (get_body (stage, i)->id) == stage->serial;
      if (is_new[i] && number != KERF_NO_GROUP)
        {
          stage->last_group = MAX (stage->last_group, before + number);
          set_group (stage, get_body (stage, i), before + number);
        }
    }

  g_autofree guint32 *sets = make_sets (stage);

  join_materials (stage, is_new, sets);
  join_captive (stage, is_new, sets, job);
  adopt_sets (stage, sets);
  return kerf_job_check (job, error);
}

void
kerf_stage_detach (KerfStage *stage, const GPtrArray *bodies)
{
  g_autofree guint32 *numbers = kerf_bodies_number_groups (bodies, NULL);
  KerfGroupId first = kerf_stage_reserve_groups (stage, bodies->len);

  for (guint i = 0; i < bodies->len; i++)
    {
      const KerfBody *body = bodies->pdata[i];

      if (body->group != KERF_NO_GROUP)
        set_group (stage, kerf_stage_find (stage, body->id), first + numbers[i]);
    }
}

static gboolean
is_scattered (const GPtrArray *group)
{
  for (guint i = 1; i < group->len; i++)
    if (!kerf_bodies_lie_together (group->pdata[0], group->pdata[i]))
      return TRUE;
  return FALSE;
}

void
kerf_stage_settle_groups (KerfStage *stage)
{
  g_autoptr (GPtrArray) groups = kerf_bodies_list_groups (stage->bodies);

  for (guint g = 0; g < groups->len; g++)
    {
      const GPtrArray *group = groups->pdata[g];

      if (group->len == 1)
        set_group (stage, group->pdata[0], KERF_NO_GROUP);
      else if (is_scattered (group))
        for (guint i = 0; i < group->len; i++)
          {
            KerfBody *unpacked = kerf_body_copy (group->pdata[i]);

            unpacked->build = 0;
            unpacked->placement = kerf_transform_identity ();
            kerf_stage_replace (stage, unpacked);
          }
    }
}

gboolean
kerf_bodies_have_valid_groups (const GPtrArray *bodies)
{
  g_autoptr (GPtrArray) groups = kerf_bodies_list_groups (bodies);

  for (guint g = 0; g < groups->len; g++)
    {
      const GPtrArray *group = groups->pdata[g];

      if (is_scattered (group)
          || (group->len == 1 && ((const KerfBody *) group->pdata[0])->group != KERF_NO_GROUP))
        return FALSE;
    }
  return TRUE;
}

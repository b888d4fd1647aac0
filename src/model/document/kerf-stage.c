#include "document/kerf-stage.h"

#include "document/kerf-grouping.h"

KerfStage *
kerf_stage_new (const KerfStage *before, const KerfStep *step, guint serial, const KerfJob *job,
                GError **error)
{
  if (step->kind->params != NULL
      && !kerf_params_check (step->kind->params, kerf_step_get_options (step), error))
    return NULL;

  g_autoptr (KerfStage) stage = g_atomic_rc_box_new0 (KerfStage);

  stage->step = kerf_step_ref (step);
  stage->serial = serial;
  stage->bodies = kerf_bodies_new ();
  if (before != NULL)
    {
      stage->n_coloured = before->n_coloured;
      stage->last_group = before->last_group;
      for (guint i = 0; i < before->bodies->len; i++)
        g_ptr_array_add (stage->bodies, kerf_body_ref (before->bodies->pdata[i]));
    }

  if (!step->kind->apply (step, stage, job, error) || !kerf_job_check (job, error))
    return NULL;
  kerf_stage_settle_groups (stage);
  return g_steal_pointer (&stage);
}

KerfStage *
kerf_stage_ref (const KerfStage *stage)
{
  return g_atomic_rc_box_acquire ((KerfStage *) stage);
}

static void
stage_clear (gpointer data)
{
  KerfStage *stage = data;

  kerf_stage_take_report (stage, NULL, NULL);
  g_ptr_array_unref (stage->bodies);
  kerf_step_unref (stage->step);
  g_clear_pointer (&stage->fitted, kerf_step_unref);
}

void
kerf_stage_unref (KerfStage *stage)
{
  g_atomic_rc_box_release_full (stage, stage_clear);
}

GPtrArray *
kerf_step_dup_targets (const KerfStep *step, const GPtrArray *bodies, GError **error)
{
  const GArray *ids = step->targets;
  g_autoptr (GHashTable) wanted = g_hash_table_new (g_int64_hash, g_int64_equal);
  g_autoptr (GPtrArray) targets = kerf_bodies_new ();

  for (guint i = 0; i < ids->len; i++)
    g_hash_table_add (wanted, &g_array_index (ids, KerfBodyId, i));
  for (guint i = 0; i < bodies->len; i++)
    {
      const KerfBody *body = bodies->pdata[i];

      if (ids->len == 0 || g_hash_table_contains (wanted, &body->id))
        g_ptr_array_add (targets, kerf_body_ref (body));
    }

  if (targets->len > 0)
    return g_steal_pointer (&targets);
  g_set_error_literal (error, KERF_ERROR, KERF_ERROR_IMPOSSIBLE,
                       _ ("None of the parts that this step works on is in the document."));
  return NULL;
}

GPtrArray *
kerf_stage_dup_targets (const KerfStage *stage, GError **error)
{
  return kerf_step_dup_targets (stage->step, stage->bodies, error);
}

/* The number of bodies when none has @id. Steps visit the bodies in order, so starting where the last search
 * ended keeps a step on all of them linear. */
static guint
find_body (KerfStage *stage, KerfBodyId id)
{
  guint count = stage->bodies->len;

  for (guint i = 0; id != 0 && i < count; i++)
    {
      guint index = (stage->last_found + i) % count;

      if (((const KerfBody *) stage->bodies->pdata[index])->id == id)
        return stage->last_found = index;
    }
  return count;
}

const KerfBody *
kerf_stage_find (KerfStage *stage, KerfBodyId id)
{
  guint index = find_body (stage, id);

  return index < stage->bodies->len ? stage->bodies->pdata[index] : NULL;
}

void
kerf_stage_add (KerfStage *stage, KerfBody *body, KerfBodyId before)
{
  body->parent = body->id;
  body->id = (KerfBodyId) stage->serial * KERF_IDS_PER_STEP + ++stage->n_made;
  if (!body->has_own_colour)
    body->colour = kerf_palette_colour (stage->n_coloured++);
  g_ptr_array_insert (stage->bodies, (int) find_body (stage, before), body);
}

void
kerf_stage_replace (KerfStage *stage, KerfBody *body)
{
  guint index = find_body (stage, body->id);

  g_assert (index < stage->bodies->len);
  kerf_body_unref (stage->bodies->pdata[index]);
  stage->bodies->pdata[index] = body;
}

void
kerf_stage_remove (KerfStage *stage, KerfBodyId id)
{
  g_ptr_array_remove_index (stage->bodies, find_body (stage, id));
}

void
kerf_stage_take_report (KerfStage *stage, gpointer report, GDestroyNotify free_report)
{
  if (stage->report != NULL)
    stage->free_report (stage->report);
  stage->report = report;
  stage->free_report = free_report;
}

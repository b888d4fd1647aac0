/* A body's id may change when its step is computed again, as when a plane is reversed or another one is
 * added. After each step the replay matches the new bodies to the saved origins (kerf-origin.c), and maps the
 * ids in later steps accordingly. An id maps to the same body or to none, never to another one. */
#include "history/kerf-replay-private.h"

/* No body has it. It stands for one that is lost, so that no other is taken for it. */
#define LOST_ID 1

/* For a body that went with its step. */
#define DROPPED_ID 0

typedef struct
{
  KerfBodyId old_id, id;
  const char *name; /* borrowed from the saved step */
} Remap;

typedef struct
{
  GHashTable *remaps;   /* a set, by old id, of the bodies that did not keep theirs */
  guint dropped_serial; /* 0 unless a step has been dropped */
} Replay;

static KerfBodyId
remap_id (KerfBodyId id, gpointer data)
{
  Replay *replay = data;
  const Remap *remap = g_hash_table_lookup (replay->remaps, &id);

  if (remap != NULL)
    return remap->id;
  return replay->dropped_serial != 0 && kerf_body_id_get_serial (id) == replay->dropped_serial ? DROPPED_ID
                                                                                               : id;
}

static void
add_remap (Replay *replay, const KerfOrigin *origin, KerfBodyId id)
{
  if (id != origin->id)
    g_hash_table_add (
        replay->remaps,
        g_memdup2 (&(Remap){ .old_id = origin->id, .id = id, .name = origin->name }, sizeof (Remap)));
}

static KerfStep *
remap_step (Replay *replay, const KerfStep *step)
{
  gboolean changes = FALSE;
  KerfStep *copy;

  for (guint i = 0; i < step->targets->len; i++)
    changes |= remap_id (g_array_index (step->targets, KerfBodyId, i), replay)
               != g_array_index (step->targets, KerfBodyId, i);
  if (!changes)
    return kerf_step_ref (step);

  copy = kerf_step_copy (step);
  g_array_set_size (copy->targets, 0);
  for (guint i = 0; i < step->targets->len; i++)
    {
      KerfBodyId id = remap_id (g_array_index (step->targets, KerfBodyId, i), replay);

      if (id != DROPPED_ID)
        g_array_append_val (copy->targets, id);
    }
  /* No targets would mean all bodies. */
  if (copy->targets->len == 0)
    g_array_append_vals (copy->targets, &(KerfBodyId){ LOST_ID }, 1);
  if (copy->kind->map_ids != NULL)
    copy->kind->map_ids (copy, remap_id, replay);
  return copy;
}

/* @step still has its old ids. */
static gboolean
check_targets (Replay *replay, const KerfStep *step, const KerfStage *before, GError **error)
{
  g_autoptr (GHashTable) present = before != NULL ? kerf_bodies_index (before->bodies) : NULL;

  for (guint i = 0; i < step->targets->len && present != NULL; i++)
    {
      KerfBodyId old_id = g_array_index (step->targets, KerfBodyId, i), id = remap_id (old_id, replay);
      const Remap *remap = g_hash_table_lookup (replay->remaps, &old_id);

      if (id == DROPPED_ID || g_hash_table_contains (present, &id))
        continue;
      if (remap == NULL)
        return kerf_fail (error, KERF_ERROR_IMPOSSIBLE,
                          _ ("It works on a part that is no longer there. Remove that step first."));
      return kerf_fail (
          error, KERF_ERROR_IMPOSSIBLE,
          _ ("It works on “%s”, and none of the new pieces is clearly that one. Remove that step first."),
          remap->name);
    }
  return TRUE;
}

static void
match_bodies (Replay *replay, const KerfSavedStep *saved, const KerfStage *stage, const KerfStage *before)
{
  g_autoptr (GArray) old_origins = g_array_new (FALSE, FALSE, sizeof (KerfOrigin));
  g_autoptr (GArray) new_origins = kerf_origins_new ();
  g_autofree KerfBodyId *matches = NULL;

  for (guint i = 0; i < saved->origins->len; i++)
    {
      KerfOrigin origin = g_array_index (saved->origins, KerfOrigin, i);

      if (origin.parent != 0 && remap_id (origin.parent, replay) == DROPPED_ID)
        {
          add_remap (replay, &origin, DROPPED_ID);
          continue;
        }
      origin.parent = remap_id (origin.parent, replay);
      g_array_append_val (old_origins, origin);
    }
  kerf_stage_list_origins (stage, before, new_origins);
  matches = kerf_origins_match (saved->step, old_origins, stage->step, new_origins);
  for (guint i = 0; i < old_origins->len; i++)
    add_remap (replay, &g_array_index (old_origins, KerfOrigin, i), matches[i] != 0 ? matches[i] : LOST_ID);
}

/* Fails if the step works on a body that cannot be found again. */
static KerfStage *
apply_step (Replay *replay, const KerfSavedStep *saved, const KerfStep *replacement, const KerfStage *before,
            const KerfJob *job, GError **error)
{
  g_autoptr (KerfStep) step =
      replacement != NULL ? kerf_step_ref (replacement) : remap_step (replay, saved->step);
  KerfStage *stage = replacement != NULL || check_targets (replay, saved->step, before, error)
                         ? kerf_saved_step_apply (saved, step, before, job, error)
                         : NULL;

  if (stage == NULL)
    return NULL;
  match_bodies (replay, saved, stage, before);
  kerf_stage_restore_layout (stage, saved->layout, remap_id, replay);
  return stage;
}

/* Later steps do without the bodies that @saved added, but not without the pieces that it cut. */
static void
drop_step (Replay *replay, const KerfSavedStep *saved)
{
  replay->dropped_serial = saved->serial;
  for (guint i = 0; i < saved->origins->len; i++)
    if (g_array_index (saved->origins, KerfOrigin, i).sides != NULL)
      add_remap (replay, &g_array_index (saved->origins, KerfOrigin, i), LOST_ID);
}

static void
remap_waiting_step (Replay *replay, KerfSavedStep *saved)
{
  g_autoptr (KerfStep) old_step = saved->step;

  saved->step = remap_step (replay, old_step);
  for (guint i = 0; i < saved->origins->len; i++)
    {
      KerfOrigin *origin = &g_array_index (saved->origins, KerfOrigin, i);

      origin->parent = remap_id (origin->parent, replay);
    }
  for (guint i = 0; i < saved->layout->len; i++)
    g_array_index (saved->layout, KerfPackedBody, i).body =
        remap_id (g_array_index (saved->layout, KerfPackedBody, i).body, replay);
}

guint
kerf_replay (const GArray *steps, guint changed, const KerfStep *replacement, GPtrArray *stages,
             GArray *waiting, const KerfJob *job, GError **error)
{
  g_autoptr (GHashTable) remaps = g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL);
  Replay replay = { .remaps = remaps };
  guint n_passed = 0;

  for (guint i = 0; i < steps->len; i++)
    {
      const KerfSavedStep *saved = &g_array_index (steps, KerfSavedStep, i);
      const KerfStage *before = stages->len > 0 ? stages->pdata[stages->len - 1] : NULL;
      KerfJob part = kerf_job_stage (job, (double) i / steps->len, (i + 1.0) / steps->len);
      KerfStage *stage = NULL;

      if (i == changed && replacement == NULL)
        drop_step (&replay, saved);
      else if (waiting->len == 0
               && (stage =
                       apply_step (&replay, saved, i == changed ? replacement : NULL, before, &part, error))
                      != NULL)
        g_ptr_array_add (stages, stage);
      else
        remap_waiting_step (&replay, kerf_saved_steps_add_copy (waiting, saved, TRUE));
      n_passed += waiting->len == 0;
    }
  return n_passed;
}

#include "history/kerf-replay-private.h"

/* No body has it. It stands for one that is lost, so that no other can take its place. */
#define LOST_ID 1

/* For a body that went with its step. */
#define DROPPED_ID 0

typedef struct
{
  KerfBodyId old_id, id;
  char *name;
} Fate;

struct KerfReplay
{
  GHashTable *fates;   /* a set, by old id, of the bodies that did not keep theirs */
  GHashTable *skipped; /* serials */
};

static void
fate_free (gpointer data)
{
  g_autofree Fate *fate = data;

  g_free (fate->name);
}

KerfReplay *
kerf_replay_new (void)
{
  KerfReplay *replay = g_new (KerfReplay, 1);

  replay->fates = g_hash_table_new_full (g_int64_hash, g_int64_equal, fate_free, NULL);
  replay->skipped = g_hash_table_new (NULL, NULL);
  return replay;
}

void
kerf_replay_free (KerfReplay *replay)
{
  g_hash_table_unref (replay->fates);
  g_hash_table_unref (replay->skipped);
  g_free (replay);
}

static KerfBodyId
follow_id (KerfBodyId id, gpointer data)
{
  KerfReplay *replay = data;
  const Fate *fate = g_hash_table_lookup (replay->fates, &id);

  if (fate != NULL)
    return fate->id;
  return g_hash_table_contains (replay->skipped, GSIZE_TO_POINTER (kerf_body_id_get_serial (id))) ? DROPPED_ID
                                                                                                  : id;
}

static void
set_fate (KerfReplay *replay, const KerfOrigin *origin, KerfBodyId id)
{
  if (id != origin->id)
    g_hash_table_add (replay->fates,
                      g_memdup2 (&(Fate){ origin->id, id, g_strdup (origin->name) }, sizeof (Fate)));
}

static KerfStep *
follow_step (KerfReplay *replay, const KerfStep *step)
{
  gboolean changes = FALSE;
  KerfStep *copy;

  for (guint i = 0; i < step->targets->len; i++)
    changes |= follow_id (g_array_index (step->targets, KerfBodyId, i), replay)
               != g_array_index (step->targets, KerfBodyId, i);
  if (!changes)
    return kerf_step_ref (step);

  copy = kerf_step_copy (step);
  g_array_set_size (copy->targets, 0);
  for (guint i = 0; i < step->targets->len; i++)
    {
      KerfBodyId id = follow_id (g_array_index (step->targets, KerfBodyId, i), replay);

      if (id != DROPPED_ID)
        g_array_append_val (copy->targets, id);
    }
  /* No targets would mean all bodies. */
  if (copy->targets->len == 0)
    g_array_append_vals (copy->targets, &(KerfBodyId){ LOST_ID }, 1);
  if (copy->kind->map_ids != NULL)
    copy->kind->map_ids (copy, follow_id, replay);
  return copy;
}

/* @step still has its old ids. */
static gboolean
check_targets (KerfReplay *replay, const KerfStep *step, const KerfStage *before, GError **error)
{
  g_autoptr (GHashTable) present = before != NULL ? kerf_bodies_index (before->bodies) : NULL;

  for (guint i = 0; i < step->targets->len && present != NULL; i++)
    {
      KerfBodyId old_id = g_array_index (step->targets, KerfBodyId, i), id = follow_id (old_id, replay);
      const Fate *fate = g_hash_table_lookup (replay->fates, &old_id);

      if (id == DROPPED_ID || g_hash_table_contains (present, &id))
        continue;
      if (fate == NULL)
        return kerf_fail (error, KERF_ERROR_IMPOSSIBLE,
                          _ ("It works on a part that is no longer there. Remove that step first."));
      return kerf_fail (
          error, KERF_ERROR_IMPOSSIBLE,
          _ ("It works on “%s”, and none of the new pieces is clearly that one. Remove that step first."),
          fate->name);
    }
  return TRUE;
}

static void
follow_bodies (KerfReplay *replay, const KerfSavedStep *saved, const KerfStage *stage,
               const KerfStage *before)
{
  g_autoptr (GArray) old_origins = g_array_new (FALSE, FALSE, sizeof (KerfOrigin));
  g_autoptr (GArray) new_origins = kerf_origins_new ();
  g_autofree KerfBodyId *matches = NULL;

  for (guint i = 0; i < saved->origins->len; i++)
    {
      KerfOrigin origin = g_array_index (saved->origins, KerfOrigin, i);

      if (origin.parent != 0 && follow_id (origin.parent, replay) == DROPPED_ID)
        {
          set_fate (replay, &origin, DROPPED_ID);
          continue;
        }
      origin.parent = follow_id (origin.parent, replay);
      g_array_append_val (old_origins, origin);
    }
  kerf_stage_list_origins (stage, before, new_origins);
  matches = kerf_origins_match (saved->step, old_origins, stage->step, new_origins);
  for (guint i = 0; i < old_origins->len; i++)
    set_fate (replay, &g_array_index (old_origins, KerfOrigin, i), matches[i] != 0 ? matches[i] : LOST_ID);
}

KerfStage *
kerf_replay_apply (KerfReplay *replay, const KerfSavedStep *saved, const KerfStep *replacement,
                   const KerfStage *before, const KerfJob *job, GError **error)
{
  g_autoptr (KerfStep) step =
      replacement != NULL ? kerf_step_ref (replacement) : follow_step (replay, saved->step);
  KerfStage *stage = replacement != NULL || check_targets (replay, saved->step, before, error)
                         ? kerf_saved_step_apply (saved, step, before, job, error)
                         : NULL;

  if (stage == NULL)
    return NULL;
  follow_bodies (replay, saved, stage, before);
  kerf_stage_restore_berths (stage, saved->berths, follow_id, replay);
  return stage;
}

void
kerf_replay_skip (KerfReplay *replay, const KerfSavedStep *saved)
{
  g_hash_table_add (replay->skipped, GUINT_TO_POINTER (saved->serial));
  for (guint i = 0; i < saved->origins->len; i++)
    if (g_array_index (saved->origins, KerfOrigin, i).sides != NULL)
      set_fate (replay, &g_array_index (saved->origins, KerfOrigin, i), LOST_ID);
}

void
kerf_replay_update (KerfReplay *replay, KerfSavedStep *saved)
{
  g_autoptr (KerfStep) old_step = saved->step;

  saved->step = follow_step (replay, old_step);
  for (guint i = 0; i < saved->origins->len; i++)
    {
      KerfOrigin *origin = &g_array_index (saved->origins, KerfOrigin, i);

      origin->parent = follow_id (origin->parent, replay);
    }
  for (guint i = 0; i < saved->berths->len; i++)
    g_array_index (saved->berths, KerfBerth, i).body =
        follow_id (g_array_index (saved->berths, KerfBerth, i).body, replay);
}

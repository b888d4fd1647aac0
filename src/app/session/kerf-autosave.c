#include "session/kerf-autosave.h"

/* Between these, the delay is so many times what the last copy took: a huge project must not keep a core
 * busy while somebody drags a plane. */
#define SHORTEST_DELAY_SECONDS 3
#define LONGEST_DELAY_SECONDS 60
#define DELAY_RATIO 20

struct _KerfAutosave
{
  GObject parent_instance;
  KerfProjectFile *file;
  KerfSession *session;
  KerfRecovery *own, *offer;
  KerfProject *given_up; /* the work that a restoring under way is to replace */
  gboolean has_copy, has_warned;
  guint timer;
  double last_seconds;
};

static guint offer_changed_signal;

G_DEFINE_FINAL_TYPE (KerfAutosave, kerf_autosave, G_TYPE_OBJECT)

static void
start (KerfAutosave *self, const KerfWork *work, gpointer input)
{
  kerf_worker_start (kerf_session_get_worker (self->session), work, self, input);
}

typedef struct
{
  KerfRecovery *recovery;
  KerfProject *project; /* NULL to erase the copy */
  char *name, *origin;
  double seconds;
} Copy;

static void
copy_free (gpointer data)
{
  g_autofree Copy *copy = data;

  kerf_recovery_unref (copy->recovery);
  g_clear_pointer (&copy->project, kerf_project_free);
  g_free (copy->name);
  g_free (copy->origin);
}

static gpointer
run_copy (gpointer input, const KerfJob *job, GError **error)
{
  Copy *copy = input;
  g_autoptr (GTimer) timer = g_timer_new ();

  if (copy->project != NULL)
    kerf_recovery_write (copy->recovery, copy->project, copy->name, copy->origin, job, error);
  else
    kerf_recovery_erase (copy->recovery);
  copy->seconds = g_timer_elapsed (timer, NULL);
  return NULL;
}

static void
copy_done (gpointer owner, KerfOutcome *outcome)
{
  KerfAutosave *self = owner;

  if (outcome->error != NULL && !self->has_warned)
    kerf_session_fail (self->session, _ ("Unsaved Work Would Not Survive a Crash"), outcome->error);
  self->has_warned = outcome->error != NULL;
  self->last_seconds = ((Copy *) outcome->input)->seconds;
}

static const KerfWork copy_work = {
  .flags = KERF_WORK_QUIET | KERF_WORK_IN_TURN, .run = run_copy, .done = copy_done, .free_input = copy_free
};

/* Writes the copy, or unless it is @wanted erases it. */
static void
update_copy (KerfAutosave *self, gboolean wanted)
{
  Copy *copy;

  if (!wanted && !self->has_copy)
    return;
  self->has_copy = wanted;
  copy = g_new0 (Copy, 1);
  copy->recovery = kerf_recovery_ref (self->own);
  copy->project = wanted ? kerf_project_file_take_snapshot (self->file) : NULL;
  copy->name = kerf_project_file_dup_name (self->file);
  copy->origin = g_strdup (kerf_project_file_get_path (self->file));
  start (self, &copy_work, copy);
}

void
kerf_autosave_flush (KerfAutosave *self)
{
  g_clear_handle_id (&self->timer, g_source_remove);
  update_copy (self, kerf_project_file_is_modified (self->file));
}

static gboolean
timer_cb (gpointer data)
{
  KerfAutosave *self = data;

  /* Copies must not pile up behind a slow disk. */
  if (kerf_worker_is_pending (kerf_session_get_worker (self->session), &copy_work, self))
    return G_SOURCE_CONTINUE;
  self->timer = 0;
  kerf_autosave_flush (self);
  return G_SOURCE_REMOVE;
}

static void
file_changed_cb (KerfAutosave *self)
{
  guint delay =
      (guint) CLAMP (DELAY_RATIO * self->last_seconds, SHORTEST_DELAY_SECONDS, LONGEST_DELAY_SECONDS);

  if (!kerf_project_file_is_modified (self->file))
    kerf_autosave_flush (self);
  else if (self->timer == 0)
    self->timer = g_timeout_add_seconds (delay, timer_cb, self);
}

const KerfRecovery *
kerf_autosave_get_offer (KerfAutosave *self)
{
  return self->offer;
}

static void
take_offer (KerfAutosave *self, KerfRecovery *offer)
{
  self->offer = offer;
  g_signal_emit (self, offer_changed_signal, 0);
}

/* Erases the input, if there is one. */
static gpointer
run_search (gpointer input, const KerfJob *job, GError **error)
{
  if (input != NULL)
    kerf_recovery_erase (input);
  return kerf_recovery_claim_abandoned ();
}

static void
search_done (gpointer owner, KerfOutcome *outcome)
{
  take_offer (owner, g_steal_pointer (&outcome->result));
}

static const KerfWork search_work = {
  .flags = KERF_WORK_QUIET,
  .run = run_search,
  .done = search_done,
  .free_input = (GDestroyNotify) kerf_recovery_unref,
  .free_result = (GDestroyNotify) kerf_recovery_unref,
};

void
kerf_autosave_discard_offer (KerfAutosave *self)
{
  if (self->offer == NULL)
    return;
  start (self, &search_work, self->offer);
  take_offer (self, NULL);
}

static gpointer
run_restore (gpointer input, const KerfJob *job, GError **error)
{
  return kerf_recovery_load (input, job, error);
}

static void
restore_done (gpointer owner, KerfOutcome *outcome)
{
  KerfAutosave *self = owner;
  gboolean is_overtaken = kerf_project_file_has_new_work (self->file, self->given_up);

  kerf_discard_pointer (&self->given_up, kerf_project_free);
  if (outcome->error != NULL || is_overtaken)
    {
      take_offer (self, g_steal_pointer (&outcome->input));
      if (outcome->error != NULL)
        kerf_session_fail (self->session, _ ("Could Not Restore the Work"), outcome->error);
      else
        kerf_session_notice (self->session, _ ("Nothing was restored, because you made changes meanwhile"));
      return;
    }

  /* The restored work keeps its folder, so that there is a copy at every moment. */
  update_copy (self, FALSE);
  kerf_recovery_unref (self->own);
  self->own = g_steal_pointer (&outcome->input);
  self->has_copy = TRUE;
  kerf_project_file_restore (self->file, outcome->result, kerf_recovery_get_origin (self->own));
  start (self, &search_work, NULL);
}

void
kerf_autosave_restore_offer (KerfAutosave *self)
{
  static const KerfWork restore_work = {
    .title = N_ ("Restoring…"),
    .run = run_restore,
    .done = restore_done,
    .free_input = (GDestroyNotify) kerf_recovery_unref,
    .free_result = (GDestroyNotify) kerf_project_free,
  };

  if (self->offer == NULL)
    return;
  self->given_up = kerf_project_file_take_snapshot (self->file);
  start (self, &restore_work, self->offer);
  take_offer (self, NULL);
}

static void
kerf_autosave_finalize (GObject *object)
{
  KerfAutosave *self = KERF_AUTOSAVE (object);

  g_clear_handle_id (&self->timer, g_source_remove);
  g_clear_pointer (&self->offer, kerf_recovery_unref);
  kerf_discard_pointer (&self->given_up, kerf_project_free);
  kerf_recovery_unref (self->own);
  g_object_unref (self->file);
  G_OBJECT_CLASS (kerf_autosave_parent_class)->finalize (object);
}

static void
kerf_autosave_class_init (KerfAutosaveClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = kerf_autosave_finalize;
  offer_changed_signal = kerf_signal_new (klass, "offer-changed", 0);
}

static void
kerf_autosave_init (KerfAutosave *self)
{
  self->own = kerf_recovery_new ();
}

KerfAutosave *
kerf_autosave_new (KerfProjectFile *file)
{
  KerfAutosave *self = g_object_new (KERF_TYPE_AUTOSAVE, NULL);

  self->file = g_object_ref (file);
  self->session = kerf_project_file_get_session (file);
  kerf_connect (file, "changed", file_changed_cb, self);
  start (self, &search_work, NULL);
  return self;
}

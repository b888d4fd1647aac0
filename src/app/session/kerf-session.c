#include "session/kerf-session.h"

#include "base/kerf-settings.h"
#include "history/kerf-history.h"
#include "session/kerf-selection.h"

/* An edit that waits its turn. */
typedef struct
{
  const KerfEdit *kind;
  gpointer data;
  KerfDocument *document;
} Edit;

typedef struct
{
  KerfSettledFunc func;
  GWeakRef owner;
  gpointer data;
  GDestroyNotify free_data;
} Waiter;

struct _KerfSession
{
  GObject parent_instance;
  KerfWorker *worker;
  KerfHistory *history;
  KerfDocument *base;
  KerfSelection *selection; /* of the base */
  KerfMachine machine;
  KerfStep *draft;
  int editing;
  GQueue edits, waiters;
  const KerfEdit *running; /* or NULL */
  gboolean expects_commit;
};

enum
{
  CHANGED,
  NOTICE,
  FAILED,
  N_SIGNALS
};

static guint signals[N_SIGNALS];

G_DEFINE_FINAL_TYPE (KerfSession, kerf_session, G_TYPE_OBJECT)

static void
emit_changed (KerfSession *self, KerfChange what)
{
  g_signal_emit (self, signals[CHANGED], 0, (guint) what);
}

/* Follows the history and the step being edited. */
static void
update_base (KerfSession *self, KerfChange what)
{
  const KerfDocument *document = kerf_session_get_document (self);
  KerfSelection *earlier = self->selection;
  KerfDocument *earlier_base = self->base;

  self->base =
      self->editing < 0 ? kerf_document_ref (document) : kerf_document_truncate (document, self->editing);
  self->selection =
      kerf_selection_new (kerf_document_get_bodies (self->base), what & KERF_CHANGE_PROJECT ? NULL : earlier);
  kerf_selection_free (earlier);
  emit_changed (self, what | KERF_CHANGE_BODIES | KERF_CHANGE_SELECTION | KERF_CHANGE_VISIBILITY);
  kerf_discard_pointer (&earlier_base, kerf_document_unref);
}

static void
follow_history (KerfSession *self, KerfChange what)
{
  if (self->editing >= 0)
    what |= KERF_CHANGE_EDITING;
  self->editing = -1;
  update_base (self, what);
}

KerfWorker *
kerf_session_get_worker (KerfSession *self)
{
  return self->worker;
}

typedef struct
{
  GClosure closure;
  KerfChange changes;
  void (*func) (gpointer watcher, KerfChange what, KerfSession *session);
} Watch;

static void
marshal_watch (GClosure *closure, GValue *result, guint n_values, const GValue *values, gpointer hint,
               gpointer data)
{
  const Watch *watch = (const Watch *) closure;

  if (g_value_get_uint (&values[1]) & watch->changes)
    watch->func (closure->data, g_value_get_uint (&values[1]), g_value_get_object (&values[0]));
}

void
kerf_session_watch (KerfSession *self, KerfChange changes, GCallback func, gpointer watcher)
{
  Watch *watch = (Watch *) g_closure_new_object (sizeof (Watch), watcher);

  watch->changes = changes;
  watch->func = (void (*) (gpointer, KerfChange, KerfSession *)) func;
  g_closure_set_marshal (&watch->closure, marshal_watch);
  g_signal_connect_closure (self, "changed", &watch->closure, FALSE);
}

const KerfDocument *
kerf_session_get_document (KerfSession *self)
{
  return kerf_history_get_current (self->history);
}

const KerfDocument *
kerf_session_get_base (KerfSession *self)
{
  return self->base;
}

GPtrArray *
kerf_session_get_bodies (KerfSession *self)
{
  return kerf_document_get_bodies (self->base);
}

const KerfBody *
kerf_session_find_body (KerfSession *self, KerfBodyId id)
{
  return kerf_selection_find (self->selection, id);
}

static void
edit_free (gpointer data)
{
  Edit *edit = data;

  if (edit->kind->free_data != NULL && edit->data != NULL)
    edit->kind->free_data (edit->data);
  g_clear_pointer (&edit->document, kerf_document_unref);
  g_free (edit);
}

static void
waiter_free (gpointer data)
{
  Waiter *waiter = data;

  if (waiter->free_data != NULL)
    waiter->free_data (waiter->data);
  g_weak_ref_clear (&waiter->owner);
  g_free (waiter);
}

static gpointer run_edit (gpointer input, const KerfJob *job, GError **error);
static void edit_done (gpointer owner, KerfOutcome *outcome);

static const KerfWork edit_work = {
  .run = run_edit,
  .done = edit_done,
  .free_input = edit_free,
  .free_result = (GDestroyNotify) kerf_document_unref,
};

static void
abandon_edits (KerfSession *self)
{
  g_queue_clear_full (&self->edits, edit_free);
  g_queue_clear_full (&self->waiters, waiter_free);
  self->running = NULL;
  kerf_worker_stop (self->worker, &edit_work, self);
}

void
kerf_session_reset (KerfSession *self, const KerfDocument *document, const KerfMachine *machine,
                    const KerfStep *draft)
{
  abandon_edits (self);
  kerf_discard_pointer (&self->history, kerf_history_free);
  self->history = kerf_history_new (document);
  self->machine = *machine;
  g_clear_pointer (&self->draft, kerf_step_unref);
  self->draft = draft != NULL ? kerf_step_ref (draft) : NULL;
  follow_history (self, KERF_CHANGE_PROJECT | KERF_CHANGE_MACHINE | KERF_CHANGE_DRAFT | KERF_CHANGE_PENDING);
}

/* Pushing forgets what could have been redone, and those meshes must not be freed on this thread. */
static void
push_document (KerfSession *self, const KerfDocument *document)
{
  GPtrArray *undone = kerf_history_steal_undone (self->history);

  kerf_history_push (self->history, document);
  kerf_discard_pointer (&undone, g_ptr_array_unref);
}

void
kerf_session_commit (KerfSession *self, const KerfDocument *document)
{
  g_return_if_fail (!kerf_session_is_changing (self));

  push_document (self, document);
  follow_history (self, 0);
}

gboolean
kerf_session_get_expects_commit (KerfSession *self)
{
  return self->expects_commit;
}

void
kerf_session_set_expects_commit (KerfSession *self, gboolean expects)
{
  self->expects_commit = expects;
}

static void
advance_edits (KerfSession *self)
{
  if (self->running == NULL && !g_queue_is_empty (&self->edits))
    {
      Edit *edit = g_queue_pop_head (&self->edits);

      edit->document = kerf_document_ref (kerf_session_get_document (self));
      self->running = edit->kind;
      kerf_worker_start_titled (self->worker, &edit_work, edit->kind->title, self, edit);
    }
  while (!kerf_session_is_changing (self) && !g_queue_is_empty (&self->waiters))
    {
      Waiter *waiter = g_queue_pop_head (&self->waiters);
      g_autoptr (GObject) owner = g_weak_ref_get (&waiter->owner);

      if (owner != NULL)
        waiter->func (owner, waiter->data);
      waiter_free (waiter);
    }
}

static gpointer
run_edit (gpointer input, const KerfJob *job, GError **error)
{
  Edit *edit = input;
  g_autoptr (KerfDocument) document = edit->kind->run (edit->document, edit->data, job, error);

  return document != NULL && kerf_job_check (job, error) ? g_steal_pointer (&document) : NULL;
}

static void
adopt (KerfSession *self, const KerfDocument *document, KerfEditEffect effect)
{
  if (effect == KERF_EDIT_RESTARTS)
    {
      kerf_discard_pointer (&self->history, kerf_history_free);
      self->history = kerf_history_new (document);
      follow_history (self, KERF_CHANGE_PENDING | KERF_CHANGE_RESTARTED);
      return;
    }
  if (effect == KERF_EDIT_AMENDS)
    kerf_history_undo (self->history);
  push_document (self, document);
  follow_history (self, KERF_CHANGE_PENDING);
}

static void
edit_done (gpointer owner, KerfOutcome *outcome)
{
  KerfSession *self = owner;
  Edit *edit = outcome->input;

  self->running = NULL;
  if (outcome->error == NULL && outcome->result == edit->document)
    emit_changed (self, KERF_CHANGE_PENDING);
  else if (outcome->error == NULL)
    adopt (self, outcome->result, edit->kind->effect);
  else
    {
      if (g_error_matches (outcome->error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        g_queue_clear_full (&self->edits, edit_free);
      g_queue_clear_full (&self->waiters, waiter_free);
      kerf_session_fail (self, _ (edit->kind->failure), outcome->error);
      emit_changed (self, KERF_CHANGE_PENDING);
    }
  advance_edits (self);
}

void
kerf_session_start_edit (KerfSession *self, const KerfEdit *edit, gpointer data)
{
  g_queue_push_tail (&self->edits, g_memdup2 (&(Edit){ .kind = edit, .data = data }, sizeof (Edit)));
  advance_edits (self);
  emit_changed (self, KERF_CHANGE_PENDING);
}

gboolean
kerf_session_is_changing (KerfSession *self)
{
  return self->running != NULL || !g_queue_is_empty (&self->edits);
}

gboolean
kerf_session_has_edit (KerfSession *self, KerfEditEffect effect)
{
  for (const GList *link = self->edits.head; link != NULL; link = link->next)
    if (((const Edit *) link->data)->kind->effect == effect)
      return TRUE;
  return self->running != NULL && self->running->effect == effect;
}

gboolean
kerf_session_is_provisional (KerfSession *self)
{
  return kerf_session_has_edit (self, KERF_EDIT_AMENDS) || kerf_session_has_edit (self, KERF_EDIT_RESTARTS);
}

void
kerf_session_when_settled (KerfSession *self, KerfSettledFunc func, gpointer owner, gpointer data,
                           GDestroyNotify free_data)
{
  Waiter *waiter =
      g_memdup2 (&(Waiter){ .func = func, .data = data, .free_data = free_data }, sizeof (Waiter));

  g_weak_ref_init (&waiter->owner, owner);
  g_queue_push_tail (&self->waiters, waiter);
  advance_edits (self);
}

static KerfDocument *
run_append (const KerfDocument *document, gpointer step, const KerfJob *job, GError **error)
{
  return kerf_document_append (document, step, job, error);
}

void
kerf_session_append_step (KerfSession *self, const KerfStep *step)
{
  static const KerfEdit append = { .title = N_ ("Applying…"),
                                   .failure = N_ ("Could Not Apply the Change"),
                                   .run = run_append,
                                   .free_data = kerf_step_unref };

  kerf_session_start_edit (self, &append, kerf_step_ref (step));
}

/* Names the step by its serial, since edits that are queued before this one may shift it. */
typedef struct
{
  guint serial;
  KerfStep *step;
} Replacement;

static void
replacement_free (gpointer data)
{
  g_autofree Replacement *replacement = data;

  g_clear_pointer (&replacement->step, kerf_step_unref);
}

static KerfDocument *
run_replace (const KerfDocument *document, gpointer data, const KerfJob *job, GError **error)
{
  Replacement *replacement = data;

  for (guint i = 0; i < kerf_document_get_n_steps (document); i++)
    if (kerf_document_get_serial (document, i) == replacement->serial)
      return kerf_document_replace (document, i, replacement->step, job, error);
  g_set_error_literal (error, KERF_ERROR, KERF_ERROR_IMPOSSIBLE, _ ("The step has been removed."));
  return NULL;
}

void
kerf_session_replace_step (KerfSession *self, guint index, const KerfStep *step)
{
  static const KerfEdit replace = { .title = N_ ("Computing the steps again…"),
                                    .failure = N_ ("Could Not Change the Step"),
                                    .run = run_replace,
                                    .free_data = replacement_free };
  Replacement *replacement = g_new (Replacement, 1);

  replacement->serial = kerf_document_get_serial (kerf_session_get_document (self), index);
  replacement->step = step != NULL ? kerf_step_ref (step) : NULL;
  kerf_session_start_edit (self, &replace, replacement);
}

gboolean
kerf_session_can_undo (KerfSession *self)
{
  return !kerf_session_is_changing (self) && kerf_history_can_undo (self->history);
}

gboolean
kerf_session_can_redo (KerfSession *self)
{
  return !kerf_session_is_changing (self) && kerf_history_can_redo (self->history);
}

void
kerf_session_undo (KerfSession *self)
{
  g_return_if_fail (kerf_session_can_undo (self));

  kerf_history_undo (self->history);
  follow_history (self, 0);
}

void
kerf_session_redo (KerfSession *self)
{
  g_return_if_fail (kerf_session_can_redo (self));

  kerf_history_redo (self->history);
  follow_history (self, 0);
}

int
kerf_session_get_editing (KerfSession *self)
{
  return self->editing;
}

void
kerf_session_set_editing (KerfSession *self, int index)
{
  g_return_if_fail (index < (int) kerf_document_count_editable (kerf_session_get_document (self)));

  if (index == self->editing)
    return;
  self->editing = index;
  update_base (self, KERF_CHANGE_EDITING);
}

const KerfStep *
kerf_session_get_draft (KerfSession *self)
{
  return self->draft;
}

void
kerf_session_set_draft (KerfSession *self, const KerfStep *step)
{
  if (step == self->draft)
    return;
  g_clear_pointer (&self->draft, kerf_step_unref);
  self->draft = step != NULL ? kerf_step_ref (step) : NULL;
  emit_changed (self, KERF_CHANGE_DRAFT);
}

const KerfMachine *
kerf_session_get_machine (KerfSession *self)
{
  return &self->machine;
}

void
kerf_session_set_machine (KerfSession *self, const KerfMachine *machine)
{
  if (kerf_machine_equal (machine, &self->machine))
    return;
  self->machine = *machine;
  emit_changed (self, KERF_CHANGE_MACHINE);
}

gboolean
kerf_session_is_selected (KerfSession *self, KerfBodyId id)
{
  return kerf_selection_has_flag (self->selection, id, KERF_BODY_SELECTED);
}

guint
kerf_session_count_selected (KerfSession *self)
{
  return kerf_selection_count (self->selection, KERF_BODY_SELECTED);
}

void
kerf_session_select (KerfSession *self, const KerfBodyId *ids, guint n_ids)
{
  if (kerf_selection_set_only (self->selection, ids, n_ids, KERF_BODY_SELECTED))
    emit_changed (self, KERF_CHANGE_SELECTION);
}

void
kerf_session_toggle_selected (KerfSession *self, KerfBodyId id)
{
  if (kerf_selection_set (self->selection, &id, 1, KERF_BODY_SELECTED, !kerf_session_is_selected (self, id)))
    emit_changed (self, KERF_CHANGE_SELECTION);
}

gboolean
kerf_session_is_visible (KerfSession *self, KerfBodyId id)
{
  return !kerf_selection_has_flag (self->selection, id, KERF_BODY_HIDDEN);
}

void
kerf_session_set_visible (KerfSession *self, const KerfBodyId *ids, guint n_ids, gboolean visible)
{
  if (kerf_selection_set (self->selection, ids, n_ids, KERF_BODY_HIDDEN, !visible))
    emit_changed (self, KERF_CHANGE_VISIBILITY);
}

GPtrArray *
kerf_session_dup_selected (KerfSession *self)
{
  return kerf_selection_dup_bodies (self->selection, KERF_BODY_SELECTED, TRUE);
}

GPtrArray *
kerf_session_dup_visible (KerfSession *self)
{
  return kerf_selection_dup_bodies (self->selection, KERF_BODY_HIDDEN, FALSE);
}

GPtrArray *
kerf_session_dup_targets (KerfSession *self)
{
  return kerf_session_count_selected (self) > 0 ? kerf_session_dup_selected (self)
                                                : kerf_session_dup_visible (self);
}

GPtrArray *
kerf_session_dup_step_targets (KerfSession *self, const KerfStep *step)
{
  GPtrArray *targets = kerf_step_dup_targets (step, kerf_session_get_bodies (self), NULL);

  return targets != NULL ? targets : kerf_bodies_new ();
}

void
kerf_session_notice (KerfSession *self, const char *format, ...)
{
  g_autofree char *text = NULL, *valid = NULL;
  va_list arguments;

  va_start (arguments, format);
  text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  valid = g_utf8_make_valid (text, -1);
  g_signal_emit (self, signals[NOTICE], 0, valid);
}

void
kerf_session_fail (KerfSession *self, const char *title, const GError *error)
{
  g_autofree char *cause = g_utf8_make_valid (error->message, -1);

  if (!g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    g_signal_emit (self, signals[FAILED], 0, title, cause);
}

static void
unit_changed_cb (KerfSession *self)
{
  emit_changed (self, KERF_CHANGE_UNITS);
}

static void
kerf_session_finalize (GObject *object)
{
  KerfSession *self = KERF_SESSION (object);

  abandon_edits (self);
  g_object_unref (self->worker);
  kerf_selection_free (self->selection);
  g_clear_pointer (&self->draft, kerf_step_unref);
  kerf_discard_pointer (&self->base, kerf_document_unref);
  kerf_discard_pointer (&self->history, kerf_history_free);
  G_OBJECT_CLASS (kerf_session_parent_class)->finalize (object);
}

static void
kerf_session_class_init (KerfSessionClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = kerf_session_finalize;
  signals[CHANGED] = kerf_signal_new (klass, "changed", 1, G_TYPE_UINT);
  signals[NOTICE] = kerf_signal_new (klass, "notice", 1, G_TYPE_STRING);
  signals[FAILED] = kerf_signal_new (klass, "failed", 2, G_TYPE_STRING, G_TYPE_STRING);
}

static void
kerf_session_init (KerfSession *self)
{
  self->worker = kerf_worker_new ();
  self->base = kerf_document_new ();
  self->history = kerf_history_new (self->base);
  self->selection = kerf_selection_new (kerf_document_get_bodies (self->base), NULL);
  self->machine = kerf_machine_preset (0);
  self->editing = -1;
  kerf_connect (kerf_settings_get (), "changed::length-unit", unit_changed_cb, self);
}

KerfSession *
kerf_session_new (void)
{
  return g_object_new (KERF_TYPE_SESSION, NULL);
}

/* What one window works on: the document with its history, the machine, and which bodies are selected
 * or hidden. It knows no widget. For the main thread.
 *
 * Signals:
 *   changed (KerfChange what)
 *   notice (const char *text)                      for a toast
 *   failed (const char *title, const char *cause)  work that a person asked for went wrong */
#pragma once

#include "base/kerf-object.h"
#include "base/kerf-worker.h"
#include "history/kerf-document.h"
#include "machine/kerf-machine.h"

typedef enum
{
  KERF_CHANGE_BODIES = 1 << 0,
  KERF_CHANGE_SELECTION = 1 << 1,
  KERF_CHANGE_VISIBILITY = 1 << 2,
  KERF_CHANGE_MACHINE = 1 << 3,
  KERF_CHANGE_UNITS = 1 << 4,   /* between millimetres and inches on screen */
  KERF_CHANGE_PROJECT = 1 << 5, /* the whole document was replaced: forget what belonged to the old one */
  KERF_CHANGE_DRAFT = 1 << 6,
  KERF_CHANGE_EDITING = 1 << 7,    /* editing an earlier step began or ended */
  KERF_CHANGE_PENDING = 1 << 8,    /* an edit began or ceased to be under way */
  KERF_CHANGE_SHOWN = 1 << 9,      /* for tools only: this one has just been chosen */
  KERF_CHANGE_APPLIED = 1 << 10,   /* for tools only: its step has just joined the document */
  KERF_CHANGE_RESTARTED = 1 << 11, /* by an edit with KERF_EDIT_RESTARTS */
} KerfChange;

/* What an edit does to the history. The last two finish a document that is on show already, so they must be
 * queued together with whatever brings that document. */
typedef enum
{
  KERF_EDIT_PUSHES,   /* it is one step of undo */
  KERF_EDIT_AMENDS,   /* it takes the place of the latest step of undo */
  KERF_EDIT_RESTARTS, /* it takes the place of the document of kerf_session_reset() */
} KerfEditEffect;

/* A change of the document that is computed on the worker, as a static constant. */
typedef struct
{
  const char *title;   /* marked with N_(), such as "Opening…" */
  const char *failure; /* likewise, such as "Could Not Open the File" */

  /* On another thread: the document that is to follow @document, which may be that one. */
  KerfDocument *(*run) (const KerfDocument *document, gpointer data, const KerfJob *job, GError **error);

  GDestroyNotify free_data;
  KerfEditEffect effect;
} KerfEdit;

#define KERF_TYPE_SESSION (kerf_session_get_type ())
G_DECLARE_FINAL_TYPE (KerfSession, kerf_session, KERF, SESSION, GObject)

typedef void (*KerfSettledFunc) (gpointer owner, gpointer data);

KerfSession *kerf_session_new (void);
KerfWorker *kerf_session_get_worker (KerfSession *self);

/* Calls @func (watcher, what, session) after each change that is among @changes, until the GObject @watcher
 * is disposed of. */
void kerf_session_watch (KerfSession *self, KerfChange changes, GCallback func, gpointer watcher);

/* All the steps. */
const KerfDocument *kerf_session_get_document (KerfSession *self);

/* What tools work on and the window shows: the document, or while an earlier step is being edited, the
 * steps before that one. */
const KerfDocument *kerf_session_get_base (KerfSession *self);
GPtrArray *kerf_session_get_bodies (KerfSession *self);

/* The body of the base with @id, or NULL; in constant time. */
const KerfBody *kerf_session_find_body (KerfSession *self, KerfBodyId id);

/* Starts afresh with @document. */
void kerf_session_reset (KerfSession *self, const KerfDocument *document, const KerfMachine *machine,
                         const KerfStep *draft);

/* Makes @document current at once, as one step of undo. */
void kerf_session_commit (KerfSession *self, const KerfDocument *document);

/* Whether Apply was pressed for a preview that is still being computed. */
gboolean kerf_session_get_expects_commit (KerfSession *self);
void kerf_session_set_expects_commit (KerfSession *self, gboolean expects);

/* These compute on the worker, each after those asked for earlier. A failure leaves the document as it
 * was and is signalled. A NULL @step removes the one at @index. */
void kerf_session_append_step (KerfSession *self, const KerfStep *step);
void kerf_session_replace_step (KerfSession *self, guint index, const KerfStep *step);
void kerf_session_start_edit (KerfSession *self, const KerfEdit *edit, gpointer data);
gboolean kerf_session_is_changing (KerfSession *self);

/* Whether an edit with @effect is queued or running. */
gboolean kerf_session_has_edit (KerfSession *self, KerfEditEffect effect);

/* Whether the document is only for show until an edit has finished it. Nothing may be made from it. */
gboolean kerf_session_is_provisional (KerfSession *self);

/* Calls @func as soon as no edit is under way, which may be at once. Nothing is called if an edit fails or
 * is cancelled, or if the GObject @owner has gone. */
void kerf_session_when_settled (KerfSession *self, KerfSettledFunc func, gpointer owner, gpointer data,
                                GDestroyNotify free_data);

gboolean kerf_session_can_undo (KerfSession *self);
gboolean kerf_session_can_redo (KerfSession *self);
void kerf_session_undo (KerfSession *self);
void kerf_session_redo (KerfSession *self);

/* The index of the earlier step that is being edited, or -1. Any change of the document ends that. */
int kerf_session_get_editing (KerfSession *self);
void kerf_session_set_editing (KerfSession *self, int index);

/* Work that is not applied yet but is saved with the project, such as the planes being placed; or NULL. */
const KerfStep *kerf_session_get_draft (KerfSession *self);
void kerf_session_set_draft (KerfSession *self, const KerfStep *step);

const KerfMachine *kerf_session_get_machine (KerfSession *self);
void kerf_session_set_machine (KerfSession *self, const KerfMachine *machine);

/* Bodies that a step brings in become the selection. */
gboolean kerf_session_is_selected (KerfSession *self, KerfBodyId id);
guint kerf_session_count_selected (KerfSession *self);
void kerf_session_select (KerfSession *self, const KerfBodyId *ids, guint n_ids);
void kerf_session_toggle_selected (KerfSession *self, KerfBodyId id);

gboolean kerf_session_is_visible (KerfSession *self, KerfBodyId id);
void kerf_session_set_visible (KerfSession *self, const KerfBodyId *ids, guint n_ids, gboolean visible);

/* New lists of bodies, in the document's order. The targets are the selected ones or, with none selected,
 * the visible ones. */
GPtrArray *kerf_session_dup_selected (KerfSession *self);
GPtrArray *kerf_session_dup_visible (KerfSession *self);
GPtrArray *kerf_session_dup_targets (KerfSession *self);

/* The bodies that @step aims at; there may be none left. */
GPtrArray *kerf_session_dup_step_targets (KerfSession *self, const KerfStep *step);

void kerf_session_notice (KerfSession *self, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* Does nothing for a cancellation. @title is translated, in title case. */
void kerf_session_fail (KerfSession *self, const char *title, const GError *error);

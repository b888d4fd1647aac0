/* Runs work off the main thread. Everything here is called on the main thread.
 *
 * A kind of work and its owner make a channel. Each channel runs one request at a time, and a newer
 * request cancels the older, whose outcome is dropped. Channels run side by side. */
#pragma once

#include "base/job.h"

typedef enum
{
  /* Requests run in turn, and none replaces another: for work such as opening files. */
  KERF_WORK_IN_TURN = 1 << 0,
  /* Housekeeping that nobody asked for: it is not shown, and Cancel does not stop it. */
  KERF_WORK_QUIET = 1 << 1,
} KerfWorkFlags;

/* The input and the result are freed off the main thread afterwards; steal a pointer to keep it. */
typedef struct
{
  gpointer input;
  gpointer result;
  GError *error; /* G_IO_ERROR_CANCELLED after kerf_worker_cancel_all() */
} KerfOutcome;

/* A kind of work, as a static constant. Only run is required. */
typedef struct
{
  const char *title; /* for the status bar, marked with N_(), such as "Cutting…" */
  KerfWorkFlags flags;

  /* On another thread: it touches no widget, and fails by setting @error. */
  gpointer (*run) (gpointer input, const KerfJob *job, GError **error);

  /* On the main thread. Work that it starts follows with no gap in "busy". */
  void (*done) (gpointer owner, KerfOutcome *outcome);

  GDestroyNotify free_input;
  GDestroyNotify free_result;
} KerfWork;

/* Property: "busy". Signal: "idle", when the last request has ended. */
#define KERF_TYPE_WORKER (kerf_worker_get_type ())
G_DECLARE_FINAL_TYPE (KerfWorker, kerf_worker, KERF, WORKER, GObject)

KerfWorker *kerf_worker_new (void);

/* Takes @input. @owner is a GObject; disposing of it stops its work. */
void kerf_worker_start (KerfWorker *self, const KerfWork *work, gpointer owner, gpointer input);

/* The same, under another @title, which is marked with N_(). */
void kerf_worker_start_titled (KerfWorker *self, const KerfWork *work, const char *title, gpointer owner,
                               gpointer input);

/* Cancels the requests of a channel, or with a NULL @work all of @owner's, and drops their outcomes. */
void kerf_worker_stop (KerfWorker *self, const KerfWork *work, gpointer owner);

/* Whether an outcome is still to come on the channel, or with a NULL @work on any of @owner's. */
gboolean kerf_worker_is_pending (KerfWorker *self, const KerfWork *work, gpointer owner);

/* What the Cancel button does. Owners are told through done. */
void kerf_worker_cancel_all (KerfWorker *self);

/* Whether anything but quiet work is queued or running. */
gboolean kerf_worker_get_busy (KerfWorker *self);

/* Whether nothing at all is left to do, quiet work included. */
gboolean kerf_worker_is_idle (KerfWorker *self);

/* The translated title, or NULL, and the progress from 0 to 1 of the newest running work. */
const char *kerf_worker_get_title (KerfWorker *self);
double kerf_worker_get_progress (KerfWorker *self);

/* Frees @data off the main thread: handing a big mesh back to the system can outlast a frame.
 * @data may be NULL. */
void kerf_worker_discard (gpointer data, GDestroyNotify free_data);

/* Like g_clear_pointer(), through kerf_worker_discard(). */
#define kerf_discard_pointer(pointer, free_data) \
  kerf_worker_discard (g_steal_pointer (pointer), (GDestroyNotify) (free_data))

/* Waits until all that was discarded is freed: for the end of the program and of a test. */
void kerf_worker_finish_discarding (void);

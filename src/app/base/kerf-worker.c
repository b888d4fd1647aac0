#include "base/kerf-worker.h"

#include "base/error.h"
#include "base/kerf-object.h"
#include "scene/kerf-background.h"

typedef struct
{
  KerfWorker *worker; /* held while the request runs */
  const KerfWork *work;
  const char *title;
  GObject *owner; /* names the channel, also once the request is stale */
  gboolean is_running;
  gboolean is_stale; /* nobody wants the outcome any more */
  GCancellable *cancellable;
  _Atomic double progress;
  KerfOutcome outcome;
  GThread *thread;
} Request;

struct _KerfWorker
{
  GObject parent_instance;
  GQueue requests; /* oldest first */
  guint n_delivering;
  gboolean busy;
};

static GParamSpec *busy_property;
static guint idle_signal;

G_DEFINE_FINAL_TYPE (KerfWorker, kerf_worker, G_TYPE_OBJECT)

typedef struct
{
  _Atomic gpointer data; /* atomic so that ThreadSanitizer, blind to GLib's locks, sees the handover */
  GDestroyNotify free_data;
} Garbage;

static GThreadPool *discarder;

static void
garbage_free (gpointer data, gpointer unused)
{
  g_autofree Garbage *garbage = data;
  gpointer content = garbage->data;

  kerf_thread_enter_background ();
  garbage->free_data (content);
}

void
kerf_worker_discard (gpointer data, GDestroyNotify free_data)
{
  Garbage *garbage;

  if (data == NULL || free_data == NULL)
    return;
  if (discarder == NULL)
    discarder = g_thread_pool_new (garbage_free, NULL, 1, TRUE, NULL);
  garbage = g_new (Garbage, 1);
  garbage->free_data = free_data;
  garbage->data = data;
  g_thread_pool_push (discarder, garbage, NULL);
}

void
kerf_worker_finish_discarding (void)
{
  if (discarder != NULL)
    g_thread_pool_free (g_steal_pointer (&discarder), FALSE, TRUE);
}

static void
request_free (Request *request)
{
  kerf_worker_discard (request->outcome.input, request->work->free_input);
  kerf_worker_discard (request->outcome.result, request->work->free_result);
  g_clear_error (&request->outcome.error);
  g_object_unref (request->cancellable);
  g_free (request);
}

static gboolean
is_on_channel (const Request *request, const KerfWork *work, gconstpointer owner)
{
  return request->owner == owner && (work == NULL || request->work == work);
}

static gboolean
is_quiet (const Request *request)
{
  return (request->work->flags & KERF_WORK_QUIET) != 0;
}

static Request *
find_shown_request (KerfWorker *self)
{
  Request *shown = NULL;

  for (GList *link = self->requests.head; link != NULL; link = link->next)
    {
      Request *request = link->data;

      if (!is_quiet (request) && (shown == NULL || (request->is_running && !request->is_stale)))
        shown = request;
    }
  return shown;
}

static void
update_busy (KerfWorker *self)
{
  gboolean busy = find_shown_request (self) != NULL;

  /* The owner being told may start more work. */
  if (busy == self->busy || (!busy && self->n_delivering > 0))
    return;
  self->busy = busy;
  g_object_notify_by_pspec (G_OBJECT (self), busy_property);
}

static gboolean request_finished_cb (gpointer data);

static gpointer
run_request (gpointer data)
{
  Request *request = data;
  KerfJob job = kerf_job_make (request->cancellable, &request->progress);

  kerf_thread_enter_background ();
  if (kerf_job_check (&job, &request->outcome.error))
    request->outcome.result = request->work->run (request->outcome.input, &job, &request->outcome.error);
  g_idle_add_full (G_PRIORITY_DEFAULT, request_finished_cb, request, NULL);
  return NULL;
}

static void
run_next_on_channel (KerfWorker *self, const KerfWork *work, gconstpointer owner)
{
  for (GList *link = self->requests.head; link != NULL; link = link->next)
    {
      Request *request = link->data;

      if (!is_on_channel (request, work, owner))
        continue;
      if (!request->is_running)
        {
          request->is_running = TRUE;
          g_object_ref (self);
          request->thread = g_thread_new ("kerf-worker", run_request, request);
        }
      return;
    }
}

static void
make_stale (KerfWorker *self, Request *request)
{
  request->is_stale = TRUE;
  g_cancellable_cancel (request->cancellable);
  if (!request->is_running)
    {
      g_queue_remove (&self->requests, request);
      request_free (request);
    }
}

static void
owner_gone_cb (gpointer data, GObject *owner)
{
  Request *request = data;
  KerfWorker *self = request->worker;

  make_stale (self, request);
  update_busy (self);
}

static gboolean
request_finished_cb (gpointer data)
{
  Request *request = data;
  g_autoptr (KerfWorker) self = request->worker;

  g_thread_join (request->thread);
  g_queue_remove (&self->requests, request);
  if (!request->is_stale)
    {
      g_autoptr (GObject) owner = g_object_ref (request->owner);

      g_object_weak_unref (owner, owner_gone_cb, request);
      self->n_delivering++;
      if (request->work->done != NULL)
        request->work->done (owner, &request->outcome);
      self->n_delivering--;
    }
  run_next_on_channel (self, request->work, request->owner);
  request_free (request);
  update_busy (self);
  if (kerf_worker_is_idle (self))
    g_signal_emit (self, idle_signal, 0);
  return G_SOURCE_REMOVE;
}

static void
drop_requests (KerfWorker *self, const KerfWork *work, gconstpointer owner)
{
  for (GList *link = self->requests.head, *next; link != NULL; link = next)
    {
      Request *request = link->data;

      next = link->next;
      if (!request->is_stale && is_on_channel (request, work, owner))
        {
          g_object_weak_unref (request->owner, owner_gone_cb, request);
          make_stale (self, request);
        }
    }
}

void
kerf_worker_start (KerfWorker *self, const KerfWork *work, gpointer owner, gpointer input)
{
  kerf_worker_start_titled (self, work, work->title, owner, input);
}

void
kerf_worker_start_titled (KerfWorker *self, const KerfWork *work, const char *title, gpointer owner,
                          gpointer input)
{
  Request *request;

  g_return_if_fail (KERF_IS_WORKER (self));
  g_return_if_fail (G_IS_OBJECT (owner));

  if (!(work->flags & KERF_WORK_IN_TURN))
    drop_requests (self, work, owner);

  request = g_new0 (Request, 1);
  request->worker = self;
  request->work = work;
  request->title = title;
  request->owner = owner;
  request->cancellable = g_cancellable_new ();
  request->outcome.input = input;
  g_object_weak_ref (owner, owner_gone_cb, request);
  g_queue_push_tail (&self->requests, request);
  run_next_on_channel (self, work, owner);
  update_busy (self);
}

void
kerf_worker_stop (KerfWorker *self, const KerfWork *work, gpointer owner)
{
  g_return_if_fail (KERF_IS_WORKER (self));

  drop_requests (self, work, owner);
  update_busy (self);
}

gboolean
kerf_worker_is_pending (KerfWorker *self, const KerfWork *work, gpointer owner)
{
  for (GList *link = self->requests.head; link != NULL; link = link->next)
    {
      Request *request = link->data;

      if (!request->is_stale && is_on_channel (request, work, owner))
        return TRUE;
    }
  return FALSE;
}

void
kerf_worker_cancel_all (KerfWorker *self)
{
  g_return_if_fail (KERF_IS_WORKER (self));

  for (GList *link = self->requests.head; link != NULL; link = link->next)
    {
      Request *request = link->data;

      if (!is_quiet (request))
        g_cancellable_cancel (request->cancellable);
    }
}

gboolean
kerf_worker_get_busy (KerfWorker *self)
{
  return self->busy;
}

gboolean
kerf_worker_is_idle (KerfWorker *self)
{
  return g_queue_is_empty (&self->requests);
}

const char *
kerf_worker_get_title (KerfWorker *self)
{
  Request *shown = find_shown_request (self);

  return shown != NULL && shown->title != NULL ? _ (shown->title) : NULL;
}

double
kerf_worker_get_progress (KerfWorker *self)
{
  Request *shown = find_shown_request (self);

  return shown != NULL ? shown->progress : 0;
}

static void
kerf_worker_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  g_value_set_boolean (value, KERF_WORKER (object)->busy);
}

static void
kerf_worker_class_init (KerfWorkerClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);

  object_class->get_property = kerf_worker_get_property;
  busy_property = g_param_spec_boolean ("busy", NULL, NULL, FALSE, G_PARAM_READABLE | G_PARAM_STATIC_STRINGS);
  g_object_class_install_property (object_class, 1, busy_property);
  idle_signal = kerf_signal_new (klass, "idle", 0);
}

static void
kerf_worker_init (KerfWorker *self)
{
}

KerfWorker *
kerf_worker_new (void)
{
  return g_object_new (KERF_TYPE_WORKER, NULL);
}

#include "session/kerf-fit-checker.h"

#include "base/error.h"

struct _KerfFitChecker
{
  GObject parent_instance;
  KerfSession *session;
  KerfVec3 build_volume;
  GHashTable *fits; /* from a KerfMesh, which it holds, to its KerfFit in the build volume */
};

static guint changed_signal;

G_DEFINE_FINAL_TYPE (KerfFitChecker, kerf_fit_checker, G_TYPE_OBJECT)

typedef struct
{
  GPtrArray *meshes;
  KerfVec3 build_volume;
  KerfFit *fits;
} Check;

static void
check_free (gpointer data)
{
  g_autofree Check *check = data;

  g_ptr_array_unref (check->meshes);
  g_free (check->fits);
}

/* One mesh after another, so that previews keep the other cores. */
static gpointer
run_check (gpointer input, const KerfJob *job, GError **error)
{
  Check *check = input;

  check->fits = g_new0 (KerfFit, check->meshes->len);
  for (guint i = 0; i < check->meshes->len && *error == NULL && kerf_job_check (job, error); i++)
    check->fits[i] = kerf_mesh_fit (check->meshes->pdata[i], check->build_volume, job, NULL, error);
  return NULL;
}

static void
check_done (gpointer owner, KerfOutcome *outcome)
{
  KerfFitChecker *self = owner;
  Check *check = outcome->input;

  if (outcome->error != NULL)
    {
      kerf_session_fail (self->session, _ ("Could Not Check the Fit"), outcome->error);
      return;
    }
  for (guint i = 0; i < check->meshes->len; i++)
    g_hash_table_insert (self->fits, kerf_mesh_ref (check->meshes->pdata[i]),
                         GUINT_TO_POINTER (check->fits[i]));
  g_signal_emit (self, changed_signal, 0);
}

static const KerfWork check_work = {
  .flags = KERF_WORK_QUIET, .run = run_check, .done = check_done, .free_input = check_free
};

static GHashTable *
new_fit_table (void)
{
  return g_hash_table_new_full (NULL, NULL, (GDestroyNotify) kerf_mesh_unref, NULL);
}

static void
check_new_meshes (KerfFitChecker *self)
{
  GPtrArray *bodies = kerf_session_get_bodies (self->session);
  KerfWorker *worker = kerf_session_get_worker (self->session);
  GHashTable *earlier = self->fits;
  gboolean is_same_volume;
  Check *check = g_new0 (Check, 1);

  check->meshes = kerf_mesh_array_new ();
  check->build_volume = kerf_session_get_machine (self->session)->build_volume;
  is_same_volume = kerf_vec3_equal (check->build_volume, self->build_volume);
  self->build_volume = check->build_volume;
  self->fits = new_fit_table ();
  for (guint i = 0; i < bodies->len; i++)
    {
      KerfMesh *mesh = kerf_mesh_ref (((const KerfBody *) bodies->pdata[i])->mesh);
      gpointer fit;

      if (is_same_volume && g_hash_table_lookup_extended (earlier, mesh, NULL, &fit))
        g_hash_table_insert (self->fits, mesh, fit);
      else
        g_ptr_array_add (check->meshes, mesh);
    }
  kerf_discard_pointer (&earlier, g_hash_table_unref);

  kerf_worker_stop (worker, &check_work, self);
  if (check->meshes->len > 0)
    kerf_worker_start (worker, &check_work, self, check);
  else
    check_free (check);
}

gboolean
kerf_fit_checker_lookup (KerfFitChecker *self, const KerfBody *body, KerfFit *out_fit)
{
  gpointer fit = NULL;
  gboolean is_known = g_hash_table_lookup_extended (self->fits, body->mesh, NULL, &fit);

  *out_fit = GPOINTER_TO_UINT (fit);
  return is_known;
}

static void
kerf_fit_checker_finalize (GObject *object)
{
  KerfFitChecker *self = KERF_FIT_CHECKER (object);

  kerf_discard_pointer (&self->fits, g_hash_table_unref);
  g_object_unref (self->session);
  G_OBJECT_CLASS (kerf_fit_checker_parent_class)->finalize (object);
}

static void
kerf_fit_checker_class_init (KerfFitCheckerClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = kerf_fit_checker_finalize;
  changed_signal = kerf_signal_new (klass, "changed", 0);
}

static void
kerf_fit_checker_init (KerfFitChecker *self)
{
  self->fits = new_fit_table ();
}

KerfFitChecker *
kerf_fit_checker_new (KerfSession *session)
{
  KerfFitChecker *self = g_object_new (KERF_TYPE_FIT_CHECKER, NULL);

  self->session = g_object_ref (session);
  kerf_session_watch (session, KERF_CHANGE_BODIES | KERF_CHANGE_MACHINE, G_CALLBACK (check_new_meshes), self);
  check_new_meshes (self);
  return self;
}

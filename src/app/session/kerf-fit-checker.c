#include "session/kerf-fit-checker.h"

#include "base/error.h"
#include "document/kerf-body-group.h"

/* Marks a fit that is a whole group's, and so does not follow from its mesh alone. */
#define OF_GROUP 0x100u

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
  GPtrArray *groups; /* each an array of bodies */
  KerfVec3 build_volume;
  KerfFit *fits;
} Check;

static void
check_free (gpointer data)
{
  g_autofree Check *check = data;

  g_ptr_array_unref (check->groups);
  g_free (check->fits);
}

/* One group after another, so that previews keep the other cores. */
static gpointer
run_check (gpointer input, const KerfJob *job, GError **error)
{
  Check *check = input;

  check->fits = g_new0 (KerfFit, check->groups->len);
  for (guint i = 0; i < check->groups->len && *error == NULL && kerf_job_check (job, error); i++)
    {
      g_autoptr (KerfMesh) whole = kerf_bodies_merge_meshes (check->groups->pdata[i]);

      check->fits[i] = kerf_mesh_fit (whole, check->build_volume, job, NULL, error);
    }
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
  for (guint i = 0; i < check->groups->len; i++)
    {
      const GPtrArray *group = check->groups->pdata[i];

      for (guint k = 0; k < group->len; k++)
        g_hash_table_insert (self->fits, kerf_mesh_ref (((const KerfBody *) group->pdata[k])->mesh),
                             GUINT_TO_POINTER (check->fits[i] | (group->len > 1 ? OF_GROUP : 0)));
    }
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
  g_autoptr (GPtrArray) groups = kerf_bodies_list_groups (kerf_session_get_bodies (self->session));
  KerfWorker *worker = kerf_session_get_worker (self->session);
  GHashTable *earlier = self->fits;
  gboolean is_same_volume;
  Check *check = g_new0 (Check, 1);

  check->groups = g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref);
  check->build_volume = kerf_session_get_machine (self->session)->build_volume;
  is_same_volume = kerf_vec3_equal (check->build_volume, self->build_volume);
  self->build_volume = check->build_volume;
  self->fits = new_fit_table ();
  for (guint i = 0; i < groups->len; i++)
    {
      GPtrArray *group = groups->pdata[i];
      const KerfMesh *mesh = ((const KerfBody *) group->pdata[0])->mesh;
      gpointer fit;

      if (is_same_volume && group->len == 1 && g_hash_table_lookup_extended (earlier, mesh, NULL, &fit)
          && !(GPOINTER_TO_UINT (fit) & OF_GROUP))
        g_hash_table_insert (self->fits, kerf_mesh_ref (mesh), fit);
      else
        g_ptr_array_add (check->groups, g_ptr_array_ref (group));
    }
  kerf_discard_pointer (&earlier, g_hash_table_unref);

  kerf_worker_stop (worker, &check_work, self);
  if (check->groups->len > 0)
    kerf_worker_start (worker, &check_work, self, check);
  else
    check_free (check);
}

gboolean
kerf_fit_checker_lookup (KerfFitChecker *self, const KerfBody *body, KerfFit *out_fit)
{
  gpointer fit = NULL;
  gboolean is_known = g_hash_table_lookup_extended (self->fits, body->mesh, NULL, &fit);

  *out_fit = GPOINTER_TO_UINT (fit) & ~OF_GROUP;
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

#include "session/kerf-machine-store.h"

#include "base/kerf-object.h"
#include "base/kerf-worker.h"
#include "machine/kerf-machine-list.h"

struct _KerfMachineStore
{
  GObject parent_instance;
  KerfWorker *worker;
  GArray *machines;
  gboolean is_loaded;
  GError *load_error;
};

static guint changed_signal;

G_DEFINE_FINAL_TYPE (KerfMachineStore, kerf_machine_store, G_TYPE_OBJECT)

typedef struct
{
  char *old_name;
  KerfMachine *machine;
  KerfStoredFunc func; /* NULL when the list is only read */
  GWeakRef owner;
} Change;

static void
change_free (gpointer data)
{
  g_autofree Change *change = data;

  g_free (change->old_name);
  g_free (change->machine);
  g_weak_ref_clear (&change->owner);
}

/* Starts from the file, so that one which is damaged, or was changed meanwhile, is never overwritten. */
static gpointer
run_change (gpointer input, const KerfJob *job, GError **error)
{
  Change *change = input;
  g_autoptr (GArray) machines = kerf_machine_list_load (error);
  guint index = kerf_machine_count_presets ();

  if (machines == NULL || change->func == NULL)
    return g_steal_pointer (&machines);
  while (index < machines->len
         && g_strcmp0 (g_array_index (machines, KerfMachine, index).name, change->old_name) != 0)
    index++;
  if (index < machines->len)
    g_array_remove_index (machines, index);
  if (change->machine != NULL)
    g_array_insert_vals (machines, index, change->machine, 1);
  return kerf_machine_list_save (machines, error) ? g_steal_pointer (&machines) : NULL;
}

static void
change_done (gpointer data, KerfOutcome *outcome)
{
  KerfMachineStore *self = data;
  Change *change = outcome->input;
  g_autoptr (GObject) owner = g_weak_ref_get (&change->owner);

  if (outcome->result != NULL)
    {
      g_array_unref (self->machines);
      self->machines = g_steal_pointer (&outcome->result);
      g_clear_error (&self->load_error);
    }
  else if (change->func == NULL)
    {
      g_clear_error (&self->load_error);
      self->load_error = g_steal_pointer (&outcome->error);
    }
  self->is_loaded = TRUE;
  if (owner != NULL && change->func != NULL)
    change->func (owner, outcome->error);
  g_signal_emit (self, changed_signal, 0);
}

void
kerf_machine_store_change (KerfMachineStore *self, const char *old_name, const KerfMachine *machine,
                           KerfStoredFunc func, gpointer owner)
{
  static const KerfWork work = {
    .flags = KERF_WORK_IN_TURN, .run = run_change, .done = change_done, .free_input = change_free
  };
  Change *change = g_new (Change, 1);

  *change = (Change){ .old_name = g_strdup (old_name),
                      .machine = g_memdup2 (machine, sizeof *machine),
                      .func = func };
  g_weak_ref_init (&change->owner, owner);
  kerf_worker_start (self->worker, &work, self, change);
}

void
kerf_machine_store_reload (KerfMachineStore *self)
{
  kerf_machine_store_change (self, NULL, NULL, NULL, NULL);
}

const GArray *
kerf_machine_store_get_machines (KerfMachineStore *self)
{
  return self->machines;
}

gboolean
kerf_machine_store_is_loaded (KerfMachineStore *self)
{
  return self->is_loaded;
}

const GError *
kerf_machine_store_get_error (KerfMachineStore *self)
{
  return self->load_error;
}

gboolean
kerf_machine_store_is_own (KerfMachineStore *self, const KerfMachine *machine)
{
  for (guint i = kerf_machine_count_presets (); i < self->machines->len; i++)
    if (kerf_machine_equal (&g_array_index (self->machines, KerfMachine, i), machine))
      return TRUE;
  return FALSE;
}

static void
kerf_machine_store_finalize (GObject *object)
{
  KerfMachineStore *self = KERF_MACHINE_STORE (object);

  g_object_unref (self->worker);
  g_array_unref (self->machines);
  g_clear_error (&self->load_error);
  G_OBJECT_CLASS (kerf_machine_store_parent_class)->finalize (object);
}

static void
kerf_machine_store_class_init (KerfMachineStoreClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = kerf_machine_store_finalize;
  changed_signal = kerf_signal_new (klass, "changed", 0);
}

static void
kerf_machine_store_init (KerfMachineStore *self)
{
  self->worker = kerf_worker_new ();
  self->machines = g_array_new (FALSE, FALSE, sizeof (KerfMachine));
  for (guint i = 0; i < kerf_machine_count_presets (); i++)
    {
      KerfMachine preset = kerf_machine_preset (i);

      g_array_append_val (self->machines, preset);
    }
  kerf_machine_store_reload (self);
}

KerfMachineStore *
kerf_machine_store_dup (void)
{
  static KerfMachineStore *store;

  if (store != NULL)
    return g_object_ref (store);
  g_set_weak_pointer (&store, g_object_new (KERF_TYPE_MACHINE_STORE, NULL));
  return store;
}

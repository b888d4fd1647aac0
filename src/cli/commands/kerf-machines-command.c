#include "call/kerf-report.h"
#include "commands/kerf-commands.h"
#include "machine/kerf-machine-list.h"

static gboolean
list_machines (KerfCall *call, GError **error)
{
  g_autoptr (GArray) machines = kerf_machine_list_load (error);

  if (machines == NULL)
    return FALSE;

  kerf_report_begin_array (call, "machines");
  for (guint i = 0; i < machines->len; i++)
    {
      const KerfMachine *machine = &g_array_index (machines, KerfMachine, i);
      g_autoptr (JsonObject) object = kerf_record_write (kerf_machine_serialize, machine, NULL);
      KerfVec3 size = machine->build_volume;

      json_builder_add_value (call->json, json_node_init_object (json_node_alloc (), object));
      /* Translators: a machine's name, then its build volume. */
      kerf_call_say (call, _ ("%s: %s mm"), machine->name, kerf_call_size (call, size, 6));
    }
  kerf_report_end_array (call);
  return TRUE;
}

const KerfCommand kerf_machines_command = {
  .name = "machines",
  .usage = "",
  .summary = N_ ("List the machines that --machine can name"),
  .run = list_machines,
};

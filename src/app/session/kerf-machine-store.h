/* The machines to choose from, shared by all windows, and read and written on a worker of its own.
 *
 * Signal: "changed". */
#pragma once

#include "machine/kerf-machine.h"

#define KERF_TYPE_MACHINE_STORE (kerf_machine_store_get_type ())
G_DECLARE_FINAL_TYPE (KerfMachineStore, kerf_machine_store, KERF, MACHINE_STORE, GObject)

/* @error is NULL after success. */
typedef void (*KerfStoredFunc) (gpointer owner, const GError *error);

/* A reference to the one store, which lasts while anybody holds one. It starts with the presets alone. */
KerfMachineStore *kerf_machine_store_dup (void);

/* Reads the user's own again. If that fails, the machines stay as they are. */
void kerf_machine_store_reload (KerfMachineStore *self);

/* Of KerfMachine: the presets, then the user's own. */
const GArray *kerf_machine_store_get_machines (KerfMachineStore *self);

/* Whether the user's own have been read yet, and why that failed, or NULL. */
gboolean kerf_machine_store_is_loaded (KerfMachineStore *self);
const GError *kerf_machine_store_get_error (KerfMachineStore *self);

/* Whether @machine is listed as one of the user's own. */
gboolean kerf_machine_store_is_own (KerfMachineStore *self, const KerfMachine *machine);

/* Puts @machine in place of the user's own named @old_name. With a NULL @old_name it is added, and with a
 * NULL @machine the other is removed. Calls @func unless the GObject @owner has gone. */
void kerf_machine_store_change (KerfMachineStore *self, const char *old_name, const KerfMachine *machine,
                                KerfStoredFunc func, gpointer owner);

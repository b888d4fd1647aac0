/* Edits one of the user's own machines. Signal: stored (const KerfMachine *machine). */
#pragma once

#include "machine/kerf-machine.h"

#include <adwaita.h>

#define KERF_TYPE_MACHINE_DIALOG (kerf_machine_dialog_get_type ())
G_DECLARE_FINAL_TYPE (KerfMachineDialog, kerf_machine_dialog, KERF, MACHINE_DIALOG, AdwWindow)

/* With @is_new, @machine only lends its values. */
GtkWindow *kerf_machine_dialog_new (const KerfMachine *machine, gboolean is_new);

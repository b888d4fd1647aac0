/* The machines to choose from: the presets, then the user's own, which are kept in kerf/machines.json
 * under the user's configuration folder. All of these touch the disk. */
#pragma once

#include "machine/kerf-machine.h"

/* A GArray of KerfMachine. */
GArray *kerf_machine_list_load (GError **error);

/* Stores the user's own machines of @machines, a list as kerf_machine_list_load() gives.
 * Fails if one is not valid or two share a name. */
gboolean kerf_machine_list_save (const GArray *machines, GError **error);

/* Ignores case. */
gboolean kerf_machine_list_find (const char *name, KerfMachine *out_machine, GError **error);

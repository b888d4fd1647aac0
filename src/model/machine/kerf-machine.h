/* What a printer can do; the tools take their defaults from it. A plain value. */
#pragma once

#include "base/kerf-record.h"

#define KERF_MACHINE_MAX_THICKNESSES 16

typedef struct
{
  char name[256];
  KerfVec3 build_volume;
  double thicknesses[KERF_MACHINE_MAX_THICKNESSES]; /* ascending */
  guint n_thicknesses;
  double layer_time;    /* seconds */
  double nozzle_offset; /* along X; 0 with a single nozzle */
} KerfMachine;

/* Both describe a KerfMachine. The sides have a table of their own, since files hold them as one vector. */
extern const KerfParam kerf_machine_params[], kerf_machine_side_params[];

/* Preset 0 is the default machine. Presets' names are the same in every language. */
guint kerf_machine_count_presets (void);
KerfMachine kerf_machine_preset (guint index);

/* The name as a person should see it: translated for a preset. */
const char *kerf_machine_get_title (const KerfMachine *machine);

/* Shortens a name that is too long. */
void kerf_machine_set_name (KerfMachine *machine, const char *name);

/* Sorts @thicknesses and drops repeats. */
gboolean kerf_machine_set_thicknesses (KerfMachine *machine, const double *thicknesses, guint count,
                                       GError **error);

/* The thickness for uniform layers: the middle one of those allowed. */
double kerf_machine_get_usual_thickness (const KerfMachine *machine);

gboolean kerf_machine_check (const KerfMachine *machine, GError **error);

gboolean kerf_machine_equal (const KerfMachine *a, const KerfMachine *b);

void kerf_machine_serialize (KerfRecord *record, void *machine);

#include "machine/kerf-machine.h"

#include "base/compare.h"

#include <stdlib.h>
#include <string.h>

#define THINNEST_LAYER 0.001
#define THICKEST_LAYER 100.0

// clang-format off
#define SIDE(key, axis, title) \
  KERF_PARAM_AS (key, KerfMachine, build_volume.axis, DOUBLE, LENGTH, title, N_("The largest part that the machine can build"), .flags = KERF_PARAM_NOT_ZERO, .max = 1e5, .step = 10)

const KerfParam kerf_machine_side_params[] = {
  SIDE ("width", x, N_("Width (X)")),
  SIDE ("depth", y, N_("Depth (Y)")),
  SIDE ("height", z, N_("Height (Z)")),
  { 0 },
};

const KerfParam kerf_machine_params[] = {
  KERF_NUMBER (KerfMachine, layer_time, SECONDS, N_("Time per layer"), N_("Build times are estimated from it"), .max = 86400),
  KERF_LENGTH (KerfMachine, nozzle_offset, N_("Distance between nozzles"), N_("Along X; 0 with a single nozzle"), .max = 1000),
  { 0 },
};

static const struct
{
  const char *title;
  KerfMachine machine;
} PRESETS[] = {
  { N_("Filament"),
    { "filament", .build_volume.at = { 250, 210, 210 }, .thicknesses = { 0.1, 0.2, 0.3 }, .n_thicknesses = 3, .layer_time = 45 } },
  { N_("Dual nozzle"),
    { "dual-nozzle", .build_volume.at = { 330, 240, 300 }, .thicknesses = { 0.1, 0.2, 0.3 }, .n_thicknesses = 3, .layer_time = 60, .nozzle_offset = 35 } },
  { N_("Desktop stereolithography"),
    { "desktop-sla", .build_volume.at = { 145, 145, 185 }, .thicknesses = { 0.025, 0.05, 0.1 }, .n_thicknesses = 3, .layer_time = 12 } },
  { N_("Industrial stereolithography"),
    { "industrial-sla", .build_volume.at = { 500, 400, 400 }, .thicknesses = { 0.05, 0.1, 0.15 }, .n_thicknesses = 3, .layer_time = 60 } },
};
// clang-format on

guint
kerf_machine_count_presets (void)
{
  return G_N_ELEMENTS (PRESETS);
}

KerfMachine
kerf_machine_preset (guint index)
{
  g_assert (index < G_N_ELEMENTS (PRESETS));
  return PRESETS[index].machine;
}

const char *
kerf_machine_get_title (const KerfMachine *machine)
{
  for (guint i = 0; i < G_N_ELEMENTS (PRESETS); i++)
    if (g_str_equal (PRESETS[i].machine.name, machine->name))
      return _ (PRESETS[i].title);
  return machine->name;
}

void
kerf_machine_set_name (KerfMachine *machine, const char *name)
{
  g_autofree char *valid = g_utf8_make_valid (name, -1);
  const char *end;

  g_strlcpy (machine->name, g_strstrip (valid), sizeof machine->name);
  g_utf8_validate (machine->name, -1, &end);
  machine->name[end - machine->name] = '\0';
}

gboolean
kerf_machine_set_thicknesses (KerfMachine *machine, const double *thicknesses, guint count, GError **error)
{
  if (count == 0 || count > KERF_MACHINE_MAX_THICKNESSES)
    return kerf_fail (error, KERF_ERROR_SETTING, _ ("A machine needs from 1 to %d layer thicknesses."),
                      KERF_MACHINE_MAX_THICKNESSES);
  for (guint i = 0; i < count; i++)
    if (!(thicknesses[i] >= THINNEST_LAYER && thicknesses[i] <= THICKEST_LAYER))
      return kerf_fail (error, KERF_ERROR_SETTING, _ ("Each layer thickness must be from %g to %g mm."),
                        THINNEST_LAYER, THICKEST_LAYER);

  memmove (machine->thicknesses, thicknesses, count * sizeof (double));
  qsort (machine->thicknesses, count, sizeof (double), kerf_compare_doubles);
  machine->n_thicknesses = 1;
  for (guint i = 1; i < count; i++)
    if (machine->thicknesses[i] != machine->thicknesses[machine->n_thicknesses - 1])
      machine->thicknesses[machine->n_thicknesses++] = machine->thicknesses[i];
  return TRUE;
}

double
kerf_machine_get_usual_thickness (const KerfMachine *machine)
{
  return machine->thicknesses[(machine->n_thicknesses - 1) / 2];
}

gboolean
kerf_machine_check (const KerfMachine *machine, GError **error)
{
  if (machine->name[0] == '\0')
    return kerf_fail (error, KERF_ERROR_SETTING, _ ("The machine needs a name."));
  return kerf_params_check (kerf_machine_side_params, machine, error)
         && kerf_params_check (kerf_machine_params, machine, error);
}

gboolean
kerf_machine_equal (const KerfMachine *a, const KerfMachine *b)
{
  for (guint i = 0; i < a->n_thicknesses; i++)
    if (a->thicknesses[i] != b->thicknesses[i])
      return FALSE;
  return g_str_equal (a->name, b->name) && a->n_thicknesses == b->n_thicknesses
         && kerf_vec3_equal (a->build_volume, b->build_volume)
         && kerf_params_equal (kerf_machine_params, a, b);
}

void
kerf_machine_serialize (KerfRecord *record, void *machine)
{
  KerfMachine *self = machine;
  gboolean reading = kerf_record_is_reading (record);
  g_autofree char *name = g_strdup (self->name);
  guint count;

  kerf_record_text (record, "name", &name);
  kerf_record_vec3 (record, "build_volume", &self->build_volume);
  count = kerf_record_numbers (record, "thicknesses", self->thicknesses, reading ? 1 : self->n_thicknesses,
                               KERF_MACHINE_MAX_THICKNESSES);
  kerf_record_params (record, kerf_machine_params, self);
  if (!reading)
    return;

  kerf_machine_set_name (self, name);
  if (!kerf_machine_set_thicknesses (self, self->thicknesses, count, NULL))
    kerf_record_reject (record, "thicknesses");
  if (!kerf_machine_check (self, NULL))
    kerf_record_reject (record, "machine");
}

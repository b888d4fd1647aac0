#include "machine/kerf-machine.h"

#include "base/compare.h"

#include <stdlib.h>
#include <string.h>

#define THINNEST_LAYER 0.001
#define THICKEST_LAYER 100.0
#define LONGEST_LAYER_TIME 86400.0
#define WIDEST_NOZZLE_OFFSET 1000.0

static const struct
{
  const char *title;
  KerfMachine machine;
} PRESETS[] = {
  { N_ ("Filament"), { "filament", { { 250, 210, 210 } }, { 0.1, 0.2, 0.3 }, 3, 45, 0 } },
  { N_ ("Dual nozzle"), { "dual-nozzle", { { 330, 240, 300 } }, { 0.1, 0.2, 0.3 }, 3, 60, 35 } },
  { N_ ("Desktop stereolithography"),
    { "desktop-sla", { { 145, 145, 185 } }, { 0.025, 0.05, 0.1 }, 3, 12, 0 } },
  { N_ ("Industrial stereolithography"),
    { "industrial-sla", { { 500, 400, 400 } }, { 0.05, 0.1, 0.15 }, 3, 60, 0 } },
};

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
  for (int axis = 0; axis < 3; axis++)
    if (!(machine->build_volume.at[axis] > 0 && machine->build_volume.at[axis] <= KERF_MAX_BUILD_SIDE))
      return kerf_fail (error, KERF_ERROR_SETTING,
                        _ ("Each side of the build volume must be above 0 and at most %g mm."),
                        KERF_MAX_BUILD_SIDE);
  if (!(machine->layer_time >= 0 && machine->layer_time <= LONGEST_LAYER_TIME))
    return kerf_fail (error, KERF_ERROR_SETTING, _ ("The time per layer must be from 0 to %g seconds."),
                      LONGEST_LAYER_TIME);
  if (!(machine->nozzle_offset >= 0 && machine->nozzle_offset <= WIDEST_NOZZLE_OFFSET))
    return kerf_fail (error, KERF_ERROR_SETTING,
                      _ ("The distance between the nozzles must be from 0, for a single nozzle, to %g mm."),
                      WIDEST_NOZZLE_OFFSET);
  return TRUE;
}

gboolean
kerf_machine_equal (const KerfMachine *a, const KerfMachine *b)
{
  if (!g_str_equal (a->name, b->name) || !kerf_vec3_equal (a->build_volume, b->build_volume)
      || a->n_thicknesses != b->n_thicknesses)
    return FALSE;
  for (guint i = 0; i < a->n_thicknesses; i++)
    if (a->thicknesses[i] != b->thicknesses[i])
      return FALSE;
  return a->layer_time == b->layer_time && a->nozzle_offset == b->nozzle_offset;
}

static void
serialize_thickness (KerfRecord *record, void *thickness)
{
  kerf_record_number (record, NULL, thickness);
}

void
kerf_machine_serialize (KerfRecord *record, void *machine)
{
  KerfMachine *self = machine;
  g_autofree char *name = g_strdup (self->name);
  g_autoptr (GArray) thicknesses = g_array_new (FALSE, FALSE, sizeof (double));

  if (!kerf_record_is_reading (record))
    g_array_append_vals (thicknesses, self->thicknesses, self->n_thicknesses);

  kerf_record_text (record, "name", &name);
  kerf_record_vec3 (record, "build_volume", &self->build_volume);
  kerf_record_array (record, "thicknesses", serialize_thickness, thicknesses, NULL);
  kerf_record_number (record, "layer_time", &self->layer_time);
  kerf_record_number (record, "nozzle_offset", &self->nozzle_offset);
  if (!kerf_record_is_reading (record))
    return;

  kerf_machine_set_name (self, name);
  if (!kerf_machine_set_thicknesses (self, (const double *) thicknesses->data, thicknesses->len, NULL))
    kerf_record_reject (record, "thicknesses");
  if (!kerf_machine_check (self, NULL))
    kerf_record_reject (record, "machine");
}

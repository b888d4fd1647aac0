#include "import/kerf-step-import.h"

#include "base/kerf-units.h"
#include "document/kerf-stage.h"
#include "import/kerf-repair-record.h"

#define LEAST_SCALE 1e-9
#define MOST_SCALE 1e9

static void
note_clear (gpointer note)
{
  g_free (*(char **) note);
}

static void
init (KerfStep *step)
{
  KerfStepImport *import = (KerfStepImport *) step;

  import->objects = kerf_objects_new ();
  import->notes = g_array_new (FALSE, TRUE, sizeof (char *));
  g_array_set_clear_func (import->notes, note_clear);
  import->file_unit = 1;
  import->scale = 1;
}

static void
clear (KerfStep *step)
{
  KerfStepImport *import = (KerfStepImport *) step;

  g_free (import->file_name);
  g_array_unref (import->objects);
  g_array_unref (import->notes);
}

static void
serialize_object (KerfRecord *record, void *value)
{
  KerfObject *object = value;

  if (kerf_record_is_reading (record))
    object->repairs = kerf_repair_report_new ();
  kerf_record_text (record, "name", &object->name);
  kerf_record_mesh (record, "mesh", &object->mesh);
  kerf_record_uint (record, "colour", &object->colour);
  kerf_record_flag (record, "has_colour", &object->has_colour);
  kerf_record_text (record, "material", &object->material);
  kerf_record_uint (record, "extruder", &object->extruder);
  kerf_record_object (record, "repairs", kerf_repair_report_serialize, object->repairs);
  if (object->name == NULL)
    kerf_record_reject (record, "name");
  if (object->mesh == NULL || object->mesh->n_triangles == 0)
    kerf_record_reject (record, "mesh");
}

static void
serialize_note (KerfRecord *record, void *note)
{
  kerf_record_text (record, NULL, note);
}

static void
serialize (KerfRecord *record, void *step)
{
  KerfStepImport *import = step;

  kerf_record_text (record, "file_name", &import->file_name);
  kerf_record_array (record, "objects", serialize_object, import->objects, NULL);
  kerf_record_array (record, "notes", serialize_note, import->notes, NULL);
  kerf_record_flag (record, "has_units", &import->has_units);
  kerf_record_number (record, "file_unit", &import->file_unit);
  kerf_record_number (record, "scale", &import->scale);
  if (!(import->file_unit >= LEAST_SCALE && import->file_unit <= MOST_SCALE))
    kerf_record_reject (record, "file_unit");
  if (import->file_name == NULL)
    kerf_record_reject (record, "file_name");
}

static char *
describe (const KerfStep *step)
{
  /* Translators: %s is a file name. */
  return g_strdup_printf (_ ("Open “%s”"), ((const KerfStepImport *) step)->file_name);
}

static KerfBody *
make_body (const KerfObject *object, double scale)
{
  g_autoptr (KerfBody) body = kerf_body_new (object->name, object->mesh);

  body->colour = object->colour & 0xffffff;
  body->has_own_colour = object->has_colour;
  body->material = g_strdup (object->material);
  body->nozzle = MAX (object->extruder, 1) - 1;
  if (!kerf_repair_report_is_empty (object->repairs))
    body->repairs = kerf_repair_report_ref (object->repairs);
  if (scale == 1)
    return g_steal_pointer (&body);
  return kerf_body_transform (body, kerf_transform_scaling (kerf_vec3 (scale, scale, scale)));
}

static gboolean
apply (const KerfStep *step, KerfStage *stage, const KerfJob *job, GError **error)
{
  const KerfStepImport *import = (const KerfStepImport *) step;

  if (!(import->scale >= LEAST_SCALE && import->scale <= MOST_SCALE))
    return kerf_fail (error, KERF_ERROR_SETTING, _ ("The scale must be between 10⁻⁹ and 10⁹."));
  for (guint i = 0; i < import->objects->len; i++)
    {
      if (!kerf_job_check (job, error))
        return FALSE;
      kerf_stage_add (stage, make_body (&g_array_index (import->objects, KerfObject, i), import->scale), 0);
    }
  return TRUE;
}

const KerfStepKind kerf_step_import_kind = {
  .name = "import",
  .size = sizeof (KerfStepImport),
  .init = init,
  .clear = clear,
  .serialize = serialize,
  .describe = describe,
  .apply = apply,
};

KerfStepImport *
kerf_step_import_read (const char *path, const KerfJob *job, GError **error)
{
  g_autoptr (KerfMeshFile) file = kerf_mesh_file_read (path, job, error);

  if (file == NULL)
    return NULL;

  KerfStepImport *import = kerf_step_new (&kerf_step_import_kind);

  g_array_unref (import->objects);
  import->objects = g_array_ref (file->objects);
  import->file_name = g_filename_display_basename (path);
  import->has_units = file->has_units;
  import->file_unit = file->unit;
  for (guint i = 0; i < file->notes->len; i++)
    {
      char *note = g_strdup (file->notes->pdata[i]);

      g_array_append_val (import->notes, note);
    }
  return import;
}

KerfStepImport *
kerf_step_import_new (const char *name, const KerfMesh *mesh)
{
  KerfStepImport *import = kerf_step_new (&kerf_step_import_kind);
  KerfObject object = { .name = g_strdup (name),
                        .mesh = kerf_mesh_ref (mesh),
                        .repairs = kerf_repair_report_new () };

  import->file_name = g_strdup (name);
  import->has_units = TRUE;
  g_array_append_val (import->objects, object);
  return import;
}

double
kerf_step_import_get_scale_for (const KerfStepImport *import, double millimetres)
{
  return millimetres / import->file_unit;
}

KerfVec3
kerf_step_import_get_size (const KerfStepImport *import, double scale)
{
  KerfBox box = kerf_box_empty ();

  for (guint i = 0; i < import->objects->len; i++)
    box = kerf_box_union (box, g_array_index (import->objects, KerfObject, i).mesh->box);
  return kerf_vec3_scale (kerf_box_size (box), scale);
}

gboolean
kerf_step_import_needs_unit (const KerfStepImport *import)
{
  return !import->has_units && !kerf_size_is_plausible (kerf_step_import_get_size (import, 1));
}

#include "import/kerf-step-import.h"

#include "base/kerf-units.h"
#include "document/kerf-grouping.h"
#include "import/kerf-mending.h"

#include <string.h>

/* Beyond this many, objects that could not be mended are only counted. */
#define MOST_FAILURES_TOLD 10

// clang-format off
static const KerfParam PARAMS[] = {
  KERF_FLAG (KerfStepImport, has_units, NULL, NULL),
  KERF_NUMBER (KerfStepImport, file_unit, NUMBER, NULL, NULL, .min = 1e-9, .max = 1e9),
  KERF_NUMBER (KerfStepImport, scale, NUMBER, N_("Scale"), N_("Scale the input by a factor"), .min = 1e-9, .max = 1e9, .flags = KERF_PARAM_NO_OPTION),
  KERF_FLAG (KerfStepImport, as_is, N_("Skip mending"), N_("Do not search for crossings, and leave shells as they are")),
  { 0 },
};
// clang-format on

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
  import->failures = g_array_new (FALSE, TRUE, sizeof (char *));
  g_array_set_clear_func (import->failures, note_clear);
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
  g_array_unref (import->failures);
}

/* One kind of flaw in a report. */
typedef struct
{
  KerfRepairReport *report;
  KerfFlaw flaw;
} Finding;

/* A mark is its two ends as six little-endian float32, in Base64: as JSON numbers, thousands of marks would
 * take longer to save and to copy than the mesh. */
G_STATIC_ASSERT (G_BYTE_ORDER == G_LITTLE_ENDIAN);

static char *
encode_marks (const GArray *marks)
{
  g_autofree float *numbers = kerf_new (float, 6 * marks->len);

  for (guint i = 0; i < 6 * marks->len; i++)
    {
      const KerfRepairMark *mark = &g_array_index (marks, KerfRepairMark, i / 6);

      numbers[i] = (float) (i % 6 < 3 ? mark->from : mark->to).at[i % 3];
    }
  return g_base64_encode ((const guchar *) numbers, 6 * marks->len * sizeof *numbers);
}

static gboolean
decode_marks (const char *text, Finding *finding)
{
  gsize size;
  g_autofree guchar *bytes = g_base64_decode (text, &size);
  float ends[6];

  for (gsize first = 0; first + sizeof ends <= size; first += sizeof ends)
    {
      memcpy (ends, bytes + first, sizeof ends);
      for (int i = 0; i < 6; i++)
        if (!isfinite (ends[i]))
          return FALSE;
      kerf_repair_report_mark (finding->report, finding->flaw, kerf_vec3 (ends[0], ends[1], ends[2]),
                               kerf_vec3 (ends[3], ends[4], ends[5]));
    }
  return size % sizeof ends == 0;
}

static void
serialize_finding (KerfRecord *record, void *value)
{
  Finding *finding = value;
  gboolean reading = kerf_record_is_reading (record);
  g_autofree char *marks = reading ? NULL : encode_marks (finding->report->marks[finding->flaw]);

  kerf_record_uint (record, "count", &finding->report->counts[finding->flaw]);
  kerf_record_text (record, "marks", &marks);
  if (reading && marks != NULL && !decode_marks (marks, finding))
    kerf_record_reject (record, "marks");
}

static void
serialize_repairs (KerfRecord *record, void *value)
{
  KerfRepairReport *report = value;

  for (KerfFlaw flaw = 0; flaw < KERF_N_FLAWS; flaw++)
    if (kerf_record_is_reading (record) || report->counts[flaw] > 0)
      kerf_record_object (record, kerf_flaw_get_key (flaw), serialize_finding,
                          &(Finding){ .report = report, .flaw = flaw });
}

static void
serialize_shape (KerfRecord *record, KerfObject *object)
{
  if (kerf_record_is_reading (record))
    object->repairs = kerf_repair_report_new ();
  kerf_record_text (record, "name", &object->name);
  kerf_record_mesh (record, "mesh", &object->mesh);
  kerf_record_object (record, "repairs", serialize_repairs, object->repairs);
  if (object->mesh == NULL || object->mesh->n_triangles == 0)
    kerf_record_reject (record, "mesh");
}

static void
serialize_part (KerfRecord *record, void *value)
{
  KerfObject *part = value;

  serialize_shape (record, part);
  kerf_record_flag (record, "negative", &part->is_negative);
}

static void
serialize_parts (KerfRecord *record, KerfObject *object)
{
  gboolean has_material = FALSE;

  if (kerf_record_is_reading (record) && kerf_record_has (record, "parts"))
    object->parts = kerf_objects_new ();
  if (object->parts == NULL)
    return;
  kerf_record_array (record, "parts", serialize_part, object->parts, NULL);
  for (guint i = 0; i < object->parts->len; i++)
    has_material |= !g_array_index (object->parts, KerfObject, i).is_negative;
  if (!has_material)
    kerf_record_reject (record, "parts");
}

static void
serialize_object (KerfRecord *record, void *value)
{
  KerfObject *object = value;

  serialize_shape (record, object);
  kerf_record_uint (record, "colour", &object->colour);
  kerf_record_flag (record, "has_colour", &object->has_colour);
  kerf_record_text (record, "material", &object->material);
  kerf_record_uint (record, "extruder", &object->extruder);
  kerf_record_uint (record, "group", &object->group);
  serialize_parts (record, object);
  if (object->name == NULL)
    kerf_record_reject (record, "name");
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
  kerf_record_array (record, "failures", serialize_note, import->failures, NULL);
  /* A Kerf without this setting mended no crossings. */
  if (kerf_record_is_reading (record) && !kerf_record_has (record, "as_is"))
    import->as_is = TRUE;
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
  body->group = object->group;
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

  for (guint i = 0; i < import->objects->len; i++)
    {
      if (!kerf_job_check (job, error))
        return FALSE;
      kerf_stage_add (stage, make_body (&g_array_index (import->objects, KerfObject, i), import->scale), 0);
    }
  return kerf_stage_bind_opened (stage, job, error);
}

const KerfStepKind kerf_step_import_kind = {
  .name = "import",
  .size = sizeof (KerfStepImport),
  .init = init,
  .clear = clear,
  .params = PARAMS,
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
  import->as_is = TRUE;
  for (guint i = 0; i < file->notes->len; i++)
    g_array_append_vals (import->notes, &(char *){ g_strdup (file->notes->pdata[i]) }, 1);
  return import;
}

static void
restore_objects (KerfStepImport *import)
{
  for (guint i = 0; i < import->objects->len; i++)
    kerf_object_merge_parts (&g_array_index (import->objects, KerfObject, i));
  import->as_is = TRUE;
}

static gboolean
mend_object (KerfStepImport *import, KerfObject *object, const KerfJob *job, GError **error)
{
  g_autoptr (GError) cause = NULL;

  if (kerf_object_mend (object, job, &cause))
    return kerf_job_check (job, error);
  if (!kerf_job_check (job, error))
    return FALSE;

  /* Translators: a part's name, then a sentence with the cause. */
  char *sentence =
      g_strdup_printf (_ ("“%s” could not be made one clean solid. %s"), object->name, cause->message);

  g_array_append_val (import->failures, sentence);
  return !g_error_matches (cause, KERF_ERROR, KERF_ERROR_LIMIT)
         || kerf_fail (error, KERF_ERROR_LIMIT, "%s", sentence);
}

gboolean
kerf_step_import_set_as_is (KerfStepImport *import, gboolean as_is, const KerfJob *job, GError **error)
{
  guint64 total = kerf_objects_count_triangles (import->objects), done = 0;

  g_array_set_size (import->failures, 0);
  if (!import->as_is)
    restore_objects (import);
  for (guint i = 0; i < import->objects->len && !as_is; i++)
    {
      KerfObject *object = &g_array_index (import->objects, KerfObject, i);
      KerfJob part = kerf_job_for_mesh (job, object->mesh, &done, total);

      if (!mend_object (import, object, &part, error))
        {
          restore_objects (import);
          return FALSE;
        }
    }
  import->as_is = as_is;
  return TRUE;
}

static gboolean
has_negative_parts (const KerfStepImport *import)
{
  for (guint i = 0; i < import->objects->len; i++)
    {
      const GArray *parts = g_array_index (import->objects, KerfObject, i).parts;

      for (guint k = 0; parts != NULL && k < parts->len; k++)
        if (g_array_index (parts, KerfObject, k).is_negative)
          return TRUE;
    }
  return FALSE;
}

GStrv
kerf_step_import_dup_notes (const KerfStepImport *import)
{
  g_autoptr (GStrvBuilder) notes = g_strv_builder_new ();
  guint n_told = MIN (import->failures->len, MOST_FAILURES_TOLD), n_untold = import->failures->len - n_told;
  g_autofree char *rest = g_strdup_printf (
      ngettext ("%u more part could not be mended.", "%u more parts could not be mended.", n_untold),
      n_untold);

  for (guint i = 0; i < import->notes->len; i++)
    g_strv_builder_add (notes, g_array_index (import->notes, char *, i));
  for (guint i = 0; i < n_told; i++)
    g_strv_builder_add (notes, g_array_index (import->failures, char *, i));
  if (n_untold > 0)
    g_strv_builder_add (notes, rest);
  if (n_told > 0)
    g_strv_builder_add (notes,
                        _ ("What could not be mended is left as it is, so volumes and cuts may be wrong."));
  if (import->as_is && has_negative_parts (import))
    g_strv_builder_add (notes, _ ("Its negative parts are not subtracted while it is left as it is."));
  return g_strv_builder_end (notes);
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

/* A file is told by its content, since names are often wrong: first the formats that can be told for certain,
 * then those that Kerf only names, then text. Last comes binary STL, which has no signature. */
#include "io/kerf-path.h"
#include "mesh/kerf-mesh-file-private.h"
#include "repair/repair.h"

#include <string.h>

/* How much of a file tells what it is. */
#define SAMPLE_BYTES 1024

/* Of the time to read and repair. */
#define READING_FRACTION 0.6

static void
clear_object (gpointer data)
{
  KerfObject *object = data;

  g_free (object->name);
  g_free (object->material);
  g_clear_pointer (&object->mesh, kerf_mesh_unref);
  g_clear_pointer (&object->repairs, kerf_repair_report_unref);
  g_clear_pointer (&object->parts, g_array_unref);
}

GArray *
kerf_objects_new (void)
{
  GArray *objects = g_array_new (FALSE, TRUE, sizeof (KerfObject));

  g_array_set_clear_func (objects, clear_object);
  return objects;
}

guint64
kerf_objects_count_triangles (const GArray *objects)
{
  guint64 count = 0;

  for (guint i = 0; i < objects->len; i++)
    count += g_array_index (objects, KerfObject, i).mesh->n_triangles;
  return count;
}

KerfJob
kerf_job_for_mesh (const KerfJob *job, const KerfMesh *mesh, guint64 *done, guint64 total)
{
  double from = (double) *done / MAX (total, 1);

  *done += mesh->n_triangles;
  return kerf_job_stage (job, from, (double) *done / MAX (total, 1));
}

void
kerf_mesh_file_free (KerfMeshFile *file)
{
  g_array_unref (file->objects);
  g_ptr_array_unref (file->notes);
  g_free (file);
}

/* Binary STL has zero bytes in its count and in its attributes. Text may have them only as padding. */
static gboolean
looks_like_text (const KerfText *text)
{
  size_t size = MIN (text->end - text->at, SAMPLE_BYTES);

  if (size > KERF_STL_HEADER_BYTES && memmem (text->at + 80, size - 80, "outer loop", 10) != NULL)
    return TRUE;
  while (size > KERF_STL_HEADER_BYTES && text->at[size - 1] == '\0')
    size--;
  return size == 0 || memchr (text->at, '\0', size - 1) == NULL;
}

static gboolean
has_vertex_line (const KerfText *text)
{
  return g_str_has_prefix (text->at, "v ") || strstr (text->at, "\nv ") != NULL;
}

static gboolean
read_by_content (KerfReading *reading, GError **error)
{
  const KerfSource *source = reading->source;
  KerfFormat named = kerf_mesh_format_for_path (source->path);

  for (const KerfFormatInfo *row = kerf_formats + 1; row->key != NULL; row++)
    if (row->is_mesh != NULL && row->is_mesh (source))
      return row->read_mesh (reading, error);

  g_autoptr (KerfText) text = kerf_text_new (source, &reading->job);
  gboolean is_text = looks_like_text (text);

  /* Some signatures stand in a fixed column, and others follow blank lines. */
  if (!kerf_text_check (text, error) || !kerf_foreign_check_content (text, error))
    return FALSE;
  if (is_text)
    kerf_text_skip_space (text);
  if (!kerf_text_check (text, error) || !kerf_foreign_check_content (text, error))
    return FALSE;

  if (is_text
      && (kerf_match_letters (text->at, "solid") != NULL || kerf_match_letters (text->at, "facet") != NULL))
    return kerf_stl_read_text (reading, text, error);
  if (is_text && (named == KERF_FORMAT_OBJ || has_vertex_line (text)))
    return kerf_obj_read (reading, text, error);
  if (is_text && strstr (text->at, "outer loop") != NULL)
    return kerf_stl_read_text (reading, text, error);
  if (!kerf_foreign_check_name (source->path, error))
    return FALSE;
  if (!is_text && (named == KERF_FORMAT_STL || named == KERF_FORMAT_NONE))
    return kerf_stl_read_binary (reading, error);
  return kerf_foreign_fail_unknown (error);
}

/* An object without a name gets the file's. */
static void
name_object (const KerfReading *reading, GArray *objects, guint index)
{
  KerfObject *object = &g_array_index (objects, KerfObject, index);

  if (object->name != NULL)
    return;

  g_autofree char *stem = kerf_path_dup_stem (reading->source->path);

  object->name = objects->len > 1 ? g_strdup_printf ("%s %u", stem, index + 1) : g_strdup (stem);
}

/* Objects that come out empty are dropped. */
static gboolean
repair_objects (KerfReading *reading, const KerfJob *job, GError **error)
{
  g_autoptr (GArray) found = g_steal_pointer (&reading->file->objects);
  GArray *kept = reading->file->objects = kerf_objects_new ();
  double total = 0, done = 0;

  for (guint i = 0; i < found->len; i++)
    total += g_array_index (reading->faces, KerfBuilder, i).corners.count;
  for (guint i = 0; i < found->len; i++)
    {
      KerfObject *object = &g_array_index (found, KerfObject, i);
      KerfBuilder *faces = &g_array_index (reading->faces, KerfBuilder, i);
      KerfJob part = kerf_job_stage (job, done / total, (done + faces->corners.count) / total);

      done += faces->corners.count;
      object->repairs = kerf_repair_report_new ();
      object->mesh = kerf_repair (faces, object->repairs, &part, error);
      if (object->mesh == NULL)
        return FALSE;
      if (object->mesh->n_triangles == 0)
        {
          name_object (reading, found, i);
          kerf_reading_note (reading, _ ("“%s” was left out, because all its triangles have collapsed."),
                             object->name);
        }
      else
        {
          g_array_append_val (kept, *object);
          *object = (KerfObject){ 0 };
        }
    }

  return kept->len > 0 || found->len == 0
         || kerf_fail (error, KERF_ERROR_FORMAT, _ ("All its triangles have collapsed to lines or points."));
}

static gboolean
finish_objects (KerfReading *reading, const KerfJob *job, GError **error)
{
  KerfMeshFile *file = reading->file;

  if (!repair_objects (reading, job, error) || !kerf_reading_gather_parts (reading, job, error))
    return FALSE;
  for (guint i = 0; i < file->objects->len; i++)
    name_object (reading, file->objects, i);
  if (file->objects->len > 0)
    return TRUE;
  if (file->notes->len > 0)
    /* Translators: %s is a sentence about something that was left out. */
    return kerf_fail (error, KERF_ERROR_FORMAT, _ ("It holds no solid part. %s"),
                      (const char *) file->notes->pdata[0]);
  return kerf_fail (error, KERF_ERROR_FORMAT, _ ("It holds no triangles."));
}

KerfMeshFile *
kerf_mesh_file_read (const char *path, const KerfJob *job, GError **error)
{
  g_autoptr (KerfSource) source = kerf_source_new (path, error);
  g_autoptr (KerfMeshFile) file = g_new0 (KerfMeshFile, 1);
  g_autoptr (GArray) faces = g_array_new (FALSE, FALSE, sizeof (KerfBuilder));
  g_autoptr (GPtrArray) group_names = g_ptr_array_new_with_free_func (g_free);
  KerfReading reading = { .source = source,
                          .job = kerf_job_stage (job, 0, READING_FRACTION),
                          .file = file,
                          .faces = faces,
                          .group_names = group_names };
  KerfJob repairing = kerf_job_stage (job, READING_FRACTION, 1);

  g_array_set_clear_func (faces, (GDestroyNotify) kerf_builder_clear);
  file->unit = 1;
  file->objects = kerf_objects_new ();
  file->notes = g_ptr_array_new_with_free_func (g_free);
  if (source != NULL && read_by_content (&reading, error) && finish_objects (&reading, &repairing, error))
    return g_steal_pointer (&file);
  kerf_source_blame (path, error);
  return NULL;
}

gboolean
kerf_mesh_file_check_extension (const char *path, GError **error)
{
  g_autofree char *name = g_filename_display_name (path);
  g_autofree char *known = kerf_formats_list_extensions (KERF_USE_WRITE_MESH);

  return kerf_format_for_path (path, KERF_USE_WRITE_MESH, FALSE) != KERF_FORMAT_NONE
         /* Translators: a file name, then a list such as ".stl, .obj or .3mf". */
         || kerf_fail (error, KERF_ERROR_SETTING,
                       _ ("Cannot tell the format from the name “%s”. Give it the extension %s."), name,
                       known);
}

gboolean
kerf_mesh_file_write (const char *path, const GArray *objects, const KerfWriteOptions *options,
                      const KerfJob *job, GError **error)
{
  if (!kerf_mesh_file_check_extension (path, error))
    return FALSE;
  if (kerf_objects_count_triangles (objects) > KERF_FILE_MAX_TRIANGLES)
    return kerf_fail (error, KERF_ERROR_LIMIT,
                      _ ("One file can hold at most %'u triangles. Write the parts to separate files."),
                      KERF_FILE_MAX_TRIANGLES);

  g_autoptr (KerfOutput) output = kerf_output_new (path, error);
  KerfFormat format = kerf_format_for_path (path, KERF_USE_WRITE_MESH, options->ascii);
  KerfWriting writing = {
    .path = path, .output = output, .objects = objects, .options = options, .job = job
  };
  gboolean is_written = output != NULL && kerf_formats[format].write_mesh (&writing, error);
  g_autoptr (KerfOutput) sidecar = writing.sidecar;

  /* The large file is the one that may not fit, and until it does an earlier sidecar must stay. */
  return is_written && kerf_job_check (job, error) && kerf_output_commit (output, error)
         && (sidecar == NULL || kerf_output_commit (sidecar, error));
}

#include "project/kerf-project-archive-private.h"

#include "base/kerf-record.h"
#include "project/kerf-stored-mesh.h"

#include <string.h>

#define INDEX_ENTRY "project.json"
#define FORMAT_NAME "kerf-project"
#define LARGEST_INDEX (256u << 20)
#define LARGEST_MESHES ((guint64) 16 << 30)

/* Deflate packs no tighter, so an entry that claims more than this is lying. */
#define BEST_PACKING 1040

static char *
dup_mesh_entry (guint number)
{
  return g_strdup_printf ("meshes/%u.mesh", number);
}

static char *
print_index (JsonObject *index, guint n_meshes)
{
  json_object_set_string_member (index, "format", FORMAT_NAME);
  json_object_set_int_member (index, "version", KERF_PROJECT_VERSION);
  json_object_set_int_member (index, "meshes", n_meshes);
  return kerf_json_print (index, TRUE);
}

gboolean
kerf_project_archive_write (const char *path, JsonObject *index, KerfMesh *const *meshes, guint n_meshes,
                            const KerfJob *job, GError **error)
{
  g_autofree char *text = print_index (index, n_meshes);
  guint64 mesh_bytes = 0;

  for (guint i = 0; i < n_meshes; i++)
    mesh_bytes += kerf_stored_mesh_size (meshes[i]->n_vertices, meshes[i]->n_triangles);
  if (strlen (text) > LARGEST_INDEX || mesh_bytes > LARGEST_MESHES || n_meshes >= KERF_ZIP_MAX_ENTRIES)
    return kerf_fail (error, KERF_ERROR_LIMIT,
                      _ ("The project is too large to be opened again. Export its parts instead."));

  g_autoptr (JsonObject) reread = kerf_json_parse (text, strlen (text), NULL);

  if (reread == NULL)
    return kerf_fail (error, KERF_ERROR_SETTING,
                      _ ("A setting is not a finite number, so the project could not be opened again."));

  g_autoptr (KerfOutput) output = kerf_output_new (path, error);

  if (output == NULL)
    return FALSE;

  g_autoptr (KerfZipWriter) zip = kerf_zip_writer_new (output, strlen (text) + mesh_bytes);

  kerf_zip_writer_add (zip, INDEX_ENTRY, text, strlen (text));
  for (guint i = 0; i < n_meshes && !kerf_job_is_cancelled (job); i++)
    {
      g_autofree char *name = dup_mesh_entry (i);
      KerfJob part = kerf_job_stage (job, (double) i / n_meshes, (i + 1.0) / n_meshes);

      kerf_stored_mesh_write (zip, name, meshes[i], &part);
    }
  if (!kerf_job_check (job, error) || !kerf_zip_writer_finish (zip, error))
    return FALSE;
  return kerf_output_commit (output, error);
}

static gboolean
fail_foreign (GError **error)
{
  return kerf_fail (error, KERF_ERROR_FORMAT, _ ("It is not a Kerf project."));
}

typedef struct
{
  char *format;
  guint version;
} Head;

/* Read alone first, since the rest may have another form in a later version. */
static void
serialize_head (KerfRecord *record, void *value)
{
  Head *head = value;

  kerf_record_text (record, "format", &head->format);
  kerf_record_uint (record, "version", &head->version);
}

static void
serialize_mesh_count (KerfRecord *record, void *count)
{
  kerf_record_uint (record, "meshes", count);
}

static gboolean
check_head (JsonObject *index, GError **error)
{
  Head head = { 0 };
  gboolean is_read = kerf_record_read (serialize_head, &head, index, NULL, NULL);
  g_autofree char *format = head.format;

  if (!is_read || g_strcmp0 (format, FORMAT_NAME) != 0 || head.version == 0)
    return fail_foreign (error);
  if (head.version > KERF_PROJECT_VERSION)
    return kerf_fail (
        error, KERF_ERROR_FORMAT,
        _ ("It was saved by a newer Kerf, in format %u, and this one reads up to format %d. Update Kerf to open it."),
        head.version, KERF_PROJECT_VERSION);
  return TRUE;
}

static gboolean
read_entries (const KerfSource *source, JsonObject **out_index, GPtrArray *meshes, const KerfJob *job,
              GError **error)
{
  if (!kerf_zip_is_archive (source))
    return fail_foreign (error);

  g_autoptr (KerfZipReader) zip = kerf_zip_reader_new (source, error);

  if (zip == NULL)
    return FALSE;
  if (kerf_zip_reader_find (zip, INDEX_ENTRY) < 0)
    return fail_foreign (error);

  g_autoptr (GBytes) text = kerf_zip_reader_load (zip, INDEX_ENTRY, LARGEST_INDEX, error);
  guint64 bytes_left = MIN (LARGEST_MESHES, source->size * BEST_PACKING);
  guint n_meshes = 0;

  *out_index =
      text != NULL ? kerf_json_parse (g_bytes_get_data (text, NULL), g_bytes_get_size (text), error) : NULL;
  if (*out_index == NULL || !check_head (*out_index, error)
      || !kerf_record_read (serialize_mesh_count, &n_meshes, *out_index, NULL, error))
    return FALSE;
  for (guint i = 0; i < n_meshes; i++)
    {
      g_autofree char *name = dup_mesh_entry (i);
      KerfJob part = kerf_job_stage (job, (double) i / n_meshes, (i + 1.0) / n_meshes);
      KerfMesh *mesh = kerf_stored_mesh_read (zip, name, &bytes_left, &part, error);

      if (mesh == NULL)
        return FALSE;
      g_ptr_array_add (meshes, mesh);
    }
  return TRUE;
}

JsonObject *
kerf_project_archive_read (const char *path, GPtrArray *meshes, const KerfJob *job, GError **error)
{
  g_autoptr (KerfSource) source = kerf_source_new (path, error);
  g_autoptr (JsonObject) index = NULL;

  return source != NULL && read_entries (source, &index, meshes, job, error) ? g_steal_pointer (&index)
                                                                             : NULL;
}

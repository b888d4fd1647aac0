/* A mesh is stored as its exact arrays, so that the steps replay to the same bytes: its counts, then
 * vertices, corners and twins. Tags that the counts do not tell have an entry of their own, which a reader
 * may ignore. Nothing in a file is trusted: sizes are checked before memory is taken, and
 * meshes before they are used. */
#include "project/kerf-project-archive-private.h"

#include "base/kerf-record.h"
#include "io/kerf-zip.h"

#include <string.h>

#define INDEX_ENTRY "project.json"
#define FORMAT_NAME "kerf-project"
#define LARGEST_INDEX (256u << 20)
#define LARGEST_MESHES ((guint64) 16 << 30)

/* Deflate packs no tighter, so an entry that claims more than this is lying. */
#define MAX_DEFLATE_RATIO 1040

G_STATIC_ASSERT (G_BYTE_ORDER == G_LITTLE_ENDIAN && sizeof (KerfVec3) == 3 * sizeof (double));

/* Small enough to pack between two looks at the job. */
#define CHUNK_BYTES (512 << 10)

/* Millimetres; what float32 can hold, as in every other mesh file. */
#define FARTHEST_VERTEX 3.5e38

typedef struct
{
  guint32 n_vertices, n_triangles;
  guint32 n_filled; /* the last so many triangles fill holes, as repair leaves them */
} Counts;

static guint64
get_stored_size (guint32 n_vertices, guint32 n_triangles)
{
  return sizeof (Counts) + n_vertices * sizeof (KerfVec3) + n_triangles * (6 * sizeof (guint32));
}

static void
write_array (KerfZipWriter *zip, const void *bytes, size_t size, KerfJob job)
{
  for (size_t done = 0; done < size && !kerf_job_is_cancelled (&job); done += CHUNK_BYTES)
    {
      kerf_zip_writer_write (zip, (const char *) bytes + done, MIN (CHUNK_BYTES, size - done));
      kerf_job_report (&job, (double) done / size);
    }
}

static char *
dup_entry (guint number, const char *extension)
{
  return g_strdup_printf ("meshes/%u.%s", number, extension);
}

static guint32
count_filled (const KerfMesh *mesh)
{
  guint32 count = 0;

  while (count < mesh->n_triangles
         && kerf_mesh_get_tag (mesh, mesh->n_triangles - 1 - count) == KERF_TAG_FILLED_HOLE)
    count++;
  return count;
}

/* 0 where count_filled() tells all the tags. */
static size_t
get_tags_size (const KerfMesh *mesh)
{
  guint32 n_others = mesh->tags != NULL ? mesh->n_triangles - count_filled (mesh) : 0;

  for (guint32 t = 0; t < n_others; t++)
    if (mesh->tags[t] != 0)
      return sizeof (guint32) * mesh->n_triangles;
  return 0;
}

static void
write_mesh (KerfZipWriter *zip, guint number, const KerfMesh *mesh, const KerfJob *job)
{
  g_autofree char *name = dup_entry (number, "mesh"), *tags_name = dup_entry (number, "tags");
  Counts counts = { .n_vertices = mesh->n_vertices,
                    .n_triangles = mesh->n_triangles,
                    .n_filled = count_filled (mesh) };
  size_t index_bytes = 3 * sizeof (guint32) * mesh->n_triangles, tag_bytes = get_tags_size (mesh);

  kerf_zip_writer_begin (zip, name);
  kerf_zip_writer_write (zip, &counts, sizeof counts);
  write_array (zip, mesh->vertices, sizeof (KerfVec3) * mesh->n_vertices, kerf_job_stage (job, 0, 0.3));
  write_array (zip, mesh->corners, index_bytes, kerf_job_stage (job, 0.3, 0.65));
  write_array (zip, mesh->twins, index_bytes, kerf_job_stage (job, 0.65, 1));
  if (tag_bytes == 0)
    return;
  kerf_zip_writer_begin (zip, tags_name);
  write_array (zip, mesh->tags, tag_bytes, kerf_job_stage (job, 1, 1));
}

static gboolean
fail_damaged (const char *name, GError **error)
{
  return kerf_fail (error, KERF_ERROR_FORMAT, _ ("The mesh “%s” is damaged."), name);
}

static gboolean
read_array (KerfZipReader *zip, const char *name, void *bytes, size_t size, KerfJob job, GError **error)
{
  for (size_t done = 0; done < size; done += CHUNK_BYTES)
    {
      size_t wanted = MIN (CHUNK_BYTES, size - done);
      gssize got = kerf_zip_reader_read (zip, (char *) bytes + done, wanted, error);

      if (got < 0 || !kerf_job_check (&job, error))
        return FALSE;
      if ((size_t) got < wanted)
        return fail_damaged (name, error);
      kerf_job_report (&job, (double) done / size);
    }
  return TRUE;
}

static gboolean
is_valid (const KerfMesh *mesh)
{
  if (!kerf_mesh_is_valid (mesh)
      || !kerf_box_contains (kerf_box_grow ((KerfBox){ 0 }, FARTHEST_VERTEX), mesh->box))
    return FALSE;

  g_autofree guint8 *used = kerf_new0 (guint8, mesh->n_vertices);
  guint32 n_used = 0;

  for (guint32 edge = 0; edge < 3 * mesh->n_triangles; edge++)
    {
      if (mesh->corners[edge] == mesh->corners[kerf_edge_next (edge)])
        return FALSE;
      n_used += !used[mesh->corners[edge]];
      used[mesh->corners[edge]] = TRUE;
    }
  return n_used == mesh->n_vertices;
}

static gboolean
read_counts (KerfZipReader *zip, const char *name, guint64 *bytes_left, Counts *counts, GError **error)
{
  guint64 size;

  if (!kerf_zip_reader_open (zip, name, *bytes_left, &size, error)
      || !read_array (zip, name, counts, sizeof *counts, kerf_job_make (NULL, NULL), error))
    return FALSE;
  if (counts->n_triangles == 0 || counts->n_triangles > KERF_MAX_TRIANGLES
      || counts->n_filled > counts->n_triangles
      || size != get_stored_size (counts->n_vertices, counts->n_triangles))
    return fail_damaged (name, error);
  *bytes_left -= size;
  return TRUE;
}

static gboolean
read_tags (KerfZipReader *zip, guint number, guint32 n_filled, KerfMesh *mesh, const KerfJob *job,
           GError **error)
{
  g_autofree char *name = dup_entry (number, "tags");
  gboolean has_entry = kerf_zip_reader_find (zip, name) >= 0;
  size_t size = sizeof (guint32) * mesh->n_triangles;
  guint32 *tags = has_entry || n_filled > 0 ? kerf_new0 (guint32, mesh->n_triangles) : NULL;

  mesh->tags = tags;
  for (guint32 i = 0; i < n_filled; i++)
    tags[mesh->n_triangles - 1 - i] = KERF_TAG_FILLED_HOLE;
  return !has_entry
         || (kerf_zip_reader_open (zip, name, size, NULL, error)
             && read_array (zip, name, tags, size, kerf_job_stage (job, 0.9, 1), error));
}

/* Takes the entry's unpacked size from @bytes_left, and refuses an entry that needs more. */
static KerfMesh *
read_mesh (KerfZipReader *zip, guint number, guint64 *bytes_left, const KerfJob *job, GError **error)
{
  g_autofree char *name = dup_entry (number, "mesh");
  Counts counts;

  if (!read_counts (zip, name, bytes_left, &counts, error))
    return NULL;

  size_t n_edges = 3 * (size_t) counts.n_triangles;
  g_autofree KerfVec3 *vertices = kerf_new (KerfVec3, counts.n_vertices);
  g_autofree guint32 *corners = kerf_new (guint32, n_edges);
  g_autofree guint32 *twins = kerf_new (guint32, n_edges);

  if (!read_array (zip, name, vertices, sizeof (KerfVec3) * counts.n_vertices, kerf_job_stage (job, 0, 0.3),
                   error)
      || !read_array (zip, name, corners, sizeof (guint32) * n_edges, kerf_job_stage (job, 0.3, 0.6), error)
      || !read_array (zip, name, twins, sizeof (guint32) * n_edges, kerf_job_stage (job, 0.6, 0.9), error))
    return NULL;

  g_autoptr (KerfMesh) mesh =
      kerf_mesh_new_take (g_steal_pointer (&vertices), counts.n_vertices, g_steal_pointer (&corners),
                          counts.n_triangles, g_steal_pointer (&twins));

  if (!read_tags (zip, number, counts.n_filled, mesh, job, error))
    return NULL;
  return is_valid (mesh) || fail_damaged (name, error) ? g_steal_pointer (&mesh) : NULL;
}

gboolean
kerf_project_archive_write (const char *path, JsonObject *index, KerfMesh *const *meshes, guint n_meshes,
                            const KerfJob *job, GError **error)
{
  json_object_set_string_member (index, "format", FORMAT_NAME);
  if (!json_object_has_member (index, "version"))
    json_object_set_int_member (index, "version", 1);
  json_object_set_int_member (index, "meshes", n_meshes);

  g_autofree char *text = kerf_json_print (index, TRUE);
  guint64 mesh_bytes = 0, n_entries = 0;

  for (guint i = 0; i < n_meshes; i++)
    {
      size_t tag_bytes = get_tags_size (meshes[i]);

      mesh_bytes += get_stored_size (meshes[i]->n_vertices, meshes[i]->n_triangles) + tag_bytes;
      n_entries += 1 + (tag_bytes > 0);
    }
  if (strlen (text) > LARGEST_INDEX || mesh_bytes > LARGEST_MESHES || n_entries >= KERF_ZIP_MAX_ENTRIES)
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
      KerfJob part = kerf_job_stage (job, (double) i / n_meshes, (i + 1.0) / n_meshes);

      write_mesh (zip, i, meshes[i], &part);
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
} Header;

/* Read alone first, since the rest may have another form in a later version. */
static void
serialize_header (KerfRecord *record, void *value)
{
  Header *header = value;

  kerf_record_text (record, "format", &header->format);
  kerf_record_uint (record, "version", &header->version);
}

static void
serialize_mesh_count (KerfRecord *record, void *count)
{
  kerf_record_uint (record, "meshes", count);
}

static gboolean
check_header (JsonObject *index, GError **error)
{
  Header header = { 0 };
  gboolean is_read = kerf_record_read (serialize_header, &header, index, NULL, NULL);
  g_autofree char *format = header.format;

  if (!is_read || g_strcmp0 (format, FORMAT_NAME) != 0 || header.version == 0)
    return fail_foreign (error);
  if (header.version > KERF_PROJECT_VERSION)
    return kerf_fail (
        error, KERF_ERROR_FORMAT,
        _ ("It was saved by a newer Kerf, in format %u, and this one reads up to format %d. Update Kerf to open it."),
        header.version, KERF_PROJECT_VERSION);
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
  guint64 bytes_left = MIN (LARGEST_MESHES, source->size * MAX_DEFLATE_RATIO);
  guint n_meshes = 0;

  *out_index =
      text != NULL ? kerf_json_parse (g_bytes_get_data (text, NULL), g_bytes_get_size (text), error) : NULL;
  if (*out_index == NULL || !check_header (*out_index, error)
      || !kerf_record_read (serialize_mesh_count, &n_meshes, *out_index, NULL, error))
    return FALSE;
  for (guint i = 0; i < n_meshes; i++)
    {
      KerfJob part = kerf_job_stage (job, (double) i / n_meshes, (i + 1.0) / n_meshes);
      KerfMesh *mesh = read_mesh (zip, i, &bytes_left, &part, error);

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

#include "project/kerf-stored-mesh.h"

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

guint64
kerf_stored_mesh_size (guint32 n_vertices, guint32 n_triangles)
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

void
kerf_stored_mesh_write (KerfZipWriter *zip, const char *name, const KerfMesh *mesh, const KerfJob *job)
{
  Counts counts = { mesh->n_vertices, mesh->n_triangles };
  size_t index_bytes = 3 * sizeof (guint32) * mesh->n_triangles;

  while (counts.n_filled < mesh->n_triangles
         && kerf_mesh_get_tag (mesh, mesh->n_triangles - 1 - counts.n_filled) & KERF_TAG_FILLED_HOLE)
    counts.n_filled++;
  kerf_zip_writer_begin (zip, name);
  kerf_zip_writer_write (zip, &counts, sizeof counts);
  write_array (zip, mesh->vertices, sizeof (KerfVec3) * mesh->n_vertices, kerf_job_stage (job, 0, 0.3));
  write_array (zip, mesh->corners, index_bytes, kerf_job_stage (job, 0.3, 0.65));
  write_array (zip, mesh->twins, index_bytes, kerf_job_stage (job, 0.65, 1));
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
is_sound (const KerfMesh *mesh)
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
      || size != kerf_stored_mesh_size (counts->n_vertices, counts->n_triangles))
    return fail_damaged (name, error);
  *bytes_left -= size;
  return TRUE;
}

KerfMesh *
kerf_stored_mesh_read (KerfZipReader *zip, const char *name, guint64 *bytes_left, const KerfJob *job,
                       GError **error)
{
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
  guint32 *tags = counts.n_filled > 0 ? kerf_new0 (guint32, counts.n_triangles) : NULL;

  for (guint32 i = 0; i < counts.n_filled; i++)
    tags[counts.n_triangles - 1 - i] = KERF_TAG_FILLED_HOLE;
  mesh->tags = tags;
  return is_sound (mesh) || fail_damaged (name, error) ? g_steal_pointer (&mesh) : NULL;
}

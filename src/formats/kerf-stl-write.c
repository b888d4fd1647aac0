#include "base/number.h"
#include "base/parallel.h"
#include "kerf-lines.h"
#include "kerf-mesh-file-private.h"

#include <string.h>

/* Their records fill whole pages. */
#define BLOCK_TRIANGLES 2048

typedef struct
{
  float normal[3], corners[3][3];
} Facet;

typedef struct
{
  KerfOutput *output;
  const KerfMesh *mesh;
  guint64 offset;
} Writing;

/* The normal is that of the rounded corners, which is what a reader will check it against. */
static inline Facet
make_facet (const KerfMesh *mesh, guint32 triangle)
{
  Facet facet;
  KerfVec3 sides[2];

  for (int k = 0; k < 3; k++)
    for (int axis = 0; axis < 3; axis++)
      facet.corners[k][axis] = (float) mesh->vertices[mesh->corners[3 * triangle + k]].at[axis] + 0.0f;
  for (int k = 0; k < 2; k++)
    for (int axis = 0; axis < 3; axis++)
      sides[k].at[axis] = facet.corners[k + 1][axis] - facet.corners[0][axis];

  KerfVec3 normal = kerf_vec3_cross (sides[0], sides[1]);
  double length = kerf_vec3_length (normal), factor = length > 0 ? 1 / length : 0;

  for (int axis = 0; axis < 3; axis++)
    facet.normal[axis] = (float) (normal.at[axis] * factor);
  return facet;
}

static void
write_records (size_t begin, size_t end, void *data)
{
  const Writing *writing = data;
  guint8 bytes[BLOCK_TRIANGLES * KERF_STL_RECORD_BYTES], *record = bytes;

  if (kerf_output_has_failed (writing->output))
    return;
  for (size_t t = begin; t < end; t++, record += KERF_STL_RECORD_BYTES)
    {
      Facet facet = make_facet (writing->mesh, t);
      guint32 words[12];

      memcpy (words, &facet, sizeof words);
      for (size_t i = 0; i < G_N_ELEMENTS (words); i++)
        words[i] = GUINT32_TO_LE (words[i]);
      memcpy (record, words, sizeof words);
      record[48] = record[49] = 0;
    }
  kerf_output_write_at (writing->output, writing->offset + (guint64) begin * KERF_STL_RECORD_BYTES, bytes,
                        record - bytes);
}

void
kerf_stl_write_binary (KerfOutput *output, const GArray *objects, const KerfJob *job)
{
  char header[KERF_STL_HEADER_BYTES] = "Binary STL from Kerf, in millimetres";
  guint64 total = kerf_objects_count_triangles (objects), done = 0;
  guint32 count = GUINT32_TO_LE (total);

  memcpy (header + 80, &count, sizeof count);
  kerf_output_write_at (output, 0, header, sizeof header);
  for (guint i = 0; i < objects->len; i++)
    {
      Writing writing = { output, g_array_index (objects, KerfObject, i).mesh,
                          sizeof header + done * KERF_STL_RECORD_BYTES };
      KerfJob share = kerf_job_for_mesh (job, writing.mesh, &done, total);

      kerf_parallel_for (writing.mesh->n_triangles, BLOCK_TRIANGLES, &share, write_records, &writing);
    }
}

static void
format_facet (GString *text, size_t triangle, const void *mesh)
{
  Facet facet = make_facet (mesh, triangle);

  g_string_append (text, "facet normal");
  for (int axis = 0; axis < 3; axis++)
    {
      g_string_append_c (text, ' ');
      kerf_number_append (text, facet.normal[axis], 7);
    }
  g_string_append (text, "\n outer loop");
  for (int k = 0; k < 3; k++)
    {
      g_string_append (text, "\n  vertex");
      kerf_append_point (text, kerf_mesh_corner (mesh, triangle, k));
    }
  g_string_append (text, "\n endloop\nendfacet\n");
}

/* Kept short, since slicers take a file for binary if a byte above 127 stands soon after byte 84. */
static void
write_solid_line (KerfOutput *output, const char *keyword, const char *name)
{
  g_autoptr (GString) line = g_string_new (keyword);
  const char *whole;

  kerf_append_name (line, name);
  g_utf8_validate (line->str, MIN (line->len, 78), &whole);
  g_string_truncate (line, whole - line->str);
  g_string_append_c (line, '\n');
  kerf_output_drain (output, line);
}

void
kerf_stl_write_text (KerfOutput *output, const GArray *objects, const KerfJob *job)
{
  guint64 total = kerf_objects_count_triangles (objects), done = 0;

  for (guint i = 0; i < objects->len && !kerf_job_is_cancelled (job); i++)
    {
      const KerfObject *object = &g_array_index (objects, KerfObject, i);
      KerfJob share = kerf_job_for_mesh (job, object->mesh, &done, total);

      write_solid_line (output, "solid ", object->name);
      kerf_lines_write (object->mesh->n_triangles, format_facet, object->mesh, kerf_lines_pour_into_output,
                        output, &share);
      write_solid_line (output, "endsolid ", object->name);
    }
}

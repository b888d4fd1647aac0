#include "base/name.h"
#include "base/number.h"
#include "base/parallel.h"
#include "io/kerf-lines-private.h"
#include "mesh/kerf-mesh-file-private.h"

#include <float.h>
#include <string.h>

/* Their records fill whole pages. */
#define BLOCK_TRIANGLES 2048

typedef struct
{
  float x, y, z;
} Single;

typedef struct
{
  KerfOutput *output;
  const KerfMesh *mesh;
  guint64 offset;
} Records;

/* Adding zero turns -0 into 0, for readers that weld by the bytes. */
static inline Single
round_corner (const KerfMesh *mesh, guint32 triangle, guint32 corner)
{
  const KerfVec3 *point = &mesh->vertices[mesh->corners[3 * triangle + corner]];

  return (Single){ (float) point->x + 0.0f, (float) point->y + 0.0f, (float) point->z + 0.0f };
}

/* Of the rounded corners, which is what a reader will check it against. */
static inline Single
find_normal (Single a, Single b, Single c)
{
  KerfVec3 normal = kerf_vec3_cross (kerf_vec3 (b.x - a.x, b.y - a.y, b.z - a.z),
                                     kerf_vec3 (c.x - a.x, c.y - a.y, c.z - a.z));
  double factor = 1 / sqrt (kerf_vec3_dot (normal, normal) + DBL_MIN);

  return (Single){ (float) (normal.x * factor), (float) (normal.y * factor), (float) (normal.z * factor) };
}

static inline void
store_float (guint8 *at, float value)
{
  guint32 word;

  memcpy (&word, &value, sizeof word);
  word = GUINT32_TO_LE (word);
  memcpy (at, &word, sizeof word);
}

static inline void
store_point (guint8 *at, Single point)
{
  store_float (at, point.x);
  store_float (at + 4, point.y);
  store_float (at + 8, point.z);
}

static void
write_records (size_t begin, size_t end, void *data)
{
  const Records *records = data;
  const KerfMesh mesh = *records->mesh;
  guint8 bytes[BLOCK_TRIANGLES * KERF_STL_RECORD_BYTES], *record = bytes;

  if (kerf_output_has_failed (records->output))
    return;
  for (size_t t = begin; t < end; t++, record += KERF_STL_RECORD_BYTES)
    {
      Single a = round_corner (&mesh, t, 0), b = round_corner (&mesh, t, 1), c = round_corner (&mesh, t, 2);

      store_point (record, find_normal (a, b, c));
      store_point (record + 12, a);
      store_point (record + 24, b);
      store_point (record + 36, c);
      record[48] = record[49] = 0;
    }
  kerf_output_write_at (records->output, records->offset + (guint64) begin * KERF_STL_RECORD_BYTES, bytes,
                        record - bytes);
}

gboolean
kerf_stl_write_binary (KerfWriting *writing, GError **error)
{
  char header[KERF_STL_HEADER_BYTES] = "Binary STL from Kerf, in millimetres";
  guint64 total = kerf_objects_count_triangles (writing->objects), done = 0;
  guint32 count = GUINT32_TO_LE (total);

  memcpy (header + 80, &count, sizeof count);
  kerf_output_write_at (writing->output, 0, header, sizeof header);
  for (guint i = 0; i < writing->objects->len; i++)
    {
      Records records = { .output = writing->output,
                          .mesh = g_array_index (writing->objects, KerfObject, i).mesh,
                          .offset = sizeof header + done * KERF_STL_RECORD_BYTES };
      KerfJob part = kerf_job_for_mesh (writing->job, records.mesh, &done, total);

      kerf_parallel_for (records.mesh->n_triangles, BLOCK_TRIANGLES, &part, write_records, &records);
    }
  return TRUE;
}

static void
format_facet (GString *text, size_t triangle, const void *mesh)
{
  Single normal = find_normal (round_corner (mesh, triangle, 0), round_corner (mesh, triangle, 1),
                               round_corner (mesh, triangle, 2));

  g_string_append (text, "facet normal");
  for (int axis = 0; axis < 3; axis++)
    {
      g_string_append_c (text, ' ');
      kerf_number_append (text, kerf_vec3 (normal.x, normal.y, normal.z).at[axis], 7);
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
  g_autofree char *clean = kerf_name_clean (name);
  const char *whole;

  g_string_append (line, clean);
  g_utf8_validate (line->str, MIN (line->len, 78), &whole);
  g_string_truncate (line, whole - line->str);
  g_string_append_c (line, '\n');
  kerf_output_drain (output, line);
}

/* All in one solid, since ADMesh and the programs built on it stop at a second. */
gboolean
kerf_stl_write_text (KerfWriting *writing, GError **error)
{
  guint64 total = kerf_objects_count_triangles (writing->objects), done = 0;
  const char *name =
      writing->objects->len == 1 ? g_array_index (writing->objects, KerfObject, 0).name : "parts";

  write_solid_line (writing->output, "solid ", name);
  for (guint i = 0; i < writing->objects->len && !kerf_job_is_cancelled (writing->job); i++)
    {
      const KerfMesh *mesh = g_array_index (writing->objects, KerfObject, i).mesh;
      KerfJob part = kerf_job_for_mesh (writing->job, mesh, &done, total);

      kerf_lines_write (mesh->n_triangles, format_facet, mesh, kerf_lines_to_output, writing->output, &part);
    }
  write_solid_line (writing->output, "endsolid ", name);
  return TRUE;
}

#include "fuzz.h"

#include "base/parallel.h"
#include "io/kerf-zip.h"
#include "kerf-test-crossings.h"
#include "kerf-test-files.h"
#include "layers/kerf-layer-file.h"
#include "mesh/builder.h"
#include "project/kerf-project.h"
#include "solid/solid.h"

#include <string.h>

#define ENTRY_MARK "\n@entry "

/* Names are kept to ASCII, which is all that the writer takes. */
static char *
pack (const char *name, const guint8 *bytes, size_t size)
{
  char *path = kerf_test_path (name);
  g_autoptr (KerfOutput) output = kerf_output_new (path, NULL);
  g_autoptr (KerfZipWriter) zip = kerf_zip_writer_new (output, size);
  const guint8 *end = bytes + size, *at = memmem (bytes, size, ENTRY_MARK, strlen (ENTRY_MARK));

  while (at != NULL)
    {
      const guint8 *entry = at + strlen (ENTRY_MARK), *line_end = memchr (entry, '\n', end - entry);

      if (line_end == NULL)
        break;

      g_autofree char *entry_name = g_strndup ((const char *) entry, line_end - entry);

      at = memmem (line_end + 1, end - line_end - 1, ENTRY_MARK, strlen (ENTRY_MARK));
      if (*entry_name != '\0' && g_str_is_ascii (entry_name))
        kerf_zip_writer_add (zip, entry_name, line_end + 1, (at != NULL ? at : end) - line_end - 1);
    }
  g_assert_true (kerf_zip_writer_finish (zip, NULL) && kerf_output_commit (output, NULL));
  return path;
}

static void
check_outcome (gconstpointer result, const GError *error)
{
  g_assert_true ((result == NULL) != (error == NULL));
  g_assert_true (error == NULL || g_utf8_validate (error->message, -1, NULL));
}

static void
check_object (const KerfObject *object)
{
  const KerfMesh *mesh = object->mesh;

  g_assert_true (kerf_mesh_is_valid (mesh));
  g_assert_true (g_utf8_validate (object->name, -1, NULL));
  g_assert_true (mesh->tags == NULL || object->repairs->counts[KERF_FLAW_HOLE] > 0);
  g_assert_true (kerf_mesh_is_closed (mesh) == (object->repairs->counts[KERF_FLAW_OPEN_EDGE] == 0));
  for (guint32 edge = 0; edge < 3 * mesh->n_triangles; edge++)
    g_assert_cmpuint (mesh->corners[edge], !=, mesh->corners[kerf_edge_next (edge)]);
}

/* Takes @path, as does the next. */
static void
read_mesh (char *path)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (KerfMeshFile) file = kerf_mesh_file_read (path, NULL, &error);

  check_outcome (file, error);
  for (guint i = 0; file != NULL && i < file->objects->len; i++)
    check_object (&g_array_index (file->objects, KerfObject, i));
  g_free (path);
}

static void
read_project (char *path)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (KerfProject) project = kerf_project_load (path, NULL, &error);
  const GPtrArray *bodies = project != NULL ? kerf_document_get_bodies (project->document) : NULL;

  check_outcome (project, error);
  for (guint i = 0; bodies != NULL && i < bodies->len; i++)
    g_assert_true (kerf_mesh_is_valid (((const KerfBody *) bodies->pdata[i])->mesh));
  g_free (path);
}

void
fuzz_stl (const guint8 *bytes, size_t size)
{
  read_mesh (kerf_test_save ("part.stl", bytes, (gssize) size));
}

/* The file is also its own material library, under the name "part.obj". */
void
fuzz_obj (const guint8 *bytes, size_t size)
{
  read_mesh (kerf_test_save ("part.obj", bytes, (gssize) size));
}

void
fuzz_3mf (const guint8 *bytes, size_t size)
{
  read_mesh (kerf_test_save ("part.3mf", bytes, (gssize) size));
}

void
fuzz_3mf_xml (const guint8 *bytes, size_t size)
{
  read_mesh (pack ("part.3mf", bytes, size));
}

void
fuzz_layers (const guint8 *bytes, size_t size)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (KerfLayerFile) file = kerf_layer_file_parse (bytes, size, NULL, &error);

  check_outcome (file, error);
}

void
fuzz_project (const guint8 *bytes, size_t size)
{
  read_project (kerf_test_save ("work.kerf", bytes, (gssize) size));
}

void
fuzz_project_entries (const guint8 *bytes, size_t size)
{
  read_project (pack ("work.kerf", bytes, size));
}

void
fuzz_solid (const guint8 *bytes, size_t size)
{
  g_auto (KerfBuilder) builder = { 0 };

  for (size_t at = 0; at + 12 <= MIN (size, 96); at += 12)
    {
      guint32 first = builder.vertices.count;
      KerfVec3 corner;

      for (int i = 0; i < 12; i++)
        {
          corner.at[i % 3] =
              (bytes[at + i] & 7) + (bytes[at + i] < 128 ? 0 : ldexp (1, -8 - (bytes[at + i] >> 3 & 15)));
          if (i % 3 == 2)
            kerf_builder_add_vertex (&builder, corner);
        }
      kerf_builder_add_quad (&builder, first, first + 1, first + 2, first + 3);
      kerf_builder_add_quad (&builder, first + 1, first, first + 3, first + 2);
    }

  g_autoptr (KerfMesh) heap = kerf_builder_build (&builder);
  g_autoptr (GError) error = NULL;
  g_autoptr (KerfMesh) solid = kerf_solid_mend (heap, NULL, NULL, NULL, &error);

  if (solid == NULL)
    g_assert_true (heap->n_triangles == 0 || g_error_matches (error, KERF_ERROR, KERF_ERROR_IMPOSSIBLE));
  else
    g_assert_true (kerf_mesh_is_closed (solid) && kerf_test_count_crossings (solid) == 0);
}

int
LLVMFuzzerTestOneInput (const guint8 *bytes, size_t size)
{
  g_log_set_always_fatal (G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
  kerf_parallel_set_threads (1);
  FUZZ_TARGET (bytes, size);
  return 0;
}

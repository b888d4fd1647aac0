#include "base/name.h"
#include "kerf-lines.h"
#include "kerf-mesh-file-private.h"

typedef struct
{
  const KerfMesh *mesh;
  guint64 first_vertex; /* indices run through the whole file */
} Numbering;

static void
format_vertex (GString *text, size_t vertex, const void *mesh)
{
  kerf_append_point (g_string_append_c (text, 'v'), ((const KerfMesh *) mesh)->vertices[vertex]);
  g_string_append_c (text, '\n');
}

static void
format_face (GString *text, size_t triangle, const void *data)
{
  const Numbering *numbering = data;

  g_string_append_c (text, 'f');
  for (int k = 0; k < 3; k++)
    kerf_append_index (g_string_append_c (text, ' '),
                       numbering->first_vertex + numbering->mesh->corners[3 * triangle + k]);
  g_string_append_c (text, '\n');
}

static void
write_statement (KerfOutput *output, const char *keyword, const char *name)
{
  g_autoptr (GString) line = g_string_new (keyword);
  g_autofree char *clean = kerf_name_clean (name);

  g_string_append (line, clean);
  /* A backslash would join the next line to this one. */
  g_strdelimit (line->str, "\\", '/');
  kerf_output_drain (output, g_string_append_c (line, '\n'));
}

void
kerf_obj_write (KerfOutput *output, const GArray *objects, const KerfJob *job)
{
  guint64 total = kerf_objects_count_triangles (objects), done = 0;
  Numbering numbering = { NULL, 1 };
  const char *material = NULL;

  write_statement (output, "# ", "OBJ from Kerf, in millimetres, with Z up");
  for (guint i = 0; i < objects->len && !kerf_job_is_cancelled (job); i++)
    {
      const KerfObject *object = &g_array_index (objects, KerfObject, i);
      KerfJob share = kerf_job_for_mesh (job, object->mesh, &done, total);
      KerfJob vertices = kerf_job_stage (&share, 0, 0.5), faces = kerf_job_stage (&share, 0.5, 1);

      write_statement (output, "o ", object->name);
      if (g_strcmp0 (material, object->material) != 0)
        write_statement (output, "usemtl ",
                         object->material != NULL ? object->material : KERF_OBJ_NO_MATERIAL);
      material = object->material;

      numbering.mesh = object->mesh;
      kerf_lines_write (object->mesh->n_vertices, format_vertex, object->mesh, kerf_lines_pour_into_output,
                        output, &vertices);
      kerf_lines_write (object->mesh->n_triangles, format_face, &numbering, kerf_lines_pour_into_output,
                        output, &faces);
      numbering.first_vertex += object->mesh->n_vertices;
    }
}

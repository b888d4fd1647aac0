#include "base/colour.h"
#include "base/name.h"
#include "base/number.h"
#include "io/kerf-lines-private.h"
#include "io/kerf-path.h"
#include "mesh/kerf-mesh-file-private.h"

#include <string.h>

/* The first line of a material library, by which Kerf knows one that it may replace. */
#define LIBRARY_MARK "# Materials from Kerf\n"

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

static void
write_objects (KerfOutput *output, const GArray *objects, const GPtrArray *materials, const KerfJob *job)
{
  guint64 total = kerf_objects_count_triangles (objects), done = 0;
  Numbering numbering = { .first_vertex = 1 };
  const char *material = KERF_OBJ_NO_MATERIAL;

  for (guint i = 0; i < objects->len && !kerf_job_is_cancelled (job); i++)
    {
      const KerfObject *object = &g_array_index (objects, KerfObject, i);
      KerfJob part = kerf_job_for_mesh (job, object->mesh, &done, total);
      KerfJob vertices = kerf_job_stage (&part, 0, 0.5), faces = kerf_job_stage (&part, 0.5, 1);

      write_statement (output, "o ", object->name);
      if (!g_str_equal (material, materials->pdata[i]))
        write_statement (output, "usemtl ", material = materials->pdata[i]);

      numbering.mesh = object->mesh;
      kerf_lines_write (object->mesh->n_vertices, format_vertex, object->mesh, kerf_lines_to_output, output,
                        &vertices);
      kerf_lines_write (object->mesh->n_triangles, format_face, &numbering, kerf_lines_to_output, output,
                        &faces);
      numbering.first_vertex += object->mesh->n_vertices;
    }
}

/* For each object. OBJ ties a colour to a material's name, so a colour that has no name, or shares one with
 * another colour, adds its digits. */
static GPtrArray *
name_materials (const GArray *objects)
{
  GPtrArray *names = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GHashTable) first_users = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; i < objects->len; i++)
    {
      KerfObject *object = &g_array_index (objects, KerfObject, i);
      const char *name = object->material;

      if (name != NULL && !g_hash_table_contains (first_users, name))
        g_hash_table_insert (first_users, object->material, object);

      const KerfObject *first = name != NULL ? g_hash_table_lookup (first_users, name) : NULL;

      if (object->has_colour && (first == NULL || !first->has_colour || first->colour != object->colour))
        g_ptr_array_add (names, g_strdup_printf ("%s-%06x", name != NULL ? name : "colour", object->colour));
      else
        g_ptr_array_add (names, g_strdup (name != NULL ? name : KERF_OBJ_NO_MATERIAL));
    }
  return names;
}

static void
write_library (KerfOutput *output, const GArray *objects, const GPtrArray *materials)
{
  g_autoptr (GHashTable) written = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GString) line = g_string_new (LIBRARY_MARK);

  kerf_output_drain (output, line);
  for (guint i = 0; i < objects->len; i++)
    {
      const KerfObject *object = &g_array_index (objects, KerfObject, i);

      if (!object->has_colour || !g_hash_table_add (written, materials->pdata[i]))
        continue;
      write_statement (output, "newmtl ", materials->pdata[i]);
      g_string_append (line, "Kd");
      for (int channel = 0; channel < 3; channel++)
        kerf_number_append (g_string_append_c (line, ' '), kerf_colour_channel (object->colour, channel), 4);
      kerf_output_drain (output, g_string_append_c (line, '\n'));
    }
}

/* Unless the file at @path is being replaced too, a library of Kerf's belongs to one that was renamed. */
static gboolean
may_write_library (const char *library, const char *path)
{
  g_autoptr (KerfSource) source = kerf_source_new (library, NULL);
  char start[sizeof LIBRARY_MARK] = { 0 };

  if (source == NULL || !g_file_test (path, G_FILE_TEST_EXISTS))
    return kerf_path_check_free (library, FALSE, NULL);
  return kerf_source_read (source, 0, start, sizeof start - 1, NULL) && g_str_equal (start, LIBRARY_MARK);
}

/* Named after @path, but with no space, at which other programs would end the name. */
static char *
dup_library_path (const char *path)
{
  g_autofree char *folder = g_path_get_dirname (path), *stem = kerf_path_dup_stem (path);
  g_autofree char *safe = kerf_safe_file_name (stem);
  char *library = g_strdup_printf ("%s/%s.mtl", folder, safe);

  for (guint number = 2; !may_write_library (library, path); number++)
    {
      g_free (library);
      library = g_strdup_printf ("%s/%s-%u.mtl", folder, safe, number);
    }
  return library;
}

static gboolean
has_colours (const GArray *objects)
{
  for (guint i = 0; i < objects->len; i++)
    if (g_array_index (objects, KerfObject, i).has_colour)
      return TRUE;
  return FALSE;
}

gboolean
kerf_obj_write (KerfWriting *writing, GError **error)
{
  g_autoptr (GPtrArray) materials = name_materials (writing->objects);

  write_statement (writing->output, "# ", "OBJ from Kerf, in millimetres, with Z up");
  if (has_colours (writing->objects))
    {
      g_autofree char *library = dup_library_path (writing->path);

      writing->sidecar = kerf_output_new (library, error);
      if (writing->sidecar == NULL)
        return FALSE;
      write_statement (writing->output, "mtllib ", strrchr (library, '/') + 1);
      write_library (writing->sidecar, writing->objects, materials);
    }
  write_objects (writing->output, writing->objects, materials, writing->job);
  return TRUE;
}

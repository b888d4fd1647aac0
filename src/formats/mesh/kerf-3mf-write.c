/* The package is laid out as slicers expect it: they match names and prefixes as plain strings. */
#include "base/number.h"
#include "io/kerf-lines-private.h"
#include "mesh/kerf-3mf-private.h"

#include <string.h>

#define XML_DECLARATION "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"

/* Generous sizes of the text, for choosing between ZIP and ZIP64. */
#define MOST_LINE_BYTES 80
#define MOST_OBJECT_BYTES 16384

#define SETTING_DECIMALS 6

static const char CONTENT_TYPES[] = XML_DECLARATION
    "<Types xmlns=\"http://schemas.openxmlformats.org/package/2006/content-types\">\n"
    " <Default Extension=\"rels\" ContentType=\"application/vnd.openxmlformats-package.relationships+xml\"/>\n"
    " <Default Extension=\"model\" ContentType=\"application/vnd.ms-package.3dmanufacturing-3dmodel+xml\"/>\n"
    " <Default Extension=\"txt\" ContentType=\"text/plain\"/>\n"
    " <Default Extension=\"config\" ContentType=\"application/xml\"/>\n"
    " <Default Extension=\"xml\" ContentType=\"application/xml\"/>\n"
    "</Types>\n";

static const char RELATIONSHIPS[] = XML_DECLARATION
    "<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">\n"
    " <Relationship Id=\"model\" Target=\"/" KERF_3MF_ROOT_MODEL "\" Type=\"" KERF_3MF_MODEL_TYPE "\"/>\n"
    "</Relationships>\n";

typedef struct
{
  KerfOutput *output;
  KerfZipWriter *zip;
  GString *text;
} Writer;

static gboolean
write_text (const GString *text, void *sink)
{
  const Writer *writer = sink;

  kerf_zip_writer_write (writer->zip, text->str, text->len);
  return !kerf_output_has_failed (writer->output);
}

static void
drain (Writer *writer)
{
  write_text (writer->text, writer);
  g_string_truncate (writer->text, 0);
}

static void
format_vertex (GString *text, size_t vertex, const void *mesh)
{
  KerfVec3 point = ((const KerfMesh *) mesh)->vertices[vertex];

  kerf_append_float (g_string_append (text, "<vertex x=\""), point.x);
  kerf_append_float (g_string_append (text, "\" y=\""), point.y);
  kerf_append_float (g_string_append (text, "\" z=\""), point.z);
  g_string_append (text, "\"/>\n");
}

static void
format_triangle (GString *text, size_t triangle, const void *mesh)
{
  const guint32 *corners = ((const KerfMesh *) mesh)->corners + 3 * triangle;

  kerf_append_index (g_string_append (text, "<triangle v1=\""), corners[0]);
  kerf_append_index (g_string_append (text, "\" v2=\""), corners[1]);
  kerf_append_index (g_string_append (text, "\" v3=\""), corners[2]);
  g_string_append (text, "\"/>\n");
}

static gboolean
has_material (const KerfObject *object)
{
  return object->has_colour || object->material != NULL;
}

/* One entry for each object that has_material(), in a group whose id follows those of the objects. */
static void
append_materials (GString *text, const GArray *objects)
{
  gboolean opened = FALSE;

  for (guint i = 0; i < objects->len; i++)
    {
      const KerfObject *object = &g_array_index (objects, KerfObject, i);

      if (!has_material (object))
        continue;
      if (!opened)
        g_string_append_printf (text, "  <basematerials id=\"%u\">\n", objects->len + 1);
      opened = TRUE;
      kerf_xml_append_escaped (g_string_append (text, "   <base name=\""),
                               object->material != NULL ? object->material : "");
      g_string_append_printf (text, "\" displaycolor=\"#%06X\"/>\n",
                              object->has_colour ? object->colour & 0xffffff : 0xc0c0c0);
    }
  if (opened)
    g_string_append (text, "  </basematerials>\n");
}

static void
write_mesh (Writer *writer, const KerfMesh *mesh, const KerfJob *job)
{
  KerfJob vertices = kerf_job_stage (job, 0, 0.4), triangles = kerf_job_stage (job, 0.4, 1);

  g_string_append (writer->text, "   <mesh>\n    <vertices>\n");
  drain (writer);
  kerf_lines_write (mesh->n_vertices, format_vertex, mesh, write_text, writer, &vertices);
  g_string_append (writer->text, "    </vertices>\n    <triangles>\n");
  drain (writer);
  kerf_lines_write (mesh->n_triangles, format_triangle, mesh, write_text, writer, &triangles);
  g_string_append (writer->text, "    </triangles>\n   </mesh>\n");
}

static void
write_model (Writer *writer, const GArray *objects, gboolean for_prusa, const KerfJob *job)
{
  GString *text = writer->text;
  guint64 total = kerf_objects_count_triangles (objects), done = 0;
  guint n_materials = 0;

  kerf_zip_writer_begin (writer->zip, KERF_3MF_ROOT_MODEL);
  g_string_append (
      text, XML_DECLARATION
      "<model unit=\"millimeter\" xmlns=\"http://schemas.microsoft.com/3dmanufacturing/core/2015/02\"");
  if (for_prusa)
    g_string_append (text, " xmlns:slic3rpe=\"http://schemas.slic3r.org/3mf/2017/06\">\n"
                           " <metadata name=\"slic3rpe:Version3mf\">1</metadata");
  g_string_append (text, ">\n <metadata name=\"Application\">Kerf</metadata>\n <resources>\n");
  append_materials (text, objects);

  for (guint i = 0; i < objects->len && !kerf_job_is_cancelled (job); i++)
    {
      const KerfObject *object = &g_array_index (objects, KerfObject, i);
      KerfJob part = kerf_job_for_mesh (job, object->mesh, &done, total);

      g_string_append_printf (text, "  <object id=\"%u\" type=\"%s\" name=\"", i + 1,
                              kerf_mesh_is_closed (object->mesh) ? "model" : "surface");
      kerf_xml_append_escaped (text, object->name);
      if (has_material (object))
        g_string_append_printf (text, "\" pid=\"%u\" pindex=\"%u", objects->len + 1, n_materials++);
      g_string_append (text, "\">\n");
      write_mesh (writer, object->mesh, &part);
      g_string_append (text, "  </object>\n");
    }

  g_string_append (text, " </resources>\n <build>\n");
  for (guint i = 0; i < objects->len; i++)
    g_string_append_printf (text, "  <item objectid=\"%u\"/>\n", i + 1);
  g_string_append (text, " </build>\n</model>\n");
  drain (writer);
}

/* The core of 3MF has no extruders and no print settings. Each family of slicers has its own entry for them.
 */
typedef enum
{
  DIALECT_PRUSA,
  DIALECT_BAMBU, /* also OrcaSlicer's */
} Dialect;

static void
append_setting (GString *text, Dialect dialect, const char *key, const char *value)
{
  g_string_append_printf (text, "  <metadata%s key=\"%s\" value=\"",
                          dialect == DIALECT_PRUSA ? " type=\"object\"" : "", key);
  kerf_xml_append_escaped (text, value);
  g_string_append (text, "\"/>\n");
}

static void
append_number_setting (GString *text, Dialect dialect, const char *key, double value)
{
  g_autoptr (GString) number = g_string_new (NULL);

  kerf_number_append (number, value, SETTING_DECIMALS);
  append_setting (text, dialect, key, number->str);
}

static void
append_compensation (GString *text, Dialect dialect, double compensation)
{
  if (dialect == DIALECT_PRUSA)
    append_number_setting (text, dialect, "xy_size_compensation", compensation);
  else
    {
      /* A layer that grows has smaller holes. */
      append_number_setting (text, dialect, "xy_contour_compensation", compensation);
      append_number_setting (text, dialect, "xy_hole_compensation", -compensation);
    }
}

static void
write_settings (Writer *writer, Dialect dialect, const GArray *objects, double compensation)
{
  GString *text = writer->text;

  kerf_zip_writer_begin (writer->zip,
                         dialect == DIALECT_PRUSA ? KERF_3MF_PRUSA_SETTINGS : KERF_3MF_BAMBU_SETTINGS);
  g_string_append (text, XML_DECLARATION "<config>\n");
  for (guint i = 0; i < objects->len; i++)
    {
      const KerfObject *object = &g_array_index (objects, KerfObject, i);

      g_string_append_printf (text, " <object id=\"%u\"%s>\n", i + 1,
                              dialect == DIALECT_PRUSA ? " instances_count=\"1\"" : "");
      append_setting (text, dialect, "name", object->name);
      if (object->extruder > 0)
        append_number_setting (text, dialect, "extruder", object->extruder);
      if (compensation != 0)
        append_compensation (text, dialect, compensation);
      /* An object that is listed without a part has no geometry. */
      if (dialect == DIALECT_PRUSA)
        g_string_append_printf (text, "  <volume firstid=\"0\" lastid=\"%u\"/>\n",
                                object->mesh->n_triangles - 1);
      else
        g_string_append_printf (text, "  <part id=\"%u\" subtype=\"normal_part\"/>\n", i + 1);
      g_string_append (text, " </object>\n");
    }
  g_string_append (text, "</config>\n");
  drain (writer);
}

gboolean
kerf_3mf_write (KerfWriting *writing, GError **error)
{
  const GArray *objects = writing->objects;
  guint64 most_bytes = 0;
  const KerfAttachment *attachments = writing->options->attachments;
  gboolean has_settings = writing->options->compensation != 0;

  for (guint i = 0; i < objects->len; i++)
    {
      const KerfObject *object = &g_array_index (objects, KerfObject, i);

      most_bytes += MOST_OBJECT_BYTES
                    + MOST_LINE_BYTES * ((guint64) object->mesh->n_vertices + object->mesh->n_triangles);
      has_settings |= object->extruder > 0;
    }

  g_autoptr (KerfZipWriter) zip = kerf_zip_writer_new (writing->output, most_bytes);
  g_autoptr (GString) text = g_string_new (NULL);
  Writer writer = { .output = writing->output, .zip = zip, .text = text };

  kerf_zip_writer_add (zip, "[Content_Types].xml", CONTENT_TYPES, strlen (CONTENT_TYPES));
  kerf_zip_writer_add (zip, KERF_3MF_RELATIONSHIPS, RELATIONSHIPS, strlen (RELATIONSHIPS));
  write_model (&writer, objects, has_settings || attachments != NULL, writing->job);
  if (has_settings)
    {
      write_settings (&writer, DIALECT_PRUSA, objects, writing->options->compensation);
      write_settings (&writer, DIALECT_BAMBU, objects, writing->options->compensation);
    }
  for (; attachments != NULL && attachments->name != NULL; attachments++)
    kerf_zip_writer_add (zip, attachments->name, attachments->text, strlen (attachments->text));
  return kerf_zip_writer_finish (zip, error);
}

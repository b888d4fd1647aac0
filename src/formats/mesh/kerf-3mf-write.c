/* The package is laid out as slicers expect it: they match names and prefixes as plain strings.
 *
 * A group is one object with one mesh, which PrusaSlicer's settings divide into volumes. Components would not
 * do, since PrusaSlicer makes an object of each. */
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

/* OrcaSlicer and Bambu Studio read volumes only if the application's name has "PrusaSlicer" in it. They then
 * ignore layer heights and compensation, so only a file that needs volumes for its nozzles says so. */
#define APPLICATION_WITH_VOLUMES KERF_3MF_APPLICATION " (PrusaSlicer dialect)"

/* A body as a range of its object's mesh. */
typedef struct
{
  const KerfObject *body;
  guint32 first_vertex, first_triangle;
  guint material; /* its index among the base materials */
} Volume;

/* An object of the file, which the build has once. */
typedef struct
{
  KERF_ARRAY (Volume) volumes;
  guint32 n_vertices, n_triangles;
  gboolean has_material, has_solid, mixes_nozzles;
} Item;

typedef struct
{
  KerfOutput *output;
  KerfZipWriter *zip;
  GString *text;
} Writer;

static void
item_free (gpointer data)
{
  Item *item = data;

  g_free (item->volumes.items);
  g_free (item);
}

static void
add_volume (Item *item, const KerfObject *body)
{
  Volume volume = { .body = body, .first_vertex = item->n_vertices, .first_triangle = item->n_triangles };

  kerf_array_push (&item->volumes, volume);
  item->n_vertices += body->mesh->n_vertices;
  item->n_triangles += body->mesh->n_triangles;
  item->has_material |= body->has_colour || body->material != NULL;
  item->has_solid |= kerf_mesh_is_closed (body->mesh);
  item->mixes_nozzles |= body->extruder != item->volumes.items[0].body->extruder;
}

/* An Item for each group and each body that stands alone, in the order of their first bodies. */
static GPtrArray *
list_items (const GArray *objects)
{
  GPtrArray *items = g_ptr_array_new_with_free_func (item_free);
  g_autoptr (GHashTable) by_group = g_hash_table_new (NULL, NULL);

  for (guint i = 0; i < objects->len; i++)
    {
      const KerfObject *body = &g_array_index (objects, KerfObject, i);
      Item *item = body->group != 0 ? g_hash_table_lookup (by_group, GUINT_TO_POINTER (body->group)) : NULL;

      if (item == NULL)
        {
          item = g_new0 (Item, 1);
          g_ptr_array_add (items, item);
          g_hash_table_insert (by_group, GUINT_TO_POINTER (body->group), item);
        }
      add_volume (item, body);
    }
  return items;
}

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
format_triangle (GString *text, size_t triangle, const void *data)
{
  const Volume *volume = data;
  const guint32 *corners = volume->body->mesh->corners + 3 * triangle;

  kerf_append_index (g_string_append (text, "<triangle v1=\""), volume->first_vertex + corners[0]);
  kerf_append_index (g_string_append (text, "\" v2=\""), volume->first_vertex + corners[1]);
  kerf_append_index (g_string_append (text, "\" v3=\""), volume->first_vertex + corners[2]);
  /* The first volume has the object's own material. */
  if (volume->first_triangle > 0 && volume->material > 0)
    kerf_append_index (g_string_append (text, "\" p1=\""), volume->material);
  g_string_append (text, "\"/>\n");
}

/* Gives each volume of an item with a material its entry, in a group whose id follows those of the objects.
 */
static void
append_materials (GString *text, GPtrArray *items)
{
  guint count = 0;

  for (guint i = 0; i < items->len; i++)
    {
      Item *item = items->pdata[i];

      for (size_t v = 0; item->has_material && v < item->volumes.count; v++)
        {
          const KerfObject *body = item->volumes.items[v].body;

          if (count == 0)
            g_string_append_printf (text, "  <basematerials id=\"%u\">\n", items->len + 1);
          item->volumes.items[v].material = count++;
          kerf_xml_append_escaped (g_string_append (text, "   <base name=\""),
                                   body->material != NULL ? body->material : "");
          g_string_append_printf (text, "\" displaycolor=\"#%06X\"/>\n",
                                  body->has_colour ? body->colour & 0xffffff : 0xc0c0c0);
        }
    }
  if (count > 0)
    g_string_append (text, "  </basematerials>\n");
}

static void
write_mesh (Writer *writer, const Item *item, const KerfJob *job)
{
  KerfJob vertices = kerf_job_stage (job, 0, 0.4), triangles = kerf_job_stage (job, 0.4, 1);
  guint64 done = 0;

  g_string_append (writer->text, "   <mesh>\n    <vertices>\n");
  drain (writer);
  for (size_t v = 0; v < item->volumes.count; v++)
    {
      const KerfMesh *mesh = item->volumes.items[v].body->mesh;
      KerfJob part = kerf_job_for_mesh (&vertices, mesh, &done, item->n_triangles);

      kerf_lines_write (mesh->n_vertices, format_vertex, mesh, write_text, writer, &part);
    }
  g_string_append (writer->text, "    </vertices>\n    <triangles>\n");
  drain (writer);
  done = 0;
  for (size_t v = 0; v < item->volumes.count; v++)
    {
      const Volume *volume = &item->volumes.items[v];
      KerfJob part = kerf_job_for_mesh (&triangles, volume->body->mesh, &done, item->n_triangles);

      kerf_lines_write (volume->body->mesh->n_triangles, format_triangle, volume, write_text, writer, &part);
    }
  g_string_append (writer->text, "    </triangles>\n   </mesh>\n");
}

static void
write_model (Writer *writer, GPtrArray *items, gboolean for_prusa, const KerfJob *job)
{
  GString *text = writer->text;
  double total = 0, done = 0;
  gboolean mixes_nozzles = FALSE;

  for (guint i = 0; i < items->len; i++)
    {
      total += ((const Item *) items->pdata[i])->n_triangles;
      mixes_nozzles |= ((const Item *) items->pdata[i])->mixes_nozzles;
    }

  kerf_zip_writer_begin (writer->zip, KERF_3MF_ROOT_MODEL);
  g_string_append (
      text, XML_DECLARATION
      "<model unit=\"millimeter\" xmlns=\"http://schemas.microsoft.com/3dmanufacturing/core/2015/02\"");
  if (for_prusa)
    g_string_append (text, " xmlns:slic3rpe=\"http://schemas.slic3r.org/3mf/2017/06\">\n"
                           " <metadata name=\"slic3rpe:Version3mf\">1</metadata");
  g_string_append_printf (text, ">\n <metadata name=\"Application\">%s</metadata>\n <resources>\n",
                          mixes_nozzles ? APPLICATION_WITH_VOLUMES : KERF_3MF_APPLICATION);
  append_materials (text, items);

  for (guint i = 0; i < items->len && !kerf_job_is_cancelled (job); i++)
    {
      const Item *item = items->pdata[i];
      const Volume *first = item->volumes.items;
      KerfJob part = kerf_job_stage (job, done / MAX (total, 1), (done + item->n_triangles) / MAX (total, 1));

      done += item->n_triangles;
      g_string_append_printf (text, "  <object id=\"%u\" type=\"%s\" name=\"", i + 1,
                              item->has_solid ? "model" : "surface");
      kerf_xml_append_escaped (text, first->body->name);
      if (item->has_material)
        g_string_append_printf (text, "\" pid=\"%u\" pindex=\"%u", items->len + 1, first->material);
      g_string_append (text, "\">\n");
      write_mesh (writer, item, &part);
      g_string_append (text, "  </object>\n");
    }

  g_string_append (text, " </resources>\n <build>\n");
  for (guint i = 0; i < items->len; i++)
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
append_volumes (GString *text, const Item *item)
{
  for (size_t v = 0; v < item->volumes.count; v++)
    {
      const Volume *volume = &item->volumes.items[v];

      g_string_append_printf (text, "  <volume firstid=\"%u\" lastid=\"%u\"", volume->first_triangle,
                              volume->first_triangle + volume->body->mesh->n_triangles - 1);
      if (item->volumes.count == 1)
        {
          g_string_append (text, "/>\n");
          continue;
        }
      kerf_xml_append_escaped (
          g_string_append (text, ">\n   <metadata type=\"volume\" key=\"name\" value=\""),
          volume->body->name);
      g_string_append (text, "\"/>\n");
      if (volume->body->extruder > 0)
        g_string_append_printf (text, "   <metadata type=\"volume\" key=\"extruder\" value=\"%u\"/>\n",
                                volume->body->extruder);
      g_string_append (text, "  </volume>\n");
    }
}

static void
write_settings (Writer *writer, Dialect dialect, const GPtrArray *items, double compensation)
{
  GString *text = writer->text;

  kerf_zip_writer_begin (writer->zip,
                         dialect == DIALECT_PRUSA ? KERF_3MF_PRUSA_SETTINGS : KERF_3MF_BAMBU_SETTINGS);
  g_string_append (text, XML_DECLARATION "<config>\n");
  for (guint i = 0; i < items->len; i++)
    {
      const Item *item = items->pdata[i];
      const KerfObject *first = item->volumes.items[0].body;

      g_string_append_printf (text, " <object id=\"%u\"%s>\n", i + 1,
                              dialect == DIALECT_PRUSA ? " instances_count=\"1\"" : "");
      append_setting (text, dialect, "name", first->name);
      if (first->extruder > 0 && !item->mixes_nozzles)
        append_number_setting (text, dialect, "extruder", first->extruder);
      if (compensation != 0)
        append_compensation (text, dialect, compensation);
      /* An object that is listed without a part has no geometry. */
      if (dialect == DIALECT_PRUSA)
        append_volumes (text, item);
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
  g_autoptr (GPtrArray) items = list_items (objects);
  guint64 most_bytes = 0;
  const KerfAttachment *attachments = writing->options->attachments;
  gboolean has_settings = writing->options->compensation != 0 || items->len < objects->len;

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
  write_model (&writer, items, has_settings || attachments != NULL, writing->job);
  if (has_settings)
    {
      write_settings (&writer, DIALECT_PRUSA, items, writing->options->compensation);
      write_settings (&writer, DIALECT_BAMBU, items, writing->options->compensation);
    }
  for (; attachments != NULL && attachments->name != NULL; attachments++)
    kerf_zip_writer_add (zip, attachments->name, attachments->text, strlen (attachments->text));
  return kerf_zip_writer_finish (zip, error);
}

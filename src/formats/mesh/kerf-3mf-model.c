/* Parses one model file. The core's elements are those spelled like the root, whatever namespace that is in:
 * some versions of Cura swap the core's for their own. */
#include "base/number.h"
#include "mesh/kerf-3mf-private.h"

#include <string.h>

#define NAMESPACES "http://schemas.microsoft.com/3dmanufacturing/"

/* Of metadata values; longer ones are none that Kerf reads. */
#define LONGEST_VALUE 32

typedef enum
{
  IN_NOTHING,
  IN_MODEL,
  IN_RESOURCES,
  IN_PALETTE,
  IN_OBJECT,
  IN_MESH,
  IN_VERTICES,
  IN_TRIANGLES,
  IN_COMPONENTS,
  IN_METADATA_GROUP,
  IN_METADATA,
  IN_BUILD,
} Context;

typedef struct
{
  Kerf3mfPackage *package;
  KerfXml *xml;
  const char *entry;
  int model;
  const char *prefix; /* of the core's elements, with its colon */
  const char *namespace;
  double unit;

  Context contexts[KERF_XML_MAX_DEPTH + 1];
  guint depth;
  GArray *palette;
  Kerf3mfObject *object;
  const char *setting;
  GString *value;
} Parser;

static const char *
keep (Parser *parser, const char *text)
{
  return text != NULL && *text != '\0' ? g_string_chunk_insert_const (parser->package->strings, text) : NULL;
}

static const char *
local_name (const char *name)
{
  const char *colon = strchr (name, ':');

  return colon != NULL ? colon + 1 : name;
}

static gboolean
read_index (Parser *parser, const char **attributes, const char *name, guint32 *out_value)
{
  return kerf_xml_parse_index (kerf_xml_get_attribute (attributes, name), out_value)
         || kerf_xml_fail (parser->xml, KERF_ERROR_FORMAT,
                           _ ("The attribute “%s” is missing or is not a valid whole number."), name);
}

static gboolean
check_extension (Parser *parser, const char **attributes, const char *prefix)
{
  g_autofree char *declaration = g_strconcat ("xmlns:", prefix, NULL);
  const char *uri = kerf_xml_get_attribute (attributes, declaration);

  if (uri == NULL)
    uri = prefix;
  if (g_str_has_prefix (uri, NAMESPACES "slice/"))
    kerf_reading_note (
        parser->package->reading,
        _ ("The layers in the file were not read, and its meshes may be coarser than they are."));
  else if (g_str_has_prefix (uri, NAMESPACES "beamlattice/"))
    return kerf_xml_fail (
        parser->xml, KERF_ERROR_FORMAT,
        _ ("It is built from a beam lattice, which Kerf does not read. Export it as a triangle mesh."));
  else if (!g_str_has_prefix (uri, NAMESPACES "production/")
           && !g_str_has_prefix (uri, NAMESPACES "material/") && !g_str_has_prefix (uri, NAMESPACES "core/")
           && !g_str_has_prefix (uri, NAMESPACES "trianglesets/"))
    return kerf_xml_fail (
        parser->xml, KERF_ERROR_FORMAT,
        _ ("It requires the 3MF extension “%s”, which Kerf does not read. Export it as a plain triangle mesh."),
        uri);
  return TRUE;
}

static gboolean
read_unit (Parser *parser, const char *unit)
{
  static const char *const names[] = { "micron", "millimeter", "centimeter", "inch", "foot", "meter" };
  static const double millimetres[] = { 0.001, 1, 10, 25.4, 304.8, 1000 };

  for (size_t i = 0; i < G_N_ELEMENTS (names); i++)
    if (g_ascii_strcasecmp (unit, names[i]) == 0)
      {
        parser->unit = millimetres[i];
        if (parser->model == parser->package->root_model)
          parser->package->reading->file->unit = parser->unit;
        return TRUE;
      }
  return kerf_xml_fail (parser->xml, KERF_ERROR_FORMAT, _ ("The unit “%s” is unknown."), unit);
}

static gboolean
start_model (Parser *parser, const char *name, const char **attributes)
{
  const char *unit = kerf_xml_get_attribute (attributes, "unit"),
             *required = kerf_xml_get_attribute (attributes, "requiredextensions");
  g_auto (GStrv) prefixes = g_strsplit (required != NULL ? required : "", " ", 100);

  if (!g_str_equal (local_name (name), "model"))
    return kerf_xml_fail (parser->xml, KERF_ERROR_FORMAT, _ ("It is XML, but no 3MF model."));
  parser->prefix = g_string_chunk_insert_len (parser->package->strings, name, local_name (name) - name);
  parser->namespace = keep (parser, kerf_xml_get_attribute (attributes, "xmlns"));
  for (char **prefix = prefixes; *prefix != NULL; prefix++)
    if (**prefix != '\0' && !check_extension (parser, attributes, *prefix))
      return FALSE;
  return unit == NULL || read_unit (parser, unit);
}

/* Gives its id to the resource that the caller then appends. */
static gboolean
start_resource (Parser *parser, const char **attributes, Kerf3mfResources *resources, guint32 *out_id)
{
  if (!read_index (parser, attributes, "id", out_id) || !kerf_3mf_count_record (parser->package, parser->xml))
    return FALSE;
  if (kerf_3mf_find_resource (resources, parser->model, *out_id) != NULL)
    return kerf_xml_fail (parser->xml, KERF_ERROR_FORMAT, _ ("Two resources have the id %u."), *out_id);
  *kerf_map_insert (&resources->indices, kerf_map_pair (parser->model, *out_id)) = resources->items->len;
  return TRUE;
}

static gboolean
start_palette (Parser *parser, const char **attributes)
{
  guint32 id;

  if (!start_resource (parser, attributes, &parser->package->palettes, &id))
    return FALSE;
  parser->palette = g_array_new (FALSE, FALSE, sizeof (KerfObjectHeader));
  g_ptr_array_add (parser->package->palettes.items, parser->palette);
  return TRUE;
}

static void
add_colour (Parser *parser, const char *material, const char *colour)
{
  KerfObjectHeader header = { .material = keep (parser, material) };

  header.has_colour =
      colour != NULL && colour[0] == '#' && strspn (colour + 1, "0123456789abcdefABCDEF") >= 6;
  for (int i = 1; header.has_colour && i <= 6; i++)
    header.colour = header.colour << 4 | g_ascii_xdigit_value (colour[i]);
  g_array_append_val (parser->palette, header);
}

static gboolean
start_object (Parser *parser, const char **attributes)
{
  guint32 id;
  const char *type = kerf_xml_get_attribute (attributes, "type");

  if (!start_resource (parser, attributes, &parser->package->objects, &id))
    return FALSE;
  parser->object = g_new (Kerf3mfObject, 1);
  *parser->object = (Kerf3mfObject){
    .entry = parser->entry,
    .model = parser->model,
    .id = id,
    .default_paint.group_id = KERF_NONE,
    .name = keep (parser, kerf_xml_get_attribute (attributes, "name")),
    .role = g_strcmp0 (type, "support") == 0 ? KERF_3MF_SUPPORT
            : g_strcmp0 (type, "other") == 0 ? KERF_3MF_UNBUILT
                                             : KERF_3MF_SOLID,
  };
  g_ptr_array_add (parser->package->objects.items, parser->object);
  kerf_xml_parse_index (kerf_xml_get_attribute (attributes, "pid"), &parser->object->default_paint.group_id);
  kerf_xml_parse_index (kerf_xml_get_attribute (attributes, "pindex"), &parser->object->default_paint.index);
  return TRUE;
}

static gboolean
check_size (Parser *parser, guint more_triangles, guint more_vertices)
{
  g_autoptr (GError) error = NULL;

  return kerf_reading_check_size (parser->package->n_triangles + more_triangles,
                                  parser->package->n_vertices + more_vertices, &error)
         || kerf_xml_fail (parser->xml, KERF_ERROR_LIMIT, "%s", error->message);
}

static inline void
add_vertex (Parser *parser, KerfVec3 point)
{
  kerf_builder_add_vertex (&parser->object->faces, kerf_vec3_scale (point, parser->unit));
  parser->package->n_vertices++;
}

static void
read_vertex (Parser *parser, const char **attributes)
{
  static const char *const names[] = { "x", "y", "z" };
  KerfVec3 point;

  for (int axis = 0; axis < 3; axis++)
    {
      const char *text = kerf_xml_get_attribute (attributes, names[axis]);

      if (text == NULL || !kerf_number_parse (text, &point.at[axis])
          || !kerf_coordinate_is_valid (point.at[axis]))
        {
          kerf_xml_fail (parser->xml, KERF_ERROR_FORMAT, "%s", kerf_coordinate_get_complaint ());
          return;
        }
    }
  if (check_size (parser, 0, 1))
    add_vertex (parser, point);
}

/* @group_id and @index are KERF_NONE where the triangle gives none. */
static inline void
add_triangle (Parser *parser, const guint32 *corners, guint32 group_id, guint32 index)
{
  Kerf3mfObject *object = parser->object;
  Kerf3mfPaint paint = parser->object->default_paint;
  size_t n_paints = object->paints.count;

  if (index != KERF_NONE)
    paint = (Kerf3mfPaint){ .group_id = group_id != KERF_NONE ? group_id : paint.group_id, .index = index };
  paint.first = object->faces.corners.count / 3;
  if (n_paints == 0 || object->paints.items[n_paints - 1].group_id != paint.group_id
      || object->paints.items[n_paints - 1].index != paint.index)
    kerf_array_push (&object->paints, paint);
  for (int k = 0; k < 3; k++)
    kerf_array_push (&object->faces.corners, corners[k]);
  parser->package->n_triangles++;
}

static void
read_triangle (Parser *parser, const char **attributes)
{
  static const char *const names[] = { "v1", "v2", "v3" };
  size_t n_vertices = parser->object->faces.vertices.count;
  guint32 corners[3], group_id = KERF_NONE, index = KERF_NONE;

  for (int k = 0; k < 3; k++)
    {
      if (!read_index (parser, attributes, names[k], &corners[k]))
        return;
      if (corners[k] >= n_vertices)
        {
          kerf_xml_fail (parser->xml, KERF_ERROR_FORMAT,
                         _ ("A triangle uses vertex %u, counting from 0, but the mesh has only %zu."),
                         corners[k], n_vertices);
          return;
        }
    }
  kerf_xml_parse_index (kerf_xml_get_attribute (attributes, "pid"), &group_id);
  kerf_xml_parse_index (kerf_xml_get_attribute (attributes, "p1"), &index);
  if (check_size (parser, 1, 0))
    add_triangle (parser, corners, group_id, index);
}

/* Twelve numbers: the images of X, Y and Z, then the translation. */
static gboolean
read_transform (Parser *parser, const char *text, KerfTransform *out_transform)
{
  const char *end = text + strlen (text);

  for (int i = 0; i < 12 && text != NULL; i++)
    {
      KerfVec3 *row = &out_transform->rows[i % 3];

      text = kerf_number_scan (text + strspn (text, " "), end, TRUE,
                               i < 9 ? &row->at[i / 3] : &out_transform->shift.at[i % 3]);
    }
  out_transform->shift = kerf_vec3_scale (out_transform->shift, parser->unit);
  return (text != NULL && text + strspn (text, " ") == end)
         || kerf_xml_fail (parser->xml, KERF_ERROR_FORMAT, _ ("A transform is not twelve finite numbers."));
}

static gboolean
read_path (Parser *parser, const char *path, int *out_model)
{
  Kerf3mfPackage *package = parser->package;
  const char *entry = kerf_3mf_find_part (package, path);

  if (entry == NULL)
    return kerf_xml_fail (parser->xml, KERF_ERROR_FORMAT, _ ("The archive lacks the entry “%s”."), path);
  *out_model = kerf_zip_reader_find (package->zip, entry);
  if (parser->model == package->root_model)
    g_tree_insert (package->wanted_models, GINT_TO_POINTER (*out_model), (gpointer) entry);
  return TRUE;
}

static gboolean
read_use (Parser *parser, const char **attributes, Kerf3mfUse *out_use)
{
  const char *transform = kerf_xml_get_attribute (attributes, "transform");

  *out_use = (Kerf3mfUse){ .model = parser->model,
                           .transform = kerf_transform_identity (),
                           .line = kerf_xml_get_line (parser->xml) };
  for (const char **attribute = attributes; *attribute != NULL; attribute += 2)
    if (g_str_has_suffix (*attribute, ":path") && *attribute[1] != '\0'
        && !read_path (parser, attribute[1], &out_use->model))
      return FALSE;
  return read_index (parser, attributes, "objectid", &out_use->object_id)
         && kerf_3mf_count_record (parser->package, parser->xml)
         && (transform == NULL || *transform == '\0'
             || read_transform (parser, transform, &out_use->transform));
}

static void
apply_cura_setting (Kerf3mfObject *object, const char *setting, const char *value)
{
  guint32 extruder;

  if (g_str_equal (setting, "extruder_nr") && kerf_xml_parse_index (value, &extruder))
    object->extruder = extruder + 1;
  if (g_ascii_strcasecmp (value, "true") != 0)
    return;
  if (g_str_equal (setting, "infill_mesh") || g_str_equal (setting, "cutting_mesh"))
    object->role = KERF_3MF_MODIFIER;
  if (g_str_equal (setting, "anti_overhang_mesh") || g_str_equal (setting, "support_mesh"))
    object->role = KERF_3MF_SUPPORT;
}

/* Elements with no children that matter. */
static void
read_leaf (Parser *parser, Context context, const char *name, const char **attributes)
{
  Kerf3mfUse use;

  if (context == IN_VERTICES && g_str_equal (name, "vertex"))
    read_vertex (parser, attributes);
  else if (context == IN_TRIANGLES && g_str_equal (name, "triangle"))
    read_triangle (parser, attributes);
  else if (context == IN_PALETTE && g_str_equal (name, "base"))
    add_colour (parser, kerf_xml_get_attribute (attributes, "name"),
                kerf_xml_get_attribute (attributes, "displaycolor"));
  else if (context == IN_COMPONENTS && g_str_equal (name, "component") && read_use (parser, attributes, &use))
    kerf_array_push (&parser->object->components, use);
  else if (context == IN_BUILD && g_str_equal (name, "item") && read_use (parser, attributes, &use))
    {
      const char *printable = kerf_xml_get_attribute (attributes, "printable");

      use.is_switched_off = g_strcmp0 (printable, "0") == 0 || g_strcmp0 (printable, "false") == 0;
      g_array_append_val (parser->package->items, use);
    }
}

/* The context within a core element, or IN_NOTHING to skip its content. */
static Context
enter_core (Parser *parser, Context context, const char *name, const char **attributes)
{
  static const struct
  {
    Context outer;
    const char *name;
    Context inner;
  } containers[] = {
    { IN_MODEL, "resources", IN_RESOURCES },    { IN_OBJECT, "mesh", IN_MESH },
    { IN_OBJECT, "components", IN_COMPONENTS }, { IN_OBJECT, "metadatagroup", IN_METADATA_GROUP },
    { IN_MESH, "vertices", IN_VERTICES },       { IN_MESH, "triangles", IN_TRIANGLES },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (containers); i++)
    if (context == containers[i].outer && g_str_equal (name, containers[i].name))
      return containers[i].inner;
  if (context == IN_MODEL && g_str_equal (name, "build") && parser->model == parser->package->root_model)
    return IN_BUILD;
  if (context == IN_RESOURCES && g_str_equal (name, "object"))
    return start_object (parser, attributes) ? IN_OBJECT : IN_NOTHING;
  if (context == IN_RESOURCES && g_str_equal (name, "basematerials"))
    return start_palette (parser, attributes) ? IN_PALETTE : IN_NOTHING;
  if ((context == IN_MODEL || context == IN_METADATA_GROUP) && g_str_equal (name, "metadata"))
    {
      parser->setting = keep (parser, kerf_xml_get_attribute (attributes, "name"));
      g_string_truncate (parser->value, 0);
      return parser->setting != NULL ? IN_METADATA : IN_NOTHING;
    }
  read_leaf (parser, context, name, attributes);
  return IN_NOTHING;
}

static Context
enter_extension (Parser *parser, Context context, const char *name, const char **attributes)
{
  if (context == IN_RESOURCES && g_str_equal (name, "colorgroup"))
    return start_palette (parser, attributes) ? IN_PALETTE : IN_NOTHING;
  if (context == IN_PALETTE && g_str_equal (name, "color"))
    add_colour (parser, NULL, kerf_xml_get_attribute (attributes, "color"));
  if (context == IN_MESH && g_str_equal (name, "beamlattice"))
    kerf_reading_note (parser->package->reading,
                       _ ("A beam lattice was left out, since Kerf reads only triangles."));
  return IN_NOTHING;
}

static gboolean
is_core (const Parser *parser, const char *name, const char **attributes)
{
  const char *namespace = kerf_xml_get_attribute (attributes, "xmlns");

  return g_str_has_prefix (name, parser->prefix) && local_name (name) == name + strlen (parser->prefix)
         && (namespace == NULL || g_strcmp0 (namespace, parser->namespace) == 0
             || g_str_has_prefix (namespace, NAMESPACES "core/"));
}

static gboolean
start (KerfXml *xml, const char *name, const char **attributes, void *data)
{
  Parser *parser = data;
  Context outer = parser->contexts[parser->depth], inner;

  parser->xml = xml;
  if (outer == IN_NOTHING)
    inner = start_model (parser, name, attributes) ? IN_MODEL : IN_NOTHING;
  else if (is_core (parser, name, attributes))
    inner = enter_core (parser, outer, local_name (name), attributes);
  else
    inner = enter_extension (parser, outer, local_name (name), attributes);
  if (inner != IN_NOTHING)
    parser->contexts[++parser->depth] = inner;
  return inner != IN_NOTHING;
}

static void
end (KerfXml *xml, void *data)
{
  Parser *parser = data;

  if (parser->contexts[parser->depth--] != IN_METADATA)
    return;

  const char *value = g_strstrip (parser->value->str);

  if (parser->contexts[parser->depth] == IN_METADATA_GROUP)
    apply_cura_setting (parser->object, local_name (parser->setting), value);
  else if (g_str_equal (parser->setting, "Application") && parser->model == parser->package->root_model)
    parser->package->reading->is_own =
        g_str_equal (value, KERF_3MF_APPLICATION) || g_str_has_prefix (value, KERF_3MF_APPLICATION " ");
}

static void
gather_text (const char *text, size_t length, void *data)
{
  Parser *parser = data;

  if (parser->contexts[parser->depth] == IN_METADATA && parser->value->len + length <= LONGEST_VALUE)
    g_string_append_len (parser->value, text, (gssize) length);
}

/* The scanners pass on a NULL, which means that the text is not in the one spelling that they know. */
static inline const char *
scan_literal (const char *at, const char *end, const char *literal)
{
  size_t length = strlen (literal);

  return at != NULL && (size_t) (end - at) >= length && memcmp (at, literal, length) == 0 ? at + length
                                                                                          : NULL;
}

static inline const char *
scan_coordinate (const char *at, const char *end, const char *opening, double *out_value)
{
  at = scan_literal (at, end, opening);
  at = at != NULL ? kerf_number_scan (at, end, FALSE, out_value) : NULL;
  return at != NULL && *at == '"' && kerf_coordinate_is_valid (*out_value) ? at + 1 : NULL;
}

static inline const char *
scan_index (const char *at, const char *end, const char *opening, guint32 *out_value)
{
  const char *first = at = scan_literal (at, end, opening);
  guint32 value = 0;

  if (at == NULL)
    return NULL;
  for (; *at >= '0' && *at <= '9'; at++)
    value = 10 * value + (*at - '0');
  if (at == first || at - first > 9 || *at != '"')
    return NULL;
  *out_value = value;
  return at + 1;
}

static inline const char *
scan_optional_index (const char *at, const char *end, const char *opening, guint32 *out_value)
{
  const char *after = scan_index (at, end, opening, out_value);

  return after != NULL ? after : at;
}

static inline const char *
scan_tag_end (const char *at, const char *end)
{
  return at != NULL ? scan_literal (at + (*at == ' '), end, "/>") : NULL;
}

static const char *
scan_vertex (Parser *parser, const char *at, const char *end)
{
  KerfVec3 point = { 0 };

  at = scan_coordinate (at, end, "<vertex x=\"", &point.x);
  at = scan_coordinate (at, end, " y=\"", &point.y);
  at = scan_tag_end (scan_coordinate (at, end, " z=\"", &point.z), end);
  if (at == NULL || parser->package->n_vertices >= KERF_FILE_MAX_VERTICES)
    return NULL;
  add_vertex (parser, point);
  return at;
}

static const char *
scan_triangle (Parser *parser, const char *at, const char *end)
{
  guint32 corners[3] = { 0 }, group_id = KERF_NONE, index = KERF_NONE, unused;

  at = scan_index (at, end, "<triangle v1=\"", &corners[0]);
  at = scan_index (at, end, " v2=\"", &corners[1]);
  at = scan_index (at, end, " v3=\"", &corners[2]);
  if (at != NULL && *at == ' ')
    {
      at = scan_optional_index (at, end, " pid=\"", &group_id);
      at = scan_optional_index (at, end, " p1=\"", &index);
      at = scan_optional_index (at, end, " p2=\"", &unused);
      at = scan_optional_index (at, end, " p3=\"", &unused);
    }
  at = scan_tag_end (at, end);
  if (at == NULL || MAX (corners[0], MAX (corners[1], corners[2])) >= parser->object->faces.vertices.count
      || parser->package->n_triangles >= KERF_FILE_MAX_TRIANGLES)
    return NULL;
  add_triangle (parser, corners, group_id, index);
  return at;
}

/* Whatever is unusual or wrong is left to expat and the handlers above. */
static const char *
scan_mesh (const char *at, const char *end, guint64 *lines, void *data)
{
  Parser *parser = data;
  Context context = parser->contexts[parser->depth];

  if ((context != IN_VERTICES && context != IN_TRIANGLES) || *parser->prefix != '\0')
    return at;
  for (;;)
    {
      const char *next = at;
      guint line_ends = 0;

      for (; *next == ' ' || *next == '\t' || kerf_is_line_end (*next); next++)
        line_ends += *next == '\n' || (*next == '\r' && next[1] != '\n');
      next = context == IN_VERTICES ? scan_vertex (parser, next, end) : scan_triangle (parser, next, end);
      if (next == NULL)
        return at;
      *lines += line_ends;
      at = next;
    }
}

gboolean
kerf_3mf_parse_model (Kerf3mfPackage *package, const char *entry, const KerfJob *job, GError **error)
{
  static const KerfXmlHandlers handlers = {
    .start = start, .end = end, .text = gather_text, .shortcut = scan_mesh
  };
  g_autoptr (GString) value = g_string_new (NULL);
  Parser parser = { .package = package,
                    .entry = entry,
                    .model = kerf_zip_reader_find (package->zip, entry),
                    .unit = 1,
                    .value = value };

  return kerf_xml_parse (package->zip, entry, &package->budget, &handlers, &parser, job, error);
}

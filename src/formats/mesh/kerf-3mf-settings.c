/* PrusaSlicer divides an object's mesh into "volume" ranges; Bambu Studio and OrcaSlicer describe its
 * components as "part". Otherwise their files have one shape: config, object, part, metadata. */
#include "mesh/kerf-3mf-private.h"

typedef struct
{
  Kerf3mfPackage *package;
  guint depth;
  Kerf3mfSettings *object; /* NULL within a plate */
  gboolean plate_is_counted;
} Parser;

static const struct
{
  const char *name;
  Kerf3mfRole role;
} ROLES[] = {
  { "NegativeVolume", KERF_3MF_NEGATIVE },    { "negative_part", KERF_3MF_NEGATIVE },
  { "ParameterModifier", KERF_3MF_MODIFIER }, { "modifier_part", KERF_3MF_MODIFIER },
  { "SupportEnforcer", KERF_3MF_SUPPORT },    { "support_enforcer", KERF_3MF_SUPPORT },
  { "SupportBlocker", KERF_3MF_SUPPORT },     { "support_blocker", KERF_3MF_SUPPORT },
};

static void
read_role (const char *name, Kerf3mfSettings *settings)
{
  for (size_t i = 0; i < G_N_ELEMENTS (ROLES); i++)
    if (g_strcmp0 (name, ROLES[i].name) == 0)
      settings->role = ROLES[i].role;
}

static void
read_metadata (Parser *parser, const char **attributes, Kerf3mfSettings *settings)
{
  const char *key = kerf_xml_get_attribute (attributes, "key"),
             *value = kerf_xml_get_attribute (attributes, "value");

  if (key == NULL || value == NULL)
    return;
  if (g_str_equal (key, "name") && *value != '\0')
    settings->name = g_string_chunk_insert_const (parser->package->strings, value);
  else if (g_str_equal (key, "extruder"))
    kerf_xml_parse_index (value, &settings->extruder);
  else if (g_str_equal (key, "volume_type"))
    read_role (value, settings);
  else if (g_str_equal (key, "modifier") && g_str_equal (value, "1") && settings->role == KERF_3MF_SOLID)
    settings->role = KERF_3MF_MODIFIER;
}

static gboolean
start_object (Parser *parser, KerfXml *xml, const char **attributes)
{
  guint32 id;

  if (!kerf_xml_parse_index (kerf_xml_get_attribute (attributes, "id"), &id)
      || !kerf_3mf_count_record (parser->package, xml))
    return FALSE;
  parser->object = g_new0 (Kerf3mfSettings, 1);
  parser->object->parts = g_array_new (FALSE, FALSE, sizeof (Kerf3mfSettings));
  g_hash_table_insert (parser->package->settings, GUINT_TO_POINTER (id), parser->object);
  return TRUE;
}

static gboolean
start_part (Parser *parser, KerfXml *xml, const char **attributes)
{
  Kerf3mfSettings part = {
    .first = KERF_NONE, .last = KERF_NONE, .object_id = KERF_NONE, .line = kerf_xml_get_line (xml)
  };

  kerf_xml_parse_index (kerf_xml_get_attribute (attributes, "firstid"), &part.first);
  kerf_xml_parse_index (kerf_xml_get_attribute (attributes, "lastid"), &part.last);
  kerf_xml_parse_index (kerf_xml_get_attribute (attributes, "id"), &part.object_id);
  read_role (kerf_xml_get_attribute (attributes, "subtype"), &part);
  g_array_append_val (parser->object->parts, part);
  return kerf_3mf_count_record (parser->package, xml);
}

static gboolean
start (KerfXml *xml, const char *name, const char **attributes, void *data)
{
  Parser *parser = data;
  gboolean enter = parser->depth == 0;

  if (parser->depth == 1 && g_str_equal (name, "object"))
    enter = start_object (parser, xml, attributes);
  else if (parser->depth == 1 && g_str_equal (name, "plate"))
    {
      parser->object = NULL;
      parser->plate_is_counted = FALSE;
      enter = TRUE;
    }
  else if (parser->depth == 2 && parser->object == NULL)
    {
      if (g_str_equal (name, "model_instance") && !parser->plate_is_counted)
        {
          parser->package->n_plates++;
          parser->plate_is_counted = TRUE;
        }
    }
  else if (parser->depth == 2 && (g_str_equal (name, "volume") || g_str_equal (name, "part")))
    enter = start_part (parser, xml, attributes);
  else if (parser->depth >= 2 && g_str_equal (name, "metadata"))
    {
      GArray *parts = parser->object->parts;

      read_metadata (parser, attributes,
                     parser->depth == 2 ? parser->object
                                        : &g_array_index (parts, Kerf3mfSettings, parts->len - 1));
    }
  parser->depth += enter;
  return enter;
}

static void
end (KerfXml *xml, void *data)
{
  ((Parser *) data)->depth--;
}

gboolean
kerf_3mf_parse_settings (Kerf3mfPackage *package, GError **error)
{
  static const KerfXmlHandlers handlers = { .start = start, .end = end };
  Parser parser = { .package = package };
  KerfJob job = kerf_job_stage (&package->reading->job, 0, 0);

  /* Kerf writes both, and only PrusaSlicer's tells the bodies of a group apart. */
  if (!package->reading->is_own)
    package->settings_entry = kerf_3mf_find_part (package, KERF_3MF_BAMBU_SETTINGS);
  if (package->settings_entry == NULL)
    package->settings_entry = kerf_3mf_find_part (package, KERF_3MF_PRUSA_SETTINGS);
  return package->settings_entry == NULL
         || kerf_xml_parse (package->zip, package->settings_entry, &package->budget, &handlers, &parser, &job,
                            error);
}

/* Finds the model files of a 3MF package, and has each parsed. */
#include "mesh/kerf-3mf-private.h"

/* A mesh packs to a fifth or a tenth of its size. Far more than that is an archive made to exhaust memory. */
#define MOST_UNPACKED_BYTES G_GUINT64_CONSTANT (16000000000)
#define ALWAYS_ALLOWED_BYTES 256000000
#define MOST_UNPACKING_RATIO 200

typedef struct
{
  Kerf3mfPackage *package;
  const char *root;
} RootSearch;

static void
object_free (gpointer data)
{
  Kerf3mfObject *object = data;

  kerf_builder_clear (&object->faces);
  g_free (object->paints.items);
  g_free (object->components.items);
  g_free (object);
}

static void
settings_free (gpointer data)
{
  Kerf3mfSettings *settings = data;

  g_array_unref (settings->parts);
  g_free (settings);
}

static void
clear_package (Kerf3mfPackage *package)
{
  g_clear_pointer (&package->zip, kerf_zip_reader_free);
  g_string_chunk_free (package->strings);
  g_tree_unref (package->wanted_models);
  g_array_unref (package->items);
  kerf_map_clear (&package->objects.indices);
  g_ptr_array_unref (package->objects.items);
  kerf_map_clear (&package->palettes.indices);
  g_ptr_array_unref (package->palettes.items);
  g_hash_table_unref (package->settings);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Kerf3mfPackage, clear_package)

static int
compare_indices (gconstpointer a, gconstpointer b)
{
  return GPOINTER_TO_INT (a) - GPOINTER_TO_INT (b);
}

gboolean
kerf_3mf_count_record (Kerf3mfPackage *package, KerfXml *xml)
{
  return ++package->n_records <= KERF_3MF_MAX_RECORDS
         || kerf_xml_fail (
             xml, KERF_ERROR_LIMIT,
             _ ("There are more than %u objects, components and parts, which is the most that Kerf reads."),
             KERF_3MF_MAX_RECORDS);
}

const char *
kerf_3mf_find_part (Kerf3mfPackage *package, const char *uri)
{
  g_autofree char *decoded = g_uri_unescape_string (uri, NULL);
  g_autofree char *encoded = g_uri_escape_string (uri, G_URI_RESERVED_CHARS_ALLOWED_IN_PATH, FALSE);
  const char *spellings[] = { uri, decoded, encoded };

  for (size_t i = 0; i < G_N_ELEMENTS (spellings); i++)
    if (spellings[i] != NULL && kerf_zip_reader_find (package->zip, spellings[i]) >= 0)
      return g_string_chunk_insert_const (package->strings,
                                          spellings[i] + (spellings[i][0] == '/' && spellings[i][1] != '/'));
  return NULL;
}

static gboolean
start_relationship (KerfXml *xml, const char *name, const char **attributes, void *data)
{
  RootSearch *search = data;
  const char *target = kerf_xml_get_attribute (attributes, "Target");

  if (search->root == NULL && target != NULL
      && g_strcmp0 (kerf_xml_get_attribute (attributes, "Type"), KERF_3MF_MODEL_TYPE) == 0)
    search->root = kerf_3mf_find_part (search->package, target);
  return TRUE;
}

static const char *
find_root (Kerf3mfPackage *package, GError **error)
{
  static const KerfXmlHandlers handlers = { .start = start_relationship };
  RootSearch search = { .package = package };
  KerfJob job = kerf_job_stage (&package->reading->job, 0, 0);

  if (kerf_zip_reader_find (package->zip, KERF_3MF_RELATIONSHIPS) >= 0
      && !kerf_xml_parse (package->zip, KERF_3MF_RELATIONSHIPS, &package->budget, &handlers, &search, &job,
                          error))
    return NULL;
  if (search.root == NULL)
    search.root = kerf_3mf_find_part (package, KERF_3MF_ROOT_MODEL);
  if (search.root == NULL && kerf_foreign_check_name (package->reading->source->path, error))
    g_set_error_literal (
        error, KERF_ERROR, KERF_ERROR_FORMAT,
        _ ("It is a ZIP archive with no 3MF model. If it holds mesh files, unpack it first."));
  return search.root;
}

/* Only the root may name other model files. They are taken in the archive's order. */
static gboolean
parse_models (Kerf3mfPackage *package, const char *root, const KerfJob *job, GError **error)
{
  gboolean has_others = kerf_zip_reader_find (package->zip, "3D/_rels/3dmodel.model.rels") >= 0;
  KerfJob first = kerf_job_stage (job, 0, has_others ? 0.1 : 1),
          rest = kerf_job_stage (job, has_others ? 0.1 : 1, 1);
  double done = 0;

  package->root_model = kerf_zip_reader_find (package->zip, root);
  if (!kerf_3mf_parse_model (package, root, &first, error))
    return FALSE;
  g_tree_remove (package->wanted_models, GINT_TO_POINTER (package->root_model));
  for (GTreeNode *node = g_tree_node_first (package->wanted_models); node != NULL;
       node = g_tree_node_next (node))
    {
      int count = g_tree_nnodes (package->wanted_models);
      KerfJob part = kerf_job_stage (&rest, done / count, (done + 1) / count);

      if (!kerf_3mf_parse_model (package, g_tree_node_value (node), &part, error))
        return FALSE;
      done++;
    }
  return TRUE;
}

gboolean
kerf_3mf_read (KerfReading *reading, GError **error)
{
  g_auto (Kerf3mfPackage) package = {
    .reading = reading,
    .zip = kerf_zip_reader_new (reading->source, error),
    .budget = CLAMP (MOST_UNPACKING_RATIO * reading->source->size, ALWAYS_ALLOWED_BYTES, MOST_UNPACKED_BYTES),
    .strings = g_string_chunk_new (4096),
    .wanted_models = g_tree_new (compare_indices),
    .items = g_array_new (FALSE, FALSE, sizeof (Kerf3mfUse)),
    .objects.items = g_ptr_array_new_with_free_func (object_free),
    .palettes.items = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref),
    .settings = g_hash_table_new_full (NULL, NULL, NULL, settings_free),
  };
  const char *root = package.zip != NULL ? find_root (&package, error) : NULL;
  KerfJob parsing = kerf_job_stage (&reading->job, 0, 0.9),
          expanding = kerf_job_stage (&reading->job, 0.9, 1);

  reading->file->has_units = TRUE;
  return root != NULL && parse_models (&package, root, &parsing, error)
         && kerf_3mf_parse_settings (&package, error)
         && kerf_3mf_expand_build (&package, root, &expanding, error);
}

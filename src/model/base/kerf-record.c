#include "base/kerf-record.h"

#include <string.h>

typedef struct
{
  gboolean reading;
  GPtrArray *meshes;
  GError *error;
} Transfer;

struct KerfRecord
{
  Transfer *transfer;
  const char *key; /* under which @node stands, for messages */
  JsonNode *node;  /* an object, or a plain value in an array */
};

gboolean
kerf_record_is_reading (const KerfRecord *record)
{
  return record->transfer->reading;
}

gboolean
kerf_record_has (const KerfRecord *record, const char *key)
{
  return JSON_NODE_HOLDS_OBJECT (record->node)
         && json_object_has_member (json_node_get_object (record->node), key);
}

void
kerf_record_reject (KerfRecord *record, const char *key)
{
  if (record->transfer->error == NULL)
    g_set_error (&record->transfer->error, KERF_ERROR, KERF_ERROR_FORMAT,
                 _ ("The value of “%s” is not valid."), key != NULL ? key : record->key);
}

/* Takes @node. */
static void
put (KerfRecord *record, const char *key, JsonNode *node)
{
  if (key == NULL)
    {
      json_node_unref (record->node);
      record->node = node;
    }
  else
    json_object_set_member (json_node_get_object (record->node), key, node);
}

/* The node under @key if it holds @type; whole numbers pass for doubles. */
static JsonNode *
get (KerfRecord *record, const char *key, GType type)
{
  JsonNode *node = record->node;

  if (key != NULL && !JSON_NODE_HOLDS_OBJECT (node))
    {
      kerf_record_reject (record, NULL);
      return NULL;
    }
  if (key != NULL)
    node = json_object_get_member (json_node_get_object (node), key);
  if (node == NULL || record->transfer->error != NULL)
    return NULL;

  GType found = json_node_get_value_type (node);

  if (found == type || (type == G_TYPE_DOUBLE && found == G_TYPE_INT64))
    return node;
  kerf_record_reject (record, key);
  return NULL;
}

static JsonNode *
write_node (Transfer *transfer, KerfSerializeFunc serialize, void *value)
{
  g_autoptr (JsonObject) object = json_object_new ();
  KerfRecord record = { .transfer = transfer, .node = json_node_init_object (json_node_alloc (), object) };

  serialize (&record, value);
  return record.node;
}

JsonObject *
kerf_record_write (KerfSerializeFunc serialize, const void *value, GPtrArray *meshes)
{
  Transfer transfer = { .meshes = meshes };
  g_autoptr (JsonNode) node = write_node (&transfer, serialize, (void *) value);

  return json_node_dup_object (node);
}

gboolean
kerf_record_read (KerfSerializeFunc serialize, void *value, JsonObject *object, GPtrArray *meshes,
                  GError **error)
{
  Transfer transfer = { .reading = TRUE, .meshes = meshes };
  g_autoptr (JsonNode) node = json_node_init_object (json_node_alloc (), object);

  serialize (&(KerfRecord){ .transfer = &transfer, .key = "", .node = node }, value);
  if (transfer.error == NULL)
    return TRUE;
  g_propagate_error (error, transfer.error);
  return FALSE;
}

void
kerf_record_number (KerfRecord *record, const char *key, double *value)
{
  if (!kerf_record_is_reading (record))
    {
      put (record, key, json_node_init_double (json_node_alloc (), *value));
      return;
    }

  JsonNode *node = get (record, key, G_TYPE_DOUBLE);

  if (node != NULL && isfinite (json_node_get_double (node)))
    *value = json_node_get_double (node);
  else if (node != NULL)
    kerf_record_reject (record, key);
}

/* Returns whether a value was read. Writing never stores, since other threads share the struct. */
static gboolean
serialize_integer (KerfRecord *record, const char *key, gint64 least, gint64 most, gint64 *value)
{
  if (!kerf_record_is_reading (record))
    {
      put (record, key, json_node_init_int (json_node_alloc (), *value));
      return FALSE;
    }

  JsonNode *node = get (record, key, G_TYPE_INT64);

  if (node == NULL)
    return FALSE;
  *value = json_node_get_int (node);
  if (*value >= least && *value <= most)
    return TRUE;
  kerf_record_reject (record, key);
  return FALSE;
}

void
kerf_record_int (KerfRecord *record, const char *key, int *value)
{
  gint64 wide = *value;

  if (serialize_integer (record, key, G_MININT, G_MAXINT, &wide))
    *value = (int) wide;
}

void
kerf_record_uint (KerfRecord *record, const char *key, guint *value)
{
  gint64 wide = *value;

  if (serialize_integer (record, key, 0, G_MAXUINT, &wide))
    *value = (guint) wide;
}

void
kerf_record_id (KerfRecord *record, const char *key, guint64 *value)
{
  gint64 wide = (gint64) *value;

  if (serialize_integer (record, key, 0, G_MAXINT64, &wide))
    *value = (guint64) wide;
}

void
kerf_record_flag (KerfRecord *record, const char *key, gboolean *value)
{
  if (!kerf_record_is_reading (record))
    {
      put (record, key, json_node_init_boolean (json_node_alloc (), *value));
      return;
    }

  JsonNode *node = get (record, key, G_TYPE_BOOLEAN);

  if (node != NULL)
    *value = json_node_get_boolean (node);
}

static void
serialize_number (KerfRecord *record, void *value)
{
  kerf_record_number (record, NULL, value);
}

guint
kerf_record_numbers (KerfRecord *record, const char *key, double *numbers, guint least, guint most)
{
  g_autoptr (GArray) array = g_array_new (FALSE, FALSE, sizeof (double));
  gboolean reading = kerf_record_is_reading (record);

  if (!reading)
    g_array_append_vals (array, numbers, least);
  else if (get (record, key, JSON_TYPE_ARRAY) == NULL)
    return 0;
  kerf_record_array (record, key, serialize_number, array, NULL);
  if (array->len < least || array->len > most)
    kerf_record_reject (record, key);
  if (!reading || record->transfer->error != NULL)
    return 0;
  memcpy (numbers, array->data, array->len * sizeof (double));
  return array->len;
}

void
kerf_record_vec3 (KerfRecord *record, const char *key, KerfVec3 *value)
{
  kerf_record_numbers (record, key, value->at, 3, 3);
}

void
kerf_record_transform (KerfRecord *record, const char *key, KerfTransform *value)
{
  double numbers[12];

  for (int i = 0; i < 12; i++)
    numbers[i] = i % 4 == 3 ? value->shift.at[i / 4] : value->rows[i / 4].at[i % 4];
  if (kerf_record_numbers (record, key, numbers, 12, 12) == 0)
    return;
  for (int i = 0; i < 12; i++)
    *(i % 4 == 3 ? &value->shift.at[i / 4] : &value->rows[i / 4].at[i % 4]) = numbers[i];
}

void
kerf_record_text (KerfRecord *record, const char *key, char **value)
{
  if (!kerf_record_is_reading (record))
    {
      g_autofree char *valid = *value != NULL ? g_utf8_make_valid (*value, -1) : NULL;

      if (valid != NULL)
        put (record, key, json_node_init_string (json_node_alloc (), valid));
      return;
    }

  JsonNode *node = get (record, key, G_TYPE_STRING);

  if (node != NULL)
    {
      g_free (*value);
      *value = g_utf8_make_valid (json_node_get_string (node), -1);
    }
}

void
kerf_record_mesh (KerfRecord *record, const char *key, KerfMesh **value)
{
  GPtrArray *meshes = record->transfer->meshes;
  gint64 index = meshes->len;

  if (!kerf_record_is_reading (record))
    {
      if (*value == NULL)
        return;
      g_ptr_array_add (meshes, kerf_mesh_ref (*value));
    }
  if (serialize_integer (record, key, 0, (gint64) meshes->len - 1, &index))
    {
      g_clear_pointer (value, kerf_mesh_unref);
      *value = kerf_mesh_ref (meshes->pdata[index]);
    }
}

static void
serialize_choice (KerfRecord *record, const KerfParam *param, guint *value)
{
  gboolean reading = kerf_record_is_reading (record);
  g_autofree char *name = reading ? NULL : g_strdup (kerf_param_get_choice (param, *value)->name);

  kerf_record_text (record, param->key, &name);
  if (reading && name != NULL && !kerf_param_find_choice (param, name, value))
    kerf_record_reject (record, param->key);
}

void
kerf_record_params (KerfRecord *record, const KerfParam *params, void *values)
{
  for (const KerfParam *param = params; param->key != NULL; param++)
    {
      void *field = kerf_param_locate (param, values);

      if (param->type == KERF_PARAM_DOUBLE)
        kerf_record_number (record, param->key, field);
      else if (param->type == KERF_PARAM_UINT)
        kerf_record_uint (record, param->key, field);
      else if (param->type == KERF_PARAM_FLAG)
        kerf_record_flag (record, param->key, field);
      else if (param->type == KERF_PARAM_CHOICE)
        serialize_choice (record, param, field);
      else
        kerf_record_vec3 (record, param->key, field);
    }
}

void
kerf_record_object (KerfRecord *record, const char *key, KerfSerializeFunc serialize, void *value)
{
  if (!kerf_record_is_reading (record))
    {
      put (record, key, write_node (record->transfer, serialize, value));
      return;
    }

  JsonNode *node = get (record, key, JSON_TYPE_OBJECT);

  if (node != NULL)
    serialize (&(KerfRecord){ .transfer = record->transfer, .key = key, .node = node }, value);
}

void
kerf_record_array (KerfRecord *record, const char *key, KerfSerializeFunc serialize, GArray *array,
                   const void *blank)
{
  size_t size = g_array_get_element_size (array);

  if (!kerf_record_is_reading (record))
    {
      g_autoptr (JsonArray) elements = json_array_sized_new (array->len);

      for (guint i = 0; i < array->len; i++)
        json_array_add_element (elements, write_node (record->transfer, serialize, array->data + i * size));
      put (record, key, json_node_init_array (json_node_alloc (), elements));
      return;
    }

  JsonNode *node = get (record, key, JSON_TYPE_ARRAY);
  JsonArray *elements = node != NULL ? json_node_get_array (node) : NULL;
  g_autofree void *zeros = g_malloc0 (size);

  for (guint i = 0;
       elements != NULL && i < json_array_get_length (elements) && record->transfer->error == NULL; i++)
    {
      KerfRecord element = { .transfer = record->transfer,
                             .key = key != NULL ? key : record->key,
                             .node = json_array_get_element (elements, i) };

      g_array_append_vals (array, blank != NULL ? blank : zeros, 1);
      serialize (&element, array->data + (array->len - 1) * size);
    }
}

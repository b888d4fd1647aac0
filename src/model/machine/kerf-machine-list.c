#include "machine/kerf-machine-list.h"

#include "base/kerf-json.h"
#include "io/kerf-output.h"

#include <string.h>

#define LIST_VERSION 1

static char *
dup_list_path (void)
{
  return g_build_filename (g_get_user_config_dir (), "kerf", "machines.json", NULL);
}

static void
serialize_list (KerfRecord *record, void *machines)
{
  guint version = LIST_VERSION;

  kerf_record_uint (record, "version", &version);
  if (version > LIST_VERSION)
    kerf_record_reject (record, "version");
  kerf_record_array (record, "machines", kerf_machine_serialize, machines, NULL);
}

static gboolean
read_own_machines (const char *path, GArray *machines, GError **error)
{
  g_autofree char *text = NULL;
  gsize length;

  if (!g_file_get_contents (path, &text, &length, error))
    return FALSE;

  g_autoptr (JsonObject) object = kerf_json_parse (text, length, error);

  if (object == NULL || !kerf_record_read (serialize_list, machines, object, NULL, error))
    return FALSE;

  /* Under a misspelt key the machines would read as none, and the next save would lose them. */
  return json_object_has_member (object, "machines")
         || json_object_get_size (object) == (guint) json_object_has_member (object, "version")
         || kerf_fail (error, KERF_ERROR_FORMAT, _ ("The list must stand under the key “machines”."));
}

GArray *
kerf_machine_list_load (GError **error)
{
  g_autoptr (GArray) machines = g_array_new (FALSE, FALSE, sizeof (KerfMachine));
  g_autofree char *path = dup_list_path ();

  for (guint i = 0; i < kerf_machine_count_presets (); i++)
    {
      KerfMachine preset = kerf_machine_preset (i);

      g_array_append_val (machines, preset);
    }
  if (g_file_test (path, G_FILE_TEST_EXISTS) && !read_own_machines (path, machines, error))
    {
      g_autofree char *name = g_filename_display_name (path);

      /* Translators: a sentence with the cause follows. */
      g_prefix_error (error, _ ("Cannot read the machines in “%s”. "), name);
      return NULL;
    }
  return g_steal_pointer (&machines);
}

/* The first of that name, or NULL. */
static const KerfMachine *
find_in (const GArray *machines, const char *name)
{
  g_autofree char *valid = g_utf8_make_valid (name, -1);
  g_autofree char *wanted = g_utf8_casefold (valid, -1);

  for (guint i = 0; i < machines->len; i++)
    {
      const KerfMachine *machine = &g_array_index (machines, KerfMachine, i);
      g_autofree char *folded = g_utf8_casefold (machine->name, -1);

      if (g_str_equal (folded, wanted))
        return machine;
    }
  return NULL;
}

gboolean
kerf_machine_list_save (const GArray *machines, GError **error)
{
  g_autoptr (GArray) own = g_array_new (FALSE, FALSE, sizeof (KerfMachine));
  g_autofree char *path = dup_list_path ();
  g_autofree char *folder = g_path_get_dirname (path);

  for (guint i = kerf_machine_count_presets (); i < machines->len; i++)
    {
      const KerfMachine *machine = &g_array_index (machines, KerfMachine, i);

      if (!kerf_machine_check (machine, error))
        return FALSE;
      if (find_in (machines, machine->name) != machine)
        return kerf_fail (error, KERF_ERROR_SETTING, _ ("There is already a machine named “%s”."),
                          machine->name);
      g_array_append_vals (own, machine, 1);
    }

  /* If this fails, so does opening the file, with the cause. */
  g_mkdir_with_parents (folder, 0700);

  g_autoptr (JsonObject) object = kerf_record_write (serialize_list, own, NULL);
  g_autofree char *text = kerf_json_print (object, TRUE);

  return kerf_output_save (path, text, strlen (text), error);
}

gboolean
kerf_machine_list_find (const char *name, KerfMachine *out_machine, GError **error)
{
  g_autoptr (GArray) machines = kerf_machine_list_load (error);

  if (machines == NULL)
    return FALSE;

  const KerfMachine *found = find_in (machines, name);

  if (found != NULL)
    {
      *out_machine = *found;
      return TRUE;
    }

  g_autoptr (GString) names = g_string_new (NULL);

  for (guint i = 0; i < machines->len; i++)
    g_string_append_printf (names, i > 0 ? ", %s" : "%s", g_array_index (machines, KerfMachine, i).name);
  return kerf_fail (error, KERF_ERROR_SETTING, _ ("There is no machine named “%s”. The machines are: %s."),
                    name, names->str);
}

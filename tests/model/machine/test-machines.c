#include "kerf-test.h"
#include "machine/kerf-machine-list.h"

#include <glib/gstdio.h>

static KerfMachine
own_machine (void)
{
  KerfMachine machine = { .build_volume = kerf_vec3 (300, 1e-3, 0.1),
                          .layer_time = 7.5,
                          .nozzle_offset = 18 };

  kerf_machine_set_name (&machine, " Großer \"Drucker\" ");
  g_assert_true (kerf_machine_set_thicknesses (&machine, (double[]){ 0.3, 0.1524, 0.3, 0.1 }, 4, NULL));
  return machine;
}

static void
test_own_machines_are_kept (void)
{
  g_autoptr (GArray) machines = kerf_machine_list_load (NULL);
  KerfMachine own = own_machine (), found;

  g_assert_cmpuint (machines->len, ==, kerf_machine_count_presets ());
  g_array_append_val (machines, own);
  g_assert_true (kerf_machine_list_save (machines, NULL));
  g_assert_true (kerf_machine_list_find ("GROSSER \"drucker\"", &found, NULL));
  g_assert_true (kerf_machine_equal (&found, &own));
  g_assert_cmpuint (found.n_thicknesses, ==, 3);
  g_assert_cmpfloat (kerf_machine_get_usual_thickness (&found), ==, 0.1524);

  g_array_set_size (machines, kerf_machine_count_presets ());
  g_assert_true (kerf_machine_list_save (machines, NULL));
  g_assert_false (kerf_machine_list_find (own.name, &found, NULL));
}

static void
test_wrong_machines_are_refused (void)
{
  for (int fault = 0; fault < 3; fault++)
    {
      g_autoptr (GArray) machines = kerf_machine_list_load (NULL);
      g_autoptr (GError) error = NULL;
      KerfMachine machine = own_machine ();

      if (fault == 0)
        kerf_machine_set_name (&machine, "Filament");
      else if (fault == 1)
        machine.build_volume.y = 0;
      else
        machine.nozzle_offset = -1;
      g_array_append_val (machines, machine);
      g_assert_false (kerf_machine_list_save (machines, &error));
      g_assert_error (error, KERF_ERROR, KERF_ERROR_SETTING);
    }
}

static void
test_a_damaged_list_is_reported (void)
{
  g_autofree char *brackets = g_strnfill (1000000, '[');
  const char *const texts[] = { "",
                                "[]",
                                "{\"machines\": [3]}",
                                "{\"machines\": [{\"name\": \"a\"}]}",
                                "{\"version\": 2}",
                                "{\"machine\": []}",
                                "{\"version\": 1, \"Machines\": []}",
                                brackets };
  g_autofree char *folder = g_build_filename (g_get_user_config_dir (), "kerf", NULL);
  g_autofree char *path = g_build_filename (folder, "machines.json", NULL);

  g_assert_cmpint (g_mkdir_with_parents (folder, 0700), ==, 0);
  for (size_t i = 0; i < G_N_ELEMENTS (texts); i++)
    {
      g_autoptr (GError) error = NULL;

      g_assert_true (g_file_set_contents (path, texts[i], -1, NULL));
      g_assert_null (kerf_machine_list_load (&error));
      g_assert_error (error, KERF_ERROR, KERF_ERROR_FORMAT);
    }
  g_assert_cmpint (g_remove (path), ==, 0);
}

static void
test_a_list_may_be_empty (void)
{
  const char *const texts[] = { "{}", "{\"version\": 1}", "{\"machines\": [], \"note\": \"mine\"}" };
  g_autofree char *folder = g_build_filename (g_get_user_config_dir (), "kerf", NULL);
  g_autofree char *path = g_build_filename (folder, "machines.json", NULL);

  g_assert_cmpint (g_mkdir_with_parents (folder, 0700), ==, 0);
  for (size_t i = 0; i < G_N_ELEMENTS (texts); i++)
    {
      g_assert_true (g_file_set_contents (path, texts[i], -1, NULL));

      g_autoptr (GArray) machines = kerf_machine_list_load (NULL);

      g_assert_cmpuint (machines->len, ==, kerf_machine_count_presets ());
    }
  g_assert_cmpint (g_remove (path), ==, 0);
}

static void
test_the_line_is_named (void)
{
  static const char *const cases[][2] = {
    { "{\n\"machines\": [\n{\"name\": \"a,]\"},\n\n]\n}", "the comma before “]”, in line 3." },
    { "{\r\n\"version\": 1,\r\n}", "the comma before “}”, in line 2." },
    { "{\n\"version\": 1,\n\"machines\": [{} {}]\n}", "in line 3." },
    { "{\n\n\n\"version\" 1\n}", "in line 4." },
    { "{\n// mine\n}", "in line 2." },
    { "{\n\n\"a\": \"\xe9\"\n}", "in line 3." },
  };
  g_autofree char *folder = g_build_filename (g_get_user_config_dir (), "kerf", NULL);
  g_autofree char *path = g_build_filename (folder, "machines.json", NULL);

  g_assert_cmpint (g_mkdir_with_parents (folder, 0700), ==, 0);
  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (GError) error = NULL;
      KerfMachine machine;

      g_assert_true (g_file_set_contents (path, cases[i][0], -1, NULL));
      g_assert_false (kerf_machine_list_find ("a", &machine, &error));
      g_assert_nonnull (strstr (error->message, path));
      g_assert_cmpstr (error->message + strlen (error->message) - strlen (cases[i][1]), ==, cases[i][1]);
    }
  g_assert_cmpint (g_remove (path), ==, 0);
}

int
main (int argc, char **argv)
{
  g_autofree char *config = kerf_test_path ("config");

  g_setenv ("XDG_CONFIG_HOME", config, TRUE);
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/machines/kept", test_own_machines_are_kept);
  g_test_add_func ("/machines/refused", test_wrong_machines_are_refused);
  g_test_add_func ("/machines/damaged-list", test_a_damaged_list_is_reported);
  g_test_add_func ("/machines/empty-list", test_a_list_may_be_empty);
  g_test_add_func ("/machines/line-is-named", test_the_line_is_named);
  return g_test_run ();
}

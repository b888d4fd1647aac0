#include "io/kerf-format.h"
#include "kerf-test.h"

static void
test_the_desktop_file_has_what_opens (void)
{
  g_autofree char *path =
      g_test_build_filename (G_TEST_DIST, "..", "data", "io.github.kerf3d.Kerf.desktop.in", NULL);
  g_autoptr (GKeyFile) desktop = g_key_file_new ();
  g_auto (GStrv) types = NULL;
  guint count = 0;

  g_assert_true (g_key_file_load_from_file (desktop, path, G_KEY_FILE_NONE, NULL));
  types = g_key_file_get_string_list (desktop, "Desktop Entry", "MimeType", NULL, NULL);
  for (const KerfFormatInfo *row = kerf_formats + 1; row->key != NULL; row++)
    if ((row->uses & KERF_USE_OPEN) && row->name != NULL)
      {
        g_assert_nonnull (row->mime_type);
        g_assert_true (g_strv_contains ((const char *const *) types, row->mime_type));
        count++;
      }
  g_assert_cmpuint (g_strv_length (types), ==, count);
}

static void
test_each_row_is_whole (void)
{
  g_autoptr (GHashTable) keys = g_hash_table_new (g_str_hash, g_str_equal);

  for (const KerfFormatInfo *row = kerf_formats + 1; row->key != NULL; row++)
    {
      g_autofree char *path = g_strconcat ("a.b/c.", row->extensions[0], NULL);

      g_assert_true (g_hash_table_add (keys, (gpointer) row->key));
      g_assert_nonnull (row->title);
      g_assert_true (row->name != NULL || row->label != NULL);
      g_assert_cmpint (kerf_format_for_path (path, row->uses, row->name == NULL), ==, row - kerf_formats);
      g_assert_true (!(row->uses & KERF_USE_WRITE_MESH) == (row->write_mesh == NULL));
      g_assert_true (!(row->uses & KERF_USE_WRITE_LAYERS) == (row->write_layers == NULL));
      g_assert_true ((row->is_mesh == NULL) == (row->read_mesh == NULL));
      g_assert_true ((row->signature == NULL) == (row->read_layers == NULL));
    }
}

static void
test_lists (void)
{
  g_autofree char *meshes = kerf_formats_list_names (KERF_USE_READ_MESH);
  g_autofree char *layers = kerf_formats_list_extensions (KERF_USE_SLICE);
  g_autofree char *guide = kerf_formats_list_extensions (KERF_USE_GUIDE);
  const char *const choices[] = { "stl", "stl-ascii", "3mf", "obj", NULL };

  g_assert_cmpstr (meshes, ==, "STL, OBJ or 3MF");
  g_assert_cmpstr (layers, ==, ".slc, .cli, .svg or .3mf");
  g_assert_cmpstr (guide, ==, ".pdf");
  for (guint i = 0; i < G_N_ELEMENTS (choices); i++)
    g_assert_cmpstr (kerf_formats[kerf_formats_get_choice (KERF_USE_WRITE_MESH, i)].key, ==, choices[i]);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/formats/desktop-file", test_the_desktop_file_has_what_opens);
  g_test_add_func ("/formats/rows", test_each_row_is_whole);
  g_test_add_func ("/formats/lists", test_lists);
  return g_test_run ();
}

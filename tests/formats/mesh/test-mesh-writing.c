#include "base/parallel.h"
#include "io/kerf-lines-private.h"
#include "kerf-test-files.h"

#define ODD_NAME "a<b&\"c\" 한"

static const struct
{
  const char *name;
  gboolean ascii;
} FORMS[] = { { "binary.stl", FALSE }, { "text.stl", TRUE }, { "parts.obj", FALSE }, { "parts.3mf", FALSE } };

static GArray *
make_objects (guint sides)
{
  GArray *objects = kerf_objects_new ();
  KerfObject both[] = {
    { g_strdup (ODD_NAME), kerf_shape_torus (40, 15, sides), 0x123456, TRUE, g_strdup ("PLA & <ash>"), 2 },
    { g_strdup ("cube\nf 1 2 3"), kerf_test_box (0, 0, 0, 1, 2, 3) },
  };

  return g_array_append_vals (objects, both, 2);
}

static char *
write_form (size_t form, const GArray *objects)
{
  char *path = kerf_test_path (FORMS[form].name);

  g_assert_true (kerf_mesh_file_write (path, objects, &(KerfWriteOptions){ FORMS[form].ascii }, NULL, NULL));
  return path;
}

static GBytes *
load_bytes (const char *path)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);

  return g_file_load_bytes (file, NULL, NULL, NULL);
}

static void
assert_same_in_float32 (const KerfMesh *found, const KerfMesh *written)
{
  for (guint32 edge = 0; edge < 3 * written->n_triangles; edge++)
    for (int axis = 0; axis < 3; axis++)
      g_assert_true ((float) found->vertices[found->corners[edge]].at[axis]
                     == (float) written->vertices[written->corners[edge]].at[axis]);
}

/* Large enough for several batches and blocks in each reader and writer. */
static void
test_every_form_reads_back_on_any_threads (void)
{
  for (size_t form = 0; form < G_N_ELEMENTS (FORMS); form++)
    {
      g_autoptr (GArray) objects = make_objects (form == 0 ? 400 : 200);
      const KerfMesh *torus = g_array_index (objects, KerfObject, 0).mesh;
      g_autoptr (GBytes) first_bytes = NULL;

      for (guint threads = 1; threads <= 4; threads += 3)
        {
          kerf_parallel_set_threads (threads);

          g_autofree char *path = write_form (form, objects);
          g_autoptr (GBytes) bytes = load_bytes (path);
          g_autoptr (KerfMeshFile) file = kerf_test_read (g_strdup (path));
          const KerfObject *object = &g_array_index (file->objects, KerfObject, 0);

          g_assert_cmpuint (file->objects->len, ==, form < 2 ? 1 : 2);
          g_assert_cmpuint (object->mesh->n_vertices, ==, torus->n_vertices + (form < 2 ? 8 : 0));
          g_assert_true (kerf_repair_report_is_empty (object->repairs));
          assert_same_in_float32 (object->mesh, torus);
          if (first_bytes == NULL)
            first_bytes = g_bytes_ref (bytes);
          else
            g_assert_true (g_bytes_equal (bytes, first_bytes));
        }
    }
  kerf_parallel_set_threads (0);
}

static void
test_names_and_materials_survive (void)
{
  g_autoptr (GArray) objects = make_objects (8);

  for (size_t form = 2; form < G_N_ELEMENTS (FORMS); form++)
    {
      g_autoptr (KerfMeshFile) file = kerf_test_read (write_form (form, objects));
      const KerfObject *first = &g_array_index (file->objects, KerfObject, 0),
                       *second = kerf_assert_object (file, 1, "cube f 1 2 3", 6);

      g_assert_cmpstr (first->name, ==, ODD_NAME);
      g_assert_cmpstr (first->material, ==, "PLA & <ash>");
      g_assert_cmphex (first->colour, ==, 0x123456);
      g_assert_cmpuint (first->extruder, ==, form == 3 ? 2 : 0);
      g_assert_null (second->material);
      g_assert_false (second->has_colour);
    }
}

static void
test_obj_colours_spare_a_foreign_library (void)
{
  const char *const materials[] = { "PLA", "PLA", "PLA", NULL };
  const char *const expected[] = { "PLA", "PLA-00ff80", "PLA", "colour-00ff80" };
  g_autoptr (GArray) objects = kerf_objects_new ();
  g_autofree char *foreign = kerf_test_save ("two-tone.mtl", "newmtl mine\n", -1);
  g_autofree char *path = kerf_test_path ("two tone.obj"), *third = kerf_test_path ("two-tone-3.mtl");

  for (int i = 0; i < 4; i++)
    g_array_append_vals (objects,
                         &(KerfObject){ g_strdup_printf ("box %d", i),
                                        kerf_test_box (2 * i, 0, 0, 2 * i + 1, 1, 1),
                                        i % 2 ? 0x00ff80 : 0xfe017f, TRUE, g_strdup (materials[i]) },
                         1);
  for (int round = 0; round < 2; round++)
    g_assert_true (kerf_mesh_file_write (path, objects, &(KerfWriteOptions){ 0 }, NULL, NULL));

  g_autoptr (KerfMeshFile) file = kerf_test_read (g_strdup (path));
  g_autoptr (GBytes) kept = load_bytes (foreign);

  g_assert_cmpmem (g_bytes_get_data (kept, NULL), g_bytes_get_size (kept), "newmtl mine\n", 12);
  g_assert_false (g_file_test (third, G_FILE_TEST_EXISTS));
  g_assert_cmpuint (file->objects->len, ==, 4);
  for (int i = 0; i < 4; i++)
    {
      const KerfObject *object = &g_array_index (file->objects, KerfObject, i);

      g_assert_cmpstr (object->material, ==, expected[i]);
      g_assert_cmphex (object->colour, ==, g_array_index (objects, KerfObject, i).colour);
    }
}

static void
test_numbers_are_short_and_exact (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (5);
  g_autoptr (GString) text = g_string_new (NULL);

  kerf_append_point (text, kerf_vec3 (0.1, -0.0, -120));
  g_assert_cmpstr (text->str, ==, " 0.1 0 -120");
  for (int i = 0; i < 20000; i++)
    {
      float value =
          (float) (g_rand_double_range (random, -1, 1) * pow (10, g_rand_int_range (random, -20, 13)));

      kerf_append_float (g_string_truncate (text, 0), value);
      g_assert_true ((float) g_ascii_strtod (text->str, NULL) == value);
    }
}

static void
test_cancelling_stops_reading_and_keeps_the_earlier_file (void)
{
  g_autoptr (GArray) small = make_objects (8);
  g_autoptr (GArray) large = make_objects (50);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  KerfJob job = kerf_job_make (cancellable, NULL);

  g_cancellable_cancel (cancellable);
  for (size_t form = 0; form < G_N_ELEMENTS (FORMS); form++)
    {
      g_autofree char *path = write_form (form, small);
      g_autoptr (GBytes) before = load_bytes (path);
      g_autoptr (GError) read_error = NULL;
      g_autoptr (GError) write_error = NULL;

      g_assert_null (kerf_mesh_file_read (path, &job, &read_error));
      g_assert_error (read_error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
      g_assert_false (
          kerf_mesh_file_write (path, large, &(KerfWriteOptions){ FORMS[form].ascii }, &job, &write_error));
      g_assert_error (write_error, G_IO_ERROR, G_IO_ERROR_CANCELLED);

      g_autoptr (GBytes) after = load_bytes (path);

      g_assert_true (g_bytes_equal (before, after));
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/mesh-writing/every-form-reads-back-on-any-threads",
                   test_every_form_reads_back_on_any_threads);
  g_test_add_func ("/mesh-writing/names-and-materials-survive", test_names_and_materials_survive);
  g_test_add_func ("/mesh-writing/obj-colours-spare-a-foreign-library",
                   test_obj_colours_spare_a_foreign_library);
  g_test_add_func ("/mesh-writing/numbers-are-short-and-exact", test_numbers_are_short_and_exact);
  g_test_add_func ("/mesh-writing/cancelling-stops-reading-and-keeps-the-earlier-file",
                   test_cancelling_stops_reading_and_keeps_the_earlier_file);
  return g_test_run ();
}

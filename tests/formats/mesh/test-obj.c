#include "kerf-test-files.h"

#define CORNERS "v 0 0 0\nv 6 0 0\nv 0 6 0\nv 0 0 6\n"
#define FACES "f 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n"
#define LATEST_FACES "f -4 -2 -3\nf -4 -3 -1\nf -4 -1 -2\nf -3 -2 -1\n"

static KerfMeshFile *
read_text (const char *text)
{
  return kerf_test_read (kerf_test_save ("part.obj", text, -1));
}

static void
test_every_spelling (void)
{
  static const char *const changes[][2] = {
    { "\n", "\r\n" },
    { "\n", "\r" },
    { "\n", " # remark\n\n" },
    { " ", "\t " },
    { "6", ".6e+001" },
    { "6", "6,0" },
    { "0\n", "0 1 0.5 0.5\n" },
    { "f 1", "vt 0 0\nvn 0 0 1\ns\nl 1 2\nf 1 2\nf 1/1/1" },
    { " 4", " 4//1" },
    { " 3", " \\\n3" },
    { "3 4\n", "3 4" },
    { FACES, LATEST_FACES },
    { FACES, "g 1\n" FACES },
    { CORNERS FACES, FACES CORNERS },
    { "f 2 3 4", "v 0 0 6\ng lid\nusemtl missing\nf 2 3 5" },
    { "v 0 0 0", "mtllib absent.mtl\nv 0 0 0" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (changes); i++)
    {
      g_autofree char *text = kerf_test_replace (CORNERS FACES, changes[i][0], changes[i][1]);
      g_autoptr (KerfMeshFile) file = read_text (text);

      g_assert_cmpuint (file->objects->len, ==, 1);
      g_assert_cmpuint (kerf_assert_object (file, 0, "part", 36)->mesh->n_vertices, ==, 4);
    }
}

static void
test_concave_polygons_do_not_fold (void)
{
  g_autoptr (KerfMeshFile) file =
      read_text ("v 2 0 0\nv 2 1 0\nv 1 1 0\nv 1 2 0\nv 0 2 0\nv 0 0 0\n"
                 "v 2 0 1\nv 2 1 1\nv 1 1 1\nv 1 2 1\nv 0 2 1\nv 0 0 1\n"
                 "f 1 6 5 4 3 2\nf 7 8 9 10 11 12\n"
                 "f 1 2 8 7\nf 2 3 9 8\nf 3 4 10 9\nf 4 5 11 10\nf 5 6 12 11\nf 6 1 7 12\n");

  kerf_assert_near (kerf_mesh_measure (kerf_assert_object (file, 0, "part", 3)->mesh).area, 14, 1e-12);
}

static void
test_objects_keep_names_and_colours (void)
{
  g_free (kerf_test_save ("my colours.mtl",
                          "newmtl red PLA\r\nKa 0 1 0\r\nKd 1 0 0.2\r\nnewmtl grey\r\nKd 0.5\r\n", -1));

  g_autoptr (KerfMeshFile) file =
      read_text ("mtllib C:\\work\\my colours.mtl\no left tip\nusemtl red PLA\n" CORNERS FACES
                 "o right\nusemtl grey\nv 0 0 0\nv 0 -3 0\nv -3 0 0\nv 0 0 -3\n" LATEST_FACES);
  const KerfObject *left = kerf_assert_object (file, 0, "left tip", 36),
                   *right = &g_array_index (file->objects, KerfObject, 1);

  g_assert_cmpuint (file->objects->len, ==, 2);
  g_assert_cmpstr (left->material, ==, "red PLA");
  g_assert_cmphex (left->colour, ==, 0xff0033);
  g_assert_cmpstr (right->name, ==, "right");
  g_assert_cmphex (right->colour, ==, 0x808080);
}

static void
test_a_cavity_in_its_own_group_stays_in_its_solid (void)
{
  g_autoptr (KerfMeshFile) file =
      read_text ("g outside\n" CORNERS FACES "g inside\nv 1 1 1\nv 1 2 1\nv 2 1 1\nv 1 1 2\n" LATEST_FACES);

  g_assert_cmpuint (file->objects->len, ==, 1);
  kerf_assert_object (file, 0, "part", 36 - 1.0 / 6);
}

static void
test_faults_are_refused_at_their_line (void)
{
  static const char *const changes[][3] = {
    { "f 1 2 4", "f 1 2 9", "*Line 6: *vertex 9*only 4*" },
    { "f 1 2 4", "f 1 2 0", "*Line 6: *“0”*" },
    { "f 1 2 4", "f 1 2 -5", "*Line 6: *“-5”*" },
    { "f 1 2 4", "f 1 2 18446744073709551617", "*Line 6: *names no vertex*" },
    { "v 6 0 0", "v 6 0", "*Line 2: *missing*" },
    { "v 6 0 0", "v inf 0 0", "*Line 2: *finite*" },
    { "f 2 3 4\n", "f 2 3", "*Line 8: *cut short*" },
    { FACES, "", "*no triangles*" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (changes); i++)
    {
      g_autofree char *text = kerf_test_replace (CORNERS FACES, changes[i][0], changes[i][1]);

      kerf_assert_refused (kerf_test_save ("bad.obj", text, -1), KERF_ERROR_FORMAT, changes[i][2]);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/obj/every-spelling", test_every_spelling);
  g_test_add_func ("/obj/concave-polygons-do-not-fold", test_concave_polygons_do_not_fold);
  g_test_add_func ("/obj/objects-keep-names-and-colours", test_objects_keep_names_and_colours);
  g_test_add_func ("/obj/a-cavity-in-its-own-group-stays-in-its-solid",
                   test_a_cavity_in_its_own_group_stays_in_its_solid);
  g_test_add_func ("/obj/faults-are-refused-at-their-line", test_faults_are_refused_at_their_line);
  return g_test_run ();
}

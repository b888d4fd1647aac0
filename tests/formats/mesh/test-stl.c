#include "kerf-test-files.h"

#include <sys/stat.h>
#include <unistd.h>

/* Of 36 mm³. */
#define FACET(a, b, c) \
  "facet normal 0 0 0\n outer loop\n  vertex " a "\n  vertex " b "\n  vertex " c "\n endloop\nendfacet\n"
#define BASE FACET ("0 0 0", "0 6.0 0", "6.0 0 0") FACET ("0 0 0", "6.0 0 0", "0 0 6.0")
#define REST FACET ("0 0 0", "0 0 6.0", "0 6.0 0") FACET ("6.0 0 0", "0 6.0 0", "0 0 6.0")
#define TETRAHEDRON "solid tip\n" BASE REST "endsolid tip\n"

static void
assert_reads_as_tetrahedron (const void *bytes, gssize size, guint n_notes)
{
  g_autoptr (KerfMeshFile) file = kerf_test_read (kerf_test_save ("part.stl", bytes, size));

  g_assert_cmpuint (file->objects->len, ==, 1);
  g_assert_cmpuint (kerf_assert_object (file, 0, "part", 36)->mesh->n_vertices, ==, 4);
  g_assert_cmpuint (file->notes->len, ==, n_notes);
}

static void
test_text_in_every_spelling (void)
{
  static const char *const changes[][2] = {
    { "\n", "\r\n" },
    { "\n", "\r" },
    { "\n", " " },
    { " ", "\t\t" },
    { ".", "," },
    { "6.0", "+0.6E+001" },
    { "vertex", "VERTEX" },
    { "normal 0 0 0", "normal -1.#IND nan -nan" },
    { "tip", "vertex plate facet 2" },
    { " tip", "" },
    { "solid tip", "solidtip" },
    { "tip", "\xba\xce\xc7\xb0" },
    { "endsolid tip\n", "" },
    { "endloop", "endloop junk" },
    { "vertex 0 0 0\n  vertex 0 6", "vertex -0 0 0\n  vertex 0 6" },
    { "endfacet\nfacet", "endfacet\nendsolid\nsolid other\nfacet" },
    { "endsolid tip\n", "endsolid tip\nsolid empty\nendsolid\n\x1a" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (changes); i++)
    {
      g_autofree char *text = kerf_test_replace (TETRAHEDRON, changes[i][0], changes[i][1]);

      assert_reads_as_tetrahedron (text, -1, 0);
    }
}

static void
test_text_in_every_encoding (void)
{
  static const char *const encodings[] = { "UTF-8", "UTF-16LE", "UTF-16BE" };
  g_autofree char *padding = g_strnfill (70000, ' ');
  g_autofree char *text = g_strconcat ("\xef\xbb\xbfsolid 🔩\n" BASE, padding, REST "endsolid\n", NULL);

  for (size_t i = 0; i < G_N_ELEMENTS (encodings); i++)
    {
      gsize size;
      g_autofree char *bytes = g_convert (text, -1, encodings[i], "UTF-8", NULL, &size, NULL);

      assert_reads_as_tetrahedron (bytes, (gssize) size, 0);
    }
}

static void
test_closed_solids_are_separate_objects (void)
{
  g_autofree char *small = kerf_test_replace ("solid 부품 2\n" BASE REST "endsolid\n", "6.0", "3");
  g_autofree char *text = g_strconcat (TETRAHEDRON, small, NULL);
  g_autoptr (KerfMeshFile) file = kerf_test_read (kerf_test_save ("two.stl", text, -1));

  g_assert_cmpuint (file->objects->len, ==, 2);
  kerf_assert_object (file, 0, "tip", 36);
  kerf_assert_object (file, 1, "부품 2", 4.5);
}

static void
test_bad_text_is_refused_at_its_line (void)
{
  static const char *const changes[][3] = {
    { "vertex 0 0 6.0\n endloop\nendfacet\nendsolid tip\n", "vertex 0 0", "*Line 27: *cut short*" },
    { "vertex 0 6.0 0", "vertex nan 6.0 0", "*Line 5: *finite*" },
    { "vertex 0 6.0 0", "vertex 1e999 6.0 0", "*Line 5: *finite*" },
    { "vertex 0 6.0 0", "vertex 1e13 6.0 0", "*Line 5: *beyond*" },
    { "vertex 0 6.0 0", "", "*Line 7: *fewer than three*" },
    { BASE REST, "", "*no triangles*" },
    { "6.0", "0", "*collapsed*" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (changes); i++)
    {
      g_autofree char *text = kerf_test_replace (TETRAHEDRON, changes[i][0], changes[i][1]);
      g_autofree char *windows = kerf_test_replace (text, "\n", "\r\n");

      kerf_assert_refused (kerf_test_save ("bad.stl", text, -1), KERF_ERROR_FORMAT, changes[i][2]);
      kerf_assert_refused (kerf_test_save ("bad.stl", windows, -1), KERF_ERROR_FORMAT, changes[i][2]);
    }
}

/* With 200 spare zeros after its 284 bytes. */
static guint8 *
make_binary (void)
{
  g_autoptr (KerfMeshFile) file = kerf_test_read (kerf_test_save ("text.stl", TETRAHEDRON, -1));
  g_autofree char *path = kerf_test_path ("binary.stl");
  g_autofree char *bytes = NULL;
  gsize size;

  g_assert_true (kerf_mesh_file_write (path, file->objects, &(KerfWriteOptions){ 0 }, NULL, NULL));
  g_assert_true (g_file_get_contents (path, &bytes, &size, NULL));
  g_assert_cmpuint (size, ==, 284);
  return memcpy (g_malloc0 (484), bytes, size);
}

static void
test_binary_with_a_misleading_header (void)
{
  g_autofree guint8 *bytes = make_binary ();

  g_strlcpy ((char *) bytes, "solid part facet normal", 80);
  assert_reads_as_tetrahedron (bytes, 284, 0);
  assert_reads_as_tetrahedron (bytes, 285, 1);
  memset (bytes + 284, 0xff, 100);
  assert_reads_as_tetrahedron (bytes, 384, 1);
  for (guint8 count = 0; count < 9; count += 3)
    {
      bytes[80] = count;
      assert_reads_as_tetrahedron (bytes, 284, 1);
    }
}

static void
test_binary_colours (void)
{
  static const struct
  {
    const char *header;
    guint16 attribute;
    guint32 colour;
  } cases[] = { { "", 0x801f, 0x0000ff },
                { "COLOR=\x12\x34\x56\xff", 0x001f, 0xff0000 },
                { "COLOR=\x12\x34\x56\xff", 0x801f, 0x123456 } };
  g_autofree guint8 *bytes = make_binary ();

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_strlcpy ((char *) bytes, cases[i].header, 80);
      for (int t = 1; t < 4; t++)
        {
          bytes[132 + 50 * t] = cases[i].attribute & 0xff;
          bytes[133 + 50 * t] = cases[i].attribute >> 8;
        }

      g_autoptr (KerfMeshFile) file = kerf_test_read (kerf_test_save ("part.stl", bytes, 284));

      g_assert_true (kerf_assert_object (file, 0, "part", 36)->has_colour);
      g_assert_cmphex (kerf_assert_object (file, 0, "part", 36)->colour, ==, cases[i].colour);
    }
}

static void
test_binary_cut_anywhere_is_refused (void)
{
  g_autofree guint8 *bytes = make_binary ();

  for (gssize size = 50; size < 284; size++)
    kerf_assert_refused (kerf_test_save ("cut.stl", bytes, size), KERF_ERROR_FORMAT, "*cut short*byte*");
  memset (bytes + 84 + 50 * 2 + 24, 0xff, 4);
  kerf_assert_refused (kerf_test_save ("nan.stl", bytes, 284), KERF_ERROR_FORMAT,
                       "*Triangle 3, at byte 208: *finite*");
}

static void
test_too_many_triangles_are_refused_unread (void)
{
  guint32 header[21] = { [20] = GUINT32_TO_LE (KERF_FILE_MAX_TRIANGLES + 1) };
  char *path = kerf_test_save ("sparse.stl", header, sizeof header);

  g_assert_no_errno (truncate (path, 84 + 50 * (off_t) (KERF_FILE_MAX_TRIANGLES + 1)));
  kerf_assert_refused (path, KERF_ERROR_LIMIT, "*100000000 triangles*");
}

static void
test_other_things_are_named (void)
{
  char *pipe = kerf_test_path ("pipe.stl"), *folder = kerf_test_path ("folder.stl");

  kerf_assert_refused (kerf_test_save ("a.stl", "", 0), KERF_ERROR_FORMAT, "*is empty*");
  kerf_assert_refused (kerf_test_save ("a.stl", "\n<!DOCTYPE html><p>Sign in", -1), KERF_ERROR_FORMAT,
                       "*web page*");
  kerf_assert_refused (kerf_test_save ("a.stl", "ISO-10303-21;\n", -1), KERF_ERROR_FORMAT, "*STEP*");
  kerf_assert_refused (kerf_test_save ("a.stl", "Dear all,\n", -1), KERF_ERROR_FORMAT,
                       "*no STL, OBJ or 3MF*");
  g_assert_no_errno (mkfifo (pipe, 0600));
  kerf_assert_refused (pipe, KERF_ERROR_FORMAT, "*pipe or a device*");
  g_assert_no_errno (mkdir (folder, 0700));
  kerf_assert_refused (folder, KERF_ERROR_FORMAT, "*is a folder*");
}

static void
test_foreign_formats_are_named_by_content (void)
{
  static const char *const starts[][2] = {
    { "glTF\x02", "*not read glTF (GLB) files. Convert*" },
    { "{ \"asset\": {", "*not read glTF files*" },
    { "ply\nformat", "*PLY*" },
    { "<?xml version='1.0'?>\n<amf>", "*AMF*" },
    { "<?xml version='1.0'?>\n<COLLADA>", "*Collada*" },
    { "Kaydara FBX Binary", "*FBX*" },
    { "OFF\n8 6 0", "*OFF*" },
    { "#VRML V2.0 utf8", "*VRML*" },
    { "BLENDER-v300", "*Blender files. Export*" },
    { "                                                                        S      1", "*IGES*" },
    { ";FLAVOR:Marlin", "*G-code*" },
    { "%PDF-1.7", "*PDF*" },
    { "GIF89a", "*picture*" },
    { "Rar!\x1a\x07", "*RAR. Unpack*" },
    { "PK\3\4", "*archive*" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (starts); i++)
    {
      g_autofree guint8 *bytes = make_binary ();
      char other[284];

      memset (other, 0xff, sizeof other);
      memcpy (other, starts[i][0], strlen (starts[i][0]) + 1);
      kerf_assert_refused (kerf_test_save ("a.stl", other, sizeof other), KERF_ERROR_FORMAT, starts[i][1]);
      kerf_assert_refused (kerf_test_save ("a.dae", other, sizeof other), KERF_ERROR_FORMAT, starts[i][1]);

      /* The same start is harmless in an STL header, even if the count or the size is off. */
      memcpy (bytes, other, 80);
      assert_reads_as_tetrahedron (bytes, 284, 0);
      assert_reads_as_tetrahedron (bytes, 285, 1);
      bytes[80] = 0;
      assert_reads_as_tetrahedron (bytes, 284, 1);
    }
}

static void
test_foreign_formats_are_named_by_extension (void)
{
  g_autofree guint8 *bytes = make_binary ();
  g_autoptr (KerfMeshFile) misnamed = kerf_test_read (kerf_test_save ("a.sldprt", bytes, 285));
  char blank[284] = { 0 };

  g_assert_cmpuint (g_array_index (misnamed->objects, KerfObject, 0).mesh->n_triangles, ==, 4);
  blank[283] = 1;
  kerf_assert_refused (kerf_test_save ("a.SLDPRT", blank, sizeof blank), KERF_ERROR_FORMAT, "*SolidWorks*");
  kerf_assert_refused (kerf_test_save ("a.scad", "cube (10);\n", -1), KERF_ERROR_FORMAT, "*OpenSCAD*");
  kerf_assert_refused (kerf_test_save ("a.blend", "\x28\xb5\x2f\xfd", -1), KERF_ERROR_FORMAT, "*Blender*");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/stl/text-in-every-spelling", test_text_in_every_spelling);
  g_test_add_func ("/stl/text-in-every-encoding", test_text_in_every_encoding);
  g_test_add_func ("/stl/closed-solids-are-separate-objects", test_closed_solids_are_separate_objects);
  g_test_add_func ("/stl/bad-text-is-refused-at-its-line", test_bad_text_is_refused_at_its_line);
  g_test_add_func ("/stl/binary-with-a-misleading-header", test_binary_with_a_misleading_header);
  g_test_add_func ("/stl/binary-colours", test_binary_colours);
  g_test_add_func ("/stl/binary-cut-anywhere-is-refused", test_binary_cut_anywhere_is_refused);
  g_test_add_func ("/stl/too-many-triangles-are-refused-unread", test_too_many_triangles_are_refused_unread);
  g_test_add_func ("/stl/other-things-are-named", test_other_things_are_named);
  g_test_add_func ("/stl/foreign-formats-are-named-by-content", test_foreign_formats_are_named_by_content);
  g_test_add_func ("/stl/foreign-formats-are-named-by-extension",
                   test_foreign_formats_are_named_by_extension);
  return g_test_run ();
}

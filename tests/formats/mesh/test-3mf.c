#include "io/kerf-zip.h"
#include "kerf-test-files.h"

#include <stdio.h>

#define ROOT "3D/3dmodel.model"

/* Of 36 mm³. The lines are 3 and 4 of a model. */
#define VERTICES \
  "<vertex x=\"0\" y=\"0\" z=\"0\"/><vertex x=\"6\" y=\"0\" z=\"0\"/><vertex x=\"0\" y=\"6\" z=\"0\"/><vertex x=\"0\" y=\"0\" z=\"6\"/>\n"
#define TRIANGLES \
  "<triangle v1=\"0\" v2=\"2\" v3=\"1\"/><triangle v1=\"0\" v2=\"1\" v3=\"3\"/><triangle v1=\"1\" v2=\"2\" v3=\"3\"/><triangle v1=\"2\" v2=\"0\" v3=\"3\"/>\n"
#define MESH "<mesh><vertices>\n" VERTICES "</vertices><triangles>" TRIANGLES "</triangles></mesh>"
#define TIP "<object id=\"1\" name=\"tip\">" MESH "</object>"
#define MODEL(resources, items) \
  "<?xml version=\"1.0\"?>\n<model unit=\"millimeter\" xmlns=\"http://schemas.microsoft.com/3dmanufacturing/core/2015/02\"><resources>" resources \
  "</resources><build>" items "</build></model>"
#define PLAIN MODEL (TIP, "<item objectid=\"1\"/>")

/* Takes names and texts in turn, and returns the path. */
G_GNUC_NULL_TERMINATED static char *
pack (const char *name, ...)
{
  char *path = kerf_test_path ("part.3mf");
  g_autoptr (KerfOutput) output = kerf_output_new (path, NULL);
  g_autoptr (KerfZipWriter) zip = kerf_zip_writer_new (output, 0);
  va_list arguments;

  va_start (arguments, name);
  for (; name != NULL; name = va_arg (arguments, const char *))
    {
      const char *text = va_arg (arguments, const char *);

      kerf_zip_writer_add (zip, name, text, strlen (text));
    }
  va_end (arguments);
  g_assert_true (kerf_zip_writer_finish (zip, NULL) && kerf_output_commit (output, NULL));
  return path;
}

static char *
pack_changed (const char *old, const char *replacement)
{
  g_autofree char *model = kerf_test_replace (PLAIN, old, replacement);

  return pack (ROOT, model, NULL);
}

static void
test_any_spelling_of_the_xml (void)
{
  static const char *const changes[][2] = {
    { "\"", "'" },
    { "\"/>", "\" />\r\n\t" },
    { "\"/>", "\"\n/>" },
    { "x=\"6\" y=\"0\"", "y=\"0\" x=\" 0.6e1 \"" },
    { "\"6\"", "\"&#54;\"" },
    { "<triangle v1=\"1\"", "<!-- <triangle v1=\"0\" v2=\"1\" v3=\"2\"/> --><triangle v1=\"1\"" },
    { "<triangle v1=\"1\"", "<![CDATA[><triangle v1=\"0\" v2=\"1\" v3=\"2\"/>]]><triangle v1=\"1\"" },
    { "<triangle v1=\"1\"", "<x:old><triangle v1=\"0\" v2=\"1\" v3=\"2\"/></x:old><triangle v1=\"1\"" },
    { "v3=\"1\"/>", "v3=\"1\" paint_color=\"4\"></triangle>" },
    { "core/2015/02", "elsewhere" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (changes); i++)
    {
      g_autoptr (KerfMeshFile) file = kerf_test_read (pack_changed (changes[i][0], changes[i][1]));

      g_assert_cmpuint (kerf_assert_object (file, 0, "tip", 36)->mesh->n_triangles, ==, 4);
      g_assert_true (file->has_units);
    }
}

static void
test_units_transforms_and_mirroring (void)
{
  g_autofree char *model = kerf_test_replace (
      MODEL (TIP
             "<object id=\"2\"><components><component objectid=\"1\" transform=\"-1 0 0 0 1 0 0 0 1 0 0 0\"/>"
             "<component objectid=\"1\" transform=\"2 0 0 0 1 0 0 0 1 1 0 0 \"/></components></object>",
             "<item objectid=\"2\" transform=\"0 1 0 -1 0 0 0 0 1 10 20 0\"/>"),
      "millimeter", "centimeter");
  g_autoptr (KerfMeshFile) file = kerf_test_read (pack (ROOT, model, NULL));

  const KerfObject *parts =
      (const KerfObject *) (void *) kerf_assert_object (file, 0, "tip", 108000)->parts->data;

  g_assert_cmpuint (file->objects->len, ==, 1);
  kerf_assert_near (kerf_test_volume (parts[0].mesh), 36000, 1e-6);
  kerf_assert_vec3_near (parts[0].mesh->box.min, kerf_vec3 (40, 140, 0), 1e-9);
  kerf_assert_vec3_near (parts[1].mesh->box.max, kerf_vec3 (100, 330, 60), 1e-9);
}

static void
test_a_bambu_project (void)
{
  g_autofree char *small = kerf_test_replace (PLAIN, "\"6\"", "\"3\"");
  g_autoptr (KerfMeshFile) file = kerf_test_read (pack (
      "3D/b c.model", small, "3D/a.model", PLAIN, "_rels/.rels",
      "<Relationships><Relationship Target=\"/Root.model\" Type=\"http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel\"/></Relationships>",
      "root.model",
      MODEL (
          "<object id=\"1\"><components><component p:path=\"/3D/a.model\" objectid=\"1\"/><component p:path=\"/3D/a.model\" objectid=\"1\"/>"
          "<component p:path=\"/3D/b%20c.model\" objectid=\"1\"/></components></object>",
          "<item objectid=\"1\"/>"),
      "Metadata/model_settings.config",
      "<config><object id=\"1\"><metadata key=\"extruder\" value=\"3\"/>"
      "<part id=\"1\" subtype=\"normal_part\"><metadata key=\"name\" value=\"body.STL\"/></part>"
      "<part id=\"1\" subtype=\"negative_part\"><metadata key=\"name\" value=\"bore\"/></part>"
      "<part id=\"1\"><metadata key=\"name\" value=\"logo\"/><metadata key=\"extruder\" value=\"2\"/></part></object></config>",
      NULL));

  g_assert_cmpuint (file->objects->len, ==, 2);
  g_assert_cmpuint (kerf_assert_object (file, 0, "body", 36)->extruder, ==, 3);
  g_assert_cmpuint (kerf_assert_object (file, 1, "logo", 4.5)->extruder, ==, 2);
  g_assert_cmpuint (file->notes->len, ==, 0);
  for (guint i = 0; i < 2; i++)
    {
      const KerfObject *object = &g_array_index (file->objects, KerfObject, i);

      g_assert_cmpuint (object->group, ==, 1);
      g_assert_cmpuint (object->parts->len, ==, 2);
      g_assert_true (g_array_index (object->parts, KerfObject, 1).is_negative);
      g_assert_cmpstr (g_array_index (object->parts, KerfObject, 1).name, ==, "bore");
    }
}

static void
test_a_prusaslicer_project (void)
{
  static const char settings[] =
      "<config><object id=\"1\">\n"
      "<volume firstid=\"0\" lastid=\"3\"><metadata key=\"name\" value=\"left\"/><metadata key=\"extruder\" value=\"2\"/></volume>\n"
      "<volume firstid=\"4\" lastid=\"7\"><metadata key=\"name\" value=\"dense\"/><metadata key=\"volume_type\" value=\"ParameterModifier\"/></volume>"
      "<volume firstid=\"8\" lastid=\"11\"/></object></config>";
  g_autofree char *model = kerf_test_replace (PLAIN, TRIANGLES, TRIANGLES TRIANGLES TRIANGLES);
  g_autoptr (KerfMeshFile) file =
      kerf_test_read (pack (ROOT, model, "Metadata/Slic3r_PE_model.config", settings, NULL));
  g_autofree char *beyond = kerf_test_replace (settings, "\"11\"", "\"12\"");

  g_assert_cmpuint (file->objects->len, ==, 2);
  g_assert_cmpuint (kerf_assert_object (file, 0, "left", 36)->extruder, ==, 2);
  g_assert_cmpuint (kerf_assert_object (file, 1, "tip", 36)->extruder, ==, 0);
  g_assert_true (g_pattern_match_simple ("*modifier “dense” was left out*", file->notes->pdata[0]));
  kerf_assert_refused (pack (ROOT, model, "Metadata/Slic3r_PE_model.config", beyond, NULL), KERF_ERROR_FORMAT,
                       "*config”, line 3: *claims triangles*");
}

static void
test_a_cura_project (void)
{
  g_autoptr (KerfMeshFile) file = kerf_test_read (pack_changed (
      "</mesh>", "</mesh><metadatagroup><metadata name=\"cura:extruder_nr\">1</metadata></metadatagroup>"));

  g_assert_cmpuint (kerf_assert_object (file, 0, "tip", 36)->extruder, ==, 2);
  kerf_assert_refused (
      pack_changed (
          "</mesh>",
          "</mesh><metadatagroup><metadata name=\"cura:anti_overhang_mesh\">True</metadata></metadatagroup>"),
      KERF_ERROR_FORMAT, "*no solid part*“tip” was left out*");
}

static void
test_a_painted_solid_takes_its_commonest_material (void)
{
  g_autofree char *painted = kerf_test_replace (PLAIN, "v3=\"3\"", "v3=\"3\" p1=\"1\"");
  g_autofree char *model = kerf_test_replace (
      painted, "<object id=\"1\"",
      "<basematerials id=\"7\"><base name=\"PLA\" displaycolor=\"#FF0000\"/><base name=\"ABS\" displaycolor=\"#12345680\"/></basematerials>"
      "<object id=\"1\" pid=\"7\" pindex=\"0\"");
  g_autoptr (KerfMeshFile) file = kerf_test_read (pack (ROOT, model, NULL));
  const KerfObject *object = kerf_assert_object (file, 0, "tip", 36);

  g_assert_cmpstr (object->material, ==, "ABS");
  g_assert_cmphex (object->colour, ==, 0x123456);
  g_assert_cmpuint (file->notes->len, ==, 1);
}

static void
test_components_inherit_a_colour (void)
{
  g_autoptr (KerfMeshFile) file =
      kerf_test_read (pack (ROOT,
                            MODEL (TIP "<m:colorgroup id=\"7\"><m:color color=\"#CAD1EE\"/></m:colorgroup>"
                                       "<object id=\"2\" name=\"screw\" pid=\"7\" pindex=\"0\">"
                                       "<components><component objectid=\"1\"/></components></object>",
                                   "<item objectid=\"2\"/>"),
                            NULL));

  g_assert_cmphex (kerf_assert_object (file, 0, "screw", 36)->colour, ==, 0xcad1ee);
}

static void
test_faults_are_refused_at_their_line (void)
{
  static const char *const changes[][3] = {
    { "v3=\"3\"", "v3=\"4\"", "*3dmodel.model”, line 4: *vertex 4*only 4*" },
    { "v3=\"3\"", "v3=\"-1\"", "*line 4: *“v3”*" },
    { "z=\"6\"", "z=\"nan\"", "*line 3: *finite*" },
    { "</build></model>", "", "*line 5: *cut short*" },
    { "objectid=\"1\"", "objectid=\"2\"", "*line 5: Object 2 *never defined*" },
    { "objectid=\"1\"", "objectid=\"1\" transform=\"1 0 0\"", "*line 5: *twelve*" },
    { "objectid=\"1\"", "objectid=\"1\" transform=\"1e300 0 0 0 1 0 0 0 1 0 0 0\"", "*beyond*" },
    { "objectid=\"1\"", "objectid=\"1\" p:path=\"../part.3mf\"", "*line 5: *lacks the entry*" },
    { "<item objectid=\"1\"/>", "", "*places none*" },
    { "millimeter", "cubit", "*line 2: *“cubit”*" },
    { "<model ", "<model xmlns:q=\"urn:q\" requiredextensions=\"q\" ", "*requires*“urn:q”*" },
    { "<model ", "<!DOCTYPE model [<!ENTITY a \"b\">]><model ", "*line 2: *entities*" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (changes); i++)
    kerf_assert_refused (pack_changed (changes[i][0], changes[i][1]), KERF_ERROR_FORMAT, changes[i][2]);
}

/* Each level holds @fan copies of the one below. */
static char *
pack_levels (int levels, int fan)
{
  g_autoptr (GString) rest = g_string_new (NULL);

  for (int id = 2; id <= levels; id++)
    {
      g_string_append_printf (rest, "<object id=\"%d\"><components>", id);
      for (int i = 0; i < fan; i++)
        g_string_append_printf (rest, "<component objectid=\"%d\"/>", id - 1);
      g_string_append (rest, "</components></object>");
    }
  g_string_append_printf (rest, "</resources><build><item objectid=\"%d\"/>", levels);
  return pack_changed ("</resources><build><item objectid=\"1\"/>", rest->str);
}

static void
test_nesting_and_instancing_are_limited (void)
{
  g_autoptr (KerfMeshFile) deepest = kerf_test_read (pack_levels (32, 1));

  kerf_assert_object (deepest, 0, "tip", 36);
  kerf_assert_refused (pack_levels (33, 1), KERF_ERROR_LIMIT, "*nested more than 32*");
  kerf_assert_refused (pack_levels (30, 10), KERF_ERROR_LIMIT, "*more than 100000 separate objects*");
  kerf_assert_refused (pack_changed (MESH, "<components><component objectid=\"1\"/></components>"),
                       KERF_ERROR_LIMIT, "*contain themselves*");
}

static void
test_damaged_archives_are_refused (void)
{
  g_autofree char *path = pack (ROOT, PLAIN, NULL);
  g_autofree char *bytes = NULL;
  gsize size;

  g_assert_true (g_file_get_contents (path, &bytes, &size, NULL));
  kerf_assert_refused (kerf_test_save ("cut.3mf", bytes, (gssize) size - 30), KERF_ERROR_FORMAT,
                       "*ZIP archive is damaged or cut short*");
  kerf_assert_refused (pack ("part.stl", "solid", NULL), KERF_ERROR_FORMAT, "*unpack it first*");

  /* The list of entries has the checksum at 16, and the unpacked size at 24. */
  char *listed = memmem (bytes, size, "PK\1\2", 4);

  listed[16] ^= 1;
  kerf_assert_refused (kerf_test_save ("sum.3mf", bytes, (gssize) size), KERF_ERROR_FORMAT,
                       "*cannot be unpacked*");
  listed[16] ^= 1;
  listed[25]--;
  kerf_assert_refused (kerf_test_save ("size.3mf", bytes, (gssize) size), KERF_ERROR_FORMAT, "*The entry*");
  listed[27] = 0x70;
  kerf_assert_refused (kerf_test_save ("bomb.3mf", bytes, (gssize) size), KERF_ERROR_LIMIT,
                       "*unpacks to 1.9*GB*limit*");
}

static void
test_items_that_are_switched_off_are_left_out (void)
{
  g_autoptr (KerfMeshFile) file = kerf_test_read (pack (
      ROOT,
      MODEL (TIP
             "<object id='2' name='spare.stl'><components><component objectid='1'/></components></object>",
             "<item objectid='2' printable='0'/><item objectid='1' printable='false'/>"
             "<item objectid='1' printable='1' transform='2 0 0 0 1 0 0 0 1 0 0 0'/>"),
      NULL));

  g_assert_cmpuint (file->objects->len, ==, 1);
  kerf_assert_object (file, 0, "tip", 72);
  g_assert_cmpuint (file->notes->len, ==, 1);
  g_assert_cmpstr (file->notes->pdata[0], ==,
                   "2 objects are switched off in the file, and were left out: “spare”, “tip”.");
  kerf_assert_refused (pack_changed ("<item ", "<item printable='0' "), KERF_ERROR_FORMAT,
                       "*All its objects are switched off*");
}

static void
test_several_plates_are_noted (void)
{
  static const char one[] =
      "<config><plate><metadata key='name' value='first'/><model_instance/><model_instance/>"
      "</plate><plate><part/><metadata key='plater_id' value='2'/></plate></config>";
  g_autofree char *two = kerf_test_replace (one, "<part/>", "<model_instance/>");
  g_autoptr (KerfMeshFile) single =
      kerf_test_read (pack (ROOT, PLAIN, "Metadata/model_settings.config", one, NULL));
  g_autoptr (KerfMeshFile) several =
      kerf_test_read (pack (ROOT, PLAIN, "Metadata/model_settings.config", two, NULL));

  g_assert_cmpuint (single->notes->len, ==, 0);
  g_assert_cmpuint (several->notes->len, ==, 1);
  g_assert_true (g_pattern_match_simple ("*2 plates*one scene*", several->notes->pdata[0]));
}

static void
test_another_zip_format_is_named_by_extension (void)
{
  g_autofree char *packed = pack ("Document.xml", "<Document/>", NULL);
  char *path = kerf_test_path ("part.FCStd");

  g_assert_no_errno (rename (packed, path));
  kerf_assert_refused (path, KERF_ERROR_FORMAT, "*FreeCAD*");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/3mf/any-spelling-of-the-xml", test_any_spelling_of_the_xml);
  g_test_add_func ("/3mf/units-transforms-and-mirroring", test_units_transforms_and_mirroring);
  g_test_add_func ("/3mf/a-bambu-project", test_a_bambu_project);
  g_test_add_func ("/3mf/a-prusaslicer-project", test_a_prusaslicer_project);
  g_test_add_func ("/3mf/a-cura-project", test_a_cura_project);
  g_test_add_func ("/3mf/a-painted-solid-takes-its-commonest-material",
                   test_a_painted_solid_takes_its_commonest_material);
  g_test_add_func ("/3mf/components-inherit-a-colour", test_components_inherit_a_colour);
  g_test_add_func ("/3mf/faults-are-refused-at-their-line", test_faults_are_refused_at_their_line);
  g_test_add_func ("/3mf/nesting-and-instancing-are-limited", test_nesting_and_instancing_are_limited);
  g_test_add_func ("/3mf/damaged-archives-are-refused", test_damaged_archives_are_refused);
  g_test_add_func ("/3mf/items-that-are-switched-off-are-left-out",
                   test_items_that_are_switched_off_are_left_out);
  g_test_add_func ("/3mf/several-plates-are-noted", test_several_plates_are_noted);
  g_test_add_func ("/3mf/another-zip-format-is-named-by-extension",
                   test_another_zip_format_is_named_by_extension);
  return g_test_run ();
}

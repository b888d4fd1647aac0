#include "kerf-test-files.h"
#include "layers/kerf-layer-file.h"
#include "mesh/shapes.h"
#include "slice/slicer.h"

#define TEXT_HEADER "$$HEADERSTART\n$$ASCII\n$$UNITS/1\n$$HEADEREND\n$$GEOMETRYSTART\n"

static const KerfFormat readable[] = { KERF_FORMAT_SLC, KERF_FORMAT_SLC_TEXT, KERF_FORMAT_CLI,
                                       KERF_FORMAT_CLI_TEXT };

static void
add_path (KerfLayer *layer, KerfPathKind kind, const KerfVec2 *points, guint n_points)
{
  for (guint i = 0; i < n_points; i++)
    kerf_array_push (&layer->points, points[i]);
  kerf_layer_end_path (layer, kind, 1);
}

/* Three uneven layers of a frame; with @extras also an open line and two hatches in each. */
static KerfStack *
new_stack (gboolean extras)
{
  static const double boundaries[] = { 0, 0.1, 0.2, 0.25 };
  KerfStack *stack = kerf_stack_new ();

  for (int i = 0; i < 3; i++)
    {
      KerfLayer *layer = kerf_stack_add_layer (stack, boundaries[i], boundaries[i + 1]);

      add_path (layer, KERF_PATH_OUTLINE, (KerfVec2[]){ { -2, 0 }, { 8, 0 }, { 8, 10.5 }, { -2, 10.5 } }, 4);
      add_path (layer, KERF_PATH_HOLE, (KerfVec2[]){ { 1, 1 }, { 1, 3 }, { 3, 3 }, { 3, 1 } }, 4);
      if (!extras)
        continue;
      add_path (layer, KERF_PATH_OPEN, (KerfVec2[]){ { 4, 4 }, { 5, 6 }, { 6, 4 } }, 3);
      add_path (layer, KERF_PATH_HATCHES, (KerfVec2[]){ { 0, 8 }, { 7, 8 }, { 0, 9 }, { 7, 9 } }, 4);
    }
  stack->role = extras ? KERF_ROLE_WEB : KERF_ROLE_PART;
  kerf_stack_add_label (stack, 1, "a$$LAYER/9\n//b");
  kerf_stack_finish (stack, NULL);
  return stack;
}

static GString *
encode (const KerfStack *stack, KerfFormat format)
{
  g_autofree char *path = kerf_test_path ("layers");
  g_autofree char *bytes = NULL;
  size_t size;

  g_assert_true (kerf_layer_file_write (stack, path, format, NULL, NULL));
  g_assert_true (g_file_get_contents (path, &bytes, &size, NULL));
  return g_string_new_len (bytes, size);
}

/* From a block of just that size, so that a sanitizer sees any read beyond it. */
static KerfLayerFile *
try_parse (const char *bytes, size_t size, GError **error)
{
  g_autofree char *copy = g_memdup2 (bytes, size);

  return kerf_layer_file_parse (copy, size, NULL, error);
}

static KerfLayerFile *
parse (const char *bytes, size_t size)
{
  g_autoptr (GError) error = NULL;
  KerfLayerFile *file = try_parse (bytes, size, &error);

  g_assert_no_error (error);
  return file;
}

static void
append_values (GString *bytes, char type, const double *values, size_t count)
{
  for (size_t i = 0; i < count; i++)
    {
      union
      {
        float number;
        guint32 bits;
      } value = { values[i] };

      if (type != 'f')
        value.bits = (gint64) values[i];
      for (int shift = 0; shift < (type == 'h' ? 16 : 32); shift += 8)
        g_string_append_c (bytes, (char) (value.bits >> shift));
    }
}

/* Little-endian floats ('f'), 32-bit ('i') or 16-bit ('h') integers. */
#define APPEND(bytes, type, ...) \
  append_values ((bytes), (type), (const double[]){ __VA_ARGS__ }, \
                 sizeof ((const double[]){ __VA_ARGS__ }) / sizeof (double))

static GString *
begin_slc (const char *header, double thickness)
{
  GString *bytes = g_string_append (g_string_new (header), "\r\n\x1a");

  g_string_append_printf (bytes, "%256s\1", "");
  APPEND (bytes, 'f', 0, thickness, 0, 0);
  return bytes;
}

static void
test_round_trips (void)
{
  g_autoptr (KerfStack) stack = new_stack (TRUE);

  for (size_t i = 0; i < G_N_ELEMENTS (readable); i++)
    {
      g_autoptr (GString) bytes = encode (stack, readable[i]);
      g_autoptr (KerfLayerFile) file = parse (bytes->str, bytes->len);
      g_autofree char *changes = kerf_layer_file_describe_changes (stack, "layers", readable[i]);
      gboolean loses_hatches = strstr (changes, "no hatches") != NULL;

      g_assert_cmpint (file->format, ==, readable[i]);
      g_assert_cmpuint (file->notes->len, ==, 0);
      g_assert_cmpuint (file->stack->layers.count, ==, 3);
      g_assert_cmpuint (file->stack->n_contours, ==, 9);
      g_assert_cmpuint (file->stack->n_open_lines, ==, 3);
      g_assert_cmpuint (file->stack->n_hatches, ==, i < 2 ? 0 : 6);
      g_assert_cmpint (loses_hatches, ==, i < 2);
      for (int k = 0; k < 3; k++)
        {
          const KerfLayer *found = &file->stack->layers.items[k], *layer = &stack->layers.items[k];

          kerf_assert_near (found->bottom, layer->bottom, 1e-7);
          kerf_assert_near (found->top, layer->top, 1e-7);
          g_assert_cmpfloat (found->area, ==, 101);
          g_assert_cmpmem (found->points.items, 11 * sizeof (KerfVec2), layer->points.items,
                           11 * sizeof (KerfVec2));
        }
      if (!loses_hatches)
        g_assert_cmpstr (file->stack->labels.items[0].name, ==, "a__LAYER_9___b");
    }
}

static void
test_slc_layout (void)
{
  g_autoptr (KerfStack) stack = new_stack (FALSE);
  g_autoptr (GString) bytes = encode (stack, KERF_FORMAT_SLC);
  g_autoptr (GString) expected =
      g_string_new ("-SLCVER 2.0 -UNIT MM -TYPE PART -PACKAGE Kerf -EXTENTS -2,8 0,10.5 0,0.25\r\n\x1a");

  g_string_append_len (expected, (const char[257]){ [256] = 2 }, 257);
  APPEND (expected, 'f', 0, 0.1, 0, 0, 0.2, 0.05, 0, 0);
  for (int i = 0; i < 3; i++)
    {
      APPEND (expected, 'f', 0.1 * i);
      APPEND (expected, 'i', 2, 5, 0);
      APPEND (expected, 'f', -2, 0, 8, 0, 8, 10.5, -2, 10.5, -2, 0);
      APPEND (expected, 'i', 5, 0);
      APPEND (expected, 'f', 1, 1, 1, 3, 3, 3, 3, 1, 1, 1);
    }
  APPEND (expected, 'f', 0.25);
  APPEND (expected, 'i', -1);
  g_assert_cmpmem (bytes->str, bytes->len, expected->str, expected->len);
}

static void
test_text_layouts (void)
{
  g_autoptr (KerfStack) stack = new_stack (TRUE);
  g_autoptr (GString) paper = encode (stack, KERF_FORMAT_SLC_TEXT);
  g_autoptr (GString) common = encode (stack, KERF_FORMAT_CLI_TEXT);
  g_autoptr (GString) svg = encode (stack, KERF_FORMAT_SVG);
  g_autoptr (GMarkupParseContext) xml = g_markup_parse_context_new (&(GMarkupParser){ 0 }, 0, NULL, NULL);

  g_assert_true (g_str_has_prefix (
      paper->str, "SLICE No. 1\nSOL\n-2 0 0.05\n8 0 0.05\n8 10.5 0.05\n-2 10.5 0.05\n-2 0 0.05\nEOL\nSOL\n"));
  g_assert_nonnull (strstr (
      common->str,
      "$$LAYERS/4\n$$HEADEREND\n$$GEOMETRYSTART\n$$LAYER/0\n$$LAYER/0.1\n$$POLYLINE/1,1,5,-2,0,8,0,8,10.5,-2,10.5,-2,0\n$$POLYLINE/1,0,5,"));
  g_assert_nonnull (strstr (common->str, "$$POLYLINE/1,2,3,4,4,5,6,6,4\n$$HATCHES/1,2,0,8,7,8,0,9,7,9\n"));
  g_assert_nonnull (strstr (svg->str, "width=\"11mm\" height=\"11.5mm\" viewBox=\"-2.5 -11 11 11.5\""));
  g_assert_nonnull (strstr (svg->str, "d=\"M-2,0 8,0 8,-10.5 -2,-10.5ZM1,-1 1,-3 3,-3 3,-1Z\""));
  g_assert_true (g_markup_parse_context_parse (xml, svg->str, svg->len, NULL)
                 && g_markup_parse_context_end_parse (xml, NULL));
}

static void
test_too_many_runs (void)
{
  g_autofree char *path = kerf_test_path ("runs.slc");

  for (int n_runs = 256; n_runs >= 255; n_runs--)
    {
      g_autoptr (KerfStack) stack = kerf_stack_new ();

      for (int i = 0, z = 0; i < n_runs; z += 1 + i++ % 2)
        kerf_stack_add_layer (stack, z, z + 1 + i % 2);
      kerf_stack_finish (stack, NULL);
      g_assert_cmpint (kerf_layer_file_write (stack, path, KERF_FORMAT_SLC, NULL, NULL), ==, n_runs == 255);
      g_assert_cmpint (g_file_test (path, G_FILE_TEST_EXISTS), ==, n_runs == 255);
    }
}

/* Inches, no type, heights that start again, unclosed rings that all run one way, and no top. */
static void
test_slc_of_others (void)
{
  g_autoptr (GString) bytes = begin_slc ("-SLCVER2.0\n-UNITS INCH\n-FOO 1", 0);
  g_autoptr (KerfLayerFile) file = NULL;

  for (int i = 0; i < 4; i++)
    {
      int x = i < 2 ? 0 : 10;

      APPEND (bytes, 'f', 0.5 * (i % 2));
      APPEND (bytes, 'i', 2, 4, 0);
      APPEND (bytes, 'f', x, 0, x, 4, x + 4, 4, x + 4, 0);
      APPEND (bytes, 'i', 4, 0);
      APPEND (bytes, 'f', x + 1, 1, x + 1, 2, x + 2, 2, x + 2, 1);
    }
  APPEND (bytes, 'i', 0, -1);
  file = parse (bytes->str, bytes->len);
  g_assert_cmpuint (file->stack->layers.count, ==, 2);
  g_assert_cmpuint (file->notes->len, ==, 3);
  kerf_assert_near (file->stack->layers.items[1].top, 25.4, 1e-9);
  kerf_assert_near (file->stack->layers.items[1].area, 30 * 25.4 * 25.4, 1e-6);
}

static void
test_common_text_of_others (void)
{
  const char *text =
      "// made by hand //\r\n$$HEADERSTART\r\n$$ASCII // $$BINARY //\r\n$$UNITS/00000000.500000\r\n"
      "$$USERDATA/me,11,$$HEADEREND\r\n$$LABEL/7,left arm\r\n$$HEADEREND$$GEOMETRYSTART\r\n"
      "$$LAYER/0 // not closed\r\n$$POWER/200\r\n$$POLYLINE/7,1,4,0,0, 4,0,\r\n4,4,0,0\r\n"
      "$$LAYER/1$$POLYLINE/7,1,4,0,0,4,4,4,0,0,0$$POLYLINE/7,0,1,3,3\r\n$$GEOMETRYEND";
  g_autoptr (KerfLayerFile) file = parse (text, strlen (text));

  g_assert_cmpuint (file->stack->n_contours, ==, 3);
  g_assert_cmpuint (file->notes->len, ==, 3);
  g_assert_cmpfloat (file->stack->layers.items[0].bottom, ==, 0);
  g_assert_cmpfloat (file->stack->layers.items[1].area, ==, 2);
  g_assert_cmpint (file->stack->layers.items[1].paths.items[0].part, ==, 7);
  g_assert_cmpstr (file->stack->labels.items[0].name, ==, "left arm");
}

static void
test_common_short_records (void)
{
  for (int is_signed = 0; is_signed < 2; is_signed++)
    {
      g_autoptr (GString) bytes = g_string_new (NULL);
      g_autoptr (KerfLayerFile) file = NULL;

      g_string_printf (bytes, "$$HEADERSTART\n$$BINARY\n$$UNITS/.01\n$$DIMENSION/%s,0,0,1,1,1\n$$HEADEREND",
                       is_signed ? "-1" : "-0.0");
      APPEND (bytes, 'h', 128, 0, 128, 10, 129, 1, 2, 2, -100, 0, 100, 50, 131, 1, 1, 0, 0, 9, 9, 127);
      APPEND (bytes, 'f', 25);
      file = parse (bytes->str, bytes->len);
      g_assert_cmpuint (file->stack->layers.count, ==, 2);
      g_assert_cmpuint (file->stack->n_hatches, ==, 1);
      kerf_assert_near (file->stack->layers.items[0].points.items[0].x, is_signed ? -1 : 654.36, 1e-9);
      kerf_assert_near (file->stack->layers.items[1].top, 0.25, 1e-9);
    }
}

/* Evenly spaced from anywhere, with an empty slice, as the paper's program writes it. */
static void
test_paper_text_of_others (void)
{
  const char *text =
      "SLICE No. 1\r\nSOL\r\n0 0 97.856\r\n0 2 97.856\r\n2 0 97.856\r\n0 0 97.856\r\nEOL\r\nSLICE No. 2\r\n"
      "SLICE No. 3\r\nSOL\r\n0\t0\t98.256\r\n1 1 98.256\r\nEOL\r\n";
  g_autoptr (KerfLayerFile) file = parse (text, strlen (text));

  kerf_assert_near (file->stack->layers.items[0].bottom, 97.756, 1e-9);
  kerf_assert_near (file->stack->layers.items[1].top, 98.156, 1e-9);
  g_assert_cmpfloat (file->stack->layers.items[0].area, ==, 2);
  g_assert_true (kerf_layer_has_mark (&file->stack->layers.items[1], KERF_MARK_EMPTY));
  g_assert_cmpuint (file->stack->n_open_lines, ==, 1);
}

static void
test_paper_text_above_empty_slices (void)
{
  static const double boundaries[] = { 0, 0.1, 0.3, 0.6, 0.9, 1.0, 1.1, 1.2, 1.5, 1.8, 2.1, 2.3 };
  g_autoptr (KerfStack) stack = kerf_stack_new ();

  for (size_t i = 0; i + 1 < G_N_ELEMENTS (boundaries); i++)
    {
      KerfLayer *layer = kerf_stack_add_layer (stack, boundaries[i], boundaries[i + 1]);

      if (i != 2 && i != 3)
        add_path (layer, KERF_PATH_OUTLINE, (KerfVec2[]){ { 0, 0 }, { 1, 0 }, { 0, 1 } }, 3);
    }
  kerf_stack_finish (stack, NULL);

  g_autoptr (GString) text = encode (stack, KERF_FORMAT_SLC_TEXT);
  g_autoptr (KerfLayerFile) file = parse (text->str, text->len);

  g_assert_cmpuint (file->stack->layers.count, ==, stack->layers.count);
  for (size_t i = 0; i < stack->layers.count; i++)
    {
      kerf_assert_near (file->stack->layers.items[i].bottom, boundaries[i], 1e-9);
      kerf_assert_near (file->stack->layers.items[i].top, boundaries[i + 1], 1e-9);
    }
}

static KerfLayerFile *
parse_geometry (const char *geometry)
{
  g_autofree char *text = g_strconcat (TEXT_HEADER, geometry, "$$GEOMETRYEND", NULL);

  return parse (text, strlen (text));
}

static void
assert_change (const KerfStack *stack, KerfFormat format, const char *words)
{
  g_autofree char *changes = kerf_layer_file_describe_changes (stack, "a.slc", format);

  if (words == NULL)
    g_assert_null (changes);
  else
    g_assert_nonnull (strstr (changes, words));
}

static void
test_slc_keeps_its_type (void)
{
  static const char *const headers[] = { "-SLCVER 2.0 -UNIT MM -TYPE PART",
                                         "-SLCVER 2.0 -UNIT MM -TYPE SUPPORT",
                                         "-SLCVER 2.0 -UNIT MM -TYPE WEB" };

  for (size_t i = 0; i < G_N_ELEMENTS (headers); i++)
    {
      g_autoptr (GString) bytes = begin_slc (headers[i], 1);

      APPEND (bytes, 'i', 0, 1, 4, 0);
      APPEND (bytes, 'f', 0, 0, 1, 0, 0, 1, 0, 0, 1);
      APPEND (bytes, 'i', -1);

      g_autoptr (KerfLayerFile) file = parse (bytes->str, bytes->len);
      g_autoptr (GString) copy = encode (file->stack, KERF_FORMAT_SLC);

      g_assert_true (g_str_has_prefix (copy->str, headers[i]));
      assert_change (file->stack, KERF_FORMAT_SLC, NULL);
      assert_change (file->stack, KERF_FORMAT_CLI, i > 0 ? "supports" : NULL);
    }
}

static void
test_open_lines_get_a_second_file (void)
{
  /* A hatched part with an open line, and a second part of hatches alone. */
  g_autoptr (KerfLayerFile) file = parse_geometry (
      "$$LAYER/0$$LAYER/1$$POLYLINE/1,1,4,0,0,4,0,0,4,0,0$$HATCHES/1,1,0,1,3,1$$POLYLINE/1,2,2,5,0,5,4$$HATCHES/2,2,6,0,6,4,7,0,7,4");
  g_autofree char *path = kerf_test_path ("mixed.slc");
  g_autofree char *second = kerf_test_save ("mixed_s.slc", "theirs", -1);

  g_assert_false (kerf_layer_file_write (file->stack, path, KERF_FORMAT_SLC, NULL, NULL));
  g_assert_false (g_file_test (path, G_FILE_TEST_EXISTS));
  g_assert_cmpint (unlink (second), ==, 0);
  for (int i = 0; i < 2; i++)
    g_assert_true (kerf_layer_file_write (file->stack, path, KERF_FORMAT_SLC, NULL, NULL));

  g_autoptr (KerfLayerFile) part = kerf_layer_file_read (path, NULL, NULL);
  g_autoptr (KerfLayerFile) web = kerf_layer_file_read (second, NULL, NULL);

  g_assert_cmpint (part->stack->role, ==, KERF_ROLE_PART);
  g_assert_cmpuint (part->stack->n_contours, ==, 1);
  g_assert_cmpfloat (kerf_stack_get_volume (part->stack), ==, 8);
  g_assert_cmpint (web->stack->role, ==, KERF_ROLE_WEB);
  g_assert_cmpuint (web->stack->n_contours, ==, 3);
  g_assert_cmpuint (web->stack->n_open_lines, ==, 3);
  assert_change (file->stack, KERF_FORMAT_SLC, "a_s.slc");
  assert_change (file->stack, KERF_FORMAT_SLC, "left out");
  assert_change (file->stack, KERF_FORMAT_SVG, "part numbers");
  assert_change (file->stack, KERF_FORMAT_CLI, NULL);
}

static void
test_hatches_alone_become_lines (void)
{
  g_autoptr (KerfLayerFile) file = parse_geometry ("$$LAYER/0$$LAYER/1$$HATCHES/1,2,6,0,6,4,7,0,7,4");

  for (KerfFormat format = KERF_FORMAT_SLC; format <= KERF_FORMAT_SLC_TEXT; format++)
    {
      g_autoptr (GString) bytes = encode (file->stack, format);
      g_autoptr (KerfLayerFile) copy = parse (bytes->str, bytes->len);

      g_assert_cmpuint (copy->stack->n_open_lines, ==, 2);
      g_assert_cmpmem (copy->stack->layers.items[0].points.items, 4 * sizeof (KerfVec2),
                       file->stack->layers.items[0].points.items, 4 * sizeof (KerfVec2));
      assert_change (file->stack, format, "as open lines");
    }
}

static void
test_first_layer_stays_on_the_platform (void)
{
  static const double cases[][5] = {
    /* Two heights in the file, then the three boundaries. */
    { 0, 0.5, 0, 0.5, 1 },
    { 0.25, 0.75, 0, 0.25, 0.75 },
    { 2, 2.5, 1.5, 2, 2.5 },
    { -2, -1, -3, -2, -1 },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *geometry = g_strdup_printf (
          "$$LAYER/%g$$POLYLINE/1,2,1,0,0$$LAYER/%g$$POLYLINE/1,2,1,0,0", cases[i][0], cases[i][1]);
      g_autoptr (KerfLayerFile) file = parse_geometry (geometry);

      g_assert_cmpuint (file->notes->len, ==, i == 0);
      for (int k = 0; k < 2; k++)
        {
          g_assert_cmpfloat (file->stack->layers.items[k].bottom, ==, cases[i][2 + k]);
          g_assert_cmpfloat (file->stack->layers.items[k].top, ==, cases[i][3 + k]);
        }
    }
}

static void
test_utf16 (void)
{
  g_autoptr (KerfStack) stack = new_stack (FALSE);

  kerf_stack_add_label (stack, 2, "받침 𝛑");
  for (int variant = 0; variant < 8; variant++)
    {
      gboolean has_mark = variant & 1, is_big_endian = variant & 2;
      KerfFormat format = variant & 4 ? KERF_FORMAT_CLI_TEXT : KERF_FORMAT_SLC_TEXT;
      g_autoptr (GString) plain = encode (stack, format);
      g_autofree char *marked = g_strconcat (has_mark ? "\xef\xbb\xbf" : "", plain->str, NULL);
      glong n_units;
      g_autofree gunichar2 *units = g_utf8_to_utf16 (marked, -1, NULL, &n_units, NULL);

      for (glong i = 0; i < n_units; i++)
        units[i] = is_big_endian ? GUINT16_TO_BE (units[i]) : GUINT16_TO_LE (units[i]);

      g_autoptr (KerfLayerFile) file = parse ((const char *) units, 2 * n_units);
      g_autoptr (GString) again = encode (file->stack, format);

      g_assert_cmpstr (again->str, ==, plain->str);
    }
}

/* A bar that stands in the hole of a ring, and a second one that overlaps the ring's inner wall. */
static void
test_parts_keep_their_numbers (void)
{
  g_autoptr (KerfMesh) ring = kerf_shape_torus (40, 10, 24);
  g_autoptr (KerfMesh) bar = kerf_test_box (-5, -5, -10, 5, 5, 10);
  g_autoptr (KerfMesh) lug = kerf_test_box (-35, -35, -10, 35, -15, 10);
  const KerfMesh *meshes[] = { bar, ring, lug };
  g_autoptr (KerfMesh) merged = kerf_mesh_merge (meshes, 3);
  KerfPlan plan = { .n_layers = 2, .boundaries = (double[]){ 0, 10, 20 } };
  g_autoptr (KerfStack) stack = kerf_slice_mesh (merged, &plan, 0, NULL, NULL);

  kerf_stack_number_parts (stack, merged, meshes, 3, NULL);
  for (int i = 0; i < 2; i++)
    {
      const KerfLayer *layer = &stack->layers.items[i];
      double areas[4] = { 0 };

      g_assert_cmpuint (layer->paths.count, ==, 3);
      for (const KerfPath *path = layer->paths.items; path < layer->paths.items + 3; path++)
        areas[path->part] += kerf_ring_area (kerf_layer_get_points (layer, path), path->n_points);
      kerf_assert_near (areas[1], 100, 1e-3);
      g_assert_true ((areas[2] > 0 && areas[3] == 0) || (areas[2] == 0 && areas[3] > 0));
    }
}

static void
test_damage_is_named (void)
{
  static const char *const cases[][2] = {
    { "Slice V0", "neither" },
    { "$$HEADERSTART$$ASCII", "header does not end" },
    { "$$HEADERSTART$$ASCII$$UNITS/0$$HEADEREND", "unit" },
    { TEXT_HEADER "$$GEOMETRYEND", "no layers" },
    { TEXT_HEADER "$$POLYLINE/1,2,1,0,0$$GEOMETRYEND", "before the first layer" },
    { TEXT_HEADER "$$LAYER/0$$LAYER/2$$LAYER/1$$GEOMETRYEND", "Layer 2 is damaged. It is not above" },
    { TEXT_HEADER "$$LAYER/1$$POLYLINE/1,1,2000000000,0,0$$GEOMETRYEND",
      "Layer 1 is damaged. A command has fewer" },
    { TEXT_HEADER "$$LAYER/1$$POLYLINE/1,2,1,0,0,1,1$$GEOMETRYEND", "more numbers" },
    { TEXT_HEADER "$$LAYER/1$$POLYLINE/1,2,1,0,x$$GEOMETRYEND", "text where a number" },
    { TEXT_HEADER "$$LAYER/1$$POLYLINE/1,3,1,0,0$$GEOMETRYEND", "direction" },
    { TEXT_HEADER "$$LAYER/1$$HATCHES/1,1,0,0,1e30,0$$GEOMETRYEND", "far too large" },
    { "$$HEADERSTART$$BINARY$$HEADEREND\x80\x01", "unknown kind" },
    { "SLICE No. 1\nSOL\n0 0 1\nSLICE No. 2\n", "Layer 1 is damaged. A loop" },
    { "SLICE No. 1\nSOL\n0,5 0,25 1,25\n10,5 0,25 1,25\n0,5 14,5 1,25\nEOL\n", "not all at one height" },
    { "SLICE No. 1\nSOL\n0 0\n10 0\n10 10\n5 12\n0 10\n0 0\nEOL\n", "not all at one height" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (GError) error = NULL;

      g_assert_null (try_parse (cases[i][0], strlen (cases[i][0]), &error));
      g_assert_error (error, KERF_ERROR, KERF_ERROR_FORMAT);
      if (!strstr (error->message, cases[i][1]))
        g_error ("“%s” lacks “%s”", error->message, cases[i][1]);
    }
}

static void
test_cut_short (void)
{
  g_autoptr (KerfStack) stack = new_stack (TRUE);

  for (size_t i = 0; i < G_N_ELEMENTS (readable); i++)
    {
      g_autoptr (GString) bytes = encode (stack, readable[i]);
      guint n_accepted = 0;

      for (size_t size = 0; size + 1 < bytes->len; size++)
        {
          g_autoptr (GError) error = NULL;
          g_autoptr (KerfLayerFile) file = try_parse (bytes->str, size, &error);

          g_assert_true ((file == NULL) == (error != NULL));
          n_accepted += file != NULL;
        }
      /* Binary CLI has no end marker, so a cut after the last layer's height or one of its first three paths
       * goes unseen. The paper's text has no count either. */
      if (readable[i] != KERF_FORMAT_SLC_TEXT)
        g_assert_cmpuint (n_accepted, ==, readable[i] == KERF_FORMAT_CLI ? 4 : 0);
    }
}

static void
test_changed_bytes (void)
{
  g_autoptr (KerfStack) stack = new_stack (TRUE);
  g_autoptr (GRand) random = g_rand_new_with_seed (7);

  for (size_t i = 0; i < G_N_ELEMENTS (readable); i++)
    {
      g_autoptr (GString) sound = encode (stack, readable[i]);

      for (int round = 0; round < 1000; round++)
        {
          g_autofree char *bytes = g_memdup2 (sound->str, sound->len);
          g_autoptr (GError) error = NULL;
          g_autoptr (KerfLayerFile) file = NULL;

          for (int k = 0; k < 1 + round % 3; k++)
            bytes[g_rand_int_range (random, 0, sound->len)] =
                round % 2 ? (char) g_rand_int (random) : "0129,.-\n"[g_rand_int_range (random, 0, 8)];
          file = try_parse (bytes, sound->len, &error);
          g_assert_true ((file == NULL) == (error != NULL));
          for (size_t k = 0; file && k < file->stack->layers.count; k++)
            g_assert_cmpfloat (file->stack->layers.items[k].top, >, file->stack->layers.items[k].bottom);
        }
    }
}

static void
test_validators_reject (void)
{
  static const KerfVec2 corners[] = { { 0, 0 }, { 1, 0 }, { 0, 1 } };
  g_autoptr (KerfPlan) plan = kerf_plan_new (2);

  for (int damage = 0; damage <= 7; damage++)
    {
      g_autoptr (KerfStack) stack = kerf_stack_new ();
      KerfLayer *layer;

      kerf_stack_add_layer (stack, 0, 1);
      layer = kerf_stack_add_layer (stack, damage == 1 ? 1.001 : 1, damage == 2 ? 0.5 : 2);
      kerf_layer_add_path (layer, corners, 3, damage == 3 ? KERF_PATH_HOLE : KERF_PATH_OUTLINE, 1);
      kerf_layer_add_path (layer, corners, damage == 4 ? 3 : 2, KERF_PATH_HATCHES, 1);
      layer->points.items[4].x = damage == 5 ? NAN : 1;
      layer->paths.items[1].n_points += damage == 6 ? 2 : 0;
      layer->paths.count -= damage == 7;
      g_assert_cmpint (kerf_stack_is_valid (stack), ==, damage == 0);
    }

  plan->boundaries[1] = 0.2;
  g_assert_false (kerf_plan_is_valid (plan));
  plan->boundaries[2] = 0.3;
  g_assert_true (kerf_plan_is_valid (plan));
  plan->boundaries[0] = 0.1;
  g_assert_false (kerf_plan_is_valid (plan));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/layer-file/round-trips", test_round_trips);
  g_test_add_func ("/layer-file/slc-layout", test_slc_layout);
  g_test_add_func ("/layer-file/text-layouts", test_text_layouts);
  g_test_add_func ("/layer-file/too-many-runs", test_too_many_runs);
  g_test_add_func ("/layer-file/slc-of-others", test_slc_of_others);
  g_test_add_func ("/layer-file/common-text-of-others", test_common_text_of_others);
  g_test_add_func ("/layer-file/common-short-records", test_common_short_records);
  g_test_add_func ("/layer-file/paper-text-of-others", test_paper_text_of_others);
  g_test_add_func ("/layer-file/paper-text-above-empty-slices", test_paper_text_above_empty_slices);
  g_test_add_func ("/layer-file/slc-keeps-its-type", test_slc_keeps_its_type);
  g_test_add_func ("/layer-file/open-lines-get-a-second-file", test_open_lines_get_a_second_file);
  g_test_add_func ("/layer-file/hatches-alone-become-lines", test_hatches_alone_become_lines);
  g_test_add_func ("/layer-file/first-layer-stays-on-the-platform", test_first_layer_stays_on_the_platform);
  g_test_add_func ("/layer-file/utf16", test_utf16);
  g_test_add_func ("/layer-file/parts-keep-their-numbers", test_parts_keep_their_numbers);
  g_test_add_func ("/layer-file/damage-is-named", test_damage_is_named);
  g_test_add_func ("/layer-file/validators-reject", test_validators_reject);
  g_test_add_func ("/layer-file/cut-short", test_cut_short);
  g_test_add_func ("/layer-file/changed-bytes", test_changed_bytes);
  return g_test_run ();
}

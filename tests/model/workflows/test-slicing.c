#include "base/parallel.h"
#include "io/kerf-zip.h"
#include "kerf-test.h"
#include "slice/staircase.h"
#include "workflows/kerf-slicing.h"

/* Takes @mesh. */
static GPtrArray *
new_bodies (KerfMesh *mesh)
{
  GPtrArray *bodies = kerf_bodies_new ();

  g_ptr_array_add (bodies, kerf_body_new ("part", mesh));
  kerf_mesh_unref (mesh);
  return bodies;
}

static KerfSliceSettings
uniform (double thickness)
{
  KerfMachine machine = kerf_machine_preset (0);
  KerfSliceSettings settings = kerf_slice_settings_for_machine (&machine);

  settings.thickness = thickness;
  return settings;
}

static KerfSliceSettings
adaptive (KerfLimitKind kind, double value)
{
  KerfSliceSettings settings = uniform (1);

  settings.is_adaptive = TRUE;
  settings.limit = (KerfLimit){ kind, value };
  return settings;
}

/* Takes @mesh. */
static KerfSlicing *
slice (KerfMesh *mesh, KerfSliceSettings settings)
{
  g_autoptr (GPtrArray) bodies = new_bodies (mesh);
  g_autoptr (GError) error = NULL;
  KerfSlicing *slicing = kerf_slicing_new (bodies, &settings, NULL, NULL, &error);

  g_assert_no_error (error);
  return slicing;
}

static void
assert_marked (const KerfStack *stack, const char *expected)
{
  g_autoptr (GString) found = g_string_new (NULL);

  for (size_t i = 0; i < stack->marked.count; i++)
    g_string_append_printf (found, "%s%s %u-%u", i ? ", " : "", kerf_marks[stack->marked.items[i].mark].name,
                            stack->marked.items[i].first, stack->marked.items[i].last);
  g_assert_cmpstr (found->str, ==, expected);
}

static KerfMesh *
new_moved (KerfMesh *mesh, double x, double y, double z)
{
  g_autoptr (KerfMesh) taken = mesh;

  return kerf_mesh_transform (taken, kerf_transform_translation (kerf_vec3 (x, y, z)));
}

static void
test_uniform_layers (void)
{
  g_autoptr (KerfSlicing) slicing = slice (
      new_moved (kerf_test_voxels ("### #.# ###/#", kerf_vec3 (2, 2, 2.5)), 5000, -70, 300), uniform (1));
  const KerfLayer *layers = slicing->stack->layers.items;

  g_assert_cmpuint (slicing->plan->n_layers, ==, 5);
  g_assert_cmpfloat (slicing->plan->build_time, ==, 5 * 45);
  kerf_assert_near (slicing->plan->volume_error, 28 * 0.5, 1e-9);
  g_assert_cmpfloat (layers[0].area, ==, 32);
  g_assert_cmpfloat (layers[0].perimeter, ==, 32);
  g_assert_cmpuint (layers[0].points.count, ==, 8);
  g_assert_cmpfloat (layers[0].bounds.min.x, ==, 5000);
  g_assert_cmpfloat (layers[2].area, ==, 4);
  assert_marked (slicing->stack, "");
}

static void
test_overlaps_unite (void)
{
  g_autoptr (KerfSlicing) boxes = slice (
      kerf_test_join (kerf_test_box (0, 0, 0, 10, 10, 4), kerf_test_box (5, 0, 2, 15, 10, 6)), uniform (1));
  g_autoptr (KerfSlicing) tori = slice (
      kerf_test_join (kerf_shape_torus (10, 3, 40), new_moved (kerf_shape_torus (9, 2, 33), 7, 1, 0.3)),
      uniform (0.05));

  g_assert_cmpfloat (boxes->stack->layers.items[3].area, ==, 150);
  assert_marked (boxes->stack, "united 2-3");
  for (size_t i = 0; i < tori->stack->layers.count; i++)
    {
      g_autoptr (KerfRegion) rings = kerf_layer_dup_rings (&tori->stack->layers.items[i], NULL);

      g_assert_true (kerf_region_is_plain (rings));
      for (size_t k = 0; k < rings->points.count; k++)
        g_assert_true (rings->points.items[k].x == (float) rings->points.items[k].x
                       && rings->points.items[k].y == (float) rings->points.items[k].y);
    }
}

static void
test_gaps_are_marked (void)
{
  g_autoptr (KerfMesh) whole = kerf_test_voxels ("#/#/#", kerf_vec3 (4, 4, 2));
  guint32 *corners = kerf_copy (guint32, whole->corners, 3 * whole->n_triangles), wall = 0,
          last = whole->n_triangles - 1;

  while (kerf_mesh_corner (whole, wall, 0).z < 2 || kerf_mesh_corner (whole, wall, 1).z < 2
         || kerf_mesh_corner (whole, wall, 2).z < 2
         || kerf_mesh_corner (whole, wall, 0).z + kerf_mesh_corner (whole, wall, 1).z
                    + kerf_mesh_corner (whole, wall, 2).z
                > 10)
    wall++;
  memcpy (corners + 3 * wall, whole->corners + 3 * last, 3 * sizeof *corners);
  memcpy (corners + 3 * last, whole->corners + 3 * wall, 3 * sizeof *corners);

  /* That triangle is first missing, and then a patch. */
  for (guint32 n_patches = 0; n_patches < 2; n_patches++)
    {
      KerfMesh *mesh =
          kerf_mesh_new_take (kerf_copy (KerfVec3, whole->vertices, whole->n_vertices), whole->n_vertices,
                              kerf_copy (guint32, corners, 3 * whole->n_triangles), last + n_patches, NULL);
      g_autoptr (KerfSlicing) slicing = NULL;
      guint32 *tags = kerf_new0 (guint32, last + 1);

      tags[last] = KERF_TAG_FILLED_HOLE;
      mesh->tags = tags;
      slicing = slice (mesh, uniform (1));
      assert_marked (slicing->stack, "bridged 2-3");
      g_assert_cmpfloat (kerf_stack_get_volume (slicing->stack), ==, 96);
    }
  g_free (corners);
}

static void
test_islands_and_empty_layers (void)
{
  /* A lid on a post, a bar across another, an arm that hangs down, and a block over a hole. */
  g_autoptr (KerfSlicing) lid = slice (
      kerf_test_join (kerf_test_box (4, 4, 0, 5, 5, 1), kerf_test_box (0, 0, 1, 9, 9, 2)), uniform (1));
  g_autoptr (KerfSlicing) cross = slice (
      kerf_test_join (kerf_test_box (4, 0, 0, 5, 9, 1), kerf_test_box (0, 4, 1, 9, 5, 2)), uniform (1));
  g_autoptr (KerfSlicing) arm = slice (kerf_test_voxels ("#/#.#/###", kerf_vec3 (1, 1, 1)), uniform (0.5));
  g_autoptr (KerfSlicing) plug = slice (kerf_test_join (kerf_test_voxels ("### #.# ###", kerf_vec3 (3, 3, 1)),
                                                        kerf_test_box (4, 4, 1, 5, 5, 2)),
                                        uniform (1));
  g_autoptr (KerfSlicing) apart = slice (
      kerf_test_join (kerf_test_box (0, 0, 0, 1, 1, 1), kerf_test_box (0, 0, 3, 1, 1, 5)), uniform (1));
  const KerfLayer *layer = &arm->stack->layers.items[2];

  assert_marked (lid->stack, "");
  assert_marked (cross->stack, "");
  assert_marked (arm->stack, "island 2-2");
  for (size_t i = 0; i < layer->paths.count; i++)
    g_assert_cmpint (layer->paths.items[i].is_island, ==,
                     kerf_layer_get_points (layer, &layer->paths.items[i])->x > 1.5);
  assert_marked (plug->stack, "island 1-1");
  assert_marked (apart->stack, "empty 1-2, island 3-3");
}

static void
test_compensation (void)
{
  KerfSliceSettings settings = uniform (1);
  g_autoptr (KerfSlicing) shrunk = NULL;
  g_autoptr (KerfSlicing) grown = NULL;

  settings.options.compensation = -0.25;
  shrunk = slice (kerf_test_box (0, 0, 0, 10, 10, 2), settings);
  settings.options.compensation = 1;
  grown = slice (kerf_test_voxels ("### #.# ###", kerf_vec3 (1, 1, 1)), settings);
  g_assert_cmpfloat (shrunk->stack->layers.items[1].area, ==, 9.5 * 9.5);
  g_assert_cmpuint (grown->stack->n_contours, ==, 1);
  kerf_assert_near (grown->stack->layers.items[0].area, 21 + G_PI, 0.01);
}

/* Round corners on many thin pins add far more area and length than the planner's estimate has. */
static void
test_real_time_is_within_the_limit (void)
{
  KerfMesh *pins = kerf_shape_sphere (3, 12);
  KerfSliceSettings settings = adaptive (KERF_LIMIT_TIME, 3000);
  g_autoptr (KerfSlicing) slicing = NULL;
  double time = 0;

  for (int i = 1; i < 4; i++)
    pins = kerf_test_join (pins, new_moved (kerf_shape_cylinder (0.2, 6, 6), 9 * i, 0, -3));
  settings.options.timing = (KerfTiming){ 2, 0.5, 1 };
  settings.options.compensation = 1.5;
  slicing = slice (pins, settings);
  for (size_t i = 0; i < slicing->stack->layers.count; i++)
    time += 2 + 0.5 * slicing->stack->layers.items[i].area + slicing->stack->layers.items[i].perimeter;
  kerf_assert_near (slicing->plan->build_time, time, 1e-6);
  g_assert_cmpfloat (time, <=, 3000);
  g_assert_cmpfloat (time, >, 2800);
}

/* The surface of two overlapping boxes promises nearly twice the area that their layers have. */
static void
test_overlaps_are_timed_once (void)
{
  g_autoptr (GPtrArray) bodies =
      new_bodies (kerf_test_join (kerf_test_box (0, 0, 0, 10, 10, 6), kerf_test_box (1, 0, 0, 11, 10, 6)));
  g_autoptr (KerfSlicing) slicing = NULL;
  g_autoptr (GError) error = NULL;
  KerfSliceSettings settings = adaptive (KERF_LIMIT_TIME, 2201);

  settings.options.timing = (KerfTiming){ 0, 1, 0 };
  slicing = kerf_slicing_new (bodies, &settings, NULL, NULL, &error);
  g_assert_no_error (error);
  g_assert_cmpfloat (slicing->plan->build_time, ==, 2200);
  settings.limit.value = 2199;
  g_assert_null (kerf_slicing_new (bodies, &settings, NULL, NULL, &error));
  g_assert_nonnull (strstr (error->message, "36 min 40 s"));
}

static void
test_earlier_work_is_kept (void)
{
  g_autoptr (KerfSlicing) first = slice (kerf_shape_sphere (6, 16), adaptive (KERF_LIMIT_TIME, NAN));
  KerfSliceSettings quicker = adaptive (KERF_LIMIT_LAYERS, 50);
  g_autoptr (KerfSlicing) second = kerf_slicing_new (first->bodies, &quicker, first, NULL, NULL);
  g_autoptr (KerfSlicing) third = kerf_slicing_new (first->bodies, &quicker, second, NULL, NULL);

  g_assert_cmpfloat (first->settings.limit.value, ==, 60 * 45);
  g_assert_true (second->planner == first->planner && second->stack != first->stack);
  g_assert_true (third->stack == second->stack);
}

static void
test_staircase (void)
{
  g_autoptr (KerfSlicing) torus = slice (kerf_shape_torus (10, 3, 24), uniform (0.4));
  g_autoptr (KerfSlicing) box = slice (kerf_test_box (0, 0, 0, 3, 4, 20), uniform (0.1));
  g_autoptr (KerfMesh) steps = kerf_staircase_new (torus->stack, 1000000, NULL, NULL);
  g_autoptr (KerfMesh) light = kerf_staircase_new (torus->stack, 100, NULL, NULL);
  g_autoptr (KerfMesh) prism = kerf_staircase_new (box->stack, 1000000, NULL, NULL);

  kerf_assert_near (kerf_test_volume (steps), kerf_stack_get_volume (torus->stack), 0.01);
  g_assert_cmpuint (light->n_triangles, <=, steps->n_triangles);
  g_assert_cmpuint (prism->n_triangles, ==, 12);
  kerf_assert_near (kerf_test_volume (prism), 240, 1e-9);
}

static GBytes *export(const GPtrArray *bodies, KerfSliceSettings settings, const char *name,
                      const char *entry)
{
  g_autofree char *path = kerf_test_path (name);
  g_autoptr (GError) error = NULL;
  g_autoptr (KerfSlicing) slicing = kerf_slicing_export (
      bodies, &settings, NULL, path, &(KerfExportOptions){ .overwrite = TRUE }, NULL, &error);
  g_autoptr (KerfSource) source = kerf_source_new (path, NULL);
  g_autoptr (KerfZipReader) zip = entry ? kerf_zip_reader_new (source, NULL) : NULL;
  g_autoptr (GFile) file = g_file_new_for_path (path);

  g_assert_no_error (error);
  return zip ? kerf_zip_reader_load (zip, entry, 1 << 20, NULL) : g_file_load_bytes (file, NULL, NULL, NULL);
}

static void
assert_entry_matches (const GPtrArray *bodies, KerfSliceSettings settings, const char *entry,
                      const char *pattern)
{
  g_autoptr (GBytes) bytes = export(bodies, settings, "plan.3mf", entry);
  g_autofree char *text = g_strndup (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));

  if (!g_pattern_match_simple (pattern, text))
    g_assert_cmpstr (text, ==, pattern);
}

static void
test_3mf_carries_the_plan (void)
{
  g_autoptr (GPtrArray) bodies = new_bodies (kerf_test_box (0, 0, 0, 9, 9, 1.04));
  g_autoptr (KerfMesh) low = kerf_test_box (20, 0, 0, 29, 9, 0.1);
  g_autoptr (GBytes) profile = NULL;
  const char *expected =
      "object_id=1|0;0.1;0.1;0.1;0.1;0.3;1.04;0.3;1.04;0.3\nobject_id=2|0;0.1;0.1;0.1;0.1;0.1\n";

  g_ptr_array_add (bodies, kerf_body_new ("low", low));
  profile = export(bodies, adaptive (KERF_LIMIT_LAYERS, 4), "plan.3mf",
                   "Metadata/Slic3r_PE_layer_heights_profile.txt");
  g_assert_cmpmem (g_bytes_get_data (profile, NULL), g_bytes_get_size (profile), expected, strlen (expected));
}

static void
test_builds_are_placed (void)
{
  g_autoptr (GPtrArray) bodies = kerf_bodies_new ();
  g_autoptr (KerfMesh) mesh = kerf_test_box (0, 0, 7, 2, 2, 9);
  g_autoptr (GPtrArray) placed = NULL;
  g_autoptr (KerfSlicing) slicing = NULL;
  KerfSliceSettings settings = uniform (1);

  for (int i = 0; i < 3; i++)
    {
      KerfBody *body = kerf_body_new ("piece", mesh);

      body->build = 1 + i % 2;
      body->placement = kerf_transform_translation (kerf_vec3 (5 * i, 0, -7));
      g_ptr_array_add (bodies, body);
    }
  placed = kerf_bodies_place_build (bodies, 1);
  slicing = kerf_slicing_new (placed, &settings, NULL, NULL, NULL);
  g_assert_cmpfloat (slicing->stack->layers.items[1].area, ==, 8);
  g_assert_cmpfloat (slicing->stack->bounds.max.x, ==, 12);
}

static void
test_threads_give_the_same_bytes (void)
{
  g_autoptr (GPtrArray) bodies = new_bodies (
      kerf_test_join (kerf_shape_sphere (10, 280), new_moved (kerf_shape_torus (9, 2, 33), 3, 1, 0)));
  g_autoptr (GBytes) one = NULL;
  g_autoptr (GBytes) many = NULL;

  kerf_parallel_set_threads (1);
  one = export(bodies, adaptive (KERF_LIMIT_LAYERS, 100), "same.slc", NULL);
  kerf_parallel_set_threads (5);
  many = export(bodies, adaptive (KERF_LIMIT_LAYERS, 100), "same.slc", NULL);
  kerf_parallel_set_threads (0);
  g_assert_true (g_bytes_equal (one, many));
}

static void
test_failures_leave_no_file (void)
{
  g_autoptr (GPtrArray) bodies = new_bodies (kerf_shape_sphere (6, 16));
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autofree char *path = kerf_test_path ("never.slc");
  g_autoptr (GError) error = NULL;
  KerfSliceSettings hurried = adaptive (KERF_LIMIT_TIME, 60), usual = uniform (0.2);
  KerfJob job = kerf_job_make (cancellable, NULL);

  g_assert_null (kerf_slicing_export (bodies, &hurried, NULL, path, &(KerfExportOptions){ 0 }, &job, &error));
  g_assert_error (error, KERF_ERROR, KERF_ERROR_IMPOSSIBLE);
  g_clear_error (&error);
  g_cancellable_cancel (cancellable);
  g_assert_null (kerf_slicing_export (bodies, &usual, NULL, path, &(KerfExportOptions){ 0 }, &job, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  g_assert_false (g_file_test (path, G_FILE_TEST_EXISTS));
}

static void
test_3mf_speaks_both_dialects_and_spares_the_printer (void)
{
  g_autoptr (GPtrArray) bodies = new_bodies (kerf_test_box (0, 0, 0, 9, 9, 1.04));
  KerfSliceSettings settings = adaptive (KERF_LIMIT_LAYERS, 4);

  assert_entry_matches (bodies, settings, "Metadata/layer_config_ranges.xml",
                        "*<object id=\"1\">*min_z=\"0\" max_z=\"0.9\"*\"layer_height\">0.3<*"
                        "min_z=\"0.9\" max_z=\"1.04\"*\"layer_height\">0.1</option></range>\n </object>*");
  ((KerfBody *) bodies->pdata[0])->nozzle = 1;
  settings.options.compensation = 0.05;
  assert_entry_matches (bodies, settings, "Metadata/Slic3r_PE_model.config",
                        "*\"extruder\" value=\"2\"*\"xy_size_compensation\" value=\"0.05\"*lastid=\"11\"*");
  assert_entry_matches (bodies, settings, "Metadata/model_settings.config",
                        "*\"extruder\" value=\"2\"*\"xy_contour_compensation\" value=\"0.05\"*"
                        "\"xy_hole_compensation\" value=\"-0.05\"*<part id=\"1\" subtype=\"normal_part\"/>*");
  g_assert_null (export(bodies, settings, "plan.3mf", "Metadata/Slic3r_PE.config"));
}

static void
test_3mf_advice_names_what_the_file_cannot_set (void)
{
  g_autoptr (GPtrArray) bodies = new_bodies (kerf_test_box (0, 0, 0, 9, 9, 3));
  g_autoptr (KerfMesh) raised = kerf_test_box (20, 0, 1, 29, 9, 2);
  KerfSliceSettings settings = uniform (0.15);
  g_autoptr (KerfSlicing) plain = kerf_slicing_new (bodies, &settings, NULL, NULL, NULL);
  g_auto (GStrv) little = kerf_slicing_advise_on_3mf (plain);

  g_assert_cmpuint (g_strv_length (little), ==, 2);
  g_assert_nonnull (strstr (little[0], "first layer height to 0.15 mm"));

  g_ptr_array_add (bodies, kerf_body_new ("raised", raised));
  settings.options.compensation = -0.05;

  g_autoptr (KerfSlicing) involved = kerf_slicing_new (bodies, &settings, NULL, NULL, NULL);
  g_auto (GStrv) much = kerf_slicing_advise_on_3mf (involved);

  g_assert_cmpuint (g_strv_length (much), ==, 4);
  g_assert_nonnull (strstr (much[2], "0.05 mm"));
  g_assert_nonnull (strstr (much[3], "above the bed"));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/slicing/uniform-layers", test_uniform_layers);
  g_test_add_func ("/slicing/overlaps-unite", test_overlaps_unite);
  g_test_add_func ("/slicing/gaps-are-marked", test_gaps_are_marked);
  g_test_add_func ("/slicing/islands-and-empty-layers", test_islands_and_empty_layers);
  g_test_add_func ("/slicing/compensation", test_compensation);
  g_test_add_func ("/slicing/real-time-is-within-the-limit", test_real_time_is_within_the_limit);
  g_test_add_func ("/slicing/overlaps-are-timed-once", test_overlaps_are_timed_once);
  g_test_add_func ("/slicing/earlier-work-is-kept", test_earlier_work_is_kept);
  g_test_add_func ("/slicing/staircase", test_staircase);
  g_test_add_func ("/slicing/3mf-carries-the-plan", test_3mf_carries_the_plan);
  g_test_add_func ("/slicing/builds-are-placed", test_builds_are_placed);
  g_test_add_func ("/slicing/threads-give-the-same-bytes", test_threads_give_the_same_bytes);
  g_test_add_func ("/slicing/failures-leave-no-file", test_failures_leave_no_file);
  g_test_add_func ("/slicing/3mf-speaks-both-dialects-and-spares-the-printer",
                   test_3mf_speaks_both_dialects_and_spares_the_printer);
  g_test_add_func ("/slicing/3mf-advice-names-what-the-file-cannot-set",
                   test_3mf_advice_names_what_the_file_cannot_set);
  return g_test_run ();
}

#include "base/parallel.h"
#include "kerf-test.h"
#include "pack/pack.h"
#include "region/region.h"

static const KerfVec3 volume = { { 250, 210, 210 } };

static KerfRegion *
find_shadow (const KerfMesh *mesh, KerfTransform placement)
{
  g_autoptr (KerfMesh) placed = kerf_mesh_transform (mesh, placement);
  g_auto (KerfRegion) triangles = { 0 };

  for (guint32 t = 0; t < placed->n_triangles; t++)
    if (kerf_mesh_area_vector (placed, t).z > 1e-6)
      {
        for (int i = 0; i < 3; i++)
          kerf_region_add_point (
              &triangles, kerf_vec2 (kerf_mesh_corner (placed, t, i).x, kerf_mesh_corner (placed, t, i).y));
        kerf_region_close_ring (&triangles);
      }
  return kerf_region_resolve (&triangles, NULL);
}

static gboolean
overlap (const KerfRegion *a, const KerfRegion *b)
{
  g_autoptr (KerfRegion) rest = kerf_region_difference (a, b, NULL);

  return kerf_region_area (rest) < kerf_region_area (a) - 1e-8;
}

/* Checks the layout against exact shadows, and returns the number of builds. */
static guint
pack_soundly (const GPtrArray *meshes, const KerfPackOptions *options, KerfPlacement *placements)
{
  g_autoptr (GPtrArray) shadows = g_ptr_array_new_with_free_func ((GDestroyNotify) kerf_region_free);
  double margin = options->margin - 1e-3;
  KerfBox room = { kerf_vec3 (margin, margin, -1e-9),
                   kerf_vec3_sub (options->build_volume, kerf_vec3 (margin, margin, margin)) };

  g_assert_true (
      kerf_pack ((const KerfMesh *const *) meshes->pdata, meshes->len, options, NULL, placements, NULL));
  for (guint i = 0; i < meshes->len; i++)
    {
      KerfBox box = kerf_mesh_box_after (meshes->pdata[i], placements[i].placement);
      g_autoptr (KerfRegion) shadow = find_shadow (meshes->pdata[i], placements[i].placement);

      g_assert_cmpuint (placements[i].build, >, 0);
      g_assert_true (kerf_box_contains (room, box));
      kerf_assert_near (box.min.z, 0, 1e-9);
      g_ptr_array_add (shadows, kerf_region_buffer (shadow, options->spacing / 2 - 1e-3, 0.01, NULL));
      for (guint k = 0; k < i; k++)
        g_assert_false (placements[k].build == placements[i].build
                        && overlap (shadows->pdata[i], shadows->pdata[k]));
    }
  return kerf_placements_count_builds (placements, meshes->len);
}

/* Their bounding rectangles would take a bed each. */
static void
test_nests (void)
{
  g_autoptr (GPtrArray) meshes = kerf_mesh_array_new ();
  KerfPackOptions options = kerf_pack_options_default (volume);
  KerfPlacement placements[3];

  options.keep_up = TRUE;
  g_ptr_array_add (meshes, kerf_shape_torus (90, 10, 32));
  g_ptr_array_add (meshes, kerf_shape_cylinder (72, 10, 32));
  g_assert_cmpuint (pack_soundly (meshes, &options, placements), ==, 1);

  g_ptr_array_set_size (meshes, 0);
  for (int i = 0; i < 3; i++)
    g_ptr_array_add (
        meshes, kerf_test_voxels ("####### #...... #...... #...... #...... #......", kerf_vec3 (22, 22, 22)));
  g_assert_cmpuint (pack_soundly (meshes, &options, placements), ==, 1);
}

static void
test_stands_only_to_save_builds (void)
{
  g_autoptr (GPtrArray) meshes = kerf_mesh_array_new ();
  KerfPackOptions options = kerf_pack_options_default (volume);
  KerfPlacement placements[3];

  for (int i = 0; i < 2; i++)
    g_ptr_array_add (meshes, kerf_test_box (0, 0, 0, 200, 110, 20));
  g_assert_cmpuint (pack_soundly (meshes, &options, placements), ==, 1);
  for (int i = 0; i < 2; i++)
    kerf_assert_near (kerf_mesh_box_after (meshes->pdata[i], placements[i].placement).max.z, 20, 1e-9);

  g_ptr_array_add (meshes, kerf_test_box (0, 0, 0, 200, 110, 20));
  g_assert_cmpuint (pack_soundly (meshes, &options, placements), ==, 1);
  options.keep_up = TRUE;
  g_assert_cmpuint (pack_soundly (meshes, &options, placements), ==, 2);
  options.keep_spin = TRUE;
  g_assert_cmpuint (pack_soundly (meshes, &options, placements), ==, 3);
  for (int i = 0; i < 3; i++)
    kerf_assert_near (fabs (placements[i].placement.rows[0].x), 1, 1e-12);
}

static void
test_random (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (3);
  g_autoptr (GPtrArray) meshes = kerf_mesh_array_new ();
  KerfPlacement placements[2][24];

  for (int i = 0; i < 24; i++)
    {
      double size = g_rand_double_range (random, 5, 40);
      g_autoptr (KerfMesh) mesh = i % 3
                                      ? kerf_test_voxels ("### #.. ##./#.. ... ...", kerf_vec3 (size, 25, 30))
                                      : kerf_shape_torus (2 * size, size / 2, 12);

      g_ptr_array_add (meshes, kerf_mesh_transform (
                                   mesh, kerf_transform_rotation (kerf_test_random_direction (random), i)));
    }
  for (int spacing = 0; spacing <= 9; spacing += 9)
    {
      for (int run = 0; run < 2; run++)
        {
          kerf_parallel_set_threads (run ? 3 : 1);
          pack_soundly (meshes, &(KerfPackOptions){ volume, 5, spacing }, placements[run]);
        }
      for (int i = 0; i < 24; i++)
        g_assert_cmpmem (&placements[0][i].placement, sizeof (KerfTransform), &placements[1][i].placement,
                         sizeof (KerfTransform));
    }
  kerf_parallel_set_threads (0);
}

static void
test_misfit_and_refusals (void)
{
  g_autoptr (KerfMesh) big = kerf_test_box (0, 0, 0, 300, 300, 300),
                       exact = kerf_test_box (0, 0, 0, 250, 210, 210);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  const KerfMesh *meshes[] = { big, exact, exact };
  const KerfPackOptions bad[] = {
    { { { 250, 0, 210 } } }, { volume, -1 }, { volume, 105 }, { volume, 0, NAN }
  };
  KerfJob job = kerf_job_make (cancellable, NULL);
  KerfPlacement placements[3];
  GError *error = NULL;

  g_assert_true (kerf_pack (meshes, 3, &(KerfPackOptions){ volume }, NULL, placements, NULL));
  for (guint i = 0; i < 3; i++)
    g_assert_cmpuint (placements[i].build, ==, i);

  for (guint i = 0; i < G_N_ELEMENTS (bad); i++)
    {
      g_assert_false (kerf_pack (meshes, 3, &bad[i], NULL, placements, &error));
      g_assert_error (error, KERF_ERROR, KERF_ERROR_SETTING);
      g_clear_error (&error);
    }
  g_cancellable_cancel (cancellable);
  g_assert_false (kerf_pack (meshes, 3, &(KerfPackOptions){ volume }, &job, placements, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  g_clear_error (&error);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/pack/nests", test_nests);
  g_test_add_func ("/pack/stands-only-to-save-builds", test_stands_only_to_save_builds);
  g_test_add_func ("/pack/random", test_random);
  g_test_add_func ("/pack/misfit-and-refusals", test_misfit_and_refusals);
  return g_test_run ();
}

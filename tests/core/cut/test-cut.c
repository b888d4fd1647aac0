#include "base/parallel.h"
#include "kerf-test-cut.h"
#include "mesh/shapes.h"
#include "mesh/splice-private.h"

static const KerfVec3 CELL = { { 10, 10, 10 } };

static KerfMesh *
make_hollow_cube (void)
{
  g_autoptr (KerfMesh) inner = kerf_test_box (10, 10, 10, 20, 20, 20);

  return kerf_test_join (kerf_test_box (0, 0, 0, 30, 30, 30), kerf_mesh_reverse (inner));
}

static void
test_box (void)
{
  g_autoptr (KerfMesh) box = kerf_test_box (0, 0, 0, 4, 5, 10);
  KerfCut cut = kerf_test_level_cut (3);
  g_autoptr (KerfCutResult) result = kerf_test_cut (box, &cut, 1, FALSE);

  g_assert_cmpuint (result->n_pieces, ==, 2);
  g_assert_true (result->pieces[0].sides[0] == -1);
  kerf_assert_near (kerf_test_volume (result->pieces[0].mesh), 60, 1e-9);
  kerf_assert_near (kerf_test_volume (result->pieces[1].mesh), 140, 1e-9);
  kerf_assert_near (result->cuts[0].flat_area, 20, 1e-9);
  g_assert_cmpuint (result->n_contacts, ==, 1);
  kerf_assert_near (result->contacts[0].area, 20, 1e-9);
  kerf_assert_vec3_near (result->contacts[0].centre, kerf_vec3 (2, 2.5, 3), 1e-9);
}

/* Along the fork's flat crotch, and within rounding of it, no skin joins the prongs. */
static void
test_along_a_face (void)
{
  g_autoptr (KerfMesh) fork = kerf_test_voxels ("###/#.#", CELL);

  for (int nudge = -1; nudge <= 1; nudge++)
    {
      KerfCut cut = kerf_test_level_cut (10 + nudge * 1e-5);
      g_autoptr (KerfCutResult) result = kerf_test_cut (fork, &cut, 1, FALSE);

      g_assert_cmpuint (result->n_pieces, ==, 3);
      g_assert_cmpuint (result->n_contacts, ==, 2);
      kerf_assert_near (result->cuts[0].glue_area, 200, 1e-9);
      kerf_assert_near (kerf_test_sum_pieces (result, 1).area, 1200, 1e-9);
    }
}

static void
test_through_a_groove (void)
{
  g_autoptr (KerfMesh) angle = kerf_test_voxels ("##/#.", CELL);
  KerfCut cut = kerf_cut_default ((KerfPlane){ kerf_vec3 (10, 0, 10), kerf_vec3 (1, 0, 1) }, KERF_JOINT_FLAT);
  g_autoptr (KerfCutResult) result = kerf_test_cut (angle, &cut, 1, FALSE);

  g_assert_cmpuint (result->n_pieces, ==, 3);
  kerf_assert_near (kerf_test_sum_pieces (result, 1).volume, 1000, 1e-9);
}

/* The peak is just too high to count as on the plane, but its mean thickness is under the tolerance. */
static void
test_flake_is_no_glue (void)
{
  g_autoptr (KerfMesh) post = kerf_test_box (30, 0, -10, 40, 10, 10);
  double tolerance = kerf_box_epsilon ((KerfBox){ kerf_vec3 (-20, -20, -10), kerf_vec3 (40, 20, 10) });
  KerfVec2 profile[] = { { 0, -10 }, { 20, -10 }, { 20, 0 }, { 0, 1.5 * tolerance } };
  g_autoptr (KerfMesh) both = kerf_test_join (kerf_shape_revolve (profile, 4, 4), kerf_mesh_ref (post));
  KerfCut cut = kerf_test_level_cut (0);
  g_autoptr (KerfCutResult) result = kerf_test_cut (both, &cut, 1, FALSE);

  g_assert_cmpuint (result->n_pieces, ==, 3);
  kerf_assert_near (result->cuts[0].glue_area, 100, 1e-6);
}

static void
test_cavities (void)
{
  g_autoptr (KerfMesh) hollow = make_hollow_cube ();
  KerfCut above = kerf_test_level_cut (25), through = kerf_test_level_cut (15);
  g_autoptr (KerfCutResult) kept = kerf_test_cut (hollow, &above, 1, FALSE),
                            opened = kerf_test_cut (hollow, &through, 1, FALSE);

  g_assert_cmpuint (kept->n_pieces, ==, 2);
  kerf_assert_near (kerf_test_volume (kept->pieces[0].mesh), 22500 - 1000, 1e-9);
  g_assert_cmpuint (opened->n_pieces, ==, 2);
  kerf_assert_near (opened->contacts[0].area, 800, 1e-9);
}

static void
test_overlapping_shells_stay_together (void)
{
  g_autoptr (KerfMesh) cross =
      kerf_test_join (kerf_test_box (-9, -1, 0, 30, 1, 10), kerf_test_box (-1, -9, 0, 1, 30, 10));
  g_autoptr (KerfMesh) touching =
      kerf_test_join (kerf_test_box (0, 0, 0, 5, 5, 10), kerf_test_box (5, 1, 0, 9, 4, 10));
  KerfCut cut = kerf_test_level_cut (4);
  g_autoptr (KerfCutResult) joined = kerf_test_cut (cross, &cut, 1, FALSE),
                            parted = kerf_test_cut (touching, &cut, 1, FALSE);

  g_assert_cmpuint (joined->n_pieces, ==, 2);
  kerf_assert_near (kerf_test_sum_pieces (joined, -1).volume, 2 * 39 * 2 * 4, 1e-9);
  g_assert_cmpuint (parted->n_pieces, ==, 4);
}

/* Slanting rods, whose boxes all overlap. Three more shells join rods: by crossing, flush, and buried. */
static void
test_overlaps_in_a_crowd (void)
{
  const guint n_rods = 100;
  g_autoptr (GPtrArray) shells = kerf_mesh_array_new ();
  KerfCut cut = kerf_test_level_cut (9);

  for (guint i = 0; i < n_rods; i++)
    g_ptr_array_add (shells, kerf_test_box (0, 2 * i, 0, 400, 2 * i + 1, 10));
  g_ptr_array_add (shells, kerf_test_box (50, 10.5, 2, 51, 12.5, 4));
  g_ptr_array_add (shells, kerf_test_box (390, 20, 0, 410, 21, 4));
  g_ptr_array_add (shells, kerf_test_box (50, 30.25, 2, 51, 30.75, 4));

  /* These only touch. */
  g_ptr_array_add (shells, kerf_test_box (50, 41, 2, 51, 42, 4));
  g_ptr_array_add (shells, kerf_test_box (50, 51, 2, 51, 52, 4));

  g_autoptr (KerfMesh) rods = kerf_mesh_merge ((const KerfMesh *const *) shells->pdata, shells->len);
  g_autoptr (KerfMesh) slanting =
      kerf_mesh_transform (rods, kerf_transform_rotation (kerf_vec3_axis (2), 0.8));
  g_autoptr (KerfCutResult) crowded = kerf_test_cut (slanting, &cut, 1, FALSE),
                            plain = kerf_test_cut (rods, &cut, 1, FALSE);

  g_assert_cmpuint (plain->n_pieces, ==, 2 * n_rods + 1);
  g_assert_cmpuint (crowded->n_pieces, ==, plain->n_pieces);
}

static void
test_scopes (void)
{
  g_autoptr (KerfMesh) fork = kerf_test_voxels ("###/#.#/#.#", CELL);
  KerfCut cuts[] = { kerf_test_level_cut (15), kerf_test_level_cut (25),
                     kerf_cut_default ((KerfPlane){ kerf_vec3 (5, 0, 0), kerf_vec3_axis (0) },
                                       KERF_JOINT_FLAT) };
  const gint8 sides[][3] = { { -1, 0, -1 }, { -1, 0, 1 }, { 1, 0, 0 }, { 1, -1, 0 }, { 1, 1, 0 } };

  cuts[1].scope = (KerfScope){ 1, 0, TRUE, kerf_vec3 (30, 5, 25) };
  cuts[2].scope = (KerfScope){ -1, 0 };

  g_autoptr (KerfCutResult) result = kerf_test_cut (fork, cuts, 3, FALSE);

  g_assert_cmpuint (result->n_pieces, ==, 5);
  for (guint p = 0; p < 5; p++)
    g_assert_cmpmem (result->pieces[p].sides, 3, sides[p], 3);
  g_assert_cmpfloat (result->pieces[4].mesh->box.min.x, ==, 20);
  g_assert_cmpuint (result->n_contacts, ==, 5);
  kerf_assert_near (result->contacts[0].area, 50, 1e-9);
}

static void
test_removing_a_cut_mends_scopes (void)
{
  g_autoptr (GArray) cuts = g_array_new (FALSE, TRUE, sizeof (KerfCut));
  const KerfScope scopes[] = { { 0 }, { -1, 0 }, { 1, 1 }, { 1, 2 } };

  for (guint c = 0; c < 4; c++)
    g_array_append_vals (cuts, &(KerfCut){ .scope = scopes[c] }, 1);
  kerf_cuts_remove (cuts, 1);
  g_assert_cmpint (g_array_index (cuts, KerfCut, 1).scope.side, ==, -1);
  g_assert_cmpuint (g_array_index (cuts, KerfCut, 1).scope.parent, ==, 0);
  g_assert_cmpuint (g_array_index (cuts, KerfCut, 2).scope.parent, ==, 1);
}

static void
test_refusals (void)
{
  g_autoptr (KerfMesh) box = kerf_test_box (0, 0, 0, 10, 10, 10);
  g_auto (KerfSplice) splice = { 0 };
  KerfCut cut = kerf_test_level_cut (11);

  kerf_assert_cut_fails (box, cut, KERF_ERROR_IMPOSSIBLE, "misses");
  cut.joint = kerf_joint_default (KERF_JOINT_STAIR);
  kerf_assert_cut_fails (box, cut, KERF_ERROR_IMPOSSIBLE, "misses");
  cut = kerf_test_level_cut (9);
  cut.joint.clearance = 3;
  kerf_assert_cut_fails (box, cut, KERF_ERROR_IMPOSSIBLE, "does not fit");
  cut.joint = (KerfJoint){ KERF_JOINT_DOVETAIL, .width = 2, .height = 2, .clearance = 1 };
  kerf_assert_cut_fails (box, cut, KERF_ERROR_IMPOSSIBLE, "leaves nothing of a joint");
  cut.joint = (KerfJoint){ KERF_JOINT_STAIR, kerf_vec3_axis (2) };
  kerf_assert_cut_fails (box, cut, KERF_ERROR_SETTING, "square to the plane");
  cut.joint = (KerfJoint){ KERF_JOINT_STAIR, .width = NAN };
  kerf_assert_cut_fails (box, cut, KERF_ERROR_SETTING, "“Width” must be from");
  cut = kerf_test_level_cut (5);
  cut.scope.side = 1;
  kerf_assert_cut_fails (box, cut, KERF_ERROR_SETTING, "earlier cut");
  kerf_assert_cut_fails (box, (KerfCut){ 0 }, KERF_ERROR_SETTING, "normal");

  kerf_splice_init (&splice, box);
  splice.dropped[0] = TRUE;

  g_autoptr (KerfMesh) open = kerf_splice_build (&splice, NULL);

  kerf_assert_cut_fails (open, kerf_test_level_cut (5), KERF_ERROR_NOT_SOLID, "open surface");
}

static void
test_touching_plane_divides_nothing (void)
{
  g_autoptr (KerfMesh) box = kerf_test_box (0, 0, 0, 10, 10, 10);
  KerfCut cut = kerf_test_level_cut (10);
  g_autoptr (KerfCutResult) result = kerf_test_cut (box, &cut, 1, FALSE);

  g_assert_true (result->cuts[0].only_touches);
  g_assert_cmpuint (result->n_pieces, ==, 1);
  kerf_assert_near (kerf_test_volume (result->pieces[0].mesh), 1000, 1e-9);
  kerf_assert_near (result->cuts[0].glue_area, 0, 1e-9);
}

/* The plate's one face, with its long rim, meets many small ones. */
static void
test_pins_on_a_perforated_plate (void)
{
  g_autoptr (KerfMesh) brush = kerf_shape_brush (6);
  KerfCut cut = kerf_test_level_cut (10);
  g_autoptr (KerfCutResult) result = kerf_test_cut (brush, &cut, 1, FALSE);

  g_assert_cmpuint (result->n_pieces, ==, 1 + 36);
  g_assert_cmpuint (result->n_contacts, ==, 36);
  for (guint c = 0; c < result->n_contacts; c++)
    kerf_assert_near (result->contacts[c].area, 1, 1e-9);
}

static void
test_column_of_hollow_cubes (void)
{
  g_autoptr (KerfMesh) column = kerf_shape_column (40);
  KerfCut cut = kerf_test_level_cut (0.5);
  g_autoptr (KerfCutResult) result = kerf_test_cut (column, &cut, 1, FALSE);

  g_assert_cmpuint (result->n_pieces, ==, 1 + 40);
  for (guint p = 2; p < result->n_pieces; p++)
    {
      kerf_assert_near (kerf_test_volume (result->pieces[p].mesh), 27 - 1, 1e-9);
      kerf_assert_near (kerf_box_size (result->pieces[p].mesh->box).z, 3, 1e-9);
    }
}

/* Cells touch along edges and at corners, and enclose cavities. */
static KerfMesh *
make_random_voxels (GRand *random)
{
  g_autoptr (GString) picture = g_string_new (NULL);

  for (int cell = 0; cell < 64; cell++)
    {
      g_string_append_c (picture, cell == 0 || cell == 63 || g_rand_int_range (random, 0, 3) > 0 ? '#' : '.');
      if (cell % 4 == 3)
        g_string_append_c (picture, cell % 16 == 15 ? '/' : ' ');
    }
  return kerf_test_voxels (picture->str, CELL);
}

/* Treads, risers and folds fall on the cells' faces and edges, or within a few tolerances of them. */
static KerfCut
make_aligned_cut (GRand *random, double blur)
{
  KerfPlane plane = { kerf_vec3 (20, 20, 20), kerf_vec3_axis (g_rand_int_range (random, 0, 3)) };

  for (int axis = 0; axis < 3; axis++)
    {
      plane.point.at[axis] +=
          5 * g_rand_int_range (random, -1, 2) + blur * g_rand_double_range (random, -1, 1);
      plane.normal.at[axis] +=
          (g_rand_int_range (random, 0, 4) == 0) + blur / 20 * g_rand_double_range (random, -1, 1);
    }

  KerfCut cut = kerf_cut_default (plane, g_rand_int_range (random, 0, 4));

  cut.joint = (KerfJoint){ cut.joint.kind, kerf_vec3_perpendicular (kerf_vec3_normalize (plane.normal)),
                           g_rand_int_range (random, 2, 4), 10 << g_rand_int_range (random, 0, 2), 10 };
  return cut;
}

static void
assert_nothing_lost (const KerfMesh *mesh, const KerfCut *cuts, guint n_cuts, gboolean with_areas)
{
  g_autoptr (KerfCutResult) result = kerf_test_cut (mesh, cuts, n_cuts, FALSE);
  KerfMeasures whole = kerf_mesh_measure (mesh), sum = kerf_test_sum_pieces (result, 0);
  g_autofree double *contacts = g_new0 (double, n_cuts);
  double glue = 0;

  for (guint c = 0; c < n_cuts; c++)
    glue += result->cuts[c].glue_area;
  for (guint c = 0; c < result->n_contacts; c++)
    contacts[result->contacts[c].cut] += result->contacts[c].area;
  kerf_assert_near (sum.volume, whole.volume, kerf_box_epsilon (mesh->box) * sum.area);
  if (with_areas)
    kerf_assert_near ((sum.area - whole.area) / 2, glue, 1e-4 * whole.area);
  for (guint c = 0; c < n_cuts && with_areas; c++)
    kerf_assert_near (contacts[c], result->cuts[c].glue_area, 1e-4 * whole.area);
}

static void
test_random_voxels (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (3);

  for (int shape = 0; shape < (g_test_thorough () ? 2000 : 25); shape++)
    {
      g_autoptr (KerfMesh) mesh = make_random_voxels (random);

      for (int round = 0; round < 12; round++)
        {
          KerfCut cuts[3];

          for (int c = 0; c < 3; c++)
            cuts[c] = make_aligned_cut (random, round % 2 * 4 * kerf_box_epsilon (mesh->box));

          /* A blurred cut may shave off a flake, which has area but no volume, and is dropped. */
          assert_nothing_lost (mesh, cuts, round < 8 ? 1 : 3, round % 2 == 0);
        }
    }
}

static void
test_folds_near_vertices (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (4);
  g_autoptr (KerfMesh) torus = kerf_shape_torus (20, 8, 20);

  for (int round = 0; round < (g_test_thorough () ? 20000 : 200); round++)
    {
      KerfVec3 vertex = torus->vertices[g_rand_int_range (random, 0, torus->n_vertices)];
      KerfVec3 normal = kerf_test_random_direction (random);
      KerfCut cut = kerf_cut_default ((KerfPlane){ vertex, normal }, round % 4);
      double blur = g_rand_double_range (random, 0, 6) * kerf_box_epsilon (torus->box);

      if (fabs (kerf_vec3_dot (vertex, normal)) > 4)
        continue;
      cut.joint = (KerfJoint){ cut.joint.kind, kerf_vec3_perpendicular (normal), 4, 9, 2 };
      cut.plane.point = kerf_vec3_step (kerf_vec3_step (vertex, normal, round % 4 > 0),
                                        kerf_test_random_direction (random), blur);
      assert_nothing_lost (torus, &cut, 1, TRUE);
    }
}

static guint64
hash_cut (const KerfMesh *mesh, guint threads)
{
  KerfCut cuts[] = { kerf_test_level_cut (1),
                     kerf_cut_default ((KerfPlane){ .normal = kerf_vec3 (3, 1, 1) }, KERF_JOINT_DOVETAIL) };
  guint64 hash = 0;

  cuts[0].dowels.mode = KERF_DOWELS_SPREAD;
  kerf_parallel_set_threads (threads);

  g_autoptr (KerfCutResult) result = kerf_test_cut (mesh, cuts, 2, TRUE);

  kerf_parallel_set_threads (0);
  for (guint p = 0; p < result->n_pieces; p++)
    hash = 31 * hash + kerf_test_hash_mesh (result->pieces[p].mesh);
  return hash;
}

static void
test_threads_and_cancelling (void)
{
  g_autoptr (KerfMesh) ball = kerf_shape_sphere (40, 48);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;
  KerfJob job = kerf_job_make (cancellable, NULL);
  KerfCut cut = kerf_test_level_cut (1);
  g_autoptr (KerfCutResult) whole = kerf_test_cut (ball, NULL, 0, FALSE);

  g_assert_cmpuint (hash_cut (ball, 1), ==, hash_cut (ball, 5));
  g_cancellable_cancel (cancellable);
  g_assert_null (kerf_cut_once (whole, 0, &cut, &job, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/cut/box", test_box);
  g_test_add_func ("/cut/along-a-face", test_along_a_face);
  g_test_add_func ("/cut/through-a-groove", test_through_a_groove);
  g_test_add_func ("/cut/flake-is-no-glue", test_flake_is_no_glue);
  g_test_add_func ("/cut/cavities", test_cavities);
  g_test_add_func ("/cut/overlapping-shells-stay-together", test_overlapping_shells_stay_together);
  g_test_add_func ("/cut/overlaps-in-a-crowd", test_overlaps_in_a_crowd);
  g_test_add_func ("/cut/pins-on-a-perforated-plate", test_pins_on_a_perforated_plate);
  g_test_add_func ("/cut/column-of-hollow-cubes", test_column_of_hollow_cubes);
  g_test_add_func ("/cut/scopes", test_scopes);
  g_test_add_func ("/cut/removing-a-cut-mends-scopes", test_removing_a_cut_mends_scopes);
  g_test_add_func ("/cut/refusals", test_refusals);
  g_test_add_func ("/cut/touching-plane-divides-nothing", test_touching_plane_divides_nothing);
  g_test_add_func ("/cut/threads-and-cancelling", test_threads_and_cancelling);
  g_test_add_func ("/cut/folds-near-vertices", test_folds_near_vertices);
  g_test_add_func ("/cut/random-voxels", test_random_voxels);
  return g_test_run ();
}

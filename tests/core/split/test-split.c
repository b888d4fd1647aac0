#include "base/parallel.h"
#include "kerf-test.h"
#include "pack/fit.h"
#include "split/split.h"
#include "split/trial-private.h"

static const KerfVec3 volume = { { 250, 210, 210 } };

static KerfSplitOptions
tight_options (void)
{
  KerfSplitOptions options = kerf_split_options_default (volume);

  options.joint.clearance = 0;
  return options;
}

/* Makes @cuts, checks every promise about the pieces, and returns how many there are. */
static guint
check_cuts (const KerfMesh *const *meshes, guint n_meshes, const GArray *cuts,
            const KerfSplitOptions *options)
{
  g_autoptr (KerfCutResult) result =
      kerf_cut_meshes (meshes, NULL, n_meshes, (const KerfCut *) cuts->data, cuts->len, FALSE, NULL, NULL);
  double before = 0, after = 0;

  for (guint i = 0; i < n_meshes; i++)
    before += kerf_test_volume (meshes[i]);
  for (guint i = 0; i < result->n_pieces; i++)
    {
      const KerfMesh *piece = result->pieces[i].mesh;

      kerf_assert_solid (piece);
      g_assert_cmpfloat (kerf_box_diagonal (piece->box), >, KERF_CRUMB_SIZE);
      g_assert_cmpint (
          kerf_mesh_fit (piece, kerf_usable_size (options->packing.build_volume, options->packing.margin),
                         NULL, NULL, NULL),
          !=, KERF_FIT_NONE);
      after += kerf_test_volume (piece);
    }
  kerf_assert_near (after, before, (options->joint.clearance > 0 ? 0.02 : 1e-6) * before);
  for (guint i = 0; i < result->n_cuts; i++)
    g_assert_cmpint (result->cuts[i].joint.kind, ==, options->joint.kind);
  return result->n_pieces;
}

/* Takes @mesh. */
static guint
count_pieces (KerfMesh *mesh, KerfSplitOptions options)
{
  g_autoptr (KerfMesh) owned = mesh;
  const KerfMesh *meshes[] = { owned };
  g_autoptr (GError) error = NULL;
  g_autoptr (GArray) cuts = kerf_split_find_cuts (meshes, NULL, 1, NULL, 0, &options, NULL, &error);

  g_assert_no_error (error);
  return check_cuts (meshes, 1, cuts, &options);
}

static void
test_fewest (void)
{
  g_autoptr (KerfMesh) block = kerf_test_box (0, 0, 0, 440, 200, 200);

  g_assert_cmpuint (count_pieces (kerf_test_box (0, 0, 0, 100, 100, 100), tight_options ()), ==, 1);
  g_assert_cmpuint (count_pieces (kerf_test_box (0, 0, 0, 10, 10, 350), tight_options ()), ==, 1);

  /* Halves of 270 mm lie across the bed. */
  g_assert_cmpuint (count_pieces (kerf_test_box (0, 0, 0, 540, 20, 20), tight_options ()), ==, 2);

  /* Halves of 340 mm would each perch in a build of their own, where thirds lie flat in one. */
  g_assert_cmpuint (count_pieces (kerf_test_box (0, 0, 0, 680, 25, 25), tight_options ()), ==, 3);

  /* Only a plane square to the block's own length will do. */
  g_assert_cmpuint (
      count_pieces (kerf_mesh_transform (
                        block, kerf_transform_rotation (kerf_vec3_normalize (kerf_vec3 (1, 2, 3)), 0.7)),
                    tight_options ()),
      ==, 2);

  /* A grid has 9 cells, of which the shape meets 5. */
  g_assert_cmpuint (
      count_pieces (kerf_test_voxels ("### #.. #..", kerf_vec3 (180, 180, 180)), tight_options ()), <=, 5);
}

/* A slanted plane would have more glue area, but leave feather edges. */
static void
test_plain_shapes_are_cut_square (void)
{
  const KerfVec3 sizes[] = { { { 360, 60, 40 } }, { { 400, 180, 8 } }, { { 420, 30, 90 } } };
  KerfSplitOptions options = kerf_split_options_default (volume);

  for (size_t i = 0; i < G_N_ELEMENTS (sizes); i++)
    {
      g_autoptr (KerfMesh) bar = kerf_shape_box (kerf_vec3 (0, 0, 0), sizes[i]);
      g_autoptr (GArray) cuts =
          kerf_split_find_cuts ((const KerfMesh *[]){ bar }, NULL, 1, NULL, 0, &options, NULL, NULL);

      g_assert_cmpuint (cuts->len, ==, 1);
      kerf_assert_vec3_near (g_array_index (cuts, KerfCut, 0).plane.normal, kerf_vec3_axis (0), 1e-9);
    }
}

/* Most links lie wholly to one side of any plane, and must still count toward the size of that side. */
static void
test_overlapping_shells (void)
{
  KerfMesh *chain = kerf_test_box (0, 0, 0, 60, 180, 180);

  for (int link = 1; link < 8; link++)
    chain =
        kerf_test_join (chain, kerf_test_box (50 * link, link, link, 50 * link + 60, 180 + link, 180 + link));

  g_autoptr (KerfSketch) sketch = kerf_sketch_new (chain, chain->n_vertices, NULL);
  KerfTransform natural = kerf_transform_identity ();
  g_autoptr (KerfSweep) sweep = kerf_sweep_new (sketch, kerf_vec3_axis (0), &natural);
  KerfTrial trial = kerf_sweep_try (sweep, 30, &(KerfSplitConstraints){ volume });

  g_assert_cmpuint (trial.n_parts, ==, 2);
  g_assert_cmpuint (trial.n_misfits[1], ==, 1);
  g_assert_cmpuint (count_pieces (chain, tight_options ()), ==, 2);
}

static void
test_margin_and_joints (void)
{
  KerfSplitOptions options = tight_options ();

  g_assert_cmpuint (count_pieces (kerf_test_box (0, 0, 0, 240, 180, 180), options), ==, 1);
  options.packing.margin = 10;
  g_assert_cmpuint (count_pieces (kerf_test_box (0, 0, 0, 240, 180, 180), options), ==, 2);
  for (KerfJointKind kind = 0; kerf_joint_shapes[kind].choice.name; kind++)
    {
      options.joint = kerf_joint_default (kind);
      g_assert_cmpuint (count_pieces (kerf_test_box (0, 0, 0, 420, 180, 180), options), ==, 2);
    }
}

/* The plane goes through the thick stretch, though the middle would fit as well. */
static void
test_strongest (void)
{
  const KerfVec2 profile[] = { { 0, 0 },    { 60, 0 },   { 60, 150 }, { 15, 155 },
                               { 15, 215 }, { 60, 220 }, { 60, 360 }, { 0, 360 } };
  g_autoptr (KerfMesh) mesh = kerf_shape_revolve (profile, G_N_ELEMENTS (profile), 24);
  const KerfMesh *meshes[] = { mesh };
  KerfSplitOptions options = tight_options ();
  g_autoptr (GArray) cuts = kerf_split_find_cuts (meshes, NULL, 1, NULL, 0, &options, NULL, NULL);
  g_autoptr (KerfCutResult) result =
      kerf_cut_meshes (meshes, NULL, 1, (const KerfCut *) cuts->data, cuts->len, FALSE, NULL, NULL);

  g_assert_cmpuint (result->n_pieces, ==, 2);
  g_assert_cmpfloat (result->cuts[0].glue_area, >, 3 * 60 * 60);
}

static KerfTrial
try_level (const KerfMesh *mesh, double z)
{
  KerfTransform identity = kerf_transform_identity ();
  g_autoptr (KerfSketch) sketch = kerf_sketch_new (mesh, 1000, NULL);
  g_autoptr (KerfSweep) sweep = kerf_sweep_new (sketch, kerf_vec3_axis (2), &identity);

  return kerf_sweep_try (sweep, z, &(KerfSplitConstraints){ volume, 0 });
}

static void
test_trials (void)
{
  g_autoptr (KerfMesh) fork = kerf_test_voxels ("######/#.##.#/#.##.#", kerf_vec3 (30, 30, 30));
  g_autoptr (KerfMesh) hollow =
      kerf_test_voxels ("### ### ###/### #.# ###/### ### ###", kerf_vec3 (30, 30, 30));
  g_autoptr (KerfMesh) pins = kerf_test_voxels ("###/#.#", kerf_vec3 (8, 8, 100));
  KerfTrial trial = try_level (fork, 50);

  g_assert_cmpuint (trial.n_parts, ==, 4);
  kerf_assert_near (trial.area, 3600, 1e-6);
  kerf_assert_near (trial.weakest_fraction, 0.25, 1e-9);

  /* The cavity's halves are pockets, not pieces. */
  trial = try_level (hollow, 45);
  g_assert_cmpuint (trial.n_parts, ==, 2);
  kerf_assert_near (trial.area, 7200, 1e-6);
  kerf_assert_near (trial.flaw, 0, 1e-9);
  g_assert_cmpfloat (try_level (hollow, 31).flaw, >, 0.1);

  g_assert_cmpfloat (try_level (pins, 180).estimate, ==, 3);
  g_assert_true (isinf (try_level (pins, 192).estimate));
}

static void
test_locked (void)
{
  g_autoptr (KerfMesh) mesh = kerf_test_box (0, 0, 0, 500, 190, 190);
  const KerfMesh *meshes[] = { mesh };
  KerfSplitOptions options = tight_options ();
  KerfCut earlier[2] = {
    { { kerf_vec3 (0, 50, 0), kerf_vec3_axis (1) }, options.joint, options.dowels },
    { { kerf_vec3 (60, 0, 0), kerf_vec3_axis (0) }, options.joint, options.dowels, { 1, 0 }, TRUE }
  };
  g_autoptr (GArray) cuts = kerf_split_find_cuts (meshes, NULL, 1, earlier, 2, &options, NULL, NULL);

  g_assert_cmpuint (cuts->len, ==, 2);
  g_assert_true (g_array_index (cuts, KerfCut, 0).locked);
  g_assert_cmpfloat (g_array_index (cuts, KerfCut, 0).plane.point.x, ==, 60);
  g_assert_cmpuint (check_cuts (meshes, 1, cuts, &options), ==, 3);
}

/* Each cut keeps to its own solid, though its plane passes through the others. */
static void
test_several (void)
{
  g_autoptr (KerfMesh) pair =
      kerf_test_join (kerf_test_box (0, 0, 0, 400, 150, 150), kerf_test_box (0, 160, 0, 400, 310, 150));
  g_autoptr (KerfMesh) small = kerf_test_box (100, 320, 0, 300, 340, 150),
                       touching = kerf_test_box (0, 0, 150, 400, 150, 290);
  const KerfMesh *meshes[] = { pair, small, touching };
  KerfSplitOptions options = tight_options ();
  g_autoptr (GArray) cuts = kerf_split_find_cuts (meshes, NULL, 3, NULL, 0, &options, NULL, NULL);

  g_assert_cmpuint (cuts->len, ==, 3);
  g_assert_cmpuint (check_cuts (meshes, 3, cuts, &options), ==, 7);
}

static void
test_any_threads (void)
{
  g_autoptr (KerfMesh) mesh = kerf_shape_torus (190, 50, 64);
  const KerfMesh *meshes[] = { mesh };
  KerfSplitOptions options = tight_options ();
  GArray *cuts[2];

  for (int run = 0; run < 2; run++)
    {
      _Atomic double progress = 0;
      KerfJob job = kerf_job_make (NULL, &progress);

      kerf_parallel_set_threads (run ? 3 : 1);
      cuts[run] = kerf_split_find_cuts (meshes, NULL, 1, NULL, 0, &options, &job, NULL);
      g_assert_cmpfloat (progress, ==, 1);
    }
  kerf_parallel_set_threads (0);

  /* A grid would make eight. */
  g_assert_cmpuint (check_cuts (meshes, 1, cuts[0], &options), <=, 6);
  g_assert_cmpuint (cuts[0]->len, ==, cuts[1]->len);
  for (guint i = 0; i < cuts[0]->len; i++)
    g_assert_cmpmem (&g_array_index (cuts[0], KerfCut, i).plane, sizeof (KerfPlane),
                     &g_array_index (cuts[1], KerfCut, i).plane, sizeof (KerfPlane));
  g_array_unref (cuts[0]);
  g_array_unref (cuts[1]);
}

static void
assert_refused (const KerfMesh *mesh, KerfVec3 build_volume, const KerfJob *job, GQuark domain, int code)
{
  KerfSplitOptions options = kerf_split_options_default (build_volume);
  g_autoptr (GError) error = NULL;

  g_assert_null (kerf_split_find_cuts (&mesh, NULL, 1, NULL, 0, &options, job, &error));
  g_assert_error (error, domain, code);
}

static void
test_refusals (void)
{
  g_autoptr (KerfMesh) cube = kerf_test_box (0, 0, 0, 400, 400, 400),
                       foil = kerf_test_box (0, 0, 0, 4000, 4000, 0.5);
  g_autoptr (KerfMesh) small = kerf_test_box (0, 0, 0, 15, 15, 15);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  KerfJob job = kerf_job_make (cancellable, NULL);

  assert_refused (cube, kerf_vec3 (250, 0, 210), NULL, KERF_ERROR, KERF_ERROR_SETTING);
  assert_refused (cube, kerf_vec3 (20, 20, 20), NULL, KERF_ERROR, KERF_ERROR_LIMIT);
  assert_refused (cube, kerf_vec3 (1e-9, 1e-9, 1e-9), NULL, KERF_ERROR, KERF_ERROR_LIMIT);
  assert_refused (foil, kerf_vec3 (100, 100, 100), NULL, KERF_ERROR, KERF_ERROR_LIMIT);
  assert_refused (small, kerf_vec3 (9, 9, 9), NULL, KERF_ERROR, KERF_ERROR_IMPOSSIBLE);
  g_cancellable_cancel (cancellable);
  assert_refused (cube, volume, &job, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

static gpointer
cancel_once_under_way (gpointer data)
{
  const KerfJob *job = data;

  while (*job->progress < 0.05)
    g_usleep (1000);
  g_cancellable_cancel (job->cancellable);
  return NULL;
}

static void
test_cancel_midway (void)
{
  g_autoptr (KerfMesh) ball = kerf_shape_sphere (600, 48);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  _Atomic double progress = 0;
  KerfJob job = kerf_job_make (cancellable, &progress);
  GThread *thread = g_thread_new ("cancel", cancel_once_under_way, &job);

  assert_refused (ball, volume, &job, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  g_thread_join (thread);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/split/trials", test_trials);
  g_test_add_func ("/split/fewest", test_fewest);
  g_test_add_func ("/split/overlapping-shells", test_overlapping_shells);
  g_test_add_func ("/split/margin-and-joints", test_margin_and_joints);
  g_test_add_func ("/split/strongest", test_strongest);
  g_test_add_func ("/split/locked", test_locked);
  g_test_add_func ("/split/several", test_several);
  g_test_add_func ("/split/any-threads", test_any_threads);
  g_test_add_func ("/split/refusals", test_refusals);
  g_test_add_func ("/split/cancel-midway", test_cancel_midway);
  g_test_add_func ("/split/plain-shapes-are-cut-square", test_plain_shapes_are_cut_square);
  return g_test_run ();
}

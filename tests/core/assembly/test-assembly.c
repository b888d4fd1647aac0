#include "assembly/assembly.h"
#include "kerf-test.h"
#include "query/bvh.h"

/* Whether a point just inside a face of @a, moved by @shift, is inside @b. */
static gboolean
pokes_into (const KerfMesh *a, KerfVec3 shift, const KerfMesh *b)
{
  g_autoptr (KerfBvh) bvh = kerf_bvh_new (b, NULL);

  for (guint32 t = 0; t < a->n_triangles; t++)
    {
      KerfVec3 middle =
          kerf_vec3_lerp (kerf_mesh_corner (a, t, 0),
                          kerf_vec3_lerp (kerf_mesh_corner (a, t, 1), kerf_mesh_corner (a, t, 2), 0.5), 0.6);

      if (kerf_bvh_winding (bvh,
                            kerf_vec3_step (kerf_vec3_add (middle, shift), kerf_mesh_normal (a, t), -0.01)))
        return TRUE;
    }
  return FALSE;
}

/* Every step and the exploded view are played through on the real pieces. */
static KerfAssembly *
plan_soundly (const KerfMesh *mesh, const KerfCut *cuts, guint n_cuts)
{
  g_autoptr (KerfCutResult) result = kerf_cut_meshes (&mesh, NULL, 1, cuts, n_cuts, FALSE, NULL, NULL);
  KerfAssembly *assembly = kerf_assembly_plan (result, NULL);
  g_autofree guint *times_closed = g_new0 (guint, result->n_contacts);

  for (guint index = 0; index < assembly->n_steps; index++)
    {
      KerfAssemblyStep step = assembly->steps[index];
      g_autofree gboolean *closed = kerf_assembly_mark_contacts (assembly, index, result);

      kerf_assert_near (kerf_vec3_length (step.direction), 1, 1e-9);
      for (guint i = 0; i < result->n_contacts; i++)
        times_closed[i] += closed[i];
      for (guint moving = step.middle; moving < step.end; moving++)
        for (guint fixed = step.begin; fixed < step.middle; fixed++)
          for (int way = 1; way < 100; way *= 3)
            g_assert_false (pokes_into (result->pieces[assembly->order[moving]].mesh,
                                        kerf_vec3_scale (step.direction, -way),
                                        result->pieces[assembly->order[fixed]].mesh));
    }
  for (guint i = 0; i < result->n_contacts; i++)
    {
      KerfContact contact = result->contacts[i];
      KerfVec3 apart = kerf_vec3_sub (assembly->explode[contact.above], assembly->explode[contact.below]);

      g_assert_cmpuint (times_closed[i], ==, 1);
      g_assert_cmpfloat (kerf_vec3_length (apart), >, 10);
      g_assert_false (
          pokes_into (result->pieces[contact.above].mesh, apart, result->pieces[contact.below].mesh));
    }
  return assembly;
}

static KerfCut
cut_across (int axis, KerfJointKind kind)
{
  return kerf_cut_default ((KerfPlane){ kerf_vec3 (50, 50, 50), kerf_vec3_axis (axis) }, kind);
}

static void
test_one_joint (void)
{
  g_autoptr (KerfMesh) cube = kerf_test_box (0, 0, 0, 100, 100, 100);
  KerfCut cut = cut_across (0, KERF_JOINT_STAIR);
  g_autoptr (KerfAssembly) stair = plan_soundly (cube, &cut, 1), dovetail = NULL;
  g_autofree char *text = kerf_assembly_describe_step (stair, 0);

  g_assert_cmpstr (text, ==, "Fit piece 2 to piece 1 along −X.");
  g_assert_null (kerf_assembly_describe_lock (stair));

  cut = cut_across (0, KERF_JOINT_DOVETAIL);
  cut.joint.along = kerf_vec3_axis (1);
  dovetail = plan_soundly (cube, &cut, 1);
  kerf_assert_near (fabs (dovetail->steps[0].direction.z), 1, 1e-9);
}

static void
test_grids (void)
{
  g_autoptr (KerfMesh) cube = kerf_test_box (0, 0, 0, 100, 100, 100);

  for (KerfJointKind kind = 0; kerf_joint_shapes[kind].choice.name; kind++)
    {
      KerfCut cuts[] = { cut_across (0, kind), cut_across (1, kind), cut_across (2, kind) };
      g_autoptr (KerfAssembly) assembly = plan_soundly (cube, cuts, kind == KERF_JOINT_DOVETAIL ? 2 : 3);

      g_assert_cmpuint (assembly->n_steps, ==, assembly->n_pieces - 1);
      for (guint i = 0; i < assembly->n_steps && kind == KERF_JOINT_FLAT; i++)
        g_assert_cmpuint (assembly->steps[i].end - assembly->steps[i].middle, ==, 1);
    }
}

/* Each quarter has dowels in two directions, so only halves can part. */
static void
test_lock (void)
{
  g_autoptr (KerfMesh) cube = kerf_test_box (0, 0, 0, 100, 100, 100);
  KerfCut cuts[] = { cut_across (0, KERF_JOINT_FLAT), cut_across (1, KERF_JOINT_FLAT) };
  g_autoptr (KerfAssembly) assembly = NULL;
  g_autofree char *warning = NULL, *last = NULL;

  cuts[0].dowels.mode = cuts[1].dowels.mode = KERF_DOWELS_SPREAD;
  cuts[0].dowels.count = cuts[1].dowels.count = 8;
  assembly = plan_soundly (cube, cuts, 2);
  warning = kerf_assembly_describe_lock (assembly);
  last = kerf_assembly_describe_step (assembly, 2);
  g_assert_nonnull (strstr (warning, "pieces 1–4 lock"));
  g_assert_cmpstr (last, ==, "Fit pieces 3, 4 together to pieces 1, 2 along −X.");
}

static void
test_obstruction (void)
{
  g_autoptr (KerfMesh) frame = kerf_test_voxels ("### #.# ###", kerf_vec3 (10, 10, 10));
  g_autoptr (KerfMesh) peg = kerf_test_box (10, 10, -30, 20, 20, -10),
                       wide = kerf_test_box (10, 10, -30, 21, 20, -10);

  g_assert_false (kerf_mesh_runs_into (peg, kerf_vec3 (0, 0, 1), frame));
  g_assert_true (kerf_mesh_runs_into (wide, kerf_vec3 (0, 0, 1), frame));
  g_assert_false (kerf_mesh_runs_into (wide, kerf_vec3 (0, 0, -1), frame));
}

/* The hook's tip hangs over the post, which therefore cannot be lowered into place after it. */
static void
test_overhang (void)
{
  g_autoptr (KerfMesh) hook = kerf_test_voxels ("###/#.#/#.#/#../###", kerf_vec3 (20, 20, 20));
  KerfCut cut = kerf_cut_default ((KerfPlane){ kerf_vec3 (0, 0, 30), kerf_vec3_axis (2) }, KERF_JOINT_FLAT);
  g_autoptr (KerfAssembly) assembly = plan_soundly (hook, &cut, 1);

  g_assert_cmpuint (assembly->n_steps, ==, 2);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/assembly/one-joint", test_one_joint);
  g_test_add_func ("/assembly/grids", test_grids);
  g_test_add_func ("/assembly/lock", test_lock);
  g_test_add_func ("/assembly/obstruction", test_obstruction);
  g_test_add_func ("/assembly/overhang", test_overhang);
  return g_test_run ();
}

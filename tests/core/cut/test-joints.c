#include "kerf-test-cut.h"
#include "query/bvh.h"

/* Through the middle of make_bar(). */
static KerfCut
make_cut (KerfJointKind kind, guint steps, double width, double height, double clearance)
{
  KerfCut cut = kerf_test_level_cut (0);

  cut.joint = (KerfJoint){ kind, kerf_vec3_axis (0), steps, width, height, .clearance = clearance };
  return cut;
}

static KerfMesh *
make_bar (void)
{
  return kerf_test_box (-20, -10, -50, 20, 10, 50);
}

static void
test_glue_areas (void)
{
  g_autoptr (KerfMesh) bar = make_bar ();
  const struct
  {
    KerfCut cut;
    double length;
    guint n_normals;
  } cases[] = {
    { make_cut (KERF_JOINT_STAIR, 4, 10, 10, 0), 70, 2 },
    { make_cut (KERF_JOINT_TEETH, 5, 8, 3, 0), 50, 2 },
    { make_cut (KERF_JOINT_DOVETAIL, 2, 20, 8, 0), 40 + 4 * (2 + hypot (2, 8)), 3 },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (KerfCutResult) result = kerf_test_cut (bar, &cases[i].cut, 1, FALSE);

      g_assert_cmpuint (result->n_pieces, ==, 2);
      kerf_assert_near (kerf_test_volume (result->pieces[0].mesh), 40000, 1e-8);
      kerf_assert_near (result->cuts[0].flat_area, 800, 1e-8);
      kerf_assert_near (result->cuts[0].glue_area, 20 * cases[i].length, 1e-8);
      kerf_assert_near (result->contacts[0].area, 20 * cases[i].length, 1e-8);
      g_assert_cmpuint (result->contacts[0].n_normals, ==, cases[i].n_normals);
    }
}

/* From the middle of each mating face of one piece, the other piece is exactly the clearance away. */
static void
test_clearance_is_the_true_gap (void)
{
  g_autoptr (KerfMesh) bar = make_bar ();

  for (KerfJointKind kind = KERF_JOINT_FLAT; kind <= KERF_JOINT_DOVETAIL; kind++)
    {
      KerfCut cut = make_cut (kind, 3, 12, 7, 0.4);
      g_autoptr (KerfCutResult) result = kerf_test_cut (bar, &cut, 1, FALSE);
      g_autoptr (KerfBvh) below = kerf_bvh_new (result->pieces[0].mesh, NULL),
                          above = kerf_bvh_new (result->pieces[1].mesh, NULL);
      guint n_points;
      g_autofree KerfVec2 *profile = kerf_joint_dup_profile (&cut.joint, 0, -20, 20, &n_points);

      for (guint i = 1; i < n_points; i++)
        {
          KerfVec2 middle = kerf_vec2_lerp (profile[i - 1], profile[i], 0.5);
          KerfHit down, up;

          g_assert_true (kerf_bvh_nearest (below, kerf_vec3 (middle.x, 3, middle.y), 1, &down));
          g_assert_true (kerf_bvh_nearest (above, down.point, 1, &up));
          kerf_assert_near (down.distance, 0.2, 1e-9);
          kerf_assert_near (up.distance, 0.4, 1e-9);
        }
    }
}

static void
test_ways_apart (void)
{
  g_autoptr (KerfMesh) bar = make_bar ();
  KerfCut stair_cut = make_cut (KERF_JOINT_STAIR, 3, 12, 7, 0.2),
          dovetail_cut = make_cut (KERF_JOINT_DOVETAIL, 3, 12, 7, 0.2);
  g_autoptr (KerfCutResult) stair = kerf_test_cut (bar, &stair_cut, 1, FALSE),
                            dovetail = kerf_test_cut (bar, &dovetail_cut, 1, FALSE);
  KerfVec3 directions[KERF_MAX_CONTACT_DIRECTIONS];

  g_assert_true (kerf_contact_allows (stair->contacts, kerf_vec3 (-1, 0, 0)));
  g_assert_false (kerf_contact_allows (stair->contacts, kerf_vec3 (1, 0, 0)));
  g_assert_cmpuint (kerf_contact_list_directions (stair->contacts, directions), ==, 4);
  kerf_assert_vec3_near (directions[0], kerf_vec3_axis (2), 0);
  g_assert_cmpuint (kerf_contact_list_directions (dovetail->contacts, directions), ==, 2);
  g_assert_cmpfloat (fabs (directions[0].y), ==, 1);
}

static KerfJointFit
fit (const KerfMesh *mesh, KerfJoint wish)
{
  KerfPlane plane = kerf_test_level_cut (0).plane;
  g_auto (KerfSeam) seam = { 0 };

  kerf_seam_add_mesh (&seam, mesh, plane);
  return kerf_joint_fit (&wish, plane, &seam);
}

static void
test_fit_to_a_plate (void)
{
  g_autoptr (KerfMesh) plate = kerf_test_box (100, 50, -80, 300, 56, 80);
  KerfJointFit stair = fit (plate, kerf_joint_default (KERF_JOINT_STAIR)),
               tails = fit (plate, kerf_joint_default (KERF_JOINT_DOVETAIL));
  KerfJointFit low = fit (plate, (KerfJoint){ KERF_JOINT_TEETH, .max_reach = 0.5 });

  /* A half lap through the thickness, and tails all along the length. */
  g_assert_cmpfloat (fabs (stair.joint.along.y), ==, 1);
  g_assert_cmpuint (stair.joint.steps, ==, 2);
  kerf_assert_near (fabs (stair.joint.shift), 53, 1e-9);
  kerf_assert_near (stair.flat_area, 1200, 1e-6);
  kerf_assert_near (stair.glue_area, 1200 + 200 * stair.joint.height, 1e-6);
  kerf_assert_near (fabs (tails.joint.along.x) * tails.joint.steps * tails.joint.width, 200, 1e-9);
  g_assert_cmpuint (tails.joint.steps, >, 5);
  g_assert_cmpfloat (low.reach, ==, 0.5);
}

static void
test_fit_follows_a_turned_section (void)
{
  g_autoptr (KerfMesh) plate = kerf_test_box (-100, -3, -80, 100, 3, 80);
  KerfTransform turn = kerf_transform_rotation (kerf_vec3_axis (2), 0.5);
  g_autoptr (KerfMesh) turned = kerf_mesh_transform (plate, turn);
  KerfVec3 along = fit (turned, kerf_joint_default (KERF_JOINT_TEETH)).joint.along;

  kerf_assert_near (fabs (kerf_vec3_dot (along, kerf_transform_direction (&turn, kerf_vec3_axis (0)))), 1,
                    1e-9);
}

/* The slab is thin, but its legs make the section promise room for a tall joint. */
static void
test_fitted_joints_make_no_crumbs (void)
{
  g_autoptr (KerfMesh) table = kerf_test_voxels (
      "#......../#......../#......../#......../#########/#########/........#/........#/........#/........#",
      kerf_vec3 (8, 40, 2));

  for (KerfJointKind kind = KERF_JOINT_STAIR; kind <= KERF_JOINT_DOVETAIL; kind++)
    {
      KerfCut cut = kerf_test_level_cut (10);

      cut.joint.kind = kind;

      g_autoptr (KerfCutResult) result = kerf_test_cut (table, &cut, 1, FALSE);

      g_assert_cmpuint (result->n_pieces, ==, 2);
      g_assert_cmpint (result->cuts[0].joint.kind, ==, kind);
      g_assert_cmpfloat (result->cuts[0].glue_area, >, result->cuts[0].flat_area);
    }
}

static void
test_later_cut_keeps_a_joint (void)
{
  g_autoptr (KerfMesh) bar = make_bar ();
  KerfCut cuts[] = { make_cut (KERF_JOINT_STAIR, 4, 10, 10, 0),
                     kerf_cut_default ((KerfPlane){ kerf_vec3 (0, 5, 0), kerf_vec3_axis (1) },
                                       KERF_JOINT_FLAT) };
  g_autoptr (KerfCutResult) result = kerf_test_cut (bar, cuts, 2, FALSE);

  g_assert_cmpuint (result->n_contacts, ==, 4);
  kerf_assert_near (result->contacts[0].area, 70 * 15, 1e-8);
  kerf_assert_near (result->contacts[1].area, 70 * 5, 1e-8);
}

/* The second cut runs on from a tread of the first, so one flat face holds part of each joint. */
static void
test_joints_in_one_plane_stay_apart (void)
{
  g_autoptr (KerfMesh) bar = make_bar ();
  KerfCut cuts[] = { make_cut (KERF_JOINT_STAIR, 2, 20, 10, 0), kerf_test_level_cut (5) };

  cuts[0].joint.shift = 7;

  g_autoptr (KerfCutResult) result = kerf_test_cut (bar, cuts, 2, FALSE);
  double areas[2] = { 0, 0 };

  for (guint c = 0; c < result->n_contacts; c++)
    areas[result->contacts[c].cut] += result->contacts[c].area;
  kerf_assert_near (areas[0], 50 * 20, 1e-8);
  kerf_assert_near (areas[1], 27 * 20, 1e-8);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/joints/glue-areas", test_glue_areas);
  g_test_add_func ("/joints/clearance-is-the-true-gap", test_clearance_is_the_true_gap);
  g_test_add_func ("/joints/ways-apart", test_ways_apart);
  g_test_add_func ("/joints/fit-to-a-plate", test_fit_to_a_plate);
  g_test_add_func ("/joints/fit-follows-a-turned-section", test_fit_follows_a_turned_section);
  g_test_add_func ("/joints/fitted-joints-make-no-crumbs", test_fitted_joints_make_no_crumbs);
  g_test_add_func ("/joints/later-cut-keeps-a-joint", test_later_cut_keeps_a_joint);
  g_test_add_func ("/joints/joints-in-one-plane-stay-apart", test_joints_in_one_plane_stay_apart);
  return g_test_run ();
}

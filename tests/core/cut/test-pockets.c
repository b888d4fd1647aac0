/* Sockets, engraved numbers and drilled holes. */
#include "cutter/drill.h"
#include "kerf-test-cut.h"
#include "mesh/splice-private.h"
#include "query/bvh.h"
#include "query/shells.h"

static KerfCut
make_cut (KerfPlane plane, KerfJointKind kind, guint count)
{
  KerfCut cut = kerf_cut_default (plane, kind);

  cut.dowels = (KerfDowels){ KERF_DOWELS_SPREAD, count, 4, 6, 1.5 };
  return cut;
}

static const KerfPlane LEVEL = { { { 0, 0, 0 } }, { { 0, 0, 1 } } };

/* Every point of every socket keeps its wall from all else, in the pieces as they were without it. */
static void
assert_walls (const KerfMesh *mesh, const KerfCut *cuts, guint n_cuts, const KerfCutResult *result)
{
  for (guint c = 0; c < n_cuts; c++)
    {
      g_autofree KerfCut *others = kerf_copy (KerfCut, cuts, n_cuts);

      for (guint other = 0; other < n_cuts; other++)
        {
          others[other].dowels.mode = KERF_DOWELS_PLACED;
          others[other].dowels.count = other == c ? 0 : result->cuts[other].n_dowels;
          for (guint d = 0; d < others[other].dowels.count; d++)
            others[other].dowels.places[d] = result->cuts[other].dowels[d].centre;
        }

      g_autoptr (KerfCutResult) bare = kerf_test_cut (mesh, others, n_cuts, FALSE);
      const KerfCutReport *report = &result->cuts[c];
      KerfVec3 axis = report->plane.normal, across = kerf_vec3_perpendicular (axis),
               ahead = kerf_vec3_cross (axis, across);

      for (guint i = 0; i < 2 * report->n_dowels; i++)
        {
          const KerfDowel *dowel = &report->dowels[i / 2];
          g_autoptr (KerfBvh) tree =
              kerf_bvh_new (bare->pieces[i % 2 ? dowel->above : dowel->below].mesh, NULL);

          for (int k = 0; k < 16 * 4; k++)
            {
              double depth = report->joint.clearance / 2 + 1.5 * (1 + (k >> 4)), angle = k * G_PI / 8;
              KerfVec3 point = kerf_vec3_step (
                  kerf_vec3_step (kerf_vec3_step (dowel->centre, axis, i % 2 ? depth : -depth), across,
                                  2 * cos (angle)),
                  ahead, 2 * sin (angle));
              KerfHit hit;

              g_assert_cmpint (kerf_bvh_winding (tree, point), ==, 1);
              g_assert_false (kerf_bvh_nearest (tree, point, 1.5 - 1e-6, &hit));
            }
        }
    }
}

static void
test_spread_dowels (void)
{
  g_autoptr (KerfMesh) block = kerf_test_box (-30, -30, -20, 30, 30, 20);
  KerfCut cut = make_cut (LEVEL, KERF_JOINT_FLAT, 4);
  g_autoptr (KerfCutResult) result = kerf_test_cut (block, &cut, 1, FALSE);
  const KerfDowel *dowels = result->cuts[0].dowels;
  double socket = 6 * 24 * 4 * sin (G_PI / 24);

  g_assert_cmpuint (result->cuts[0].n_dowels, ==, 4);
  kerf_assert_near (kerf_test_volume (result->pieces[0].mesh), 72000 - 4 * socket, 1e-7);
  kerf_assert_near (kerf_test_volume (result->pieces[1].mesh), 72000 - 4 * socket, 1e-7);
  for (int a = 0; a < 4; a++)
    for (int b = 0; b < a; b++)
      g_assert_cmpfloat (kerf_vec3_distance (dowels[a].centre, dowels[b].centre), >, 40);
  g_assert_true (kerf_contact_allows (result->contacts, kerf_vec3_axis (2)));
  g_assert_false (kerf_contact_allows (result->contacts, kerf_vec3_axis (0)));

  g_autoptr (KerfMesh) pin = kerf_cut_report_make_pin (&result->cuts[0]);

  kerf_assert_solid (pin);
  kerf_assert_vec3_near (kerf_box_size (pin->box), kerf_vec3 (3.8, 3.8, 11.2), 1e-9);
}

static void
test_walls_hold_at_any_depth (void)
{
  g_autoptr (KerfMesh) cone =
      kerf_shape_revolve ((KerfVec2[]){ { 0, -20 }, { 50, -20 }, { 5, 20 }, { 0, 20 } }, 4, 24);
  g_autoptr (KerfMesh) bubble = kerf_test_box (-20, -20, -7, -5, 5, -5);
  g_autoptr (KerfMesh) part = kerf_test_join (kerf_mesh_ref (cone), kerf_mesh_reverse (bubble));
  KerfCut cuts[] = { make_cut (LEVEL, KERF_JOINT_FLAT, 32),
                     make_cut ((KerfPlane){ kerf_vec3 (4, 0, 0), kerf_vec3 (4, 1, 1) }, KERF_JOINT_STAIR,
                               32) };
  g_autoptr (KerfCutResult) result = kerf_test_cut (part, cuts, 2, FALSE);

  for (int c = 0; c < 2; c++)
    {
      g_assert_cmpuint (result->cuts[c].n_dowels, >=, 4);
      g_assert_cmpuint (result->cuts[c].n_dowels + result->cuts[c].n_dowels_missing, ==, 32);
    }
  assert_walls (part, cuts, 2, result);
}

static void
test_dowels_find_a_narrow_wall (void)
{
  g_autoptr (KerfMesh) tube =
      kerf_shape_revolve ((KerfVec2[]){ { 300, -20 }, { 307.3, -20 }, { 307.3, 20 }, { 300, 20 } }, 4, 7 * 9);
  g_autoptr (KerfMesh) sheet = kerf_test_box (0, 0, -20, 80, 5, 20);
  KerfCut cut = make_cut (LEVEL, KERF_JOINT_FLAT, 6);
  g_autoptr (KerfCutResult) found = kerf_test_cut (tube, &cut, 1, FALSE),
                            none = kerf_test_cut (sheet, &cut, 1, FALSE);

  g_assert_cmpuint (found->cuts[0].n_dowels, ==, 6);
  g_assert_cmpuint (none->cuts[0].n_dowels_missing, ==, 6);

  cut.dowels.diameter = cut.dowels.depth = 0;

  g_autoptr (KerfCutResult) fitted = kerf_test_cut (sheet, &cut, 1, FALSE);

  g_assert_cmpuint (fitted->cuts[0].n_dowels, ==, 6);
  g_assert_cmpfloat (fitted->cuts[0].dowel_diameter, ==, 2);
}

static void
test_placed_dowels (void)
{
  g_autoptr (KerfMesh) block = kerf_test_box (-30, -30, -20, 30, 30, 20);
  KerfCut cut = make_cut (LEVEL, KERF_JOINT_STAIR, 6);
  const struct
  {
    double x, y;
    KerfDowelState state;
  } cases[] = {
    { 15, 26.5, KERF_DOWEL_SOUND }, { -15, 26.6, KERF_DOWEL_THIN_WALL }, { 15, 21.1, KERF_DOWEL_TOO_NEAR },
    { 15, 21, KERF_DOWEL_SOUND },   { 3, 0, KERF_DOWEL_THIN_WALL },      { 40, 0, KERF_DOWEL_OFF_JOINT },
  };

  cut.joint = (KerfJoint){ KERF_JOINT_STAIR, kerf_vec3_axis (0), 2, 30, 8 };
  cut.dowels.mode = KERF_DOWELS_PLACED;
  for (int i = 0; i < 6; i++)
    cut.dowels.places[i] = kerf_vec3 (cases[i].x, cases[i].y, 99);

  g_autoptr (KerfCutResult) result = kerf_test_cut (block, &cut, 1, FALSE);

  for (int i = 0; i < 6; i++)
    g_assert_cmpint (result->cuts[0].dowels[i].state, ==, cases[i].state);
  kerf_assert_vec3_near (result->cuts[0].dowels[0].centre, kerf_vec3 (15, 26.5, 4), 1e-9);
  g_assert_cmpuint (result->cuts[0].n_dowels_missing, ==, 4);

  cut.joint.kind = KERF_JOINT_TEETH;
  kerf_assert_cut_fails (block, cut, KERF_ERROR_SETTING, "flat and stair");
}

/* A "2" has its upper stem on the right and its lower one on the left, seen from outside the piece. */
static void
assert_shows_two (const KerfMesh *mesh, double side)
{
  g_autoptr (KerfBvh) tree = kerf_bvh_new (mesh, NULL);
  double stroke = 14.0 / 9;
  KerfVec3 right = kerf_vec3_axis (0), up = kerf_vec3 (0, -side, 0), middle = kerf_vec3 (0, 0, 0.3 * side);

  for (int x = -1; x <= 1; x += 2)
    for (int y = -1; y <= 1; y += 2)
      g_assert_cmpint (
          kerf_bvh_winding (tree, kerf_vec3_step (kerf_vec3_step (middle, right, 1.5 * x * stroke), up,
                                                  (1 + 1.5 * y) * stroke)),
          ==, x != y);
}

static void
test_numbers (void)
{
  g_autoptr (KerfMesh) block = kerf_test_box (-30, -30, -20, 30, 30, 20),
                       rod = kerf_test_box (0, 0, -20, 4, 4, 20);
  g_autoptr (KerfMesh) tall = kerf_test_box (-30, -30, -40, 30, 30, 20);
  KerfCut cuts[] = { kerf_test_level_cut (0), kerf_test_level_cut (-20) };
  g_autoptr (KerfCutResult) result = kerf_test_cut (block, cuts, 1, TRUE),
                            cramped = kerf_test_cut (rod, cuts, 1, TRUE);
  g_autoptr (KerfCutResult) three = kerf_test_cut (tall, cuts, 2, TRUE);

  /* The bar under the digit is 4 squares of the stroke's width, and the "2" is 16. */
  kerf_assert_near (kerf_test_volume (result->pieces[1].mesh), 72000 - 0.6 * 20 * pow (14.0 / 9, 2), 1e-7);
  g_assert_true (result->pieces[0].engraved);
  g_assert_false (cramped->pieces[0].engraved);
  assert_shows_two (result->pieces[1].mesh, 1);
  assert_shows_two (three->pieces[1].mesh, -1);
}

static void
test_every_digit_is_closed (void)
{
  g_autoptr (KerfMesh) bar = kerf_test_box (-12, -12, 0, 12, 12, 120);
  KerfCut cuts[11];

  for (int c = 0; c < 11; c++)
    cuts[c] = kerf_test_level_cut (10 + 10 * c);

  g_autoptr (KerfCutResult) result = kerf_test_cut (bar, cuts, 11, TRUE);

  for (guint p = 0; p < 12; p++)
    {
      const KerfMesh *mesh = result->pieces[p].mesh;

      g_assert_true (result->pieces[p].engraved);
      g_assert_cmpuint (2 * mesh->n_vertices - mesh->n_triangles, ==, 4);
    }
}

static KerfMesh *
make_hollow (double side, double wall)
{
  g_autoptr (KerfMesh) inner = kerf_test_box (wall, wall, wall, side - wall, side - wall, side - wall);

  return kerf_test_join (kerf_test_box (0, 0, 0, side, side, side), kerf_mesh_reverse (inner));
}

static void
test_drill_pierces_one_wall (void)
{
  g_autoptr (KerfMesh) hollow = make_hollow (20, 2), bubble = kerf_test_box (10.5, 10.5, 0.5, 11, 11, 1);
  g_autoptr (KerfMesh) part = kerf_test_join (kerf_mesh_ref (hollow), kerf_mesh_reverse (bubble));

  for (int tilt = 0; tilt < 3; tilt++)
    {
      KerfDrill drill = { kerf_vec3 (10, 10, 0), kerf_vec3_normalize (kerf_vec3 (0.2 * tilt, 0, 1)), 4 };
      g_autoptr (KerfMesh) drilled = kerf_mesh_drill (part, drill, NULL, NULL);
      guint32 n_shells;

      kerf_assert_solid (drilled);
      kerf_assert_near (kerf_test_volume (drilled), 8000 - 4096 - 8 * G_PI / drill.direction.z, 1e-8);
      g_free (kerf_mesh_label_shells (drilled, NULL, &n_shells));
      g_assert_cmpuint (n_shells, ==, 1);
    }
}

static void
test_drill_refusals (void)
{
  g_autoptr (KerfMesh) hollow = make_hollow (20, 2);
  const KerfDrill drills[] = { { { { 30, 10, 0 } }, { { 0, 0, 1 } }, 4 },
                               { { { 3, 10, 0 } }, { { 0, 0, 1 } }, 4 },
                               { { { 10, 10, 0 } }, { { 0, 0, 1 } }, 90 },
                               { { { 10, 10, 0 } }, { { 0, 0, 1 } }, 0 } };

  for (size_t i = 0; i < G_N_ELEMENTS (drills); i++)
    {
      g_autoptr (GError) error = NULL;

      g_assert_null (kerf_mesh_drill (hollow, drills[i], NULL, &error));
      g_assert_error (error, KERF_ERROR,
                      (drills[i].diameter > 0 ? KERF_ERROR_IMPOSSIBLE : KERF_ERROR_SETTING));
    }
}

static void
test_validator (void)
{
  g_autoptr (KerfMesh) box = kerf_test_box (0, 0, 0, 40, 40, 40);
  g_auto (KerfSplice) splice = { 0 };
  KerfCut cut = kerf_cut_default ((KerfPlane){ kerf_vec3 (20, 20, 20), kerf_vec3_axis (2) }, KERF_JOINT_FLAT);

  cut.dowels.mode = KERF_DOWELS_SPREAD;
  kerf_splice_init (&splice, box);
  splice.dropped[0] = TRUE;

  g_autoptr (KerfMesh) open = kerf_splice_build (&splice, NULL);
  g_autoptr (KerfCutResult) result = kerf_test_cut (box, &cut, 1, FALSE);

  g_assert_true (kerf_cut_result_is_valid (result));
  for (int fault = 0; fault < 6; fault++)
    {
      KerfPiece pieces[] = { result->pieces[0], result->pieces[1] };
      KerfCutReport report = result->cuts[0];
      KerfContact contact = result->contacts[0];

      if (fault == 0)
        pieces[1].mesh = open;
      pieces[0].source += fault == 1;
      contact.above -= fault == 2;
      contact.area *= fault != 3;
      contact.n_dowels += fault == 4;
      report.dowels[0].below += fault == 5;
      g_assert_false (kerf_cut_result_is_valid (&(KerfCutResult){ pieces, 2, &report, 1, &contact, 1, 2 }));
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/pockets/spread-dowels", test_spread_dowels);
  g_test_add_func ("/pockets/walls-hold-at-any-depth", test_walls_hold_at_any_depth);
  g_test_add_func ("/pockets/dowels-find-a-narrow-wall", test_dowels_find_a_narrow_wall);
  g_test_add_func ("/pockets/placed-dowels", test_placed_dowels);
  g_test_add_func ("/pockets/numbers", test_numbers);
  g_test_add_func ("/pockets/every-digit-is-closed", test_every_digit_is_closed);
  g_test_add_func ("/pockets/drill-pierces-one-wall", test_drill_pierces_one_wall);
  g_test_add_func ("/pockets/drill-refusals", test_drill_refusals);
  g_test_add_func ("/pockets/validator", test_validator);
  return g_test_run ();
}

/* Where the bed is shown, what a group of bodies is called, and what a change of joint keeps. */
#include "cut/cut.h"
#include "document/kerf-body-group.h"
#include "kerf-test.h"
#include "machine/kerf-bed.h"

static const KerfVec3 ROOM = { { 200, 100, 50 } };

static KerfBox
cube_at (double x, double y, double z)
{
  return (KerfBox){ kerf_vec3 (x, y, z), kerf_vec3 (x + 20, y + 20, z + 20) };
}

static KerfBox
assert_follows (KerfBox shown, KerfBox box, double x, double y, double z)
{
  KerfBox bed = kerf_bed_follow (shown, box, ROOM);

  kerf_assert_vec3_near (bed.min, kerf_vec3 (x, y, z), 0);
  kerf_assert_vec3_near (kerf_box_size (bed), ROOM, 0);
  return bed;
}

static void
test_bed (void)
{
  KerfBox bed = assert_follows (kerf_box_empty (), cube_at (0, 0, 0), -90, -40, 0);

  assert_follows (bed, cube_at (-50, 10, 7), -90, -40, 7);
  assert_follows (bed, cube_at (-500, 10, 7), -590, -30, 7);
  assert_follows (bed, cube_at (5, 5, 0), 0, 0, 0);
  /* Centred on the machine's bed, but wider than it. */
  assert_follows (bed, (KerfBox){ kerf_vec3 (-50, 40, 0), kerf_vec3 (250, 60, 9) }, 0, 0, 0);
}

static void
assert_named (const char *names, const char *expected)
{
  g_autoptr (KerfMesh) mesh = kerf_test_box (0, 0, 0, 1, 1, 1);
  g_autoptr (GPtrArray) bodies = kerf_bodies_new ();
  g_auto (GStrv) each = g_strsplit (names, "|", 0);
  g_autofree char *name = NULL;

  for (guint i = 0; each[i] != NULL; i++)
    g_ptr_array_add (bodies, kerf_body_new (each[i], mesh));
  name = kerf_bodies_dup_name (bodies);
  g_assert_cmpstr (name, ==, expected);
}

static void
test_names (void)
{
  assert_named ("hull-1", "hull-1");
  assert_named ("hull-1|hull-12|hull-2", "hull");
  assert_named ("lid-copy|lid", "lid");
  assert_named ("왼쪽 날개 - 1|왼쪽 날개 - 2", "왼쪽 날개");
  assert_named ("hull|hub", "2 parts");
  assert_named ("hull-1|hull-2|mast", "3 parts");
}

static void
test_changing_a_joint (void)
{
  KerfCut cut = kerf_cut_default ((KerfPlane){ .normal = kerf_vec3_axis (2) }, KERF_JOINT_FLAT);

  cut.dowels.mode = KERF_DOWELS_SPREAD;
  kerf_cut_reset_joint (&cut, KERF_JOINT_STAIR);
  g_assert_cmpfloat (cut.joint.clearance, ==, kerf_joint_default (KERF_JOINT_STAIR).clearance);
  g_assert_cmpint (cut.dowels.mode, ==, KERF_DOWELS_SPREAD);

  cut.joint.clearance = 0.77;
  cut.joint.width = 9;
  kerf_cut_reset_joint (&cut, KERF_JOINT_DOVETAIL);
  g_assert_cmpfloat (cut.joint.clearance, ==, 0.77);
  g_assert_cmpfloat (cut.joint.width, ==, 0);
  g_assert_true (kerf_cut_check (&cut, NULL));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/arranging/bed", test_bed);
  g_test_add_func ("/arranging/names", test_names);
  g_test_add_func ("/arranging/changing-a-joint", test_changing_a_joint);
  return g_test_run ();
}

#include "base/parallel.h"
#include "kerf-test.h"
#include "mesh/twins.h"
#include "mesh/weld.h"
#include "query/shells.h"
#include "repair/repair.h"

#include <string.h>

typedef struct
{
  KerfBuilder faces;
  KerfMesh *mesh;
  KerfRepairReport *report;
} Case;

static void
case_clear (Case *c)
{
  kerf_builder_clear (&c->faces);
  g_clear_pointer (&c->mesh, kerf_mesh_unref);
  g_clear_pointer (&c->report, kerf_repair_report_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Case, case_clear)

/* With corners of its own, as in an STL file. */
static void
add_triangle (Case *c, KerfVec3 first, KerfVec3 second, KerfVec3 third)
{
  KerfVec3 corners[] = { first, second, third };

  for (int k = 0; k < 3; k++)
    {
      guint32 vertex = kerf_builder_add_vertex (&c->faces, corners[k]);

      kerf_array_push (&c->faces.corners, vertex);
    }
}

static void
add_face (Case *c, const KerfMesh *mesh, guint32 t, gboolean turned)
{
  add_triangle (c, kerf_mesh_corner (mesh, t, 0), kerf_mesh_corner (mesh, t, 1 + turned),
                kerf_mesh_corner (mesh, t, 2 - turned));
}

/* Takes @mesh, and leaves out the faces whose normals have a Z above @most_up. */
static void
add_below (Case *c, KerfMesh *mesh, gboolean turned, double most_up)
{
  for (guint32 t = 0; t < mesh->n_triangles; t++)
    if (kerf_mesh_normal (mesh, t).z <= most_up)
      add_face (c, mesh, t, turned);
  kerf_mesh_unref (mesh);
}

static void
add_mesh (Case *c, KerfMesh *mesh, gboolean turned)
{
  add_below (c, mesh, turned, 2);
}

static KerfMesh *
cube (double from, double to)
{
  return kerf_test_box (from, from, from, to, to, to);
}

static void
repair (Case *c)
{
  c->report = kerf_repair_report_new ();
  g_assert_true (kerf_weld_identical (&c->faces, NULL));
  c->mesh = kerf_repair (&c->faces, c->report, NULL, NULL);
  g_assert_true (kerf_mesh_is_valid (c->mesh));
  g_assert_cmpint (kerf_mesh_is_closed (c->mesh), ==,
                   c->mesh->n_triangles > 0 && c->report->counts[KERF_FLAW_OPEN_EDGE] == 0);
}

static void
assert_repairs_to (Case *c, double volume, guint32 n_shells)
{
  guint32 found;

  repair (c);
  kerf_assert_solid (c->mesh);
  kerf_assert_near (kerf_test_volume (c->mesh), volume, 1e-4 * volume);
  g_free (kerf_mesh_label_shells (c->mesh, NULL, &found));
  g_assert_cmpuint (found, ==, n_shells);
}

static void
assert_only_flaw (const Case *c, KerfFlaw flaw, guint count)
{
  for (KerfFlaw other = 0; other < KERF_N_FLAWS; other++)
    {
      g_assert_cmpuint (c->report->counts[other], ==, other == flaw ? count : 0);
      g_assert_cmpint (c->report->marks[other]->len > 0, ==, other == flaw);
    }
}

static void
test_a_sound_mesh_is_unchanged (void)
{
  g_autoptr (KerfMesh) inner = kerf_shape_sphere (3, 12);
  g_autoptr (KerfMesh) mesh = kerf_test_join (
      kerf_test_join (kerf_shape_torus (40, 15, 100), kerf_shape_sphere (9, 12)), kerf_mesh_reverse (inner));
  g_auto (Case) c = { 0 };

  add_mesh (&c, kerf_mesh_ref (mesh), FALSE);
  repair (&c);
  g_assert_true (kerf_repair_report_is_empty (c.report));
  g_assert_cmpuint (c.mesh->n_vertices, ==, mesh->n_vertices);
  g_assert_cmpuint (c.mesh->n_triangles, ==, mesh->n_triangles);
  for (guint32 edge = 0; edge < 3 * mesh->n_triangles; edge++)
    g_assert_true (kerf_vec3_equal (kerf_mesh_corner (c.mesh, edge / 3, edge % 3),
                                    kerf_mesh_corner (mesh, edge / 3, edge % 3)));
}

static void
test_a_clearance_survives_beside_a_hole (void)
{
  g_auto (Case) c = { 0 };

  add_mesh (&c, cube (0, 10), FALSE);
  add_mesh (&c, kerf_test_box (10.00001, 0, 0, 20, 10, 10), FALSE);
  add_below (&c, cube (30, 40), FALSE, 0.5);
  assert_repairs_to (&c, 3000, 3);
  assert_only_flaw (&c, KERF_FLAW_HOLE, 1);
  g_assert_cmpuint (c.mesh->n_vertices, ==, 24);
  for (guint32 t = 0; t < 36; t++)
    g_assert_cmpuint (kerf_mesh_get_tag (c.mesh, t), ==, t < 34 ? 0 : KERF_TAG_FILLED_HOLE);
  kerf_assert_near (kerf_mesh_triangle_centre (c.mesh, 34).z, 40, 1e-9);
}

static void
test_cracks_are_welded (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_auto (Case) c = { 0 };

  add_mesh (&c, cube (0, 10), FALSE);
  for (size_t v = 0; v < c.faces.vertices.count; v++)
    c.faces.vertices.items[v] =
        kerf_vec3_step (c.faces.vertices.items[v], kerf_test_random_direction (random), 5e-5);
  assert_repairs_to (&c, 1000, 1);
  assert_only_flaw (&c, KERF_FLAW_CRACK, 36);
  g_assert_cmpuint (c.mesh->n_triangles, ==, 12);
}

static void
test_an_edge_is_split_where_vertices_lie_on_it (void)
{
  g_autoptr (KerfMesh) fine = kerf_test_voxels ("#### #### #### ####", kerf_vec3 (2.5, 2.5, 10));
  g_auto (Case) c = { 0 };

  add_below (&c, cube (0, 10), FALSE, 0.5);
  for (guint32 t = 0; t < fine->n_triangles; t++)
    if (kerf_mesh_normal (fine, t).z > 0.5)
      add_face (&c, fine, t, FALSE);
  assert_repairs_to (&c, 1000, 1);
  assert_only_flaw (&c, KERF_FLAW_CRACK, 20);
  for (guint32 t = 0; t < c.mesh->n_triangles; t++)
    g_assert_cmpfloat (kerf_vec3_length (kerf_mesh_area_vector (c.mesh, t)), >, 1);
}

static void
test_collapsed_and_duplicate_triangles_go (void)
{
  g_autoptr (KerfMesh) box = cube (0, 10);
  g_auto (Case) collapsed = { 0 };
  g_auto (Case) doubled = { 0 };

  add_mesh (&collapsed, kerf_mesh_ref (box), FALSE);
  add_triangle (&collapsed, kerf_vec3 (0, 0, 0), kerf_vec3 (0, 0, 0), kerf_vec3 (99, 0, 0));
  assert_repairs_to (&collapsed, 1000, 1);
  assert_only_flaw (&collapsed, KERF_FLAW_COLLAPSED, 1);
  g_assert_cmpfloat (collapsed.mesh->box.max.x, ==, 10);

  add_mesh (&doubled, kerf_mesh_ref (box), FALSE);
  for (guint32 t = 0; t < 12; t += 3)
    add_face (&doubled, box, t, t % 2);
  assert_repairs_to (&doubled, 1000, 1);
  assert_only_flaw (&doubled, KERF_FLAW_DUPLICATE, 4);
}

static void
test_a_doubled_shell_becomes_single (void)
{
  for (int variant = 0; variant < 8; variant++)
    {
      gboolean has_company = variant >> 2;
      g_auto (Case) c = { 0 };

      add_mesh (&c, cube (0, 10), variant & 1);
      add_mesh (&c, cube (0, 10), variant >> 1 & 1);
      if (has_company)
        add_mesh (&c, cube (20, 40), FALSE);
      assert_repairs_to (&c, 1000 + 8000 * has_company, 1 + has_company);
      g_assert_cmpuint (c.report->counts[KERF_FLAW_DUPLICATE], ==, 12);
    }
}

static void
test_solids_that_touch_keep_their_faces (void)
{
  g_autoptr (KerfMesh) box = cube (0, 10);
  g_auto (Case) mirrored = { 0 };
  g_auto (Case) inlaid = { 0 };

  add_mesh (&mirrored, kerf_mesh_ref (box), FALSE);
  add_mesh (&mirrored, kerf_mesh_transform (box, kerf_transform_scaling (kerf_vec3 (-1, 1, 1))), FALSE);
  assert_repairs_to (&mirrored, 2000, 2);
  assert_only_flaw (&mirrored, KERF_FLAW_SHARED_EDGE, 5);

  add_mesh (&inlaid, cube (-10, 20), FALSE);
  add_mesh (&inlaid, kerf_mesh_ref (box), TRUE);
  add_mesh (&inlaid, kerf_mesh_ref (box), FALSE);
  assert_repairs_to (&inlaid, 27000, 3);
  assert_only_flaw (&inlaid, KERF_FLAW_SHARED_EDGE, 18);
}

/* Two blocks share a twisted face, each with its own diagonal, so that they overlap or part a little. */
static void
test_solids_that_share_a_twisted_face_keep_theirs (void)
{
  for (int twist = -1; twist <= 1; twist += 2)
    {
      g_autoptr (KerfMesh) box = cube (0, 10);
      KerfTransform quarter_turn =
          kerf_transform_about (kerf_transform_rotation (kerf_vec3_axis (0), G_PI / 2), kerf_vec3 (0, 5, 5));
      KerfMesh *halves[] = { kerf_mesh_ref (box),
                             kerf_mesh_transform (
                                 box, kerf_transform_then (
                                          quarter_turn, kerf_transform_translation (kerf_vec3 (10, 0, 0)))) };
      g_auto (Case) c = { 0 };

      for (int i = 0; i < 2; i++)
        {
          KerfVec3 *vertices = kerf_copy (KerfVec3, halves[i]->vertices, 8);

          for (int v = 0; v < 8; v++)
            vertices[v].x += kerf_vec3_equal (vertices[v], kerf_vec3 (10, 10, 10)) ? twist * 0.001 : 0;
          add_mesh (&c,
                    kerf_mesh_new_take (vertices, 8, kerf_copy (guint32, halves[i]->corners, 36), 12, NULL),
                    FALSE);
          kerf_mesh_unref (halves[i]);
        }
      assert_repairs_to (&c, 2000 + twist * 0.001 * 100 / 6, 2);
      assert_only_flaw (&c, KERF_FLAW_SHARED_EDGE, 4);
    }
}

static void
test_turned_faces_follow_the_majority (void)
{
  g_autoptr (KerfMesh) box = cube (0, 10);
  g_auto (Case) c = { 0 };

  for (guint32 t = 0; t < 12; t++)
    add_face (&c, box, t, t % 4 == 0);
  assert_repairs_to (&c, 1000, 1);
  assert_only_flaw (&c, KERF_FLAW_FLIPPED, 3);
}

static void
test_cavities_stay_cavities (void)
{
  for (int turned = 0; turned < 2; turned++)
    {
      g_auto (Case) c = { 0 };

      add_mesh (&c, cube (10, 20), turned);
      add_mesh (&c, cube (5, 25), !turned);
      add_mesh (&c, cube (0, 30), turned);
      assert_repairs_to (&c, 27000 - 8000 + 1000, 3);
      g_assert_cmpuint (c.report->counts[KERF_FLAW_INSIDE_OUT], ==, 3 * turned);
    }
}

static void
test_an_inverted_shell_that_pokes_out_is_no_cavity (void)
{
  g_auto (Case) c = { 0 };

  add_mesh (&c, cube (0, 30), FALSE);
  add_mesh (&c, kerf_test_box (10, 10, 10, 32, 20, 20), TRUE);
  assert_repairs_to (&c, 27000 + 2200, 2);
  assert_only_flaw (&c, KERF_FLAW_INSIDE_OUT, 1);
}

static void
test_fins_and_scraps_go (void)
{
  g_auto (Case) c = { 0 };

  add_mesh (&c, cube (0, 10), FALSE);
  add_triangle (&c, kerf_vec3 (0, 0, 0), kerf_vec3 (10, 0, 0), kerf_vec3 (5, -5, -5));
  add_triangle (&c, kerf_vec3 (20, 0, 0), kerf_vec3 (21, 0, 0), kerf_vec3 (20, 1, 0));
  assert_repairs_to (&c, 1000, 1);
  assert_only_flaw (&c, KERF_FLAW_STRAY, 2);
}

static void
test_fins_need_a_surface_to_stand_on (void)
{
  g_auto (Case) c = { 0 };

  for (int i = 0; i < 3; i++)
    add_triangle (&c, kerf_vec3 (0, 0, 0), kerf_vec3 (0, 0, 10), kerf_vec3 (cos (2 * i), sin (2 * i), 0));
  repair (&c);
  g_assert_cmpuint (c.mesh->n_triangles, >=, 3);
  g_assert_cmpuint (c.report->counts[KERF_FLAW_STRAY], ==, 0);
}

static void
test_a_lost_face_is_capped_around_its_openings (void)
{
  g_auto (Case) c = { 0 };

  add_below (&c, kerf_test_voxels ("##### #.#.# #####", kerf_vec3 (10, 10, 1)), FALSE, 0.5);
  assert_repairs_to (&c, 1300, 1);
  assert_only_flaw (&c, KERF_FLAW_HOLE, 1);
  kerf_assert_near (kerf_mesh_measure (c.mesh).area, 2 * 1300 + 160 + 2 * 40, 1e-9);
}

static void
test_a_long_curved_hole_is_spanned_closely (void)
{
  g_autoptr (KerfMesh) sphere = kerf_shape_sphere (10, 120);
  g_auto (Case) c = { 0 };

  for (guint32 t = 0; t < sphere->n_triangles; t++)
    if (fabs (kerf_mesh_triangle_centre (sphere, t).z) > 0.5 || kerf_mesh_triangle_centre (sphere, t).x > 5)
      add_face (&c, sphere, t, FALSE);
  repair (&c);
  kerf_assert_solid (c.mesh);
  assert_only_flaw (&c, KERF_FLAW_HOLE, 1);
  kerf_assert_near (kerf_test_volume (c.mesh) / kerf_test_volume (sphere), 1, 1e-3);
}

static void
test_a_sheet_stays_open (void)
{
  g_autoptr (KerfMesh) sphere = kerf_shape_sphere (100, 60);
  g_auto (Case) flat = { 0 };
  g_auto (Case) curved = { 0 };

  add_below (&flat, cube (0, 10), FALSE, -0.5);
  repair (&flat);
  assert_only_flaw (&flat, KERF_FLAW_OPEN_EDGE, 4);

  for (guint32 t = 0; t < sphere->n_triangles; t++)
    if (kerf_mesh_triangle_centre (sphere, t).x > 90)
      add_face (&curved, sphere, t, FALSE);
  repair (&curved);
  g_assert_false (kerf_mesh_is_closed (curved.mesh));
  for (KerfFlaw flaw = 0; kerf_flaw_is_mended (flaw); flaw++)
    g_assert_cmpuint (curved.report->counts[flaw], ==, 0);
}

static void
add_spoiled (Case *c, const KerfMesh *mesh, guint32 seed)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);

  for (guint32 t = 0; t < mesh->n_triangles; t++)
    {
      double luck = g_rand_double (random);

      for (int copies = luck < 0.02 ? 0 : luck < 0.05 ? 2 : 1; copies > 0; copies--)
        add_face (c, mesh, t, g_rand_double (random) < 0.2);
    }
  for (size_t v = 0; v < c->faces.vertices.count; v++)
    if (g_rand_boolean (random))
      c->faces.vertices.items[v] =
          kerf_vec3_step (c->faces.vertices.items[v], kerf_test_random_direction (random), 1e-4);
}

static void
test_every_damage_at_once (void)
{
  g_autoptr (KerfMesh) torus = kerf_shape_torus (40, 15, 40);

  for (guint32 seed = 0; seed < 10; seed++)
    {
      g_auto (Case) c = { 0 };

      add_spoiled (&c, torus, seed);
      repair (&c);
      kerf_assert_solid (c.mesh);
      kerf_assert_near (kerf_test_volume (c.mesh) / kerf_test_volume (torus), 1, 2e-3);
    }
}

/* repair() checks the result. Few places make every kind of coincidence common. */
static void
test_random_soups_give_valid_meshes (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (2);

  for (int round = 0; round < 400; round++)
    {
      g_auto (Case) c = { 0 };

      for (int t = 0; t <= round % 50; t++)
        {
          KerfVec3 corners[3];

          for (int i = 0; i < 9; i++)
            corners[i / 3].at[i % 3] = g_rand_int_range (random, 0, 2 + round % 2);
          add_triangle (&c, corners[0], corners[1], corners[2]);
        }
      repair (&c);
    }
}

static void
test_twins_are_the_same_in_any_order (void)
{
  g_autoptr (KerfMesh) torus = kerf_shape_torus (40, 15, 120);
  g_autoptr (GRand) random = g_rand_new_with_seed (3);
  g_autofree guint32 *corners = kerf_new (guint32, 3 * torus->n_triangles + 6);
  guint32 count = torus->n_triangles;

  /* The first triangle comes twice more, once turned, in the last block. */
  memcpy (corners, torus->corners, 3 * count * sizeof *corners);
  for (int i = 0; i < 6; i++)
    corners[3 * count + i] = corners[i < 3 ? i : 5 - i];
  for (int round = 0; round < 2; round++)
    {
      KerfEdgeCensus survey;
      g_autofree guint32 *twins =
          kerf_twins_find (torus->vertices, torus->n_vertices, corners, count + 2, NULL, &survey);
      KerfMesh mesh = { .n_vertices = torus->n_vertices,
                        .n_triangles = count + 2,
                        .vertices = torus->vertices,
                        .corners = corners,
                        .twins = twins };

      g_assert_true (kerf_mesh_is_valid (&mesh));
      g_assert_cmpuint (survey.n_shared, ==, 3);
      g_assert_cmpuint (survey.n_open + survey.n_collapsed + survey.n_unused, ==, 0);
      for (guint32 t = 1; t < count + 2; t++)
        for (guint32 k = 0, other = g_rand_int_range (random, 0, (int) t); k < 3; k++)
          {
            guint32 swapped = corners[3 * t + k];

            corners[3 * t + k] = corners[3 * other + k];
            corners[3 * other + k] = swapped;
          }
    }
}

static void
test_threads_and_cancelling (void)
{
  g_autoptr (KerfMesh) torus = kerf_shape_torus (40, 15, 100);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;
  KerfJob job = kerf_job_make (cancellable, NULL);
  g_auto (Case) one = { 0 };
  g_auto (Case) many = { 0 };

  add_spoiled (&one, torus, 4);
  add_spoiled (&many, torus, 4);
  kerf_parallel_set_threads (1);
  repair (&one);
  kerf_parallel_set_threads (5);
  repair (&many);
  kerf_parallel_set_threads (0);
  g_assert_cmpuint (kerf_test_hash_mesh (one.mesh), ==, kerf_test_hash_mesh (many.mesh));

  add_spoiled (&one, torus, 4);
  g_cancellable_cancel (cancellable);
  g_assert_null (kerf_repair (&one.faces, one.report, &job, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/repair/a-sound-mesh-is-unchanged", test_a_sound_mesh_is_unchanged);
  g_test_add_func ("/repair/a-clearance-survives-beside-a-hole", test_a_clearance_survives_beside_a_hole);
  g_test_add_func ("/repair/cracks-are-welded", test_cracks_are_welded);
  g_test_add_func ("/repair/an-edge-is-split-where-vertices-lie-on-it",
                   test_an_edge_is_split_where_vertices_lie_on_it);
  g_test_add_func ("/repair/collapsed-and-duplicate-triangles-go", test_collapsed_and_duplicate_triangles_go);
  g_test_add_func ("/repair/a-doubled-shell-becomes-single", test_a_doubled_shell_becomes_single);
  g_test_add_func ("/repair/solids-that-touch-keep-their-faces", test_solids_that_touch_keep_their_faces);
  g_test_add_func ("/repair/a-shared-twisted-face", test_solids_that_share_a_twisted_face_keep_theirs);
  g_test_add_func ("/repair/turned-faces-follow-the-majority", test_turned_faces_follow_the_majority);
  g_test_add_func ("/repair/cavities-stay-cavities", test_cavities_stay_cavities);
  g_test_add_func ("/repair/an-inverted-shell-that-pokes-out-is-no-cavity",
                   test_an_inverted_shell_that_pokes_out_is_no_cavity);
  g_test_add_func ("/repair/fins-and-scraps-go", test_fins_and_scraps_go);
  g_test_add_func ("/repair/fins-need-a-surface-to-stand-on", test_fins_need_a_surface_to_stand_on);
  g_test_add_func ("/repair/a-lost-face-is-capped-around-its-openings",
                   test_a_lost_face_is_capped_around_its_openings);
  g_test_add_func ("/repair/a-long-curved-hole-is-spanned-closely",
                   test_a_long_curved_hole_is_spanned_closely);
  g_test_add_func ("/repair/a-sheet-stays-open", test_a_sheet_stays_open);
  g_test_add_func ("/repair/every-damage-at-once", test_every_damage_at_once);
  g_test_add_func ("/repair/random-soups-give-valid-meshes", test_random_soups_give_valid_meshes);
  g_test_add_func ("/repair/twins-are-the-same-in-any-order", test_twins_are_the_same_in_any_order);
  g_test_add_func ("/repair/threads-and-cancelling", test_threads_and_cancelling);
  return g_test_run ();
}

#include "base/parallel.h"
#include "kerf-test.h"
#include "mesh/twins.h"
#include "mesh/weld.h"
#include "query/bvh.h"
#include "query/shells.h"
#include "repair/groups.h"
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

/* A turn that leaves no face along an axis, or none. */
static void
tilt (Case *c, gboolean tilted)
{
  KerfTransform turn = kerf_transform_rotation (kerf_vec3_normalize (kerf_vec3 (3, 1, 2)), 0.7);

  for (size_t v = 0; tilted && v < c->faces.vertices.count; v++)
    {
      KerfVec3 at = kerf_transform_point (&turn, c->faces.vertices.items[v]);

      c->faces.vertices.items[v] = kerf_vec3 ((float) at.x, (float) at.y, (float) at.z);
    }
}

/* Digit i of @facings, from the outside in, is 1 for a shell that faces inward. */
static void
test_nested_shells_follow_the_outermost (void)
{
  const struct
  {
    const char *facings;
    double volume;
    guint n_turned;
  } cases[] = { { "00", 27000 + 8000, 0 },         { "01", 27000 - 8000, 0 },
                { "10", 27000 - 8000, 2 },         { "11", 27000 - 8000, 1 },
                { "011", 27000 - 8000 + 1000, 1 }, { "110", 27000 - 8000 + 1000, 1 },
                { "111", 27000 - 8000 + 1000, 2 }, { "100", 27000 - 8000 + 1000, 2 } };

  for (size_t i = 0; i < 2 * G_N_ELEMENTS (cases); i++)
    {
      const char *facings = cases[i / 2].facings;
      g_auto (Case) c = { 0 };

      for (int k = 0; facings[k] != 0; k++)
        add_mesh (&c, cube (5 * k, 30 - 5 * k), facings[k] == '1');
      tilt (&c, i % 2);
      assert_repairs_to (&c, cases[i / 2].volume, strlen (facings));
      g_assert_cmpuint (c.report->counts[KERF_FLAW_INSIDE_OUT], ==, cases[i / 2].n_turned);
    }
}

/* The ends of the pin lie in the arms of a fork. A slot of 0.01 mm is too narrow for any probe. */
static void
test_a_pin_through_a_fork_is_no_cavity (void)
{
  for (int variant = 1; variant < 4; variant++)
    {
      g_autoptr (KerfMesh) fork = kerf_test_voxels ("### #.#", kerf_vec3 (10, 10, 10));
      double slot = variant == 3 ? 0.01 : 10;
      g_auto (Case) c = { 0 };

      add_mesh (&c, kerf_mesh_ref (fork), variant & 1);
      for (size_t v = 0; v < c.faces.vertices.count; v++)
        if (c.faces.vertices.items[v].x == 20)
          c.faces.vertices.items[v].x = 10 + slot;
      add_mesh (&c, kerf_test_box (0.5, 13, 3, 29.5, 17, 7), variant >> 1);
      assert_repairs_to (&c, 6000 - 100 * slot + 29 * 16, 2);
    }
}

static void
test_a_shell_whose_lobes_cancel_stays (void)
{
  g_auto (Case) c = { 0 };

  /* The top of the box is mirrored, so that its sides cross halfway up. */
  add_mesh (&c, cube (-5, 5), FALSE);
  for (size_t v = 0; v < c.faces.vertices.count; v++)
    c.faces.vertices.items[v].x *= c.faces.vertices.items[v].z > 0 ? -1 : 1;

  double volume = 0;

  for (KerfVec3 *at = c.faces.vertices.items; at < c.faces.vertices.items + 36; at += 3)
    volume += kerf_vec3_dot (at[0], kerf_vec3_cross (at[1], at[2])) / 6;
  kerf_assert_near (volume, 0, 1e-9);
  add_mesh (&c, cube (20, 30), FALSE);
  repair (&c);
  g_assert_cmpuint (c.mesh->n_triangles, ==, 24);
}

/* The cube from 0 to 20: as it is, with other diagonals on some faces, or with more triangles. */
static KerfMesh *
triangulate_cube (int style)
{
  g_autoptr (KerfMesh) plain = cube (0, 20);
  KerfTransform quarter_turn = kerf_transform_rotation (kerf_vec3_axis (0), G_PI / 2);

  if (style >= 2)
    return style == 2 ? kerf_test_voxels ("## ##/## ##", kerf_vec3 (10, 10, 10))
                      : kerf_test_voxels ("##", kerf_vec3 (10, 20, 20));
  if (style == 0)
    return kerf_mesh_ref (plain);

  g_autoptr (KerfMesh) turned =
      kerf_mesh_transform (plain, kerf_transform_about (quarter_turn, kerf_vec3 (10, 10, 10)));
  KerfVec3 *vertices = kerf_copy (KerfVec3, turned->vertices, 8);

  for (int i = 0; i < 24; i++)
    vertices[i / 3].at[i % 3] = fabs (round (vertices[i / 3].at[i % 3]));
  return kerf_mesh_new_take (vertices, 8, kerf_copy (guint32, turned->corners, 36), 12, NULL);
}

static void
test_a_doubled_skin_keeps_its_cavity (void)
{
  for (int variant = 0; variant < 64; variant++)
    {
      g_auto (Case) c = { 0 };

      g_test_message ("variant %d", variant);
      add_mesh (&c, triangulate_cube (0), variant & 1);
      add_mesh (&c, triangulate_cube (variant >> 4), variant >> 1 & 1);
      if (variant >> 2 & 1)
        add_mesh (&c, triangulate_cube (1), variant & 1);
      add_mesh (&c, cube (2, 18), TRUE);
      tilt (&c, variant >> 3 & 1);
      assert_repairs_to (&c, 8000 - 4096, 2);
      g_assert_cmpuint (c.report->counts[KERF_FLAW_DUPLICATE], >=, 12);
    }
}

static void
test_a_doubled_cavity_counts_once (void)
{
  for (int variant = 0; variant < 8; variant++)
    {
      g_auto (Case) c = { 0 };

      add_mesh (&c, cube (-5, 25), FALSE);
      add_mesh (&c, triangulate_cube (0), TRUE);
      add_mesh (&c, triangulate_cube (variant >> 1), TRUE);
      tilt (&c, variant & 1);
      assert_repairs_to (&c, 27000 - 8000, 2);
    }
}

static void
test_shells_that_only_look_alike_both_stay (void)
{
  g_auto (Case) c = { 0 };

  add_mesh (&c, kerf_test_voxels ("##. .#. .##", kerf_vec3 (10, 10, 10)), FALSE);
  add_mesh (&c, kerf_test_voxels (".## .#. ##.", kerf_vec3 (10, 10, 10)), FALSE);
  repair (&c);
  kerf_assert_near (kerf_test_volume (c.mesh), 10000, 1e-6);
}

/* Boxes on a lattice share faces, edges and corners, and may overlap, repeat or all be inside out. */
static void
test_bricks_keep_their_material (void)
{
  for (guint32 seed = 0; seed < 600; seed++)
    {
      g_autoptr (GRand) random = g_rand_new_with_seed (seed);
      g_auto (Case) c = { 0 };
      gboolean filled[4][4][4] = { 0 };

      for (guint32 n = 0; n < 2 + seed % 23; n++)
        {
          int low[3], high[3];

          for (int k = 0; k < 3; k++)
            {
              low[k] = g_rand_int_range (random, 0, 3);
              high[k] = low[k] + 1 + (seed % 2 && g_rand_boolean (random));
            }
          for (int x = low[0]; x < high[0]; x++)
            for (int y = low[1]; y < high[1]; y++)
              for (int z = low[2]; z < high[2]; z++)
                filled[x][y][z] = TRUE;

          /* A mirror image has the other diagonals. */
          double side = g_rand_boolean (random) ? 1 : -1;
          g_autoptr (KerfMesh) box = kerf_test_box (MIN (side * low[0], side * high[0]), low[1], low[2],
                                                    MAX (side * low[0], side * high[0]), high[1], high[2]);

          add_mesh (&c, kerf_mesh_transform (box, kerf_transform_scaling (kerf_vec3 (side, 1, 1))),
                    seed % 3 == 2);
        }
      repair (&c);
      g_test_message ("seed %u", seed);
      g_assert_true (kerf_mesh_is_closed (c.mesh));
      g_assert_cmpuint (c.report->counts[KERF_FLAW_HOLE] + c.report->counts[KERF_FLAW_FLIPPED], ==, 0);
      for (int i = 0; i < 64; i++)
        {
          int x = i % 4, y = i / 4 % 4, z = i / 16;
          int winding =
              kerf_bvh_winding (kerf_mesh_get_bvh (c.mesh, NULL), kerf_vec3 (x + 0.4, y + 0.3, z + 0.5));

          g_assert_cmpint (winding != 0, ==, filled[x][y][z]);
        }
    }
}

static void
test_faces_that_miss_each_other_are_sewn (void)
{
  const double gaps[] = { 0.002, -0.002, 0.05, -0.05, 0.2 };

  for (size_t i = 0; i < 4 * G_N_ELEMENTS (gaps); i++)
    {
      g_autoptr (KerfMesh) coarse = triangulate_cube (0);
      g_autoptr (KerfMesh) fine = triangulate_cube (i / 2 % 2 * 2);
      g_auto (Case) c = { 0 };
      double gap = gaps[i / 4];

      for (int k = 0; k < 2; k++)
        for (guint32 t = 0; t < (k ? fine : coarse)->n_triangles; t++)
          {
            KerfVec3 normal = kerf_mesh_normal (k ? fine : coarse, t);

            if ((normal.x + normal.y + normal.z > 0) != k)
              continue;
            add_face (&c, k ? fine : coarse, t, normal.z > 0.5);
            for (size_t v = c.faces.vertices.count - 3; v < c.faces.vertices.count; v++)
              c.faces.vertices.items[v] = kerf_vec3_step (c.faces.vertices.items[v], normal, gap);
          }
      add_mesh (&c, kerf_test_box (-50, -50, -20, 50, 50, 1), FALSE);
      tilt (&c, i % 2);
      repair (&c);
      kerf_assert_solid (c.mesh);
      kerf_assert_near (kerf_test_volume (c.mesh), 210000 + 8000, 0.1 + 2400 * fabs (gap));
      g_assert_cmpuint (c.report->counts[KERF_FLAW_STRAY] + c.report->counts[KERF_FLAW_HOLE], ==, 0);
    }
}

/* Returns the volume of the whole cylinder. */
static double
add_cylinder_faces (Case *c, guint sides, double turn, gboolean ends)
{
  g_autoptr (KerfMesh) plain = kerf_shape_cylinder (10, 20, sides);
  g_autoptr (KerfMesh) mesh = kerf_mesh_transform (plain, kerf_transform_rotation (kerf_vec3_axis (2), turn));

  for (guint32 t = 0; t < mesh->n_triangles; t++)
    if ((fabs (kerf_mesh_normal (mesh, t).z) > 0.5) == ends)
      add_face (c, mesh, t, FALSE);
  return kerf_test_volume (mesh);
}

static void
test_faces_with_different_facets_are_sewn (void)
{
  const guint sides[] = { 8, 12, 17, 24, 48, 50, 200 };
  const size_t n = G_N_ELEMENTS (sides);

  for (size_t i = 0; i < 2 * n * n; i++)
    {
      g_auto (Case) c = { 0 };
      double wall = add_cylinder_faces (&c, sides[i / 2 % n], 0, FALSE);
      double ends = add_cylinder_faces (&c, sides[i / 2 / n], i % 2 * 0.1, TRUE);

      g_test_message ("%u and %u sides, variant %zu", sides[i / 2 % n], sides[i / 2 / n], i % 2);
      tilt (&c, i % 2);
      repair (&c);
      kerf_assert_solid (c.mesh);
      g_assert_cmpfloat (kerf_test_volume (c.mesh), >, 0.99 * MIN (wall, ends));
      g_assert_cmpfloat (kerf_test_volume (c.mesh), <, 2000 * G_PI);
      g_assert_cmpuint (c.report->counts[KERF_FLAW_STRAY] + c.report->counts[KERF_FLAW_HOLE], ==, 0);
    }
}

static void
test_thin_walls_and_clearances_are_not_sewn (void)
{
  g_auto (Case) wall = { 0 };
  g_auto (Case) clearance = { 0 };

  add_below (&wall, cube (0, 10), FALSE, 0.5);
  add_below (&wall, kerf_test_box (0.01, 0.01, 1, 9.99, 9.99, 10), TRUE, 0.5);
  assert_repairs_to (&wall, 1000 - 9 * 9.98 * 9.98, 1);
  assert_only_flaw (&wall, KERF_FLAW_HOLE, 1);

  add_below (&clearance, cube (0, 10), FALSE, 0.5);
  add_below (&clearance, kerf_test_box (10.01, 0, 0, 20.01, 10, 10), FALSE, 0.5);
  assert_repairs_to (&clearance, 2000, 2);
  assert_only_flaw (&clearance, KERF_FLAW_HOLE, 2);
}

/* Long edges beside short chamfers are straight, and some edges are shorter than the gaps. */
static void
test_sewing_keeps_the_shape (void)
{
  const KerfVec2 profile[] = { { 3, 0 },     { 9, 0 },       { 10, 1 },  { 10, 9 },
                               { 9.5, 9.5 }, { 9.5, 9.504 }, { 10, 10 }, { 10, 29.5 },
                               { 9.5, 30 },  { 3.5, 30 },    { 3, 29.5 } };
  g_autoptr (KerfMesh) part = kerf_shape_revolve (profile, G_N_ELEMENTS (profile), 40);

  for (guint32 seed = 0; seed < 20; seed++)
    {
      g_autoptr (GRand) random = g_rand_new_with_seed (seed);
      g_auto (Case) c = { 0 };

      for (guint32 t = 0; t < part->n_triangles; t++)
        {
          KerfVec3 normal = kerf_mesh_normal (part, t);

          /* The triangles of one flat face move together. */
          g_rand_set_seed (random,
                           seed + 100 * (guint32) (5000 + 999 * normal.x + 377 * normal.y + 61 * normal.z));

          KerfVec3 shift = kerf_vec3_scale (kerf_test_random_direction (random), 0.002);

          add_triangle (&c, kerf_vec3_add (kerf_mesh_corner (part, t, 0), shift),
                        kerf_vec3_add (kerf_mesh_corner (part, t, 1), shift),
                        kerf_vec3_add (kerf_mesh_corner (part, t, 2), shift));
        }
      repair (&c);
      g_assert_true (kerf_mesh_is_closed (c.mesh));
      kerf_assert_near (kerf_test_volume (c.mesh) / kerf_test_volume (part), 1, 1e-3);

      /* A sliver that fills a slit may cut across two facets. */
      for (guint32 t = 0; t < c.mesh->n_triangles; t++)
        g_assert_true (kerf_bvh_nearest (
            kerf_mesh_get_bvh (part, NULL), kerf_mesh_triangle_centre (c.mesh, t),
            kerf_mesh_get_tag (c.mesh, t) == KERF_TAG_FILLED_HOLE ? 0.12 : 0.02, &(KerfHit){ 0 }));
    }
}

static void
test_groups_join_across_a_seam (void)
{
  g_autoptr (KerfMesh) box = cube (0, 10);
  g_auto (Case) c = { 0 };
  guint32 labels[24], n_bodies;

  /* The first box has its top apart. The second is closed, and as near. */
  add_mesh (&c, kerf_mesh_ref (box), FALSE);
  for (guint32 t = 0; t < 12; t++)
    {
      labels[t] = kerf_mesh_normal (box, t).z > 0.5;
      labels[12 + t] = 2;
      for (guint32 k = 0; k < 3; k++)
        c.faces.vertices.items[3 * t + k].z += 0.005 * labels[t];
    }
  add_mesh (&c, kerf_test_box (10.005, 0, 0, 20, 10, 10), FALSE);
  g_assert_true (kerf_weld_identical (&c.faces, NULL));

  g_autofree guint32 *bodies = kerf_groups_join (&c.faces, labels, 3, NULL, &n_bodies);

  g_assert_cmpuint (n_bodies, ==, 2);
  g_assert_cmpuint (bodies[0], ==, bodies[1]);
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
  g_test_add_func ("/repair/nested-shells-follow-the-outermost", test_nested_shells_follow_the_outermost);
  g_test_add_func ("/repair/a-pin-through-a-fork-is-no-cavity", test_a_pin_through_a_fork_is_no_cavity);
  g_test_add_func ("/repair/a-shell-whose-lobes-cancel-stays", test_a_shell_whose_lobes_cancel_stays);
  g_test_add_func ("/repair/a-doubled-skin-keeps-its-cavity", test_a_doubled_skin_keeps_its_cavity);
  g_test_add_func ("/repair/a-doubled-cavity-counts-once", test_a_doubled_cavity_counts_once);
  g_test_add_func ("/repair/shells-that-only-look-alike-both-stay",
                   test_shells_that_only_look_alike_both_stay);
  g_test_add_func ("/repair/bricks-keep-their-material", test_bricks_keep_their_material);
  g_test_add_func ("/repair/faces-that-miss-each-other-are-sewn", test_faces_that_miss_each_other_are_sewn);
  g_test_add_func ("/repair/faces-with-different-facets-are-sewn", test_faces_with_different_facets_are_sewn);
  g_test_add_func ("/repair/thin-walls-and-clearances-are-not-sewn",
                   test_thin_walls_and_clearances_are_not_sewn);
  g_test_add_func ("/repair/sewing-keeps-the-shape", test_sewing_keeps_the_shape);
  g_test_add_func ("/repair/groups-join-across-a-seam", test_groups_join_across_a_seam);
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

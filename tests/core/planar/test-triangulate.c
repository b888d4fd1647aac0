#include "kerf-test.h"
#include "planar/predicates-private.h"
#include "planar/triangulate.h"

typedef struct
{
  KERF_ARRAY (KerfVec2) points;
  KerfSegments edges;
  KerfIndices creases, corners;
} Figure;

static void
figure_clear (Figure *figure)
{
  g_free (figure->points.items);
  g_free (figure->edges.items);
  g_free (figure->creases.items);
  g_free (figure->corners.items);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Figure, figure_clear)

static void
add_loop (Figure *figure, const KerfVec2 *points, guint32 count)
{
  guint32 first = figure->points.count;

  for (guint32 i = 0; i < count; i++)
    {
      kerf_array_push (&figure->points, points[i]);
      kerf_array_push (&figure->edges, (KerfSegment){ first + i, first + (i + 1) % count });
    }
}

/* A hole when the corners are given across the other diagonal. */
static void
add_rectangle (Figure *figure, double x0, double y0, double x1, double y1)
{
  add_loop (figure, (KerfVec2[]){ { x0, y0 }, { x1, y0 }, { x1, y1 }, { x0, y1 } }, 4);
}

static KerfOutline
outline_of (const Figure *figure)
{
  return (KerfOutline){ figure->points.items, figure->points.count,  figure->edges.items,
                        figure->edges.count,  figure->creases.items, figure->creases.count };
}

static KerfVec2
corner (const Figure *figure, size_t index)
{
  return figure->points.items[figure->corners.items[index]];
}

/* Checks that the triangles close the outline, and returns their area, backward ones counted too. */
static double
fill (Figure *figure)
{
  KerfOutline outline = outline_of (figure);
  size_t n = outline.n_points;
  g_autofree int *balance = g_new0 (int, n *n);
  double area = 0;

  g_assert_true (kerf_triangulate (&outline, NULL, &figure->corners));
  for (size_t i = 0; i < outline.n_edges; i++)
    balance[outline.edges[i].from * n + outline.edges[i].to]--;
  for (guint32 i = 0; i < figure->corners.count; i++)
    balance[figure->corners.items[i] * n + figure->corners.items[kerf_edge_next (i)]]++;
  for (size_t a = 0; a < n; a++)
    for (size_t b = 0; b < a; b++)
      g_assert_cmpint (balance[a * n + b], ==, balance[b * n + a]);
  for (size_t i = 0; i < figure->corners.count; i += 3)
    area += fabs (kerf_orient2d (corner (figure, i), corner (figure, i + 1), corner (figure, i + 2))) / 2;
  return area;
}

static void
test_predicates_are_exact (void)
{
  for (int i = 0; i < 32; i++)
    for (int j = 0; j < 32; j++)
      {
        KerfVec2 point = { 0.5 + ldexp (i, -53), 0.5 + ldexp (j, -53) };
        double side = kerf_orient2d (kerf_vec2 (12, 12), kerf_vec2 (24, 24), point);

        g_assert_cmpint ((side > 0) - (side < 0), ==, (j > i) - (j < i));
      }

  /* The corners of a rectangle share a circle whatever their rounding. */
  KerfVec2 a = { 0.1, 0.7 }, b = { 1e3 / 3, 0.7 }, c = { 1e3 / 3, 1e2 / 7 };

  g_assert_cmpfloat (kerf_incircle (a, b, c, kerf_vec2 (0.1, c.y)), ==, 0);
  g_assert_cmpfloat (kerf_incircle (a, b, c, kerf_vec2 (nextafter (0.1, 1), c.y)), >, 0);
  g_assert_cmpfloat (kerf_incircle (a, b, c, kerf_vec2 (nextafter (0.1, 0), c.y)), <, 0);
}

static void
test_holes_and_islands (void)
{
  g_auto (Figure) figure = { 0 };

  add_rectangle (&figure, 0, 0, 10, 10);
  add_rectangle (&figure, 8, 2, 2, 8);
  add_rectangle (&figure, 4, 4, 6, 6);
  g_assert_cmpfloat (fill (&figure), ==, 100 - 36 + 4);
  g_assert_cmpuint (figure.corners.count, ==, 3 * (8 + 2));
}

static void
test_touching_and_overlapping_loops (void)
{
  g_auto (Figure) touching = { 0 }, overlapping = { 0 };

  add_rectangle (&touching, 0, 0, 4, 4);
  add_rectangle (&touching, 4, 1, 6, 3);
  add_rectangle (&touching, 2, 1, 1, 2);
  add_rectangle (&touching, 3, 2, 2, 3);
  g_assert_cmpfloat (fill (&touching), ==, 16 + 4 - 2);

  add_rectangle (&overlapping, 0, 0, 4, 4);
  add_rectangle (&overlapping, 2, 2, 7, 7);
  g_assert_cmpfloat (fill (&overlapping), ==, 16 + 25);
  g_assert_cmpuint (overlapping.corners.count, ==, 3 * 4);
}

/* Rounding puts the hole's corner on either side of the edge that it touches. */
static void
test_hole_touching_an_edge (void)
{
  for (int i = 1; i < 40; i++)
    {
      g_auto (Figure) figure = { 0 };
      KerfVec2 tip = kerf_vec2_lerp (kerf_vec2 (0, 0), kerf_vec2 (30, 7), 0.3 + i / 101.0);

      add_loop (&figure, (KerfVec2[]){ { 0, 0 }, { 30, 7 }, { 0, 30 } }, 3);
      add_loop (&figure, (KerfVec2[]){ tip, { tip.x - 2, tip.y + 3 }, { tip.x, tip.y + 3 } }, 3);
      kerf_assert_near (fill (&figure), 450 - 3, 1e-9);
    }
}

static void
test_collinear_points_and_creases (void)
{
  g_auto (Figure) figure = { 0 };
  KerfVec2 ring[22];

  for (int i = 0; i <= 10; i++)
    {
      ring[i] = kerf_vec2 (i, 0);
      ring[21 - i] = kerf_vec2 (i, 1);
    }
  add_loop (&figure, ring, 22);
  kerf_array_push (&figure.creases, 0);
  kerf_array_push (&figure.creases, 11);
  kerf_array_push (&figure.creases, KERF_NONE);
  g_assert_cmpfloat (fill (&figure), ==, 10);
  g_assert_cmpuint (figure.corners.count, ==, 3 * 20);
  for (guint32 i = 0; i < figure.corners.count; i++)
    g_assert_cmpfloat (kerf_orient2d (ring[0], ring[11], corner (&figure, i))
                           * kerf_orient2d (ring[0], ring[11], corner (&figure, kerf_edge_next (i))),
                       >=, 0);
}

static void
test_stars_are_delaunay (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (int round = 0; round < 50; round++)
    {
      g_auto (Figure) figure = { 0 };
      KerfVec2 ring[80];
      double area = 0;

      for (int i = 0; i < 80; i++)
        ring[i] = kerf_vec2_scale (kerf_vec2 (cos (i * G_PI / 40), sin (i * G_PI / 40)),
                                   round == 0 ? 1 : g_rand_double_range (random, 0.1, 9));
      for (int i = 0; i < 80; i++)
        area += kerf_vec2_cross (ring[i], ring[(i + 1) % 80]) / 2;
      add_loop (&figure, ring, 80);
      kerf_assert_near (fill (&figure), area, 1e-9);
      g_assert_cmpuint (figure.corners.count, ==, 3 * 78);

      const guint32 *corners = figure.corners.items;

      for (guint32 a = 0; a < figure.corners.count; a++)
        for (guint32 b = 0; b < a; b++)
          if (corners[a] == corners[kerf_edge_next (b)] && corners[b] == corners[kerf_edge_next (a)])
            g_assert_cmpfloat (kerf_incircle (corner (&figure, a), corner (&figure, b),
                                              corner (&figure, kerf_edge_previous (a)),
                                              corner (&figure, kerf_edge_previous (b))),
                               <=, 0);
    }
}

/* Small grids make points coincide and edges overlap; large ones make them cross. */
/* The chord of each arch crosses the edges that would join the points of the two. */
static void
test_long_edges_facing_arches (void)
{
  g_auto (Figure) figure = { 0 };
  KerfVec2 ring[301];
  double area = 0;

  for (int side = -1; side <= 1; side += 2)
    {
      for (int i = 0; i <= 300; i++)
        {
          double x = 150 - i, rise = side > 0 ? 90 - x * x / 512 : 2;

          ring[i] = kerf_vec2 (side * x, side * (i % 300 == 0 ? 0.125 : rise));
        }
      for (int i = 0; i <= 300; i++)
        area += kerf_vec2_cross (ring[i], ring[(i + 1) % 301]) / 2;
      add_loop (&figure, ring, 301);
    }
  kerf_assert_near (fill (&figure), area, 1e-6);
  g_assert_cmpuint (figure.corners.count, ==, 3 * 2 * 299);
}

/* Loops that overlap are filled one by one, and each must keep the creases that lead into it. */
static void
test_creases_in_overlapping_loops (void)
{
  g_auto (Figure) figure = { 0 };
  const guint32 crease[] = { 0, 8, 9, KERF_NONE };

  add_rectangle (&figure, 0, 0, 10, 10);
  add_rectangle (&figure, 8, 8, 20, 20);
  kerf_array_push (&figure.points, kerf_vec2 (2, 3));
  kerf_array_push (&figure.points, kerf_vec2 (5, 4));
  for (size_t i = 0; i < G_N_ELEMENTS (crease); i++)
    kerf_array_push (&figure.creases, crease[i]);
  kerf_assert_near (fill (&figure), 100 + 144, 1e-9);
  g_assert_cmpuint (figure.corners.count, ==, 3 * (6 + 2));
}

/* A slit has no area, but belongs to the loop around it, and so do the creases between the two. */
static void
test_creases_from_a_slit (void)
{
  g_auto (Figure) figure = { 0 };
  const guint32 crease[] = { 4, 1, KERF_NONE };
  guint n_on_crease = 0;

  add_rectangle (&figure, 0, 0, 30, 10);
  add_loop (&figure, (KerfVec2[]){ { 2, 2 }, { 15, 5 } }, 2);
  for (size_t i = 0; i < G_N_ELEMENTS (crease); i++)
    kerf_array_push (&figure.creases, crease[i]);
  kerf_assert_near (fill (&figure), 300, 1e-9);
  for (guint32 i = 0; i < figure.corners.count; i++)
    n_on_crease += figure.corners.items[i] == 4 && figure.corners.items[kerf_edge_next (i)] == 1;
  g_assert_cmpuint (n_on_crease, ==, 1);
}

static void
test_scribbles_close (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (2);

  for (int round = 0; round < (g_test_thorough () ? 40000 : 1500); round++)
    {
      g_auto (Figure) figure = { 0 };
      int grid = (int[]){ 1, 3, 8, 1000 }[round % 4];

      for (int loop = 0; loop <= round % 3; loop++)
        {
          KerfVec2 ring[24];
          int count = g_rand_int_range (random, 2, 25);

          for (int i = 0; i < count; i++)
            {
              ring[i].x = 0.1 * g_rand_int_range (random, 0, grid + round % 5);
              ring[i].y = 0.3 * g_rand_int_range (random, 0, grid);
            }
          add_loop (&figure, ring, count);
        }
      fill (&figure);
    }
}

static void
test_concave_polygons_in_space (void)
{
  const KerfVec3 vertices[] = { { { 0, 0, 0 } }, { { 0, 0, 4 } }, { { 0, 1, 4 } },
                                { { 0, 1, 1 } }, { { 0, 4, 1 } }, { { 0, 4, 0 } } };
  const struct
  {
    guint32 loop[6], count;
    double area;
  } cases[] = { { { 0, 1, 2, 3, 4, 5 }, 6, 7 }, { { 1, 3, 5, 0 }, 4, 4 } };

  for (size_t c = 0; c < G_N_ELEMENTS (cases); c++)
    {
      g_auto (KerfIndices) corners = { 0 };
      double area = 0;

      kerf_triangulate_polygon (vertices, cases[c].loop, cases[c].count, &corners);
      for (const guint32 *at = corners.items; at < corners.items + corners.count; at += 3)
        {
          double facing = -kerf_triangle_area_vector (vertices[at[0]], vertices[at[1]], vertices[at[2]]).x;

          g_assert_cmpfloat (facing, >, 0);
          area += facing;
        }
      g_assert_cmpfloat (area, ==, cases[c].area);
    }
}

static void
test_many_holes_and_cancelling (void)
{
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  KerfJob job = kerf_job_make (cancellable, NULL);
  g_auto (Figure) figure = { 0 };

  add_rectangle (&figure, -1, -1, 200, 200);
  for (int x = 0; x < 200; x += 2)
    for (int y = 0; y < 200; y += 2)
      add_rectangle (&figure, x + 1, y, x, y + 1);

  KerfOutline outline = outline_of (&figure);

  g_assert_true (kerf_triangulate (&outline, &job, &figure.corners));
  g_assert_cmpuint (figure.corners.count, ==, 3 * (2 + 6 * 10000));
  g_cancellable_cancel (cancellable);
  g_assert_false (kerf_triangulate (&outline, &job, &figure.corners));
}

/* Four triangles around (1, 1): a point on a shared edge or vertex is in the one just to its right. */
static void
test_ties_have_one_rule (void)
{
  const KerfVec2 centre = { 1, 1 }, square[4] = { { 0, 0 }, { 2, 0 }, { 2, 2 }, { 0, 2 } };
  const KerfVec2 points[] = { { 1, 1 }, { 0.5, 0.5 }, { 0.5, 1.5 }, { 1, 0 }, { 0, 1 }, { 2, 1 }, { 1, 2 } };
  const int owners[] = { 1, 0, 2, 0, 3, -1, -1 };

  for (size_t p = 0; p < G_N_ELEMENTS (points); p++)
    for (int t = 0; t < 4; t++)
      {
        KerfVec2 ring[4] = { centre, square[t], square[(t + 1) % 4], centre };
        int winding = 0, sides = 0;

        for (int k = 0; k < 3; k++)
          {
            winding += kerf_segment_winding (ring[k], ring[k + 1], points[p]);
            sides += kerf_side_of_origin (kerf_vec2_sub (ring[k], points[p]),
                                          kerf_vec2_sub (ring[k + 1], points[p]));
          }
        g_assert_cmpint (winding, ==, t == owners[p]);
        g_assert_cmpint (sides == 3, ==, t == owners[p]);
      }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/triangulate/predicates-are-exact", test_predicates_are_exact);
  g_test_add_func ("/triangulate/holes-and-islands", test_holes_and_islands);
  g_test_add_func ("/triangulate/touching-and-overlapping-loops", test_touching_and_overlapping_loops);
  g_test_add_func ("/triangulate/collinear-points-and-creases", test_collinear_points_and_creases);
  g_test_add_func ("/triangulate/stars-are-delaunay", test_stars_are_delaunay);
  g_test_add_func ("/triangulate/long-edges-facing-arches", test_long_edges_facing_arches);
  g_test_add_func ("/triangulate/creases-in-overlapping-loops", test_creases_in_overlapping_loops);
  g_test_add_func ("/triangulate/creases-from-a-slit", test_creases_from_a_slit);
  g_test_add_func ("/triangulate/scribbles-close", test_scribbles_close);
  g_test_add_func ("/triangulate/concave-polygons-in-space", test_concave_polygons_in_space);
  g_test_add_func ("/triangulate/many-holes-and-cancelling", test_many_holes_and_cancelling);
  g_test_add_func ("/triangulate/hole-touching-an-edge", test_hole_touching_an_edge);
  g_test_add_func ("/predicates/ties", test_ties_have_one_rule);
  return g_test_run ();
}

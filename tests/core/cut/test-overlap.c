#include "cut/overlap-private.h"
#include "kerf-test.h"

#define N_BARS 60

/* Unit-wide bars that start at random. @borders are turned by @angle, and @bars are not. */
static void
make_bars (GRand *random, gboolean upright, double angle, KerfBox *bars, KerfBorder *borders)
{
  for (int b = 0; b < N_BARS; b++)
    {
      double across = g_rand_int_range (random, 0, 100), along = g_rand_int_range (random, 0, 50);
      KerfVec3 start = upright ? kerf_vec3 (across, along, 0) : kerf_vec3 (along, across, 0);

      bars[b] =
          (KerfBox){ start, kerf_vec3_add (start, upright ? kerf_vec3 (1, 50, 0) : kerf_vec3 (50, 1, 0)) };
      for (int k = 0; k < 4; k++)
        {
          double x = k == 1 || k == 2 ? bars[b].max.x : start.x, y = k >= 2 ? bars[b].max.y : start.y;

          borders[4 * b + k].from = borders[4 * b + (k + 3) % 4].to =
              kerf_vec2 (x * cos (angle) - y * sin (angle), x * sin (angle) + y * cos (angle));
        }
    }
}

static double
shared_length (KerfBox a, KerfBox b, int axis)
{
  return fmax (0, MIN (a.max.at[axis], b.max.at[axis]) - MAX (a.min.at[axis], b.min.at[axis]));
}

/* The bars coincide, touch and cross, within a figure too. */
static void
test_area_of_bars (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (int round = 0; round < 40; round++)
    {
      KerfBox firsts[N_BARS], seconds[N_BARS];
      KerfBorder borders[2][4 * N_BARS];
      double angle = floor (round / 2.0) * G_PI / 10, expected = 0;

      make_bars (random, FALSE, angle, firsts, borders[0]);
      make_bars (random, round % 2, angle, seconds, borders[1]);
      for (int i = 0; i < N_BARS; i++)
        for (int j = 0; j < N_BARS; j++)
          expected += shared_length (firsts[i], seconds[j], 0) * shared_length (firsts[i], seconds[j], 1);
      kerf_assert_near (kerf_measure_overlap (borders[0], 4 * N_BARS, borders[1], 4 * N_BARS, NULL), expected,
                        1e-6);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/overlap/area-of-bars", test_area_of_bars);
  return g_test_run ();
}

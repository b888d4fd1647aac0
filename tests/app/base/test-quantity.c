#include "base/kerf-quantity.h"
#include "base/kerf-settings.h"
#include "kerf-test.h"

static void
expect_text (char *text, const char *expected)
{
  g_autoptr (GString) plain = g_string_new (text);

  g_string_replace (plain, "\u00a0", " ", 0);
  g_assert_cmpstr (plain->str, ==, expected);
  g_free (text);
}

static double
parse (KerfQuantity quantity, const char *text)
{
  double value;

  return kerf_quantity_parse (quantity, text, &value) ? value : NAN;
}

static void
test_millimetres (void)
{
  g_settings_reset (kerf_settings_get (), "length-unit");
  expect_text (kerf_quantity_format (KERF_QUANTITY_LENGTH, 12.3456), "12.35 mm");
  expect_text (kerf_quantity_format (KERF_QUANTITY_LENGTH, 0.025), "0.025 mm");
  expect_text (kerf_quantity_format (KERF_QUANTITY_LENGTH, -1e-12), "0 mm");
  expect_text (kerf_quantity_format (KERF_QUANTITY_LENGTH, -1.649), "−1.649 mm");
  expect_text (kerf_quantity_format (KERF_QUANTITY_VOLUME, 9000), "9000 mm³");
  expect_text (kerf_quantity_format (KERF_QUANTITY_VOLUME, 123456), "123.5 cm³");
  expect_text (kerf_quantity_format (KERF_QUANTITY_ANGLE, 44.96), "45°");
  expect_text (kerf_quantity_format (KERF_QUANTITY_DURATION, 59.7), "1 min");
  expect_text (kerf_quantity_format (KERF_QUANTITY_DURATION, 7190), "2 h");
  expect_text (kerf_quantity_format (KERF_QUANTITY_DURATION, 3725), "1 h 2 min");
  expect_text (kerf_quantity_format (KERF_QUANTITY_AREA, 99999), "99999 mm²");
  expect_text (kerf_quantity_format (KERF_QUANTITY_AREA, 123456), "1235 cm²");
  expect_text (kerf_quantity_format_among (KERF_QUANTITY_AREA, 250, 123456), "2.5 cm²");
  expect_text (kerf_quantity_format (KERF_QUANTITY_AREA, NAN), "—");
  expect_text (kerf_quantity_format_size (kerf_vec3 (120.04, 35.55001, 0.025)), "120 × 35.6 × 0.025 mm");

  g_assert_cmpfloat (parse (KERF_QUANTITY_LENGTH, "1,5"), ==, 1.5);
  g_assert_cmpfloat (parse (KERF_QUANTITY_LENGTH, " -1.5 CM "), ==, -15);
  g_assert_cmpfloat (parse (KERF_QUANTITY_LENGTH, "−2 mm"), ==, -2);
  g_assert_cmpfloat (parse (KERF_QUANTITY_LENGTH, "2\""), ==, 50.8);
  g_assert_cmpfloat (parse (KERF_QUANTITY_ANGLE, "30°"), ==, 30);
  g_assert_true (isnan (parse (KERF_QUANTITY_ANGLE, "30 mm")));
  g_assert_true (isnan (parse (KERF_QUANTITY_LENGTH, "1.2.3")));
  g_assert_true (isnan (parse (KERF_QUANTITY_LENGTH, "")));
}

static void
test_inches (void)
{
  g_settings_set_string (kerf_settings_get (), "length-unit", "in");
  expect_text (kerf_quantity_format (KERF_QUANTITY_AREA, 2 * 25.4 * 25.4), "2 in²");
  expect_text (kerf_quantity_format (KERF_QUANTITY_VOLUME, 25.4 * 25.4 * 25.4), "1 in³");
  expect_text (kerf_quantity_format_exact (KERF_QUANTITY_LENGTH, 0.2, 2), "0.0079 in");
  g_assert_cmpfloat (parse (KERF_QUANTITY_LENGTH, "2"), ==, 50.8);
  g_assert_cmpfloat (parse (KERF_QUANTITY_LENGTH, "2 mm"), ==, 2);
}

static void
test_reads_what_it_shows (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (7);

  for (int i = 0; i < 200; i++)
    {
      double value = g_rand_double_range (random, -5000, 5000);
      g_autofree char *text = NULL;

      g_settings_set_string (kerf_settings_get (), "length-unit", i % 2 ? "in" : "mm");
      text = kerf_quantity_format_exact (KERF_QUANTITY_LENGTH, value, 2);
      kerf_assert_near (parse (KERF_QUANTITY_LENGTH, text), value, 0.005);
    }
}

static double
parse_duration (const char *text, double shown)
{
  double seconds;

  return kerf_quantity_parse_duration (text, shown, &seconds) ? seconds : -1;
}

static void
test_durations (void)
{
  g_assert_cmpfloat (parse_duration ("16", 15 * 3600 + 1200), ==, 16 * 3600);
  g_assert_cmpfloat (parse_duration ("16", 100 * 3600), ==, 16 * 3600);
  g_assert_cmpfloat (parse_duration (" 1,5 ", 3600), ==, 5400);
  g_assert_cmpfloat (parse_duration ("16", NAN), ==, 16 * 3600);
  g_assert_cmpfloat (parse_duration ("16", 45 * 60), ==, 16 * 60);
  g_assert_cmpfloat (parse_duration ("16", 45), ==, 16);
  g_assert_cmpfloat (parse_duration ("16 s", 7200), ==, 16);
  g_assert_cmpfloat (parse_duration ("4 h 30 min", 45), ==, 16200);
  g_assert_cmpfloat (parse_duration ("-2", 7200), ==, -1);
  g_assert_cmpfloat (parse_duration ("0", 7200), ==, -1);
  g_assert_cmpfloat (parse_duration ("4 h 30", 7200), ==, -1);
  g_assert_cmpfloat (parse_duration ("", 7200), ==, -1);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/quantity/millimetres", test_millimetres);
  g_test_add_func ("/quantity/inches", test_inches);
  g_test_add_func ("/quantity/reads-what-it-shows", test_reads_what_it_shows);
  g_test_add_func ("/quantity/durations", test_durations);
  return g_test_run ();
}

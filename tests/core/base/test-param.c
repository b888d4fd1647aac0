#include "base/param.h"
#include "kerf-test.h"

typedef struct
{
  double wall, tolerance, distance;
  guint count, method;
  gboolean flag;
  KerfVec3 size;
} Options;

static const struct
{
  KerfChoice choice;
  double more;
} methods[] = { { { "quick", "Quick" }, 1 }, { { "exact", "Exact" }, 2 }, { { NULL } } };

// clang-format off
static const KerfParam params[] = {
  KERF_LENGTH (Options, wall, "Wall", "", .max = 100, .flags = KERF_PARAM_NOT_ZERO),
  KERF_LENGTH (Options, tolerance, "Tolerance", "", .min = 0.01, .max = INFINITY, .flags = KERF_PARAM_AUTO),
  KERF_LENGTH (Options, distance, "Distance", "", .min = -5, .max = 5, .flags = KERF_PARAM_NOT_ZERO),
  KERF_COUNT (Options, count, "Count", "", .min = 1, .max = 9),
  KERF_CHOICE (Options, method, methods, "Method", ""),
  KERF_FLAG (Options, flag, "Flag", ""),
  KERF_SIZE (Options, size, "Size", "", .min = 1, .max = 500),
  { 0 },
};
// clang-format on

static const Options sound = { .wall = 100, .distance = -5, .count = 1, .size = { { 1, 2, 500 } } };

static void
assert_refused (const Options *options, const char *message)
{
  g_autoptr (GError) error = NULL;

  g_assert_false (kerf_params_check (params, options, &error));
  g_assert_error (error, KERF_ERROR, KERF_ERROR_SETTING);
  g_assert_cmpstr (error->message, ==, message);
  g_assert_false (kerf_params_equal (params, options, &sound));
}

static void
test_ranges (void)
{
  static const struct
  {
    const char *key;
    double value;
    const char *message;
  } cases[] = {
    { "wall", 0, "“Wall” must be above 0 and at most 100 mm." },
    { "wall", NAN, "“Wall” must be above 0 and at most 100 mm." },
    { "tolerance", 0.001, "“Tolerance” must be at least 0.01 mm." },
    { "tolerance", INFINITY, "“Tolerance” must be at least 0.01 mm." },
    { "distance", 0, "“Distance” must not be zero." },
    { "distance", 5.5, "“Distance” must be from -5 to 5 mm." },
    { "count", 10, "“Count” must be from 1 to 9." },
  };
  Options options = sound;

  g_assert_true (kerf_params_check (params, &options, NULL));
  g_assert_true (kerf_params_equal (params, &options, &sound));
  options.size.z = 501;
  assert_refused (&options, "“Size” must be from 1 to 500 mm.");
  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      options = sound;
      kerf_param_set (kerf_params_find (params, cases[i].key), &options, cases[i].value);
      assert_refused (&options, cases[i].message);
    }
}

static void
test_choices (void)
{
  const KerfParam *method = kerf_params_find (params, "method");
  guint index = 0;

  g_assert_true (kerf_param_find_choice (method, "EXACT", &index));
  g_assert_cmpuint (index, ==, 1);
  g_assert_false (kerf_param_find_choice (method, "other", &index));
  g_assert_null (kerf_param_get_choice (method, 2));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/param/ranges", test_ranges);
  g_test_add_func ("/param/choices", test_choices);
  return g_test_run ();
}

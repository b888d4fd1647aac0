#include "base/duration.h"
#include "base/parallel.h"
#include "kerf-test.h"
#include "layer-plan/orthogonal-array-private.h"
#include "layer-plan/planner.h"
#include "slice/stair-error.h"

#define OPTIONS(method, ...) make_options ((method), (const double[]){ __VA_ARGS__, 0 })

static KerfPlanOptions
make_options (KerfMethod method, const double *thicknesses)
{
  KerfPlanOptions options = kerf_plan_options_default ();

  options.method = method;
  options.timing.per_layer = 10;
  for (; *thicknesses > 0; thicknesses++)
    options.thicknesses[options.n_thicknesses++] = *thicknesses;
  return options;
}

static KerfMesh *
new_cone (double radius, double height)
{
  return kerf_shape_revolve ((KerfVec2[]){ { 0, 0 }, { radius, 0 }, { 0, height } }, 3, 16);
}

/* A foot with a ledge, a wall and a dome-like top. */
static KerfMesh *
new_vase (double height)
{
  KerfVec2 profile[] = { { 0, 0 },   { 9, 0 },   { 9, 0.13 }, { 6, 0.13 }, { 5, 0.4 },
                         { 5, 0.7 }, { 4, 0.9 }, { 2, 0.97 }, { 0, 1 } };

  for (size_t i = 0; i < G_N_ELEMENTS (profile); i++)
    profile[i].y *= height;
  return kerf_shape_revolve (profile, G_N_ELEMENTS (profile), 8);
}

static void
assert_lawful (const KerfPlan *plan, const KerfMesh *mesh, const KerfPlanOptions *options)
{
  g_assert (plan != NULL);

  const double *z = plan->boundaries;
  double error = kerf_stair_error (mesh, plan, NULL);

  for (guint32 i = 0; i < plan->n_layers; i++)
    {
      double miss = INFINITY;

      for (guint k = 0; k < options->n_thicknesses; k++)
        miss = MIN (miss, fabs (z[i + 1] - z[i] - options->thicknesses[k]));
      g_assert_cmpfloat (miss, <, 1e-9);
    }
  kerf_assert_near (z[plan->n_layers], kerf_box_size (mesh->box).z,
                    (z[plan->n_layers] - z[plan->n_layers - 1]) / 2 + 1e-4);
  kerf_assert_near (plan->volume_error, error, 0.005 * error + 1e-6);
}

static KerfPlan *
choose (const KerfMesh *mesh, KerfPlanOptions options, KerfLimit limit)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (KerfPlanner) planner = kerf_planner_new (mesh, &options, NULL, &error);
  KerfPlan *plan = planner ? kerf_planner_choose (planner, limit, NULL, NULL, &error) : NULL;

  g_assert_no_error (error);
  assert_lawful (plan, mesh, &options);
  return plan;
}

static guint
count_layers_of (const KerfPlan *plan, double thickness, double bottom, double top)
{
  guint count = 0;

  for (guint32 i = 0; i < plan->n_layers; i++)
    count += fabs (plan->boundaries[i + 1] - plan->boundaries[i] - thickness) < 1e-9
             && plan->boundaries[i] >= bottom && plan->boundaries[i] < top;
  return count;
}

static void
test_error_closed_forms (void)
{
  g_autoptr (KerfMesh) cone = new_cone (10, 8);
  g_autoptr (KerfMesh) box = kerf_test_box (0, 0, 5, 10, 10, 8.3);
  g_autoptr (KerfPlan) fine = kerf_plan_new_uniform (cone, 0.25, NULL);
  g_autoptr (KerfPlan) short_of_top = kerf_plan_new_uniform (box, 1, NULL);
  g_autoptr (KerfPlan) past_top = kerf_plan_new_uniform (box, 2, NULL);
  double shadow = 3 * kerf_test_volume (cone) / 8;

  kerf_assert_near (kerf_stair_error (cone, fine, NULL), shadow * 0.25 / 4, 1e-9);
  g_assert_cmpuint (short_of_top->n_layers, ==, 3);
  kerf_assert_near (kerf_stair_error (box, short_of_top, NULL), 30, 1e-9);
  g_assert_cmpuint (past_top->n_layers, ==, 2);
  kerf_assert_near (kerf_stair_error (box, past_top, NULL), 70, 1e-9);
}

/* The two have nothing in common but the definition. */
static void
test_errors_agree (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (2);
  g_autoptr (KerfMesh) vase = new_vase (12);

  for (int i = 0; i < 20; i++)
    {
      /* The first turns are so slight that flat faces become very long, very flat slopes. */
      KerfTransform turn =
          kerf_transform_rotation (kerf_test_random_direction (random), i < 10 ? pow (10, -i) : i);
      g_autoptr (KerfMesh) turned = kerf_mesh_transform (vase, turn);
      g_autoptr (KerfPlan) plan = kerf_plan_new_uniform (turned, 0.12, NULL);

      kerf_assert_near (kerf_stair_error (turned, plan, NULL),
                        kerf_stair_error_uniform (vase, turn.rows[2], 0.12), 2e-3);
    }
}

/* Tries every plan, and keeps the least error for each number of layers. */
static void
search_all (const KerfMesh *mesh, const KerfPlanOptions *options, KerfPlan *plan, double *least)
{
  double height = kerf_box_size (mesh->box).z, bottom = plan->boundaries[plan->n_layers];

  plan->n_layers++;
  for (guint k = 0; k < options->n_thicknesses && bottom + options->thicknesses[k] / 2 < height; k++)
    {
      plan->boundaries[plan->n_layers] = bottom + options->thicknesses[k];
      if (bottom + 1.5 * options->thicknesses[k] >= height)
        least[plan->n_layers] = MIN (least[plan->n_layers], kerf_stair_error (mesh, plan, NULL));
      search_all (mesh, options, plan, least);
    }
  plan->n_layers--;
}

static void
test_optimal_beats_every_plan (void)
{
  g_autoptr (KerfMesh) vase = new_vase (2.33);
  g_autoptr (KerfPlan) scratch = kerf_plan_new (16);
  KerfPlanOptions options = OPTIONS (KERF_METHOD_OPTIMAL, 0.2, 0.3, 0.5);
  double least[16], best = INFINITY;

  for (int i = 0; i < 16; i++)
    least[i] = INFINITY;
  scratch->n_layers = 0;
  search_all (vase, &options, scratch, least);
  for (guint budget = 5; budget <= 12; budget++)
    {
      g_autoptr (KerfPlan) plan = choose (vase, options, (KerfLimit){ KERF_LIMIT_LAYERS, budget });
      g_autoptr (KerfPlan) fewest =
          choose (vase, options, (KerfLimit){ KERF_LIMIT_ERROR, plan->volume_error });

      best = MIN (best, least[budget]);
      kerf_assert_near (plan->volume_error, best, 1e-6);
      g_assert_cmpuint (plan->n_layers, <=, budget);
      g_assert_cmpuint (fewest->n_layers, ==, plan->n_layers);
    }
}

static void
test_flat_faces_are_met (void)
{
  g_autoptr (KerfMesh) steps =
      kerf_test_join (kerf_test_box (0, 0, 0, 9, 9, 2.3), kerf_test_box (10, 0, 0, 19, 9, 5));
  g_autoptr (KerfPlan) plan =
      choose (steps, OPTIONS (KERF_METHOD_OPTIMAL, 0.1, 0.2, 0.3), (KerfLimit){ KERF_LIMIT_LAYERS, 40 });

  g_assert_cmpfloat (plan->volume_error, ==, 0);
  g_assert_cmpuint (plan->n_layers, ==, 17);
  g_assert_cmpuint (kerf_plan_count_runs (plan), <=, 3);
}

/* One more tick in a thickness hardly changes the best plan, but leaves no common step to speak of. */
static void
test_tiny_common_step (void)
{
  g_autoptr (KerfMesh) sphere = kerf_shape_sphere (10, 24);
  KerfLimit limit = { KERF_LIMIT_LAYERS, 160 };
  g_autoptr (KerfPlan) exact = choose (sphere, OPTIONS (KERF_METHOD_OPTIMAL, 0.1, 0.15), limit);
  g_autoptr (KerfPlan) priced = choose (sphere, OPTIONS (KERF_METHOD_OPTIMAL, 0.1, 0.150001), limit);

  g_assert_cmpuint (priced->n_layers, ==, 160);
  kerf_assert_near (priced->volume_error, exact->volume_error, 0.005 * exact->volume_error);
}

/* With time to pay for each mm², thin layers go where the section is small. */
static void
test_scan_time (void)
{
  g_autoptr (KerfMesh) cone = new_cone (30, 20);
  KerfPlanOptions options = OPTIONS (KERF_METHOD_OPTIMAL, 0.1, 0.2, 0.4);
  g_autoptr (KerfPlan) by_count = choose (cone, options, (KerfLimit){ KERF_LIMIT_LAYERS, 100 });
  g_autoptr (KerfPlan) by_time = NULL;
  g_autoptr (KerfPlan) timed = NULL;

  options.timing = (KerfTiming){ 0.1, 0.1, 0 };
  timed = choose (cone, options, (KerfLimit){ KERF_LIMIT_LAYERS, 100 });
  by_time = choose (cone, options, (KerfLimit){ KERF_LIMIT_TIME, timed->build_time });
  kerf_assert_near (timed->volume_error, by_count->volume_error, 1e-9);
  g_assert_cmpfloat (by_time->build_time, <=, timed->build_time);
  g_assert_cmpfloat (by_time->build_time, >, 0.97 * timed->build_time);
  g_assert_cmpfloat (by_time->volume_error, <, 0.95 * by_count->volume_error);
}

static void
test_every_method_and_limit (void)
{
  g_autoptr (KerfMesh) vase = new_vase (17.03);

  for (KerfMethod method = 0; kerf_methods[method].name; method++)
    for (guint32 max_runs = 0; max_runs <= 3; max_runs += 3)
      {
        KerfPlanOptions options = OPTIONS (method, 0.3, 0.1, 0.2, 0.1);
        g_autoptr (KerfPlan) layers = choose (vase, options, (KerfLimit){ KERF_LIMIT_LAYERS, 90, max_runs });
        g_autoptr (KerfPlan) time = choose (vase, options, (KerfLimit){ KERF_LIMIT_TIME, 905, max_runs });
        g_autoptr (KerfPlan) error =
            choose (vase, options, (KerfLimit){ KERF_LIMIT_ERROR, layers->volume_error, max_runs });

        g_assert_cmpuint (layers->n_layers, <=, 90);
        g_assert_cmpfloat (time->build_time, <=, 905);
        kerf_assert_near (time->build_time, 10 * time->n_layers, 0);
        g_assert_cmpfloat (error->volume_error, <=, layers->volume_error);
        g_assert_cmpuint (error->n_layers, <=, 90);
        if (max_runs)
          g_assert_cmpuint (kerf_plan_count_runs (layers), <=, max_runs);
      }
}

static void
test_run_limit (void)
{
  KerfMesh *leaves[150];
  g_autoptr (KerfMesh) stack = NULL;
  g_autoptr (KerfPlanner) planner = NULL;
  g_autoptr (KerfPlan) plan = NULL;
  KerfPlanOptions options = OPTIONS (KERF_METHOD_OPTIMAL, 0.1, 0.2, 0.3);
  KerfRunCost cost;

  for (int i = 0; i < 150; i++)
    leaves[i] = kerf_test_box (0, 0, 0.6 * i, 10, 10, 0.6 * i + 0.5);
  stack = kerf_mesh_merge ((const KerfMesh *const *) leaves, 150);
  for (int i = 0; i < 150; i++)
    kerf_mesh_unref (leaves[i]);
  planner = kerf_planner_new (stack, &options, NULL, NULL);
  plan = kerf_planner_choose (planner, (KerfLimit){ KERF_LIMIT_LAYERS, 449, 255 }, NULL, &cost, NULL);

  assert_lawful (plan, stack, &options);
  g_assert_cmpuint (kerf_plan_count_runs (plan), <=, 255);
  g_assert_cmpuint (cost.unlimited_runs, >, 255);
  kerf_assert_near (cost.added_error, plan->volume_error, 1e-6);
  /* Uniform layers miss one face of each leaf by 0.1 mm. */
  g_assert_cmpfloat (plan->volume_error, <, 150 * 10 / 2.0);
}

static void
test_orthogonal_arrays (void)
{
  static const guint sizes[][3] = { { 3, 2, 4 },  { 4, 3, 9 },  { 5, 3, 27 },  { 5, 4, 16 },   { 21, 4, 64 },
                                    { 8, 6, 49 }, { 9, 8, 64 }, { 10, 9, 81 }, { 17, 16, 256 } };

  for (size_t i = 0; i < G_N_ELEMENTS (sizes); i++)
    {
      g_autofree KerfOrthogonalArray *array = kerf_orthogonal_array_new (sizes[i][0], sizes[i][1]);
      guint n_pairs = array->n_levels * array->n_levels;

      g_assert_cmpuint (array->n_rows, ==, sizes[i][2]);
      for (guint a = 0; a < array->n_columns; a++)
        for (guint b = 0; b < a; b++)
          {
            guint counts[KERF_ARRAY_MAX_LEVELS * KERF_ARRAY_MAX_LEVELS] = { 0 };

            for (const guint8 *row = array->cells; row < array->cells + array->n_rows * array->n_columns;
                 row += array->n_columns)
              counts[row[a] * array->n_levels + row[b]]++;
            for (guint pair = 0; pair < n_pairs; pair++)
              g_assert_cmpuint (counts[pair], ==, array->n_rows / n_pairs);
          }
    }
}

/* The numbers of the paper's first example. */
static void
test_taguchi (void)
{
  g_autoptr (KerfMesh) part =
      kerf_shape_revolve ((KerfVec2[]){ { 0, 0 }, { 30, 0 }, { 30, 21.5 }, { 0, 27 } }, 4, 16);
  KerfPlanOptions options = OPTIONS (KERF_METHOD_TAGUCHI, 1.1, 1.9, 3);
  g_autoptr (KerfPlan) plan = NULL;

  options.timing.per_layer = 60;
  plan = choose (part, options, (KerfLimit){ KERF_LIMIT_TIME, 14 * 60 + 30 });
  g_assert_cmpuint (plan->n_layers, ==, 14);
  g_assert_cmpuint (count_layers_of (plan, 1.1, 0, 27), ==, 5);
  g_assert_cmpuint (count_layers_of (plan, 1.9, 0, 27), ==, 5);
  g_assert_cmpuint (count_layers_of (plan, 3, 0, 27), ==, 4);
  g_assert_cmpuint (count_layers_of (plan, 1.1, 19, 27), >=, 4);
  g_assert_cmpuint (count_layers_of (plan, 3, 19, 27), ==, 0);
}

/* Whatever the ledge's height, the thin layers that it is given must reach it. */
static void
test_taguchi_meets_a_ledge (void)
{
  for (int tenths = 30; tenths < 42; tenths++)
    {
      double ledge = tenths / 10.0, nearest = INFINITY;
      const KerfVec2 profile[] = { { 0, 0 }, { 40, 0 }, { 40, ledge }, { 6, ledge }, { 6, 9 }, { 0, 18 } };
      g_autoptr (KerfMesh) part = kerf_shape_revolve (profile, G_N_ELEMENTS (profile), 16);
      g_autoptr (KerfPlan) plan =
          choose (part, OPTIONS (KERF_METHOD_TAGUCHI, 0.1, 0.2, 0.3), (KerfLimit){ KERF_LIMIT_LAYERS, 90 });

      for (guint32 i = 0; i <= plan->n_layers; i++)
        nearest = MIN (nearest, fabs (plan->boundaries[i] - ledge));
      kerf_assert_near (nearest, 0, 1e-9);
    }
}

/* A wall up to 6 mm, then a slope whose n_z is about 0.7. */
static void
test_cusp_methods (void)
{
  g_autoptr (KerfMesh) part =
      kerf_shape_revolve ((KerfVec2[]){ { 0, 0 }, { 6, 0 }, { 6, 6 }, { 0, 12 } }, 4, 64);
  KerfLimit limit = { KERF_LIMIT_CUSP, 0.15 };
  g_autoptr (KerfPlan) dolenc = choose (part, OPTIONS (KERF_METHOD_DOLENC, 0.1, 0.2, 0.3), limit);
  g_autoptr (KerfPlan) sabourin = choose (part, OPTIONS (KERF_METHOD_SABOURIN, 0.1, 0.2, 0.3), limit);

  g_assert_cmpuint (count_layers_of (dolenc, 0.3, 0, 5.99), ==, 20);
  g_assert_cmpuint (count_layers_of (dolenc, 0.2, 5.99, 12), ==, 30);
  g_assert_cmpuint (count_layers_of (sabourin, 0.3, 0, 5.99), ==, 20);
  g_assert_cmpuint (count_layers_of (sabourin, 0.1, 5.99, 12), ==, 60);
}

static void
test_curve (void)
{
  g_autoptr (KerfMesh) sphere = kerf_shape_sphere (5, 24);
  KerfPlanOptions options = OPTIONS (KERF_METHOD_OPTIMAL, 0.1, 0.2, 0.3);
  g_autoptr (KerfPlanner) planner = kerf_planner_new (sphere, &options, NULL, NULL);
  guint n_points;
  const KerfPlanPoint *points = kerf_planner_get_curve (planner, &n_points);

  g_assert_cmpuint (points[0].n_layers, ==, 33);
  g_assert_cmpuint (n_points, >, 60);
  for (guint i = 1; i < n_points; i++)
    {
      g_autoptr (KerfPlan) dragged = kerf_planner_dup_curve_plan (planner, i);
      g_autoptr (KerfPlan) chosen = kerf_planner_choose (
          planner, (KerfLimit){ KERF_LIMIT_TIME, points[i].build_time }, NULL, NULL, NULL);

      g_assert_cmpfloat (points[i].build_time, >, points[i - 1].build_time);
      g_assert_cmpfloat (points[i].volume_error, <, points[i - 1].volume_error);
      g_assert_cmpmem (dragged->boundaries, (dragged->n_layers + 1) * sizeof (double), chosen->boundaries,
                       (chosen->n_layers + 1) * sizeof (double));
    }
}

static void
assert_refuses (const KerfMesh *mesh, KerfPlanOptions options, KerfLimit limit, KerfError code,
                const char *words)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (KerfPlanner) planner = kerf_planner_new (mesh, &options, NULL, &error);

  g_assert_null (planner ? kerf_planner_choose (planner, limit, NULL, NULL, &error) : NULL);
  g_assert_error (error, KERF_ERROR, (int) code);
  g_assert_nonnull (strstr (error->message, words));
}

static void
test_refusals (void)
{
  g_autoptr (KerfMesh) post = kerf_test_box (0, 0, 0, 9, 9, 300);
  g_autoptr (KerfMesh) foil = kerf_test_box (0, 0, 0, 9, 9, 0.04);
  KerfPlanOptions usual = OPTIONS (KERF_METHOD_OPTIMAL, 0.3, 0.6);
  KerfLimit layers = { KERF_LIMIT_LAYERS, 499 };

  assert_refuses (post, usual, (KerfLimit){ KERF_LIMIT_TIME, 3600 }, KERF_ERROR_IMPOSSIBLE,
                  "1 h 23 min 20 s");
  assert_refuses (post, usual, layers, KERF_ERROR_IMPOSSIBLE, "500 layers");
  assert_refuses (post, usual, (KerfLimit){ KERF_LIMIT_CUSP, 0.1 }, KERF_ERROR_SETTING, "cusp");
  assert_refuses (post, usual, (KerfLimit){ KERF_LIMIT_ERROR, NAN }, KERF_ERROR_SETTING, "above 0");
  assert_refuses (post, OPTIONS (KERF_METHOD_OPTIMAL, 0.001, 0.2), layers, KERF_ERROR_LIMIT, "200000");
  assert_refuses (post, OPTIONS (KERF_METHOD_OPTIMAL, 0.1, 200), layers, KERF_ERROR_SETTING, "100 mm");
  assert_refuses (foil, usual, layers, KERF_ERROR_IMPOSSIBLE, "thinner");
}

static void
test_durations (void)
{
  static const char *const wrong[] = { "", "h", "4h30", "30m4h", "-1h", "4 hours", "1h1h" };
  g_autofree char *text = kerf_duration_describe (16204.2);
  g_autofree char *no_minutes = kerf_duration_describe (36045);
  double seconds;

  g_assert_cmpstr (text, ==, "4 h 30 min 5 s");
  g_assert_cmpstr (no_minutes, ==, "10 h 0 min 45 s");
  g_assert_true (kerf_duration_parse (text, &seconds) && seconds == 16205);
  g_assert_true (kerf_duration_parse ("1.5h", &seconds) && seconds == 5400);
  g_assert_true (kerf_duration_parse ("4h30m", &seconds) && seconds == 16200);
  g_assert_true (kerf_duration_parse ("45", &seconds) && seconds == 45);
  for (size_t i = 0; i < G_N_ELEMENTS (wrong); i++)
    g_assert_false (kerf_duration_parse (wrong[i], &seconds));
}

static void
test_threads_and_cancelling (void)
{
  g_autoptr (KerfMesh) sphere = kerf_shape_sphere (10, 300);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;
  KerfJob job = kerf_job_make (cancellable, NULL);
  KerfPlanOptions options = OPTIONS (KERF_METHOD_OPTIMAL, 0.1, 0.2, 0.3);
  double errors[2];

  for (int i = 0; i < 2; i++)
    {
      g_autoptr (KerfPlan) plan = NULL;

      kerf_parallel_set_threads (1 + 4 * i);
      plan = choose (sphere, options, (KerfLimit){ KERF_LIMIT_LAYERS, 100 });
      errors[i] = plan->volume_error;
    }
  kerf_parallel_set_threads (0);
  g_assert_cmpfloat (errors[0], ==, errors[1]);

  g_cancellable_cancel (cancellable);
  g_assert_null (kerf_planner_new (sphere, &options, &job, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/planner/error-closed-forms", test_error_closed_forms);
  g_test_add_func ("/planner/errors-agree", test_errors_agree);
  g_test_add_func ("/planner/optimal-beats-every-plan", test_optimal_beats_every_plan);
  g_test_add_func ("/planner/flat-faces-are-met", test_flat_faces_are_met);
  g_test_add_func ("/planner/tiny-common-step", test_tiny_common_step);
  g_test_add_func ("/planner/scan-time", test_scan_time);
  g_test_add_func ("/planner/every-method-and-limit", test_every_method_and_limit);
  g_test_add_func ("/planner/run-limit", test_run_limit);
  g_test_add_func ("/planner/orthogonal-arrays", test_orthogonal_arrays);
  g_test_add_func ("/planner/taguchi", test_taguchi);
  g_test_add_func ("/planner/taguchi-meets-a-ledge", test_taguchi_meets_a_ledge);
  g_test_add_func ("/planner/cusp-methods", test_cusp_methods);
  g_test_add_func ("/planner/curve", test_curve);
  g_test_add_func ("/planner/refusals", test_refusals);
  g_test_add_func ("/planner/durations", test_durations);
  g_test_add_func ("/planner/threads-and-cancelling", test_threads_and_cancelling);
  return g_test_run ();
}

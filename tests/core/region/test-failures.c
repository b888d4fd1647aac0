/* GEOS and Qhull are made to fail, and each job that uses them must say so. */
#define GEOS_USE_ONLY_R_API

#include "base/parallel.h"
#include "kerf-test.h"
#include "mesh/hull-private.h"
#include "orient/measure/part.h"
#include "orient/search.h"
#include "pack/fit.h"
#include "slice/slicer.h"
#include "slice/staircase.h"
#include "split/split.h"

#include <dlfcn.h>
#include <geos_c.h>
#include <libqhull_r/libqhull_r.h>

/* The function that fails, and how many of its calls succeed first. */
static const char *broken;
static atomic_int n_spared;

static void
break_function (const char *name, int spared)
{
  broken = name;
  n_spared = spared;
}

/* Stands in for a library's function. */
#define BREAKABLE(type, name, failure, parameters, arguments) \
  __attribute__ ((visibility ("default"))) type name parameters \
  { \
    __typeof__ (name) *real = dlsym (RTLD_NEXT, #name); \
\
    return g_strcmp0 (broken, #name) == 0 && n_spared-- <= 0 ? (failure) : real arguments; \
  }

// clang-format off
// NOLINTBEGIN
BREAKABLE (GEOSGeometry *, GEOSBuffer_r, NULL, (GEOSContextHandle_t h, const GEOSGeometry *g, double w, int n), (h, g, w, n))
BREAKABLE (GEOSGeometry *, GEOSPolygonize_r, NULL, (GEOSContextHandle_t h, const GEOSGeometry *const g[], unsigned n), (h, g, n))
BREAKABLE (GEOSGeometry *, GEOSPointOnSurface_r, NULL, (GEOSContextHandle_t h, const GEOSGeometry *g), (h, g))
BREAKABLE (GEOSGeometry *, GEOSGeom_clone_r, NULL, (GEOSContextHandle_t h, const GEOSGeometry *g), (h, g))
BREAKABLE (GEOSGeometry *, GEOSCoverageUnion_r, NULL, (GEOSContextHandle_t h, const GEOSGeometry *g), (h, g))
BREAKABLE (GEOSCoordSequence *, GEOSCoordSeq_copyFromBuffer_r, NULL, (GEOSContextHandle_t h, const double *b, unsigned n, int z, int m), (h, b, n, z, m))
BREAKABLE (int, GEOSCoordSeq_copyToBuffer_r, 0, (GEOSContextHandle_t h, const GEOSCoordSequence *s, double *b, int z, int m), (h, s, b, z, m))
BREAKABLE (int, qh_new_qhull, qh_ERRmem, (qhT *q, int d, int n, coordT *p, boolT m, char *c, FILE *o, FILE *e), (q, d, n, p, m, c, o, e))
// NOLINTEND
// clang-format on

static void
assert_blames (GError **error, const char *library)
{
  g_assert_error (*error, KERF_ERROR, KERF_ERROR_LIBRARY);
  g_assert_nonnull (strstr ((*error)->message, library));
  g_clear_error (error);
}

/* Their sides run along each other, which only GEOS resolves. */
static KerfMesh *
make_pair (void)
{
  return kerf_test_join (kerf_test_box (0, 0, 0, 10, 10, 10), kerf_test_box (5, 0, 0, 15, 10, 10));
}

static void
test_slicing (void)
{
  static const char *const functions[] = {
    "GEOSBuffer_r",
    "GEOSPolygonize_r",
    "GEOSPointOnSurface_r",
    "GEOSGeom_clone_r",
    "GEOSCoordSeq_copyFromBuffer_r",
    "GEOSCoordSeq_copyToBuffer_r",
  };
  g_autoptr (KerfMesh) pair = make_pair ();
  g_autoptr (KerfPlan) plan = kerf_plan_new_uniform (pair, 0.1, NULL);
  g_autoptr (GError) error = NULL;

  for (size_t i = 0; i < G_N_ELEMENTS (functions); i++)
    for (guint threads = 1; threads <= 4; threads++)
      {
        kerf_parallel_set_threads (threads);
        break_function (functions[i], 50 + threads);
        g_assert_null (kerf_slice_mesh (pair, plan, 0.1, NULL, &error));
        assert_blames (&error, "GEOS");
      }
  kerf_parallel_set_threads (0);
}

static void
test_union_has_a_second_way (void)
{
  g_autoptr (KerfMesh) pair = make_pair ();
  g_autoptr (KerfPlan) plan = kerf_plan_new_uniform (pair, 1, NULL);
  g_autoptr (KerfStack) stack = NULL;

  break_function ("GEOSCoverageUnion_r", 0);
  stack = kerf_slice_mesh (pair, plan, 0, NULL, NULL);
  g_assert_cmpint (n_spared, <, 0);
  kerf_stack_finish (stack, NULL);
  kerf_assert_near (kerf_stack_get_volume (stack), 1500, 1e-9);
}

static void
test_staircase (void)
{
  g_autoptr (KerfStack) stack = kerf_stack_new ();
  KerfLayer *layer = kerf_stack_add_layer (stack, 0, 1);
  g_autoptr (GError) error = NULL;

  for (int x = 0; x < 2; x++)
    {
      kerf_array_push (&layer->points, kerf_vec2 (x, 0));
      kerf_array_push (&layer->points, kerf_vec2 (x + 3, 0));
      kerf_array_push (&layer->points, kerf_vec2 (x, 3));
      kerf_layer_end_path (layer, KERF_PATH_OUTLINE, 1);
    }
  kerf_stack_finish (stack, NULL);
  break_function ("GEOSPolygonize_r", 0);
  g_assert_null (kerf_staircase_new (stack, 1000, NULL, &error));
  assert_blames (&error, "GEOS");
}

static void
test_hull (void)
{
  g_autoptr (KerfMesh) post = kerf_test_box (0, 0, 0, 20, 20, 150);
  const KerfMesh *meshes[] = { post };
  KerfVec3 room = kerf_vec3 (200, 200, 100);
  KerfSplitOptions options = kerf_split_options_default (room);
  KerfPlacement placement;
  g_autoptr (GError) error = NULL;

  break_function ("qh_new_qhull", 0);
  g_assert_cmpint (kerf_mesh_fit (post, room, NULL, NULL, &error), ==, KERF_FIT_NONE);
  assert_blames (&error, "Qhull");
  g_assert_false (kerf_pack (meshes, 1, &options.packing, NULL, &placement, &error));
  assert_blames (&error, "Qhull");
  g_assert_null (kerf_split_find_cuts (meshes, NULL, 1, NULL, 0, &options, NULL, &error));
  assert_blames (&error, "Qhull");
  g_assert_null (kerf_part_new (&(KerfPartSolid){ post }, 1, NULL, &error));
  assert_blames (&error, "Qhull");
}

/* The rod fits in no pose that the search tries, so it asks for one. */
static void
test_pose_search (void)
{
  g_autoptr (KerfMesh) rod = kerf_test_box (0, 0, 0, 0.5, 0.5, 175);
  KerfSurveyOptions options = { 0, 0.2, 45, kerf_vec3 (100, 100, 100) };
  g_autoptr (KerfSurvey) survey = NULL;
  g_autoptr (GError) error = NULL;

  break_function (NULL, 0);
  survey = kerf_survey_new (&(KerfPartSolid){ rod }, 1, &options, NULL, NULL);
  break_function ("qh_new_qhull", 0);
  g_assert_null (kerf_poses_search (survey, NULL, NULL, &error));
  assert_blames (&error, "Qhull");
}

static void
test_flat_points_are_no_failure (void)
{
  const KerfVec3 flat[] = { { { 0, 0, 0 } }, { { 1, 0, 1 } }, { { 0, 1, 0 } }, { { 1, 1, 1 } } };
  const KerfVec3 same[4] = { 0 };
  KerfFailure failure = NULL;
  KerfJob job = kerf_job_catch (NULL, &failure);

  break_function ("qh_new_qhull", 0);
  g_assert_null (kerf_convex_hull (flat, 4, &job));
  g_assert_null (kerf_convex_hull (flat, 3, &job));
  g_assert_null (kerf_convex_hull (same, 4, &job));
  g_assert_true (kerf_job_check (&job, NULL));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/failures/slicing", test_slicing);
  g_test_add_func ("/failures/union-has-a-second-way", test_union_has_a_second_way);
  g_test_add_func ("/failures/staircase", test_staircase);
  g_test_add_func ("/failures/hull", test_hull);
  g_test_add_func ("/failures/pose-search", test_pose_search);
  g_test_add_func ("/failures/flat-points", test_flat_points_are_no_failure);
  return g_test_run ();
}

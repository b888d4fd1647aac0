#include "base/parallel.h"
#include "kerf-test.h"
#include "orient/measure/volumes.h"
#include "orient/score.h"
#include "orient/search.h"

static const KerfVec3 ANY_ROOM = { { INFINITY, INFINITY, INFINITY } };

/* Takes the meshes; @right may be NULL. */
static KerfSurvey *
survey_of (KerfMesh *left, KerfMesh *right, double nozzle_offset, KerfVec3 room)
{
  KerfPartSolid solids[] = { { left, 0 }, { right, 1 } };
  KerfSurvey *survey = kerf_survey_new (solids, right != NULL ? 2 : 1,
                                        &(KerfSurveyOptions){ nozzle_offset, 0.2, 45, room }, NULL, NULL);

  g_assert_nonnull (survey);
  kerf_mesh_unref (left);
  g_clear_pointer (&right, kerf_mesh_unref);
  return survey;
}

static KerfSurvey *
survey_papers_boxes (void)
{
  return survey_of (kerf_test_box (0, 0, 0, 60, 30, 30), kerf_test_box (0, 30, 0, 60, 60, 30), 35, ANY_ROOM);
}

/* Takes @mesh. */
static KerfMesh *
turned (KerfMesh *mesh, KerfAngles angles)
{
  g_autoptr (KerfMesh) taken = mesh;

  return kerf_mesh_transform (taken, kerf_angles_to_rotation (angles));
}

static KerfPose
measure_at (KerfSurvey *survey, KerfAngles angles)
{
  KerfTransform rotation = kerf_angles_to_rotation (angles);

  return kerf_survey_measure (survey, &rotation);
}

static KerfPoseMap *
filled_map (KerfSurvey *survey, KerfPoseMapLayout layout, double step)
{
  KerfPoseMap *map = kerf_pose_map_new (&(KerfPoseMapOptions){ layout, step, kerf_vec3_axis (2) }, NULL);

  g_assert_true (kerf_pose_map_fill (map, survey, NULL, NULL));
  return map;
}

static KerfPose
best_of (const GArray *poses, const KerfSurvey *survey, KerfGoal goal)
{
  KerfWeights weights = kerf_goals[goal].weights;
  KerfScoring scoring = kerf_scoring_make (survey, &weights);
  KerfPose best;

  g_assert_cmpuint (kerf_poses_rank (poses, &scoring, &best, 1), ==, 1);
  return best;
}

static KerfPose
search_best (KerfSurvey *survey, const KerfPoseMap *map, KerfGoal goal)
{
  g_autoptr (GArray) poses = kerf_poses_search (survey, map, NULL, NULL);

  return best_of (poses, survey, goal);
}

static void
test_papers_example (void)
{
  g_autoptr (KerfSurvey) survey = survey_papers_boxes ();
  g_autoptr (KerfPoseMap) map = filled_map (survey, KERF_MAP_TURNS, 10);
  guint first_zero = 0;

  g_assert_cmpuint (map->rows.count * map->columns.count, ==, 1296);
  for (const KerfPose *pose = map->poses; pose < map->poses + 1296; pose++)
    {
      KerfVec3 axis = pose->rotation.rows[0];
      double exact = 2 * (60 - 35 * fabs (axis.x)) * fmax (30 - 35 * fabs (axis.y), 0)
                     * fmax (30 - 35 * fabs (axis.z), 0);

      kerf_assert_near (pose->interference, exact, exact > 0 ? 100 : 0);
    }
  while (map->poses[first_zero].interference > 0)
    first_zero++;

  KerfPose best = search_best (survey, map, KERF_GOAL_INTERFERENCE);
  KerfAngles mapped = kerf_angles_from_rotation (&map->poses[first_zero].rotation),
             chosen = kerf_angles_from_rotation (&best.rotation);

  g_assert_true (mapped.latitude == 0 && mapped.longitude == 60);
  g_assert_true (chosen.latitude == 0 && chosen.roll == 0 && chosen.longitude == 60);
  g_assert_cmpfloat (best.interference, ==, 0);
}

static void
test_interference_of_awkward_shapes (void)
{
  g_autoptr (KerfSurvey) ball = survey_of (kerf_shape_sphere (20, 128), NULL, 10, ANY_ROOM);
  g_autoptr (KerfSurvey) foil = survey_of (
      turned (kerf_test_box (0, 0, 0, 100, 80, 0.2), (KerfAngles){ .roll = 31.7 }), NULL, 35, ANY_ROOM);
  g_autoptr (KerfSurvey) posts =
      survey_of (kerf_test_join (kerf_test_box (0, 0, 0, 10, 10, 10), kerf_test_box (38, 0, 0, 48, 10, 10)),
                 NULL, 35, ANY_ROOM);
  g_autoptr (KerfSurvey) united =
      survey_of (kerf_test_join (kerf_test_box (0, 0, 0, 40, 10, 10), kerf_test_box (20, 0, 0, 60, 10, 10)),
                 NULL, 35, ANY_ROOM);
  double lens = G_PI * (4 * 20 + 10) * 30 * 30 / 12;

  kerf_assert_near (measure_at (ball, (KerfAngles){ 20, 0, 70 }).interference, lens, 0.005 * lens);
  kerf_assert_near (measure_at (foil, (KerfAngles){ 0 }).interference, 65 * 80 * 0.2, 1);
  kerf_assert_near (measure_at (posts, (KerfAngles){ 0 }).interference, 700, 1);
  kerf_assert_near (measure_at (united, (KerfAngles){ 0 }).interference, 2500, 1);
}

static void
test_region (void)
{
  g_autoptr (KerfSurvey) survey = survey_papers_boxes ();
  KerfTransform straight = kerf_transform_identity (), spun = kerf_rotation_spin (&straight, 60);
  g_autoptr (KerfMesh) region = kerf_interference_region (survey->part, &straight, 35);
  g_autoptr (KerfMesh) none = kerf_interference_region (survey->part, &spun, 35);

  kerf_assert_near (kerf_test_volume (region), 45000, 1);
  for (guint32 v = 0; v < region->n_vertices; v++)
    if (fabs (region->vertices[v].y - 30) > 0.01)
      g_assert_true (region->vertices[v].y < 30 ? region->vertices[v].x > 34.99
                                                : region->vertices[v].x < 25.01);
  g_assert_cmpuint (none->n_triangles, ==, 0);
}

/* A C: the upper arm hangs over the lower one and, beyond it, over the bed. */
static void
test_measures (void)
{
  g_autoptr (KerfSurvey) survey =
      survey_of (kerf_test_voxels ("##./#../###", kerf_vec3 (10, 10, 10)), NULL, 0, ANY_ROOM);
  KerfPose upright = measure_at (survey, (KerfAngles){ 0 }),
           upside_down = measure_at (survey, (KerfAngles){ .latitude = 180 });

  kerf_assert_near (upright.overhang, 200, 1e-4);
  kerf_assert_near (upright.base, 200, 1e-4);
  kerf_assert_near (upright.support, 1000 + 2000, 15);
  kerf_assert_near (upright.height, 30, 1e-9);
  kerf_assert_near (upright.time, 150 * 45, 0);
  kerf_assert_near (upright.tipping, kerf_degrees (atan2 (5, 100.0 / 6)), 1e-6);
  kerf_assert_near (upright.stair_error, 0, 1e-6);
  kerf_assert_near (upright.interference, 0, 0);
  kerf_assert_near (upside_down.overhang, 100, 1e-4);
  kerf_assert_near (upside_down.base, 300, 1e-4);
  kerf_assert_near (upside_down.support, 1000, 10);

  /* At just 45° nothing overhangs, and the steps cost a quarter of a layer. */
  KerfPose on_edge = measure_at (survey, (KerfAngles){ .roll = 45 });

  kerf_assert_near (on_edge.overhang + on_edge.support + on_edge.base, 0, 0);
  kerf_assert_near (on_edge.stair_error, (2 * 600 + 2 * 400) * sqrt (0.5) * 0.05, 0.1);
  g_assert_false (kerf_pose_stands (&on_edge));
}

static void
test_centre_of_mass_beside_base (void)
{
  g_autoptr (KerfSurvey) survey =
      survey_of (kerf_test_voxels ("#.../####", kerf_vec3 (10, 10, 10)), NULL, 0, ANY_ROOM);

  kerf_assert_near (measure_at (survey, (KerfAngles){ 0 }).tipping, -kerf_degrees (atan2 (7, 13)), 1e-6);
}

static void
test_one_material_carries_the_other (void)
{
  g_autoptr (KerfSurvey) survey =
      survey_of (kerf_test_box (0, 0, 0, 10, 10, 10), kerf_test_box (0, 0, 10, 30, 10, 20), 35, ANY_ROOM);
  KerfPose pose = measure_at (survey, (KerfAngles){ 0 });

  kerf_assert_near (pose.overhang, 200, 1);
  kerf_assert_near (pose.support, 2000, 15);
}

static void
test_angles_round_trip (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (3);

  for (int i = 0; i < 200; i++)
    {
      KerfAngles angles = { g_rand_double_range (random, 0, 360),
                            i < 4 ? i % 2 * 180 - 90 : g_rand_double_range (random, -90, 90),
                            g_rand_double_range (random, 0, 360) };
      KerfTransform rotation = kerf_angles_to_rotation (angles),
                    again = kerf_angles_to_rotation (kerf_angles_from_rotation (&rotation));

      for (int row = 0; row < 3; row++)
        kerf_assert_vec3_near (again.rows[row], rotation.rows[row], 1e-7);
    }
}

static void
test_flat_faces_end_flat (void)
{
  const KerfAngles starts[] = { { .latitude = 0.3 }, { 37, -11, 111 } };

  for (size_t i = 0; i < G_N_ELEMENTS (starts); i++)
    {
      g_autoptr (KerfSurvey) survey =
          survey_of (turned (kerf_test_box (0, 0, 0, 80, 60, 3), starts[i]), NULL, 0, ANY_ROOM);
      g_autoptr (GArray) poses = kerf_poses_search (survey, NULL, NULL, NULL);

      for (KerfGoal goal = 0; goal < KERF_N_GOALS; goal++)
        {
          KerfPose best = best_of (poses, survey, goal);
          KerfVec3 size = kerf_box_size (kerf_mesh_box_after (survey->part->mesh, best.rotation));

          kerf_assert_near (size.z, 3, 1e-9);
          kerf_assert_near (size.x * size.y, 4800, 1e-6);
        }
    }
}

static void
test_ranking (void)
{
  g_autoptr (KerfSurvey) survey = survey_of (kerf_test_box (0, 0, 0, 80, 40, 10), NULL, 0, ANY_ROOM);
  g_autoptr (GArray) poses = kerf_poses_search (survey, NULL, NULL, NULL);
  KerfWeights weights = kerf_goals[KERF_GOAL_BALANCED].weights;
  KerfScoring scoring = kerf_scoring_make (survey, &weights);
  KerfPose best[5];

  g_assert_cmpuint (kerf_poses_rank (poses, &scoring, best, 5), ==, 5);
  g_assert_cmpfloat (scoring.fractions[KERF_MEASURE_INTERFERENCE], ==, 0);
  kerf_assert_vec3_near (best[0].rotation.rows[0], kerf_vec3_axis (0), 0);
  kerf_assert_vec3_near (best[0].rotation.rows[2], kerf_vec3_axis (2), 0);
  kerf_assert_near (best[1].height, 40, 1e-9);
  kerf_assert_near (best[2].height, 80, 1e-9);
  for (int i = 0; i < 5; i++)
    for (int k = 0; k < i; k++)
      g_assert_false (kerf_directions_are_within (kerf_pose_up (&best[i]), kerf_pose_up (&best[k]), 30));
}

/* A thin plate on a peg is lowest lying down, and needs no support on its edge. */
static void
test_weights_choose_among_the_same_poses (void)
{
  g_autoptr (KerfSurvey) survey = survey_of (
      kerf_test_voxels ("#.. ... .../### ### ###/#.. ... ...", kerf_vec3 (20, 20, 4)), NULL, 0, ANY_ROOM);
  g_autoptr (GArray) poses = kerf_poses_search (survey, NULL, NULL, NULL);

  g_assert_cmpfloat (best_of (poses, survey, KERF_GOAL_HEIGHT).height, <=, 12 + 1e-9);
  g_assert_cmpfloat (best_of (poses, survey, KERF_GOAL_HEIGHT).support, >, 1000);
  kerf_assert_near (best_of (poses, survey, KERF_GOAL_SUPPORT).support, 0, 0);
  kerf_assert_near (best_of (poses, survey, KERF_GOAL_SUPPORT).height, 60, 1e-9);
}

/* An egg has the least overhang on its tip. */
static void
test_balanced_pose_stands (void)
{
  g_autoptr (KerfMesh) ball = kerf_shape_sphere (20, 14);
  g_autoptr (KerfSurvey) survey = survey_of (
      kerf_mesh_transform (ball, kerf_transform_scaling (kerf_vec3 (1, 1, 1.3))), NULL, 0, ANY_ROOM);

  g_assert_cmpfloat (search_best (survey, NULL, KERF_GOAL_BALANCED).tipping, >, 1);
}

static void
test_fit (void)
{
  g_autoptr (KerfSurvey) diagonal =
      survey_of (kerf_test_box (0, 0, 0, 130, 8, 5), NULL, 0, kerf_vec3 (100, 100, 20));
  g_autoptr (KerfSurvey) upright =
      survey_of (kerf_test_box (0, 0, 0, 130, 8, 5), NULL, 0, kerf_vec3 (30, 30, 130));
  g_autoptr (KerfSurvey) never =
      survey_of (kerf_test_box (0, 0, 0, 130, 8, 5), NULL, 0, kerf_vec3 (50, 50, 50));
  KerfPose lying = search_best (diagonal, NULL, KERF_GOAL_BALANCED),
           standing = search_best (upright, NULL, KERF_GOAL_BALANCED);

  g_assert_true (lying.fits && standing.fits);
  kerf_assert_near (lying.height, 5, 1e-9);
  kerf_assert_near (kerf_angles_from_rotation (&lying.rotation).longitude, 45, 1e-6);
  kerf_assert_near (standing.base, 40, 1e-4);
  g_assert_false (search_best (never, NULL, KERF_GOAL_BALANCED).fits);
}

static void
test_spin_only (void)
{
  g_autoptr (KerfSurvey) survey = survey_of (
      turned (kerf_test_box (0, 0, 0, 60, 20, 90), (KerfAngles){ .latitude = 0.3 }), NULL, 35, ANY_ROOM);
  g_autoptr (KerfPoseMap) map = filled_map (survey, KERF_MAP_SPINS, 10);
  KerfPose best = search_best (survey, map, KERF_GOAL_BALANCED);

  g_assert_cmpuint (map->rows.count, ==, 1);
  kerf_assert_near (map->poses[7].height, 90, 1e-5);
  kerf_assert_near (best.height, 90, 1e-5);
  g_assert_cmpfloat (best.interference, ==, 0);
}

static void
test_cells_are_where_their_poses_lie (void)
{
  g_autoptr (KerfSurvey) survey = survey_of (kerf_test_box (0, 0, 0, 30, 20, 10), NULL, 0, ANY_ROOM);

  for (KerfPoseMapLayout layout = KERF_MAP_TURNS; layout <= KERF_MAP_SPINS; layout++)
    {
      g_autoptr (KerfPoseMap) map = filled_map (survey, layout, 35);
      KerfVec2 place;

      g_assert_cmpuint (map->columns.count, ==, 11);
      for (guint row = 0; row < map->rows.count; row++)
        for (guint column = 0; column < map->columns.count; column++)
          {
            g_assert_true (kerf_pose_map_locate (
                map, &kerf_pose_map_get_pose (map, (KerfPoseMapCell){ row, column })->rotation, &place));
            kerf_assert_near (kerf_vec2_distance (place, kerf_vec2 (column, row)), 0, 1e-6);
          }
    }
}

typedef struct
{
  KerfPoseMap *map;
  KerfSurvey *survey;
  KerfJob job;
} Filling;

static gpointer
fill_in_thread (gpointer data)
{
  Filling *filling = data;
  GError *error = NULL;

  kerf_pose_map_fill (filling->map, filling->survey, &filling->job, &error);
  return error;
}

/* Once the coarsest pass has reached the last corner, every cell has a stand-in. */
static void
test_cancelled_map_is_coarse (void)
{
  g_autoptr (KerfSurvey) survey = survey_papers_boxes ();
  g_autoptr (KerfPoseMap) map = kerf_pose_map_new (&(KerfPoseMapOptions){ KERF_MAP_TURNS, 2 }, NULL);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  Filling filling = { map, survey, kerf_job_make (cancellable, NULL) };
  GThread *thread = g_thread_new ("filling", fill_in_thread, &filling);

  while (kerf_pose_map_get_pose (map, (KerfPoseMapCell){ 176, 176 }) == NULL)
    g_usleep (1000);
  g_cancellable_cancel (cancellable);

  g_autoptr (GError) error = g_thread_join (thread);

  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  g_assert_null (kerf_pose_map_get_pose (map, (KerfPoseMapCell){ 179, 179 }));
  for (guint i = 0; i < 180 * 180; i++)
    g_assert_nonnull (kerf_pose_map_get_nearest_pose (map, (KerfPoseMapCell){ i / 180, i % 180 }));
  g_clear_error (&error);
  g_assert_null (kerf_poses_search (survey, NULL, &filling.job, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

static void
test_any_thread_count (void)
{
  GArray *found[2];

  for (int i = 0; i < 2; i++)
    {
      kerf_parallel_set_threads (1 + 4 * i);

      g_autoptr (KerfSurvey) survey =
          survey_of (turned (kerf_shape_torus (20, 6, 16), (KerfAngles){ 10, 20, 30 }), NULL, 9, ANY_ROOM);
      g_autoptr (KerfPoseMap) map = filled_map (survey, KERF_MAP_TURNS, 30);

      found[i] = kerf_poses_search (survey, map, NULL, NULL);
    }
  kerf_parallel_set_threads (0);
  g_assert_cmpuint (found[0]->len, ==, found[1]->len);
  for (guint i = 0; i < found[0]->len; i++)
    g_assert_cmpmem (&g_array_index (found[0], KerfPose, i), offsetof (KerfPose, fits),
                     &g_array_index (found[1], KerfPose, i), offsetof (KerfPose, fits));
  g_array_unref (found[0]);
  g_array_unref (found[1]);
}

static void
test_refusals_name_the_range (void)
{
  const double bad[] = { -1, 1001, NAN };

  for (size_t i = 0; i < G_N_ELEMENTS (bad); i++)
    {
      g_autoptr (GError) offset = NULL;
      g_autoptr (GError) step = NULL;
      g_autoptr (GError) weight = NULL;

      g_assert_false (kerf_survey_options_check (&(KerfSurveyOptions){ bad[i], 0.2, 45, ANY_ROOM }, &offset));
      g_assert_nonnull (strstr (offset->message, "to 1000 mm"));
      g_assert_null (kerf_pose_map_new (&(KerfPoseMapOptions){ KERF_MAP_TURNS, bad[i] }, &step));
      g_assert_nonnull (strstr (step->message, "from 1 to 90°"));
      g_assert_false (kerf_params_check (kerf_weight_params, &(KerfWeights){ { 1, bad[i] } }, &weight));
      g_assert_nonnull (strstr (weight->message, "from 0 to 10"));
    }
}

/* Seen end on, a tube of length L overlaps its copy along L less the offset. A sheet must not close up. */
static void
test_slivers_are_thinned_for_rays (void)
{
  const double lengths[] = { 100, 0.05 };

  for (size_t i = 0; i < G_N_ELEMENTS (lengths); i++)
    {
      const KerfVec2 profile[] = { { 20, 0 }, { 30, 0 }, { 30, lengths[i] }, { 20, lengths[i] } };
      g_autoptr (KerfSurvey) survey =
          survey_of (kerf_shape_revolve (profile, 4, 13000), NULL, lengths[i] / 4, ANY_ROOM);
      const KerfPart *part = survey->part;
      double expected = 0.75 * lengths[i] * 500 * G_PI;

      kerf_assert_near (kerf_survey_interference (survey, kerf_vec3_axis (2)), expected, 0.01 * expected);
      g_assert_cmpint (part->proxy->n_triangles < part->mesh->n_triangles / 4, ==, i == 0);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/orient/papers-example", test_papers_example);
  g_test_add_func ("/orient/interference-of-awkward-shapes", test_interference_of_awkward_shapes);
  g_test_add_func ("/orient/region", test_region);
  g_test_add_func ("/orient/measures", test_measures);
  g_test_add_func ("/orient/centre-of-mass-beside-base", test_centre_of_mass_beside_base);
  g_test_add_func ("/orient/one-material-carries-the-other", test_one_material_carries_the_other);
  g_test_add_func ("/orient/angles-round-trip", test_angles_round_trip);
  g_test_add_func ("/orient/flat-faces-end-flat", test_flat_faces_end_flat);
  g_test_add_func ("/orient/ranking", test_ranking);
  g_test_add_func ("/orient/weights-choose-among-the-same-poses", test_weights_choose_among_the_same_poses);
  g_test_add_func ("/orient/balanced-pose-stands", test_balanced_pose_stands);
  g_test_add_func ("/orient/fit", test_fit);
  g_test_add_func ("/orient/spin-only", test_spin_only);
  g_test_add_func ("/orient/cells-are-where-their-poses-lie", test_cells_are_where_their_poses_lie);
  g_test_add_func ("/orient/cancelled-map-is-coarse", test_cancelled_map_is_coarse);
  g_test_add_func ("/orient/any-thread-count", test_any_thread_count);
  g_test_add_func ("/orient/refusals-name-the-range", test_refusals_name_the_range);
  g_test_add_func ("/orient/slivers-are-thinned-for-rays", test_slivers_are_thinned_for_rays);
  return g_test_run ();
}

#include "base/parallel.h"
#include "cache/kerf-display-cache.h"
#include "cache/kerf-display-mesh-private.h"
#include "cache/kerf-pick.h"
#include "gl/kerf-frame-timer.h"
#include "kerf-test.h"
#include "mesh/mesh-private.h"

#define SPARE_TRIANGLES 100000

static const KerfSurfaceOptions plain = { .crease_angle = G_PI / 6 };

static const KerfSurfaceVertex *
get_vertex (const KerfSurface *surface, size_t corner)
{
  const KerfChunk *chunk = &surface->chunks[corner / 3 / KERF_CHUNK_TRIANGLES];

  return &chunk->vertices[chunk->indices[corner % (3 * (size_t) KERF_CHUNK_TRIANGLES)]];
}

static KerfVec3
get_normal (const KerfSurface *surface, size_t corner)
{
  guint32 packed = get_vertex (surface, corner)->normal;
  KerfVec3 normal;

  for (int axis = 0; axis < 3; axis++)
    normal.at[axis] = ((int) ((packed >> 10 * axis & 0x3ff) ^ 0x200) - 0x200) / 511.0;
  return normal;
}

/* The caps are flat, the wall is round, and only the two rims are creases. */
static void
test_cylinder (void)
{
  g_autoptr (KerfMesh) mesh = kerf_shape_cylinder (10, 300, 48);
  g_autoptr (KerfStrokes) creases = kerf_strokes_new ();
  g_autoptr (KerfSurface) surface = kerf_surface_new (
      mesh, &(KerfSurfaceOptions){ .crease_angle = G_PI / 6, .wires = TRUE }, creases, NULL);

  g_assert_cmpuint (creases->segments.count, ==, 2 * 48);
  g_assert_cmpuint (surface->chunks[0].n_vertices, ==, mesh->n_vertices + 2 * 48);
  g_assert_cmpuint (surface->chunks[0].n_wires, ==, 3 * mesh->n_triangles / 2);
  for (guint32 corner = 0; corner < 3 * mesh->n_triangles; corner++)
    {
      KerfVec3 face = kerf_mesh_normal (mesh, corner / 3), point = mesh->vertices[mesh->corners[corner]];

      kerf_assert_vec3_near (get_normal (surface, corner),
                             fabs (face.z) > 0.5 ? face : kerf_vec3 (point.x / 10, point.y / 10, 0), 0.003);
    }
}

static void
test_far_from_origin (void)
{
  g_autoptr (KerfMesh) mesh = kerf_test_box (1e7, 0, 0, 1e7 + 0.25, 1, 1);
  g_autoptr (KerfSurface) surface = kerf_surface_new (mesh, &plain, NULL, NULL);

  g_assert_cmpuint (surface->chunks[0].n_vertices, ==, 24);
  for (size_t corner = 0; corner < 36; corner++)
    g_assert_cmpfloat (fabsf (get_vertex (surface, corner)->position[0]), ==, 0.125f);
}

static void
test_chunks (void)
{
  g_autoptr (KerfMesh) mesh = kerf_shape_torus (30, 10, 380);
  g_autoptr (KerfSurface) surface =
      kerf_surface_new (mesh, &(KerfSurfaceOptions){ .crease_angle = G_PI / 6, .wires = TRUE }, NULL, NULL);
  guint32 n_triangles = 0, n_wires = 0;

  g_assert_cmpuint (surface->n_chunks, ==, 3);
  for (guint32 i = 0; i < surface->n_chunks; i++)
    {
      n_triangles += surface->chunks[i].n_triangles;
      n_wires += surface->chunks[i].n_wires;
    }
  g_assert_cmpuint (n_triangles, ==, mesh->n_triangles);
  g_assert_cmpuint (n_wires, ==, 3 * mesh->n_triangles / 2);
  for (guint32 corner = 0; corner < 3 * mesh->n_triangles; corner++)
    for (int axis = 0; axis < 3; axis++)
      g_assert_cmpfloat (get_vertex (surface, corner)->position[axis], ==,
                         (float) (mesh->vertices[mesh->corners[corner]].at[axis] - surface->origin.at[axis]));
}

static void
test_triangle_paint (void)
{
  g_autoptr (KerfMesh) mesh = kerf_shape_sphere (5, 24);
  g_autofree guint32 *paints = g_new (guint32, mesh->n_triangles);
  g_autoptr (KerfSurface) surface = NULL;

  for (guint32 t = 0; t < mesh->n_triangles; t++)
    paints[t] = t % 7;
  surface = kerf_surface_new (
      mesh, &(KerfSurfaceOptions){ KERF_PAINT_TRIANGLE_VALUES, paints, G_PI / 6, FALSE }, NULL, NULL);
  for (guint32 corner = 0; corner < 3 * mesh->n_triangles; corner++)
    g_assert_cmpuint (get_vertex (surface, corner)->paint, ==, paints[corner / 3]);
}

static void
test_threads_and_cancel (void)
{
  g_autoptr (KerfMesh) mesh = kerf_shape_torus (30, 10, 280);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  KerfJob job = kerf_job_make (cancellable, NULL);
  g_autoptr (KerfSurface) one = NULL;
  g_autoptr (KerfSurface) many = NULL;

  kerf_parallel_set_threads (1);
  one = kerf_surface_new (mesh, &plain, NULL, NULL);
  kerf_parallel_set_threads (4);
  many = kerf_surface_new (mesh, &plain, NULL, NULL);
  kerf_parallel_set_threads (0);
  for (guint32 corner = 0; corner < 3 * mesh->n_triangles; corner++)
    g_assert_cmpuint (get_vertex (one, corner)->normal, ==, get_vertex (many, corner)->normal);

  g_cancellable_cancel (cancellable);
  g_assert_null (kerf_surface_new (mesh, &plain, NULL, &job));
}

static void
test_reduce (void)
{
  g_autoptr (KerfMesh) mesh = kerf_shape_sphere (50, 200);
  float *heights = g_new (float, mesh->n_vertices);
  g_auto (KerfLod) source = { kerf_mesh_ref (mesh), NULL };

  for (guint32 v = 0; v < mesh->n_vertices; v++)
    heights[v] = mesh->vertices[v].z;
  source.paint = g_bytes_new_take (heights, mesh->n_vertices * sizeof *heights);

  for (KerfReduction reduction = 0; reduction <= KERF_REDUCE_ROUGHLY; reduction++)
    {
      g_auto (KerfLod) reduced =
          kerf_lod_reduce (&source, KERF_PAINT_VERTEX_VALUES, mesh->n_triangles / 2, reduction);
      const float *kept = g_bytes_get_data (reduced.paint, NULL);

      g_assert_cmpuint (reduced.mesh->n_triangles, <=, 0.7 * mesh->n_triangles);
      kerf_assert_near (kerf_test_volume (reduced.mesh) / kerf_test_volume (mesh), 1, 0.01);
      for (guint32 v = 0; v < reduced.mesh->n_vertices; v++)
        g_assert_cmpfloat (kept[v], ==, (float) reduced.mesh->vertices[v].z);
    }
}

static gboolean
ignore_progress (gpointer data)
{
  return G_SOURCE_CONTINUE;
}

static KerfPreparedScene *
prepare (KerfDisplayCache *cache, KerfScene *scene)
{
  KerfPreparedScene *prepared = kerf_display_cache_prepare (cache, scene, FALSE, NULL);

  while (!kerf_prepared_scene_has_reached (prepared, KERF_DISPLAY_COMPLETE))
    g_main_context_iteration (NULL, TRUE);
  return prepared;
}

static KerfScene *
scene_of (const KerfMesh *mesh)
{
  KerfScene *scene = kerf_scene_new ();

  kerf_scene_add_mesh (scene, mesh, 0, 7);
  return scene;
}

static void
test_cache (void)
{
  g_autoptr (KerfDisplayCache) cache = kerf_display_cache_new (SPARE_TRIANGLES, ignore_progress, NULL);
  g_autoptr (KerfMesh) ball = kerf_shape_sphere (50, 128);
  g_autoptr (KerfMesh) cube = kerf_test_box (0, 0, 0, 1, 1, 1);
  g_autoptr (KerfPreparedScene) first = prepare (cache, scene_of (ball));
  g_autoptr (KerfPreparedScene) other = prepare (cache, scene_of (cube));
  g_autoptr (KerfPreparedScene) again = prepare (cache, scene_of (ball));
  const KerfDisplayMesh *display = again->drawings.items[0].display;

  g_assert_true (first->drawings.items[0].display == display);
  g_assert_true (other->drawings.items[0].display != display);
  g_assert_cmpuint (display->n_levels, >=, 2);
  for (guint i = 0; i < display->n_levels; i++)
    g_assert_cmpuint (display->levels[i]->n_triangles, <,
                      (i > 0 ? display->levels[i - 1] : display->full)->n_triangles);
}

static void
test_cache_stays_level (void)
{
  const guint n_spare = 3;
  size_t before = kerf_mesh_count_alive ();
  KerfDisplayCache *cache =
      kerf_display_cache_new (n_spare * (12 + KERF_OVERHEAD_TRIANGLES), ignore_progress, NULL);

  for (int i = 0; i < 50; i++)
    {
      g_autoptr (KerfMesh) box = kerf_test_box (0, 0, 0, 1, 1, 1 + i);

      kerf_prepared_scene_free (prepare (cache, scene_of (box)));
    }

  /* Other threads do the freeing. */
  while (kerf_mesh_count_alive () > before + 1 + n_spare)
    g_usleep (1000);
  g_assert_cmpuint (kerf_mesh_count_alive (), ==, before + 1 + n_spare);
  kerf_display_cache_free (cache);
  g_assert_cmpuint (kerf_mesh_count_alive (), ==, before);
}

static void
ignore_levels (gpointer data)
{
}

static KerfDisplayMesh *
provide_empty (const KerfDisplayKey *key, gpointer data)
{
  return kerf_display_mesh_new (key);
}

/* At each stage that can be drawn, a ball can be picked, and exactly unless the pick says otherwise. */
static void
check_early_picks (guint n_segments, guint expected_rough)
{
  g_autoptr (KerfMesh) ball = kerf_shape_sphere (50, n_segments);
  g_autoptr (KerfPreparedScene) prepared =
      kerf_prepared_scene_new (scene_of (ball), FALSE, provide_empty, NULL);
  g_autoptr (KerfBvh) bvh = kerf_bvh_new (ball, NULL);
  KerfRay down = { kerf_vec3 (13, 24, 100), kerf_vec3 (0, 0, -1) };
  KerfRay beside = { kerf_vec3 (40, 40, 100), down.direction };
  KerfDisplayMesh *display = prepared->drawings.items[0].display;
  guint n_rough = 0;
  KerfPick pick = { .is_rough = TRUE };
  KerfHit exact;

  g_assert_true (kerf_bvh_raycast (bvh, down.origin, down.direction, INFINITY, &exact));
  while (display->stage != KERF_DISPLAY_COMPLETE)
    {
      kerf_display_mesh_advance (display, ignore_levels, NULL);
      g_assert_false (kerf_pick (prepared, beside, FALSE, &pick));
      g_assert_true (kerf_pick (prepared, down, FALSE, &pick));
      g_assert_cmpuint (pick.id, ==, 7);
      g_assert_cmpuint (pick.triangle, ==, pick.is_rough ? KERF_NONE : exact.triangle);
      kerf_assert_vec3_near (pick.point, exact.point, pick.is_rough ? 0.2 : 1e-9);
      kerf_assert_near (kerf_vec3_length (pick.normal), !pick.is_rough, 1e-9);
      n_rough += pick.is_rough;
    }
  g_assert_false (pick.is_rough);
  g_assert_cmpuint (n_rough, ==, expected_rough);
}

static void
test_pick_before_hierarchy (void)
{
  check_early_picks (64, 0);
  check_early_picks (512, 2);
}

static void
test_pick (void)
{
  g_autoptr (KerfDisplayCache) cache = kerf_display_cache_new (SPARE_TRIANGLES, ignore_progress, NULL);
  g_autoptr (KerfMesh) cube = kerf_test_box (0, 0, 0, 10, 10, 10);
  KerfScene *scene = scene_of (cube);
  KerfItem *upper = kerf_scene_add_mesh (scene, cube, 0, 8);
  g_autoptr (KerfPreparedScene) prepared = prepare (cache, scene);
  KerfRay down = { kerf_vec3 (3, 4, 100), kerf_vec3 (0, 0, -1) };
  KerfPick pick;

  upper->transform = kerf_transform_then (kerf_transform_scaling (kerf_vec3 (1, 1, -2)),
                                          kerf_transform_translation (kerf_vec3 (0, 0, 50)));
  g_assert_true (kerf_pick (prepared, down, FALSE, &pick));
  g_assert_cmpuint (pick.id, ==, 8);
  kerf_assert_vec3_near (pick.point, kerf_vec3 (3, 4, 50), 1e-9);
  kerf_assert_vec3_near (pick.normal, kerf_vec3 (0, 0, 1), 1e-9);

  upper->clip = KERF_CLIP_FILLED;
  upper->clip_plane = (KerfPlane){ kerf_vec3 (0, 0, 42), kerf_vec3 (0, 0, 1) };
  g_assert_true (kerf_pick (prepared, down, FALSE, &pick));
  g_assert_cmpuint (pick.triangle, ==, KERF_NONE);
  kerf_assert_near (pick.point.z, 42, 1e-9);

  upper->id = 0;
  g_assert_true (kerf_pick (prepared, down, FALSE, &pick));
  g_assert_cmpuint (pick.id, ==, 7);
  down.origin.x = -1;
  g_assert_false (kerf_pick (prepared, down, TRUE, &pick));
}

#define N_BALLS 1000

/* In a row along X, 3 mm apart, with ids from 1. */
static KerfScene *
scene_of_balls (const GPtrArray *balls, guint left_out, double lift)
{
  KerfScene *scene = kerf_scene_new ();

  for (guint i = 0; i < balls->len; i++)
    if (i != left_out)
      kerf_scene_add_mesh (scene, balls->pdata[i], i, i + 1)->transform =
          kerf_transform_translation (kerf_vec3 (3 * i, 0, lift));
  return scene;
}

static guint
count_members_in (const KerfSurface *surface)
{
  gboolean seen[KERF_MAX_MEMBERS] = { 0 };
  guint count = 0;

  for (guint32 corner = 0; corner < 3 * surface->n_triangles; corner++)
    {
      float number;

      memcpy (&number, &get_vertex (surface, corner)->paint, sizeof number);
      count += !seen[(int) number];
      seen[(int) number] = TRUE;
    }
  return count;
}

static void
test_batches (void)
{
  g_autoptr (KerfDisplayCache) cache = kerf_display_cache_new (SPARE_TRIANGLES, ignore_progress, NULL);
  g_autoptr (GPtrArray) balls = kerf_mesh_array_new ();
  g_autoptr (KerfPreparedScene) first = NULL, moved = NULL, fewer = NULL;
  guint n_members = 0;
  KerfPick pick;

  for (guint i = 0; i < N_BALLS; i++)
    g_ptr_array_add (balls, kerf_shape_sphere (i % 2 ? 1 : 0.01, 12));
  first = prepare (cache, scene_of_balls (balls, N_BALLS, 0));
  g_assert_cmpuint (first->drawings.count, <, N_BALLS / 10);
  for (size_t i = 0; i < first->drawings.count; i++)
    {
      const KerfDrawing *drawing = &first->drawings.items[i];

      /* Even the lightest level keeps the smallest members. */
      g_assert_cmpuint (drawing->display->n_levels, >, 0);
      g_assert_cmpuint (count_members_in (drawing->display->levels[drawing->display->n_levels - 1]), ==,
                        drawing->batch->count);
      n_members += drawing->batch->count;
    }
  g_assert_cmpuint (n_members, ==, N_BALLS);

  moved = kerf_display_cache_prepare (cache, scene_of_balls (balls, N_BALLS, 5), FALSE, NULL);
  g_assert_true (kerf_prepared_scene_has_reached (moved, KERF_DISPLAY_COMPLETE));
  g_assert_true (
      kerf_pick (moved, (KerfRay){ kerf_vec3 (3 * 777, 0, 9), kerf_vec3 (0, 0, -1) }, FALSE, &pick));
  g_assert_cmpuint (pick.id, ==, 778);
  kerf_assert_near (pick.point.z, 6, 1e-9);

  fewer = prepare (cache, scene_of_balls (balls, 777, 5));
  g_assert_true (fewer->drawings.items[0].display == first->drawings.items[0].display);
  g_assert_false (
      kerf_pick (fewer, (KerfRay){ kerf_vec3 (3 * 777, 0, 9), kerf_vec3 (0, 0, -1) }, TRUE, &pick));
}

static void
test_frame_timer (void)
{
  KerfFrameTimer timer = { 0 };

  kerf_frame_timer_record (&timer, 1500000, 0.004);
  g_assert_cmpuint (kerf_frame_timer_get_budget (&timer, 1500000, TRUE), ==, 0);
  g_assert_cmpuint (kerf_frame_timer_get_budget (&timer, 15000000, FALSE), ==, 0);
  kerf_assert_near (kerf_frame_timer_get_budget (&timer, 15000000, TRUE), 4500000, 1);

  kerf_frame_timer_record (&timer, 1500000, 0.45);
  kerf_assert_near (kerf_frame_timer_get_budget (&timer, 1500000, TRUE), 40000, 1);
  kerf_assert_near (kerf_frame_timer_get_budget (&timer, 1500000, FALSE), 40000, 1);
}

static void
test_frame_timer_seldom_times_a_fluid_view (void)
{
  KerfFrameTimer timer = { 0 };
  int timed = 0;

  for (int frame = 0; frame < 600; frame++)
    if (kerf_frame_timer_count_frame (&timer, 1500000))
      {
        kerf_frame_timer_record (&timer, 1500000, 0.004);
        timed++;
      }
  g_assert_cmpint (timed, ==, 5);

  kerf_frame_timer_record (&timer, 1500000, 0.004);
  g_assert_true (kerf_frame_timer_count_frame (&timer, 15000000));
}

static double
luminance (KerfColour colour)
{
  return 0.2126 * pow (kerf_colour_channel (colour, 0), 2.2)
         + 0.7152 * pow (kerf_colour_channel (colour, 1), 2.2)
         + 0.0722 * pow (kerf_colour_channel (colour, 2), 2.2);
}

static void
test_scale_is_even (void)
{
  double first = cbrt (luminance (kerf_scale_colour (KERF_SCALE_RISING, 0)));
  double last = cbrt (luminance (kerf_scale_colour (KERF_SCALE_RISING, 1)));

  g_assert_cmpfloat (last - first, >, 0.45);
  for (int step = 1; step < 10; step++)
    kerf_assert_near (cbrt (luminance (kerf_scale_colour (KERF_SCALE_RISING, step / 10.0))),
                      first + (last - first) * step / 10, 0.03);
  g_assert_cmphex (kerf_scale_colour (KERF_SCALE_RISING, NAN), ==, kerf_scale_colour (KERF_SCALE_RISING, -5));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/surface/cylinder", test_cylinder);
  g_test_add_func ("/surface/far-from-origin", test_far_from_origin);
  g_test_add_func ("/surface/triangle-paint", test_triangle_paint);
  g_test_add_func ("/surface/threads-and-cancel", test_threads_and_cancel);
  g_test_add_func ("/display/reduce", test_reduce);
  g_test_add_func ("/display/chunks", test_chunks);
  g_test_add_func ("/display/batches", test_batches);
  g_test_add_func ("/display/cache", test_cache);
  g_test_add_func ("/display/cache-stays-level", test_cache_stays_level);
  g_test_add_func ("/display/pick-before-hierarchy", test_pick_before_hierarchy);
  g_test_add_func ("/display/pick", test_pick);
  g_test_add_func ("/display/frame-timer", test_frame_timer);
  g_test_add_func ("/display/frame-timer-timing", test_frame_timer_seldom_times_a_fluid_view);
  g_test_add_func ("/display/scale-is-even", test_scale_is_even);
  return g_test_run ();
}

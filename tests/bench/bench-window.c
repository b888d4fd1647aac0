/* Times the real window by its frame clock. Needs a display, and one of these as its argument:
 *
 *   frames   moving, previewing, idling and saving, on a generated part of 1.5 million triangles
 *   memory   fifty cuts of that part, with undo and redo
 *   bodies   commands on 10,000 bodies
 *   a path   opening, orbiting and cutting that file
 *
 * The pointer is fed to the view's "pointer" signal, one move for each frame. A stall is the time of one
 * turn of the main loop, less any drawing in it. Processor times are given too, since other programs inflate
 * them less. To find what stalls, set KERF_LIST_STALLS to some milliseconds: each longer turn is then printed
 * with the span that `perf script --time` takes after `perf record -k monotonic`. */
#include "../app/kerf-test-window.h"
#include "mesh/mesh-private.h"
#include "tools/split/kerf-split-tool.h"

#include <malloc.h>
#include <time.h>

#define N_FRAMES 60
#define N_WARMING_FRAMES 3
#define N_RELEASES 3
#define N_CUTS 50
#define BODIES_IN_A_ROW 100
#define SKIPPED 77

/* Milliseconds on the wall, of the main thread's work, and on the wall less its waiting for a core. */
typedef struct
{
  double wall, work, unhindered;
} Time;

typedef struct
{
  KerfWindow *window;
  KerfSession *session;
  KerfViewport *viewport;
  KerfWorker *worker;
  GdkFrameClock *clock;

  guint n_frames;
  double listed_stall;
  Time turn_start, paint_start, painting, last_frame, longest_stall;

  KerfVec2 grip;
  GtkAdjustment *layers;
} Bench;

typedef void (*MoveFunc) (int frame);

static Bench bench;

static double
read_clock (clockid_t clock)
{
  struct timespec time;

  clock_gettime (clock, &time);
  return 1e3 * time.tv_sec + 1e-6 * time.tv_nsec;
}

static double
read_waiting_for_core (void)
{
  g_autofree char *text = NULL;
  const char *second_field =
      g_file_get_contents ("/proc/thread-self/schedstat", &text, NULL, NULL) ? strchr (text, ' ') : NULL;

  return second_field != NULL ? 1e-6 * g_ascii_strtod (second_field, NULL) : 0;
}

static Time
subtract (Time a, Time b)
{
  return (Time){ a.wall - b.wall, a.work - b.work, a.unhindered - b.unhindered };
}

static Time
now (void)
{
  double waiting = read_waiting_for_core (), wall = read_clock (CLOCK_MONOTONIC);

  return (Time){ wall, read_clock (CLOCK_THREAD_CPUTIME_ID), wall - waiting };
}

static Time
since (Time start)
{
  return subtract (now (), start);
}

static int
timed_poll (GPollFD *fds, guint n_fds, int timeout)
{
  Time turn = since (bench.turn_start), stall = subtract (turn, bench.painting);
  int result;

  bench.longest_stall.wall = MAX (bench.longest_stall.wall, stall.wall);
  bench.longest_stall.work = MAX (bench.longest_stall.work, stall.work);
  bench.longest_stall.unhindered = MAX (bench.longest_stall.unhindered, stall.unhindered);
  if (stall.unhindered > bench.listed_stall)
    g_print ("  stall of %.0f ms (given a core %.0f ms, processor %.0f ms) at %.4f,%.4f\n", stall.wall,
             stall.unhindered, stall.work, bench.turn_start.wall / 1000,
             (bench.turn_start.wall + turn.wall) / 1000);
  result = g_poll (fds, n_fds, timeout);
  bench.turn_start = now ();
  bench.painting = (Time){ 0, 0 };
  return result;
}

static void
layout_done_cb (void)
{
  bench.paint_start = now ();
}

static void
after_paint_cb (void)
{
  bench.last_frame = since (bench.paint_start);
  bench.painting.wall += bench.last_frame.wall;
  bench.painting.work += bench.last_frame.work;
  bench.painting.unhindered += bench.last_frame.unhindered;
  bench.n_frames++;
}

static void
set_flag (gpointer flag)
{
  *(gboolean *) flag = TRUE;
}

static void
run_for (guint interval)
{
  gboolean done = FALSE;

  g_timeout_add_once (interval, set_flag, &done);
  while (!done)
    g_main_context_iteration (NULL, TRUE);
}

static gboolean
is_busy (void)
{
  gboolean busy;

  g_object_get (bench.viewport, "busy", &busy, NULL);
  return busy || !kerf_worker_is_idle (bench.worker);
}

static void
await_work (void)
{
  while (kerf_worker_get_busy (bench.worker))
    g_main_context_iteration (NULL, TRUE);
}

/* Until all work is done and no frame has come for a while. */
static void
settle (void)
{
  guint n_frames;

  do
    {
      n_frames = bench.n_frames;
      run_for (500);
    }
  while (is_busy () || n_frames != bench.n_frames);
}

/* Until the latest change has reached the view, and that has drawn it. */
static void
await_view (void)
{
  while (!kerf_viewport_is_behind (bench.viewport) && g_main_context_iteration (NULL, FALSE))
    continue;
  while (kerf_viewport_is_behind (bench.viewport))
    g_main_context_iteration (NULL, TRUE);
}

static KerfCutPlan *
get_plan (void)
{
  return kerf_split_tool_get_editor (kerf_test_find (bench.window, KERF_TYPE_SPLIT_TOOL, NULL))->plan;
}

static void
activate (const char *action, const char *text)
{
  g_action_group_activate_action (G_ACTION_GROUP (bench.window), action,
                                  text != NULL ? g_variant_new_string (text) : NULL);
}

static void
report_stall (const char *name)
{
  g_print ("%-18s longest stall %.0f ms (given a core %.0f ms, processor %.0f ms)\n", name,
           bench.longest_stall.wall, bench.longest_stall.unhindered, bench.longest_stall.work);
  bench.longest_stall = (Time){ 0, 0 };
}

static void
time_frames (const char *name, MoveFunc move, void (*finish) (void))
{
  double start = 0, used = 0, each;

  /* The first frames compile shaders. */
  for (int frame = -N_WARMING_FRAMES; frame < N_FRAMES; frame++)
    {
      if (frame == 0)
        {
          start = now ().wall;
          used = read_clock (CLOCK_PROCESS_CPUTIME_ID);
        }
      move (frame + N_WARMING_FRAMES);
      await_view ();
    }
  each = (now ().wall - start) / N_FRAMES;
  used = (read_clock (CLOCK_PROCESS_CPUTIME_ID) - used) / N_FRAMES;
  if (finish != NULL)
    finish ();

  /* A camera that is set draws a draft, and then the full frame. */
  settle ();
  kerf_viewport_set_camera (bench.viewport, kerf_viewport_get_camera (bench.viewport));
  settle ();
  g_print ("%-18s %.1f ms a frame (processor %.1f ms), %.0f a second, %.1f%% of a full frame of %.0f ms\n",
           name, each, used, 1000 / each, 100 * each / bench.last_frame.wall, bench.last_frame.wall);
  report_stall ("");
}

static void
orbit (int frame)
{
  KerfCamera camera = *kerf_viewport_get_camera (bench.viewport);

  kerf_camera_orbit (&camera, camera.target, 2 * G_PI / (N_FRAMES + N_WARMING_FRAMES), 0);
  kerf_viewport_set_camera (bench.viewport, &camera);
}

static void
point (KerfPointerPhase phase, double offset)
{
  KerfVec2 pixel = kerf_vec2 (bench.grip.x + offset, bench.grip.y);
  KerfPointer pointer = { phase, pixel,
                          kerf_camera_get_ray (kerf_viewport_get_camera (bench.viewport), pixel),
                          GDK_BUTTON_PRIMARY, GDK_SHIFT_MASK };
  gboolean taken;

  g_signal_emit_by_name (bench.viewport, "pointer", &pointer, &taken);
  g_assert_true (taken);
}

static void
drag_plane (int frame)
{
  if (frame == 0)
    {
      kerf_camera_project (kerf_viewport_get_camera (bench.viewport),
                           kerf_cut_plan_get_cut (get_plan (), 0)->plane.point, &bench.grip);
      point (KERF_POINTER_PRESS, 0);
    }
  point (KERF_POINTER_DRAG, 6 + 50 * sin (frame / 10.0));
}

static void
release_plane (void)
{
  point (KERF_POINTER_RELEASE, 0);
}

/* From the release to the end of the first frame that shows the exact pieces. */
static void
time_release (void)
{
  double computed = INFINITY, shown = INFINITY, used = INFINITY;

  for (int i = 0; i < N_RELEASES; i++)
    {
      double used_before;
      Time start;

      drag_plane (0);
      await_view ();
      start = now ();
      used_before = read_clock (CLOCK_PROCESS_CPUTIME_ID);
      release_plane ();
      await_work ();
      computed = MIN (computed, since (start).wall);
      await_view ();
      shown = MIN (shown, since (start).wall);
      used = MIN (used, read_clock (CLOCK_PROCESS_CPUTIME_ID) - used_before);
      settle ();
    }
  g_print ("%-18s computed after %.0f ms, on screen after %.0f ms (processor %.0f ms), best of %d\n",
           "releasing a stair", computed, shown, used, N_RELEASES);
  report_stall ("");
}

static void
add_stair (double shift)
{
  KerfCut cut;

  activate ("add-plane", NULL);
  cut = kerf_cut_default (kerf_cut_plan_get_selected_cut (get_plan ())->plane, KERF_JOINT_STAIR);
  cut.plane.point = kerf_vec3_step (cut.plane.point, cut.plane.normal, shift);
  kerf_cut_plan_set_selected_cut (get_plan (), &cut);
}

static void
scrub (int frame)
{
  gtk_adjustment_set_value (bench.layers,
                            gtk_adjustment_get_upper (bench.layers) * (0.6 + 0.3 * sin (frame / 10.0)));
}

static void
time_idling (void)
{
  guint n_frames = bench.n_frames;
  double used = read_clock (CLOCK_PROCESS_CPUTIME_ID);

  run_for (2000);
  g_print ("%-18s %u frames and %.1f ms of processor time in 2 s\n", "idle", bench.n_frames - n_frames,
           read_clock (CLOCK_PROCESS_CPUTIME_ID) - used);
}

static char *
write_bodies (const GPtrArray *bodies, const char *file_name)
{
  char *path = kerf_test_path (file_name);

  g_assert_true (kerf_export_file (bodies, path, &(KerfExportOptions){ 0 }, NULL, NULL));
  return path;
}

/* A knobbly ring: curved everywhere, so that reducing it is not trivial. */
static char *
write_ring (void)
{
  g_autoptr (KerfMesh) ring = kerf_shape_torus (60, 30, 1224);
  KerfVec3 *vertices = kerf_copy (KerfVec3, ring->vertices, ring->n_vertices);
  g_autoptr (GPtrArray) bodies = kerf_bodies_new ();
  g_autoptr (KerfMesh) mesh = NULL;

  for (guint32 v = 0; v < ring->n_vertices; v++)
    vertices[v].z *= 1 + 0.2 * sin (vertices[v].x / 7) * sin (vertices[v].y / 7);
  mesh =
      kerf_mesh_new_take (vertices, ring->n_vertices,
                          kerf_copy (guint32, ring->corners, 3 * ring->n_triangles), ring->n_triangles, NULL);
  g_ptr_array_add (bodies, kerf_body_new ("ring", mesh));
  g_print ("%u triangles\n", mesh->n_triangles);
  return write_bodies (bodies, "ring.stl");
}

static char *
write_grid (const KerfMesh *shape, const char *file_name)
{
  g_autoptr (GPtrArray) bodies = kerf_bodies_new ();

  for (int row = 0; row < BODIES_IN_A_ROW; row++)
    for (int column = 0; column < BODIES_IN_A_ROW; column++)
      {
        g_autoptr (KerfMesh) mesh =
            kerf_mesh_transform (shape, kerf_transform_translation (kerf_vec3 (2 * column, 2 * row, 0)));
        g_autofree char *name = g_strdup_printf ("body %u", bodies->len + 1);

        g_ptr_array_add (bodies, kerf_body_new (name, mesh));
      }
  g_print ("%u bodies of %u triangles\n", bodies->len, shape->n_triangles);
  return write_bodies (bodies, file_name);
}

static void
open_window (GtkApplication *application)
{
  bench.window = kerf_window_new (application);
  bench.session = kerf_window_get_session (bench.window);
  bench.worker = kerf_session_get_worker (bench.session);
  bench.viewport = kerf_workbench_get_viewport (bench.window->workbench);
  gtk_window_set_default_size (GTK_WINDOW (bench.window), 1280, 800);
  gtk_window_present (GTK_WINDOW (bench.window));
  bench.clock = gtk_widget_get_frame_clock (GTK_WIDGET (bench.window));
  g_signal_connect (bench.clock, "before-paint", layout_done_cb, NULL);
  g_signal_connect_after (bench.clock, "layout", layout_done_cb, NULL);
  g_signal_connect (bench.clock, "after-paint", after_paint_cb, NULL);
  run_for (1000);
  bench.turn_start = now ();
  g_main_context_set_poll_func (NULL, timed_poll);
}

static void
open_file (const char *name, const char *path)
{
  bench.turn_start = now ();
  kerf_project_file_open (bench.window->file, (const char *[]){ path, NULL });
  settle ();
  report_stall (name);
}

static void
time_action (const char *action, const char *text)
{
  g_assert_true (g_action_group_get_action_enabled (G_ACTION_GROUP (bench.window), action));
  activate (action, text);
  settle ();
  report_stall (action);
}

/* Of the work that has just been started. */
static void
time_cancel (const char *name)
{
  Time start;

  run_for (100);
  if (kerf_worker_get_busy (bench.worker))
    {
      start = now ();
      activate ("cancel", NULL);
      await_work ();
      g_print ("%-18s stops %.0f ms after Cancel\n", name, since (start).wall);
    }
  settle ();
}

static void
run_frames (void)
{
  g_autofree char *path = write_ring ();
  g_autofree char *copy = kerf_test_path ("copy.3mf");
  g_autofree char *project = kerf_test_path ("ring.kerf");

  open_file ("opening", path);
  g_print ("view of %d by %d pixels\n", gtk_widget_get_width (GTK_WIDGET (bench.viewport)),
           gtk_widget_get_height (GTK_WIDGET (bench.viewport)));
  time_frames ("orbiting", orbit, NULL);

  add_stair (0);
  settle ();
  report_stall ("adding a plane");
  time_frames ("dragging a plane", drag_plane, release_plane);
  time_release ();
  time_idling ();

  activate ("tool", "slice");
  settle ();
  report_stall ("slicing");
  bench.layers = gtk_range_get_adjustment (
      kerf_test_find (kerf_tool_get_bar (bench.window->tool), GTK_TYPE_SCALE, NULL));
  time_frames ("scrubbing layers", scrub, NULL);
  activate ("tool", "split");
  settle ();

  activate ("export-to", copy);
  time_cancel ("exporting");
  time_action ("export-to", copy);
  kerf_project_file_save (bench.window->file, project);
  settle ();
  report_stall ("saving");
  kerf_project_file_open (bench.window->file, (const char *[]){ path, NULL });
  time_cancel ("opening");
  open_file ("opening again", path);
}

static void
report_memory (int n_cuts)
{
  struct mallinfo2 heap;

  settle ();
  kerf_worker_finish_discarding ();
  heap = mallinfo2 ();
  g_print ("after %2d cuts      %zu meshes and %.0f MB in use\n", n_cuts, kerf_mesh_count_alive (),
           (heap.uordblks + heap.hblkhd) / 1e6);
}

static void
run_memory (void)
{
  g_autofree char *path = write_ring ();

  open_file ("opening", path);
  report_memory (0);
  for (int cut = 1; cut <= N_CUTS; cut++)
    {
      add_stair (0.5 * cut);
      activate ("apply", NULL);
      await_work ();
      await_view ();
      g_assert_cmpuint (kerf_session_get_bodies (bench.session)->len, ==, 2);
      activate ("undo", NULL);
      activate ("redo", NULL);
      if (cut == 1 || cut % 10 == 0)
        report_memory (cut);
      activate ("undo", NULL);
    }
  report_stall ("cutting");
}

static void
run_bodies (void)
{
  static const char *const actions[] = { "centre",         "undo",     "redo",
                                         "toggle-visible", "show-all", "back-out",
                                         "select-all",     "delete",   "undo" };
  g_autoptr (KerfMesh) cube = kerf_test_box (0, 0, 0, 1, 1, 1), ball = kerf_shape_sphere (0.7, 14);
  g_autofree char *path = write_grid (cube, "cubes.3mf"), *balls_path = NULL;

  open_file ("opening", path);
  for (guint i = 0; i < G_N_ELEMENTS (actions); i++)
    time_action (actions[i], NULL);
  open_file ("opening again", path);
  time_frames ("orbiting", orbit, NULL);
  time_action ("add-plane", NULL);
  time_frames ("dragging a plane", drag_plane, release_plane);
  time_action ("apply", NULL);

  balls_path = write_grid (ball, "balls.3mf");
  open_file ("opening", balls_path);
  time_frames ("orbiting", orbit, NULL);
}

static void
run_file (const char *path)
{
  open_file ("opening", path);
  time_frames ("orbiting", orbit, NULL);
  time_action ("add-plane", NULL);
  time_action ("apply", NULL);
  open_file ("opening again", path);
}

int
main (int argc, char **argv)
{
  const char *mode = argc == 2 ? argv[1] : "", *listed = g_getenv ("KERF_LIST_STALLS");
  void (*run) (void) = g_str_equal (mode, "frames")   ? run_frames
                       : g_str_equal (mode, "memory") ? run_memory
                       : g_str_equal (mode, "bodies") ? run_bodies
                                                      : NULL;
  g_autoptr (GtkApplication) application = NULL;

  if (run == NULL && !g_file_test (mode, G_FILE_TEST_IS_REGULAR))
    {
      g_printerr ("Usage: %s frames|memory|bodies|FILE\n", argv[0]);
      return 2;
    }
  kerf_test_use_own_home ();
  if (!gtk_init_check ())
    return SKIPPED;

  bench.listed_stall = listed != NULL ? g_ascii_strtod (listed, NULL) : INFINITY;
  application = kerf_test_application_new ();
  open_window (application);
  if (run != NULL)
    run ();
  else
    run_file (mode);
  gtk_window_destroy (GTK_WINDOW (bench.window));
  return 0;
}

/* Times the real window by its frame clock, on a generated part of 1.5 million triangles. The pointer is
 * fed to the view's "pointer" signal, one move for each frame. Needs a display.
 *
 * A stall is the time of one turn of the main loop, less any drawing in it. Processor times are given too,
 * since other programs inflate them less. */
#include "kerf-application.h"
#include "kerf-export.h"
#include "kerf-split-tool.h"
#include "kerf-test.h"
#include "kerf-window.h"

#include <time.h>

#define N_FRAMES 60
#define N_WARMING_FRAMES 3
#define N_RELEASES 3
#define SKIPPED 77

/* Milliseconds on the wall, and of the main thread's work. */
typedef struct
{
  double wall, work;
} Time;

typedef struct
{
  KerfWindow *window;
  KerfViewport *viewport;
  KerfWorker *worker;
  GdkFrameClock *clock;

  guint n_frames;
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

static Time
since (Time start)
{
  return (Time){ read_clock (CLOCK_MONOTONIC) - start.wall,
                 read_clock (CLOCK_THREAD_CPUTIME_ID) - start.work };
}

static Time
now (void)
{
  return since ((Time){ 0, 0 });
}

static int
timed_poll (GPollFD *fds, guint n_fds, int timeout)
{
  Time turn = since (bench.turn_start);
  int result;

  bench.longest_stall.wall = MAX (bench.longest_stall.wall, turn.wall - bench.painting.wall);
  bench.longest_stall.work = MAX (bench.longest_stall.work, turn.work - bench.painting.work);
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

/* Until all work is done and no frame has come for a while. */
static void
settle (void)
{
  guint n_frames;

  do
    {
      n_frames = bench.n_frames;
      run_for (700);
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

static GtkWidget *
find_widget (GtkWidget *widget, GType type)
{
  GtkWidget *found =
      G_TYPE_CHECK_INSTANCE_TYPE (widget, type) && gtk_widget_get_mapped (widget) ? widget : NULL;

  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL && found == NULL;
       child = gtk_widget_get_next_sibling (child))
    found = find_widget (child, type);
  return found;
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
  g_print ("%-18s longest stall %.0f ms (processor %.0f ms)\n", name, bench.longest_stall.wall,
           bench.longest_stall.work);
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
  KerfSplitTool *tool = KERF_SPLIT_TOOL (find_widget (GTK_WIDGET (bench.window), KERF_TYPE_SPLIT_TOOL));

  if (frame == 0)
    {
      kerf_camera_project (kerf_viewport_get_camera (bench.viewport),
                           kerf_cut_plan_get_cut (kerf_split_tool_get_plan (tool), 0)->plane.point,
                           &bench.grip);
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
  double computed = INFINITY, shown = INFINITY;

  for (int i = 0; i < N_RELEASES; i++)
    {
      Time start;

      drag_plane (0);
      await_view ();
      start = now ();
      release_plane ();
      while (kerf_worker_get_busy (bench.worker))
        g_main_context_iteration (NULL, TRUE);
      computed = MIN (computed, since (start).wall);
      await_view ();
      shown = MIN (shown, since (start).wall);
      settle ();
    }
  g_print ("%-18s computed after %.0f ms, on screen after %.0f ms (best of %d)\n", "releasing a stair",
           computed, shown, N_RELEASES);
  report_stall ("");
}

static void
choose_stair (void)
{
  KerfCutPlan *plan = kerf_split_tool_get_plan (
      KERF_SPLIT_TOOL (find_widget (GTK_WIDGET (bench.window), KERF_TYPE_SPLIT_TOOL)));
  KerfCut cut = kerf_cut_default (kerf_cut_plan_get_cut (plan, 0)->plane, KERF_JOINT_STAIR);

  kerf_cut_plan_set_cut (plan, 0, &cut);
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

/* A knobbly ring: curved everywhere, so that reducing it is not trivial. */
static char *
write_part (void)
{
  g_autoptr (KerfMesh) ring = kerf_shape_torus (60, 30, 1224);
  KerfVec3 *vertices = kerf_copy (KerfVec3, ring->vertices, ring->n_vertices);
  g_autoptr (GPtrArray) bodies = kerf_bodies_new ();
  g_autoptr (KerfMesh) mesh = NULL;
  char *path = kerf_test_path ("ring.stl");

  for (guint32 v = 0; v < ring->n_vertices; v++)
    vertices[v].z *= 1 + 0.2 * sin (vertices[v].x / 7) * sin (vertices[v].y / 7);
  mesh =
      kerf_mesh_new_take (vertices, ring->n_vertices,
                          kerf_copy (guint32, ring->corners, 3 * ring->n_triangles), ring->n_triangles, NULL);
  g_ptr_array_add (bodies, kerf_body_new ("ring", mesh));
  g_assert_true (kerf_export_file (bodies, path, &(KerfExportOptions){ 0 }, NULL, NULL));
  g_print ("%u triangles\n", mesh->n_triangles);
  return path;
}

static void
open_window (GtkApplication *application)
{
  bench.window = kerf_window_new (application);
  bench.worker = kerf_session_get_worker (kerf_window_get_session (bench.window));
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

int
main (void)
{
  g_autofree char *state = kerf_test_path ("state");
  g_autofree char *copy = kerf_test_path ("copy.3mf");
  g_autofree char *path = NULL;
  g_autoptr (KerfApplication) application = NULL;
  KerfTool *tool;

  g_setenv ("XDG_CONFIG_HOME", state, TRUE);
  g_setenv ("XDG_DATA_HOME", state, TRUE);
  g_setenv ("XDG_STATE_HOME", state, TRUE);
  if (!gtk_init_check ())
    return SKIPPED;

  path = write_part ();
  application = kerf_application_new ();
  g_application_set_flags (G_APPLICATION (application), G_APPLICATION_NON_UNIQUE);
  g_assert_true (g_application_register (G_APPLICATION (application), NULL, NULL));
  open_window (GTK_APPLICATION (application));

  kerf_window_open (bench.window, (const char *[]){ path, NULL });
  while ((bench.viewport = KERF_VIEWPORT (find_widget (GTK_WIDGET (bench.window), KERF_TYPE_VIEWPORT)))
         == NULL)
    run_for (50);
  settle ();
  g_print ("view of %d by %d pixels\n", gtk_widget_get_width (GTK_WIDGET (bench.viewport)),
           gtk_widget_get_height (GTK_WIDGET (bench.viewport)));
  report_stall ("opening");
  time_frames ("orbiting", orbit, NULL);

  activate ("add-plane", NULL);
  settle ();
  choose_stair ();
  settle ();
  report_stall ("adding a plane");
  time_frames ("dragging a plane", drag_plane, release_plane);
  time_release ();
  time_idling ();

  activate ("tool", "slice");
  settle ();
  report_stall ("slicing");
  tool = KERF_TOOL (find_widget (GTK_WIDGET (bench.window), KERF_TYPE_TOOL));
  bench.layers =
      gtk_range_get_adjustment (GTK_RANGE (find_widget (kerf_tool_get_bar (tool), GTK_TYPE_SCALE)));
  time_frames ("scrubbing layers", scrub, NULL);

  activate ("export-to", copy);
  settle ();
  report_stall ("saving");

  gtk_window_destroy (GTK_WINDOW (bench.window));
  return 0;
}

/* Takes the manual's pictures into the folder that is its argument; build-aux/screenshots runs it. */
#include "journey-user.h"
#include "viewport/kerf-viewport-private.h"

static const char *folder;

static void
take (const char *name)
{
  g_autofree char *path = g_strdup_printf ("%s/%s.png", folder, name);
  KerfViewport *viewport = kerf_user_find_type (KERF_TYPE_VIEWPORT);
  GtkWidget *toast = gtk_widget_get_last_child (gtk_widget_get_parent (GTK_WIDGET (viewport)));

  kerf_user_point_away ();
  kerf_user_wait_until (!viewport->busy && !viewport->draft
                        && kerf_worker_is_idle (kerf_session_get_worker (kerf_user_get_session ())));
  kerf_user_wait_until (!gtk_widget_get_visible (toast));
  kerf_user_point_away ();
  kerf_user_run ((const char *[]){ "import", "-window", "root", "-strip", "-quality", "95", path, NULL });
}

static void
explode (double fraction)
{
  kerf_user_click_widget (kerf_user_find_beside ("Explode", GTK_TYPE_SCALE), fraction);
}

/* Magnifies the fitted view, and raises the eye by @degrees. */
static void
frame (double magnification, double degrees)
{
  KerfViewport *viewport = kerf_user_find_type (KERF_TYPE_VIEWPORT);
  KerfCamera camera;

  kerf_viewport_set_view (viewport, KERF_VIEW_ISOMETRIC);
  kerf_user_click ("Fit the View");
  camera = *kerf_viewport_get_camera (viewport);
  kerf_camera_zoom (&camera, camera.target, magnification);
  kerf_camera_orbit (&camera, camera.target, 0, kerf_radians (degrees));
  kerf_viewport_set_camera (viewport, &camera);
}

static void
take_oversized (void)
{
  take ("window");

  kerf_user_click ("Split to Fit");
  explode (0.6);
  frame (1.05, 10);
  take ("split");

  kerf_user_click ("Remove All Planes");
}

/* At this size the part fits the machine in any pose. */
static void
shrink (void)
{
  kerf_user_click ("Scale");
  kerf_user_enter ("Along X", "40");
  kerf_user_click ("Apply");
  kerf_user_click ("Centre on the Bed");
}

static void
take_shrunk (void)
{
  kerf_user_click ("Split");
  kerf_user_click ("Add Plane");
  kerf_user_click ("Square to Y");
  kerf_user_click ("Joint");
  kerf_user_click ("Stair");
  explode (0.9);
  frame (1.05, 5);
  take ("cut");
  kerf_user_click ("Remove All Planes");

  kerf_user_click ("Offset");
  kerf_user_click ("Hollow");
  frame (1.1, -8);
  take ("offset");

  kerf_user_click ("Tool Path");
  frame (1, 0);
  take ("toolpath");

  kerf_user_click ("Orient");
  take ("orient");

  kerf_user_click ("Slice");
  kerf_user_click ("Adaptive");
  frame (1.2, 0);
  take ("slice");
}

int
main (int argc, char **argv)
{
  if (argc != 2)
    {
      g_printerr ("Usage: %s FOLDER\n", argv[0]);
      return 2;
    }
  folder = argv[1];

  kerf_user_start ();
  kerf_user_click ("Try the Example");
  take_oversized ();
  shrink ();
  take_shrunk ();
  return 0;
}

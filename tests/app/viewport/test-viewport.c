#include "kerf-test-window.h"
#include "viewport/kerf-viewport-private.h"

#include <epoxy/gl.h>

static void
note_size_cb (GtkGLArea *area, int width, int height, int *size)
{
  size[0] = width;
  size[1] = height;
}

/* The picture has a pixel for each of the screen's, to within the area's rounding, and covers the view. */
static void
test_fractional_scale (void)
{
  KerfWindow *window = kerf_test_window_new ();
  KerfViewport *viewport = kerf_test_find (window, KERF_TYPE_VIEWPORT, NULL);
  int size[2] = { 0 };

  kerf_test_add_box (kerf_window_get_session (window), "box", 40, 20, 30);
  g_signal_connect (viewport->area, "resize", G_CALLBACK (note_size_cb), size);
  gtk_window_present (GTK_WINDOW (window));
  while (size[0] == 0)
    g_main_context_iteration (NULL, TRUE);

  for (int quarters = 5; quarters < 8; quarters++)
    {
      double scale = quarters / 4.0;
      KerfFrame frame;

      size[0] = 0;
      kerf_viewport_set_scale (viewport, scale);
      while (size[0] == 0)
        g_main_context_iteration (NULL, TRUE);
      frame = kerf_viewport_describe_frame (viewport, scale);
      g_assert_cmpint (size[0], ==, kerf_frame_get_width (&frame));
      g_assert_cmpint (size[1], ==, kerf_frame_get_height (&frame));
      kerf_assert_near (size[0], scale * gtk_widget_get_width (GTK_WIDGET (viewport)) + 0.5, 0.5);
      kerf_assert_near (size[1], scale * gtk_widget_get_height (GTK_WIDGET (viewport)) + 0.5, 0.5);
    }
  kerf_test_window_close (window);
}

static PFNGLBUFFERDATAPROC real_buffer_data;

static void
refuse_buffer_data (GLenum target, GLsizeiptr size, const void *data, GLenum usage)
{
  real_buffer_data (target, -1, NULL, usage);
}

static void
test_failed_upload (void)
{
  KerfWindow *window = kerf_test_window_new ();
  KerfSession *session = kerf_window_get_session (window);
  KerfViewport *viewport = kerf_test_find (window, KERF_TYPE_VIEWPORT, NULL);

  kerf_test_add_box (session, "box", 40, 20, 30);
  gtk_window_present (GTK_WINDOW (window));
  while (viewport->renderer == NULL || viewport->shown->drawings.count == 0 || viewport->busy)
    g_main_context_iteration (NULL, TRUE);

  real_buffer_data = epoxy_glBufferData;
  epoxy_glBufferData = refuse_buffer_data;
  kerf_test_add_box (session, "refused", 10, 20, 30);
  while (!gtk_widget_get_visible (GTK_WIDGET (viewport->failure_page)))
    g_main_context_iteration (NULL, TRUE);
  epoxy_glBufferData = real_buffer_data;
  g_assert_false (gtk_widget_get_visible (GTK_WIDGET (viewport->area)));

  gtk_widget_activate_action (GTK_WIDGET (window), "win.undo", NULL);
  while (!gtk_widget_get_visible (GTK_WIDGET (viewport->area)))
    g_main_context_iteration (NULL, TRUE);
  g_assert_false (gtk_widget_get_visible (GTK_WIDGET (viewport->failure_page)));
  kerf_test_window_close (window);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/viewport/fractional-scale", test_fractional_scale);
  g_test_add_func ("/viewport/failed-upload", test_failed_upload);
  return kerf_test_run_in_application ();
}

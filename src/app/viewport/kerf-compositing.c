#include "viewport/kerf-compositing.h"

#include "gl/kerf-framebuffer.h"

#include <math.h>
#include <string.h>

static gboolean
has_software_gl (GdkDisplay *display)
{
  g_autoptr (GdkGLContext) context = gdk_display_create_gl_context (display, NULL);
  const char *name;
  gboolean is_software;

  if (context == NULL || !gdk_gl_context_realize (context, NULL))
    return FALSE;

  gdk_gl_context_make_current (context);
  name = (const char *) glGetString (GL_RENDERER);
  is_software = name != NULL && (strstr (name, "llvmpipe") != NULL || strstr (name, "softpipe") != NULL);
  gdk_gl_context_clear_current ();
  return is_software;
}

void
kerf_compositing_choose (GdkDisplay *display)
{
  /* GTK looks here before it reads GSK_RENDERER, which cannot be set safely once threads run. */
  static const char key[] = "gsk-renderer";

  if (g_getenv ("GSK_RENDERER") == NULL && g_object_get_data (G_OBJECT (display), key) == NULL
      && has_software_gl (display))
    g_object_set_data (G_OBJECT (display), key, (gpointer) "cairo");
}

GskRenderNode *
kerf_compositing_copy_frame (GtkGLArea *area)
{
  GtkWidget *widget = GTK_WIDGET (area);
  int scale = gtk_widget_get_scale_factor (widget);
  int width = gtk_widget_get_width (widget), height = gtk_widget_get_height (widget);
  g_autoptr (GBytes) pixels = NULL;
  cairo_surface_t *image;
  GskRenderNode *node;
  cairo_t *cr;

  if (!GSK_IS_CAIRO_RENDERER (gtk_native_get_renderer (gtk_widget_get_native (widget)))
      || !epoxy_is_desktop_gl () || G_BYTE_ORDER != G_LITTLE_ENDIAN)
    return NULL;

  pixels = kerf_framebuffer_read (scale * width, scale * height, GL_BGRA);
  image =
      cairo_image_surface_create_for_data ((guint8 *) g_bytes_get_data (pixels, NULL), CAIRO_FORMAT_ARGB32,
                                           scale * width, scale * height, 4 * scale * width);
  cairo_surface_set_device_scale (image, scale, scale);
  node = gsk_cairo_node_new (&GRAPHENE_RECT_INIT (0, 0, width, height));
  cr = gsk_cairo_node_get_draw_context (node);
  cairo_set_source_surface (cr, image, 0, 0);
  cairo_paint (cr);
  cairo_destroy (cr);

  /* The node makes its own copy now. */
  cairo_surface_finish (image);
  cairo_surface_destroy (image);
  return node;
}

double
kerf_compositing_get_scale (GtkWidget *widget)
{
  GdkSurface *surface = gtk_native_get_surface (gtk_widget_get_native (widget));
  double scale = gdk_surface_get_scale_factor (surface);

  if (g_object_class_find_property (G_OBJECT_GET_CLASS (surface), "scale") != NULL)
    g_object_get (surface, "scale", &scale, NULL);
  return scale;
}

void
kerf_compositing_snap_to_pixels (GtkWidget *widget, double scale, GtkSnapshot *snapshot)
{
  GtkNative *native = gtk_widget_get_native (widget);
  graphene_point_t corner;
  double x, y;

  if (!gtk_widget_compute_point (widget, GTK_WIDGET (native), graphene_point_zero (), &corner))
    return;
  gtk_native_get_surface_transform (native, &x, &y);
  x += corner.x;
  y += corner.y;
  gtk_snapshot_translate (
      snapshot, &GRAPHENE_POINT_INIT (floor (x * scale) / scale - x, floor (y * scale) / scale - y));
}

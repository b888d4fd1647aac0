#include "viewport/kerf-viewport-private.h"

#include <glib/gi18n-lib.h>

GdkTexture *
kerf_viewport_render_image (KerfViewport *self, int scale, GError **error)
{
  KerfFrame frame = kerf_viewport_describe_frame (self, scale);
  graphene_rect_t bounds =
      GRAPHENE_RECT_INIT (0, 0, kerf_frame_get_width (&frame), kerf_frame_get_height (&frame));
  g_autoptr (GBytes) pixels = NULL;
  g_autoptr (GdkTexture) picture = NULL;
  g_autoptr (GdkTexture) labelled = NULL;
  g_autoptr (GskRenderNode) node = NULL;
  size_t stride = 4 * bounds.size.width;
  GtkSnapshot *snapshot;
  guint8 *bytes;

  if (self->renderer == NULL)
    {
      g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
                   _ ("There is no 3D view to make a picture of."));
      return NULL;
    }

  gtk_gl_area_make_current (self->area);
  pixels = kerf_renderer_capture (self->renderer, self->shown, &frame, error);
  if (pixels == NULL)
    return NULL;
  picture =
      gdk_memory_texture_new (bounds.size.width, bounds.size.height, GDK_MEMORY_R8G8B8A8, pixels, stride);

  snapshot = gtk_snapshot_new ();
  gtk_snapshot_append_texture (snapshot, picture, &bounds);
  gtk_snapshot_scale (snapshot, scale, scale);
  kerf_viewport_snapshot_labels (self, snapshot, frame.dark);
  node = gtk_snapshot_free_to_node (snapshot);
  labelled = gsk_renderer_render_texture (gtk_native_get_renderer (gtk_widget_get_native (GTK_WIDGET (self))),
                                          node, &bounds);

  /* Only a texture in main memory may go to another thread. */
  bytes = kerf_allocate (bounds.size.height, stride);
  gdk_texture_download (labelled, bytes, stride);
  g_bytes_unref (pixels);
  pixels = g_bytes_new_take (bytes, bounds.size.height * stride);
  return gdk_memory_texture_new (bounds.size.width, bounds.size.height, GDK_MEMORY_DEFAULT, pixels, stride);
}

#include "kerf-compositing.h"

#include <epoxy/gl.h>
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

#include "gl/kerf-framebuffer.h"

#include <string.h>

void
kerf_framebuffer_clear (KerfFramebuffer *framebuffer)
{
  glDeleteFramebuffers (1, &framebuffer->name);
  glDeleteRenderbuffers (2, framebuffer->buffers);
  *framebuffer = (KerfFramebuffer){ 0 };
}

gboolean
kerf_framebuffer_bind (KerfFramebuffer *framebuffer, int width, int height, int samples)
{
  if (framebuffer->width != width || framebuffer->height != height || framebuffer->samples != samples)
    {
      kerf_framebuffer_clear (framebuffer);
      *framebuffer = (KerfFramebuffer){ .width = width, .height = height, .samples = samples };
      glGenFramebuffers (1, &framebuffer->name);
      glGenRenderbuffers (2, framebuffer->buffers);
      glBindFramebuffer (GL_FRAMEBUFFER, framebuffer->name);
      for (int i = 0; i < 2; i++)
        {
          glBindRenderbuffer (GL_RENDERBUFFER, framebuffer->buffers[i]);
          glRenderbufferStorageMultisample (GL_RENDERBUFFER, samples, i ? GL_DEPTH24_STENCIL8 : GL_RGBA8,
                                            width, height);
          glFramebufferRenderbuffer (GL_FRAMEBUFFER, i ? GL_DEPTH_STENCIL_ATTACHMENT : GL_COLOR_ATTACHMENT0,
                                     GL_RENDERBUFFER, framebuffer->buffers[i]);
        }
    }
  glBindFramebuffer (GL_FRAMEBUFFER, framebuffer->name);
  return glCheckFramebufferStatus (GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE;
}

GBytes *
kerf_framebuffer_read (int width, int height, GLenum order)
{
  size_t stride = 4 * (size_t) width;
  guint8 *pixels = g_malloc_n (height, stride);
  g_autofree guint8 *row = g_malloc (stride);

  glReadPixels (0, 0, width, height, order, GL_UNSIGNED_BYTE, pixels);
  for (size_t top = 0; top < (size_t) height / 2; top++)
    {
      guint8 *upper = pixels + top * stride, *lower = pixels + (height - 1 - top) * stride;

      memcpy (row, upper, stride);
      memcpy (upper, lower, stride);
      memcpy (lower, row, stride);
    }
  return g_bytes_new_take (pixels, height * stride);
}

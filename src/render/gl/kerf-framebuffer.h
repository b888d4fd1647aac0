/* Framebuffers of our own, and reading any. */
#pragma once

#include <epoxy/gl.h>
#include <glib.h>

/* With colour, depth and stencil. Start it as { 0 }. */
typedef struct
{
  GLuint name, buffers[2];
  int width, height, samples;
} KerfFramebuffer;

/* Makes it anew unless it has this size. FALSE if the driver cannot draw into it. */
gboolean kerf_framebuffer_bind (KerfFramebuffer *framebuffer, int width, int height, int samples);
void kerf_framebuffer_clear (KerfFramebuffer *framebuffer);

/* The bound framebuffer's rows from the top. @order is GL_RGBA or, except in OpenGL ES, GL_BGRA. */
GBytes *kerf_framebuffer_read (int width, int height, GLenum order);

/* Draws prepared scenes. Every call needs the renderer's OpenGL context to be current. */
#pragma once

#include "cache/kerf-display-cache.h"
#include "scene/kerf-camera.h"

typedef struct KerfRenderer KerfRenderer;

typedef struct
{
  KerfCamera camera;
  double scale; /* device pixels to each of the camera's; may be fractional */
  gboolean dark, show_edges, show_bed;

  /* With 0 the frame has full detail and smooth outlines. Otherwise it is a draft of about this load. */
  size_t budget;
} KerfFrame;

/* In device pixels. */
static inline int
kerf_frame_get_width (const KerfFrame *frame)
{
  return lround (frame->camera.width * frame->scale);
}

static inline int
kerf_frame_get_height (const KerfFrame *frame)
{
  return lround (frame->camera.height * frame->scale);
}

KerfRenderer *kerf_renderer_new (GError **error);
void kerf_renderer_free (KerfRenderer *renderer);

/* Sends what is prepared so far to the graphics card. Returns FALSE if the monotonic time @deadline came
 * first. */
gboolean kerf_renderer_upload (KerfRenderer *renderer, const KerfPreparedScene *prepared, gint64 deadline);

/* The first gives up all that @prepared does not use. The second frees that, as far as @deadline allows. */
void kerf_renderer_sweep (KerfRenderer *renderer, const KerfPreparedScene *prepared);
gboolean kerf_renderer_release (KerfRenderer *renderer, gint64 deadline);

/* Fails while the card holds, or should hold, something that it refused. A sweep can cure that. */
gboolean kerf_renderer_check_uploads (KerfRenderer *renderer, GError **error);

/* Into the bound framebuffer, which has depth and stencil. The scene must be drawable and uploaded. */
gboolean kerf_renderer_draw (KerfRenderer *renderer, const KerfPreparedScene *prepared,
                             const KerfFrame *frame, GError **error);

/* The frame as rows of red, green, blue and alpha bytes, from the top. */
GBytes *kerf_renderer_capture (KerfRenderer *renderer, const KerfPreparedScene *prepared,
                               const KerfFrame *frame, GError **error);

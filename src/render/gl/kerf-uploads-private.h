/* Surfaces and strokes in the graphics card's memory. They get there in small chunks, so that a large
 * one never holds up the main loop. Deadlines are in monotonic time. */
#pragma once

#include "cache/kerf-surface-private.h"

#include <epoxy/gl.h>

/* Segments live in textures, two texels each, from which the shader makes the corners of a quad. */
#define KERF_SEGMENTS_PER_ROW 256
#define KERF_SEGMENTS_PER_TEXTURE (256 * KERF_SEGMENTS_PER_ROW)

typedef struct
{
  GHashTable *by_source;
  GPtrArray *unwanted;

  /* OpenGL's error for a surface or set of strokes that has not been given up. Nothing may be drawn unless
   * it is GL_NO_ERROR. */
  GLenum failure;
} KerfUploads;

KerfUploads *kerf_uploads_new (void);
void kerf_uploads_free (KerfUploads *uploads);

/* These two send at least one chunk of what is missing, and return FALSE if time ran out. */
gboolean kerf_uploads_send_surface (KerfUploads *uploads, const KerfSurface *surface, gint64 deadline);
gboolean kerf_uploads_send_strokes (KerfUploads *uploads, const KerfStrokes *strokes, gint64 deadline);

/* A sweep gives up each surface and set of strokes that was not kept since the sweep before. */
void kerf_uploads_keep (KerfUploads *uploads, gconstpointer source);
void kerf_uploads_sweep (KerfUploads *uploads);

/* Frees what was given up. Returns FALSE if time ran out. */
gboolean kerf_uploads_release (KerfUploads *uploads, gint64 deadline);

/* One for each chunk; NULL until all have arrived. */
const GLuint *kerf_uploads_get_vertex_arrays (const KerfUploads *uploads, const KerfSurface *surface);

/* Positions in it are from the middle of the strokes' box. 0 until it has arrived. */
GLuint kerf_uploads_get_texture (const KerfUploads *uploads, const KerfStrokes *strokes, size_t index);

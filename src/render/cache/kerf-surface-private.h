/* A mesh as the graphics card wants it: floats, with normals that are smooth except across creases. */
#pragma once

#include "base/job.h"
#include "scene/kerf-scene.h"

typedef struct
{
  float position[3]; /* from the surface's origin, since floats are coarse far from zero */
  guint32 normal;    /* signed, 10 bits each, X lowest */
  guint32 paint;     /* the bits of a float, or the bytes red, green and blue */
} KerfSurfaceVertex;

/* A driver may clear a new buffer in one go, so none may be large. */
#define KERF_CHUNK_TRIANGLES 65536

/* Some of the triangles, with vertices of their own. */
typedef struct
{
  KerfSurfaceVertex *vertices;
  guint32 n_vertices, n_triangles, n_wires;
  guint32 *indices; /* three for each triangle, then two for each wire */
} KerfChunk;

typedef struct
{
  KerfVec3 origin;
  gboolean has_colours; /* for paint, and not floats */
  guint32 n_triangles, n_chunks;
  KerfChunk *chunks; /* the triangles keep their order */
} KerfSurface;

typedef struct
{
  KerfPaintKind paint; /* plain, or one with data for each vertex or triangle */
  const guint32 *data;
  double crease_angle;
  gboolean wires;
} KerfSurfaceOptions;

/* Adds the creases and open edges to @creases, unless that is NULL; each has the paint of its first
 * vertex for a colour. Returns NULL when cancelled. */
KerfSurface *kerf_surface_new (const KerfMesh *mesh, const KerfSurfaceOptions *options, KerfStrokes *creases,
                               const KerfJob *job);
KerfSurface *kerf_surface_ref (const KerfSurface *surface);
void kerf_surface_unref (KerfSurface *surface);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfSurface, kerf_surface_unref)

static inline gboolean
kerf_paint_is_for_vertices (KerfPaintKind kind)
{
  return kind == KERF_PAINT_VERTEX_VALUES || kind == KERF_PAINT_VERTEX_COLOURS;
}

static inline gboolean
kerf_paint_is_for_triangles (KerfPaintKind kind)
{
  return kind == KERF_PAINT_TRIANGLE_VALUES || kind == KERF_PAINT_TRIANGLE_COLOURS;
}

static inline gboolean
kerf_paint_is_colours (KerfPaintKind kind)
{
  return kind == KERF_PAINT_VERTEX_COLOURS || kind == KERF_PAINT_TRIANGLE_COLOURS;
}

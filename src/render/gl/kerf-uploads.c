#include "gl/kerf-uploads-private.h"

typedef KERF_ARRAY (GLuint) Names;

typedef struct
{
  gboolean wanted;
  size_t n_sent;  /* chunks of the surface, or textures of the strokes */
  GLenum failure; /* after which nothing more of it is sent */

  KerfSurface *surface;
  Names vertex_arrays, buffers;

  KerfStrokes *strokes;
  Names textures;
} Upload;

typedef struct
{
  float position[3];
  KerfColour colour;
} Texel;

static void
upload_free (gpointer data)
{
  Upload *upload = data;

  glDeleteVertexArrays (upload->vertex_arrays.count, upload->vertex_arrays.items);
  glDeleteBuffers (upload->buffers.count, upload->buffers.items);
  glDeleteTextures (upload->textures.count, upload->textures.items);
  g_free (upload->vertex_arrays.items);
  g_free (upload->buffers.items);
  g_free (upload->textures.items);
  g_clear_pointer (&upload->surface, kerf_surface_unref);
  g_clear_pointer (&upload->strokes, kerf_strokes_unref);
  g_free (upload);
}

KerfUploads *
kerf_uploads_new (void)
{
  KerfUploads *uploads = g_new0 (KerfUploads, 1);

  uploads->by_source = g_hash_table_new_full (NULL, NULL, NULL, upload_free);
  uploads->unwanted = g_ptr_array_new_with_free_func (upload_free);
  return uploads;
}

void
kerf_uploads_free (KerfUploads *uploads)
{
  g_hash_table_unref (uploads->by_source);
  g_ptr_array_unref (uploads->unwanted);
  g_free (uploads);
}

static Upload *
find_or_add (KerfUploads *uploads, gconstpointer source)
{
  Upload *upload = g_hash_table_lookup (uploads->by_source, source);

  if (upload == NULL)
    {
      upload = g_new0 (Upload, 1);
      g_hash_table_insert (uploads->by_source, (gpointer) source, upload);
    }
  return upload;
}

/* The first error since the last call. OpenGL keeps a flag for each kind, and all are cleared. */
static GLenum
take_gl_error (void)
{
  GLenum first = glGetError ();

  /* Bounded, since a lost context reports itself for ever. */
  for (int i = 0; i < 8 && first != GL_NO_ERROR && glGetError () != GL_NO_ERROR; i++)
    continue;
  return first;
}

static void
send_buffer (Upload *upload, GLenum target, const void *bytes, size_t size)
{
  GLuint buffer;

  glGenBuffers (1, &buffer);
  glBindBuffer (target, buffer);
  glBufferData (target, size, bytes, GL_STATIC_DRAW);
  kerf_array_push (&upload->buffers, buffer);
}

static void
send_chunk (Upload *upload, const KerfChunk *chunk)
{
  gboolean has_colours = upload->surface->has_colours;
  GLsizei stride = sizeof (KerfSurfaceVertex);
  GLuint vertex_array;

  glGenVertexArrays (1, &vertex_array);
  glBindVertexArray (vertex_array);
  kerf_array_push (&upload->vertex_arrays, vertex_array);
  send_buffer (upload, GL_ARRAY_BUFFER, chunk->vertices, chunk->n_vertices * sizeof (KerfSurfaceVertex));
  send_buffer (upload, GL_ELEMENT_ARRAY_BUFFER, chunk->indices,
               (3 * chunk->n_triangles + 2 * chunk->n_wires) * sizeof (guint32));

  for (GLuint attribute = 0; attribute < 3; attribute++)
    glEnableVertexAttribArray (attribute);
  glVertexAttribPointer (0, 3, GL_FLOAT, GL_FALSE, stride, NULL);
  glVertexAttribPointer (1, 4, GL_INT_2_10_10_10_REV, GL_TRUE, stride,
                         GSIZE_TO_POINTER (offsetof (KerfSurfaceVertex, normal)));
  glVertexAttribPointer (2, has_colours ? 4 : 1, has_colours ? GL_UNSIGNED_BYTE : GL_FLOAT, has_colours,
                         stride, GSIZE_TO_POINTER (offsetof (KerfSurfaceVertex, paint)));
  glBindVertexArray (0);
}

static void
send_texture (Upload *upload, size_t first)
{
  const KerfStrokes *strokes = upload->strokes;
  size_t count = MIN (KERF_SEGMENTS_PER_TEXTURE, strokes->segments.count - first);
  size_t columns = 2 * MIN (count, KERF_SEGMENTS_PER_ROW);
  size_t rows = (count + KERF_SEGMENTS_PER_ROW - 1) / KERF_SEGMENTS_PER_ROW;
  g_autofree Texel *texels = g_new0 (Texel, rows * columns);
  KerfVec3 origin = kerf_box_centre (strokes->box);
  GLuint texture;

  for (size_t i = 0; i < 2 * count; i++)
    {
      const KerfStroke *segment = &strokes->segments.items[first + i / 2];
      KerfVec3 position = kerf_vec3_sub (i % 2 ? segment->to : segment->from, origin);

      texels[i] = (Texel){ { position.x, position.y, position.z }, segment->colour };
    }

  glGenTextures (1, &texture);
  glBindTexture (GL_TEXTURE_2D, texture);
  glTexParameteri (GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glTexParameteri (GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
  glTexImage2D (GL_TEXTURE_2D, 0, GL_RGBA32UI, columns, rows, 0, GL_RGBA_INTEGER, GL_UNSIGNED_INT, texels);
  kerf_array_push (&upload->textures, texture);
}

static gboolean
send_missing (KerfUploads *uploads, Upload *upload, size_t n_chunks, gint64 deadline)
{
  while (upload->failure == GL_NO_ERROR && upload->n_sent < n_chunks)
    {
      take_gl_error ();
      if (upload->surface != NULL)
        send_chunk (upload, &upload->surface->chunks[upload->n_sent++]);
      else
        send_texture (upload, upload->n_sent++ * KERF_SEGMENTS_PER_TEXTURE);
      upload->failure = take_gl_error ();
      if (upload->failure != GL_NO_ERROR)
        uploads->failure = upload->failure;
      else if (g_get_monotonic_time () > deadline)
        return FALSE;
    }
  return TRUE;
}

gboolean
kerf_uploads_send_surface (KerfUploads *uploads, const KerfSurface *surface, gint64 deadline)
{
  Upload *upload = find_or_add (uploads, surface);

  if (upload->surface == NULL)
    upload->surface = kerf_surface_ref (surface);
  return send_missing (uploads, upload, surface->n_chunks, deadline);
}

gboolean
kerf_uploads_send_strokes (KerfUploads *uploads, const KerfStrokes *strokes, gint64 deadline)
{
  Upload *upload = find_or_add (uploads, strokes);

  if (upload->strokes == NULL)
    upload->strokes = kerf_strokes_ref (strokes);
  return send_missing (uploads, upload,
                       (strokes->segments.count + KERF_SEGMENTS_PER_TEXTURE - 1) / KERF_SEGMENTS_PER_TEXTURE,
                       deadline);
}

void
kerf_uploads_keep (KerfUploads *uploads, gconstpointer source)
{
  Upload *upload = g_hash_table_lookup (uploads->by_source, source);

  if (upload != NULL)
    upload->wanted = TRUE;
}

static gboolean
take_if_unwanted (gpointer source, gpointer value, gpointer data)
{
  KerfUploads *uploads = data;
  Upload *upload = value;
  gboolean wanted = upload->wanted;

  upload->wanted = FALSE;
  if (!wanted)
    g_ptr_array_add (uploads->unwanted, upload);
  else if (upload->failure != GL_NO_ERROR)
    uploads->failure = upload->failure;
  return !wanted;
}

void
kerf_uploads_sweep (KerfUploads *uploads)
{
  uploads->failure = GL_NO_ERROR;
  g_hash_table_foreach_steal (uploads->by_source, take_if_unwanted, uploads);
}

gboolean
kerf_uploads_release (KerfUploads *uploads, gint64 deadline)
{
  while (uploads->unwanted->len > 0)
    {
      Upload *upload = uploads->unwanted->pdata[uploads->unwanted->len - 1];

      /* A buffer lasts as long as a vertex array holds it. */
      if (upload->vertex_arrays.count > 0)
        glDeleteVertexArrays (1, &upload->vertex_arrays.items[--upload->vertex_arrays.count]);
      else if (upload->buffers.count > 0)
        glDeleteBuffers (1, &upload->buffers.items[--upload->buffers.count]);
      else
        g_ptr_array_remove_index (uploads->unwanted, uploads->unwanted->len - 1);
      if (g_get_monotonic_time () > deadline)
        return FALSE;
    }
  return TRUE;
}

const GLuint *
kerf_uploads_get_vertex_arrays (const KerfUploads *uploads, const KerfSurface *surface)
{
  const Upload *upload = g_hash_table_lookup (uploads->by_source, surface);

  return upload != NULL && upload->vertex_arrays.count == surface->n_chunks ? upload->vertex_arrays.items
                                                                            : NULL;
}

GLuint
kerf_uploads_get_texture (const KerfUploads *uploads, const KerfStrokes *strokes, size_t index)
{
  const Upload *upload = g_hash_table_lookup (uploads->by_source, strokes);

  return upload != NULL && index < upload->textures.count ? upload->textures.items[index] : 0;
}

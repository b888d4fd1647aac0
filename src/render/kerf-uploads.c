#include "kerf-uploads.h"

#define PORTION_BYTES ((size_t) 2 << 20)

typedef struct
{
  gboolean wanted;

  KerfSurface *surface;
  GLuint vertex_array, buffers[2];
  size_t sizes[2], sent[2];

  KerfStrokes *strokes;
  KERF_ARRAY (GLuint) textures;
} Upload;

typedef struct
{
  float position[3];
  KerfColour colour;
} Texel;

struct KerfUploads
{
  GHashTable *by_source;
  GPtrArray *unwanted;
};

static void
free_upload (gpointer data)
{
  Upload *upload = data;

  glDeleteVertexArrays (1, &upload->vertex_array);
  glDeleteBuffers (2, upload->buffers);
  glDeleteTextures (upload->textures.count, upload->textures.items);
  g_free (upload->textures.items);
  g_clear_pointer (&upload->surface, kerf_surface_unref);
  g_clear_pointer (&upload->strokes, kerf_strokes_unref);
  g_free (upload);
}

KerfUploads *
kerf_uploads_new (void)
{
  KerfUploads *uploads = g_new (KerfUploads, 1);

  uploads->by_source = g_hash_table_new_full (NULL, NULL, NULL, free_upload);
  uploads->unwanted = g_ptr_array_new_with_free_func (free_upload);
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

static void
allocate_buffers (Upload *upload, const KerfSurface *surface, gboolean has_colours)
{
  GLsizei stride = sizeof (KerfSurfaceVertex);

  upload->surface = kerf_surface_ref (surface);
  upload->sizes[0] = surface->vertices.count * sizeof (KerfSurfaceVertex);
  upload->sizes[1] = (3 * (size_t) surface->n_triangles + 2 * (size_t) surface->n_wires) * sizeof (guint32);

  glGenVertexArrays (1, &upload->vertex_array);
  glGenBuffers (2, upload->buffers);
  glBindVertexArray (upload->vertex_array);
  glBindBuffer (GL_ARRAY_BUFFER, upload->buffers[0]);
  glBufferData (GL_ARRAY_BUFFER, upload->sizes[0], NULL, GL_STATIC_DRAW);
  glBindBuffer (GL_ELEMENT_ARRAY_BUFFER, upload->buffers[1]);
  glBufferData (GL_ELEMENT_ARRAY_BUFFER, upload->sizes[1], NULL, GL_STATIC_DRAW);

  for (GLuint attribute = 0; attribute < 3; attribute++)
    glEnableVertexAttribArray (attribute);
  glVertexAttribPointer (0, 3, GL_FLOAT, GL_FALSE, stride, NULL);
  glVertexAttribPointer (1, 4, GL_INT_2_10_10_10_REV, GL_TRUE, stride,
                         GSIZE_TO_POINTER (offsetof (KerfSurfaceVertex, normal)));
  glVertexAttribPointer (2, has_colours ? 4 : 1, has_colours ? GL_UNSIGNED_BYTE : GL_FLOAT, has_colours,
                         stride, GSIZE_TO_POINTER (offsetof (KerfSurfaceVertex, paint)));
  glBindVertexArray (0);
}

static gboolean
has_arrived (const Upload *upload)
{
  return upload->sent[0] == upload->sizes[0] && upload->sent[1] == upload->sizes[1];
}

gboolean
kerf_uploads_send_surface (KerfUploads *uploads, const KerfSurface *surface, gboolean has_colours,
                           gint64 deadline)
{
  Upload *upload = find_or_add (uploads, surface);

  if (upload->surface == NULL)
    allocate_buffers (upload, surface, has_colours);

  while (!has_arrived (upload))
    {
      int which = upload->sent[0] == upload->sizes[0];
      const guint8 *bytes =
          which ? (const guint8 *) surface->indices : (const guint8 *) surface->vertices.items;
      size_t size = MIN (PORTION_BYTES, upload->sizes[which] - upload->sent[which]);

      glBindBuffer (GL_COPY_WRITE_BUFFER, upload->buffers[which]);
      glBufferSubData (GL_COPY_WRITE_BUFFER, upload->sent[which], size, bytes + upload->sent[which]);
      upload->sent[which] += size;
      if (g_get_monotonic_time () > deadline)
        return FALSE;
    }
  return TRUE;
}

static GLuint
make_texture (const KerfStrokes *strokes, size_t first)
{
  size_t count = MIN (KERF_SEGMENTS_PER_TEXTURE, strokes->segments.count - first);
  size_t columns = 2 * MIN (count, KERF_SEGMENTS_PER_ROW);
  size_t rows = (count + KERF_SEGMENTS_PER_ROW - 1) / KERF_SEGMENTS_PER_ROW;
  g_autofree Texel *texels = g_new0 (Texel, rows * columns);
  KerfVec3 origin = kerf_box_centre (strokes->box);
  GLuint texture;

  for (size_t i = 0; i < 2 * count; i++)
    {
      const KerfSegment *segment = &strokes->segments.items[first + i / 2];
      KerfVec3 position = kerf_vec3_sub (i % 2 ? segment->to : segment->from, origin);

      texels[i] = (Texel){ { position.x, position.y, position.z }, segment->colour };
    }

  glGenTextures (1, &texture);
  glBindTexture (GL_TEXTURE_2D, texture);
  glTexParameteri (GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glTexParameteri (GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
  glTexImage2D (GL_TEXTURE_2D, 0, GL_RGBA32UI, columns, rows, 0, GL_RGBA_INTEGER, GL_UNSIGNED_INT, texels);
  return texture;
}

gboolean
kerf_uploads_send_strokes (KerfUploads *uploads, const KerfStrokes *strokes, gint64 deadline)
{
  Upload *upload = find_or_add (uploads, strokes);

  if (upload->strokes == NULL)
    upload->strokes = kerf_strokes_ref (strokes);

  while (upload->textures.count * KERF_SEGMENTS_PER_TEXTURE < strokes->segments.count)
    {
      GLuint texture = make_texture (strokes, upload->textures.count * KERF_SEGMENTS_PER_TEXTURE);

      kerf_array_push (&upload->textures, texture);
      if (g_get_monotonic_time () > deadline)
        return FALSE;
    }
  return TRUE;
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
  return !wanted;
}

void
kerf_uploads_sweep (KerfUploads *uploads)
{
  g_hash_table_foreach_steal (uploads->by_source, take_if_unwanted, uploads);
}

gboolean
kerf_uploads_release (KerfUploads *uploads, gint64 deadline)
{
  while (uploads->unwanted->len > 0)
    {
      g_ptr_array_remove_index (uploads->unwanted, uploads->unwanted->len - 1);
      if (g_get_monotonic_time () > deadline)
        return FALSE;
    }
  return TRUE;
}

GLuint
kerf_uploads_get_vertex_array (const KerfUploads *uploads, const KerfSurface *surface)
{
  const Upload *upload = g_hash_table_lookup (uploads->by_source, surface);

  return upload != NULL && has_arrived (upload) ? upload->vertex_array : 0;
}

GLuint
kerf_uploads_get_texture (const KerfUploads *uploads, const KerfStrokes *strokes, size_t index)
{
  const Upload *upload = g_hash_table_lookup (uploads->by_source, strokes);

  return upload != NULL && index < upload->textures.count ? upload->textures.items[index] : 0;
}

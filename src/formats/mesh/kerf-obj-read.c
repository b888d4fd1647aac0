/* Reads OBJ and the colours in its material libraries. Vertices are numbered through the whole file, so all
 * faces go into one mesh, which is divided by object, group and material at the end. */
#include "base/number.h"
#include "mesh/kerf-mesh-file-private.h"
#include "mesh/weld.h"
#include "planar/triangulate.h"

#include <string.h>

#define MOST_LIBRARIES 64
#define MOST_LIBRARY_BYTES (64 << 20)

/* Some exporters put faces before their vertices. Such a face waits for the end of the file. */
typedef struct
{
  size_t first;
  guint32 count, group;
  guint64 line;
} EarlyFace;

typedef struct
{
  KerfReading *reading;
  KerfText *text;
  KerfBuilder faces;
  KerfIndices loop;
  KerfIndices early_corners;
  KERF_ARRAY (EarlyFace) early_faces;

  GStringChunk *strings;
  const char *object, *group, *material;
  KerfHeaderTable headers;
  guint32 header;     /* KERF_NONE until a face needs it */
  KerfIndices groups; /* each triangle's header; left empty while all have the first */
  GHashTable *colours;
  guint n_libraries;
  gboolean has_curves;
} Parser;

static void
parser_clear (Parser *parser)
{
  kerf_builder_clear (&parser->faces);
  kerf_indices_clear (&parser->loop);
  kerf_indices_clear (&parser->early_corners);
  g_free (parser->early_faces.items);
  g_string_chunk_free (parser->strings);
  kerf_header_table_clear (&parser->headers);
  kerf_indices_clear (&parser->groups);
  g_hash_table_unref (parser->colours);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Parser, parser_clear)

/* Whether the statement has another word. A backslash continues it on the next line. */
static inline gboolean
has_word (KerfText *text)
{
  while (kerf_text_skip_blanks (text))
    {
      if (*text->at != '\\')
        return *text->at != '#';
      text->at++;
      if (kerf_text_skip_blanks (text) || text->at == text->end)
        return text->at < text->end;
      text->at += 1 + (text->at[0] == '\r' && text->at[1] == '\n');
      text->line++;
    }
  return FALSE;
}

static inline gboolean
ends_word (char c)
{
  return kerf_is_space (c) || c == '\\' || c == '#';
}

static gboolean
read_vertex (Parser *parser, GError **error)
{
  KerfText *text = parser->text;
  KerfVec3 point;

  for (int axis = 0; axis < 3; axis++)
    {
      const char *after =
          has_word (text) ? kerf_number_scan (text->at, text->end, TRUE, &point.at[axis]) : NULL;

      if (after == NULL || !ends_word (*after) || !kerf_coordinate_is_valid (point.at[axis]))
        return kerf_text_fail (text, error, "%s", kerf_coordinate_get_complaint ());
      text->at = after;
    }
  return kerf_builder_add_vertex (&parser->faces, point) < KERF_FILE_MAX_VERTICES
         || kerf_reading_check_size (0, parser->faces.vertices.count, error);
}

static gboolean
fail_with_index (const KerfText *text, GError **error)
{
  g_autofree char *word = kerf_text_quote_word (text);

  return kerf_text_fail (text, error, _ ("The corner “%s” of a face names no vertex."), word);
}

/* Passes over the texture and normal indices. */
static inline gboolean
read_corner (Parser *parser, guint32 *out_vertex, GError **error)
{
  KerfText *text = parser->text;
  gboolean relative = *text->at == '-';
  const char *at = text->at + (relative || *text->at == '+');
  guint64 number = 0;

  for (; *at >= '0' && *at <= '9' && number <= KERF_FILE_MAX_VERTICES; at++)
    number = 10 * number + (*at - '0');
  if (number == 0 || number > (relative ? parser->faces.vertices.count : KERF_FILE_MAX_VERTICES)
      || (*at != '/' && !ends_word (*at)))
    return fail_with_index (text, error);
  while (!ends_word (*at))
    at++;
  text->at = at;
  *out_vertex = relative ? parser->faces.vertices.count - number : number - 1;
  return TRUE;
}

/* Every header gets a triangle, though it be a collapsed one. */
static inline gboolean
add_face (Parser *parser, const guint32 *loop, guint32 count, guint32 header, GError **error)
{
  KerfIndices *corners = &parser->faces.corners;
  size_t before = corners->count;

  if (count > 3)
    kerf_triangulate_polygon (parser->faces.vertices.items, loop, count, corners);
  for (int k = 0; corners->count < before + 3; k++)
    kerf_array_push (corners, loop[k]);

  while (parser->headers.count > 1 && 3 * parser->groups.count < corners->count)
    {
      guint32 group = 3 * parser->groups.count < before ? 0 : header;

      kerf_array_push (&parser->groups, group);
    }
  return corners->count <= 3 * (size_t) KERF_FILE_MAX_TRIANGLES
         || kerf_reading_check_size (corners->count / 3, 0, error);
}

static guint32
find_header (Parser *parser)
{
  KerfObjectHeader header = { .name = parser->object != NULL ? parser->object : parser->group,
                              .material = parser->material,
                              .group = parser->group };

  return kerf_header_table_add (&parser->headers, &header);
}

static gboolean
read_face (Parser *parser, GError **error)
{
  KerfIndices *loop = &parser->loop;
  guint32 highest = 0, vertex = 0;

  for (loop->count = 0; has_word (parser->text); highest = MAX (highest, vertex))
    {
      if (loop->count == KERF_FILE_MAX_POLYGON)
        return kerf_reading_fail_polygon (parser->text, error);
      if (!read_corner (parser, &vertex, error))
        return FALSE;
      kerf_array_push (loop, vertex);
    }
  if (loop->count < 3)
    return parser->text->at < parser->text->end
           || kerf_text_fail (parser->text, error,
                              _ ("The file ends in the middle of a face, so it is cut short."));

  if (parser->header == KERF_NONE)
    parser->header = find_header (parser);
  if (highest < parser->faces.vertices.count)
    return add_face (parser, loop->items, loop->count, parser->header, error);

  kerf_array_push (&parser->early_faces, (EarlyFace){ .first = parser->early_corners.count,
                                                      .count = loop->count,
                                                      .group = parser->header,
                                                      .line = parser->text->line });
  for (size_t i = 0; i < loop->count; i++)
    kerf_array_push (&parser->early_corners, loop->items[i]);
  return kerf_reading_check_size (parser->early_corners.count / 3, 0, error);
}

static gboolean
add_early_faces (Parser *parser, GError **error)
{
  size_t n_vertices = parser->faces.vertices.count;

  for (size_t i = 0; i < parser->early_faces.count; i++)
    {
      const EarlyFace *face = &parser->early_faces.items[i];
      const guint32 *loop = parser->early_corners.items + face->first;

      parser->text->line = face->line;
      for (guint32 k = 0; k < face->count; k++)
        if (loop[k] >= n_vertices)
          return kerf_text_fail (parser->text, error, _ ("A face uses vertex %u, but the file has only %zu."),
                                 loop[k] + 1, n_vertices);
      if (!add_face (parser, loop, face->count, face->group, error)
          || (i % 4096 == 0 && !kerf_job_check (&parser->reading->job, error)))
        return FALSE;
    }
  return TRUE;
}

/* NULL for the words that exporters write when there is no name. */
static const char *
read_name (Parser *parser)
{
  static const char *const blanks[] = { "", KERF_OBJ_NO_MATERIAL, "None", "default", NULL };
  g_autofree char *name = kerf_text_take_line (parser->text);

  parser->header = KERF_NONE;
  return g_strv_contains (blanks, name) ? NULL : g_string_chunk_insert_const (parser->strings, name);
}

static gboolean
read_colour (KerfText *text, guint32 *out_colour)
{
  double channel = -1;

  /* One number alone is a grey. */
  *out_colour = 0;
  for (int i = 0; i < 3; i++)
    {
      const char *after =
          kerf_text_skip_blanks (text) ? kerf_number_scan (text->at, text->end, TRUE, &channel) : NULL;

      if (after == NULL && i == 0)
        return FALSE;
      text->at = after != NULL ? after : text->at;
      *out_colour = *out_colour << 8 | (guint32) lround (255 * CLAMP (channel, 0, 1));
    }
  return TRUE;
}

/* Only the OBJ file's own folder is searched, so that a file cannot have Kerf read elsewhere. */
static gboolean
read_library (const KerfReading *reading, const char *name, GHashTable *colours)
{
  g_autofree char *slashed = g_strdelimit (g_strdup (name), "\\", '/');
  g_autofree char *folder = g_path_get_dirname (reading->source->path);
  g_autofree char *base = g_path_get_basename (slashed);
  g_autofree char *path = g_build_filename (folder, base, NULL);
  g_autoptr (KerfSource) source = kerf_source_new (path, NULL);

  if (source == NULL || source->size > MOST_LIBRARY_BYTES)
    return FALSE;

  KerfJob job = kerf_job_stage (&reading->job, 0, 0);
  g_autoptr (KerfText) text = kerf_text_new (source, &job);
  g_autofree char *material = NULL;
  guint32 colour;

  for (; kerf_text_skip_space (text); kerf_text_skip_line (text))
    if (kerf_text_accept (text, "newmtl"))
      {
        g_free (material);
        material = kerf_text_take_line (text);
      }
    else if (material != NULL && kerf_text_accept (text, "kd") && read_colour (text, &colour))
      g_hash_table_insert (colours, g_strdup (material), GUINT_TO_POINTER (colour));
  return TRUE;
}

/* Adds to @colours, by material name, from the libraries that an "mtllib" statement @names. A library that is
 * missing or damaged is no error. */
static void
read_libraries (const KerfReading *reading, const char *names, GHashTable *colours)
{
  if (read_library (reading, names, colours) || strchr (names, ' ') == NULL)
    return;

  g_auto (GStrv) several = g_strsplit (names, " ", 16);

  for (char **name = several; *name != NULL; name++)
    read_library (reading, *name, colours);
}

static void
read_rare_statement (Parser *parser)
{
  KerfText *text = parser->text;

  if (kerf_text_accept (text, "o"))
    {
      parser->object = read_name (parser);
      parser->group = NULL;
    }
  else if (kerf_text_accept (text, "g"))
    parser->group = read_name (parser);
  else if (kerf_text_accept (text, "usemtl"))
    parser->material = read_name (parser);
  else if (kerf_text_accept (text, "mtllib") && parser->n_libraries++ < MOST_LIBRARIES)
    {
      g_autofree char *names = kerf_text_take_line (text);

      read_libraries (parser->reading, names, parser->colours);
    }
  else if (kerf_text_accept (text, "surf"))
    parser->has_curves = TRUE;
}

static void
colour_headers (Parser *parser)
{
  for (size_t i = 0; i < parser->headers.count; i++)
    {
      KerfObjectHeader *header = &parser->headers.items[i];
      gpointer colour = NULL;

      header->has_colour = header->material != NULL
                           && g_hash_table_lookup_extended (parser->colours, header->material, NULL, &colour);
      header->colour = GPOINTER_TO_UINT (colour);
    }
}

gboolean
kerf_obj_read (KerfReading *reading, KerfText *text, GError **error)
{
  g_auto (Parser) parser = {
    .reading = reading,
    .text = text,
    .strings = g_string_chunk_new (4096),
    .header = KERF_NONE,
    .colours = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL),
  };

  while (kerf_text_skip_space (text))
    {
      gboolean read = TRUE;

      if (kerf_text_accept (text, "v"))
        read = read_vertex (&parser, error);
      else if (kerf_text_accept (text, "f"))
        read = read_face (&parser, error);
      else if (*text->at != 'v')
        read_rare_statement (&parser);
      if (!read)
        return FALSE;
      if (!kerf_is_line_end (*text->at))
        kerf_text_skip_line (text);
    }
  if (!kerf_text_check (text, error) || !add_early_faces (&parser, error))
    return FALSE;

  if (parser.has_curves)
    kerf_reading_note (reading, _ ("Free-form surfaces were left out, since Kerf reads only polygons."));
  colour_headers (&parser);

  /* The name of a lone group says less than the file's. */
  if (parser.headers.count == 1 && parser.object == NULL)
    parser.headers.items[0].name = NULL;
  kerf_weld_identical (&parser.faces, &reading->job);
  return kerf_job_check (&reading->job, error)
         && kerf_reading_add_groups (reading, &parser.faces, parser.groups.items, parser.headers.items,
                                     parser.headers.count, error);
}

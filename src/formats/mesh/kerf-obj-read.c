#include "base/number.h"
#include "mesh/kerf-mesh-file-private.h"
#include "mesh/weld.h"
#include "planar/triangulate.h"

#include <string.h>

#define MOST_LIBRARIES 64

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
  KerfLabelTable *labels;
  guint32 label;      /* KERF_NONE until a face needs it */
  KerfIndices groups; /* each triangle's label; left empty while all have the first */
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
  kerf_label_table_free (parser->labels);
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

/* Every label gets a triangle, though it be a collapsed one. */
static inline gboolean
add_face (Parser *parser, const guint32 *loop, guint32 count, guint32 label, GError **error)
{
  KerfIndices *corners = &parser->faces.corners;
  size_t before = corners->count;

  if (count > 3)
    kerf_triangulate_polygon (parser->faces.vertices.items, loop, count, corners);
  for (int k = 0; corners->count < before + 3; k++)
    kerf_array_push (corners, loop[k]);

  while (parser->labels->labels.count > 1 && 3 * parser->groups.count < corners->count)
    {
      guint32 group = 3 * parser->groups.count < before ? 0 : label;

      kerf_array_push (&parser->groups, group);
    }
  return corners->count <= 3 * (size_t) KERF_FILE_MAX_TRIANGLES
         || kerf_reading_check_size (corners->count / 3, 0, error);
}

static guint32
find_label (Parser *parser)
{
  KerfObjectHeader label = { .name = parser->object != NULL ? parser->object : parser->group,
                             .material = parser->material,
                             .group = parser->group };

  return kerf_label_table_add (parser->labels, &label);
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

  if (parser->label == KERF_NONE)
    parser->label = find_label (parser);
  if (highest < parser->faces.vertices.count)
    return add_face (parser, loop->items, loop->count, parser->label, error);

  kerf_array_push (&parser->early_faces, (EarlyFace){ parser->early_corners.count, loop->count, parser->label,
                                                      parser->text->line });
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

  parser->label = KERF_NONE;
  return g_strv_contains (blanks, name) ? NULL : g_string_chunk_insert_const (parser->strings, name);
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

      kerf_obj_read_libraries (parser->reading, names, parser->colours);
    }
  else if (kerf_text_accept (text, "surf"))
    parser->has_curves = TRUE;
}

static void
colour_labels (Parser *parser)
{
  for (size_t i = 0; i < parser->labels->labels.count; i++)
    {
      KerfObjectHeader *label = &parser->labels->labels.items[i];
      gpointer colour = NULL;

      label->has_colour = label->material != NULL
                          && g_hash_table_lookup_extended (parser->colours, label->material, NULL, &colour);
      label->colour = GPOINTER_TO_UINT (colour);
    }
}

gboolean
kerf_obj_read (KerfReading *reading, KerfText *text, GError **error)
{
  g_auto (Parser) parser = {
    .reading = reading,
    .text = text,
    .strings = g_string_chunk_new (4096),
    .labels = kerf_label_table_new (),
    .label = KERF_NONE,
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
  colour_labels (&parser);

  /* The name of a lone group says less than the file's. */
  if (parser.labels->labels.count == 1 && parser.object == NULL)
    parser.labels->labels.items[0].name = NULL;
  kerf_weld_identical (&parser.faces, &reading->job);
  return kerf_job_check (&reading->job, error)
         && kerf_reading_add_groups (reading, &parser.faces, parser.groups.items, parser.labels->labels.items,
                                     parser.labels->labels.count, error);
}

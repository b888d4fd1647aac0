/* Only the words that carry geometry count. The others are skipped, since exporters differ in all of them. */
#include "base/number.h"
#include "mesh/kerf-mesh-file-private.h"
#include "mesh/weld.h"
#include "planar/triangulate.h"
#include "repair/groups.h"

#include <string.h>

/* Corners wait to be welded together. */
#define WAITING_CORNERS 3072

typedef struct
{
  KerfText *text;
  KerfBuilder faces;
  KerfWelder welder;
  KERF_ARRAY (KerfVec3) loop;
  KERF_ARRAY (KerfVec3) waiting;
  gboolean in_facet, in_solid;

  GStringChunk *names;
  const char *name; /* of the current solid */
  gboolean solid_has_header;
  KERF_ARRAY (KerfObjectHeader) headers;
  KerfIndices groups;
} Parser;

static void
parser_clear (Parser *parser)
{
  kerf_builder_clear (&parser->faces);
  kerf_welder_clear (&parser->welder);
  g_free (parser->loop.items);
  g_free (parser->waiting.items);
  g_string_chunk_free (parser->names);
  g_free (parser->headers.items);
  kerf_indices_clear (&parser->groups);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Parser, parser_clear)

static gboolean
weld_waiting (Parser *parser, GError **error)
{
  KerfIndices *corners = &parser->faces.corners;
  size_t count = parser->waiting.count;

  if (count == 0)
    return TRUE;
  if (!kerf_reading_check_size ((corners->count + count) / 3, 0, error))
    return FALSE;
  kerf_array_reserve (corners, corners->count + count);
  kerf_welder_add (&parser->welder, &parser->faces, parser->waiting.items, count,
                   corners->items + corners->count);
  corners->count += count;
  parser->waiting.count = 0;
  return TRUE;
}

static void
add_triangle (Parser *parser, const guint32 *corners)
{
  if (!parser->solid_has_header)
    kerf_array_push (&parser->headers, (KerfObjectHeader){ .name = parser->name });
  parser->solid_has_header = TRUE;
  kerf_array_push (&parser->groups, parser->headers.count - 1);
  for (int k = 0; k < 3; k++)
    kerf_array_push (&parser->waiting, parser->loop.items[corners[k]]);
}

static void
add_polygon (Parser *parser)
{
  g_auto (KerfIndices) loop = { 0 };
  g_auto (KerfIndices) corners = { 0 };

  for (guint32 i = 0; i < parser->loop.count; i++)
    kerf_array_push (&loop, i);
  kerf_triangulate_polygon (parser->loop.items, loop.items, loop.count, &corners);
  for (size_t i = 0; i < corners.count; i += 3)
    add_triangle (parser, corners.items + i);
}

static gboolean
close_loop (Parser *parser, GError **error)
{
  if (parser->loop.count == 3)
    add_triangle (parser, (const guint32[]){ 0, 1, 2 });
  else if (parser->loop.count > 3)
    add_polygon (parser);
  else if (parser->loop.count > 0)
    return kerf_text_fail (parser->text, error, _ ("A facet has fewer than three vertices."));
  parser->loop.count = 0;
  return parser->waiting.count < WAITING_CORNERS || weld_waiting (parser, error);
}

static gboolean
fail_inside_facet (const KerfText *text, GError **error)
{
  return kerf_text_fail (text, error, _ ("The file ends in the middle of a facet, so it is cut short."));
}

static gboolean
read_vertex (Parser *parser, GError **error)
{
  KerfText *text = parser->text;
  KerfVec3 point;

  for (int axis = 0; axis < 3; axis++)
    {
      if (!kerf_text_skip_space (text))
        return fail_inside_facet (text, error);

      const char *after = kerf_number_scan (text->at, text->end, TRUE, &point.at[axis]);

      if (after == NULL || !kerf_is_space (*after) || !kerf_coordinate_is_valid (point.at[axis]))
        {
          kerf_text_skip_word (text);
          return text->at == text->end ? fail_inside_facet (text, error)
                                       : kerf_text_fail (text, error, "%s", kerf_coordinate_get_complaint ());
        }
      text->at = after;
    }
  if (parser->loop.count == KERF_FILE_MAX_POLYGON)
    return kerf_reading_fail_polygon (text, error);
  kerf_array_push (&parser->loop, point);
  return TRUE;
}

static const char *
skip_blanks (const char *at)
{
  while (*at == ' ' || *at == '\t')
    at++;
  return at;
}

static gboolean
starts_facet (const char *at)
{
  at = kerf_match_letters (at, "facet");
  at = at != NULL ? kerf_match_letters (skip_blanks (at), "normal") : NULL;
  if (at == NULL)
    return FALSE;
  at = skip_blanks (at);
  return g_ascii_isdigit (*at) || (*at != '\0' && strchr ("+-.", *at) != NULL)
         || kerf_match_letters (at, "nan") != NULL;
}

/* A name runs to the end of its line, unless the whole file is one line. */
static gboolean
ends_name (const char *at, gboolean closing)
{
  const char *after = kerf_match_letters (at, closing ? "solid" : "endsolid");

  return (after != NULL && kerf_is_space (*after)) || starts_facet (at);
}

static const char *
read_name (Parser *parser, gboolean closing)
{
  KerfText *text = parser->text;
  g_autoptr (GString) name = g_string_new (NULL);

  while (kerf_text_skip_blanks (text) && !ends_name (text->at, closing))
    {
      const char *word = text->at;

      kerf_text_skip_word (text);
      if (name->len < KERF_TEXT_LOOKAHEAD)
        g_string_append_len (name->len > 0 ? g_string_append_c (name, ' ') : name, word, text->at - word);
    }
  return closing || name->len == 0 ? NULL : g_string_chunk_insert_const (parser->names, name->str);
}

static gboolean
read_word (Parser *parser, GError **error)
{
  KerfText *text = parser->text;
  const char *after;

  if (kerf_text_accept (text, "vertex"))
    {
      parser->in_facet = TRUE;
      return read_vertex (parser, error);
    }
  if (kerf_text_accept (text, "endloop"))
    return close_loop (parser, error);
  if (kerf_text_accept (text, "facet"))
    {
      parser->in_facet = TRUE;
      return close_loop (parser, error);
    }
  if (kerf_text_accept (text, "endfacet"))
    {
      parser->in_facet = FALSE;
      return close_loop (parser, error);
    }
  if ((after = kerf_match_letters (text->at, "solid")) != NULL
      || (after = kerf_match_letters (text->at, "endsolid")) != NULL)
    {
      gboolean closing = after - text->at > 5;

      if (!close_loop (parser, error))
        return FALSE;
      text->at = after;
      parser->name = read_name (parser, closing);
      parser->in_solid = !closing;
      parser->in_facet = parser->solid_has_header = FALSE;
      return TRUE;
    }
  kerf_text_skip_word (text);
  return TRUE;
}

gboolean
kerf_stl_read_text (KerfReading *reading, KerfText *text, GError **error)
{
  g_auto (Parser) parser = { .text = text, .names = g_string_chunk_new (4096) };

  while (kerf_text_skip_space (text))
    if (!read_word (&parser, error))
      return FALSE;
  if (parser.in_facet)
    return fail_inside_facet (text, error);
  if (!kerf_text_check (text, error) || !weld_waiting (&parser, error))
    return FALSE;
  kerf_welder_clear (&parser.welder);

  if (parser.in_solid && parser.solid_has_header && kerf_faces_have_border (&parser.faces))
    kerf_reading_note (reading, _ ("The file lacks its closing “endsolid”, so it may be cut short."));

  /* A lone solid is mostly named after the program that wrote it, so the file's name says more. */
  if (parser.headers.count == 1)
    parser.headers.items[0].name = NULL;
  return kerf_reading_add_groups (reading, &parser.faces, parser.groups.items, parser.headers.items,
                                  parser.headers.count, error);
}

#include "base/kerf-json.h"

#include <string.h>

/* The parser recurses, so a file of nothing but brackets would overflow the stack. */
#define DEEPEST_NESTING 64

static guint
find_line (const char *text, const char *at)
{
  guint line = 1;

  for (; text < at; text++)
    line += *text == '\n';
  return line;
}

static gboolean
fail_in_line (guint line, GError **error)
{
  return kerf_fail (error, KERF_ERROR_FORMAT, _ ("The text is not valid JSON in line %u."), line);
}

/* Refuses what json-glib would overflow on, or would blame on another line or on none. */
static gboolean
check_text (const char *text, size_t length, GError **error)
{
  const char *end, *last = NULL; /* the last character outside strings that is not a space */
  gboolean quoted = FALSE;
  int depth = 0;

  if (!g_utf8_validate_len (text, length, &end))
    return fail_in_line (find_line (text, end), error);
  for (size_t i = 0; i < length; i++)
    {
      if (text[i] == '"')
        quoted = !quoted;
      else if (quoted)
        i += text[i] == '\\';
      else if (text[i] == '[' || text[i] == '{')
        depth++;
      else if ((text[i] == ']' || text[i] == '}') && last != NULL && *last == ',')
        return kerf_fail (error, KERF_ERROR_FORMAT, _ ("Remove the comma before “%c”, in line %u."), text[i],
                          find_line (text, last));
      else if (text[i] == ']' || text[i] == '}')
        depth--;
      /* Not JSON, but json-glib takes them as quotes and comments that could hide brackets. */
      else if (text[i] == '\'' || text[i] == '/' || text[i] == '#')
        return fail_in_line (find_line (text, text + i), error);
      if (depth > DEEPEST_NESTING)
        return fail_in_line (find_line (text, text + i), error);
      if (!quoted && !g_ascii_isspace (text[i]))
        last = text + i;
    }
  return TRUE;
}

/* The parser knows its line only while it runs. */
static void
note_line_cb (JsonParser *parser, gpointer unused, guint *line)
{
  *line = json_parser_get_current_line (parser);
}

JsonObject *
kerf_json_parse (const char *text, size_t length, GError **error)
{
  g_autoptr (JsonParser) parser = json_parser_new ();
  JsonNode *root = NULL;
  guint line = 0;

  if (!check_text (text, length, error))
    return NULL;
  g_signal_connect (parser, "error", G_CALLBACK (note_line_cb), &line);
  if (json_parser_load_from_data (parser, text, (gssize) length, NULL))
    root = json_parser_get_root (parser);
  if (root != NULL && JSON_NODE_HOLDS_OBJECT (root))
    return json_node_dup_object (root);
  if (line > 0)
    fail_in_line (line, error);
  else
    g_set_error_literal (error, KERF_ERROR, KERF_ERROR_FORMAT, _ ("The text is not a valid JSON object."));
  return NULL;
}

/* Both return the byte after what they copied. json-glib 1.6 leaves U+001F unescaped. */
static const char *
copy_string (GString *text, const char *at)
{
  g_string_append_c (text, *at++);
  for (; *at != '"'; at++)
    {
      if (*at == '\\')
        g_string_append_c (text, *at++);
      if (*at == '\x1f')
        g_string_append (text, "\\u001f");
      else
        g_string_append_c (text, *at);
    }
  g_string_append_c (text, '"');
  return at + 1;
}

/* json-glib 1.6 prints 1e-08 as "1e-08.0", which no parser takes, so the fraction moves before the exponent.
 */
static const char *
copy_number (GString *text, const char *at)
{
  const char *digits = "0123456789+-";
  const char *exponent = at + strspn (at, digits);
  const char *fraction = *exponent == 'e' ? exponent + 1 + strspn (exponent + 1, digits) : exponent;
  const char *end = at + strspn (at, "0123456789+-.e");

  g_string_append_len (text, at, exponent - at);
  g_string_append_len (text, fraction, end - fraction);
  g_string_append_len (text, exponent, fraction - exponent);
  return end;
}

char *
kerf_json_print (JsonObject *object, gboolean indented)
{
  g_autoptr (JsonNode) node = json_node_init_object (json_node_alloc (), object);
  g_autofree char *printed = json_to_string (node, indented);
  GString *text = g_string_sized_new (strlen (printed));

  for (const char *at = printed; *at != '\0';)
    if (*at == '"')
      at = copy_string (text, at);
    else if (g_ascii_isdigit (*at))
      at = copy_number (text, at);
    else
      g_string_append_c (text, *at++);
  return g_string_free (text, FALSE);
}

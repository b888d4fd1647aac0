#include "kerf-json.h"

#include <string.h>

/* The parser recurses, so a file of nothing but brackets would overflow the stack. */
#define DEEPEST_NESTING 64

static gboolean
nests_too_deeply (const char *text, size_t length)
{
  gboolean quoted = FALSE;
  int depth = 0;

  for (size_t i = 0; i < length && depth <= DEEPEST_NESTING; i++)
    if (text[i] == '"')
      quoted = !quoted;
    else if (quoted)
      i += text[i] == '\\';
    else if (text[i] == '[' || text[i] == '{')
      depth++;
    else if (text[i] == ']' || text[i] == '}')
      depth--;
    else if (text[i] == '\'' || text[i] == '/' || text[i] == '#')
      return TRUE; /* not JSON, but json-glib takes them as quotes and comments that could hide brackets */
  return depth > DEEPEST_NESTING;
}

JsonObject *
kerf_json_parse (const char *text, size_t length, GError **error)
{
  g_autoptr (JsonParser) parser = json_parser_new ();
  gboolean parsed =
      !nests_too_deeply (text, length) && json_parser_load_from_data (parser, text, (gssize) length, NULL);
  JsonNode *root = parsed ? json_parser_get_root (parser) : NULL;

  if (root != NULL && JSON_NODE_HOLDS_OBJECT (root))
    return json_node_dup_object (root);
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
